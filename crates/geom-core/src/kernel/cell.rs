//! Cells of a quadtree, which inherit their parent's circles and edges.

use fearless_simd::{Simd, f64x8, mask64x8, prelude::*};

use super::window::Window;
use crate::problems::AreaInput;
use crate::{Circle, Point, Rect};

/// A square of a distance is trusted to this share.
const MARGIN: f64 = 8.0 * f64::EPSILON;

/// How a disk lies against a rectangle.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Lie {
    /// They surely share no area.
    Apart,
    /// The disk surely holds the rectangle.
    Over,
    /// The circle may cross the rectangle.
    Across,
}

/// How the disk lies against `rect`.
#[inline]
fn lie(circle: &Circle, rect: Rect) -> Lie {
    let (near, far) = rect.reach_squared(circle.center());
    let square = circle.radius() * circle.radius();
    if near >= square * (1.0 + MARGIN) {
        Lie::Apart
    } else if far < square * (1.0 - MARGIN) {
        Lie::Over
    } else {
        Lie::Across
    }
}

/// The same for eight disks: which surely hold the rectangle, and whose circles may cross it.
#[inline(always)]
pub fn lies<S: Simd>(
    [x, y]: [f64x8<S>; 2],
    radius: f64x8<S>,
    rect: Rect,
) -> (mask64x8<S>, mask64x8<S>) {
    let (low, high) = ([-x + rect.min.x, -y + rect.min.y], [x - rect.max.x, y - rect.max.y]);
    let near = [low[0].max(high[0]).max(0.0), low[1].max(high[1]).max(0.0)];
    let (far, square) = ([low[0].min(high[0]), low[1].min(high[1])], radius * radius);
    let over = (far[0] * far[0] + far[1] * far[1]).simd_lt(square * (1.0 - MARGIN));
    (over, (near[0] * near[0] + near[1] * near[1]).simd_lt(square * (1.0 + MARGIN)) & !over)
}

/// A rectangle with all that matters to what is covered in it.
#[derive(Clone, Debug)]
pub struct Cell<'a> {
    /// The region's part.
    pub window: Window<'a>,
    /// The circles that cross it; none are kept once it is `covered`.
    pub circles: Vec<&'a Circle>,
    /// Whether one disk holds all of it.
    pub covered: bool,
}

impl<'a> Cell<'a> {
    /// The cell on `rect`.
    pub fn new(input: &'a AreaInput, rect: Rect) -> Self {
        Self::sift(Window::new(rect, input.region()), input.circles().iter(), false)
    }

    fn sift(
        window: Window<'a>,
        candidates: impl Iterator<Item = &'a Circle>,
        covered: bool,
    ) -> Self {
        let mut circles = Vec::new();
        for circle in candidates {
            match lie(circle, window.rect) {
                Lie::Apart => {}
                Lie::Across => circles.push(circle),
                Lie::Over => return Self { window, circles: Vec::new(), covered: true },
            }
        }
        Self { window, circles, covered }
    }

    /// The four children.
    pub fn quarters(&self) -> [Self; 4] {
        (self.window.rect.quarters()).map(|rect| {
            Self::sift(self.window.narrowed(rect), self.circles.iter().copied(), self.covered)
        })
    }

    /// Whether nothing in it is both in the region and covered.
    pub fn is_exterior(&self) -> bool {
        self.window.is_outside() || (!self.covered && self.circles.is_empty())
    }

    /// Whether all of it is in the region and covered.
    pub fn is_interior(&self) -> bool {
        self.covered && self.window.edges.is_empty() && !self.window.is_outside()
    }

    /// Whether a point of the cell is in the region and covered.
    #[inline]
    pub fn holds(&self, point: Point) -> bool {
        (self.covered || self.circles.iter().any(|circle| circle.contains(point)))
            && self.window.winding_at(point) > 0
    }
}
