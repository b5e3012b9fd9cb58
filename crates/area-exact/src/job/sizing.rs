//! Judges whether a tile is simple enough to be solved, and small enough to keep its digits.

use std::f64::consts::PI;

use super::Job;
use super::crowding::{Crowding, FEW_CIRCLES, LEAF_CIRCLES};
use crate::tiling::{CoverMask, LEAF_PAIRS, Tile};

/// The most circles in a leaf where they overlap little.
const SHALLOW_CIRCLES: usize = 2400;
/// The most pairs of a circle and an edge in such a leaf.
const SHALLOW_PAIRS: usize = 4 * LEAF_PAIRS;
/// The most circles in a leaf in a crowd, where the work grows as the square of the count.
const CROWD_CIRCLES: usize = 64;
/// As [`FEW_CIRCLES`], for edges.
const FEW_EDGES: usize = 64;
/// Pruning cannot leave fewer circles than the depth limit, so a leaf may hold this many times
/// that besides.
const PRUNING_ROOM: usize = 4;
/// For accuracy: a leaf is at most this many times as wide as a circle whose own figures are asked
/// for. Its frame then rounds that circle's place by 1e-13 of the radius.
const WIDEST_FOR_EACH: f64 = 2e3;
/// For accuracy: a leaf's side squared is at most this many times its disks' area. Green's sum then
/// cancels at most five digits, which leaves the eleven that are promised.
const SPARSEST: f64 = 1e5;

impl Job<'_> {
    /// The most circles that a deeply covered leaf may have.
    pub(super) fn capacity(&self, tile: &Tile<'_>, crowding: &Crowding) -> usize {
        // A wide tile may be far less deep than the limit, and cutting it then parts its circles.
        let for_depth =
            if crowding.is_tight(tile) { self.limit(tile).saturating_mul(PRUNING_ROOM) } else { 0 };
        for_depth.saturating_add(if crowding.is_crowd(tile) { CROWD_CIRCLES } else { LEAF_CIRCLES })
    }

    /// Whether it is quick to solve however its circles overlap.
    pub(super) fn is_always_quick(&self, tile: &Tile<'_>, crowding: &Crowding) -> bool {
        let (circles, edges) = (tile.circles.len(), tile.clip.edges.len());
        let few_pairs =
            circles * edges <= LEAF_PAIRS || circles <= FEW_CIRCLES || edges <= FEW_EDGES;
        circles <= self.capacity(tile, crowding) && few_pairs
    }

    /// Whether its frame would round away digits that its smallest circle must keep.
    pub(super) fn loses_a_circle(&self, tile: &Tile<'_>, crowding: &Crowding) -> bool {
        self.is_per_circle && tile.clip.rect.size() > WIDEST_FOR_EACH * crowding.stats.least
    }

    /// Whether it is quick to solve as it is, and dense enough to keep its digits.
    pub(super) fn is_leaf(&self, tile: &Tile<'_>, crowding: &Crowding) -> bool {
        let (circles, edges) = (tile.circles.len(), tile.clip.edges.len());
        let is_sparse = tile.base_depth == 0
            && circles > 1
            && tile.clip.rect.size().powi(2) > SPARSEST * PI * crowding.stats.squares;
        let is_quick_as_shallow = !CoverMask::is_deep(crowding.mean_depth, self.limit(tile))
            && circles <= SHALLOW_CIRCLES
            && circles * edges <= SHALLOW_PAIRS;
        (is_quick_as_shallow || self.is_always_quick(tile, crowding))
            && !is_sparse
            && !self.loses_a_circle(tile, crowding)
    }
}
