//! The overlapping pairs of disks in a leaf, and the arcs that they leave showing.
//!
//! Each step is one loop over the whole leaf with hardly a branch. Depths along a circle are found
//! by counting, not by sorting: for each end of a covered arc, how many arcs have begun and ended.

use std::ops::Range;

use fearless_simd::{Simd, f32x8, f32x16, f64x8, i32x16, prelude::*, u32x16};
use geom_core::Vector;
use geom_core::kernel::crossing::{DELICATE, Disk, Lens};
use geom_core::kernel::sweep::{FULL, Gate, Meeting, holds_start, turn, turns};

/// With more pairs than this on one circle, sorting is cheaper than counting.
const MOST_COUNTED: usize = 256;
/// Being outside the region counts as this depth, which disks cannot reach.
pub(crate) const OUTSIDE: i32 = 2 * MOST_COUNTED as i32;
/// A count holds an end's rank in its low bits, and the depth after it in the rest.
const RANK_BITS: u32 = 10;
/// The turn of an end that does not exist: later than every real one.
const NEVER: f32 = 8.0;
const LANES: [u32; 16] = [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15];

/// One end of a pair's covered arc: twice the pair's place, plus one if the arc ends there.
pub(crate) type End = u32;

/// For each circle in turn, a pair with each neighbour, and a spare one for each two of its gates.
#[derive(Default)]
pub(crate) struct Pairs {
    /// x, y and an outer radius of each 16 disks, in units of the leaf's size.
    coarse: Vec<[[f32; 16]; 3]>,
    /// The west and east limits of each 16.
    extents: Vec<[f32; 2]>,
    /// Where each circle's pairs start, and where its spare ones do.
    starts: Vec<[u32; 2]>,
    others: Vec<u32>,
    /// The offset's x and y, and the two radii.
    shapes: [Vec<f64>; 4],
    /// For the beginning and the end of each covered arc. Rounding keeps their order, or ties them.
    turns: [Vec<f32>; 2],
    radials: [[Vec<f64>; 2]; 2],
    /// What the arc adds to the depth, and what it adds at the start of the sweep.
    weights: [Vec<i32>; 2],
    counts: Vec<[i32; 16]>,
}

/// The places of the set bits.
#[inline(always)]
pub(crate) fn lanes(mut bits: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let lane = (bits != 0).then(|| bits.trailing_zeros() as usize)?;
        bits &= bits - 1;
        Some(lane)
    })
}

/// Makes room without clearing: every place is written before it is used.
#[inline(always)]
fn grow<T: Clone + Default>(items: &mut Vec<T>, length: usize) {
    if items.len() < length {
        items.resize(2 * length, T::default());
    }
}

impl Pairs {
    /// Lists each disk's neighbours, and leaves `spare` pairs after them. A disk whose count of
    /// spares is none gets no pairs. It is fastest with the disks roughly in order of x.
    #[inline(always)]
    pub(crate) fn find<S: Simd>(
        &mut self,
        simd: S,
        disks: &[Disk],
        size: f64,
        spare: &[Option<u32>],
    ) {
        self.load(disks, size);
        self.starts.clear();
        let mut count = 0;
        for (place, spares) in spare.chunks(16).enumerate() {
            let [west, east] = self.extents[place];
            let reaches = |extent: &[f32; 2]| extent[0] <= east && west <= extent[1];
            let first = self.extents.iter().position(reaches).unwrap_or(0);
            let near = &self.coarse[first..=self.extents.iter().rposition(reaches).unwrap_or(0)];
            for (lane, spare) in spares.iter().enumerate() {
                let (own, start) = ((16 * place + lane) as u32, count as u32);
                grow(&mut self.others, count + 16 * near.len() + spare.unwrap_or(0) as usize + 16);
                let [x, y, radius] = [0, 1, 2].map(|k| self.coarse[place][k][lane]);
                let mut numbers = u32x16::load_array(simd, LANES) + 16 * first as u32;
                for block in if spare.is_some() { near } else { &[] } {
                    let dx = f32x16::load_array_ref(simd, &block[0]) - x;
                    let dy = f32x16::load_array_ref(simd, &block[1]) - y;
                    let reach = f32x16::load_array_ref(simd, &block[2]) + radius;
                    let close = (dx * dx + dy * dy).simd_le(reach * reach) & numbers.simd_ne(own);
                    numbers.compress(close).store_slice(&mut self.others[count..count + 16]);
                    count += close.to_bitmask().count_ones() as usize;
                    numbers += 16;
                }
                self.starts.push([start, count as u32]);
                count += spare.unwrap_or(0) as usize;
            }
        }
        self.starts.push([count as u32; 2]);
    }

