//! Which of a circle's 32 sectors another disk covers, in single precision and on the safe side.
//!
//! This is the arrangement's crossing formula again, 16 pairs at a time. It earns its place by
//! ruling out most pairs before any is crossed in double precision.
//!
//! # Why it is safe
//!
//! Lengths are in units of the leaf's size, and u = 2⁻²⁴ is one rounding. Take two circles whose
//! radii r and R sum to s, at the distance d ≤ s.
//!
//! 1. Both cross the leaf, so a centre's coordinates are at most its radius plus ½. Rounding the
//!    centres and their difference moves d by at most √2·u(1 + 2s), the radii move by u·s, and the
//!    arithmetic of [`Lens`] is as if d moved by 2.5·u·s more. In all that is under
//!    ρ = [`ROUNDING`]·(1 + 4s).
//! 2. So `outer` = s² − d², `inner` = d² − (r − R)² and `along` = d² + r² − R², whose lengths are
//!    at most s, are each within 2sρ. A pair is *in doubt*, and is always kept, unless the first
//!    two are over K·sρ in size, where K is [`DOUBT`]. Their signs are then right, and their sizes
//!    right to 2/K.
//! 3. A crossing lies at the bearing of the other centre, ± atan(h / `along`), where
//!    h² = `outer`·`inner`. As d² ≥ `inner` > K·dρ, the bearing is off by under ρ/d < 1/K. The
//!    error in h turns it by at most 1/K, and that in `along` by at most 2sρ/h < 2/K.
//! 4. That is 4/K radians in all, to first order. A radian is at most 1 in pseudo-angle, or 8
//!    sectors, so a crossing is off by at most 32/K = ⅛ of a sector. [`MARGIN`] is twice that.

use fearless_simd::{Simd, f32x16, i32x16, mask32x16, prelude::*, u32x16};
use geom_core::kernel::arrangement::{FULL_CIRCLE, Lens, pseudo_angles};

const SECTORS: i32 = 32;
/// The sectors in one unit of pseudo-angle, which is a right angle.
const PER_QUADRANT: f32 = SECTORS as f32 / FULL_CIRCLE as f32;
/// ρ for circles of no size: √2·u, rounded up.
pub(super) const ROUNDING: f32 = 1e-7;
/// K. The proof above holds for any large K: a greater one narrows the margin, and leaves more
/// pairs in doubt.
const DOUBT: f32 = 256.0;
/// The most by which a crossing is off, in radians.
const CROSSING_ERROR: f32 = 4.0 / DOUBT;
/// Covered arcs shrink, and touched ones grow, by this many sectors at each end.
const MARGIN: f32 = 2.0 * PER_QUADRANT * CROSSING_ERROR;

/// A set of a circle's sectors.
#[derive(Clone, Copy, Default)]
pub(crate) struct Sectors(pub(crate) u32);

impl Sectors {
    pub(crate) const ALL: Self = Self(u32::MAX);
    /// [`Sectors::holds`] for 16 pseudo-angles.
    #[inline(always)]
    pub(crate) fn holds_each<S: Simd>(self, simd: S, angles: f32x16<S>) -> mask32x16<S> {
        let sectors: i32x16<S> = (angles * PER_QUADRANT).to_int();
        ((u32x16::splat(simd, self.0) >> (sectors & (SECTORS - 1)).cast_unsigned()) & 1).simd_ne(0)
    }

    /// Its runs of sectors, cut to at most a quadrant each, as the directions of their ends.
    #[inline(always)]
    pub(crate) fn windows(self) -> impl Iterator<Item = [geom_core::Vector; 2]> {
        let border = |sector: u32| {
            let angle = f64::from(sector % SECTORS as u32) / f64::from(PER_QUADRANT);
            let x = (angle - 2.0).abs() - 1.0;
            let direction = geom_core::Vector::new(x, (1.0 - x.abs()).copysign(2.0 - angle));
            direction * (1.0 / direction.length())
        };
        // Counting from a closed sector keeps a run that passes the angle 0 whole.
        let turn = self.0.trailing_ones() % 32;
        let mut rest = self.0.rotate_right(turn);
        std::iter::from_fn(move || {
            let first = (rest != 0).then(|| rest.trailing_zeros())?;
            let length = (rest >> first).trailing_ones().min(PER_QUADRANT as u32);
            rest &= !(((1 << length) - 1) << first);
            Some([border(turn + first), border(turn + first + length)])
        })
    }

    /// Whether it has the sector of this pseudo-angle.
    #[inline(always)]
    pub(crate) fn holds(self, angle: f64) -> bool {
        self.0.rotate_right((angle * f64::from(PER_QUADRANT)) as u32) & 1 == 1
    }
}

