//! Reads a table's rows, and accounts for every one that is left out.

use std::path::Path;

use geom_core::{Message, Point, Warning, WarningKind};
use rayon::prelude::*;

use super::cell::{self, Cells, Fault};
use super::choice::names_a_place;
use super::records::Records;
use super::{Column, Origin, Table, TableOptions, Wanted, place_of};
use crate::FileError;
use crate::filter::Filter;
use crate::text::{from_cell, line_at};

/// The most rows in a table.
const MOST_ROWS: usize = 50_000_000;
/// Text without quotes is read in parts of about this many bytes, on threads.
const PART: usize = 1 << 20;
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
}

impl Spot {
    fn parts(self) -> (&'static str, usize) {
        match self {
            Self::Nowhere => ("row", 0),
            Self::Line(number) => ("line", number),
            Self::Record(number) => ("record", number),
            Self::Feature(number) => ("feature", number),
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
    fn add(&mut self, spot: impl FnOnce() -> Spot) {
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
    pub(crate) skipped: Tally,
    first_cause: Option<String>,
    commented: Tally,
    hashed: Tally,
    short: Tally,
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
            "" => row.saturating_add(1 + self.gaps.partition_point(|&gap| gap <= row)).to_string(),
            id => id.into(),
        }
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

    fn append(&mut self, part: Self) {
        self.gaps.extend(part.gaps.iter().map(|gap| gap + self.values.len()));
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

/// What is to be taken from each row.
struct Plan<'a, F> {
    filter: Filter,
    fields: Vec<usize>,
    options: &'a TableOptions,
    finish: F,
}

impl Table {
    fn spot(&self, offset: usize) -> Spot {
        self.origin.spot(Some(line_at(&self.text, offset)))
    }

    fn is_header(&self, record: &Records<'_>) -> bool {
        record.as_names() == self.header.names
    }

    fn is_another_header(&self, record: &Records<'_>) -> bool {
        let is_worded = |column: &Column| {
            record.cell(column.place).starts_with(char::is_alphabetic)
                && record.cell(column.place) != "NA"
        };
        self.columns[..2].iter().all(is_worded) && names_a_place(&record.as_names())
    }

    /// The coordinates of the first rows that have them.
    pub(crate) fn first_points(&self, count: usize) -> Vec<Point> {
        let point = |row: Vec<String>| {
            let [x, y] = [0, 1].map(|axis| self.columns[axis].value(&row, self.style).ok());
            Some(Point::new(x?, y?))
        };
        self.header.sample(&self.text, count).into_iter().filter_map(point).collect()
    }

    /// Visits each row of data with its place, in order.
    pub(crate) fn each_row(
        &self,
        mut visit: impl FnMut(&Records<'_>, Spot) -> Result<(), Message>,
    ) -> Result<(), FileError> {
        let mut records = Records::new(&self.text[self.header.body..], self.header.delimiter);
        let (mut counted, mut line) = (0, 1);
        while let Some(offset) = records.advance().map(|offset| self.header.body + offset) {
            line += line_at(&self.text[counted..], offset - counted) - 1;
            counted = offset;
            let spot = self.origin.spot(Some(line));
            if !(records.is_remark() || records.is_rule() || self.is_header(&records)) {
                let checked = self.check_cells(&records, &[]).map_err(Message::from);
                checked
                    .and_then(|()| visit(&records, spot))
                    .map_err(|message| spot.error(&self.path, message))?;
            }
        }
        Ok(())
    }

    /// Every row's numbers, in the order of the columns, as `finish` checks and completes them.
    /// What was odd in them is added to the warnings.
    pub(crate) fn rows<const N: usize>(
        &mut self,
        options: &TableOptions,
        finish: impl Fn([f64; N]) -> Result<[f64; N], Fault> + Sync,
    ) -> Result<Rows<N>, FileError> {
        let body = &self.text[self.header.body..];
        if body.len() > 4 * MOST_ROWS && line_at(body, body.len()) > MOST_ROWS {
            return Err(FileError::new(
                &self.path,
                format!("it has more than the limit of {MOST_ROWS} rows; split it"),
            ));
        }
        let names = &self.header.names;
        let values_in = |place: usize| {
            let (mut records, mut values) =
                (Records::new(body, self.header.delimiter), std::collections::BTreeSet::new());
            while records.advance().is_some() {
                let value = from_cell(cell::text(records.cell(place)));
                values.extend((!values.contains(value)).then(|| value.to_owned()));
            }
            values
        };
        let wrong = |message| FileError::from_message(&self.path, message);
        let filter = Filter::new(&options.filters, "row", |name| place_of(name, names), values_in)
            .map_err(wrong)?;
        let fields = options
            .fields
            .iter()
            .map(|name| place_of(name, names))
            .collect::<Result<_, _>>()
            .map_err(wrong)?;
        let plan = Plan { filter, fields, options, finish };

        let mut cuts = vec![self.header.body];
        // Only a quoted cell can hold a line break.
        let quoted = body.contains('"');
        while let Some(&last) = cuts.last().filter(|&&last| last < self.text.len()) {
            let rest =
                self.text.as_bytes().get(last + PART..).filter(|_| !quoted).unwrap_or_default();
            let newline = rest.iter().position(|&byte| byte == b'\n');
            cuts.push(newline.map_or(self.text.len(), |place| last + PART + place + 1));
        }
        let parts: Vec<_> =
            cuts.par_windows(2).map(|cut| self.read_part(cut[0], cut[1], &plan)).collect();
        let mut rows = Rows::new(options);
        rows.values.reserve(parts.iter().flatten().map(|part| part.values.len()).sum());
        for part in parts {
            rows.append(part?);
        }
        if rows.values.is_empty() && rows.skipped.count == 0 && !options.filters.is_empty() {
            return Err(wrong("no row passes all the filters at once; drop one".into()));
        }
        self.doubt(
            plan.filter.doubts.into_iter().map(|doubt| (WarningKind::Guessed, doubt.into())),
        );
        self.warnings.extend(rows.warnings(&self.path)?);
        self.warnings.extend(self.doubt_of_the_end());
        Ok(rows)
    }

    fn read_part<const N: usize>(
        &self,
        start: usize,
        end: usize,
        plan: &Plan<'_, impl Fn([f64; N]) -> Result<[f64; N], Fault>>,
    ) -> Result<Rows<N>, FileError> {
        let mut rows = Rows::new(plan.options);
        let may_skip = (self.wanted != Wanted::Region).then_some(plan.options.skip_invalid);
        let places: Vec<usize> = self.columns.iter().map(|column| column.place).collect();
        let is_plain: Vec<bool> = self
            .columns
            .iter()
            .map(|column| column.is_plain() && !self.style.has_commas())
            .collect();
        let mut records = Records::new(&self.text[start..end], self.header.delimiter);
        while let Some(offset) = records.advance() {
            let spot = || self.spot(start + offset);
            let found = self.check_cells(&records, &places).and_then(|()| {
                if !plan.filter.passes(|place| from_cell(cell::text(records.cell(place)))) {
                    return Ok(None);
                }
                let mut row = [0.0; N];
                for ((value, column), &is_plain) in row.iter_mut().zip(&self.columns).zip(&is_plain)
                {
                    let plain = records
                        .cell(column.place)
                        .parse()
                        .ok()
                        .filter(|number: &f64| is_plain && number.is_finite());
                    *value = plain.map_or_else(|| column.value(&records, self.style), Ok)?;
                }
                Ok(Some((plan.finish)(row)?))
            });
            match found {
                Ok(Some(_)) if records.is_remark() => rows.commented.add(spot),
                Ok(Some(row)) => {
                    if records.is_hashed() {
                        rows.hashed.add(spot);
                    } else if self.header.delimiter == b' '
                        && records.len() < self.header.names.len()
                    {
                        rows.short.add(spot);
                    }
                    rows.push(row, &records, self.id, &plan.fields);
                }
                _ if records.is_remark() || records.is_rule() || self.is_header(&records) => {}
                _ if self.is_another_header(&records) => {
                    let cause = "this row is another header, and unlike the first; give both tables the same columns";
                    return Err(spot().error(&self.path, cause.into()));
                }
                Ok(None) => rows.pass(),
                Err(fault) => rows
                    .skip(fault, may_skip, spot)
                    .map_err(|message| spot().error(&self.path, message))?,
            }
        }
        Ok(rows)
    }

    /// Checks that a row's cells are where the header says. `places` are the columns of numbers.
    #[inline]
    fn check_cells(&self, record: &Records<'_>, places: &[usize]) -> Result<(), Fault> {
        let width = self.header.names.len();
        if self.origin != Origin::Text {
            Ok(())
        } else if record.has_stray_quote(width, places) {
            Err(Fault::Fatal("a quote opens in this row and takes in the cells or rows after it; close it, or if it is a ditto mark, write out what it stands for".into()))
        } else if (width..record.len()).any(|place| !record.cell(place).is_empty()) {
            Err(format!("this row has {} cells, and the first has {width}; put quotes round a cell that holds the separator", record.len()).into())
        } else {
            Ok(())
        }
    }

    /// A warning if the text ends with no line break, in a row that seems cut off: it has fewer
    /// cells than those before it, or ends in a number with fewer decimals than theirs.
    fn doubt_of_the_end(&self) -> Option<Warning> {
        const COMPARED: usize = 5;
        if self.origin != Origin::Text || self.text.ends_with('\n') {
            return None;
        }
        let shape = |line: &str| {
            let mut records = Records::new(line, self.header.delimiter);
            records.advance()?;
            let last = records.len() - 1;
            let is_read = self.columns.iter().any(|column| column.place == last);
            let decimals =
                records.cell(last).rsplit_once(['.', ',']).map_or(0, |parts| parts.1.len());
            Some((records.len(), if is_read { decimals } else { 0 }))
        };
        let shapes: Vec<_> = self.text[self.header.body..]
            .lines()
            .rev()
            .take(COMPARED + 1)
            .filter_map(shape)
            .collect();
        let (last, before) = shapes.split_first().filter(|parts| parts.1.len() >= 3)?;
        let is_regular = before.iter().all(|shape| shape.0 == before[0].0);
        let is_cut = before
            .iter()
            .all(|shape| last.0 < shape.0 || (last.0 == shape.0 && last.1 + 1 < shape.1));
        let message = "the file ends within a line that is shorter than those above it; if it was cut short, copy it again";
        (is_regular && is_cut).then(|| {
            Warning::new(
                WarningKind::SuspectRow,
                self.spot(self.text.len()).error(&self.path, message.into()),
            )
        })
    }
}
