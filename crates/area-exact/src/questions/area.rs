//! The areas covered at least 1, 2, … times.

use geom_core::kernel::arrangement::DepthSums;
use geom_core::kernel::numeric::SIMD_HELP;
use geom_core::problems::{Area, AreaAnswer, AreaInput, Scene};
use geom_core::{Circle, Context, Method, MethodError, Point, Region, register_method};
use serde::{Deserialize, Serialize};

use super::earth_area::earth_area_in;
use crate::job::{Job, Tally};
use crate::leaf::Outline;

/// The method `exact`.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Exact {
    /// Whether to use vector instructions. The answer has the same bits either way.
    pub simd: bool,
}

impl Default for Exact {
    fn default() -> Self {
        Self { simd: true }
    }
}

impl Method for Exact {
    type Problem = Area;
    const NAME: &'static str = "exact";
    const SUMMARY: &'static str = "Green's theorem on tiles, near-linear at any density";
    const PARAMETERS: &'static [(&'static str, &'static str)] = &[SIMD_HELP];
    const FIGURES: Option<&'static [&'static str]> = Some(&[]);

    fn solve(&self, input: &AreaInput, context: &Context) -> Result<AreaAnswer, MethodError> {
        Ok(answer(input, &job(input, self.simd).run_in(context)?))
    }
}

register_method!(Exact);

/// The exact covered area, to the depth that `input` asks for.
pub fn area(input: &AreaInput) -> AreaAnswer {
    answer(input, &job(input, true).run())
}

/// [`area`] or [`earth_area`](super::earth_area), whichever suits the scene.
///
/// # Errors
/// Shapes are on different Earths, or the work was cancelled.
pub fn area_in(scene: &Scene, context: &Context) -> Result<AreaAnswer, MethodError> {
    match scene {
        Scene::Plane(input) => Exact::default().solve(input, context),
        Scene::Earth(input) => earth_area_in(input, context),
    }
}

fn job(input: &AreaInput, simd: bool) -> Job<'_> {
    Job::new(input.circles(), input.region(), input.depth(), simd)
}

fn answer(input: &AreaInput, sums: &DepthSums) -> AreaAnswer {
    let most = input.region().map_or(f64::INFINITY, Region::area);
    AreaAnswer::by_depth(sums.at_least(input.depth(), most, |_, area| area))
}

impl Tally for DepthSums {
    fn add(&mut self, outline: &Outline, _: &[Circle]) {
        for (place, arc) in outline.arcs.iter().enumerate() {
            self.add_arc(arc.depth, outline.along_arc(place, Point::ORIGIN));
        }
        for (place, stretch) in outline.stretches.iter().enumerate() {
            self.add_edge(stretch.depth, outline.along_stretch(place, Point::ORIGIN));
        }
    }

    fn merge(&mut self, other: Self) {
        Self::merge(self, other);
    }
}
