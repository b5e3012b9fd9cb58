//! Turns polygons as people give them into the boundary of their union, in the plane or on the
//! sphere.
//!
//! Edges are split where they meet, until none cross. Every later decision is an exact sign, so
//! the boundary is exactly closed. Only a new crossing point is rounded.

use super::index::{Bounds, BoxTree};
use super::predicates::{orient, wide_orient};
use super::wide::Wide;
use crate::{Point, RegionNote, Segment, ShapeError};

/// A surface with straight edges between points of `D` coordinates.
pub trait Ground<const D: usize> {
    /// Exact in sign: positive if `c` is to the left of the line from `a` to `b`.
    fn side(&self, a: [f64; D], b: [f64; D], c: [f64; D]) -> f64;
    /// A box that holds the edge.
    fn bounds(&self, edge: [[f64; D]; 2]) -> Bounds<D>;
    /// Where `edge` crosses `other`, given that each one's ends straddle the other's line.
    fn meet(&self, edge: [[f64; D]; 2], other: [[f64; D]; 2]) -> [f64; D];
    /// The place from which windings are counted to `point`, along a straight path.
    fn reference(&self, point: [f64; D]) -> [f64; D];
    /// Whether that path may touch the box.
    fn path_meets(&self, point: [f64; D], bounds: &Bounds<D>) -> bool;
    /// Whether a ring means the side that holds the reference. `edges` bound the other side.
    fn means_outside(&self, edges: &[[[f64; D]; 2]]) -> bool;
    /// The point as its owner would write it.
    fn locate(&self, point: [f64; D]) -> Point;
}

/// The Euclidean plane.
pub struct Plane;

impl Ground<2> for Plane {
    #[inline]
    fn side(&self, a: [f64; 2], b: [f64; 2], c: [f64; 2]) -> f64 {
        orient(a.into(), b.into(), c.into())
    }

    fn bounds(&self, [from, to]: [[f64; 2]; 2]) -> Bounds<2> {
        Bounds::about(from, 0.0).union(Bounds::about(to, 0.0))
    }

    fn meet(&self, [from, to]: [[f64; 2]; 2], other: [[f64; 2]; 2]) -> [f64; 2] {
        let other = Segment::new(other[0].into(), other[1].into());
        let (before, after) = (wide_orient(other, from.into()), wide_orient(other, to.into()));
        let share = before / (before - after);
        let share = if (0.0..=1.0).contains(&share.high) { share } else { 0.5.into() };
        [0, 1].map(|k| (Wide::from(from[k]) + Wide::sum(to[k], -from[k]) * share).high)
    }

    fn reference(&self, point: [f64; 2]) -> [f64; 2] {
        [2.0 * crate::circle::LARGEST, point[1]]
    }

    fn path_meets(&self, point: [f64; 2], bounds: &Bounds<2>) -> bool {
        bounds.meets(&self.bounds([point, self.reference(point)]))
    }

    fn means_outside(&self, _: &[[[f64; 2]; 2]]) -> bool {
        false
    }

    fn locate(&self, point: [f64; 2]) -> Point {
        point.into()
    }
}

/// A set, given by its boundary.
pub struct Dissolved<const D: usize> {
    /// Edges that meet only at their ends, with the set on their left.
    pub edges: Vec<[[f64; D]; 2]>,
    /// Whether the ground's reference point is in the set.
    pub holds_reference: bool,
    /// What was odd in the input.
    pub notes: Vec<RegionNote>,
}

/// The union of polygons, each an outer ring followed by holes.
///
/// # Errors
/// [`ShapeError::Tangled`] if rounded crossings keep making new ones.
pub fn dissolve<const D: usize>(
    ground: &impl Ground<D>,
    polygons: Vec<Vec<Vec<[f64; D]>>>,
) -> Result<Dissolved<D>, ShapeError> {
    let mut parts = Vec::new();
    for rings in polygons {
        let rings = rings.into_iter().map(|ring| even_odd(ground, ring));
        let signs = std::iter::once(1).chain(std::iter::repeat(-1));
        let rings = rings.zip(signs).map(|(ring, sign)| Ok((ring?, sign)));
        parts.push((combine(ground, rings.collect::<Result<_, ShapeError>>()?)?, 1));
    }
    combine(ground, parts)
}

/// The points that one ring winds around an odd number of times.
fn even_odd<const D: usize>(
    ground: &impl Ground<D>,
    ring: Vec<[f64; D]>,
) -> Result<Dissolved<D>, ShapeError> {
    let ends = ring.iter().zip(ring.iter().cycle().skip(1));
    let graph = Graph::new(ground, ends.map(|(&from, &to)| Edge::new([from, to], 1)).collect())?;
    let (mut edges, _) = graph.boundary(ground, 0, |winding| winding % 2 != 0);
    let holds_reference = ground.means_outside(&edges);
    if holds_reference {
        edges.reverse();
        edges.iter_mut().for_each(|edge| edge.reverse());
    }
    let notes = graph.crossing.map(|point| RegionNote::SelfCrossing(ground.locate(point)));
    Ok(Dissolved { edges, holds_reference, notes: notes.into_iter().collect() })
}

