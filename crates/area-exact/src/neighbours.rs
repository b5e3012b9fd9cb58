//! Finds where the other disks of a leaf begin and cease to cover one circle.

use fearless_simd::{Simd, f32x16, f64x8, prelude::*, u32x16};
use geom_core::kernel::crossing::{DELICATE, Disk, Lens, Meeting, Spot};
use geom_core::kernel::sweep::{Event, holds_start, turn, turns};
use geom_core::Vector;

/// With more neighbours than this, sorting all their events is cheaper than counting depths.
const MOST_COUNTED: usize = 256;
/// The turn of an end that does not exist: later than every real one.
const NEVER: f64 = 8.0;
const LANES: [u32; 16] = [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15];

/// What happens at a place on a circle.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Change {
    /// The count of disks over the circle changes by this much.
    Depth(i32),
    /// It falls to this.
    DepthTo(i32),
    /// The region's winding number changes by this much.
    Winding(i32),
}

pub(crate) type Events = Vec<Event<Spot, Change>>;

/// A leaf's disks in the forms that vector instructions want, and room to work.
#[derive(Default)]
pub(crate) struct Neighbours {
    /// x, y and an outer radius, in units of the leaf's size.
    coarse: Vec<[[f32; 16]; 3]>,
    any_precise: bool,
    near: Vec<u32>,
    covers: Vec<Covers>,
}

/// The arcs that eight neighbours cover: each array holds where they begin, then where they end.
#[derive(Clone, Copy, Default)]
struct Covers {
    turns: [[f64; 8]; 2],
    x: [[f64; 8]; 2],
    y: [[f64; 8]; 2],
}

impl Neighbours {
    #[inline(always)]
    pub(crate) fn load(&mut self, disks: &[Disk], size: f64) {
        const MARGIN: f64 = 1e-6;
        const FAR: f32 = 1e18;
        self.coarse.clear();
        self.coarse.resize(disks.len().div_ceil(16), [[FAR; 16], [FAR; 16], [0.0; 16]]);
        let scale = 1.0 / size;
        for (i, disk) in disks.iter().enumerate() {
            let (center, radius) = (disk.center.to_vector() * scale, disk.radius * scale);
            let values = if radius < 1e9 { [center.x, center.y, radius + MARGIN * (radius + 1.0)] } else { [0.0, 0.0, 1e10] };
            (0..3).for_each(|k| self.coarse[i / 16][k][i % 16] = values[k] as f32);
        }
        self.any_precise = disks.iter().any(|disk| disk.rest.is_some());
        if self.near.len() < disks.len() + 32 {
            self.near.resize(disks.len() + 32, 0);
            self.covers.resize(disks.len() / 8 + 1, Covers::default());
        }
    }

    /// Adds the events of circle `own` that matter below the depth `limit`, in an order that a
    /// stable sort completes. Returns the depth at the start of the sweep.
    #[inline(always)]
    pub(crate) fn events<S: Simd>(
        &mut self,
        simd: S,
        disks: &[Disk],
        own: usize,
        limit: i32,
        events: &mut Events,
    ) -> i32 {
        let count = self.find(simd, own);
        if self.any_precise || count > MOST_COUNTED {
            return all_events(disks, own, &self.near[..count], events);
        }
        let mut depth = 0;
        for block in 0..count.div_ceil(8) {
            depth += self.cover(simd, disks, own, block, count);
        }
        self.shallow_events(simd, &disks[own], count, depth, limit, events);
        depth
    }

    /// Lists the other disks that may overlap `own`.
    #[inline(always)]
    fn find<S: Simd>(&mut self, simd: S, own: usize) -> usize {
        let [x, y, radius] = self.coarse[own / 16].each_ref().map(|lanes| lanes[own % 16]);
        let mut numbers = u32x16::load_array(simd, LANES);
        let mut count = 0;
        for block in &self.coarse {
            let dx = f32x16::load_array_ref(simd, &block[0]) - x;
            let dy = f32x16::load_array_ref(simd, &block[1]) - y;
            let reach = f32x16::load_array_ref(simd, &block[2]) + radius;
            let close = (dx * dx + dy * dy).simd_le(reach * reach) & numbers.simd_ne(own as u32);
            numbers.compress(close).store_slice(&mut self.near[count..count + 16]);
            count += close.to_bitmask().count_ones() as usize;
            numbers += 16;
        }
        count
    }

