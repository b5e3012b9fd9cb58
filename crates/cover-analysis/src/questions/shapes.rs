//! The covered ground and the gaps, as shapes.

use std::borrow::Cow;
use std::f64::consts::TAU;

use area_exact::weights::Weight;
use area_exact::{Part, weighed};
use geo_types::{LineString, MultiPolygon};
use geom_core::kernel::arrangement::finest_tolerance;
use geom_core::problems::Scene;
use geom_core::{Circle, Context, Domain, GeoCircle, Length, Point, Warning, WarningKind};

use crate::analysis::Analysis;
use crate::error::Error;
use crate::run::Run;
use crate::units::median_radius;

/// The default tolerance, as a share of the median radius: about 270 sides to a circle.
const USUAL_TOLERANCE: f64 = 1e-4;
/// The finest, which gives 27,000.
const FINEST_TOLERANCE: f64 = 1e-8;

/// A part under this share of the whole is left out if its corners enclose nothing.
const SLIVER: f64 = 1e-13;

/// Polygons, each an anticlockwise ring and its clockwise holes.
type Rings = Vec<Vec<Vec<Point>>>;

/// The connected parts of the covered ground or of the gaps: the largest first, or with weights,
/// those that hold the most.
#[derive(Clone, Debug)]
pub struct Shapes {
    parts: Parts,
    weights: Option<Vec<f64>>,
    tolerance: f64,
    /// The projected system of the plane, if a file named it.
    #[cfg(feature = "files")]
    crs: Option<geom_io::Crs>,
}

#[derive(Clone, Debug)]
enum Parts {
    Curved(Vec<Domain>),
    OnMap(Vec<Part>),
}

impl Parts {
    /// Each one's weight, once they are put in the order of that, most first.
    fn weigh(
        &mut self,
        scene: &Scene,
        weight: &Weight,
        covered: bool,
        context: &Context,
    ) -> Result<Vec<f64>, Error> {
        fn sort<T>(parts: &mut Vec<T>, weights: Vec<f64>) -> Vec<f64> {
            let mut both: Vec<_> = weights.into_iter().zip(parts.drain(..)).collect();
            both.sort_by(|a, b| b.0.total_cmp(&a.0));
            let weights;
            (weights, *parts) = both.into_iter().unzip();
            weights
        }
        let weigh =
            |parts: weighed::Parts<'_>| weighed::in_parts(scene, weight, (parts, covered), context);
        Ok(match self {
            Self::Curved(parts) => {
                weigh(weighed::Parts::Curved(parts)).map(|weights| sort(parts, weights))?
            }
            Self::OnMap(parts) => {
                weigh(weighed::Parts::OnMap(parts)).map(|weights| sort(parts, weights))?
            }
        })
    }
}

impl Analysis {
    /// The ground that is covered, within the region if there is one.
    ///
    /// Polygons stand for its arcs to within `tolerance`, in a way that keeps their area. None is
    /// 1e-4 of the median radius, or as little as a far larger circle allows. Only the context of
    /// `run` is used.
    ///
    /// # Errors
    /// A tolerance that is too fine or has the wrong unit, or the work was cancelled.
    pub fn covered(&self, tolerance: Option<Length>, run: &Run) -> Result<Shapes, Error> {
        self.shapes(true, tolerance, run)
    }

    /// The parts of the region that no circle covers, in the same way as
    /// [`covered`](Self::covered).
    ///
    /// # Errors
    /// As there, or there is no region.
    pub fn gaps(&self, tolerance: Option<Length>, run: &Run) -> Result<Shapes, Error> {
        self.scene()?.region_area().ok_or_else(|| Self::no_region("gaps"))?;
        self.shapes(false, tolerance, run)
    }

