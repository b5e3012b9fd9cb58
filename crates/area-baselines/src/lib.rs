//! The area methods that the quadtree is compared with. Linking this crate registers them.
//!
//! Yi et al. (2026) name their baselines without defining them, so the definitions are ours. Each
//! has one parameter that sets its budget, runs on the rayon pool, and looks only at the circles
//! and edges near a point.
//!
//! ```
//! use area_baselines as _;
//! use geom_core::problems::{Area, AreaInput};
//! use geom_core::registry::{Parameters, Solver};
//! use geom_core::{Circle, Context};
//!
//! let input = AreaInput::new(vec![Circle::new(0.0, 0.0, 1.0)?]);
//! let grid = Solver::<Area>::new("uniform-grid", &Parameters::new())?;
//! assert!((grid.solve(&input, &Context::default())?.covered() - 3.1416).abs() < 1e-3);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod adaptive_subdivision;
mod boundary_integration;
mod grid_integration;
mod locator;
mod monte_carlo;
mod polygon_clipping;
mod quasi_monte_carlo;
#[doc(hidden)]
pub mod slabs;
mod triangulation;
mod uniform_grid;

const BASELINE: &str = "our version of a baseline in Yi et al. (2026), arXiv:2605.15627";
