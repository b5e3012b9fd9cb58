//! Circles that cover a region: how much is covered, how often, by which circles, where the gaps
//! are, and where more should go.
//!
//! An [`Analysis`] answers all of these, in the plane or on the Earth, from arrays, [`geo_types`]
//! shapes or files. This finds the gaps that three radars leave, and where three more should go:
//!
//! ```
//! use disccover::{Analysis, Circles, Length, Run, SiteRequest, geo_types::Rect};
//!
//! let radars = [(-104.5, 39.8), (-108.2, 39.1), (-104.2, 38.5)];
//! let analysis = Analysis::builder()
//!     .circles(Circles::around(radars, Length::km(150.0)))
//!     .region(Rect::new((-109.0, 37.0), (-102.0, 41.0)))
//!     .build()?;
//! let run = Run::default();
//!
//! let gaps = analysis.gaps(None, &run)?;
//! for (area, shape) in gaps.areas().iter().zip(gaps.to_polygons()?) {
//!     println!("a gap of {area:.0} km², with {} corners", shape.0[0].exterior().0.len());
//! }
//! let plan = analysis.sites(&SiteRequest::new(Length::km(150.0)).with_count(3), &run)?;
//! for site in plan.sites() {
//!     println!("a radar at {:.2?} adds {:.0} km²", site.circle().center(), site.gain());
//! }
//! assert!(plan.coverage().covered() > analysis.area(&run)?.covered());
//! analysis.warnings().iter().for_each(|warning| eprintln!("warning: {warning}"));
//! # Ok::<(), disccover::Error>(())
//! ```
//!
//! A [`Run`] chooses the method and its parameters. Its [`Context`] holds the seed, a listener to
//! the progress, and a [`CancelToken`].
//!
//! # Beneath an analysis
//!
//! [`area`], [`earth_area`], [`per_circle`], [`try_covered`], [`try_uncovered`] and [`gradient`]
//! are exact, and take validated shapes:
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
//! [`solve`] answers any other [`Problem`], and a [`Solver`] chooses the method and its parameters.
//! To add a method, implement [`Method`], call [`register_method!`], and check it with
//! [`conformance`].
//!
//! # Features
//!
//! All are on by default: `files` (every file format, and maps), `cli` (the command and the
//! harness, with `files`) and `gpu`.

// The linker drops a crate that is never named, and its methods with it.
#![cfg_attr(not(test), warn(unused_crate_dependencies))]
#[cfg(feature = "cli")]
use mimalloc as _;
use {
    area_baselines as _, area_quadtree as _, circle_trellis as _, placement_baselines as _,
    placement_gradient as _, placement_iqpd as _, placement_select as _, sphere_bool as _,
};

#[cfg(feature = "cli")]
mod cli;
pub mod conformance;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod front;

/// Reading files and drawing maps: what [`Circles::read`], [`Polygons::read`] and
/// [`Analysis::map`] take and give.
#[cfg(feature = "files")]
pub mod files {
    pub use geom_io::map::{Map, Picture};
    pub use geom_io::{
        Balls, Crs, Decimal, LayerOptions, Source, Summary, TableOptions, WeightOptions,
        write_atomically,
    };
}

pub use area_exact::{
    Contribution, Gradient, Objective, area, covered, earth_area, gradient, per_circle,
    try_covered, try_uncovered, uncovered,
};
#[cfg(feature = "cli")]
pub use cli::main;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub use cli::main_with;
pub use cover_analysis::{
    Analysis, AnalysisBuilder, ChoiceRequest, CircleWeight, Circles, Composite, Coverage,
    CoveredWeight, Error, Group, Layout, NewCircle, NewSite, OverlapTable, PlaceRequest,
    PointReach, Polygons, RadiusStep, Run, Shapes, SitePlan, SiteRequest, Solved, Units, Weights,
};
/// The version of `geo-types` whose shapes go in and come out.
pub use geo_types;
pub use geom_core::problems::{
    Area, AreaAnswer, AreaInput, Ball, Boolean, BooleanInput, Budget, EarthArea, EarthAreaInput,
    EarthOperand, Expression, Goal, Node, Operands, Operator, Outage, OutageAnswer, OutageInput,
    Overlap, Overlaps, OverlapsAnswer, OverlapsInput, Place, PlaceAnswer, PlaceInput, PlaneOperand,
    Scene, Select, SelectAnswer, SelectGoal, SelectInput, Site, SiteAnswer, SiteInput, Surface,
    SurfaceAnswer, SurfaceInput, SyntaxError, Term,
};
pub use geom_core::registry::{
    MethodInfo, Parameters, ProblemInfo, RegistryError, Solver, methods, problems,
};
pub use geom_core::{
    CancelToken, Circle, CircleArc, Context, Detail, Details, Domain, Earth, Edges, GeoCircle,
    GeoRegion, InputError, Length, Message, Meter, Method, MethodError, Point, Polygon, Problem,
    Rect, Region, RegionNote, Segment, Setting, ShapeError, Side, Space, Unit, Vector, Warning,
    WarningKind, register_method,
};
pub use overlap_gpu::shared_area;
/// The version of `rand` whose traits [`Context::rng`] implements.
pub use rand;

/// The examples in the README and the manual are tests.
#[cfg(doctest)]
#[doc = concat!(include_str!("../../../README.md"), include_str!("../../../docs/library.md"))]
struct Manual;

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
