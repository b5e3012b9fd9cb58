//! The WGS84 ellipsoid, mapped conformally to the unit sphere.
//!
//! There a geodesic circle is a cap, but for an oval of e²t²/12 of its radius t. An area on the
//! ellipsoid is the area on the sphere plus a small, smooth integral along the same boundary. The
//! series for latitudes are Krüger's, in the third flattening n, as in Karney (2011).

use std::f64::consts::PI;
use std::sync::LazyLock;

use fearless_simd::{Simd, f64x8};

use crate::arrangement::{Piece, arc_angle};
use crate::numeric::{V3, add, cross, dot, scale, sub};
use crate::shapes::Cap;

const EQUATOR: f64 = 6378.137;
const FLATTENING: f64 = 1.0 / 298.257_223_563;
const E2: f64 = FLATTENING * (2.0 - FLATTENING);
const N: f64 = FLATTENING / (2.0 - FLATTENING);
const N2: f64 = N * N;
const N3: f64 = N2 * N;
const N4: f64 = N2 * N2;
/// The length of one radian of a meridian's rectifying latitude.
const MERIDIAN: f64 = EQUATOR / (1.0 + N) * (1.0 + N2 / 4.0 + N4 / 64.0);
/// 2πa²(1 + (1 − e²) artanh(e) / e), by its series.
pub(super) const AREA: f64 = 2.0 * PI * EQUATOR * EQUATOR * (1.0 + (1.0 - E2) * artanh_ratio(E2));

const TO_CONFORMAL: [f64; 4] = [
    -2.0 * N + 2.0 / 3.0 * N2 + 4.0 / 3.0 * N3 - 82.0 / 45.0 * N4,
    5.0 / 3.0 * N2 - 16.0 / 15.0 * N3 - 13.0 / 9.0 * N4,
    -26.0 / 15.0 * N3 + 34.0 / 21.0 * N4,
    1237.0 / 630.0 * N4,
];
const TO_GEODETIC: [f64; 4] = [
    2.0 * N - 2.0 / 3.0 * N2 - 2.0 * N3 + 116.0 / 45.0 * N4,
    7.0 / 3.0 * N2 - 8.0 / 5.0 * N3 - 227.0 / 45.0 * N4,
    56.0 / 15.0 * N3 - 136.0 / 35.0 * N4,
    4279.0 / 630.0 * N4,
];
const TO_RECTIFYING: [f64; 4] = [
    -1.5 * N + 9.0 / 16.0 * N3,
    15.0 / 16.0 * N2 - 15.0 / 32.0 * N4,
    -35.0 / 48.0 * N3,
    315.0 / 512.0 * N4,
];
const RECTIFYING_TO_CONFORMAL: [f64; 4] = [
    -0.5 * N + 2.0 / 3.0 * N2 - 37.0 / 96.0 * N3 + N4 / 360.0,
    -N2 / 48.0 - N3 / 15.0 + 437.0 / 1440.0 * N4,
    -17.0 / 480.0 * N3 + 37.0 / 840.0 * N4,
    -4397.0 / 161_280.0 * N4,
];

/// artanh(x) / x for a small x whose square is given.
const fn artanh_ratio(square: f64) -> f64 {
    let (mut sum, mut term) = (0.0, 17.0);
    while term > 0.0 {
        sum = sum * square + 1.0 / term;
        term -= 2.0;
    }
    sum
}

/// The sines and cosines of 2, 4, 6 and 8 times the angle.
fn harmonics(angle: f64) -> [(f64, f64); 4] {
    multiples((2.0 * angle).sin_cos())
}

/// The sines and cosines of 1, 2, 3 and 4 times the angle that has these.
fn multiples(first: (f64, f64)) -> [(f64, f64); 4] {
    let times = |a: (f64, f64), b: (f64, f64)| (a.0 * b.1 + a.1 * b.0, a.1 * b.1 - a.0 * b.0);
    let second = times(first, first);
    [first, second, times(first, second), times(second, second)]
}

fn shift(series: &[f64; 4], angle: f64) -> f64 {
    series.iter().zip(harmonics(angle)).map(|(term, harmonic)| term * harmonic.0).sum()
}

