//! The part of a region that lies in a rectangle.

use super::region::Region;
use crate::shapes::{Point, Rect, Segment, axis_crossing, is_left, precise_orient, ray_crossing};

/// A rectangle with the region's edges that touch it. A smaller one is cut from a larger one
/// without looking at any other edge.
#[derive(Clone, Debug)]
pub struct ClippedRegion<'a> {
    /// The rectangle.
    pub rect: Rect,
    /// The numbers of the edges that may touch it.
    pub edges: Vec<u32>,
    /// All of the region's edges.
    pub all_edges: &'a [Segment],
    /// The winding number at `rect.min`.
    winding: i32,
}

impl<'a> ClippedRegion<'a> {
    /// The part of `region`, or of the whole plane if there is none, that lies in `rect`.
    pub fn new(rect: Rect, region: Option<&'a Region>) -> Self {
        let all_edges = region.map_or(&[][..], Region::edges);
        let winding = all_edges.iter().map(|&edge| ray_crossing(edge, rect.min)).sum();
        let edges = touching(all_edges, 0..all_edges.len() as u32, rect);
        Self { rect, edges, all_edges, winding: if region.is_some() { winding } else { 1 } }
    }

    /// [`ClippedRegion::new`] by way of the region's search tree, for one of many small rectangles.
    pub fn searched(rect: Rect, region: &'a Region) -> Self {
        let edges = touching(region.edges(), region.edges_near(rect).into_iter(), rect);
        Self { rect, edges, all_edges: region.edges(), winding: region.contains(rect.min).into() }
    }

    /// The part in `rect`, which lies within this one.
    #[must_use]
    pub fn narrowed(&self, rect: Rect) -> Self {
        self.with_edges(rect, &self.edges, self.winding_at(rect.min))
    }

    /// The part in `rect`, given edges that include all that touch it, and the winding number at
    /// its south-west corner.
    #[must_use]
    pub fn with_edges(&self, rect: Rect, candidates: &[u32], winding: i32) -> Self {
        let edges = touching(self.all_edges, candidates.iter().copied(), rect);
        Self { rect, edges, all_edges: self.all_edges, winding }
    }

    /// The edges that may touch the rectangle.
    #[inline]
    pub fn segments(&self) -> impl Iterator<Item = Segment> {
        self.edges.iter().map(|&i| self.all_edges[i as usize])
    }

    /// The region's winding number, 1 or 0, at a point of the rectangle.
    #[inline]
    pub fn winding_at(&self, point: Point) -> i32 {
        let elbow = Point::new(self.rect.min.x, point.y);
        let steps = self.segments().map(|edge| {
            axis_crossing(edge, self.rect.min, elbow) + axis_crossing(edge, elbow, point)
        });
        self.winding + steps.sum::<i32>()
    }

    /// Whether the rectangle is wholly outside the region.
    pub fn is_outside(&self) -> bool {
        self.edges.is_empty() && self.winding <= 0
    }

    /// Writes the exactly closed boundary of the region's part, in a frame at `origin`.
    pub fn outline(&self, origin: Point, pieces: &mut Vec<Segment>) {
        pieces.clear();
        self.visit_outline(origin, |piece, _| pieces.push(piece));
    }

    /// Visits the pieces of that boundary, each with the number of its edge. Those along the
    /// rectangle's sides have none.
    pub fn visit_outline(&self, origin: Point, mut visit: impl FnMut(Segment, Option<u32>)) {
        let mut visit = |from: Point, to: Point, edge| {
            if from != to {
                visit(Segment::new(from, to), edge);
            }
        };
        let corners = self.rect.corners();
        let local = corners.map(|corner| corner.seen_from(origin));
        let inside = |p: Point| {
            let Rect { min, max } = self.rect;
            (min.x < p.x) & (p.x <= max.x) & (min.y < p.y) & (p.y <= max.y)
        };
        // For each side, going anticlockwise: where it enters the region, and where it leaves.
        let mut crossings: [[Vec<Point>; 2]; 4] = Default::default();
        for &number in &self.edges {
            let edge = self.all_edges[number as usize];
            let mut ends = [edge.from, edge.to].map(|p| inside(p).then(|| p.seen_from(origin)));
            for side in if ends.contains(&None) { 0..4 } else { 0..0 } {
                let next = (side + 1) % 4;
                let step = axis_crossing(edge, corners[side], corners[next]);
                if step != 0 {
                    let [before, after] =
                        [side, next].map(|i| precise_orient(edge, corners[i]).high.abs());
                    let share = if before > 0.0 { before / (before + after) } else { 0.0 };
                    let point = Segment::new(local[side], local[next]).at(share);
                    ends[usize::from(step > 0)] = Some(point);
                    crossings[side][usize::from(step < 0)].push(point);
                }
            }
            if let [Some(from), Some(to)] = ends {
                visit(from, to, Some(number));
            }
        }
        // Then the stretches of the rectangle's own sides that lie in the region.
        let mut winding = self.winding;
        for (side, [begins, ends]) in crossings.iter_mut().enumerate() {
            let along = Segment::new(local[side], local[(side + 1) % 4]);
            let reach = |p: &Point| (*p - along.from).dot(along.direction());
            begins.sort_unstable_by(|a, b| reach(a).total_cmp(&reach(b)));
            ends.sort_unstable_by(|a, b| reach(a).total_cmp(&reach(b)));
            let first = (winding > 0).then_some(&along.from);
            winding += begins.len() as i32 - ends.len() as i32;
            let spans = first.into_iter().chain(&*begins).zip(ends.iter().chain([&along.to]));
            spans.for_each(|(&from, &to)| visit(from, to, None));
        }
    }
}

fn touching(edges: &[Segment], candidates: impl Iterator<Item = u32>, rect: Rect) -> Vec<u32> {
    let touches = |&number: &u32| {
        let edge = edges[number as usize];
        let bounds = Rect::from(edge);
        let sides = || rect.corners().map(|corner| is_left(edge, corner));
        bounds.meets(rect)
            && (bounds.intersection(rect) == bounds
                || !matches!(sides(), [true, true, true, true] | [false, false, false, false]))
    };
    candidates.filter(touches).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::shapes::signed_area;

    fn area(clip: &ClippedRegion<'_>, levels: u32) -> f64 {
        if levels > 0 {
            return clip.rect.quarters().iter().map(|&r| area(&clip.narrowed(r), levels - 1)).sum();
        }
        let mut pieces = Vec::new();
        clip.outline(clip.rect.center(), &mut pieces);
        signed_area(pieces)
    }

    /// The cuts run along the edges and through the corners of these regions.
    #[test]
    fn the_parts_in_a_grid_of_rectangles_add_up() {
        for seed in 0..300 {
            let region =
                crate::scenes::whole_number_region(&mut crate::Context::new(seed).rng(0), 8);
            let clip = ClippedRegion::new(Rect::new((0.0, 0.0), (8.0, 8.0)), Some(&region));
            assert!((area(&clip, 4) - region.area()).abs() < 1e-12, "seed {seed}");
        }
    }
}
