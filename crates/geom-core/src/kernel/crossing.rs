//! Where a circle meets a circle or a segment.
//!
//! Every crossing is within a few roundings of the true crossing of the shapes as given. Near a
//! tangency, where doubles would lose half their digits, the same formula runs in [`Wide`]
//! numbers. So crossings are in the right order along a curve unless they are a rounding apart,
//! and then their order does not matter to an area.

use super::sweep::{Gate, Meeting, Passage, Spot, State, Sweep};
use super::wide::{Real, Wide};
use crate::{Circle, Point, Segment, Vector};

/// Cancellation to this share of the terms sends a crossing to [`Wide`] numbers. Short of it, the
/// crossing is off by at most about ε/√DELICATE = 3e-14 of the radius.
pub const DELICATE: f64 = 1.0 / 16384.0;

/// A circle in the coordinates of a piece of work.
#[derive(Clone, Copy, Debug, Default)]
pub struct Disk {
    /// The centre, rounded.
    pub center: Point,
    /// The radius.
    pub radius: f64,
    /// What rounding took from the centre. With it, all crossings are found in [`Wide`] numbers
    /// and are good to a rounding of their own coordinates, however large the circle is.
    pub rest: Option<Vector>,
}

/// The terms of two circles' crossing, the first being centred at the origin.
#[derive(Clone, Copy)]
pub struct Lens<T> {
    offset: [T; 2],
    /// The square of the distance between the centres.
    pub distance: T,
    /// Positive if the disks overlap.
    pub outer: T,
    /// Positive if neither disk holds the other.
    pub inner: T,
    /// Negative if the second covers more than half of the first circle.
    pub along: T,
}

impl<T: Real> Lens<T> {
    /// The circle of `radius` against that of `other` at `offset`.
    #[inline(always)]
    pub fn new(offset: [T; 2], radius: T, other: T) -> Self {
        let distance = offset[0] * offset[0] + offset[1] * offset[1];
        let (sum, difference) = (radius + other, radius - other);
        Self {
            offset,
            distance,
            outer: sum * sum - distance,
            inner: distance - difference * difference,
            along: distance + sum * difference,
        }
    }

    /// Where the first circle enters and leaves the second disk, given that they cross.
    #[inline(always)]
    pub fn crossings(&self) -> [[T; 2]; 2] {
        let twice = self.distance + self.distance;
        either_side(self.offset, self.along / twice, (self.outer * self.inner).root() / twice)
    }

    /// The directions of those two points, which cost no division.
    #[inline(always)]
    pub fn directions(&self) -> [[T; 2]; 2] {
        either_side(self.offset, self.along, (self.outer * self.inner).root())
    }
}

/// The points at these multiples of `direction` along it, and to its right and its left.
#[inline(always)]
pub(super) fn either_side<T: Real>([x, y]: [T; 2], along: T, across: T) -> [[T; 2]; 2] {
    [
        [along * x + across * y, along * y - across * x],
        [along * x - across * y, along * y + across * x],
    ]
}

/// The terms of a line's crossing with a circle centred at the origin.
struct Secant<T> {
    start: [T; 2],
    direction: [T; 2],
    length: T,
    moment: T,
    /// Positive if the line cuts the circle.
    depth: T,
}

impl<T: Real> Secant<T> {
    #[inline(always)]
    fn new(start: [T; 2], direction: [T; 2], radius: T) -> Self {
        let length = direction[0] * direction[0] + direction[1] * direction[1];
        let moment = start[0] * direction[1] - start[1] * direction[0];
        Self { start, direction, length, moment, depth: radius * radius * length - moment * moment }
    }

    /// The share along the segment and the point, where the line enters and where it leaves.
    #[inline(always)]
    fn crossings(&self, root: T) -> [(T, [T; 2]); 2] {
        let [x, y] = self.direction;
        let foot = -(self.start[0] * x + self.start[1] * y) / self.length;
        let (across, half) = (self.moment / self.length, root / self.length);
        let (middle, reach) = ([across * y, -across * x], [half * x, half * y]);
        [
            (foot - half, [middle[0] - reach[0], middle[1] - reach[1]]),
            (foot + half, [middle[0] + reach[0], middle[1] + reach[1]]),
        ]
    }
}

impl Disk {
    /// The circle in a frame at `origin`, its centre rounded.
    #[inline]
    pub fn rounded(circle: &Circle, origin: Point) -> Self {
        Self { center: circle.center().seen_from(origin), radius: circle.radius(), rest: None }
    }

    /// The circle in a frame at `origin`, for an answer that lies within `extent` of it. A circle
    /// much larger than that would lose digits with its centre, so it is kept precise.
    #[inline]
    pub fn within(circle: &Circle, origin: Point, extent: f64) -> Self {
        const GIANT: f64 = 32.0;
        if circle.radius() <= GIANT * extent {
            return Self::rounded(circle, origin);
        }
        let center = circle.center();
        let rest =
            Vector::new(Wide::sum(center.x, -origin.x).low, Wide::sum(center.y, -origin.y).low);
        Self { rest: Some(rest), ..Self::rounded(circle, origin) }
    }