    fn shapes(&self, covered: bool, tolerance: Option<Length>, run: &Run) -> Result<Shapes, Error> {
        let (scene, context) = (self.scene()?, run.context());
        let asked = self.tolerance(scene, tolerance)?;
        // The default yields to what can be kept; a tolerance that was given does not.
        let kept = |finest: f64| match tolerance {
            Some(_) if asked < finest => Err(Error::request(
                format!(
                    "a tolerance of {asked:e} cannot be kept along the largest circle, which allows {:.1e}",
                    1.05 * finest
                ),
                "give {tolerance} at least that",
            )),
            _ => Ok(asked.max(finest)),
        };
        let (tolerance, mut parts) = match scene {
            Scene::Plane(input) => {
                let find =
                    if covered { area_exact::try_covered } else { area_exact::try_uncovered };
                let domain = find(input, context)?;
                let (tolerance, mut parts) = (kept(domain.finest_tolerance())?, domain.parts());
                // Rounding can leave a sliver where curves touch, which is no ground.
                let least = SLIVER * domain.area();
                parts.retain(|part| {
                    part.area() > least
                        || part.to_polygons(tolerance).is_ok_and(|own| !own.is_empty())
                });
                (tolerance, Parts::Curved(parts))
            }
            Scene::Earth(input) => {
                let largest = input.circles().iter().map(GeoCircle::radius).fold(0.0, f64::max);
                // Arcs have half of the tolerance there.
                let tolerance =
                    kept(2.0 * finest_tolerance(TAU) * largest.min(input.earth()?.radius()))?;
                (
                    tolerance,
                    Parts::OnMap(area_exact::parts_on_map_in(input, covered, tolerance, context)?),
                )
            }
        };
        let weigh = |own: &std::sync::Arc<crate::input::Weighing>| {
            parts.weigh(scene, &own.weight, covered, context)
        };
        let shapes = Shapes {
            weights: self.weights.as_ref().map(weigh).transpose()?,
            parts,
            tolerance,
            #[cfg(feature = "files")]
            crs: self.crs(),
        };
        // Gaps do not show whether anything is covered, so for them that is measured.
        let known = if covered { shapes.areas().iter().sum() } else { 0.0 };
        self.warn_if_untouched(scene, known, context)?;
        Ok(shapes)
    }

    /// The tolerance in the scene's unit.
    fn tolerance(&self, scene: &Scene, given: Option<Length>) -> Result<f64, Error> {
        let (has_unit, unit) =
            (given.is_some_and(|length| length.unit.is_some()), self.units.length_symbol());
        let (given, radii) = match scene {
            Scene::Plane(input) => {
                let given =
                    given.map(|length| self.units.radius(length)).transpose().map_err(|_| {
                        Error::request(
                            "the tolerance has a unit, but x and y have none",
                            "give {tolerance} bare, in their unit",
                        )
                    })?;
                if has_unit && self.units.coordinates.is_none() {
                    let about = self.circles_error("the tolerance has a unit and x and y have none, so x and y are taken to be in metres too");
                    self.warn([Warning::new(WarningKind::Coordinates, about)]);
                }
                (given, input.circles().iter().map(Circle::radius).collect())
            }
            Scene::Earth(input) => {
                let earth = self.earth().unwrap_or_default();
                let given = given.map(|length| length.on(earth)).transpose().map_err(|_| {
                    Error::request(
                        "",
                        "on the Earth {tolerance} needs a unit that suits it, as in 5m",
                    )
                })?;
                let radii = input.circles().iter().map(GeoCircle::radius);
                (given, radii.map(|radius| radius.min(earth.radius())).collect())
            }
        };
        let radius = median_radius(radii).unwrap_or(1.0);
        let least = FINEST_TOLERANCE * radius;
        match given {
            None => Ok(USUAL_TOLERANCE * radius),
            Some(tolerance) if tolerance >= least && tolerance.is_finite() => Ok(tolerance),
            Some(tolerance) => Err(Error::request(
                format!(
                    "a tolerance of {tolerance:.1e}{unit} is out of range, as below {least:.1e}{unit} the shapes \
                     would be of no sensible size"
                ),
                "give {tolerance} at least that",
            )),
        }
    }
}

impl Shapes {
    /// Each part's area. In the plane it is exact; on the Earth it is that of the part's polygons.
    pub fn areas(&self) -> Vec<f64> {
        match &self.parts {
            Parts::Curved(parts) => parts.iter().map(Domain::area).collect(),
            Parts::OnMap(parts) => parts.iter().map(|part| part.area).collect(),
        }
    }

