//! The problems that experiments can be run on.

mod area;
mod boolean;
mod checks;
mod layout;
mod outage;
mod overlaps;
mod place;
mod reading;
mod scenes;
mod select;
mod site;

use geom_core::Problem;
use geom_core::problems::{Area, EarthArea};

use crate::bench::{Bench, prepare};
use crate::document::Fault;
use crate::files::Files;
use crate::plan::Plan;
use crate::study::{Better, Metric, Reference, Study};

/// What is known of a study without its types.
pub(crate) struct Known {
    pub(crate) problem: &'static str,
    scores: &'static [Metric],
    pub(crate) figures: &'static [&'static str],
    pub(crate) budget_keys: &'static [&'static str],
    /// The reference method, unless the config names one.
    pub(crate) default_reference: Option<&'static str>,
    pub(crate) prepare: Prepare,
}

type Prepare = fn(&Plan, &mut Files) -> Result<Box<dyn Bench>, Fault>;

pub(crate) const ALL: &[Known] = &[
    Known::of::<area::AreaStudy<Area>>(),
    Known::of::<area::AreaStudy<EarthArea>>(),
    Known::of::<boolean::BooleanStudy>(),
    Known::of::<overlaps::OverlapsStudy>(),
    Known::of::<outage::OutageStudy>(),
    Known::of::<site::SiteStudy>(),
    Known::of::<place::PlaceStudy>(),
    Known::of::<select::SelectStudy>(),
];

const SECONDS: Metric = Metric("seconds", "Time (s)", Some(Better::Lower));

impl Known {
    const fn of<S: Study>() -> Self {
        Self {
            problem: S::Problem::NAME,
            scores: S::METRICS,
            figures: S::FIGURES,
            budget_keys: S::BUDGET_KEYS,
            default_reference: match S::REFERENCE {
                Reference::Always => Some(S::Problem::DEFAULT_METHOD),
                Reference::Never | Reference::Optional => None,
            },
            prepare: prepare::<S>,
        }
    }

    /// The scores, and then the time.
    pub(crate) fn metrics(&self) -> impl Iterator<Item = &Metric> {
        self.scores.iter().chain([&SECONDS])
    }

    /// The metrics that methods are tested on.
    pub(crate) fn tested(&self) -> impl Iterator<Item = &'static str> {
        self.metrics().filter(|metric| metric.2.is_some()).map(|metric| metric.0)
    }

    pub(crate) fn is_tested(&self, column: &str) -> bool {
        self.tested().any(|metric| metric == column)
    }

    /// How many of the metrics score the answer, and not the time.
    pub(crate) fn score_count(&self) -> usize {
        self.scores.len()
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
