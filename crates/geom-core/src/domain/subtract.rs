//! Takes a disk away from a domain.

use std::f64::consts::TAU;

use super::{CircleArc, Domain, Side};
use crate::kernel::crossing::Disk;
use crate::kernel::sweep::Meeting;
use crate::{Circle, Point, Segment, Vector};

/// Places along a piece at which it is tested. One may be a point of tangency, but not two.
const PROBES: [f64; 3] = [0.271_828, 0.514_229, 0.763_932];

impl Domain {
    /// What is left outside the disk.
    #[must_use]
    pub fn without(&self, circle: &Circle) -> Self {
        let (near, mut rings): (Vec<_>, Vec<_>) = self
            .rings
            .iter()
            .cloned()
            .partition(|ring| ring.iter().any(|side| side.bounds().meets(circle.bounds())));
        if circle.radius() == 0.0 {
            return self.clone();
        }
        // Anything within this of the circle is taken with it, so no sliver is left along it.
        let grace =
            1e-12 * circle.radius() + 8.0 * f64::EPSILON * circle.center().to_vector().length();
        let is_taken = |point: Point| (point - circle.center()).length() < circle.radius() + grace;
        let mostly = |test: &dyn Fn(f64) -> bool| {
            PROBES.into_iter().filter(|&share| test(share)).count() > 1
        };
        let east = circle.center() + Vector::new(circle.radius(), 0.0);
        let rim = Side::Arc(CircleArc::new(*circle, Segment::new(east, east), -TAU));
        let (mut sides, mut cuts) = (Vec::new(), Vec::new());
        for side in near.iter().flatten() {
            let shares = crossings(side, circle);
            let ends = shares.iter().map(|&share| side.at(share));
            cuts.extend(ends.filter(|&end| {
                (end - circle.center()).length() > circle.radius() - grace && is_taken(end)
            }));
            let pieces = shares.windows(2).map(|pair| side.part(pair[0], pair[1]));
            sides.extend(pieces.filter(|piece| !mostly(&|share| is_taken(piece.at(share)))));
        }
        let mut cuts: Vec<(f64, Point)> =
            cuts.into_iter().map(|point| (rim.share_of(point - circle.center()), point)).collect();
        cuts.sort_by(|a, b| a.0.total_cmp(&b.0));
        let first = cuts.first().copied().unwrap_or((0.0, east));
        cuts.extend(cuts.is_empty().then_some(first).into_iter().chain([(first.0 + 1.0, first.1)]));
        for pair in cuts.windows(2) {
            let piece = Side::Arc(CircleArc::new(
                *circle,
                Segment::new(pair[0].1, pair[1].1),
                -TAU * (pair[1].0 - pair[0].0),
            ));
            let beyond = |share: f64| {
                piece.at(share) + (piece.at(share) - circle.center()) * (grace / circle.radius())
            };
            sides.extend(mostly(&|share| self.contains(beyond(share))).then_some(piece));
        }
        rings.append(&mut Self::from_sides(sides).rings);
        Self { rings }
    }
}

/// The shares along a side at which it crosses the circle, in order, between 0 and 1.
fn crossings(side: &Side, circle: &Circle) -> Vec<f64> {
    let (origin, mut shares) = (circle.center(), vec![0.0, 1.0]);
    let disk = Disk::rounded(circle, origin);
    match side {
        Side::Line(line) => shares.extend(
            disk.pass(line.seen_from(origin)).iter().flat_map(|p| p.gates()).map(|gate| gate.share),
        ),
        Side::Arc(arc) => {
            if let Meeting::Arc { enter, leave, .. } =
                Disk::within(&arc.circle(), origin, disk.radius).meet(&disk)
            {
                shares.extend(
                    [enter, leave]
                        .map(|spot| side.share_of(spot.radial))
                        .into_iter()
                        .filter(|&share| share < 1.0),
                );
            }
        }
    }
    shares.sort_by(f64::total_cmp);
    shares
}
