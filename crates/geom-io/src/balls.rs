//! The balls in a user's table.

use geom_core::problems::Ball;

use crate::table::{Role, Table};
use crate::{FileError, Source, Space, TableOptions};

/// Reads a table of balls, with columns x, y, z and the radius, and returns them with their ids.
///
/// # Errors
/// As for [`Sites::read`](crate::Sites::read).
pub fn read_balls(
    source: Source,
    options: &TableOptions,
    warnings: &mut Vec<String>,
) -> Result<(Vec<Ball>, Vec<String>), FileError> {
    let roles = [Role::X, Role::Y, Role::Z, Role::Radius];
    let table = Table::open(
        source,
        &roles[..if options.radius.is_some() { 3 } else { 4 }],
        options,
        warnings,
    )?;
    let ball = |[x, y, z, radius]: [f64; 4]| {
        Ball::new([x, y, z], options.radius.map_or(radius, |radius| radius.value))
    };
    let (rows, ids) =
        table.rows(|row| ball(row).map(|_| row).map_err(|error| error.to_string()))?;
    warnings.extend(table.summary_warning(&ids));
    if rows.is_empty() || table.layout.space == Space::Earth {
        return Err(FileError::new(
            &table.path,
            "there are no rows of x, y, z and a radius; give one for each ball",
        ));
    }
    Ok((
        rows.iter().copied().flat_map(ball).collect(),
        (0..rows.len()).map(|row| ids.get(row)).collect(),
    ))
}
