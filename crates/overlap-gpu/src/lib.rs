//! The best place for one more disk on a piecewise circular domain, after "Computing the maximum
//! overlap of a disk and a piecewise circular domain under translation". Linking this crate
//! registers that paper's methods and our own `branch-bound`.
//!
//! ```
//! use geom_core::{Circle, Domain, Region};
//!
//! let corner = Domain::from(&Region::polygon([(0.0, 0.0), (9.0, 0.0), (0.0, 9.0)])?);
//! let quarter = overlap_gpu::shared_area(&corner, &Circle::new(0.0, 0.0, 2.0)?);
//! assert!((quarter - std::f64::consts::PI).abs() < 1e-14);
//! # Ok::<(), geom_core::ShapeError>(())
//! ```

mod adaptive;
mod bound;
mod branch_bound;
mod chains;
#[cfg(feature = "gpu")]
mod gpu;
mod grid;
mod terms;
mod uniform;

use geom_core::{Circle, Domain};

const SOURCE: &str =
    "Computing the maximum overlap of a disk and a piecewise circular domain under translation";

/// The exact area that a disk shares with a domain (section 2).
pub fn shared_area(domain: &Domain, disk: &Circle) -> f64 {
    if disk.radius() == 0.0 || !domain.bounds().has_area() {
        return 0.0;
    }
    let chains = chains::Chains::new(domain, disk.radius());
    chains.area_at(chains.to_local(disk.center())) * disk.radius().powi(2)
}
