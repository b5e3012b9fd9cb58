//! What it means for a circle to meet a disk or an edge, in the plane and on the sphere alike.

use crate::shapes::{Point, Vector};

/// A point on a circle, in two forms, each as accurate as it can be.
#[derive(Clone, Copy, Debug, Default)]
pub struct CirclePoint<P = Point> {
    /// From the circle's centre to the point, in the circle's own plane.
    pub radial: Vector,
    /// The point.
    pub point: P,
}

/// How another disk meets a circle.
#[derive(Clone, Copy, Debug)]
pub enum Meeting<P = Point> {
    /// It covers none of the circle, save perhaps a point of tangency.
    Misses,
    /// It covers all of the circle.
    Covers,
    /// It is the same disk.
    Same,
    /// It is the complement of the circle's own disk, on the sphere.
    Opposite,
    /// It covers the arc anticlockwise from `enter` to `leave`.
    Arc {
        /// Where the circle enters the disk.
        enter: CirclePoint<P>,
        /// Where the circle leaves the disk.
        leave: CirclePoint<P>,
        /// Whether that is more than half of the circle.
        major: bool,
    },
}

impl<P> Meeting<P> {
    /// The same, with its points in another form.
    #[inline]
    pub fn map<Q>(self, convert: impl Fn(CirclePoint<P>) -> CirclePoint<Q>) -> Meeting<Q> {
        match self {
            Self::Misses => Meeting::Misses,
            Self::Covers => Meeting::Covers,
            Self::Same => Meeting::Same,
            Self::Opposite => Meeting::Opposite,
            Self::Arc { enter, leave, major } => {
                Meeting::Arc { enter: convert(enter), leave: convert(leave), major }
            }
        }
    }
}

/// Where an edge crosses a circle.
#[derive(Clone, Copy, Debug)]
pub struct EdgeCrossing<P = Point> {
    /// From 0 at the edge's start to 1 at its end.
    pub share: f64,
    /// The place.
    pub at: CirclePoint<P>,
    /// 1 if the edge enters the disk, and −1 if it leaves.
    pub step: i32,
}

impl<P> EdgeCrossing<P> {
    /// The crossing of `weight` edges that lie on each other.
    #[inline]
    #[must_use]
    pub fn weighted(self, weight: i32) -> Self {
        Self { step: self.step * weight, ..self }
    }
}

/// The part of an edge that lies in a disk.
#[derive(Clone, Copy, Debug)]
pub struct ClippedEdge<P = Point> {
    /// Where it enters; none if it starts inside.
    pub enter: Option<EdgeCrossing<P>>,
    /// Where it leaves; none if it ends inside.
    pub leave: Option<EdgeCrossing<P>>,
}

impl<P: Copy> ClippedEdge<P> {
    /// The same, with its points in another form.
    #[inline]
    pub fn map<Q>(self, convert: impl Fn(CirclePoint<P>) -> CirclePoint<Q>) -> ClippedEdge<Q> {
        let crossing =
            |EdgeCrossing { share, at, step }| EdgeCrossing { share, at: convert(at), step };
        ClippedEdge { enter: self.enter.map(crossing), leave: self.leave.map(crossing) }
    }

    /// The crossings that there are.
    #[inline]
    pub fn crossings(&self) -> impl Iterator<Item = EdgeCrossing<P>> + use<P> {
        self.enter.into_iter().chain(self.leave)
    }
}
