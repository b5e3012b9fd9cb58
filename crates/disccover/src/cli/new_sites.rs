//! New circles as rows: for people, in JSON, and in a file.

use std::path::Path;

use cover_analysis::{Analysis, NewCircle};
use geom_core::Unit;
use geom_io::export::points_geojson;
use geom_io::text::{exact, rounded};
use geom_io::{write_atomically, write_csv};
use serde_json::{Map, Value};

use super::Failure;
use super::output::DIGITS;
use crate::front::{rival_fields, typed};

fn numbers(circle: NewCircle) -> [f64; 3] {
    [circle.center().x, circle.center().y, circle.radius()]
}

/// What would be lost without a circle, by name.
fn losses(circle: NewCircle) -> impl Iterator<Item = (&'static str, f64)> {
    let weight = circle.weight_lost_if_removed().map(|own| ("weight_lost_if_removed", own));
    std::iter::once(("lost_if_removed", circle.lost_if_removed())).chain(weight)
}

/// A circle in JSON, where the radius is `r` in any unit.
pub(super) fn as_json(circle: NewCircle, analysis: &Analysis) -> Map<String, Value> {
    let [x, y, _] = analysis.units().circle_columns();
    let figures = [x, y, "r"].into_iter().zip(numbers(circle)).chain(losses(circle));
    let id = circle.candidate().map(|index| ("id".into(), analysis.candidate_id(index).into()));
    let columns = circle.candidate().map(|index| {
        let fields = analysis
            .candidate_fields(index)
            .into_iter()
            .map(|(name, value)| (name.to_owned(), typed(value)));
        ("columns".into(), Value::Object(fields.collect()))
    });
    id.into_iter()
        .chain(figures.map(|(name, value)| (name.into(), value.into())))
        .chain(columns)
        .collect()
}

/// A circle as a row of a table for people, which starts with its id, or its number from 1.
pub(super) fn as_cells(index: usize, circle: NewCircle, analysis: &Analysis) -> Vec<String> {
    let name = circle
        .candidate()
        .map_or_else(|| (index + 1).to_string(), |own| analysis.candidate_id(own));
    std::iter::once(name).chain(numbers(circle).map(|value| rounded(value, DIGITS))).collect()
}

pub(super) fn is_geojson(path: &Path) -> bool {
    path.extension()
        .is_some_and(|own| own.eq_ignore_ascii_case("geojson") || own.eq_ignore_ascii_case("json"))
}

/// Writes circles so that `area` reads them back as they are meant.
pub(super) fn write(
    path: &Path,
    analysis: &Analysis,
    circles: &[NewCircle],
) -> Result<(), Failure> {
    let (units, is_chosen) = (analysis.units(), analysis.candidate_count() > 0);
    // With a column of units, the file means the same beside a region in another unit.
    let unit = units
        .coordinate_unit()
        .map(Unit::symbol)
        .filter(|unit| Unit::named(&unit.to_lowercase()).is_some());
    // A named system gives the unit, and a radius with a unit would put the file on the Earth.
    let unit = unit.filter(|_| !is_geojson(path) || analysis.crs().is_none());
    let mut header: Vec<String> = units
        .circle_columns()
        .into_iter()
        .chain(unit.as_ref().map(|_| "unit"))
        .map(str::to_owned)
        .collect();
    header.extend(is_chosen.then(|| "id".into()));
    header.extend(
        ["lost_if_removed", "weight_lost_if_removed"]
            .into_iter()
            .take(1 + usize::from(analysis.weights_summary().is_some()))
            .map(str::to_owned),
    );
    let mut rows: Vec<Vec<Value>> = Vec::new();
    for &circle in circles {
        let id = circle.candidate().map(|index| analysis.candidate_id(index));
        let texts = unit.iter().cloned().chain(id).map(Value::from);
        rows.push(
            numbers(circle)
                .map(Value::from)
                .into_iter()
                .chain(texts)
                .chain(losses(circle).map(|own| own.1.into()))
                .collect(),
        );
    }
    add_own_columns(analysis, circles, &mut header, &mut rows);
    if is_geojson(path) {
        let feature = |(circle, row): (&NewCircle, Vec<Value>)| {
            (circle.center(), header.iter().cloned().zip(row).skip(2).collect())
        };
        return Ok(write_atomically(
            path,
            points_geojson(circles.iter().zip(rows).map(feature), analysis.crs().as_ref()),
        )?);
    }
    let cell = |value: Value| match value {
        Value::String(text) => text,
        Value::Null => String::new(),
        Value::Number(number) if number.is_f64() => exact(number.as_f64().unwrap_or_default()),
        other => other.to_string(),
    };
    Ok(write_atomically(
        path,
        write_csv(
            std::iter::once(header)
                .chain(rows.into_iter().map(|row| row.into_iter().map(cell).collect())),
        ),
    )?)
}

/// Adds the candidates' own columns. One that has the name of a column that is there, or that may give
/// the place or the radius, is left out if it only repeats one, and else is marked so that it is not read in
/// that one's stead.
fn add_own_columns(
    analysis: &Analysis,
    circles: &[NewCircle],
    header: &mut Vec<String>,
    rows: &mut [Vec<Value>],
) {
    let fields: Vec<_> = circles
        .iter()
        .filter_map(|own| Some(analysis.candidate_fields(own.candidate()?)))
        .collect();
    let (ours, rivals) = (header.len(), rival_fields(analysis));
    for (column, (name, _)) in analysis.candidate_fields(0).into_iter().enumerate() {
        let is_taken =
            header.iter().any(|own| own.eq_ignore_ascii_case(name)) || rivals.contains(&name);
        let is_same = |cell: &str, value: &Value| {
            value.as_str() == Some(cell)
                || value.as_f64().is_some_and(|own| cell.trim().parse() == Ok(own))
        };
        let repeats = |other: usize| {
            fields.iter().zip(&*rows).all(|(own, row)| is_same(own[column].1, &row[other]))
        };
        if !is_taken || !(0..ours).any(repeats) {
            header.push(if is_taken { format!("{GIVEN}{name}") } else { name.into() });
            rows.iter_mut().zip(&fields).for_each(|(row, own)| row.push(typed(own[column].1)));
        }
    }
}

const GIVEN: &str = "given_";
