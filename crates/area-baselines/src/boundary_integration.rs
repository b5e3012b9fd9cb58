//! Green's theorem with every circle against every circle and edge (equation 3 of Yi et al.).
//!
//! It is the brute-force twin of `exact`, and so walks its circles itself, with no index, no tiles
//! and no vectors. It sums about one origin, so it
//! loses digits on clusters that are very far apart.

use geom_core::kernel::arrangement::{CircularSegment, Depth, Disk, REGION, Sweep, chord_area};
use geom_core::kernel::numeric::Sum;
use geom_core::problems::{Area, AreaAnswer, AreaInput};
use geom_core::{Context, Method, MethodError, Region, Segment, register_method};
use rayon::prelude::*;
use serde::{Deserialize, Serialize};

#[derive(Default, Serialize, Deserialize)]
struct BoundaryIntegration {}

impl Method for BoundaryIntegration {
    type Problem = Area;
    const NAME: &'static str = "boundary-integration";
    const SUMMARY: &'static str = "Green's theorem over all pairs: exact, and quadratic";
    const SOURCE: &'static str = "the ground truth of Yi et al. (2026), arXiv:2605.15627";
    const FIGURES: Option<&'static [&'static str]> = Some(&[]);

    fn solve(&self, input: &AreaInput, context: &Context) -> Result<AreaAnswer, MethodError> {
        let (bounds, depth) = (input.bounds(), input.depth());
        if !bounds.has_area() {
            return Ok(AreaAnswer::by_depth(vec![0.0; depth]));
        }
        let circles = input.circles().iter().filter(|circle| circle.radius() > 0.0);
        let disks: Vec<Disk> =
            circles.map(|circle| Disk::within(circle, bounds.center(), bounds.size())).collect();
        let edges = input.region().map_or(&[][..], Region::edges);
        let edges: Vec<Segment> =
            edges.iter().map(|edge| edge.seen_from(bounds.center())).collect();

        let meter = context.meter((disks.len() + edges.len()) as u64);
        let arcs = (0..disks.len())
            .into_par_iter()
            .map(|own| meter.advance(1).map(|()| along_circle(&disks, own, &edges, depth)))
            .collect::<Result<Vec<_>, _>>()?;
        let stretches = edges
            .par_iter()
            .map(|&edge| meter.advance(1).map(|()| along_edge(&disks, edge)))
            .collect::<Result<Vec<_>, _>>()?;
        let mut sums = vec![Sum::default(); depth];
        for &(outside, integral) in arcs.iter().flatten() {
            sums[outside].add(integral);
        }
        for &(over, integral) in stretches.iter().flatten() {
            sums.iter_mut().take(over).for_each(|sum| sum.add(integral));
        }
        Ok(AreaAnswer::by_depth(sums.iter().map(|sum| sum.value().max(0.0)).collect()))
    }
}

register_method!(BoundaryIntegration);

/// The circle's arcs in the region: how many other disks cover each, and its integral.
fn along_circle(disks: &[Disk], own: usize, edges: &[Segment], depth: usize) -> Vec<(usize, f64)> {
    let (disk, mut sweep, mut arcs) = (&disks[own], Sweep::default(), Vec::new());
    for (number, other) in disks.iter().enumerate().filter(|&(number, _)| number != own) {
        sweep.meet(0, disk.meet(other), number < own);
    }
    let mut state = Depth { over: 0, winding: i32::from(edges.is_empty()) };
    for &edge in edges {
        let part = disk.clip_edge(edge);
        state.winding += disk.winding_at_start(edge, part.as_ref());
        part.iter()
            .flat_map(|part| part.crossings())
            .for_each(|crossing| sweep.cross_edge(REGION, crossing));
    }
    disk.walk(&mut sweep, &mut state, |state, from, to, span| {
        if state.winding > 0 && usize::try_from(state.over).is_ok_and(|over| over < depth) {
            let bulge = CircularSegment::new(disk, from, to, span).area();
            arcs.push((state.over as usize, chord_area(from.point, to.point) + bulge));
        }
    });
    arcs
}

/// The edge's stretches: how many disks cover each, and its integral.
fn along_edge(disks: &[Disk], edge: Segment) -> Vec<(usize, f64)> {
    let (mut sweep, mut stretches) = (Sweep::default(), Vec::new());
    disks
        .iter()
        .filter_map(|disk| disk.clip_edge(edge))
        .for_each(|part| sweep.cross_disk(0, &part));
    sweep.along(
        [edge.from, edge.to],
        |_, _| false,
        &mut Depth::default(),
        |state, from, to| {
            stretches.push((state.over.max(0) as usize, chord_area(from, to)));
        },
    );
    stretches
}
