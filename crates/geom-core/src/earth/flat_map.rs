//! Shapes on the Earth as polygons in longitude and latitude, cut at the antimeridian.

use super::model::Earth;
use super::wgs84;
use crate::numeric::{Sum, V3, add, distance_squared, scale, sin_cos_degrees, unit};
use crate::overlay::valid_polygons;
use crate::shapes::{Point, Rect, Segment, ShapeError, ring_edges};

impl Earth {
    /// The signed area within a ring whose edges are straight in longitude and latitude.
    #[doc(hidden)]
    pub fn map_area(self, ring: &[Point]) -> f64 {
        let height = |lat: f64| {
            let sine = sin_cos_degrees(lat).0;
            if self == Self::Wgs84 { wgs84::authalic_sine(sine) } else { sine }
        };
        // Simpson's rule for the mean height along an edge. The map is 360 wide and 2 high.
        let mut last = ring.first().map_or(0.0, |corner| height(corner.y));
        let strip = |edge: Segment| {
            let first = std::mem::replace(&mut last, height(edge.to.y));
            edge.direction().x * (first + 4.0 * height(edge.at(0.5).y) + last) / 6.0
        };
        -Sum::of(ring_edges(ring).map(strip)) * (self.area() / 720.0)
    }

    /// The set of about this `area` that rings on the unit sphere bound, as valid polygons within
    /// `tolerance` radians of them.
    ///
    /// # Errors
    /// The rings cross too densely to be dissolved.
    #[doc(hidden)]
    pub fn on_map(
        self,
        rings: impl Iterator<Item = Vec<V3>>,
        area: f64,
        tolerance: f64,
    ) -> Result<Vec<Vec<Vec<Point>>>, ShapeError> {
        let flatten = |ring: Vec<V3>| {
            let (mut flat, first) = (Vec::with_capacity(ring.len()), self.from_sphere(ring[0]));
            let mut last = first;
            for (place, &from) in ring.iter().enumerate() {
                let (to, next) =
                    ring.get(place + 1).map_or((ring[0], first), |&to| (to, self.from_sphere(to)));
                self.flatten(
                    [from, to],
                    [std::mem::replace(&mut last, next), next],
                    tolerance,
                    &mut flat,
                );
            }
            flat
        };
        let mut rings: Vec<Vec<Point>> = rings.map(flatten).collect();
        // The rings fix the area only up to a multiple of the whole Earth's. Each copy of the map's
        // frame adds one.
        let strip = |edge: Segment| edge.direction().x * edge.at(0.5).y.to_radians().sin();
        let rough: f64 = rings.iter().flat_map(|ring| ring_edges(ring)).map(strip).sum();
        let frames = (area / self.area() + rough / 720.0).round();
        let mut frame = Rect::new((-180.0, -90.0), (180.0, 90.0)).corners();
        if frames < 0.0 {
            frame.reverse();
        }
        rings.extend(std::iter::repeat_n(frame.to_vec(), frames.abs() as usize));
        // The map stretches a parallel by the secant of its latitude. A ring that crosses the
        // antimeridian is no outline by itself, but then it touches itself, another or the frame,
        // unless it bounds the south pole's part alone.
        valid_polygons(rings, |corner| {
            tolerance.to_degrees() / corner.y.to_radians().cos().max(tolerance)
        })
    }

    /// Adds the corners of an edge, but for its end.
    fn flatten(self, ends: [V3; 2], [from, to]: [Point; 2], tolerance: f64, flat: &mut Vec<Point>) {
        let sweep = to.x - from.x;
        let short = if sweep.abs() > 180.0 { sweep - 360f64.copysign(sweep) } else { sweep };
        // A line that is straight on the map has a geodesic curvature of at most 2 dλ/ds, so over
        // the length L it parts from a great circle by L·Δλ/4; 0.3 allows for a curvature that
        // varies. Conformal latitude bends it by at most 2e² = 0.013 more, which adds under 0.01
        // L².
        let length = distance_squared(ends[0], ends[1]).sqrt();
        if length * (0.3 * short.abs().to_radians() + 0.01 * length) > tolerance
            && length > tolerance
        {
            let middle = unit(scale(add(ends[0], ends[1]), 0.5));
            let place = self.from_sphere(middle);
            self.flatten([ends[0], middle], [from, place], tolerance, flat);
            return self.flatten([middle, ends[1]], [place, to], tolerance, flat);
        } else if sweep == short {
            return flat.push(from);
        }
        // Across the antimeridian, by way of the map's southern edge.
        let side = -180f64.copysign(sweep);
        let lat =
            if short == 0.0 { from.y } else { from.y + (to.y - from.y) * (side - from.x) / short };
        flat.push(from);
        flat.extend([(side, lat), (side, -90.0), (-side, -90.0), (-side, lat)].map(Point::from));
    }
}
