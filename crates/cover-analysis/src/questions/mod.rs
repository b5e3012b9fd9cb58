//! What can be asked of an [`Analysis`](crate::Analysis), a file to each question.

mod among_points;
mod area;
mod boolean;
mod choose;
mod circle_groups;
mod contact;
mod coverage;
mod groups;
mod layout;
mod open_points;
mod overlaps;
mod place;
mod place_request;
mod plan;
mod radius_steps;
mod search_plane;
mod shapes;
mod site_search;
mod sites;
mod weights;

pub use boolean::Composite;
pub use coverage::{Coverage, CoveredWeight};
pub use groups::Group;
pub use layout::Layout;
pub use overlaps::OverlapTable;
pub use place_request::{ChoiceRequest, PlaceRequest};
pub use plan::NewCircle;
pub use radius_steps::RadiusStep;
pub use shapes::Shapes;
pub use sites::{NewSite, SitePlan, SiteRequest};
pub use weights::{CircleWeight, PointReach};
