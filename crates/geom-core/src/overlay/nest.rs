//! Gives each hole to its outer ring.

use crate::index::BoxTree;
use crate::shapes::{Point, Rect};

/// Rings that do not cross, by their numbers, as polygons: each an outer ring and then its holes,
/// the largest outer ring first. Holes have negative `areas`. `holds` tells whether an outer ring
/// has a point within it.
pub(crate) fn nest(
    areas: &[f64],
    bounds: impl Fn(usize) -> Rect,
    point_on: impl Fn(usize) -> Point,
    holds: impl Fn(usize, Point) -> bool,
) -> Vec<Vec<usize>> {
    let mut shells: Vec<usize> = (0..areas.len()).filter(|&i| areas[i] > 0.0).collect();
    shells.sort_by(|&a, &b| areas[b].total_cmp(&areas[a]));
    let holes = (0..areas.len()).filter(|&i| areas[i] < 0.0);
    if let [only] = shells[..] {
        return vec![std::iter::once(only).chain(holes).collect()];
    }
    let tree = BoxTree::new(shells.iter().map(|&shell| bounds(shell).into()));
    let mut polygons: Vec<Vec<usize>> = shells.iter().map(|&shell| vec![shell]).collect();
    let mut candidates = Vec::new();
    for hole in holes {
        // The hole belongs to the smallest outer ring that holds a point of it.
        let point = point_on(hole);
        candidates.clear();
        tree.around(point, 0.0, |place| candidates.push(place));
        candidates.sort_unstable_by_key(|&place| std::cmp::Reverse(place));
        let is_its_own =
            |&place: &usize| Some(&place) == candidates.last() || holds(shells[place], point);
        if let Some(place) = candidates.iter().copied().find(is_its_own) {
            polygons[place].push(hole);
        }
    }
    polygons
}
