//! Deals a tile's circles and edges out to a grid of smaller tiles.

use geom_core::kernel::shapes::axis_crossing;
use geom_core::{Circle, Point, Rect, invariant};
use rayon::prelude::*;

use super::cover_mask::CoverMask;
use super::stats::CircleStats;
use super::tile::{CHUNK, LEAF_PAIRS, Tile};
use crate::lanes::cell_of;

/// The circles that a new tile should get.
const TARGET_CIRCLES: f64 = 1400.0;
/// The narrowest tile that one cut makes, in radii: narrower ones would share too many circles.
const LEAST_RADII: f64 = 9.0;
/// The most tiles along an axis from one cut, which bounds the size of the lists.
const MOST_CUTS: f64 = 128.0;

pub(crate) struct Grid {
    axes: [Axis; 2],
    /// One set of lists for each chunk of the parent's circles.
    circles: Vec<Lists>,
    edges: Lists,
    /// The region's winding number at each tile's south-west corner.
    windings: Vec<i32>,
}

struct Axis {
    cuts: Vec<f64>,
    low: f64,
    count: f64,
    scale: f64,
    /// The most by which rounding moves a cut, in tiles.
    slack: f64,
}

/// A list of numbers for each tile, end to end.
struct Lists {
    ends: Vec<u32>,
    numbers: Vec<u32>,
}

impl Axis {
    fn new(low: f64, high: f64, count: f64) -> Self {
        let rounding = 4.0 * f64::EPSILON * low.abs().max(high.abs());
        // A tile stays several roundings wide.
        let count = count.min((high - low) / (4.0 * rounding)).clamp(1.0, MOST_CUTS).floor();
        let inner = (0..count as usize).map(|i| low + (high - low) * (i as f64 / count));
        let scale = count / (high - low);
        Self {
            cuts: inner.chain([high]).collect(),
            low,
            count,
            scale,
            slack: rounding * scale + 1e-9,
        }
    }

    fn len(&self) -> usize {
        self.cuts.len() - 1
    }

    /// The first and last tile that a range may touch.
    #[inline]
    fn span(&self, low: f64, high: f64) -> (u32, u32) {
        let place =
            |value: f64, slack: f64| cell_of((value - self.low) * self.scale + slack, self.count);
        (place(low, -self.slack), place(high, self.slack))
    }
}

impl Lists {
    /// A counting sort, which keeps each list in the order of `numbers`.
    fn new([across, up]: &[Axis; 2], numbers: &[u32], bounds: impl Fn(usize) -> Rect) -> Self {
        let row = across.len() as u32;
        let mut entries = vec![(0, 0); numbers.len() * 3 / 2 + 4];
        let mut count = 0;
        for &number in numbers {
            let rect = bounds(number as usize);
            let (west, east) = across.span(rect.min.x, rect.max.x);
            let (south, north) = up.span(rect.min.y, rect.max.y);
            let most = count + 4 + ((east - west + 1) * (north - south + 1)) as usize;
            if most > entries.len() {
                entries.resize(2 * most, (0, 0));
            }
            if (east - west) | (north - south) <= 1 {
                // Nearly all are in at most four tiles, and which ones is unpredictable.
                let (wide, tall) = (east > west, north > south);
                for (x, y, used) in [
                    (west, south, true),
                    (east, south, wide),
                    (west, north, tall),
                    (east, north, wide & tall),
                ] {
                    entries[count] = (y * row + x, number);
                    count += usize::from(used);
                }
            } else {
                for place in (south..=north).flat_map(|y| y * row + west..=y * row + east) {
                    entries[count] = (place, number);
                    count += 1;
                }
            }
        }
        let mut ends = vec![0; across.len() * up.len() + 1];
        entries[..count].iter().for_each(|&(place, _)| ends[place as usize + 1] += 1);
        (1..ends.len()).for_each(|place| ends[place] += ends[place - 1]);
        let mut numbers = vec![0; count];
        for &(place, number) in &entries[..count] {
            numbers[ends[place as usize] as usize] = number;
            ends[place as usize] += 1;
        }
        Self { ends, numbers }
    }

    fn get(&self, place: usize) -> &[u32] {
        let start = place.checked_sub(1).map_or(0, |before| self.ends[before]);
        &self.numbers[start as usize..self.ends[place] as usize]
    }
}

