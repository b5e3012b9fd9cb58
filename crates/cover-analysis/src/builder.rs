//! Decides which space an input is in and what its units are, and validates it there.

use std::sync::{Arc, OnceLock};

use geom_core::problems::{AreaInput, EarthAreaInput, Scene};
use geom_core::{Earth, GeoCircle, Length, Message, Rect, Space, Unit, Warning, WarningKind};

use crate::analysis::Analysis;
use crate::error::Error;
use crate::input::{Circles, Polygons, Weighing, Weights};
use crate::units::{Units, median_radius};

/// The parts of an [`Analysis`], each of which may be left out.
///
/// The circles decide the space: x and y mean the plane, and longitudes and latitudes the Earth.
/// With no circles to go by, it is the Earth if [`earth`](Self::earth) is called, if the region is
/// a `GeoRegion`, or if [`new_radius`](Self::new_radius) has a unit, unless the region's file
/// gives its x and y in lengths with no system; otherwise it is the plane.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct AnalysisBuilder {
    circles: Option<Circles>,
    may_be_empty: bool,
    polygons: Option<Polygons>,
    weights: Option<Weights>,
    candidates: Option<Circles>,
    earth: Option<Earth>,
    new_radius: Option<Length>,
}

impl Analysis {
    /// Starts on an analysis.
    pub fn builder() -> AnalysisBuilder {
        AnalysisBuilder::default()
    }
}

impl AnalysisBuilder {
    /// The circles to be measured, in place of any given before. A file with no rows is taken for a
    /// mistake, and refused.
    pub fn circles(self, circles: impl Into<Circles>) -> Self {
        Self { circles: Some(circles.into()), may_be_empty: false, ..self }
    }

    /// Use this in place of [`circles`](Self::circles) for circles that more are to join, whose
    /// file may have no rows yet.
    pub fn existing(self, circles: impl Into<Circles>) -> Self {
        Self { may_be_empty: true, ..self.circles(circles) }
    }

    /// Counts only what lies in the union of these polygons.
    pub fn region(self, polygons: impl Into<Polygons>) -> Self {
        Self { polygons: Some(polygons.into()), ..self }
    }

    /// Counts these as well as ground.
    pub fn weights(self, weights: Weights) -> Self {
        Self { weights: Some(weights), ..self }
    }

    /// The sites that [`Analysis::choose`] may choose from, each with its radius. They are not among
    /// the circles, but with none of those they decide the space.
    pub fn candidates(self, candidates: impl Into<Circles>) -> Self {
        Self { candidates: Some(candidates.into()), ..self }
    }

    /// The surface that longitudes and latitudes lie on, in place of WGS84.
    pub fn earth(self, earth: impl Into<Option<Earth>>) -> Self {
        Self { earth: earth.into(), ..self }
    }

    /// The radius of the circles that will be placed. It serves only to tell the space.
    pub fn new_radius(self, radius: impl Into<Option<Length>>) -> Self {
        Self { new_radius: radius.into(), ..self }
    }

    /// Validates the circles and the region.
    ///
    /// # Errors
    /// A circle or a polygon that is not valid in that space, or a unit that does not suit it.
    pub fn build(self) -> Result<Analysis, Error> {
        let analysis = self.build_with_candidates()?;
        analysis.warn(analysis.doubts_of_places());
        Ok(analysis)
    }

    fn build_with_candidates(mut self) -> Result<Analysis, Error> {
        let Some(candidates) = self.candidates.take() else { return self.build_scene() };
        if self.circles.as_ref().is_none_or(|own| own.len() == 0) {
            let mut analysis = self.circles(candidates).build_scene()?;
            let none = match analysis.scene {
                Scene::Plane(ref input) => input.with_circles(Vec::new()).into(),
                Scene::Earth(ref input) => input.with_circles(Vec::new()).into(),
            };
            let scene = std::mem::replace(&mut analysis.scene, none);
            analysis.candidates =
                analysis.circles.take().map(|own| (Arc::unwrap_or_clone(own), scene).into());
            return Ok(analysis);
        }
        self.build_scene()?.with_candidates(candidates)
    }

