//! Traces the arcs and edges that bound each depth within one tile.

use fearless_simd::{Level, Simd, dispatch};
use geom_core::kernel::arrangement::{CircularSegment, REGION, Sweep, pseudo_angle};
use geom_core::kernel::earth::Chart;
use geom_core::{Circle, Point, Segment, invariant};

use super::count::Counts;
use super::cover::Cover;
use super::disks::Disks;
use super::edges::Edges;
use super::outline::{Outline, Stretch};
use super::pairs::Pairs;
use crate::tiling::{CoverMask, NO_DISK, Tile};

/// The most pairs that are held at once. A leaf that could have more is swept circle by circle.
const MOST_PAIRS: usize = 1 << 23;

/// Room to work, kept from one leaf to the next.
#[derive(Default)]
pub(crate) struct Leaf {
    outline: Outline,
    disks: Disks,
    /// The boundary of the region's part, each piece with the number of its edge.
    pieces: Vec<(Segment, Option<u32>)>,
    edges: Edges,
    pairs: Pairs,
    counts: Counts,
    sweep: Sweep,
}

/// What a leaf must know of the whole job.
#[derive(Clone, Copy)]
pub(crate) struct LeafJob<'a> {
    pub(crate) circles: &'a [Circle],
    /// Depths from this one up are not told apart.
    pub(crate) depth: usize,
    /// The size of all that is covered.
    pub(crate) extent: f64,
    pub(crate) level: Level,
    /// How many equal circles each stands for; empty if each stands for itself.
    pub(crate) copies: &'a [u32],
    /// Whether to name the disk over a piece that has only one.
    pub(crate) names_owners: bool,
    /// The chart that the plane is, if areas are to be those on the Earth.
    pub(crate) chart: Option<&'a Chart>,
}

/// How depths within the leaf stand to the job's.
#[derive(Clone, Copy)]
struct Scale<'a> {
    origin: Point,
    base_depth: usize,
    limit: i32,
    mask: Option<&'a CoverMask>,
    names_owners: bool,
    /// The disk that holds the whole tile, if only one does.
    holder: u32,
}

impl Scale<'_> {
    /// The job's depth at a point under `over` of the leaf's disks, and whether that is the
    /// greatest that the job asks for.
    #[inline(always)]
    fn depth(&self, over: i32, point: Point) -> (usize, bool) {
        let full =
            over >= self.limit || self.mask.is_some_and(|mask| mask.is_marked(self.origin, point));
        (self.base_depth + if full { self.limit } else { over.max(0) } as usize, full)
    }

    /// The job's number of the only disk over a piece at this depth. `sole` finds it among the
    /// leaf's, which rounding may leave without one along a piece of no length.
    #[inline(always)]
    fn owner(&self, depth: usize, disks: &Disks, sole: impl FnOnce() -> usize) -> u32 {
        match (self.names_owners && depth == 1, self.base_depth) {
            (false, _) => NO_DISK,
            (true, 0) => disks.numbers.get(sole()).copied().unwrap_or(NO_DISK),
            (true, _) => self.holder,
        }
    }
}

impl Leaf {
    /// The outline of a tile, in a frame at its middle. Pieces in cells that `mask` marks count as
    /// fully covered.
    pub(crate) fn trace(
        &mut self,
        job: LeafJob<'_>,
        tile: &Tile<'_>,
        mask: Option<&CoverMask>,
    ) -> &Outline {
        invariant!(tile.base_depth < job.depth || tile.circles.is_empty());
        let (rect, level) = (tile.clip.rect, job.level);
        let limit = (job.depth - tile.base_depth).min(i32::MAX as usize) as i32;
        let scale = Scale {
            origin: rect.center(),
            base_depth: tile.base_depth,
            limit,
            mask,
            names_owners: job.names_owners,
            holder: tile.holder,
        };
        self.outline.reset(rect);
        self.pieces.clear();
        tile.clip.visit_outline(scale.origin, |piece, edge| self.pieces.push((piece, edge)));
        self.disks.load(job.circles, &tile.circles, rect, job.extent);
        self.disks.count_copies(job.copies);
        dispatch!(level, simd => self.trace_edges(simd, rect.size(), scale));

        if self.disks.len().pow(2) <= MOST_PAIRS
            && !self.disks.has_giant()
            && !self.disks.has_copies()
        {
            let (disks, edges) = (&self.disks, &self.edges);
            dispatch!(level, simd => self.pairs.find(simd, disks, edges, rect.size(), limit));
            dispatch!(level, simd => self.count_arcs(simd, scale));
            self.sweep_tied(scale);
        } else {
            self.sweep_all(scale);
        }
        CircularSegment::areas(level, &self.outline.segments, &mut self.outline.bulges);
        if let Some(chart) = job.chart {
            dispatch!(level, simd => self.outline.measure(simd, chart));
        }
        &self.outline
    }

