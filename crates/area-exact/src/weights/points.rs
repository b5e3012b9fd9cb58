//! Points with weights. One counts if its distance from a centre is at most the radius; on the
//! Earth that is the length of the geodesic.

use std::cell::Cell;

use geom_core::kernel::arrangement::{Disk, SmallCircle};
use geom_core::kernel::index::{Bounds, BoxTree};
use geom_core::kernel::numeric::{Sum, V3, cross, distance_squared, dot, sub};
use geom_core::kernel::overlay::{REFERENCE, path_test};
use geom_core::kernel::shapes::Cap;
use geom_core::problems::Scene;
use geom_core::{Circle, Context, Earth, GeoCircle, GeoRegion, MethodError, Point, Region, Vector};
use rayon::prelude::*;

/// Points are worked through in parts of this many.
const CHUNK: usize = 2048;
/// The conformal sphere's scale differs from the ellipsoid's by under this share, either way.
const CONFORMAL: f64 = 0.008;

/// Points with weights, in the plane or on the Earth.
pub struct WeightedPoints {
    points: Vec<Point>,
    weights: Vec<f64>,
    earth: Option<Earth>,
    /// Each on the unit sphere, or with a z of 0.
    lifted: Vec<V3>,
    tree: BoxTree<3>,
}

/// In radians, 6 cm: a straight edge on the Earth is followed to 4 cm.
const ON_EDGE: f64 = 1e-8;
/// A step off an edge is this many times the edge's width.
const CLEAR: f64 = 30.0;

impl WeightedPoints {
    /// Valid places, each with a weight that is not negative.
    pub fn new(points: Vec<Point>, weights: Vec<f64>, earth: Option<Earth>) -> Self {
        let lifted: Vec<V3> =
            points.par_iter().with_min_len(CHUNK).map(|&point| lift(earth, point)).collect();
        let tree = BoxTree::new(lifted.iter().map(|&point| Bounds::about(point, 0.0)));
        Self { points, weights, earth, lifted, tree }
    }

    /// The places.
    pub fn points(&self) -> &[Point] {
        &self.points
    }

    /// Their weights.
    pub fn weights(&self) -> &[f64] {
        &self.weights
    }

    pub(super) fn total(&self) -> f64 {
        Sum::of(self.weights.iter().copied())
    }

    /// The numbers of those in a scene's region or on its boundary, neighbours together. If that is
    /// a part of the `whole` scene's, a point on a border between two parts is in only one.
    pub fn within(&self, scene: &Scene, whole: Option<&Scene>) -> Vec<usize> {
        let bounds = match scene {
            Scene::Plane(input) => input
                .region()
                .map(Region::bounds)
                .map(|own| Bounds { min: lift(None, own.min), max: lift(None, own.max) }),
            Scene::Earth(input) => input
                .region()
                .and_then(GeoRegion::bounding_cap)
                .map(|cap| Cap::new(cap.axis, cap.radius() + 2.0 * CLEAR * ON_EDGE).bounds()),
        };
        let mut near = Vec::new();
        self.tree
            .search(|own| bounds.is_none_or(|bounds| bounds.meets(own)), |point| near.push(point));
        let keep = |near: &[usize]| {
            let mut anchor = None;
            let is_kept = |&point: &usize| match (self.is_on_edge(point, scene), whole) {
                (true, None) => true,
                // It goes to the part that lies in the first direction which leads into the whole. From the
                // whole's boundary, that step may pass over a thin part.
                (is_on_edge, Some(whole)) if is_on_edge || self.is_on_edge(point, whole) => (0..16)
                    .map(|turn| Some(Vector::from_angle(0.3 + 2.4 * f64::from(turn))))
                    .find(|&step| self.is_inside(point, step, whole, &mut None))
                    .map_or(is_on_edge, |step| self.is_inside(point, step, scene, &mut None)),
                _ => self.is_inside(point, None, scene, &mut anchor),
            };
            near.iter().copied().filter(is_kept).collect::<Vec<_>>()
        };
        near.par_chunks(CHUNK).flat_map_iter(keep).collect()
    }

    /// The numbers of those that any of a scene's circles reaches, wherever its region is.
    pub fn reached(&self, scene: &Scene) -> Vec<usize> {
        let (reach, mut near) = (Reach::new(scene), Vec::new());
        let is_near = |bounds: &Bounds<3>| {
            let is_met = Cell::new(false);
            reach.tree.search(|own| !is_met.get() && own.meets(bounds), |_| is_met.set(true));
            is_met.get()
        };
        self.tree.search(is_near, |point| near.push(point));
        let is_reached = |circles: &mut Vec<usize>, point: usize| {
            reach.find(self.points[point], self.lifted[point], 1, circles);
            (!circles.is_empty()).then_some(point)
        };
        near.into_par_iter()
            .with_min_len(CHUNK)
            .map_init(Vec::new, is_reached)
            .flatten_iter()
            .collect()
    }

