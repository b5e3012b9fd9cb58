//! Finds the columns of numbers in a table, however it was saved.

mod angle;
mod body;
pub(crate) mod cell;
mod choice;
mod column;
mod header;
mod names;
mod number;
mod options;
mod pair;
mod records;
mod rows;
mod vocabulary;

use std::path::PathBuf;

use geom_core::{Message, Rect, Warning, WarningKind};

use self::cell::Cells;
pub(crate) use self::choice::{Names, place_of};
pub(crate) use self::column::Column;
pub(crate) use self::header::Wanted;
use self::header::{Fault, Header, Position};
pub use self::names::is_circle_column;
pub use self::number::Decimal;
pub(crate) use self::number::{Style, count};
pub use self::options::TableOptions;
use self::records::{DELIMITERS, Records};
pub(crate) use self::rows::{Rows, Spot};
pub(crate) use self::vocabulary::Role;
use crate::crs::fits_the_map;
use crate::text::{excerpt, line_at};
use crate::{Crs, FileError, Summary};

/// The cells of this many rows settle the decimal mark, and a unit that the header does not give.
pub(crate) const SAMPLE: usize = 10_000;

/// A file's tables as text.
pub(crate) struct Sheets {
    pub(crate) path: PathBuf,
    pub(crate) origin: Origin,
    /// Each one's name, if it has one, and its text.
    pub(crate) sheets: Vec<(Option<String>, String)>,
    pub(crate) warnings: Vec<Warning>,
}

/// What a table's text was made from. All but `Text` have tabs between cells that are typed.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Origin {
    Text,
    /// A line is a row of the sheet.
    Workbook,
    /// A line is a record, after this many lines of header.
    Json(usize),
    /// The first line is the header, and every other is a row of data.
    Frame,
}

/// A table whose header has been understood.
pub(crate) struct Table {
    pub(crate) path: PathBuf,
    origin: Origin,
    sheet: Option<String>,
    text: String,
    pub(crate) header: Header,
    /// The two coordinates, then z and the radius if they are read. None if there are shapes.
    pub(crate) columns: Vec<Column>,
    /// The column of WKT, GeoJSON or well-known binary, if that gives the rows their place.
    pub(crate) shapes: Option<usize>,
    id: Option<usize>,
    style: Style,
    wanted: Wanted,
    pub(crate) warnings: Vec<Warning>,
}

impl Table {
    /// The decimal mark of its cells as text, as far as its coordinates tell. A typed number's text
    /// has a point.
    pub(crate) fn style_of_text(&self) -> Style {
        if self.origin == Origin::Text { self.style } else { Style::POINT }
    }

    /// Opens the first sheet that has the columns wanted. `is_shape` tells a cell with a geometry.
    pub(crate) fn open(
        file: Sheets,
        wanted: Wanted,
        options: &TableOptions,
        is_shape: fn(&str) -> bool,
    ) -> Result<Self, FileError> {
        let Sheets { path, origin, sheets, mut warnings } = file;
        let delimiters: &[u8] = if origin == Origin::Text { &DELIMITERS } else { b"\t" };
        let mut tried: Vec<_> = (sheets.into_iter())
            .map(|(name, text)| {
                (Header::find(&text, delimiters, wanted, options, is_shape), name, text)
            })
            .collect();
        let has_fields = |found: &Result<(Header, Position), Fault>| {
            let has =
                |names: &[String]| options.fields.iter().all(|own| place_of(own, names).is_ok());
            found.as_ref().is_ok_and(|found| has(&found.0.names))
        };
        tried.sort_by_key(|(found, _, text)| {
            let rank = found.as_ref().map_or(2, |found| u8::from(!found.0.is_named));
            (rank, !has_fields(found), text.trim().is_empty())
        });
        let is_rival =
            |found: &Result<_, _>| found.is_ok() && has_fields(found) == has_fields(&tried[0].0);
        let others: Vec<String> = (tried.iter().skip(1).filter(|sheet| is_rival(&sheet.0)))
            .filter_map(|sheet| Some(format!("`{}`", excerpt(sheet.1.as_ref()?))))
            .collect();
        let (found, sheet, text) = tried
            .into_iter()
            .next()
            .ok_or_else(|| FileError::new(&path, "it has no sheet of cells; give a table"))?;
        if let Some(name) = sheet.as_ref().filter(|_| !others.is_empty()) {
            let cause = format!(
                "of its sheets with coordinates, `{}` was read, and not {}",
                excerpt(name),
                others.join(", ")
            );
            warnings.push(Warning::new(
                WarningKind::Guessed,
                FileError::new(&path, cause).with_advice(match wanted {
                    Wanted::Region => "choose with {layer}",
                    _ => "choose with {sheet}",
                }),
            ));
        }
        let locate = |text: &str, fault: Fault| {
            origin.spot(fault.offset.map(|at| line_at(text, at))).error(&path, fault.message)
        };
        let (header, position) = found.map_err(|fault| locate(&text, fault))?;
        if origin == Origin::Frame && (header.start > 0 || !header.is_named) {
            return Err(FileError::new(&path, "none of its columns is named as a coordinate")
                .with_advice("name two of them `x` and `y`, or `lon` and `lat`"));
        }
        let mut table = Self {
            path: path.clone(),
            origin,
            sheet,
            text,
            header,
            columns: Vec::new(),
            shapes: None,
            id: None,
            style: Style::find(options.decimal, b',', &[]),
            wanted,
            warnings,
        };
        match position {
            Position::Shapes(place) => table.shapes = Some(place),
            Position::Columns(columns, doubt) => {
                table.columns = (*columns).into();
                table.doubt(doubt);
                table
                    .settle(options)
                    .map_err(|message| locate(&table.text, table.header.fault(message)))?;
            }
        }
        Ok(table)
    }

