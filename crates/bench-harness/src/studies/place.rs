//! Experiments on placement. Layouts are scored here, outside the methods.

use std::f64::consts::{PI, TAU};
use std::sync::Arc;

use cover_analysis::{Analysis, Error, Layout, NewCircle, PlaceRequest, Polygons, Run, Solved};
use geom_core::problems::{Budget, Goal, Place, PlaceInput};
use geom_core::registry::Parameters;
use geom_core::{Details, Length, MethodError, Point, Polygon, Rect, Vector};
use geom_io::map::Map;
use serde::Deserialize;
use serde_json::Value;

use super::checks::{in_range, unknown_kind};
use super::layout;
use super::reading::{self, EarthName, RegionKeys};
use crate::document::{Fault, decode};
use crate::files::Files;
use crate::study::{Better, Figures, Maker, Metric, Reference, Study};

/// With no `radius` and no `density`, the goal is the smallest radius.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Scene {
    width: Option<f64>,
    height: Option<f64>,
    sides: Option<usize>,
    circumradius: Option<f64>,
    corners: Option<Vec<[f64; 2]>>,
    region: Option<String>,
    earth: Option<EarthName>,
    layer: Option<String>,
    #[serde(default, rename = "where")]
    filters: Parameters,
    region_crs: Option<String>,
    edges: Option<geom_core::Edges>,
    count: usize,
    radius: Option<Value>,
    radius_unit: Option<String>,
    /// The disks' area over the region's.
    density: Option<f64>,
    #[serde(default, alias = "free_centers")]
    free_centres: bool,
    max_evaluations: Option<u64>,
    max_seconds: Option<f64>,
    /// The smallest radius that is known to cover the region.
    best_known: Option<f64>,
}

impl Scene {
    fn region(&self, kind: &str, files: &mut Files) -> Result<Polygons, Fault> {
        fn need<T>(key: &str, value: Option<T>) -> Result<T, Fault> {
            value.ok_or_else(|| {
                Fault::new("kind", format!("this kind of scene needs `{key}`; add it"))
            })
        }
        let corners: Vec<Point> = match kind {
            "rectangle" => {
                Rect::new(Point::ORIGIN, (need("width", self.width)?, need("height", self.height)?))
                    .corners()
                    .into()
            }
            "regular" => {
                let sides = need("sides", self.sides)?;
                let radius = need("circumradius", self.circumradius)?;
                in_range("sides", sides, 3..=1_000_000)?;
                (0..sides)
                    .map(|i| {
                        Point::ORIGIN + Vector::from_angle(TAU * i as f64 / sides as f64) * radius
                    })
                    .collect()
            }
            "polygon" => need("corners", self.corners.as_ref())?
                .iter()
                .map(|&corner| corner.into())
                .collect(),
            "files" => {
                let name = need("region", self.region.as_ref())?;
                let keys = RegionKeys {
                    layer: self.layer.as_deref(),
                    filters: &self.filters,
                    crs: self.region_crs.as_deref(),
                    edges: self.edges,
                };
                return reading::region(name, &keys, files);
            }
            _ => return Err(unknown_kind(kind, &["rectangle", "regular", "polygon", "files"])),
        };
        Ok(Polygon::new(corners).into())
    }

    fn request(&self, analysis: &Analysis, radius: Option<Length>) -> Result<PlaceRequest, Error> {
        let whole = analysis.scene()?.region_area().unwrap_or_default();
        let of_density = |density: f64| {
            analysis.units().length((density * whole / (PI * self.count as f64)).sqrt())
        };
        let request = match radius.or(self.density.map(of_density)) {
            Some(radius) => PlaceRequest::most_coverage(self.count, radius),
            None => PlaceRequest::smallest_radius(self.count),
        };
        Ok(request
            .with_free_centers(self.free_centres)
            .with_max_evaluations(self.max_evaluations)
            .with_max_seconds(self.max_seconds))
    }
}

pub(super) struct Question {
    analysis: Analysis,
    request: PlaceRequest,
    goal: Goal,
    best_known: Option<f64>,
}

pub(super) struct PlaceStudy;

