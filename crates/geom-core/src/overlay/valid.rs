//! Turns the rings that stand for a curved outline into valid polygons.
//!
//! Flattening can make the two sides of a sliver cross, but it seldom does. So only the rings that
//! touch something, or are so thin that they may have changed sides, are dissolved.

use super::dissolve::positive;
use super::link::link;
use super::nest::nest;
use super::plane::{Plane, coordinates};
use crate::index::BoxTree;
use crate::shapes::{
    GENERIC_SHARE, Point, Rect, Segment, ShapeError, encloses, orient, ray_crossing, ring_edges,
    signed_area,
};

/// Edges are indexed in runs of this many.
const RUN: usize = 12;

/// The points that the rings wind round anticlockwise, as polygons: each an anticlockwise ring and
/// its clockwise holes, the largest first. The rings are near a valid outline, and `tolerance`
/// tells how near about a corner.
///
/// # Errors
/// They cross too densely to be dissolved.
pub(crate) fn valid_polygons(
    mut rings: Vec<Vec<Point>>,
    tolerance: impl Fn(Point) -> f64,
) -> Result<Vec<Vec<Vec<Point>>>, ShapeError> {
    for ring in &mut rings {
        ring.dedup();
        if ring.first() == ring.last() {
            ring.pop();
        }
    }
    rings.retain(|ring| ring.len() > 2);
    let mut areas: Vec<f64> = rings.iter().map(|ring| signed_area(ring_edges(ring))).collect();
    let is_thin = |(ring, area): (&Vec<Point>, &f64)| {
        let length = |edge: Segment| edge.direction().x.abs() + edge.direction().y.abs();
        area.abs() <= tolerance(ring[0]) * ring_edges(ring).map(length).sum::<f64>()
    };
    let mut in_doubt: Vec<bool> = rings.iter().zip(&areas).map(is_thin).collect();
    let runs = Runs::new(&rings);
    runs.mark_touching(&mut in_doubt);
    if in_doubt.contains(&true) {
        let edges =
            rings.iter().zip(&in_doubt).filter(|own| *own.1).flat_map(|own| ring_edges(own.0));
        let kept = positive(&Plane, edges.map(coordinates), |point| {
            runs.winding(point.into(), &in_doubt)
        })?;
        let kept: Vec<Segment> =
            kept.into_iter().map(|[from, to]| Segment::new(from.into(), to.into())).collect();
        drop(runs);
        (rings, areas) = rings
            .into_iter()
            .zip(areas)
            .zip(in_doubt)
            .filter(|own| !own.1)
            .map(|own| own.0)
            .unzip();
        for ring in link(&kept, |i| [kept[i].direction(); 2])? {
            let ring: Vec<Point> = ring.into_iter().map(|i| kept[i].from).collect();
            areas.push(signed_area(ring_edges(&ring)));
            rings.push(ring);
        }
    }
    let polygons = nest(
        &areas,
        |ring| Rect::around(rings[ring].iter().copied()),
        |hole| Segment::new(rings[hole][0], rings[hole][1]).at(GENERIC_SHARE),
        |shell, point| encloses(&rings[shell], point),
    );
    let mut take = |ring: usize| std::mem::take(&mut rings[ring]);
    Ok(polygons.into_iter().map(|polygon| polygon.into_iter().map(&mut take).collect()).collect())
}

/// A search tree over the rings' edges.
struct Runs<'a> {
    rings: &'a [Vec<Point>],
    /// Each one's ring, and its first corner there.
    starts: Vec<(usize, usize)>,
    boxes: Vec<Rect>,
    tree: BoxTree<2>,
}

impl<'a> Runs<'a> {
    fn new(rings: &'a [Vec<Point>]) -> Self {
        let of_ring =
            |ring: usize| (0..rings[ring].len()).step_by(RUN).map(move |first| (ring, first));
        let starts: Vec<_> = (0..rings.len()).flat_map(of_ring).collect();
        let bounds = |&(ring, first): &(usize, usize)| {
            edges(&rings[ring], first).fold(Rect::EMPTY, |all, (_, edge)| all.union(edge.into()))
        };
        let boxes: Vec<Rect> = starts.iter().map(bounds).collect();
        Self { rings, starts, tree: BoxTree::new(boxes.iter().map(|&rect| rect.into())), boxes }
    }

