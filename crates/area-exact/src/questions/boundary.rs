//! The true boundaries of the covered and the uncovered part of a region, in the plane.

use geom_core::kernel::arrangement::{
    Borders, Curve, PlaneArrangement, boundary_pieces, trace_depths,
};
use geom_core::kernel::domain::PreciseSide;
use geom_core::problems::AreaInput;
use geom_core::{Context, Domain, MethodError, Region};

use crate::copies::Bits;
use crate::job::Job;
use crate::tracing::{TracedArc, Tracing};

/// The part of the region, or of the plane, that the disks cover.
///
/// # Panics
/// Where [`try_covered`] gives an error.
pub fn covered(input: &AreaInput) -> Domain {
    try_covered(input, &Context::default()).unwrap_or_else(|error| panic!("{error}"))
}

/// The part of the region that no disk covers; nothing if there is no region.
///
/// # Panics
/// Where [`try_uncovered`] gives an error.
pub fn uncovered(input: &AreaInput) -> Domain {
    try_uncovered(input, &Context::default()).unwrap_or_else(|error| panic!("{error}"))
}

/// The part of the region, or of the plane, that the disks cover.
///
/// # Errors
/// The pieces of its outline cannot be joined, or the work was cancelled.
pub fn try_covered(input: &AreaInput, context: &Context) -> Result<Domain, MethodError> {
    boundary(input, true, context)
}

/// The part of the region that no disk covers; nothing if there is no region.
///
/// # Errors
/// As for [`try_covered`].
pub fn try_uncovered(input: &AreaInput, context: &Context) -> Result<Domain, MethodError> {
    input.region().map_or_else(|| Ok(Domain::default()), |_| boundary(input, false, context))
}

fn boundary(input: &AreaInput, covered: bool, context: &Context) -> Result<Domain, MethodError> {
    let tracing: Tracing = Job::new(input.circles(), input.region(), 1, true).run_in(context)?;
    let sides = if tracing.is_of_a_crowd(input.circles()) {
        stitched(input, tracing, covered)
    } else {
        swept(input, on_outline(input, tracing), covered, context)?
    };
    Ok(Domain::from_sides(sides)?)
}

fn stitched(input: &AreaInput, mut tracing: Tracing, covered: bool) -> Vec<PreciseSide> {
    let stretches = tracing.stretches(input.region().map_or(&[], Region::edges), covered);
    let side = |TracedArc { circle, ends, angle }| {
        let side = PreciseSide::new(ends, Some((input.circles()[circle as usize], angle)));
        if covered { side } else { side.reversed() }
    };
    let lines = stretches.into_iter().map(|(_, ends)| PreciseSide::new(ends, None));
    tracing.arcs.into_iter().map(side).chain(lines).collect()
}

/// The circles that have an arc on the outline, in order.
fn on_outline(input: &AreaInput, tracing: Tracing) -> Vec<u32> {
    let mut showing: Vec<u32> = tracing.arcs.into_iter().map(|arc| arc.circle).collect();
    // Of equal circles the tiles may name any, but the sweep gives the arcs to the first.
    let key = |&number: &u32| input.circles()[number as usize].bits();
    let mut first = std::collections::HashMap::with_capacity(showing.len());
    showing.iter().for_each(|number| _ = first.insert(key(number), u32::MAX));
    (0..input.circles().len() as u32)
        .rev()
        .for_each(|number| _ = first.get_mut(&key(&number)).map(|first| *first = number));
    showing = first.into_values().collect();
    showing.sort_unstable();
    showing
}

fn swept(
    input: &AreaInput,
    showing: Vec<u32>,
    covered: bool,
    context: &Context,
) -> Result<Vec<PreciseSide>, MethodError> {
    let focus = input.region().map_or(input.bounds(), Region::bounds);
    if !focus.has_area() {
        return Ok(Vec::new());
    }
    let borders = Borders::in_plane(input.region());
    let arrangement = PlaneArrangement::new(input.circles(), &borders, focus);
    let circles = showing.into_iter().map(Curve::Circle);
    let curves: Vec<_> = circles.chain((0..borders.edges.len() as u32).map(Curve::Edge)).collect();
    let runs = trace_depths(&arrangement, &curves, 1, |_| false, context)?;
    let mut pieces: Vec<_> = boundary_pieces(runs, covered).collect();
    // An edge is cut by every circle that crosses it, whether or not that changes its side.
    pieces.dedup_by(|(next, _), (last, _)| {
        let continues =
            !next.is_arc() && last.curve == next.curve && last.to.point == next.from.point;
        if continues {
            last.to = next.to;
        }
        continues
    });
    Ok(pieces
        .iter()
        .map(|(piece, sign)| PreciseSide::of_piece(&arrangement, piece, *sign))
        .collect())
}
