//! Experiments on the covered area.

use geom_core::problems::{Area, AreaAnswer, AreaInput};
use geom_core::registry::Parameters;
use geom_core::{Details, MethodError};
use geom_io::map::Map;

use super::{errors, plane};
use crate::document::Fault;
use crate::files::Files;
use crate::study::{Better, Maker, Metric, Study};

pub(super) struct AreaStudy;

pub(super) const METRICS: &[Metric] = &[
    Metric("covered_area", "Covered area", None),
    Metric("reference_area", "True area", None),
    Metric("abs_error", "Absolute error", None),
    Metric("rel_error", "Relative error", Some(Better::Lower)),
];

pub(super) fn score(
    answer: &AreaAnswer,
    reference: Option<&AreaAnswer>,
) -> Result<Vec<f64>, MethodError> {
    let found = answer.covered();
    let truth = reference.map_or(f64::NAN, AreaAnswer::covered);
    Ok([[found, truth], errors(found, truth)?].concat())
}

impl Study for AreaStudy {
    type Problem = Area;
    const METRICS: &'static [Metric] = METRICS;
    const HAS_REFERENCE: bool = true;

    fn prepare(
        kind: &str,
        parameters: &Parameters,
        files: &mut Files,
    ) -> Result<Maker<Self>, Fault> {
        plane::prepare(kind, parameters, files, &[])
    }

    fn score(
        _: &AreaInput,
        answer: &AreaAnswer,
        reference: Option<&AreaAnswer>,
    ) -> Result<Vec<f64>, MethodError> {
        score(answer, reference)
    }

    fn details(answer: &AreaAnswer) -> &Details {
        answer.details()
    }

    fn draw(input: &AreaInput, answer: &AreaAnswer, map: Map) -> Option<Map> {
        let map = map.region(input.region());
        Some(if answer.details().cells().is_empty() {
            map.disks(input.circles())
        } else {
            map.outlines(input.circles())
        })
    }
}
