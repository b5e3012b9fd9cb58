//! Reads the circles and the region of `area`, `overlaps` and `boolean`.

use std::path::PathBuf;

use geom_core::problems::{AreaInput, EarthAreaInput, Scene};
use geom_core::{Circle, GeoCircle, MethodError};
use geom_io::{Layer, Length, Sites, Source, Space};

use super::Failure;
use super::input::{EarthArgs, LayerArgs, TableArgs, check_plane_unit};
use super::messages::warn;
use super::output::AreaUnit;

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
                check_plane_unit(
                    self.radius.map(|radius| self.table.with_unit(radius)),
                    sites.coordinate_unit(),
                )
                .map_err(|error| sites.error(error))?;
                warn(self.earth.is_given().then(|| {
                    sites.error(
                        "its x and y mean the plane, so --earth does nothing; if they are \
                         degrees, give --lon-lat x,y",
                    )
                }));
                AreaInput::new(sites.circles()?)
                    .maybe_within(layer.as_mut().map(Layer::region).transpose()?)
                    .with_depth(depth)
                    .into()
            }
            Some(earth) => {
                let input = EarthAreaInput::new(sites.geo_circles(earth)?).with_depth(depth);
                input
                    .maybe_within(layer.as_mut().map(|layer| layer.geo_region(earth)).transpose()?)
                    .into()
            }
        };
        warn(cautions.iter().chain(layer.iter().flat_map(Layer::warnings)));
        Ok(Loaded { sites, layer, scene, unit: AreaUnit::of(earth) })
    }
}

/// The exact covered area, whichever method the user chose.
pub(super) fn covered_area(scene: &Scene) -> Result<f64, MethodError> {
    Ok(match scene {
        Scene::Plane(input) => area_exact::area(input).covered(),
        Scene::Earth(input) => sphere_bool::earth_area(input)?.covered(),
    })
}

/// The scene with each centre's two coordinates swapped, less the circles that this makes invalid.
fn swapped(scene: &Scene) -> Scene {
    match scene {
        Scene::Plane(input) => {
            let swap = |circle: &Circle| {
                Circle::new(circle.center().y, circle.center().x, circle.radius())
            };
            input.with_circles(input.circles().iter().flat_map(swap).collect()).into()
        }
        Scene::Earth(input) => {
            let swap = |circle: &GeoCircle| {
                circle.earth().circle(circle.center().y, circle.center().x, circle.radius())
            };
            input.with_circles(input.circles().iter().flat_map(swap).collect()).into()
        }
    }
}

impl Loaded {
    /// When a result is empty, says whether any circle touches the region, and whether any would
    /// with its coordinates swapped.
    pub(super) fn warn_if_untouched(&self, result: f64) {
        if result > 0.0 || self.layer.is_none() {
            return;
        }
        let covers = |scene: &Scene| covered_area(scene).is_ok_and(|area| area > 0.0);
        if !covers(&self.scene) {
            let advice = if covers(&swapped(&self.scene)) {
                "some would with their two coordinates swapped"
            } else {
                "swapping the axes would not help, so check that both files use one coordinate \
                 system"
            };
            warn([self.sites.error(format!("no circle touches the region; {advice}"))]);
        }
    }
}