    fn doubt(&mut self, doubts: impl IntoIterator<Item = (WarningKind, Message)>) {
        let warning =
            |(kind, message)| Warning::new(kind, FileError::from_message(&self.path, message));
        self.warnings.extend(doubts.into_iter().map(warning));
    }

    /// Finds the other columns, and the unit of each.
    fn settle(&mut self, options: &TableOptions) -> Result<(), Message> {
        let is_named_in_degrees = options.xy.is_none() && self.columns[0].role.is_angle();
        if let Some(crs) = &options.crs {
            let roles =
                if crs.is_geographic() { [Role::Lon, Role::Lat] } else { [Role::X, Role::Y] };
            self.columns.iter_mut().zip(roles).for_each(|(column, role)| column.role = role);
            self.columns
                .iter_mut()
                .filter(|column| !column.role.is_angle())
                .for_each(Column::trust);
        }
        let names = Names::new(&self.header.names);
        if self.wanted == Wanted::Balls {
            let missing = || format!("there is no column `z` among {}; add it", names.listed());
            self.columns.push(names.usual(Role::Z, u8::MAX)?.ok_or_else(missing)?);
        }
        let coordinates = self.columns.len();
        let (radius, unused) =
            if self.wanted == Wanted::Region { (None, None) } else { names.radius(options)? };
        self.columns.extend(radius);
        let is_chosen = options.xy.is_some() || options.lon_lat.is_some();
        self.id = names
            .id(options, &if is_chosen { String::new() } else { self.columns[0].subject() })?;
        self.doubt(unused);
        self.take_row_of_units();

        let sample = self.header.sample(&self.text, SAMPLE);
        let cells: Vec<&str> = sample
            .iter()
            .flat_map(|row| self.columns.iter().map(|column| row.cell(column.place)))
            .collect();
        self.style = Style::find(options.decimal, self.header.delimiter, &cells);
        for place in 0..self.columns.len() {
            let doubts = self.columns[place]
                .settle(&sample, options.radius_unit.filter(|_| place == coordinates));
            self.doubt(doubts);
        }
        if is_named_in_degrees {
            options.crs.iter().try_for_each(|crs| self.check_not_degrees(crs))?;
        }
        self.doubt(self.doubt_of_notes().into_iter().chain(self.doubt_of_numbering(&sample)));
        // A ball's radius has no unit of its own afterwards.
        let converted = if self.wanted == Wanted::Balls { self.columns.len() } else { coordinates };
        match self.unit(options) {
            Some(unit) => {
                self.columns[..converted].iter_mut().try_for_each(|column| column.convert_to(unit))
            }
            None => Ok(()),
        }
    }

    /// Columns called `lon` and `lat` may hold projected coordinates, but not if they look like degrees too.
    fn check_not_degrees(&self, crs: &Crs) -> Result<(), Message> {
        let points = self.first_points(SAMPLE);
        let has_fractions = points.iter().any(|point| point.x.fract() != 0.0);
        if crs.is_geographic() || !has_fractions || !fits_the_map(Rect::around(points)) {
            return Ok(());
        }
        let [x, y] = [0, 1].map(|axis| &self.columns[axis].name);
        let cause = format!("`{x}` and `{y}` hold degrees, and `{}` is a projection", crs.name());
        Err(Message::new(cause).with_advice(
            "leave out {crs}; a plan's candidates can have their own {candidates_crs}",
        ))
    }

