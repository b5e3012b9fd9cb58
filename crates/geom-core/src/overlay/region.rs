//! Polygonal regions with holes and several parts.

use std::sync::OnceLock;

use super::dissolve::{dissolve, positive};
use super::link::{check_closed, link};
use super::note::RegionNote;
use super::plane::{Plane, coordinates};
use crate::index::BoxTree;
use crate::shapes::{
    Point, Polygon, Rect, Segment, ShapeError, checked, convex_hull, diameter, ray_crossing,
    signed_area,
};

/// A region of positive area: the union of polygons, held as edges that meet only at their ends
/// and have the region on their left.
#[derive(Clone, Debug)]
pub struct Region {
    edges: Vec<Segment>,
    area: f64,
    bounds: Rect,
    notes: Vec<RegionNote>,
    index: OnceLock<BoxTree<2>>,
}

impl Region {
    /// The union of the polygons. Shared edges, overlaps, repeated points and rings that touch
    /// themselves are all ordinary; for the rest see [`Region::notes`].
    ///
    /// # Errors
    /// A coordinate out of range, or no area at all.
    pub fn new(polygons: impl IntoIterator<Item = impl Into<Polygon>>) -> Result<Self, ShapeError> {
        let ring = |ring: &Vec<Point>| {
            ring.iter().map(|&p| checked(p).map(Into::into)).collect::<Result<_, _>>().map(Some)
        };
        let polygons = (polygons.into_iter())
            .map(|polygon| polygon.into().rings().iter().map(ring).collect())
            .collect::<Result<Vec<Vec<Option<Vec<[f64; 2]>>>>, ShapeError>>()?;
        let union = dissolve(&Plane, polygons)?;
        Self::bounded_by(&union.edges, union.notes)
    }

    /// The points that closed chains of edges wind round anticlockwise, on balance.
    #[doc(hidden)]
    pub fn within_edges(edges: impl Iterator<Item = Segment>) -> Result<Self, ShapeError> {
        Self::bounded_by(&positive(&Plane, edges.map(coordinates), |_| 0)?, Vec::new())
    }

    fn bounded_by(edges: &[[[f64; 2]; 2]], notes: Vec<RegionNote>) -> Result<Self, ShapeError> {
        let edges: Vec<Segment> =
            edges.iter().map(|&[from, to]| Segment::new(from.into(), to.into())).collect();
        check_closed(&edges)?;
        let area = signed_area(edges.iter().copied());
        if area <= 0.0 {
            return Err(ShapeError::NoArea);
        }
        let bounds = Rect::around(edges.iter().map(|edge| edge.from));
        Ok(Self { edges, area, bounds, notes, index: OnceLock::new() })
    }

    /// The region within one ring.
    ///
    /// # Errors
    /// As for [`Region::new`].
    pub fn polygon(ring: impl IntoIterator<Item = impl Into<Point>>) -> Result<Self, ShapeError> {
        Self::new([Polygon::new(ring)])
    }

    /// The boundary.
    #[inline]
    pub fn edges(&self) -> &[Segment] {
        &self.edges
    }

    /// The boundary as closed rings that do not repeat a point: outer rings run anticlockwise,
    /// and holes clockwise.
    pub fn rings(&self) -> Vec<Vec<Point>> {
        let corners = |ring: Vec<usize>| ring.into_iter().map(|i| self.edges[i].from).collect();
        let rings = link(&self.edges, |i| [self.edges[i].direction(); 2]);
        rings.expect("a region is closed when it is made").into_iter().map(corners).collect()
    }

    /// The area.
    pub fn area(&self) -> f64 {
        self.area
    }

    /// The length of the boundary.
    pub fn perimeter(&self) -> f64 {
        self.edges.iter().map(|edge| edge.direction().length()).sum()
    }

    /// The smallest rectangle that holds it.
    pub fn bounds(&self) -> Rect {
        self.bounds
    }

    /// The corners of its convex hull, anticlockwise.
    pub fn hull(&self) -> Vec<Point> {
        convex_hull(self.edges.iter().map(|edge| edge.from).collect())
    }

    /// The greatest distance between two of its points.
    pub fn diameter(&self) -> f64 {
        diameter(&self.hull())
    }

    /// Whether `point` is inside, decided exactly. A point on the boundary is judged as if moved
    /// east by an infinitesimal amount, and north by a far smaller one.
    pub fn contains(&self, point: Point) -> bool {
        let mut winding = 0;
        let ray = Rect::new(point, (f64::INFINITY, point.y));
        self.index().meeting(ray.into(), |i| winding += ray_crossing(self.edges[i], point));
        winding > 0
    }

    /// The point of the boundary that is nearest to `point`.
    pub fn nearest_on_boundary(&self, point: Point) -> Point {
        let nearest = self
            .index()
            .nearest(point.into(), |i| (self.edges[i].nearest(point) - point).length_squared());
        self.edges[nearest.map_or(0, |found| found.0)].nearest(point)
    }

