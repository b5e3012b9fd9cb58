//! Coverage against radius.

use geom_core::problems::Scene;
use geom_core::{Circle, GeoCircle, Length};

use super::coverage::Coverage;
use super::weights::Scope;
use crate::analysis::Analysis;
use crate::error::Error;
use crate::run::Run;

/// What the circles would cover if all had one radius.
#[derive(Clone, Debug, PartialEq)]
pub struct RadiusStep {
    radius: f64,
    coverage: Coverage,
}

impl RadiusStep {
    /// The radius, in the analysis's unit of length.
    pub fn radius(&self) -> f64 {
        self.radius
    }

    /// How much is covered then.
    pub fn coverage(&self) -> &Coverage {
        &self.coverage
    }
}

impl Analysis {
    /// The [`area`](Self::area) with each of these radii in place of the circles' own, in the order
    /// given.
    ///
    /// # Errors
    /// A radius is out of range or has a unit that does not suit the scene, or the method fails.
    pub fn radius_steps(&self, radii: &[Length], run: &Run) -> Result<Vec<RadiusStep>, Error> {
        let is_bare = |radius: &Length| radius.unit.is_none();
        if radii.iter().any(is_bare) && (self.earth().is_some() || !radii.iter().all(is_bare)) {
            return Err(Error::request(
                "a step has no unit",
                "give each of {radius_steps} one, as in 500m,1km,2km",
            ));
        }
        let radii =
            radii.iter().map(|&radius| self.units.radius(radius)).collect::<Result<Vec<_>, _>>()?;
        let scene = self.scene()?;
        let meter = run.context().meter(radii.len() as u64);
        let each = run.with_context(run.context().quiet());
        let step = |radius: f64| {
            let resized: Scene = match scene {
                Scene::Plane(input) => {
                    let circle = |own: &Circle| Circle::new(own.center().x, own.center().y, radius);
                    input
                        .with_circles(input.circles().iter().map(circle).collect::<Result<_, _>>()?)
                        .into()
                }
                Scene::Earth(input) => {
                    let circle = |own: &GeoCircle| {
                        own.earth().circle(own.center().x, own.center().y, radius)
                    };
                    input
                        .with_circles(input.circles().iter().map(circle).collect::<Result<_, _>>()?)
                        .into()
                }
            };
            let coverage = self.measure(&resized, Scope::Circles, &each)?.into_answer();
            meter.advance(1)?;
            Ok(RadiusStep { radius, coverage })
        };
        radii.into_iter().map(step).collect()
    }
}