impl Study for PlaceStudy {
    type Problem = Place;
    type Scene = Arc<Question>;
    type Answer = Layout;
    const METRICS: &'static [Metric] = &[
        Metric("coverage", "Coverage", Some(Better::Higher)),
        Metric("usage", "Usage", Some(Better::Higher)),
        Metric("minimum_gap", "Minimum gap", Some(Better::Higher)),
        Metric("uniformity", "Uniformity", Some(Better::Higher)),
        Metric("distribution_quality", "Distribution quality", Some(Better::Higher)),
        Metric("boundary_adaptability", "Boundary adaptability", Some(Better::Higher)),
        Metric("largest_radius", "Radius", None),
    ];
    const FIGURES: &'static [&'static str] = &["excess"];
    const REFERENCE: Reference = Reference::Never;
    const BUDGET_KEYS: &'static [&'static str] = &["max_evaluations", "max_seconds"];

    fn prepare(
        kind: &str,
        parameters: &Parameters,
        files: &mut Files,
    ) -> Result<Maker<Arc<Question>>, Fault> {
        let scene: Scene = decode(&parameters.clone().into())?;
        in_range("count", scene.count, 1..=PlaceInput::MOST_DISKS)?;
        Budget::new(scene.max_evaluations, scene.max_seconds).map_err(Fault::at_its_key)?;
        let unit = reading::unit(scene.radius_unit.as_deref())?;
        let radius = scene.radius.as_ref().map(|value| reading::length("radius", value, unit));
        let radius = radius.transpose()?;
        let builder = reading::builder(scene.earth).new_radius(radius);
        let has_unit = radius.is_some_and(|radius| radius.unit.is_some());
        if ["rectangle", "regular"].contains(&kind) && (has_unit || scene.earth.is_some()) {
            let message = "this kind of scene is in the plane; give a bare `radius` and no `earth`, \
                           or the kind `polygon` with corners in degrees";
            return Err(Fault::new("kind", message));
        }
        let analysis = reading::build(builder.region(scene.region(kind, files)?), files)?;
        analysis.check_searchable().map_err(|error| Fault::new("region", error))?;
        let key = if radius.is_some() { "radius" } else { "density" };
        let request = scene.request(&analysis, radius).map_err(|error| Fault::new(key, error))?;
        let goal = request.goal(analysis.units()).map_err(|error| Fault::new(key, error))?;
        let is_on_earth = analysis.earth().is_some();
        let best_known = scene.best_known;
        in_range("best_known", best_known.unwrap_or(1.0), 1e-30..=1e30)?;
        if best_known.is_some() && !matches!(goal, Goal::SmallestRadius(_)) {
            let message =
                format!("`best_known` is a smallest radius; remove it, or remove `{key}`");
            return Err(Fault::new("best_known", message));
        }
        let question = Arc::new(Question { analysis, request, goal, best_known });
        Ok(Maker { is_on_earth, ..Maker::new(move |_| Ok(question.clone())) })
    }

    fn solve(scene: &Arc<Question>, run: &Run) -> Result<Solved<Layout>, Error> {
        scene.analysis.place(&scene.request, run)
    }

    fn score(
        scene: &Arc<Question>,
        layout: &Layout,
        _: Option<&Layout>,
    ) -> Result<Vec<f64>, Error> {
        let radii: Vec<f64> = layout.circles().iter().map(NewCircle::radius).collect();
        // A scene's disks are all of one radius, so their order plays no part.
        let is_as_asked = match &scene.goal {
            Goal::MostCoverage(asked) => *asked == radii,
            goal => *goal == Goal::SmallestRadius(radii.len()),
        };
        if !is_as_asked {
            let cause = "the layout does not have the disks that were asked for";
            return Err(MethodError::Failed(cause.into()).into());
        }
        let placed = scene.analysis.with_added(layout.to_circles())?;
        let measures = layout::measures(placed.scene()?, layout.coverage().covered())?;
        Ok([&measures[..], &[layout.radius()]].concat())
    }

    fn figures(
        scene: &Arc<Question>,
        layout: &Layout,
        _: Option<&Layout>,
    ) -> Result<Figures, Error> {
        Ok(scene
            .best_known
            .map(|best| ("excess", layout.radius() / best - 1.0))
            .into_iter()
            .collect())
    }

    fn details(layout: &Layout) -> &Details {
        layout.details()
    }

    fn draw(scene: &Arc<Question>, layout: &Layout) -> Option<Map> {
        scene.analysis.layout_map(layout, "").ok()
    }
}
