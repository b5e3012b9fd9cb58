//! Well-known text: one geometry, or several one after another.

use wkt::TryFromWkt;

use super::{Feature, Layer};
use crate::FileError;
use crate::crs::Crs;
use crate::text::{excerpt, line_at};

pub(super) fn read(text: &str, layer: &mut Layer) -> Result<(), FileError> {
    let is_gap = |c: char| c.is_whitespace() || matches!(c, ',' | ';' | '"');
    let mut rest = text.trim_start_matches(is_gap);
    while !rest.is_empty() {
        let (shape, after) = rest.split_at(length_of_first(rest));
        let feature = feature(shape, layer).map_err(|message| {
            layer.error(message).at_line(line_at(text, text.len() - rest.len()))
        })?;
        layer.features.push(feature);
        rest = after.trim_start_matches(is_gap);
    }
    Ok(())
}

/// Reads a CSV table with a column of WKT, as GDAL and PostGIS export one. False if it is not one.
pub(super) fn read_table(text: &str, layer: &mut Layer) -> Result<bool, FileError> {
    for delimiter in *b",;\t" {
        let mut reader =
            csv::ReaderBuilder::new().delimiter(delimiter).from_reader(text.as_bytes());
        let header = reader.headers().cloned().unwrap_or_default();
        let is_shape = |name: &str| {
            ["wkt", "geom", "geometry", "the_geom", "shape"]
                .contains(&name.trim().to_lowercase().as_str())
        };
        let Some(column) = header.iter().position(is_shape) else { continue };
        for record in reader.records() {
            let record = record
                .map_err(|error| layer.error(format!("{error}; put quotes round the WKT")))?;
            let line = record.position().map(|position| position.line() as usize);
            layer.check_nesting(&record[column])?;
            let mut feature = feature(record[column].trim(), layer)
                .map_err(|message| layer.error(message).at_line(line))?;
            feature.fields = header
                .iter()
                .zip(&record)
                .filter(|field| !is_shape(field.0))
                .map(|(name, value)| (name.into(), value.into()))
                .collect();
            layer.features.push(feature);
        }
        return Ok(true);
    }
    Ok(false)
}

/// Whether the text starts as WKT does.
pub(super) fn is_wkt(text: &str) -> bool {
    const WORDS: [&str; 11] = [
        "SRID=",
        "POLYGON",
        "MULTI",
        "GEOMETRYCOLLECTION",
        "POINT(",
        "POINTZ(",
        "LINESTRING",
        "CURVEPOLYGON",
        "CIRCULARSTRING",
        "COMPOUNDCURVE",
        "TRIANGLE",
    ];
    let start: String = text.chars().filter(|c| !c.is_whitespace() && *c != '"').take(20).collect();
    WORDS.iter().any(|word| start.to_uppercase().starts_with(word))
}

fn feature(mut shape: &str, layer: &mut Layer) -> Result<Feature, String> {
    if let Some((code, rest)) = shape
        .split_once(';')
        .filter(|_| shape.get(..5).is_some_and(|start| start.eq_ignore_ascii_case("srid=")))
    {
        (layer.crs, shape) =
            (Some(Crs::named(code)).filter(|_| code[5..].trim() != "0"), rest.trim_start());
    }
    let invalid = |cause: &dyn std::fmt::Display| {
        format!(
            "`{}` is not valid WKT ({cause}); write a region like POLYGON ((0 0, 4 0, 4 3, 0 0))",
            excerpt(shape)
        )
    };
    let mut feature = Feature::default();
    match super::curves::parse(shape) {
        Some(parts) => feature.curved = parts.map_err(|cause| invalid(&cause))?,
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
