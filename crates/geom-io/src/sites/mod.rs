//! The centres and radii in a user's file.

mod beside;
mod points;

use geom_core::{Circle, Earth, GeoCircle, Point, Rect, Warning, WarningKind};

use crate::crs::is_far_off_the_map;
use crate::formats::{self, Contents};
use crate::layer::SAMPLES;
use crate::summary::counted;
use crate::table::cell::Fault;
use crate::table::{Column, Role, Rows, Wanted};
use crate::warnings::Warnings;
use crate::{Crs, FileError, Layer, Length, Source, Space, Summary, TableOptions, Unit};

/// Circles as a file gives them.
#[derive(Clone, Debug)]
pub struct Sites {
    /// x or longitude, y or latitude, and the radius.
    rows: Rows<3>,
    field_names: Vec<String>,
    summary: Summary,
    /// Whether the summary's radius is to stand in place of any column.
    is_radius_given: bool,
    /// Whether they are points that name neither a system nor a space.
    is_open: bool,
    is_celestial: bool,
    warnings: Warnings,
}

impl Sites {
    /// Reads a table of circles, which may have no rows, or the points of a GIS file.
    ///
    /// They are on the Earth if their columns or their system say so. So are points and projected
    /// coordinates whose radius has a unit.
    ///
    /// # Errors
    /// The first row that cannot be read, or a header that leaves a column in doubt.
    pub fn read(source: Source, options: &TableOptions) -> Result<Self, FileError> {
        let contents = formats::read(source, Wanted::Circles, options)?;
        if !options.all_fields {
            return Self::of(contents, options);
        }
        let fields = column_names(&contents);
        Self::of(contents, &TableOptions { fields, ..options.clone() })
    }

    pub(crate) fn of(contents: Contents, options: &TableOptions) -> Result<Self, FileError> {
        let (mut is_open, mut is_celestial) = (false, false);
        let (rows, mut summary, mut warnings, samples);
        match contents {
            Contents::Features(collection) => {
                let layer =
                    Layer::of(collection, options.crs.as_ref(), &options.filters, Wanted::Circles)?;
                (summary, warnings) =
                    (layer.summary(Space::Plane), layer.warning_values().to_vec());
                samples = layer.samples();
                is_open = layer.crs().is_none();
                let off_the_map = samples
                    .iter()
                    .filter(|&&point| is_far_off_the_map(Rect::around([point])))
                    .count();
                let may_be_on_earth = !is_open || 2 * off_the_map <= samples.len();
                let space = |summary: &Summary| {
                    if may_be_on_earth { space_of_points(summary) } else { Space::Plane }
                };
                rows =
                    points::read(&layer, options, &mut summary, &mut warnings, |summary, row| {
                        finished(summary, space(summary), row)
                    })?;
                summary.space = space(&summary);
            }
            Contents::Table(mut table) => {
                summary = Summary {
                    crs: options.crs.clone(),
                    coordinate_unit: table.unit(options),
                    ..table.summary()
                };
                note_radius(&mut summary, table.columns.get(2), options);
                summary.space = match (&summary.crs, table.columns[0].role) {
                    (Some(_), _) => space_of_points(&summary),
                    (None, Role::Lon) => Space::Earth,
                    _ => Space::Plane,
                };
                is_celestial = table.columns[0].is_celestial() && options.lon_lat.is_none();
                samples =
                    if summary.crs.is_some() { table.first_points(SAMPLES) } else { Vec::new() };
                rows = table.rows(options, |row| finished(&summary, summary.space, row))?;
                warnings = table.warnings;
            }
        }
        (summary.rows, summary.skipped_rows) = (rows.values.len(), rows.skipped.count);
        let caution = summary
            .crs
            .as_ref()
            .filter(|_| summary.space == Space::Earth)
            .and_then(|crs| crs.caution_on_earth(&samples));
        warnings.extend(caution.map(|text| {
            Warning::new(WarningKind::Coordinates, FileError::new(&summary.path, text))
        }));
        let (field_names, is_radius_given) = (options.fields.clone(), options.radius.is_some());
        let mut sites = Self {
            rows,
            field_names,
            summary,
            is_radius_given,
            is_open,
            is_celestial,
            warnings: warnings.into(),
        };
        sites.warnings.add(sites.placeholders());
        Ok(sites)
    }

