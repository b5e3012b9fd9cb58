//! Placement on the exact gradient of the covered area: a quasi-Newton descent from lattice and
//! random starts, then basin hopping. Scattered gaps and weights start from a choice among a lattice's
//! points instead. Linking this crate registers the method `gradient`.
//!
//! ```
//! use geom_core::problems::{Goal, PlaceInput};
//! use geom_core::{Context, Method, Rect, Region};
//!
//! let square = Region::new([Rect::new((0.0, 0.0), (2.0, 2.0))])?;
//! let mut method = placement_gradient::Gradient::default();
//! method.effort = 0.01;
//! let layout = method.solve(&PlaceInput::new(square, Goal::SmallestRadius(4))?, &Context::new(1))?;
//! assert!((layout.circles()[0].radius() - 0.5f64.sqrt()).abs() < 1e-5);
//! # Ok::<(), geom_core::MethodError>(())
//! ```

mod coverage;
mod crowd;
mod descent;
mod farthest;
mod fewest;
mod fill;
mod hop;
mod model;
mod patches;
mod probe;
mod radius;
mod start;
mod walk;

use area_exact::Objective;
use area_exact::terrain::Terrain;
use geom_core::problems::{Goal, Place, PlaceAnswer, PlaceInput};
use geom_core::{Context, Method, MethodError, register_method};
use serde::{Deserialize, Serialize};

/// The method `gradient`.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Gradient {
    /// How long to search when the problem sets no budget, as a multiple of the usual.
    pub effort: f64,
}

impl Default for Gradient {
    fn default() -> Self {
        Self { effort: 1.0 }
    }
}

impl Gradient {
    /// A budget that takes some seconds for tens of disks, and under a minute for thousands.
    fn objective<'a>(
        &self,
        input: &'a PlaceInput,
        terrain: &Terrain,
        count: usize,
        share: f64,
    ) -> Objective<'a> {
        let disks = count as f64;
        if terrain.is_weighted()
            || (terrain.open() < 0.5 * terrain.whole()
                && !matches!(input.goal(), Goal::SmallestRadius(_)))
        {
            // Each evaluation is of a few disks, and costs more if they are large beside the details.
            let radius = match input.goal() {
                Goal::MostCoverage(radii) => radii[0],
                Goal::FewestDisks { radius, .. } => *radius,
                _ => 0.0,
            };
            let evaluations =
                (2500.0 * share * disks).clamp(2e4, 1.5e5) / (1.0 + terrain.detail(radius) / 100.0);
            return Objective::new(
                input,
                (self.effort * evaluations.max(1000.0 + 30.0 * disks.min(2e3))).ceil() as u64,
            );
        }
        // Large layouts cost more for each disk, as they leave the cache.
        let work = 1.8e7
            * share
            * (disks / 30.0).powf(1.4).clamp(0.15, 5.5)
            * (300.0 / disks).powf(0.2).min(1.0);
        let cost =
            disks + input.existing().len() as f64 + 0.3 * input.region().edges().len() as f64 + 6.0;
        Objective::new(input, (self.effort * (work / cost).max(200.0)).ceil() as u64)
    }
}

impl Method for Gradient {
    type Problem = Place;
    const NAME: &'static str = "gradient";
    const SUMMARY: &'static str =
        "quasi-Newton descent on the exact gradient, with basin hopping; any region";
    const PARAMETERS: &'static [(&'static str, &'static str)] =
        &[("effort", "how long to search with no budget set, as a multiple of the usual")];
    const FIGURES: Option<&'static [&'static str]> = Some(&["evaluations"]);

    fn check(&self) -> Result<(), MethodError> {
        MethodError::check_range("effort", self.effort, 1e-6..=1e6)
    }

    fn solve(&self, input: &PlaceInput, context: &Context) -> Result<PlaceAnswer, MethodError> {
        let terrain = &*Terrain::of(input, context)?;
        let objective =
            |count, share| self.objective(input, terrain, count, share).cancelled_with(context);
        match *input.goal() {
            Goal::MostCoverage(ref radii) => {
                let mut objective = objective(radii.len(), 0.5);
                let best = coverage::search(&mut objective, terrain, radii, context)?;
                objective.answer(&best, |i| radii[i])
            }
            Goal::SmallestRadius(count) => {
                radius::smallest(objective(count, 1.0), terrain, count, context)
            }
            Goal::FewestDisks { radius, coverage } => {
                let target = fewest::Target::new(terrain, radius, coverage)?;
                // With weights, the floor says nothing of how many there will be.
                let mut objective =
                    objective(if terrain.is_weighted() { 100 } else { target.floor.max(1) }, 1.0);
                let best = fewest::fewest(&mut objective, terrain, target, context)?;
                objective.answer(&best, |_| radius)
            }
            _ => Err(MethodError::Unsupported("it does not know that goal".into())),
        }
    }
}

register_method!(Gradient);
