//! Vectors in three dimensions, and the unit sphere as a ground for polygons.

use std::f64::consts::TAU;

use super::ground::Ground;
use super::index::Bounds;
use super::sphere_area::triangle;
use super::sum::Sum;
use super::wide::{Real, Wide};
use crate::Point;

/// A vector; on the sphere, one of length 1 to within rounding.
pub type V3 = [f64; 3];

/// The place from which windings are counted: in the Indian Ocean, on no round meridian or
/// parallel.
pub const REFERENCE: V3 = [0.129_318_437_091_276_55, 0.811_427_605_338_190_2, -0.5699666508870493];

/// The scalar product.
#[inline(always)]
pub fn dot<T: Real>(a: [T; 3], b: [T; 3]) -> T {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}

/// The vector product.
#[inline(always)]
pub fn cross<T: Real>(a: [T; 3], b: [T; 3]) -> [T; 3] {
    [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]]
}

/// `a + b`.
#[inline(always)]
pub fn add<T: Real>(a: [T; 3], b: [T; 3]) -> [T; 3] {
    [a[0] + b[0], a[1] + b[1], a[2] + b[2]]
}

/// `a − b`.
#[inline(always)]
pub fn sub<T: Real>(a: [T; 3], b: [T; 3]) -> [T; 3] {
    [a[0] - b[0], a[1] - b[1], a[2] - b[2]]
}

/// `factor · a`.
#[inline(always)]
pub fn scale<T: Real>(a: [T; 3], factor: T) -> [T; 3] {
    [a[0] * factor, a[1] * factor, a[2] * factor]
}

/// The vector of length 1 in that direction.
#[inline(always)]
pub fn unit<T: Real>(a: [T; 3]) -> [T; 3] {
    let length = dot(a, a).root();
    [a[0] / length, a[1] / length, a[2] / length]
}

/// The square of the straight distance.
#[inline(always)]
pub fn gap_squared(a: V3, b: V3) -> f64 {
    dot(sub(a, b), sub(a, b))
}

/// The vector in wide numbers.
#[inline]
pub fn widen(a: V3) -> [Wide; 3] {
    a.map(Wide::from)
}

/// Two unit vectors that make a right-handed frame with `axis`, the first pointing towards `target`
/// if that gives it a direction.
#[inline]
pub fn frame(axis: V3, target: V3) -> [V3; 2] {
    let mut second =
        cross(axis, if dot(axis, target) > 0.0 { sub(target, axis) } else { add(target, axis) });
    if dot(second, second) < 1e-28 {
        second = cross(axis, if axis[2].abs() < 0.7 { [0.0, 0.0, 1.0] } else { [1.0, 0.0, 0.0] });
    }
    let second = scale(second, 1.0 / dot(second, second).sqrt());
    [cross(second, axis), second]
}

/// The sine and cosine of an angle in degrees, exact at right angles and symmetric about them.
pub fn sin_cos_degrees(angle: f64) -> (f64, f64) {
    let quarters = (angle / 90.0).round_ties_even();
    let (sine, cosine) = (angle - 90.0 * quarters).to_radians().sin_cos();
    match (quarters as i64).rem_euclid(4) {
        0 => (sine, cosine),
        1 => (cosine, -sine),
        2 => (-sine, -cosine),
        _ => (-cosine, sine),
    }
}

/// The point at a longitude and latitude in degrees.
pub fn from_degrees(point: Point) -> V3 {
    let (sin_lon, cos_lon) = sin_cos_degrees(point.x);
    let (sin_lat, cos_lat) = sin_cos_degrees(point.y);
    [cos_lat * cos_lon + 0.0, cos_lat * sin_lon + 0.0, sin_lat + 0.0]
}

/// The longitude and latitude in degrees.
pub fn to_degrees([x, y, z]: V3) -> Point {
    Point::new(y.atan2(x).to_degrees(), z.atan2(x.hypot(y)).to_degrees())
}

/// Whether the shorter arc of a great circle between two points may touch the box.
#[inline]
pub fn path_test(from: V3, to: V3) -> impl Fn(&Bounds<3>) -> bool {
    let (around, pole) = (Sphere.bounds([from, to]), cross(from, sub(to, from)));
    let halves = [cross(pole, from), cross(to, pole)];
    move |bounds| {
        let middle = add(bounds.min, bounds.max);
        let half = sub(bounds.max, bounds.min).map(|side| side + 1e-12);
        let reach = |normal: V3| dot(normal.map(f64::abs), half);
        bounds.meets(&around)
            && (dot(pole, pole) < 1e-6
                || (dot(pole, middle).abs() <= reach(pole)
                    && halves.iter().all(|&side| dot(side, middle) >= -reach(side))))
    }
}

/// The unit sphere. Edges are arcs of great circles, and short enough that two whose boxes meet
/// are in one hemisphere.
pub struct Sphere;

impl Ground<3> for Sphere {
    #[inline]
    fn side(&self, a: V3, b: V3, c: V3) -> f64 {
        let coord = |[x, y, z]: V3| robust::Coord3D { x, y, z };
        // Seen from `a`, the differences of nearby points are small and the fast filter decides.
        -robust::orient3d(coord([0.0; 3]), coord(b), coord(c), coord(a))
    }

    fn is_towards(&self, start: V3, far: V3, point: V3) -> bool {
        dot(cross(start, far), cross(start, sub(point, start))) > 0.0
    }

    #[inline]
    fn bounds(&self, [from, to]: [V3; 2]) -> Bounds<3> {
        let bulge = 0.25 * gap_squared(from, to) + 1e-15;
        Bounds::about(from, bulge).union(Bounds::about(to, bulge))
    }

    fn meet(&self, [from, to]: [V3; 2], other: [V3; 2]) -> V3 {
        let pole = cross(widen(other[0]), widen(other[1]));
        let [before, after] = [from, to].map(|end| dot(pole, widen(end)));
        let share = before / (before - after);
        let share = if (0.0..=1.0).contains(&share.high) { share } else { 0.5.into() };
        unit(add(widen(from), scale(sub(widen(to), widen(from)), share))).map(|part| part.high)
    }

    fn reference(&self, _: V3) -> V3 {
        REFERENCE
    }

    fn path_test(&self, point: V3) -> impl Fn(&Bounds<3>) -> bool {
        path_test(point, REFERENCE)
    }

    /// A ring means its smaller side; of two halves, the one on its left as given.
    fn means_outside(&self, edges: &[[V3; 2]], first: [V3; 2]) -> bool {
        let area =
            Sum::of(edges.iter().map(|&[from, to]| triangle(scale(REFERENCE, -1.0), from, to)));
        if (area - TAU).abs() < 1e-9 { !edges.contains(&first) } else { area > TAU }
    }

    fn locate(&self, point: V3) -> Point {
        to_degrees(point)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_reference_is_on_the_sphere_and_north_is_left_of_east() {
        assert!((dot(REFERENCE, REFERENCE) - 1.0).abs() < 1e-15, "{:?}", unit(REFERENCE));
        assert!(Sphere.side([1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]) > 0.0);
    }
}
