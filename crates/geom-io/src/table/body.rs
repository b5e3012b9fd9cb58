//! Reads the rows under a table's header.

use std::ops::Range;

use geom_core::{Message, Point, Warning, WarningKind};
use rayon::prelude::*;

use super::cell::{self, Cells, Fault};
use super::choice::names_a_place;
use super::records::Records;
use super::rows::{Rows, Spot};
use super::{Column, Origin, Table, TableOptions, Wanted, place_of};
use crate::FileError;
use crate::filter::Filter;
use crate::text::{from_cell, line_at};

/// The most rows in a table.
const MOST_ROWS: usize = 50_000_000;
/// Text without quotes is read in parts of about this many bytes, on threads.
const PART: usize = 1 << 20;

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

    /// Whether a row is no data, but a comment, a rule or the header once more.
    fn is_aside(&self, record: &Records<'_>) -> bool {
        self.origin != Origin::Frame
            && (record.is_remark() || record.is_rule() || record.as_names() == self.header.names)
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
            if !self.is_aside(&records) {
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
        let mut last_end = 0;
        while let Some(offset) = records.advance() {
            if offset > last_end {
                rows.set_aside(self.blank_rows(start + last_end..start + offset));
            }
            last_end = records.end();
            let spot = || self.spot(start + offset);
            let found = self.check_cells(&records, &places).and_then(|()| {
                if !plan.filter.passes(|place| from_cell(cell::text(records.cell(place)))) {
                    return Ok(None);
                }
                let mut row = [0.0; N];
                for ((value, column), &is_plain) in row.iter_mut().zip(&self.columns).zip(&is_plain)
                {
                    let cell = records.cell(column.place);
                    let plain = cell
                        .parse()
                        .ok()
                        .or_else(|| cell::number(cell))
                        .filter(|number: &f64| is_plain && number.is_finite());
                    *value = plain.map_or_else(|| column.value(&records, self.style), Ok)?;
                }
                Ok(Some((plan.finish)(row)?))
            });
            match found {
                Ok(Some(row)) if self.origin == Origin::Frame => {
                    rows.push(row, &records, self.id, &plan.fields)
                }
                Ok(Some(_)) if records.is_remark() => {
                    rows.commented.add(spot);
                    rows.set_aside(1);
                }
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
                _ if self.is_aside(&records) => rows.set_aside(1),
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
        rows.set_aside(self.blank_rows(start + last_end..end));
        Ok(rows)
    }

    /// How many rows a stretch with no data holds. In text, an empty line is none.
    fn blank_rows(&self, stretch: Range<usize>) -> usize {
        let lines = self.text.get(stretch).unwrap_or_default().lines();
        lines.filter(|line| self.origin == Origin::Workbook || !line.trim().is_empty()).count()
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
