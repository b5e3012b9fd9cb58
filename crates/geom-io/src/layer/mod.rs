//! Features from a GIS file: polygons and points with their attributes.

mod geojson;
mod wkt;

use std::path::PathBuf;

use geom_core::{Earth, GeoRegion, Point, Polygon, Region};

use crate::text::line_at;
use crate::{FileError, Source};

/// The deepest nesting of brackets or elements in a file.
const MOST_NESTING: usize = 64;

/// One record of a layer.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Feature {
    /// Its attributes, as names and texts.
    pub fields: Vec<(String, String)>,
    /// Its polygons.
    pub polygons: Vec<Polygon>,
    /// Its points.
    pub points: Vec<Point>,
    /// How many lines it has, which enclose nothing.
    lines: usize,
}

/// The features of one file.
#[derive(Clone, Debug)]
pub struct Layer {
    path: PathBuf,
    features: Vec<Feature>,
    warnings: Vec<String>,
}

impl Feature {
    fn add(&mut self, geometry: &geo_types::Geometry) {
        use geo_types::Geometry as Shape;
        match geometry {
            Shape::Point(point) => self.points.push((*point).into()),
            Shape::MultiPoint(points) => {
                self.points.extend(points.iter().map(|&point| Point::from(point)))
            }
            Shape::Polygon(polygon) => self.polygons.push(polygon.into()),
            Shape::MultiPolygon(polygons) => {
                self.polygons.extend(polygons.iter().map(Polygon::from))
            }
            Shape::Rect(rect) => self.polygons.push((&rect.to_polygon()).into()),
            Shape::Triangle(triangle) => self.polygons.push((&triangle.to_polygon()).into()),
            Shape::GeometryCollection(parts) => parts.iter().for_each(|part| self.add(part)),
            Shape::Line(_) | Shape::LineString(_) | Shape::MultiLineString(_) => self.lines += 1,
        }
    }
}

impl Layer {
    /// Reads GeoJSON or WKT, known by its content.
    ///
    /// # Errors
    /// The file is in neither format, or is broken.
    pub fn read(source: Source) -> Result<Self, FileError> {
        let mut layer =
            Self { path: source.path.clone(), features: Vec::new(), warnings: Vec::new() };
        let text = source.into_text(&mut layer.warnings)?;
        layer.check_nesting(&text)?;
        match text.trim_start().chars().next() {
            None => return Err(layer.error("the file is empty; give a polygon")),
            Some('{') => geojson::read(&text, &mut layer)?,
            _ => wkt::read(&text, &mut layer)?,
        }
        Ok(layer)
    }

    /// Parsers recurse, and would overflow the stack on brackets without end.
    fn check_nesting(&self, text: &str) -> Result<(), FileError> {
        let (mut depth, mut quoted, mut escaped) = (0usize, false, false);
        for (offset, byte) in text.bytes().enumerate() {
            match byte {
                b'"' if !escaped => quoted = !quoted,
                b'(' | b'[' | b'{' if !quoted => depth += 1,
                b')' | b']' | b'}' if !quoted => depth = depth.saturating_sub(1),
                _ => {}
            }
            escaped = byte == b'\\' && !escaped;
            if depth > MOST_NESTING {
                let message =
                    format!("brackets nest more than {MOST_NESTING} deep; flatten the collections");
                return Err(self.error(message).at_line(line_at(text, offset)));
            }
        }
        Ok(())
    }

    /// The features.
    pub fn features(&self) -> &[Feature] {
        &self.features
    }

    /// What was odd in the file.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// An error about this file.
    pub fn error(&self, message: impl std::fmt::Display) -> FileError {
        FileError::new(&self.path, message)
    }

    /// The union of the polygons, with their numbers taken as they stand. What was odd in them is
    /// added to the warnings.
    ///
    /// # Errors
    /// There are no polygons, or they are not valid.
    pub fn region(&mut self) -> Result<Region, FileError> {
        let region = Region::new(self.polygons()?).map_err(|error| self.error(error))?;
        self.note(region.notes());
        Ok(region)
    }

    /// The union of the polygons on the Earth.
    ///
    /// # Errors
    /// There are no polygons, or they are not valid there.
    pub fn geo_region(&mut self, earth: Earth) -> Result<GeoRegion, FileError> {
        let region = earth.region(self.polygons()?).map_err(|error| self.error(error))?;
        self.note(region.notes());
        Ok(region)
    }

    fn polygons(&mut self) -> Result<Vec<Polygon>, FileError> {
        let polygons: Vec<Polygon> =
            self.features.iter().flat_map(|f| f.polygons.iter().cloned()).collect();
        let others: usize =
            self.features.iter().map(|feature| feature.lines + feature.points.len()).sum();
        if polygons.is_empty() {
            return Err(self.error(format!(
                "it has no polygon, only {others} points or lines; a region needs polygons"
            )));
        }
        if others > 0 {
            self.warn(format!(
                "{others} points or lines enclose nothing, and are no part of the region"
            ));
        }
        Ok(polygons)
    }

    fn warn(&mut self, message: impl std::fmt::Display) {
        self.warnings.push(self.error(message).to_string());
    }

    fn note(&mut self, notes: &[geom_core::RegionNote]) {
        const MOST: usize = 5;
        notes.iter().take(MOST).for_each(|note| self.warn(note));
        if notes.len() > MOST {
            self.warn(format!("{} more rings have such faults", notes.len() - MOST));
        }
    }
}
