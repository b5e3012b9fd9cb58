//! Section 4: a piece of a curve bounds the region if the expression differs on its two sides.

use geom_core::kernel::borders::Borders;
use geom_core::kernel::diagram::{Diagram, Piece, Visitor};
use geom_core::kernel::space::Sphere;
use geom_core::kernel::sphere_diagram::SphereDiagram;
use geom_core::kernel::sum::Sum;
use geom_core::kernel::sweep::State;
use geom_core::problems::{
    AreaAnswer, Boolean, BooleanInput, EarthOperand, Expression, Node, Operands,
};
use geom_core::{Context, Method, MethodError, register_method};
use serde::{Deserialize, Serialize};

use crate::circuit::{Circuit, Forest, NONE, Naive, Trees, uses};
use crate::heavy_light::HeavyLight;

#[derive(Default, Serialize, Deserialize)]
struct HeavyLightMethod {}

impl Method for HeavyLightMethod {
    type Problem = Boolean;
    const NAME: &'static str = "heavy-light";
    const SUMMARY: &'static str =
        "the angular sweep with a dynamic expression tree, in O(n·m·log m)";
    const SOURCE: &'static str = crate::SOURCE;

    fn solve(&self, input: &BooleanInput, _: &Context) -> Result<AreaAnswer, MethodError> {
        solve::<HeavyLight>(input)
    }
}

#[derive(Default, Serialize, Deserialize)]
struct NaiveMethod {}

impl Method for NaiveMethod {
    type Problem = Boolean;
    const NAME: &'static str = "naive";
    const SUMMARY: &'static str =
        "the same sweep, recomputing the tree from each changed leaf upwards";
    const SOURCE: &'static str = crate::SOURCE;

    fn solve(&self, input: &BooleanInput, _: &Context) -> Result<AreaAnswer, MethodError> {
        solve::<Naive>(input)
    }
}

register_method!(HeavyLightMethod);
register_method!(NaiveMethod);

fn solve<T: Trees>(input: &BooleanInput) -> Result<AreaAnswer, MethodError> {
    Ok(AreaAnswer::new(match input.operands() {
        Operands::Plane(shapes) => crate::plane::solve::<T>(input.expression(), shapes)?.0,
        Operands::Earth(shapes) => on_earth::<T, _>(input, shapes, |_, _, area| area)?,
    }))
}

/// The operands that the result uses, circles first, and the owner that each operand becomes.
pub(crate) fn owners(
    expression: &Expression,
    count: usize,
    is_circle: impl Fn(usize) -> bool,
) -> (Vec<usize>, Vec<u32>) {
    let used = expression.nodes().iter().zip(uses(expression));
    let mut order: Vec<usize> = used
        .filter_map(|(node, uses)| match *node {
            Node::Operand(number) if uses > 0 => Some(number),
            _ => None,
        })
        .collect();
    order.sort_unstable_by_key(|&number| (!is_circle(number), number));
    order.dedup();
    let mut owners = vec![NONE; count];
    (0..).zip(&order).for_each(|(owner, &number)| owners[number] = owner);
    (order, owners)
}

/// Gives `finish` the result's boundary and its area.
pub(crate) fn on_earth<T: Trees, R>(
    input: &BooleanInput,
    shapes: &[EarthOperand],
    finish: impl FnOnce(&SphereDiagram<'_>, &Boundary<[f64; 3]>, f64) -> R,
) -> Result<R, MethodError> {
    let (order, owners) =
        owners(input.expression(), shapes.len(), |i| matches!(shapes[i], EarthOperand::Cap(_)));
    let (mut caps, mut sets) = (Vec::new(), Vec::new());
    for &number in &order {
        match &shapes[number] {
            EarthOperand::Cap(circle) => caps.push(circle.cap()),
            EarthOperand::Region(region) => {
                let borders = region.borders();
                sets.push((owners[number], borders.edges.clone(), borders.at_reference[0].1 > 0));
            }
            _ => return Err(unknown_operand()),
        }
    }
    let borders = Borders::of_sets(&Sphere, sets)?;
    let diagram = SphereDiagram::new(&caps, &borders, input.earth());
    let pieces = boundary::<T, _>(
        &diagram,
        Forest::new(input.expression(), &owners, order.len()),
        order.len(),
    );
    let origin = diagram.origin_for(pieces.iter().map(|entry| &entry.0));
    let area = diagram.settle(integral(&diagram, &pieces, origin), |holds| {
        let mut inside = vec![false; order.len()];
        holds.iter().for_each(|&(owner, count)| inside[owner as usize] = count > 0);
        input.expression().evaluate(|number| inside.get(owners[number] as usize) == Some(&true))
    });
    Ok(finish(&diagram, &pieces, area))
}

pub(crate) fn unknown_operand() -> MethodError {
    MethodError::Unsupported("this method does not know that kind of operand".into())
}

/// Pieces, each with 1 if the region is on its left and −1 if on its right.
pub(crate) type Boundary<P> = Vec<(Piece<P>, f64)>;

pub(crate) fn boundary<T: Trees, D: Diagram>(
    diagram: &D,
    forest: Forest,
    owners: usize,
) -> Boundary<D::Point> {
    let circuit = Circuit::<T>::new(forest);
    let tracers = diagram.walk_all(|| Tracer {
        circuit: circuit.clone(),
        counts: vec![0; owners],
        found: Vec::new(),
    });
    tracers.into_iter().flat_map(|tracer| tracer.found).collect()
}

pub(crate) fn integral<D: Diagram>(
    diagram: &D,
    pieces: &Boundary<D::Point>,
    origin: D::Point,
) -> f64 {
    Sum::of(pieces.iter().map(|(piece, sign)| sign * diagram.integral(piece, origin)))
}

struct Tracer<T, P> {
    circuit: Circuit<T>,
    counts: Vec<i32>,
    found: Boundary<P>,
}

impl<T: Trees, P> State for Tracer<T, P> {
    #[inline]
    fn change(&mut self, owner: u32, step: i32) {
        let count = &mut self.counts[owner as usize];
        let was_inside = *count > 0;
        *count += step;
        if was_inside != (*count > 0) {
            self.circuit.set(owner, !was_inside);
        }
    }
}

impl<T: Trees, P: Copy + Send> Visitor<P> for Tracer<T, P> {
    const REGION_ONLY: bool = false;

    fn piece(&mut self, piece: &Piece<P>, to_left: &[(u32, i32)]) {
        let right = self.circuit.value();
        to_left.iter().for_each(|&(owner, step)| self.change(owner, step));
        let left = self.circuit.value();
        to_left.iter().for_each(|&(owner, step)| self.change(owner, -step));
        if left != right {
            self.found.push((*piece, if left { 1.0 } else { -1.0 }));
        }
    }
}
