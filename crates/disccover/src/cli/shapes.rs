//! The flags of `area` that write the covered ground and the gaps.

use std::path::{Path, PathBuf};

use geom_core::problems::Scene;
use geom_core::{Circle, Domain, GeoCircle};
use geom_io::export::{Polygons, curved_wkt, flattened, geojson, straight_wkt};
use geom_io::text::rounded;
use geom_io::{Length, Unit};

use super::Failure;
use super::messages::warn;
use super::output::{AreaUnit, Output};

/// The default tolerance, as a share of the middle radius.
const TOLERANCE: f64 = 1e-4;

#[derive(clap::Args)]
pub(super) struct ShapeArgs {
    /// Write the covered ground, as .geojson or .wkt
    #[arg(long, value_name = "FILE", value_parser = shape_file)]
    pub(super) covered: Option<PathBuf>,
    /// Write the gaps, each with its area, as .geojson or .wkt
    #[arg(long, value_name = "FILE", value_parser = shape_file, requires = "region")]
    pub(super) gaps: Option<PathBuf>,
    /// How far a written polygon may be from an arc [default: 1e-4 of the median radius]
    #[arg(long, value_name = "LENGTH")]
    tolerance: Option<Length>,
}

fn ends_in(path: &Path, ending: &str) -> bool {
    path.extension().is_some_and(|own| own.eq_ignore_ascii_case(ending))
}

fn shape_file(text: &str) -> Result<PathBuf, String> {
    let is_known = ["geojson", "json", "wkt"].iter().any(|ending| ends_in(text.as_ref(), ending));
    if is_known { Ok(text.into()) } else { Err("end the name with .geojson or .wkt".into()) }
}

fn median(mut radii: Vec<f64>) -> f64 {
    radii.retain(|&radius| radius > 0.0);
    radii.sort_by(f64::total_cmp);
    radii.get(radii.len() / 2).copied().unwrap_or(1.0)
}

impl ShapeArgs {
    /// The files to write, with their texts.
    pub(super) fn files(
        &self,
        scene: &Scene,
        coordinates: Option<Unit>,
        unit: AreaUnit,
        output: &mut Output,
    ) -> Result<Vec<(PathBuf, Vec<u8>)>, Failure> {
        let mut files = Vec::new();
        for (path, is_covered) in [(&self.covered, true), (&self.gaps, false)] {
            let Some(path) = path else { continue };
            let tolerance = self.tolerance(scene, coordinates)?;
            let is_wkt = ends_in(path, "wkt");
            let (text, areas): (String, Vec<f64>) = match scene {
                Scene::Plane(input) => {
                    let parts = if is_covered {
                        area_exact::covered(input)
                    } else {
                        area_exact::uncovered(input)
                    }
                    .parts();
                    let flat = || {
                        parts
                            .iter()
                            .map(|part| (flattened(part, tolerance), part.area()))
                            .collect::<Vec<_>>()
                    };
                    (
                        if is_wkt { curved_wkt(&parts) } else { geojson(&flat(), tolerance) },
                        parts.iter().map(Domain::area).collect(),
                    )
                }
                Scene::Earth(input) => {
                    let parts =
                        sphere_bool::parts_on_map(input, is_covered, tolerance)?.into_iter();
                    let parts: Vec<(Polygons, f64)> =
                        parts.map(|part| (part.polygons, part.area)).collect();
                    warn(is_wkt.then(|| {
                        format!(
                            "{}: circles on the Earth are not arcs in longitude and latitude, so \
                             they are written as polygons",
                            path.display()
                        )
                    }));
                    let text = if is_wkt {
                        straight_wkt(parts.iter().flat_map(|part| &part.0))
                    } else {
                        geojson(&parts, tolerance)
                    };
                    (text, parts.iter().map(|part| part.1).collect())
                }
            };
            output.key("tolerance", tolerance);
            output.line(
                if is_covered { "covered parts" } else { "gaps" },
                match areas.first() {
                    Some(&largest) => {
                        format!(
                            "{}, the largest {} {}",
                            areas.len(),
                            rounded(largest, 7),
                            unit.symbol
                        )
                    }
                    None => "0".into(),
                },
            );
            output.key(if is_covered { "covered_parts" } else { "gaps" }, areas);
            files.push((path.clone(), text.into()));
        }
        Ok(files)
    }

    fn tolerance(&self, scene: &Scene, coordinates: Option<Unit>) -> Result<f64, Failure> {
        let (given, radii) = match scene {
            Scene::Plane(input) => (
                self.tolerance.map(|length| length.in_plane(coordinates)),
                input.circles().iter().map(Circle::radius).collect(),
            ),
            Scene::Earth(input) => {
                let earth = input.earth()?;
                let given = self
                    .tolerance
                    .map(|length| {
                        length
                            .on(earth)
                            .map_err(|_| "on the Earth --tolerance needs a unit, as in 5m")
                    })
                    .transpose()?;
                (
                    given,
                    input
                        .circles()
                        .iter()
                        .map(GeoCircle::radius)
                        .map(|radius| radius.min(earth.radius()))
                        .collect(),
                )
            }
        };
        let radius = median(radii);
        let least = 1e-8 * radius;
        match given {
            Some(tolerance) if tolerance < least => Err(format!(
                "--tolerance is too small for a file of any sensible size; give at least \
                 {least:.1e}"
            )
            .into()),
            _ => Ok(given.unwrap_or(TOLERANCE * radius)),
        }
    }
}
