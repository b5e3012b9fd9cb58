//! The areas covered at least 1, 2, … times.

use geom_core::kernel::SIMD_HELP;
use geom_core::kernel::arc::chord_area;
use geom_core::kernel::sum::DepthSums;
use geom_core::problems::{Area, AreaAnswer, AreaInput};
use geom_core::{Context, Method, MethodError, Region, register_method};
use serde::{Deserialize, Serialize};

use crate::outline::Outline;
use crate::tiles::{Job, Tally};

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

    fn solve(&self, input: &AreaInput, _: &Context) -> Result<AreaAnswer, MethodError> {
        Ok(measure(input, self.simd))
    }
}

register_method!(Exact);

/// The exact covered area, to the depth that `input` asks for.
pub fn area(input: &AreaInput) -> AreaAnswer {
    measure(input, true)
}

fn measure(input: &AreaInput, simd: bool) -> AreaAnswer {
    let sums: DepthSums = Job::new(input.circles(), input.region(), input.depth(), simd).run();
    let most = input.region().map_or(f64::INFINITY, Region::area);
    AreaAnswer::by_depth(sums.at_least(input.depth(), most, |_, area| area))
}

impl Tally for DepthSums {
    fn add(&mut self, outline: &Outline) {
        for (arc, bulge) in outline.arcs.iter().zip(&outline.bulges) {
            self.add_arc(arc.depth, chord_area(arc.from, arc.to) + bulge);
        }
        for stretch in &outline.stretches {
            self.add_edge(stretch.depth, chord_area(stretch.from, stretch.to));
        }
    }

    fn merge(&mut self, other: Self) {
        Self::merge(self, other);
    }
}
