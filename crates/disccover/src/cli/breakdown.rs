//! Prints the tables of `area --by`, `--circles-by` and `--radius-steps`.

use cover_analysis::{Coverage, Group, RadiusStep, Units};
use geom_io::text::{exact, rounded};
use geom_io::write_csv;
use serde_json::{Map, Value};

use super::output::{DIGITS, Output, percent};
use crate::front::figures;

/// A coverage for each of some names or radii.
pub(super) struct Breakdown<'a> {
    /// Its key in the JSON, and that of each row's label.
    keys: [&'static str; 2],
    /// The name of the column of labels.
    heading: String,
    rows: Vec<(Value, &'a Coverage)>,
}

impl<'a> Breakdown<'a> {
    pub(super) fn of_groups(key: &'static str, field: &'a str, groups: &'a [Group]) -> Self {
        let rows = groups.iter().map(|group| (group.name().into(), group.coverage())).collect();
        Self { keys: [key, "name"], heading: field.into(), rows }
    }

    pub(super) fn of_steps(steps: &'a [RadiusStep], units: Units) -> Self {
        let rows = steps.iter().map(|step| (step.radius().into(), step.coverage())).collect();
        let unit = units
            .coordinate_unit()
            .map_or_else(|| units.length_symbol().into(), geom_core::Unit::symbol);
        let heading = format!("radius_{unit}").trim_end_matches('_').into();
        Self { keys: ["radius_steps", "radius"], heading, rows }
    }

    fn names(&self) -> impl Iterator<Item = &str> {
        self.rows.first().into_iter().flat_map(|row| figures(row.1)).map(|figure| figure.0)
    }

    /// Adds it to the output. `rest` says where to find all of a long one.
    pub(super) fn show(&self, output: &mut Output, rest: &str) {
        let entry = |(label, coverage): &(Value, &Coverage)| {
            let figures = figures(coverage).map(|(name, value)| (name, value.into()));
            let all = [(self.keys[1], label.clone())]
                .into_iter()
                .chain(figures)
                .chain([("at_least", coverage.at_least().into())])
                .chain(coverage.weight().map(|own| ("weight_at_least", own.at_least().into())));
            all.map(|(name, value)| (name.to_owned(), value)).collect::<Map<_, _>>()
        };
        output.key(self.keys[0], self.rows.iter().map(entry).collect::<Vec<_>>());

        let header: Vec<String> = [self.heading.clone()]
            .into_iter()
            .chain(self.names().map(|name| name.replace('_', " ")))
            .collect();
        let cells = |(label, coverage): &(Value, &Coverage)| {
            let shown = |(name, value): (&str, f64)| {
                if name.ends_with("coverage") { percent(value) } else { rounded(value, DIGITS) }
            };
            [text(label)].into_iter().chain(figures(coverage).map(shown)).collect()
        };
        let header: Vec<&str> = header.iter().map(String::as_str).collect();
        output.table(&header, self.rows.iter().map(cells), rest);
    }

    /// Adds it to the output, and returns it as CSV.
    pub(super) fn report(&self, output: &mut Output) -> Vec<u8> {
        self.show(output, "--out FILE writes them all");
        let (first, names) = (self.rows.first().map(|row| row.1), || self.names());

        let depths = 2..=first.map_or(0, |own| own.at_least().len());
        let kinds = std::iter::once("").chain(first.and_then(Coverage::weight).map(|_| "weight_"));
        let deeper = kinds
            .flat_map(|kind| depths.clone().map(move |depth| format!("{kind}at_least_{depth}")));
        let header =
            [self.heading.as_str()].into_iter().chain(names()).map(str::to_owned).chain(deeper);
        let row = |(label, coverage): &(Value, &Coverage)| {
            let numbers = figures(coverage)
                .map(|figure| figure.1)
                .chain(coverage.at_least().iter().skip(1).copied())
                .chain(
                    coverage
                        .weight()
                        .iter()
                        .flat_map(|own| &own.at_least()[1..])
                        .copied()
                        .collect::<Vec<_>>(),
                );
            [text(label)].into_iter().chain(numbers.map(exact)).collect::<Vec<_>>()
        };
        write_csv([header.collect()].into_iter().chain(self.rows.iter().map(row)))
    }
}

fn text(label: &Value) -> String {
    label.as_f64().map_or_else(|| label.as_str().unwrap_or_default().into(), exact)
}