    /// Finds the arcs that one block of neighbours covers, and how many cover the start.
    #[inline(always)]
    fn cover<S: Simd>(&mut self, simd: S, disks: &[Disk], own: usize, block: usize, count: usize) -> i32 {
        let (disk, near) = (&disks[own], &self.near[block * 8..block * 8 + 8]);
        let (mut x, mut y, mut radius) = ([0.0; 8], [0.0; 8], [0.0; 8]);
        for lane in 0..8 {
            let other = &disks[(near[lane] as usize).min(disks.len() - 1)];
            (x[lane], y[lane], radius[lane]) = (other.center.x, other.center.y, other.radius);
        }
        let offset = [f64x8::load_array(simd, x) - disk.center.x, f64x8::load_array(simd, y) - disk.center.y];
        let radius = f64x8::load_array(simd, radius);
        let lens = Lens::new(offset, f64x8::splat(simd, disk.radius), radius);
        let used = f64x8::load_array(simd, [0.0, 1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 7.0]).simd_lt((count - block * 8) as f64);
        let clear = lens.outer.abs().min(lens.inner.abs()).simd_gt(lens.distance * DELICATE);
        let overlaps = used & clear & lens.outer.simd_gt(0.0);
        let crosses = overlaps & lens.inner.simd_gt(0.0);
        let [enter, leave] = lens.crossings();
        let never = f64x8::splat(simd, NEVER);
        let ends = [crosses.select(turns(enter), never), crosses.select(turns(leave), never)];
        // `holds_start`, eight at a time.
        let wraps = (ends[1] - ends[0]).simd_lt((-lens.along).simd_gt(0.0).select(f64x8::splat(simd, 1.0), f64x8::splat(simd, -1.0)));
        let over_start = (crosses & wraps) | (overlaps & !crosses & radius.simd_gt(disk.radius));
        let mut depth = over_start.to_bitmask().count_ones() as i32;
        let covers = &mut self.covers[block];
        *covers = Covers {
            turns: [ends[0].to_array(), ends[1].to_array()],
            x: [enter[0].to_array(), leave[0].to_array()],
            y: [enter[1].to_array(), leave[1].to_array()],
        };
        for lane in lanes((used & !clear).to_bitmask()) {
            depth += cover_one(disks, own, near[lane] as usize, |end, turn, spot| {
                covers.turns[end][lane] = turn;
                (covers.x[end][lane], covers.y[end][lane]) = (spot.radial.x, spot.radial.y);
            });
        }
        depth
    }

    /// Counts the depth beside each end without sorting, and keeps the few ends below `limit`.
    /// At one turn, beginnings come before endings.
    #[inline(always)]
    fn shallow_events<S: Simd>(
        &self,
        simd: S,
        disk: &Disk,
        count: usize,
        start: i32,
        limit: i32,
        events: &mut Events,
    ) {
        let blocks = &self.covers[..count.div_ceil(8)];
        for end in 0..2 {
            for block in blocks {
                let here = f64x8::load_array_ref(simd, &block.turns[end]);
                let (mut begun, mut ended) = (f64x8::splat(simd, f64::from(start)), f64x8::splat(simd, 0.0));
                for other in blocks {
                    for lane in 0..8 {
                        let (enter, leave) = (other.turns[0][lane], other.turns[1][lane]);
                        let (after_enter, after_leave) = if end == 0 {
                            (here.simd_gt(enter), here.simd_gt(leave))
                        } else {
                            (here.simd_ge(enter), here.simd_ge(leave))
                        };
                        begun = after_enter.select(begun + 1.0, begun);
                        ended = after_leave.select(ended + 1.0, ended);
                    }
                }
                let depths = begun - ended;
                for lane in lanes((depths.simd_lt(f64::from(limit)) & here.simd_lt(NEVER)).to_bitmask()) {
                    events.push(Event {
                        turn: block.turns[end][lane],
                        at: disk.spot(Vector::new(block.x[end][lane], block.y[end][lane])),
                        change: if end == 0 { Change::Depth(1) } else { Change::DepthTo(depths[lane] as i32) },
                    });
                }
            }
        }
    }
}

/// The places of the set bits.
#[inline(always)]
pub(crate) fn lanes(mut bits: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let lane = (bits != 0).then(|| bits.trailing_zeros() as usize % 8)?;
        bits &= bits - 1;
        Some(lane)
    })
}

/// Reports the two ends of the arc that `other` covers, and returns 1 if it covers the start.
/// Of two equal circles, the earlier covers the later.
fn cover_one(disks: &[Disk], own: usize, other: usize, mut report: impl FnMut(usize, f64, Spot)) -> i32 {
    i32::from(match disks[own].meet(&disks[other]) {
        Meeting::Misses => false,
        Meeting::Covers => true,
        Meeting::Same => other < own,
        Meeting::Arc { enter, leave, major } => {
            let turns = [turn(enter.radial), turn(leave.radial)];
            report(0, turns[0], enter);
            report(1, turns[1], leave);
            holds_start(turns[0], turns[1], major)
        }
    })
}

fn all_events(disks: &[Disk], own: usize, near: &[u32], events: &mut Events) -> i32 {
    let mut push = |end, turn, at| events.push(Event { turn, at, change: Change::Depth([1, -1][end]) });
    near.iter().map(|&other| cover_one(disks, own, other as usize, &mut push)).sum()
}
