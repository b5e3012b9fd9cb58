//! A weight that has a density, and the integrals of it along paths.

use geom_core::kernel::earth::Chart;
use geom_core::{Context, Earth, MethodError};
use rayon::prelude::*;

use super::curve::{Curve, Run};
use super::grid::Grid;
use super::map::{Gauge, Map, Target, Terminals};
use super::patches::Patches;
use super::path::Path;
use super::points::WeightedPoints;

/// What is counted in place of ground.
pub enum Weight {
    /// A raster or polygons.
    Spread(Spread),
    /// Points.
    Points(WeightedPoints),
}

impl Weight {
    /// All of it. The first call reads a raster through.
    ///
    /// # Errors
    /// A raster cannot be read, or the work was cancelled.
    pub fn total(&self, context: &Context) -> Result<f64, MethodError> {
        match self {
            Self::Spread(spread) => spread.total(context),
            Self::Points(points) => Ok(points.total()),
        }
    }
}

/// A density on a map of the scene.
pub struct Spread {
    map: Map,
    pub(super) density: Density,
}

pub(super) enum Density {
    Grid(Box<Grid>),
    Patches(Patches),
}

/// The terms of some paths.
pub(super) struct Integrals {
    pub(super) weights: Vec<f64>,
    /// Of the share of the Earth's area; see [`Map`].
    pub(super) shares: Vec<f64>,
    /// Whether any leaves a raster.
    pub(super) goes_beyond: bool,
    /// The largest y that went into a crossing of a raster's rows.
    pub(super) reach: f64,
}

impl Spread {
    /// A raster on its map.
    pub fn of_grid(map: Map, grid: Grid) -> Self {
        Self { map, density: Density::Grid(grid.into()) }
    }

    /// Polygons on their map.
    pub fn of_patches(map: Map, patches: Patches) -> Self {
        Self { map, density: Density::Patches(patches) }
    }

    /// Its map.
    pub fn map(&self) -> &Map {
        &self.map
    }

    /// Its raster, if it is one.
    pub fn grid(&self) -> Option<&Grid> {
        if let Density::Grid(grid) = &self.density { Some(grid) } else { None }
    }

    /// Whether it is a raster that stops short of a point of the scene.
    pub fn stops_short_of(&self, point: geom_core::Point) -> bool {
        let is_outside = |grid: &Grid| {
            let room = grid.bounds().grown(1e-5 * grid.bounds().height());
            self.map.place(point).is_none_or(|place| room.nearest(place) != place)
        };
        self.grid().is_some_and(is_outside)
    }

    pub(super) fn earth(&self) -> Option<Earth> {
        self.map.earth()
    }

    pub(crate) fn total(&self, context: &Context) -> Result<f64, MethodError> {
        match &self.density {
            Density::Grid(grid) => grid.prepare(context).map(|()| grid.below(f64::INFINITY)),
            Density::Patches(patches) => Ok(patches.total()),
        }
    }

    /// A weight below this may be nothing but rounding, for paths of this [`Integrals::reach`].
    pub(super) fn resolution(&self, total: f64, reach: f64) -> f64 {
        /// Each end of a path is off by a few roundings, and an outline has many.
        const ROUNDINGS: f64 = 32.0;
        let sensitivity = match &self.density {
            Density::Grid(grid) => grid.densest() * reach,
            Density::Patches(patches) => patches.sensitivity(),
        };
        ROUNDINGS * f64::EPSILON * sensitivity.max(total)
    }

    /// The share of polygons' total that may be nothing but rounding, or 0 for a raster. It is
    /// largest for small polygons beside a pole.
    pub fn polygon_rounding(&self) -> f64 {
        match &self.density {
            Density::Patches(own) if own.total() > 0.0 => {
                self.resolution(own.total(), 0.0) / own.total()
            }
            _ => 0.0,
        }
    }

    /// Readies it for many small questions about the same places.
    pub(crate) fn expect_search(&self) {
        self.grid().into_iter().for_each(Grid::expect_search);
    }

