//! Projections for maps of the Earth: stereographic for a part of it, in which circles stay
//! circles, and Equal Earth (Šavrič, Patterson and Jenny, 2018) for more.

use std::f64::consts::TAU;

use geom_core::kernel::arrangement::SmallCircle;
use geom_core::kernel::numeric::{V3, dot, frame};
use geom_core::kernel::overlay::REFERENCE;
use geom_core::kernel::shapes::{Cap, ring_edges};
use geom_core::problems::EarthAreaInput;
use geom_core::{Circle, Earth, GeoCircle, GeoRegion, Point, Rect, Vector};

use super::{Map, Shape};

/// The widest view that is stereographic, in radians from its middle.
const WIDEST: f64 = 1.0;

/// The projection that suits a scene.
pub struct Globe {
    earth: Earth,
    /// The view of a stereographic map.
    view: Option<Cap>,
}

impl Globe {
    /// The projection for the region, or else for the circles.
    pub fn fitting(scene: &EarthAreaInput) -> Self {
        let caps = scene
            .circles()
            .iter()
            .map(GeoCircle::cap)
            .map(|cap| (cap.axis, if cap.negated { TAU } else { cap.radius() }));
        let view = scene.region().map_or_else(
            || Cap::around(caps.collect::<Vec<_>>().into_iter()),
            GeoRegion::bounding_cap,
        );
        Self {
            earth: scene.earth().unwrap_or_default(),
            view: view.filter(|view| view.radius() < WIDEST),
        }
    }

    /// A map of the scene, with its scale and its graticule.
    pub fn map(&self, scene: &EarthAreaInput, title: &str) -> Map {
        let map = Map::new(title)
            .region(scene.region().map(|region| self.shape(&region.borders().edges, region.area())))
            .disks(scene.circles().iter().map(|circle| self.circle(circle)));
        let (step, caption, frame) = match self.view {
            None => (
                30.0,
                "Equal Earth projection".into(),
                Some(Rect::new((-2.75, -1.35), (2.75, 1.35))),
            ),
            Some(view) => {
                let middle = self.earth.from_sphere(view.axis);
                let reach = view.radius().to_degrees();
                let step = [10.0, 5.0, 2.0, 1.0]
                    .into_iter()
                    .find(|step| 2.0 * step < reach)
                    .unwrap_or(f64::INFINITY);
                (
                    step,
                    format!(
                        "Stereographic about {:.1}°, {:.1}°; grid {}",
                        middle.x,
                        middle.y,
                        if step.is_finite() { format!("of {step}°") } else { "left out".into() }
                    ),
                    None,
                )
            }
        };
        let frame = frame.map(|frame| {
            Rect::around(
                [frame.min, frame.max]
                    .map(|corner| Point::ORIGIN + corner.to_vector() * self.earth.radius()),
            )
        });
        Map {
            unit: Some(if self.earth == Earth::Unit { "rad" } else { "km" }),
            caption,
            graticule: self.graticule(step),
            frame,
            ..map
        }
    }

    fn graticule(&self, step: f64) -> Vec<Vec<Point>> {
        let ticks = |most: f64, step: f64| {
            (0..=(2.0 * most / step) as u32)
                .map(move |i| f64::from(i) * step - most)
                .filter(|tick| tick.is_finite())
        };
        let fine = (0.1 * step).min(2.0);
        let meridians = ticks(180.0, step)
            .map(|lon| ticks(90.0, fine).map(|lat| Point::new(lon, lat)).collect::<Vec<_>>());
        let lines = meridians.chain(
            ticks(90.0, step)
                .map(|lat| ticks(180.0, fine).map(|lon| Point::new(lon, lat)).collect()),
        );
        let Some(view) = self.view else {
            return lines
                .map(|line| line.into_iter().map(|point| self.equal_earth(point)).collect())
                .collect();
        };
        let near = Cap::new(view.axis, (2.0 * view.radius()).min(1.5));
        let pieces = lines.flat_map(|line| {
            let points: Vec<V3> =
                line.into_iter().map(|point| self.earth.to_sphere(point)).collect();
            let runs = points.split(|&point| !near.contains(point)).filter(|run| run.len() > 1);
            runs.map(|run| run.iter().map(|&point| self.stereographic(view, point)).collect())
                .collect::<Vec<_>>()
        });
        pieces.collect()
    }

    /// Where longitudes and latitudes go, unless any is on the far side of the Earth. On a map of
    /// the world they keep to the side of the first.
    #[doc(hidden)]
    pub fn places(&self, places: impl Iterator<Item = Point>) -> Option<Vec<Point>> {
        let mut shift = None;
        let place = |place: Point| match self.view {
            Some(view) => Some(self.earth.to_sphere(place))
                .filter(|&point| dot(point, view.axis) > -0.5)
                .map(|point| self.stereographic(view, point)),
            None => {
                let shift = *shift.get_or_insert(360.0 * (place.x / 360.000_001).round());
                Some(self.equal_earth(Point::new(
                    (place.x - shift).clamp(-180.0, 180.0),
                    place.y.clamp(-90.0, 90.0),
                )))
            }
        };
        places.map(place).collect()
    }

