//! A scene that is ready for questions.

use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use geom_core::problems::{AreaInput, Scene};
use geom_core::{Earth, InputError, Message, Warning, WarningKind};

use crate::error::Error;
use crate::input::{Circles, Polygons, Weighing};
use crate::units::Units;

/// Circles and their region, in the plane or on the Earth, and all that can be asked of them. Make
/// one with [`Analysis::builder`].
///
/// | Question | Call |
/// |---|---|
/// | How much is covered, and how often? | [`area`](Self::area), [`groups`](Self::groups), [`radius_steps`](Self::radius_steps) |
/// | By which circles? | [`circle_groups`](Self::circle_groups), [`per_circle`](Self::per_circle), [`overlaps`](Self::overlaps), [`boolean`](Self::boolean) |
/// | Where? | [`covered`](Self::covered), [`gaps`](Self::gaps) |
/// | Where should more go? | [`sites`](Self::sites), [`place`](Self::place), [`choose`](Self::choose) |
///
/// With [weights](crate::AnalysisBuilder::weights), the answers count those as well as ground, the
/// searches seek the most of them, and [`per_point`](Self::per_point) tells of each point.
///
/// Lengths and areas are in its [`units`](Self::units). Look at its
/// [`warnings`](Self::warnings) before you trust a figure.
#[derive(Debug)]
pub struct Analysis {
    /// While the region has arcs, this lacks it.
    pub(crate) scene: Scene,
    /// For a region with arcs: the scene with it flattened, which is slow and so waits for a
    /// question that needs it.
    pub(crate) flattened: Option<OnceLock<Result<Scene, Error>>>,
    pub(crate) circles: Option<Arc<Circles>>,
    /// The index and the id of each circle that was added with one, in order.
    pub(crate) added_ids: Vec<(usize, String)>,
    pub(crate) polygons: Option<Arc<Polygons>>,
    pub(crate) weights: Option<Arc<Weighing>>,
    /// The sites that may be chosen, as given and as a scene of their own.
    pub(crate) candidates: Option<Arc<(Circles, Scene)>>,
    pub(crate) units: Units,
    pub(crate) warnings: Mutex<Vec<Warning>>,
}

impl Analysis {
    /// An analysis of shapes that are validated already.
    ///
    /// # Errors
    /// They are on different Earths.
    pub fn of_scene(scene: impl Into<Scene>) -> Result<Self, Error> {
        let scene = scene.into();
        let earth = if let Scene::Earth(input) = &scene { Some(input.earth()?) } else { None };
        let (units, warnings) = (Units { earth, coordinates: None }, Mutex::default());
        Ok(Self {
            scene,
            flattened: None,
            circles: None,
            added_ids: Vec::new(),
            polygons: None,
            weights: None,
            candidates: None,
            units,
            warnings,
        })
    }

    /// Has [`area`](Self::area) and [`groups`](Self::groups) give the areas covered at least 1, 2,
    /// … `depth` times, as [`AreaInput::with_depth`] does.
    #[must_use]
    pub fn with_depth(self, depth: usize) -> Self {
        let scene = match self.scene {
            Scene::Plane(input) => input.with_depth(depth).into(),
            Scene::Earth(input) => input.with_depth(depth).into(),
        };
        Self { scene, flattened: self.flattened.map(|_| OnceLock::new()), ..self }
    }

    /// A new analysis with more circles after these, such as those of a plan. If they have no ids,
    /// they get their numbers among all. A region's arcs are flattened in it.
    ///
    /// # Errors
    /// The circles are not valid, or not in this space.
    pub fn with_added(&self, circles: impl Into<Circles>) -> Result<Self, Error> {
        let more = circles.into();
        let scene = match (self.scene()?, self.earth()) {
            (Scene::Earth(input), earth) => {
                let more = more.on_earth(earth.unwrap_or_default())?;
                input.with_circles([input.circles(), &more].concat()).into()
            }
            (Scene::Plane(input), _) => {
                input.with_circles([input.circles(), &more.in_plane()?].concat()).into()
            }
        };
        let ids =
            (0..more.len()).filter_map(|row| Some((self.circle_count() + row, more.id(row)?)));
        let mut warnings = self.warnings();
        warnings.retain(|warning| warning.kind() != WarningKind::NoContact);
        warnings.extend_from_slice(more.warnings());
        Ok(Self {
            scene,
            flattened: None,
            circles: self.circles.clone(),
            added_ids: self.added_ids.iter().cloned().chain(ids).collect(),
            polygons: self.polygons.clone(),
            weights: self.weights.clone(),
            candidates: None,
            units: self.units,
            warnings: warnings.into(),
        })
    }

