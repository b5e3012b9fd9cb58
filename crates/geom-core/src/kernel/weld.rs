//! Makes ends that should meet exactly equal.

use crate::kernel::index::{Bounds, BoxTree};

/// Moves together the ends of pieces that are a rounding apart, so that as many pieces leave each
/// point as reach it. The reach grows from a few roundings until they do.
pub fn weld<const D: usize>(pieces: &mut [[[f64; D]; 2]]) {
    let points = pieces.as_flattened_mut();
    let scale =
        points.as_flattened().iter().fold(f64::MIN_POSITIVE, |most, part| most.max(part.abs()));
    for reach in (0..12).map(|round| 8.0 * f64::EPSILON * scale * 8f64.powi(round)) {
        let mut leaders: Vec<usize> = (0..points.len()).collect();
        BoxTree::new(points.iter().map(|&point| Bounds::about(point, reach))).pairs(|a, b| {
            let (a, b) = (leader(&mut leaders, a), leader(&mut leaders, b));
            leaders[a.max(b)] = a.min(b);
        });
        let mut balance = vec![0; points.len()];
        for end in 0..points.len() {
            let first = leader(&mut leaders, end);
            points[end] = points[first];
            balance[first] += [1, -1][end % 2];
        }
        if balance.iter().all(|&count| count == 0) {
            return;
        }
    }
}

fn leader(leaders: &mut [usize], mut item: usize) -> usize {
    while leaders[item] != item {
        leaders[item] = leaders[leaders[item]];
        item = leaders[item];
    }
    item
}
