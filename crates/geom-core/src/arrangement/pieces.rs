//! The pieces of an arrangement, and the interface through which the plane and the sphere both
//! offer them.

use rayon::prelude::*;

use super::crossing::CirclePoint;
use super::sweep::State;
use crate::control::{Context, Meter, MethodError};
use crate::shapes::Vector;

/// A circle or an edge, by its number.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Curve {
    /// A circle, walked with its disk on the left; on the sphere, its small cap.
    Circle(u32),
    /// An edge of the borders.
    Edge(u32),
}

/// A part of a curve that nothing crosses: one edge of the arrangement.
#[derive(Clone, Copy, Debug)]
pub struct Piece<P> {
    /// Its curve.
    pub curve: Curve,
    /// Its start; on an edge, only the point counts.
    pub from: CirclePoint<P>,
    /// Its end.
    pub to: CirclePoint<P>,
    /// An arc's angle, as a pseudo-angle.
    pub span: f64,
}

impl<P> Piece<P> {
    /// A stretch of an edge.
    #[inline]
    pub fn straight(edge: usize, from: P, to: P) -> Self {
        let end = |point| CirclePoint { radial: Vector::default(), point };
        Self { curve: Curve::Edge(edge as u32), from: end(from), to: end(to), span: 0.0 }
    }

    /// Whether it is part of a circle.
    #[inline]
    pub fn is_arc(&self) -> bool {
        matches!(self.curve, Curve::Circle(_))
    }
}

/// A sweep's state that is shown each piece.
pub trait Visitor<P>: State + Send {
    /// Whether circles that lie wholly outside the region may be skipped.
    const REGION_ONLY: bool = true;

    /// The state is that on the piece's right. The steps `to_left` would make it that on its left.
    fn piece(&mut self, piece: &Piece<P>, to_left: &[(u32, i32)]);

    /// Asked before each circle; false ends the walk early.
    fn goes_on(&mut self) -> bool {
        true
    }
}

/// Circles and borders on some surface.
///
/// The area of any set that they bound is the sum of Green's integral along its pieces, all taken
/// about one origin. The integral is split in two, so that a piece between two sets, each with an
/// origin of its own, costs only one arctangent.
pub trait Arrangement: Sync {
    /// A point of the surface.
    type Point: Copy + Send + Sync;

    /// The circles that have a length, in an order that keeps neighbours together, then the edges.
    fn curves(&self) -> Vec<Curve>;

    /// Shows the visitor the pieces of these curves, and leaves its state as it was. Each curve is
    /// a step of the meter.
    ///
    /// # Errors
    /// The work was cancelled.
    fn walk(
        &self,
        curves: &[Curve],
        meter: &Meter<'_>,
        visitor: &mut impl Visitor<Self::Point>,
    ) -> Result<(), MethodError>;

    /// The term of Green's integral that depends on the origin: the signed area of the triangles
    /// from the origin to the piece's chord, or on the sphere to the two radii of its sector.
    fn origin_term(&self, piece: &Piece<Self::Point>, origin: Self::Point) -> f64;

    /// The term that is the same about any origin: the area between an arc and its chord, or on the
    /// sphere the area of its sector.
    fn arc_term(&self, piece: &Piece<Self::Point>) -> f64;

    /// [`Arrangement::arc_term`] for each of many pieces, which may be faster.
    fn arc_terms(&self, pieces: &[Piece<Self::Point>]) -> Vec<f64> {
        pieces.iter().map(|piece| self.arc_term(piece)).collect()
    }

    /// Green's integral along a piece, about `origin`.
    #[inline]
    fn integral(&self, piece: &Piece<Self::Point>, origin: Self::Point) -> f64 {
        self.origin_term(piece, origin) + self.arc_term(piece)
    }

    /// The disks that hold every point which is in no small cap: those larger than a hemisphere.
    fn owners_everywhere(&self) -> Vec<u32> {
        Vec::new()
    }

    /// An origin about which the integral is the area itself, for a set that lies within all these
    /// disks. There is none if they are all too large.
    fn origin_within(&self, disks: &[u32]) -> Option<Self::Point>;

    /// An origin for any set.
    fn any_origin(&self) -> Self::Point;

    /// The area of a set whose boundary has this integral about [`Arrangement::any_origin`]. On the
    /// sphere a boundary leaves open which side is meant, so `holds` is asked whether the set
    /// includes a place that is in exactly these owners.
    fn area_from(&self, integral: f64, holds: impl Fn(&[(u32, i32)]) -> bool) -> f64;

    /// The size of the terms in a piece's integral about `origin`. Its rounding error is about ε
    /// times this.
    fn rounding_scale(&self, piece: &Piece<Self::Point>, origin: Self::Point) -> f64;

    /// Walks these curves, circles first, on threads. Each run of them gets a visitor of its own,
    /// and the runs do not depend on the number of threads.
    ///
    /// # Errors
    /// The work was cancelled.
    fn walk_in_runs<V: Visitor<Self::Point>>(
        &self,
        curves: &[Curve],
        context: &Context,
        visitor: impl Fn() -> V + Sync,
    ) -> Result<Vec<V>, MethodError> {
        /// Enough runs to keep the threads level, and each long enough to repay its visitor.
        const MOST_RUNS: usize = 32;
        const SHORTEST_RUN: usize = 256;
        debug_assert!(curves.is_sorted_by_key(|curve| matches!(curve, Curve::Edge(_))));
        let meter = context.meter(curves.len() as u64);
        let walk = |run: &[Curve]| {
            let mut visitor = visitor();
            self.walk(run, &meter, &mut visitor).map(|()| visitor)
        };
        let length = curves.len().div_ceil(MOST_RUNS).max(SHORTEST_RUN);
        curves.par_chunks(length).map(walk).collect::<Vec<_>>().into_iter().collect()
    }
}