    /// Whether it shows only a part of the Earth.
    #[doc(hidden)]
    pub fn is_local(&self) -> bool {
        self.view.is_some()
    }

    /// With north up.
    fn stereographic(&self, view: Cap, point: V3) -> Point {
        let [north, west] = frame(view.axis, [0.0, 0.0, 1.0]);
        Point::ORIGIN
            + Vector::new(-dot(point, west), dot(point, north))
                * (2.0 * self.earth.radius() / (1.0 + dot(point, view.axis)))
    }

    fn equal_earth(&self, point: Point) -> Point {
        const TERMS: [f64; 4] = [1.340_264, -0.081_106, 0.000_893, 0.003_796];
        let angle = (0.75f64.sqrt() * point.y.to_radians().sin()).asin();
        let (square, sixth) = (angle * angle, angle.powi(6));
        let slope =
            TERMS[0] + 3.0 * TERMS[1] * square + sixth * (7.0 * TERMS[2] + 9.0 * TERMS[3] * square);
        let y = angle * (TERMS[0] + TERMS[1] * square + sixth * (TERMS[2] + TERMS[3] * square));
        Point::ORIGIN
            + Vector::new(point.x.to_radians() * angle.cos() / (0.75f64.sqrt() * slope), y)
                * self.earth.radius()
    }

    /// The set of about this area that the edges bound, on the map of the world.
    fn on_world(&self, edges: impl Iterator<Item = [V3; 2]>, area: f64) -> Shape {
        let follow = |edge: geom_core::Segment| {
            let count = (0.5 * edge.direction().y.abs()).ceil().max(1.0);
            (0..count as u32).map(move |i| self.equal_earth(edge.at(f64::from(i) / count)))
        };
        let edges: Vec<[V3; 2]> = edges.collect();
        let corners = |ring: Vec<usize>| ring.into_iter().map(|edge| edges[edge][0]).collect();
        let rings = self.earth.rings(&edges).unwrap_or_default().into_iter().map(corners);
        let polygons = self.earth.on_map(rings, area, 1e-3).unwrap_or_default();
        Shape::Rings(
            polygons
                .iter()
                .flatten()
                .map(|ring| ring_edges(ring).flat_map(follow).collect())
                .collect(),
        )
    }

    /// The shape on the map of the set of about this area that closed chains of edges bound.
    pub fn shape(&self, edges: &[[V3; 2]], area: f64) -> Shape {
        let edges = edges.iter().copied();
        let Some(view) = self.view else { return self.on_world(edges, area) };
        // A set that holds the far side of the Earth is the outside of its edges.
        let frame =
            Rect::new(Point::ORIGIN, Point::ORIGIN).grown(8.0 * self.earth.radius()).corners();
        let frame = ring_edges(&frame).filter(|_| area > 0.5 * self.earth.area());
        let flat = edges.map(|[from, to]| {
            geom_core::Segment::new(self.stereographic(view, from), self.stereographic(view, to))
        });
        Shape::Rings(
            geom_core::Region::within_edges(flat.chain(frame))
                .map(|flat| flat.rings())
                .unwrap_or_default(),
        )
    }

    /// A circle's shape on the map.
    pub fn circle(&self, circle: &GeoCircle) -> Shape {
        let cap = circle.cap();
        let Some(view) = self.view else {
            let small_circle = SmallCircle::new(cap, REFERENCE);
            let count = (cap.radius() * 400.0).clamp(8.0, 96.0) as u32;
            let corner = |i: u32| {
                small_circle
                    .point_at(
                        Vector::from_angle(TAU * f64::from(i % count) / f64::from(count))
                            * small_circle.radius_squared.sqrt(),
                    )
                    .point
            };
            let share = if cap.negated { 1.0 - 0.5 * cap.height } else { 0.5 * cap.height };
            let edges = (0..count).map(|i| {
                if cap.negated { [corner(i + 1), corner(i)] } else { [corner(i), corner(i + 1)] }
            });
            return self.on_world(edges, share * self.earth.area());
        };
        // The circle's nearest and farthest points are the ends of a diameter.
        let small_circle = SmallCircle::new(cap, view.axis);
        let [near, far] = [1.0, -1.0].map(|side| {
            self.stereographic(
                view,
                small_circle
                    .point_at(Vector::new(side * small_circle.radius_squared.sqrt(), 0.0))
                    .point,
            )
        });
        let middle = near + (far - near) * 0.5;
        let disk = Circle::new(middle.x, middle.y, 0.5 * (far - near).length());
        match (disk, cap.contains(view.axis.map(|part| -part))) {
            (Ok(disk), false) => Shape::Disk(disk),
            (Ok(disk), true) => {
                let ring = (0..720).map(|i| {
                    disk.center() + Vector::from_angle(TAU * f64::from(i) / 720.0) * disk.radius()
                });
                Shape::Rings(vec![
                    Rect::new(Point::ORIGIN, Point::ORIGIN)
                        .grown(4.0 * self.earth.radius())
                        .corners()
                        .to_vec(),
                    ring.collect(),
                ])
            }
            (Err(_), _) => Shape::Rings(Vec::new()),
        }
    }
}
