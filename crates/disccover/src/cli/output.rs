//! What a command prints: the same figures as a table for people or as JSON.

use std::collections::BTreeMap;
use std::io::{self, Write};

use cover_analysis::{Analysis, Coverage, Solved, Units};
use geom_core::Details;
use geom_io::text::{columns, rounded};
use serde::Serialize;
use serde_json::json;

use super::messages::Said;
use crate::front::{details_json, input_json};

/// Digits that people are shown.
pub(super) const DIGITS: usize = 10;

#[derive(Default)]
pub(super) struct Output {
    /// Each key with its member's text. Long lists are far smaller so than as values.
    json: Vec<(String, Vec<u8>)>,
    figures: Vec<Vec<String>>,
    /// Tables and remarks below the figures.
    below: Vec<String>,
}

impl Output {
    /// Adds a key to the JSON alone.
    pub(super) fn key(&mut self, key: &str, value: impl Serialize) {
        let object = serde_json::to_vec_pretty(&BTreeMap::from([(key, value)]));
        let mut member = object.expect("every key of the output is a string");
        // All but the opening brace, and the closing one with its line.
        member.truncate(member.len() - 2);
        member.remove(0);
        match self.json.iter_mut().find(|own| own.0 == key) {
            Some(own) => own.1 = member,
            None => self.json.push((key.into(), member)),
        }
    }

    /// Adds a line to the figures for people alone.
    pub(super) fn line(&mut self, name: impl Into<String>, text: impl Into<String>) {
        self.figures.push(vec![name.into(), text.into()]);
    }

    /// Adds a number to both. `unit` follows it for people.
    pub(super) fn number(&mut self, key: &str, value: f64, unit: &str) {
        self.key(key, value);
        self.line(key.replace('_', " "), format!("{} {unit}", rounded(value, DIGITS)));
    }

    /// Adds a count to both.
    pub(super) fn count(&mut self, key: &str, count: usize) {
        self.key(key, count);
        self.line(key, count.to_string());
    }

    /// Adds the covered area and, with a region, its area and the share covered.
    pub(super) fn coverage(&mut self, coverage: &Coverage, units: Units) {
        self.number("covered_area", coverage.covered(), units.area_symbol());
        self.key("unit", units.area_name());
        if let (Some(area), Some(share)) = (coverage.region_area(), coverage.share()) {
            self.number("region_area", area, units.area_symbol());
            self.key("coverage", share);
            self.line("coverage", percent(share));
        }
        if let Some(weight) = coverage.weight() {
            self.number("covered_weight", weight.covered(), "");
            self.number("total_weight", weight.total(), "");
            self.key("weight_coverage", weight.share());
            self.line("weight coverage", percent(weight.share()));
        }
    }

    /// Adds what a plan's circles gain. People are shown it beside existing ones, with the share before.
    pub(super) fn gain(&mut self, gain: f64, after: &Coverage, analysis: &Analysis) {
        self.key("gain", gain);
        let (covered, whole, unit) = match after.weight() {
            Some(own) => (own.covered(), Some(own.total()), ""),
            None => (after.covered(), after.region_area(), analysis.units().area_symbol()),
        };
        let share = |whole: f64| (covered - gain).max(0.0) / whole;
        let before = whole
            .filter(|&own| own > 0.0)
            .map(|own| format!(", to the {} before", percent(share(own))));
        if analysis.circle_count() > 0 {
            let gain = format!("{} {unit}", rounded(gain, DIGITS));
            self.line("new circles add", gain.trim_end().to_owned() + &before.unwrap_or_default());
        }
    }

    /// Adds a table for people, cut short if it is long. `rest` says where to find all of it.
    pub(super) fn table(
        &mut self,
        header: &[&str],
        rows: impl ExactSizeIterator<Item = Vec<String>>,
        rest: &str,
    ) {
        const MOST: usize = 25;
        let more = rows.len().saturating_sub(MOST);
        let rows: Vec<_> = std::iter::once(header.iter().map(|&name| name.into()).collect())
            .chain(rows.take(MOST))
            .collect();
        self.paragraph(
            columns(&rows)
                + &if more > 0 { format!("… and {more} more; {rest}\n") } else { String::new() },
        );
    }

    pub(super) fn paragraph(&mut self, text: impl Into<String>) {
        self.below.push(text.into());
    }

    /// Adds the method, its time and its own figures.
    pub(super) fn solved_by<A>(&mut self, solved: &Solved<A>, details: &Details) {
        let (method, seconds) = (solved.method(), solved.seconds());
        self.key("method", method);
        self.key("seconds", seconds);
        self.line("method", format!("{method}, in {} s", rounded(seconds, 3)));
        self.key("details", details_json(details));
        for (name, value) in details.iter() {
            let text = details.number(name).map_or_else(
                || json!(value).as_str().unwrap_or_default().into(),
                |n| rounded(n, 4),
            );
            self.line(format!("  {}", name.replace('_', " ")), text);
        }
    }

    /// Adds how the files were read and the warnings to the JSON, if any file was read.
    pub(super) fn inputs(&mut self, said: &Said) {
        if said.inputs.is_empty() {
            return;
        }
        self.key(
            "skipped_rows",
            said.inputs.iter().map(|input| input.1.skipped_rows).sum::<usize>(),
        );
        self.key(
            "inputs",
            said.inputs.iter().map(|(role, read)| input_json(role, read)).collect::<Vec<_>>(),
        );
        self.key("warnings", said.warnings.clone());
    }

    pub(super) fn print(self, json: bool, out: &mut impl Write) -> io::Result<()> {
        if json {
            out.write_all(b"{")?;
            for (place, (_, member)) in self.json.iter().enumerate() {
                out.write_all(&b","[..place.min(1)])?;
                out.write_all(member)?;
            }
            return out.write_all(if self.json.is_empty() { b"}\n" } else { b"\n}\n" });
        }
        let width = self.figures.iter().map(|line| line[0].chars().count()).max().unwrap_or(0);
        let lines =
            self.figures.iter().map(|line| vec![format!("{:width$}  {}", line[0], line[1])]);
        let figures = Some(columns(&lines.collect::<Vec<_>>())).filter(|text| !text.is_empty());
        out.write_all(
            figures.into_iter().chain(self.below).collect::<Vec<_>>().join("\n").as_bytes(),
        )
    }
}

pub(super) fn percent(share: f64) -> String {
    format!("{} %", rounded(100.0 * share, 7))
}
