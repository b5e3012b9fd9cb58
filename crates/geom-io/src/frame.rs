//! Tables that are in memory already, such as a pandas DataFrame. They are read by the same rules as
//! files.

use std::borrow::Cow;

use geom_core::Point;

use crate::table::cell;

/// Named columns of one length, and any geometry for each row.
#[derive(Debug, Default)]
pub struct Frame {
    /// How many rows it has.
    pub rows: usize,
    /// Each column's name and values.
    pub columns: Vec<(String, Values)>,
    /// The rows' shapes, if they have any.
    pub geometry: Option<Geometry>,
    /// The system of those, as a code or as WKT.
    pub crs: Option<String>,
}

/// A column. NaN and an empty text mean no value.
#[derive(Debug)]
pub enum Values {
    /// Real numbers.
    Numbers(Vec<f64>),
    /// Whole numbers, which as ids may need all their digits.
    Integers(Vec<i64>),
    /// Anything else.
    Texts(Vec<String>),
}

/// A shape for each row.
#[derive(Debug)]
pub enum Geometry {
    /// A point each.
    Points(Vec<Point>),
    /// Well-known binary; none where a row has no geometry.
    Binary(Vec<Option<Vec<u8>>>),
}

impl Values {
    /// A row's cell, typed as in `table::cell`.
    pub(crate) fn cell(&self, row: usize) -> Cow<'_, str> {
        let cell = match self {
            Self::Numbers(all) => {
                all.get(row).filter(|own| !own.is_nan()).map(|&own| cell::from_number(own).into())
            }
            Self::Integers(all) => all.get(row).map(|own| cell::from_digits(own).into()),
            Self::Texts(all) => all.get(row).map(|own| own.as_str().into()),
        };
        cell.unwrap_or_default()
    }
}