    /// Each part's weight, if the analysis has weights. On the Earth, a raster's or polygons' is
    /// that within the part's polygons.
    pub fn weights(&self) -> Option<&[f64]> {
        self.weights.as_deref()
    }

    /// How far a polygon may be from the true outline, in the analysis's unit of length.
    pub fn tolerance(&self) -> f64 {
        self.tolerance
    }

    /// The parts with their true arcs. On the Earth there are none, as a circle is no arc in
    /// longitude and latitude.
    pub fn curved(&self) -> Option<&[Domain]> {
        if let Parts::Curved(parts) = &self.parts { Some(parts) } else { None }
    }

    /// Each part as valid polygons. On the Earth their edges are straight in longitude and
    /// latitude, and a part is cut at the antimeridian.
    ///
    /// # Errors
    /// The flattened edges cross too densely to be dissolved.
    pub fn to_polygons(&self) -> Result<Vec<MultiPolygon>, Error> {
        let ring = |ring: &Vec<Point>| ring.iter().map(|p| (p.x, p.y)).collect::<LineString>();
        let polygon = |rings: &Vec<Vec<Point>>| {
            geo_types::Polygon::new(ring(&rings[0]), rings[1..].iter().map(ring).collect())
        };
        self.rings().map(|part| Ok(part?.iter().map(polygon).collect())).collect()
    }

    /// Each part's polygons, made only when they are asked for.
    fn rings(&self) -> Box<dyn Iterator<Item = Result<Cow<'_, Rings>, Error>> + '_> {
        match &self.parts {
            Parts::Curved(parts) => {
                Box::new(parts.iter().map(|part| Ok(Cow::Owned(part.to_polygons(self.tolerance)?))))
            }
            Parts::OnMap(parts) => {
                Box::new(parts.iter().map(|part| Ok(Cow::Borrowed(&part.polygons))))
            }
        }
    }

    /// A GeoJSON collection, with a feature for each part, its area and any weight. It names the
    /// projected system, if the scene is in one.
    ///
    /// # Errors
    /// As for [`Shapes::to_polygons`].
    #[cfg(feature = "files")]
    pub fn into_geojson(self) -> Result<String, Error> {
        let mut text = Vec::new();
        self.write_geojson(&mut text).map_err(|error| {
            error.downcast::<Error>().unwrap_or_else(|error| Error::request(error, ""))
        })?;
        Ok(String::from_utf8_lossy(&text).into_owned())
    }

    /// Writes that collection part by part, and never holds its text.
    ///
    /// # Errors
    /// Writing fails, or as for [`Shapes::to_polygons`].
    #[cfg(feature = "files")]
    pub fn write_geojson(&self, out: &mut dyn std::io::Write) -> std::io::Result<()> {
        let weight = |part: usize| self.weights().map(|weights| weights[part]);
        let parts = self.rings().zip(self.areas()).enumerate();
        let parts = parts.map(|(part, (rings, area))| {
            Ok((rings.map_err(std::io::Error::other)?, area, weight(part)))
        });
        geom_io::export::write_geojson(out, parts, self.tolerance, self.crs.as_ref())
    }

    /// Well-known text: a `MULTISURFACE` with true arcs in the plane. On the Earth it is a
    /// `MULTIPOLYGON`, and a warning about the file of this name says so.
    #[cfg(feature = "files")]
    pub fn to_wkt(
        &self,
        name: impl AsRef<std::path::Path>,
    ) -> (String, Option<geom_core::Warning>) {
        use geom_core::{InputError, Warning, WarningKind};
        use geom_io::export::{curved_wkt, straight_wkt};
        match &self.parts {
            Parts::Curved(parts) => (curved_wkt(parts), None),
            Parts::OnMap(parts) => {
                let about = InputError::new(
                    name,
                    "circles on the Earth are not arcs in longitude and latitude, so they are \
                     written as polygons",
                );
                let text = straight_wkt(parts.iter().flat_map(|part| &part.polygons));
                (text, Some(Warning::new(WarningKind::Flattened, about)))
            }
        }
    }
}
