//! Follows a leaf's edges through its disks: the depths along each edge, and what the edges mean to
//! each circle.

use fearless_simd::{Simd, f64x8, prelude::*};
use geom_core::kernel::arrangement::{EdgeCrossing, State, Sweep};
use geom_core::{Point, Segment, invariant};

use super::cover::Cover;
use super::disks::Disks;
use crate::lanes::lanes;

/// The filter in `follow` is good to a few roundings of the radius and the leaf's size. It leaves
/// to the exact test every edge within this share of those from a circle: thousands of roundings,
/// and still hardly any edges.
const MARGIN: f64 = 1e-12;

/// Eight disks as edges see them. An edge within the inner radius is covered, one beyond the outer
/// is clear, and any other needs the exact test.
struct Block {
    inner_squared: [f64; 8],
    outer_squared: [f64; 8],
    /// The region's winding number at the start of each circle's sweep.
    windings: [f64; 8],
    /// How many edges enter each disk, and how many leave.
    crossed: [[u32; 8]; 2],
}

/// Where an edge crosses a circle.
pub(crate) struct Crossing {
    pub(crate) own: u32,
    /// How many of the circle's crossings in the same direction came before.
    pub(crate) nth: u32,
    pub(crate) crossing: EdgeCrossing,
}

#[derive(Default)]
pub(crate) struct Edges {
    pub(crate) crossings: Vec<Crossing>,
    blocks: Vec<Block>,
    sweep: Sweep,
}

impl Edges {
    /// Starts on the disks of a leaf of this size.
    #[inline(always)]
    pub(crate) fn load<S: Simd>(&mut self, simd: S, disks: &Disks, size: f64) {
        self.crossings.clear();
        self.blocks.clear();
        for start in (0..disks.len()).step_by(8) {
            let radius = disks.eight(simd, start)[2];
            let margin = (radius + size) * MARGIN;
            let (inner, outer) = ((radius - margin).max(0.0), radius + margin);
            let mut block = Block {
                inner_squared: (inner * inner).to_array(),
                outer_squared: radius.simd_gt(0.0).select(outer * outer, radius - 1.0).to_array(),
                windings: [0.0; 8],
                crossed: [[0; 8]; 2],
            };
            for own in start..if disks.has_giant() { disks.len().min(start + 8) } else { 0 } {
                if disks.get(own).residual.is_some() {
                    (block.inner_squared[own % 8], block.outer_squared[own % 8]) =
                        (0.0, f64::INFINITY);
                }
            }
            self.blocks.push(block);
        }
    }

    /// Reports each stretch of the edge, with the disks over it, up to at least `limit` of them.
    #[inline(always)]
    pub(crate) fn follow<S: Simd>(
        &mut self,
        simd: S,
        disks: &Disks,
        edge: Segment,
        limit: i32,
        mut report: impl FnMut(&Cover<'_>, Point, Point),
    ) {
        let (Segment { from, to }, direction) = (edge, edge.direction());
        let to_share = direction * (1.0 / direction.length_squared());
        let rise = if direction.y > 0.0 { 1.0 } else { -1.0 };
        let mut cover = Cover::new(disks, 1);
        for place in 0..self.blocks.len() {
            let block = &mut self.blocks[place];
            let [x, y, _] = disks.eight(simd, 8 * place);
            let (x0, y0, x1, y1) = (x - from.x, y - from.y, x - to.x, y - to.y);
            let share = (x0 * to_share.x + y0 * to_share.y).max(0.0).min(1.0);
            let (dx, dy) = (x0 - share * direction.x, y0 - share * direction.y);
            let near =
                (dx * dx + dy * dy).simd_le(f64x8::load_array_ref(simd, &block.outer_squared));
            let farthest = (x0 * x0 + y0 * y0).max(x1 * x1 + y1 * y1);
            let within = farthest.simd_lt(f64x8::load_array_ref(simd, &block.inner_squared));
            let to_east = ((y0 * direction.x - x0 * direction.y) * rise).simd_gt(0.0);
            let crosses_ray = (y0.simd_lt(0.0) ^ y1.simd_lt(0.0)) & to_east & !near;
            let windings = f64x8::load_array_ref(simd, &block.windings);
            crosses_ray.select(windings + rise, windings).store_array(&mut block.windings);
            for lane in lanes(if cover.over < limit { within.to_bitmask() } else { 0 }) {
                cover.change((8 * place + lane) as u32, 1);
            }
            for lane in lanes((near & !within).to_bitmask()) {
                self.cross(disks, place * 8 + lane, edge, cover.over < limit);
            }
        }
        if cover.over >= limit {
            self.sweep.clear();
        }
        self.sweep.along(
            [from, to],
            |_, _| false,
            &mut cover,
            |cover, from, to| report(cover, from, to),
        );
    }

    /// Records where an edge crosses a circle: for the circle, and for the edge if it `shows`.
    #[inline(always)]
    fn cross(&mut self, disks: &Disks, own: usize, edge: Segment, shows: bool) {
        let (disk, block) = (disks.get(own), &mut self.blocks[own / 8]);
        let part = disk.clip_edge(edge);
        block.windings[own % 8] += f64::from(disk.winding_at_start(edge, part.as_ref()));
        let Some(part) = part else { return };
        if shows {
            self.sweep.cross_disk(own as u32, &part);
        }
        for (counts, crossing) in block.crossed.iter_mut().zip([part.enter, part.leave]) {
            if let Some(crossing) = crossing {
                self.crossings.push(Crossing { own: own as u32, nth: counts[own % 8], crossing });
                counts[own % 8] += 1;
            }
        }
    }

    /// The region's winding number at the start of a circle's sweep.
    #[inline(always)]
    pub(crate) fn winding(&self, own: usize) -> i32 {
        self.blocks[own / 8].windings[own % 8] as i32
    }

    /// How many edges enter a disk. As many leave.
    #[inline(always)]
    pub(crate) fn entering(&self, own: usize) -> usize {
        let [entering, leaving] = &self.blocks[own / 8].crossed;
        invariant!(entering[own % 8] == leaving[own % 8], "the outline is closed");
        entering[own % 8] as usize
    }

    /// A bit for each of the 16 circles from `start` that is at least partly in the region.
    #[inline(always)]
    pub(crate) fn in_region<S: Simd>(&self, simd: S, start: usize) -> u64 {
        let mut bits = 0;
        for (half, block) in self.blocks[start / 8..].iter().take(2).enumerate() {
            let inside = f64x8::load_array_ref(simd, &block.windings).simd_gt(0.0).to_bitmask();
            let crossed = fearless_simd::u32x8::load_array_ref(simd, &block.crossed[0]).simd_ne(0);
            bits |= (inside | crossed.to_bitmask()) << (8 * half);
        }
        bits
    }
}
