//! One pass over a tile's circles, which drops those that miss it or hold it, and sizes up the
//! rest.

use fearless_simd::{Simd, f64x8, prelude::*, u32x8};
use geom_core::kernel::overlay::classify_eight;
use geom_core::{Circle, Rect};

use super::tile::NO_DISK;
use crate::lanes::lanes;

/// Fetching this many circles before looking at any lets their cache misses overlap.
const BATCH: usize = 64;
/// The number next to 0 is subnormal, and exact predicates on a tile with a side there would underflow.
/// This is far below the least radius, and far above that.
const OFF_ZERO: f64 = 1e-100;

/// What the pass learns of the circles that cross the tile. Radii are cut off at the tile's size.
#[derive(Clone, Copy)]
pub(crate) struct CircleStats {
    /// How many disks hold the tile.
    pub(crate) over: usize,
    /// One of them.
    pub(crate) holder: u32,
    /// The least radius.
    pub(crate) least: f64,
    /// The sum of the radii.
    pub(crate) radii: f64,
    /// The sum of their squares.
    pub(crate) squares: f64,
    pub(crate) bounds: Rect,
}

impl CircleStats {
    pub(crate) const EMPTY: Self = Self {
        over: 0,
        holder: NO_DISK,
        least: f64::INFINITY,
        radii: 0.0,
        squares: 0.0,
        bounds: Rect::EMPTY,
    };

    /// Moves the circles that cross `rect` to the front of `numbers`, and counts them. `copies` is
    /// how many circles each stands for, or is empty.
    #[inline(always)]
    pub(crate) fn sift<S: Simd>(
        simd: S,
        (circles, copies): (&[Circle], &[u32]),
        numbers: &mut [u32],
        rect: Rect,
    ) -> (usize, Self) {
        let (zero, far) = (f64x8::splat(simd, 0.0), f64x8::splat(simd, f64::INFINITY));
        let (mut radii, mut squares, mut low, mut high) = (zero, zero, [far; 2], [-far; 2]);
        let (mut kept, mut over, mut columns) = (0, 0, [[0.0; BATCH]; 3]);
        let (mut holder, mut least) = (NO_DISK, far);
        let (mut fetched, mut crossing) = ([0; BATCH], [0; BATCH + 8]);
        for start in (0..numbers.len()).step_by(BATCH) {
            let batch = &numbers[start..numbers.len().min(start + BATCH)];
            for (i, &number) in batch.iter().take(BATCH).enumerate() {
                let circle = &circles[number as usize];
                (columns[0][i], columns[1][i], columns[2][i]) =
                    (circle.center().x, circle.center().y, circle.radius());
            }
            fetched[..batch.len()].copy_from_slice(batch);
            // A disk of no radius is apart from everything.
            columns[2][batch.len()..].fill(0.0);
            let mut count = 0;
            for at in (0..batch.len()).step_by(8).map(|at| at..at + 8) {
                let x = f64x8::from_slice(simd, &columns[0][at.clone()]);
                let y = f64x8::from_slice(simd, &columns[1][at.clone()]);
                let radius = f64x8::from_slice(simd, &columns[2][at.clone()]);
                let (holds, across) = classify_eight([x, y], radius, rect);
                let cut = across.select(radius.min(rect.size()), zero);
                (radii, squares) = (radii + cut, squares + cut * cut);
                least = least.min(across.select(radius, far));
                let reach = across.select(radius, -far);
                low = [low[0].min(x - reach), low[1].min(y - reach)];
                high = [high[0].max(x + reach), high[1].max(y + reach)];
                let mask = fearless_simd::mask32x8::from_bitmask(simd, across.to_bitmask());
                u32x8::from_slice(simd, &fetched[at.clone()])
                    .compress(mask)
                    .store_slice(&mut crossing[count..count + 8]);
                count += across.to_bitmask().count_ones() as usize;
                if holds.any_true() {
                    let holders = || lanes(holds.to_bitmask()).map(|lane| fetched[at.start + lane]);
                    holder = holders().next().unwrap_or(holder);
                    over += match copies {
                        [] => holds.to_bitmask().count_ones() as usize,
                        _ => holders().map(|number| copies[number as usize] as usize).sum(),
                    };
                }
            }
            numbers[kept..kept + count].copy_from_slice(&crossing[..count]);
            kept += count;
        }
        let bounds = Rect::new(
            (low[0].reduce_min().next_down(), low[1].reduce_min().next_down()),
            (high[0].reduce_max().next_up(), high[1].reduce_max().next_up()),
        )
        .grown(OFF_ZERO);
        // Summed in order, they are the same for every instruction set.
        let (radii, squares) = (radii.to_array().iter().sum(), squares.to_array().iter().sum());
        (kept, Self { over, holder, least: least.reduce_min(), radii, squares, bounds })
    }

    pub(crate) fn merge(&mut self, other: Self) {
        self.over += other.over;
        self.holder = self.holder.min(other.holder);
        self.least = self.least.min(other.least);
        self.radii += other.radii;
        self.squares += other.squares;
        self.bounds = self.bounds.union(other.bounds);
    }
}