/// The conformal latitude of a geodetic one, in degrees.
pub(super) fn conformal(lat: f64) -> f64 {
    lat + shift(&TO_CONFORMAL, lat.to_radians()).to_degrees()
}

/// Undoes [`conformal`], given that latitude's sine and cosine too. The series is good to 1e-12 radians, and a step of Newton's method then
/// makes it the inverse to a rounding.
pub(super) fn geodetic(lat: f64, (sine, cosine): (f64, f64)) -> f64 {
    let sum = |series: &[f64; 4], waves: [(f64, f64); 4]| {
        series.iter().zip(waves).map(|(term, wave)| term * wave.0).sum::<f64>()
    };
    let doubled = (2.0 * sine * cosine, (cosine - sine) * (cosine + sine));
    let step = sum(&TO_GEODETIC, multiples(doubled));
    // Twice the step is under 0.007, so three terms of each series turn the angle by it.
    let (turn, square) = (2.0 * step, 4.0 * step * step);
    let (up, across) = (
        turn * (1.0 - square / 6.0 * (1.0 - square / 20.0)),
        1.0 - square / 2.0 * (1.0 - square / 12.0),
    );
    let waves =
        multiples((doubled.0 * across + doubled.1 * up, doubled.1 * across - doubled.0 * up));
    let guess = lat + step.to_degrees();
    guess
        + (lat - guess - sum(&TO_CONFORMAL, waves).to_degrees())
            / (1.0 + 2.0 * TO_CONFORMAL[0] * waves[0].1)
}

/// The conformal latitude in degrees and the radius in radians of a circle's cap. It is centred
/// midway between the circle's north and south points, and has the oval's mean radius.
pub(super) fn cap(lat: f64, radius: f64) -> (f64, f64) {
    let middle = lat.to_radians() + shift(&TO_RECTIFYING, lat.to_radians());
    let half = (radius / MERIDIAN).min(PI);
    let (at_middle, of_half) = (harmonics(middle), harmonics(half));
    let (mut center, mut north_south) = (middle, half);
    for ((term, (sine, cosine)), (half_sine, half_cosine)) in
        RECTIFYING_TO_CONFORMAL.iter().zip(at_middle).zip(of_half)
    {
        center += term * sine * half_cosine;
        north_south += term * cosine * half_sine;
    }
    // From north to south the image is longer than from east to west, by e²·cos²φ·sin²t / 6 of the
    // radius t. The mean radius is less than the longer by half of that.
    let oval = E2 / 48.0 * (1.0 + at_middle[0].1) * (1.0 - of_half[0].1);
    (center.to_degrees(), if half < PI { north_south * (1.0 - oval) } else { PI })
}

/// The share of a hemisphere's area that is nearer the equator than the latitude with this sine.
pub(super) fn authalic_sine(sine: f64) -> f64 {
    let zone = |sine: f64| sine / (1.0 - E2 * sine * sine) + sine * artanh_ratio(E2 * sine * sine);
    zone(sine) / zone(1.0)
}

/// (sin ξ − z) / (z (1 − z²)) as a polynomial in z², where z is the sine of the conformal latitude
/// and ξ the authalic one. It is Newton's interpolation through these nodes, which are about
/// Chebyshev's on [0, 1]; each further term is smaller by about e².
const NODES: [f64; 5] = [0.03, 0.2, 0.5, 0.8, 0.97];
static STRETCH: LazyLock<[f64; 5]> = LazyLock::new(|| {
    let mut terms = NODES.map(|square| {
        // By way of the isometric latitude, as the division would magnify the series' error.
        let (z, e) = (square.sqrt(), E2.sqrt());
        let sine = (0..9).fold(z, |sine, _| (z.atanh() + e * (e * sine).atanh()).tanh());
        (authalic_sine(sine) - z) / (z * (1.0 - square))
    });
    for order in 1..5 {
        (order..5)
            .rev()
            .for_each(|i| terms[i] = (terms[i] - terms[i - 1]) / (NODES[i] - NODES[i - order]));
    }
    terms
});

