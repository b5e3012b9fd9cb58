//! Traces the arcs and edges that bound each depth within one tile.

use fearless_simd::{Simd, f64x8, prelude::*};
use geom_core::kernel::arc::Bow;
use geom_core::kernel::crossing::{Disk, Spot};
use geom_core::kernel::sweep::{self, Event, FULL};
use geom_core::kernel::window::Piece;
use geom_core::{Point, Segment, Vector};

use crate::neighbours::{Change, Events, Neighbours, lanes};
use crate::raster::Raster;
use crate::tiles::{Job, Tile};


const NONE: u32 = u32::MAX;

/// What a leaf finds, in a frame at `origin`.
#[derive(Default)]
pub(crate) struct Outline {
    pub(crate) origin: Point,
    /// The arcs in the region that have less than the job's depth outside them.
    pub(crate) arcs: Vec<Arc>,
    /// Each arc's measurements.
    pub(crate) bows: Vec<Bow>,
    /// The area between each arc and its chord.
    pub(crate) bulges: Vec<f64>,
    /// The covered parts of the region's edges and of the tile's sides.
    pub(crate) stretches: Vec<Stretch>,
}

pub(crate) struct Arc {
    pub(crate) circle: u32,
    /// How many other disks are over it.
    pub(crate) depth: usize,
    pub(crate) from: Point,
    pub(crate) to: Point,
}

pub(crate) struct Stretch {
    /// The region's edge; none along the tile's sides.
    pub(crate) edge: Option<u32>,
    /// How many disks are over it, up to the job's depth.
    pub(crate) depth: usize,
    pub(crate) from: Point,
    pub(crate) to: Point,
}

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
    disks: Vec<Disk>,
    blocks: Vec<Block>,
    pieces: Vec<Piece>,
    neighbours: Neighbours,
    /// Where edges cross circles, each with the place of its circle's previous one.
    gates: Vec<(Event<Spot, Change>, u32)>,
    last_gate: Vec<u32>,
    events: Events,
    /// Where circles cross the edge at hand; the turn is the share along it.
    steps: Vec<Event<Point, i32>>,
}

/// How depths within the leaf stand to the job's.
#[derive(Clone, Copy)]
struct Depth<'a> {
    floor: usize,
    limit: i32,
    raster: Option<&'a Raster>,
}

impl Depth<'_> {
    #[inline]
    fn is_full(&self, depth: i32, origin: Point, point: Point) -> bool {
        depth >= self.limit || self.raster.is_some_and(|raster| raster.is_marked(origin, point))
    }
}

impl Leaf {
    #[inline(always)]
    pub(crate) fn trace<S: Simd>(&mut self, simd: S, job: &Job<'_>, tile: &Tile<'_>, raster: Option<&Raster>) {
        let limit = (job.depth - tile.floor).min(i32::MAX as usize) as i32;
        let depth = Depth { floor: tile.floor, limit, raster };
        self.load(job, tile);
        for place in 0..self.pieces.len() {
            self.trace_edge(simd, self.pieces[place], depth);
        }
        for (own, &number) in tile.circles.iter().enumerate() {
            self.trace_circle(simd, own, number, depth);
        }
        let Outline { bows, bulges, .. } = &mut self.outline;
        bulges.resize(bows.len(), 0.0);
        for (bulge, bow) in bulges.iter_mut().zip(bows.iter()) {
            *bulge = bow.area();
        }
    }

    #[inline(always)]
    fn load(&mut self, job: &Job<'_>, tile: &Tile<'_>) {
        let (origin, size) = (tile.window.rect.center(), tile.window.rect.size());
        self.outline.origin = origin;
        self.outline.arcs.clear();
        self.outline.bows.clear();
        self.outline.stretches.clear();
        tile.window.outline(origin, &mut self.pieces);

        let disk = |&i: &u32| Disk::within(&job.circles[i as usize], origin, job.bounds.size());
        self.disks.clear();
        self.disks.extend(tile.circles.iter().map(disk));
        self.neighbours.load(&self.disks, size);

        let unused = Block { x: [0.0; 8], y: [0.0; 8], inner_squared: [-1.0; 8], outer_squared: [-1.0; 8], windings: [0.0; 8] };
        self.blocks.clear();
        self.blocks.resize(self.disks.len().div_ceil(8), unused);
        for (i, disk) in self.disks.iter().enumerate() {
            let (block, lane) = (&mut self.blocks[i / 8], i % 8);
            let margin = if disk.rest.is_some() { f64::INFINITY } else { 1e-12 * (disk.radius + size) };
            (block.x[lane], block.y[lane]) = (disk.center.x, disk.center.y);
            block.inner_squared[lane] = (disk.radius - margin).max(0.0).powi(2);
            block.outer_squared[lane] = (disk.radius + margin).powi(2);
        }
        self.gates.clear();
        self.last_gate.clear();
        self.last_gate.resize(self.disks.len(), NONE);
    }

