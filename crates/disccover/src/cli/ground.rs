//! What `site` and `place` share: a region with the circles that are there, and the plane that is
//! searched.

use std::path::PathBuf;

use geom_core::problems::{AreaInput, EarthAreaInput, Scene};
use geom_core::{Circle, Domain, Earth, GeoCircle, LocalPlane, Region};
use geom_io::map::{Globe, Map};
use geom_io::{Length, Sites, Source, Space, Unit};

use super::Failure;
use super::guard::{check_outputs, csv_file};
use super::input::{EarthArgs, LayerArgs, TableArgs, check_plane_unit};
use super::messages::warn;
use super::output::AreaUnit;
use super::placed::Placed;
use super::plot::{PlotArgs, depth_map};
use super::scene::covered_area;

#[derive(clap::Args)]
pub(super) struct GroundArgs {
    /// The region: GeoJSON, WKT, a list of vertices, a Shapefile, a GeoPackage or KML
    #[arg(long, value_name = "FILE")]
    region: PathBuf,
    /// Circles that are there already, and stay; without radii, they get --radius
    #[arg(long, value_name = "CIRCLES")]
    existing: Option<PathBuf>,
    /// Write the new circles as CSV, which `area` reads
    #[arg(long, value_name = "FILE", value_parser = csv_file)]
    pub(super) out: Option<PathBuf>,
    #[command(flatten)]
    pub(super) plot: PlotArgs,
    #[command(flatten)]
    earth: EarthArgs,
    #[command(flatten)]
    layer: LayerArgs,
    #[command(flatten)]
    table: TableArgs,
}

pub(super) struct Ground {
    /// The region in the plane that is searched.
    pub(super) region: Region,
    /// The same with true arcs, if its file has any.
    curved: Option<Domain>,
    pub(super) existing: Vec<Circle>,
    /// The true scene, and the projection that `region` is in.
    globe: Option<(EarthAreaInput, LocalPlane)>,
    coordinate_unit: Option<Unit>,
}

impl GroundArgs {
    /// A radius from the command line, in the unit of the plane that is searched.
    pub(super) fn radius(&self, ground: &Ground, radius: Length) -> Result<f64, Failure> {
        ground.length(self.table.with_unit(radius))
    }
    /// The existing circles decide the space. Without them, a radius with a unit or `--earth`
    /// means the Earth.
    pub(super) fn read(&self, radius: Option<Length>, keeps_arcs: bool) -> Result<Ground, Failure> {
        check_outputs(
            [Some(&self.region), self.existing.as_ref()],
            [self.out.as_ref(), self.plot.path()],
        )?;
        let radius = radius.map(|radius| self.table.with_unit(radius));
        let mut options = self.table.options(None);
        options.default_radius = radius;
        let mut sites = self
            .existing
            .as_ref()
            .map(|path| Sites::read(Source::open(path)?, &options))
            .transpose()?;
        let mut layer = self.layer.read(&self.region)?;
        let is_on_earth = sites.as_ref().map_or(
            radius.map_or(self.earth.is_given(), |radius| {
                radius.unit.is_some() || self.earth.is_given()
            }),
            |sites| sites.space() == Space::Earth,
        );
        warn(
            sites
                .iter_mut()
                .flat_map(|sites| [sites.set_beside(Some(&layer)), sites.warnings().to_vec()])
                .flatten(),
        );
        let coordinate_unit = sites.as_ref().and_then(Sites::coordinate_unit).or(layer.unit());
        let ground = if is_on_earth {
            let earth = self.earth.earth();
            let region = layer.geo_region(earth)?;
            let plane = LocalPlane::new(&region).map_err(|error| layer.error(error))?;
            let circles =
                sites.map(|sites| sites.geo_circles(earth)).transpose()?.unwrap_or_default();
            let existing =
                circles.iter().map(|circle| plane.to_plane(circle)).collect::<Result<_, _>>()?;
            let globe = (EarthAreaInput::new(circles).within(region), plane);
            Ground {
                region: globe.1.region().clone(),
                curved: None,
                existing,
                globe: Some(globe),
                coordinate_unit,
            }
        } else {
            let curved = if keeps_arcs { layer.domain()? } else { None };
            let region = match &curved {
                Some(domain) => Region::new([domain.bounds()])?,
                None => layer.region()?,
            };
            if sites.is_none() && layer.may_be_degrees(region.bounds()) {
                warn([layer.error(
                    "its coordinates look like degrees, but are taken as a flat plane; for the \
                     Earth, give a radius with a unit, or --earth wgs84",
                )]);
            }
            Ground {
                region,
                curved,
                existing: sites.map(|sites| sites.circles()).transpose()?.unwrap_or_default(),
                globe: None,
                coordinate_unit,
            }
        };
        warn(layer.warnings());
        Ok(ground)
    }
}

