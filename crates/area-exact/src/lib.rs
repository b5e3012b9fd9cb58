//! Exact answers about disks in a region, in the plane and on the Earth: the covered area by depth,
//! each circle's share, the overlaps, the boundaries and the gradient.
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

// The floors, from the ground up. Each uses only those that are listed before it.
mod lanes;

mod power;

mod copies;

#[doc(hidden)]
pub mod weights;

mod tiling;

mod leaf;

mod job;

mod charted;

mod disk_areas;

mod tracing;

mod cap_cull;

mod questions;

#[doc(hidden)]
pub mod terrain;

mod objective;

pub use objective::Objective;
pub use questions::{
    Contribution, Exact, Gradient, Part, area, covered, earth_area, exclusive, gradient,
    parts_on_map, per_circle, try_covered, try_uncovered, uncovered,
};
#[doc(hidden)]
pub use questions::{Demands, area_in, demands, parts_on_map_in, per_circle_in, weighed};
