//! Points that keep their digits far from the origin.

use super::point::{Point, Vector};

/// A point as an offset from an exact one near it, such as a crossing from its circle's centre.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Anchored {
    /// The exact point.
    pub anchor: Point,
    /// From there to this one.
    pub offset: Vector,
}

impl Anchored {
    /// Its coordinates in a frame at `origin`, good to a rounding of the anchor's in that frame.
    #[inline]
    pub fn seen_from(self, origin: Point) -> Point {
        self.anchor.seen_from(origin) + self.offset
    }

    /// The nearest plain point.
    #[inline]
    pub fn rounded(self) -> Point {
        self.anchor + self.offset
    }

    /// The vector from it to `other`.
    #[inline]
    pub fn to(self, other: Self) -> Vector {
        (other.anchor - self.anchor) + (other.offset - self.offset)
    }
}

impl From<Point> for Anchored {
    #[inline]
    fn from(anchor: Point) -> Self {
        Self { anchor, offset: Vector::default() }
    }
}
