//! The result of an expression as a shape.

use geom_core::kernel::earth::EarthArrangement;
use geom_core::kernel::numeric::V3;
use geom_core::problems::{BooleanInput, Operands};
use geom_core::{Context, Domain, MethodError};

use crate::heavy_light::HeavyLight;
use crate::on_earth::on_earth;
use crate::tracer::Boundary;

/// The boundary of an expression's result, for a map.
#[derive(Clone, Debug)]
pub enum Outline {
    /// In the plane.
    Plane(Domain),
    /// Closed chains of short edges on the unit sphere.
    Earth(Vec<[V3; 2]>),
}

/// The boundary of an expression's result.
///
/// # Errors
/// As for its area.
pub fn result_outline(input: &BooleanInput) -> Result<Outline, MethodError> {
    let (expression, context) = (input.expression(), &Context::default());
    Ok(match input.operands() {
        Operands::Plane(shapes) => {
            let (_, sides) = crate::plane::solve::<HeavyLight>(expression, shapes, context)?;
            Outline::Plane(Domain::from_sides(sides)?)
        }
        Operands::Earth(shapes) => {
            // Any tolerance so coarse gives 60 sides to a circle, which is enough for a map.
            let trace = |arrangement: &EarthArrangement<'_>, pieces: &Boundary<V3>, _| {
                let edges = |ring: Vec<V3>| {
                    (0..ring.len()).map(move |i| [ring[i], ring[(i + 1) % ring.len()]])
                };
                let rings = input.earth().polylines(arrangement.caps(), pieces, 1.0);
                rings.map(|rings| rings.flat_map(edges).collect())
            };
            Outline::Earth(on_earth::<HeavyLight, _>(input, shapes, context, trace)??)
        }
    })
}
