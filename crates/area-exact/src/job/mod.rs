//! The engine: cuts the plane, or a chart of the Earth, into tiles until each is simple, and sums what is found in
//! them.
//!
//! The cuts and the order of every sum depend on the input alone, so the result has the same bits
//! on any number of threads. The sizes here are tuned on the scenes of `docs/benchmarks.md`; unless
//! one says otherwise, it changes only the time and the last bits of a sum.

mod crowding;
mod sizing;

use std::cell::RefCell;

use fearless_simd::{Level, dispatch};
use geom_core::kernel::arrangement::Disk;
use geom_core::kernel::earth::Chart;
use geom_core::kernel::numeric::simd_level;
use geom_core::kernel::overlay::ClippedRegion;
use geom_core::{CancelToken, Circle, Context, MethodError, Rect, Region};
use rayon::prelude::*;

use self::crowding::{Crowding, FEW_CIRCLES, LEAF_CIRCLES};
use crate::copies::distinct;
use crate::leaf::{Leaf, LeafJob, Outline};
use crate::tiling::{CHUNK, CircleStats, CoverMask, Grid, NO_DISK, Pruner, Tile, quarters};

/// A *crowd* is a set of circles larger than their tile, which cutting may never separate. Cutting
/// goes on while it has copied most of a crowd into fewer tiles than an eighth of its circles. If
/// it comes to that, it is undone back to this many, and those are solved whole.
const FEW_COPIES: f64 = 16.0;

/// Pruning leaves as many copies of a circle as the depth. Beyond this many, one stands for all.
const MANY_COPIES: usize = 32;

/// For accuracy: a tile this much smaller than its circles and the scene holds under 1e-18 of the
/// area, so any answer for it will do.
const SPECK: f64 = 1e-9;
/// How many circles stand for all those of such a tile.
const SPECK_CIRCLES: usize = 16;

/// Something summed over the outlines of all leaves.
pub(crate) trait Tally: Default + Send {
    fn add(&mut self, outline: &Outline, circles: &[Circle]);
    /// Takes in the tally of the tiles that come next.
    fn merge(&mut self, other: Self);
}

/// One question for the engine.
pub(crate) struct Job<'a> {
    circles: &'a [Circle],
    region: Option<&'a Region>,
    /// Depths from this one up are not told apart.
    depth: usize,
    level: Level,
    /// Holds all that is covered.
    bounds: Rect,
    cancel: Option<&'a CancelToken>,
    /// How many equal circles each stands for; empty if each stands for itself.
    copies: &'a [u32],
    /// Whether the outlines are to serve each circle by itself.
    is_per_circle: bool,
    /// The chart that the plane is, if areas are to be those on the Earth.
    chart: Option<&'a Chart>,
    /// Whether it is one of many small jobs on its region, which repay a search tree of the edges.
    is_local: bool,
}

thread_local! {
    static LEAF: RefCell<Leaf> = RefCell::default();
    static PRUNER: RefCell<Pruner> = RefCell::default();
}

impl<'a> Job<'a> {
    pub(crate) fn new(
        circles: &'a [Circle],
        region: Option<&'a Region>,
        depth: usize,
        simd: bool,
    ) -> Self {
        let bounds = if circles.len() <= CHUNK {
            Circle::bounds_of(circles)
        } else {
            circles
                .par_chunks(CHUNK)
                .with_max_len(1)
                .map(Circle::bounds_of)
                .reduce(|| Rect::EMPTY, Rect::union)
        };
        let bounds = region.map_or(bounds, |region| bounds.intersection(region.bounds()));
        Self {
            circles,
            region,
            depth,
            level: simd_level(simd),
            bounds,
            cancel: None,
            copies: &[],
            is_per_circle: false,
            chart: None,
            is_local: false,
        }
    }

    /// Has the outlines' integrals be areas on the Earth.
    pub(crate) fn on(self, chart: &'a Chart) -> Self {
        Self { chart: Some(chart), ..self }
    }

    /// Looks only at what lies in a rectangle. Whatever its circles, it takes the same margin about
    /// that, so the areas of two jobs can be subtracted.
    pub(crate) fn within(self, rect: Rect) -> Self {
        let bounds = self.region.map_or(rect, |region| rect.intersection(region.bounds()));
        Self {
            bounds: if self.circles.is_empty() { Rect::EMPTY } else { bounds },
            is_local: true,
            ..self
        }
    }

    /// Has the outlines name the disk over each piece that has only one, and keep the digits of
    /// every circle, however small beside the others.
    pub(crate) fn per_circle(self) -> Self {
        Self { is_per_circle: true, ..self }
    }

