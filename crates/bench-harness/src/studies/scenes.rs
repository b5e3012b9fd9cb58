//! Scenes of circles and regions, which several problems share.

use cover_analysis::{Analysis, Circles, Run, Weights};
use geom_core::problems::AreaInput;
use geom_core::registry::Parameters;
use geom_core::{Circle, Context, Rect, ShapeError, Unit, scenes};
use geom_io::{Crs, Summary, WeightOptions};
use serde::Deserialize;
use serde_json::Value;

use super::checks::{MOST, in_range, unknown_kind};
use super::reading::{self, DecimalName, EarthName, RegionKeys, TableKeys};
use crate::document::{Fault, decode};
use crate::files::Files;
use crate::study::Maker;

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
    radius: Option<Value>,
    earth: Option<EarthName>,
    layer: Option<String>,
    #[serde(default, rename = "where")]
    filters: Parameters,
    xy: Option<String>,
    lon_lat: Option<String>,
    radius_column: Option<String>,
    radius_unit: Option<String>,
    sheet: Option<String>,
    decimal: Option<DecimalName>,
    crs: Option<String>,
    region_crs: Option<String>,
    edges: Option<geom_core::Edges>,
    #[serde(default)]
    skip_invalid: bool,
    #[serde(default)]
    circles_where: Parameters,
    weights: Option<String>,
    weight_field: Option<String>,
    #[serde(default)]
    density: bool,
    band: Option<Value>,
    weights_crs: Option<String>,
    weights_layer: Option<String>,
    weights_columns: Option<String>,
    #[serde(default)]
    stations: Vec<Stations>,
    /// The stations' radii are divided by this.
    radius_divisor: Option<f64>,
}

/// Circles drawn anew for each trial. On the Earth, x and y are longitude and latitude.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Stations {
    count: usize,
    x: [f64; 2],
    y: [f64; 2],
    radius: [f64; 2],
}

/// `others` are the problem's own kinds of scene, for advice.
pub(super) fn prepare(
    kind: &str,
    parameters: &Parameters,
    files: &mut Files,
    others: &[&str],
) -> Result<Maker<Analysis>, Fault> {
    let parameters = parameters.clone().into();
    match kind {
        "synthetic" => synthetic(decode(&parameters)?),
        "uniform" => {
            let Uniform { circles, mean_depth } = decode(&parameters)?;
            in_range("circles", circles, 0..=MOST)?;
            in_range("mean_depth", mean_depth, 1e-9..=1e9)?;
            Ok(Maker::new(move |context| {
                let circles = scenes::at_depth(&mut context.rng(0), circles, mean_depth)?;
                Analysis::of_scene(AreaInput::new(circles))
            }))
        }
        "files" => from_files(decode(&parameters)?, files),
        _ => Err(unknown_kind(kind, &[&["synthetic", "uniform", "files"], others].concat())),
    }
}

fn synthetic(scene: Synthetic) -> Result<Maker<Analysis>, Fault> {
    in_range("vertices", scene.vertices, 3..=MOST)?;
    in_range("circles", scene.circles, 0..=MOST)?;
    in_range("diameter", scene.diameter, 1e-30..=1e30)?;
    in_range("spread", scene.spread, 0.0..=1e30)?;
    in_range("radius_min", scene.radius_min, 0.0..=scene.radius_max)?;
    Ok(Maker::new(move |context| {
        let square = Rect::new((-scene.spread, -scene.spread), (scene.spread, scene.spread));
        let circles = scenes::scatter(
            &mut context.rng(1),
            scene.circles,
            square,
            scene.radius_min..=scene.radius_max,
        )?;
        let star = scenes::star(&mut context.rng(0), scene.vertices, scene.diameter)?;
        Analysis::of_scene(AreaInput::new(circles).within(star))
    }))
}

fn from_files(scene: FromFiles, files: &mut Files) -> Result<Maker<Analysis>, Fault> {
    let radius_unit = reading::unit(scene.radius_unit.as_deref())?;
    scene.check_used(files)?;
    let fixed = scene.read(radius_unit, files)?;
    if scene.stations.is_empty() {
        // Asking for the area is what finds that no circle touches the region.
        fixed.area(&Run::default()).map_err(|error| Fault::new("circles", error))?;
        files.warn(&fixed.warnings());
    }
    let is_on_earth = fixed.earth().is_some();
    // A radius under 1 is hardly meant as kilometres or metres.
    let has_bare_stations = scene.stations.iter().any(|own| own.radius[1] >= 1.0)
        && scene.radius_divisor.is_none()
        && scene.circles.is_none();
    if let Some(region) =
        fixed.region_summary().filter(|own| has_bare_stations && !is_on_earth && is_in_degrees(own))
    {
        files.note(format!("{}: its numbers are taken as x and y in the plane, as the radii of `stations` have no unit; if they are degrees, give `radius_unit` for the Earth, or `radius_divisor` for radii in plane degrees (1 if they are already)", region.path.display()));
    }
    let divisor = scene.radius_divisor.unwrap_or(1.0);
    in_range("radius_divisor", divisor, 1e-30..=1e30)?;
    // What one of the stations' units of length is in the scene's.
    let mut scale = 1.0;
    for (i, group) in scene.stations.iter().enumerate() {
        let one = fixed.units().radius(geom_core::Length::new(1.0, radius_unit));
        let checked = one.map_err(|error| Fault::new("radius", error)).and_then(|one| {
            scale = one;
            group.check(is_on_earth)
        });
        checked.map_err(|fault| fault.under(format!("stations.{i}")))?;
    }
    let make = move |context: &Context| {
        let drawn = draw(&scene.stations, divisor, context)?;
        let rows = drawn.iter().map(|own| [own.center().x, own.center().y, own.radius()]);
        fixed.with_added(match radius_unit.filter(|_| is_on_earth) {
            Some(unit) => Circles::lon_lat(rows, unit),
            None if is_on_earth => Vec::<geom_core::GeoCircle>::new().into(),
            None => Circles::xy(rows.map(|[x, y, radius]| [x, y, radius * scale])),
        })
    };
    Ok(Maker { is_on_earth, ..Maker::new(make) })
}

