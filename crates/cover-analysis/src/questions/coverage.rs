//! A covered area beside its region's.

use geom_core::Details;
use geom_core::problems::AreaAnswer;

/// How much is covered, and how much of the region that is.
#[derive(Clone, Debug, PartialEq)]
pub struct Coverage {
    pub(super) answer: AreaAnswer,
    pub(super) region_area: Option<f64>,
    pub(super) weight: Option<CoveredWeight>,
}

/// How much of the weights is covered.
#[derive(Clone, Debug, PartialEq)]
pub struct CoveredWeight {
    pub(super) at_least: Vec<f64>,
    pub(super) total: f64,
}

impl CoveredWeight {
    /// The weight covered at least once.
    pub fn covered(&self) -> f64 {
        self.at_least[0]
    }

    /// The weights covered at least 1, 2, … times, to the depth that was asked for.
    pub fn at_least(&self) -> &[f64] {
        &self.at_least
    }

    /// The weight in the region, or all of it if there is no region.
    pub fn total(&self) -> f64 {
        self.total
    }

    /// The covered share of that, from 0 to 1. It is 0 if there is no weight.
    pub fn share(&self) -> f64 {
        if self.total > 0.0 { (self.covered() / self.total).min(1.0) } else { 0.0 }
    }
}

impl Coverage {
    pub(super) fn new(covered: f64, region_area: Option<f64>) -> Self {
        Self { answer: AreaAnswer::new(covered), region_area, weight: None }
    }

    /// The same with as many depths as its whole scene has. With few circles, a part has fewer.
    pub(super) fn down_to(mut self, depth: usize) -> Self {
        if self.at_least().len() < depth {
            let mut areas = self.at_least().to_vec();
            areas.resize(depth, 0.0);
            self.answer = AreaAnswer::by_depth(areas);
        }
        self.weight
            .iter_mut()
            .for_each(|own| own.at_least.resize(depth.max(own.at_least.len()), 0.0));
        self
    }

    /// What a search counts of it: the weight if there is one, and else the area.
    pub(super) fn counted(&self) -> f64 {
        self.weight.as_ref().map_or(self.covered(), CoveredWeight::covered)
    }

    /// All that could be counted so, if that has an end.
    pub(super) fn whole(&self) -> Option<f64> {
        self.weight.as_ref().map(CoveredWeight::total).or(self.region_area)
    }

    /// The area covered at least once.
    pub fn covered(&self) -> f64 {
        self.answer.covered()
    }

    /// The areas covered at least 1, 2, … times, to the depth that was asked for.
    pub fn at_least(&self) -> &[f64] {
        self.answer.at_least()
    }

    /// The region's area, if there is a region.
    pub fn region_area(&self) -> Option<f64> {
        self.region_area
    }

    /// The covered share of the region, from 0 to 1, if there is a region.
    pub fn share(&self) -> Option<f64> {
        let share = |whole: f64| if whole > 0.0 { (self.covered() / whole).min(1.0) } else { 0.0 };
        self.region_area.map(share)
    }

    /// The same for the weights, if the analysis has any. They are exact, whichever method measured
    /// the area.
    pub fn weight(&self) -> Option<&CoveredWeight> {
        self.weight.as_ref()
    }

    /// The own figures of the method that measured it, if one was chosen for that.
    pub fn details(&self) -> &Details {
        self.answer.details()
    }
}
