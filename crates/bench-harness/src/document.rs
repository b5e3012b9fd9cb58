//! A config's values, with the line of each, so that an error can point at it.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use geom_core::registry::whole_if_possible;
use geom_core::suggestion;
use geom_io::FileError;
use geom_io::text::line_at;
use serde::de::DeserializeOwned;
use serde_json::Value;
use toml::de::{DeTable, DeValue};

/// A fault at a dotted path within a config, such as `methods.2.epsilon`.
#[derive(Debug)]
pub(crate) struct Fault {
    path: String,
    message: String,
}

impl Fault {
    pub(crate) fn new(path: impl Into<String>, message: impl ToString) -> Self {
        Self { path: path.into(), message: message.to_string() }
    }

    /// A fault at the key that its message quotes first.
    pub(crate) fn at_its_key(message: impl ToString) -> Self {
        let message = message.to_string();
        Self { path: message.split('`').nth(1).unwrap_or_default().into(), message }
    }

    /// The same fault, seen from the table that holds its own at `prefix`.
    pub(crate) fn under(self, prefix: impl std::fmt::Display) -> Self {
        Self { path: format!("{prefix}.{}", self.path), ..self }
    }
}

impl From<FileError> for Fault {
    fn from(error: FileError) -> Self {
        Self::new("", error)
    }
}

/// Where each key of a config stands.
#[derive(Default)]
pub(crate) struct Places {
    file: PathBuf,
    lines: HashMap<String, usize>,
}

impl Places {
    /// For a config that is stored without its lines.
    pub(crate) fn of_file(file: &Path) -> Self {
        Self { file: file.into(), lines: HashMap::new() }
    }

    /// Reads TOML as JSON values; `nan` and `inf` become null.
    pub(crate) fn parse(file: &Path, text: &str) -> Result<(Value, Self), FileError> {
        let refuse = |error: toml::de::Error| {
            let message = format!("this is not valid TOML: {}; mend the line", error.message());
            FileError::new(file, message)
                .at_line(error.span().map(|span| line_at(text, span.start)))
        };
        let mut places = Self::of_file(file);
        let starts: Vec<usize> = text.match_indices('\n').map(|(offset, _)| offset).collect();
        let root = DeValue::Table(DeTable::parse(text).map_err(refuse)?.into_inner());
        places.record("", &root, &starts);
        let table: toml::Table = toml::from_str(text).map_err(refuse)?;
        let value = serde_json::to_value(table).map_err(|error| FileError::new(file, error))?;
        Ok((value, places))
    }

    fn record(&mut self, path: &str, value: &DeValue<'_>, starts: &[usize]) {
        let mut child = |key: String, offset: usize, value: &DeValue<'_>| {
            let path = if path.is_empty() { key } else { format!("{path}.{key}") };
            self.record(&path, value, starts);
            self.lines.insert(path, 1 + starts.partition_point(|&newline| newline < offset));
        };
        match value {
            DeValue::Table(table) => {
                table.iter().for_each(|(key, value)| {
                    child(key.get_ref().to_string(), key.span().start, value.get_ref())
                });
            }
            DeValue::Array(items) => {
                items
                    .iter()
                    .enumerate()
                    .for_each(|(i, item)| child(i.to_string(), item.span().start, item.get_ref()));
            }
            _ => {}
        }
    }

    /// The error at the fault's line, or at that of the nearest table round it.
    pub(crate) fn error(&self, fault: Fault) -> FileError {
        let mut paths =
            std::iter::successors(Some(&*fault.path), |path| Some(path.rsplit_once('.')?.0));
        FileError::new(&self.file, &fault.message)
            .at_line(paths.find_map(|path| self.lines.get(path).copied()))
    }
}

/// Reads a value into a type, with advice for an unknown key or name.
pub(crate) fn decode<T: DeserializeOwned>(value: &Value) -> Result<T, Fault> {
    serde_path_to_error::deserialize(with_whole_numbers(value)).map_err(|error| {
        let path = error.path().to_string().replace('[', ".").replace(']', "");
        let message = error.inner().to_string();
        let quoted: Vec<&str> = message.split('`').skip(1).step_by(2).collect();
        let key = path.rsplit('.').find(|part| part.parse::<usize>().is_err()).unwrap_or_default();
        let advice = || suggestion(quoted[0], quoted[1..].iter().copied());
        let message = match message.split(' ').take(2).collect::<Vec<_>>()[..] {
            ["unknown", "field"] => format!("there is no key `{}` here; {}", quoted[0], advice()),
            ["unknown", "variant"] => format!("`{key}` cannot be `{}`; {}", quoted[0], advice()),
            ["missing", "field"] => format!("the key `{}` is missing; add it", quoted[0]),
            _ if message.contains("map, expected a sequence") => {
                format!("`{key}` is a list; write [[{key}]]")
            }
            _ if message.ends_with("expected f64") => {
                format!("`{key}` is wrong: {message}; give a plain number, with no quotes or unit")
            }
            _ if message.ends_with("expected usize") || message.ends_with("expected u64") => {
                format!("`{key}` is wrong: {message}; give a whole number that is not negative")
            }
            _ => format!("`{key}` is wrong: {message}; correct it"),
        };
        Fault::new(path, message)
    })
}

fn with_whole_numbers(value: &Value) -> Value {
    match value {
        Value::Array(items) => items.iter().map(with_whole_numbers).collect(),
        Value::Object(table) => {
            table.iter().map(|(key, item)| (key.clone(), with_whole_numbers(item))).collect()
        }
        _ => whole_if_possible(value),
    }
}
