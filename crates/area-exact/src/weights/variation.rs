//! How a density varies about a circle, which bounds what the circle can gain by moving a little.

use std::f64::consts::TAU;

use geom_core::kernel::earth::Chart;
use geom_core::{Circle, MethodError, Point, Rect, Segment, Side, Vector};

use super::spread::{Density, Spread};

/// The points within `width` of a circle.
#[derive(Clone, Copy)]
pub(crate) struct Annulus {
    center: Point,
    /// The inner radius and the outer.
    radii: [f64; 2],
}

/// What a density does in an annulus. Each figure is an upper bound.
#[derive(Clone, Copy, Default)]
pub(crate) struct Variation {
    /// Its total variation: the sum of each jump times the length along which it jumps.
    pub(crate) total: f64,
    /// Its greatest value, and that less its least.
    pub(crate) densest: f64,
    pub(crate) range: f64,
}

impl Annulus {
    pub(crate) fn new(circle: Circle, width: f64) -> Self {
        Self {
            center: circle.center(),
            radii: [(circle.radius() - width).max(0.0), circle.radius() + width],
        }
    }

    pub(crate) fn meets(&self, rect: Rect) -> bool {
        let (nearest, farthest) = rect.reach_squared(self.center);
        nearest <= self.radii[1].powi(2) && farthest >= self.radii[0].powi(2)
    }

    /// The length of a segment's part in it.
    fn along(&self, segment: Segment) -> f64 {
        let (length, offset) = (segment.direction().length(), self.center - segment.from);
        let [foot, apart] = [segment.direction().dot(offset), segment.direction().cross(offset)]
            .map(|own| own / length);
        let [inner, outer] = self.radii.map(|radius| {
            let half = ((radius - apart) * (radius + apart)).max(0.0).sqrt();
            ((foot + half).min(length) - (foot - half).max(0.0)).max(0.0)
        });
        if length > 0.0 { outer - inner } else { 0.0 }
    }

    /// At least the length of a side's part in it.
    pub(crate) fn along_side(&self, side: &Side) -> f64 {
        let Side::Arc(arc) = side else { return self.along(side.chord()) };
        let (own, apart) = (arc.circle().radius(), (arc.circle().center() - self.center).length());
        // The angle of its circle that is in a disk, from the sine of a quarter of that.
        let [inner, outer] = self.radii.map(|radius| {
            let squared = (radius - (own - apart)) * (radius + (own - apart))
                / (4.0 * own * apart).max(f64::MIN_POSITIVE);
            4.0 * squared.clamp(0.0, 1.0).sqrt().asin()
        });
        side.length().min(own * (outer - inner).min(TAU))
    }
}

/// The affine map that is nearest to a [`Map`](super::Map) about one point.
struct Tangent {
    image: Point,
    /// The images of steps of 1 along x and y.
    axes: [Vector; 2],
}

impl Tangent {
    fn determinant(&self) -> f64 {
        self.axes[0].cross(self.axes[1])
    }

    /// The step that leads to a point of the map.
    fn back(&self, point: Point) -> Vector {
        let offset = point - self.image;
        Vector::new(offset.cross(self.axes[1]), self.axes[0].cross(offset))
            * (1.0 / self.determinant())
    }
}

impl Spread {
    /// The map about a point of the plane or of a chart, as seen over a `step`.
    fn tangent(&self, chart: Option<&Chart>, point: Point, step: f64) -> Option<Tangent> {
        let place = |offset: Vector| self.map().place_from(chart, point + offset * step);
        let (image, [x, y]) =
            (place(Vector::default())?, [Vector::new(1.0, 0.0), Vector::new(0.0, 1.0)]);
        // Of the steps each way, one may cross the map's cut.
        let axis = |way: Vector| {
            let [ahead, behind] =
                [place(way)? - image, image - place(-way)?].map(|own| own * (1.0 / step));
            let [shorter, longer] =
                if ahead.length() < behind.length() { [ahead, behind] } else { [behind, ahead] };
            Some(if longer.length() > 2.0 * shorter.length() {
                shorter
            } else {
                (ahead + behind) * 0.5
            })
        };
        let axes = if chart.is_some() { [axis(x)?, axis(y)?] } else { [x, y] };
        Some(Tangent { image, axes }).filter(|own| own.determinant().is_normal())
    }

    /// The area on the map of a unit of area about a point; 0 where that is no place.
    pub(crate) fn stretch(&self, chart: Option<&Chart>, point: Point, step: f64) -> f64 {
        self.tangent(chart, point, step).map_or(0.0, |own| own.determinant().abs())
    }

    /// About how many cells or edges the rim of a circle meets, whose radius squared is this area on
    /// the map.
    pub(crate) fn detail(&self, area: f64) -> f64 {
        match &self.density {
            Density::Grid(grid) => {
                let cells = (grid.lattice().width * grid.lattice().height()) as f64;
                8.0 * (cells * (area / grid.bounds().area()).min(1.0)).sqrt()
            }
            Density::Patches(patches) => patches.detail(area),
        }
    }

    /// The most weight that any set holds which has this area on the map.
    pub(crate) fn most_in(&self, area: f64) -> f64 {
        match &self.density {
            Density::Grid(grid) => grid.peak() * area,
            Density::Patches(patches) => patches.most_in(area),
        }
    }

    /// On a chart it takes the map for affine across the annulus.
    pub(crate) fn variation(
        &self,
        chart: Option<&Chart>,
        annulus: Annulus,
    ) -> Result<Option<Variation>, MethodError> {
        let Some(tangent) = self.tangent(chart, annulus.center, 0.1 * annulus.radii[1]) else {
            return Ok(None);
        };
        let annulus = Annulus { center: Point::ORIGIN, ..annulus };
        let back = |point| Point::ORIGIN + tangent.back(point);
        let wanted = |rect: Rect| annulus.meets(Rect::around(rect.corners().map(back)));
        let mut found = Variation::default();
        let mut add = |edge: Segment, jump: f64| {
            let length = if jump > 0.0 {
                annulus.along(Segment::new(back(edge.from), back(edge.to)))
            } else {
                0.0
            };
            found.total += jump * length;
            found.range += if length > 0.0 { jump } else { 0.0 };
        };
        let mut densest = 0.0_f64;
        match &self.density {
            Density::Patches(patches) => densest = patches.jumps(wanted, add),
            Density::Grid(grid) => {
                let mut visit = |edge, jump, density| {
                    add(edge, jump);
                    densest = densest.max(density);
                };
                let [a, b] = tangent.axes;
                let reach = Vector::new(a.x.hypot(b.x), a.y.hypot(b.y)) * annulus.radii[1];
                let mut windows = Vec::new();
                grid.lattice()
                    .windows_for(Rect::new(tangent.image + -reach, tangent.image + reach), |own| {
                        windows.push(own)
                    });
                for window in
                    windows.into_iter().filter(|&own| wanted(grid.lattice().bounds_of(own)))
                {
                    grid.with_window(window, |window| window.jumps(&wanted, &mut visit))?;
                }
            }
        }
        let stretch = tangent.determinant().abs();
        Ok(Some(Variation {
            total: found.total * stretch,
            densest: densest * stretch,
            range: found.range.min(densest) * stretch,
        }))
    }
}
