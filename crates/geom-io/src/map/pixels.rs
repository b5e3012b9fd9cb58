//! Layers of a map that are drawn as pixels, as they have too many shapes for a viewer to bear.

use std::ops::Range;

use base64::Engine;
use geom_core::Point;
use geom_core::kernel::shapes::ring_edges;
use resvg::tiny_skia::{ColorU8, Pixmap};

use super::Shape;
use super::canvas::Canvas;
use super::picture::ZOOM;

/// A number for each pixel of a PNG of the drawing area, row by row from the top.
pub(super) struct Pixels<T> {
    width: usize,
    values: Vec<T>,
}

impl Pixels<i32> {
    /// How many of the shapes hold each pixel's middle.
    pub(super) fn depths(canvas: &Canvas, shapes: &[Shape]) -> Self {
        let mut depths = Self::filled(canvas, 0);
        for shape in shapes {
            depths.scan(canvas, shape, |line, span| {
                line.get_mut(span.start).into_iter().for_each(|step| *step += 1);
                line.get_mut(span.end).into_iter().for_each(|step| *step -= 1);
            });
        }
        for line in depths.values.chunks_mut(depths.width) {
            (1..line.len()).for_each(|column| line[column] += line[column - 1]);
        }
        depths
    }
}

impl<T: Copy> Pixels<T> {
    pub(super) fn filled(canvas: &Canvas, value: T) -> Self {
        let [width, height] =
            [canvas.width, canvas.height].map(|side| (side * f64::from(ZOOM)) as usize);
        Self { width, values: vec![value; width * height] }
    }

    /// Each one's value with that of the same pixel of another.
    pub(super) fn zip<U: Copy>(&self, other: &Pixels<U>) -> Pixels<(T, U)> {
        Pixels {
            width: self.width,
            values: self.values.iter().copied().zip(other.values.iter().copied()).collect(),
        }
    }

    /// Shows `fill` each row that a shape crosses, with a span of the pixels whose middles it
    /// holds.
    pub(super) fn scan(
        &mut self,
        canvas: &Canvas,
        shape: &Shape,
        mut fill: impl FnMut(&mut [T], Range<usize>),
    ) {
        let (zoom, width, height) = (f64::from(ZOOM), self.width, self.values.len() / self.width);
        // In these coordinates the pixels' middles are at whole numbers.
        let place = |point: Point| {
            Point::new(canvas.place(point).x * zoom - 0.5, canvas.place(point).y * zoom - 0.5)
        };
        let after = |position: f64, most: usize| ((position + 1.0) as usize).min(most);
        let mut fill = |row: usize, [west, east]: [f64; 2]| {
            fill(&mut self.values[row * width..][..width], after(west, width)..after(east, width))
        };
        match shape {
            Shape::Disk(circle) => {
                let (Point { x, y }, radius) =
                    (place(circle.center()), circle.radius() * canvas.scale * zoom);
                for row in after(y - radius, height)..after(y + radius, height) {
                    let half =
                        ((radius - (row as f64 - y)) * (radius + (row as f64 - y))).max(0.0).sqrt();
                    fill(row, [x - half, x + half]);
                }
            }
            Shape::Rings(rings) => {
                let mut ends = Vec::new();
                for edge in rings.iter().flat_map(|ring| ring_edges(ring)) {
                    let (from, to) = (place(edge.from), place(edge.to));
                    let x_at = |row: usize| {
                        from.x + (to.x - from.x) * (row as f64 - from.y) / (to.y - from.y)
                    };
                    let rows = after(from.y.min(to.y), height)..after(from.y.max(to.y), height);
                    ends.extend(rows.map(|row| (row, x_at(row))));
                }
                ends.sort_unstable_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
                ends.chunks_exact(2).for_each(|pair| fill(pair[0].0, [pair[0].1, pair[1].1]));
            }
        }
    }

    /// An `image` element that fills the drawing area, with each pixel's red, green, blue and
    /// alpha.
    pub(super) fn to_image(&self, canvas: &Canvas, colour: impl Fn(T) -> [u8; 4]) -> String {
        let (width, height) = (self.width as u32, (self.values.len() / self.width) as u32);
        let mut image = Pixmap::new(width, height).expect("a canvas has a size");
        for (pixel, &value) in image.pixels_mut().iter_mut().zip(&self.values) {
            let [red, green, blue, alpha] = colour(value);
            *pixel = ColorU8::from_rgba(red, green, blue, alpha).premultiply();
        }
        let png = image.encode_png().expect("memory can always be written to");
        format!(
            r#"<image width="{}" height="{}" image-rendering="optimizeSpeed" href="data:image/png;base64,{}"/>"#,
            canvas.width,
            canvas.height,
            base64::engine::general_purpose::STANDARD.encode(png)
        )
    }
}

#[cfg(test)]
mod tests {
    use geom_core::{Circle, Rect};

    use super::*;

    #[test]
    fn depths_count_each_shape_by_its_area() {
        let canvas = Canvas::new(Rect::new((0.0, 0.0), (10.0, 10.0)));
        let square = |low: f64, high: f64| Rect::new((low, low), (high, high)).corners().to_vec();
        let shapes = [
            Shape::Disk(Circle::new(0.0, 5.0, 3.0).unwrap()),
            Shape::Rings(vec![square(-1.0, 11.0), square(4.0, 6.0)]),
        ];
        let Pixels { values, .. } = Pixels::depths(&canvas, &shapes);
        let area = |depth| {
            100.0 * values.iter().filter(|&&own| own == depth).count() as f64 / values.len() as f64
        };
        assert!(
            (area(2) - 4.5 * std::f64::consts::PI).abs() < 0.01 && (area(0) - 4.0).abs() < 0.01
        );
    }
}
