//! The covered ground and the gaps, as shapes.

use std::borrow::Cow;

use area_exact::Part;
use geo_types::{LineString, MultiPolygon};
use geom_core::problems::Scene;
use geom_core::{Circle, Domain, GeoCircle, Length, Point};

use crate::analysis::Analysis;
use crate::error::Error;
use crate::run::Run;
use crate::units::median_radius;

/// The default tolerance, as a share of the median radius: about 270 sides to a circle.
const USUAL_TOLERANCE: f64 = 1e-4;
/// The finest, which gives 27,000.
const FINEST_TOLERANCE: f64 = 1e-8;

/// Polygons, each an anticlockwise ring and its clockwise holes.
type Rings = Vec<Vec<Vec<Point>>>;

/// The connected parts of the covered ground or of the gaps, largest first.
#[derive(Clone, Debug)]
pub struct Shapes {
    parts: Parts,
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

impl Analysis {
    /// The ground that is covered, within the region if there is one.
    ///
    /// Polygons stand for its arcs to within `tolerance`, in a way that keeps their area. None is
    /// 1e-4 of the median radius. Only the context of `run` is used.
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
        let tolerance = self.tolerance(scene, tolerance)?;
        let parts = match scene {
            Scene::Plane(input) if covered => {
                Parts::Curved(area_exact::try_covered(input, context)?.parts())
            }
            Scene::Plane(input) => {
                Parts::Curved(area_exact::try_uncovered(input, context)?.parts())
            }
            Scene::Earth(input) => {
                Parts::OnMap(area_exact::parts_on_map_in(input, covered, tolerance, context)?)
            }
        };
        let shapes = Shapes {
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
        let (given, radii) = match scene {
            Scene::Plane(input) => (
                given.map(|length| length.in_plane(self.units.coordinates)),
                input.circles().iter().map(Circle::radius).collect(),
            ),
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
                    "a tolerance of {tolerance:e} is out of range, as below {least:.1e} the shapes \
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
        Ok(self.rings()?.iter().map(|part| part.iter().map(polygon).collect()).collect())
    }

    fn rings(&self) -> Result<Vec<Cow<'_, Rings>>, Error> {
        match &self.parts {
            Parts::Curved(parts) => {
                parts.iter().map(|part| Ok(Cow::Owned(part.to_polygons(self.tolerance)?))).collect()
            }
            Parts::OnMap(parts) => Ok(parts.iter().map(|p| Cow::Borrowed(&p.polygons)).collect()),
        }
    }

    /// A GeoJSON collection, with a feature for each part and its area. It names the projected
    /// system, if the scene is in one.
    ///
    /// # Errors
    /// As for [`Shapes::to_polygons`].
    #[cfg(feature = "files")]
    pub fn into_geojson(self) -> Result<String, Error> {
        let areas = self.areas();
        let rings: Vec<Rings> = match self.parts {
            Parts::OnMap(parts) => parts.into_iter().map(|part| part.polygons).collect(),
            Parts::Curved(_) => self.rings()?.into_iter().map(Cow::into_owned).collect(),
        };
        let parts: Vec<_> = rings.into_iter().zip(areas).collect();
        Ok(geom_io::export::geojson_in(&parts, self.tolerance, self.crs.as_ref()))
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
