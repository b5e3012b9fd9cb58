//! A covered area beside its region's.

use geom_core::Details;
use geom_core::problems::AreaAnswer;

/// How much is covered, and how much of the region that is.
#[derive(Clone, Debug, PartialEq)]
pub struct Coverage {
    pub(super) answer: AreaAnswer,
    pub(super) region_area: Option<f64>,
}

impl Coverage {
    pub(super) fn new(covered: f64, region_area: Option<f64>) -> Self {
        Self { answer: AreaAnswer::new(covered), region_area }
    }

    /// The same with as many depths as its whole scene has. With few circles, a part has fewer.
    pub(super) fn down_to(mut self, depth: usize) -> Self {
        if self.at_least().len() < depth {
            let mut areas = self.at_least().to_vec();
            areas.resize(depth, 0.0);
            self.answer = AreaAnswer::by_depth(areas);
        }
        self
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

    /// The own figures of the method that measured it, if one was chosen for that.
    pub fn details(&self) -> &Details {
        self.answer.details()
    }
}
