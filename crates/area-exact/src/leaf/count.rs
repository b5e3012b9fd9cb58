//! Finds the depths along circles by rank sort, which needs no branches: for each end of a covered
//! arc, it counts the arcs that have begun and ended by there. That gives both the end's rank round
//! the circle and the depth just after it.

use std::hint::select_unpredictable;
use std::ops::Range;

use fearless_simd::{Simd, f32x8, f32x16, i32x16, prelude::*, u32x16};
use geom_core::Vector;
use geom_core::kernel::arrangement::FULL_CIRCLE;

use super::pairs::{MOST_COUNTED, NEVER, OUTSIDE, Pairs, Run};
use crate::lanes::{LANES, grow};

/// A count holds an end's rank from 1 in its low bits, and the depth after it in the rest.
const RANK_BITS: u32 = 10;
const RANK: i32 = (1 << RANK_BITS) - 1;
const _: () = assert!(2 * MOST_COUNTED <= RANK as usize, "the rank of every end fits");

/// The counts of eight pairs: their beginnings, then their ends.
#[derive(Clone, Copy, Default)]
struct Block {
    counts: [i32; 16],
    /// The place of its run, and of that run's first block.
    run: u32,
    first: u32,
}

#[derive(Default)]
pub(crate) struct Counts {
    blocks: Vec<Block>,
    /// The ends at which an arc of the outline starts, each as 16 times its block, plus its lane.
    starts: Vec<u32>,
    start_count: usize,
    /// The runs whose circles are on the outline whole, with their depths.
    whole: Vec<(usize, i32)>,
    /// The runs whose ends are tied or too many, and must be sorted instead.
    pub(crate) tied: Vec<usize>,
}

impl Counts {
    /// Finds where the arcs start that are less deep than `limit`.
    #[inline(always)]
    pub(crate) fn count<S: Simd>(&mut self, simd: S, pairs: &Pairs, limit: i32) {
        let limit = limit.min(MOST_COUNTED as i32 + 1);
        let most = pairs.runs.len() + pairs.runs.last().map_or(0, |run| run.end as usize / 8);
        grow(&mut self.blocks, most);
        grow(&mut self.starts, 16 * most);
        self.whole.resize(pairs.runs.len(), (0, 0));
        self.tied.clear();
        let (mut block, mut start_count, mut whole) = (0, 0, 0);
        for (place, run) in pairs.runs.iter().enumerate() {
            let range = run.start as usize..run.end as usize;
            if range.len() > MOST_COUNTED {
                self.tied.push(place);
                continue;
            }
            let (first, before, mut start) = (block as u32, start_count, range.start);
            let (mut ends, mut ranks) = (0, i32x16::splat(simd, 0));
            let depth = loop {
                let (angles, counts, depth) = count_eight(simd, pairs, start, &range, run.depth);
                self.blocks[block] = Block { counts: counts.to_array(), run: place as u32, first };
                ranks += counts & RANK;
                ends += (counts & RANK).simd_ne(0).to_bitmask().count_ones() as i32;
                let starts_arc = counts.cast_unsigned().simd_lt((limit as u32) << RANK_BITS)
                    & run.open.holds_each(simd, angles);
                let starts = u32x16::load_array(simd, LANES) + 16 * block as u32;
                starts
                    .compress(starts_arc)
                    .store_slice(&mut self.starts[start_count..start_count + 16]);
                start_count += starts_arc.to_bitmask().count_ones() as usize;
                (block, start) = (block + 1, start + 8);
                if start >= range.end {
                    break depth;
                }
            };
            // Ends that are tied all get the higher rank, so the ranks then sum to more than
            // 1 + 2 + … + ends.
            if 2 * ranks.reduce_sum() != ends * (ends + 1) {
                self.tied.push(place);
                start_count = before;
            }
            self.whole[whole] = (place, depth);
            whole += usize::from((ends == 0) & (depth < limit));
        }
        self.whole.truncate(whole);
        self.start_count = start_count;
    }

