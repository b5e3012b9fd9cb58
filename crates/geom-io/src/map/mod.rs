//! Maps of regions, disks and what was found about them, as SVG.

mod canvas;
mod curve;
mod depths;
mod globe;
mod labels;
mod legend;
mod picture;
mod pixels;
mod weights;

pub use curve::curve;
pub use globe::Globe;
pub use picture::Picture;
#[doc(hidden)]
pub use weights::Counts;

use std::fmt::Write;

use geom_core::{Circle, Domain, Point, Rect, Region};

use self::canvas::Canvas;
use self::legend::Key;
use crate::text::markup;

const REGION_FILL: &str = "#f1eee6";
const GAP: &str = "#f6a75a";
const DISK: &str = "#1f6fb2";
const NEW: &str = "#c8102e";
/// Among weights, red is what is not covered.
const NEW_AMONG_WEIGHTS: &str = "#5b1a99";
/// More disks than this get no outlines.
const MOST_OUTLINED: usize = 2000;
const CELL_COLOURS: [&str; 5] = ["#c9c9c9", "#7fc8a9", "#5b8fd9", "#e0457b", "#8a6bbe"];

/// A closed shape in the map's coordinates.
#[derive(Clone, Debug)]
pub enum Shape {
    /// A disk.
    Disk(Circle),
    /// Rings, filled by the even-odd rule.
    Rings(Vec<Vec<Point>>),
}

