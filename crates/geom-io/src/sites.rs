//! The centres and radii in a user's file.

use std::path::PathBuf;

use geom_core::problems::Ball;
use geom_core::{Circle, Earth, GeoCircle, Point};

use crate::table::{Ids, Role, Table};
use crate::{FileError, Length, Source, TableOptions, Unit};

/// Where coordinates lie.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Space {
    /// x and y, taken as they stand.
    Plane,
    /// Longitude and latitude in degrees.
    Earth,
}

/// Circles as a file gives them.
#[derive(Clone, Debug)]
pub struct Sites {
    path: PathBuf,
    space: Space,
    /// x or longitude, y or latitude, and the radius.
    rows: Vec<[f64; 3]>,
    ids: Ids,
    radius_unit: Option<Unit>,
    coordinate_unit: Option<Unit>,
    warnings: Vec<String>,
}

impl Sites {
    /// Reads a table of circles. It may have no rows.
    ///
    /// # Errors
    /// The first row that cannot be read, or a header that leaves a column in doubt.
    pub fn read(source: Source, options: &TableOptions) -> Result<Self, FileError> {
        let roles = [Role::X, Role::Y, Role::Radius];
        let roles = &roles[..if options.radius.is_some() { 2 } else { 3 }];
        let mut warnings = Vec::new();
        let table = Table::open(source, roles, options, &mut warnings)?;
        let (space, columns) = (table.layout.space, &table.layout.columns);
        let radius_unit = options.radius.map_or_else(|| columns[2].unit, |radius| radius.unit);
        let coordinate_unit = columns[0].unit;
        let (rows, ids) = table.rows(|[x, y, radius]| {
            checked(space, [x, y, options.radius.map_or(radius, |radius| radius.value)])
        })?;
        Ok(Self { path: table.path, space, rows, ids, radius_unit, coordinate_unit, warnings })
    }

    /// Whether the centres are in the plane or on the Earth.
    pub fn space(&self) -> Space {
        self.space
    }

    /// How many circles there are.
    pub fn len(&self) -> usize {
        self.rows.len()
    }

    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.rows.is_empty()
    }

    /// A circle's `id`, else its `name`, else its row number from 1.
    pub fn id(&self, row: usize) -> String {
        self.ids.get(row)
    }

    /// The centres, as x and y or as longitude and latitude.
    pub fn centers(&self) -> impl Iterator<Item = Point> {
        self.rows.iter().map(|row| Point::new(row[0], row[1]))
    }

    /// What was odd in the file.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// An error about this file.
    pub fn error(&self, message: impl std::fmt::Display) -> FileError {
        FileError::new(&self.path, message)
    }

    /// The circles on the Earth.
    ///
    /// # Errors
    /// The centres are in the plane, or the radii have no unit that suits this Earth.
    pub fn geo_circles(&self, earth: Earth) -> Result<Vec<GeoCircle>, FileError> {
        if self.space == Space::Plane {
            return Err(self.error("it has x and y, and longitudes and latitudes are needed here; name those columns with --lon-lat"));
        }
        let radius = |value| Length { value, unit: self.radius_unit }.on(earth).map_err(|message| self.error(message));
        let circle = |&[lon, lat, value]: &[f64; 3]| earth.circle(lon, lat, radius(value)?).map_err(|error| self.error(error));
        self.rows.iter().map(circle).collect()
    }

    /// The circles in the plane. Radii are in the coordinates' unit; where the header names both
    /// units, they are converted to it.
    ///
    /// # Errors
    /// The centres are longitudes and latitudes.
    pub fn circles(&self) -> Result<Vec<Circle>, FileError> {
        if self.space == Space::Earth {
            return Err(self.error(
                "it has longitudes and latitudes, and x and y are needed here; project them first",
            ));
        }
        let scale = match (self.radius_unit, self.coordinate_unit) {
            (Some(Unit::Metres(radius)), Some(Unit::Metres(coordinate))) => radius / coordinate,
            _ => 1.0,
        };
        let circle = |&[x, y, radius]: &[f64; 3]| {
            Circle::new(x, y, radius * scale).map_err(|error| self.error(error))
        };
        let mut circles = Vec::with_capacity(self.len());
        self.rows.iter().try_for_each(|row| circle(row).map(|circle| circles.push(circle)))?;
        Ok(circles)
    }
}

fn checked(space: Space, row: [f64; 3]) -> Result<[f64; 3], String> {
    let [x, y, radius] = row;
    let checked = match space {
        Space::Plane => Circle::new(x, y, radius).map(drop),
        Space::Earth => Earth::default().circle(x, y, radius).map(drop),
    };
    checked.map(|()| row).map_err(|error| error.to_string())
}

/// Reads a table of balls, with columns x, y, z and the radius, and returns them with their ids.
///
/// # Errors
/// As for [`Sites::read`].
pub fn read_balls(source: Source, options: &TableOptions, warnings: &mut Vec<String>) -> Result<(Vec<Ball>, Vec<String>), FileError> {
    let roles = [Role::X, Role::Y, Role::Z, Role::Radius];
    let table = Table::open(source, &roles[..if options.radius.is_some() { 3 } else { 4 }], options, warnings)?;
    let ball = |[x, y, z, radius]: [f64; 4]| Ball::new([x, y, z], options.radius.map_or(radius, |radius| radius.value));
    let (rows, ids) = table.rows(|row| ball(row).map(|_| row).map_err(|error| error.to_string()))?;
    if rows.is_empty() || table.layout.space == Space::Earth {
        return Err(FileError::new(&table.path, "there are no rows of x, y, z and a radius; give one for each ball"));
    }
    Ok((rows.iter().copied().flat_map(ball).collect(), (0..rows.len()).map(|row| ids.get(row)).collect()))
}
