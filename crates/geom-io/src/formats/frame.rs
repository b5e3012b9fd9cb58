//! A table in memory, as features if it has a geometry, and else as a sheet.

use std::path::Path;

use geom_core::Edges;
use rayon::prelude::*;

use super::{Found, wkb};
use crate::Crs;
use crate::feature::{Collection, Feature};
use crate::frame::{Frame, Geometry, Values};
use crate::table::{Origin, Sheets, Spot, cell};
use crate::text::printable;

pub(super) fn read(name: &Path, frame: &Frame) -> Found {
    let Some(geometry) = &frame.geometry else {
        let sheets = vec![(None, as_text(frame))];
        return Found::Sheets(Sheets {
            path: name.into(),
            origin: Origin::Frame,
            sheets,
            warnings: Vec::new(),
        });
    };
    let mut collection = Collection::new(name, "geometries", Edges::Straight);
    collection.summary.crs = frame.crs.as_deref().map(Crs::of_file);
    collection.columns = frame.columns.iter().map(|column| column.0.clone()).collect();
    let feature = |row: usize| {
        let field = |(name, values): &(String, Values)| {
            let cell = values.cell(row);
            (
                name.clone(),
                if let Values::Texts(_) = values { printable(&cell) } else { cell.into() },
            )
        };
        let fields = frame.columns.iter().map(field).collect();
        Feature { fields, spot: Spot::Position(row), ..shape(geometry, row) }
    };
    collection.features = (0..frame.rows).into_par_iter().map(feature).collect();
    Found::Features(collection)
}

fn shape(geometry: &Geometry, row: usize) -> Feature {
    match geometry {
        Geometry::Points(all) => {
            Feature { points: all.get(row).copied().into_iter().collect(), ..Feature::default() }
        }
        Geometry::Binary(all) => match all.get(row).and_then(Option::as_deref).map(wkb::read) {
            Some(Ok((feature, _))) => feature,
            Some(Err(fault)) => Feature { fault: Some(fault), ..Feature::default() },
            None => Feature::default(),
        },
    }
}

/// A line for the names and one for each row, with tabs between typed cells.
fn as_text(frame: &Frame) -> String {
    const ROWS_AT_ONCE: usize = 1 << 14;
    let names: Vec<String> =
        frame.columns.iter().map(|column| cell::from_text(&column.0)).collect();
    let add_row = |mut text: String, row: usize| {
        let start = text.len();
        for (place, (_, values)) in frame.columns.iter().enumerate() {
            text.extend((place > 0).then_some('\t'));
            let cell = values.cell(row);
            match values {
                Values::Texts(_) if cell.trim().is_empty() => {}
                Values::Texts(_) => text += &cell::from_text(&cell),
                _ => text += &cell,
            }
        }
        // A blank line would be passed over, and the rows after it would lose their positions.
        if text[start..]
            .chars()
            .all(|own| matches!(own, '\t' | '"' | '\u{200b}' | '\u{feff}') || own.is_whitespace())
        {
            text += "\t.";
        }
        text + "\n"
    };
    let parts: Vec<String> =
        (0..frame.rows).into_par_iter().fold_chunks(ROWS_AT_ONCE, String::new, add_row).collect();
    std::iter::once(names.join("\t") + "\n").chain(parts).collect()
}
