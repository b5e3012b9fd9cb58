//! JSON that is not GeoJSON, as a table: a list of records, alone or inside an object; a record to
//! a line; or an object of columns.

use std::collections::HashMap;
use std::path::Path;

use geom_core::{Warning, WarningKind};
use serde_json::Value;

use crate::FileError;
use crate::source::MOST_BYTES;
use crate::table::{Origin, Sheets, cell};

/// An error in JSON's syntax, or in what was wanted of it.
pub(crate) fn error(path: &Path, format: &str, error: &serde_json::Error) -> FileError {
    let message = if error.is_eof() {
        format!("the file is cut short, within its {format}; copy or export it again")
    } else {
        format!("this is not valid {format}: {error}; mend it, or export it again")
    };
    FileError::new(path, message).at_line(Some(error.line()).filter(|&line| line > 0))
}

/// The text with `null` for each bare `NaN`, which Python writes for a missing number.
pub(crate) fn without_nans(text: String) -> String {
    if !text.contains("NaN") {
        return text;
    }
    let (mut mended, mut is_quoted) = (String::with_capacity(text.len()), false);
    for piece in text.split_inclusive('"') {
        mended.push_str(&piece.replace("NaN", if is_quoted { "NaN" } else { "null" }));
        let escapes = piece.bytes().rev().skip(1).take_while(|&byte| byte == b'\\').count();
        is_quoted ^= escapes % 2 == 0;
    }
    mended
}

/// A warning if an ArcGIS server says that it has sent only a part.
pub(crate) fn doubt_of_paging(path: &Path, text: &str) -> Option<Warning> {
    let ends = [
        &text[..text.floor_char_boundary(512)],
        &text[text.floor_char_boundary(text.len().saturating_sub(512))..],
    ];
    let is_partial =
        ends.iter().any(|end| end.replace(' ', "").contains("\"exceededTransferLimit\":true"));
    let cause =
        "its server says that it holds only the first of the features; download the rest too";
    is_partial.then(|| Warning::new(WarningKind::SuspectRow, FileError::new(path, cause)))
}

/// Each list in the text is a sheet, named by its path, the longest first.
pub(crate) fn read(path: &Path, text: &str, wanted: Option<&str>) -> Result<Sheets, FileError> {
    let mut warnings = Vec::new();
    let documents =
        serde_json::Deserializer::from_str(text).into_iter().collect::<Result<Vec<Value>, _>>();
    let mut documents = documents.map_err(|cause| error(path, "JSON", &cause))?;
    let root = if documents.len() == 1 { documents.remove(0) } else { documents.into() };
    let mut lists = Vec::new();
    gather(&root, "", &mut lists);
    if lists.is_empty() && root.is_object() {
        lists.push((String::new(), vec![root]));
    }
    lists.sort_by_key(|list| std::cmp::Reverse(list.1.len()));
    match wanted.map(|wanted| (wanted, lists.iter().any(|list| list.0 == wanted))) {
        Some((wanted, true)) => lists.retain(|list| list.0 == wanted),
        Some((wanted, false)) => warnings.push(Warning::new(
            WarningKind::Unused,
            FileError::new(path, format!("it has no list `{wanted}` to choose")),
        )),
        None => {}
    }
    let has_header = lists.first().is_some_and(|list| list.1.iter().any(Value::is_object));
    let sheet = |(name, records): (String, Vec<Value>)| {
        let text = as_text(&records).ok_or_else(|| {
            FileError::new(
                path,
                "its records have too many different keys for a table; give each the same ones",
            )
        })?;
        Ok((Some(name).filter(|name| !name.is_empty()), text))
    };
    let sheets: Vec<_> = lists.into_iter().map(sheet).collect::<Result<_, FileError>>()?;
    if sheets.is_empty() {
        return Err(FileError::new(
            path,
            "it is JSON with no list of records; give one like [{\"lon\": 2.35, \"lat\": 48.85}], or GeoJSON",
        ));
    }
    Ok(Sheets {
        path: path.into(),
        origin: Origin::Json(usize::from(has_header)),
        sheets,
        warnings,
    })
}

