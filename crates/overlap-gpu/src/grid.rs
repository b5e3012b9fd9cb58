//! Square grids of cells, and section 3.1: one uniform grid over the bounding box.

use std::f64::consts::SQRT_2;

use fearless_simd::Level;
use geom_core::kernel::simd_level;
use geom_core::problems::{Site, SiteAnswer, SiteInput};
use geom_core::{Context, Method, MethodError, Point, Rect, Vector, register_method};
use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use crate::chains::Chains;
use crate::terms::Terms;

/// The most cells that are kept for a map.
pub(crate) const MOST_DRAWN: usize = 30_000;

/// The shape of the small grids on one level. Each has a ring of extra cells round it, for Lemma 3.
#[derive(Clone, Copy)]
pub(crate) struct Patch {
    /// k, the cells along a side.
    pub(crate) cells: usize,
    /// d, a cell's side.
    pub(crate) side: f64,
    /// 1 with the extra ring, and 0 without.
    pub(crate) border: usize,
}

impl Patch {
    pub(crate) fn row(self) -> usize {
        self.cells + 2 * self.border
    }

    /// From the patch's middle to the centre of a cell, counted row by row with the extra ones.
    pub(crate) fn offset(self, place: usize) -> Vector {
        let along = |step: usize| (step as f64 - 0.5 * (self.row() - 1) as f64) * self.side;
        Vector::new(along(place % self.row()), along(place / self.row()))
    }

    /// How far its cells' centres are from its middle, at most.
    pub(crate) fn reach(self) -> f64 {
        self.offset(0).length() * (1.0 + 1e-9) + 1e-12
    }

    /// By how much a point of a cell can beat its centre: the lune's area, √2·d·r.
    pub(crate) fn lune(self) -> f64 {
        SQRT_2 * self.side
    }

    /// The columns and rows of patches that cover `bounds`, which by Lemma 1 holds an optimum.
    pub(crate) fn counts(self, bounds: Rect) -> [f64; 2] {
        [bounds.width(), bounds.height()]
            .map(|length| (length / (self.side * self.cells as f64)).ceil().max(1.0))
    }

    /// The middle of one of those patches.
    pub(crate) fn middle(self, bounds: Rect, number: usize) -> Point {
        let (columns, step) = (self.counts(bounds)[0] as usize, self.side * self.cells as f64);
        bounds.min
            + Vector::new((number % columns) as f64 + 0.5, (number / columns) as f64 + 0.5) * step
    }

    /// Patches of cells of this side, small enough to see few edges.
    pub(crate) fn first(side: f64, border: usize) -> Self {
        Self { cells: ((2.0 / side) as usize).clamp(4, 32), side, border }
    }
}

/// Finds a patch's areas on the CPU.
pub(crate) struct Sampler {
    patch: Patch,
    level: Level,
    offsets: [Vec<f64>; 2],
    terms: Terms,
    areas: Vec<f64>,
}

impl Sampler {
    pub(crate) fn new(patch: Patch, simd: bool) -> Self {
        let offsets = (0..patch.row().pow(2))
            .map(|place| patch.offset(place))
            .map(|offset| (offset.x, offset.y))
            .unzip();
        Self {
            patch,
            level: simd_level(simd),
            offsets: <(_, _)>::into(offsets),
            terms: Terms::default(),
            areas: Vec::new(),
        }
    }

    pub(crate) fn areas(&mut self, chains: &Chains, middle: Point) -> &[f64] {
        chains.gather(middle, self.patch.reach(), &mut self.terms);
        self.terms.areas(self.level, &self.offsets[0], &self.offsets[1], &mut self.areas);
        &self.areas
    }
}

/// The largest area so far, and where. Of equals, the first stays.
#[derive(Clone, Copy)]
pub(crate) struct Best(pub(crate) f64, pub(crate) Point);

impl Best {
    pub(crate) const NONE: Self = Self(-1.0, Point::ORIGIN);

    pub(crate) fn or(self, other: Self) -> Self {
        if other.0 > self.0 { other } else { self }
    }

    pub(crate) fn of(patch: Patch, middle: Point, areas: &[f64]) -> Self {
        let place = (0..areas.len())
            .fold(0, |best, place| if areas[place] > areas[best] { place } else { best });
        Self(areas[place], middle + patch.offset(place))
    }
}

#[derive(Serialize, Deserialize)]
struct Uniform {
    max_evaluations: u64,
    simd: bool,
}

impl Default for Uniform {
    fn default() -> Self {
        Self { max_evaluations: 500_000_000, simd: true }
    }
}

impl Method for Uniform {
    type Problem = Site;
    const NAME: &'static str = "uniform";
    const SUMMARY: &'static str = "tries the centre of every cell of one fine grid";
    const SOURCE: &'static str = crate::SOURCE;
    const PARAMETERS: &'static [(&'static str, &'static str)] = &[
        ("max_evaluations", "refuse a grid of more cells"),
        ("simd", "use vector instructions; the answer is the same"),
    ];

    fn check(&self) -> Result<(), MethodError> {
        MethodError::check_range("max_evaluations", self.max_evaluations, 1024..=1 << 50)
    }

    fn solve(&self, input: &SiteInput, context: &Context) -> Result<SiteAnswer, MethodError> {
        Chains::solve(input, |chains, epsilon| self.search(chains, epsilon, context))
    }
}

impl Uniform {
    fn search(
        &self,
        chains: &Chains,
        epsilon: f64,
        context: &Context,
    ) -> Result<SiteAnswer, MethodError> {
        let patch_for = |epsilon: f64| Patch::first(SQRT_2.min(epsilon / SQRT_2), 0);
        let evaluations = |patch: Patch| {
            patch.counts(chains.bounds).iter().product::<f64>() * patch.cells.pow(2) as f64
        };
        let patch = patch_for(epsilon);
        if evaluations(patch) > self.max_evaluations as f64 {
            let mut coarser = std::iter::successors(Some(epsilon), |epsilon| {
                Some(1.005 * epsilon).filter(|&next| next < 2.0)
            });
            return Err(
                match coarser
                    .find(|&epsilon| evaluations(patch_for(epsilon)) <= self.max_evaluations as f64)
                {
                    Some(least) => chains.too_fine("`max_evaluations`", least),
                    None => too_wide(),
                },
            );
        }
        let count = patch.counts(chains.bounds).iter().product::<f64>() as usize;
        let sample = |sampler: &mut Sampler, number| {
            let middle = patch.middle(chains.bounds, number);
            Best::of(patch, middle, sampler.areas(chains, middle))
        };
        let best = (0..count)
            .into_par_iter()
            .map_init(|| Sampler::new(patch, self.simd), sample)
            .reduce(|| Best::NONE, Best::or);
        let drawn =
            (0..if context.wants_cells() { count.min(MOST_DRAWN) } else { 0 }).map(|number| {
                (
                    chains
                        .cell(patch.middle(chains.bounds, number), patch.side * patch.cells as f64),
                    "block of cells examined",
                )
            });
        Ok(chains
            .answer(best.1, best.0 + patch.lune())
            .with("evaluations", evaluations(patch) as u64)
            .with_cells(drawn.collect()))
    }
}

register_method!(Uniform);

pub(crate) fn too_wide() -> MethodError {
    MethodError::TooLarge(
        "the domain is too many radii wide for a grid; use the method `branch-bound`".into(),
    )
}
