//! Where a cap's circle meets caps and edges.
//!
//! In the plane of one circle, any other cap or great circle is a half-plane. As in the plane,
//! near-tangent and near-coincident cases are worked in [`Wide`] numbers.

use super::cap::{Cap, NOTHING};
use super::crossing::DELICATE;
use super::space::{V3, add, cross, dot, frame, gap_squared, scale, sub, unit, widen};
use super::sweep::{Gate, Meeting, Passage, Spot};
use super::wide::{Real, Wide};
use crate::Vector;

/// The half-plane `normal · p > offset` against the circle of squared radius `square`.
struct Cut<T> {
    normal: [T; 2],
    offset: T,
    length: T,
    /// Positive if its edge cuts the circle.
    depth: T,
}

impl<T: Real> Cut<T> {
    #[inline(always)]
    fn new(normal: [T; 2], offset: T, square: T) -> Self {
        let length = normal[0] * normal[0] + normal[1] * normal[1];
        Self { normal, offset, length, depth: square * length - offset * offset }
    }

    /// Where the circle enters and leaves it.
    #[inline(always)]
    fn crossings(&self, root: T) -> [[T; 2]; 2] {
        super::crossing::either_side(self.normal, self.offset / self.length, root / self.length)
    }
}

/// A cap's circle, with a frame in its plane.
#[derive(Clone, Copy, Debug)]
pub struct Rim {
    /// The cap.
    pub cap: Cap,
    /// The directions of x and y for a [`Spot`]'s radial.
    pub frame: [V3; 2],
    /// The square of the circle's radius in its plane.
    pub square: f64,
}

impl Rim {
    /// The circle, with its sweep starting on the way from its axis to `target`.
    #[inline]
    pub fn new(cap: Cap, target: V3) -> Self {
        Self { cap, frame: frame(cap.axis, target), square: cap.height * (2.0 - cap.height) }
    }

    /// The point at `radial` from the circle's centre.
    #[inline]
    pub fn spot(&self, radial: Vector) -> Spot<V3> {
        let across = add(scale(self.frame[0], radial.x), scale(self.frame[1], radial.y));
        Spot {
            radial,
            point: add(self.cap.axis, sub(across, scale(self.cap.axis, self.cap.height))),
        }
    }

    /// Where a sweep starts.
    #[inline]
    pub fn start(&self) -> Spot<V3> {
        self.spot(Vector::new(self.square.sqrt(), 0.0))
    }

    /// The inner corners of a polyline within `tolerance` radians of the arc from the start.
    pub fn corners(&self, angle: f64, tolerance: f64) -> Vec<V3> {
        let (radius, cosine) = (self.square.sqrt(), 1.0 - self.cap.height);
        // Against great circles, an arc bends by the cosine of its radius.
        let corner = |(share, stretch): (f64, f64)| {
            unit(self.spot(Vector::from_angle(share * angle) * (radius + radius * stretch)).point)
        };
        super::arc::spokes(angle, tolerance / (radius * cosine)).map(corner).collect()
    }

    /// A point's x and y in the frame.
    #[inline]
    pub fn flatten(&self, point: V3) -> Vector {
        let gap = sub(point, self.cap.axis);
        Vector::new(dot(gap, self.frame[0]), dot(gap, self.frame[1]))
    }

    /// The half-plane, as a normal and an offset, in which the small cap `other` covers the circle.
    #[inline(always)]
    pub fn half_plane(&self, other: &Cap) -> (Vector, f64) {
        let drop = 0.5 * gap_squared(other.axis, self.cap.axis);
        (self.flatten(other.axis), self.cap.height - other.height + drop * (1.0 - self.cap.height))
    }

    /// How the small cap `other` meets this circle.
    #[inline]
    pub fn meet(&self, other: &Cap) -> Meeting<V3> {
        let (normal, offset) = self.half_plane(other);
        let cut = Cut::new([normal.x, normal.y], offset, self.square);
        let gap = gap_squared(other.axis, self.cap.axis);
        let terms = self.square * gap + ((self.cap.height - other.height).abs() + gap).powi(2);
        if gap == 0.0 && other.height == self.cap.height {
            return Meeting::Same;
        } else if cut.depth.abs() <= DELICATE * terms || gap < 1e-20 {
            return self.meet_widely(unit(widen(other.axis)), other.height);
        }
        self.name_meeting(cut.depth, offset, || cut.crossings(cut.depth.sqrt()))
    }

    fn wide_cut(&self, other: [Wide; 3], height: f64) -> Cut<Wide> {
        let (axis, own) = (unit(widen(self.cap.axis)), Wide::from(self.cap.height));
        let gap = sub(other, axis);

        let offset = own - height.into() + dot(gap, gap) * 0.5.into() * (Wide::from(1.0) - own);
        // The frame is true only to a rounding, so it gives the normal's direction and no more.
        let across = sub(gap, scale(axis, dot(gap, axis)));
        let (length, square) = (dot(across, across), own * (Wide::from(2.0) - own));
        let normal = self.frame.map(|direction| dot(across, widen(direction)));
        Cut { normal, offset, length, depth: square * length - offset * offset }
    }

