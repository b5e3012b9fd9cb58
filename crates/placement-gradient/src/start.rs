//! Layouts to start from.

use std::f64::consts::{FRAC_PI_2, PI};

use geom_core::kernel::index::BoxTree;
use geom_core::problems::PlaceInput;
use geom_core::{Point, Rect, Vector, scenes};
use rand::RngExt;
use rand::seq::SliceRandom;

/// A hexagonal lattice, a little stretched, and mostly along an edge; or, one time in five, random
/// points.
pub(crate) fn start(input: &PlaceInput, count: usize, rng: &mut impl RngExt) -> Vec<Point> {
    let region = input.region();
    let mut centers =
        if count > 200 || rng.random_bool(0.8) { lattice(input, count, rng) } else { Vec::new() };
    centers.shuffle(rng);
    centers.truncate(count);
    centers.extend(scenes::points_in(rng, region, count - centers.len()));
    centers
}

/// About `count` points of a lattice in the region, with the existing disks left out if that
/// leaves any ground.
fn lattice(input: &PlaceInput, count: usize, rng: &mut impl RngExt) -> Vec<Point> {
    let (region, bounds) = (input.region(), input.region().bounds());
    let edge = region.edges()[rng.random_range(0..region.edges().len())].direction();
    let angle = if rng.random_bool(0.7) {
        edge.y.atan2(edge.x) + FRAC_PI_2 * f64::from(rng.random_range(0..2))
    } else {
        rng.random_range(0.0..PI)
    };
    let along = Vector::from_angle(angle);
    let stretch = if count > 200 { 1.0 } else { rng.random_range(0.85..1.18) };
    let shift = [rng.random::<f64>(), rng.random::<f64>()];
    let existing = BoxTree::of_circles(input.existing());
    let is_open = |point: &Point| {
        let mut is_covered = false;
        existing.around(*point, 0.0, |i| is_covered |= input.existing()[i].contains(*point));
        bounds.meets(Rect::new(*point, *point)) && !is_covered && region.contains(*point)
    };
    let mut spacing = (region.area() / count as f64 / 0.75f64.sqrt()).sqrt();
    let mut best = Vec::new();
    for _ in 0..6 {
        let step = along * (spacing * stretch);
        let rise = along.left() * (spacing * 0.75f64.sqrt() / stretch);
        let reach = (0.85 * bounds.size() / spacing / 0.73) as i64 + 2;
        if (4 * reach.saturating_mul(reach).min(1 << 60)) as f64 > 400.0 * count as f64 + 1e4 {
            break;
        }
        let point = |(i, j): (i64, i64)| {
            bounds.center()
                + step * (i as f64 + shift[0] + 0.5 * (j & 1) as f64)
                + rise * (j as f64 + shift[1])
        };
        let points: Vec<Point> = (-reach..=reach)
            .flat_map(|j| (-reach..=reach).map(move |i| (i, j)))
            .map(point)
            .filter(is_open)
            .collect();
        spacing *= ((points.len() as f64 + 0.5) / (count as f64 + 0.5)).sqrt().max(0.3);
        if points.len().abs_diff(count) < best.len().abs_diff(count) {
            best = points;
        }
        if best.len() == count {
            break;
        }
    }
    best
}

/// A lattice whose disks cover the region, stretched to fit a rectangle about it along one of its
/// longest edges. None if that would have far more points than the `floor` of disks that are needed.
pub(crate) fn covering(input: &PlaceInput, radius: f64, floor: usize) -> Option<Vec<Point>> {
    let (region, hull) = (input.region(), input.region().hull());
    let mut ways: Vec<Vector> =
        geom_core::kernel::shapes::ring_edges(&hull).map(|edge| edge.direction()).collect();
    ways.sort_by(|a, b| b.length().total_cmp(&a.length()));
    ways.truncate(if floor > 2000 { 1 } else { 4 });
    let lattice = |along: Vector| {
        let turned = |point: &Point| {
            Point::new((*point - hull[0]).dot(along), (*point - hull[0]).dot(along.left()))
        };
        let bounds = Rect::around(hull.iter().map(turned));
        let rows = Rows::fitting(bounds, radius * (1.0 - 1e-9))
            .filter(|rows| rows.count() < 50.0 * floor as f64 + 1e5)?;
        let is_near = |&point: &Point| {
            region.contains(point) || (region.nearest_on_boundary(point) - point).length() < radius
        };
        Some(
            rows.points(bounds)
                .map(|own| hull[0] + along * own.x + along.left() * own.y)
                .filter(is_near)
                .collect::<Vec<_>>(),
        )
    };
    let ways = ways.into_iter().map(|way| way * (1.0 / way.length()));
    ways.flat_map(|way| [way, way.left()]).filter_map(lattice).min_by_key(Vec::len)
}

/// Staggered rows that cover a rectangle.
#[derive(Clone, Copy)]
struct Rows {
    /// How many half spacings the rectangle is wide.
    halves: f64,
    rows: f64,
    /// The distance between rows, and that from the first to the side.
    rise: f64,
    margin: f64,
}

impl Rows {
    fn fitting(bounds: Rect, radius: f64) -> Option<Self> {
        let with = |halves: f64| {
            // A row covers a band out to where its disks cross, and the next reaches there.
            let margin = Some(radius * radius - (bounds.width() / halves).powi(2))
                .filter(|&own| own > 0.0)?
                .sqrt();
            let rows = ((bounds.height() - 2.0 * margin) / (radius + margin)).max(0.0).ceil() + 1.0;
            // What the rows have to spare is shared among them and the margins.
            let margin =
                margin * bounds.height() / (2.0 * margin + (rows - 1.0) * (radius + margin));
            Some(Self {
                halves,
                rows,
                rise: (bounds.height() - 2.0 * margin) / (rows - 1.0).max(1.0),
                margin,
            })
        };
        let regular = (bounds.width() / (0.75f64.sqrt() * radius)).round();
        (-6..=12)
            .map(|more| regular + f64::from(more))
            .filter(|&halves| halves >= 1.0)
            .filter_map(with)
            .min_by(|a, b| a.count().total_cmp(&b.count()))
    }

    fn count(self) -> f64 {
        (0.5 * self.rows * (self.halves + 1.0)).floor()
    }

    fn points(self, bounds: Rect) -> impl Iterator<Item = Point> {
        (0..self.rows as u64).flat_map(move |row| {
            let x = move |half: u64| bounds.min.x + bounds.width() * half as f64 / self.halves;
            ((row + 1) % 2..=self.halves as u64).step_by(2).map(move |half| {
                Point::new(x(half), bounds.min.y + self.margin + row as f64 * self.rise)
            })
        })
    }
}
