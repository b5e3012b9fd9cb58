//! The segments and arcs that bound a domain.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use crate::arrangement::{Disk, equal_area_corners, finest_tolerance};
use crate::numeric::angle_less_sine;
use crate::shapes::{
    Circle, Point, Rect, Segment, ShapeError, Vector, is_left, precise_orient, ray_crossing,
};

/// A part of a circle.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct CircleArc {
    circle: Circle,
    chord: Segment,
    angle: f64,
}

/// One side of a ring.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Side {
    /// A straight one.
    Line(Segment),
    /// A circular one.
    Arc(CircleArc),
}

impl CircleArc {
    /// The arc of `circle` that sweeps `angle` between the ends of `chord`, which are on it.
    #[doc(hidden)]
    pub fn new(circle: Circle, chord: Segment, angle: f64) -> Self {
        Self { circle, chord, angle }
    }

    /// Its circle.
    pub fn circle(&self) -> Circle {
        self.circle
    }
}

impl Side {
    /// The arc through three points, as well-known text gives one. If the ends are the same, it is
    /// the whole circle opposite `through`; if the points are on a line, it is straight.
    ///
    /// # Errors
    /// A number out of range.
    pub fn through(from: Point, through: Point, to: Point) -> Result<Self, ShapeError> {
        /// An arc that strays from its chord by less than this share of it is straight: that is a
        /// tenth of the accuracy that areas are held to.
        const STRAIGHT: f64 = 1e-12;
        let chord = Segment::new(from, to);
        let first = through - from;
        let second = to - through;
        let twice_area = -precise_orient(chord, through).high;
        let (center, angle) = if from == to {
            (from + first * 0.5, TAU)
        } else if twice_area.abs() <= STRAIGHT * chord.direction().length_squared() {
            return Ok(Self::Line(chord));
        } else {
            let offset = (first * chord.direction().length_squared()
                - chord.direction() * first.length_squared())
            .left();
            (from + offset * (0.5 / twice_area), 2.0 * twice_area.atan2(first.dot(second)))
        };
        Ok(Self::Arc(CircleArc {
            circle: Circle::new(center.x, center.y, (from - center).length())?,
            chord,
            angle,
        }))
    }

    /// The segment from its start to its end.
    #[inline]
    pub fn chord(&self) -> Segment {
        match self {
            Self::Line(chord) | Self::Arc(CircleArc { chord, .. }) => *chord,
        }
    }

    /// How far it turns, in radians anticlockwise.
    #[inline]
    pub fn angle(&self) -> f64 {
        if let Self::Arc(arc) = self { arc.angle } else { 0.0 }
    }

    /// How near to it a polyline can be asked to keep, given the most corners and their rounding.
    pub(super) fn finest_tolerance(&self) -> f64 {
        let Self::Arc(arc) = self else { return 0.0 };
        let Point { x, y } = arc.chord.from;
        arc.circle.radius() * finest_tolerance(arc.angle)
            + f64::EPSILON * (x.abs().max(y.abs()) + self.length())
    }

    /// Its length.
    pub fn length(&self) -> f64 {
        match self {
            Self::Line(line) => line.direction().length(),
            Self::Arc(arc) => arc.circle.radius() * arc.angle.abs(),
        }
    }

    /// The point that lies `share` of the way along.
    pub fn at(&self, share: f64) -> Point {
        match self {
            _ if share >= 1.0 => self.chord().to,
            Self::Line(line) => line.at(share),
            Self::Arc(arc) => {
                // From the start, not from the centre, which may be far away.
                let radial = arc.chord.from - arc.circle.center();
                let half = Vector::from_angle(0.5 * share * arc.angle);
                arc.chord.from + (radial.left() * half.x - radial * half.y) * (2.0 * half.y)
            }
        }
    }

    /// The part between two shares of the way along.
    #[must_use]
    pub fn part(&self, from: f64, to: f64) -> Self {
        let chord = Segment::new(self.at(from), self.at(to));
        match *self {
            Self::Line(_) => Self::Line(chord),
            Self::Arc(arc) => Self::Arc(CircleArc { chord, angle: arc.angle * (to - from), ..arc }),
        }
    }

    /// Equal parts, of which none turns more than a right angle.
    pub fn quarters(&self) -> impl Iterator<Item = Self> + use<> {
        let (side, count) = (*self, (self.angle().abs() / FRAC_PI_2).ceil().max(1.0));
        (0..count as u32).map(move |i| side.part(f64::from(i) / count, f64::from(i + 1) / count))
    }