/// The side that should make leaves in one cut, without copying circles and edges too often.
fn best_side(tile: &Tile<'_>, stats: &CircleStats, limit: usize) -> f64 {
    let (circles, edges) = (tile.circles.len() as f64, tile.clip.edges.len() as f64);
    let area = tile.clip.rect.area();
    let mean_radius = stats.radii / circles;
    let is_deep = CoverMask::is_deep(std::f64::consts::PI * stats.squares / area, limit);
    let for_circles =
        if is_deep { 0.0 } else { (TARGET_CIRCLES * area / circles).sqrt() - 2.0 * mean_radius };
    // With k tiles along a side, each has 1/k² of the circles and about 1/k of the edges.
    let for_pairs = area.sqrt() / (circles * edges / LEAF_PAIRS as f64).cbrt();
    // An edge is dealt to every tile that its box meets, so tiles stay as large as those boxes.
    let spans =
        tile.clip.segments().map(|edge| Rect::from(edge).intersection(tile.clip.rect).area());
    let least_for_edges = (spans.sum::<f64>() / (circles + edges)).sqrt();
    let least_for_circles = LEAST_RADII * (stats.squares / circles).sqrt();
    for_circles.min(for_pairs).max(least_for_circles).max(least_for_edges)
}

/// A rectangle's quarters, or its halves if it is long. One too small for floating point to cut is
/// its only part.
pub(crate) fn quarters(rect: Rect) -> Vec<Rect> {
    let count = |side: f64| if 2.0 * side > rect.size() { 2.0 } else { 1.0 };
    let across = Axis::new(rect.min.x, rect.max.x, count(rect.width()));
    let up = Axis::new(rect.min.y, rect.max.y, count(rect.height()));
    let row = |ys: &[f64]| {
        across
            .cuts
            .windows(2)
            .map(|xs| Rect::new((xs[0], ys[0]), (xs[1], ys[1])))
            .collect::<Vec<_>>()
    };
    up.cuts.windows(2).flat_map(row).collect()
}

impl Grid {
    /// None if the tile is too small for floating point to cut.
    pub(crate) fn new(
        circles: &[Circle],
        tile: &Tile<'_>,
        stats: &CircleStats,
        limit: usize,
    ) -> Option<Self> {
        let (clip, rect) = (&tile.clip, tile.clip.rect);
        let side = best_side(tile, stats, limit).min(0.5 * rect.size());
        let axes = [
            Axis::new(rect.min.x, rect.max.x, (rect.width() / side).round()),
            Axis::new(rect.min.y, rect.max.y, (rect.height() / side).round()),
        ];
        let (columns, count) = (axes[0].len(), axes[0].len() * axes[1].len());
        if count == 1 {
            return None;
        }
        // At most 16 sets of lists, as each tile must gather its circles from all of them.
        let chunk = CHUNK.max(tile.circles.len().div_ceil(16));
        let deal = |numbers| Lists::new(&axes, numbers, |i| circles[i].bounds());
        let circles = tile.circles.par_chunks(chunk).with_max_len(1).map(deal).collect();
        let edges = Lists::new(&axes, &clip.edges, |i| clip.all_edges[i].into());
        let mut grid = Self { axes, circles, edges, windings: vec![clip.winding_at(rect.min)] };
        for place in 1..count {
            let before = if place % columns == 0 { place - columns } else { place - 1 };
            let (from, to) = (grid.rect(before).min, grid.rect(place).min);
            let crossed = grid.edges.get(before).iter().map(|&i| clip.all_edges[i as usize]);
            let change: i32 = crossed.map(|edge| axis_crossing(edge, from, to)).sum();
            grid.windings.push(grid.windings[before] + change);
        }
        Some(grid)
    }

    pub(crate) fn len(&self) -> usize {
        self.windings.len()
    }

    fn rect(&self, place: usize) -> Rect {
        let [across, up] = &self.axes;
        let corner = |step| {
            Point::new(
                across.cuts[place % across.len() + step],
                up.cuts[place / across.len() + step],
            )
        };
        Rect::new(corner(0), corner(1))
    }

    /// The tile at `place`, unless nothing in it can be covered.
    pub(crate) fn tile<'a>(&self, parent: &Tile<'a>, place: usize) -> Option<Tile<'a>> {
        let count: usize = self.circles.iter().map(|lists| lists.get(place).len()).sum();
        (count > 0 || parent.base_depth > 0).then(|| {
            let mut circles = Vec::with_capacity(count);
            invariant!(place < self.len());
            self.circles.iter().for_each(|lists| circles.extend_from_slice(lists.get(place)));
            let (edges, winding) = (self.edges.get(place), self.windings[place]);
            let clip = parent.clip.with_edges(self.rect(place), edges, winding);
            Tile { clip, circles, ..*parent }
        })
    }
}
