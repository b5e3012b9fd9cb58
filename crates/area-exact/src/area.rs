//! The areas covered at least 1, 2, … times.

use geom_core::kernel::arc::chord_area;
use geom_core::kernel::sum::Sum;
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
    const PARAMETERS: &'static [(&'static str, &'static str)] =
        &[("simd", "use vector instructions; the answer is the same")];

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
    let depths: Depths = Job::new(input.circles(), input.region(), input.depth(), simd).run();
    AreaAnswer::by_depth(depths.at_least(input.depth(), input.region()))
}

/// Green's integrals by depth: along arcs with that many disks outside them, and along edges
/// with that many over them.
#[derive(Default)]
pub(crate) struct Depths {
    arcs: Vec<Sum>,
    edges: Vec<Sum>,
}

fn slot(sums: &mut Vec<Sum>, depth: usize) -> &mut Sum {
    if depth >= sums.len() {
        sums.resize(depth + 1, Sum::default());
    }
    &mut sums[depth]
}

impl Depths {
    /// The areas, kept in order and within the region's whatever the rounding.
    pub(crate) fn at_least(&self, depth: usize, region: Option<&Region>) -> Vec<f64> {
        let mut areas = vec![0.0; depth];
        let mut edges = Sum::default();
        for k in (0..depth.min(self.arcs.len().max(self.edges.len()))).rev() {
            edges.merge(self.edges.get(k + 1).copied().unwrap_or_default());
            let mut sum = edges;
            sum.merge(self.arcs.get(k).copied().unwrap_or_default());
            areas[k] = sum.value();
        }
        let mut most = region.map_or(f64::INFINITY, Region::area);
        for area in &mut areas {
            most = area.clamp(0.0, most);
            *area = most;
        }
        areas
    }
}

impl Tally for Depths {
    fn add(&mut self, outline: &Outline) {
        for (arc, bulge) in outline.arcs.iter().zip(&outline.bulges) {
            slot(&mut self.arcs, arc.depth).add(chord_area(arc.from, arc.to) + bulge);
        }
        for stretch in &outline.stretches {
            slot(&mut self.edges, stretch.depth).add(chord_area(stretch.from, stretch.to));
        }
    }

    fn merge(&mut self, other: Self) {
        for (ours, theirs) in [(&mut self.arcs, other.arcs), (&mut self.edges, other.edges)] {
            theirs.into_iter().enumerate().for_each(|(depth, sum)| slot(ours, depth).merge(sum));
        }
    }
}
