//! The flags that say how to read files, and the reading.

use std::path::PathBuf;

use geom_core::Earth;
use geom_core::problems::{AreaInput, EarthAreaInput, Scene};
use geom_io::{Decimal, Layer, Length, Sites, Source, Space, TableOptions};

use super::Failure;
use super::output::{AreaUnit, warn};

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

#[derive(Clone, Copy, clap::ValueEnum)]
pub(super) enum EarthName {
    /// The WGS84 ellipsoid; areas in km²
    Wgs84,
    /// A sphere of radius 6371.0088 km; areas in km²
    Sphere,
    /// The unit sphere; areas in steradians
    Unit,
}

impl From<EarthName> for Earth {
    fn from(name: EarthName) -> Self {
        match name {
            EarthName::Wgs84 => Self::Wgs84,
            EarthName::Sphere => Self::Sphere,
            EarthName::Unit => Self::Unit,
        }
    }
}

/// Circles, and the region that they are measured in.
#[derive(clap::Args)]
pub(super) struct SceneArgs {
    /// The circles: a table with x, y and r, or lon, lat and radius_km; `-` is standard input
    pub(super) circles: PathBuf,
    /// Count only what lies in this region: GeoJSON or WKT
    #[arg(long, value_name = "FILE")]
    pub(super) region: Option<PathBuf>,
    /// One radius for every circle, in place of a column; on the Earth, with a unit, as in 230km
    #[arg(long, value_name = "LENGTH", allow_hyphen_values = true)]
    radius: Option<Length>,
    /// The surface that longitudes and latitudes lie on
    #[arg(long, value_enum, default_value = "wgs84")]
    earth: EarthName,
    #[command(flatten)]
    table: TableArgs,
}

/// What was read.
pub(super) struct Loaded {
    pub(super) sites: Sites,
    pub(super) scene: Scene,
    pub(super) unit: AreaUnit,
}

impl SceneArgs {
    pub(super) fn read(&self) -> Result<Loaded, Failure> {
        let sites = Sites::read(Source::open(&self.circles)?, &self.table.options(self.radius))?;
        warn(sites.warnings());
        if sites.is_empty() {
            return Err(sites.error("there are no rows under the header; give a row for each circle").into());
        }
        let mut layer = self.region.as_deref().map(|path| Layer::read(Source::open(path)?)).transpose()?;
        let earth = (sites.space() == Space::Earth).then_some(self.earth.into());
        let scene = match earth {
            None => AreaInput::new(sites.circles()?).within_any(layer.as_mut().map(Layer::region).transpose()?).into(),
            Some(earth) => EarthAreaInput::new(sites.geo_circles(earth)?).within_any(layer.as_mut().map(|layer| layer.geo_region(earth)).transpose()?).into(),
        };
        warn(layer.iter().flat_map(Layer::warnings));
        Ok(Loaded { sites, scene, unit: AreaUnit::of(earth) })
    }
}
