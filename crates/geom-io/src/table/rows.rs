//! The rows that were read, with an account of every one that was left out.

use std::path::Path;

use geom_core::{Message, Warning, WarningKind};

use super::TableOptions;
use super::cell::{self, Cells, Fault};
use crate::FileError;
use crate::text::from_cell;

/// A warning names this many of its rows.
const MOST_NAMED: usize = 5;

/// Texts end to end, which is several times smaller than a `String` for each.
#[derive(Clone, Debug, Default)]
pub(crate) struct Texts {
    text: String,
    ends: Vec<usize>,
}

impl Texts {
    pub(crate) fn push(&mut self, text: &str) {
        self.text.push_str(text);
        self.ends.push(self.text.len());
    }

    fn append(&mut self, other: &Self) {
        self.ends.extend(other.ends.iter().map(|end| end + self.text.len()));
        self.text.push_str(&other.text);
    }

    /// The text of a row; empty if there is none.
    pub(crate) fn get(&self, row: usize) -> &str {
        let start =
            row.checked_sub(1).and_then(|before| self.ends.get(before)).map_or(0, |&end| end);
        self.ends.get(row).map_or("", |&end| &self.text[start..end])
    }
}

/// Where a row is in its file.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) enum Spot {
    #[default]
    Nowhere,
    Line(usize),
    Record(usize),
    Feature(usize),
    /// In a table in memory, counted from 0.
    Position(usize),
}

impl Spot {
    fn parts(self) -> (&'static str, usize) {
        match self {
            Self::Nowhere => ("row", 0),
            Self::Line(number) => ("line", number),
            Self::Record(number) => ("record", number),
            Self::Feature(number) => ("feature", number),
            Self::Position(number) => ("position", number),
        }
    }

    pub(crate) fn error(self, path: &Path, message: Message) -> FileError {
        match (self, self.parts()) {
            (Self::Nowhere, _) => FileError::from_message(path, message),
            (Self::Line(line), _) => FileError::from_message(path, message).at_line(line),
            (_, (word, number)) => {
                FileError::from_message(path, message.after(format!("{word} {number}: ")))
            }
        }
    }
}

/// A count of rows, with the first few.
#[derive(Clone, Debug, Default)]
pub(crate) struct Tally {
    pub(crate) count: usize,
    first: Vec<Spot>,
}

impl Tally {
    pub(super) fn add(&mut self, spot: impl FnOnce() -> Spot) {
        self.count += 1;
        self.first.extend((self.first.len() < MOST_NAMED).then(spot));
    }

    fn append(&mut self, other: Self) {
        self.count += other.count;
        self.first.extend(other.first);
        self.first.truncate(MOST_NAMED);
    }

    /// Such as `2 rows (lines 6, 7)`; none if there are none.
    fn listed(&self) -> Option<String> {
        let numbers: Vec<String> =
            self.first.iter().map(|spot| spot.parts().1.to_string()).collect();
        let (word, more) =
            (self.first.first()?.parts().0, if self.count > numbers.len() { ", …" } else { "" });
        let plural = if self.count == 1 { "" } else { "s" };
        Some(format!("{} row{plural} ({word}{plural} {}{more})", self.count, numbers.join(", ")))
    }
}

/// The rows of a table, or the points of a layer.
#[derive(Clone, Debug, Default)]
pub(crate) struct Rows<const N: usize> {
    pub(crate) values: Vec<[f64; N]>,
    /// Each row's id, or nothing if there is no column of them.
    pub(crate) ids: Texts,
    /// The texts of each of the options' `fields`.
    pub(crate) fields: Vec<Texts>,
    /// For each row that was left out, how many were kept before it.
    pub(crate) gaps: Vec<usize>,
    /// The same for each row that is no data and has no number, such as one of empty cells.
    pub(super) asides: Vec<usize>,
    /// For the points of geometries in memory, the position of each one's row.
    pub(crate) positions: Vec<usize>,
    pub(crate) skipped: Tally,
    first_cause: Option<String>,
    pub(super) commented: Tally,
    pub(super) hashed: Tally,
    pub(super) short: Tally,
}

impl<const N: usize> Rows<N> {
    pub(crate) fn new(options: &TableOptions) -> Self {
        Self { fields: vec![Texts::default(); options.fields.len()], ..Self::default() }
    }

    /// Adds a row, with its cells at the places of the id and the fields.
    #[inline]
    pub(crate) fn push(
        &mut self,
        values: [f64; N],
        row: &impl Cells,
        id: Option<usize>,
        fields: &[usize],
    ) {
        let text = |place| from_cell(cell::text(row.cell(place)));
        self.values.push(values);
        id.into_iter().for_each(|place| self.ids.push(text(place)));
        self.fields.iter_mut().zip(fields).for_each(|(texts, &place)| texts.push(text(place)));
    }

