//! The plane in which new circles are searched for, and the way back from it.

use std::sync::Arc;

use area_exact::terrain::Terrain;
use geom_core::kernel::shapes::Cap;
use geom_core::problems::{EarthAreaInput, Scene};
use geom_core::{Circle, Context, Earth, Point, Rect, Region};

use super::plan::NewCircle;
use crate::analysis::Analysis;
use crate::error::Error;

impl Analysis {
    /// Checks that [`sites`](Self::sites) and [`place`](Self::place) can search its region or weights.
    ///
    /// # Errors
    /// There are neither, or on the Earth they reach over 3,000 km from their middle. Weighted points
    /// may lie anywhere.
    pub fn check_searchable(&self) -> Result<(), Error> {
        if self.weighted_points().is_some() {
            return Ok(());
        }
        let places = self.outskirts()?;
        if let Scene::Earth(scene) = self.scene()? {
            self.extent(scene, &places).map(drop)
        } else {
            Ok(())
        }
    }

    /// With no region, places among which the weights lie.
    fn outskirts(&self) -> Result<Vec<Point>, Error> {
        match (self.scene()?.region_area(), &self.weights) {
            (Some(_), _) => Ok(Vec::new()),
            (None, Some(weights)) => Ok(weights.outskirts()?),
            (None, None) => Err(Self::no_region("places for circles")),
        }
    }

    fn extent(&self, scene: &EarthAreaInput, places: &[Point]) -> Result<(Earth, Cap), Error> {
        let earth = self.earth().unwrap_or_default();
        let cap = Terrain::extent(scene, earth, places).map_err(|error| {
            match (&self.weights, scene.region()) {
                (Some(weights), None) => geom_core::InputError::new(weights.name(), error)
                    .with_advice("give a smaller {region}, or choose among {candidates}"),
                _ => self.region_error(error).with_advice("split it, or choose among {candidates}"),
            }
        })?;
        Ok((earth, cap))
    }

    /// The terrain that a search for circles of this radius would work on.
    #[doc(hidden)]
    pub fn terrain_for_tests(&self, radius: f64) -> Result<Arc<Terrain>, Error> {
        self.terrain(&[], radius, &Context::default())
    }

    /// The terrain with these new circles among the existing ones, for more of about this radius.
    pub(super) fn terrain(
        &self,
        new: &[NewCircle],
        radius: f64,
        context: &Context,
    ) -> Result<Arc<Terrain>, Error> {
        let (places, weight, context) = (
            self.outskirts()?,
            self.weights.as_ref().map(|own| own.weight.clone()),
            &context.quiet(),
        );
        let terrain = match &self.scene_with(new, true)? {
            Scene::Plane(scene) => {
                let frame = scene
                    .region()
                    .cloned()
                    .map_or_else(|| Region::new([Rect::around(places)]), Ok)?;
                Terrain::in_plane(scene, frame.into(), weight, context)
            }
            Scene::Earth(scene) => {
                Terrain::on_earth(scene, self.extent(scene, &places)?, radius, weight, context)
            }
        };
        Ok(terrain?.into())
    }
}

/// Circles of a terrain, where they truly are.
pub(super) fn placed(terrain: &Terrain, circles: &[Circle]) -> Result<Vec<NewCircle>, Error> {
    let place = |own: &Circle| {
        Ok(NewCircle::new(
            terrain.to_earth(own)?.map_or(own.center(), |own| own.center()),
            own.radius(),
        ))
    };
    terrain.failure().cloned().map_or(Ok(()), Err)?;
    circles.iter().map(place).collect()
}
