//! Thins a tile's crowd of circles by their power, as `power` explains.
//!
//! The difference of two circles' powers is linear, so one outranks the other throughout a tile if
//! it does at the four corners. Each corner, and the middle, names as *leaders* the `limit` circles
//! of least power there. A circle is dropped if all the leaders of any one of those places outrank
//! it. Along a track, that leaves just the circles whose power cells reach the tile.

use fearless_simd::{Simd, f64x8, mask32x8, prelude::*, u32x8};
use geom_core::{Circle, Rect, invariant};

use super::tile::Tile;
use crate::lanes::grow;

/// A power is good to this share of its two terms, with the rounding of the offsets.
const ROUNDING: f64 = 2.0 * f64::EPSILON;
/// A leader is taken to be larger by this share of its squared radius, so that it outranks circles
/// that tie with it but for rounding: its copies, and all that pass through one point with it. The
/// ground that this loses is 3e-15 of a radius wide.
const SLACK: f64 = 12.0 * ROUNDING;

/// Room to work, kept from one tile to the next.
#[derive(Default)]
pub(crate) struct Pruner {
    /// Each circle's power at each corner, less what rounding may have added.
    powers: [Vec<f64>; 4],
    ranked: Vec<(f64, u32)>,
    /// Places in the tile's list.
    leaders: Vec<u32>,
}

impl Pruner {
    /// Drops the circles that `limit` others outrank. A rounding of a radius up to `extent` is too
    /// small to matter.
    #[inline(always)]
    pub(crate) fn prune<S: Simd>(
        &mut self,
        simd: S,
        circles: &[Circle],
        tile: &mut Tile<'_>,
        limit: usize,
        extent: f64,
    ) {
        let (rect, count) = (tile.clip.rect, tile.circles.len());
        invariant!(0 < limit && limit < count);
        let least = self.find_powers(simd, circles, &tile.circles, rect);
        self.leaders.clear();
        // For each place, what a power must reach at each corner to be outranked by all its
        // leaders.
        let mut bars = [[f64::NEG_INFINITY; 4]; 5];
        for (place, bar) in bars.iter_mut().enumerate() {
            self.rank(place, &least[place], count, limit);
            for &(_, leader) in &self.ranked[..limit] {
                let circle = &circles[tile.circles[leader as usize] as usize];
                let squared = circle.radius() * circle.radius();
                let slack = if circle.radius() <= extent { SLACK * squared } else { 0.0 };
                for (bar, powers) in bar.iter_mut().zip(&self.powers) {
                    let power = powers[leader as usize];
                    *bar = bar.max(power + 2.0 * ROUNDING * (power + 2.0 * squared) - slack);
                }
                self.leaders.push(leader);
            }
        }
        self.leaders.iter().for_each(|&leader| self.powers[0][leader as usize] = f64::NEG_INFINITY);
        self.drop_outranked(simd, &mut tile.circles, &bars);
        if 2 * tile.circles.len() > count && tile.circles.len() > limit {
            drop_nested(circles, &mut tile.circles, limit, extent);
        }
    }

    /// Fills in the powers. For each corner and the middle, returns each lane's least power and the
    /// place of its circle.
    #[inline(always)]
    fn find_powers<S: Simd>(
        &mut self,
        simd: S,
        circles: &[Circle],
        numbers: &[u32],
        rect: Rect,
    ) -> [[[f64; 8]; 2]; 5] {
        self.powers.iter_mut().for_each(|powers| grow(powers, numbers.len() + 8));
        let mut places = f64x8::load_array(simd, [0.0, 1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 7.0]);
        let mut least = [[f64x8::splat(simd, f64::INFINITY), places]; 5];
        for (start, batch) in (0..).step_by(64).zip(numbers.chunks(64)) {
            // A lane with no circle gets one that is further than any, and has a finite power.
            let mut columns = [[1e100; 64], [0.0; 64], [0.0; 64]];
            for (i, &number) in batch.iter().take(64).enumerate() {
                let circle = &circles[number as usize];
                (columns[0][i], columns[1][i], columns[2][i]) =
                    (circle.center().x, circle.center().y, circle.radius());
            }
            for first in (0..batch.len()).step_by(8) {
                let x = f64x8::from_slice(simd, &columns[0][first..first + 8]);
                let y = f64x8::from_slice(simd, &columns[1][first..first + 8]);
                let radius = f64x8::from_slice(simd, &columns[2][first..first + 8]);
                let [west, east, south, north] =
                    [x - rect.min.x, x - rect.max.x, y - rect.min.y, y - rect.max.y];
                let [west, east, south, north] =
                    [west * west, east * east, south * south, north * north];
                let (squared, shrunk) = (radius * radius * (1.0 + ROUNDING), 1.0 - ROUNDING);
                let corners = [
                    (west + south) * shrunk - squared,
                    (east + north) * shrunk - squared,
                    (east + south) * shrunk - squared,
                    (west + north) * shrunk - squared,
                ];
                for place in 0..5 {
                    let power = if place < 4 { corners[place] } else { corners[0] + corners[1] };
                    let [best, at] = least[place];
                    least[place] = [best.min(power), power.simd_lt(best).select(places, at)];
                }
                for (corner, powers) in corners.into_iter().zip(&mut self.powers) {
                    corner.store_slice(&mut powers[start + first..start + first + 8]);
                }
                places += 8.0;
            }
        }
        let mut lanes = [[[0.0; 8]; 2]; 5];
        for (lanes, least) in lanes.iter_mut().zip(least) {
            *lanes = [least[0].to_array(), least[1].to_array()];
        }
        lanes
    }

