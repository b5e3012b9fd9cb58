//! Angles and areas of circular arcs, for Green's theorem.

use std::f64::consts::{FRAC_2_PI, FRAC_PI_2, FRAC_PI_4, PI, TAU};

use fearless_simd::{Level, dispatch};

use super::crossing::Disk;
use super::sweep::{FULL, Spot};
use crate::{Point, Segment, Vector};

/// `y.atan2(x)` to within two roundings, without branches or calls, so that loops over it are
/// vectorised and give the same bits on every platform. It is 0 at the origin.
#[inline(always)]
pub fn atan2(y: f64, x: f64) -> f64 {
    /// (atan t − t) / t³ as a polynomial in t², interpolated at Chebyshev nodes for |t| ≤ tan(π/8).
    const SERIES: [f64; 11] = [
        -0.3333333333333333,
        0.1999999999999552,
        -0.14285714284666542,
        0.11111111015256361,
        -0.09090904578123903,
        0.07692183190826087,
        -0.06664511447381948,
        0.0585814891280221,
        -0.0508544973794026,
        0.03923165829558719,
        -0.01917688711906226,
    ];
    const TAN_EIGHTH: f64 = std::f64::consts::SQRT_2 - 1.0;
    let steep = y.abs() > x.abs();
    let (small, large) = if steep { (x.abs(), y.abs()) } else { (y.abs(), x.abs()) };
    let upper = small > TAN_EIGHTH * large;
    let (above, below) = if upper { (small - large, small + large) } else { (small, large) };
    let t = above / if below > 0.0 { below } else { 1.0 };
    let angle = t + t * (t * t) * polynomial(&SERIES, t * t);
    let angle = if upper { angle + FRAC_PI_4 } else { angle };
    let angle = if steep { FRAC_PI_2 - angle } else { angle };
    (if x < 0.0 { PI - angle } else { angle }).copysign(y)
}

/// Horner's rule in x² on pairs of terms, which halves the chain of steps that wait for each other.
#[inline(always)]
fn polynomial<const N: usize>(terms: &[f64; N], x: f64) -> f64 {
    let pair = |i: usize| if i + 1 < N { terms[i] + terms[i + 1] * x } else { terms[i] };
    let last = (N - 1) / 2;
    let mut sum = pair(2 * last);
    for i in (0..last).rev() {
        sum = sum * (x * x) + pair(2 * i);
    }
    sum
}

/// The angle of an arc, from multiples of its sine and cosine and its size in turns. The size
/// tells an arc of almost nothing from one of almost everything.
#[inline(always)]
pub fn swept_angle(sine: f64, cosine: f64, turns: f64) -> f64 {
    let angle = atan2(sine, cosine);
    if angle * FRAC_2_PI < turns - 0.5 * FULL { angle + TAU } else { angle }
}

/// `angle − sine`, to full relative precision however small the angle.
#[inline(always)]
pub fn angle_less_sine(angle: f64, sine: f64) -> f64 {
    const SERIES: [f64; 6] = [
        1.0 / 6.0,
        -1.0 / 120.0,
        1.0 / 5040.0,
        -1.0 / 362_880.0,
        1.0 / 39_916_800.0,
        -1.0 / 6_227_020_800.0,
    ];
    let series = angle * angle * angle * polynomial(&SERIES, angle * angle);
    if angle.abs() < 0.25 { series } else { angle - sine }
}

/// The inner corners of a polyline that stands for an arc: each one's share of the way along, and
/// how far out of the circle it lies, in radii. They lie out by just so much that the area is kept,
/// and the polyline stays within `tolerance` radii of the arc.
pub fn spokes(angle: f64, tolerance: f64) -> impl Iterator<Item = (f64, f64)> {
    let count = (angle / (5.5 * tolerance.clamp(1e-10, 2e-3)).sqrt()).ceil().max(2.0);
    let step = angle / count;
    let lost =
        if step > 0.0 { count * angle_less_sine(step, step.sin()) / step.sin() } else { 0.0 };
    let stretch = lost / (count - 1.0 + ((count - 1.0).powi(2) + (count - 2.0) * lost).sqrt());
    (1..count as u32).map(move |i| (f64::from(i) / count, stretch))
}

/// What is needed to measure an anticlockwise arc.
#[derive(Clone, Copy, Debug, Default)]
pub struct Bow {
    /// The radius squared.
    pub square: f64,
    /// The angle's sine, times `square`.
    pub sine: f64,
    /// The angle's cosine, times `square`.
    pub cosine: f64,
    /// The size in turns.
    pub turns: f64,
}

impl Bow {
    /// The arc of `disk` from one spot to another.
    #[inline(always)]
    pub fn new(disk: &Disk, from: Spot, to: Spot, turns: f64) -> Self {
        let chord =
            if disk.rest.is_some() { to.point - from.point } else { to.radial - from.radial };
        let square = disk.radius * disk.radius;
        Self {
            square,
            sine: from.radial.cross(chord),
            cosine: square + from.radial.dot(chord),
            turns,
        }
    }

    /// The angle in radians.
    #[inline(always)]
    pub fn angle(self) -> f64 {
        swept_angle(self.sine, self.cosine, self.turns)
    }

    /// The area between the arc and its chord.
    #[inline(always)]
    pub fn area(self) -> f64 {
        0.5 * self.square * angle_less_sine(self.angle(), self.sine / self.square)
    }

    /// [`Bow::area`] for each, in one loop that is vectorised.
    pub fn areas(level: Level, bows: &[Self], areas: &mut Vec<f64>) {
        areas.resize(bows.len(), 0.0);
        dispatch!(level, _ => {
            for (area, bow) in areas.iter_mut().zip(bows) {
                *area = bow.area();
            }
        });
    }
}

/// Green's integral along a straight piece: the signed area of its triangle with the origin.
/// The same piece reversed gives exactly the opposite.
#[inline(always)]
pub fn chord_area(from: Point, to: Point) -> f64 {
    0.25 * (from.to_vector() + to.to_vector()).cross(to - from)
}

/// The signed area that the disk shares with the triangle from its centre to `edge`. Summed over
/// closed chains, it is the area that the disk shares with what they enclose.
pub fn wedge_area(disk: &Disk, edge: Segment) -> f64 {
    let (start, end) = (edge.from - disk.center, edge.to - disk.center);
    let sector = |a: Vector, b: Vector| disk.radius * disk.radius * atan2(a.cross(b), a.dot(b));
    0.5 * match disk.pass(edge) {
        None => sector(start, end),
        Some(passage) => {
            let enter = passage.enter.map_or(start, |gate| gate.at.radial);
            let leave = passage.leave.map_or(end, |gate| gate.at.radial);
            sector(start, enter) + enter.cross(leave) + sector(leave, end)
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn atan2_matches_the_standard_library() {
        for step in -20_000..=20_000 {
            let (y, x) = (f64::from(step) * PI / 20_000.0).sin_cos();
            let expected = y.atan2(x);
            assert!(
                (atan2(y, x) - expected).abs() <= 2.0 * f64::EPSILON * expected.abs(),
                "{step}"
            );
        }
        assert_eq!(atan2(0.0, 0.0), 0.0);
    }

    #[test]
    fn the_series_joins_the_plain_difference() {
        let angle = 0.2499_f64;
        assert!((angle_less_sine(angle, f64::NAN) - (angle - angle.sin())).abs() < 3e-17);
    }
}