    fn is_on_edge(&self, number: usize, scene: &Scene) -> bool {
        match scene {
            Scene::Plane(input) => {
                let point = self.points[number];
                input.region().is_some_and(|region| {
                    (region.nearest_on_boundary(point) - point).length() <= rounding(point)
                })
            }
            Scene::Earth(input) => {
                let Some(borders) = input.region().map(GeoRegion::borders) else { return false };
                let (point, mut is_on_edge) = (self.lifted[number], false);
                borders.tree.meeting(Bounds::about(point, ON_EDGE), |edge| {
                    let [from, to] = borders.edges[edge];
                    let pole = cross(from, sub(to, from));
                    is_on_edge |=
                        dot(pole, sub(point, from)).powi(2) <= ON_EDGE * ON_EDGE * dot(pole, pole);
                });
                is_on_edge
            }
        }
    }

    /// Whether a point is in the region, after a `step` that takes it off any edge. On the Earth,
    /// windings are counted from the `anchor`, which is the last place that was asked about.
    fn is_inside(
        &self,
        number: usize,
        step: Option<Vector>,
        scene: &Scene,
        anchor: &mut Option<(V3, i32)>,
    ) -> bool {
        match scene {
            Scene::Plane(input) => {
                let point = self.points[number];
                let step = step.unwrap_or_default() * (CLEAR * rounding(point)).max(1e-100);
                input.region().is_none_or(|region| region.contains(point + step))
            }
            Scene::Earth(input) => {
                let Some(borders) = input.region().map(GeoRegion::borders) else { return true };
                let here = SmallCircle::new(Cap::new(self.lifted[number], 0.0), REFERENCE);
                let point = step.map_or(self.lifted[number], |step| {
                    here.point_at(step * (CLEAR * ON_EDGE)).point
                });
                let is_apart =
                    |own: &(V3, i32)| (1e-14..1.0).contains(&distance_squared(own.0, point));
                let (start, mut winding) =
                    anchor.filter(is_apart).unwrap_or((REFERENCE, borders.at_reference[0].1));
                let circle = SmallCircle::new(Cap::new(point, 0.0), start);
                borders.tree.search(path_test(point, start), |edge| {
                    winding += circle.winding_from(start, borders.edges[edge], None)
                });
                *anchor = Some((point, winding));
                winding > 0
            }
        }
    }

    /// Shows `visit` each of these points' weights with the circles that reach it, up to `most` of
    /// them. Each part of the points has a tally of its own, and the parts do not depend on the
    /// threads.
    pub(crate) fn tally<T: Default + Send>(
        &self,
        (reach, most): (&Reach<'_>, usize),
        numbers: &[usize],
        context: &Context,
        visit: impl Fn(&mut T, f64, &mut Vec<usize>) + Sync,
    ) -> Result<Vec<T>, MethodError> {
        let meter = context.meter(numbers.len() as u64);
        let part = |numbers: &[usize]| {
            let (mut tally, mut circles) = (T::default(), Vec::new());
            for &number in numbers {
                reach.find(self.points[number], self.lifted[number], most, &mut circles);
                visit(&mut tally, self.weights[number], &mut circles);
            }
            meter.advance(numbers.len() as u64).map(|()| tally)
        };
        numbers.par_chunks(CHUNK).map(part).collect()
    }
}

/// How far from an edge of the plane a point may be, and still be meant to lie on it.
fn rounding(point: Point) -> f64 {
    4.0 * f64::EPSILON * point.x.abs().max(point.y.abs())
}

fn lift(earth: Option<Earth>, point: Point) -> V3 {
    earth.map_or([point.x, point.y, 0.0], |earth| earth.to_sphere(point))
}

/// Finds the circles that reach a point.
pub(crate) struct Reach<'a> {
    scene: &'a Scene,
    tree: BoxTree<3>,
    /// On the Earth, each centre with the squared chords within which a point is surely reached,
    /// and beyond which it surely is not.
    caps: Vec<(V3, [f64; 2])>,
}

