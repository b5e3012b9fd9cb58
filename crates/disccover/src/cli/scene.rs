//! Reads the circles and the region of `area`, `overlaps` and `boolean`.

use std::path::PathBuf;

use cover_analysis::{Analysis, Circles, Error, Run};
use geom_core::Length;

use super::Failure;
use super::input::{EarthArgs, LayerArgs, TableArgs};
use super::messages::{show, warn_of, with_bar};
use super::weights::WeightArgs;

/// Circles, and the region that they are measured in.
#[derive(clap::Args)]
pub(super) struct SceneArgs {
    /// The circles: a table with x, y and r, or lon, lat and radius_km, or a GIS file of points;
    /// `-` is standard input
    circles: PathBuf,
    /// Count only what lies in this region: GeoJSON, WKT, a list of vertices, a Shapefile, a
    /// GeoPackage or KML
    #[arg(long, value_name = "FILE")]
    region: Option<PathBuf>,
    /// One radius for every circle, in place of a column; on the Earth, with a unit, as in 230km
    #[arg(long, value_name = "LENGTH", allow_hyphen_values = true)]
    radius: Option<Length>,
    #[command(flatten)]
    earth: EarthArgs,
    #[command(flatten)]
    layer: LayerArgs,
    #[command(flatten)]
    table: TableArgs,
}

impl SceneArgs {
    pub(super) fn paths(&self) -> [Option<&PathBuf>; 2] {
        [Some(&self.circles), self.region.as_ref()]
    }

    /// A radius from the command line, with `--radius-unit` if it has no unit of its own.
    pub(super) fn with_unit(&self, radius: Length) -> Length {
        self.table.with_unit(radius)
    }

    pub(super) fn read(&self, weights: Option<&WeightArgs>) -> Result<Loaded, Failure> {
        self.read_with(weights, 1, None, None)
    }

    /// The circles keep their `field`, and get the `default_radius` if they have none.
    pub(super) fn read_with(
        &self,
        weights: Option<&WeightArgs>,
        depth: usize,
        field: Option<&String>,
        default_radius: Option<Length>,
    ) -> Result<Loaded, Failure> {
        let mut options = self.table.options(self.radius);
        (options.fields, options.default_radius) =
            (field.into_iter().cloned().collect(), default_radius);
        let circles = Circles::read(&self.circles, &options)?;
        warn_of(circles.warnings());
        let mut builder = self.earth.builder().circles(circles);
        if let Some(path) = &self.region {
            builder = builder.region(self.layer.read(path)?);
        }
        if let Some(weights) = weights.map(|own| own.read(&options)).transpose()?.flatten() {
            builder = builder.weights(weights);
        }
        Ok(Loaded::new(builder.build()?.with_depth(depth), weights))
    }
}

/// An analysis whose warnings are printed as they arise.
pub(super) struct Loaded {
    pub(super) analysis: Analysis,
}

impl Loaded {
    pub(super) fn new(analysis: Analysis, weights: Option<&WeightArgs>) -> Self {
        for (role, summary) in [
            ("circles", analysis.circles_summary()),
            ("candidates", analysis.candidates_summary()),
            ("region", analysis.region_summary()),
        ] {
            summary.into_iter().for_each(|summary| show(role, summary, ""));
        }
        if let Some((summary, weights)) = analysis.weights_summary().zip(weights) {
            let meaning = weights.meaning(&summary);
            show("weights", summary, meaning);
        }
        warn_of(&analysis.warnings());
        Self { analysis }
    }

    /// [`Loaded::ask`] with a progress bar if there are weights, as a raster may take a while.
    pub(super) fn follow<T>(
        &self,
        name: &str,
        run: &Run,
        question: impl FnOnce(&Analysis, &Run) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let has_weights = self.analysis.weights_summary().is_some();
        self.ask(|analysis| {
            if has_weights {
                with_bar(name, run, |run| question(analysis, run))
            } else {
                question(analysis, run)
            }
        })
    }

    /// Asks a question, and prints what it found odd, whether or not it is answered.
    pub(super) fn ask<T>(
        &self,
        question: impl FnOnce(&Analysis) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let answer = question(&self.analysis);
        warn_of(&self.analysis.warnings());
        answer
    }
}
