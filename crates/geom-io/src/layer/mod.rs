//! Features from a GIS file: polygons and points with their attributes.

mod shapes;
mod vertices;

use std::path::Path;

use geom_core::{Edges, Length, Message, Point, Rect, Warning, WarningKind, suggestion};

use crate::crs::{FAR_FROM_ORIGIN, fits_the_map};
use crate::feature::{Collection, Feature};
use crate::filter::Filter;
use crate::formats::{self, Contents};
use crate::table::{Spot, Wanted, cell};
use crate::warnings::Warnings;
use crate::{Crs, FileError, Source, Space, Summary, TableOptions, Unit};

/// A caution about a coordinate system goes by this many of a file's points.
pub(crate) const SAMPLES: usize = 101;

/// Which of a file's features to read, and what to assume where it does not say.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct LayerOptions {
    /// The layer, in a file that has several.
    pub layer: Option<String>,
    /// Fields with values. A feature is kept if, for each field named, it has one of the values.
    pub filters: Vec<(String, String)>,
    /// The coordinate system, if the file names none.
    pub crs: Option<Crs>,
    /// The way that edges take on the Earth. Straight ones are so in the file's own coordinates.
    pub edges: Option<Edges>,
}

/// The features of one file.
pub struct Layer {
    features: Vec<Feature>,
    /// As in a [`Collection`].
    columns: Vec<String>,
    /// Those that the filters left out.
    passed_over: Vec<usize>,
    summary: Summary,
    /// The edges that its format has in degrees, and those that were asked for.
    usual_edges: Edges,
    chosen_edges: Option<Edges>,
    warnings: Warnings,
}

impl Layer {
    /// Reads GeoJSON, WKT, a list of vertices, a Shapefile, a GeoPackage or KML, each known by its
    /// content, and zipped or gzipped too.
    ///
    /// # Errors
    /// The file is in none of these formats or is broken, or no feature passes the filters.
    pub fn read(source: Source, options: &LayerOptions) -> Result<Self, FileError> {
        let for_tables = TableOptions {
            sheet: options.layer.clone(),
            crs: options.crs.clone(),
            ..TableOptions::default()
        };
        let collection = match formats::read(source, Wanted::Region, &for_tables)? {
            Contents::Features(collection) => collection,
            Contents::Table(table) => vertices::read(table, &for_tables)?,
        };
        let mut layer =
            Self::of(collection, options.crs.as_ref(), &options.filters, Wanted::Region)?;
        layer.chosen_edges = options.edges;
        match layer
            .features
            .iter()
            .find_map(|feature| Some((feature.spot, feature.fault.as_deref()?)))
        {
            Some((spot, fault)) => Err(spot.error(layer.path(), fault.into())),
            None => Ok(layer),
        }
    }

    /// The features that pass the filters, in the file's own system or else the one `given`.
    pub(crate) fn of(
        collection: Collection,
        given: Option<&Crs>,
        filters: &[(String, String)],
        wanted: Wanted,
    ) -> Result<Self, FileError> {
        let Collection { mut features, columns, summary, edges, warnings } = collection;
        for (number, feature) in
            (1..).zip(&mut features).filter(|own| matches!(own.1.spot, Spot::Nowhere))
        {
            feature.spot = Spot::Feature(number);
        }
        let mut layer = Self {
            features,
            columns,
            passed_over: Vec::new(),
            summary,
            usual_edges: edges,
            chosen_edges: None,
            warnings: warnings.into(),
        };
        match (&layer.summary.crs, given) {
            (Some(own), Some(given))
                if own.is_understood() && !own.agrees_with(given, layer.sample()) =>
            {
                let cause = format!(
                    "it names its own coordinate system, `{}`, and is read in that, not `{}`",
                    own.name(),
                    given.name()
                );
                let about = layer.error(cause).with_advice(match wanted {
                    Wanted::Region => "{region_crs} is for a file that names none",
                    _ => "{crs} is for a file that names none",
                });
                layer.warnings.add([Warning::new(WarningKind::Unused, about)]);
            }
            (own, Some(given)) if !own.as_ref().is_some_and(Crs::is_understood) => {
                layer.summary.crs = Some(given.clone())
            }
            _ => {}
        }
        if !filters.is_empty() {
            layer
                .filter(filters)
                .map_err(|message| FileError::from_message(layer.path(), message))?;
        }
        Ok(layer)
    }

