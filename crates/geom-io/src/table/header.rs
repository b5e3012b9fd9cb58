//! Finds a table's separator and header, and the columns to read.

use geom_core::Message;

use super::cell::{self, Cells};
use super::choice::Names;
use super::column::{Column, Doubt};
use super::number::looks_numeric;
use super::records::Records;
use super::vocabulary::Role;
use super::{TableOptions, pair};

/// A title and notes may fill this many rows above the header.
const MOST_ROWS_ABOVE: usize = 200;
/// A column of pairs or shapes is known by this many rows.
const ROWS_TO_TELL: usize = 20;

/// What is wanted of a table.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Wanted {
    Circles,
    Balls,
    Region,
}

/// Where a table's rows are, and what their cells are called.
#[derive(Clone)]
pub(crate) struct Header {
    pub(super) delimiter: u8,
    /// The offset of its own row, or of the first if it has none.
    pub(super) start: usize,
    /// The offset of the first row of data.
    pub(super) body: usize,
    pub(crate) names: Vec<String>,
    pub(super) is_named: bool,
}

/// Where a table's rows have their place.
pub(super) enum Position {
    Columns(Box<[Column; 2]>, Option<Doubt>),
    /// A column of WKT, GeoJSON or well-known binary.
    Shapes(usize),
}

/// Why no header serves.
pub(super) struct Fault {
    pub(super) offset: Option<usize>,
    pub(super) message: Message,
}

impl Header {
    /// `delimiters` are tried in order. `is_shape` tells a cell that holds a geometry.
    pub(super) fn find(
        text: &str,
        delimiters: &[u8],
        wanted: Wanted,
        options: &TableOptions,
        is_shape: fn(&str) -> bool,
    ) -> Result<(Self, Position), Fault> {
        let head = &text[..text.floor_char_boundary(1 << 20)];
        let tops: Vec<Top> = delimiters.iter().map(|&delimiter| Top::of(head, delimiter)).collect();
        let is_chosen = options.xy.is_some() || options.lon_lat.is_some();
        let with_shapes = || {
            tops.iter()
                .filter(|_| !is_chosen && wanted != Wanted::Balls)
                .find_map(|top| top.with_shapes(text, is_shape))
        };
        // A table of areas often has their centres too, and one of sites their outlines.
        if let Some(found) = with_shapes().filter(|_| wanted == Wanted::Region) {
            return Ok(found);
        }
        if let Some(header) =
            tops.iter().flat_map(|top| &top.rows).find(|row| row.has_coordinates(options))
        {
            return header.clone().with_columns(options);
        }
        let with_pairs = || {
            tops.iter().filter(|_| !is_chosen).find_map(|top| top.with_pairs(text, delimiters[0]))
        };
        if let Some(found) = with_shapes().or_else(with_pairs) {
            return Ok(found);
        }
        // With no known names, the separator is the one that best parts a row into numbers.
        let best =
            tops.iter().rev().filter_map(|top| Some((top, top.data()?))).max_by_key(|(_, row)| {
                (
                    row.numbers() == row.names.len(),
                    row.delimiter != b' ' && row.delimiter != b',',
                    row.delimiter == b',',
                )
            });
        match best {
            Some((top, data)) => top.above(data, wanted, options)?.with_columns(options),
            None if text.trim().is_empty() => {
                Err(Fault { offset: None, message: "the file is empty; give a table with a row for each circle".into() })
            }
            None => match tops.iter().flat_map(|top| top.rows.first()).filter(|row| row.delimiter != b' ').max_by_key(|row| row.names.len()) {
                Some(row) if row.names.len() > 2 => row.clone().with_columns(options),
                _ => Err(Fault {
                    offset: Some(0),
                    message: "there are no rows of coordinates; give a header such as `x,y,r` or `lon,lat,radius_km`, then a row for each circle".into(),
                }),
            },
        }
    }

    pub(super) fn fault(&self, message: Message) -> Fault {
        Fault { offset: Some(self.start), message }
    }

    fn numbers(&self) -> usize {
        self.names.iter().filter(|name| looks_numeric(name)).count()
    }

