//! New circles as rows: for people, in JSON, and in a file.

use std::collections::HashSet;
use std::path::Path;

use cover_analysis::{Analysis, NewCircle};
use geom_core::{Point, Unit};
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

/// A file of circles that `area` reads back as they are meant.
struct Sheet<'a> {
    path: &'a Path,
    analysis: &'a Analysis,
    /// With a column of units, the file means the same beside a region in another unit.
    unit: Option<String>,
    header: Vec<String>,
    rows: Vec<Vec<Value>>,
}

impl<'a> Sheet<'a> {
    /// It has the circles' own columns, and then `more`.
    fn new<'b>(
        path: &'a Path,
        analysis: &'a Analysis,
        more: impl IntoIterator<Item = &'b str>,
    ) -> Self {
        let units = analysis.units();
        let unit = units
            .coordinate_unit()
            .map(Unit::symbol)
            .filter(|unit| Unit::named(&unit.to_lowercase()).is_some());
        // A named system gives the unit, and a radius with a unit would put the file on the Earth.
        let unit = unit.filter(|_| !is_geojson(path) || analysis.crs().is_none());
        let own = units.circle_columns().into_iter().chain(unit.as_ref().map(|_| "unit"));
        let header = own.chain(more).map(str::to_owned).collect();
        Self { path, analysis, unit, header, rows: Vec::new() }
    }

    fn add(&mut self, circle: [f64; 3], more: impl IntoIterator<Item = Value>) {
        let own = circle.map(Value::from).into_iter().chain(self.unit.clone().map(Value::from));
        self.rows.push(own.chain(more).collect());
    }

    fn write(self) -> Result<(), Failure> {
        let Self { path, analysis, header, rows, .. } = self;
        if is_geojson(path) {
            let feature = |row: Vec<Value>| {
                let [x, y] = [0, 1].map(|axis| row[axis].as_f64().unwrap_or_default());
                (Point::new(x, y), header.iter().cloned().zip(row).skip(2).collect())
            };
            let text = points_geojson(rows.into_iter().map(feature), analysis.crs().as_ref());
            return Ok(write_atomically(path, text)?);
        }
        let cell = |value: Value| match value {
            Value::String(text) => text,
            Value::Null => String::new(),
            Value::Number(number) if number.is_f64() => exact(number.as_f64().unwrap_or_default()),
            other => other.to_string(),
        };
        let rows = rows.into_iter().map(|row| row.into_iter().map(cell).collect());
        Ok(write_atomically(path, write_csv(std::iter::once(header).chain(rows)))?)
    }
}

/// Writes the new circles with their losses, and candidates with their ids and own columns.
pub(super) fn write(
    path: &Path,
    analysis: &Analysis,
    circles: &[NewCircle],
) -> Result<(), Failure> {
    let names = [
        (analysis.candidate_count() > 0).then_some("id"),
        Some("lost_if_removed"),
        analysis.weights_summary().map(|_| "weight_lost_if_removed"),
    ];
    let mut sheet = Sheet::new(path, analysis, names.into_iter().flatten());
    for &circle in circles {
        let id = circle.candidate().map(|index| analysis.candidate_id(index).into());
        sheet.add(numbers(circle), id.into_iter().chain(losses(circle).map(|own| own.1.into())));
    }
    add_own_columns(analysis, circles, &mut sheet.header, &mut sheet.rows);
    sheet.write()
}

/// Writes the existing circles and then the new ones, each with an id and a `status` that says which.
pub(super) fn write_all(
    path: &Path,
    analysis: &Analysis,
    circles: &[NewCircle],
) -> Result<(), Failure> {
    let mut sheet = Sheet::new(path, analysis, ["id", "status"]);
    let ids: Vec<String> = (0..analysis.circle_count()).map(|index| analysis.id(index)).collect();
    for (row, id) in analysis.circle_rows().into_iter().zip(&ids) {
        sheet.add(row, [id.as_str().into(), "existing".into()]);
    }
    // Each keeps the label that the table and the map give it, though an earlier plan has the same.
    let taken: HashSet<&String> = ids.iter().collect();
    let label = |(index, circle): (usize, &NewCircle)| match circle.candidate() {
        Some(own) => analysis.candidate_id(own),
        None => format!("new {}", index + 1),
    };
    let labels: Vec<String> = circles.iter().enumerate().map(label).collect();
    let is_free = |end: &String| labels.iter().all(|own| !taken.contains(&format!("{own}{end}")));
    let later = (2..).map(|round| format!(" (round {round})"));
    let end = std::iter::once(String::new()).chain(later).find(is_free).unwrap_or_default();
    for (&circle, label) in circles.iter().zip(labels) {
        sheet.add(numbers(circle), [(label + &end).into(), "new".into()]);
    }
    sheet.write()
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