    #[cold]
    fn meet_widely(&self, other: [Wide; 3], height: f64) -> Meeting<V3> {
        let cut = self.wide_cut(other, height);
        if cut.length.high < NOTHING * NOTHING
            && cut.offset.high.abs() < NOTHING * self.square.sqrt()
        {
            return if dot(self.cap.axis, other.map(|part| part.high)) > 0.0 {
                Meeting::Same
            } else {
                Meeting::Opposite
            };
        }
        self.name_meeting(cut.depth.high, cut.offset.high, || cut.narrow_crossings())
    }

    #[inline]
    fn name_meeting(
        &self,
        depth: f64,
        offset: f64,
        crossings: impl FnOnce() -> [[f64; 2]; 2],
    ) -> Meeting<V3> {
        if depth > 0.0 {
            let [enter, leave] = crossings().map(|[x, y]| self.spot(Vector::new(x, y)));
            Meeting::Arc { enter, leave, major: offset < 0.0 }
        } else if offset < 0.0 {
            Meeting::Covers
        } else {
            Meeting::Misses
        }
    }

    pub(super) fn cross_edge(&self, [from, to]: [V3; 2], inside: [bool; 2]) -> Option<Passage<V3>> {
        let direction = sub(to, from);
        let pole = cross(from, direction);
        let offset = -dot(pole, sub(self.cap.axis, from)) * (1.0 - self.cap.height);
        let cut = Cut::new(self.frame.map(|axis| dot(pole, axis)), offset, self.square);
        let terms = dot(direction, direction) * (self.square + gap_squared(self.cap.axis, from));
        let (depth, crossings) = if cut.depth.abs() > DELICATE * terms {
            (cut.depth, cut.crossings(cut.depth.max(0.0).sqrt()))
        } else {
            let cut = self.wide_cut(unit(cross(widen(from), widen(to))), 1.0);
            (
                if cut.length.high < NOTHING * NOTHING { 0.0 } else { cut.depth.high },
                cut.narrow_crossings(),
            )
        };
        let gate = |[x, y]: [f64; 2], step: i32| {
            let at = self.spot(Vector::new(x, y));
            let share = dot(sub(at.point, from), direction) / dot(direction, direction);
            if (0.0..=1.0).contains(&share) && dot(at.point, from) > 0.0 {
                return Gate { share, at, step };
            }
            // Rounding has put it off the edge, so it is at the end that is nearer the circle.
            let off = |end: V3| (self.cap.height - 0.5 * gap_squared(self.cap.axis, end)).abs();
            let (share, point) = if off(from) < off(to) { (0.0, from) } else { (1.0, to) };
            Gate { share, at: Spot { radial: self.flatten(point), point }, step }
        };
        // The edge enters the cap where the circle leaves the hemisphere on the edge's left.
        (depth > 0.0 || inside[0] || inside[1]).then(|| Passage {
            enter: (!inside[0]).then(|| gate(crossings[1], 1)),
            leave: (!inside[1]).then(|| gate(crossings[0], -1)),
        })
    }

    /// What `edge` adds to the winding number on the way from `target`, towards which the frame
    /// points, to the start of the sweep. No edge may pass within a rounding of `target`. Like
    /// its twin in the plane, it follows the crossings as computed.
    #[inline]
    pub fn winding_from(
        &self,
        target: V3,
        [from, to]: [V3; 2],
        passage: Option<&Passage<V3>>,
    ) -> i32 {
        let end = |point: V3| Spot { radial: self.flatten(point), point };
        let beyond_start = !self.cap.surrounds(target);
        let crossing = |a: Spot<V3>, b: Spot<V3>| {
            let rise = i32::from(b.radial.y > 0.0) - i32::from(a.radial.y > 0.0);
            if rise == 0 {
                return 0;
            }
            let (near, far) = (b.radial.y.abs(), a.radial.y.abs());
            let place = scale(add(scale(a.point, near), scale(b.point, far)), 1.0 / (near + far));
            let before_target = dot(cross(place, sub(target, place)), self.frame[1]) > 0.0;
            let counts =
                near * a.radial.x + far * b.radial.x > 0.0 && before_target == beyond_start;
            if counts { rise } else { 0 }
        };
        match (passage, beyond_start) {
            (None, true) => crossing(end(from), end(to)),
            (None, false) => 0,
            (Some(passage), true) => {
                passage.enter.map_or(0, |gate| crossing(end(from), gate.at))
                    + passage.leave.map_or(0, |gate| crossing(gate.at, end(to)))
            }
            (Some(passage), false) => -crossing(
                passage.enter.map_or(end(from), |gate| gate.at),
                passage.leave.map_or(end(to), |gate| gate.at),
            ),
        }
    }
}

impl Cut<Wide> {
    fn narrow_crossings(&self) -> [[f64; 2]; 2] {
        self.crossings(self.depth.root()).map(|radial| radial.map(|part| part.high))
    }
}