    /// A row's id, or else its number from 1 among all of the file's rows.
    pub(crate) fn id(&self, row: usize) -> String {
        match self.ids.get(row) {
            "" => self.number(row).to_string(),
            id => id.into(),
        }
    }

    /// A row's number from 1 among all of the file's rows.
    pub(crate) fn number(&self, row: usize) -> usize {
        row.saturating_add(1 + self.gaps.partition_point(|&gap| gap <= row))
    }

    /// A row's position from 0 under the header, as a spreadsheet or pandas counts it.
    pub(crate) fn position(&self, row: usize) -> usize {
        let counted = || self.number(row) - 1 + self.asides.partition_point(|&gap| gap <= row);
        self.positions.get(row).copied().unwrap_or_else(counted)
    }

    /// Notes so many rows that are no data.
    pub(super) fn set_aside(&mut self, count: usize) {
        self.asides.extend(std::iter::repeat_n(self.values.len(), count));
    }

    /// Notes a row that a filter leaves out, so that later ones keep their numbers.
    pub(crate) fn pass(&mut self) {
        self.gaps.push(self.values.len());
    }

    /// Leaves out a row with a fault if that `may` be done, and else returns what to say. None
    /// means that there is no such choice.
    pub(crate) fn skip(
        &mut self,
        fault: Fault,
        may: Option<bool>,
        spot: impl FnOnce() -> Spot,
    ) -> Result<(), Message> {
        match (fault, may) {
            (Fault::Fatal(message), _) => Err(message),
            (Fault::Invalid(cause), None) => Err(cause.into()),
            (Fault::Invalid(cause), Some(false)) => {
                Err(Message::new(cause).with_advice("{skip_invalid} leaves out such rows"))
            }
            (Fault::Invalid(cause), Some(true)) => {
                self.first_cause.get_or_insert(cause);
                self.skipped.add(spot);
                self.pass();
                Ok(())
            }
        }
    }

    pub(super) fn append(&mut self, part: Self) {
        self.gaps.extend(part.gaps.iter().map(|gap| gap + self.values.len()));
        self.asides.extend(part.asides.iter().map(|gap| gap + self.values.len()));
        self.values.extend(part.values);
        self.ids.append(&part.ids);
        self.fields.iter_mut().zip(&part.fields).for_each(|(all, more)| all.append(more));
        self.first_cause = self.first_cause.take().or(part.first_cause);
        self.skipped.append(part.skipped);
        self.commented.append(part.commented);
        self.hashed.append(part.hashed);
        self.short.append(part.short);
    }

    /// What was left out or is in doubt.
    ///
    /// # Errors
    /// Every row was skipped.
    pub(crate) fn warnings(&self, path: &Path) -> Result<Vec<Warning>, FileError> {
        const TOTALS: [&str; 10] = [
            "total",
            "totals",
            "grand total",
            "sum",
            "average",
            "mean",
            "subtotal",
            "summe",
            "gesamt",
            "totale",
        ];
        let cause = self.first_cause.as_deref().unwrap_or_default();
        if let Some(first) = self.skipped.first.first().filter(|_| self.values.is_empty()) {
            return Err(first
                .error(path, format!("no row has a usable position and radius: {cause}").into()));
        }
        let cause = cause.rsplit_once("; ").map_or(cause, |parts| parts.0);
        let last = self.ids.get(self.values.len().saturating_sub(1));
        let hashed = self.hashed.listed().filter(|_| self.hashed.count < self.values.len());
        let found = [
            (WarningKind::Unused, self.skipped.listed().map(|rows| format!("skipped {rows} with no usable position or radius; in the first, {cause}"))),
            (WarningKind::Unused, self.commented.listed().map(|rows| format!("left out {rows} of numbers after a `#`, as a comment; remove the `#` to use them"))),
            (WarningKind::SuspectRow, hashed.map(|rows| format!("read {rows} whose first cell starts with `#`; for a comment, put a space after the `#`"))),
            (WarningKind::SuspectRow, self.short.listed().map(|rows| format!("read {rows} with fewer cells than the header; between spaces, a missing value moves the rest left, so fill any in"))),
            (WarningKind::SuspectRow, TOTALS.contains(&last.trim_end_matches(':').to_lowercase().as_str()).then(|| format!("the last row, `{last}`, is read like the others; remove it if it only sums them up"))),
        ];
        Ok(found
            .into_iter()
            .filter_map(|(kind, text)| Some(Warning::new(kind, FileError::new(path, text?))))
            .collect())
    }
}
