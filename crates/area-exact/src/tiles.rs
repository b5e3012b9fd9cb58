//! Cuts the plane into tiles until each is simple, and gathers what is found in them.
//!
//! The cuts and the order of every sum depend on the input alone, so the result has the same bits
//! on any number of threads.

use std::cell::RefCell;
use std::f64::consts::PI;

use fearless_simd::{Level, dispatch};

use geom_core::kernel::simd_level;
use geom_core::kernel::window::Window;
use geom_core::{Circle, Rect, Region};
use rayon::prelude::*;

use crate::grid::Grid;
use crate::leaf::Leaf;
use crate::outline::Outline;
use crate::prune::drop_outranked;
use crate::raster::Raster;
use crate::survey::Survey;

/// The most circles in a leaf where they overlap little.
const LIGHT_CIRCLES: usize = 2400;
/// The most circles in a leaf where each may overlap all the others.
pub(crate) const LEAF_CIRCLES: usize = 320;
/// The most pairs of a circle and an edge in a leaf.
pub(crate) const LEAF_PAIRS: usize = 8192;
/// Longer lists are worked through in parts of this length, on threads.
pub(crate) const CHUNK: usize = 4096;
/// A leaf's side squared is at most this many times its disks' area, which bounds how much of
/// Green's sum can cancel.
const SPARSEST: f64 = 1e5;
/// A tile this much smaller than its circles and the scene holds under 1e-18 of the area.
const SPECK: f64 = 1e-9;

/// Cutting stops when it has copied most of a crowd into this many tiles without thinning it.
const MOST_COPIES: usize = 16;

/// Something summed over the outlines of all leaves.
pub(crate) trait Tally: Default + Send {
    fn add(&mut self, outline: &Outline);
    /// Takes in the tally of the tiles that come next.
    fn merge(&mut self, other: Self);
}

/// One question for the engine.
pub(crate) struct Job<'a> {
    pub(crate) circles: &'a [Circle],
    region: Option<&'a Region>,
    /// Depths from this one up are not told apart.
    pub(crate) depth: usize,
    level: Level,
    /// Holds all that is covered.
    pub(crate) bounds: Rect,
}

/// A rectangle with the circles and edges that cross it.
pub(crate) struct Tile<'a> {
    pub(crate) window: Window<'a>,
    pub(crate) circles: Vec<u32>,
    /// How many disks hold the whole tile.
    pub(crate) floor: usize,
}

