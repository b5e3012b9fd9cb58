//! What can be asked of a scene, a file to each question. A function whose name ends in `_in` is
//! the same as its namesake, in a [`Context`](geom_core::Context) that can cancel it.

mod area;
mod boundary;
mod demands;
mod earth_area;
mod earth_boundary;
mod gradient;
mod inclusive;
mod labeller;
mod overlap_table;
mod overlaps;
mod per_cap;
mod per_circle;
mod point_sums;
mod points_in_parts;
pub mod weighed;

pub use area::{Exact, area, area_in};
pub use boundary::{covered, try_covered, try_uncovered, uncovered};
pub use demands::{Demands, demands};
pub use earth_area::earth_area;
pub use earth_boundary::{Part, parts_on_map, parts_on_map_in};
pub use gradient::{Gradient, gradient};
pub use overlaps::exclusive;
pub use per_circle::{Contribution, per_circle, per_circle_in};