    fn has_coordinates(&self, options: &TableOptions) -> bool {
        if let Some(pair) = options.xy.as_ref().or(options.lon_lat.as_ref()) {
            let is_here = |chosen: &String| {
                self.names.iter().any(|name| name.to_lowercase() == chosen.to_lowercase())
            };
            return pair.iter().all(is_here) && !pair.iter().any(|chosen| looks_numeric(chosen));
        }
        let is_prose =
            self.delimiter == b' ' && self.names.iter().any(|name| name.contains([',', ';']));
        !is_prose && !matches!(Names::new(&self.names).coordinates(options), Ok(None))
    }

    fn with_columns(mut self, options: &TableOptions) -> Result<(Self, Position), Fault> {
        self.names.iter_mut().for_each(|name| *name = cell::text(name).to_owned());
        let names = Names::new(&self.names);
        let columns = names.coordinates(options).and_then(|found| {
            found.ok_or_else(|| {
                Message::new(format!("a column of coordinates is missing from {}", names.listed()))
                    .with_advice("name two of them `x` and `y`, or `lon` and `lat`, or choose with {xy} or {lon_lat}")
            })
        });
        let columns = columns.map_err(|message| self.fault(message))?;
        Ok((self, Position::Columns(Box::new(columns), None)))
    }

    /// With no header, the columns are x, y (z) and the radius, after an id if the first is text.
    fn unnamed(&self, start: usize, wanted: Wanted, options: &TableOptions) -> Result<Self, Fault> {
        let has_id = !looks_numeric(&self.names[0]);
        let count = self.names.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1)
            - usize::from(has_id);
        let usual: &[Role] = match wanted {
            Wanted::Balls => &[Role::X, Role::Y, Role::Z, Role::Radius],
            _ => &[Role::X, Role::Y, Role::Radius],
        };
        if count > usual.len() && options.xy.is_none() && options.lon_lat.is_none() {
            let cause = format!(
                "there is no header to say which of the {} columns is which",
                self.names.len()
            );
            return Err(self.fault(Message::new(cause).with_advice(
                "add one, or give their numbers with {xy} or {lon_lat}, and {radius_column}",
            )));
        }
        let roles = usual.iter().take(if count > usual.len() { 0 } else { count });
        let known = has_id
            .then_some("id")
            .into_iter()
            .chain(roles.map(|role| if *role == Role::Radius { "r" } else { role.name() }));
        let mut names: Vec<String> = known.map(str::to_owned).collect();
        names.extend((names.len()..self.names.len()).map(|place| format!("column {}", place + 1)));
        Ok(Self { delimiter: self.delimiter, start, body: start, names, is_named: false })
    }

    /// The first rows of data.
    pub(super) fn sample(&self, text: &str, count: usize) -> Vec<Vec<String>> {
        let (mut records, mut rows) =
            (Records::new(&text[self.body..], self.delimiter), Vec::new());
        while rows.len() < count && records.advance().is_some() {
            if !records.is_remark() && !records.is_rule() {
                rows.push(records.cells().map(str::to_owned).collect());
            }
        }
        rows
    }
}

/// A table's rows under one separator, down to the first with two numbers, each as a header.
struct Top {
    rows: Vec<Header>,
    /// Whether each is a comment, which may be a header but is no row of data.
    is_remark: Vec<bool>,
}

impl Top {
    fn of(head: &str, delimiter: u8) -> Self {
        let mut top = Self { rows: Vec::new(), is_remark: Vec::new() };
        let mut records = Records::new(head, delimiter);
        while top.rows.len() < MOST_ROWS_ABOVE && top.data().is_none() {
            let Some(start) = records.advance() else { break };
            if !records.is_rule() {
                top.rows.push(Header {
                    delimiter,
                    start,
                    body: records.end(),
                    names: records.as_names(),
                    is_named: true,
                });
                top.is_remark.push(records.is_remark());
            }
        }
        top
    }

    /// The first row with two numbers.
    fn data(&self) -> Option<&Header> {
        self.rows.last().filter(|row| row.numbers() >= 2 && self.is_remark.last() == Some(&false))
    }

