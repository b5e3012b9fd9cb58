//! The keywords of a call, and the library's options that they stand for.

use std::str::FromStr;

use cover_analysis::Run;
use disccover::front::{self, CandidateOptions, Goal};
use geom_core::registry::Parameters;
use geom_core::{Context, Earth, Length, Unit};
use geom_io::{Crs, Decimal, LayerOptions, TableOptions, WeightOptions};
use serde::Deserialize;

use crate::failure::Failure;
use crate::work::Stops;

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "lowercase")]
enum EarthName {
    Wgs84,
    Sphere,
    Unit,
}

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Mark {
    Point,
    Comma,
}

/// Each is named as its flag is. The package has checked which of them its function takes.
#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Keywords {
    xy: Option<[String; 2]>,
    lon_lat: Option<[String; 2]>,
    radius: Option<String>,
    radius_column: Option<String>,
    radius_unit: Option<String>,
    id_column: Option<String>,
    sheet: Option<String>,
    decimal: Option<Mark>,
    skip_invalid: bool,
    circles_where: Vec<(String, String)>,
    crs: Option<String>,
    earth: Option<EarthName>,

    r#where: Vec<(String, String)>,
    layer: Option<String>,
    region_crs: Option<String>,
    edges: Option<String>,

    weight_field: Option<String>,
    pub(crate) density: bool,
    band: Option<String>,
    weights_crs: Option<String>,
    weights_layer: Option<String>,
    weights_columns: Option<[String; 2]>,

    candidates_where: Vec<(String, String)>,
    candidates_crs: Option<String>,
    candidates_layer: Option<String>,
    candidates_columns: Option<[String; 2]>,
    candidates_id_column: Option<String>,
    candidates_radius_column: Option<String>,

    method: Option<String>,
    set: Parameters,
    seed: u64,
    pub(crate) threads: Option<u16>,

    pub(crate) depth: Option<usize>,
    pub(crate) by: Option<String>,
    pub(crate) circles_by: Option<String>,
    radius_steps: Vec<String>,
    tolerance: Option<String>,
    pub(crate) inclusive: bool,
    pub(crate) expr: String,

    pub(crate) count: Option<usize>,
    pub(crate) epsilon: Option<f64>,
    radii: Vec<String>,
    target: Option<String>,
    free_centres: bool,
    max_evaluations: Option<u64>,
    max_seconds: Option<f64>,

    pub(crate) trials: Option<usize>,
    shard: Option<String>,
}

/// A keyword's value, if it has one, as `parse` reads it.
fn read<T>(
    name: &str,
    text: &Option<String>,
    parse: impl Fn(&str) -> Result<T, String>,
) -> Result<Option<T>, Failure> {
    text.as_deref().map(parse).transpose().map_err(|cause| Failure::of_keyword(name, cause))
}

impl FromStr for Keywords {
    type Err = Failure;

    fn from_str(json: &str) -> Result<Self, Failure> {
        serde_path_to_error::deserialize(&mut serde_json::Deserializer::from_str(json)).map_err(
            |error| {
                let cause = error.inner().to_string();
                Failure::of_keyword(
                    &error.path().to_string(),
                    cause.split(" at line ").next().unwrap_or_default(),
                )
            },
        )
    }
}

impl Keywords {
    fn system(name: &str, text: &Option<String>) -> Result<Option<Crs>, Failure> {
        read(name, text, front::crs)
    }

    pub(crate) fn radius_unit(&self) -> Result<Option<Unit>, Failure> {
        read("radius_unit", &self.radius_unit, front::unit)
    }