/// The sectors from `first` up to `end`: none if `end` ≤ `first`, and all if it is a lap or more
/// on.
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
    // K·sρ, and 10·ROUNDING² for the ρ² that matters to circles smaller than a rounding.
    let doubt =
        sum * (sum * (4.0 * DOUBT * ROUNDING) + DOUBT * ROUNDING) + 10.0 * ROUNDING * ROUNDING;
    let is_clear = lens.outer.abs().simd_gt(doubt) & lens.inner.abs().simd_gt(doubt);
    let crosses = lens.outer.simd_gt(doubt) & lens.inner.simd_gt(doubt);
    let covers = lens.inner.simd_lt(-doubt) & other.simd_gt(radius);

    let [enter, leave] = lens.directions();
    let (enter, leave) = (pseudo_angles(enter) * PER_QUADRANT, pseudo_angles(leave) * PER_QUADRANT);
    // Whether the covered arc passes the angle 0, by the rule of `holds_start`.
    let quarter = f32x16::splat(simd, PER_QUADRANT);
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
    use geom_core::{Context, Vector};
    use rand::RngExt;

    use super::*;
    use geom_core::kernel::arrangement::pseudo_angle;

    fn of_one<S: Simd>(simd: S, shape: [f32; 4]) -> [Sectors; 2] {
        sectors(simd, shape.map(|part| f32x16::splat(simd, part))).map(|found| Sectors(found[0]))
    }

    /// A pair of any size, most likely near a tangency, anywhere in a leaf of size 1: the true
    /// offset and radii, and the same as the screen gets them.
    fn awkward_pair(rng: &mut impl RngExt) -> (Vector, [f64; 2], [f32; 4]) {
        let [radius, other] = [(); 2].map(|()| 10f64.powf(rng.random_range(-6.0..2.0)));
        let nudge = radius.min(other) * 10f64.powf(rng.random_range(-6.0..0.3));
        let touching = if rng.random() { radius + other } else { (radius - other).abs() };
        let distance = touching + if rng.random() { nudge } else { -nudge };
        let offset = Vector::from_angle(rng.random_range(0.0..TAU)) * distance;
        let center = Vector::new(rng.random(), rng.random()) * (0.5 + radius);
        let rounded = |from: f64, step: f64| (from + step) as f32 - from as f32;
        let [dx, dy] = [rounded(center.x, offset.x), rounded(center.y, offset.y)];
        (offset, [radius, other], [dx, dy, radius as f32, other as f32])
    }

    fn directions<S: Simd>(simd: S, shape: [f32; 4]) -> Option<[Vector; 2]> {
        let [dx, dy, radius, other] = shape.map(|part| f32x16::splat(simd, part));
        let (lens, sum) = (Lens::new([dx, dy], radius, other), shape[2] + shape[3]);
        let is_clear =
            lens.outer[0].min(lens.inner[0]) > DOUBT * sum * ROUNDING * (1.0 + 4.0 * sum);
        is_clear.then(|| lens.directions().map(|[x, y]| Vector::new(x[0].into(), y[0].into())))
    }

    #[test]
    fn crossings_out_of_doubt_are_within_the_derived_error() {
        let (mut rng, mut worst) = (Context::new(2).rng(0), 0.0_f64);
        for _ in 0..300_000 {
            let (offset, [radius, other], shape) = awkward_pair(&mut rng);
            let Some(found) = dispatch!(Level::new(), simd => directions(simd, shape)) else {
                continue;
            };
            // By the law of cosines, which shares nothing with `Lens`.
            let cosine = (offset.length_squared() + radius * radius - other * other)
                / (2.0 * offset.length() * radius);
            for (found, side) in found.into_iter().zip([-1.0, 1.0]) {
                let truth = Vector::from_angle(offset.y.atan2(offset.x) + side * cosine.acos());
                worst = worst.max(truth.cross(found).atan2(truth.dot(found)).abs());
            }
        }
        // The lower bound shows that the search comes near the worst case.
        let bound = f64::from(CROSSING_ERROR);
        assert!(0.02 * bound < worst && worst < bound, "{worst} against {bound}");
    }

    #[test]
    fn sure_sectors_are_covered_and_covered_ones_are_touched() {
        let (mut rng, mut sure_points) = (Context::new(1).rng(0), 0);
        for _ in 0..20_000 {
            let (offset, [radius, other], shape) = awkward_pair(&mut rng);
            let [sure, touched] = dispatch!(Level::new(), simd => of_one(simd, shape));
            for direction in (0..500).map(|i| Vector::from_angle(TAU * f64::from(i) / 500.0)) {
                let is_covered = (direction * radius - offset).length() < other;
                assert!(is_covered || !sure.holds(pseudo_angle(direction)), "{shape:?}");
                assert!(!is_covered || touched.holds(pseudo_angle(direction)), "{shape:?}");
                sure_points += usize::from(sure.holds(pseudo_angle(direction)));
            }
        }
        assert!(sure_points > 100_000);
    }
}
