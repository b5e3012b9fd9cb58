//! What `site` and `place` share: the flags for a region or weights, with the circles that are there.

use std::path::PathBuf;

use cover_analysis::{Analysis, Circles, Error, NewCircle, Run};
use geom_core::Length;
use geom_io::map::Map;
use geom_io::{Crs, TableOptions};

use super::Failure;
use super::breakdown::Breakdown;
use super::guard::{check_outputs, csv_file};
use super::input::{EarthArgs, LayerArgs, TableArgs, two_names};
use super::messages::warn_of;
use super::new_sites;
use super::output::Output;
use super::plot::PlotArgs;
use super::scene::Loaded;
use super::weights::WeightArgs;
use crate::front::{CandidateOptions, crs, for_candidates, unused_radius};

#[derive(clap::Args)]
pub(super) struct PlanArgs {
    /// The region: GeoJSON, WKT, a list of vertices, a Shapefile, a GeoPackage or KML
    #[arg(long, value_name = "FILE")]
    region: Option<PathBuf>,
    /// Circles that are there already, and stay; without radii, they get --radius
    #[arg(long, value_name = "CIRCLES")]
    existing: Option<PathBuf>,
    /// Also give the coverage with the new circles for each value of this field of the region
    #[arg(long, value_name = "FIELD", requires = "region")]
    by: Option<String>,
    /// Write the new circles as .csv or .geojson, which `area` reads
    #[arg(long, value_name = "FILE", value_parser = out_file)]
    out: Option<PathBuf>,
    /// Write the existing and the new circles together, for `area` or the next plan
    #[arg(long, value_name = "FILE", value_parser = out_file)]
    out_all: Option<PathBuf>,
    #[command(flatten)]
    plot: PlotArgs,
    #[command(flatten)]
    earth: EarthArgs,
    #[command(flatten)]
    layer: LayerArgs,
    #[command(flatten)]
    weights: WeightArgs,
    #[command(flatten)]
    pub(super) table: TableArgs,
}

/// The flags for reading tables serve this file too, but for those that it has its own of.
#[derive(clap::Args)]
pub(super) struct CandidateArgs {
    /// Choose among these sites; without radii, they get --radius
    #[arg(long, value_name = "CIRCLES", conflicts_with_all = ["radii", "free_centres"])]
    pub(super) candidates: Option<PathBuf>,
    /// Keep the candidates with this value; repeat it for more values or columns
    #[arg(long, value_name = "FIELD=VALUE", value_parser = super::solve::pair, requires = "candidates")]
    candidates_where: Vec<(String, String)>,
    /// The candidates' coordinate system, in place of --crs
    #[arg(long, value_name = "CODE", value_parser = crs, requires = "candidates")]
    candidates_crs: Option<Crs>,
    /// The candidates' sheet or layer, in place of --sheet
    #[arg(long, value_name = "NAME", requires = "candidates")]
    candidates_layer: Option<String>,
    /// The candidates' columns of x and y, or of longitude and latitude
    #[arg(long, value_name = "X,Y", value_parser = two_names, requires = "candidates")]
    candidates_columns: Option<[String; 2]>,
    /// The candidates' column of ids or names, in place of --id-column
    #[arg(long, value_name = "COLUMN", requires = "candidates")]
    candidates_id_column: Option<String>,
    /// The candidates' column of radii, in place of --radius-column
    #[arg(long, value_name = "COLUMN", requires = "candidates")]
    candidates_radius_column: Option<String>,
}

fn out_file(name: &str) -> Result<PathBuf, String> {
    if new_sites::is_geojson(name.as_ref()) {
        return Ok(name.into());
    }
    csv_file(name)
        .map_err(|_| "this is written as CSV or GeoJSON; end the name with .csv or .geojson".into())
}

