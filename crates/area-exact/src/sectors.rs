//! Which of a circle's 32 sectors another disk covers, in single precision and on the safe side.

use fearless_simd::{Simd, f32x16, i32x16, mask32x16, prelude::*, u32x16};
use geom_core::kernel::crossing::Lens;
use geom_core::kernel::sweep::{FULL, turns};

const SECTORS: i32 = 32;
const PER_TURN: f32 = SECTORS as f32 / FULL as f32;
/// A pair whose radii sum to s, in units of the leaf's size, is rounded by less than this times
/// 1 + 4s.
pub(crate) const ROUNDING: f32 = 1e-7;
/// A pair is in doubt within this many roundings of tangency, and is then always kept. The
/// crossings of any other are off by at most 7 radians over this number.
const DOUBT: f32 = 256.0;
/// That error in sectors, with room to spare.
const MARGIN: f32 = 0.25;

/// A set of a circle's sectors.
#[derive(Clone, Copy, Default)]
pub(crate) struct Sectors(pub(crate) u32);

impl Sectors {
    /// [`Sectors::holds`] for 16 turns.
    #[inline(always)]
    pub(crate) fn hold<S: Simd>(self, simd: S, turns: f32x16<S>) -> mask32x16<S> {
        let sectors: i32x16<S> = (turns * PER_TURN).to_int();
        ((u32x16::splat(simd, self.0) >> (sectors & (SECTORS - 1)).cast_unsigned()) & 1).simd_ne(0)
    }

    #[inline(always)]
    pub(crate) fn holds(self, turn: f64) -> bool {
        self.0.rotate_right((turn * f64::from(PER_TURN)) as u32) & 1 == 1
    }
}

/// The sectors from `first` up to `end`, which may be more than a lap or less than nothing apart.
#[inline(always)]
fn between<S: Simd>(simd: S, first: f32x16<S>, end: f32x16<S>) -> u32x16<S> {
    let (first, count): (i32x16<S>, i32x16<S>) = (first.to_int(), (end - first).max(0.0).to_int());
    let first = (first & (SECTORS - 1)).cast_unsigned();
    let ones = u32x16::splat(simd, u32::MAX);
    let run = !(ones << (count & (SECTORS - 1)).cast_unsigned());
    let run = count.simd_lt(SECTORS).select(run, ones);
    (run << first) | (run >> ((!first + 1) & (SECTORS as u32 - 1)))
}

/// For 16 pairs, the sectors of the first circle that the second disk surely covers, and those that
/// it may touch.
#[inline(always)]
pub(crate) fn sectors<S: Simd>(simd: S, [dx, dy, radius, other]: [f32x16<S>; 4]) -> [u32x16<S>; 2] {
    let (lens, sum) = (Lens::new([dx, dy], radius, other), radius + other);
    let doubt =
        sum * (sum * (4.0 * DOUBT * ROUNDING) + DOUBT * ROUNDING) + 10.0 * ROUNDING * ROUNDING;
    let is_clear = lens.outer.abs().simd_gt(doubt) & lens.inner.abs().simd_gt(doubt);
    let crosses = lens.outer.simd_gt(doubt) & lens.inner.simd_gt(doubt);
    let covers = lens.inner.simd_lt(-doubt) & other.simd_gt(radius);

    let [enter, leave] = lens.directions();
    let (enter, leave) = (turns(enter) * PER_TURN, turns(leave) * PER_TURN);
    // As `holds_start` does.
    let quarter = f32x16::splat(simd, PER_TURN);
    let wraps = (leave - enter).simd_lt(lens.along.simd_lt(0.0).select(quarter, -quarter));
    let leave = wraps.select(leave + SECTORS as f32, leave);
    let (none, all) = (u32x16::splat(simd, 0), u32x16::splat(simd, u32::MAX));
    let sure = between(simd, (enter + MARGIN).ceil(), (leave - MARGIN).floor());
    let maybe = between(simd, (enter - MARGIN).floor(), (leave + MARGIN).ceil());
    [
        crosses.select(sure, covers.select(all, none)),
        crosses.select(maybe, (covers | !is_clear).select(all, none)),
    ]
}

#[cfg(test)]
mod tests {
    use std::f64::consts::TAU;

    use fearless_simd::{Level, dispatch};
    use geom_core::kernel::sweep::turn;
    use geom_core::{Context, Vector};
    use rand::RngExt;

    use super::*;

    fn of_one<S: Simd>(simd: S, shape: [f32; 4]) -> [Sectors; 2] {
        sectors(simd, shape.map(|part| f32x16::splat(simd, part))).map(|found| Sectors(found[0]))
    }

    /// Pairs of all sizes, most of them near a tangency, anywhere in a leaf of size 1.
    #[test]
    fn sure_sectors_are_covered_and_covered_ones_are_touched() {
        let (mut rng, mut sure_points) = (Context::new(1).rng(0), 0);
        for _ in 0..20_000 {
            let [radius, other] = [(); 2].map(|()| 10f64.powf(rng.random_range(-6.0..2.0)));
            let nudge = radius.min(other) * 10f64.powf(rng.random_range(-6.0..0.3));
            let touching = if rng.random() { radius + other } else { (radius - other).abs() };
            let distance = touching + if rng.random() { nudge } else { -nudge };
            let offset = Vector::from_angle(rng.random_range(0.0..TAU)) * distance;
            let center = Vector::new(rng.random(), rng.random()) * (0.5 + radius);
            let rounded = |from: f64, step: f64| (from + step) as f32 - from as f32;
            let shape = [
                rounded(center.x, offset.x),
                rounded(center.y, offset.y),
                radius as f32,
                other as f32,
            ];
            let [sure, touched] = dispatch!(Level::new(), simd => of_one(simd, shape));
            for direction in (0..500).map(|i| Vector::from_angle(TAU * f64::from(i) / 500.0)) {
                let is_covered = (direction * radius - offset).length() < other;
                assert!(is_covered || !sure.holds(turn(direction)), "{shape:?}");
                assert!(!is_covered || touched.holds(turn(direction)), "{shape:?}");
                sure_points += usize::from(sure.holds(turn(direction)));
            }
        }
        assert!(sure_points > 100_000);
    }
}
