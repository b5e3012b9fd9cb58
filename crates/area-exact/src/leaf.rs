//! Traces the arcs and edges that bound each depth within one tile.

use fearless_simd::{Level, Simd, dispatch, f64x8, prelude::*};
use geom_core::kernel::crossing::Disk;
use geom_core::kernel::sweep::{Depth, Gate, REGION, Sweep};

use geom_core::{Point, Segment};

use crate::outline::{Outline, Stretch};
use crate::pairs::{End, OUTSIDE, Pairs, lanes};
use crate::raster::Raster;
use crate::tiles::{Job, Tile};

/// Disks are ordered by which of this many upright strips they are centred in.
const STRIPS: usize = 32;
/// The most pairs that are held at once. A leaf that could have more is swept circle by circle.
const MOST_PAIRS: usize = 1 << 22;

/// Eight disks as edges see them. Between the two radii, an edge needs a closer look.
#[derive(Clone, Copy)]
struct Block {
    x: [f64; 8],
    y: [f64; 8],
    inner_squared: [f64; 8],
    outer_squared: [f64; 8],
    /// The region's winding number at the start of each circle's sweep.
    windings: [f64; 8],
}

/// Room to work, kept from one leaf to the next.
#[derive(Default)]
pub(crate) struct Leaf {
    pub(crate) outline: Outline,
    numbers: Vec<u32>,
    disks: Vec<Disk>,
    blocks: Vec<Block>,
    pieces: Vec<Segment>,
    /// Where edges cross circles: the circle, how many of its gates in that direction came
    /// before, and the gate.
    gates: Vec<(u32, u32, Gate)>,
    /// How many edges enter and leave each disk.
    gate_counts: Vec<[u32; 2]>,
    spares: Vec<Option<u32>>,
    pairs: Pairs,
    /// The circle, depth, ends and size of each arc that counting has found.
    shown: Vec<(u32, i32, Option<[End; 2]>, f64)>,
    /// The circles whose crossings must be sorted instead.
    tied: Vec<u32>,
    sweep: Sweep,
}

/// How depths within the leaf stand to the job's.
#[derive(Clone, Copy)]
struct Scale<'a> {
    origin: Point,
    floor: usize,
    limit: i32,
    raster: Option<&'a Raster>,
}

impl Scale<'_> {
    /// The job's depth at a point under `over` of the leaf's disks, and whether it is the last.
    #[inline(always)]
    fn depth(&self, over: i32, point: Point) -> (usize, bool) {
        let full = over >= self.limit
            || self.raster.is_some_and(|raster| raster.is_marked(self.origin, point));
        (self.floor + if full { self.limit } else { over.max(0) } as usize, full)
    }
}

impl Leaf {
    pub(crate) fn trace(
        &mut self,
        level: Level,
        job: &Job<'_>,
        tile: &Tile<'_>,
        raster: Option<&Raster>,
    ) {
        let (origin, size) = (tile.window.rect.center(), tile.window.rect.size());
        let limit = (job.depth - tile.floor).min(i32::MAX as usize) as i32;
        let scale = Scale { origin, floor: tile.floor, limit, raster };
        self.outline.reset(origin);
        tile.window.outline(origin, &mut self.pieces);
        self.load(job, tile);
        dispatch!(level, simd => self.trace_edges(simd, scale));

        self.tied.clear();
        let is_paired = self.disks.len().pow(2) <= MOST_PAIRS
            && self.disks.iter().all(|disk| disk.rest.is_none());
        if is_paired {
            dispatch!(level, simd => self.count_arcs(simd, size, limit));
            self.add_shown(scale);
        } else {
            self.tied.extend(0..self.disks.len() as u32);
        }
        self.sweep_tied(is_paired, scale);
        dispatch!(level, _ => self.outline.measure_bulges());
    }

    fn load(&mut self, job: &Job<'_>, tile: &Tile<'_>) {
        let (rect, extent) = (tile.window.rect, job.bounds.size());
        let per_unit = STRIPS as f64 / rect.width();
        let strip = |number: u32| {
            (((job.circles[number as usize].center().x - rect.min.x) * per_unit) as u32 as usize)
                .min(STRIPS - 1)
        };
        let mut starts = [0; STRIPS + 1];
        tile.circles.iter().for_each(|&number| starts[strip(number) + 1] += 1);
        (1..STRIPS).for_each(|i| starts[i] += starts[i - 1]);
        self.numbers.resize(tile.circles.len(), 0);
        for &number in &tile.circles {
            self.numbers[starts[strip(number)]] = number;
            starts[strip(number)] += 1;
        }
        self.disks.clear();
        self.disks.extend(
            self.numbers
                .iter()
                .map(|&i| Disk::within(&job.circles[i as usize], rect.center(), extent)),
        );

        self.blocks.clear();
        self.blocks.extend(self.disks.chunks(8).map(|eight| {
            let mut block = Block {
                x: [0.0; 8],
                y: [0.0; 8],
                inner_squared: [-1.0; 8],
                outer_squared: [-1.0; 8],
                windings: [0.0; 8],
            };
            for (lane, disk) in eight.iter().enumerate() {
                let margin = if disk.rest.is_some() {
                    f64::INFINITY
                } else {
                    1e-12 * (disk.radius + rect.size())
                };
                (block.x[lane], block.y[lane]) = (disk.center.x, disk.center.y);
                block.inner_squared[lane] = (disk.radius - margin).max(0.0).powi(2);
                block.outer_squared[lane] = (disk.radius + margin).powi(2);
            }
            block
        }));
        self.gates.clear();
        self.gate_counts.clear();
        self.gate_counts.resize(self.disks.len(), [0; 2]);
    }

