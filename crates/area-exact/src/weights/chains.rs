//! A polygon's edges in nested chains, so that a search passes over long stretches of them at once.

use std::ops::Range;

use geom_core::kernel::numeric::Sum;
use geom_core::{Point, Rect, Segment};

/// A chain of more edges than this is made of shorter ones.
const SHORT: usize = 8;
/// Of at most so many.
const PARTS: usize = 4;

/// Edges in their order, with the polygon on their left.
pub(super) struct Chains {
    edges: Vec<Segment>,
    /// Each comes just before its parts.
    chains: Vec<Chain>,
}

/// Some consecutive edges.
pub(super) struct Chain {
    pub(super) bounds: Rect,
    /// ∫ x dy along them.
    pub(super) integral: f64,
    /// Whether each starts where the last ends.
    pub(super) is_joined: bool,
    edges: Range<usize>,
    /// The place of the first later chain that is no part of it.
    after: usize,
}

/// The x of an edge at a y within its height.
#[inline]
pub(super) fn x_at(edge: Segment, y: f64) -> f64 {
    edge.from.x + edge.direction().x * ((y - edge.from.y) / edge.direction().y)
}

/// ∫ x dy along the part of an edge that is below y.
fn strip(edge: Segment, y: f64) -> f64 {
    if edge.from.y.min(edge.to.y) >= y {
        return 0.0;
    }
    let [from, to] =
        [edge.from, edge.to].map(|end| if end.y <= y { end } else { Point::new(x_at(edge, y), y) });
    0.5 * (from.x + to.x) * (to.y - from.y)
}

impl Chain {
    /// Whether it has no parts but its edges.
    pub(super) fn is_short(&self) -> bool {
        self.edges.len() <= SHORT
    }
}

impl Chains {
    pub(super) fn new(edges: Vec<Segment>) -> Self {
        let mut own = Self { edges, chains: Vec::new() };
        own.add(0..own.edges.len());
        own
    }

    fn add(&mut self, range: Range<usize>) {
        let (place, edges) = (self.chains.len(), &self.edges[range.clone()]);
        self.chains.push(Chain {
            bounds: edges.iter().fold(Rect::EMPTY, |all, &edge| all.union(edge.into())),
            integral: Sum::of(edges.iter().map(|&edge| strip(edge, f64::INFINITY))),
            is_joined: edges.is_sorted_by(|a, b| a.to == b.from),
            edges: range.clone(),
            after: 0,
        });
        if range.len() > SHORT {
            let length = range.len().div_ceil(PARTS).next_multiple_of(SHORT);
            for first in range.clone().step_by(length) {
                self.add(first..range.end.min(first + length));
            }
        }
        self.chains[place].after = self.chains.len();
    }

    pub(super) fn edges(&self) -> &[Segment] {
        &self.edges
    }

    /// Shows `opens` the whole with its edges, and in order the parts of each chain that it accepts.
    #[inline]
    pub(super) fn search(&self, mut opens: impl FnMut(&Chain, &[Segment]) -> bool) {
        let mut place = 0;
        while let Some(chain) = self.chains.get(place) {
            let is_opened = opens(chain, &self.edges[chain.edges.clone()]);
            place = if is_opened { place + 1 } else { chain.after };
        }
    }

    /// Whether an odd number of edges pass west of a point.
    pub(super) fn encloses(&self, Point { x, y }: Point) -> bool {
        let mut count = 0;
        self.search(|chain, edges| {
            let Rect { min, max } = chain.bounds;
            let is_level = min.y <= y && y < max.y && min.x < x;
            if is_level && chain.is_short() {
                let is_west =
                    |own: &&Segment| (own.from.y > y) != (own.to.y > y) && x_at(**own, y) < x;
                count += edges.iter().filter(is_west).count();
            }
            is_level
        });
        count % 2 == 1
    }

    /// The polygon's area below a y.
    pub(super) fn area_below(&self, y: f64) -> f64 {
        let mut area = 0.0;
        self.search(|chain, edges| {
            let is_cut = chain.bounds.min.y < y && y < chain.bounds.max.y;
            if is_cut && chain.is_short() {
                area += edges.iter().map(|&edge| strip(edge, y)).sum::<f64>();
            } else if chain.bounds.max.y <= y {
                area += chain.integral;
            }
            is_cut
        });
        area
    }
}
