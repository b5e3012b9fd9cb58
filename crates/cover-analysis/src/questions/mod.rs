//! What can be asked of an [`Analysis`](crate::Analysis), a file to each question.

mod area;
mod boolean;
mod circle_groups;
mod contact;
mod coverage;
mod groups;
mod overlaps;
mod place;
mod radius_steps;
mod search_plane;
mod shapes;
mod sites;
mod weights;

pub use boolean::Composite;
pub use coverage::{Coverage, CoveredWeight};
pub use groups::Group;
pub use overlaps::OverlapTable;
pub use place::{Layout, PlaceRequest};
pub use radius_steps::RadiusStep;
pub use search_plane::NewCircle;
pub use shapes::Shapes;
pub use sites::{NewSite, SitePlan, SiteRequest};
pub use weights::{CircleWeight, PointReach};
