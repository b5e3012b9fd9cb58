//! Tiles of the plane: what one holds, how its circles are thinned, and how it is cut into more.

mod cover_mask;
mod grid;
mod prune;
mod stats;
mod tile;

pub(crate) use cover_mask::CoverMask;
pub(crate) use grid::{Grid, quarters};
pub(crate) use prune::Pruner;
pub(crate) use stats::CircleStats;
pub(crate) use tile::{CHUNK, LEAF_PAIRS, NO_DISK, Tile};
