//! Polygon overlay, in the plane and on the sphere: from rings as people give them to a region
//! whose edges meet only at their ends, and parts cut out of such a region.

mod cell;
mod clip;
mod clipped_region;
mod dissolve;
mod geometry;
mod graph;
mod link;
mod nest;
mod note;
mod plane;
mod region;
mod snap;
mod sphere;
mod valid;

pub use cell::{Cell, classify_eight};
pub use clip::clipped;
pub use clipped_region::ClippedRegion;
pub(crate) use dissolve::{dissolve, positive};
pub use geometry::Geometry;
pub(crate) use graph::{Edge, Graph};
pub(crate) use link::link;
pub(crate) use nest::nest;
pub use note::RegionNote;
pub use plane::{Plane, coordinates};
pub use region::Region;
pub use snap::snap_ends;
pub use sphere::{REFERENCE, Sphere, path_test};
pub(crate) use valid::valid_polygons;
