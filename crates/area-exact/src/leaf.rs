//! Traces the arcs and edges that bound each depth within one tile.

use fearless_simd::{Level, Simd, dispatch};
use geom_core::kernel::arc::Bow;
use geom_core::kernel::sweep::{Depth, REGION, Sweep, turn};
use geom_core::{Point, Segment};

use crate::count::Counts;
use crate::disks::Disks;
use crate::edges::Edges;
use crate::outline::{Outline, Stretch};
use crate::pairs::Pairs;
use crate::raster::Raster;
use crate::tiles::{Job, Tile};

/// The most pairs that are held at once. A leaf that could have more is swept circle by circle.
const MOST_PAIRS: usize = 1 << 23;

/// Room to work, kept from one leaf to the next.
#[derive(Default)]
pub(crate) struct Leaf {
    pub(crate) outline: Outline,
    disks: Disks,
    pieces: Vec<Segment>,
    edges: Edges,
    pairs: Pairs,
    counts: Counts,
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
        let rect = tile.window.rect;
        let limit = (job.depth - tile.floor).min(i32::MAX as usize) as i32;
        let scale = Scale { origin: rect.center(), floor: tile.floor, limit, raster };
        self.outline.reset();
        tile.window.outline(scale.origin, &mut self.pieces);
        self.disks.load(job.circles, &tile.circles, rect, job.bounds.size());
        dispatch!(level, simd => self.trace_edges(simd, rect.size(), scale));

        if self.disks.len().pow(2) <= MOST_PAIRS && !self.disks.has_giant() {
            let (disks, edges) = (&self.disks, &self.edges);
            dispatch!(level, simd => self.pairs.find(simd, disks, edges, rect.size(), limit));
            dispatch!(level, simd => self.count_arcs(simd, scale));
            self.sweep_tied(scale);
        } else {
            self.sweep_all(scale);
        }
        Bow::areas(level, &self.outline.bows, &mut self.outline.bulges);
    }

    #[inline(always)]
    fn trace_edges<S: Simd>(&mut self, simd: S, size: f64, scale: Scale<'_>) {
        self.edges.load(simd, &self.disks, size);
        for &piece in &self.pieces {
            let mut continues = false;
            self.edges.follow(simd, &self.disks, piece, scale.limit, |over, from, to| {
                let (depth, _) = scale.depth(over, from);
                if depth > 0 {
                    self.outline.add_stretch(Stretch { depth, from, to }, continues);
                }
                continues = depth > 0;
            });
        }
    }

    /// Finds the arcs of all circles whose crossings are not tied.
    #[inline(always)]
    fn count_arcs<S: Simd>(&mut self, simd: S, scale: Scale<'_>) {
        self.counts.count(simd, &self.pairs, scale.limit);
        self.counts.report(
            simd,
            &self.pairs,
            #[inline(always)]
            |own, over, radials, turns| {
                let disk = self.disks.rounded(own);
                let ends = radials
                    .map_or([disk.start(); 2], |[from, to]| [disk.spot(from), disk.spot(to)]);
                if let (depth, false) = scale.depth(over, ends[0].point) {
                    self.outline.add_arc(self.disks.numbers[own], &disk, depth, ends, turns);
                }
            },
        );
    }

    fn sweep_tied(&mut self, scale: Scale<'_>) {
        if !self.counts.tied.is_empty() {
            self.edges.crossings.sort_by_key(|crossing| crossing.own);
        }
        let pairs = std::mem::take(&mut self.pairs);
        for place in 0..self.counts.tied.len() {
            let run = &pairs.runs[self.counts.tied[place]];
            let others = pairs.others(run).iter().map(|&other| other as usize);
            self.sweep_one(run.own as usize, others, |turn| run.open.holds(turn), scale);
        }
        self.pairs = pairs;
    }

    fn sweep_all(&mut self, scale: Scale<'_>) {
        self.edges.crossings.sort_by_key(|crossing| crossing.own);
        for own in 0..self.disks.len() {
            let others = (0..self.disks.len()).filter(move |&other| other != own);
            self.sweep_one(own, others, |_| true, scale);
        }
    }

    /// Finds a circle's arcs by sorting, and keeps those that start at a turn that `is_open`.
    fn sweep_one(
        &mut self,
        own: usize,
        others: impl Iterator<Item = usize>,
        is_open: impl Fn(f64) -> bool,
        scale: Scale<'_>,
    ) {
        let (disk, crossings) = (self.disks.get(own), &self.edges.crossings);
        let first = crossings.partition_point(|crossing| (crossing.own as usize) < own);
        for crossing in
            crossings[first..].iter().take_while(|crossing| crossing.own as usize == own)
        {
            self.sweep.gate(REGION, crossing.gate);
        }
        others.for_each(|other| self.sweep.meet(0, disk.meet(&self.disks.get(other)), other < own));
        let mut state = Depth { over: 0, winding: self.edges.winding(own) };
        disk.walk(&mut self.sweep, &mut state, |state, from, to, turns| {
            let (depth, is_full) = scale.depth(state.over, from.point);
            if state.winding > 0 && state.over >= 0 && !is_full && is_open(turn(from.radial)) {
                self.outline.add_arc(self.disks.numbers[own], &disk, depth, [from, to], turns);
            }
        });
    }
}
