//! The chart of a part of the Earth that is searched.

use geom_core::kernel::earth::Chart;
use geom_core::kernel::numeric::dot;
use geom_core::{Circle, Earth, GeoCircle, MethodError, Point, Vector};

/// A centre is drawn in to this distance from the chart's origin, and a radius to so many radians.
/// That circle still holds all that is searched, and not the chart's pole.
const FARTHEST: f64 = 0.4;
const LARGEST: f64 = 2.2;

pub(super) struct LocalChart {
    pub(super) earth: Earth,
    pub(super) chart: Chart,
    /// The plane's lengths in one of the chart's own.
    pub(super) scale: f64,
    /// How far the chords may be from the region's edges.
    pub(super) stray: f64,
}

impl LocalChart {
    pub(super) fn margin(&self) -> f64 {
        1.25 * self.stray
    }

    /// A point of the plane on the chart.
    fn charted(&self, point: Point) -> Point {
        let offset = point.to_vector() * (1.0 / self.scale);
        Point::ORIGIN + offset * (FARTHEST / offset.length()).min(1.0)
    }

    pub(super) fn to_earth(&self, center: Point, radius: f64) -> Result<GeoCircle, MethodError> {
        let place = self.earth.from_sphere(self.chart.lift(self.charted(center)));
        Ok(self.earth.circle(place.x, place.y, radius)?)
    }

    /// A new circle's shape on the chart. It is a little small, so that what it covers here is covered
    /// on the Earth, though the chords stray and its centre is moved in from them.
    pub(super) fn shape(&self, circle: &Circle) -> Result<Circle, MethodError> {
        let radius = (circle.radius() - 8.0 * self.stray)
            .max(0.5 * circle.radius())
            .min(LARGEST * self.earth.radius());
        Ok(self.chart.circle(&self.to_earth(circle.center(), radius)?.cap())?)
    }

    /// Derivatives in a shape's centre and radius, as those in its circle's. It leaves out that a
    /// cap's size changes with the latitude on WGS84, by under 0.4 % in a radian.
    pub(super) fn pulled_back(
        &self,
        circle: &Circle,
        shape: &Circle,
        (center, radius): (Vector, f64),
    ) -> (Vector, f64) {
        // For a centre a, with d = 2 / (1 + |a|²), and a cap of height h and sine s, the shape has the
        // centre a·d / (d − h) and the radius s / (d − h).
        let (own, angle) =
            (self.charted(circle.center()), (2.0 * circle.radius() / self.scale).min(LARGEST));
        let (d, h, a) = (Chart::scale_at(own), 2.0 * (0.5 * angle).sin().powi(2), own.to_vector());
        let outwards = (h * center.dot(a) + angle.sin() * radius) * (d / (d - h)).powi(2);
        (
            (center * (d / (d - h)) + a * outwards) * (1.0 / self.scale),
            radius * shape.radius() / circle.radius().max(f64::MIN_POSITIVE),
        )
    }

    /// The Earth's area in a unit of the chart's, about a point.
    pub(super) fn stretch(&self, point: Point) -> f64 {
        const STEP: f64 = 1e-4;
        let z = dot(self.chart.lift(point), [0.0, 0.0, 1.0]);
        let ellipsoid = (self.earth.equal_area_height(z + STEP)
            - self.earth.equal_area_height(z - STEP))
            / (2.0 * STEP);
        Chart::scale_at(point).powi(2) * self.chart.area_of_steradian() * ellipsoid
    }
}
