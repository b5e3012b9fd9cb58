//! What can go wrong with a shape.

/// A shape that cannot be made.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum ShapeError {
    /// A coordinate that is not finite, or too large.
    #[error("the coordinate {0:?} is out of range; give a finite number within ±1e50")]
    Coordinate(f64),
    /// A radius that is negative, not finite, or too large or small.
    #[error("the radius {0:?} is out of range; give 0, or a positive number from 1e-50 to 1e50")]
    Radius(f64),
    /// A latitude beyond a pole.
    #[error(
        "the latitude {0:?} is outside −90 to 90; are longitude and latitude swapped, or not in \
         degrees?"
    )]
    Latitude(f64),
    /// A longitude of more than a whole turn.
    #[error("the longitude {0:?} is outside −360 to 360; give it in degrees")]
    Longitude(f64),
    /// An edge on the Earth that could go more than one way.
    #[error("the edge from ({}, {}) to ({}, {}) spans 180° or more, so its way is not clear; add corners along it", .0.x, .0.y, .1.x, .1.y)]
    LongEdge(crate::Point, crate::Point),
    /// An outline with more corners than can be held.
    #[error("the region's outline passes the limit of 50 million corners; simplify it")]
    TooLong,
    /// A ring of segments and arcs with a gap in it.
    #[error("a ring has a gap at ({}, {}); start each side where the last one ends", .0.x, .0.y)]
    OpenRing(crate::Point),
    /// A region that encloses nothing.
    #[error("the region has no area; give a polygon with three or more corners not on one line")]
    NoArea,
    /// Edges whose crossings could not be separated in floating point.
    #[error("the region's edges cross too densely to be resolved; simplify or round its outline")]
    Tangled,
    /// A computed outline whose pieces do not join into rings, near this point.
    #[error("the outline found does not close near ({}, {}), as its pieces are lost in rounding; move the scene nearer the origin, or leave out circles too small to show beside the rest", .0.x, .0.y)]
    Unclosed(crate::Point),
    /// A ring that crosses itself more than this many times.
    #[error(
        "a ring crosses itself more than the limit of {0} times; list its corners in their order along the outline"
    )]
    TooManyCrossings(usize),
}
