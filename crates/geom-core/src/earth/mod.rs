//! Circles, regions and lengths on the Earth. Its geometry is done on the unit sphere, to which
//! WGS84 is mapped conformally.

mod antimeridian;
mod chart;
mod circle;
mod edges;
mod flat_map;
mod length;
mod local;
mod model;
mod polylines;
mod region;
mod wgs84;

pub use chart::{Chart, Stroke};
pub use circle::GeoCircle;
pub use edges::Edges;
pub use length::{Length, Unit};
pub use local::LocalPlane;
pub use model::{Earth, EarthArrangement, Space};
pub use region::GeoRegion;
