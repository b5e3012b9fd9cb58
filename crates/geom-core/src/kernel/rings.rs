//! Closed rings: linking edges into them, and convex hulls.

use std::collections::HashMap;
use std::f64::consts::PI;

use super::ground::{Ground, Plane, coordinates};
use super::predicates::{orient, ray_crossing};
use crate::{Point, Segment, Vector};

/// Links edges whose ends match exactly into rings that visit no point twice, as lists of edge
/// numbers. `tangents` gives an edge's direction at its start and at its end: where several edges
/// leave a point, the ring takes the sharpest left turn, and so stays with one face.
pub fn link(edges: &[Segment], tangents: impl Fn(usize) -> [Vector; 2]) -> Vec<Vec<usize>> {
    let key = |p: Point| [(p.x + 0.0).to_bits(), (p.y + 0.0).to_bits()];
    let mut leaving: HashMap<_, Vec<usize>> = HashMap::with_capacity(edges.len());
    for (i, edge) in edges.iter().enumerate() {
        leaving.entry(key(edge.from)).or_default().push(i);
    }
    let turn = |from: usize, to: usize| {
        let (before, after) = (tangents(from)[1], tangents(to)[0]);
        let angle = before.cross(after).atan2(before.dot(after));
        // Curves that touch at a cusp turn straight back, and rounding picks the sign.
        if angle < -PI + 1e-7 { PI } else { angle }
    };
    let mut used = vec![false; edges.len()];
    let mut rings = Vec::new();
    let mut place_in_path = HashMap::new();
    for first in 0..edges.len() {
        let mut path: Vec<usize> = Vec::new();
        let mut next = (!used[first]).then_some(first);
        while let Some(edge) = next {
            used[edge] = true;
            place_in_path.insert(key(edges[edge].from), path.len());
            path.push(edge);
            let end = key(edges[edge].to);
            if let Some(&start) = place_in_path.get(&end) {
                let ring = path.split_off(start);
                for &i in &ring {
                    place_in_path.remove(&key(edges[i].from));
                }
                rings.push(ring);
            }
            let open = leaving.get(&end).into_iter().flatten().copied().filter(|&i| !used[i]);
            next = open.max_by(|&a, &b| turn(edge, a).total_cmp(&turn(edge, b)));
            next = next.filter(|_| !path.is_empty());
        }
        for i in path {
            place_in_path.remove(&key(edges[i].from));
        }
    }
    rings
}

/// The edges of the ring through these corners, the closing one included.
pub fn ring_edges(corners: &[Point]) -> impl Iterator<Item = Segment> + Clone {
    corners.iter().zip(corners.iter().cycle().skip(1)).map(|(&from, &to)| Segment::new(from, to))
}

/// Whether the ring winds round `point` an odd number of times.
pub fn encloses(corners: &[Point], point: Point) -> bool {
    ring_edges(corners).map(|edge| ray_crossing(edge, point)).sum::<i32>() % 2 != 0
}

/// The corners of a ring's part to the left of a line (Sutherland and Hodgman).
pub fn clipped(corners: &[Point], line: Segment) -> Vec<Point> {
    let mut kept = Vec::new();
    for side in ring_edges(corners) {
        let [from, to] = [side.from, side.to].map(|corner| orient(line.from, line.to, corner));
        kept.extend((from >= 0.0).then_some(side.from));
        kept.extend(
            (from.min(to) < 0.0 && from.max(to) > 0.0)
                .then(|| Point::from(Plane.meet(coordinates(side), coordinates(line)))),
        );
    }
    kept
}

/// The corners of the convex hull, anticlockwise (Andrew's monotone chain).
pub fn convex_hull(mut points: Vec<Point>) -> Vec<Point> {
    points.sort_unstable_by(|a, b| a.x.total_cmp(&b.x).then(a.y.total_cmp(&b.y)));
    let mut hull: Vec<Point> = Vec::new();
    for _ in 0..2 {
        let start = hull.len();
        for &point in &points {
            while matches!(hull[start..], [.., a, b] if orient(a, b, point) <= 0.0) {
                hull.pop();
            }
            hull.push(point);
        }
        hull.pop();
        points.reverse();
    }
    hull
}

/// The greatest distance between corners of a convex hull, by rotating calipers.
pub fn diameter(hull: &[Point]) -> f64 {
    let corner = |i: usize| hull[i % hull.len()];
    let mut far = 1;
    let mut longest: f64 = 0.0;
    for edge in ring_edges(hull) {
        while edge.direction().cross(corner(far + 1) - corner(far)) > 0.0 {
            far += 1;
        }
        for end in [edge.from, edge.to] {
            longest =
                longest.max((corner(far) - end).length()).max((corner(far + 1) - end).length());
        }
    }
    longest
}

#[cfg(test)]
mod tests {
    use rand::RngExt;

    use super::*;

    #[test]
    fn the_diameter_is_the_longest_of_all_distances() {
        for seed in 0..200 {
            let mut rng = crate::Context::new(seed).rng(0);
            let mut point = || Point::from([0, 1].map(|_| f64::from(rng.random_range(0..9))));
            let points: Vec<Point> = (0..12).map(|_| point()).collect();
            let all = points.iter().flat_map(|&a| points.iter().map(move |&b| (a - b).length()));
            assert_eq!(diameter(&convex_hull(points.clone())), all.fold(0.0, f64::max));
        }
    }
}
