//! What `site` and `place` share: the flags for a region with the circles that are there, and the
//! table of new circles.

use std::path::PathBuf;

use cover_analysis::{Circles, NewCircle, Units};
use geom_core::{Length, Unit};
use geom_io::text::{exact, rounded};
use geom_io::{write_atomically, write_csv};
use serde_json::{Map, Value};

use super::Failure;
use super::guard::{check_outputs, csv_file};
use super::input::{EarthArgs, LayerArgs, TableArgs};
use super::messages::warn_of;
use super::output::DIGITS;
use super::plot::PlotArgs;
use super::scene::Loaded;

#[derive(clap::Args)]
pub(super) struct PlanArgs {
    /// The region: GeoJSON, WKT, a list of vertices, a Shapefile, a GeoPackage or KML
    #[arg(long, value_name = "FILE")]
    region: PathBuf,
    /// Circles that are there already, and stay; without radii, they get --radius
    #[arg(long, value_name = "CIRCLES")]
    existing: Option<PathBuf>,
    /// Write the new circles as CSV, which `area` reads
    #[arg(long, value_name = "FILE", value_parser = csv_file)]
    out: Option<PathBuf>,
    #[command(flatten)]
    pub(super) plot: PlotArgs,
    #[command(flatten)]
    earth: EarthArgs,
    #[command(flatten)]
    layer: LayerArgs,
    #[command(flatten)]
    pub(super) table: TableArgs,
}

impl PlanArgs {
    /// Reads the files, for new circles of this radius.
    pub(super) fn read(&self, radius: Option<Length>) -> Result<Loaded, Failure> {
        check_outputs(
            [Some(&self.region), self.existing.as_ref()],
            [self.out.as_ref(), self.plot.path()],
        )?;
        if let Some(flag) = self.table.needs_circles().filter(|_| self.existing.is_none()) {
            let others = "the region has --region-crs and --where";
            return Err(format!(
                "{flag} is for the circles of --existing, and there are none; {others}"
            )
            .into());
        }
        let mut builder = self.earth.builder().new_radius(radius);
        if let Some(path) = &self.existing {
            let mut options = self.table.options(None);
            options.default_radius = radius;
            let circles = Circles::read(path, &options)?;
            warn_of(circles.warnings());
            builder = builder.existing(circles);
        }
        Ok(Loaded::new(builder.region(self.layer.read(&self.region)?).build()?))
    }

    /// Writes the new circles, if `--out` asks for that.
    pub(super) fn write(
        &self,
        circles: impl Iterator<Item = NewCircle>,
        units: Units,
    ) -> Result<(), Failure> {
        let Some(path) = &self.out else { return Ok(()) };
        // With a column of units, the file means the same beside a region in another unit.
        let unit = units
            .coordinate_unit()
            .map(Unit::symbol)
            .filter(|unit| Unit::named(&unit.to_lowercase()).is_some());
        let rows = circles
            .map(|circle| numbers(circle).map(exact).into_iter().chain(unit.clone()).collect());
        let header = units.circle_columns().into_iter().chain(unit.as_ref().map(|_| "unit"));
        let header: Vec<String> = header.map(str::to_owned).collect();
        Ok(write_atomically(path, write_csv(std::iter::once(header).chain(rows)))?)
    }
}

fn numbers(circle: NewCircle) -> [f64; 3] {
    [circle.center().x, circle.center().y, circle.radius()]
}

/// A circle in JSON, where the radius is `r` in any unit.
pub(super) fn as_json(circle: NewCircle, units: Units) -> Map<String, Value> {
    let [x, y, _] = units.circle_columns();
    let pairs = [x, y, "r"].into_iter().zip(numbers(circle));
    pairs.map(|(name, value)| (name.into(), value.into())).collect()
}

/// A circle as a row of a table for people, which starts with its number from 1.
pub(super) fn as_cells(index: usize, circle: NewCircle) -> Vec<String> {
    let cells = numbers(circle).map(|value| rounded(value, DIGITS));
    std::iter::once((index + 1).to_string()).chain(cells).collect()
}