    fn build_scene(mut self) -> Result<Analysis, Error> {
        let mut warnings: Vec<Warning> =
            self.circles.iter().flat_map(Circles::warnings).cloned().collect();
        self.check_not_empty()?;
        let (coordinates, cautions) = match &mut self.circles {
            Some(circles) => circles.set_beside(self.polygons.as_ref(), self.earth.is_some())?,
            None => (self.polygons.as_ref().and_then(Polygons::unit), Vec::new()),
        };
        warnings.extend(cautions);
        warnings.extend(self.polygons.iter().flat_map(Polygons::warnings).cloned());

        let units = Units { earth: self.surface(&mut warnings), coordinates };
        let has_arcs = units.earth.is_none() && self.polygons.iter().any(Polygons::has_arcs);
        let scene = match units.earth {
            Some(earth) => self.on_earth(earth, &mut warnings)?,
            None => self.in_plane(units, has_arcs, &mut warnings)?,
        };
        let is_density = self.weights.as_ref().is_some_and(Weights::is_density);
        let weights =
            self.weights.map(|weights| Weighing::new(weights, units.earth)).transpose()?;
        let analysis = Analysis {
            scene,
            flattened: has_arcs.then(OnceLock::new),
            circles: self.circles.map(Arc::new),
            added_ids: Vec::new(),
            polygons: self.polygons.map(Arc::new),
            weights: weights.map(Arc::new),
            candidates: None,
            units,
            warnings: Default::default(),
        };
        analysis.warn(warnings);
        #[cfg(feature = "files")]
        analysis.check_weights()?;
        analysis.warn(analysis.doubts_of_weights(is_density));
        #[cfg(feature = "files")]
        if let Some(new) = self.new_radius.filter(|_| self.may_be_empty) {
            analysis
                .warn(analysis.doubt_of_radii(new).into_iter().chain(analysis.doubt_of_plane(new)));
        }
        Ok(analysis)
    }

    fn check_not_empty(&self) -> Result<(), Error> {
        match &self.circles {
            Some(circles) if circles.is_file() && circles.len() == 0 && !self.may_be_empty => {
                Err(circles.error("it has no rows or points; give one for each circle").into())
            }
            _ => Ok(()),
        }
    }

    /// The surface that the scene lies on; none for the plane.
    fn surface(&self, warnings: &mut Vec<Warning>) -> Option<Earth> {
        let named = (self.earth)
            .or(self.circles.as_ref().and_then(Circles::earth))
            .or(self.polygons.as_ref().and_then(Polygons::earth));
        let is_on_earth = match self.circles.as_ref().and_then(Circles::space) {
            Some(space) => space == Space::Earth,
            None if named.is_some() => true,
            None => self.new_radius.filter(|radius| radius.unit.is_some()).is_some_and(|radius| {
                let (space, doubt) = self
                    .polygons
                    .as_ref()
                    .map_or((Space::Earth, None), |own| own.space_for(radius));
                warnings.extend(doubt);
                space == Space::Earth
            }),
        };
        is_on_earth.then(|| named.unwrap_or_default())
    }

    fn on_earth(&self, earth: Earth, warnings: &mut Vec<Warning>) -> Result<Scene, Error> {
        let circles = self.circles.as_ref().map(|circles| circles.on_earth(earth)).transpose()?;
        let region = self.polygons.as_ref().map(|polygons| {
            let radii = circles.iter().flatten().map(GeoCircle::radius);
            let new = self.new_radius.and_then(|radius| radius.on(earth).ok());
            polygons.on_earth(
                earth,
                median_radius(radii.collect()).into_iter().chain(new).reduce(f64::min),
                warnings,
            )
        });
        let region = region.transpose()?;
        Ok(EarthAreaInput::new(circles.unwrap_or_default()).maybe_within(region).into())
    }

    fn in_plane(
        &self,
        units: Units,
        has_arcs: bool,
        warnings: &mut Vec<Warning>,
    ) -> Result<Scene, Error> {
        if let Some(circles) = &self.circles {
            if let Some(radius) = circles.given_radius() {
                units.radius(radius).map_err(|message| circles.error(message))?;
            }
            if self.earth.is_some() {
                let message = Message::new("its x and y mean the plane").with_advice(
                    "{earth} does nothing there; if they are degrees, give {lon_lat=x,y}",
                );
                warnings.push(Warning::new(WarningKind::Unused, circles.error(message)));
            }
        }
        let is_in_metres = self.new_radius.is_some_and(|radius| radius.unit == Some(Unit::M));
        if let Some(polygons) =
            self.polygons.as_ref().filter(|_| is_in_metres && units.coordinates.is_none())
        {
            let about = polygons.error("the radius has a unit and x and y have none, so x and y are taken to be in metres too")
                .with_advice("if they are not, name their unit, as in `x_ft`, or their system with {region_crs}");
            warnings.push(Warning::new(WarningKind::Coordinates, about));
        }
        let circles = self.circles.as_ref().map(Circles::in_plane).transpose()?;
        let input = AreaInput::new(circles.unwrap_or_default());
        let Some(polygons) = self.polygons.as_ref().filter(|_| !has_arcs) else {
            warnings.extend(self.circles.as_ref().and_then(|own| own.lost_unit(Rect::EMPTY)));
            return Ok(input.into());
        };
        let region = polygons.in_plane(warnings)?;
        warnings.extend(self.circles.as_ref().and_then(|own| own.lost_unit(region.bounds())));
        if self.circles.is_none() && polygons.may_be_degrees(region.bounds()) {
            let about = polygons
                .error("its coordinates look like degrees, but are taken as a flat plane")
                .with_advice("for the Earth, give a radius with a unit, or {earth=wgs84}");
            warnings.push(Warning::new(WarningKind::Coordinates, about));
        }
        Ok(input.within(region).into())
    }
}