    /// Marks the rings that touch another or themselves.
    fn mark_touching(&self, marks: &mut [bool]) {
        let mut compare = |a: usize, b: usize| {
            let ((own, first), (other, second)) = (self.starts[a], self.starts[b]);
            let (count, shared) =
                (self.rings[own].len(), self.boxes[a].intersection(self.boxes[b]));
            let near = |ring: usize, first| {
                edges(&self.rings[ring], first).filter(move |own| Rect::from(own.1).meets(shared))
            };
            let touches = |(i, edge): (usize, Segment)| {
                near(other, second).any(|(j, next)| {
                    match (own == other).then(|| j.wrapping_sub(i)) {
                        Some(_) if j <= i => false,
                        Some(1) => folds_back(edge, next),
                        Some(apart) if apart == count - 1 => folds_back(next, edge),
                        _ => touch(edge, next),
                    }
                })
            };
            if !(marks[own] && marks[other]) && near(own, first).any(touches) {
                (marks[own], marks[other]) = (true, true);
            }
        };
        (0..self.starts.len()).for_each(|run| compare(run, run));
        self.tree.pairs(compare);
    }

    /// The winding number about a point of the rings that are not `left_out`.
    fn winding(&self, point: Point, left_out: &[bool]) -> i32 {
        let mut winding = 0;
        self.tree.meeting(Rect::new(point, (f64::INFINITY, point.y)).into(), |run| {
            let (ring, first) = self.starts[run];
            if !left_out[ring] {
                winding += edges(&self.rings[ring], first)
                    .map(|(_, edge)| ray_crossing(edge, point))
                    .sum::<i32>();
            }
        });
        winding
    }
}

/// A run's edges, with their places in the ring.
#[inline]
fn edges(ring: &[Point], first: usize) -> impl Iterator<Item = (usize, Segment)> {
    (first..ring.len().min(first + RUN))
        .map(|i| (i, Segment::new(ring[i], *ring.get(i + 1).unwrap_or(&ring[0]))))
}

/// Whether an edge runs back along the one before it.
#[inline]
fn folds_back(edge: Segment, next: Segment) -> bool {
    edge.direction().dot(next.direction()) < 0.0 && orient(edge.from, edge.to, next.to) == 0.0
}

/// Whether two edges have a point in common.
#[inline]
fn touch(edge: Segment, other: Segment) -> bool {
    let straddles = |Segment { from, to }, other: Segment| {
        let sides = [other.from, other.to].map(|end| orient(from, to, end));
        sides[0].min(sides[1]) <= 0.0 && sides[0].max(sides[1]) >= 0.0
    };
    Rect::from(edge).meets(other.into()) && straddles(edge, other) && straddles(other, edge)
}

#[cfg(test)]
mod tests {
    use rand::RngExt;

    use super::*;
    use crate::control::Context;
    use crate::overlay::Region;

    #[test]
    fn a_thin_hole_that_has_left_its_polygon_is_dropped() {
        let square = Rect::new((0.0, 0.0), (1.0, 1.0)).corners().to_vec();
        let sliver =
            |y: f64| vec![Point::new(0.4, y), Point::new(0.5, y + 1e-4), Point::new(0.6, y)];
        let found =
            valid_polygons(vec![sliver(1.0001), square.clone(), sliver(0.5)], |_| 1e-3).unwrap();
        assert_eq!(found, [vec![square, sliver(0.5)]]);
    }

    #[test]
    fn it_agrees_with_dissolving_everything() {
        for seed in 0..500 {
            let mut rng = Context::new(seed).rng(0);
            let mut rings = vec![Rect::new((0.0, 0.0), (40.0, 40.0)).corners().to_vec()];
            // Holes that each keep to their own cell, but for a corner that may stray into the
            // next.
            for cell in 0..64 {
                let corner = Point::new(f64::from(cell % 8) * 5.0, f64::from(cell / 8) * 5.0);
                let mut hole = Rect::new(corner, corner)
                    .grown(1.0)
                    .corners()
                    .map(|p| Point::new(p.x + 2.0, p.y + 2.0));
                hole[1].x += f64::from(rng.random_range(0..6));
                hole[1].y += f64::from(rng.random_range(0..2));
                rings.push(hole.into_iter().rev().collect());
            }
            let whole =
                Region::within_edges(rings.iter().flat_map(|ring| ring_edges(ring))).unwrap();
            let found = valid_polygons(rings, |_| 0.0).unwrap();
            let area = signed_area(found.iter().flatten().flat_map(|ring| ring_edges(ring)));
            assert!((area - whole.area()).abs() < 1e-11, "seed {seed}");
            assert_eq!(found.iter().flatten().count(), whole.rings().len(), "seed {seed}");
        }
    }
}
