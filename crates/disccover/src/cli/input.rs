//! The flags that say how to read files, and the reading.

use std::path::{Path, PathBuf};

use geom_core::Region;
use geom_io::{Decimal, Layer, Length, Sites, Source, TableOptions};

use super::Failure;
use super::output::warn;

#[derive(clap::Args)]
#[command(next_help_heading = "Reading tables")]
pub(super) struct TableArgs {
    /// The columns of x and y, by name or by number from 1
    #[arg(long, value_name = "X,Y", value_parser = two_names, conflicts_with = "lon_lat")]
    xy: Option<[String; 2]>,
    /// The columns of longitude and latitude
    #[arg(long, value_name = "LON,LAT", value_parser = two_names)]
    lon_lat: Option<[String; 2]>,
    /// The column of radii
    #[arg(long, value_name = "COLUMN")]
    radius_column: Option<String>,
    /// The unit of the radii, where the column's name does not give it: m, km, mi, nmi, ft or deg
    #[arg(long, value_name = "UNIT", value_parser = unit)]
    radius_unit: Option<geom_io::Unit>,
    /// The column of ids
    #[arg(long, value_name = "COLUMN")]
    id_column: Option<String>,
    /// The decimal mark, where the file does not show it
    #[arg(long, value_name = "MARK", value_parser = ["point", "comma"])]
    decimal: Option<String>,
}

fn two_names(text: &str) -> Result<[String; 2], String> {
    let (first, second) =
        text.split_once(',').ok_or("give two columns with a comma between them")?;
    Ok([first, second].map(|name| name.trim().to_owned()))
}

fn unit(text: &str) -> Result<geom_io::Unit, String> {
    format!("1{text}")
        .parse::<Length>()
        .ok()
        .and_then(|length| length.unit)
        .ok_or_else(|| "give m, km, mi, nmi, ft or deg".into())
}

impl TableArgs {
    pub(super) fn options(&self, radius: Option<Length>) -> TableOptions {
        let mut options = TableOptions::default();
        (options.xy, options.lon_lat) = (self.xy.clone(), self.lon_lat.clone());
        (options.radius, options.radius_column, options.radius_unit) =
            (radius, self.radius_column.clone(), self.radius_unit);
        options.id_column = self.id_column.clone();
        options.decimal = self
            .decimal
            .as_ref()
            .map(|mark| if mark == "comma" { Decimal::Comma } else { Decimal::Point });
        options
    }
}

/// Circles, and the region that they are measured in.
#[derive(clap::Args)]
pub(super) struct SceneArgs {
    /// The circles: a table with x, y and r; `-` is standard input
    circles: PathBuf,
    /// Count only what lies in this region: GeoJSON or WKT
    #[arg(long, value_name = "FILE")]
    region: Option<PathBuf>,
    /// One radius for every circle, in place of a column
    #[arg(long, value_name = "LENGTH", allow_hyphen_values = true)]
    radius: Option<Length>,
    #[command(flatten)]
    table: TableArgs,
}

impl SceneArgs {
    pub(super) fn read(&self) -> Result<(Sites, Option<Region>), Failure> {
        let sites = Sites::read(Source::open(&self.circles)?, &self.table.options(self.radius))?;
        warn(sites.warnings());
        if sites.is_empty() {
            return Err(sites
                .error("there are no rows under the header; give a row for each circle")
                .into());
        }
        Ok((sites, self.region.as_deref().map(region).transpose()?))
    }
}

fn region(path: &Path) -> Result<Region, Failure> {
    let mut layer = Layer::read(Source::open(path)?)?;
    let region = layer.region()?;
    warn(layer.warnings());
    Ok(region)
}
