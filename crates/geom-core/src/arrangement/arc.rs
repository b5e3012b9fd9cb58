//! Angles and areas of circular arcs, for Green's theorem.

use std::f64::consts::{FRAC_2_PI, TAU};

use fearless_simd::{Level, dispatch};

use super::crossing::CirclePoint;
use super::disk::Disk;
use super::pseudo_angle::FULL_CIRCLE;
use crate::numeric::{angle_less_sine, atan2};
use crate::shapes::{Point, Segment, Vector};

/// The angle of an arc, from multiples of its sine and cosine and its span in pseudo-angle. The
/// span tells an arc of almost nothing from one of almost the whole circle.
#[inline(always)]
pub(super) fn swept_angle(sine: f64, cosine: f64, span: f64) -> f64 {
    let angle = atan2(sine, cosine);
    if angle * FRAC_2_PI < span - 0.5 * FULL_CIRCLE { angle + TAU } else { angle }
}

/// With steps of φ, a chord dips φ²/8 inside the circle, and a corner lies at most φ²/6 outside it
/// (when it is the only one). So φ² may be 6 tolerances, less a little for higher terms.
const STEP_SQUARED: f64 = 5.5;
/// The most sides for one arc, which take about 40 MB as text.
const MOST_SIDES: f64 = 1e6;

/// The finest tolerance, in radii, that [`equal_area_corners`] keeps for an arc of this angle.
pub fn finest_tolerance(angle: f64) -> f64 {
    (angle / MOST_SIDES).powi(2) / STEP_SQUARED
}

/// The inner corners of a polyline that stands for an arc of this angle: each one's share of the
/// way along, and how far outside the circle it lies, in radii. They lie out by just so much that
/// the area is kept, and the polyline stays within `tolerance` radii of the arc, or within the
/// [`finest_tolerance`].
pub fn equal_area_corners(angle: f64, tolerance: f64) -> impl Iterator<Item = (f64, f64)> {
    /// This gives a whole circle 60 sides.
    const COARSEST: f64 = 2e-3;
    /// What a tolerance of none at all is taken for: 268,000 sides.
    const FOR_ZERO: f64 = 1e-10;
    let tolerance = if tolerance > 0.0 { tolerance.min(COARSEST) } else { FOR_ZERO };
    let count = (angle / (STEP_SQUARED * tolerance).sqrt()).ceil().clamp(2.0, MOST_SIDES);
    let step = angle / count;
    // Equal areas: 2s(n − 1) + s²(n − 2) = n(φ − sin φ)/sin φ, solved for the stretch s.
    let lost =
        if step > 0.0 { count * angle_less_sine(step, step.sin()) / step.sin() } else { 0.0 };
    let stretch = lost / (count - 1.0 + ((count - 1.0).powi(2) + (count - 2.0) * lost).sqrt());
    (1..count as u32).map(move |i| (f64::from(i) / count, stretch))
}

/// The part of a disk between an anticlockwise arc and its chord.
#[derive(Clone, Copy, Debug, Default)]
pub struct CircularSegment {
    /// The radius squared.
    pub radius_squared: f64,
    /// The angle's sine, times `radius_squared`.
    pub sine: f64,
    /// The angle's cosine, times `radius_squared`.
    pub cosine: f64,
    /// The angle as a pseudo-angle, which need only be rough.
    pub span: f64,
}

impl CircularSegment {
    /// The arc of `disk` from one of its points to another.
    #[inline(always)]
    pub fn new(disk: &Disk, from: CirclePoint, to: CirclePoint, span: f64) -> Self {
        let chord =
            if disk.residual.is_some() { to.point - from.point } else { to.radial - from.radial };
        Self::on_chord(disk.radius, from.radial, chord, span)
    }

    /// The arc that starts at `radial` from its centre, and has this chord.
    #[inline(always)]
    pub fn on_chord(radius: f64, radial: Vector, chord: Vector, span: f64) -> Self {
        let radius_squared = radius * radius;
        Self {
            radius_squared,
            sine: radial.cross(chord),
            cosine: radius_squared + radial.dot(chord),
            span,
        }
    }

    /// The angle in radians.
    #[inline(always)]
    pub fn angle(self) -> f64 {
        swept_angle(self.sine, self.cosine, self.span)
    }

    /// The area between the arc and its chord.
    #[inline(always)]
    pub fn area(self) -> f64 {
        0.5 * self.radius_squared * angle_less_sine(self.angle(), self.sine / self.radius_squared)
    }

    /// [`CircularSegment::area`] for each, in one loop that is vectorised.
    pub fn areas(level: Level, segments: &[Self], areas: &mut Vec<f64>) {
        areas.resize(segments.len(), 0.0);
        dispatch!(level, _ => {
            for (area, segment) in areas.iter_mut().zip(segments) {
                *area = segment.area();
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
    0.5 * match disk.clip_edge(edge) {
        None => sector(start, end),
        Some(part) => {
            let enter = part.enter.map_or(start, |crossing| crossing.at.radial);
            let leave = part.leave.map_or(end, |crossing| crossing.at.radial);
            sector(start, enter) + enter.cross(leave) + sector(leave, end)
        }
    }
}