    /// The validated circles and region, with any arcs of the region flattened.
    ///
    /// # Errors
    /// A region with arcs is not valid. Any other was checked when the analysis was built.
    pub fn scene(&self) -> Result<&Scene, Error> {
        let (Some(flattened), Some(polygons), Scene::Plane(input)) =
            (&self.flattened, &self.polygons, &self.scene)
        else {
            return Ok(&self.scene);
        };
        let flatten = || {
            let mut warnings = Vec::new();
            let region = polygons.in_plane(&mut warnings);
            self.warn(warnings);
            Ok(AreaInput::clone(input).within(region?).into())
        };
        flattened.get_or_init(flatten).as_ref().map_err(Error::clone)
    }

    /// The surface that it lies on; none in the plane.
    pub fn earth(&self) -> Option<Earth> {
        self.units.earth
    }

    /// The units of its lengths and areas.
    pub fn units(&self) -> Units {
        self.units
    }

    /// How many circles it has.
    pub fn circle_count(&self) -> usize {
        match &self.scene {
            Scene::Plane(input) => input.circles().len(),
            Scene::Earth(input) => input.circles().len(),
        }
    }

    /// The id of the circle at this index: the one that it was given, or else its number from 1.
    pub fn id(&self, index: usize) -> String {
        let given = self.circles.as_ref().and_then(|circles| circles.id(index));
        let added = || {
            let place = self.added_ids.binary_search_by_key(&index, |added| added.0).ok()?;
            Some(self.added_ids[place].1.clone())
        };
        added().or(given).unwrap_or_else(|| index.saturating_add(1).to_string())
    }

    /// How the circles were read, if they are from a file.
    #[cfg(feature = "files")]
    pub fn circles_summary(&self) -> Option<geom_io::Summary> {
        self.circles.as_ref()?.summary().cloned()
    }

    /// How the region was read, if it is from a file.
    #[cfg(feature = "files")]
    pub fn region_summary(&self) -> Option<geom_io::Summary> {
        let space =
            if self.earth().is_some() { geom_core::Space::Earth } else { geom_core::Space::Plane };
        Some(self.polygons.as_ref()?.layer()?.summary(space))
    }

    /// How the weights were read, if they are from a file.
    #[cfg(feature = "files")]
    pub fn weights_summary(&self) -> Option<geom_io::Summary> {
        self.weights.as_ref()?.summary.clone()
    }

    /// How the candidates were read, if they are from a file.
    #[cfg(feature = "files")]
    pub fn candidates_summary(&self) -> Option<geom_io::Summary> {
        self.candidates.as_ref()?.0.summary().cloned()
    }

    /// The system of x and y, if the scene is in the plane and one of its files names that.
    #[cfg(feature = "files")]
    pub fn crs(&self) -> Option<geom_io::Crs> {
        let summaries = [
            self.region_summary(),
            self.circles_summary(),
            self.candidates_summary(),
            self.weights_summary(),
        ];
        summaries
            .into_iter()
            .flatten()
            .find_map(|summary| summary.crs)
            .filter(|_| self.earth().is_none())
    }

    /// What has been found odd so far, each once: in the input, and by the questions since.
    pub fn warnings(&self) -> Vec<Warning> {
        self.warnings.lock().unwrap_or_else(PoisonError::into_inner).clone()
    }

    pub(crate) fn warn(&self, warnings: impl IntoIterator<Item = Warning>) {
        let mut known = self.warnings.lock().unwrap_or_else(PoisonError::into_inner);
        for warning in warnings {
            if !known.contains(&warning) {
                known.push(warning);
            }
        }
    }

    /// An error about the circles.
    pub(crate) fn circles_error(&self, message: impl Into<Message>) -> InputError {
        match &self.circles {
            Some(circles) => circles.error(message),
            None => InputError::from_message("circles", message.into()),
        }
    }

    /// An error about the region.
    pub(crate) fn region_error(&self, message: impl std::fmt::Display) -> InputError {
        match &self.polygons {
            Some(polygons) => polygons.error(message),
            None => InputError::new("region", message),
        }
    }

    /// The error for a question that needs a region, asked without one.
    pub(crate) fn no_region(question: &str) -> Error {
        Error::request(format!("there is no region to find {question} in"), "give a {region}")
    }
}