    /// A warning of rows at a place that stands for "not known", far from all the others.
    fn placeholders(&self) -> Option<Warning> {
        let is_on_earth = self.space() == Space::Earth && !self.is_celestial;
        let marks: &[f64] =
            if is_on_earth { &[0.0] } else { &[0.0, -999.0, -9999.0, -99999.0, 9999.0, 99999.0] };
        let is_marked = |center: &Point| center.x == center.y && marks.contains(&center.x);
        let row = self.centers().position(|center| is_marked(&center))?;
        let mark = Point::new(self.rows.values[row][0], self.rows.values[row][1]);
        let others = || self.centers().filter(|center| !is_marked(center));
        let bounds = Rect::around(others());
        let nearest = others().map(|center| (center - mark).length()).reduce(f64::min)?;
        // Made-up scenes have round numbers, and often a circle at the origin.
        let is_apart = if is_on_earth {
            nearest > 1.0 && others().any(|center| (2.0 * center.x).fract() != 0.0)
        } else {
            nearest > 900.0 && nearest > 5.0 * bounds.size() && others().count() > 2
        };
        is_apart.then(|| {
            let rows = counted(self.centers().filter(is_marked).count(), "row");
            let cause = format!(
                "{rows} at {}, {} (first `{}`) may be a placeholder for an unknown position, and is read as a place; if so, blank it",
                mark.x, mark.y, crate::text::excerpt(&self.id(row))
            );
            Warning::new(WarningKind::SuspectRow, self.error(cause).with_advice("{skip_invalid} then leaves it out"))
        })
    }

    /// The radius that the options gave for all the circles, if they did.
    #[doc(hidden)]
    pub fn given_radius(&self) -> Option<Length> {
        self.summary.radius.filter(|_| self.is_radius_given)
    }

    /// The file's name.
    pub fn path(&self) -> &std::path::Path {
        &self.summary.path
    }

    /// The unit of x and y, if it is known.
    pub fn coordinate_unit(&self) -> Option<Unit> {
        self.summary.coordinate_unit
    }

    /// Whether the centres are in the plane or on the Earth.
    pub fn space(&self) -> Space {
        self.summary.space
    }