/// Adds the lists of records at and under `value`.
fn gather(value: &Value, path: &str, lists: &mut Vec<(String, Vec<Value>)>) {
    match value {
        Value::Array(items) if items.iter().any(|item| item.is_object() || item.is_array()) => {
            // The lists at one key of several records are one list.
            match lists.iter_mut().find(|list| list.0 == path) {
                Some(list) => list.1.extend_from_slice(items),
                None => lists.push((path.into(), items.clone())),
            }
            for (key, member) in items.iter().filter_map(Value::as_object).flatten() {
                if member.get(0).is_some_and(Value::is_object) {
                    gather(member, format!("{path}.{key}").trim_start_matches('.'), lists);
                }
            }
        }
        Value::Object(members) if let Some(records) = under_names(members) => {
            lists.push((path.into(), records))
        }
        Value::Object(members) => {
            // pandas writes columns, as lists or as objects by the index; others key records by id.
            let cells = |column: &Value| -> Option<Vec<Value>> {
                let cells: Vec<Value> = column.as_array().cloned().or_else(|| {
                    let cells = column
                        .as_object()
                        .filter(|cells| cells.keys().all(|key| key.parse::<u64>().is_ok()))?;
                    Some(cells.values().cloned().collect())
                })?;
                cells.iter().all(|cell| !cell.is_object() && !cell.is_array()).then_some(cells)
            };
            let columns: Option<Vec<Vec<Value>>> = members.values().map(cells).collect();
            let is_flat = |record: &Value| {
                record.as_object().is_some_and(|record| record.values().any(Value::is_number))
            };
            if let Some(columns) = columns
                .filter(|all| all.len() > 1 && all.iter().all(|own| own.len() == all[0].len()))
            {
                let record = |row: usize| {
                    members
                        .keys()
                        .cloned()
                        .zip(columns.iter().map(|column| column[row].clone()))
                        .collect()
                };
                lists.push((path.into(), (0..columns[0].len()).map(record).collect()));
            } else if members.len() > 1 && members.values().all(is_flat) {
                let record = |(key, record): (&String, &Value)| {
                    let mut record = record.clone();
                    record["id"] = record.get("id").cloned().unwrap_or_else(|| key.as_str().into());
                    record
                };
                lists.push((path.into(), members.iter().map(record).collect()));
            } else {
                members.iter().for_each(|(key, member)| {
                    gather(member, format!("{path}.{key}").trim_start_matches('.'), lists)
                });
            }
        }
        _ => {}
    }
}

/// Rows as records, in an object that lists its columns' names beside its rows.
fn under_names(members: &serde_json::Map<String, Value>) -> Option<Vec<Value>> {
    let lists = || members.iter().filter_map(|(key, member)| Some((key, member.as_array()?)));
    let (_, rows) =
        lists().find(|(_, rows)| !rows.is_empty() && rows.iter().all(Value::is_array))?;
    let name = |item: &Value| {
        Some(item.as_str().or(item["name"].as_str()).or(item["id"].as_str())?.to_owned())
    };
    let mut named = lists().filter(|(key, names)| {
        *key != "index" && Some(names.len()) == rows[0].as_array().map(Vec::len)
    });
    let names: Vec<String> = named.find_map(|(_, names)| names.iter().map(name).collect())?;
    let record = |row: &Value| {
        names.iter().cloned().zip(row.as_array().into_iter().flatten().cloned()).collect()
    };
    Some(rows.iter().map(record).collect())
}

/// Records with tabs between their cells, under a header if they have keys. None if that is too
/// large.
fn as_text(records: &[Value]) -> Option<String> {
    let (mut names, mut places) = (Vec::new(), HashMap::new());
    let mut body = String::new();
    for record in records {
        let mut cells: Vec<String> = record.as_array().into_iter().flatten().map(typed).collect();
        flatten(record, "", &mut |name, value| {
            let place = *places.entry(name.to_owned()).or_insert(names.len());
            names.extend((place == names.len()).then(|| cell::from_text(name)));
            cells.resize(cells.len().max(place + 1), String::new());
            cells[place] = typed(value);
        });
        // A record with nothing in it must not pass for a blank line.
        if cells.iter().all(String::is_empty) {
            cells = vec!["null".into()];
        }
        body.extend([&cells.join("\t"), "\n"]);
        if body.len() as u64 > MOST_BYTES / 2 {
            return None;
        }
    }
    Some(if names.is_empty() { body } else { format!("{}\n{body}", names.join("\t")) })
}

/// Visits a record's members, with those of a nested object as `location.lat`. A GeoJSON geometry
/// is one cell.
fn flatten(record: &Value, path: &str, visit: &mut impl FnMut(&str, &Value)) {
    for (key, value) in record.as_object().into_iter().flatten() {
        let name = format!("{path}{key}");
        if value.is_object() && value.get("coordinates").and(value.get("type")).is_none() {
            flatten(value, &format!("{name}."), visit);
        } else {
            visit(&name, value);
        }
    }
}

fn typed(value: &Value) -> String {
    match value {
        Value::Null => String::new(),
        Value::Number(number) => cell::from_digits(number),
        Value::String(text) => cell::from_text(text),
        other => cell::from_text(&other.to_string()),
    }
}
