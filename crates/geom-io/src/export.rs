//! Shapes out: GeoJSON with arcs flattened, and WKT with true arcs.

use geom_core::{Domain, Point, Side};
use serde_json::{Value, json};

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

/// [`geojson`] for projected coordinates, which names their system in the member `crs`. RFC 7946
/// dropped that, but without it GIS programs take the numbers for degrees.
pub fn geojson_in(parts: &[(Polygons, f64)], tolerance: f64, crs: Option<&Crs>) -> String {
    let member = |crs: &Crs| {
        format!("\"crs\":{},", json!({"type": "name", "properties": {"name": crs.identifier()}}))
    };
    let ring = |ring: &Vec<Point>| {
        ring.iter().chain(ring.first()).map(|point| json!([point.x, point.y])).collect::<Value>()
    };
    let polygon = |rings: &Vec<Vec<Point>>| rings.iter().map(ring).collect::<Value>();
    let feature = |(number, (polygons, area)): (usize, &(Polygons, f64))| {
        let geometry = match &polygons[..] {
            [] => Value::Null,
            [only] => json!({"type": "Polygon", "coordinates": polygon(only)}),
            _ => {
                let all: Value = polygons.iter().map(polygon).collect();
                json!({"type": "MultiPolygon", "coordinates": all})
            }
        };
        let properties = json!({"part": number + 1, "area": area});
        json!({"type": "Feature", "properties": properties, "geometry": geometry}).to_string()
    };
    let features: Vec<String> = parts.iter().enumerate().map(feature).collect();
    format!(
        "{{\"type\":\"FeatureCollection\",{}\"tolerance\":{},\"features\":[\n{}\n]}}\n",
        crs.map(member).unwrap_or_default(),
        json!(tolerance),
        features.join(",\n")
    )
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
