//! Circles and polygons as users have them, before it is known which space they are in.

mod circles;
mod lattice;
mod polygons;
#[cfg(feature = "files")]
mod raster;
mod weighing;
mod weights;

pub use circles::Circles;
pub use polygons::Polygons;
#[cfg(feature = "files")]
pub(crate) use weighing::Origin;
pub(crate) use weighing::Weighing;
pub use weights::Weights;
