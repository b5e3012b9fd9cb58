//! Cells, and what can be wrong with one.
//!
//! Workbooks and JSON are turned into text before they are read. A cell that was not text in them
//! starts with a control character that says what it was, so that 1.125 is never read again under
//! another decimal mark, and a date never passes for a number.

use geom_core::Message;

use crate::text::{exact, excerpt, printable};

const NUMBER: char = '\u{1}';
const DATE: char = '\u{2}';
/// A formula that was saved without its value.
pub(crate) const BARE_FORMULA: &str = "\u{3}";

pub(crate) fn from_number(number: f64) -> String {
    format!("{NUMBER}{}", exact(number))
}

/// A number with all the digits that its file gives it, which an id may need.
pub(crate) fn from_digits(digits: impl std::fmt::Display) -> String {
    format!("{NUMBER}{digits}")
}

pub(crate) fn from_date(date: impl std::fmt::Display) -> String {
    format!("{DATE}{date}")
}

pub(crate) fn from_text(text: &str) -> String {
    format!("\"{}\"", printable(text).replace('"', "\"\""))
}

/// The cell as its owner sees it.
#[inline]
pub(crate) fn text(cell: &str) -> &str {
    if matches!(cell.as_bytes(), [1..=3, ..]) { &cell[1..] } else { cell }
}

/// The number, if the cell was typed as one.
pub(super) fn number(cell: &str) -> Option<f64> {
    cell.strip_prefix(NUMBER)?.parse().ok()
}

/// A row.
pub(crate) trait Cells {
    /// A cell without its padding; empty if the row is short.
    fn cell(&self, place: usize) -> &str;
}

impl<T: AsRef<str>> Cells for Vec<T> {
    fn cell(&self, place: usize) -> &str {
        self.get(place).map_or("", AsRef::as_ref)
    }
}

/// Why a row cannot be read.
pub(crate) enum Fault {
    /// It has no usable position or radius, so it may be left out on request.
    Invalid(String),
    /// It may well have them, or other rows are lost with it.
    Fatal(Message),
}

impl From<String> for Fault {
    fn from(cause: String) -> Self {
        Self::Invalid(cause)
    }
}

impl From<&str> for Fault {
    fn from(cause: &str) -> Self {
        Self::Invalid(cause.into())
    }
}

impl From<Fault> for Message {
    fn from(fault: Fault) -> Self {
        match fault {
            Fault::Invalid(cause) => cause.into(),
            Fault::Fatal(message) => message,
        }
    }
}

/// Makes a whole sentence of a fault that completes "`name` is `cell`, ".
pub(super) fn blame(name: &str, cell: &str, fault: Fault) -> Fault {
    let start = format!("`{name}` is `{}`, ", excerpt(text(cell)));
    match fault {
        _ if cell.is_empty() => format!("`{name}` is empty; fill it in").into(),
        _ if cell == BARE_FORMULA => Fault::Fatal(format!(
            "`{name}` is a formula that was saved without its value; open the workbook in a spreadsheet, and save it again"
        ).into()),
        _ if cell.starts_with(DATE) => Fault::Fatal(format!(
            "{start}which is a date or a time, as a spreadsheet makes of what looks like one; format the cell as a number, and type it again"
        ).into()),
        Fault::Invalid(cause) => Fault::Invalid(start + &cause),
        Fault::Fatal(message) => Fault::Fatal(message.after(start)),
    }
}
