//! Noding: splits edges where they meet, until they meet only at their ends.

use std::ops::ControlFlow;

use super::geometry::Geometry;
use crate::index::{Bounds, BoxTree};
use crate::shapes::ShapeError;

#[derive(Clone, Copy)]
pub(crate) struct Edge<const D: usize> {
    pub(crate) ends: [[f64; D]; 2],
    /// The winding number on its left less that on its right.
    pub(crate) weight: i32,
    /// Edges that coincide are merged if they have one owner.
    pub(crate) owner: u32,
    /// Whether a third edge touches its start, so that it need not share its predecessor's sides.
    pub(crate) junction: bool,
}

impl<const D: usize> Edge<D> {
    pub(crate) fn new(ends: [[f64; D]; 2], weight: i32) -> Self {
        Self { ends, weight, owner: 0, junction: false }
    }
}

/// Weighted edges that meet only at their ends.
pub(crate) struct Graph<const D: usize> {
    pub(crate) edges: Vec<Edge<D>>,
    pub(crate) tree: BoxTree<D>,
    /// One of the places where edges crossed.
    pub(crate) crossing: Option<[f64; D]>,
}

impl<const D: usize> Graph<D> {
    pub(crate) fn new(
        geometry: &impl Geometry<D>,
        edges: Vec<Edge<D>>,
    ) -> Result<Self, ShapeError> {
        Self::with_limit(geometry, edges, usize::MAX)
    }

    /// The same, but it gives up as soon as it has seen more than `most_crossings`.
    pub(crate) fn with_limit(
        geometry: &impl Geometry<D>,
        mut edges: Vec<Edge<D>>,
        most_crossings: usize,
    ) -> Result<Self, ShapeError> {
        /// The snapping distance doubles each round, so it ends at 2e-9 of the coordinates' size.
        const ROUNDS: i32 = 24;
        let mut crossing = None;
        for round in 0..ROUNDS {
            edges.retain(|edge| edge.weight != 0 && edge.ends[0] != edge.ends[1]);
            let tree = BoxTree::new(edges.iter().map(|edge| geometry.bounds(edge.ends)));
            // A rounded crossing bends its edges, which may then cross others. Each round snaps
            // crossings to ends from twice as far, and a snapped crossing makes no new point.
            let snap = f64::EPSILON * 2f64.powi(round);
            let mut cuts = Vec::new();
            let mut crossings = 0;
            let search = tree.try_pairs(|i, j| {
                if join(&mut edges, i, j) {
                    return ControlFlow::Continue(());
                }
                let (first, second) = (edges[i].ends, edges[j].ends);
                let found = contacts(geometry, [first, second], snap, |which, point| {
                    cuts.push(([i, j][which], point));
                });
                crossing = crossing.or(found);
                crossings += usize::from(found.is_some());
                if crossings > most_crossings {
                    ControlFlow::Break(())
                } else {
                    ControlFlow::Continue(())
                }
            });
            if search.is_break() {
                return Err(ShapeError::TooManyCrossings(most_crossings));
            }
            if cuts.is_empty() {
                return Ok(Self { edges, tree, crossing });
            }
            edges = split(&edges, cuts);
        }
        Err(ShapeError::Tangled)
    }

    /// Finds the winding number on the left of the edge from `start` to `end`, by reporting each
    /// edge between there and the reference point, with what it adds. The path runs from the
    /// reference to `start`, perturbed to its right, and then anticlockwise about `start` until
    /// just past the edge.
    pub(crate) fn cross_to_left(
        &self,
        geometry: &impl Geometry<D>,
        [start, end]: [[f64; D]; 2],
        mut crossed: impl FnMut(usize, i32),
    ) {
        let far = geometry.reference(start);
        let beyond = |point| {
            let side = geometry.side(start, far, point);
            // Straight towards the reference is the last direction of a full turn.
            side < 0.0 || (side == 0.0 && geometry.is_towards(start, far, point))
        };
        self.tree.search(geometry.path_test(start), |i| {
            let Edge { ends: [from, to], weight, .. } = self.edges[i];
            if from == start || to == start {
                let (tip, step) = if from == start { (to, weight) } else { (from, -weight) };
                let passed = match (beyond(tip), beyond(end)) {
                    (tip_beyond, end_beyond) if tip_beyond != end_beyond => end_beyond,
                    _ => tip == end || geometry.side(start, tip, end) > 0.0,
                };
                if passed {
                    crossed(i, step);
                }
            } else {
                let rises = geometry.side(start, far, to) > 0.0;
                if (geometry.side(start, far, from) > 0.0) != rises {
                    let sign = if rises { 1.0 } else { -1.0 };
                    let between = sign * geometry.side(from, to, start) > 0.0
                        && sign * geometry.side(from, to, far) < 0.0;
                    if between {
                        crossed(i, sign as i32 * weight);
                    }
                }
            }
        });
    }
}

