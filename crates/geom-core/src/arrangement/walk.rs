//! The walk round one circle and along one edge, for the plane and the sphere alike.

use super::borders::{Borders, Steps, add_step};
use super::crossing::{CirclePoint, ClippedEdge, Meeting};
use super::pieces::{Curve, Piece, Visitor};
use super::sweep::{State, Sweep};

/// One circle of an arrangement, with the geometry of its surface.
pub(super) trait SweptCircle {
    type Point: Copy;

    /// Visits each edge that may cross the circle, or the *path* that leads from a point of known
    /// winding number to the start of the circle's sweep. It gives the edge's number, its part in
    /// the disk, and what it adds to the winding number at the start.
    fn edges(&self, visit: impl FnMut(usize, Option<ClippedEdge<Self::Point>>, i32));

    /// Visits each other disk that may meet the circle.
    fn disks(&self, visit: impl FnMut(u32, Meeting<Self::Point>));

    /// Runs [`Sweep::round`] on the circle.
    fn round<T: State>(
        &self,
        sweep: &mut Sweep<Self::Point>,
        state: &mut T,
        visit: impl FnMut(&mut T, CirclePoint<Self::Point>, CirclePoint<Self::Point>, f64),
    );
}

/// Shows the visitor each arc of the circle numbered `own`, and returns whether any edge touches
/// its disk. `windings` comes in as the borders' winding numbers at the far end of the path, and
/// goes out as those at the start of the sweep.
#[inline]
pub(super) fn walk_circle<C: SweptCircle, V: Visitor<C::Point>, const D: usize>(
    (own, circle): (u32, &C),
    borders: &Borders<D>,
    windings: &mut Steps,
    sweep: &mut Sweep<C::Point>,
    visitor: &mut V,
) -> bool {
    let (mut is_touched, mut is_crossed) = (false, false);
    circle.edges(|edge, inside, winding| {
        let (owner, weight) = borders.owner(edge);
        add_step(windings, owner, weight * winding);
        is_touched |= inside.is_some();
        for crossing in inside.iter().flat_map(ClippedEdge::crossings) {
            sweep.cross_edge(owner, crossing.weighted(weight));
            is_crossed = true;
        }
    });
    if V::REGION_ONLY && !is_crossed && windings.iter().all(|winding| winding.1 <= 0) {
        return is_touched;
    }
    windings.iter().for_each(|&(owner, count)| sweep.hold(owner, count));
    circle.disks(|other, meeting| sweep.meet(other, meeting, other < own));
    circle.round(sweep, visitor, |visitor, from, to, span| {
        visitor.piece(&Piece { curve: Curve::Circle(own), from, to, span }, &[(own, 1)]);
    });
    is_touched
}

/// Shows the visitor each stretch of an edge with these ends. The sweep must already have the
/// edge's crossings with the disks.
#[inline]
pub(super) fn walk_edge<P: Copy, const D: usize>(
    (edge, ends): (usize, [P; 2]),
    precedes: impl Fn(&CirclePoint<P>, &CirclePoint<P>) -> bool,
    borders: &Borders<D>,
    sweep: &mut Sweep<P>,
    visitor: &mut impl Visitor<P>,
) {
    let [right, to_left] = borders.sides(edge);
    right.iter().for_each(|&(owner, count)| sweep.hold(owner, count));
    sweep.along(ends, precedes, visitor, |visitor, from, to| {
        visitor.piece(&Piece::straight(edge, from, to), to_left)
    });
}
