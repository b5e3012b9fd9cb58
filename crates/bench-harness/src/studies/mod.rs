//! The problems that experiments can be run on.

mod area;
mod boolean;
mod layout;
mod outage;
mod overlaps;
mod place;
mod plane;
mod site;

use geom_core::{Problem, suggestion};

use crate::bench::{Bench, prepare};
use crate::document::Fault;
use crate::files::Files;
use crate::plan::Plan;
use crate::study::{Better, Metric, Study};

/// What is known of a study without its types.
pub(crate) struct Known {
    pub(crate) problem: &'static str,
    scores: &'static [Metric],
    pub(crate) prepare: Prepare,
}

type Prepare = fn(&Plan, &mut Files) -> Result<Box<dyn Bench>, Fault>;

pub(crate) const ALL: &[Known] = &[
    Known::of::<area::AreaStudy>(),
    Known::of::<boolean::BooleanStudy>(),
    Known::of::<overlaps::OverlapsStudy>(),
    Known::of::<outage::OutageStudy>(),
    Known::of::<site::SiteStudy>(),
    Known::of::<place::PlaceStudy>(),
];

const SECONDS: Metric = Metric("seconds", "Time (s)", Some(Better::Lower));

impl Known {
    const fn of<S: Study>() -> Self {
        Self { problem: S::Problem::NAME, scores: S::METRICS, prepare: prepare::<S> }
    }

    /// The scores, and then the time.
    pub(crate) fn metrics(&self) -> impl Iterator<Item = &Metric> {
        self.scores.iter().chain([&SECONDS])
    }

    /// The metrics that methods are tested on.
    pub(crate) fn tested(&self) -> impl Iterator<Item = &'static str> {
        self.metrics().filter(|metric| metric.2.is_some()).map(|metric| metric.0)
    }

    /// A column's title for people.
    pub(crate) fn title<'a>(&self, column: &'a str) -> &'a str {
        self.metrics().find(|metric| metric.0 == column).map_or(column, |metric| metric.1)
    }

    /// 1 if less of the column is better, as it is of a method's own counts, and −1 if more is.
    pub(crate) fn badness(&self, column: &str) -> f64 {
        if self.metrics().any(|metric| metric.0 == column && metric.2 == Some(Better::Higher)) {
            -1.0
        } else {
            1.0
        }
    }
}

fn unknown_kind(kind: &str, known: &[&str]) -> Fault {
    Fault::new(
        "kind",
        format!(
            "this problem has no scene of the kind `{kind}`; {}",
            suggestion(kind, known.iter().copied())
        ),
    )
}

/// The absolute and the relative error (equation 25 of Yi et al.). Where the truth is zero, only
/// a right answer has a relative error.
fn errors(found: f64, truth: f64) -> Result<[f64; 2], geom_core::MethodError> {
    if !found.is_finite() {
        return Err(geom_core::MethodError::Failed(format!("the answer is {found}")));
    }
    let error = (found - truth).abs();
    Ok([error, if error == 0.0 { 0.0 } else { error / truth }])
}
