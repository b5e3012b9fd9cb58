//! Weights: how people, or anything else that is counted, are spread over the ground.
//!
//! Plain area is the weight whose density is 1. For any density ρ, let F(x, y) be its running sum
//! along a row. Then the weight within a boundary is ∮ F dy, by Green's theorem, so a question
//! needs only the arcs and edges that it finds anyway, with another integral along them.
//!
//! 1. A question enters its pieces in a `ledger`, as `path`s with the accounts that they bound.
//! 2. `map` carries each path to the weights' own plane, as polynomial `curve`s.
//! 3. `grid` or `patches` integrates along those, all in one pass, so a raster is read only once.
//!
//! `points` have no density. Each is tested against the circles near it.

mod chains;
mod curve;
mod grid;
mod ledger;
mod map;
mod patches;
mod path;
mod points;
mod slivers;
mod spread;
mod survey;
mod variation;
mod window;

pub use grid::{Cells, Grid};
pub(crate) use ledger::Ledger;
pub use map::{Map, Projection};
pub use patches::Patches;
pub(crate) use path::Path;
pub(crate) use points::Reach;
pub use points::{Nearest, WeightedPoints, nearest};
pub use spread::{Spread, Weight};
pub(crate) use variation::{Annulus, Variation};
pub use window::GridLayout;
