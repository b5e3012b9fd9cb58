//! The exact area that disks cover in a region.
//!
//! The plane is cut into tiles of a thousand circles or so. In each, Green's theorem sums the arcs
//! and edges that bound the covered part, in coordinates of the tile's own. Circles that cannot
//! show are dropped on the way, which keeps the work near-linear at any density.
//!
//! ```
//! use geom_core::{Circle, Region, problems::AreaInput};
//!
//! let corner = Region::polygon([(0.0, 0.0), (9.0, 0.0), (0.0, 9.0)])?;
//! let input = AreaInput::new(vec![Circle::new(0.0, 0.0, 2.0)?]).within(corner);
//! assert!((area_exact::area(&input).covered() - std::f64::consts::PI).abs() < 1e-14);
//! # Ok::<(), geom_core::ShapeError>(())
//! ```

mod area;
mod arrangement;
mod boundary;
mod count;
mod disks;
mod edges;
mod gradient;
mod grid;
mod inclusive;
mod lanes;
mod leaf;
mod objective;
mod outline;
mod pairs;
mod per_circle;
mod prune;
mod raster;
mod screen;
mod sectors;
mod survey;
mod tiles;
mod zones;

pub use area::{Exact, area};
pub use arrangement::exclusive;
pub use boundary::{covered, uncovered};
pub use gradient::{Gradient, gradient};
pub use objective::Objective;
pub use per_circle::{Contribution, per_circle};
