//! The best place among points by their geodesic distances alone, for when the deepest face of the caps
//! is thinner than a cap differs from a geodesic circle.

use geom_core::kernel::index::Bounds;
use geom_core::kernel::numeric::{add, distance_squared, scale};
use geom_core::{Context, Earth, MethodError, Point};

use crate::deepest::{farthest, parts_of};
use crate::disks::{Disks, lower};

/// A box of under this many radians, 1 cm, is not cut. Nor are more than so many looked at by geodesics.
const SMALLEST: f64 = 1.5e-9;
const MOST_BOXES: usize = 2_000_000;

impl Disks {
    /// For generous disks on WGS84: a place that reaches more than `known` and is the best, if there is
    /// one, and a weight that no place exceeds.
    ///
    /// # Errors
    /// The work was cancelled.
    pub fn by_geodesics(
        &self,
        known: f64,
        context: &Context,
    ) -> Result<(Option<Point>, f64), MethodError> {
        // A radian of the conformal sphere is at most the equator's radius long.
        let (earth, radian) = (Earth::Wgs84, 1.0012 * Earth::Wgs84.radius());
        let doubt = 2.01 * self.doubt / earth.radius();
        let all = (0..self.points.len() as u32).collect::<Vec<_>>();
        // Each box with its bound, the weight that surely holds it, and the disks that are in doubt.
        let mut open = vec![(Bounds::about([0.0; 3], 1.001), f64::INFINITY, 0.0, all)];
        let (mut best, mut unsettled, mut boxes) = ((None, known), known, 0);
        while let Some((bounds, bound, held, crossing)) = open.pop() {
            context.check_cancelled()?;
            let size = distance_squared(bounds.min, bounds.max).sqrt();
            if bound <= best.1 * (1.0 + 1e-12) {
                continue;
            } else if size < SMALLEST || boxes > MOST_BOXES {
                unsettled = unsettled.max(bound);
                continue;
            }
            let first = open.len();
            for part in parts_of(bounds, true) {
                let (mut held, mut left, mut bound) = (held, Vec::new(), held);
                let place = (size < 8.0 * doubt || crossing.len() < 8)
                    .then(|| lower(self.earth, scale(add(part.min, part.max), 0.5)))
                    .filter(|_| size < 0.1);
                let (mut here, reach) =
                    (held, 1.01 * radian * distance_squared(part.min, part.max).sqrt());
                for &own in &crossing {
                    let ((center, radius), weight) =
                        (self.balls[own as usize], self.weights[own as usize]);
                    let beyond = place.map(|place| {
                        earth.distance(place, self.points[own as usize]) - self.radius
                    });
                    here += if beyond.is_some_and(|own| own <= 0.0) { weight } else { 0.0 };
                    if part.distance_squared(center) <= radius * radius
                        && beyond.is_none_or(|own| own <= reach)
                    {
                        bound += weight;
                        if farthest(&part, center).sqrt() < radius - doubt
                            || beyond.is_some_and(|own| own < -reach)
                        {
                            held += weight
                        } else {
                            left.push(own)
                        }
                    }
                }
                boxes += usize::from(place.is_some());
                best = if place.is_some() && here > best.1 * (1.0 + 1e-12) {
                    (place, here)
                } else {
                    best
                };
                open.push((part, bound, held, left));
            }
            open[first..].sort_by(|a, b| a.1.total_cmp(&b.1));
        }
        Ok((best.0, unsettled.max(best.1)))
    }
}
