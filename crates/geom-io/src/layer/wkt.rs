//! Well-known text: one geometry, or several one after another.

use wkt::TryFromWkt;

use super::{Feature, Layer};
use crate::FileError;
use crate::text::{excerpt, line_at};

pub(super) fn read(text: &str, layer: &mut Layer) -> Result<(), FileError> {
    let is_gap = |c: char| c.is_whitespace() || matches!(c, ',' | ';' | '"');
    let mut rest = text.trim_start_matches(is_gap);
    while !rest.is_empty() {
        let (shape, after) = rest.split_at(length_of_first(rest));
        let geometry = geo_types::Geometry::try_from_wkt_str(&with_heights_declared(shape)).map_err(|error| {
            let message = format!(
                "`{}` is not valid WKT ({error}); write a region like POLYGON ((0 0, 4 0, 4 3, 0 0))",
                excerpt(shape)
            );
            layer.error(message).at_line(line_at(text, text.len() - rest.len()))
        })?;
        let mut feature = Feature::default();
        feature.add(&geometry);
        layer.features.push(feature);
        rest = after.trim_start_matches(is_gap);
    }
    Ok(())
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