    /// Puts a place's leaders first in `ranked`. Any circles would be safe, so the best of the
    /// eight lanes' best serve where they are enough.
    #[inline(always)]
    fn rank(&mut self, place: usize, [powers, places]: &[[f64; 8]; 2], count: usize, limit: usize) {
        self.ranked.clear();
        if limit <= 4 {
            self.ranked.extend(
                powers.iter().zip(places).take(count).map(|(&power, &at)| (power, at as u32)),
            );
        } else {
            let power = |at: usize| {
                if place < 4 {
                    self.powers[place][at]
                } else {
                    self.powers[0][at] + self.powers[1][at]
                }
            };
            self.ranked.extend((0..count).map(|at| (power(at), at as u32)));
        }
        self.ranked
            .select_nth_unstable_by(limit - 1, |a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
    }

    #[inline(always)]
    fn drop_outranked<S: Simd>(&self, simd: S, numbers: &mut Vec<u32>, bars: &[[f64; 4]; 5]) {
        let (count, mut kept) = (numbers.len(), 0);
        numbers.resize(count + 8, 0);
        for first in (0..count).step_by(8) {
            let at = first..first + 8;
            let [a, b, c, d] = &self.powers;
            let [a, b] =
                [f64x8::from_slice(simd, &a[at.clone()]), f64x8::from_slice(simd, &b[at.clone()])];
            let [c, d] =
                [f64x8::from_slice(simd, &c[at.clone()]), f64x8::from_slice(simd, &d[at.clone()])];
            let mut stays = u64::MAX >> (64 - (count - first).min(8));
            for bar in bars {
                stays &= !(a.simd_ge(bar[0])
                    & b.simd_ge(bar[1])
                    & c.simd_ge(bar[2])
                    & d.simd_ge(bar[3]))
                .to_bitmask();
            }
            // What is written ends at or before the end of what has been read.
            let staying =
                u32x8::from_slice(simd, &numbers[at]).compress(mask32x8::from_bitmask(simd, stays));
            staying.store_slice(&mut numbers[kept..kept + 8]);
            kept += stays.count_ones() as usize;
        }
        numbers.truncate(kept);
    }
}

/// Drops the disks that lie within each of the `limit` largest, to a few roundings. Where nested
/// circles touch, all tie in power along their common tangent, so no leader outranks them there.
fn drop_nested(circles: &[Circle], numbers: &mut Vec<u32>, limit: usize, extent: f64) {
    let holds = |outer: &Circle, inner: &Circle| {
        let room = outer.radius() - inner.radius() + 8.0 * f64::EPSILON * outer.radius();
        room >= 0.0
            && outer.radius() <= extent
            && (inner.center() - outer.center()).length_squared() <= room * room
    };
    // Most crowds have no such pairs, which a few show.
    let samples = [0, 1, 2, 3, 4].map(|k| &circles[numbers[k * (numbers.len() - 1) / 4] as usize]);
    if !samples.windows(2).any(|pair| holds(pair[0], pair[1]) || holds(pair[1], pair[0])) {
        return;
    }
    let (circle, mut largest) = (|number: u32| &circles[number as usize], numbers.clone());
    largest.select_nth_unstable_by(limit, |&a, &b| {
        circle(b).radius().total_cmp(&circle(a).radius()).then(a.cmp(&b))
    });
    largest.truncate(limit);
    numbers.retain(|&own| {
        !largest.iter().all(|&outer| outer != own && holds(circle(outer), circle(own)))
    });
}
