//! A column of numbers: what its name and its cells say of them, and each row's value.

use geom_core::{Message, WarningKind};

use super::angle::{self, Angle};
use super::cell::{self, Cells, Fault};
use super::names::{Meaning, Part};
use super::number::{Style, decimal, tidy};
use super::pair;
use super::vocabulary::Role;
use crate::text::excerpt;
use crate::{Length, Unit};

/// Something odd about a column.
pub(crate) type Doubt = (WarningKind, Message);

/// A column that is read.
#[derive(Clone, Debug)]
pub(crate) struct Column {
    pub(crate) place: usize,
    pub(crate) name: String,
    pub(crate) role: Role,
    /// The unit of its bare numbers.
    unit: Option<Unit>,
    /// Whether only its cells tell the unit, so that one without any is in doubt.
    needs_unit: bool,
    /// What its numbers are multiplied by.
    scale: f64,
    meaning: Meaning,
    /// Which of the two numbers in a cell it is, if that holds both coordinates.
    half: Option<usize>,
    /// The places and names of the columns with its minutes, seconds and hemisphere.
    parts: [Option<(usize, String)>; 3],
    /// The columns with no name on its right, which may hold such parts under a merged heading.
    pub(super) nameless: Vec<usize>,
    /// The column with each row's unit.
    pub(super) units_at: Option<usize>,
    is_guessed: bool,
    /// Whether it gives the radii only because of a name that has other meanings, such as `range`.
    pub(crate) is_vague: bool,
}

impl Column {
    pub(super) fn new(
        place: usize,
        name: &str,
        meaning: Meaning,
        parts: [Option<(usize, &str)>; 3],
    ) -> Self {
        let role = meaning.role.unwrap_or(Role::Radius);
        let scale = if meaning.is_diameter { 0.5 } else { 1.0 };
        let parts = parts.map(|part| part.map(|(place, name)| (place, excerpt(name))));
        Self {
            place,
            name: excerpt(name),
            role,
            unit: meaning.unit,
            needs_unit: false,
            scale,
            meaning,
            half: None,
            parts,
            nameless: Vec::new(),
            units_at: None,
            is_guessed: false,
            is_vague: false,
        }
    }

    /// One of the two coordinates in a cell.
    pub(super) fn half(place: usize, name: &str, role: Role, half: usize) -> Self {
        let unit = Meaning::of(name, None).unit;
        let meaning = Meaning { role: Some(role), unit, ..Meaning::default() };
        Self { half: Some(half), ..Self::new(place, name, meaning, [None; 3]) }
    }

    pub(super) fn guessed_if(self, test: impl Fn(&Meaning) -> bool) -> Self {
        Self { is_guessed: test(&self.meaning), ..self }
    }

    /// For a column of radii that nobody chose.
    pub(super) fn presumed(self) -> Self {
        Self { is_vague: self.meaning.rank > 1, ..self }
    }

    /// The places of its numbers and of their units.
    pub(crate) fn places(&self) -> impl Iterator<Item = usize> {
        [self.place].into_iter().chain(self.units_at)
    }

    pub(crate) fn unit(&self) -> Option<Unit> {
        self.unit
    }

    /// Lets words of its name that are not understood pass, as the user has said what it holds.
    pub(super) fn trust(&mut self) {
        self.meaning.unread.clear();
    }

    pub(crate) fn is_celestial(&self) -> bool {
        self.meaning.is_celestial
    }

    pub(super) fn subject(&self) -> String {
        self.meaning.subject.concat()
    }

    /// Its name, with those of the columns that hold its other parts.
    pub(crate) fn full_name(&self) -> String {
        self.parts
            .iter()
            .flatten()
            .fold(self.name.clone(), |all, part| format!("{all} + {}", part.1))
    }

    /// Takes in the unit that a row under the header gives.
    pub(super) fn annotate(&mut self, unit: &str) {
        // Cells in this form show it themselves.
        let unit = if unit.contains(':') { "" } else { unit };
        let mut meaning = Meaning::of(&format!("{} ({unit})", self.name), Some(self.role));
        meaning.subject = std::mem::take(&mut self.meaning.subject);
        (self.unit, self.meaning) = (meaning.unit, meaning);
    }

