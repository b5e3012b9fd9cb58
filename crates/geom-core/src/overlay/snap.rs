//! Vertex snapping: makes the ends of pieces that should meet exactly equal.

use crate::index::{Bounds, BoxTree};

/// The reach starts at 8 roundings of the largest coordinate, and grows eightfold each round. It
/// ends at this share of the largest length in play, well past the √ε = 1.5e-8 by which a tangency
/// can blur a crossing.
const FARTHEST: f64 = 2e-5;

/// Moves together the ends of pieces that are a rounding apart, so that as many pieces leave each
/// point as reach it. Two curves each compute their common crossing, and may round it differently.
/// `size` is the largest length that went into that, which may be far above the coordinates.
///
/// # Errors
/// An end that has no partner even at the greatest reach.
pub fn snap_ends<const D: usize>(pieces: &mut [[[f64; D]; 2]], size: f64) -> Result<(), [f64; D]> {
    let points = pieces.as_flattened_mut();
    let scale =
        points.as_flattened().iter().fold(f64::MIN_POSITIVE, |most, part| most.max(part.abs()));
    let mut unmatched = [0.0; D];
    let reaches =
        std::iter::successors(Some(8.0 * f64::EPSILON * scale.max(f64::EPSILON * size)), |reach| {
            Some(8.0 * reach)
        });
    for reach in reaches.take_while(|&reach| reach < FARTHEST * scale.max(size)) {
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
        match balance.iter().position(|&count| count != 0) {
            Some(end) => unmatched = points[end],
            None => return Ok(()),
        }
    }
    Err(unmatched)
}

/// The representative of an item's set: union-find, with path halving.
fn leader(leaders: &mut [usize], mut item: usize) -> usize {
    while leaders[item] != item {
        leaders[item] = leaders[leaders[item]];
        item = leaders[item];
    }
    item
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn near_ends_are_joined_and_a_gap_is_an_error() {
        let mut pieces = [[[0.0, 0.0], [1.0, 0.0]], [[1.0, 1e-13], [0.0, 0.0]]];
        assert_eq!(snap_ends(&mut pieces, 1.0), Ok(()));
        assert_eq!(pieces[0][1], pieces[1][0]);
        pieces[1][0] = [1.0, 0.01];
        assert_eq!(snap_ends(&mut pieces, 1.0), Err([1.0, 0.0]));
    }
}
