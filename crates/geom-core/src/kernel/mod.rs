//! The geometry that the workspace's crates share. `disccover` does not re-export it, and it is
//! not part of the stable interface.

pub mod arc;
pub mod borders;
pub mod cap;
pub mod cell;
pub mod crossing;
pub mod diagram;
pub mod dissolve;
mod graph;
pub mod ground;
pub mod index;
pub mod nearby;
pub mod plane_diagram;
pub mod predicates;
pub mod rim;
pub mod rings;
pub mod space;
pub mod sphere_area;
pub mod sphere_diagram;
pub mod sum;
pub mod sweep;
pub mod weld;
pub mod wide;
pub mod window;

/// The help for the parameter `simd` of a method that has a vectorised kernel.
pub const SIMD_HELP: (&str, &str) = ("simd", "use vector instructions; the answer is the same");

/// The instruction set for a vectorised kernel: the best that this processor has, or none.
pub fn simd_level(simd: bool) -> fearless_simd::Level {
    if simd { fearless_simd::Level::new() } else { fearless_simd::Level::fallback() }
}
