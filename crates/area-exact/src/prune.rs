//! Drops circles that others outrank everywhere in a tile.
//!
//! The power of a point for a circle is its squared distance from the centre less the squared
//! radius. If `limit` circles have less power than this one throughout the tile, every point that
//! it covers is covered `limit` times without it. What remains are the circles whose cells in the
//! power diagram may reach the tile, however tightly the circles are packed.

use geom_core::{Circle, Rect};

use crate::tiles::Tile;

/// How many sets of leaders are tried. A second set catches a second crowd in the same tile.
const ROUNDS: usize = 3;

/// Prunes until at most `enough` circles are left, or pruning has had its chance. A rounding of a
/// radius up to `extent` is too small to matter.
pub(crate) fn drop_outranked(
    circles: &[Circle],
    tile: &mut Tile<'_>,
    limit: usize,
    enough: usize,
    extent: f64,
) {
    let rect = tile.window.rect;
    let mut kept = Vec::new();
    for _ in 0..ROUNDS {
        if tile.circles.len() <= limit || tile.circles.len() + kept.len() <= enough {
            break;
        }
        let first = circles[tile.circles[0] as usize];
        let rank = |&number: &u32| (excess(&circles[number as usize], &first, rect).0, number);
        let mut ranked: Vec<(f64, u32)> = tile.circles.iter().map(rank).collect();
        ranked.select_nth_unstable_by(limit, |a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
        let mut leaders: Vec<u32> = ranked[..limit].iter().map(|entry| entry.1).collect();
        leaders.sort_unstable();
        tile.circles.retain(|number| {
            let circle = &circles[*number as usize];
            let outranks = |&leader: &u32| hides(&circles[leader as usize], circle, rect, extent);
            leaders.binary_search(number).is_err() && !leaders.iter().all(outranks)
        });
        kept.append(&mut leaders);
    }
    tile.circles.append(&mut kept);
}

/// How much more power the tile's centre has for `circle` than for `other`, and the most by which
/// that differs elsewhere in the tile, rounding included. It is found from the circles'
/// differences, so that it stays accurate for circles that are almost the same.
fn excess(circle: &Circle, other: &Circle, rect: Rect) -> (f64, f64) {
    let offset = circle.center() - other.center();
    let middle = (rect.min - other.center() + (rect.max - other.center())) * 0.5;
    let radii = (circle.radius() - other.radius()) * (circle.radius() + other.radius());
    let terms = offset.length_squared()
        + 2.0 * ((middle.x * offset.x).abs() + (middle.y * offset.y).abs())
        + radii.abs();
    let spread = offset.x.abs() * rect.width() + offset.y.abs() * rect.height();
    (
        offset.length_squared() - 2.0 * middle.dot(offset) - radii,
        spread + 4.0 * f64::EPSILON * terms,
    )
}

/// Whether `leader` covers all that `circle` does in the tile, but for a few roundings.
fn hides(leader: &Circle, circle: &Circle, rect: Rect, extent: f64) -> bool {
    let (excess, spread) = excess(circle, leader, rect);
    let slack = 8.0 * f64::EPSILON * leader.radius();
    let room = leader.radius() - circle.radius() + slack;
    excess >= spread
        || (leader.radius() <= extent && (circle.center() - leader.center()).length() <= room)
}
