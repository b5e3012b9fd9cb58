//! The balls in a user's table.

use geom_core::Warning;
use geom_core::problems::Ball;

use crate::formats::{self, Contents};
use crate::table::Wanted;
use crate::{FileError, Source, Summary, TableOptions};

/// Balls as a file gives them.
#[derive(Clone, Debug)]
pub struct Balls {
    balls: Vec<Ball>,
    ids: Vec<String>,
    positions: Vec<usize>,
    warnings: Vec<Warning>,
    summary: Summary,
}

impl Balls {
    /// Reads a table with columns x, y, z and the radius, all in one unit.
    ///
    /// # Errors
    /// As for [`Sites::read`](crate::Sites::read), or options that speak of the Earth or of units.
    pub fn read(source: Source, options: &TableOptions) -> Result<Self, FileError> {
        let has_unit = options.radius.and_then(|radius| radius.unit).or(options.radius_unit);
        if options.lon_lat.is_some() || options.crs.is_some() || has_unit.is_some() {
            return Err(source
                .error("balls have x, y, z and a radius in one unit")
                .with_advice("give {radius} bare, and no {lon_lat}, {crs} or {radius_unit}"));
        }
        Self::read_bare(source, options)
    }

    /// The same, taking no notice of units.
    fn read_bare(source: Source, options: &TableOptions) -> Result<Self, FileError> {
        let path = source.path.clone();
        let no_rows = || {
            FileError::new(
                &path,
                "there are no rows of x, y, z and a radius; give one for each ball",
            )
        };
        let options = &TableOptions { default_radius: None, ..options.clone() };
        let Contents::Table(mut table) = formats::read(source, Wanted::Balls, options)? else {
            return Err(no_rows());
        };
        let ball = |[x, y, z, radius]: [f64; 4]| {
            Ball::new([x, y, z], options.radius.map_or(radius, |radius| radius.value))
        };
        let rows = table.rows(options, |row| {
            ball(row).map(|_| row).map_err(|error| error.to_string().into())
        })?;
        if rows.values.is_empty() || table.columns[0].role.is_angle() {
            return Err(no_rows());
        }
        let (count, skipped_rows) = (rows.values.len(), rows.skipped.count);
        Ok(Self {
            balls: rows.values.iter().copied().flat_map(ball).collect(),
            ids: (0..count).map(|row| rows.id(row)).collect(),
            positions: (0..count).map(|row| rows.number(row) - 1).collect(),
            summary: Summary {
                rows: count,
                skipped_rows,
                radius: options.radius,
                coordinate_unit: table.unit(options),
                ..table.summary()
            },
            warnings: table.warnings,
        })
    }

    /// How the file was read.
    pub fn summary(&self) -> &Summary {
        &self.summary
    }

    /// The balls.
    pub fn balls(&self) -> &[Ball] {
        &self.balls
    }

    /// Each one's `id`, else its `name`, else its row number from 1.
    pub fn ids(&self) -> &[String] {
        &self.ids
    }

    /// Each one's position from 0 among all the rows, with those that were left out.
    #[doc(hidden)]
    pub fn positions(&self) -> &[usize] {
        &self.positions
    }

    /// What was odd in the file.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }
}

/// Reads a table of balls, with columns x, y, z and the radius, and returns them with their ids.
///
/// # Errors
/// As for [`Sites::read`](crate::Sites::read).
pub fn read_balls(
    source: Source,
    options: &TableOptions,
    warnings: &mut Vec<String>,
) -> Result<(Vec<Ball>, Vec<String>), FileError> {
    let read = Balls::read_bare(source, options)?;
    warnings.extend(crate::warnings::texts(&read.warnings));
    Ok((read.balls, read.ids))
}
