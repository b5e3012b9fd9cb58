//! A system's definition from a code, well-known text (1, 2 or Esri's) or PROJ parameters.

use proj4rs::Proj;

use super::datum::{Datum, Shift};
use super::definition::{Definition, Projection};
use super::methods::{Measure, Parameters};
use super::registry::{self, key};
use super::tree::Node;
use crate::text::excerpt;

const GEOGRAPHIC: &[&str] =
    &["GEOGCS", "GEOGCRS", "GEOGRAPHICCRS", "GEODCRS", "GEODETICCRS", "BASEGEOGCRS", "BASEGEODCRS"];
const PROJECTED: &[&str] = &["PROJCS", "PROJCRS", "PROJECTEDCRS"];
/// Paris in degrees. Texts give it in degrees or in grads, whatever unit they name.
const PARIS: f64 = 2.337_229_17;

/// The error says why the text is not understood.
pub(super) fn definition(text: &str) -> Result<Definition, String> {
    if text.contains('[') || text.contains("(\"") {
        from_wkt(&Node::parse(text).ok_or("its definition is cut short or broken")?)
    } else if text.contains("+proj=") {
        from_parameters(text)
    } else {
        from_code(text).ok_or_else(|| "the code is not known".into())
    }
}

/// `EPSG:32617`, `32617`, `urn:ogc:def:crs:EPSG::32617`, `EPSG:32617+5703`, `CRS84` or `WGS 84`.
fn from_code(text: &str) -> Option<Definition> {
    let text = key(text
        .rsplit_once('+')
        .filter(|parts| parts.1.parse::<u32>().is_ok())
        .map_or(text, |parts| parts.0)
        .rsplit([':', '/', '='])
        .next()?
        .trim());
    registry::system(match text.as_str() {
        "crs84" | "crs84h" | "wgs84" | "84" => 4326,
        "crs83" | "nad83" => 4269,
        "crs27" | "nad27" => 4267,
        code => code.trim_start_matches("epsg").parse().ok()?,
    })
}

fn from_wkt(root: &Node) -> Result<Definition, String> {
    let projected = root.find(PROJECTED);
    let base =
        projected.unwrap_or(root).find(GEOGRAPHIC).ok_or("it is tied to no place on the Earth")?;
    if projected.is_none()
        && base.child(&["CS"]).is_some_and(|axes| key(axes.name()) == "cartesian")
    {
        return Err("it is geocentric".into());
    }
    if base.child(&["DERIVINGCONVERSION"]).is_some() {
        return Err(
            "it is derived from another, as by turning the pole, which is not supported".into()
        );
    }
    let own = projected.unwrap_or(base);
    let listed = own.code().and_then(registry::system);
    let unit_of = |node: &Node| node.unit().or_else(|| node.child(&["AXIS"])?.unit());
    // The degree is written to as few as eight digits.
    let degrees = |radians: f64| {
        if (radians.to_degrees() - 1.0).abs() < 1e-6 { 1.0 } else { radians.to_degrees() }
    };
    let angle = unit_of(base).map_or(1.0, degrees);
    let meridian = match base.child(&["PRIMEM", "PRIMEMERIDIAN"]) {
        Some(prime) if key(prime.name()) == "paris" => PARIS,
        Some(prime) => prime.number(1).unwrap_or_default() * prime.unit().map_or(1.0, degrees),
        None => 0.0,
    };
    let unit = projected.map_or(angle, |node| unit_of(node).unwrap_or(1.0));
    let projection = projected.map_or(Projection::Geographic, |node| {
        projection(node, |parameter, measure| {
            Some(
                parameter.number(1)?
                    * match measure {
                        Measure::Length => parameter.unit().unwrap_or(unit),
                        Measure::Angle => parameter.unit().map_or(angle, degrees),
                        Measure::Ratio => 1.0,
                    },
            )
        })
    });
    let code = listed.as_ref().and_then(|listed| listed.code.clone());
    // Version 1 does not tell which way the axes of Krovak's projection run.
    let is_unclear = match &projection {
        Projection::Parameters(words) => words.contains("krovak"),
        other => *other != Projection::Geographic,
    };
    match listed.filter(|_| is_unclear) {
        Some(listed) => Ok(listed),
        None => Ok(Definition {
            name: own.name().into(),
            code,
            datum: datum(base, root)?,
            meridian,
            unit,
            projection,
        }),
    }
}

fn projection(system: &Node, value: impl Fn(&Node, Measure) -> Option<f64>) -> Projection {
    let conversion = system.child(&["CONVERSION"]).unwrap_or(system);
    let mut method = conversion.child(&["PROJECTION", "METHOD"]).map_or("", Node::name);
    // Version 1 has no name for Web Mercator's method, which takes the ellipsoid for a sphere.
    let hints = key(system.name()) + system.child(&["EXTENSION"]).map_or("", |node| node.text(1));
    let is_web = ["webmercator", "pseudomercator", "googlemaps", "+nadgrids=@null"]
        .iter()
        .any(|mark| hints.contains(mark));
    if is_web && key(method).starts_with("mercator") && !key(method).contains("auxiliary") {
        method = "Popular Visualisation Pseudo Mercator";
    }
    let mut parameters = Parameters::default();
    for parameter in conversion.all(&["PARAMETER"]) {
        if parameters.add(parameter.name(), |measure| value(parameter, measure)).is_none() {
            let (method, name) = (excerpt(method), excerpt(parameter.name()));
            return Projection::Unsupported(format!(
                "the projection `{method}` with `{name}` is not supported"
            ));
        }
    }
    // Files put eastings first whatever the order of the axes, and a polar system's both point
    // along meridians.
    let letters: String =
        system.all(&["AXIS"]).take(2).filter_map(|axis| key(axis.text(1)).chars().next()).collect();
    let is_turned = ["ws", "sw", "wn", "nw", "es", "se"].contains(&letters.as_str());
    parameters.projection(method, is_turned.then(|| letters + "u"))
}