    /// Shows `visit` stretches of each path, by its place and the shares of the way along it, with
    /// densities on the map. Where several overlap, their sum is the density.
    pub(crate) fn profile(
        &self,
        paths: &[Path],
        chart: Option<&Chart>,
        mut visit: impl FnMut(usize, [f64; 2], f64),
    ) -> Result<(), MethodError> {
        let (target, mut curves) =
            (Target { bounds: self.bounds(), gauge: Gauge::Rows(&|_| 0.0), chart }, Vec::new());
        (0..)
            .zip(paths)
            .try_for_each(|path| self.map.follow(path, &target, &mut curves).map(drop))?;
        let mut runs = Vec::new();
        curves.iter().for_each(|curve| curve.add_runs(&mut runs));
        for run in &runs {
            let (path, [from, to]) = (run.curve.path as usize, run.curve.shares);
            let along = |[a, b]: [f64; 2], density: f64| {
                if density != 0.0 {
                    visit(
                        path,
                        [a.min(b), a.max(b)].map(|t| from + 0.5 * (t + 1.0) * (to - from)),
                        density,
                    );
                }
            };
            match &self.density {
                Density::Grid(grid) => grid.profile(run, along)?,
                Density::Patches(patches) => patches.profile(run, along),
            }
        }
        Ok(())
    }

    fn bounds(&self) -> geom_core::Rect {
        match &self.density {
            Density::Grid(grid) => grid.bounds(),
            Density::Patches(patches) => patches.bounds(),
        }
    }

    /// The terms of each path. [`Spread::total`] must have been asked first.
    pub(super) fn integrals(
        &self,
        paths: &[Path],
        chart: Option<&Chart>,
        context: &Context,
    ) -> Result<Integrals, MethodError> {
        /// The curves of this many paths take about 150 MB.
        const BATCH: usize = 1 << 18;
        const CHUNK: usize = 256;

        let gauge = match &self.density {
            Density::Grid(grid) => Gauge::Rows(&|y| grid.below(y)),
            Density::Patches(patches) => Gauge::Patches(patches),
        };
        let bounds = self.bounds();
        let target = Target { bounds, gauge, chart };
        let mut all =
            Integrals { weights: Vec::new(), shares: Vec::new(), goes_beyond: false, reach: 0.0 };
        let batches = paths.len().div_ceil(BATCH) as f64;
        for (done, batch) in (0..).map(f64::from).zip(paths.chunks(BATCH)) {
            let follow = |(chunk, paths): (usize, &[Path])| {
                let mut curves = Vec::with_capacity(2 * paths.len());
                let places = (chunk * CHUNK) as u32..;
                let terminals =
                    places.zip(paths).map(|path| self.map.follow(path, &target, &mut curves));
                let terminals = terminals.collect::<Result<Vec<Terminals>, _>>()?;
                context.check_cancelled().map(|()| (curves, terminals))
            };
            let followed: Vec<_> = batch.par_chunks(CHUNK).enumerate().map(follow).collect();
            let (curves, terminals): (Vec<Vec<Curve>>, Vec<_>) =
                followed.into_iter().collect::<Result<Vec<_>, MethodError>>()?.into_iter().unzip();
            let mut runs = Vec::with_capacity(3 * curves.iter().map(Vec::len).sum::<usize>());
            curves.iter().flatten().for_each(|curve| curve.add_runs(&mut runs));
            let stage = context.stage(done / batches, (done + 1.0) / batches);
            let integrals = match &self.density {
                Density::Grid(grid) => {
                    let room = bounds.grown(1e-7 * bounds.size());
                    all.goes_beyond |= runs.iter().any(|run| room.union(run.bounds()) != room);
                    let crosses = |run: &&Run<'_>| {
                        run.bounds().min.y <= bounds.max.y && run.bounds().max.y >= bounds.min.y
                    };
                    let reach = |run: &Run<'_>| {
                        run.curve.base.y.abs()
                            + run.curve.terms[1].iter().map(|term| term.abs()).sum::<f64>()
                    };
                    all.reach = runs.iter().filter(crosses).map(reach).fold(all.reach, f64::max);
                    grid.integrals(&runs, &stage)?
                }
                Density::Patches(patches) => patches.integrals(&runs, &stage)?,
            };
            let first = all.weights.len();
            all.weights.extend(terminals.iter().flatten().map(|own| own.seam));
            all.shares.extend(terminals.iter().flatten().map(|own| own.share));
            for (run, integral) in runs.iter().zip(integrals) {
                all.weights[first + run.curve.path as usize] += self.map.orientation() * integral;
            }
        }
        Ok(all)
    }

    /// How many times the total a set's weight lacks, given by how much its share fell short.
    pub(super) fn laps(&self, short: f64) -> f64 {
        /// Only an outline through the singular point leaves a part of a lap.
        const WHOLE: f64 = 1e-7;
        if self.map.has_rough_shares() || (short - short.round()).abs() < WHOLE {
            short.round()
        } else {
            short
        }
    }
}