    pub(crate) fn run<T: Tally>(&self) -> T {
        /// This share of its size keeps the region's outermost edges off the first tile's sides.
        /// It is far above rounding, and too small to cost any time.
        const MARGIN: f64 = 1e-9;
        if !self.bounds.has_area() {
            return T::default();
        }
        if let Some((circles, copies)) = (self.depth > MANY_COPIES && self.copies.is_empty())
            .then(|| merged(self.circles))
            .flatten()
        {
            return Job { circles: &circles, copies: &copies, ..*self }.run();
        }
        let rect = self.bounds.grown(MARGIN * self.bounds.size());
        let clip = match self.region {
            Some(region) if self.is_local && rect.area() < 0.25 * region.bounds().area() => {
                ClippedRegion::searched(rect, region)
            }
            region => ClippedRegion::new(rect, region),
        };
        let circles = (0..self.circles.len() as u32).collect();
        let tally = self.visit(Tile { clip, circles, base_depth: 0, holder: NO_DISK }, 1.0);
        tally.expect("a tile with few copies is always solved")
    }

    /// [`Job::run`], in a context that can cancel it between two tiles.
    pub(crate) fn run_in<T: Tally>(self, context: &'a Context) -> Result<T, MethodError> {
        let tally = Self { cancel: context.cancel_token(), ..self }.run();
        context.check_cancelled().map(|()| tally)
    }

    /// Thins a tile's circles, and then solves it or cuts it. `copies` is the number of tiles that
    /// the same crowd has been copied into so far. None if that is many, and cutting is in vain.
    fn visit<T: Tally>(&self, mut tile: Tile<'a>, copies: f64) -> Option<T> {
        let crowding = self.size_up(&mut tile);
        if let Some(crowding) = crowding.filter(|crowding| !crowding.is_crowd(&tile))
            && let Some(tally) = self.solve_masked(&tile, &crowding)
        {
            return Some(tally);
        }
        crowding.iter().for_each(|crowding| self.prune(&mut tile, crowding));
        self.finish(tile, crowding, copies)
    }

    /// Sifts a tile and trims it. None if no circle crosses it, or nothing in it is wanted.
    fn size_up(&self, tile: &mut Tile<'a>) -> Option<Crowding> {
        if tile.clip.is_outside() || self.cancel.is_some_and(CancelToken::is_cancelled) {
            (tile.circles, tile.base_depth) = (Vec::new(), 0);
            return None;
        }
        let stats = self.sift(tile);
        (!tile.circles.is_empty()).then(|| {
            shrink_to_circles(tile, stats.bounds);
            Crowding::of(tile, stats)
        })
    }

    /// Solves or cuts a tile that has been thinned.
    fn finish<T: Tally>(
        &self,
        tile: Tile<'a>,
        crowding: Option<Crowding>,
        copies: f64,
    ) -> Option<T> {
        match crowding {
            None if tile.base_depth == 0 => Some(T::default()),
            Some(crowding) if self.is_leaf(&tile, &crowding) => Some(self.solve(&tile, None)),
            Some(crowding) if crowding.is_crowd(&tile) => {
                self.subdivide_crowd(&tile, &crowding, copies)
            }
            Some(crowding) => self.subdivide(tile, &crowding, copies),
            None => Some(self.solve(&tile, None)),
        }
    }

    /// Keeps the circles that cross the tile, and adds those that hold it to its base depth.
    fn sift(&self, tile: &mut Tile<'_>) -> CircleStats {
        let (circles, rect) = (self.circles, tile.clip.rect);
        let sift = |numbers: &mut [u32]| dispatch!(self.level, simd => CircleStats::sift(simd, (circles, self.copies), numbers, rect));
        let (mut kept, mut stats) = (0, CircleStats::EMPTY);
        if tile.circles.len() <= CHUNK {
            (kept, stats) = sift(&mut tile.circles);
        } else {
            let parts: Vec<_> =
                tile.circles.par_chunks_mut(CHUNK).with_max_len(1).map(sift).collect();
            for (place, (count, part)) in parts.into_iter().enumerate() {
                tile.circles.copy_within(place * CHUNK..place * CHUNK + count, kept);
                kept += count;
                stats.merge(part);
            }
        }
        tile.holder = tile.holder.min(stats.holder);
        tile.base_depth = (tile.base_depth + stats.over).min(self.depth);
        tile.circles.truncate(if tile.base_depth < self.depth { kept } else { 0 });
        stats
    }

    /// How many more disks a point of the tile needs to reach the job's depth.
    fn limit(&self, tile: &Tile<'_>) -> usize {
        self.depth - tile.base_depth
    }

    /// Solves a deeply covered tile with only the circles that reach places which are not surely
    /// covered to the limit, if those circles are few.
    fn solve_masked<T: Tally>(&self, tile: &Tile<'a>, crowding: &Crowding) -> Option<T> {
        let (Crowding { mean_radius, mean_depth, .. }, limit) = (*crowding, self.limit(tile));
        if !CoverMask::pays(tile.clip.rect, tile.circles.len(), mean_radius, mean_depth, limit) {
            return None;
        }
        let (mask, circles) =
            dispatch!(self.level, simd => CoverMask::cull(simd, self.circles, tile, limit));
        let culled = Tile { clip: tile.clip.clone(), circles, ..*tile };
        (self.is_always_quick(&culled, crowding) && !self.loses_a_circle(tile, crowding))
            .then(|| self.solve(&culled, Some(&mask)))
    }

