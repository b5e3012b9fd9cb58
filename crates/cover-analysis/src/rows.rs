//! For front ends whose users hold tables: the rows that an analysis's circles and points came from,
//! and its circles as plain numbers.

use geom_core::problems::Scene;
use geom_core::{Circle, WarningKind};

use crate::analysis::Analysis;
use crate::error::Error;

#[doc(hidden)]
impl Analysis {
    /// The position of a circle's row among all that were given, with those that were left out.
    pub fn circle_position(&self, index: usize) -> usize {
        self.circles.as_ref().map_or(index, |circles| circles.position(index))
    }

    /// The same for a candidate.
    pub fn candidate_position(&self, index: usize) -> usize {
        self.candidates.as_ref().map_or(index, |own| own.0.position(index))
    }

    /// The same for a point of the weights.
    pub fn point_position(&self, index: usize) -> usize {
        match self.weights.as_ref().map(|own| &own.origin) {
            #[cfg(feature = "files")]
            Some(crate::input::Origin::Rows(sites, _)) => sites.position(index),
            _ => index,
        }
    }

    /// A circle's value of a field that was kept.
    pub fn circle_field(&self, name: &str, index: usize) -> Option<&str> {
        self.circles.as_ref()?.field(name, index)
    }

    /// Each circle's centre and radius, in the analysis's own space and units.
    pub fn circle_rows(&self) -> Vec<[f64; 3]> {
        match &self.scene {
            Scene::Plane(input) => input
                .circles()
                .iter()
                .map(|own| [own.center().x, own.center().y, own.radius()])
                .collect(),
            Scene::Earth(input) => input
                .circles()
                .iter()
                .map(|own| [own.center().x, own.center().y, own.radius()])
                .collect(),
        }
    }

    /// An analysis of such rows in place of its circles, which shares its region and its weights.
    ///
    /// # Errors
    /// A row is no circle in this space.
    pub fn with_circle_rows(&self, rows: &[[f64; 3]]) -> Result<Self, Error> {
        let scene = match self.scene()? {
            Scene::Plane(input) => {
                let circles = rows.iter().map(|&[x, y, radius]| Circle::new(x, y, radius));
                input.with_circles(circles.collect::<Result<_, _>>()?).into()
            }
            Scene::Earth(input) => {
                let earth = self.earth().unwrap_or_default();
                let circles = rows.iter().map(|&[lon, lat, radius]| earth.circle(lon, lat, radius));
                input.with_circles(circles.collect::<Result<_, _>>()?).into()
            }
        };
        let mut warnings = self.warnings();
        warnings.retain(|warning| warning.kind() != WarningKind::NoContact);
        Ok(Self {
            scene,
            flattened: None,
            circles: None,
            added_ids: Vec::new(),
            polygons: self.polygons.clone(),
            weights: self.weights.clone(),
            candidates: None,
            units: self.units,
            warnings: warnings.into(),
        })
    }
}
