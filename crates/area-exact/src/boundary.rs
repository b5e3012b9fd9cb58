//! The true boundaries of the covered and the uncovered part of a region.
//!
//! The tiles find which circles show. Only those are then swept whole, so arcs come out in one
//! piece.

use geom_core::kernel::diagram::{Curve, Diagram, Piece, Visitor};
use geom_core::kernel::plane_diagram::PlaneDiagram;
use geom_core::kernel::sweep::{Depth, State};
use geom_core::problems::AreaInput;
use geom_core::{Domain, Point, Region, Side};

use crate::outline::Outline;
use crate::tiles::{Job, Tally};

/// The part of the region, or of the plane, that the disks cover.
pub fn covered(input: &AreaInput) -> Domain {
    boundary(input, true)
}

/// The part of the region that no disk covers; nothing if there is no region.
pub fn uncovered(input: &AreaInput) -> Domain {
    input.region().map_or_else(Domain::default, |_| boundary(input, false))
}

#[derive(Default)]
struct Showing(Vec<u32>);

impl Tally for Showing {
    fn add(&mut self, outline: &Outline) {
        self.0.extend(outline.arcs.iter().map(|arc| arc.circle));
    }

    fn merge(&mut self, mut other: Self) {
        self.0.append(&mut other.0);
    }
}

fn boundary(input: &AreaInput, covered: bool) -> Domain {
    let focus = input.region().map_or(input.bounds(), Region::bounds);
    if !focus.has_area() {
        return Domain::default();
    }
    let Showing(mut showing) = Job::new(input.circles(), input.region(), 1, true).run();
    // Of equal circles the tiles may name any, so every circle's twins are swept with it.
    let key = |&number: &u32| {
        let circle = input.circles()[number as usize];
        [circle.center().x, circle.center().y, circle.radius()].map(f64::to_bits)
    };
    let mut first = std::collections::HashMap::with_capacity(showing.len());
    showing.iter().for_each(|number| _ = first.insert(key(number), u32::MAX));
    (0..input.circles().len() as u32)
        .rev()
        .for_each(|number| _ = first.get_mut(&key(&number)).map(|first| *first = number));
    showing = first.into_values().collect();
    showing.sort_unstable();

    let borders = input.borders();
    let diagram = PlaneDiagram::new(input.circles(), &borders, focus);
    let curves: Vec<Curve> = showing
        .into_iter()
        .map(Curve::Circle)
        .chain((0..borders.edges.len() as u32).map(Curve::Edge))
        .collect();
    let runs = diagram.walk_runs(&curves, || Tracer {
        state: Depth::default(),
        covered,
        pieces: Vec::new(),
    });
    let side = |piece: &Piece<Point>| match diagram.side(piece) {
        arc @ Side::Arc(_) if !covered => arc.reversed(),
        side => side,
    };
    Domain::from_sides(runs.iter().flat_map(|run| &run.pieces).map(side).collect())
}

struct Tracer {
    state: Depth,
    covered: bool,
    pieces: Vec<Piece<Point>>,
}

impl State for Tracer {
    fn change(&mut self, owner: u32, step: i32) {
        self.state.change(owner, step);
    }
}

impl Visitor<Point> for Tracer {
    fn piece(&mut self, piece: &Piece<Point>, _: &[(u32, i32)]) {
        match (piece.curve, self.pieces.last_mut()) {
            (Curve::Circle(_), _) if self.state.over != 0 || self.state.winding <= 0 => {}
            (Curve::Edge(_), _) if (self.state.over > 0) != self.covered => {}
            (Curve::Edge(_), Some(last))
                if last.curve == piece.curve && last.to.point == piece.from.point =>
            {
                last.to = piece.to
            }
            _ => self.pieces.push(*piece),
        }
    }
}
