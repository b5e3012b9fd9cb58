//! The flags that say how to read files, and the reading.

use std::path::{Path, PathBuf};

use geom_core::problems::{AreaInput, EarthAreaInput, Scene};
use geom_core::{Circle, Earth, GeoRegion, Point, Region};
use geom_io::{Decimal, Layer, LayerOptions, Length, Sites, Source, Space, TableOptions, Unit};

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
    /// The sheet of a workbook, or the layer of a file of points
    #[arg(long, value_name = "NAME")]
    sheet: Option<String>,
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
        (options.id_column, options.sheet) = (self.id_column.clone(), self.sheet.clone());
        options.decimal = self
            .decimal
            .as_ref()
            .map(|mark| if mark == "comma" { Decimal::Comma } else { Decimal::Point });
        options
    }
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum EarthName {
    /// The WGS84 ellipsoid; areas in km²
    Wgs84,
    /// A sphere of radius 6371.0088 km; areas in km²
    Sphere,
    /// The unit sphere; areas in steradians
    Unit,
}

#[derive(clap::Args)]
pub(super) struct EarthArgs {
    /// The surface that longitudes and latitudes lie on [default: wgs84]
    #[arg(long, value_enum, value_name = "MODEL")]
    earth: Option<EarthName>,
}

impl EarthArgs {
    pub(super) fn is_given(&self) -> bool {
        self.earth.is_some()
    }

    pub(super) fn earth(&self) -> Earth {
        match self.earth {
            None | Some(EarthName::Wgs84) => Earth::Wgs84,
            Some(EarthName::Sphere) => Earth::Sphere,
            Some(EarthName::Unit) => Earth::Unit,
        }
    }
}

#[derive(clap::Args)]
pub(super) struct LayerArgs {
    /// Keep the region's features with this value; repeat it for more values or fields
    #[arg(long = "where", value_name = "FIELD=VALUE", value_parser = super::solve::pair, requires = "region")]
    filters: Vec<(String, String)>,
    /// The region's layer, in a file that has several
    #[arg(long, value_name = "NAME", requires = "region")]
    layer: Option<String>,
}

impl LayerArgs {
    pub(super) fn read(&self, path: &Path) -> Result<Layer, Failure> {
        let mut options = LayerOptions::default();
        (options.layer, options.filters) = (self.layer.clone(), self.filters.clone());
        Ok(Layer::read(Source::open(path)?, &options)?)
    }
}

/// Refuses a length whose unit cannot be set against x and y. Metres are the usual unit of those.
pub(super) fn check_plane_unit(
    length: Option<Length>,
    coordinates: Option<Unit>,
) -> Result<(), Failure> {
    if coordinates.is_none()
        && length.and_then(|length| length.unit).is_some_and(|unit| unit != Unit::Metres(1.0))
    {
        return Err("the radius has a unit, but x and y have none; give it bare, in their unit, or say that they are degrees with --lon-lat x,y".into());
    }
    Ok(())
}

/// Circles, and the region that they are measured in.
#[derive(clap::Args)]
pub(super) struct SceneArgs {
    /// The circles: a table with x, y and r, or lon, lat and radius_km, or a GIS file of points; `-` is standard input
    circles: PathBuf,
    /// Count only what lies in this region: GeoJSON, WKT, a list of vertices, a Shapefile, a GeoPackage or KML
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

/// What was read.
pub(super) struct Loaded {
    pub(super) sites: Sites,
    pub(super) layer: Option<Layer>,
    pub(super) scene: Scene,
    pub(super) unit: AreaUnit,
}

impl SceneArgs {
    pub(super) fn paths(&self) -> [Option<&PathBuf>; 2] {
        [Some(&self.circles), self.region.as_ref()]
    }

    pub(super) fn read(&self, depth: usize) -> Result<Loaded, Failure> {
        let mut sites =
            Sites::read(Source::open(&self.circles)?, &self.table.options(self.radius))?;
        warn(sites.warnings());
        if sites.is_empty() {
            return Err(sites
                .error("there are no rows under the header; give a row for each circle")
                .into());
        }
        let mut layer = self.region.as_deref().map(|path| self.layer.read(path)).transpose()?;
        let cautions = sites.set_beside(layer.as_ref());
        let earth = (sites.space() == Space::Earth).then(|| self.earth.earth());
        let scene = match earth {
            None => {
                check_plane_unit(self.radius, sites.coordinate_unit())
                    .map_err(|error| sites.error(error))?;
                warn(self.earth.is_given().then(|| sites.error("its x and y mean the plane, so --earth does nothing; if they are degrees, give --lon-lat x,y")));
                AreaInput::new(sites.circles()?)
                    .within_any(layer.as_mut().map(Layer::region).transpose()?)
                    .to_depth(depth)
                    .into()
            }
            Some(earth) => {
                let input = EarthAreaInput::new(sites.geo_circles(earth)?).to_depth(depth);
                input
                    .within_any(layer.as_mut().map(|layer| layer.geo_region(earth)).transpose()?)
                    .into()
            }
        };
        warn(cautions.iter().chain(layer.iter().flat_map(Layer::warnings)));
        Ok(Loaded { sites, layer, scene, unit: AreaUnit::of(earth) })
    }
}

impl Loaded {
    pub(super) fn region_area(&self) -> Option<f64> {
        match &self.scene {
            Scene::Plane(input) => input.region().map(Region::area),
            Scene::Earth(input) => input.region().map(GeoRegion::area),
        }
    }

    /// When a result is empty, says whether any circle touches the region, and whether any would
    /// with its coordinates swapped.
    pub(super) fn warn_if_untouched(&self, result: f64) {
        if result > 0.0 || self.layer.is_none() {
            return;
        }
        let covers = |swap: bool| {
            let place = |center: Point| if swap { Point::new(center.y, center.x) } else { center };
            match &self.scene {
                Scene::Plane(input) => {
                    let circles = input.circles().iter().flat_map(|c| {
                        Circle::new(place(c.center()).x, place(c.center()).y, c.radius())
                    });
                    area_exact::area(&input.with_circles(circles.collect())).covered() > 0.0
                }
                Scene::Earth(input) => {
                    let circles = input.circles().iter().flat_map(|c| {
                        c.earth().circle(place(c.center()).x, place(c.center()).y, c.radius())
                    });
                    sphere_bool::earth_area(&input.with_circles(circles.collect()))
                        .is_ok_and(|answer| answer.covered() > 0.0)
                }
            }
        };
        if !covers(false) {
            let advice = if covers(true) {
                "some would with their two coordinates swapped"
            } else {
                "swapping the axes would not help, so check that both files use one coordinate system"
            };
            warn([self.sites.error(format!("no circle touches the region; {advice}"))]);
        }
    }
}
