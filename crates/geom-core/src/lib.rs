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
mod point;
pub mod problems;
mod rect;
mod region;
pub mod registry;
pub mod scenes;

pub use circle::Circle;
pub use context::Context;
pub use details::{Detail, Details};
pub use domain::{Arc, Domain, Side};
pub use earth::{Earth, GeoCircle, GeoRegion, LocalPlane};
pub use error::{MethodError, ShapeError, suggestion};
pub use method::{Method, Problem};
pub use point::{Point, Segment, Vector};
pub use rect::Rect;
pub use region::{Polygon, Region, RegionNote};

#[doc(hidden)]
pub use inventory;
