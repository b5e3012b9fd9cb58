//! The spatial index: a bounding-volume hierarchy of boxes, in two or three dimensions.

mod bounds;
mod box_tree;
mod lists;

pub use bounds::Bounds;
pub use box_tree::BoxTree;
pub use lists::Lists;
