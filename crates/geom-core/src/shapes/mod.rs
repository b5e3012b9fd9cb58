//! Simple shapes in the plane and on the unit sphere, and exact predicates on them.

mod anchored;
mod cap;
mod circle;
mod clusters;
mod error;
mod hull;
mod nearby;
mod point;
mod polygon;
mod predicates;
mod range;
mod rect;
mod ring;
mod sphere;

pub use anchored::Anchored;
pub use cap::Cap;
pub(crate) use cap::DOUBLE_DOUBLE_ZERO;
pub use circle::Circle;
pub use clusters::clusters;
pub use error::ShapeError;
pub(crate) use hull::{convex_hull, diameter};
pub use nearby::Points;
pub use point::{Point, Segment, Vector};
pub use polygon::Polygon;
pub use predicates::{axis_crossing, is_left, orient, precise_orient, ray_crossing};
pub(crate) use range::{LARGEST, checked, checked_radius};
pub use rect::Rect;
pub use ring::{GENERIC_SHARE, encloses, ring_edges, signed_area};
pub use sphere::{from_degrees, to_degrees, triangle_area};