/// A map in the making. Layers are drawn in a fixed order, whatever the order of the calls.
#[derive(Clone, Debug, Default)]
pub struct Map {
    title: String,
    unit: Option<&'static str>,
    region: Option<Shape>,
    disks: Vec<Shape>,
    outlines: Vec<Shape>,
    counts: Option<Counts>,
    highlights: Vec<(Shape, &'static str)>,
    cells: Vec<(Rect, &'static str)>,
    labels: Vec<(Point, String)>,
    /// Lines from shapes to the labels that had to stand apart from them.
    leaders: Vec<[Point; 2]>,
    borders: Vec<Shape>,
    caption: String,
    /// Meridians and parallels.
    graticule: Vec<Vec<Point>>,
    /// What is shown, if not just the shapes.
    frame: Option<Rect>,
}

impl From<&Region> for Shape {
    fn from(region: &Region) -> Self {
        Self::Rings(region.rings())
    }
}

impl From<&Domain> for Shape {
    fn from(domain: &Domain) -> Self {
        Self::Rings(domain.flattened(1e-4 * domain.bounds().size()))
    }
}

impl From<&Circle> for Shape {
    fn from(circle: &Circle) -> Self {
        Self::Disk(*circle)
    }
}

impl Shape {
    fn bounds(&self) -> Rect {
        match self {
            Self::Disk(circle) => circle.bounds(),
            Self::Rings(rings) => Rect::around(rings.iter().flatten().copied()),
        }
    }
}

impl Map {
    /// An empty map.
    pub fn new(title: impl Into<String>) -> Self {
        Self { title: title.into(), ..Self::default() }
    }

    /// Sets the region. What no disk covers of it shows as a gap.
    #[must_use]
    pub fn region(self, region: Option<impl Into<Shape>>) -> Self {
        Self { region: region.map(Into::into), ..self }
    }

    /// Adds disks that are shaded by depth.
    #[must_use]
    pub fn disks(mut self, disks: impl IntoIterator<Item = impl Into<Shape>>) -> Self {
        self.disks.extend(disks.into_iter().map(Into::into));
        self
    }

    /// Turns the shaded disks into outlines.
    #[must_use]
    pub fn unshaded(mut self) -> Self {
        self.outlines.append(&mut self.disks);
        self
    }

    /// Adds shapes that are only outlined.
    #[must_use]
    pub fn outlines(mut self, shapes: impl IntoIterator<Item = impl Into<Shape>>) -> Self {
        self.outlines.extend(shapes.into_iter().map(Into::into));
        self
    }

    /// Adds the borders of parts of the region.
    #[must_use]
    pub fn borders(mut self, shapes: impl IntoIterator<Item = impl Into<Shape>>) -> Self {
        self.borders.extend(shapes.into_iter().map(Into::into));
        self
    }

    /// Adds shapes that stand out, under one name in the legend.
    #[must_use]
    pub fn highlights(
        mut self,
        name: &'static str,
        shapes: impl IntoIterator<Item = impl Into<Shape>>,
    ) -> Self {
        self.highlights.extend(shapes.into_iter().map(|shape| (shape.into(), name)));
        self
    }

    /// Adds a method's cells, coloured by the name of their kind.
    #[must_use]
    pub fn cells(mut self, cells: &[(Rect, &'static str)]) -> Self {
        self.cells.extend(cells);
        self
    }

    /// What is shown: the region with the disks near it, or else all the shapes.
    fn view(&self) -> Rect {
        let shapes = self
            .disks
            .iter()
            .chain(&self.outlines)
            .chain(self.highlights.iter().map(|entry| &entry.0));
        if let Some(frame) = self.frame {
            return frame;
        }
        let view = match self.region.as_ref().map(Shape::bounds) {
            None => {
                let all = shapes.map(Shape::bounds).fold(Rect::EMPTY, Rect::union);
                let near = |counts: Rect| {
                    if all.has_area() { counts.intersection(all.grown(all.size())) } else { counts }
                };
                self.counts
                    .iter()
                    .map(|counts| near(counts.bounds()))
                    .filter(|own| own.has_area())
                    .fold(all, Rect::union)
            }
            Some(region) => {
                let near = shapes.map(Shape::bounds).filter(|bounds| bounds.meets(region));
                near.fold(region, Rect::union).intersection(region.grown(0.12 * region.size()))
            }
        };
        if view.has_area() {
            view.grown(0.02 * view.size())
        } else {
            Rect::new((0.0, 0.0), (1.0, 1.0))
        }
    }

    /// The map as a standalone SVG picture.
    pub fn to_svg(&self) -> String {
        let canvas = Canvas::new(self.view());
        let (mut body, mut keys) = (String::new(), Vec::new());
        let region = self.region.as_ref().map(|region| canvas.path(region));
        let lines: String = self
            .graticule
            .iter()
            .map(|line| canvas.path(&Shape::Rings(vec![line.clone()])).replace('Z', ""))
            .collect();
        _ = write!(body, r##"<path d="{lines}" fill="none" stroke="#ddd" stroke-width=".6"/>"##);
        if let Some(path) = region.as_ref().filter(|_| self.counts.is_none()) {
            let fill = if self.disks.is_empty() { REGION_FILL } else { GAP };
            keys.push(Key::filled(
                if self.disks.is_empty() { "region" } else { "not covered" },
                fill,
                1.0,
            ));
            _ = write!(body, r#"<path d="{path}" fill="{fill}" fill-rule="evenodd"/>"#);
        }
        match &self.counts {
            Some(counts) => {
                self.draw_counts(counts, &canvas, region.as_deref(), &mut body, &mut keys)
            }
            None => self.draw_disks(&canvas, region.as_deref(), &mut body, &mut keys),
        }
        self.draw_cells(&canvas, &mut body, &mut keys);
        for shape in &self.outlines {
            _ = write!(
                body,
                r#"<path d="{}" fill="none" stroke="{DISK}" stroke-width=".7"/>"#,
                canvas.path(shape)
            );
        }
        for shape in &self.borders {
            let style = r##"fill="none" stroke="#333" stroke-width=".5" stroke-linejoin="round""##;
            _ = write!(body, r#"<path d="{}" {style}/>"#, canvas.path(shape));
        }
        if let Some(path) = &region {
            _ = write!(
                body,
                r##"<path d="{path}" fill="none" stroke="#222" stroke-width=".7" stroke-linejoin="round"/>"##
            );
        }
        let new = if self.counts.is_some() { NEW_AMONG_WEIGHTS } else { NEW };
        for (shape, name) in &self.highlights {
            if !keys.iter().any(|key| key.name == *name) {
                keys.push(Key::filled(*name, new, 0.4));
            }
            let style = format!(
                r#"fill="{new}" fill-opacity=".25" fill-rule="evenodd" stroke="{new}" stroke-width="1.4""#
            );
            _ = write!(body, r#"<path d="{}" {style}/>"#, canvas.path(shape));
        }
        for ends in &self.leaders {
            let [from, to] = ends.map(|end| canvas.place(end));
            let path = format!("M{:.1} {:.1} {:.1} {:.1}", from.x, from.y, to.x, to.y);
            _ = write!(body, r##"<path d="{path}" stroke="#000" stroke-width=".7"/>"##);
        }
        for (point, text) in &self.labels {
            let Point { x, y } = canvas.place(*point);
            let style = r##"text-anchor="middle" font-size="12" stroke="#fff" stroke-width="2.5" stroke-opacity=".8" paint-order="stroke""##;
            _ = write!(
                body,
                r#"<text x="{x:.1}" y="{:.1}" {style}>{}</text>"#,
                y + 4.0,
                markup(text)
            );
        }
        legend::frame(&canvas, self, &body, &keys)
    }

    fn draw_cells(&self, canvas: &Canvas, body: &mut String, keys: &mut Vec<Key>) {
        let mut kinds: Vec<&str> = self.cells.iter().map(|cell| cell.1).collect();
        kinds.sort_unstable();
        kinds.dedup();
        // The kinds that take the least room come last and strongest, so that they show.
        let largest = |kind: &str| {
            self.cells.iter().filter(|cell| cell.1 == kind).map(|cell| cell.0.area()).sum::<f64>()
        };
        kinds.sort_by(|a, b| largest(b).total_cmp(&largest(a)));
        for (place, (kind, colour)) in
            kinds.into_iter().zip(CELL_COLOURS.iter().cycle()).enumerate()
        {
            let cells = self.cells.iter().filter(|cell| cell.1 == kind);
            let path: String = cells.map(|cell| canvas.rectangle(cell.0)).collect();
            let (opacity, width) = [(0.12, 0.6), (0.3, 0.6), (0.6, 1.5), (0.9, 4.0)][place.min(3)];
            keys.push(Key::filled(kind, colour, opacity));
            _ = write!(
                body,
                r#"<path d="{path}" fill="{colour}" fill-opacity="{opacity}" stroke="{colour}" stroke-width="{width}"/>"#
            );
        }
    }
}