    #[inline(always)]
    fn trace_edges<S: Simd>(&mut self, simd: S, size: f64, scale: Scale<'_>) {
        self.edges.load(simd, &self.disks, size);
        for &(piece, edge) in &self.pieces {
            let mut continues = false;
            self.edges.follow(simd, &self.disks, piece, scale.limit, |cover, from, to| {
                let (depth, _) = scale.depth(cover.over, from);
                if depth > 0 {
                    let cover = scale.owner(depth, &self.disks, || cover.sole());
                    self.outline.add_stretch(Stretch { edge, depth, cover, from, to }, continues);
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
            |run, over, radials, start, span| {
                let own = run.own as usize;
                let disk = self.disks.rounded(own);
                let ends = radials.map_or([disk.start(); 2], |[from, to]| {
                    [disk.point_at(from), disk.point_at(to)]
                });
                if let (depth, false) = scale.depth(over, ends[0].point) {
                    let cover =
                        scale.owner(depth, &self.disks, || self.pairs.sole_cover(run, start));
                    self.outline.add_arc(
                        self.disks.numbers[own],
                        &disk,
                        (depth, cover),
                        ends,
                        span,
                    );
                }
            },
        );
    }

    /// Finds the arcs of the circles that counting gave up on.
    fn sweep_tied(&mut self, scale: Scale<'_>) {
        if !self.counts.tied.is_empty() {
            self.edges.crossings.sort_by_key(|crossing| crossing.own);
        }
        let pairs = std::mem::take(&mut self.pairs);
        for place in 0..self.counts.tied.len() {
            let run = &pairs.runs[self.counts.tied[place]];
            let others = pairs.others(run).iter().map(|&other| other as usize);
            self.sweep_one(run.own as usize, others, |angle| run.open.holds(angle), scale);
        }
        self.pairs = pairs;
    }

    /// Finds every circle's arcs with no screen and no vectors.
    fn sweep_all(&mut self, scale: Scale<'_>) {
        self.edges.crossings.sort_by_key(|crossing| crossing.own);
        for own in 0..self.disks.len() {
            let others = (0..self.disks.len()).filter(move |&other| other != own);
            self.sweep_one(own, others, |_| true, scale);
        }
    }

    /// Finds a circle's arcs by sorting, and keeps those that start at a pseudo-angle that
    /// `is_open`.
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
            self.sweep.cross_edge(REGION, crossing.crossing);
        }
        others.for_each(|other| {
            self.sweep.meet(other as u32, disk.meet(&self.disks.get(other)), other < own)
        });
        let mut state = Cover::new(&self.disks, self.edges.winding(own));
        disk.walk(&mut self.sweep, &mut state, |state, from, to, span| {
            let (depth, is_full) = scale.depth(state.over, from.point);
            if state.winding > 0
                && state.over >= 0
                && !is_full
                && is_open(pseudo_angle(from.radial))
            {
                let cover = scale.owner(depth, &self.disks, || state.sole());
                // Each copy lies under those before it.
                for depth in
                    depth..depth + self.disks.copies(own).min(scale.limit - state.over) as usize
                {
                    self.outline.add_arc(
                        self.disks.numbers[own],
                        &disk,
                        (depth, cover),
                        [from, to],
                        span,
                    );
                }
            }
        });
    }
}
