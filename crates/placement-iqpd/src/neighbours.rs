//! Finds the pairs of nearby centres on a grid.

use geom_core::{Point, Vector};

/// Visits each pair closer than `reach` once, with the unit vector from the second to the first
/// and their distance.
pub(crate) fn close_pairs(
    centers: &[Point],
    reach: f64,
    mut visit: impl FnMut(usize, usize, Vector, f64),
) {
    let cell = |center: Point| [center.y, center.x].map(|value| (value / reach).floor() as i64);
    let mut sorted: Vec<([i64; 2], usize)> =
        centers.iter().map(|&center| cell(center)).zip(0..).collect();
    sorted.sort_unstable();
    let mut above = 0;
    for (place, &([row, column], i)) in sorted.iter().enumerate() {
        above += sorted[above..].iter().take_while(|entry| entry.0 < [row + 1, column - 1]).count();
        let beside = sorted[place + 1..].iter().take_while(|entry| entry.0 <= [row, column + 1]);
        for &(_, j) in beside
            .chain(sorted[above..].iter().take_while(|entry| entry.0 <= [row + 1, column + 1]))
        {
            let offset = centers[i] - centers[j];
            let distance = (centers[i] - centers[j]).length();
            if distance < reach {
                // Centres that coincide are parted in a direction of their own.
                visit(
                    i,
                    j,
                    if distance > 0.0 {
                        offset * (1.0 / distance)
                    } else {
                        Vector::from_angle((i + j) as f64)
                    },
                    distance,
                );
            }
        }
    }
}