    /// The circle in its own coordinates, with all its crossings in [`Wide`] numbers.
    pub fn precise(circle: &Circle) -> Self {
        Self { center: circle.center(), radius: circle.radius(), rest: Some(Vector::default()) }
    }

    /// The point of the circle at `radial` from its centre.
    #[inline]
    pub fn spot(&self, radial: Vector) -> Spot {
        Spot { radial, point: self.center + radial }
    }

    fn wide_center(&self) -> [Wide; 2] {
        let rest = self.rest.unwrap_or_default();
        [Wide { high: self.center.x, low: rest.x }, Wide { high: self.center.y, low: rest.y }]
    }

    fn wide_radial(&self, point: Point) -> [Wide; 2] {
        let [x, y] = self.wide_center();
        [Wide::from(point.x) - x, Wide::from(point.y) - y]
    }

    fn wide_spot(&self, radial: [Wide; 2]) -> Spot {
        let [x, y] = self.wide_center();
        Spot {
            radial: Vector::new(radial[0].high, radial[1].high),
            point: Point::new((x + radial[0]).high, (y + radial[1]).high),
        }
    }

    /// The easternmost point, where a sweep starts.
    #[inline]
    pub fn start(&self) -> Spot {
        self.spot(Vector::new(self.radius, 0.0))
    }

    /// [`Sweep::round`] on this circle. On a precise one, points that are too close for their turns
    /// to tell apart are ordered by their coordinates.
    #[inline]
    pub fn walk<T: State>(
        &self,
        sweep: &mut Sweep,
        state: &mut T,
        visit: impl FnMut(&mut T, Spot, Spot, f64),
    ) {
        let precedes =
            |a: &Spot, b: &Spot| self.rest.is_some() && b.radial.cross(a.point - b.point) < 0.0;
        sweep.round(self.start(), precedes, state, visit);
    }

    /// Whether `point` is north of the centre.
    #[inline]
    pub fn is_above(&self, point: Point) -> bool {
        point.y - self.center.y > self.rest.map_or(0.0, |rest| rest.y)
    }

    /// Whether `point` is strictly inside, decided to about 30 digits.
    #[inline]
    pub fn contains(&self, point: Point) -> bool {
        let square = self.radius * self.radius;
        let power = (point - self.center).length_squared() - square;
        if self.rest.is_none() && power.abs() > 8.0 * f64::EPSILON * square {
            return power < 0.0;
        }
        self.wide_power(point) < 0.0
    }

    #[cold]
    fn wide_power(&self, point: Point) -> f64 {
        let [x, y] = self.wide_radial(point);
        (x * x + y * y - Wide::product(self.radius, self.radius)).high
    }

    /// How far `point` is outside the circle, to a few roundings of that distance.
    pub fn clearance(&self, point: Point) -> f64 {
        self.wide_power(point) / ((point - self.center).length() + self.radius)
    }

    /// How the disk `other` meets this circle.
    #[inline]
    pub fn meet(&self, other: &Self) -> Meeting {
        let offset = other.center - self.center;
        let lens = Lens::new([offset.x, offset.y], self.radius, other.radius);
        let plain = self.rest.is_none() && other.rest.is_none();
        if plain && lens.outer.abs().min(lens.inner.abs()) > DELICATE * lens.distance {
            let spots = || lens.crossings().map(|[x, y]| self.spot(Vector::new(x, y)));
            return self.name_meeting(other, [lens.outer, lens.inner, lens.along], spots);
        }
        self.meet_widely(other)
    }

    #[cold]
    fn meet_widely(&self, other: &Self) -> Meeting {
        let (here, there) = (self.wide_center(), other.wide_center());
        let offset = [there[0] - here[0], there[1] - here[1]];
        let lens = Lens::new(offset, self.radius.into(), other.radius.into());
        if lens.distance.high == 0.0 && self.radius == other.radius {
            return Meeting::Same;
        }
        let spots = || lens.crossings().map(|radial| self.wide_spot(radial));
        self.name_meeting(other, [lens.outer.high, lens.inner.high, lens.along.high], spots)
    }

    #[inline]
    fn name_meeting(
        &self,
        other: &Self,
        [outer, inner, along]: [f64; 3],
        spots: impl FnOnce() -> [Spot; 2],
    ) -> Meeting {
        if outer > 0.0 && inner > 0.0 {
            let [enter, leave] = spots();
            Meeting::Arc { enter, leave, major: along < 0.0 }
        } else if outer > 0.0 && other.radius > self.radius {
            Meeting::Covers
        } else {
            Meeting::Misses
        }
    }

