//! Carries paths to the plane in which weights are spread, as polynomial curves.
//!
//! No plane holds a whole sphere, so on the Earth a boundary fixes a weight only up to a multiple
//! of the total. Each path therefore also gets its term of the *share* of the Earth's area,
//! reckoned with the same singular point. How far that sum is from the set's true share tells the
//! multiple.

use std::f64::consts::{FRAC_PI_2, PI, TAU};
use std::sync::Arc;

use geom_core::kernel::earth::{Chart, Stroke};
use geom_core::kernel::numeric::{
    V3, add, atan2, cross, distance_squared, dot, frame, scale, unit,
};
use geom_core::kernel::overlay::REFERENCE;
use geom_core::{Earth, MethodError, Point, Rect, Vector};

use super::curve::{Curve, HIGH, LOW, Moment, SLIGHT, Terms, interpolate, shares};
use super::patches::Patches;
use super::path::{Path, along};

/// From longitude and latitude to the weights' own x and y.
pub type Projection = Arc<dyn Fn(Point) -> Option<Point> + Send + Sync>;

/// The way from a scene to the plane of its weights.
#[derive(Clone)]
pub struct Map(Kind);

#[derive(Clone)]
enum Kind {
    /// The scene's own plane, measured from this point.
    Plane(Point),
    World(Earth, World),
    Local(Earth, Local),
}

/// A map on which longitude runs from side to side. It is cut opposite its middle meridian, and is
/// singular at the north pole.
#[derive(Clone)]
struct World {
    middle: f64,
    /// None for the equal-area map, whose y is the sine of the authalic latitude.
    projection: Option<Projection>,
}

/// A map of one part of the Earth. Places beyond a cap round that part are drawn in to the cap's
/// rim, which changes no winding number within it. It is singular opposite the cap's axis.
#[derive(Clone)]
struct Local {
    /// Two directions across the axis, and the axis.
    axes: [V3; 3],
    /// The cosine and the sine of the cap's radius.
    rim: Vector,
    projection: Projection,
    /// −1 if it mirrors the Earth.
    orientation: f64,
}

/// A path's terms that are no integral of the weight.
#[derive(Clone, Copy, Default)]
pub(super) struct Terminals {
    /// Of the share of the Earth's area.
    pub(super) share: f64,
    /// Of the weight, to join a world map's two sides.
    pub(super) seam: f64,
}

/// What following a path needs to know of the weights.
pub(super) struct Target<'a> {
    pub(super) bounds: Rect,
    pub(super) gauge: Gauge<'a>,
    pub(super) chart: Option<&'a Chart>,
}

