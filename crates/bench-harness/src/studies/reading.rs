//! The keys of a scene that say how to read its files. They are the command's flags, with
//! underscores.

use cover_analysis::{Analysis, AnalysisBuilder, Circles, Polygons};
use geom_core::registry::Parameters;
use geom_core::{Earth, Edges, Length, Unit};
use geom_io::{Crs, Decimal, LayerOptions, TableOptions};
use serde::Deserialize;
use serde_json::Value;

use crate::document::Fault;
use crate::files::Files;
use crate::plan::value_text;

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(super) enum EarthName {
    Wgs84,
    Sphere,
    Unit,
}

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(super) enum DecimalName {
    Point,
    Comma,
}

/// The keys for a table of circles.
pub(super) struct TableKeys<'a> {
    pub(super) xy: Option<&'a str>,
    pub(super) lon_lat: Option<&'a str>,
    pub(super) radius: Option<Length>,
    pub(super) radius_column: Option<&'a str>,
    pub(super) radius_unit: Option<Unit>,
    pub(super) sheet: Option<&'a str>,
    pub(super) decimal: Option<DecimalName>,
    pub(super) crs: Option<&'a str>,
    pub(super) skip_invalid: bool,
    pub(super) filters: &'a Parameters,
}

/// The keys for a region.
pub(super) struct RegionKeys<'a> {
    pub(super) layer: Option<&'a str>,
    pub(super) filters: &'a Parameters,
    pub(super) crs: Option<&'a str>,
    pub(super) edges: Option<Edges>,
}

impl From<DecimalName> for Decimal {
    fn from(mark: DecimalName) -> Self {
        match mark {
            DecimalName::Point => Self::Point,
            DecimalName::Comma => Self::Comma,
        }
    }
}

pub(super) fn two_names(key: &str, text: Option<&str>) -> Result<Option<[String; 2]>, Fault> {
    let split = |text: &str| {
        let message = format!("`{key}` is `{text}`; give two columns with a comma between them");
        let (first, second) = text.split_once(',').ok_or_else(|| Fault::new(key, message))?;
        Ok([first, second].map(|name| name.trim().to_owned()))
    };
    text.map(split).transpose()
}

pub(super) fn crs(key: &str, text: Option<&str>) -> Result<Option<Crs>, Fault> {
    let parse = |text: &str| {
        text.parse()
            .map_err(|cause| Fault::new(key, format!("`{key}` cannot be `{text}`: {cause}")))
    };
    text.map(parse).transpose()
}

/// Fields, each with a value or a list of them, as pairs.
fn pairs(filters: &Parameters) -> Vec<(String, String)> {
    let pairs = filters.iter().flat_map(|(field, wanted)| {
        let values = wanted.as_array().map_or(std::slice::from_ref(wanted), Vec::as_slice);
        values.iter().map(|value| (field.clone(), value_text(value)))
    });
    pairs.collect()
}

/// Starts on an analysis on the surface that is named, if one is.
pub(super) fn builder(earth: Option<EarthName>) -> AnalysisBuilder {
    Analysis::builder().earth(earth.map(|name| match name {
        EarthName::Wgs84 => Earth::Wgs84,
        EarthName::Sphere => Earth::Sphere,
        EarthName::Unit => Earth::Unit,
    }))
}

/// Builds the analysis, and notes its warnings.
pub(super) fn build(builder: AnalysisBuilder, files: &mut Files) -> Result<Analysis, Fault> {
    let analysis = builder.build().map_err(|error| Fault::new("kind", error))?;
    analysis.scene().map_err(|error| Fault::new("region", error))?;
    files.warn(&analysis.warnings());
    Ok(analysis)
}

pub(super) fn unit(name: Option<&str>) -> Result<Option<Unit>, Fault> {
    let unit = |name: &str| {
        let message = format!("`radius_unit` cannot be `{name}`; give {}", Unit::ADVICE);
        Unit::named(&name.to_lowercase()).ok_or_else(|| Fault::new("radius_unit", message))
    };
    name.map(unit).transpose()
}

/// The length at `key`: a number, which takes `unit` if there is one, or a text such as `230km`.
pub(super) fn length(key: &str, value: &Value, unit: Option<Unit>) -> Result<Length, Fault> {
    let text = value_text(value);
    let wrong = |advice| Fault::new(key, format!("`{key}` cannot be `{text}`; {advice}"));
    Ok(text.parse::<Length>().map_err(wrong)?.or_unit(unit))
}

/// The region in the file of this name.
pub(super) fn region(
    name: &str,
    keys: &RegionKeys<'_>,
    files: &mut Files,
) -> Result<Polygons, Fault> {
    let mut options = LayerOptions::default();
    (options.layer, options.filters) = (keys.layer.map(str::to_owned), pairs(keys.filters));
    (options.crs, options.edges) = (crs("region_crs", keys.crs)?, keys.edges);
    let read = files.open(name).and_then(|source| Polygons::from_source(source, &options));
    read.map_err(|error| Fault::new("region", error))
}

/// The circles in the file of this name.
pub(super) fn circles(
    name: &str,
    keys: &TableKeys<'_>,
    files: &mut Files,
) -> Result<Circles, Fault> {
    if keys.xy.is_some() && keys.lon_lat.is_some() {
        return Err(Fault::new("xy", "`xy` and `lon_lat` are both given; keep one"));
    }
    let mut options = TableOptions::default();
    (options.xy, options.lon_lat) =
        (two_names("xy", keys.xy)?, two_names("lon_lat", keys.lon_lat)?);
    (options.radius, options.radius_unit) = (keys.radius, keys.radius_unit);
    options.radius_column = keys.radius_column.map(str::to_owned);
    (options.crs, options.filters) = (crs("crs", keys.crs)?, pairs(keys.filters));
    options.skip_invalid = keys.skip_invalid;
    options.sheet = keys.sheet.map(str::to_owned);
    options.decimal = keys.decimal.map(Into::into);
    let read = files.open(name).and_then(|source| Circles::from_source(source, &options));
    read.map_err(|error| Fault::new("circles", error))
}
