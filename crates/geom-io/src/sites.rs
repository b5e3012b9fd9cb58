//! The centres and radii in a user's file.

use std::path::PathBuf;

use geom_core::{Circle, Point};

use crate::table::{Ids, Role, Table};
use crate::{FileError, Source, TableOptions, Unit};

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
    if space == Space::Earth {
        check_degrees(Point::new(x, y))?;
    }
    Circle::new(x, y, radius).map(|_| row).map_err(|error| error.to_string())
}

pub(crate) fn check_degrees(Point { x: lon, y: lat }: Point) -> Result<(), String> {
    if lat.abs() > 90.0 {
        Err(format!(
            "the latitude {lat} is outside −90 to 90; are longitude and latitude swapped, or not in degrees?"
        ))
    } else if lon.abs() > 360.0 {
        Err(format!("the longitude {lon} is outside −360 to 360; give it in degrees"))
    } else {
        Ok(())
    }
}