    /// Reports each arc that was found: its run, its depth, its ends as seen from the centre, and
    /// its start and span in pseudo-angle. A whole circle has no ends.
    #[inline(always)]
    pub(crate) fn report<S: Simd>(
        &self,
        simd: S,
        pairs: &Pairs,
        mut report: impl FnMut(&Run, i32, Option<[Vector; 2]>, f32, f64),
    ) {
        for &(place, depth) in &self.whole {
            report(&pairs.runs[place], depth, None, 0.0, FULL_CIRCLE);
        }
        for &from in &self.starts[..self.start_count] {
            let block = &self.blocks[from as usize / 16];
            let run = &pairs.runs[block.run as usize];
            let count = block.counts[from as usize % 16];
            let first = block.first as usize;
            let blocks = &self.blocks[first..first + (run.end - run.start).div_ceil(8) as usize];
            // The arc runs to the end of the next rank, or wraps round to that of rank 1.
            let (mut next, mut least) = (usize::MAX, 0);
            for (place, block) in blocks.iter().enumerate() {
                let ranks = i32x16::load_array_ref(simd, &block.counts) & RANK;
                let is_next = ranks.simd_eq((count & RANK) + 1).to_bitmask();
                let is_least = ranks.simd_eq(1).to_bitmask();
                next = select_unpredictable(
                    is_next == 0,
                    next,
                    16 * place + is_next.trailing_zeros() as usize,
                );
                least = select_unpredictable(
                    is_least == 0,
                    least,
                    16 * place + is_least.trailing_zeros() as usize,
                );
            }
            let to = select_unpredictable(next == usize::MAX, least, next);
            let laps = u8::from(next == usize::MAX);
            let end = |end: usize| (run.start as usize + end / 16 * 8 + end % 8, end / 8 % 2);
            let (from, to) = (end(from as usize - 16 * first), end(to));
            let span = f64::from(pairs.angles[to.1][to.0]) + FULL_CIRCLE * f64::from(laps)
                - f64::from(pairs.angles[from.1][from.0]);
            let radials = [pairs.radial(from.0, from.1), pairs.radial(to.0, to.1)];
            report(run, count >> RANK_BITS, Some(radials), pairs.angles[from.1][from.0], span);
        }
    }
}

/// The pseudo-angles and the counts of the 16 ends of the eight pairs from `start`, and the depth
/// at the start of the sweep. An end that does not exist is deep, and has rank 0.
#[inline(always)]
fn count_eight<S: Simd>(
    simd: S,
    pairs: &Pairs,
    start: usize,
    range: &Range<usize>,
    mut depth: i32,
) -> (f32x16<S>, i32x16<S>, i32) {
    let ([enters, leaves], weights, at_start) =
        (&pairs.angles, &pairs.weights, &pairs.start_depths);
    let here: f32x16<S> = f32x8::from_slice(simd, &enters[start..start + 8])
        .combine(f32x8::from_slice(simd, &leaves[start..start + 8]));
    let (mut begun, mut ended) = (i32x16::splat(simd, 0), i32x16::splat(simd, 0));
    let ends = enters[range.clone()].iter().zip(&leaves[range.clone()]);
    for ((&enter, &leave), (&weight, &at_start)) in
        ends.zip(weights[range.clone()].iter().zip(&at_start[range.clone()]))
    {
        // `ended` is subtracted below, so its −1 raises the rank as the +1 of `begun` does.
        begun = here.simd_ge(enter).select(begun + ((weight << RANK_BITS) + 1), begun);
        ended = here.simd_ge(leave).select(ended + ((weight << RANK_BITS) - 1), ended);
        depth += at_start;
    }
    let is_own = (u32x16::load_array(simd, LANES) & 7).simd_lt((range.end - start) as u32);
    let counts = begun - ended + (depth << RANK_BITS);
    (
        here,
        (is_own & here.simd_lt(NEVER)).select(counts, i32x16::splat(simd, OUTSIDE << RANK_BITS)),
        depth,
    )
}