impl CandidateArgs {
    /// `options` are those of the existing circles, if `has_existing`.
    fn read(&self, options: TableOptions, has_existing: bool) -> Result<Option<Circles>, Failure> {
        let Some(path) = &self.candidates else { return Ok(None) };
        let own = CandidateOptions {
            filters: self.candidates_where.clone(),
            crs: self.candidates_crs.clone(),
            layer: self.candidates_layer.clone(),
            columns: self.candidates_columns.clone(),
            id_column: self.candidates_id_column.clone(),
            radius_column: self.candidates_radius_column.clone(),
        };
        let circles = for_candidates(Circles::read(path, &own.over(options, has_existing)))?;
        warn_of(circles.warnings());
        Ok(Some(circles))
    }
}

impl PlanArgs {
    /// Reads the files, for new circles of this radius.
    pub(super) fn read(
        &self,
        radius: Option<Length>,
        candidates: Option<&CandidateArgs>,
    ) -> Result<Loaded, Failure> {
        let listed = candidates.and_then(|own| own.candidates.as_ref());
        check_outputs(
            [self.region.as_ref(), self.existing.as_ref(), self.weights.path(), listed],
            [self.out.as_ref(), self.out_all.as_ref(), self.plot.path()],
        )?;
        if let Some(flag) = self
            .table
            .needs_circles(self.weights.path().is_some())
            .filter(|_| self.existing.is_none() && listed.is_none())
        {
            let others = "the region has --region-crs and --where";
            return Err(format!(
                "{flag} is for the circles of --existing, and there are none; {others}"
            )
            .into());
        }
        let (mut builder, mut options) =
            (self.earth.builder().new_radius(radius), self.table.options(None));
        options.default_radius = radius;
        if let Some(path) = &self.existing {
            let circles = Circles::read(path, &options)?;
            warn_of(circles.warnings());
            builder = builder.existing(circles);
        }
        if let Some(circles) = candidates
            .map(|own| own.read(options.clone(), self.existing.is_some()))
            .transpose()?
            .flatten()
        {
            builder = builder.candidates(circles);
        }
        if let Some(path) = &self.region {
            builder = builder.region(self.layer.read(path)?);
        }
        if let Some(weights) = self.weights.read(&options)? {
            builder = builder.weights(weights);
        }
        let loaded = Loaded::new(builder.build()?, Some(&self.weights));
        warn_of(radius.and_then(|_| unused_radius(&loaded.analysis)).as_slice());
        // A wrong field is refused before the search.
        self.by.iter().try_for_each(|field| loaded.ask(|own| own.check_groups(field)))?;
        Ok(loaded)
    }

    /// Adds the table of `--by`, with these new circles there.
    pub(super) fn add_groups(
        &self,
        loaded: &Loaded,
        new: Circles,
        output: &mut Output,
    ) -> Result<(), Failure> {
        let Some(field) = &self.by else { return Ok(()) };
        let groups = loaded.ask(|own| own.groups_with(new, field, &Run::default()))?;
        Breakdown::of_groups("groups", field, &groups).show(output, "--json has them all");
        Ok(())
    }

    /// Whether a map is asked for.
    pub(super) fn is_drawn(&self) -> bool {
        self.plot.path().is_some()
    }

    /// Makes and writes the map, if one is asked for.
    pub(super) fn draw(
        &self,
        analysis: &Analysis,
        title: String,
        map: impl FnOnce(&str) -> Result<Map, Error>,
    ) -> Result<(), Failure> {
        self.plot.draw(title, |title| analysis.with_borders(map(title)?, self.by.as_deref()))
    }

    /// Writes the circles that `--out` and `--out-all` ask for.
    pub(super) fn write(&self, loaded: &Loaded, circles: &[NewCircle]) -> Result<(), Failure> {
        self.out.iter().try_for_each(|path| new_sites::write(path, &loaded.analysis, circles))?;
        self.out_all
            .iter()
            .try_for_each(|path| new_sites::write_all(path, &loaded.analysis, circles))
    }
}
