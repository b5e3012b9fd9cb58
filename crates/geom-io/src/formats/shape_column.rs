//! A table with a column of geometries, as GDAL, PostGIS and data portals export one.

use geom_core::Edges;

use super::{check_nesting, geojson, wkb, wkt};
use crate::FileError;
use crate::feature::{Collection, Feature};
use crate::table::Table;
use crate::table::cell::{self, Cells};
use crate::text::{excerpt, from_cell};

/// Whether a cell holds WKT, a GeoJSON geometry, or well-known binary in hexadecimal.
pub(super) fn is_shape(cell: &str) -> bool {
    is_json(cell) || (wkt::is_wkt(cell) && cell.contains('(')) || is_hexadecimal(cell)
}

fn is_json(cell: &str) -> bool {
    cell.starts_with('{') && cell.contains("coordinates") && cell.contains("type")
}

fn is_hexadecimal(cell: &str) -> bool {
    let is_typed =
        matches!(cell.as_bytes(), [b'0', b'1', b'0', b'1'..=b'7', b'0', b'0', b'0', b'0', ..]);
    is_typed && cell.len() >= 42 && cell.bytes().all(|digit| digit.is_ascii_hexdigit())
}

/// Each row as a feature, with its geometry from the column at this `place`.
pub(super) fn read(table: Table, place: usize) -> Result<Collection, FileError> {
    let mut collection = Collection {
        columns: Vec::new(),
        features: Vec::new(),
        summary: table.summary(),
        edges: Edges::Geodesic,
        warnings: table.warnings.clone(),
    };
    table.each_row(|row, spot| {
        let mut feature = shape(row.cell(place), &mut collection)
            .unwrap_or_else(|fault| Feature { fault: Some(fault), ..Feature::default() });
        let others = table.header.names.iter().enumerate().filter(|(other, _)| *other != place);
        feature.fields = others
            .map(|(other, name)| (cell::text(name).into(), from_cell(row.cell(other)).into()))
            .collect();
        collection.features.push(Feature { spot, ..feature });
        Ok(())
    })?;
    Ok(collection)
}

fn shape(cell: &str, collection: &mut Collection) -> Result<Feature, String> {
    if ["", "null", "na", "none", "nan"].iter().any(|blank| cell.eq_ignore_ascii_case(blank)) {
        return Ok(Feature::default());
    }
    check_nesting(cell).map_err(|fault| fault.1)?;
    if is_json(cell) {
        collection.edges = Edges::Straight;
        geojson::feature_in(cell, collection)
    } else if is_hexadecimal(cell) {
        let byte = |at: usize| u8::from_str_radix(cell.get(at..at + 2)?, 16).ok();
        let bytes: Option<Vec<u8>> = (0..cell.len()).step_by(2).map(byte).collect();
        let (feature, code) =
            bytes.ok_or(wkb::CUT_SHORT.to_owned()).and_then(|bytes| wkb::read(&bytes)).map_err(
                |cause| format!("`{}` is not valid WKB ({cause}); export it again", excerpt(cell)),
            )?;
        code.into_iter().try_for_each(|code| collection.name_system(&format!("EPSG:{code}")))?;
        Ok(feature)
    } else {
        wkt::feature(cell, collection)
    }
}
