//! KML: placemarks with their names and extended data, always in longitude and latitude. Elements
//! that say nothing of those are passed over, wherever they are.

use std::collections::BTreeSet;
use std::path::Path;

use geom_core::{Edges, Point, WarningKind, suggestion};

use super::xml::{self, Element};
use super::{Request, foreign};
use crate::feature::{Collection, Feature, from_rings};
use crate::summary::counted;
use crate::table::Spot;
use crate::text::excerpt;
use crate::{Crs, FileError};

const ROOTS: [&str; 7] =
    ["kml", "Document", "Folder", "Placemark", "MultiGeometry", "Polygon", "Point"];
/// What is in these places a camera, or edits another file.
const NOT_FEATURES: [&str; 4] = ["PhotoOverlay", "Update", "Tour", "NetworkLinkControl"];

pub(super) fn read(path: &Path, text: &str, request: Request<'_>) -> Result<Collection, FileError> {
    let mut reader = Reader::new(path);
    reader.links = reader.add(path, text)?;
    reader.finish(request)
}

/// Gathers the features of one document or several.
pub(super) struct Reader {
    pub(super) collection: Collection,
    /// The network links that are not followed.
    pub(super) links: Vec<String>,
    /// For each feature, the names of the folders and documents that it is in.
    folders: Vec<Vec<String>>,
    /// Pictures and 3D models.
    overlays: usize,
    placeless: usize,
    /// The placemark and the polygon that are being read.
    feature: Feature,
    /// Its name and description, which yield to extended data of those names.
    captions: Vec<(String, String)>,
    outlines: Vec<Vec<Point>>,
    holes: Vec<Vec<Point>>,
    /// The name of the open folder or document at each depth.
    names: Vec<String>,
}

impl Reader {
    pub(super) fn new(path: &Path) -> Self {
        let mut collection = Collection::new(path, "KML", Edges::Straight);
        collection.summary.crs = Some(Crs::wgs84());
        Self {
            collection,
            links: Vec::new(),
            folders: Vec::new(),
            overlays: 0,
            placeless: 0,
            feature: Feature::default(),
            captions: Vec::new(),
            outlines: Vec::new(),
            holes: Vec::new(),
            names: Vec::new(),
        }
    }

    /// Adds a document, and returns its network links.
    pub(super) fn add(&mut self, path: &Path, text: &str) -> Result<Vec<String>, FileError> {
        let root = xml::root(path, text)?;
        if !ROOTS.contains(&root.as_str()) {
            return Err(foreign::refuse_xml(path, &root));
        }
        let mut links = Vec::new();
        xml::walk(path, text, |element, open| {
            let is_in = |name: &str| open.iter().any(|outer| outer.name == name);
            if element.name == "href" && is_in("NetworkLink") && !is_in("Style") {
                links.push(element.text.trim().to_owned());
            } else if !NOT_FEATURES.into_iter().any(is_in) {
                self.close(&element, open);
            }
        })?;
        Ok(links)
    }

    fn close(&mut self, element: &Element, open: &[Element]) {
        let above = |steps: usize| {
            open.len().checked_sub(steps).map_or("", |place| open[place].name.as_str())
        };
        let is_in = |name: &str| open.iter().any(|outer| outer.name == name);
        let text = element.text.trim();
        let mut field = |name: Option<&str>| {
            self.feature
                .fields
                .extend(name.filter(|_| is_in("Placemark")).map(|name| (name.into(), text.into())))
        };
        match (element.name.as_str(), above(1)) {
            ("name" | "description", "Placemark") => {
                self.captions.push((element.name.clone(), text.into()))
            }
            ("value", "Data") => field(open[open.len() - 1].attribute("name")),
            ("SimpleData" | "Data", _) if !text.is_empty() => field(element.attribute("name")),
            (name, "ExtendedData") if !text.is_empty() => field(Some(name)),
            ("name", "Folder" | "Document") => {
                self.names.resize(open.len(), String::new());
                self.names[open.len() - 1] = text.into();
            }
            ("Folder" | "Document", _) => self.names.truncate(open.len()),
            ("coordinates", "Point" | "LinearRing") => {
                match (positions(text), above(1), above(2)) {
                    (Err(fault), ..) => self.feature.fault = Some(fault),
                    (Ok(points), "Point", _) => self.feature.points.extend(points.first()),
                    (Ok(ring), _, "outerBoundaryIs" | "Polygon") => self.outlines.push(ring),
                    (Ok(ring), _, "innerBoundaryIs") => self.holes.push(ring),
                    _ => self.feature.lines += 1,
                }
            }
            ("Polygon", _) => {
                let holes = std::mem::take(&mut self.holes);
                for outline in std::mem::take(&mut self.outlines) {
                    self.feature
                        .add_polygon(from_rings([outline].into_iter().chain(holes.clone())));
                }
            }
            ("LineString" | "Track", _) => self.feature.lines += 1,
            ("GroundOverlay" | "ScreenOverlay" | "PhotoOverlay" | "Model", _) => self.overlays += 1,
            _ => {}
        }
        let is_geometry = ["Point", "Polygon", "MultiGeometry", "LineString", "LinearRing"]
            .contains(&element.name.as_str());
        if element.name == "Placemark"
            || (is_geometry && !["Placemark", "MultiGeometry", "Polygon"].into_iter().any(is_in))
        {
            self.end_feature(element.line);
        }
    }

