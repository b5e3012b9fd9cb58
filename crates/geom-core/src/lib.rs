//! Validated shapes, the problems that disccover solves, and the registry of methods.
//!
//! ```
//! use geom_core::{Circle, Point, Region};
//!
//! let field = Region::polygon([(0.0, 0.0), (4.0, 0.0), (4.0, 3.0)])?;
//! assert_eq!(field.area(), 6.0);
//! assert!(field.contains(Point::new(3.0, 1.0)));
//! assert!(Circle::new(0.0, 0.0, -1.0).is_err());
//! # Ok::<(), geom_core::ShapeError>(())
//! ```

mod circle;
mod context;
mod details;
mod domain;
mod earth;
mod error;
pub mod kernel;
mod method;
mod note;
mod point;
mod polygon;
pub mod problems;
mod rect;
mod region;
pub mod registry;
pub mod scenes;
mod suggestion;

pub use circle::Circle;
pub use context::Context;
pub use details::{Detail, Details};
pub use domain::{CircleArc, Domain, Side};
pub use earth::{Earth, GeoCircle, GeoRegion, LocalPlane};
pub use error::{MethodError, ShapeError};
pub use method::{Method, Problem};
pub use note::RegionNote;
pub use point::{Point, Segment, Vector};
pub use polygon::Polygon;
pub use rect::Rect;
pub use region::Region;
pub use suggestion::suggestion;

#[doc(hidden)]
pub use inventory;