    /// Has its values given in `unit`, if its own is known.
    pub(crate) fn convert_to(&mut self, unit: Unit) -> Result<(), Message> {
        let Some(own) = self.unit.filter(|own| !own.is_same_as(unit)) else { return Ok(()) };
        self.scale *= own.size_in(unit).ok_or_else(|| {
            format!(
                "`{}` is in {}, which cannot be turned into {}; use one kind of unit",
                self.name,
                own.symbol(),
                unit.symbol()
            )
        })?;
        Ok(())
    }

    /// Settles what the name left open from a `sample` of rows, and says what is still in doubt.
    /// `given` is the unit that the user gave for it.
    pub(crate) fn settle(&mut self, sample: &[impl Cells], given: Option<Unit>) -> Vec<Doubt> {
        let name = self.name.clone();
        let mut doubts = Vec::new();
        let cells: Vec<String> =
            sample.iter().map(|row| tidy(cell::text(row.cell(self.place)))).collect();
        let in_column =
            self.units_at.and_then(|place| sample.iter().find_map(|row| unit_in(row.cell(place))));
        self.units_at = self.units_at.filter(|_| in_column.is_some() && self.unit.is_none());
        if self.role.is_angle() {
            doubts.extend(self.adopt_nameless(sample, &cells).map(Message::new));
            doubts.extend(self.settle_angle(sample, &cells).into_iter().map(Message::new));
        } else if self.unit.is_none() {
            let in_cells = cells
                .iter()
                .map(|cell| Length::split(cell))
                .find_map(|(number, unit)| unit.filter(|_| !number.is_empty()));
            let in_cells = in_cells.or(in_column);
            (self.unit, self.needs_unit) =
                (given.or(in_cells), given.is_none() && in_cells.is_some());
        } else if let Some(own) = self.unit.filter(|&own| given.is_some_and(|given| given != own)) {
            let cause = format!("`{name}` names its unit, {}, and is read in that", own.symbol());
            doubts
                .push(Message::new(cause).with_advice("{radius_unit} is for radii that name none"));
        }
        if !self.meaning.unread.is_empty() {
            let unit = self
                .unit
                .map(Unit::symbol)
                .or(self.role.is_angle().then(|| "degrees on WGS84".into()));
            let read = unit.map_or_else(|| "as they stand".into(), |unit| format!("in {unit}"));
            let words = excerpt(&self.meaning.unread.join(" "));
            let cause = format!(
                "in the name `{name}`, `{words}` is not understood, so its numbers are read {read}"
            );
            doubts.push(Message::new(cause).with_advice(match self.role {
                Role::Radius => "if that is wrong, convert them",
                _ => "if that is wrong, convert them, or give their system with {crs}",
            }));
        }
        let mut doubts: Vec<Doubt> =
            doubts.into_iter().map(|doubt| (WarningKind::Coordinates, doubt)).collect();
        if self.meaning.is_diameter || self.is_guessed {
            let what = if self.meaning.is_diameter { "diameters, and halved" } else { "the radii" };
            let guess = Message::new(format!("`{name}` is taken for {what}"));
            let advice = "for other radii, give {radius} or {radius_column}";
            let guess = if self.is_vague { guess.with_advice(advice) } else { guess };
            doubts.push((WarningKind::Guessed, guess));
        }
        doubts
    }

    /// Takes the nameless columns on its right for its minutes, seconds and hemisphere, as far as
    /// their cells suit. Says so if it takes numbers.
    fn adopt_nameless(&mut self, sample: &[impl Cells], cells: &[String]) -> Option<String> {
        let is_whole = cells.iter().all(|cell| cell.is_empty() || cell.parse::<i32>().is_ok());
        let mut taken = 0;
        for place in std::mem::take(&mut self.nameless) {
            let mut filled =
                sample.iter().map(|row| row.cell(place)).filter(|cell| !cell.is_empty());
            let first = filled.next().unwrap_or_default();
            let part = Some((place, format!("column {}", place + 1)));
            if angle::is_negative_side(first, self.role).is_some() && self.parts[2].is_none() {
                self.parts[2] = part;
            } else if is_whole
                && taken < 2
                && self.parts[taken].is_none()
                && super::number::looks_numeric(first)
            {
                self.parts[taken] = part;
                taken += 1;
            } else {
                break;
            }
        }
        let what = ["minutes", "minutes and seconds"].get(taken.checked_sub(1)?)?;
        Some(format!(
            "the numbers with no heading after `{}` are read as its {what}; if they are not, give them one",
            self.name
        ))
    }