    fn filter(&mut self, filters: &[(String, String)]) -> Result<(), Message> {
        let names = self.field_names();
        let value = |feature: &'_ Feature, place: usize| {
            cell::text(feature.field(&names[place])).to_owned()
        };
        let values_in = |place| self.features.iter().map(|feature| value(feature, place)).collect();
        let filter = Filter::new(filters, "feature", |name| place_among(name, &names), values_in)?;
        let doubts: Vec<_> =
            filter.doubts.iter().map(|doubt| self.warning(WarningKind::Guessed, doubt)).collect();
        self.warnings.add(doubts);
        for feature in std::mem::take(&mut self.features) {
            if filter.passes(|place| cell::text(feature.field(&names[place]))) {
                self.features.push(feature);
            } else {
                self.passed_over.push(self.features.len());
            }
        }
        if self.features.is_empty() {
            Err("no feature passes all the filters at once; drop one".into())
        } else {
            Ok(())
        }
    }

    pub(crate) fn field_names(&self) -> Vec<String> {
        if self.features.is_empty() { self.columns.clone() } else { field_names(&self.features) }
    }

    /// Each feature, with how many the filters left out just before it.
    pub(crate) fn features(&self) -> impl Iterator<Item = (&Feature, usize)> {
        let before = |place: usize| self.passed_over.partition_point(|&at| at < place);
        self.features
            .iter()
            .enumerate()
            .map(move |(place, feature)| (feature, before(place + 1) - before(place)))
    }

    /// The file's name.
    pub fn path(&self) -> &Path {
        &self.summary.path
    }

    /// What was odd in the file.
    pub fn warnings(&self) -> &[String] {
        &self.warnings.texts
    }

    /// [`Layer::warnings`] as values.
    #[doc(hidden)]
    pub fn warning_values(&self) -> &[Warning] {
        &self.warnings.values
    }

    /// An error about this file.
    pub fn error(&self, message: impl std::fmt::Display) -> FileError {
        FileError::new(self.path(), message)
    }

    fn warning(&self, kind: WarningKind, message: impl std::fmt::Display) -> Warning {
        Warning::new(kind, self.error(message))
    }

    /// The system that it names or was given.
    pub fn crs(&self) -> Option<&Crs> {
        self.summary.crs.as_ref()
    }

    /// The way that its edges take on the Earth: the one that its options chose, or else its
    /// format's. That is straight in its own coordinates, save for WKT and lists of vertices in
    /// degrees.
    pub fn edges(&self) -> Edges {
        self.chosen_edges.unwrap_or(if self.is_projected() {
            Edges::Straight
        } else {
            self.usual_edges
        })
    }

    /// How it is read for a scene in this space.
    pub fn summary(&self, space: Space) -> Summary {
        let rows =
            if self.summary.noun == "corner" { self.summary.rows } else { self.features.len() };
        let edges = (space == Space::Earth).then(|| self.edges());
        Summary { rows, space, edges, coordinate_unit: self.unit(), ..self.summary.clone() }
    }

    fn is_projected(&self) -> bool {
        self.crs().is_some_and(|crs| !crs.is_geographic())
    }

    fn corners(&self) -> impl Iterator<Item = Point> + Clone {
        self.features.iter().flat_map(|feature| {
            let arcs = feature.curved.iter().flatten().flatten().map(|side| side.chord().from);
            feature
                .polygons
                .iter()
                .flat_map(|polygon| polygon.rings().iter().flatten().copied())
                .chain(arcs)
                .chain(feature.points.iter().copied())
        })
    }

    /// Some of its corners, from all through the file.
    pub(crate) fn samples(&self) -> Vec<Point> {
        self.corners().step_by(self.corners().count() / SAMPLES + 1).collect()
    }

    /// A point amid its features.
    pub(crate) fn sample(&self) -> Point {
        self.corners().next().map_or(Point::ORIGIN, |_| Rect::around(self.corners()).center())
    }

    /// Whether it is GeoJSON that names no system, and whose shapes, within `bounds`, lie on the
    /// map and away from the origin.
    pub fn may_be_degrees(&self, bounds: Rect) -> bool {
        self.is_bare_geojson()
            && fits_the_map(bounds)
            && bounds.reach_squared(Point::ORIGIN).0.sqrt() > FAR_FROM_ORIGIN
    }

    pub(crate) fn is_bare_geojson(&self) -> bool {
        self.summary.format == formats::GEOJSON && self.crs().is_none()
    }

    /// Its system, or WGS84 if it is GeoJSON that names none and lies on the map.
    pub(crate) fn presumed_crs(&self) -> Option<Crs> {
        let is_usual = || self.is_bare_geojson() && fits_the_map(Rect::around(self.corners()));
        self.crs().cloned().or_else(|| is_usual().then(Crs::wgs84))
    }

    /// The space that it is in by itself, beside new circles whose `radius` has a unit, with a
    /// warning if that is in doubt.
    #[doc(hidden)]
    pub fn space_for(&self, radius: Length) -> (Space, Option<Warning>) {
        let bounds = Rect::around(self.corners());
        // As degrees it would be over 100,000 radii wide.
        let is_dwarfed = matches!(radius.unit, Some(Unit::Metres(_)))
            && radius.in_plane(Some(Unit::M)) <= bounds.size();
        let has_xy = self.summary.columns.first().is_some_and(|column| column.0 == "x");
        if self.crs().is_some() {
            (Space::Earth, None)
        } else if self.unit().is_some()
            || crate::crs::is_far_off_the_map(bounds)
            || (has_xy && is_dwarfed)
        {
            (Space::Plane, None)
        } else {
            let about = self.error("its numbers are taken for degrees, as the radius has a unit, so it is over 100,000 radii wide")
                .with_advice("if they are lengths, give the radius bare, in their unit; if not, say {earth=wgs84}");
            (Space::Earth, is_dwarfed.then(|| Warning::new(WarningKind::Coordinates, about)))
        }
    }

    /// The unit of its projected coordinates, if it names a system or its header names a unit.
    pub fn unit(&self) -> Option<Unit> {
        self.crs().map_or(self.summary.coordinate_unit, Crs::unit)
    }
}

/// The names of the features' fields, in the order of first appearance.
pub(crate) fn field_names(features: &[Feature]) -> Vec<String> {
    let mut seen = std::collections::HashSet::new();
    let fields = features.iter().flat_map(|feature| &feature.fields);
    fields.filter(|field| seen.insert(&field.0)).map(|field| field.0.clone()).collect()
}

/// The place of the field of that name, in any letter case.
pub(crate) fn place_among(given: &str, names: &[String]) -> Result<usize, Message> {
    let loosely = || names.iter().position(|name| name.to_lowercase() == given.to_lowercase());
    names.iter().position(|name| name == given).or_else(loosely).ok_or_else(|| {
        format!(
            "there is no field `{given}`; {}",
            suggestion(given, names.iter().map(String::as_str))
        )
        .into()
    })
}
