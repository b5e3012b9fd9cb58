//! The pairs of disks that matter in a leaf, and the arc that the second of each covers on the
//! first.
//!
//! Each step is one loop over the whole leaf with hardly a branch. `cover_eight` is a vector copy
//! of the arrangement's crossing of two circles, which earns its place by taking eight pairs at
//! once.

use fearless_simd::{Simd, f64x8, prelude::*};
use geom_core::Vector;
use geom_core::kernel::arrangement::{
    Lens, Meeting, NEAR_TANGENT, holds_start, pseudo_angle, pseudo_angles,
};

use super::crowd::{Crowd, few, window_towards_origin};
use super::disks::Disks;
use super::edges::{Crossing, Edges};
use super::screen::Screen;
use super::sectors::Sectors;
use crate::lanes::{grow, lanes};

/// With more pairs than this on one circle they are sorted, as counting takes quadratic time. It
/// changes only the time.
pub(super) const MOST_COUNTED: usize = 256;
/// Being outside the region counts as this depth, which the disks that are counted cannot reach.
pub(super) const OUTSIDE: i32 = 2 * MOST_COUNTED as i32;
/// The pseudo-angle of an end that does not exist: later than every real one.
pub(crate) const NEVER: f32 = 8.0;
const NONE: u32 = u32::MAX;
/// A circle whose radius is over this many times a leaf's size has its centre over 1.01 sizes from
/// the leaf's, and so crosses it within a right angle.
pub(crate) const CROWD_RADIUS: f64 = 1.75;

/// One circle's pairs, from `start` to `end`. There is one for each disk that matters to it. From
/// `outside_start` on there is one for each arc of it that lies outside the region, as if that were
/// a disk of the weight [`OUTSIDE`].
#[derive(Clone, Copy)]
pub(crate) struct Run {
    pub(crate) own: u32,
    pub(crate) start: u32,
    outside_start: u32,
    pub(crate) end: u32,
    /// The sectors that the screen left open. An arc that starts in any other is hidden by a disk
    /// that was screened out, and must be ignored.
    pub(crate) open: Sectors,
    /// What the region adds to the depth at the start of its sweep.
    pub(crate) depth: i32,
}

#[derive(Default)]
pub(crate) struct Pairs {
    screen: Screen,
    crowd: Crowd,
    /// A run for each circle that may show.
    pub(crate) runs: Vec<Run>,
    /// Each circle's [`Run::outside_start`], if it has a run.
    outside_starts: Vec<u32>,
    /// The first and the second disk of each pair.
    disks: [Vec<u32>; 2],
    /// The offset's x and y, and the two radii.
    shapes: [Vec<f64>; 4],
    /// The pseudo-angles of the beginning and the end of each covered arc. Rounding to single
    /// precision keeps their order, or ties them.
    pub(crate) angles: [Vec<f32>; 2],
    /// The x and y of the same two ends, from the circle's centre.
    radials: [[Vec<f64>; 2]; 2],
    /// What the arc adds to the depth between its ends.
    pub(crate) weights: Vec<i32>,
    /// What the second disk adds to the depth at the start of the sweep.
    pub(crate) start_depths: Vec<i32>,
}

impl Pairs {
    /// Finds the pairs that matter down to the depth `limit`, in a leaf of this size.
    #[inline(always)]
    pub(crate) fn find<S: Simd>(
        &mut self,
        simd: S,
        disks: &Disks,
        edges: &Edges,
        size: f64,
        limit: i32,
    ) {
        self.runs.clear();
        self.outside_starts.clear();
        self.outside_starts.resize(disks.len(), NONE);
        let (limit, is_large) = (limit as usize, |&radius: &f64| radius > CROWD_RADIUS * size);
        if disks.len() > 2 * few(limit) && disks.columns()[2].iter().all(is_large) {
            self.list_in_crowd(simd, disks, edges, size, limit);
        } else {
            self.screen.load(simd, disks, size);
            self.list(simd, disks, edges, limit);
        }
        self.cover(simd, disks);
        edges.crossings.iter().for_each(|crossing| self.add_crossing(crossing));
    }

    #[inline(always)]
    fn list<S: Simd>(&mut self, simd: S, disks: &Disks, edges: &Edges, limit: usize) {
        let mut start = 0;
        for first in (0..disks.len()).step_by(16) {
            let (showing, open) =
                self.screen.open(simd, first / 16, wanted(simd, disks, edges, first), limit);
            for lane in lanes(showing) {
                let mut end = Some(self.screen.write_kept(simd, lane, &mut self.disks[1], start));
                if let Some(kept) = end.filter(|&end| (end - start) / 4 > few(limit)) {
                    end = self.crowd.among(
                        simd,
                        disks,
                        first + lane,
                        open[lane],
                        limit,
                        (&mut self.disks[1], start..kept),
                    );
                }
                start = end
                    .map_or(start, |end| self.add_run(first + lane, start..end, open[lane], edges));
            }
        }
    }