    fn settle_angle(&mut self, sample: &[impl Cells], cells: &[String]) -> Vec<String> {
        let name = &self.name;
        let mut doubts = Vec::new();
        let numbers: Vec<f64> =
            cells.iter().flat_map(|cell| cell.replace(',', ".").parse()).collect();
        let has_fractions = numbers.iter().any(|number| number.fract() != 0.0);
        if let Some((_, minutes)) = self.parts[0].as_ref().filter(|_| has_fractions) {
            doubts.push(format!("`{name}` has fractions of a degree, so `{minutes}` is not added to it; if it holds minutes, make the degrees whole"));
            self.parts[..2].fill(None);
        }
        if let Some((place, side)) = &self.parts[2]
            && !sample
                .iter()
                .any(|row| angle::is_negative_side(row.cell(*place), self.role).is_some())
        {
            doubts.push(format!("`{side}` holds no hemisphere of `{name}`, and is not used; if it should be, write it as N, S, E or W"));
            self.parts[2] = None;
        }
        if self.meaning.is_reversed
            && !numbers.is_empty()
            && numbers.iter().all(|&number| number <= 0.0)
        {
            doubts.push(format!("`{name}` counts west or south, and its numbers are negative too; they are taken as west or south, so if not, rename it"));
            self.meaning.is_reversed = false;
        }
        let is_small =
            |limit: f64| !numbers.is_empty() && numbers.iter().all(|number| number.abs() <= limit);
        if self.meaning.is_sexagesimal && has_fractions && is_small(180.0) {
            doubts.push(format!("`{name}` speaks of minutes, but has plain numbers, which are read as decimal degrees; if they are not, write them like 55°57'36\""));
        } else if self.meaning.part == Part::Minutes {
            doubts.push(format!("`{name}` speaks of a part of an angle, but is read as degrees; if it is not, convert it"));
        } else if self.is_right_ascension()
            && self.unit.is_none()
            && self.parts[0].is_none()
            && is_small(24.0)
        {
            doubts.push(format!("`{name}` is read as degrees, though none is over 24; if they are hours, name it `ra_hours`, and if not, `ra_deg`"));
        }
        self.meaning.is_sexagesimal &= !is_small(180.0);
        doubts
    }

    fn is_right_ascension(&self) -> bool {
        self.meaning.is_celestial && self.role == Role::Lon
    }

    /// Whether a cell that is a plain number is its value.
    pub(super) fn is_plain(&self) -> bool {
        let is_plain_angle = self.unit.is_none_or(|unit| unit == Unit::Degrees(1.0))
            && !self.meaning.is_reversed
            && !self.meaning.is_sexagesimal;
        self.scale == 1.0
            && !self.needs_unit
            && self.half.is_none()
            && self.units_at.is_none()
            && self.parts == [None, None, None]
            && (!self.role.is_angle() || is_plain_angle)
    }

    /// Its value in a row: degrees for an angle, and else a number of its unit.
    pub(crate) fn value(&self, row: &impl Cells, style: Style) -> Result<f64, Fault> {
        let cell = row.cell(self.place);
        let found = if self.role.is_angle() {
            self.degrees(row, style)
        } else {
            self.length(cell, self.units_at.map_or("", |place| row.cell(place)), style)
        };
        let found = found.and_then(|value| {
            if value.is_finite() {
                Ok(value)
            } else {
                Err("which is not a finite number; correct it".into())
            }
        });
        found.map(|value| value * self.scale).map_err(|fault| {
            match cell::blame(&self.name, cell, fault) {
                Fault::Invalid(cause) if self.is_vague => {
                    Fault::Invalid(format!("{cause}, or rename the column if it holds no radii"))
                }
                fault => fault,
            }
        })
    }