    /// Drops the circles that others outrank, where that pays.
    fn prune(&self, tile: &mut Tile<'_>, crowding: &Crowding) {
        let (limit, extent) = (self.limit(tile), Disk::GIANT * self.bounds.size());
        if !crowding.is_tight(tile) || tile.circles.len() <= limit.saturating_add(FEW_CIRCLES) {
            return;
        }
        PRUNER.with_borrow_mut(|pruner| dispatch!(self.level, simd => pruner.prune(simd, self.circles, tile, limit, extent)));
        // No cut separates circles that all pass through one point. Once the tile about that
        // point is too small to matter, a few of them stand for the rest.
        if tile.clip.rect.size() < SPECK * crowding.stats.least.min(self.bounds.size()) {
            tile.circles.truncate(SPECK_CIRCLES);
        }
    }

    /// Cuts a tile into a grid and visits its parts, or solves it whole if it is too small to cut.
    fn subdivide<T: Tally>(
        &self,
        mut tile: Tile<'a>,
        crowding: &Crowding,
        copies: f64,
    ) -> Option<T> {
        let Some(grid) = Grid::new(self.circles, &tile, &crowding.stats, self.limit(&tile)) else {
            return Some(self.solve(&tile, None));
        };
        tile.circles = Vec::new();
        let visit = |place| {
            grid.tile(&tile, place)
                .map_or_else(|| Some(T::default()), |child| self.visit(child, copies))
        };
        in_order((0..grid.len()).into_par_iter().with_max_len(1).map(visit).collect())
    }

    /// Quarters a crowd's tile, or solves it whole if cutting only copies the crowd.
    fn subdivide_crowd<T: Tally>(
        &self,
        tile: &Tile<'a>,
        crowding: &Crowding,
        copies: f64,
    ) -> Option<T> {
        let thinned = |rect| {
            let mut child =
                Tile { clip: tile.clip.narrowed(rect), circles: tile.circles.clone(), ..*tile };
            let crowding = self.size_up(&mut child);
            crowding.iter().for_each(|crowding| self.prune(&mut child, crowding));
            (child, crowding)
        };
        let parts = quarters(tile.clip.rect);
        // Threads would take longer to hand over a small crowd than to solve it.
        let alone = if tile.circles.len() < LEAF_CIRCLES { parts.len() } else { 1 };
        let children: Vec<_> = parts.into_par_iter().with_min_len(alone).map(thinned).collect();
        // A part that has lost under an eighth of the circles is a copy.
        let most = self.capacity(tile, crowding).max(tile.circles.len() * 7 / 8);
        let heavy = children.iter().filter(|child| child.0.circles.len() > most).count();
        let (more, count) = (copies * heavy.max(1) as f64, tile.circles.len() as f64);
        if children.len() == 1 {
            return Some(self.solve(tile, None));
        }
        // What a part has lost makes up for as much of the copying.
        let finish = |(child, crowding): (Tile<'a>, _)| {
            let copies = (more * child.circles.len() as f64 / count).max(1.0);
            self.finish(child, crowding, copies)
        };
        let cut = || in_order(children.into_par_iter().with_min_len(alone).map(finish).collect());
        let tally = (heavy < 2 || more <= FEW_COPIES.max(count / 8.0)).then(cut).flatten();
        tally.or_else(|| (copies <= FEW_COPIES).then(|| self.solve(tile, None)))
    }

    fn solve<T: Tally>(&self, tile: &Tile<'_>, mask: Option<&CoverMask>) -> T {
        let job = LeafJob {
            circles: self.circles,
            depth: self.depth,
            extent: self.bounds.size(),
            level: self.level,
            copies: self.copies,
            names_owners: self.is_per_circle,
            chart: self.chart,
        };
        let mut tally = T::default();
        LEAF.with_borrow_mut(|leaf| tally.add(leaf.trace(job, tile, mask), self.circles));
        tally
    }
}

/// The distinct circles with the copies of each, if any has many.
fn merged(circles: &[Circle]) -> Option<(Vec<Circle>, Vec<u32>)> {
    let (circles, which) = distinct(circles);
    let mut copies = vec![0; circles.len()];
    which.into_iter().for_each(|own| copies[own as usize] += 1);
    copies.iter().any(|&count| count as usize > MANY_COPIES).then_some((circles, copies))
}

/// Trims a tile to the `bounds` of its circles, if nothing else covers it and that halves it.
fn shrink_to_circles(tile: &mut Tile<'_>, bounds: Rect) {
    let tight = tile.clip.rect.intersection(bounds);
    if tile.base_depth == 0 && tight.area() < 0.5 * tile.clip.rect.area() {
        tile.clip = tile.clip.narrowed(tight);
    }
}

fn in_order<T: Tally>(parts: Option<Vec<T>>) -> Option<T> {
    let mut tally = T::default();
    parts?.into_iter().for_each(|part| tally.merge(part));
    Some(tally)
}
