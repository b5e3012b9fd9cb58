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
