//! Esri Shapefiles, with their attributes and coordinate system. The library for them reserves
//! memory by whatever count a record gives, and checking those is most of reading them.

use geom_core::{Edges, Point, WarningKind};

use super::{Beside, Sidecar, dbase};
use crate::feature::{Collection, Feature, nested};
use crate::summary::counted;
use crate::{Crs, FileError, Source};

const HEADER: usize = 100;

pub(super) fn read(source: &Source, beside: Beside<'_>) -> Result<Collection, FileError> {
    let mut collection = Collection::new(&source.path, "Shapefile", Edges::Straight);
    let offsets = match beside(Sidecar::Ending("shx"))? {
        Some(index) => {
            index.parse("Shapefile index", || indexed(&index.bytes).ok_or("it is cut short"))?
        }
        None => {
            source.parse("Shapefile", || in_sequence(&source.bytes).ok_or("it is cut short"))?
        }
    };
    // Records do not overlap, so a few bytes cannot stand for many shapes.
    let mut room = source.bytes.len();
    let shape = |(number, offset): (usize, usize)| {
        let record = record_at(&source.bytes, offset).filter(|record| record.len() <= room);
        room -= record.map_or(0, <[u8]>::len);
        record.and_then(feature).ok_or(format!("shape {number} is cut short or broken"))
    };
    collection.features = source.parse("Shapefile", || (1..).zip(offsets).map(shape).collect())?;

    let mut text = |ending| {
        beside(Sidecar::Ending(ending))?.map(|file| file.decode(&mut Vec::new())).transpose()
    };
    match text("prj")? {
        Some(text) if text.trim().is_empty() => collection.warn(
            WarningKind::Coordinates,
            "its .prj file is empty, so it names no coordinate system",
        ),
        text => collection.summary.crs = text.map(|text| Crs::of_file(&text)),
    }
    let code_page = text("cpg")?;
    let Some(table) = beside(Sidecar::Ending("dbf"))? else { return Ok(collection) };
    let records = dbase::read(&table, code_page.as_deref(), &mut collection.warnings)?;
    if records.len() != collection.features.len() {
        let (records, shapes) =
            (counted(records.len(), "record"), counted(collection.features.len(), "shape"));
        return Err(table.error(format!("it has {records} for {shapes}; export the layer again")));
    }
    let numbered = (1..).zip(collection.features.drain(..).zip(records));
    let kept = numbered.filter_map(|(number, (feature, fields))| {
        Some(Feature { fields: fields?, spot: crate::table::Spot::Feature(number), ..feature })
    });
    collection.features = kept.collect();
    Ok(collection)
}

/// A length or an offset, which is written big-endian and in words of two bytes.
fn words_at(bytes: &[u8], offset: usize) -> Option<usize> {
    Some(2 * u32::from_be_bytes(*bytes.get(offset..)?.first_chunk()?) as usize)
}

/// The file up to the length that its header gives.
fn whole(bytes: &[u8]) -> Option<&[u8]> {
    bytes.get(..words_at(bytes, 24)?.max(HEADER))
}

/// The records' offsets from the index. An editor may leave dead records between them.
fn indexed(index: &[u8]) -> Option<Vec<usize>> {
    whole(index)?[HEADER..].chunks(8).map(|entry| words_at(entry, 0)).collect()
}

fn in_sequence(bytes: &[u8]) -> Option<Vec<usize>> {
    let (bytes, mut offsets, mut offset) = (whole(bytes)?, Vec::new(), HEADER);
    while offset + 12 <= bytes.len() {
        offsets.push(offset);
        offset += 8 + words_at(bytes, offset + 4)?;
    }
    Some(offsets)
}

fn record_at(bytes: &[u8], offset: usize) -> Option<&[u8]> {
    bytes.get(offset + 8..)?.get(..words_at(bytes, offset + 4)?)
}

fn feature(record: &[u8]) -> Option<Feature> {
    let count =
        |offset: usize| Some(u32::from_le_bytes(*record.get(offset..)?.first_chunk()?) as usize);
    let points = |offset: usize, count: usize| {
        let (numbers, _) = record.get(offset..)?.get(..16 * count)?.as_chunks();
        Some(
            numbers
                .chunks(2)
                .map(|xy| Point::new(f64::from_le_bytes(xy[0]), f64::from_le_bytes(xy[1])))
                .collect::<Vec<_>>(),
        )
    };
    let mut feature = Feature::default();
    // Kinds with heights or measures are 10 and 20 higher, and have those after the points. A box
    // of 32 bytes comes before any counts.
    match count(0)? {
        0 => {}
        1 | 11 | 21 => feature.points = points(4, 1)?,
        8 | 18 | 28 => feature.points = points(40, count(36)?)?,
        5 | 15 | 25 => {
            let (parts, total) = (count(36)?, count(40)?);
            let all = points(44 + 4 * parts, total)?;
            let start =
                |part: usize| if part == parts { Some(total) } else { count(44 + 4 * part) };
            let ring = |part: usize| Some(all.get(start(part)?..start(part + 1)?)?.to_vec());
            feature.polygons = nested((0..parts).map(ring).collect::<Option<_>>()?);
        }
        3 | 13 | 23 => feature.lines = 1,
        31 => feature.fault = Some("it is a MultiPatch, a surface in three dimensions, which is not supported; export its footprint".into()),
        _ => return None,
    }
    Some(feature)
}
