//! New circles as they are reported.

use std::path::PathBuf;

use geom_io::text::{exact, rounded};
use geom_io::{write_atomically, write_csv};
use serde_json::{Map as Object, Value};

use super::Failure;
use super::output::DIGITS;

/// The names of the columns, and each circle's two coordinates and radius.
pub(super) struct Placed {
    pub(super) names: [&'static str; 3],
    pub(super) rows: Vec<[f64; 3]>,
}

impl Placed {
    pub(super) fn json(&self, row: usize) -> Object<String, Value> {
        [self.names[0], self.names[1], "r"]
            .into_iter()
            .zip(self.rows[row])
            .map(|(name, value)| (name.into(), value.into()))
            .collect()
    }

    pub(super) fn cells(&self, row: usize) -> Vec<String> {
        std::iter::once((row + 1).to_string())
            .chain(self.rows[row].map(|value| rounded(value, DIGITS)))
            .collect()
    }

    pub(super) fn write(&self, path: Option<&PathBuf>) -> Result<(), Failure> {
        let rows = self.rows.iter().map(|row| row.map(exact));
        Ok(path.map_or(Ok(()), |path| {
            write_atomically(
                path,
                write_csv(std::iter::once(self.names.map(str::to_owned)).chain(rows)),
            )
        })?)
    }
}