    /// The number that a workbook or JSON typed as one, or else the text that stands for it.
    fn content(&self, cell: &str) -> Result<Result<f64, String>, Fault> {
        Ok(match (cell::number(cell), self.half) {
            (Some(number), None) => Ok(number),
            (_, Some(half)) => Err(pair::halves(cell)
                .ok_or("which is not two coordinates; write them like 55.95, -3.2")?[half]
                .clone()),
            _ => Err(tidy(cell)),
        })
    }

    /// `beside` is the row's cell in a column of units.
    fn length(&self, cell: &str, beside: &str, style: Style) -> Result<f64, Fault> {
        let content = self.content(cell)?;
        let (number, unit) = match &content {
            Ok(number) => (*number, None),
            Err(text) => {
                let (number, unit) = Length::split(text);
                (decimal(number, style)?, unit)
            }
        };
        match (unit.or(unit_in(beside)), self.unit) {
            (None, _) if !beside.is_empty() => Err(Fault::Fatal(format!("in the unit `{}`, which is not known; use {}", excerpt(beside), Unit::ADVICE).into())),
            (None, _) if self.needs_unit => Err(Fault::Fatal(Message::new("with no unit, where other rows have one").with_advice(match self.role {
                Role::Radius => "add it, or give {radius_unit}",
                _ => "add it",
            }))),
            (None, _) => Ok(number),
            (Some(own), unit) => unit.and_then(|unit| own.size_in(unit)).map(|size| number * size).ok_or_else(|| {
                Fault::Fatal("with a unit that does not suit its column; name one in the header, as in `radius_km`".into())
            }),
        }
    }

    fn degrees(&self, row: &impl Cells, style: Style) -> Result<f64, Fault> {
        let mut angle = match self.content(row.cell(self.place))? {
            Ok(number) if !self.meaning.is_sexagesimal => Angle::plain(number),
            Ok(number) => angle::parse(&number.to_string(), self.role, true, style)?,
            Err(text) => angle::parse(&text, self.role, self.meaning.is_sexagesimal, style)?,
        };
        for (part, share) in self.parts[..2].iter().zip([60.0, 3600.0]) {
            let Some((place, name)) = part else { continue };
            let cell = row.cell(*place);
            if cell.is_empty() && share > 60.0 {
                continue;
            }
            let read = || {
                decimal(
                    &tidy(cell).trim_end_matches(['\'', '"', '′', '″']).replace(',', "."),
                    Style::POINT,
                )
                .ok()
            };
            let number = cell::number(cell).or_else(read);
            // Some tables repeat the sign in each part, or give it only there where the degrees are
            // 0.
            let number = number.filter(|&number| {
                number.abs() <= 60.0 && (number >= 0.0 || angle.is_negative || angle.size < 1.0)
            });
            let number = number.ok_or_else(|| {
                format!(
                    "and `{name}` is `{}`, which is not from 0 to 60; correct it",
                    excerpt(cell::text(cell))
                )
            })?;
            angle.add(number, share)?;
        }
        if let Some((place, name)) = &self.parts[2] {
            let cell = row.cell(*place);
            match angle::is_negative_side(cell, self.role) {
                Some(is_negative) if is_negative || !angle.is_negative => {
                    (angle.is_negative, angle.has_side) = (is_negative, true)
                }
                None if cell.is_empty() && (angle.is_negative || angle.size == 0.0) => {}
                _ => {
                    return Err(format!(
                        "but its hemisphere `{name}` is `{}`; correct it",
                        excerpt(cell::text(cell))
                    )
                    .into());
                }
            }
        }
        let in_hours =
            (self.is_right_ascension() && angle.has_parts).then_some(Unit::Degrees(15.0));
        let unit =
            angle.unit.or(self.unit).or(in_hours).and_then(|unit| unit.size_in(Unit::Degrees(1.0)));
        let is_negative = angle.is_negative != (self.meaning.is_reversed && !angle.has_side);
        Ok(unit.unwrap_or(1.0) * if is_negative { -angle.size } else { angle.size })
    }
}

fn unit_in(cell: &str) -> Option<Unit> {
    Unit::named(&cell.to_lowercase())
}