/// The true area is −∮ sin ξ dλ, and the sphere's is −∮ z dλ. As dλ is (x dy − y dx) / (1 − z²),
/// their difference is the integral of this, times x dy − y dx.
#[inline]
fn weight(terms: &[f64; 5], z: f64) -> f64 {
    -z * (0..4).rev().fold(terms[4], |sum, i| sum * (z * z - NODES[i]) + terms[i])
}

/// The sine of the authalic latitude, from that of the conformal one.
#[inline]
pub(super) fn authalic_of_conformal(z: f64) -> f64 {
    z - weight(&STRETCH, z) * (1.0 - z * z)
}

/// [`weight`] for eight values.
#[inline(always)]
pub(super) fn weights<S: Simd>(z: f64x8<S>) -> f64x8<S> {
    let terms = &*STRETCH;
    let mut sum = z * 0.0 + terms[4];
    for i in (0..4).rev() {
        sum = sum * (z * z - NODES[i]) + terms[i];
    }
    -z * sum
}

/// That integral along an edge, by Simpson's rule. Edges are at most 8 km long here, so the first
/// terms in the chord's square give its middle and its angle, and leave under 1e-12 of this small
/// term.
#[inline]
pub(super) fn along_edge(from: V3, to: V3) -> f64 {
    let (terms, chord) = (&*STRETCH, sub(to, from));
    let middle = 0.5 * (from[2] + to[2]) * (1.0 + dot(chord, chord) / 8.0);
    let mean = (weight(terms, from[2]) + 4.0 * weight(terms, middle) + weight(terms, to[2])) / 6.0;
    mean * cross(from, chord)[2] * (1.0 + dot(chord, chord) / 6.0)
}

/// The same along an arc, by quadrature.
pub(super) fn along_arc(cap: &Cap, piece: &Piece<V3>) -> f64 {
    /// The positive nodes of six-point Gauss–Legendre quadrature, with their weights.
    const GAUSS: [(f64, f64); 3] = [
        (0.238_619_186_083_196_9, 0.467_913_934_572_691),
        (0.661_209_386_466_264_5, 0.360_761_573_048_138_6),
        (0.932_469_514_203_152, 0.171_324_492_379_170_3),
    ];
    /// The rule's error on cos kθ over a part of half-width h is about 1.5e-12·(kh)¹². Round a cap
    /// of under 8° (this height), the harmonics above k = 2 fall by sin r each, so a quarter
    /// at a time leaves 3e-10 of a term that is itself under e²·sin r. Round a larger cap k = 3
    /// matters, and parts of 44° leave 1e-11.
    const SMALL_CAP: f64 = 0.01;
    const PARTS_PER_RADIAN: [f64; 2] = [0.64, 1.3];
    let (angle, terms) = (arc_angle(piece), &*STRETCH);
    let center = scale(cap.axis, 1.0 - cap.height);
    let gap = sub(piece.from.point, cap.axis);
    let mut radial = sub(gap, scale(cap.axis, dot(gap, cap.axis)));
    // What is constant in the weight integrates in closed form, which keeps small circles accurate.
    let level = weight(terms, center[2]);
    let chord = sub(piece.to.point, piece.from.point);
    let mut sum = level * (cross(center, chord)[2] + angle * dot(radial, radial) * cap.axis[2]);
    let parts = (angle * PARTS_PER_RADIAN[usize::from(cap.height >= SMALL_CAP)]).ceil().max(1.0);
    let half = 0.5 * angle / parts;
    let rotate = |radial: V3, (sine, cosine): (f64, f64)| {
        add(scale(radial, cosine), scale(cross(cap.axis, radial), sine))
    };
    let nodes = GAUSS.map(|(node, share)| ((node * half).sin_cos(), share));
    let step = half.sin_cos();
    for _ in 0..parts as usize {
        radial = rotate(radial, step);
        for ((sine, cosine), share) in nodes {
            for here in [rotate(radial, (sine, cosine)), rotate(radial, (-sine, cosine))] {
                let point = add(center, here);
                sum += half
                    * share
                    * (weight(terms, point[2]) - level)
                    * cross(point, cross(cap.axis, here))[2];
            }
        }
        radial = rotate(radial, step);
    }
    sum
}
