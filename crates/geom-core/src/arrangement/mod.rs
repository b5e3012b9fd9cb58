//! Arrangements of circles and polygon edges, in the plane and on the sphere.
//!
//! Each curve is swept once, from one crossing to the next. That cuts it into pieces, and tells
//! which disks and polygons lie on either side of each. Every area is then a sum of Green's
//! integrals along the pieces that bound it.

mod arc;
mod borders;
mod crossing;
mod depth;
mod depth_sums;
mod disk;
mod lens;
mod pieces;
mod plane;
mod pseudo_angle;
mod small_circle;
mod sphere;
mod spherical_area;
mod sweep;
mod walk;

pub use arc::{CircularSegment, chord_area, equal_area_corners, finest_tolerance, wedge_area};
pub use borders::{Borders, Steps, add_step};
pub use crossing::{CirclePoint, ClippedEdge, EdgeCrossing, Meeting};
pub use depth::{Depth, DepthPiece, boundary_pieces, trace_depths};
pub use depth_sums::DepthSums;
pub use disk::Disk;
pub use lens::{Lens, NEAR_TANGENT};
pub use pieces::{Arrangement, Curve, Piece, Visitor};
pub use plane::PlaneArrangement;
pub use pseudo_angle::{FULL_CIRCLE, holds_start, pseudo_angle, pseudo_angles};
pub use small_circle::SmallCircle;
pub use sphere::{AreaMeasure, SphereArrangement};
pub use spherical_area::{
    SPHERE_AREA, apex, arc_angle, resolve_area, sector_area, spokes_integral,
};
pub use sweep::{REGION, State, Sweep};