    /// The same where only a narrow window of each circle is in the leaf.
    #[inline(always)]
    fn list_in_crowd<S: Simd>(
        &mut self,
        simd: S,
        disks: &Disks,
        edges: &Edges,
        size: f64,
        limit: usize,
    ) {
        /// A little over half the diagonal of a unit square.
        const REACH: f64 = 0.71;
        let mut start = 0;
        for first in (0..disks.len()).step_by(16) {
            for own in lanes(wanted(simd, disks, edges, first)).map(|lane| first + lane) {
                let window = window_towards_origin(&disks.rounded(own), REACH * size);
                let end = self.crowd.among_all(
                    simd,
                    disks,
                    own,
                    window,
                    limit,
                    (&mut self.disks[1], start),
                );
                start = end.map_or(start, |end| self.add_run(own, start..end, Sectors::ALL, edges));
            }
        }
    }

    /// Adds the run of a circle whose neighbours have been written at these `places`, and returns
    /// where it ends.
    #[inline(always)]
    fn add_run(
        &mut self,
        own: usize,
        places: std::ops::Range<usize>,
        open: Sectors,
        edges: &Edges,
    ) -> usize {
        let (start, end) = (places.start, places.end + edges.entering(own));
        grow(&mut self.disks[0], end + 16);
        for start in (start..end.max(start + 1)).step_by(16) {
            self.disks[0][start..start + 16].fill(own as u32);
        }
        self.outside_starts[own] = places.end as u32;
        self.runs.push(Run {
            own: own as u32,
            start: start as u32,
            outside_start: places.end as u32,
            end: end as u32,
            open,
            depth: OUTSIDE * (1 - edges.winding(own)),
        });
        end
    }

    /// The one disk over a run's circle just after this pseudo-angle, given that there is only one.
    #[inline(always)]
    pub(crate) fn sole_cover(&self, run: &Run, angle: f32) -> usize {
        let is_over = |&pair: &usize| {
            let passed =
                i32::from(angle >= self.angles[0][pair]) - i32::from(angle >= self.angles[1][pair]);
            self.start_depths[pair] + self.weights[pair] * passed > 0
        };
        let found = (run.start as usize..run.outside_start as usize).find(is_over);
        found.map_or(run.own, |pair| self.disks[1][pair]) as usize
    }

    /// The disks that matter to a run's circle.
    pub(crate) fn others(&self, run: &Run) -> &[u32] {
        &self.disks[1][run.start as usize..run.outside_start as usize]
    }

    /// Finds the arc that the second disk of each pair covers on the first circle.
    #[inline(always)]
    fn cover<S: Simd>(&mut self, simd: S, disks: &Disks) {
        let count = self.runs.last().map_or(0, |run| run.end as usize);
        for numbers in self.shapes.iter_mut().chain(self.radials.as_flattened_mut()) {
            grow(numbers, count + 8);
        }
        self.disks.iter_mut().for_each(|disks| grow(disks, count));
        self.angles.iter_mut().for_each(|angles| grow(angles, count + 8));
        grow(&mut self.weights, count + 8);
        grow(&mut self.start_depths, count + 8);
        self.gather(disks, count);
        for start in (0..count).step_by(8) {
            let used = u64::MAX >> (64 - (count - start).min(8));
            for pair in lanes(self.cover_eight(simd, start) & used).map(|lane| start + lane) {
                if pair < self.outside_starts[self.disks[0][pair] as usize] as usize {
                    self.cover_one(disks, pair);
                }
            }
        }
    }

    /// Copies each pair's numbers into columns. A pair that stands for an arc outside the region
    /// gets any disk for its second, and its result is overwritten later.
    #[inline(always)]
    fn gather(&mut self, disks: &Disks, count: usize) {
        let [dx, dy, first, second] = &mut self.shapes;
        let dx = &mut dx[..count];
        let dy = &mut dy[..count];
        let first = &mut first[..count];
        let second = &mut second[..count];
        let (owns, others) = (&self.disks[0][..count], &self.disks[1][..count]);
        let [xs, ys, radii] = disks.columns();
        let Some(last) = xs.len().checked_sub(1) else { return };
        for pair in 0..count {
            let (own, other) = ((owns[pair] as usize).min(last), (others[pair] as usize).min(last));
            (dx[pair], dy[pair]) = (xs[other] - xs[own], ys[other] - ys[own]);
            (first[pair], second[pair]) = (radii[own], radii[other]);
        }
    }