/// What joins a world map's two sides.
#[derive(Clone, Copy)]
pub(super) enum Gauge<'a> {
    /// The weight below a y, in a raster.
    Rows(&'a (dyn Fn(f64) -> f64 + Sync)),
    /// Polygons, whose integrand is zero at both sides of the map already.
    Patches(&'a Patches),
}

/// The last terms of a fit may be this share of its size. Those left out are a thousand times less.
const SMOOTH: f64 = 1e-8;
/// In radians, 6 µm. A part this short is taken as it is, even if the map jumps along it.
const SHORTEST: f64 = 1e-12;
/// No smooth map needs this many fits for one path.
const MOST_FITS: usize = 20_000;

impl Map {
    /// The scene's own plane, with `origin` as the weights' origin.
    pub fn plane(origin: Point) -> Self {
        Self(Kind::Plane(origin))
    }

    /// Longitude about a middle meridian, against [`Earth::equal_area_height`].
    pub fn equal_area(earth: Earth, middle: f64) -> Self {
        Self(Kind::World(earth, World { middle, projection: None }))
    }

    /// A cylindrical or pseudocylindrical map, which is given longitudes within 180° of `middle`.
    pub fn world(earth: Earth, middle: f64, projection: Projection) -> Self {
        Self(Kind::World(earth, World { middle, projection: Some(projection) }))
    }

    /// Any other map, for weights that lie among these longitudes and latitudes. They must include
    /// its outline, closely. None if there are none, or the projection fails amid them.
    pub fn local(earth: Earth, places: &[Point], projection: Projection) -> Option<Self> {
        let points: Vec<V3> = places.iter().map(|&place| earth.to_sphere(place)).collect();
        let sum = points.iter().fold([0.0; 3], |sum, &point| add(sum, point));
        let reach = |axis: V3| {
            points
                .iter()
                .map(|&point| dot(point, axis).clamp(-1.0, 1.0).acos())
                .fold(1e-7, f64::max)
        };
        // A nudge keeps its antipode off the round meridians and parallels where users' edges lie.
        let axis = unit(add(unit(sum), scale(REFERENCE, 1e-3 * reach(unit(sum)))));
        let ([across, up], radius) =
            (frame(axis, REFERENCE), (1.1 * reach(axis)).min(0.5 * (PI + reach(axis))));
        let step = |direction: V3| {
            projection(earth.from_sphere(unit(add(axis, scale(direction, 0.1 * radius)))))
        };
        let [here, first, second] = [step([0.0; 3])?, step(across)?, step(cross(axis, across))?];
        let orientation = (first - here).cross(second - here).signum();
        let local = Local {
            axes: [across, up, axis],
            rim: Vector::from_angle(radius),
            projection,
            orientation,
        };
        orientation.is_finite().then_some(Self(Kind::Local(earth, local)))
    }

    pub(super) fn earth(&self) -> Option<Earth> {
        match self.0 {
            Kind::Plane(_) => None,
            Kind::World(earth, _) | Kind::Local(earth, _) => Some(earth),
        }
    }

    /// −1 if it mirrors the scene, and else 1.
    pub(super) fn orientation(&self) -> f64 {
        if let Kind::Local(_, local) = &self.0 { local.orientation } else { 1.0 }
    }

    /// Whether a path's term of the share is only rough, so that the multiple must be rounded.
    pub(super) fn has_rough_shares(&self) -> bool {
        matches!(self.0, Kind::Local(..))
    }

    /// About how far x and y change over one and the same distance.
    pub fn units(&self) -> [f64; 2] {
        if matches!(self.0, Kind::World(_, World { projection: None, .. })) {
            [1f64.to_degrees(), 1.0]
        } else {
            [1.0; 2]
        }
    }

    /// Where a point of the scene goes: x and y, or a longitude and a latitude.
    pub fn place(&self, point: Point) -> Option<Point> {
        match &self.0 {
            Kind::Plane(origin) => Some(point.seen_from(*origin)),
            Kind::World(earth, world) => {
                let point = earth.to_sphere(point);
                world.place(*earth, world.turns(point), point)
            }
            Kind::Local(earth, local) => local.place(*earth, earth.to_sphere(point)),
        }
    }

    /// Where a point goes from the plane, or from a chart of the Earth.
    pub(super) fn place_from(&self, chart: Option<&Chart>, point: Point) -> Option<Point> {
        match (&self.0, chart.map(|chart| chart.lift(point))) {
            (Kind::World(earth, world), Some(point)) => {
                world.place(*earth, world.turns(point), point)
            }
            (Kind::Local(earth, local), Some(point)) => local.place(*earth, point),
            _ => self.place(point),
        }
    }

    /// Adds the curves of the path at this place.
    pub(super) fn follow(
        &self,
        (place, path): (u32, &Path),
        target: &Target<'_>,
        curves: &mut Vec<Curve>,
    ) -> Result<Terminals, MethodError> {
        let count = (path.angle() / FRAC_PI_2 - 1e-9).ceil().max(1.0);
        let mut parts: Vec<[f64; 2]> =
            (0..count as u32).map(f64::from).map(|i| [i / count, (i + 1.0) / count]).collect();
        let mut degree = if path.angle() < SLIGHT { LOW } else { HIGH };
        let (mut terminals, mut fits) = (Terminals::default(), 0);
        while let Some([from, to]) = parts.pop() {
            let at = |share: f64| if share >= 1.0 { to } else { from + (to - from) * share };
            let on_sphere = |earth| {
                let mut points = [[0.0; 3]; HIGH + 1];
                points.iter_mut().zip(shares(degree)).for_each(|(point, share)| {
                    *point = path.on_sphere(at(share), earth, target.chart)
                });
                points
            };
            let fit = match (&self.0, path) {
                (Kind::Plane(corner), Path::Stroke(origin, stroke)) => {
                    Some(in_plane(origin.seen_from(*corner), stroke, degree, at))
                }
                (Kind::Plane(_), _) => {
                    return Err(MethodError::Invalid(
                        "the weights are in the plane, and the scene is on the Earth".into(),
                    ));
                }
                (Kind::World(earth, world), _) => {
                    world.fit(*earth, &on_sphere(*earth)[..=degree], target)?
                }
                (Kind::Local(earth, local), _) => {
                    local.fit(*earth, &on_sphere(*earth)[..=degree], target)?
                }
            };
            fits += 1;
            match fit {
                Some((curve, own)) => {
                    curves.extend(curve.map(|curve| Curve { path: place, shares: [from, to], ..curve }));
                    terminals = Terminals { share: terminals.share + own.share, seam: terminals.seam + own.seam };
                }
                None if fits > MOST_FITS => return Err(MethodError::Failed("the weights' projection is not smooth where the outline runs; reproject them to EPSG:4326".into())),
                None if degree == LOW => {
                    degree = HIGH;
                    parts.push([from, to]);
                }
                None => parts.extend([[at(0.5), to], [from, at(0.5)]]),
            }
        }
        Ok(terminals)
    }
}

/// A part's curve, if it needs one, and its other terms.
type Fit = (Option<Curve>, Terminals);

fn in_plane(origin: Point, stroke: &Stroke, degree: usize, at: impl Fn(f64) -> f64) -> Fit {
    let degree = if stroke.angle == 0.0 { 1 } else { degree };
    let mut points = [Point::ORIGIN; HIGH + 1];
    points
        .iter_mut()
        .zip(shares(degree))
        .for_each(|(point, share)| *point = along(stroke, at(share)));
    let curve = through(&points[..=degree]).0;
    (Some(Curve { base: origin + curve.base.to_vector(), ..curve }), Terminals::default())
}

/// The curve through samples, and the size of its last terms along x and y as shares of the
/// curve's.
fn through(points: &[Point]) -> (Curve, f64) {
    let (base, degree) = (points[0], points.len() - 1);
    let mut values = [[0.0; HIGH + 1]; 2];
    for (i, point) in points.iter().enumerate() {
        (values[0][i], values[1][i]) = (point.x - base.x, point.y - base.y);
    }
    let [(x, along_x), (y, along_y)] = values.map(|own| interpolate(&own, degree));
    let size = Rect::around(points.iter().copied()).size().max(f64::MIN_POSITIVE);
    (
        Curve { base, terms: [x, y], degree, path: 0, shares: [0.0, 1.0] },
        along_x.max(along_y) / size,
    )
}

/// About the length of the line through these points of the sphere, in radians.
fn length(points: &[V3]) -> f64 {
    2.0 * distance_squared(points[0], points[points.len() / 2])
        .max(distance_squared(points[points.len() / 2], points[points.len() - 1]))
        .sqrt()
}

/// A number of turns, less the nearest whole one. Adding so large a number rounds away the fraction.
#[inline]
fn wrapped(turns: f64) -> f64 {
    const WHOLE: f64 = 1.5 / f64::EPSILON;
    turns - ((turns + WHOLE) - WHOLE)
}

/// 1 at the north pole, falling evenly to 0 at 600 m from it.
fn polar([x, y, z]: V3) -> f64 {
    if z > 0.999 { (1.0 - 1e4 * x.hypot(y)).max(0.0) } else { 0.0 }
}

fn unplaced(earth: Earth, point: V3) -> MethodError {
    let Point { x, y } = earth.from_sphere(point);
    MethodError::Failed(format!(
        "({x:.4}, {y:.4}) has no place in the weights' projection; reproject them to EPSG:4326"
    ))
}

impl World {
    /// A point's longitude from the middle, in whole turns, from −½ to ½.
    fn turns(&self, point: V3) -> f64 {
        wrapped(atan2(point[1], point[0]) / TAU - self.middle / 360.0)
    }

    fn place(&self, earth: Earth, turns: f64, point: V3) -> Option<Point> {
        let lon = self.middle + 360.0 * turns;
        match &self.projection {
            None => Some(Point::new(lon, earth.equal_area_height(point[2]))),
            Some(projection) => projection(Point::new(lon, earth.latitude(point))),
        }
    }

    /// With the weight C(y) below y, and the share u of the way across the map, F dy − d(uC) has
    /// the same integral round a closed outline as F dy, and is the same on both sides of the cut.
    fn fit(
        &self,
        earth: Earth,
        points: &[V3],
        target: &Target<'_>,
    ) -> Result<Option<Fit>, MethodError> {
        /// A part may reach this far across the cut, in turns, so that one along it stays whole.
        const ACROSS: f64 = 1e-13;
        let (degree, length) = (points.len() - 1, length(points));
        let (mut turns, mut heights): (Terms, Terms) = Default::default();
        let middle = self.turns(points[degree / 2]);
        for (i, &point) in points.iter().enumerate() {
            let apart = self.turns(point) - middle;
            (turns[i], heights[i]) =
                (wrapped(apart), 0.5 + 0.5 * earth.equal_area_height(point[2]));
        }
        let (across, roughness) = interpolate(&turns, degree);
        let nearest_pole =
            points.iter().map(|point| point[0].abs() + point[1].abs()).fold(1.0, f64::min);
        // Near a pole, a rounding of a point turns its longitude far.
        let blur = 1e-15 / nearest_pole.max(SHORTEST);
        let is_cut = turns.iter().any(|own| (middle + own).abs() > 0.5 + ACROSS + blur);
        let is_rough = roughness > SMOOTH * (turns[degree].abs() + turns[0].abs() + length) + blur;
        if is_cut || is_rough {
            // At the cut and at a pole, all that is left of the integrand is −C du.
            let jump = |place: Point| {
                let across = turns[0] - turns[degree];
                let below = match target.gauge {
                    Gauge::Patches(patches) => patches.total() * polar(points[0]),
                    Gauge::Rows(below) => below(place.y),
                };
                (None, Terminals { share: heights[0] * across, seam: below * across })
            };
            return Ok((length < SHORTEST)
                .then(|| self.place(earth, middle, points[0]).map(jump).unwrap_or_default()));
        }
        let mut places = [Point::ORIGIN; HIGH + 1];
        for (i, &point) in points.iter().enumerate() {
            places[i] = self
                .place(earth, middle + turns[i], point)
                .ok_or_else(|| unplaced(earth, point))?;
        }
        let (curve, roughness) = through(&places[..=degree]);
        // The equal-area map flattens a meridian near a pole to less than its roundings.
        let is_blurred = || {
            let size = Rect::around(places[..=degree].iter().copied()).size();
            self.projection.is_none() && roughness * size <= 360.0 * blur
        };
        if roughness > SMOOTH + (SHORTEST + blur) / length && !is_blurred() {
            return Ok(None);
        }
        let gauge = |i: usize| {
            let across = 0.5 + middle + turns[i];
            match (target.gauge, polar(points[i])) {
                (Gauge::Rows(below), _) => across * below(places[i].y),
                (Gauge::Patches(_), 0.0) => 0.0,
                // Along the map's top, polygons' integrands then add up to −C du as well.
                (Gauge::Patches(patches), near) => {
                    near * (across * patches.total() - patches.gauge_above(places[i].x))
                }
            }
        };
        let area = Moment::new(&interpolate(&heights, degree).0, &across, degree);
        Ok(Some((
            Some(curve),
            Terminals { share: area.at(-1.0) - area.at(1.0), seam: gauge(0) - gauge(degree) },
        )))
    }
}

impl Local {
    fn place(&self, earth: Earth, point: V3) -> Option<Point> {
        let [x, y, z] = self.axes.map(|axis| dot(axis, point));
        let outwards =
            || scale(add(scale(self.axes[0], x), scale(self.axes[1], y)), self.rim.y / x.hypot(y));
        (self.projection)(earth.from_sphere(if z >= self.rim.x {
            point
        } else {
            add(scale(self.axes[2], self.rim.x), outwards())
        }))
    }

    fn fit(
        &self,
        earth: Earth,
        points: &[V3],
        target: &Target<'_>,
    ) -> Result<Option<Fit>, MethodError> {
        let (degree, length) = (points.len() - 1, length(points));
        let mut places = [Point::ORIGIN; HIGH + 1];
        for (place, &point) in places.iter_mut().zip(points) {
            *place = self.place(earth, point).ok_or_else(|| unplaced(earth, point))?;
        }
        let (places, bounds) =
            (&places[..=degree], Rect::around(places[..=degree].iter().copied()));
        let (mut curve, roughness) = through(places);
        // Away from the weights only its ends matter, and the side on which it passes them.
        if length < SHORTEST || !bounds.grown(0.25 * bounds.size()).meets(target.bounds) {
            curve = through(&[places[0], places[degree]]).0;
        } else if roughness > SMOOTH + SHORTEST / length {
            return Ok(None);
        }
        let axis = self.axes[2];
        let triangle =
            |pair: &[V3]| geom_core::kernel::shapes::triangle_area(axis, pair[0], pair[1]);
        let share = points.windows(2).map(triangle).sum::<f64>() / (2.0 * TAU);
        Ok(Some((Some(curve), Terminals { share, seam: 0.0 })))
    }
}