/// The points where the signs of the sets that hold them have a positive sum.
fn combine<const D: usize>(
    ground: &impl Ground<D>,
    mut sets: Vec<(Dissolved<D>, i32)>,
) -> Result<Dissolved<D>, ShapeError> {
    if sets.len() == 1 {
        return Ok(sets.remove(0).0);
    }
    let (mut edges, mut notes, mut base) = (Vec::new(), Vec::new(), 0);
    for (set, sign) in sets {
        edges.extend(set.edges.into_iter().map(|ends| Edge::new(ends, sign)));
        notes.extend(set.notes);
        base += sign * i32::from(set.holds_reference);
    }
    let (edges, negative) =
        Graph::new(ground, edges)?.boundary(ground, base, |winding| winding > 0);
    notes.extend(negative.map(|point| RegionNote::StrayHole(ground.locate(point))));
    Ok(Dissolved { edges, holds_reference: base > 0, notes })
}

#[derive(Clone, Copy)]
struct Edge<const D: usize> {
    ends: [[f64; D]; 2],
    /// The winding number on its left less that on its right.
    weight: i32,
    /// Whether a third edge touches its start, so that it need not share its predecessor's sides.
    junction: bool,
}

impl<const D: usize> Edge<D> {
    fn new(ends: [[f64; D]; 2], weight: i32) -> Self {
        Self { ends, weight, junction: false }
    }
}

/// Weighted edges that meet only at their ends.
struct Graph<const D: usize> {
    edges: Vec<Edge<D>>,
    tree: BoxTree<D>,
    /// One of the places where edges crossed.
    crossing: Option<[f64; D]>,
}

impl<const D: usize> Graph<D> {
    fn new(ground: &impl Ground<D>, mut edges: Vec<Edge<D>>) -> Result<Self, ShapeError> {
        const ROUNDS: i32 = 24;
        let mut crossing = None;
        for round in 0..ROUNDS {
            edges.retain(|edge| edge.weight != 0 && edge.ends[0] != edge.ends[1]);
            let tree = BoxTree::new(edges.iter().map(|edge| ground.bounds(edge.ends)));
            // Crossings that are still appearing come from rounding, and are drawn ever more
            // strongly to the ends nearby, which makes no new points.
            let snap = f64::EPSILON * 2f64.powi(round);
            let mut cuts = Vec::new();
            tree.pairs(|i, j| {
                if join(&mut edges, i, j) {
                    return;
                }
                let (first, second) = (edges[i].ends, edges[j].ends);
                let found = contacts(ground, [first, second], snap, |which, point| {
                    cuts.push(([i, j][which], point));
                });
                crossing = crossing.or(found);
            });
            if cuts.is_empty() {
                return Ok(Self { edges, tree, crossing });
            }
            edges = split(&edges, cuts);
        }
        Err(ShapeError::Tangled)
    }

    /// The edges between `inside` and the rest, and a point beside a negative winding if any.
    fn boundary(
        &self,
        ground: &impl Ground<D>,
        base: i32,
        inside: impl Fn(i32) -> bool,
    ) -> (Vec<[[f64; D]; 2]>, Option<[f64; D]>) {
        let mut kept = Vec::with_capacity(self.edges.len());
        let (mut negative, mut left) = (None, 0);
        let mut previous: Option<&Edge<D>> = None;
        for edge in self.edges.iter().filter(|edge| edge.weight != 0) {
            let [from, to] = edge.ends;
            if edge.junction || previous.is_none_or(|previous| previous.ends[1] != from) {
                left = base + self.winding_on_left(ground, edge.ends);
            }
            previous = Some(edge);
            let right = left - edge.weight;
            if left.min(right) < 0 {
                negative = Some(from);
            }
            match (inside(left), inside(right)) {
                (true, false) => kept.push([from, to]),
                (false, true) => kept.push([to, from]),
                _ => {}
            }
        }
        (kept, negative)
    }

    /// Follows the path from the reference to `start`, keeping a hair to its right, and then turns
    /// anticlockwise about `start` until just past the edge to `end`.
    fn winding_on_left(&self, ground: &impl Ground<D>, [start, end]: [[f64; D]; 2]) -> i32 {
        let far = ground.reference(start);
        let beyond = |point| {
            let side = ground.side(start, far, point);
            // Straight towards the reference is the last direction of a full turn.
            side < 0.0 || (side == 0.0 && along([start, far], point) > 0.0)
        };
        let mut winding = 0;
        self.tree.search(
            |bounds| ground.path_meets(start, bounds),
            |i| {
                let Edge { ends: [from, to], weight, .. } = self.edges[i];
                if from == start || to == start {
                    let (tip, step) = if from == start { (to, weight) } else { (from, -weight) };
                    let passed = match (beyond(tip), beyond(end)) {
                        (tip_beyond, end_beyond) if tip_beyond != end_beyond => end_beyond,
                        _ => tip == end || ground.side(start, tip, end) > 0.0,
                    };
                    winding += if passed { step } else { 0 };
                } else {
                    let rises = ground.side(start, far, to) > 0.0;
                    if (ground.side(start, far, from) > 0.0) != rises {
                        let sign = if rises { 1.0 } else { -1.0 };
                        let between = sign * ground.side(from, to, start) > 0.0
                            && sign * ground.side(from, to, far) < 0.0;
                        winding += if between { sign as i32 * weight } else { 0 };
                    }
                }
            },
        );
        winding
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
    if same != 0 {
        edges[i].weight += same * edges[j].weight;
        edges[j].weight = 0;
    }
    same != 0
}

/// Reports where each of two edges must be cut, and returns their crossing if they have one.
fn contacts<const D: usize>(
    ground: &impl Ground<D>,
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
            let side = ground.side(from, to, point);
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
    let crossing = ground.meet(pair[0], pair[1]);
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
            pieces.push(Edge::new([from, point], edge.weight));
            from = point;
        }
        pieces.push(Edge::new([from, to], edge.weight));
    }
    pieces
}
