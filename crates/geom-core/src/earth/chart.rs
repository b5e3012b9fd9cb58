//! A stereographic chart of the conformal sphere. It keeps caps circles, so whatever finds arcs in
//! the plane finds them on the Earth, and only Green's integrand differs.

use std::f64::consts::FRAC_PI_4;

use fearless_simd::{Simd, f64x8, prelude::*};

use super::model::Earth;
use super::wgs84;
use crate::arrangement::SPHERE_AREA;
use crate::numeric::{V3, add, cross, distance_squared, dot, scale, unit};
use crate::shapes::{Cap, Circle, Point, Segment, ShapeError, Vector};

/// The positive nodes of eight-point Gauss–Legendre quadrature, and their weights.
const NODES: [f64; 4] = [
    0.183_434_642_495_649_8,
    0.525_532_409_916_329,
    0.796_666_477_413_626_7,
    0.960_289_856_497_536_2,
];
const WEIGHTS: [f64; 4] = [
    0.362_683_783_378_362,
    0.313_706_645_877_887_3,
    0.222_381_034_453_374_47,
    0.101_228_536_290_376_26,
];
/// The integrand's poles are √(1 + ρ²) from a point that is ρ from the origin. On a piece whose
/// half is at most this share of that, the rule's error is under 1e-18.
const LONGEST: f64 = 0.12;
/// And on an arc whose half is at most this angle, it is 3e-15 of the area beside the chord.
const WIDEST: f64 = FRAC_PI_4;

/// The projection from a *pole* onto the plane of its equator.
#[derive(Clone, Copy, Debug)]
pub struct Chart {
    earth: Earth,
    /// The directions of x and y, and the place that goes to the origin.
    axes: [V3; 3],
}

/// A segment, or an anticlockwise arc, in a frame of its own.
#[derive(Clone, Copy)]
pub struct Stroke {
    /// Its ends.
    pub ends: Segment,
    /// An arc's centre.
    pub center: Point,
    /// An arc's angle; 0 for a segment.
    pub angle: f64,
}

impl Stroke {
    /// A segment.
    #[inline(always)]
    pub fn straight(ends: Segment) -> Self {
        Self { ends, center: Point::ORIGIN, angle: 0.0 }
    }

    fn halves(self) -> [Self; 2] {
        let (Segment { from, to }, angle) = (self.ends, 0.5 * self.angle);
        // The chord tells nothing of a whole circle, and a far centre little of a slight arc.
        let middle = if angle > WIDEST {
            let (radial, turn) = (from - self.center, Vector::from_angle(angle));
            self.center + (radial * turn.x + radial.left() * turn.y)
        } else {
            self.ends.at(0.5) + self.ends.direction().left() * (-0.5 * (0.5 * angle).tan())
        };
        [Segment::new(from, middle), Segment::new(middle, to)].map(|ends| Self {
            ends,
            angle,
            ..self
        })
    }
}

impl Chart {
    /// The chart whose pole is this point of the sphere.
    pub fn new(earth: Earth, pole: V3) -> Self {
        let middle = scale(pole, -1.0);
        let helper = if middle[2].abs() < 0.9 { [0.0, 0.0, 1.0] } else { [1.0, 0.0, 0.0] };
        let east = unit(cross(helper, middle));
        Self { earth, axes: [east, cross(middle, east), middle] }
    }

    /// One less the cosine of a point's angle from the pole.
    #[inline]
    fn drop_from_pole(&self, point: V3) -> f64 {
        0.5 * distance_squared(point, scale(self.axes[2], -1.0))
    }

    /// Where a point of the sphere goes.
    #[inline]
    pub fn project(&self, point: V3) -> Point {
        let stretch = 1.0 / self.drop_from_pole(point);
        Point::new(dot(point, self.axes[0]) * stretch, dot(point, self.axes[1]) * stretch)
    }

    /// Undoes [`Chart::project`].
    #[inline]
    pub fn lift(&self, Point { x, y }: Point) -> V3 {
        let ([east, north, middle], squared) = (self.axes, x * x + y * y);
        let sum =
            add(add(scale(east, 2.0 * x), scale(north, 2.0 * y)), scale(middle, 1.0 - squared));
        scale(sum, 1.0 / (1.0 + squared))
    }

    /// The radians in a unit of length at a point.
    #[inline]
    pub fn scale_at(point: Point) -> f64 {
        2.0 / (1.0 + point.to_vector().length_squared())
    }

