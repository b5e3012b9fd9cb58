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
//! [`area`], [`earth_area`], [`per_circle`], [`covered`], [`uncovered`] and [`gradient`] are exact.
//! [`solve`] answers any other [`Problem`], and a [`Solver`] chooses the method and its parameters.
//! To add a method, implement [`Method`], call [`register_method!`], and check it with
//! [`conformance`].
//!
//! What this crate exports and documents is the stable interface; the crates under it are not.
//! Its features, both on by default, are `cli` (the command, the harness and every file format) and
//! `gpu`.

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
pub use geom_core::problems::{
    Area, AreaAnswer, AreaInput, Ball, Boolean, BooleanInput, Budget, EarthArea, EarthAreaInput,
    EarthOperand, Expression, Goal, Node, Operands, Operator, Outage, OutageAnswer, OutageInput,
    Overlap, Overlaps, OverlapsAnswer, OverlapsInput, Place, PlaceAnswer, PlaceInput, PlaneOperand,
    Scene, Site, SiteAnswer, SiteInput, Surface, SurfaceAnswer, SurfaceInput, SyntaxError, Term,
};
pub use geom_core::registry::{
    MethodInfo, Parameters, ProblemInfo, RegistryError, Solver, methods, problems,
};
pub use geom_core::{
    Circle, CircleArc, Context, Detail, Details, Domain, Earth, GeoCircle, GeoRegion, Method,
    MethodError, Point, Polygon, Problem, Rect, Region, RegionNote, Segment, ShapeError, Side,
    Vector, register_method,
};
pub use overlap_gpu::shared_area;
/// The version of `rand` whose traits [`Context::rng`] implements.
pub use rand;
pub use sphere_bool::earth_area;

/// Solves a problem with its default method, that method's default parameters, and the seed 0.
///
/// ```
/// use disccover::{Domain, Rect, Region, Site, SiteInput};
///
/// let field = Region::new([Rect::new((0.0, 0.0), (2.0, 2.0))])?;
/// let site = disccover::solve::<Site>(&SiteInput::new(Domain::from(&field), 1.0, None)?)?;
/// assert!((site.center() - field.bounds().center()).length() < 0.01);
/// # Ok::<(), disccover::MethodError>(())
/// ```
///
/// # Errors
/// The method's own.
pub fn solve<P: Problem>(input: &P::Input) -> Result<P::Answer, MethodError> {
    Solver::<P>::new(P::DEFAULT_METHOD, &Parameters::new())?.solve(input, &Context::default())
}
