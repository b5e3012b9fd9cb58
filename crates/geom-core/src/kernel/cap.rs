//! Caps on the unit sphere.

use std::f64::consts::{FRAC_PI_2, PI};

use super::index::Bounds;
use super::rim::Rim;
use super::space::{V3, add, cross, dot, gap_squared, scale, sub, unit, widen};
use super::sweep::Passage;
use super::wide::Wide;

/// In wide numbers, anything smaller than this is zero and its rounding.
pub(super) const NOTHING: f64 = 1e-27;

/// A cap no larger than a hemisphere, or all of the sphere but such a cap.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Cap {
    /// The small cap's centre.
    pub axis: V3,
    /// Its height: 1 − cos of its radius.
    pub height: f64,
    /// Whether the rest of the sphere is meant.
    pub negated: bool,
}

impl Cap {
    /// The cap of `radius` radians, from 0 to π.
    pub fn new(axis: V3, radius: f64) -> Self {
        let negated = radius > FRAC_PI_2;
        let small = if negated { (PI - radius).max(0.0) } else { radius };
        let height = if small > 1.0 {
            1.0 - (FRAC_PI_2 - small).sin()
        } else {
            2.0 * (0.5 * small).sin().powi(2)
        };
        Self { axis: if negated { scale(axis, -1.0) } else { axis }, height, negated }
    }

    /// A cap, not much larger than it must be, round points that each have a reach in radians.
    /// None if it would pass a hemisphere.
    pub fn around(points: impl Iterator<Item = (V3, f64)> + Clone) -> Option<Self> {
        let bounds = points
            .clone()
            .fold(Bounds::EMPTY, |all, (point, _)| all.union(Bounds::about(point, 0.0)));
        let axis = Some(add(bounds.min, bounds.max))
            .filter(|&middle| dot(middle, middle) > 1e-6)
            .map(unit)?;
        let reach = |(point, reach): (V3, f64)| {
            2.0 * (0.5 * gap_squared(axis, point).sqrt()).min(1.0).asin() + reach
        };
        Some(points.map(reach).fold(0.0, f64::max))
            .filter(|&radius| radius < FRAC_PI_2)
            .map(|radius| Self::new(axis, radius))
    }

    /// The small cap's radius in radians.
    pub fn radius(&self) -> f64 {
        2.0 * (0.5 * self.chord()).asin()
    }

    /// The straight distance from the axis to the circle.
    #[inline]
    pub fn chord(&self) -> f64 {
        (2.0 * self.height).sqrt()
    }

    /// A box that holds the small cap.
    #[inline]
    pub fn bounds(&self) -> Bounds<3> {
        let sine = (self.height * (2.0 - self.height)).sqrt();
        let reach = self
            .axis
            .map(|part| sine * (1.0 + 1e-15 - part * part).max(0.0).sqrt() + self.height + 1e-15);
        Bounds { min: sub(self.axis, reach), max: add(self.axis, reach) }
    }

    /// Whether `point` is strictly inside the small cap.
    #[inline]
    pub fn surrounds(&self, point: V3) -> bool {
        let room = self.height - 0.5 * gap_squared(self.axis, point);
        if room.abs() > 16.0 * f64::EPSILON * self.height {
            return room > 0.0;
        }
        self.surrounds_widely(point)
    }

    #[cold]
    fn surrounds_widely(&self, point: V3) -> bool {
        let gap = sub(unit(widen(point)), unit(widen(self.axis)));
        (Wide::from(2.0 * self.height) - dot(gap, gap)).high > NOTHING * self.height
    }

    /// Whether `point` is in what the cap means.
    pub fn contains(&self, point: V3) -> bool {
        self.surrounds(point) != self.negated
    }

    /// The part of `edge` in the small cap, if any. `rim` is this cap's, made only if needed.
    #[inline]
    pub fn pass(&self, edge: [V3; 2], rim: impl FnOnce() -> Rim) -> Option<Passage<V3>> {
        let inside = edge.map(|end| self.surrounds(end));
        if inside == [true, true] {
            return Some(Passage { enter: None, leave: None });
        }
        if inside == [false, false] {
            let pole = cross(edge[0], sub(edge[1], edge[0]));
            let ahead = |end: V3| dot(cross(pole, end), sub(self.axis, end));
            if !(ahead(edge[0]) > 0.0 && ahead(edge[1]) < 0.0) {
                return None;
            }
        }
        rim().cross_edge(edge, inside)
    }
}
