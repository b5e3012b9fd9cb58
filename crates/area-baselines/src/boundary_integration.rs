//! Green's theorem with every circle against every circle and edge (equation 3 of Yi et al.).
//!
//! It is the twin of `exact`: no tiles, no pruning, no vectors. It sums about one origin, so it
//! loses digits on clusters that are very far apart.

use geom_core::kernel::arc::{Bow, chord_area};
use geom_core::kernel::crossing::{Disk, Meeting};
use geom_core::kernel::sum::Sum;
use geom_core::kernel::sweep::{self, Event, holds_start, turn};
use geom_core::problems::{Area, AreaAnswer, AreaInput};
use geom_core::{Context, Method, MethodError, Region, Segment, Vector, register_method};
use rayon::prelude::*;
use serde::{Deserialize, Serialize};

#[derive(Default, Serialize, Deserialize)]
struct BoundaryIntegration {}

impl Method for BoundaryIntegration {
    type Problem = Area;
    const NAME: &'static str = "boundary-integration";
    const SUMMARY: &'static str = "Green's theorem over all pairs: exact, and quadratic";
    const SOURCE: &'static str = "the ground truth of Yi et al. (2026), arXiv:2605.15627";

    fn solve(&self, input: &AreaInput, _: &Context) -> Result<AreaAnswer, MethodError> {
        let (bounds, depth) = (input.bounds(), input.depth());
        if !bounds.has_area() {
            return Ok(AreaAnswer::by_depth(vec![0.0; depth]));
        }
        let circles = input.circles().iter().filter(|circle| circle.radius() > 0.0);
        let disks: Vec<Disk> = circles.map(|circle| Disk::within(circle, bounds.center(), bounds.size())).collect();
        let edges = input.region().map_or(&[][..], Region::edges);
        let edges: Vec<Segment> = edges.iter().map(|edge| edge.seen_from(bounds.center())).collect();

        let arcs: Vec<_> = (0..disks.len()).into_par_iter().map(|own| along_circle(&disks, own, &edges, depth)).collect();
        let stretches: Vec<_> = edges.par_iter().map(|&edge| along_edge(&disks, edge)).collect();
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
    let disk = &disks[own];
    let event = |at: geom_core::kernel::crossing::Spot, change| Event { turn: turn(at.radial), at, change };
    let mut events = Vec::new();
    let (mut over, mut winding) = (0, i32::from(edges.is_empty()));
    for (number, other) in disks.iter().enumerate().filter(|&(number, _)| number != own) {
        over += i32::from(match disk.meet(other) {
            Meeting::Misses => false,
            Meeting::Covers => true,
            Meeting::Same => number < own,
            Meeting::Arc { enter, leave, major } => {
                events.extend([event(enter, (1, 0)), event(leave, (-1, 0))]);
                holds_start(turn(enter.radial), turn(leave.radial), major)
            }
        });
    }
    for &edge in edges {
        let passage = disk.pass(edge);
        winding += disk.winding_at_start(edge, passage.as_ref());
        events.extend(passage.and_then(|p| p.enter).map(|(_, at)| event(at, (0, -1))));
        events.extend(passage.and_then(|p| p.leave).map(|(_, at)| event(at, (0, 1))));
    }
    if events.is_empty() {
        events.push(event(disk.spot(Vector::new(disk.radius, 0.0)), (0, 0)));
    }
    disk.sort(&mut events);
    let mut arcs = Vec::new();
    for (start, end, turns) in sweep::arcs(&events) {
        over += start.change.0;
        winding += start.change.1;
        if winding > 0 && usize::try_from(over).is_ok_and(|over| over < depth) {
            let bulge = Bow::new(disk, start.at, end, turns).area();
            arcs.push((over as usize, chord_area(start.at.point, end.point) + bulge));
        }
    }
    arcs
}

/// The edge's stretches: how many disks cover each, and its integral.
fn along_edge(disks: &[Disk], edge: Segment) -> Vec<(usize, f64)> {
    let mut steps = vec![Event { turn: 0.0, at: edge.from, change: 0 }];
    for passage in disks.iter().filter_map(|disk| disk.pass(edge)) {
        let (share, at) = passage.enter.map_or((0.0, edge.from), |(share, at)| (share, at.point));
        steps.push(Event { turn: share, at, change: 1 });
        steps.extend(passage.leave.map(|(share, at)| Event { turn: share, at: at.point, change: -1 }));
    }
    steps.push(Event { turn: 1.0, at: edge.to, change: 0 });
    sweep::sort(&mut steps);
    let mut over = 0;
    let stretch = |pair: &[Event<_, i32>]| {
        over += pair[0].change;
        (over.max(0) as usize, chord_area(pair[0].at, pair[1].at))
    };
    steps.windows(2).map(stretch).collect()
}