/// With the shift that the text states, or else those of the registry's datum of its code or name.
fn datum(base: &Node, root: &Node) -> Result<Datum, String> {
    let missing = || "its definition has no ellipsoid".to_owned();
    let node = base.child(&["DATUM", "ENSEMBLE", "GEODETICDATUM", "TRF"]).ok_or_else(missing)?;
    let shape = node.child(&["SPHEROID", "ELLIPSOID"]).ok_or_else(missing)?;
    let major = shape.number(1).ok_or_else(missing)? * shape.unit().unwrap_or(1.0);
    let inverse_flattening = shape.number(2).ok_or_else(missing)?;
    let axes =
        [major, if inverse_flattening == 0.0 { major } else { major - major / inverse_flattening }];
    if !axes.iter().all(|axis| (6.3e6..6.4e6).contains(axis)) {
        return Err("its ellipsoid is not the Earth's".into());
    }
    let stated =
        node.child(&["TOWGS84"]).map(|node| (0..7).map_while(|place| node.number(place)).collect());
    if let Some(terms) = stated.or_else(|| bound_terms(root)) {
        return Ok(Datum { axes, shifts: vec![Shift::stated(&terms)], is_known: true });
    }
    let by_code = || base.code().and_then(|code| registry::datum_of(&code.to_string()));
    Ok(datum_named([node.name(), base.name()], axes, by_code))
}

/// The terms of `+towgs84` from a `BOUNDCRS` of version 2, whose scale is a ratio.
fn bound_terms(root: &Node) -> Option<Vec<f64>> {
    let target = root.child(&["TARGETCRS"])?.find(GEOGRAPHIC)?;
    let shift =
        root.child(&["ABRIDGEDTRANSFORMATION"]).filter(|_| key(target.name()) == "wgs84")?;
    let method = key(shift.child(&["METHOD"])?.name());
    let mut terms: Vec<f64> =
        shift.all(&["PARAMETER"]).map(|term| term.number(1)).collect::<Option<_>>()?;
    match (terms.len(), method.starts_with("coordinateframe")) {
        (3, _) if method.starts_with("geocentric") => return Some(terms),
        (7, true) => terms[3..6].iter_mut().for_each(|turn| *turn = -*turn),
        (7, false) if method.starts_with("positionvector") => {}
        _ => return None,
    }
    terms[6] = 1e6 * (terms[6] - 1.0);
    Some(terms)
}

fn datum_named(names: [&str; 2], axes: [f64; 2], by_code: impl Fn() -> Option<Datum>) -> Datum {
    /// A datum with one of these in its name says only which ellipsoid it is on.
    const NAMELESS: [&str; 6] = ["unknown", "unnamed", "notspecified", "grs", "wgs", "itrf"];
    let fits = |datum: &Datum| (0..2).all(|i| (datum.axes[i] - axes[i]).abs() < 2.0);
    let usual = ["wgs1984", "wgs84"].contains(&key(names[0]).as_str()).then(Datum::wgs84);
    let by_name = || names.into_iter().flat_map(registry::datums_named).find(fits);
    match usual.filter(fits).or_else(|| by_code().filter(fits)).or_else(by_name) {
        Some(listed) => Datum { axes, ..listed },
        None => {
            let is_known = NAMELESS.iter().any(|mark| key(names[0]).contains(mark));
            Datum { axes, shifts: Vec::new(), is_known }
        }
    }
}

fn from_parameters(text: &str) -> Result<Definition, String> {
    const OF_THE_DATUM: [&str; 11] = [
        "+datum",
        "+ellps",
        "+a",
        "+b",
        "+rf",
        "+f",
        "+R",
        "+pm",
        "+towgs84",
        "+nadgrids",
        "+geoidgrids",
    ];
    let name = |word: &str| word.split('=').next().unwrap_or_default().to_owned();
    let value = |wanted: &str| {
        text.split_whitespace().find_map(|word| word.strip_prefix(wanted)?.strip_prefix('='))
    };
    let words = |keep: &dyn Fn(&str) -> bool| {
        text.split_whitespace().filter(|word| keep(&name(word))).collect::<Vec<_>>().join(" ")
    };
    let parse = |words: String| {
        Proj::from_proj_string(&words.replace("+datum=NAD27", "+ellps=clrk66"))
            .map_err(|error| error.to_string())
    };
    let frame = parse(format!(
        "+proj=longlat {} +ellps=WGS84",
        words(&|name| OF_THE_DATUM[..8].contains(&name))
    ))?;
    let unit = parse(format!(
        "+proj=merc +ellps=WGS84 {}",
        words(&|name| ["+units", "+to_meter"].contains(&name))
    ))?
    .to_meter();
    let axes = frame.ellipse_parameters().into();
    let datum = match value("+towgs84") {
        Some(terms) => {
            let terms: Result<Vec<f64>, _> = terms.split(',').map(str::parse).collect();
            Datum {
                axes,
                shifts: vec![Shift::stated(&terms.map_err(|error| error.to_string())?)],
                is_known: true,
            }
        }
        None => datum_named([value("+datum").unwrap_or("unknown"); 2], axes, || None),
    };
    let projection = Projection::from_parameters(&words(&|name| {
        !OF_THE_DATUM.contains(&name) && !["+units", "+to_meter"].contains(&name)
    }));
    Ok(Definition {
        name: text.into(),
        code: None,
        datum,
        meridian: frame.from_greenwich().to_degrees(),
        unit,
        projection,
    })
}
