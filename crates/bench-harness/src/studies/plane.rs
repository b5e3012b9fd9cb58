//! Scenes of circles and regions in the plane, which several problems share.

use std::sync::Arc;

use geom_core::problems::AreaInput;
use geom_core::registry::Parameters;
use geom_core::{Circle, Context, MethodError, Rect, Region, scenes};
use geom_io::TableOptions;
use serde::Deserialize;

use super::unknown_kind;
use crate::document::{Fault, decode};
use crate::files::Files;

/// The most circles or vertices that a scene may generate.
pub(super) const MOST: usize = 50_000_000;

pub(super) type Maker = Box<dyn Fn(&Context) -> Result<AreaInput, MethodError> + Send + Sync>;

/// A star-shaped polygon under random circles; the defaults are those of Yi et al., section 4.1.
#[derive(Deserialize)]
#[serde(deny_unknown_fields, default)]
struct Synthetic {
    vertices: usize,
    diameter: f64,
    circles: usize,
    spread: f64,
    radius_min: f64,
    radius_max: f64,
}

impl Default for Synthetic {
    fn default() -> Self {
        Self {
            vertices: 50,
            diameter: 10.0,
            circles: 30,
            spread: 4.0,
            radius_min: 1.0,
            radius_max: 2.5,
        }
    }
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Uniform {
    circles: usize,
    mean_depth: f64,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct FromFiles {
    region: Option<String>,
    circles: Option<String>,
    radius: Option<f64>,
    #[serde(default)]
    stations: Vec<Stations>,
    /// The stations' radii are divided by this.
    radius_divisor: Option<f64>,
}

/// Circles drawn anew for each trial.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Stations {
    count: usize,
    x: [f64; 2],
    y: [f64; 2],
    radius: [f64; 2],
}

pub(super) fn in_range<T: PartialOrd + std::fmt::Debug>(
    key: &str,
    value: T,
    range: std::ops::RangeInclusive<T>,
) -> Result<(), Fault> {
    MethodError::check_range(key, value, range).map_err(|error| Fault::new(key, error))
}

pub(super) fn read_region(name: &str, files: &mut Files) -> Result<Arc<Region>, Fault> {
    let read = |files: &mut Files| {
        let mut layer = files.layer(name)?;
        let region = layer.region()?;
        files.warn(layer.warnings());
        Ok(Arc::new(region))
    };
    read(files).map_err(|error: geom_io::FileError| Fault::new("region", error))
}

/// `others` are the problem's own kinds of scene, for advice.
pub(super) fn prepare(
    kind: &str,
    parameters: &Parameters,
    files: &mut Files,
    others: &[&str],
) -> Result<Maker, Fault> {
    let parameters = parameters.clone().into();
    match kind {
        "synthetic" => synthetic(decode(&parameters)?),
        "uniform" => {
            let Uniform { circles, mean_depth } = decode(&parameters)?;
            in_range("circles", circles, 0..=MOST)?;
            in_range("mean_depth", mean_depth, 1e-9..=1e9)?;
            Ok(Box::new(move |context| {
                Ok(AreaInput::new(scenes::at_depth(&mut context.rng(0), circles, mean_depth)?))
            }))
        }
        "files" => from_files(decode(&parameters)?, files),
        _ => Err(unknown_kind(kind, &[&["synthetic", "uniform", "files"], others].concat())),
    }
}

fn synthetic(scene: Synthetic) -> Result<Maker, Fault> {
    in_range("vertices", scene.vertices, 3..=MOST)?;
    in_range("circles", scene.circles, 0..=MOST)?;
    in_range("diameter", scene.diameter, 1e-30..=1e30)?;
    in_range("spread", scene.spread, 0.0..=1e30)?;
    in_range("radius_min", scene.radius_min, 0.0..=scene.radius_max)?;
    Ok(Box::new(move |context| {
        let square = Rect::new((-scene.spread, -scene.spread), (scene.spread, scene.spread));
        let circles = scenes::scatter(
            &mut context.rng(1),
            scene.circles,
            square,
            scene.radius_min..=scene.radius_max,
        )?;
        Ok(AreaInput::new(circles).within(scenes::star(
            &mut context.rng(0),
            scene.vertices,
            scene.diameter,
        )?))
    }))
}

fn from_files(scene: FromFiles, files: &mut Files) -> Result<Maker, Fault> {
    let region = scene.region.map(|name| read_region(&name, files)).transpose()?;
    let mut options = TableOptions::default();
    options.radius = scene
        .radius
        .map(|radius| radius.to_string().parse())
        .transpose()
        .map_err(|error: String| Fault::new("radius", error))?;
    let fixed = scene.circles.map(|name| files.sites(&name, &options)?.circles()).transpose();
    let fixed: Vec<Circle> =
        fixed.map_err(|error| Fault::new("circles", error))?.unwrap_or_default();
    let unit = scene.radius_divisor.unwrap_or(1.0);
    in_range("radius_divisor", unit, 1e-30..=1e30)?;
    for (i, group) in scene.stations.iter().enumerate() {
        let checks = in_range("count", group.count, 0..=MOST).and(in_range(
            "radius",
            group.radius[0],
            0.0..=group.radius[1],
        ));
        checks.map_err(|fault| fault.under(format!("stations.{i}")))?;
    }
    Ok(Box::new(move |context| {
        let (mut circles, mut rng) = (fixed.clone(), context.rng(0));
        for Stations { count, x, y, radius } in &scene.stations {
            let within = Rect::new((x[0], y[0]), (x[1], y[1]));
            circles.extend(scenes::scatter(
                &mut rng,
                *count,
                within,
                radius[0] / unit..=radius[1] / unit,
            )?);
        }
        Ok(AreaInput::new(circles).maybe_within(region.clone()))
    }))
}
