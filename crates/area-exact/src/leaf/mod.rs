//! The vector kernel, which finds the arcs and edges that bound each depth within one tile.
//!
//! `trace` runs the steps in this order:
//!
//! 1. `disks` copies the tile's disks into columns, in the tile's own frame.
//! 2. `edges` follows the region's edges through them.
//! 3. `screen` rules out most pairs of disks in single precision, with the test in `sectors`.
//!    Where many are left, or every disk is far larger than the tile, `crowd` rules out the rest.
//! 4. `pairs` crosses the pairs that are left, in double precision.
//! 5. `count` ranks the crossings round each circle, and so finds its arcs.
//!
//! Steps 2, 4 and 5 are a vector copy of the arrangement's sweep. They earn their place by being
//! about nine times as fast, and hand every tie and near-tangency back to it.

mod count;
mod cover;
mod crowd;
mod disks;
mod edges;
mod outline;
mod pairs;
mod screen;
mod sectors;
mod trace;

pub(crate) use outline::Outline;
pub(crate) use trace::{Leaf, LeafJob};