impl<'a> Reach<'a> {
    pub(crate) fn new(scene: &'a Scene) -> Self {
        match scene {
            Scene::Plane(input) => {
                let bounds = |circle: &Circle| Bounds {
                    min: lift(None, circle.bounds().min),
                    max: lift(None, circle.bounds().max),
                };
                Self {
                    scene,
                    tree: BoxTree::new(input.circles().iter().map(bounds)),
                    caps: Vec::new(),
                }
            }
            Scene::Earth(input) => {
                let cap = |circle: &GeoCircle| {
                    let (earth, doubt) = (
                        circle.earth(),
                        if circle.earth() == Earth::Wgs84 { CONFORMAL } else { 1e-9 },
                    );
                    let angle = |sign: f64| {
                        (circle.radius() / earth.radius() * (1.0 + sign * doubt) + sign * 1e-14)
                            .clamp(0.0, std::f64::consts::PI)
                    };
                    (
                        earth.to_sphere(circle.center()),
                        [-1.0, 1.0].map(|sign| {
                            (2.0 * (0.5 * angle(sign)).sin() + sign * 1e-15).max(0.0).powi(2)
                        }),
                    )
                };
                let caps: Vec<_> = input.circles().iter().map(cap).collect();
                Self {
                    scene,
                    tree: BoxTree::new(
                        caps.iter().map(|(axis, chords)| Bounds::about(*axis, chords[1].sqrt())),
                    ),
                    caps,
                }
            }
        }
    }

    fn find(&self, point: Point, lifted: V3, most: usize, circles: &mut Vec<usize>) {
        let reaches = |own: usize| match self.scene {
            Scene::Plane(input) => {
                let disk = Disk::rounded(&input.circles()[own], Point::ORIGIN);
                let power = (point - disk.center).length_squared() - disk.radius * disk.radius;
                if power.abs() > 1e-14 * disk.radius * disk.radius {
                    power < 0.0
                } else {
                    point == disk.center || disk.clearance(point) <= 0.0
                }
            }
            Scene::Earth(input) => {
                let ((axis, [surely, hardly]), circle) = (self.caps[own], &input.circles()[own]);
                let squared = distance_squared(axis, lifted);
                squared < surely
                    || (squared <= hardly
                        && circle.earth().distance(circle.center(), point) <= circle.radius())
            }
        };
        let (here, count) = (Bounds::about(lifted, 0.0), Cell::new(0));
        circles.clear();
        self.tree.search(
            |bounds| count.get() < most && bounds.meets(&here),
            |own| {
                circles.extend(reaches(own).then_some(own));
                count.set(circles.len());
            },
        );
    }
}

/// How one point stands to the circles.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Nearest {
    /// How many circles reach it.
    pub reached_by: usize,
    /// The index of the circle whose centre is nearest, with the distance to that centre. Of
    /// several as near, it is the first.
    pub circle: Option<(usize, f64)>,
}

/// How each point stands to a scene's circles, whether or not it is in the region.
///
/// # Errors
/// The work was cancelled.
pub fn nearest(
    scene: &Scene,
    points: &WeightedPoints,
    context: &Context,
) -> Result<Vec<Nearest>, MethodError> {
    let centers: Vec<Point> = match scene {
        Scene::Plane(input) => input.circles().iter().map(Circle::center).collect(),
        Scene::Earth(input) => input.circles().iter().map(GeoCircle::center).collect(),
    };
    let (reach, earth) = (Reach::new(scene), points.earth);
    let lifted: Vec<V3> = centers.iter().map(|&center| lift(earth, center)).collect();
    let (tree, meter) = (
        BoxTree::new(lifted.iter().map(|&center| Bounds::about(center, 0.0))),
        context.meter(points.points.len() as u64),
    );
    let find = |circles: &mut Vec<usize>, (&point, &here): (&Point, &V3)| {
        reach.find(point, here, usize::MAX, circles);
        // The nearest by chord is nearly the nearest along the ellipsoid.
        let slack = if earth == Some(Earth::Wgs84) { 1.0 + 5.0 * CONFORMAL } else { 1.0 + 1e-12 };
        let within = tree
            .nearest(here, |own| distance_squared(lifted[own], here))
            .map_or(0.0, |found| slack * found.1);
        let mut best: Option<(usize, f64)> = None;
        tree.search(
            |bounds| bounds.distance_squared(here) <= within,
            |own| {
                let distance = earth.map_or((centers[own] - point).length(), |earth| {
                    earth.distance(centers[own], point)
                });
                best = best
                    .filter(|best| (best.1, best.0) < (distance, own))
                    .or(Some((own, distance)));
            },
        );
        meter.advance(1).map(|()| Nearest { reached_by: circles.len(), circle: best })
    };
    points
        .points
        .par_iter()
        .zip(&points.lifted)
        .with_min_len(256)
        .map_init(Vec::new, find)
        .collect()
}