    /// The rows that may head a column that holds all of a position. Such a cell has commas or
    /// spaces, so a row with a comma in its only cell has been parted at the wrong character.
    fn headers(&self) -> impl Iterator<Item = &Header> {
        let is_parted = |row: &&Header| {
            row.delimiter != b' '
                && (row.names.len() > 1 || !row.names[0].contains([',', ';', '\t', '|']))
        };
        self.rows.iter().take(ROWS_TO_TELL).filter(is_parted).filter(|row| row.numbers() < 2)
    }

    /// A header with its first rows, if none of them is wider than it is.
    fn samples<'a>(
        &'a self,
        text: &'a str,
    ) -> impl Iterator<Item = (&'a Header, Vec<Vec<String>>)> {
        let sampled = self.headers().map(|header| (header, header.sample(text, ROWS_TO_TELL)));
        sampled.filter(|(header, rows)| {
            rows.first()
                .is_some_and(|row| row.iter().skip(header.names.len()).all(String::is_empty))
        })
    }

    fn with_shapes(&self, text: &str, is_shape: fn(&str) -> bool) -> Option<(Header, Position)> {
        let mut samples = self
            .samples(text)
            .take_while(|(header, _)| !header.names.iter().any(|name| is_shape(name)));
        samples.find_map(|(header, rows)| {
            let place = (0..header.names.len())
                .find(|&place| rows.iter().any(|row| is_shape(row.cell(place))))?;
            Some((header.clone(), Position::Shapes(place)))
        })
    }

    /// A lone column of pairs may as well be a title over rows of x and y. It counts if its name
    /// says so, or if the `usual` separator leaves a comma or a degree sign in its cells.
    fn with_pairs(&self, text: &str, usual: u8) -> Option<(Header, Position)> {
        let mut samples = self.samples(text).take_while(|(header, _)| {
            !header.names.iter().any(|name| pair::halves(name).is_some())
        });
        samples.find_map(|(header, rows)| {
            let (columns, doubt) = pair::find(&header.names, &rows)?;
            let is_marked = header.delimiter == usual && rows[0].cell(0).contains([',', '°']);
            if header.names.len() == 1 && doubt.is_some() && !is_marked {
                return None;
            }
            Some((header.clone(), Position::Columns(Box::new(columns), doubt)))
        })
    }

    /// The header over this first row of numbers, or one that is made up for it. A row above it
    /// that has a number or a blank in the columns to be read is data with a fault, not a header.
    fn above(
        &self,
        data: &Header,
        wanted: Wanted,
        options: &TableOptions,
    ) -> Result<Header, Fault> {
        let chosen = options.xy.iter().chain(&options.lon_lat).flatten();
        let chosen: Vec<usize> =
            chosen.filter_map(|name| name.parse::<usize>().ok()?.checked_sub(1)).collect();
        let is_missing = |cell: &str| {
            ["", "na", "n/a", "null", "none", "-", "?"].contains(&cell.to_lowercase().as_str())
        };
        let is_data = |row: &Header| {
            let mut places = (0..data.names.len()).filter(|place| {
                if chosen.is_empty() {
                    looks_numeric(&data.names[*place])
                } else {
                    chosen.contains(place)
                }
            });
            let is_blank = places.clone().all(|place| is_missing(row.names.cell(place)));
            // A workbook pads a title's row with blanks, and so does CSV that is saved from one.
            row.names.len() == data.names.len()
                && (places.any(|place| looks_numeric(row.names.cell(place)))
                    || (is_blank && !row.names[1..].iter().all(String::is_empty)))
        };
        let rows = self
            .rows
            .iter()
            .zip(&self.is_remark)
            .rev()
            .skip(1)
            .filter(|row| !row.1)
            .map(|row| row.0);
        let start = rows.clone().take_while(|row| is_data(row)).last().unwrap_or(data).start;
        match rows.into_iter().find(|row| row.start < start) {
            Some(header) if header.names.len() + 1 >= data.names.len().max(3) => Ok(header.clone()),
            _ => data.unnamed(start, wanted, options),
        }
    }
}
