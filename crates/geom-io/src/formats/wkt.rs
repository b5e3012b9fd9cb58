//! Well-known text: one geometry, or several one after another.

use std::path::Path;

use geom_core::Edges;
use wkt::TryFromWkt;

use super::{check_nesting, curves};
use crate::FileError;
use crate::feature::{Collection, Feature};
use crate::table::Spot;
use crate::text::{excerpt, line_at};

const KINDS: [&str; 12] = [
    "POINT",
    "MULTIPOINT",
    "POLYGON",
    "MULTIPOLYGON",
    "LINESTRING",
    "MULTILINESTRING",
    "GEOMETRYCOLLECTION",
    "CURVEPOLYGON",
    "MULTISURFACE",
    "CIRCULARSTRING",
    "COMPOUNDCURVE",
    "TRIANGLE",
];

pub(super) fn read(path: &Path, text: &str) -> Result<Collection, FileError> {
    let mut collection = Collection::new(path, "WKT", Edges::Geodesic);
    check_nesting(&text.replace('"', " "))
        .map_err(|(line, cause)| collection.error(cause).at_line(line))?;
    let is_gap = |c: char| c.is_whitespace() || matches!(c, ',' | ';' | '"');
    let (mut rest, mut counted, mut line) = (text.trim_start_matches(is_gap), 0, 1);
    while !rest.is_empty() {
        line += line_at(&text[counted..], text.len() - rest.len() - counted) - 1;
        counted = text.len() - rest.len();
        let (shape, after) = rest.split_at(length_of_first(rest));
        let feature = feature(shape, &mut collection)
            .map_err(|message| collection.error(message).at_line(line))?;
        collection.features.push(Feature { spot: Spot::Line(line), ..feature });
        rest = after.trim_start_matches(is_gap);
    }
    Ok(collection)
}

/// Whether the text starts as WKT does, and not as a header such as `polygon_id,x,y`.
pub(super) fn is_wkt(text: &str) -> bool {
    let start: String = text.chars().filter(|c| !c.is_whitespace() && *c != '"').take(32).collect();
    let start = start.to_uppercase();
    let opens = |rest: &str| {
        let rest = rest.trim_start_matches(['Z', 'M']);
        let is_labelled = rest.trim_start_matches('(').starts_with(['X', 'Y'])
            || rest.starts_with("(LAT")
            || rest.starts_with("(LON");
        (rest.starts_with('(') && !is_labelled) || rest.starts_with("EMPTY")
    };
    start.starts_with("SRID=")
        || KINDS.iter().any(|kind| start.strip_prefix(kind).is_some_and(opens))
}

/// One geometry, which may name its system as PostGIS does.
pub(super) fn feature(mut shape: &str, collection: &mut Collection) -> Result<Feature, String> {
    let is_extended = shape.get(..5).is_some_and(|start| start.eq_ignore_ascii_case("srid="));
    if let Some((code, rest)) = shape.split_once(';').filter(|_| is_extended) {
        if code[5..].trim() != "0" {
            collection.name_system(&format!("EPSG:{}", code[5..].trim()))?;
        }
        shape = rest.trim_start();
    }
    let invalid = |cause: &dyn std::fmt::Display| {
        format!(
            "`{}` is not valid WKT ({cause}); write it like POINT (1 2) or POLYGON ((0 0, 4 0, 4 3, 0 0))",
            excerpt(shape)
        )
    };
    let mut feature = Feature::default();
    match curves::parse(shape) {
        Some(parts) => parts
            .map_err(|cause| invalid(&cause))?
            .into_iter()
            .for_each(|part| feature.add_part(part)),
        None => feature.add(
            &geo_types::Geometry::try_from_wkt_str(&with_heights_declared(shape))
                .map_err(|error| invalid(&error))?,
        ),
    }
    Ok(feature)
}

/// The length of the first geometry: to the bracket that closes it, or to the word EMPTY.
fn length_of_first(text: &str) -> usize {
    let mut depth = 0;
    for (offset, byte) in text.bytes().enumerate() {
        depth += i32::from(byte == b'(') - i32::from(byte == b')');
        let is_empty =
            || text.as_bytes()[offset.saturating_sub(4)..=offset].eq_ignore_ascii_case(b"empty");
        if depth <= 0 && (byte == b')' || is_empty()) {
            return offset + 1;
        }
    }
    text.len()
}

/// PostGIS and older GEOS write heights without the `Z` that the standard asks for.
fn with_heights_declared(shape: &str) -> String {
    let shape = shape.replace('\r', " ");
    let Some((kind, body)) = shape.split_once('(') else { return shape };
    let first =
        body.trim_start_matches(['(', ' ', '\n']).split([',', ')']).next().unwrap_or_default();
    let numbers = first.split_whitespace().take_while(|word| word.parse::<f64>().is_ok()).count();
    match numbers {
        3 | 4 if !kind.trim_end().ends_with(['Z', 'z', 'M', 'm']) => {
            format!("{kind} {} ({body}", ["Z", "ZM"][numbers - 3])
        }
        _ => shape,
    }
}