    /// The part of `edge` that lies in the disk, if any. Edges that share an end agree on whether
    /// it is inside, so a closed chain leaves the disk as often as it enters.
    #[inline(always)]
    pub fn pass(&self, edge: Segment) -> Option<Passage> {
        let (starts_inside, ends_inside) = (self.contains(edge.from), self.contains(edge.to));
        if starts_inside && ends_inside {
            return Some(Passage { enter: None, leave: None });
        }
        if edge.from == edge.to {
            return None;
        }
        let touches = starts_inside || ends_inside;
        let (start, direction) = (edge.from - self.center, edge.direction());
        let secant = Secant::new([start.x, start.y], [direction.x, direction.y], self.radius);
        let terms = self.radius * (self.radius + start.x.abs() + start.y.abs()) * secant.length;
        let [enter, leave] = if self.rest.is_some() || secant.depth.abs() <= DELICATE * terms {
            self.pass_widely(edge, touches)?
        } else if secant.depth > 0.0 || touches {
            let crossings = secant.crossings(secant.depth.max(0.0).sqrt());
            crossings.map(|(share, [x, y])| (share, self.spot(Vector::new(x, y))))
        } else {
            return None;
        };
        let middle = 0.5 * (enter.0 + leave.0);
        let gate = |(share, at): (f64, Spot), step| Gate { share: share.clamp(0.0, 1.0), at, step };
        (touches || (0.0 < middle && middle < 1.0)).then(|| Passage {
            enter: (!starts_inside).then(|| gate(enter, 1)),
            leave: (!ends_inside).then(|| gate(leave, -1)),
        })
    }

    #[cold]
    fn pass_widely(&self, edge: Segment, touches: bool) -> Option<[(f64, Spot); 2]> {
        let direction = [Wide::sum(edge.to.x, -edge.from.x), Wide::sum(edge.to.y, -edge.from.y)];
        let secant = Secant::new(self.wide_radial(edge.from), direction, self.radius.into());
        (secant.depth.high > 0.0 || touches).then(|| {
            let crossings = secant.crossings(secant.depth.root());
            crossings.map(|(share, radial)| (share.high, self.wide_spot(radial)))
        })
    }

    /// What `edge`, whose part in the disk is `passage`, adds to the winding number about the
    /// circle's easternmost point. It follows the crossings as computed, not as they truly are,
    /// so it agrees with a sweep that starts there however close to the start they fall.
    #[inline]
    pub fn winding_at_start(&self, edge: Segment, passage: Option<&Passage>) -> i32 {
        let (from_above, to_above) = (self.is_above(edge.from), self.is_above(edge.to));
        let rise = |from: bool, to: bool| i32::from(to) - i32::from(from);
        let Some(passage) = passage else {
            if from_above == to_above {
                return 0;
            }
            let [x, y] = self.wide_radial(edge.from);
            let moment =
                x * Wide::sum(edge.to.y, -edge.from.y) - y * Wide::sum(edge.to.x, -edge.from.x);
            return if (moment.high > 0.0) == to_above { rise(from_above, to_above) } else { 0 };
        };
        let eastern = |end: Option<Gate>| end.map(|gate| gate.at.radial).filter(|r| r.x > 0.0);
        eastern(passage.enter).map_or(0, |radial| rise(from_above, radial.y > 0.0))
            + eastern(passage.leave).map_or(0, |radial| rise(radial.y > 0.0, to_above))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn disk(x: f64, y: f64, radius: f64) -> Disk {
        Disk::rounded(&Circle::new(x, y, radius).unwrap(), Point::ORIGIN)
    }

    #[test]
    fn every_way_to_meet_is_named() {
        let unit = disk(0.0, 0.0, 1.0);
        assert!(matches!(unit.meet(&unit), Meeting::Same));
        assert!(matches!(unit.meet(&disk(2.0, 0.0, 1.0)), Meeting::Misses));
        assert!(matches!(unit.meet(&disk(0.5, 0.0, 0.5)), Meeting::Misses));
        assert!(matches!(unit.meet(&disk(1.0, 0.0, 2.0)), Meeting::Covers));
        let Meeting::Arc { enter, leave, major } = disk(0.0, 0.0, 5.0).meet(&disk(8.0, 0.0, 5.0))
        else {
            panic!("the circles cross");
        };
        assert_eq!((enter.point, leave.point), (Point::new(4.0, -3.0), Point::new(4.0, 3.0)));
        assert!(!major);
    }

    #[test]
    fn a_crossing_one_rounding_from_tangency_keeps_its_digits() {
        let gap = f64::EPSILON;
        let Meeting::Arc { leave, .. } = disk(0.0, 0.0, 1.0).meet(&disk(2.0 - gap, 0.0, 1.0))
        else {
            panic!("the circles cross");
        };
        assert!((leave.point.y / gap.sqrt() - 1.0).abs() < 1e-15);
    }
}
