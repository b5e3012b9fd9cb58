//! The questions that methods answer, each with its input and its answer.

mod area;
mod boolean;
mod earth_area;
mod expression;
mod outage;
mod overlaps;
mod place;
mod scene;
mod select;
mod site;
mod surface;
mod syntax;

pub use area::{Area, AreaAnswer, AreaInput};
pub use boolean::{Boolean, BooleanInput, EarthOperand, Operands, PlaneOperand};
pub use earth_area::{EarthArea, EarthAreaInput};
pub use expression::{Expression, Node, Operator, Term};
pub use outage::{Outage, OutageAnswer, OutageInput};
pub use overlaps::{Overlap, Overlaps, OverlapsAnswer, OverlapsInput};
pub use place::{Budget, Goal, Place, PlaceAnswer, PlaceInput};
pub use scene::Scene;
pub use select::{Select, SelectAnswer, SelectGoal, SelectInput};
pub use site::{Site, SiteAnswer, SiteInput};
pub use surface::{Ball, Surface, SurfaceAnswer, SurfaceInput};
pub use syntax::SyntaxError;

use crate::registry::ProblemInfo;

inventory::submit!(ProblemInfo::of::<Area>());
inventory::submit!(ProblemInfo::of::<Boolean>());
inventory::submit!(ProblemInfo::of::<EarthArea>());
inventory::submit!(ProblemInfo::of::<Outage>());
inventory::submit!(ProblemInfo::of::<Overlaps>());
inventory::submit!(ProblemInfo::of::<Place>());
inventory::submit!(ProblemInfo::of::<Select>());
inventory::submit!(ProblemInfo::of::<Site>());
inventory::submit!(ProblemInfo::of::<Surface>());
