//! What a command prints: the same figures as a table for people or as JSON.

use std::io::Write;
use std::path::{Path, PathBuf};

use geom_core::Details;
use geom_io::FileError;
use geom_io::text::{columns, printable, rounded};
use indicatif::{ProgressBar, ProgressStyle};
use serde_json::{Map, Value, json};

/// Digits that people are shown.
pub(super) const DIGITS: usize = 10;

/// The unit of areas: its name in JSON, and its symbol for people.
#[derive(Clone, Copy)]
pub(super) struct AreaUnit(pub(super) &'static str, pub(super) &'static str);

impl AreaUnit {
    pub(super) fn of(earth: Option<geom_core::Earth>) -> Self {
        match earth {
            None => Self("square units", ""),
            Some(geom_core::Earth::Unit) => Self("sr", "sr"),
            Some(_) => Self("km2", "km²"),
        }
    }
}

#[derive(Default)]
pub(super) struct Output {
    json: Map<String, Value>,
    figures: Vec<Vec<String>>,
    /// Tables and remarks below the figures.
    below: Vec<String>,
}

impl Output {
    /// Adds a key to the JSON alone.
    pub(super) fn key(&mut self, key: &str, value: impl Into<Value>) {
        self.json.insert(key.into(), value.into());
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

    /// Adds the covered area and, with a region, its area and the share covered.
    pub(super) fn coverage(&mut self, covered: f64, region: Option<f64>, unit: AreaUnit) {
        self.number("covered_area", covered, unit.1);
        self.key("unit", unit.0);
        if let Some(area) = region {
            self.number("region_area", area, unit.1);
            self.key("coverage", (covered / area).min(1.0));
            self.line("coverage", percent(covered / area));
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
    pub(super) fn solved_by(&mut self, method: &str, seconds: f64, details: &Details) {
        self.key("method", method);
        self.key("seconds", seconds);
        self.line("method", format!("{method}, in {} s", rounded(seconds, 3)));
        self.key(
            "details",
            details
                .iter()
                .map(|(name, value)| (name.to_owned(), json!(value)))
                .collect::<Map<_, _>>(),
        );
        for (name, value) in details.iter() {
            let text = details.number(name).map_or_else(
                || json!(value).as_str().unwrap_or_default().into(),
                |n| rounded(n, 4),
            );
            self.line(format!("  {}", name.replace('_', " ")), text);
        }
    }

    pub(super) fn text(self, json: bool) -> String {
        if json {
            return format!("{:#}\n", Value::Object(self.json));
        }
        let width = self.figures.iter().map(|line| line[0].chars().count()).max().unwrap_or(0);
        let lines =
            self.figures.iter().map(|line| vec![format!("{:width$}  {}", line[0], line[1])]);
        let figures = Some(columns(&lines.collect::<Vec<_>>())).filter(|text| !text.is_empty());
        figures.into_iter().chain(self.below).collect::<Vec<_>>().join("\n")
    }
}

/// Refuses, before any work, outputs that would overwrite an input or each other.
pub(super) fn check_outputs<'a>(
    inputs: impl IntoIterator<Item = Option<&'a PathBuf>>,
    outputs: impl IntoIterator<Item = Option<&'a PathBuf>>,
) -> Result<(), super::Failure> {
    let real = |path: &Path| {
        path.canonicalize().or_else(|_| std::path::absolute(path)).unwrap_or_else(|_| path.into())
    };
    let mut taken: Vec<PathBuf> = inputs.into_iter().flatten().map(|path| real(path)).collect();
    let shapefiles: Vec<PathBuf> = taken
        .iter()
        .filter(|path| path.extension().is_some_and(|end| end.eq_ignore_ascii_case("shp")))
        .cloned()
        .collect();
    taken.extend(
        shapefiles
            .iter()
            .flat_map(|path| ["dbf", "shx", "prj", "cpg"].map(|end| path.with_extension(end))),
    );
    for path in outputs.into_iter().flatten() {
        if taken.contains(&real(path)) {
            return Err(FileError::new(
                path,
                "this run also reads or writes it, so it would be overwritten; choose another name",
            )
            .into());
        } else if path.is_dir() {
            return Err(FileError::new(path, "it is a folder; name a file").into());
        }
        taken.push(real(path));
    }
    Ok(())
}

pub(super) fn percent(share: f64) -> String {
    format!("{} %", rounded(100.0 * share.min(1.0), 7))
}

/// Writes a line to standard error. If that is closed, there is no one to tell.
pub(super) fn tell(message: impl std::fmt::Display) {
    let lines: Vec<String> = message.to_string().lines().map(printable).collect();
    _ = writeln!(std::io::stderr(), "{}", lines.join("\n"));
}

pub(super) fn warn(warnings: impl IntoIterator<Item = impl std::fmt::Display>) {
    warnings.into_iter().for_each(|warning| tell(format_args!("warning: {warning}")));
}

/// A bar with the time left. It shows on a terminal only.
pub(super) fn progress_bar(name: &str, length: u64) -> ProgressBar {
    let style = ProgressStyle::with_template("{msg} {wide_bar} {percent:>3} %, {eta} left");
    ProgressBar::new(length)
        .with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()))
        .with_message(printable(name))
}
