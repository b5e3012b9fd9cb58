//! Makes a domain from loose sides.

use super::rings::Domain;
use super::side::{CircleArc, Side};
use crate::arrangement::{Piece, PlaneArrangement, chord_area};
use crate::numeric::Sum;
use crate::overlay::{coordinates, link, snap_ends};
use crate::shapes::{Anchored, Circle, Rect, Segment, ShapeError, clusters};

/// A side with the digits that its ends lose far from the origin.
#[derive(Clone, Copy, Debug)]
pub struct PreciseSide {
    /// The side, rounded.
    pub side: Side,
    ends: [Anchored; 2],
}

impl PreciseSide {
    /// A segment, or the arc of a circle that sweeps an angle.
    pub fn new(ends: [Anchored; 2], arc: Option<(Circle, f64)>) -> Self {
        let chord = Segment::new(ends[0].rounded(), ends[1].rounded());
        let curved = |(circle, angle)| Side::Arc(CircleArc::new(circle, chord, angle));
        Self { side: arc.map_or(Side::Line(chord), curved), ends }
    }

    /// A piece of an arrangement. It is reversed if `sign` is negative.
    pub fn of_piece(
        arrangement: &PlaneArrangement<'_>,
        piece: &Piece<Anchored>,
        sign: f64,
    ) -> Self {
        let side = Self::new([piece.from.point, piece.to.point], arrangement.arc_of(piece));
        if sign > 0.0 { side } else { side.reversed() }
    }

    /// The same side, run the other way.
    #[must_use]
    pub fn reversed(&self) -> Self {
        Self { side: self.side.reversed(), ends: [self.ends[1], self.ends[0]] }
    }

    /// The largest length that its ends were found from.
    fn reach(&self) -> f64 {
        let radius = if let Side::Arc(arc) = self.side { arc.circle().radius() } else { 0.0 };
        self.ends.iter().map(|end| end.offset.x.abs() + end.offset.y.abs()).fold(radius, f64::max)
    }

    /// The places of sides, in groups that lie far apart and so are each closed.
    pub fn clusters(sides: &[Self]) -> Vec<Vec<usize>> {
        // The margin holds the rounding of the ends, and the blur of a crossing at a tangency.
        let bounds = |own: &Self| {
            let Segment { from, to } = own.side.chord();
            let rounding = 16.0 * f64::EPSILON * from.x.abs().max(from.y.abs());
            Rect::around([from, to]).grown(0.5 * own.side.length() + rounding + 1e-7 * own.reach())
        };
        clusters(&sides.iter().map(bounds).collect::<Vec<_>>())
    }
}

impl From<Side> for PreciseSide {
    fn from(side: Side) -> Self {
        Self { side, ends: [side.chord().from.into(), side.chord().to.into()] }
    }
}

impl Domain {
    /// Links sides that have the domain on their left, and whose ends match to within rounding.
    ///
    /// # Errors
    /// [`ShapeError::Unclosed`], if they do not.
    #[doc(hidden)]
    pub fn from_sides(mut sides: Vec<PreciseSide>) -> Result<Self, ShapeError> {
        let mut domain = Self::default();
        for mut cluster in PreciseSide::clusters(&sides) {
            let mut ends: Vec<_> =
                cluster.iter().map(|&i| coordinates(sides[i].side.chord())).collect();
            let size = cluster.iter().map(|&i| sides[i].reach()).fold(0.0, f64::max);
            snap_ends(&mut ends, size).map_err(|end| ShapeError::Unclosed(end.into()))?;
            for (&i, [from, to]) in cluster.iter().zip(ends) {
                sides[i].side.move_ends(Segment::new(from.into(), to.into()));
            }
            // A side whose ends have met is nothing, unless it is most of a circle.
            let is_something =
                |side: Side| side.chord().from != side.chord().to || side.angle().abs() > 1.0;
            cluster.retain(|&i| is_something(sides[i].side));
            let chords: Vec<Segment> = cluster.iter().map(|&i| sides[i].side.chord()).collect();
            for ring in link(&chords, |i| sides[cluster[i]].side.tangents())? {
                let ring = ring.iter().map(|&i| &sides[cluster[i]]);
                let area = area_within(ring.clone());
                if area != 0.0 {
                    domain.push(ring.map(|own| own.side).collect(), area);
                }
            }
        }
        Ok(domain)
    }
}

/// The signed area within a ring, from its true ends. Where those of two sides differ, a segment
/// joins them.
fn area_within<'a>(ring: impl Iterator<Item = &'a PreciseSide> + Clone) -> f64 {
    let Some(first) = ring.clone().next() else { return 0.0 };
    let origin = first.ends[0].rounded();
    let (mut sum, mut last) = (Sum::default(), first.ends[0].seen_from(origin));
    for own in ring {
        let [from, to] = own.ends.map(|end| end.seen_from(origin));
        sum.add(chord_area(last, from));
        sum.add(chord_area(from, to) + own.side.bulge());
        last = to;
    }
    sum.value() + chord_area(last, first.ends[0].seen_from(origin))
}