    /// Finds the depths along one edge, and what it means to each circle.
    #[inline(always)]
    fn trace_edge<S: Simd>(&mut self, simd: S, piece: Piece, depth: Depth<'_>) {
        let Segment { from, to } = piece.segment;
        let direction = to - from;
        let to_share = direction * (1.0 / direction.length_squared());
        let rise = if direction.y > 0.0 { 1.0 } else { -1.0 };
        let mut over = 0;
        self.steps.clear();
        for place in 0..self.blocks.len() {
            let block = &mut self.blocks[place];
            let (x, y) = (f64x8::load_array_ref(simd, &block.x), f64x8::load_array_ref(simd, &block.y));
            let (x0, y0, x1, y1) = (x - from.x, y - from.y, x - to.x, y - to.y);
            let share = (x0 * to_share.x + y0 * to_share.y).max(0.0).min(1.0);
            let (dx, dy) = (x0 - share * direction.x, y0 - share * direction.y);
            let near = (dx * dx + dy * dy).simd_le(f64x8::load_array_ref(simd, &block.outer_squared));
            let farthest = (x0 * x0 + y0 * y0).max(x1 * x1 + y1 * y1);
            let within = farthest.simd_lt(f64x8::load_array_ref(simd, &block.inner_squared));
            let to_east = ((y0 * direction.x - x0 * direction.y) * rise).simd_gt(0.0);
            let crosses_ray = (y0.simd_lt(0.0) ^ y1.simd_lt(0.0)) & to_east & !near;
            let windings = f64x8::load_array_ref(simd, &block.windings);
            crosses_ray.select(windings + rise, windings).store_array(&mut block.windings);
            over += within.to_bitmask().count_ones() as i32;
            for lane in lanes((near & !within).to_bitmask()) {
                over += self.cross(place * 8 + lane, piece.segment);
            }
        }
        sweep::sort(&mut self.steps);
        let (mut start, mut level) = (from, self.level(over, from, depth));
        for step in &self.steps {
            over += step.change;
            let next = self.level(over, step.at, depth);
            if next != level {
                if level > 0 {
                    self.outline.stretches.push(Stretch { edge: piece.edge, depth: level, from: start, to: step.at });
                }
                (start, level) = (step.at, next);
            }
        }
        if level > 0 {
            self.outline.stretches.push(Stretch { edge: piece.edge, depth: level, from: start, to });
        }
    }

    /// The job's depth at a point of an edge that `over` of the leaf's disks cover.
    #[inline]
    fn level(&self, over: i32, point: Point, depth: Depth<'_>) -> usize {
        let full = depth.is_full(over, self.outline.origin, point);
        depth.floor + if full { depth.limit } else { over.max(0) } as usize
    }

    /// Records where an edge crosses a circle, for both. Returns 1 if the edge starts inside.
    #[inline(always)]
    fn cross(&mut self, own: usize, edge: Segment) -> i32 {
        let disk = &self.disks[own];
        let passage = disk.pass(edge);
        self.blocks[own / 8].windings[own % 8] += f64::from(disk.winding_at_start(edge, passage.as_ref()));
        let Some(passage) = passage else { return 0 };
        for (end, step) in [(passage.enter, 1), (passage.leave, -1)] {
            if let Some((share, at)) = end {
                self.steps.push(Event { turn: share, at: at.point, change: step });
                let gate = Event { turn: sweep::turn(at.radial), at, change: Change::Winding(-step) };
                self.gates.push((gate, self.last_gate[own]));
                self.last_gate[own] = self.gates.len() as u32 - 1;
            }
        }
        i32::from(passage.enter.is_none())
    }

    /// Sweeps one circle for its arcs that are in the region and not too deep.
    #[inline(always)]
    fn trace_circle<S: Simd>(&mut self, simd: S, own: usize, circle: u32, depth: Depth<'_>) {
        let mut winding = self.blocks[own / 8].windings[own % 8] as i32;
        let mut gate = self.last_gate[own];
        if winding <= 0 && gate == NONE {
            return;
        }
        self.events.clear();
        let mut over = self.neighbours.events(simd, &self.disks, own, depth.limit, &mut self.events);
        if self.events.is_empty() && over >= depth.limit {
            return;
        }
        while let Some(&(event, previous)) = self.gates.get(gate as usize) {
            self.events.push(event);
            gate = previous;
        }
        let disk = &self.disks[own];
        if self.events.is_empty() {
            let at = disk.spot(Vector::new(disk.radius, 0.0));
            self.events.push(Event { turn: FULL, at, change: Change::Depth(0) });
        }
        disk.sort(&mut self.events);
        for (event, end, turns) in sweep::arcs(&self.events) {
            match event.change {
                Change::Depth(step) => over += step,
                Change::DepthTo(count) => over = count,
                Change::Winding(step) => winding += step,
            }
            if winding > 0 && over >= 0 && !depth.is_full(over, self.outline.origin, event.at.point) {
                let depth = depth.floor + over as usize;
                self.outline.arcs.push(Arc { circle, depth, from: event.at.point, to: end.point });
                self.outline.bows.push(Bow::new(disk, event.at, end, turns));
            }
        }
    }
}
