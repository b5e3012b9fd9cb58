//! Turns shapes into SVG in the picture's coordinates.

use std::fmt::Write;

use geom_core::{Point, Rect};

use super::Shape;

const LONGEST: [f64; 2] = [900.0, 680.0];
const SHORTEST: [f64; 2] = [480.0, 200.0];

/// The drawing area, with y downwards.
pub(super) struct Canvas {
    view: Rect,
    /// Pixels for each unit of the map.
    pub(super) scale: f64,
    pub(super) width: f64,
    pub(super) height: f64,
}

impl Canvas {
    pub(super) fn new(view: Rect) -> Self {
        let scale = (LONGEST[0] / view.width()).min(LONGEST[1] / view.height());
        let width = (view.width() * scale).max(SHORTEST[0]);
        let height = (view.height() * scale).max(SHORTEST[1]);
        Self { view, scale, width: width.round(), height: height.round() }
    }

    pub(super) fn place(&self, point: Point) -> Point {
        let offset = (point - self.view.center()) * self.scale;
        Point::new(0.5 * self.width + offset.x, 0.5 * self.height - offset.y)
    }

    fn shows(&self, shape: &Shape) -> bool {
        let bounds = shape.bounds();
        let placed = Rect::around([self.place(bounds.min), self.place(bounds.max)]);
        bounds.has_area() && placed.meets(Rect::new(Point::ORIGIN, (self.width, self.height)))
    }

    /// A shape as an element with no style, or nothing if it is out of view.
    pub(super) fn element(&self, shape: &Shape) -> String {
        match shape {
            _ if !self.shows(shape) => String::new(),
            Shape::Disk(circle) => {
                let Point { x, y } = self.place(circle.center());
                let radius = circle.radius() * self.scale;
                format!(r#"<circle cx="{x:.2}" cy="{y:.2}" r="{radius:.2}"/>"#)
            }
            Shape::Rings(_) => format!(r#"<path d="{}"/>"#, self.path(shape)),
        }
    }

    /// A shape as path data. Corners within a quarter of a pixel of the last are left out.
    pub(super) fn path(&self, shape: &Shape) -> String {
        let mut path = String::new();
        match shape {
            Shape::Disk(circle) => {
                let Point { x, y } = self.place(circle.center());
                let r = circle.radius() * self.scale;
                let (west, east) = (x - r, x + r);
                _ = write!(
                    path,
                    "M{west:.2} {y:.2}A{r:.2} {r:.2} 0 0 0 {east:.2} {y:.2}A{r:.2} {r:.2} 0 0 0 \
                     {west:.2} {y:.2}Z"
                );
            }
            Shape::Rings(rings) => {
                for ring in rings.iter().filter(|ring| !ring.is_empty()) {
                    let mut last: Option<Point> = None;
                    for point in ring.iter().map(|&point| self.place(point)) {
                        if last.is_none_or(|last| (point - last).length() > 0.25) {
                            _ = write!(
                                path,
                                "{}{:.2} {:.2}",
                                if last.is_none() { 'M' } else { ' ' },
                                point.x,
                                point.y
                            );
                            last = Some(point);
                        }
                    }
                    path.push('Z');
                }
            }
        }
        path
    }

    pub(super) fn rectangle(&self, rect: Rect) -> String {
        let (low, high) = (self.place(rect.min), self.place(rect.max));
        format!("M{:.1} {:.1}H{:.1}V{:.1}H{:.1}Z", low.x, low.y, high.x, high.y, low.x)
    }
}
