//! A region from a table of its corners.

use geom_core::{Edges, Point, WarningKind};

use crate::feature::{Collection, Feature, nested};
use crate::table::cell::Cells;
use crate::table::{Spot, Table};
use crate::{Crs, FileError, Summary, TableOptions};

/// A column with one of these in its name, and whose values come in runs, parts the corners into
/// polygons. Under the first three a run may be a hole.
const PARTING: [&str; 12] = [
    "ring", "part", "piece", "poly", "shape", "feature", "zone", "region", "field", "group", "id",
    "name",
];

/// A ring ends where it comes back to its first corner, or where a column that names it changes.
pub(super) fn read(mut table: Table, options: &TableOptions) -> Result<Collection, FileError> {
    let corners: Vec<Point> =
        table.rows(options, Ok::<[f64; 2], _>)?.values.into_iter().map(Point::from).collect();
    let crs = options.crs.clone().or_else(|| table.columns[0].role.is_angle().then(Crs::wgs84));
    let coordinate_unit = table.unit(options).filter(|unit| matches!(unit, crate::Unit::Metres(_)));
    let summary =
        Summary { rows: corners.len(), noun: "corner", crs, coordinate_unit, ..table.summary() };
    let mut collection = Collection {
        columns: Vec::new(),
        features: Vec::new(),
        summary,
        edges: Edges::Geodesic,
        warnings: table.warnings.clone(),
    };

    let names = &table.header.names;
    let word =
        |place: usize| PARTING.iter().position(|word| names[place].to_lowercase().contains(word));
    let mut places: Vec<usize> = (0..names.len())
        .filter(|&place| {
            word(place).is_some() && table.columns.iter().all(|column| column.place != place)
        })
        .collect();
    let (mut labels, mut lines) = (Vec::<Vec<String>>::new(), Vec::new());
    table.each_row(|row, spot| {
        labels.push(places.iter().map(|&place| row.cell(place).into()).collect());
        lines.push(if let Spot::Line(line) = spot { line } else { 0 });
        Ok(())
    })?;
    // A corner's own id changes in every row, and so names no ring.
    let has_runs: Vec<bool> = (0..places.len())
        .map(|i| {
            labels.chunk_by(|a, b| a[i] == b[i]).all(|run| run.len() > 2 && !run[0][i].is_empty())
        })
        .collect();
    keep(&mut places, &has_runs);
    labels.iter_mut().for_each(|row| keep(row, &has_runs));

    let (mut rest, mut all_rings) = (&corners[..], Vec::new());
    for run in labels.chunk_by(|a, b| a == b) {
        let rings = rings(rest.split_off(..run.len().min(rest.len())).unwrap_or_default());
        all_rings.extend(rings.clone());
        let fields = places.iter().map(|&place| names[place].clone()).zip(run[0].clone()).collect();
        collection.features.push(Feature { fields, polygons: nested(rings), ..Feature::default() });
    }
    let (is_one_ring, together) = (all_rings.len() == 1, nested(all_rings));
    let has_holes =
        together.len() < collection.features.iter().map(|feature| feature.polygons.len()).sum();
    if has_holes && places.iter().any(|&place| word(place) < Some(3)) {
        collection.features = vec![Feature { polygons: together, ..Feature::default() }];
    } else if has_holes {
        collection.warn(WarningKind::Ring, "one of its polygons lies in another, and is not taken for a hole; if it is one, call the column `ring`");
    }
    let pieces: Vec<_> = lines.chunk_by(|a, b| *b <= a + 1).collect();
    if is_one_ring && pieces.len() > 1 && pieces.iter().all(|piece| piece.len() > 2) {
        let cause = format!(
            "its corners are read as one ring, across the gap before line {}; if they are several, end each with its first corner",
            pieces[1][0]
        );
        collection.warn(WarningKind::Ring, cause);
    }
    Ok(collection)
}

fn keep<T>(items: &mut Vec<T>, wanted: &[bool]) {
    let mut wanted = wanted.iter();
    items.retain(|_| wanted.next() == Some(&true));
}

fn rings(corners: &[Point]) -> Vec<Vec<Point>> {
    let mut rings = vec![Vec::<Point>::new()];
    for &corner in corners {
        match rings.last_mut() {
            Some(ring) if ring.len() > 2 && ring[0] == corner => rings.push(Vec::new()),
            last => last.into_iter().for_each(|ring| ring.push(corner)),
        }
    }
    rings.retain(|ring| !ring.is_empty());
    rings
}