    /// How many circles there are.
    pub fn len(&self) -> usize {
        self.rows.values.len()
    }

    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.rows.values.is_empty()
    }

    /// A circle's `id`, else its `name`, else its row number from 1.
    pub fn id(&self, row: usize) -> String {
        self.rows.id(row)
    }

    /// A row's number from 1 among all of the file's rows.
    pub(crate) fn number(&self, row: usize) -> usize {
        self.rows.number(row)
    }

    /// A circle's position from 0 among all the rows of its table, with those that were left out.
    #[doc(hidden)]
    pub fn position(&self, row: usize) -> usize {
        self.rows.position(row)
    }

    /// A row's text in one of the options' `fields`.
    pub fn field(&self, name: &str, row: usize) -> Option<&str> {
        Some(self.rows.fields[self.field_names.iter().position(|own| own == name)?].get(row))
    }

    /// The names of the fields that were kept.
    pub fn field_names(&self) -> &[String] {
        &self.field_names
    }

    /// How the file was read.
    pub fn summary(&self) -> &Summary {
        &self.summary
    }

    /// The surface that its header implies: a sphere for right ascensions and declinations.
    #[doc(hidden)]
    pub fn earth(&self) -> Option<Earth> {
        let is_angular = matches!(self.summary.radius_unit, Some(Unit::Degrees(_)));
        self.is_celestial.then_some(if is_angular { Earth::Unit } else { Earth::Sphere })
    }

    fn samples(&self) -> Vec<Point> {
        self.centers().step_by(self.len() / SAMPLES + 1).collect()
    }

    /// The centres, as x and y or as longitude and latitude.
    pub fn centers(&self) -> impl Iterator<Item = Point> {
        self.rows.values.iter().map(|row| Point::new(row[0], row[1]))
    }

    /// What was odd in the file.
    pub fn warnings(&self) -> &[String] {
        &self.warnings.texts
    }

    /// [`Sites::warnings`] as values.
    #[doc(hidden)]
    pub fn warning_values(&self) -> &[Warning] {
        &self.warnings.values
    }

    /// Gives its warnings other advice, as [`Warning::readvised`] does.
    #[doc(hidden)]
    pub fn readvise(&mut self, table: &[(&[&str], &'static str)]) {
        let all = std::mem::take(&mut self.warnings.values).into_iter();
        self.warnings = all.map(|own| own.readvised(table)).collect::<Vec<_>>().into();
    }

    /// An error about this file.
    pub fn error(&self, message: impl std::fmt::Display) -> FileError {
        FileError::new(&self.summary.path, message)
    }

    /// The circles on the Earth.
    ///
    /// # Errors
    /// The centres are in the plane, or the radii have no unit that suits this Earth.
    pub fn geo_circles(&self, earth: Earth) -> Result<Vec<GeoCircle>, FileError> {
        if self.space() == Space::Plane {
            return Err(self
                .error("it has x and y, and longitudes and latitudes are needed here")
                .with_advice("name those columns with {lon_lat}"));
        }
        let radius = |value| {
            let radius = Length::new(value, self.summary.radius_unit).radius_on(earth);
            radius.map_err(|message| {
                let column = self.summary.columns.iter().find(|own| own.0 == "radius");
                let source =
                    column.map(|own| format!("its column `{}` gives the radii, and ", own.1));
                FileError::from_message(
                    &self.summary.path,
                    message.after(source.unwrap_or_default()),
                )
            })
        };
        let circle = |&[lon, lat, value]: &[f64; 3]| {
            earth.circle(lon, lat, radius(value)?).map_err(|error| self.error(error))
        };
        self.rows.values.iter().map(circle).collect()
    }

    /// The circles in the plane. Radii are in the coordinates' unit; where the header names both
    /// units, they are converted to it.
    ///
    /// # Errors
    /// The centres are longitudes and latitudes.
    pub fn circles(&self) -> Result<Vec<Circle>, FileError> {
        if self.space() == Space::Earth {
            return Err(self.error(
                "it has longitudes and latitudes, and x and y are needed here; project them first",
            ));
        }
        if let Some((own, theirs)) = self
            .summary
            .radius_unit
            .zip(self.coordinate_unit())
            .filter(|(own, theirs)| own.size_in(*theirs).is_none())
        {
            let cause =
                format!("its radii are in {}, and x and y in {}", own.symbol(), theirs.symbol());
            return Err(self
                .error(cause)
                .with_advice("if x and y are longitude and latitude, give {lon_lat=x,y}"));
        }
        let scale = Length::new(1.0, self.summary.radius_unit).in_plane(self.coordinate_unit());
        let circle = |&[x, y, radius]: &[f64; 3]| {
            Circle::new(x, y, radius * scale).map_err(|error| self.error(error))
        };
        let mut circles = Vec::with_capacity(self.len());
        self.rows
            .values
            .iter()
            .try_for_each(|row| circle(row).map(|circle| circles.push(circle)))?;
        Ok(circles)
    }
}

/// The names of all of a file's columns or fields. One with no name of its own goes by its number.
pub(crate) fn column_names(contents: &Contents) -> Vec<String> {
    let names = match contents {
        Contents::Features(collection) => crate::layer::field_names(&collection.features),
        Contents::Table(table) => table.header.names.clone(),
    };
    let own_name = |(place, name): (usize, &String)| {
        if name.is_empty() || names[..place].contains(name) {
            (place + 1).to_string()
        } else {
            name.clone()
        }
    };
    names.iter().enumerate().map(own_name).collect()
}

/// Notes the radii's unit, and the one radius of all if they have no `column`.
fn note_radius(summary: &mut Summary, column: Option<&Column>, options: &TableOptions) {
    summary.radius = options.radius.or(options.default_radius).filter(|_| column.is_none());
    summary.radius_unit =
        column.map_or(summary.radius.and_then(|radius| radius.unit), Column::unit);
    summary.has_vague_radii = column.is_some_and(|own| own.is_vague);
}

fn space_of_points(summary: &Summary) -> Space {
    let is_on_earth =
        summary.radius_unit.is_some() || summary.crs.as_ref().is_some_and(Crs::is_geographic);
    if is_on_earth { Space::Earth } else { Space::Plane }
}

/// A row with its radius, converted to its space and checked there.
#[inline]
fn finished(summary: &Summary, space: Space, [x, y, radius]: [f64; 3]) -> Result<[f64; 3], Fault> {
    let radius = summary.radius.map_or(radius, |radius| radius.value);
    match space {
        Space::Plane => Circle::new(x, y, radius)
            .map(|_| [x, y, radius])
            .map_err(|error| error.to_string().into()),
        Space::Earth => on_earth(summary.crs.as_ref(), [x, y, radius]),
    }
}

fn on_earth(crs: Option<&Crs>, [x, y, radius]: [f64; 3]) -> Result<[f64; 3], Fault> {
    let fault = |message: geom_core::Message| {
        if crs.is_some_and(Crs::is_understood) {
            message.to_string().into()
        } else {
            Fault::Fatal(message)
        }
    };
    let Point { x, y } =
        crs.map_or(Ok(Point::new(x, y)), |crs| crs.to_degrees(Point::new(x, y))).map_err(fault)?;
    Earth::default()
        .circle(x, y, radius)
        .map(|_| [x, y, radius])
        .map_err(|error| error.to_string().into())
}
