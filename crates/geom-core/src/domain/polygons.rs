//! A domain as valid polygons.

use super::rings::Domain;
use crate::overlay::valid_polygons;
use crate::shapes::{Point, ShapeError};

impl Domain {
    /// Valid polygons within `tolerance` of it, each an anticlockwise ring and its clockwise holes.
    ///
    /// # Errors
    /// The flattened edges cannot be dissolved.
    #[doc(hidden)]
    pub fn to_polygons(&self, tolerance: f64) -> Result<Vec<Vec<Vec<Point>>>, ShapeError> {
        valid_polygons(self.flattened(tolerance), |_| tolerance)
    }
}
