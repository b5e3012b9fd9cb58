//! A circle reaches a point just if its centre is in the disk of the same radius about the point. So
//! the best centres for weighted points are the deepest faces of the arrangement of those disks.

use std::collections::HashMap;
use std::f64::consts::FRAC_PI_2;

use geom_core::kernel::index::{Bounds, BoxTree};
use geom_core::kernel::numeric::{V3, add, distance_squared, dot, scale, sub, unit};
use geom_core::kernel::shapes::Cap;
use geom_core::{Circle, Earth, MethodError, Point};

/// The disks about some weighted points, in the plane or on the Earth.
pub struct Disks {
    pub(crate) earth: Option<Earth>,
    /// The distinct points, with their weights.
    pub(crate) points: Vec<Point>,
    pub(crate) weights: Vec<f64>,
    pub(crate) radius: f64,
    /// By how much the disks are larger or smaller than that.
    pub(crate) doubt: f64,
    /// Each disk is the part of the surface that is in a ball: its centre, with a z of 0 in the plane,
    /// and its radius.
    pub(crate) balls: Vec<(V3, f64)>,
    pub(crate) circles: Vec<Circle>,
    pub(crate) caps: Vec<Cap>,
    pub(crate) tree: BoxTree<3>,
}

impl Disks {
    /// The disks of this radius, made a little larger if they are to be `generous` and else a little
    /// smaller, by more than any rounding and than a cap differs from a geodesic circle. The first miss no
    /// set of points that a circle can reach; every set of the second can be reached.
    ///
    /// # Errors
    /// The radius is more than a quarter of the way round the Earth.
    pub fn new(
        points: impl IntoIterator<Item = (Point, f64)>,
        earth: Option<Earth>,
        radius: f64,
        generous: bool,
    ) -> Result<Self, MethodError> {
        let (mut places, mut distinct) = (HashMap::new(), Vec::<(Point, f64)>::new());
        for (point, weight) in points.into_iter().filter(|own| own.1 > 0.0) {
            let place = *places
                .entry(lift(earth, point).map(|own| (own + 0.0).to_bits()))
                .or_insert(distinct.len());
            distinct.extend((place == distinct.len()).then_some((point, 0.0)));
            distinct[place].1 += weight;
        }
        let (points, weights): (Vec<Point>, Vec<f64>) = distinct.into_iter().unzip();
        let doubt = match earth {
            None => {
                1e-12 * radius
                    + 4.0
                        * f64::EPSILON
                        * points.iter().map(|own| own.x.abs().max(own.y.abs())).fold(0.0, f64::max)
            }
            Some(Earth::Wgs84) => {
                radius * (1e-12 + 1.2e-3 * (radius / Earth::Wgs84.radius()).powi(2)) + 2e-8
            }
            Some(earth) => 1e-12 * radius + 1e-14 * earth.radius(),
        };
        let own = if generous { radius + doubt } else { (radius - doubt).max(0.5 * radius) };
        let (mut circles, mut caps) = (Vec::new(), Vec::new());
        match earth {
            Some(earth) if own > 0.99 * FRAC_PI_2 * earth.radius() => {
                return Err(MethodError::TooLarge(
                    "among points, a circle may reach at most 9,900 km; give candidates".into(),
                ));
            }
            Some(earth) => {
                caps = points
                    .iter()
                    .map(|point| Ok(earth.circle(point.x, point.y, own)?.cap()))
                    .collect::<Result<_, MethodError>>()?
            }
            None => {
                circles = points
                    .iter()
                    .map(|point| Circle::new(point.x, point.y, own))
                    .collect::<Result<_, _>>()?
            }
        }
        let balls: Vec<_> = circles
            .iter()
            .map(|circle| (lift(None, circle.center()), own))
            .chain(caps.iter().map(|cap: &Cap| (cap.axis, cap.chord())))
            .collect();
        let tree =
            BoxTree::new(balls.iter().map(|&(center, radius)| Bounds::about(center, radius)));
        Ok(Self { earth, points, weights, radius, doubt, balls, circles, caps, tree })
    }

    /// The same points merged within cubes of this side, each at its middle of weight.
    pub fn merged(points: &[(Point, f64)], earth: Option<Earth>, side: f64) -> Vec<(Point, f64)> {
        let (side, mut places, mut sums) =
            (side / earth.map_or(1.0, Earth::radius), HashMap::new(), Vec::<(V3, f64)>::new());
        for &(point, weight) in points.iter().filter(|own| own.1 > 0.0) {
            let point = lift(earth, point);
            let place =
                *places.entry(point.map(|own| (own / side).floor() as i64)).or_insert(sums.len());
            sums.extend((place == sums.len()).then_some((point, 0.0)));
            let (mean, sum) = sums[place];
            sums[place] =
                (add(mean, scale(sub(point, mean), weight / (sum + weight))), sum + weight);
        }
        sums.into_iter().map(|(point, weight)| (lower(earth, point), weight)).collect()
    }

    /// The weight of the disks over a place, and their number.
    pub(crate) fn over(&self, place: Point) -> (f64, usize) {
        let (point, mut found) = (lift(self.earth, place), (0.0, 0));
        self.tree.meeting(Bounds::about(point, 0.0), |own| {
            if distance_squared(self.balls[own].0, point) <= self.balls[own].1.powi(2) {
                found = (found.0 + self.weights[own], found.1 + 1);
            }
        });
        found
    }

    /// About how many pairs of them meet, each pair counted both ways.
    pub fn pairs(&self) -> f64 {
        let stride = self.balls.len() / 500 + 1;
        let mut count = 0.0;
        for &(center, radius) in self.balls.iter().step_by(stride) {
            self.tree.meeting(Bounds::about(center, radius), |other| {
                count +=
                    f64::from(distance_squared(self.balls[other].0, center) < 4.0 * radius * radius)
            });
        }
        count * stride as f64
    }

    /// How far the line from a point of a disk's rim to the disk's centre stays in all the others that
    /// hold that point, as a share of the way.
    pub(crate) fn clear_way(&self, from: V3, own: usize) -> f64 {
        /// Under this chord, a line within a ball is as good as an arc within its cap.
        const BENT: f64 = 0.02;
        let way = sub(self.balls[own].0, from);
        let mut share = 2.0_f64;
        self.tree.meeting(Bounds::about(from, 0.0), |other| {
            let (center, radius) = self.balls[other];
            let (offset, squared) = (sub(center, from), dot(way, way));
            let (room, ahead) = (radius * radius - dot(offset, offset), dot(offset, way));
            if room > 0.0 && other != own && self.earth.is_some() && radius > BENT {
                // On a large cap it is the great circle that must stay within, as a share of its angle.
                let along = unit(sub(way, scale(from, dot(way, from))));
                let (a, b) = (dot(from, center), dot(along, center));
                share = share.min(
                    (b.atan2(a) + ((1.0 - 0.5 * radius * radius) / a.hypot(b)).min(1.0).acos())
                        / self.caps[own].radius(),
                );
            } else if room > 0.0 && other != own {
                let root = (ahead * ahead + squared * room).sqrt();
                share = share.min(if ahead > 0.0 {
                    (ahead + root) / squared
                } else {
                    room / (root - ahead)
                });
            }
        });
        share
    }
}

pub(crate) fn lift(earth: Option<Earth>, point: Point) -> V3 {
    earth.map_or([point.x, point.y, 0.0], |earth| earth.to_sphere(point))
}

pub(crate) fn lower(earth: Option<Earth>, point: V3) -> Point {
    earth.map_or(Point::new(point[0], point[1]), |earth| earth.from_sphere(unit(point)))
}