    /// Returns a bit for each pair that is too near tangency for doubles.
    #[inline(always)]
    fn cover_eight<S: Simd>(&mut self, simd: S, start: usize) -> u64 {
        let at = start..start + 8;
        let offset = [
            f64x8::from_slice(simd, &self.shapes[0][at.clone()]),
            f64x8::from_slice(simd, &self.shapes[1][at.clone()]),
        ];
        let radius = f64x8::from_slice(simd, &self.shapes[2][at.clone()]);
        let other = f64x8::from_slice(simd, &self.shapes[3][at.clone()]);
        let lens = Lens::new(offset, radius, other);
        let overlaps = lens.outer.simd_gt(0.0);
        let crosses = overlaps & lens.inner.simd_gt(0.0);
        let radials = lens.crossings();
        let never = f64x8::splat(simd, f64::from(NEVER));
        let ends = [
            crosses.select(pseudo_angles(radials[0]), never),
            crosses.select(pseudo_angles(radials[1]), never),
        ];
        // `holds_start`, eight at a time.
        let one = f64x8::splat(simd, 1.0);
        let wraps = (ends[1] - ends[0]).simd_lt(lens.along.simd_lt(0.0).select(one, -one));
        let over_start = (crosses & wraps) | (overlaps & !crosses & other.simd_gt(radius));
        let flags = [crosses.to_bitmask(), over_start.to_bitmask()];
        for end in 0..2 {
            radials[end][0].store_slice(&mut self.radials[end][0][at.clone()]);
            radials[end][1].store_slice(&mut self.radials[end][1][at.clone()]);
            self.angles[end][at.clone()]
                .copy_from_slice(&ends[end].to_array().map(|angle| angle as f32));
        }
        for (column, flags) in [&mut self.weights, &mut self.start_depths].into_iter().zip(flags) {
            let ones: [i32; 8] = std::array::from_fn(|lane| (flags as i32 >> lane) & 1);
            column[at.clone()].copy_from_slice(&ones);
        }
        lens.outer
            .abs()
            .min(lens.inner.abs())
            .simd_le(lens.distance_squared * NEAR_TANGENT)
            .to_bitmask()
    }

    /// The same for one pair, in double-double.
    #[cold]
    fn cover_one(&mut self, disks: &Disks, pair: usize) {
        let (own, other) = (self.disks[0][pair] as usize, self.disks[1][pair] as usize);
        (self.angles[0][pair], self.angles[1][pair], self.weights[pair]) = (NEVER, NEVER, 0);
        self.start_depths[pair] = i32::from(match disks.get(own).meet(&disks.get(other)) {
            Meeting::Misses | Meeting::Opposite => false,
            Meeting::Covers => true,
            // Of identical disks, the lower-numbered covers the other.
            Meeting::Same => other < own,
            Meeting::Arc { enter, leave, major } => {
                self.weights[pair] = 1;
                holds_start(self.set(pair, 0, enter.radial), self.set(pair, 1, leave.radial), major)
            }
        });
    }

    #[inline(always)]
    fn set(&mut self, pair: usize, end: usize, radial: Vector) -> f64 {
        let angle = pseudo_angle(radial);
        (self.radials[end][0][pair], self.radials[end][1][pair], self.angles[end][pair]) =
            (radial.x, radial.y, angle as f32);
        angle
    }

    /// Puts an edge's crossing in the pair for its arc outside the region. Where an edge enters the
    /// disk, the circle leaves the region.
    #[inline(always)]
    fn add_crossing(&mut self, Crossing { own, nth, crossing }: &Crossing) {
        let outside_start = self.outside_starts[*own as usize];
        if outside_start != NONE {
            let pair = (outside_start + nth) as usize;
            self.set(pair, usize::from(crossing.step < 0), crossing.at.radial);
            (self.weights[pair], self.start_depths[pair]) = (OUTSIDE, 0);
        }
    }

    /// From the circle's centre to the beginning (0) or the end (1) of a pair's arc.
    #[inline(always)]
    pub(crate) fn radial(&self, pair: usize, end: usize) -> Vector {
        Vector::new(self.radials[end][0][pair], self.radials[end][1][pair])
    }
}

/// A bit for each of the 16 circles from `first` that is at least partly in the region.
#[inline(always)]
fn wanted<S: Simd>(simd: S, disks: &Disks, edges: &Edges, first: usize) -> u64 {
    edges.in_region(simd, first) & (u64::MAX >> (64 - (disks.len() - first).min(16)))
}