/// Whether a file says, or its format implies, that it holds longitudes and latitudes.
fn is_in_degrees(file: &Summary) -> bool {
    file.crs.as_ref().map_or(file.format == "GeoJSON", Crs::is_geographic)
}

impl FromFiles {
    /// Warns of keys that have nothing to act on.
    fn check_used(&self, files: &mut Files) -> Result<(), Fault> {
        if self.stations.is_empty() && self.radius_divisor.is_some() {
            files.note("`radius_divisor` divides only the radii of `stations`, and there are none");
        }
        let for_weights =
            [&self.weight_field, &self.weights_crs, &self.weights_layer, &self.weights_columns];
        if self.weights.is_none()
            && (self.density || self.band.is_some() || for_weights.iter().any(|key| key.is_some()))
        {
            return Err(Fault::new(
                "kind",
                "it has keys that say how to read `weights`, and no such file; give one",
            ));
        }
        if self.circles.is_some() {
            return Ok(());
        }
        if self.radius.as_ref().is_some_and(Value::is_string) {
            let message = "`radius` is for a file of `circles`, and there is none; for the unit of \
                           `stations`, give `radius_unit`";
            return Err(Fault::new("radius", message));
        }
        let given = [
            ("radius", self.radius.is_some()),
            ("xy", self.xy.is_some()),
            ("lon_lat", self.lon_lat.is_some()),
            ("radius_column", self.radius_column.is_some()),
            ("sheet", self.sheet.is_some()),
            ("decimal", self.decimal.is_some() && self.weights.is_none()),
            ("crs", self.crs.is_some()),
            ("skip_invalid", self.skip_invalid && self.weights.is_none()),
            ("circles_where", !self.circles_where.is_empty()),
        ];
        for (key, _) in given.iter().filter(|entry| entry.1) {
            files.note(format!("`{key}` is for a file of `circles`, and there is none"));
        }
        Ok(())
    }
    /// The region, and the circles that every trial has.
    fn read(&self, radius_unit: Option<Unit>, files: &mut Files) -> Result<Analysis, Fault> {
        let mut builder = reading::builder(self.earth);
        if let Some(name) = &self.region {
            let keys = RegionKeys {
                layer: self.layer.as_deref(),
                filters: &self.filters,
                crs: self.region_crs.as_deref(),
                edges: self.edges,
            };
            builder = builder.region(reading::region(name, &keys, files)?);
        }
        let radius = self.radius.as_ref().map(|value| reading::length("radius", value, None));
        let keys = TableKeys {
            xy: self.xy.as_deref(),
            lon_lat: self.lon_lat.as_deref(),
            radius: radius.transpose()?,
            radius_column: self.radius_column.as_deref(),
            radius_unit,
            sheet: self.sheet.as_deref(),
            decimal: self.decimal,
            crs: self.crs.as_deref(),
            skip_invalid: self.skip_invalid,
            filters: &self.circles_where,
        };
        if let Some(name) = &self.weights {
            let mut options = WeightOptions::default();
            (options.field, options.layer) =
                (self.weight_field.clone(), self.weights_layer.clone());
            options.band = self.band.as_ref().map(crate::plan::value_text);
            options.crs = reading::crs("weights_crs", self.weights_crs.as_deref())?;
            options.columns =
                reading::two_names("weights_columns", self.weights_columns.as_deref())?;
            (options.decimal, options.skip_invalid) =
                (self.decimal.map(Into::into), self.skip_invalid);
            let weights = files.note_checksum(name).and_then(|path| Weights::read(path, &options));
            builder = builder.weights(
                weights.map_err(|error| Fault::new("weights", error))?.with_density(self.density),
            );
        }
        builder = match (&self.circles, radius_unit) {
            (Some(name), _) => builder.existing(reading::circles(name, &keys, files)?),
            // Stations with bare radii are x and y, whatever the region's numbers look like.
            (None, None) if !self.stations.is_empty() => {
                builder.existing(Circles::around([(0.0, 0.0); 0], 0.0))
            }
            (None, _) => builder.new_radius(geom_core::Length::new(1.0, radius_unit)),
        };
        reading::build(builder, files)
    }
}

impl Stations {
    fn check(&self, is_on_earth: bool) -> Result<(), Fault> {
        in_range("count", self.count, 0..=MOST)?;
        in_range("radius", self.radius[0], 0.0..=self.radius[1])?;
        for (&x, &y) in self.x.iter().zip(&self.y).filter(|_| is_on_earth) {
            in_range("x", x, -360.0..=360.0).and(in_range("y", y, -90.0..=90.0))?;
        }
        Ok(())
    }
}

/// One trial's stations, with their numbers as the config gives them.
fn draw(groups: &[Stations], divisor: f64, context: &Context) -> Result<Vec<Circle>, ShapeError> {
    let (mut circles, mut rng) = (Vec::new(), context.rng(0));
    for Stations { count, x, y, radius } in groups {
        let within = Rect::new((x[0], y[0]), (x[1], y[1]));
        let radii = radius[0] / divisor..=radius[1] / divisor;
        circles.extend(scenes::scatter(&mut rng, *count, within, radii)?);
    }
    Ok(circles)
}