impl Analysis {
    /// Adds candidates beside circles that have decided the space.
    fn with_candidates(mut self, mut candidates: Circles) -> Result<Self, Error> {
        if candidates.is_file() && candidates.len() == 0 {
            return Err(candidates
                .error("it has no rows or points; give one for each candidate")
                .into());
        }
        self.warn(candidates.warnings().to_vec());
        let (unit, cautions) =
            candidates.set_beside(self.polygons.as_deref(), self.earth().is_some())?;
        self.warn(cautions);
        // Bare x and y beside circles on the Earth get advice on their columns instead.
        #[cfg(feature = "files")]
        if candidates.summary().is_some_and(|own| match own.space {
            Space::Earth => self.earth().is_none(),
            Space::Plane => self.earth().is_some() && own.crs.is_some(),
        }) {
            let [own, theirs] = if self.earth().is_some() {
                ["in a plane", "on the Earth"]
            } else {
                ["on the Earth", "in a plane"]
            };
            let cause = format!(
                "it is read as {own}, and the existing circles as {theirs}; longitudes, a radius with a unit, or a system that is not the region's mean the Earth, so both must be read alike"
            );
            let advice = "give all files in one system, and every radius a unit, a column's with {radius_unit}";
            return Err(candidates.error(cause).with_advice(advice).into());
        }
        let scene = match self.earth() {
            Some(earth) => {
                let advice = "give their system with {candidates_crs}, or if they are degrees name them with {candidates_columns}";
                let circles = candidates
                    .on_earth(earth)
                    .map_err(|error| error.readvised(&[(&["lon_lat"], advice)]))?;
                EarthAreaInput::new(circles).into()
            }
            None => {
                let circles = candidates.in_plane()?;
                let is_same = unit
                    .zip(self.units.coordinates)
                    .is_none_or(|(own, theirs)| own.is_same_as(theirs));
                #[cfg(feature = "files")]
                let is_same = {
                    let (own, sample) = (
                        candidates.summary().and_then(|own| own.crs.clone()),
                        circles.first().map(|own| own.center()),
                    );
                    is_same
                        && own
                            .zip(self.crs())
                            .zip(sample)
                            .is_none_or(|((own, theirs), sample)| own.agrees_with(&theirs, sample))
                };
                if !is_same {
                    let cause = "its x and y are in another unit or system than the existing circles'; give both in one";
                    return Err(candidates.error(cause).into());
                }
                candidates
                    .given_radius()
                    .map(|radius| self.units.radius(radius))
                    .transpose()
                    .map_err(|message| candidates.error(message))?;
                AreaInput::new(circles).into()
            }
        };
        self.candidates = Some((candidates, scene).into());
        Ok(self)
    }
}

#[cfg(feature = "files")]
impl Analysis {
    /// Takes up the warnings of a file of weights. In the plane, its numbers stand as they are, so
    /// its system and its unit must be the scene's.
    fn check_weights(&self) -> Result<(), Error> {
        let Some((weights, own)) =
            self.weights.as_ref().and_then(|own| Some((own, own.summary.as_ref()?)))
        else {
            return Ok(());
        };
        self.warn(weights.warnings());
        let Scene::Plane(input) = &self.scene else { return Ok(()) };
        let (bounds, about) =
            (input.bounds(), |cause: String| geom_core::InputError::new(weights.name(), cause));
        let radius_unit = self.circles_summary().and_then(|summary| summary.radius_unit);
        let to_the_earth = match radius_unit {
            Some(_) => "give the circles' system with {crs}, and all are put on the Earth",
            None => {
                "give the radius a unit, and all are put on the Earth; x and y that name no system need {crs} too"
            }
        };
        let sample = if bounds.has_area() { bounds.center() } else { geom_core::Point::ORIGIN };
        let theirs = [self.region_summary(), self.circles_summary()]
            .into_iter()
            .flatten()
            .find_map(|summary| summary.crs);
        if let Some((own, theirs)) =
            own.crs.as_ref().zip(theirs).filter(|(own, theirs)| !own.agrees_with(theirs, sample))
        {
            let cause = format!(
                "it is in `{}`, and the scene is in the plane of `{}`",
                own.name(),
                theirs.name()
            );
            return Err(about(cause).with_advice(to_the_earth).into());
        }
        if own.crs.as_ref().is_some_and(geom_io::Crs::is_geographic) {
            let cause =
                "it has longitudes and latitudes, and the circles are in a flat plane".into();
            return Err(about(cause).with_advice("give those as lon and lat, or their system with {crs}, and the radius with a unit").into());
        }
        match own.coordinate_unit.zip(self.units.coordinates.or(radius_unit)) {
            Some((own, theirs)) if !own.is_same_as(theirs) => {
                let cause = format!(
                    "its x and y are in {}, and the scene's lengths in {}",
                    own.symbol(),
                    theirs.symbol()
                );
                Err(about(cause).with_advice(to_the_earth).into())
            }
            _ => Ok(()),
        }
    }
}
