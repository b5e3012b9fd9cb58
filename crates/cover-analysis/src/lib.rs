//! A scene of circles in the plane or on the Earth, and all that can be asked of it.
//!
//! Every front end stands on this crate, which makes every decision between the input and the
//! answer: plane or Earth, units, projecting and back, tolerances. Methods come from the registry,
//! so a program must link those that it asks for; the crate `disccover` links them all.
//!
//! ```
//! use cover_analysis::{Analysis, Circles, Run};
//!
//! let field = geo_types::Rect::new((0.0, 0.0), (4.0, 4.0));
//! let circles = Circles::xy([[0.0, 0.0, 2.0], [4.0, 4.0, 2.0]]);
//! let analysis = Analysis::builder().circles(circles).region(field).build()?;
//! let covered = analysis.area(&Run::default())?.covered();
//! assert!((covered - 2.0 * std::f64::consts::PI).abs() < 1e-12);
//! # Ok::<(), cover_analysis::Error>(())
//! ```

// The floors, from the ground up. Each uses only those that are listed before it.
mod error;

mod units;

mod run;

mod input;

mod analysis;

mod doubts;

mod builder;

mod questions;

mod rows;

mod tiles;

#[cfg(feature = "files")]
mod counts;

#[cfg(feature = "files")]
mod maps;

pub use analysis::Analysis;
pub use builder::AnalysisBuilder;
pub use error::Error;
pub use input::{Circles, Polygons, Weights};
pub use questions::{
    ChoiceRequest, CircleWeight, Composite, Coverage, CoveredWeight, Group, Layout, NewCircle,
    NewSite, OverlapTable, PlaceRequest, PointReach, RadiusStep, Shapes, SitePlan, SiteRequest,
};
pub use run::{Run, Solved};
#[doc(hidden)]
pub use tiles::{Delivery, Tiles};
pub use units::Units;