    #[inline(always)]
    fn load(&mut self, disks: &[Disk], size: f64) {
        const MARGIN: f64 = 1e-6;
        const FAR: f32 = 1e18;
        self.coarse.clear();
        self.extents.clear();
        let scale = 1.0 / size;
        for sixteen in disks.chunks(16) {
            let (mut block, mut extent) = ([[FAR; 16], [FAR; 16], [0.0; 16]], [FAR, -FAR]);
            for (lane, disk) in sixteen.iter().enumerate() {
                let (center, radius) = (disk.center.to_vector() * scale, disk.radius * scale);
                let coarse = if radius < 1e9 {
                    [center.x, center.y, radius + MARGIN * (radius + 1.0)]
                } else {
                    [0.0, 0.0, 1e10]
                };
                let [x, y, radius] = coarse.map(|value| value as f32);
                (block[0][lane], block[1][lane], block[2][lane]) = (x, y, radius);
                extent = [extent[0].min(x - radius), extent[1].max(x + radius)];
            }
            self.coarse.push(block);
            self.extents.push(extent);
        }
    }

    /// The disks that may overlap circle `own`.
    pub(crate) fn neighbours(&self, own: usize) -> &[u32] {
        &self.others[self.starts[own][0] as usize..self.starts[own][1] as usize]
    }

    fn range(&self, own: usize) -> Range<usize> {
        self.starts[own][0] as usize..self.starts[own + 1][0] as usize
    }

    /// Finds the arc that the second disk of each pair covers on the first circle.
    #[inline(always)]
    pub(crate) fn cover<S: Simd>(&mut self, simd: S, disks: &[Disk]) {
        let count = self.starts[disks.len()][0] as usize;
        for numbers in self.shapes.iter_mut().chain(self.radials.as_flattened_mut()) {
            grow(numbers, count + 8);
        }
        self.turns.iter_mut().for_each(|turns| grow(turns, count + 8));
        self.weights.iter_mut().for_each(|weights| grow(weights, count + 8));
        self.gather(disks, count);
        for start in (0..count).step_by(8) {
            let used = u64::MAX >> (64 - (count - start).min(8));
            for pair in lanes(self.cover_eight(simd, start) & used).map(|lane| start + lane) {
                let own = self.starts.partition_point(|starts| starts[0] as usize <= pair) - 1;
                if pair < self.starts[own][1] as usize {
                    self.cover_one(disks, own, pair);
                }
            }
        }
    }

