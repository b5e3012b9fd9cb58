//! Takes a disk away from a domain.
//!
//! Crossings are found in wide numbers, and places on an arc are measured from a point of it. So a
//! circle far larger than the domain costs no digits.

use std::f64::consts::TAU;

use super::{CircleArc, Domain, Side};
use crate::kernel::crossing::Disk;
use crate::kernel::sweep::Meeting;
use crate::{Circle, Point, Segment, Vector};

/// Places along a piece at which it is tested. One may be a point of tangency, but not two.
const PROBES: [f64; 3] = [0.271_828, 0.514_229, 0.763_932];

fn mostly(test: impl Fn(f64) -> bool) -> bool {
    PROBES.into_iter().filter(|&share| test(share)).count() > 1
}

impl Domain {
    /// What is left outside the disk.
    #[must_use]
    pub fn without(&self, circle: &Circle) -> Self {
        if circle.radius() == 0.0 {
            return self.clone();
        }
        let is_near = |side: &Side| side.bounds().meets(circle.bounds());
        let (near, mut rings): (Vec<_>, Vec<_>) =
            self.rings.iter().cloned().partition(|ring| ring.iter().any(is_near));
        let disk = Disk::precise(circle);
        let grace = self.grace(circle, near.iter().flatten().filter(|side| is_near(side)));

        let (mut sides, mut cuts) = (Vec::new(), Vec::new());
        for side in near.iter().flatten() {
            let ends = crossings(side, &disk);
            cuts.extend(
                ends.iter().map(|end| end.1).filter(|&end| disk.clearance(end).abs() < grace),
            );
            for pair in ends.windows(2) {
                let mut piece = side.part(pair[0].0, pair[1].0);
                piece.move_ends(Segment::new(pair[0].1, pair[1].1));
                sides.extend(
                    mostly(|share| disk.clearance(piece.at(share)) >= grace).then_some(piece),
                );
            }
        }
        let beyond = |point: Point| point + (point - circle.center()) * (grace / circle.radius());
        sides.extend(
            rim(circle, cuts)
                .filter(|piece| mostly(|share| self.contains(beyond(piece.at(share))))),
        );
        rings.append(&mut Self::from_sides(sides).rings);
        Self { rings }
    }

    /// Anything within this of the circle is taken with it, so that no sliver is left along it.
    fn grace<'a>(&self, circle: &Circle, near: impl Iterator<Item = &'a Side>) -> f64 {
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
        1e-12 * circle.radius().min(bounds.size())
            + rounding
            + 2.0 * near.map(misfit).fold(0.0, f64::max)
    }
}

/// The angle about the circle's centre from one of its points to another, from −π to π.
fn angle_between(circle: &Circle, from: Point, to: Point) -> f64 {
    let (radial, step) = (from - circle.center(), to - from);
    radial.cross(step).atan2(radial.dot(radial + step))
}

/// The arcs between the cuts of a circle, clockwise.
fn rim(circle: &Circle, mut cuts: Vec<Point>) -> impl Iterator<Item = Side> {
    cuts.extend(cuts.is_empty().then(|| circle.center() + Vector::new(circle.radius(), 0.0)));
    let mut cuts: Vec<(f64, Point)> =
        cuts.iter().map(|&cut| (angle_between(circle, cuts[0], cut), cut)).collect();
    cuts.sort_by(|a, b| b.0.total_cmp(&a.0));
    cuts.push((cuts[0].0 - TAU, cuts[0].1));
    (1..cuts.len()).map(move |i| {
        let (from, to) = (cuts[i - 1], cuts[i]);
        Side::Arc(CircleArc::new(*circle, Segment::new(from.1, to.1), to.0 - from.0))
    })
}

/// A side's ends and its crossings with the circle, in order, each with its share of the way along.
fn crossings(side: &Side, disk: &Disk) -> Vec<(f64, Point)> {
    let chord = side.chord();
    let mut ends = vec![(0.0, chord.from)];
    match side {
        Side::Line(line) => {
            let gates = disk.pass(*line).into_iter().flat_map(|passage| passage.gates());
            ends.extend(gates.map(|gate| (gate.share, gate.at.point)));
        }
        Side::Arc(arc) => {
            if let Meeting::Arc { enter, leave, .. } = Disk::precise(&arc.circle()).meet(disk) {
                let share = |point| {
                    let angle =
                        angle_between(&arc.circle(), chord.from, point) * side.angle().signum();
                    (angle.rem_euclid(TAU) / side.angle().abs(), point)
                };
                ends.extend([enter.point, leave.point].map(share));
            }
        }
    }
    ends.retain(|end| end.0 < 1.0 && (end.0 > 0.0 || end.1 == chord.from));
    ends.sort_by(|a, b| a.0.total_cmp(&b.0));
    ends.push((1.0, chord.to));
    ends
}
