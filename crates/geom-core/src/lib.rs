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

// The floors, from the ground up. Each uses only those that are listed before it.
mod numeric;

mod index;

mod messages;

mod shapes;

mod control;

mod overlay;

mod arrangement;

mod domain;

mod earth;

mod details;

mod method;

pub mod registry;

pub mod problems;

pub mod scenes;

#[doc(hidden)]
pub mod kernel;

pub use control::{CancelToken, Context, Meter, MethodError};
pub use details::{Detail, Details};
pub use domain::{CircleArc, Domain, Side};
pub use earth::{Earth, Edges, GeoCircle, GeoRegion, Length, LocalPlane, Space, Unit};
pub use messages::{InputError, Message, Setting, Warning, WarningKind, suggestion};
pub use method::{Method, Problem};
pub use overlay::{Region, RegionNote};
pub use shapes::{Circle, Point, Polygon, Rect, Segment, ShapeError, Vector};

#[doc(hidden)]
pub use inventory;