    /// The same side, run the other way.
    #[must_use]
    pub fn reversed(&self) -> Self {
        let chord = Segment::new(self.chord().to, self.chord().from);
        match *self {
            Self::Line(_) => Self::Line(chord),
            Self::Arc(arc) => Self::Arc(CircleArc { chord, angle: -arc.angle, ..arc }),
        }
    }

    /// The signed area between it and its chord.
    pub fn bulge(&self) -> f64 {
        match self {
            Self::Line(_) => 0.0,
            Self::Arc(arc) => {
                0.5 * arc.circle.radius().powi(2) * angle_less_sine(arc.angle, arc.angle.sin())
            }
        }
    }

    /// For a side that turns at most a right angle, a bound on how far it strays from its chord.
    #[doc(hidden)]
    pub fn sag(&self) -> f64 {
        /// The sagitta over the chord c and the angle θ is tan(θ/4)/2θ, which grows from 0.125 to
        /// 0.132 at a right angle.
        const SAGITTA: f64 = 0.14;
        SAGITTA * self.chord().direction().length() * self.angle().abs()
    }

    /// The smallest rectangle that holds it, to within rounding.
    pub fn bounds(&self) -> Rect {
        let Self::Arc(arc) = self else { return self.chord().into() };
        let axes = [(1.0, 0.0), (0.0, 1.0), (-1.0, 0.0), (0.0, -1.0)]
            .map(|(x, y)| Vector::new(x, y) * arc.circle.radius());
        let extremes = axes
            .into_iter()
            .filter(|&radial| self.share_at(radial - (arc.chord.from - arc.circle.center())) < 1.0)
            .map(|radial| arc.circle.center() + radial);
        Rect::around(extremes).union(arc.chord.into())
    }

    /// How far round an arc's circle a point of it lies, in lengths of the arc. `step` leads to the
    /// point from the arc's start, and keeps its digits however far away the centre is.
    pub(super) fn share_at(&self, step: Vector) -> f64 {
        let Self::Arc(arc) = self else { return 0.0 };
        let radial = arc.chord.from - arc.circle.center();
        let angle = radial.cross(step).atan2(radial.dot(radial + step));
        (angle * arc.angle.signum()).rem_euclid(TAU) / arc.angle.abs()
    }

    /// What it adds to the winding number about `point`: its chord's part, and one more if the
    /// point lies between the arc and its chord.
    pub(super) fn winding(&self, point: Point) -> i32 {
        let in_bulge = |arc: &CircleArc| {
            let Segment { from, to } = arc.chord;
            // A minor segment lies within a chord's length of the chord. Farther off, only a major
            // one can hold the point; asking which side it is on would trust the direction of a
            // short chord, which rounding may have turned.
            let is_near = (point - from).dot(point - to) < (to - from).length_squared();
            let is_on_its_side = if is_near {
                is_left(arc.chord, point) == (arc.angle < 0.0)
            } else {
                arc.angle.abs() > PI
            };
            is_on_its_side && Disk::rounded(&arc.circle, Point::ORIGIN).contains(point)
        };
        let bulge = if matches!(self, Self::Arc(arc) if in_bulge(arc)) {
            self.angle().signum() as i32
        } else {
            0
        };
        ray_crossing(self.chord(), point) + bulge
    }

    /// Its directions at its start and at its end.
    pub(super) fn tangents(&self) -> [Vector; 2] {
        match self {
            Self::Line(line) => [line.direction(); 2],
            Self::Arc(arc) => [arc.chord.from, arc.chord.to]
                .map(|end| (end - arc.circle.center()).left() * arc.angle.signum()),
        }
    }

    pub(super) fn move_ends(&mut self, ends: Segment) {
        let (Self::Line(chord) | Self::Arc(CircleArc { chord, .. })) = self;
        *chord = ends;
    }

    /// Its start, and the corners of a polyline that stands for it.
    pub(super) fn add_corners(&self, tolerance: f64, corners: &mut Vec<Point>) {
        corners.push(self.chord().from);
        if let Self::Arc(arc) = self {
            let corner = |(share, stretch): (f64, f64)| {
                let point = self.at(share);
                point + (point - arc.circle.center()) * stretch
            };
            corners.extend(
                equal_area_corners(arc.angle.abs(), tolerance / arc.circle.radius()).map(corner),
            );
        }
    }
}
