//! Shapes out: GeoJSON with arcs flattened, and WKT with true arcs.

use std::borrow::Borrow;
use std::io::{self, Write};

use geom_core::{Domain, Point, Side};
use serde_json::json;

use crate::Crs;
use crate::text::exact;

/// Polygons, each an anticlockwise ring and its clockwise holes.
pub type Polygons = Vec<Vec<Vec<Point>>>;

/// A domain as valid polygons within `tolerance` of it.
///
/// # Panics
/// If the flattened edges cross too densely to be dissolved. `disccover::Shapes` gives that as an
/// error.
pub fn flattened(domain: &Domain, tolerance: f64) -> Polygons {
    domain.to_polygons(tolerance).unwrap_or_else(|error| panic!("{error}"))
}

/// A collection with a feature for each part and its area, and the tolerance as a member.
pub fn geojson(parts: &[(Polygons, f64)], tolerance: f64) -> String {
    geojson_in(parts, tolerance, None)
}

/// [`geojson()`] for projected coordinates, which names their system in the member `crs`. RFC 7946
/// dropped that, but without it GIS programs take the numbers for degrees.
pub fn geojson_in(parts: &[(Polygons, f64)], tolerance: f64, crs: Option<&Crs>) -> String {
    let mut text = Vec::new();
    let parts = parts.iter().map(|(polygons, area)| Ok((polygons, *area, None)));
    write_geojson(&mut text, parts, tolerance, crs).expect("memory can always be written to");
    String::from_utf8(text).expect("JSON is UTF-8")
}

/// [`geojson_in`], written part by part, so that only one need be in memory. Each has its polygons,
/// its area and any weight.
///
/// # Errors
/// A part's own, or writing fails.
pub fn write_geojson(
    out: &mut dyn Write,
    parts: impl Iterator<Item = io::Result<(impl Borrow<Polygons>, f64, Option<f64>)>>,
    tolerance: f64,
    crs: Option<&Crs>,
) -> io::Result<()> {
    start_collection(out, crs)?;
    writeln!(out, r#""tolerance":{},"features":["#, json!(tolerance))?;
    for (place, part) in parts.enumerate() {
        let (polygons, area, weight) = part?;
        let (comma, mut properties) =
            (if place == 0 { "" } else { ",\n" }, json!({"part": place + 1, "area": area}));
        if let Some(weight) = weight {
            properties["weight"] = weight.into();
        }
        write!(out, r#"{comma}{{"type":"Feature","properties":{properties},"geometry":"#)?;
        match &polygons.borrow()[..] {
            [] => write!(out, "null}}")?,
            [only] => {
                write!(out, r#"{{"type":"Polygon","coordinates":"#)?;
                write_polygon(out, only)?;
                write!(out, "}}}}")?;
            }
            several => {
                write!(out, r#"{{"type":"MultiPolygon","coordinates":"#)?;
                write_array(out, several, |out, rings| write_polygon(out, rings))?;
                write!(out, "}}}}")?;
            }
        }
    }
    writeln!(out, "\n]}}")
}

fn start_collection(out: &mut dyn Write, crs: Option<&Crs>) -> io::Result<()> {
    write!(out, r#"{{"type":"FeatureCollection","#)?;
    crs.iter().try_for_each(|crs| {
        write!(
            out,
            r#""crs":{},"#,
            json!({"type": "name", "properties": {"name": crs.identifier()}})
        )
    })
}

/// A collection of points, each with its properties.
#[doc(hidden)]
pub fn points_geojson(
    points: impl Iterator<Item = (Point, serde_json::Map<String, serde_json::Value>)>,
    crs: Option<&Crs>,
) -> Vec<u8> {
    let feature = |(point, properties): (Point, _)| {
        json!({"type": "Feature", "properties": properties, "geometry": {"type": "Point", "coordinates": [point.x, point.y]}}).to_string()
    };
    let mut text = Vec::new();
    start_collection(&mut text, crs).expect("memory can always be written to");
    text.extend(
        format!("\"features\":[\n{}\n]}}\n", points.map(feature).collect::<Vec<_>>().join(",\n"))
            .bytes(),
    );
    text
}

fn write_polygon(out: &mut dyn Write, rings: &[Vec<Point>]) -> io::Result<()> {
    let mut text = Vec::new();
    write_array(out, rings, |out, ring| {
        write_array(out, ring.iter().chain(ring.first()), |out, point| {
            text.clear();
            serde_json::to_writer(&mut text, &[point.x, point.y])?;
            out.write_all(&text)
        })
    })
}

fn write_array<T>(
    out: &mut dyn Write,
    items: impl IntoIterator<Item = T>,
    mut write: impl FnMut(&mut dyn Write, T) -> io::Result<()>,
) -> io::Result<()> {
    out.write_all(b"[")?;
    for (place, item) in items.into_iter().enumerate() {
        out.write_all(&b","[..place.min(1)])?;
        write(out, item)?;
    }
    out.write_all(b"]")
}

fn listed(items: impl Iterator<Item = String>) -> String {
    let items: Vec<String> = items.collect();
    if items.is_empty() { "EMPTY".into() } else { format!("({})", items.join(", ")) }
}

fn points(points: impl IntoIterator<Item = Point>) -> String {
    listed(points.into_iter().map(|point| format!("{} {}", exact(point.x), exact(point.y))))
}

/// Polygons as one MULTIPOLYGON.
pub fn straight_wkt<'a>(polygons: impl Iterator<Item = &'a Vec<Vec<Point>>>) -> String {
    let ring = |ring: &Vec<Point>| points(ring.iter().chain(ring.first()).copied());
    format!("MULTIPOLYGON {}\n", listed(polygons.map(|rings| listed(rings.iter().map(ring)))))
}

/// Parts as one MULTISURFACE of CURVEPOLYGONs.
pub fn curved_wkt(parts: &[Domain]) -> String {
    let curve = |sides: &[Side]| {
        let start = std::iter::once(sides[0].chord().from);
        match sides[0] {
            Side::Line(_) => points(start.chain(sides.iter().map(|side| side.chord().to))),
            // In quarters, so that three points fix each arc well, and a whole circle has a
            // direction.
            Side::Arc(_) => format!(
                "CIRCULARSTRING {}",
                points(
                    start.chain(
                        sides
                            .iter()
                            .flat_map(Side::quarters)
                            .flat_map(|arc| [arc.at(0.5), arc.chord().to])
                    )
                )
            ),
        }
    };
    let ring = |ring: &Vec<Side>| {
        format!(
            "COMPOUNDCURVE {}",
            listed(
                ring.chunk_by(|a, b| std::mem::discriminant(a) == std::mem::discriminant(b))
                    .map(curve)
            )
        )
    };
    format!(
        "MULTISURFACE {}\n",
        listed(
            parts
                .iter()
                .map(|part| format!("CURVEPOLYGON {}", listed(part.rings().iter().map(ring))))
        )
    )
}