    #[inline(always)]
    fn gather(&mut self, disks: &[Disk], count: usize) {
        // Each pair's circle, without a loop whose length would be mispredicted.
        let owners = &mut self.weights[0][..=count];
        owners.fill(0);
        self.starts[1..].iter().for_each(|starts| owners[starts[0] as usize] += 1);
        let [dx, dy, first, second] = self.shapes.each_mut().map(|numbers| &mut numbers[..count]);
        let mut own = 0;
        for (pair, &other) in self.others[..count].iter().enumerate() {
            own += owners[pair] as usize;
            let (disk, other) = (&disks[own], &disks[(other as usize).min(disks.len() - 1)]);
            (dx[pair], dy[pair]) = (other.center.x - disk.center.x, other.center.y - disk.center.y);
            (first[pair], second[pair]) = (disk.radius, other.radius);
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
        let (radials, never) = (lens.crossings(), f64x8::splat(simd, f64::from(NEVER)));
        let ends =
            [crosses.select(turns(radials[0]), never), crosses.select(turns(radials[1]), never)];
        // `holds_start`, eight at a time.
        let one = f64x8::splat(simd, 1.0);
        let wraps = (ends[1] - ends[0]).simd_lt(lens.along.simd_lt(0.0).select(one, -one));
        let over_start = (crosses & wraps) | (overlaps & !crosses & other.simd_gt(radius));
        let flags = [crosses.to_bitmask(), over_start.to_bitmask()];
        for end in 0..2 {
            radials[end][0].store_slice(&mut self.radials[end][0][at.clone()]);
            radials[end][1].store_slice(&mut self.radials[end][1][at.clone()]);
            self.turns[end][at.clone()]
                .copy_from_slice(&ends[end].to_array().map(|turn| turn as f32));
            let weights: [i32; 8] = std::array::from_fn(|lane| (flags[end] as i32 >> lane) & 1);
            self.weights[end][at.clone()].copy_from_slice(&weights);
        }
        lens.outer.abs().min(lens.inner.abs()).simd_le(lens.distance * DELICATE).to_bitmask()
    }

    #[cold]
    fn cover_one(&mut self, disks: &[Disk], own: usize, pair: usize) {
        let other = self.others[pair] as usize;
        (self.turns[0][pair], self.turns[1][pair], self.weights[0][pair]) = (NEVER, NEVER, 0);
        self.weights[1][pair] = i32::from(match disks[own].meet(&disks[other]) {
            Meeting::Misses | Meeting::Opposite => false,
            Meeting::Covers => true,
            Meeting::Same => other < own,
            Meeting::Arc { enter, leave, major } => {
                self.weights[0][pair] = 1;
                holds_start(self.set(pair, 0, enter.radial), self.set(pair, 1, leave.radial), major)
            }
        });
    }

    #[inline(always)]
    fn set(&mut self, pair: usize, end: usize, radial: Vector) -> f64 {
        let turn = turn(radial);
        (self.radials[end][0][pair], self.radials[end][1][pair], self.turns[end][pair]) =
            (radial.x, radial.y, turn as f32);
        turn
    }

    /// Puts a gate in a spare pair of circle `own`. Where an edge enters the disk, the circle
    /// leaves the region. `nth` counts the circle's gates of the same direction.
    #[inline(always)]
    pub(crate) fn add_gate(&mut self, own: usize, nth: u32, gate: &Gate) {
        let pair = (self.starts[own][1] + nth) as usize;
        self.set(pair, usize::from(gate.step < 0), gate.at.radial);
        (self.weights[0][pair], self.weights[1][pair]) = (OUTSIDE, 0);
    }

    /// From the circle's centre to an end.
    #[inline(always)]
    pub(crate) fn radial(&self, end: End) -> Vector {
        let [x, y] = &self.radials[end as usize % 2];
        Vector::new(x[end as usize / 2], y[end as usize / 2])
    }

    /// Reports each arc of circle `own` that is less deep than `limit`, with its depth and its ends
    /// and size; a whole circle has no ends. `depth` is what the region adds at the start. Returns
    /// false, having reported nothing, if ends are tied or too many, so that they must be sorted.
    #[inline(always)]
    pub(crate) fn show<S: Simd>(
        &mut self,
        simd: S,
        own: usize,
        mut depth: i32,
        limit: i32,
        mut report: impl FnMut(i32, Option<[End; 2]>, f64),
    ) -> bool {
        let pairs = self.range(own);
        if pairs.len() > MOST_COUNTED {
            return false;
        }
        let limit = limit.min(MOST_COUNTED as i32 + 1);
        depth += self.weights[1][pairs.clone()].iter().sum::<i32>();
        grow(&mut self.counts, MOST_COUNTED / 8);
        let (mut ends, mut ranks, mut any_shallow) = (0, i32x16::splat(simd, 0), 0);
        for (block, start) in pairs.clone().step_by(8).enumerate() {
            let counts = self.count(simd, start, &pairs, depth);
            counts.store_array(&mut self.counts[block]);
            ranks += counts & ((1 << RANK_BITS) - 1);
            ends += (counts & ((1 << RANK_BITS) - 1)).simd_ne(0).to_bitmask().count_ones() as i32;
            any_shallow |= counts.simd_lt(limit << RANK_BITS).to_bitmask();
        }
        if 2 * ranks.reduce_sum() != ends * (ends + 1) {
            return false;
        }
        if ends == 0 && depth < limit {
            report(depth, None, FULL);
        }
        let counts = &self.counts[..if any_shallow == 0 { 0 } else { pairs.len().div_ceil(8) }];
        let end = |block: usize, lane: usize| {
            (2 * (pairs.start + 8 * block + lane % 8) + lane / 8) as End
        };
        for (block, here) in counts.iter().enumerate() {
            let packed = i32x16::load_array_ref(simd, here);
            for lane in lanes((packed.simd_lt(limit << RANK_BITS) & packed.simd_ge(0)).to_bitmask())
            {
                let rank = here[lane] & ((1 << RANK_BITS) - 1);
                let (next, lap) = if rank == ends { (1, FULL) } else { (rank + 1, 0.0) };
                let (from, mut to) = (end(block, lane), 0);
                for (block, there) in counts.iter().enumerate() {
                    let found = (i32x16::load_array_ref(simd, there) & ((1 << RANK_BITS) - 1))
                        .simd_eq(next)
                        .to_bitmask();
                    to = if found == 0 { to } else { end(block, found.trailing_zeros() as usize) };
                }
                let [start, stop] =
                    [from, to].map(|end| f64::from(self.turns[end as usize % 2][end as usize / 2]));
                report(here[lane] >> RANK_BITS, Some([from, to]), stop + lap - start);
            }
        }
        true
    }

    /// The depth after, and the rank from 1 of, the 16 ends of the eight pairs from `start`. An
    /// end that does not exist is deep, and has rank 0.
    #[inline(always)]
    fn count<S: Simd>(&self, simd: S, start: usize, pairs: &Range<usize>, depth: i32) -> i32x16<S> {
        let [enters, leaves] = &self.turns;
        let here: f32x16<S> = f32x8::from_slice(simd, &enters[start..start + 8])
            .combine(f32x8::from_slice(simd, &leaves[start..start + 8]));
        let (mut begun, mut ended) =
            (i32x16::splat(simd, depth << RANK_BITS), i32x16::splat(simd, 0));
        let all = enters[pairs.clone()]
            .iter()
            .zip(&leaves[pairs.clone()])
            .zip(&self.weights[0][pairs.clone()]);
        for ((&enter, &leave), &weight) in all {
            begun = here.simd_ge(enter).select(begun + ((weight << RANK_BITS) + 1), begun);
            ended = here.simd_ge(leave).select(ended + ((weight << RANK_BITS) - 1), ended);
        }
        let is_own = (u32x16::load_array(simd, LANES) & 7).simd_lt((pairs.end - start) as u32);
        (is_own & here.simd_lt(NEVER))
            .select(begun - ended, i32x16::splat(simd, OUTSIDE << RANK_BITS))
    }
}
