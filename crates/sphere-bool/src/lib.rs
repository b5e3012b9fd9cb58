//! Areas of composite regions, after Zhou Renfei, "An efficient algorithm for computing the area of
//! composite spherical regions": Boolean expressions of disks or caps, coverage on the Earth, and
//! the surface of a union of balls.
//!
//! ```
//! use geom_core::{Earth, problems::EarthAreaInput};
//!
//! let circles = vec![Earth::Unit.circle(0.0, 90.0, std::f64::consts::FRAC_PI_2)?];
//! let north = sphere_bool::earth_area(&EarthAreaInput::new(circles))?.covered();
//! assert!((north - std::f64::consts::TAU).abs() < 1e-14);
//! # Ok::<(), geom_core::MethodError>(())
//! ```

mod boolean;
mod circuit;
mod cull;
mod earth;
mod heavy_light;
mod integration;
mod outline;
mod plane;
mod surface;

pub use earth::earth_area;
pub use outline::{Outline, Part, parts_on_map, result_outline};

const SOURCE: &str =
    "Zhou Renfei, An efficient algorithm for computing the area of composite spherical regions";