    /// The numbers of the edges whose boxes meet a rectangle, in order.
    pub(super) fn edges_near(&self, rect: Rect) -> Vec<u32> {
        let mut near = Vec::new();
        self.index().meeting(rect.into(), |edge| near.push(edge as u32));
        near.sort_unstable();
        near
    }

    /// What was odd in the input.
    pub fn notes(&self) -> &[RegionNote] {
        &self.notes
    }

    /// A search tree over the edges, built on first use.
    fn index(&self) -> &BoxTree<2> {
        self.index.get_or_init(|| BoxTree::new(self.edges.iter().map(|&e| Rect::from(e).into())))
    }
}

impl TryFrom<&geo_types::Polygon> for Region {
    type Error = ShapeError;
    fn try_from(polygon: &geo_types::Polygon) -> Result<Self, ShapeError> {
        Self::new([polygon])
    }
}

impl TryFrom<&geo_types::MultiPolygon> for Region {
    type Error = ShapeError;
    fn try_from(polygons: &geo_types::MultiPolygon) -> Result<Self, ShapeError> {
        Self::new(polygons)
    }
}

#[cfg(test)]
mod tests {
    use rand::RngExt;

    use super::*;
    use crate::control::Context;

    fn square(x: f64, y: f64, side: f64) -> Polygon {
        Rect::new((x, y), (x + side, y + side)).into()
    }

    #[test]
    fn features_are_united() {
        let area = |parts: Vec<Polygon>| Region::new(parts).unwrap().area();
        assert_eq!(area(vec![square(0.0, 0.0, 2.0), square(1.0, 1.0, 2.0)]), 7.0);
        assert_eq!(area(vec![square(0.0, 0.0, 2.0), square(2.0, 0.5, 1.0)]), 5.0);
        assert_eq!(area(vec![square(0.0, 0.0, 4.0), square(1.0, 1.0, 1.0)]), 16.0);
        assert_eq!(area(vec![square(0.0, 0.0, 2.0); 3]), 4.0);
        let frame = square(0.0, 0.0, 5.0).with_hole(Rect::new((1.0, 1.0), (4.0, 4.0)).corners());
        assert_eq!(area(vec![frame, square(2.0, 2.0, 1.0)]), 17.0);
    }

    #[test]
    fn a_bow_tie_is_read_even_odd_with_a_note() {
        let region = Region::polygon([(-3.0, -3.0), (3.0, 3.0), (3.0, -3.0), (-3.0, 3.0)]).unwrap();
        assert_eq!(region.area(), 18.0);
        assert_eq!(region.notes(), [RegionNote::SelfCrossing(Point::ORIGIN)]);
        assert_eq!(region.rings().len(), 2);
    }

    #[test]
    fn a_hole_outside_its_polygon_is_noted() {
        let hole = Rect::new((3.0, 0.0), (4.0, 1.0)).corners();
        let region = Region::new([square(0.0, 0.0, 2.0).with_hole(hole)]).unwrap();
        assert_eq!(region.area(), 4.0);
        assert!(matches!(region.notes(), [RegionNote::StrayHole(_)]));
    }

    #[test]
    fn a_line_has_no_area() {
        let line = Region::polygon([(0.0, 0.0), (1.0, 1.0), (2.0, 2.0)]);
        assert_eq!(line.unwrap_err(), ShapeError::NoArea);
    }

    /// Rings on a coarse grid of tenths cross, overlap and nearly touch in every way.
    #[test]
    fn tangled_rings_agree_with_counting_crossings() {
        for seed in 0..1500 {
            let mut rng = Context::new(seed).rng(0);
            let step = [1.0, 0.1][seed as usize % 2];
            let mut corner =
                || Point::from([0, 1].map(|_| f64::from(rng.random_range(0..7)) * step));
            let rings: Vec<Vec<Point>> =
                (0..3).map(|_| (0..8).map(|_| corner()).collect()).collect();
            let region = Region::new(rings.iter().map(|ring| Polygon::new(ring.clone()))).unwrap();
            let linked: usize = region.rings().iter().map(Vec::len).sum();
            assert_eq!(linked, region.edges().len(), "seed {seed}");
            for _ in 0..40 {
                let point = Point::from([0, 1].map(|_| rng.random_range(0.0..6.0) * step));
                let odd = |ring: &Vec<Point>| {
                    let edges = (0..8).map(|i| Segment::new(ring[i], ring[(i + 1) % 8]));
                    edges.map(|edge| ray_crossing(edge, point)).sum::<i32>() % 2 != 0
                };
                assert_eq!(region.contains(point), rings.iter().any(odd), "seed {seed}");
            }
        }
    }
}