thread_local! {
    static LEAF: RefCell<Leaf> = RefCell::default();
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
        Self { circles, region, depth, level: simd_level(simd), bounds }
    }

    pub(crate) fn run<T: Tally>(&self) -> T {
        if !self.bounds.has_area() {
            return T::default();
        }
        // A margin keeps the region's outermost edges off the sides.
        let window = Window::new(self.bounds.grown(1e-9 * self.bounds.size()), self.region);
        self.visit(Tile { window, circles: (0..self.circles.len() as u32).collect(), floor: 0 }, 1)
    }

    fn visit<T: Tally>(&self, mut tile: Tile<'a>, copies: usize) -> T {
        if tile.window.is_outside() {
            return T::default();
        }
        let survey = self.sift(&mut tile);

        if tile.circles.is_empty() {
            return if tile.floor == 0 { T::default() } else { self.solve(&tile, None) };
        }
        let tight = tile.window.rect.intersection(survey.bounds);
        if tile.floor == 0 && tight.area() < 0.5 * tile.window.rect.area() {
            tile.window = tile.window.narrowed(tight);
        }

        let (rect, limit) = (tile.window.rect, self.depth - tile.floor);
        let mean_radius = survey.radii / tile.circles.len() as f64;
        let mean_depth = PI * survey.squares / rect.grown(mean_radius).area();
        if Raster::pays(rect, tile.circles.len(), mean_radius, mean_depth, limit) {
            let (raster, circles) =
                dispatch!(self.level, simd => Raster::cull(simd, self.circles, &tile, limit));
            let culled = Tile { window: tile.window.clone(), circles, floor: tile.floor };
            if self.is_simple(&culled) {
                return self.solve(&culled, Some(&raster));
            }
        }
        if !self.is_simple(&tile) && rect.size() <= 4.0 * mean_radius {
            self.prune(&mut tile);
        }
        let sparse = tile.floor == 0 && rect.size().powi(2) > SPARSEST * PI * survey.squares;
        let is_light = !Raster::is_deep(mean_depth, limit)
            && tile.circles.len() <= LIGHT_CIRCLES
            && tile.circles.len() * tile.window.edges.len() <= 4 * LEAF_PAIRS;
        if (is_light || self.is_simple(&tile)) && !(sparse && tile.circles.len() > 1) {
            return self.solve(&tile, None);
        }
        let Some(grid) = Grid::new(self.circles, &tile, &survey, limit) else {
            return self.solve(&tile, None);
        };
        let parts: Vec<T> = if mean_radius < 0.9 * rect.size() {
            tile.circles = Vec::new();
            let visit = |place| {
                grid.tile(&tile, place).map_or_else(T::default, |child| self.visit(child, copies))
            };
            (0..grid.len()).into_par_iter().with_max_len(1).map(visit).collect()
        } else {
            // The circles are larger than the tile, so a cut may fail to part them.
            let thinned = |mut child| {
                self.sift(&mut child);
                self.prune(&mut child);
                child
            };
            let children: Vec<Tile<'_>> = (0..grid.len())
                .into_par_iter()
                .filter_map(|place| grid.tile(&tile, place))
                .map(thinned)
                .collect();
            let most = self.capacity(&tile).max(tile.circles.len() * 7 / 8);
            let copies =
                copies * children.iter().filter(|child| child.circles.len() > most).count().max(1);
            if copies > MOST_COPIES {
                return self.solve(&tile, None);
            }
            children
                .into_par_iter()
                .with_max_len(1)
                .map(|child| self.visit(child, copies))
                .collect()
        };
        let mut tally = T::default();
        parts.into_iter().for_each(|part| tally.merge(part));
        tally
    }

    /// Keeps the circles that cross the tile, and adds those that hold it to its floor.
    fn sift(&self, tile: &mut Tile<'_>) -> Survey {
        let rect = tile.window.rect;
        let sift = |numbers: &mut [u32]| dispatch!(self.level, simd => Survey::sift(simd, self.circles, numbers, rect));
        let (mut kept, mut survey) = (0, Survey::EMPTY);
        if tile.circles.len() <= CHUNK {
            (kept, survey) = sift(&mut tile.circles);
        } else {
            let parts: Vec<_> =
                tile.circles.par_chunks_mut(CHUNK).with_max_len(1).map(sift).collect();
            for (place, (count, part)) in parts.into_iter().enumerate() {
                tile.circles.copy_within(place * CHUNK..place * CHUNK + count, kept);
                kept += count;
                survey.merge(part);
            }
        }
        tile.floor = (tile.floor + survey.over).min(self.depth);
        tile.circles.truncate(if tile.floor < self.depth { kept } else { 0 });
        survey
    }

    fn capacity(&self, tile: &Tile<'_>) -> usize {
        LEAF_CIRCLES.max((self.depth - tile.floor).saturating_mul(4))
    }

    fn is_simple(&self, tile: &Tile<'_>) -> bool {
        let (circles, edges) = (tile.circles.len(), tile.window.edges.len());
        let few_pairs = circles * edges <= LEAF_PAIRS || circles <= 16 || edges <= 64;
        circles <= self.capacity(tile) && few_pairs
    }

    fn prune(&self, tile: &mut Tile<'_>) {
        let (limit, capacity) = (self.depth - tile.floor, self.capacity(tile));
        drop_outranked(self.circles, tile, limit, capacity / 4, 32.0 * self.bounds.size());
        // No cut separates circles that all pass through one point. Once the tile about that
        // point is too small to matter, a few of them stand for the rest.
        let radii = tile.circles.iter().map(|&i| self.circles[i as usize].radius());
        if tile.window.rect.size() < SPECK * radii.fold(self.bounds.size(), f64::min) {
            tile.circles.truncate(16);
        }
    }

    fn solve<T: Tally>(&self, tile: &Tile<'_>, raster: Option<&Raster>) -> T {
        let mut tally = T::default();
        LEAF.with_borrow_mut(|leaf| {
            leaf.trace(self.level, self, tile, raster);
            tally.add(&leaf.outline);
        });
        tally
    }
}
