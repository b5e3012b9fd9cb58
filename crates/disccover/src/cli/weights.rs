//! The flags that read weights.

use std::path::PathBuf;

use cover_analysis::Weights;
use geom_core::InputError;
use geom_io::{Crs, Space, Summary, TableOptions, WeightOptions};

use super::input::two_names;
use crate::front::crs;

#[derive(clap::Args)]
pub(super) struct WeightArgs {
    /// Count these as well as ground: a GeoTIFF, polygons with a count, or points
    #[arg(long, value_name = "FILE")]
    weights: Option<PathBuf>,
    /// The field that holds each polygon's or point's count; without it, each point weighs 1
    #[arg(long, value_name = "NAME", requires = "weights")]
    weight_field: Option<String>,
    /// The values are per km² on the Earth, or per square unit in the plane
    #[arg(long, requires = "weights")]
    density: bool,
    /// A raster's band, by its number from 1 or its description
    #[arg(long, value_name = "BAND", requires = "weights", conflicts_with = "weight_field")]
    band: Option<String>,
    /// The weights' coordinate system, if their file names none
    #[arg(long, value_name = "CODE", value_parser = crs, requires = "weights")]
    weights_crs: Option<Crs>,
    /// The weights' layer or sheet, in a file that has several
    #[arg(long, value_name = "NAME", requires = "weights")]
    weights_layer: Option<String>,
    /// The weights' columns of x and y, or of longitude and latitude
    #[arg(long, value_name = "X,Y", value_parser = two_names, requires = "weights")]
    weights_columns: Option<[String; 2]>,
}

impl WeightArgs {
    pub(super) fn path(&self) -> Option<&PathBuf> {
        self.weights.as_ref()
    }

    /// What the values are taken for, where a file may hold either.
    pub(super) fn meaning(&self, summary: &Summary) -> &'static str {
        match (self.density, summary.space) {
            (true, Space::Earth) => "; densities per km²",
            (true, Space::Plane) => "; densities per square unit",
            (false, _) if summary.format == "GeoTIFF" => "; a count in each cell",
            (false, _) => "",
        }
    }

    /// The weights, if any are given. They share the circles' decimal mark and `--skip-invalid`.
    pub(super) fn read(&self, circles: &TableOptions) -> Result<Option<Weights>, InputError> {
        let mut options = WeightOptions::default();
        (options.field, options.band) = (self.weight_field.clone(), self.band.clone());
        (options.crs, options.layer) = (self.weights_crs.clone(), self.weights_layer.clone());
        (options.decimal, options.skip_invalid) = (circles.decimal, circles.skip_invalid);
        options.columns = self.weights_columns.clone();
        self.path()
            .map(|path| Ok(Weights::read(path, &options)?.with_density(self.density)))
            .transpose()
    }
}
