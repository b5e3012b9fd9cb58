//! What the readers of GIS formats give: features with their attributes, in the file's coordinates.

use geom_core::kernel::index::BoxTree;
use geom_core::kernel::shapes::{encloses, ring_edges, signed_area};
use geom_core::{Edges, Point, Polygon, Rect, Side, Warning, WarningKind};

use crate::table::Spot;
use crate::{Crs, FileError, Summary};

/// The deepest nesting of brackets or elements in a file.
pub(crate) const MOST_NESTING: usize = 64;

/// One record of a layer.
#[derive(Clone, Debug, Default)]
pub(crate) struct Feature {
    /// Names and cells, which may be typed as in `table::cell`.
    pub(crate) fields: Vec<(String, String)>,
    pub(crate) polygons: Vec<Polygon>,
    /// Parts with arcs, each an outer ring and its holes.
    pub(crate) curved: Vec<Vec<Vec<Side>>>,
    pub(crate) points: Vec<Point>,
    /// How many lines it has, which enclose nothing.
    pub(crate) lines: usize,
    /// Its line, if it has one. Else it goes by its number.
    pub(crate) spot: Spot,
    /// Why its geometry cannot be read, if the rest of the file can.
    pub(crate) fault: Option<String>,
}

impl Feature {
    pub(crate) fn add(&mut self, geometry: &geo_types::Geometry) {
        use geo_types::Geometry as Shape;
        match geometry {
            Shape::Point(point) => self.points.push((*point).into()),
            Shape::MultiPoint(points) => {
                self.points.extend(points.iter().map(|&point| Point::from(point)))
            }
            Shape::Polygon(polygon) => self.add_polygon(polygon.into()),
            Shape::MultiPolygon(polygons) => {
                polygons.iter().for_each(|own| self.add_polygon(own.into()))
            }
            Shape::Rect(rect) => self.add_polygon((&rect.to_polygon()).into()),
            Shape::Triangle(triangle) => self.add_polygon((&triangle.to_polygon()).into()),
            Shape::GeometryCollection(parts) => parts.iter().for_each(|part| self.add(part)),
            Shape::Line(_) | Shape::LineString(_) | Shape::MultiLineString(_) => self.lines += 1,
        }
    }

    /// Adds it unless it is empty.
    pub(crate) fn add_polygon(&mut self, polygon: Polygon) {
        if polygon.rings().first().is_some_and(|outline| !outline.is_empty()) {
            self.polygons.push(polygon);
        }
    }

    /// Adds a part whose rings may have arcs. One with none is a plain polygon.
    pub(crate) fn add_part(&mut self, rings: Vec<Vec<Side>>) {
        if rings.iter().flatten().any(|side| matches!(side, Side::Arc(_))) {
            return self.curved.push(rings);
        }
        let corners = |ring: &Vec<Side>| {
            ring.iter()
                .map(|side| side.chord().from)
                .chain(ring.last().map(|side| side.chord().to))
                .collect()
        };
        self.add_polygon(from_rings(rings.iter().map(corners)));
    }

    pub(crate) fn has_area(&self) -> bool {
        !self.polygons.is_empty() || !self.curved.is_empty()
    }

    /// A field's cell; empty if it has none.
    pub(crate) fn field(&self, name: &str) -> &str {
        self.fields.iter().find(|field| field.0 == name).map_or("", |field| &field.1)
    }
}

/// A file's features, and what it says of them all.
pub(crate) struct Collection {
    pub(crate) features: Vec<Feature>,
    /// The names of its fields, if it states them apart from its features.
    pub(crate) columns: Vec<String>,
    /// With its name, its format, and any system or unit.
    pub(crate) summary: Summary,
    /// The edges that its format has in degrees.
    pub(crate) edges: Edges,
    pub(crate) warnings: Vec<Warning>,
}

impl Collection {
    pub(crate) fn new(path: &std::path::Path, format: &'static str, edges: Edges) -> Self {
        let summary = Summary { noun: "feature", ..Summary::new(path, format) };
        Self { features: Vec::new(), columns: Vec::new(), summary, edges, warnings: Vec::new() }
    }

    pub(crate) fn error(&self, message: impl std::fmt::Display) -> FileError {
        FileError::new(&self.summary.path, message)
    }

    pub(crate) fn warn(&mut self, kind: WarningKind, message: impl std::fmt::Display) {
        self.warnings.push(Warning::new(kind, self.error(message)));
    }

    /// Notes the system that one of its parts names.
    ///
    /// # Errors
    /// An earlier part named another.
    pub(crate) fn name_system(&mut self, text: &str) -> Result<(), String> {
        match &self.summary.crs {
            Some(known) if known.is_from(text) => Ok(()),
            Some(known) if Crs::of_file(text).name() != known.name() => Err(format!(
                "its geometries are in different coordinate systems, `{}` and `{}`; reproject them to one",
                known.name(),
                Crs::of_file(text).name()
            )),
            _ => {
                self.summary.crs = Some(Crs::of_file(text));
                Ok(())
            }
        }
    }
}

/// A polygon from its outline and then its holes.
pub(crate) fn from_rings(rings: impl IntoIterator<Item = Vec<Point>>) -> Polygon {
    rings.into_iter().fold(Polygon::default(), Polygon::with_hole)
}

/// Polygons from rings that say nothing reliable of which are holes: a ring inside an odd number
/// of others is one.
pub(crate) fn nested(mut rings: Vec<Vec<Point>>) -> Vec<Polygon> {
    rings.retain(|ring| !ring.is_empty());
    rings.sort_by_cached_key(|ring| {
        std::cmp::Reverse(signed_area(ring_edges(ring)).abs().to_bits())
    });
    let bounds: Vec<Rect> = rings.iter().map(|ring| Rect::around(ring.iter().copied())).collect();
    let tree = BoxTree::new(bounds.iter().map(|&rect| rect.into()));
    let mut polygons = Vec::<Polygon>::new();
    let mut owners = Vec::<Option<usize>>::new();
    for (own, ring) in rings.iter().enumerate() {
        // Rings may touch, so three of its edges vote.
        let probes: Vec<Point> = ring_edges(ring)
            .step_by(ring.len().div_ceil(3))
            .map(|edge| edge.at(geom_core::kernel::shapes::GENERIC_SHARE))
            .collect();

        let mut parent = None;
        tree.meeting(bounds[own].into(), |other| {
            let may_hold = other < own
                && Some(other) > parent
                && bounds[other].intersection(bounds[own]) == bounds[own];
            if may_hold
                && 2 * probes.iter().filter(|&&probe| encloses(&rings[other], probe)).count()
                    > probes.len()
            {
                parent = Some(other);
            }
        });
        match parent.and_then(|parent| owners[parent]) {
            Some(place) => {
                polygons[place] =
                    std::mem::take(&mut polygons[place]).with_hole(ring.iter().copied());
                owners.push(None);
            }
            None => {
                owners.push(Some(polygons.len()));
                polygons.push(Polygon::new(ring.iter().copied()));
            }
        }
    }
    polygons
}
