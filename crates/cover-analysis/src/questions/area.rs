//! The covered area, and each circle's part in it.

use std::time::Instant;

use area_exact::Contribution;
use geom_core::Problem;
use geom_core::problems::{Area, EarthArea, Scene};

use super::coverage::Coverage;
use super::weights::Scope;
use crate::analysis::Analysis;
use crate::error::Error;
use crate::run::{Run, Solved};

impl Analysis {
    /// How much is covered, and [how often](Self::with_depth). The method is one for the problem
    /// `area` in the plane, and for `earth-area` on the Earth.
    ///
    /// # Errors
    /// The method's own, or it is not known.
    pub fn area(&self, run: &Run) -> Result<Solved<Coverage>, Error> {
        let scene = self.scene()?;
        let coverage = self.measure(scene, Scope::Whole, run)?;
        self.warn_if_untouched(scene, coverage.covered(), run.context())?;
        Ok(coverage)
    }

    /// Each circle's area in the region, and the area that would be lost with it, in their order.
    /// They are exact, whichever method `run` names.
    ///
    /// # Errors
    /// The work was cancelled.
    pub fn per_circle(&self, run: &Run) -> Result<Vec<Contribution>, Error> {
        Ok(area_exact::per_circle_in(self.scene()?, run.context())?)
    }

    /// The coverage of this analysis's scene, or of one that is made from it.
    pub(super) fn measure(
        &self,
        scene: &Scene,
        scope: Scope<'_>,
        run: &Run,
    ) -> Result<Solved<Coverage>, Error> {
        let on_area =
            if self.weights.is_some() { &run.with_context(run.context().quiet()) } else { run };
        let solved = match scene {
            Scene::Plane(input) => on_area.solve::<Area>(input)?,
            Scene::Earth(input) => on_area.solve::<EarthArea>(input)?,
        };
        let (start, is_exact) = (Instant::now(), solved.method() == Area::DEFAULT_METHOD);
        let weight = self.weigh(scene, scope, is_exact.then_some(&solved), run.context())?;
        let seconds =
            solved.seconds() + weight.as_ref().map_or(0.0, |_| start.elapsed().as_secs_f64());
        Ok(Solved {
            seconds,
            ..solved.map(|answer| Coverage { answer, region_area: scene.region_area(), weight })
        })
    }
}