    fn end_feature(&mut self, line: usize) {
        let mut feature = Feature { spot: Spot::Line(line), ..std::mem::take(&mut self.feature) };
        feature.fields.append(&mut self.captions);
        if feature.points.is_empty()
            && !feature.has_area()
            && feature.lines == 0
            && feature.fault.is_none()
        {
            return self.placeless += 1;
        }
        feature.fields.extend(
            self.names
                .iter()
                .rfind(|name| !name.is_empty())
                .map(|name| ("folder".into(), name.clone())),
        );
        self.collection.features.push(feature);
        self.folders.push(self.names.clone());
    }

    /// The features, of one folder if a layer is asked for.
    pub(super) fn finish(self, request: Request<'_>) -> Result<Collection, FileError> {
        let mut collection = self.collection;
        if let Some(wanted) = request.layer {
            let known: BTreeSet<&str> = self
                .folders
                .iter()
                .flatten()
                .map(String::as_str)
                .filter(|name| !name.is_empty())
                .collect();
            if known.contains(wanted) {
                let mut folders = self.folders.iter();
                collection.features.retain(|_| {
                    folders.next().is_some_and(|names| names.iter().any(|name| name == wanted))
                });
                collection.summary.layer = Some(wanted.into());
            } else if known.len() > 1 {
                return Err(collection.error(format!(
                    "there is no folder `{wanted}`; {}",
                    suggestion(wanted, known)
                )));
            }
        }
        if let Some(first) = self.links.first() {
            let links = counted(self.links.len(), "network link");
            let cause = format!(
                "what is behind its {links} is left out, as links are not followed; fetch `{}`, or save the places themselves",
                excerpt(first)
            );
            if collection.features.is_empty() {
                return Err(collection.error(cause));
            }
            collection.warn(WarningKind::Unused, cause);
        }
        let left_out = [
            (self.overlays, counted(self.overlays, "overlay")),
            (self.placeless, counted(self.placeless, "placemark") + " with no point or polygon"),
        ];
        let left_out: Vec<String> =
            left_out.into_iter().filter(|own| own.0 > 0).map(|own| own.1).collect();
        if !left_out.is_empty() {
            collection.warn(WarningKind::Unused, format!("left out {}", left_out.join(" and ")));
        }
        Ok(collection)
    }
}

/// Tuples of a longitude, a latitude and perhaps a height. The standard has no spaces within a
/// tuple and no commas between two, and Google Earth takes both.
fn positions(text: &str) -> Result<Vec<Point>, String> {
    let position = |tuple: &str| {
        let mut numbers =
            tuple.trim_end_matches(',').split(',').map(|number| number.parse::<f64>().ok());
        let point = Point::new(numbers.next()??, numbers.next()??);
        (numbers.next().is_none_or(|height| height.is_some()) && numbers.next().is_none())
            .then_some(point)
    };
    let all = |text: &str| text.split_whitespace().map(position).collect::<Option<Vec<_>>>();
    let closed_up = || text.split(',').map(str::trim).collect::<Vec<_>>().join(",");
    // With only commas, a ring shows how many numbers make a corner by ending in its first.
    let run_together = || {
        let numbers: Vec<f64> =
            text.split(',').map(|number| number.trim().parse().ok()).collect::<Option<_>>()?;
        let closes = |size: &usize| {
            numbers.len().is_multiple_of(*size)
                && numbers.len() >= 4 * size
                && numbers.ends_with(&numbers[..*size])
        };
        Some(
            numbers
                .chunks([3, 2].into_iter().find(closes)?)
                .map(|corner| Point::new(corner[0], corner[1]))
                .collect(),
        )
    };
    all(text).or_else(|| all(&closed_up())).or_else(run_together).ok_or_else(|| {
        let wrong = closed_up().split_whitespace().find(|tuple| position(tuple).is_none()).map(excerpt).unwrap_or_default();
        format!("its coordinates have `{wrong}`, which is not longitude,latitude or longitude,latitude,height; correct it")
    })
}
