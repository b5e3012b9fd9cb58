//! Axis-aligned rectangles.

use super::point::{Point, Segment};
use crate::index::Bounds;

/// An axis-aligned rectangle, edges included. It is empty when `min` exceeds `max`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Rect {
    /// The south-west corner.
    pub min: Point,
    /// The north-east corner.
    pub max: Point,
}

impl Rect {
    /// The rectangle that holds nothing, and leaves a union unchanged.
    pub const EMPTY: Self = Self {
        min: Point::new(f64::INFINITY, f64::INFINITY),
        max: Point::new(f64::NEG_INFINITY, f64::NEG_INFINITY),
    };

    /// The rectangle with these corners.
    #[inline]
    pub fn new(min: impl Into<Point>, max: impl Into<Point>) -> Self {
        Self { min: min.into(), max: max.into() }
    }

    /// The smallest rectangle that holds the points.
    #[inline]
    pub fn around(points: impl IntoIterator<Item = Point>) -> Self {
        points.into_iter().fold(Self::EMPTY, |rect, point| rect.union(Self::new(point, point)))
    }

    /// The smallest rectangle that holds both.
    #[inline]
    pub fn union(self, other: Self) -> Self {
        Self::new(
            (lesser(self.min.x, other.min.x), lesser(self.min.y, other.min.y)),
            (greater(self.max.x, other.max.x), greater(self.max.y, other.max.y)),
        )
    }

    /// What the two have in common.
    #[inline]
    pub fn intersection(self, other: Self) -> Self {
        Self::new(
            (greater(self.min.x, other.min.x), greater(self.min.y, other.min.y)),
            (lesser(self.max.x, other.max.x), lesser(self.max.y, other.max.y)),
        )
    }

    /// Whether they have a point in common.
    #[inline]
    pub fn meets(self, other: Self) -> bool {
        (self.min.x <= other.max.x)
            & (other.min.x <= self.max.x)
            & (self.min.y <= other.max.y)
            & (other.min.y <= self.max.y)
    }

    /// Whether both sides are longer than zero.
    #[inline]
    pub fn has_area(self) -> bool {
        self.min.x < self.max.x && self.min.y < self.max.y
    }

    /// The extent along x.
    #[inline]
    pub fn width(self) -> f64 {
        self.max.x - self.min.x
    }

    /// The extent along y.
    #[inline]
    pub fn height(self) -> f64 {
        self.max.y - self.min.y
    }

    /// The longer side.
    #[inline]
    pub fn size(self) -> f64 {
        greater(self.width(), self.height())
    }

    /// Width times height, or zero if it is empty.
    #[inline]
    pub fn area(self) -> f64 {
        if self.has_area() { self.width() * self.height() } else { 0.0 }
    }

    /// The middle.
    #[inline]
    pub fn center(self) -> Point {
        Point::new(0.5 * (self.min.x + self.max.x), 0.5 * (self.min.y + self.max.y))
    }

    /// The point at these shares of the width and the height.
    #[inline]
    pub fn at(self, across: f64, up: f64) -> Point {
        Point::new(self.min.x + across * self.width(), self.min.y + up * self.height())
    }

    /// This rectangle with every side moved out by `margin`.
    #[inline]
    pub fn grown(self, margin: f64) -> Self {
        Self::new(
            (self.min.x - margin, self.min.y - margin),
            (self.max.x + margin, self.max.y + margin),
        )
    }

    /// The corners, anticlockwise from `min`.
    #[inline]
    pub fn corners(self) -> [Point; 4] {
        [self.min, Point::new(self.max.x, self.min.y), self.max, Point::new(self.min.x, self.max.y)]
    }

    /// Its point that is nearest to `point`.
    #[doc(hidden)]
    #[inline]
    pub fn nearest(self, point: Point) -> Point {
        Point::new(point.x.max(self.min.x).min(self.max.x), point.y.max(self.min.y).min(self.max.y))
    }

    /// The four quarters.
    pub fn quarters(self) -> [Self; 4] {
        let center = self.center();
        self.corners().map(|corner| Self::around([corner, center]))
    }

    /// The squares of the least and the greatest distance from `point` to the rectangle.
    #[inline]
    pub fn reach_squared(self, point: Point) -> (f64, f64) {
        let (low, high) = (self.min - point, point - self.max);
        let near = [greater(greater(low.x, high.x), 0.0), greater(greater(low.y, high.y), 0.0)];
        let far = [lesser(low.x, high.x), lesser(low.y, high.y)];
        (near[0] * near[0] + near[1] * near[1], far[0] * far[0] + far[1] * far[1])
    }
}

impl From<Segment> for Rect {
    #[inline]
    fn from(segment: Segment) -> Self {
        Self::new(segment.from, segment.from).union(Self::new(segment.to, segment.to))
    }
}

// One instruction each, where `f64::min` spends three on a NaN that validated shapes never hold.
#[inline]
fn lesser(a: f64, b: f64) -> f64 {
    if a < b { a } else { b }
}

#[inline]
fn greater(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}

impl From<Rect> for Bounds<2> {
    #[inline]
    fn from(rect: Rect) -> Self {
        Self { min: [rect.min.x, rect.min.y], max: [rect.max.x, rect.max.y] }
    }
}
