//! Circles that cover a region: how much is covered, how often, and where more should go.
//!
//! ```
//! use disccover::{AreaInput, Circle, Region};
//!
//! let field = Region::polygon([(0.0, 0.0), (4.0, 0.0), (4.0, 4.0), (0.0, 4.0)])?;
//! let circles = vec![Circle::new(0.0, 0.0, 2.0)?, Circle::new(4.0, 4.0, 2.0)?];
//! let answer = disccover::area(&AreaInput::new(circles).within(field));
//! assert!((answer.covered() - 2.0 * std::f64::consts::PI).abs() < 1e-12);
//! # Ok::<(), disccover::ShapeError>(())
//! ```
//!
//! Any registered method runs through a [`Solver`]. To add one, implement [`Method`], call
//! [`register_method!`], and check it with [`conformance`].

// The linker drops a crate that is never named, and its methods with it.
#![cfg_attr(not(test), warn(unused_crate_dependencies))]
use {area_baselines as _, area_quadtree as _, circle_trellis as _};

mod cli;
pub mod conformance;

pub use area_exact::area;
pub use cli::main;
pub use sphere_bool::earth_area;
pub use geom_core::problems::*;
pub use geom_core::registry::{
    MethodInfo, Parameters, ProblemInfo, RegistryError, Solver, methods, problems,
};
pub use geom_core::{
    Circle, Context, Detail, Details, Earth, GeoCircle, GeoRegion, Method, MethodError, Point, Polygon, Problem, Rect, Region,
    RegionNote, Segment, ShapeError, Vector, register_method,
};
/// The version of `rand` whose traits [`Context::rng`] implements.
pub use rand;
