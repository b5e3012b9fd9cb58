//! Experiments on the covered area.

use std::marker::PhantomData;

use cover_analysis::{Analysis, Coverage, CoveredWeight, Error, Run, Solved};
use geom_core::problems::{EarthArea, Scene};
use geom_core::registry::Parameters;
use geom_core::{Details, Problem};
use geom_io::map::Map;

use super::checks::errors;
use super::scenes;
use crate::document::Fault;
use crate::files::Files;
use crate::study::{Better, Figures, Maker, Metric, Reference, Study};

/// For `area`, whose scenes may lie on the Earth if its methods have namesakes there, as in the
/// command; and for `earth-area`, whose scenes must.
pub(super) struct AreaStudy<P>(PhantomData<P>);

pub(super) const METRICS: &[Metric] = &[
    Metric("covered_area", "Covered area", None),
    Metric("reference_area", "True area", None),
    Metric("abs_error", "Absolute error", None),
    Metric("rel_error", "Relative error", Some(Better::Lower)),
];

/// The figures of the weights, if there are any.
pub(super) fn weight_figures(coverage: &Coverage) -> Figures {
    let figures = |own: &CoveredWeight| {
        [
            ("covered_weight", own.covered()),
            ("total_weight", own.total()),
            ("weight_coverage", own.share()),
        ]
    };
    coverage.weight().into_iter().flat_map(figures).collect()
}

pub(super) fn score(found: f64, truth: Option<f64>) -> Result<Vec<f64>, Error> {
    let truth = truth.unwrap_or(f64::NAN);
    Ok([[found, truth], errors(found, truth)?].concat())
}

impl<P: Problem> Study for AreaStudy<P> {
    type Problem = P;
    type Scene = Analysis;
    type Answer = Coverage;
    const METRICS: &'static [Metric] = METRICS;
    const FIGURES: &'static [&'static str] =
        &["true_coverage", "covered_weight", "total_weight", "weight_coverage"];
    const REFERENCE: Reference = Reference::Always;

    fn prepare(
        kind: &str,
        parameters: &Parameters,
        files: &mut Files,
    ) -> Result<Maker<Analysis>, Fault> {
        let maker = scenes::prepare(kind, parameters, files, &[])?;
        if P::NAME == EarthArea::NAME && !maker.is_on_earth {
            let message = "this scene is in the plane; give files of longitudes and latitudes, or \
                           make the problem `area`";
            return Err(Fault::new("kind", message));
        }
        Ok(maker)
    }

    fn check_on_earth(run: &Run) -> Result<(), Error> {
        run.solver::<EarthArea>().map(drop)
    }

    fn solve(scene: &Analysis, run: &Run) -> Result<Solved<Coverage>, Error> {
        scene.area(run)
    }

    fn score(_: &Analysis, found: &Coverage, truth: Option<&Coverage>) -> Result<Vec<f64>, Error> {
        score(found.covered(), truth.map(Coverage::covered))
    }

    fn figures(_: &Analysis, found: &Coverage, truth: Option<&Coverage>) -> Result<Figures, Error> {
        let share = truth.and_then(|truth| Some(truth.covered() / truth.region_area()?));
        Ok(share
            .map(|share| ("true_coverage", share))
            .into_iter()
            .chain(weight_figures(found))
            .collect())
    }

    fn details(answer: &Coverage) -> &Details {
        answer.details()
    }

    fn draw(scene: &Analysis, answer: &Coverage) -> Option<Map> {
        let (map, cells) = (scene.map("").ok()?, answer.details().cells());
        let is_drawn = !cells.is_empty() && matches!(scene.scene(), Ok(Scene::Plane(_)));
        Some(if is_drawn { map.unshaded().cells(cells) } else { map })
    }
}
