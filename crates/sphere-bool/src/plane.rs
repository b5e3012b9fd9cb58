//! Section 5: expressions in the plane.
//!
//! Half-planes are cut off by a frame round every crossing of every shape, so a result that
//! reaches the frame is unbounded. A result that is much smaller than the frame is found again in
//! a frame of its own, which keeps its digits.

use geom_core::kernel::arrangement::{Arrangement, Borders, Curve, PlaneArrangement};
use geom_core::kernel::domain::PreciseSide;
use geom_core::kernel::numeric::Sum;
use geom_core::kernel::overlay::{Plane, clipped, coordinates};
use geom_core::kernel::shapes::{precise_orient, ring_edges};
use geom_core::problems::{Expression, Operator, PlaneOperand};
use geom_core::{Context, MethodError, Point, Rect, Segment};

use crate::circuit::{Forest, Trees};
use crate::tracer::{boundary, owners, unknown_operand};

/// The result's area, and the sides that bound it.
pub(crate) fn solve<T: Trees>(
    expression: &Expression,
    shapes: &[PlaneOperand],
    context: &Context,
) -> Result<(f64, Vec<PreciseSide>), MethodError> {
    /// A result under this share of the frame would lose two digits or more in it.
    const SMALL: f64 = 1e-2;
    let mut frame = extent(expression, shapes)?;
    let mut is_first = true;
    loop {
        let (area, sides) = within::<T>(expression, shapes, frame, is_first, context)?;
        let found = sides.iter().map(|own| own.side.bounds()).fold(Rect::EMPTY, Rect::union);
        if !found.has_area() || found.size() > SMALL * frame.size() {
            return Ok((area, sides));
        }
        // The second term allows for the rounding of the larger frame, many times over.
        (frame, is_first) = (found.grown(found.size() + 1e-9 * frame.size()), false);
    }
}

/// A frame with room to spare round the shapes that are used, and round all their crossings.
pub(crate) fn extent(
    expression: &Expression,
    shapes: &[PlaneOperand],
) -> Result<Rect, MethodError> {
    let (mut frame, mut lines) = (Rect::EMPTY, Vec::<Segment>::new());
    for number in owners(expression, shapes.len(), |_| true).0 {
        frame = frame.union(match &shapes[number] {
            PlaneOperand::Disk(circle) => circle.bounds(),
            PlaneOperand::Region(region) => region.bounds(),
            PlaneOperand::HalfPlane(line) => {
                let crossings =
                    Rect::around(lines.iter().filter_map(|&other| crossing(*line, other)));
                lines.push(*line);
                crossings.union((*line).into())
            }
            _ => return Err(unknown_operand()),
        });
    }
    Ok(frame.grown(if frame.size() > 0.0 { 0.25 * frame.size() } else { 1.0 }))
}

/// Where two lines cross, unless they are parallel to within the rounding of their points.
fn crossing(line: Segment, other: Segment) -> Option<Point> {
    let (before, after) = (precise_orient(other, line.from), precise_orient(other, line.to));
    let slant = before - after;
    let is_clear =
        slant.high.abs() > 1e-14 * line.direction().length() * other.direction().length();
    is_clear.then(|| line.at((before / slant).high))
}

/// The area of the result in the frame, and the sides that bound it.
fn within<T: Trees>(
    expression: &Expression,
    shapes: &[PlaneOperand],
    frame: Rect,
    is_first: bool,
    context: &Context,
) -> Result<(f64, Vec<PreciseSide>), MethodError> {
    let mut framed = expression.clone();
    let (result, inside) = (framed.result(), framed.operand(shapes.len()));
    result.into_iter().for_each(|result| _ = framed.combine(result, Operator::And, inside));
    let (order, owners) =
        owners(&framed, shapes.len() + 1, |i| matches!(shapes.get(i), Some(PlaneOperand::Disk(_))));
    let edges = |corners: &[Point]| ring_edges(corners).map(coordinates).collect();
    let (mut circles, mut sets) = (Vec::new(), Vec::new());
    for &number in &order {
        match shapes.get(number) {
            Some(PlaneOperand::Disk(circle)) => circles.push(*circle),
            Some(PlaneOperand::Region(region)) => sets.push((
                owners[number],
                region.edges().iter().copied().map(coordinates).collect(),
                false,
            )),
            Some(PlaneOperand::HalfPlane(line)) => {
                sets.push((owners[number], edges(&clipped(&frame.corners(), *line)), false))
            }
            _ => sets.push((owners[number], edges(&frame.corners()), false)),
        }
    }
    let borders = Borders::of_sets(&Plane, sets)?;
    let arrangement = PlaneArrangement::new(&circles, &borders, frame);
    let pieces = boundary::<T, _>(
        &arrangement,
        Forest::new(&framed, &owners, order.len()),
        order.len(),
        context,
    )?;

    let (mut on_frame, mut found) = (0.0, Vec::new());
    for (piece, sign) in &pieces {
        let length = piece.from.point.to(piece.to.point).length();
        if let Curve::Edge(edge) = piece.curve
            && borders.sides(edge as usize)[1].iter().any(|step| step.0 == owners[shapes.len()])
        {
            on_frame += length;
        }
        found.push(PreciseSide::of_piece(&arrangement, piece, *sign));
    }
    // A result that only touches the frame at a point has no more than roundings of it.
    if is_first && on_frame > 1e-12 * frame.size() {
        return Err(MethodError::Invalid(
            "the expression is unbounded, so it has no area; intersect it with a circle or a \
             region"
                .into(),
        ));
    }
    // Parts that lie far apart are each summed about a point of their own.
    let area = |cluster: Vec<usize>| {
        let origin = cluster.first().map_or(Point::ORIGIN, |&i| found[i].side.chord().from).into();
        Sum::of(cluster.iter().map(|&i| pieces[i].1 * arrangement.integral(&pieces[i].0, origin)))
    };
    Ok((Sum::of(PreciseSide::clusters(&found).into_iter().map(area)).max(0.0), found))
}