impl Ground {
    pub(super) fn earth(&self) -> Option<Earth> {
        self.globe.as_ref().and_then(|globe| globe.0.region()).map(|region| region.earth())
    }

    pub(super) fn unit(&self) -> AreaUnit {
        AreaUnit::of(self.earth())
    }

    /// A length in the unit of the plane that is searched.
    fn length(&self, length: Length) -> Result<f64, Failure> {
        match self.earth() {
            Some(earth) => Ok(length.on(earth)?),
            None => check_plane_unit(Some(length), self.coordinate_unit)
                .map(|()| length.in_plane(self.coordinate_unit)),
        }
    }

    fn on_earth(&self, new: &[Circle]) -> Result<Vec<GeoCircle>, Failure> {
        Ok(self
            .globe
            .iter()
            .flat_map(|globe| new.iter().map(|circle| globe.1.to_earth(circle)))
            .collect::<Result<_, _>>()?)
    }

    /// The true scene with these circles added.
    pub(super) fn scene(&self, new: &[Circle]) -> Result<Scene, Failure> {
        Ok(match &self.globe {
            None => {
                AreaInput::new([&self.existing, new].concat()).within(self.region.clone()).into()
            }
            Some((scene, _)) => {
                scene.with_circles([scene.circles(), &self.on_earth(new)?].concat()).into()
            }
        })
    }

    /// In the plane that is searched: the region's area, and what the existing circles leave of it.
    pub(super) fn uncovered(&self) -> (f64, Domain) {
        let Some(domain) = &self.curved else {
            let input = AreaInput::new(self.existing.clone()).within(self.region.clone());
            return (self.region.area(), area_exact::uncovered(&input));
        };
        (
            domain.area(),
            self.existing.iter().fold(domain.clone(), |left, circle| left.without(circle)),
        )
    }

    /// The true covered area with these circles added, and the region's.
    pub(super) fn areas(&self, new: &[Circle]) -> Result<[f64; 2], Failure> {
        let scene = self.scene(new)?;
        Ok([covered_area(&scene)?, scene.region_area().unwrap_or(0.0)])
    }

    /// The existing circles shaded, and the new ones standing out.
    pub(super) fn map(&self, new: &[Circle], title: &str) -> Result<Map, Failure> {
        let map = depth_map(&self.scene(&[])?, title);
        Ok(match &self.globe {
            None => map.highlights("new", new),
            Some((scene, _)) => {
                let globe = Globe::fitting(scene);
                map.highlights("new", self.on_earth(new)?.iter().map(|circle| globe.circle(circle)))
            }
        })
    }

    /// The names of the coordinates, and each circle's true coordinates and radius.
    pub(super) fn placed(&self, new: &[Circle]) -> Result<Placed, Failure> {
        let row = |center: geom_core::Point, radius| [center.x, center.y, radius];
        Ok(match self.earth() {
            None => Placed {
                names: ["x", "y", "r"],
                rows: new.iter().map(|circle| row(circle.center(), circle.radius())).collect(),
            },
            Some(earth) => Placed {
                names: [
                    "lon",
                    "lat",
                    if earth == Earth::Unit { "radius_rad" } else { "radius_km" },
                ],
                rows: self
                    .on_earth(new)?
                    .iter()
                    .map(|circle| row(circle.center(), circle.radius()))
                    .collect(),
            },
        })
    }
}
