//! Esri Shapefiles, with their attributes, code page and coordinate system.

use std::io::Cursor;

use geom_core::Point;
use shapefile::dbase::{FieldValue, ReaderBuilder};
use shapefile::{Shape, ShapeReader};

use super::shapes::nested;
use super::{Feature, Layer};
use crate::crs::Crs;
use crate::{FileError, Source};

/// `beside` opens the file of the same name with another ending, if there is one.
pub(super) fn read(
    source: &Source,
    mut beside: impl FnMut(&str) -> Result<Option<Source>, FileError>,
    layer: &mut Layer,
) -> Result<(), FileError> {
    let shapes = source.parse("Shapefile", || {
        check_counts(&source.bytes).ok_or("a record is longer than the file")?;
        ShapeReader::new(Cursor::new(&source.bytes))
            .and_then(ShapeReader::read)
            .map_err(|error| error.to_string())
    })?;
    layer.features = shapes.iter().map(feature).collect();
    let mut text = |ending| beside(ending)?.map(|file| file.into_text(&mut Vec::new())).transpose();
    layer.crs =
        text("prj")?.filter(|text| !text.trim().is_empty()).map(|text| Crs::from_wkt(&text));
    let code_page = text("cpg")?;
    let Some(table) = beside("dbf")? else { return Ok(()) };
    let records = table.parse("dBASE table", || attributes(&table.bytes, code_page.as_deref()))?;
    if records.len() != layer.features.len() {
        return Err(table.error(format!(
            "it has {} records for {} shapes; export the layer again",
            records.len(),
            layer.features.len()
        )));
    }
    layer.features.iter_mut().zip(records).for_each(|(feature, fields)| feature.fields = fields);
    Ok(())
}

/// The library reserves memory by the counts that a record gives, so they are held to its length.
fn check_counts(bytes: &[u8]) -> Option<()> {
    let mut rest = bytes.get(100..)?;
    while rest.len() >= 12 {
        let length = 2 * u32::from_be_bytes(*rest[4..].first_chunk()?) as usize;
        let record = rest.get(8..8 + length)?;
        let count = |offset: usize| {
            Some(u32::from_le_bytes(*record.get(offset..)?.first_chunk()?) as usize)
        };
        let needed = match count(0)? {
            3 | 5 | 13 | 15 | 23 | 25 | 31 => 4 * count(36)? + 16 * count(40)?,
            8 | 18 | 28 => 16 * count(36)?,
            _ => 0,
        };
        let parts_are_in_order = || {
            (0..count(36)?).try_fold(0, |last, i| {
                count(44 + 4 * i).filter(|&start| start >= last && Some(start) <= count(40))
            })
        };
        if needed > length || (matches!(count(0)? % 10, 3 | 5) && parts_are_in_order().is_none()) {
            return None;
        }
        rest = &rest[8 + length..];
    }
    Some(())
}

fn feature(shape: &Shape) -> Feature {
    macro_rules! points {
        ($points:expr) => {
            $points.iter().map(|point| Point::new(point.x, point.y)).collect::<Vec<_>>()
        };
    }
    macro_rules! polygons {
        ($shape:expr) => {
            nested($shape.rings().iter().map(|ring| points!(ring.points())).collect())
        };
    }
    let mut feature = Feature::default();
    match shape {
        Shape::NullShape => {}
        Shape::Point(point) => feature.points = points!([point]),
        Shape::PointM(point) => feature.points = points!([point]),
        Shape::PointZ(point) => feature.points = points!([point]),
        Shape::Multipoint(shape) => feature.points = points!(shape.points()),
        Shape::MultipointM(shape) => feature.points = points!(shape.points()),
        Shape::MultipointZ(shape) => feature.points = points!(shape.points()),
        Shape::Polygon(shape) => feature.polygons = polygons!(shape),
        Shape::PolygonM(shape) => feature.polygons = polygons!(shape),
        Shape::PolygonZ(shape) => feature.polygons = polygons!(shape),
        _ => feature.lines = 1,
    }
    feature
}

/// With no code page named, text is UTF-8 if it can be, and else Windows-1252.
fn attributes(
    bytes: &[u8],
    code_page: Option<&str>,
) -> Result<Vec<Vec<(String, String)>>, shapefile::dbase::Error> {
    let labels = code_page.map(str::trim).into_iter().flat_map(|page| {
        [page.to_owned(), format!("windows-{}", page.trim_start_matches("ANSI "))]
    });
    let named =
        labels.filter_map(|label| encoding_rs::Encoding::for_label(label.as_bytes())).next();
    let start = bytes
        .get(8..10)
        .map_or(0, |length| usize::from(u16::from_le_bytes([length[0], length[1]])));
    let is_unicode = std::str::from_utf8(bytes.get(start..).unwrap_or_default()).is_ok();
    let encoding =
        named.unwrap_or(if is_unicode { encoding_rs::UTF_8 } else { encoding_rs::WINDOWS_1252 });
    let mut reader = ReaderBuilder::new()
        .with_encoding(shapefile::dbase::encoding::EncodingRs::from(encoding))
        .build(Cursor::new(bytes))?;
    let names: Vec<String> = reader.fields().iter().map(|field| field.name().to_owned()).collect();
    let text = |value: &FieldValue| match value {
        FieldValue::Character(text) => text.clone().unwrap_or_default(),
        FieldValue::Numeric(Some(number))
        | FieldValue::Double(number)
        | FieldValue::Currency(number) => crate::text::exact(*number),
        FieldValue::Float(Some(number)) => number.to_string(),
        FieldValue::Integer(number) => number.to_string(),
        FieldValue::Logical(Some(truth)) => truth.to_string(),
        FieldValue::Date(Some(date)) => date.to_string(),
        _ => String::new(),
    };
    reader
        .iter_records()
        .map(|record| {
            record.map(|record| {
                names
                    .iter()
                    .filter_map(|name| Some((name.clone(), text(record.get(name)?))))
                    .collect()
            })
        })
        .collect()
}
