//! Turns polygons as people give them into the boundary of their union, in the plane or on the
//! sphere.
//!
//! Edges are split where they meet, until none cross. Every later decision is an exact sign, so
//! the boundary is exactly closed. Only a new crossing point is rounded.

use super::geometry::Geometry;
use super::graph::{Edge, Graph};
use super::note::RegionNote;
use crate::shapes::ShapeError;

/// A ring may cross itself this often. The work grows faster than the crossings, and a ring with
/// more is no outline: most often it is a list of points in no order.
const MOST_SELF_CROSSINGS: usize = 200_000;

/// A set, given by its boundary.
pub(crate) struct Dissolved<const D: usize> {
    /// Edges that meet only at their ends, with the set on their left.
    pub edges: Vec<[[f64; D]; 2]>,
    /// Whether the geometry's reference point is in the set.
    pub holds_reference: bool,
    /// What was odd in the input.
    pub notes: Vec<RegionNote>,
}

/// The union of polygons, each an outer ring followed by holes. A ring of `None` is the whole
/// surface.
///
/// # Errors
/// [`ShapeError::Tangled`] if rounded crossings keep making new ones, and
/// [`ShapeError::TooManyCrossings`].
pub(crate) fn dissolve<const D: usize>(
    geometry: &impl Geometry<D>,
    polygons: Vec<Vec<Option<Vec<[f64; D]>>>>,
) -> Result<Dissolved<D>, ShapeError> {
    let mut parts = Vec::new();
    for rings in polygons {
        let rings = rings.into_iter().map(|ring| even_odd(geometry, ring));
        let signs = std::iter::once(1).chain(std::iter::repeat(-1));
        let rings = rings.zip(signs).map(|(ring, sign)| Ok((ring?, sign)));
        parts.push((combine(geometry, rings.collect::<Result<_, ShapeError>>()?)?, 1));
    }
    combine(geometry, parts)
}

/// The boundary of the points that closed chains of edges wind round anticlockwise, on balance.
/// `base` gives what is to be added to their winding number at a corner: that at the reference
/// point, and that of any other chains, which do not touch these.
///
/// # Errors
/// As for [`dissolve`].
pub(crate) fn positive<const D: usize>(
    geometry: &impl Geometry<D>,
    edges: impl Iterator<Item = [[f64; D]; 2]>,
    base: impl Fn([f64; D]) -> i32,
) -> Result<Vec<[[f64; D]; 2]>, ShapeError> {
    let graph = Graph::new(geometry, edges.map(|ends| Edge::new(ends, 1)).collect())?;
    Ok(boundary(&graph, geometry, base, |winding| winding > 0).0)
}

/// The points that one ring winds around an odd number of times.
fn even_odd<const D: usize>(
    geometry: &impl Geometry<D>,
    ring: Option<Vec<[f64; D]>>,
) -> Result<Dissolved<D>, ShapeError> {
    let Some(ring) = ring else {
        return Ok(Dissolved { edges: Vec::new(), holds_reference: true, notes: Vec::new() });
    };
    let ends = ring.iter().zip(ring.iter().cycle().skip(1));
    let edges = ends.map(|(&from, &to)| Edge::new([from, to], 1)).collect();
    let graph = Graph::with_limit(geometry, edges, MOST_SELF_CROSSINGS)?;
    let (mut edges, _) = boundary(&graph, geometry, |_| 0, |winding| winding % 2 != 0);
    let holds_reference = graph
        .edges
        .iter()
        .find(|edge| edge.weight % 2 != 0)
        .is_some_and(|first| geometry.means_outside(&edges, first.ends));
    if holds_reference {
        edges.reverse();
        edges.iter_mut().for_each(|edge| edge.reverse());
    }
    let notes = graph.crossing.map(|point| RegionNote::SelfCrossing(geometry.locate(point)));
    Ok(Dissolved { edges, holds_reference, notes: notes.into_iter().collect() })
}

/// The points where the signs of the sets that hold them have a positive sum.
fn combine<const D: usize>(
    geometry: &impl Geometry<D>,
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
        boundary(&Graph::new(geometry, edges)?, geometry, |_| base, |winding| winding > 0);
    notes.extend(negative.map(|point| RegionNote::StrayHole(geometry.locate(point))));
    Ok(Dissolved { edges, holds_reference: base > 0, notes })
}

/// The edges between `inside` and the rest, and a point beside a negative winding if any.
fn boundary<const D: usize>(
    graph: &Graph<D>,
    geometry: &impl Geometry<D>,
    base: impl Fn([f64; D]) -> i32,
    inside: impl Fn(i32) -> bool,
) -> (Vec<[[f64; D]; 2]>, Option<[f64; D]>) {
    let mut kept = Vec::with_capacity(graph.edges.len());
    let (mut negative, mut left) = (None, 0);
    let mut previous: Option<&Edge<D>> = None;
    for edge in graph.edges.iter().filter(|edge| edge.weight != 0) {
        let [from, to] = edge.ends;
        if edge.junction || previous.is_none_or(|previous| previous.ends[1] != from) {
            left = base(from);
            graph.cross_to_left(geometry, edge.ends, |_, step| left += step);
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