    /// A doubt if the notes above the header name a unit, and a column that needs one has none.
    fn doubt_of_notes(&self) -> Option<(WarningKind, Message)> {
        let notes = self.text[..self.header.start].to_lowercase();
        let is_unit = |word: &&str| {
            word.len() > 1 && matches!(crate::Unit::named(word), Some(crate::Unit::Metres(_)))
        };
        let word = notes.split(|c: char| !c.is_alphabetic()).find(is_unit)?;
        let column = self
            .columns
            .iter()
            .rfind(|column| !column.role.is_angle() && column.unit().is_none())?;
        let name = &column.name;
        let cause = format!(
            "the notes above its header speak of `{word}`, but `{name}` names no unit; if that is its unit, name it `{name}_{word}`"
        );
        Some((WarningKind::Coordinates, cause.into()))
    }

    /// A doubt if there is no header, and the column taken for x counts the rows.
    fn doubt_of_numbering(&self, sample: &[Vec<String>]) -> Option<(WarningKind, Message)> {
        let counts_from = |start: usize| {
            (start..).zip(sample).all(|(number, row)| cell::text(row.cell(0)).parse() == Ok(number))
        };
        let has_spare = self.header.names.len() > self.columns.len();
        let is_suspect = !self.header.is_named
            && self.columns[0].place == 0
            && has_spare
            && sample.len() > 2
            && (counts_from(0) || counts_from(1));
        let cause = "it has no header, and its first column, which is read as x, counts its rows; add a header such as `id,x,y`";
        is_suspect.then(|| (WarningKind::Coordinates, cause.into()))
    }

    /// The unit that x and y are given in: their system's, or else the first that they name.
    pub(crate) fn unit(&self, options: &TableOptions) -> Option<crate::Unit> {
        let named = || {
            self.columns
                .iter()
                .take(2)
                .filter(|column| !column.role.is_angle())
                .find_map(Column::unit)
        };
        options.crs.as_ref().and_then(crate::Crs::unit).or_else(named)
    }

    /// Takes in a row under the header that has units for the columns, as ERDDAP and VizieR write.
    fn take_row_of_units(&mut self) {
        let mut records = Records::new(&self.text[self.header.body..], self.header.delimiter);
        let is_unit =
            |column: &Column, cell: &str| names::is_only_a_unit(&column.name, cell, column.role);
        if records.advance().is_some() && self.header.is_named && self.origin != Origin::Frame {
            let cells: Vec<&str> =
                self.columns.iter().map(|column| records.cell(column.place)).collect();
            let fits = self
                .columns
                .iter()
                .zip(&cells)
                .all(|(column, cell)| cell.is_empty() || is_unit(column, cell));
            if fits && cells.iter().any(|cell| !cell.is_empty()) {
                self.columns
                    .iter_mut()
                    .zip(&cells)
                    .for_each(|(column, unit)| column.annotate(unit));
                self.header.body += records.end();
            }
        }
    }

    /// How it was read, but for what its rows tell.
    pub(crate) fn summary(&self) -> Summary {
        let format = match (self.origin, self.header.delimiter) {
            (Origin::Workbook, _) => "workbook",
            (Origin::Json(_), _) => "JSON",
            (Origin::Frame, _) => "table",
            (_, b',' | b';') => "CSV",
            _ => "text",
        };
        let mut summary = Summary::new(&self.path, format);
        summary.layer.clone_from(&self.sheet);
        summary.columns =
            self.columns.iter().map(|column| (column.role.name(), column.full_name())).collect();
        summary
            .columns
            .extend(self.shapes.map(|place| ("geometry", excerpt(&self.header.names[place]))));
        summary.columns.extend(self.id.map(|place| ("id", excerpt(&self.header.names[place]))));
        summary
    }
}

/// Whether the start of a text has a header with coordinates.
pub(crate) fn names_coordinates(text: &str) -> bool {
    let found =
        Header::find(text, &DELIMITERS, Wanted::Circles, &TableOptions::default(), |cell| {
            cell.contains("((")
        });
    found.is_ok_and(|found| found.0.is_named)
}

impl Origin {
    fn spot(self, line: Option<usize>) -> Spot {
        match (self, line) {
            (Self::Json(above), Some(line)) if line > above => Spot::Record(line - above),
            (Self::Frame, Some(line @ 2..)) => Spot::Position(line - 2),
            (Self::Json(_) | Self::Frame, _) | (_, None) => Spot::Nowhere,
            (_, Some(line)) => Spot::Line(line),
        }
    }
}