/// Marks the junctions of two edges, and merges them if they coincide. True if nothing is left to
/// compare.
fn join<const D: usize>(edges: &mut [Edge<D>], i: usize, j: usize) -> bool {
    let ([a, b], [c, d]) = (edges[i].ends, edges[j].ends);
    edges[i].junction |= a == c || a == d;
    edges[j].junction |= c == a || (c == b && j != i + 1);
    if edges[i].weight == 0 || edges[j].weight == 0 {
        return true;
    }
    let same = i32::from(a == c && b == d) - i32::from(a == d && b == c);
    if same != 0 && edges[i].owner == edges[j].owner {
        edges[i].weight += same * edges[j].weight;
        edges[j].weight = 0;
    }
    same != 0
}

/// Reports where each of two edges must be cut, and returns their crossing if they have one.
fn contacts<const D: usize>(
    geometry: &impl Geometry<D>,
    pair: [[[f64; D]; 2]; 2],
    snap: f64,
    mut cut: impl FnMut(usize, [f64; D]),
) -> Option<[f64; D]> {
    let mut straddles = true;
    for which in 0..2 {
        let [from, to] = pair[which];
        let sides = pair[1 - which].map(|point| {
            if point == from || point == to {
                return 0.0;
            }
            let side = geometry.side(from, to, point);
            if side == 0.0 && along([from, to], point) > 0.0 && along([to, from], point) > 0.0 {
                cut(which, point);
            }
            side
        });
        straddles &= (sides[0] < 0.0 && sides[1] > 0.0) || (sides[0] > 0.0 && sides[1] < 0.0);
    }
    if !straddles {
        return None;
    }
    let crossing = geometry.meet(pair[0], pair[1]);
    let ends = pair.as_flattened();
    let scale = ends.as_flattened().iter().fold(0.0, |most: f64, value| most.max(value.abs()));
    let gap = |end: &&[f64; D]| Bounds::about(**end, 0.0).distance_squared(crossing).sqrt();
    let nearest = ends.iter().min_by(|a, b| gap(a).total_cmp(&gap(b)));
    let snapped = nearest.filter(|end| gap(end) <= snap * scale);
    (0..2).for_each(|which| cut(which, *snapped.unwrap_or(&crossing)));
    snapped.is_none().then_some(crossing)
}

/// Grows with the distance of `point` along the edge, from zero at its start.
fn along<const D: usize>([from, to]: [[f64; D]; 2], point: [f64; D]) -> f64 {
    (0..D).map(|k| (point[k] - from[k]) * (to[k] - from[k])).sum()
}

fn split<const D: usize>(edges: &[Edge<D>], mut cuts: Vec<(usize, [f64; D])>) -> Vec<Edge<D>> {
    cuts.sort_by(|a, b| {
        let reach = |cut: &(usize, [f64; D])| along(edges[cut.0].ends, cut.1);
        a.0.cmp(&b.0).then(reach(a).total_cmp(&reach(b)))
    });
    let mut cuts = cuts.into_iter().peekable();
    let mut pieces = Vec::with_capacity(edges.len() + cuts.len());
    for (i, edge) in edges.iter().enumerate() {
        let [mut from, to] = edge.ends;
        while let Some((_, point)) = cuts.next_if(|cut| cut.0 == i) {
            pieces.push(Edge { ends: [from, point], junction: false, ..*edge });
            from = point;
        }
        pieces.push(Edge { ends: [from, to], junction: false, ..*edge });
    }
    pieces
}
