//! Circles that cover a region: how much is covered, how often, by which circles, where the gaps
//! are, and where more should go.
//!
//! ```
//! use disccover::{AreaInput, Circle, Region};
//!
//! let square = geo_types::Rect::new((0.0, 0.0), (4.0, 4.0)).to_polygon();
//! let circles = vec![Circle::new(0.0, 0.0, 2.0)?, Circle::new(4.0, 4.0, 2.0)?];
//! let input = AreaInput::new(circles).within(Region::try_from(&square)?);
//! assert!((disccover::area(&input).covered() - 2.0 * std::f64::consts::PI).abs() < 1e-12);
//! # Ok::<(), disccover::ShapeError>(())
//! ```
//!
//! The functions here are the exact ones. Every [`Problem`] and registered method is reached
//! through a [`Solver`]. To add a method, implement [`Method`], call [`register_method!`], and
//! check it with [`conformance`].
//!
//! What this crate exports is the stable interface; the crates under it are not. Its features,
//! both on by default, are `cli` (the command, the harness and every file format) and `gpu`.

// The linker drops a crate that is never named, and its methods with it.
#![cfg_attr(not(test), warn(unused_crate_dependencies))]
#[cfg(feature = "cli")]
use mimalloc as _;
use {
    area_baselines as _, area_quadtree as _, circle_trellis as _, placement_baselines as _,
    placement_gradient as _, placement_iqpd as _,
};

#[cfg(feature = "cli")]
mod cli;
pub mod conformance;

pub use area_exact::{
    Contribution, Gradient, Objective, area, covered, gradient, per_circle, uncovered,
};
#[cfg(feature = "cli")]
pub use cli::main;
pub use geom_core::problems::*;
pub use geom_core::registry::{
    MethodInfo, Parameters, ProblemInfo, RegistryError, Solver, methods, problems,
};
pub use geom_core::{
    Arc, Circle, Context, Detail, Details, Domain, Earth, GeoCircle, GeoRegion, Method,
    MethodError, Point, Polygon, Problem, Rect, Region, RegionNote, Segment, ShapeError, Side,
    Vector, register_method,
};
pub use overlap_gpu::overlap;
/// The version of `rand` whose traits [`Context::rng`] implements.
pub use rand;
pub use sphere_bool::earth_area;
