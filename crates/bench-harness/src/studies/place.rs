//! Experiments on placement. Layouts are scored here, outside the methods.

use std::f64::consts::{PI, TAU};
use std::sync::Arc;

use geom_core::problems::{Budget, Goal, Place, PlaceAnswer, PlaceInput};
use geom_core::registry::Parameters;
use geom_core::{Circle, Details, MethodError, Point, Rect, Region, Vector};
use geom_io::map::Map;
use serde::Deserialize;

use super::plane::{in_range, read_region};
use super::{layout, unknown_kind};
use crate::document::{Fault, decode};
use crate::files::Files;
use crate::study::{Better, Maker, Metric, Study};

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
    count: usize,
    radius: Option<f64>,
    /// The disks' area over the region's.
    density: Option<f64>,
    #[serde(default, alias = "free_centers")]
    free_centres: bool,
    max_evaluations: Option<u64>,
    max_seconds: Option<f64>,
}

impl Scene {
    fn region(&self, kind: &str, files: &mut Files) -> Result<Arc<Region>, Fault> {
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
            "files" => return read_region(need("region", self.region.as_ref())?, files),
            _ => return Err(unknown_kind(kind, &["rectangle", "regular", "polygon", "files"])),
        };
        Region::polygon(corners).map(Arc::new).map_err(|error| Fault::new("kind", error))
    }
}

pub(super) struct PlaceStudy;

impl Study for PlaceStudy {
    type Problem = Place;
    const METRICS: &'static [Metric] = &[
        Metric("coverage", "Coverage", Some(Better::Higher)),
        Metric("usage", "Usage", Some(Better::Higher)),
        Metric("minimum_gap", "Minimum gap", Some(Better::Higher)),
        Metric("uniformity", "Uniformity", Some(Better::Higher)),
        Metric("distribution_quality", "Distribution quality", Some(Better::Higher)),
        Metric("boundary_adaptability", "Boundary adaptability", Some(Better::Higher)),
        Metric("largest_radius", "Radius", None),
    ];
    const HAS_REFERENCE: bool = false;

    fn prepare(
        kind: &str,
        parameters: &Parameters,
        files: &mut Files,
    ) -> Result<Maker<Self>, Fault> {
        let scene: Scene = decode(&parameters.clone().into())?;
        in_range("count", scene.count, 1..=PlaceInput::MOST_DISKS)?;
        let budget =
            Budget::new(scene.max_evaluations, scene.max_seconds).map_err(Fault::at_its_key)?;
        let region = scene.region(kind, files)?;
        let radius = scene.radius.or(scene
            .density
            .map(|density| (density * region.area() / (PI * scene.count as f64)).sqrt()));
        let goal = radius.map_or(Goal::SmallestRadius(scene.count), |radius| {
            Goal::MostCoverage(vec![radius; scene.count])
        });

        let input = PlaceInput::new(region, goal).map_err(|error| Fault::new("radius", error))?;
        let input = input.with_free_centers(scene.free_centres).with_budget(budget);
        Ok(Box::new(move |_| Ok(input.clone())))
    }

    fn score(
        input: &PlaceInput,
        answer: &PlaceAnswer,
        _: Option<&PlaceAnswer>,
    ) -> Result<Vec<f64>, MethodError> {
        let radii: Vec<f64> = answer.circles().iter().map(Circle::radius).collect();
        let is_as_asked = match input.goal() {
            Goal::MostCoverage(asked) => *asked == radii,
            goal => *goal == Goal::SmallestRadius(radii.len()),
        };
        if !is_as_asked {
            return Err(MethodError::Failed(
                "the layout does not have the disks that were asked for".into(),
            ));
        }
        Ok([
            &layout::measures(input, answer.circles())[..],
            &[radii.into_iter().fold(0.0, f64::max)],
        ]
        .concat())
    }

    fn details(answer: &PlaceAnswer) -> &Details {
        answer.details()
    }

    fn draw(input: &PlaceInput, answer: &PlaceAnswer, map: Map) -> Option<Map> {
        Some(map.region(Some(input.region())).disks(answer.circles()))
    }
}
