//! Moves from one basin to another.

use std::f64::consts::TAU;

use area_exact::terrain::Terrain;
use area_exact::{per_circle, try_uncovered};
use geom_core::kernel::index::BoxTree;
use geom_core::{Context, Domain, Point, Vector};
use rand::RngExt;

use crate::probe::circles;

/// A layout near this one: the least useful disks moved to the largest gaps, or a shake of some or
/// all.
pub(crate) fn hop(
    terrain: &Terrain,
    centers: &[Point],
    radii: &[f64],
    rng: &mut impl RngExt,
) -> Vec<Point> {
    let mut moved = centers.to_vec();
    let draw: f64 = rng.random();
    if draw < 0.4 || centers.len() > 300 {
        relocate(terrain, &mut moved, radii, rng);
        return moved;
    }
    let middle = centers[rng.random_range(0..centers.len())];
    let (reach, size) = if draw < 0.8 {
        (rng.random_range(2.0..4.5), rng.random_range(0.5..1.3))
    } else {
        (f64::INFINITY, rng.random_range(0.2..0.8))
    };
    for (center, radius) in moved
        .iter_mut()
        .zip(radii)
        .filter(|(center, radius)| (**center - middle).length() < reach * **radius)
    {
        *center = shaken(*center, size * radius, rng);
    }
    moved
}

/// A point within `reach` of this one.
pub(crate) fn shaken(center: Point, reach: f64, rng: &mut impl RngExt) -> Point {
    center + Vector::from_angle(rng.random_range(0.0..TAU)) * (reach * rng.random::<f64>().sqrt())
}

/// Places in a list of that length, mostly near its start.
pub(crate) fn early(length: usize, count: usize, rng: &mut impl RngExt) -> Vec<usize> {
    let mut next = 0;
    let pick = |_| {
        next += 1 + (-(1.0 - rng.random::<f64>()).ln() * 2.0) as usize;
        (next - 1) % length
    };
    (0..count).map(pick).collect()
}

fn relocate(terrain: &Terrain, centers: &mut [Point], radii: &[f64], rng: &mut impl RngExt) {
    let Ok(scene) = terrain.scene_with(&circles(centers, radii)) else { return };
    // With no gaps to go by, this hop stays where it is, and the search tries another.
    let Ok(open) = try_uncovered(&scene, &Context::default()) else { return };
    let mut gaps: Vec<(f64, Domain)> =
        open.parts().into_iter().map(|gap| (gap.area(), gap)).collect();
    gaps.retain(|gap| gap.0 > 0.0);
    let Some(shares) = per_circle(&scene.clone().into()).ok().filter(|_| !gaps.is_empty()) else {
        return;
    };
    let mut idle: Vec<usize> = (0..centers.len()).collect();
    idle.sort_by(|&a, &b| {
        (shares[a].lost_if_removed / radii[a].powi(2))
            .total_cmp(&(shares[b].lost_if_removed / radii[b].powi(2)))
    });
    let tree = BoxTree::of_circles(scene.circles());
    let clearance = |point: &Point| {
        let gap = |i: usize| {
            ((scene.circles()[i].center() - *point).length() - scene.circles()[i].radius())
                .max(0.0)
                .powi(2)
        };
        tree.nearest((*point).into(), gap).map_or(0.0, |found| found.1)
    };
    let count = 1 + rng.random_range(0..=centers.len() / 300);
    for (disk, gap) in early(idle.len(), count, rng).into_iter().zip(early(gaps.len(), count, rng))
    {
        // The most open of a few points of the gap.
        let gap = &gaps[gap].1;
        let (bounds, ring) = (gap.bounds(), &gap.rings()[0]);
        let mut points: Vec<Point> = (0..16)
            .map(|_| bounds.at(rng.random(), rng.random()))
            .filter(|&point| gap.contains(point))
            .collect();
        points.push(ring[rng.random_range(0..ring.len())].at(0.5));
        centers[idle[disk]] = points
            .into_iter()
            .max_by(|a, b| clearance(a).total_cmp(&clearance(b)))
            .unwrap_or(bounds.center());
    }
}
