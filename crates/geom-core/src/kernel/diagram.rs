//! Every arc and stretch of edge in an arrangement, with what lies on its two sides. The code that
//! uses this serves the plane and the sphere alike.

use rayon::prelude::*;

use super::sweep::{Spot, State};

/// A circle or an edge, by its number.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Curve {
    /// A circle, walked with its (small) disk on the left.
    Circle(u32),
    /// An edge of the borders.
    Edge(u32),
}

/// A part of a curve that nothing crosses.
#[derive(Clone, Copy, Debug)]
pub struct Piece<P> {
    /// Its curve.
    pub curve: Curve,
    /// Its start; on an edge, only the point counts.
    pub from: Spot<P>,
    /// Its end.
    pub to: Spot<P>,
    /// An arc's size in turns.
    pub turns: f64,
}

impl<P> Piece<P> {
    /// A stretch of an edge.
    #[inline]
    pub fn straight(edge: usize, from: P, to: P) -> Self {
        let spot = |point| Spot { radial: crate::Vector::default(), point };
        Self { curve: Curve::Edge(edge as u32), from: spot(from), to: spot(to), turns: 0.0 }
    }
}

/// A state that is shown each piece.
pub trait Visitor<P>: State + Send {
    /// Whether circles that lie wholly outside the region may be skipped.
    const REGION_ONLY: bool = true;
    /// Whether circles are cut by each other, or by edges alone.
    const CIRCLES_MEET: bool = true;

    /// The state is that on the piece's right; `to_left` would make it that on its left.
    fn piece(&mut self, piece: &Piece<P>, to_left: &[(u32, i32)]);

    /// Asked before each circle; false ends the walk early.
    fn goes_on(&mut self) -> bool {
        true
    }
}

/// Circles and borders on some surface.
pub trait Diagram: Sync {
    /// A point of the surface.
    type Point: Copy + Send + Sync;

    /// The circles that have a length, in an order that keeps neighbours together, then the edges.
    fn curves(&self) -> Vec<Curve>;
    /// Shows the visitor the pieces of these curves, and leaves its state as it was.
    fn walk(&self, curves: &[Curve], visitor: &mut impl Visitor<Self::Point>);
    /// The part of Green's integral along a piece that depends on the origin.
    fn fan(&self, piece: &Piece<Self::Point>, origin: Self::Point) -> f64;
    /// The part that does not.
    fn bulge(&self, piece: &Piece<Self::Point>) -> f64;
    /// [`Diagram::bulge`] for each of many pieces, which may be faster.
    fn bulges(&self, pieces: &[Piece<Self::Point>]) -> Vec<f64> {
        pieces.iter().map(|piece| self.bulge(piece)).collect()
    }

    /// The circles that hold the whole surface.
    fn owners_everywhere(&self) -> Vec<u32> {
        Vec::new()
    }
    /// Green's integral along a piece, about `origin`.
    #[inline]
    fn integral(&self, piece: &Piece<Self::Point>, origin: Self::Point) -> f64 {
        self.fan(piece, origin) + self.bulge(piece)
    }
    /// An origin for a set that lies within these disks; none if they are all too large.
    fn origin_within(&self, disks: &[u32]) -> Option<Self::Point>;
    /// An origin for any set.
    fn any_origin(&self) -> Self::Point;
    /// The area of a set whose boundary has this integral about [`Diagram::any_origin`]. `holds`
    /// says whether the set includes a place that is in exactly these owners.
    fn settle(&self, integral: f64, holds: impl Fn(&[(u32, i32)]) -> bool) -> f64;
    /// Roughly the length of a piece, times the largest distance that its rounding scales with.
    fn noise(&self, piece: &Piece<Self::Point>) -> f64;

    /// Walks all the curves on threads, with a visitor for each run of them. The runs do not depend
    /// on the number of threads.
    fn walk_all<V: Visitor<Self::Point>>(&self, visitor: impl Fn() -> V + Sync) -> Vec<V> {
        self.walk_runs(&self.curves(), visitor)
    }

    /// The same for some of the curves, circles first.
    fn walk_runs<V: Visitor<Self::Point>>(
        &self,
        curves: &[Curve],
        visitor: impl Fn() -> V + Sync,
    ) -> Vec<V> {
        const MOST_RUNS: usize = 32;
        let walk = |run: &[Curve]| {
            let mut visitor = visitor();
            self.walk(run, &mut visitor);
            visitor
        };
        if curves.is_empty() {
            return Vec::new();
        }
        curves.par_chunks(curves.len().div_ceil(MOST_RUNS).max(256)).map(walk).collect()
    }
}
