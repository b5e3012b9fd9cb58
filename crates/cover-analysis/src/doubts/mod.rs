//! Warnings of a scene that is valid, but may not be the one that was meant.

mod places;
#[cfg(feature = "files")]
mod radii;
mod weights;
mod wording;

pub(crate) use wording::and_more;
