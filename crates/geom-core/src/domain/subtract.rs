//! Takes a disk away from a domain.
//!
//! This is an arrangement of one circle with the domain's sides, and [`Sweep`] cuts both into
//! pieces. Only the choice of pieces is its own. A domain's corners have been rounded, so they lie
//! a little off their circles, and counting crossings as an [`Arrangement`] does would leave
//! slivers along a circle that bounds the domain already. Each piece is probed instead.
//!
//! Crossings are found in double-double, so a circle far larger than the domain costs no digits.
//!
//! [`Arrangement`]: crate::arrangement::Arrangement

use super::rings::Domain;
use super::side::{CircleArc, Side};
use crate::arrangement::{
    CirclePoint, CircularSegment, ClippedEdge, Depth, Disk, EdgeCrossing, Meeting, REGION, Sweep,
};
use crate::shapes::{Circle, Point, Segment, ShapeError, Vector};

/// Shares of the way along a piece at which it is probed. They are arbitrary, and no simple
/// fractions. One may fall on a point of tangency, but not two.
const PROBES: [f64; 3] = [0.271_828, 0.514_229, 0.763_932];

fn mostly(test: impl Fn(f64) -> bool) -> bool {
    PROBES.into_iter().filter(|&share| test(share)).count() > 1
}

impl Domain {
    /// What is left outside the disk.
    ///
    /// # Panics
    /// Where [`Domain::try_without`] gives an error.
    #[must_use]
    pub fn without(&self, circle: &Circle) -> Self {
        self.try_without(circle).unwrap_or_else(|error| panic!("{error}"))
    }

    /// What is left outside the disk.
    ///
    /// # Errors
    /// [`ShapeError::Unclosed`], if the pieces of its outline cannot be joined.
    pub fn try_without(&self, circle: &Circle) -> Result<Self, ShapeError> {
        if circle.radius() == 0.0 {
            return Ok(self.clone());
        }
        let is_near = |side: &Side| side.bounds().meets(circle.bounds());
        let (mut near, mut left) = (Vec::<Side>::new(), Self::default());
        for (ring, &area) in self.rings.iter().zip(&self.areas) {
            if ring.iter().any(is_near) { near.extend(ring) } else { left.push(ring.clone(), area) }
        }
        let disk = Disk::precise(circle);
        let blur = self.blur(circle, near.iter().filter(|side| is_near(side)));

        let (mut sides, mut along, mut round) = (Vec::new(), Sweep::default(), Sweep::default());
        for piece in near.iter().flat_map(|side| cut(side, &disk, &mut along)) {
            let start = piece.chord().from;
            if disk.clearance(start).abs() < blur {
                let at = CirclePoint { radial: start - circle.center(), point: start };
                round.cross_edge(REGION, EdgeCrossing { share: 0.0, at, step: 0 });
            }
            sides.extend(mostly(|share| disk.clearance(piece.at(share)) >= blur).then_some(piece));
        }
        let beyond = |point: Point| point + (point - circle.center()) * (blur / circle.radius());
        disk.walk(&mut round, &mut Depth::default(), |_, from, to, span| {
            let angle = CircularSegment::new(&disk, from, to, span).angle();
            let arc =
                Side::Arc(CircleArc::new(*circle, Segment::new(to.point, from.point), -angle));
            sides.extend(mostly(|share| self.contains(beyond(arc.at(share)))).then_some(arc));
        });
        let cut = Self::from_sides(sides.into_iter().map(Into::into).collect())?;
        cut.rings.into_iter().zip(cut.areas).for_each(|(ring, area)| left.push(ring, area));
        Ok(left)
    }

    /// How far the domain's sides may be from where they should be. What lies within this of the
    /// circle is taken away with it, so that no sliver is left.
    fn blur<'a>(&self, circle: &Circle, near: impl Iterator<Item = &'a Side>) -> f64 {
        /// A tenth of the accuracy that areas are held to. It allows for circles that were read
        /// back from three rounded points.
        const LEAST: f64 = 1e-12;
        let misfit = |side: &Side| {
            let Side::Arc(arc) = side else { return 0.0 };
            let off = |end: Point| Disk::precise(&arc.circle()).clearance(end).abs();
            off(side.chord().from) + off(side.chord().to)
        };
        let bounds = self.bounds();
        let within = bounds.intersection(circle.bounds());
        if !within.has_area() {
            return 0.0;
        }
        let rounding = 8.0 * f64::EPSILON * (within.center().to_vector().length() + bounds.size());
        LEAST * circle.radius().min(bounds.size())
            + rounding
            + 2.0 * near.map(misfit).fold(0.0, f64::max)
    }
}

/// A side's pieces between its crossings with the circle. The sweep's points carry their share of
/// the way along.
fn cut(side: &Side, disk: &Disk, sweep: &mut Sweep<(f64, Point)>) -> Vec<Side> {
    let chord = side.chord();
    let mut note = |share: f64, point: Point| {
        if 0.0 < share && share < 1.0 {
            let at = CirclePoint { radial: Vector::default(), point: (share, point) };
            let enter = Some(EdgeCrossing { share, at, step: 0 });
            sweep.cross_disk(0, &ClippedEdge { enter, leave: None });
        }
    };
    match side {
        Side::Line(line) => (disk.clip_edge(*line).iter().flat_map(ClippedEdge::crossings))
            .for_each(|crossing| note(crossing.share, crossing.at.point)),
        Side::Arc(arc) => {
            if let Meeting::Arc { enter, leave, .. } = Disk::precise(&arc.circle()).meet(disk) {
                for point in [enter.point, leave.point] {
                    note(side.share_at(point - chord.from), point);
                }
            }
        }
    }
    let mut pieces = Vec::new();
    sweep.along(
        [(0.0, chord.from), (1.0, chord.to)],
        |_, _| false,
        &mut Depth::default(),
        |_, from, to| {
            let mut piece = side.part(from.0, to.0);
            piece.move_ends(Segment::new(from.1, to.1));
            pieces.push(piece);
        },
    );
    pieces
}
