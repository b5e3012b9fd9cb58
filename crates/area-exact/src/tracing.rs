//! The outline of the covered ground, as the tiles find it.
//!
//! A crowd's outline is stitched from the tiles' pieces. Any other is swept again, circle by
//! circle, as that keeps arcs whole and decides tangencies on the input's own numbers, which no
//! tile's frame does.

use geom_core::kernel::shapes::Anchored;
use geom_core::{Circle, Segment};

use crate::job::Tally;
use crate::leaf::Outline;

/// An anticlockwise arc, with the covered ground on its left.
pub(crate) struct TracedArc {
    pub(crate) circle: u32,
    pub(crate) ends: [Anchored; 2],
    pub(crate) angle: f64,
}

/// The pieces of the outline, from a job of depth 1.
#[derive(Default)]
pub(crate) struct Tracing {
    pub(crate) arcs: Vec<TracedArc>,
    /// The covered stretches, each with the number of its edge.
    stretches: Vec<(u32, [Anchored; 2])>,
}

impl Tally for Tracing {
    fn add(&mut self, outline: &Outline, _: &[Circle]) {
        let placed = |ends: [geom_core::Point; 2]| {
            ends.map(|end| Anchored { anchor: outline.origin, offset: end.to_vector() })
        };
        self.arcs.extend(outline.arcs.iter().zip(&outline.segments).map(|(arc, segment)| {
            TracedArc {
                circle: arc.circle,
                ends: placed([arc.from, arc.to]),
                angle: segment.angle(),
            }
        }));
        // Those along the tiles' sides cancel each other.
        let on_edges = outline
            .stretches
            .iter()
            .filter_map(|own| Some((own.edge?, placed([own.from, own.to]))));
        self.stretches.extend(on_edges);
    }

    fn merge(&mut self, mut other: Self) {
        self.arcs.append(&mut other.arcs);
        self.stretches.append(&mut other.stretches);
    }
}

impl Tracing {
    /// Whether sweeping the arcs' circles would take far longer than the tiles did.
    pub(crate) fn is_of_a_crowd(&self, circles: &[Circle]) -> bool {
        /// The neighbours of this many are counted.
        const SAMPLE: usize = 32;
        /// The sweep may meet this many neighbours for each circle, and a few thousand circles'
        /// worth besides.
        const MEETINGS: usize = 60;
        const SPARE_CIRCLES: usize = 2000;
        let neighbours = |arc: &TracedArc| {
            let own = circles[arc.circle as usize];
            let meets = |other: &&Circle| {
                (other.center() - own.center()).length_squared()
                    < (other.radius() + own.radius()).powi(2)
            };
            circles.iter().filter(meets).count()
        };
        let step = self.arcs.len().div_ceil(SAMPLE).max(1);
        // One circle may have many arcs, and is swept only once.
        let most = self.arcs.len().min(circles.len()) as f64
            / self.arcs.len().div_ceil(step).max(1) as f64;
        let sampled: usize = self.arcs.iter().step_by(step).map(neighbours).sum();
        sampled as f64 * most > (MEETINGS * (circles.len() + SPARE_CIRCLES)) as f64
    }

    /// The stretches of the region's edges that are `covered`, or that are not, each with the
    /// number of its edge.
    pub(crate) fn stretches(
        &mut self,
        edges: &[Segment],
        covered: bool,
    ) -> Vec<(u32, [Anchored; 2])> {
        if covered {
            return std::mem::take(&mut self.stretches);
        }
        self.stretches.sort_by_key(|stretch| stretch.0);
        let (mut rest, mut gaps) = (&mut self.stretches[..], Vec::new());
        for (number, edge) in (0..).zip(edges) {
            let count = rest.partition_point(|stretch| stretch.0 == number);
            let (own, later) = std::mem::take(&mut rest).split_at_mut(count);
            let mut from = Anchored::from(edge.from);
            let along = |ends: [Anchored; 2]| from.to(ends[0]).dot(edge.direction());
            own.sort_by(|a, b| along(a.1).total_cmp(&along(b.1)));
            for (_, [start, end]) in own {
                gaps.push((number, [std::mem::replace(&mut from, *end), *start]));
            }
            gaps.push((number, [from, edge.to.into()]));
            rest = later;
        }
        gaps
    }
}
