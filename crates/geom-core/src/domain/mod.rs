//! Piecewise circular domains: rings of segments and arcs, with holes and several parts.

mod linking;
mod polygons;
mod rings;
mod side;
mod subtract;

pub use linking::PreciseSide;
pub use rings::Domain;
pub use side::{CircleArc, Side};
