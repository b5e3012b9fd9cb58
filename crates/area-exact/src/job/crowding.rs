//! How crowded a tile is.

use std::f64::consts::PI;

use crate::tiling::{CircleStats, Tile};

/// The most circles in a leaf where each may overlap all the others.
pub(super) const LEAF_CIRCLES: usize = 320;
/// With no more circles than this, a cut would copy more than it saves.
pub(super) const FEW_CIRCLES: usize = 16;
/// Pruning by power pays once a tile is at most this many mean radii wide.
const PRUNED_RADII: f64 = 4.0;

/// The figures of a tile's circles that decide how it is treated.
#[derive(Clone, Copy)]
pub(super) struct Crowding {
    pub(super) stats: CircleStats,
    pub(super) mean_radius: f64,
    /// How many of its circles cover a point, on average.
    pub(super) mean_depth: f64,
}

impl Crowding {
    pub(super) fn of(tile: &Tile<'_>, stats: CircleStats) -> Self {
        let mean_radius = stats.radii / tile.circles.len() as f64;
        // Its circles' centres are spread over the tile and a radius round it.
        let mean_depth = PI * stats.squares / tile.clip.rect.grown(mean_radius).area();
        Self { stats, mean_radius, mean_depth }
    }

    /// Whether nearly all its circles are larger than it is.
    pub(super) fn is_crowd(&self, tile: &Tile<'_>) -> bool {
        // Each radius counts up to the tile's size.
        self.mean_radius >= 0.9 * tile.clip.rect.size()
    }

    /// Whether its circles are so large beside it that they may all overlap.
    pub(super) fn is_tight(&self, tile: &Tile<'_>) -> bool {
        tile.clip.rect.size() <= PRUNED_RADII * self.mean_radius
    }
}
