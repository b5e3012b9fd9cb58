//! Experiments on the best place for one more disk.

use std::f64::consts::PI;

use geom_core::problems::{Site, SiteAnswer, SiteInput};
use geom_core::registry::Parameters;
use geom_core::{Circle, Details, MethodError};
use geom_io::map::Map;
use serde::Deserialize;

use super::plane::{self, in_range};
use crate::document::{Fault, decode};
use crate::files::Files;
use crate::study::{Better, Maker, Metric, Study};

/// The new disk. The scene's other keys give the region and the circles that are there.
#[derive(Deserialize)]
struct Disk {
    new_radius: f64,
    /// Epsilon as a share of the disk's area.
    epsilon_share: f64,
}

pub(super) struct SiteStudy;

impl Study for SiteStudy {
    type Problem = Site;
    const METRICS: &'static [Metric] = &[
        Metric("gain", "Gain", Some(Better::Higher)),
        Metric("upper_bound", "Upper bound", None),
        Metric("gap", "Bound less gain, in epsilons", None),
        Metric("edges", "Edges", None),
    ];
    const HAS_REFERENCE: bool = false;

    fn prepare(
        kind: &str,
        parameters: &Parameters,
        files: &mut Files,
    ) -> Result<Maker<Self>, Fault> {
        let Disk { new_radius, epsilon_share } = decode(&parameters.clone().into())?;
        in_range("new_radius", new_radius, 1e-30..=1e30).and(in_range(
            "epsilon_share",
            epsilon_share,
            1e-15..=1.0,
        ))?;
        let mut rest = parameters.clone();
        rest.retain(|key, _| !["new_radius", "epsilon_share"].contains(&key.as_str()));
        let make = plane::prepare(kind, &rest, files, &[])?;
        let epsilon = epsilon_share * PI * new_radius * new_radius;
        Ok(Box::new(move |context| {
            SiteInput::new(area_exact::uncovered(&make(context)?), new_radius, Some(epsilon))
        }))
    }

    fn score(
        input: &SiteInput,
        answer: &SiteAnswer,
        _: Option<&SiteAnswer>,
    ) -> Result<Vec<f64>, MethodError> {
        let [gap, _] = super::errors(answer.upper_bound() - answer.gain(), 0.0)?;
        Ok(vec![
            answer.gain(),
            answer.upper_bound(),
            gap / input.epsilon(),
            input.domain().sides().count() as f64,
        ])
    }

    fn details(answer: &SiteAnswer) -> &Details {
        answer.details()
    }

    fn draw(input: &SiteInput, answer: &SiteAnswer, map: Map) -> Option<Map> {
        let disk = Circle::new(answer.center().x, answer.center().y, input.radius()).ok()?;
        Some(map.region(Some(input.domain())).highlights("best site", [&disk]))
    }
}