    /// The disk of a cap that does not hold the pole.
    ///
    /// # Errors
    /// The cap is so near the pole, or so small, that its disk is out of range.
    #[inline]
    pub fn circle(&self, cap: &Cap) -> Result<Circle, ShapeError> {
        let stretch = 1.0 / (self.drop_from_pole(cap.axis) - cap.height);
        let radius = (cap.height * (2.0 - cap.height)).sqrt() * stretch.abs();
        Circle::new(
            dot(cap.axis, self.axes[0]) * stretch,
            dot(cap.axis, self.axes[1]) * stretch,
            radius,
        )
    }

    /// The Earth's area in one steradian.
    #[inline]
    pub fn area_of_steradian(&self) -> f64 {
        self.earth.area() / SPHERE_AREA
    }

    /// Green's integral along a stroke in a frame at `origin`. Round a closed outline, these sum to
    /// the area on the Earth of what it encloses. `stack` is room to work.
    #[inline(always)]
    pub fn integral<S: Simd>(
        &self,
        simd: S,
        origin: Point,
        mut stroke: Stroke,
        stack: &mut Vec<Stroke>,
    ) -> f64 {
        let mut sum = 0.0;
        loop {
            let middle = origin + stroke.ends.at(0.5).to_vector();
            let room = 4.0 * LONGEST * LONGEST * (1.0 + middle.to_vector().length_squared());
            if stroke.angle > 2.0 * WIDEST || stroke.ends.direction().length_squared() > room {
                let [first, second] = stroke.halves();
                stack.push(second);
                stroke = first;
                continue;
            }
            sum += self.quadrature(simd, middle, stroke.ends.direction() * 0.5, 0.5 * stroke.angle);
            match stack.pop() {
                Some(next) => stroke = next,
                None => return sum * self.area_of_steradian(),
            }
        }
    }

    /// The integral in steradians along an arc of twice this `angle`, whose chord has this `middle`
    /// and `half`. The arc is laid out from its chord, so that it ends just where the next begins.
    #[inline(always)]
    fn quadrature<S: Simd>(&self, simd: S, middle: Point, half: Vector, angle: f64) -> f64 {
        let ([a, b, c, d], [e, f, g, h]) = (NODES, WEIGHTS);
        let nodes = f64x8::load_array(simd, [-d, -c, -b, -a, a, b, c, d]);
        let weights = f64x8::load_array(simd, [h, g, f, e, e, f, g, h]);
        let (turned, whole) = (nodes * angle, f64x8::splat(simd, angle));
        let ([sinc, versine], [whole_sinc, whole_versine]) = (series(turned), series(whole));
        // In units of the half chord: the way along it and out from it, and their derivatives.
        let per_sinc = f64x8::splat(simd, 1.0) / whole_sinc;
        let along = nodes * sinc * per_sinc;
        let out = (whole_versine - nodes * nodes * versine) * angle * per_sinc;
        let (d_along, d_out) = ((-turned * turned * versine + 1.0) * per_sinc, -along * angle);
        let (x, y) =
            (along * half.x + out * half.y + middle.x, along * half.y - out * half.x + middle.y);
        let (dx, dy) = (d_along * half.x + d_out * half.y, d_along * half.y - d_out * half.x);

        let squared = x * x + y * y;
        let shrink = f64x8::splat(simd, 1.0) / (squared + 1.0);
        let mut integrand = (x * dy - y * dx) * shrink * 2.0;
        if self.earth == Earth::Wgs84 {
            // Halves of the lifted point before it is shrunk, and of its derivative.
            let (rise, d_rise) = ((-squared + 1.0) * 0.5, -(x * dx + y * dy));
            let [east, north, up] = self.axes;
            let (mut point, mut step) = ([x; 3], [x; 2]);
            for k in 0..3 {
                point[k] = x * east[k] + y * north[k] + rise * up[k];
            }
            for k in 0..2 {
                step[k] = dx * east[k] + dy * north[k] + d_rise * up[k];
            }
            let weight = wgs84::weights(point[2] * shrink * 2.0);
            integrand += weight * (point[0] * step[1] - point[1] * step[0]) * shrink * shrink * 4.0;
        }
        // Summed in order, it is the same for every instruction set.
        let [a, b, c, d, e, f, g, h] = (integrand * weights).to_array();
        ((a + h) + (b + g)) + ((c + f) + (d + e))
    }
}

/// sin t / t and (1 − cos t) / t², by Taylor's series, for t up to a quarter of π.
#[inline(always)]
fn series<S: Simd>(angle: f64x8<S>) -> [f64x8<S>; 2] {
    let (squared, one) = (angle * angle, angle * 0.0 + 1.0);
    let (mut sinc, mut versine) = (one, one);
    for term in (1..9).rev().map(|k| f64::from(2 * k)) {
        sinc = one - sinc * squared * (1.0 / (term * (term + 1.0)));
        versine = one - versine * squared * (1.0 / ((term + 1.0) * (term + 2.0)));
    }
    [sinc, versine * 0.5]
}
