//! What to assume where a table does not say.

use super::number::Decimal;
use crate::{Crs, Length, Unit};

/// What to assume where a table does not say. Columns are named as in the header, or by their
/// number from 1.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct TableOptions {
    /// The columns of x and y, which mean the plane.
    pub xy: Option<[String; 2]>,
    /// The columns of longitude and latitude, which mean the Earth.
    pub lon_lat: Option<[String; 2]>,
    /// The column of radii.
    pub radius_column: Option<String>,
    /// Whether these are candidates that have the `radius_column` of the existing circles' file, so
    /// that they may lack it.
    #[doc(hidden)]
    pub shares_radius_column: bool,
    /// The unit of that column, where its name does not give one.
    pub radius_unit: Option<Unit>,
    /// The column of ids.
    pub id_column: Option<String>,
    /// One radius for every row, in place of a column.
    pub radius: Option<Length>,
    /// The radius of every row if there is no column of radii. A column whose name only suggests
    /// radii, such as `pipe_diameter`, is then left unused, with a warning.
    pub default_radius: Option<Length>,
    /// The sheet of a workbook, or the layer of a file that has several.
    pub sheet: Option<String>,
    /// The decimal mark.
    pub decimal: Option<Decimal>,
    /// The coordinate system, if the file names none.
    pub crs: Option<Crs>,
    /// Whether to leave out rows with no usable position or radius, with a warning, and not refuse
    /// the file.
    pub skip_invalid: bool,
    /// Columns with values. A row is kept if, for each column named, it has one of the values.
    pub filters: Vec<(String, String)>,
    /// Further columns whose texts are to be kept.
    pub fields: Vec<String>,
    /// Whether to keep the texts of all its columns, in place of those.
    pub all_fields: bool,
}
