//! What the plane and the sphere have in common, as far as polygons go.

use super::index::Bounds;
use super::predicates::{orient, wide_orient};
use super::wide::Wide;
use crate::{Point, Segment};

/// A surface with straight edges between points of `D` coordinates.
pub trait Ground<const D: usize> {
    /// Exact in sign: positive if `c` is to the left of the line from `a` to `b`.
    fn side(&self, a: [f64; D], b: [f64; D], c: [f64; D]) -> f64;
    /// Whether `point`, on the line from `start` to `far`, is on that side of `start`.
    fn is_towards(&self, start: [f64; D], far: [f64; D], point: [f64; D]) -> bool;
    /// A box that holds the edge.
    fn bounds(&self, edge: [[f64; D]; 2]) -> Bounds<D>;
    /// Where `edge` crosses `other`, given that each one's ends straddle the other's line.
    fn meet(&self, edge: [[f64; D]; 2], other: [[f64; D]; 2]) -> [f64; D];
    /// The place from which windings are counted to `point`, along a straight path.
    fn reference(&self, point: [f64; D]) -> [f64; D];
    /// A test of whether that path may touch a box.
    fn path_test(&self, point: [f64; D]) -> impl Fn(&Bounds<D>) -> bool;
    /// Whether a ring means the side that holds the reference. `edges` bound the other side, and
    /// `first` is one of them as the ring ran.
    fn means_outside(&self, edges: &[[[f64; D]; 2]], first: [[f64; D]; 2]) -> bool;
    /// The point as its owner would write it.
    fn locate(&self, point: [f64; D]) -> Point;
}

/// A segment as an edge on the [`Plane`].
#[inline]
pub fn coordinates(segment: Segment) -> [[f64; 2]; 2] {
    [segment.from.into(), segment.to.into()]
}

/// The Euclidean plane.
pub struct Plane;

impl Ground<2> for Plane {
    #[inline]
    fn side(&self, a: [f64; 2], b: [f64; 2], c: [f64; 2]) -> f64 {
        orient(a.into(), b.into(), c.into())
    }

    fn is_towards(&self, start: [f64; 2], far: [f64; 2], point: [f64; 2]) -> bool {
        (point[0] - start[0]) * (far[0] - start[0]) + (point[1] - start[1]) * (far[1] - start[1])
            > 0.0
    }

    fn bounds(&self, [from, to]: [[f64; 2]; 2]) -> Bounds<2> {
        Bounds::about(from, 0.0).union(Bounds::about(to, 0.0))
    }

    fn meet(&self, [from, to]: [[f64; 2]; 2], other: [[f64; 2]; 2]) -> [f64; 2] {
        let other = Segment::new(other[0].into(), other[1].into());
        let (before, after) = (wide_orient(other, from.into()), wide_orient(other, to.into()));
        let share = before / (before - after);
        let share = if (0.0..=1.0).contains(&share.high) { share } else { 0.5.into() };
        [0, 1].map(|k| (Wide::from(from[k]) + Wide::sum(to[k], -from[k]) * share).high)
    }

    fn reference(&self, point: [f64; 2]) -> [f64; 2] {
        [2.0 * crate::circle::LARGEST, point[1]]
    }

    fn path_test(&self, point: [f64; 2]) -> impl Fn(&Bounds<2>) -> bool {
        let path = self.bounds([point, self.reference(point)]);
        move |bounds| bounds.meets(&path)
    }

    fn means_outside(&self, _: &[[[f64; 2]; 2]], _: [[f64; 2]; 2]) -> bool {
        false
    }

    fn locate(&self, point: [f64; 2]) -> Point {
        point.into()
    }
}