    fn winding(&self, own: usize) -> i32 {
        self.blocks[own / 8].windings[own % 8] as i32
    }

    /// Finds the depths along each edge, and what the edge means to each circle.
    #[inline(always)]
    fn trace_edges<S: Simd>(&mut self, simd: S, scale: Scale<'_>) {
        for piece in 0..self.pieces.len() {
            let piece = self.pieces[piece];
            let Segment { from, to } = piece;
            let direction = to - from;
            let to_share = direction * (1.0 / direction.length_squared());
            let rise = if direction.y > 0.0 { 1.0 } else { -1.0 };
            let mut over = 0;
            for place in 0..self.blocks.len() {
                let block = &mut self.blocks[place];
                let (x, y) =
                    (f64x8::load_array_ref(simd, &block.x), f64x8::load_array_ref(simd, &block.y));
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
                over += within.to_bitmask().count_ones() as i32;
                for lane in lanes((near & !within).to_bitmask()) {
                    self.cross(place * 8 + lane, piece, over < scale.limit);
                }
            }
            self.add_stretches(piece, over, scale);
        }
    }

    /// Records where an edge crosses a circle: for the circle, and for the edge if it `shows`.
    #[inline(always)]
    fn cross(&mut self, own: usize, edge: Segment, shows: bool) {
        let disk = &self.disks[own];
        let passage = disk.pass(edge);
        self.blocks[own / 8].windings[own % 8] +=
            f64::from(disk.winding_at_start(edge, passage.as_ref()));
        let Some(passage) = passage else { return };
        if shows {
            self.sweep.pass(0, &passage);
        }
        for (end, gate) in [passage.enter, passage.leave].into_iter().enumerate() {
            if let Some(gate) = gate {
                self.gates.push((own as u32, self.gate_counts[own][end], gate));
                self.gate_counts[own][end] += 1;
            }
        }
    }

    fn add_stretches(&mut self, segment: Segment, over: i32, scale: Scale<'_>) {
        if over >= scale.limit {
            self.sweep.clear();
        }
        let mut continues = false;
        self.sweep.along(
            [segment.from, segment.to],
            &mut Depth { over, winding: 1 },
            |state, from, to| {
                let (depth, _) = scale.depth(state.over, from);
                if depth > 0 {
                    self.outline.add_stretch(Stretch { depth, from, to }, continues);
                }
                continues = depth > 0;
            },
        );
    }

    /// Finds the arcs of all circles whose crossings are not tied.
    #[inline(always)]
    fn count_arcs<S: Simd>(&mut self, simd: S, size: f64, limit: i32) {
        self.spares.clear();
        for own in 0..self.disks.len() {
            let gates = self.gate_counts[own][0];
            self.spares.push((gates > 0 || self.winding(own) > 0).then_some(gates));
        }
        self.pairs.find(simd, &self.disks, size, &self.spares);
        self.pairs.cover(simd, &self.disks);
        for (own, nth, gate) in &self.gates {
            self.pairs.add_gate(*own as usize, *nth, gate);
        }
        self.shown.clear();
        for own in 0..self.disks.len() {
            let outside = OUTSIDE * (1 - self.winding(own));
            let report = |over, ends, turns| self.shown.push((own as u32, over, ends, turns));
            if !self.pairs.show(simd, own, outside, limit, report) {
                self.tied.push(own as u32);
            }
        }
    }

    fn add_shown(&mut self, scale: Scale<'_>) {
        for &(own, over, ends, turns) in &self.shown {
            let disk = &self.disks[own as usize];
            let ends = ends.map_or([disk.start(); 2], |ends| {
                ends.map(|end| disk.spot(self.pairs.radial(end)))
            });
            if let (depth, false) = scale.depth(over, ends[0].point) {
                self.outline.add_arc(self.numbers[own as usize], disk, depth, ends, turns);
            }
        }
    }

    fn sweep_tied(&mut self, is_paired: bool, scale: Scale<'_>) {
        if self.tied.is_empty() {
            return;
        }
        self.gates.sort_by_key(|gate| gate.0);
        let everyone: Vec<u32> =
            if is_paired { Vec::new() } else { (0..self.disks.len() as u32).collect() };
        for &own in &self.tied {
            let (disk, winding) = (&self.disks[own as usize], self.winding(own as usize));
            let gates = self.gates[self.gates.partition_point(|gate| gate.0 < own)..].iter();
            gates.take_while(|gate| gate.0 == own).for_each(|gate| self.sweep.gate(REGION, gate.2));
            let others = if is_paired { self.pairs.neighbours(own as usize) } else { &everyone };
            for &other in others.iter().filter(|&&other| other != own) {
                self.sweep.meet(0, disk.meet(&self.disks[other as usize]), other < own);
            }
            disk.walk(
                &mut self.sweep,
                &mut Depth { over: 0, winding },
                |state, from, to, turns| {
                    if let (true, (depth, false)) =
                        (state.winding > 0 && state.over >= 0, scale.depth(state.over, from.point))
                    {
                        self.outline.add_arc(
                            self.numbers[own as usize],
                            disk,
                            depth,
                            [from, to],
                            turns,
                        );
                    }
                },
            );
        }
    }
}