    /// Radii, with `radius_unit` if they have no unit of their own.
    fn lengths<'a>(
        &self,
        name: &str,
        texts: impl IntoIterator<Item = &'a String>,
    ) -> Result<Vec<Length>, Failure> {
        let unit = self.radius_unit()?;
        let length = |text: &String| text.parse().map(|own: Length| own.or_unit(unit));
        texts
            .into_iter()
            .map(length)
            .collect::<Result<_, _>>()
            .map_err(|cause| Failure::of_keyword(name, cause))
    }

    pub(crate) fn radius(&self) -> Result<Option<Length>, Failure> {
        Ok(self.lengths("radius", &self.radius)?.pop())
    }

    pub(crate) fn radius_steps(&self) -> Result<Vec<Length>, Failure> {
        self.lengths("radius_steps", &self.radius_steps)
    }

    pub(crate) fn tolerance(&self) -> Result<Option<Length>, Failure> {
        read("tolerance", &self.tolerance, str::parse)
    }

    pub(crate) fn shard(&self) -> Result<Option<bench_harness::Shard>, Failure> {
        read("shard", &self.shard, str::parse)
    }

    pub(crate) fn earth(&self) -> Option<Earth> {
        self.earth.map(|name| match name {
            EarthName::Wgs84 => Earth::Wgs84,
            EarthName::Sphere => Earth::Sphere,
            EarthName::Unit => Earth::Unit,
        })
    }

    /// They have no radius yet.
    pub(crate) fn table(&self) -> Result<TableOptions, Failure> {
        let mut options = TableOptions::default();
        (options.xy, options.lon_lat) = (self.xy.clone(), self.lon_lat.clone());
        (options.radius_column, options.radius_unit) =
            (self.radius_column.clone(), self.radius_unit()?);
        (options.id_column, options.sheet) = (self.id_column.clone(), self.sheet.clone());
        (options.crs, options.filters) =
            (Self::system("crs", &self.crs)?, self.circles_where.clone());
        (options.decimal, options.skip_invalid) = (self.decimal(), self.skip_invalid);
        options.fields.extend(self.circles_by.clone());
        Ok(options)
    }

    fn decimal(&self) -> Option<Decimal> {
        self.decimal.map(|mark| match mark {
            Mark::Point => Decimal::Point,
            Mark::Comma => Decimal::Comma,
        })
    }

    pub(crate) fn region(&self) -> Result<LayerOptions, Failure> {
        let mut options = LayerOptions::default();
        (options.layer, options.filters) = (self.layer.clone(), self.r#where.clone());
        options.crs = Self::system("region_crs", &self.region_crs)?;
        options.edges = read("edges", &self.edges, str::parse)?;
        Ok(options)
    }

    pub(crate) fn weights(&self) -> Result<WeightOptions, Failure> {
        let mut options = WeightOptions::default();
        (options.field, options.band) = (self.weight_field.clone(), self.band.clone());
        (options.layer, options.columns) =
            (self.weights_layer.clone(), self.weights_columns.clone());
        (options.decimal, options.skip_invalid) = (self.decimal(), self.skip_invalid);
        options.crs = Self::system("weights_crs", &self.weights_crs)?;
        Ok(options)
    }

    pub(crate) fn candidates(&self) -> Result<CandidateOptions, Failure> {
        Ok(CandidateOptions {
            filters: self.candidates_where.clone(),
            crs: Self::system("candidates_crs", &self.candidates_crs)?,
            layer: self.candidates_layer.clone(),
            columns: self.candidates_columns.clone(),
            id_column: self.candidates_id_column.clone(),
            radius_column: self.candidates_radius_column.clone(),
        })
    }

    pub(crate) fn goal(&self) -> Result<Goal, Failure> {
        Ok(Goal {
            count: self.count,
            target: read("target", &self.target, str::parse)?,
            radii: self.lengths("radii", &self.radii)?,
            radius: self.radius()?,
            free_centres: self.free_centres,
            max_evaluations: self.max_evaluations,
            max_seconds: self.max_seconds,
        })
    }

    pub(crate) fn run(&self, stops: &Stops) -> Run {
        let context = Context::new(self.seed).with_cancel(stops.cancel.clone());
        let context = stops.early.iter().cloned().fold(context, Context::with_early_stop);
        self.method
            .iter()
            .fold(Run::new(context).with_parameters(self.set.clone()), Run::with_method)
    }
}
