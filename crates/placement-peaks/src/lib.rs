//! The places where one more circle reaches the most weight. It serves `cover-analysis`, and is not
//! part of the stable interface.

mod climb;
mod deepest;
mod disks;
mod faces;
mod geodesic;

#[doc(hidden)]
pub use self::{climb::best_place, disks::Disks, faces::Face};
