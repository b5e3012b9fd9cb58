//! A rectangle with all that matters to the cover within it.

use geom_core::kernel::overlay::ClippedRegion;

/// The most pairs of a circle and an edge in a deeply covered leaf, where every such pair is
/// tested.
pub(crate) const LEAF_PAIRS: usize = 8192;
/// Longer lists of circles are worked through in parts of this length, on threads.
pub(crate) const CHUNK: usize = 4096;

/// Stands where a disk's number would, if there is none.
pub(crate) const NO_DISK: u32 = u32::MAX;

/// A rectangle with the circles and edges that cross it.
pub(crate) struct Tile<'a> {
    /// The rectangle, and the region's part in it.
    pub(crate) clip: ClippedRegion<'a>,
    /// Places in the job's list of circles.
    pub(crate) circles: Vec<u32>,
    /// How many disks hold the whole tile. They are not among its circles.
    pub(crate) base_depth: usize,
    /// One of those, if there is any.
    pub(crate) holder: u32,
}
