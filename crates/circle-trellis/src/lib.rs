//! Librino, Levorato and Zorzi, "An algorithmic solution for computing circle intersection areas
//! and its applications to wireless communications", arXiv:1204.3569. Linking this crate registers
//! the trellis, the Monte Carlo method that it is compared with, and the outage study's methods.
//!
//! ```
//! use circle_trellis as _;
//! use geom_core::problems::{AreaInput, Overlaps, OverlapsInput};
//! use geom_core::registry::{Parameters, Solver};
//! use geom_core::{Circle, Context};
//!
//! let circles = vec![Circle::new(0.0, 0.0, 1.0)?, Circle::new(1.0, 0.0, 1.0)?];
//! let trellis = Solver::<Overlaps>::new("trellis", &Parameters::new())?;
//! let answer = trellis.solve(&OverlapsInput::new(AreaInput::new(circles)), &Context::default())?;
//! assert_eq!(answer.exclusive()[2].circles(), [0, 1]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod geometry;
mod monte_carlo;
mod outage;
mod trellis;

const SOURCE: &str = "Librino, Levorato and Zorzi, arXiv:1204.3569";
