//! Drops circles that others outrank everywhere in a cell. The sphere's sweep uses this; the tiles
//! have a vector copy, in `tiling/prune.rs`.
//!
//! The power of a point for a circle is its squared distance from the centre less the squared
//! radius; for a cap, take the chords. It is negative inside. If `limit` circles have less power
//! than this one throughout a cell, every point that it covers there is covered `limit` times
//! without it. What remains are the circles whose cells in the power diagram, of order `limit`, may
//! reach the cell, however tightly the circles are packed.

use geom_core::invariant;

/// How much more power a point has for one circle than for another. `offset` leads from the other's
/// centre to the one's, and `point` is measured from the other's centre. Working in differences
/// keeps this accurate for circles that are almost the same.
///
/// It is linear in the point, with the gradient −2·`offset`.
#[inline]
pub(crate) fn power_excess<const D: usize>(
    offset: [f64; D],
    point: [f64; D],
    [radius, other]: [f64; 2],
) -> f64 {
    let along =
        |vector: [f64; D]| (1..D).fold(vector[0] * offset[0], |s, k| s + vector[k] * offset[k]);
    along(offset) - 2.0 * along(point) - (radius - other) * (radius + other)
}

/// Room to rank circles of the type `T`.
pub(crate) struct Ranking<T> {
    keys: Vec<(f64, u32, u32)>,
    /// Those of least power in the last call, by number.
    pub(crate) leaders: Vec<T>,
}

impl<T: Copy> Ranking<T> {
    pub(crate) fn new() -> Self {
        Self { keys: Vec::new(), leaders: Vec::new() }
    }

    /// Takes out as leaders the `limit` circles of least power at the cell's middle, and drops each
    /// other circle that every leader `outranks`. The rest move to the front, in their order, and
    /// their count is returned. `rank` gives a circle's power, and its number to break ties.
    pub(crate) fn drop_outranked(
        &mut self,
        circles: &mut [T],
        limit: usize,
        rank: impl Fn(&T) -> (f64, u32),
        outranks: impl Fn(&T, &T) -> bool,
    ) -> usize {
        invariant!(0 < limit && limit < circles.len());
        self.keys.clear();
        self.keys.extend((0..).zip(circles.iter()).map(|(place, circle)| {
            let (power, number) = rank(circle);
            (power, number, place)
        }));
        self.keys.select_nth_unstable_by(limit, |a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
        let leaders = &mut self.keys[..limit];
        leaders.sort_unstable_by_key(|key| key.1);
        self.leaders.clear();
        self.leaders.extend(leaders.iter().map(|key| circles[key.2 as usize]));

        leaders.sort_unstable_by_key(|key| key.2);
        let mut places = leaders.iter().map(|key| key.2 as usize).peekable();
        let mut kept = 0;
        for place in 0..circles.len() {
            let circle = circles[place];
            if places.next_if_eq(&place).is_none()
                && !self.leaders.iter().all(|leader| outranks(leader, &circle))
            {
                circles[kept] = circle;
                kept += 1;
            }
        }
        kept
    }
}
