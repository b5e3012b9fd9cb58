//! The area of every overlap.

use std::collections::HashMap;

use geom_core::Details;
use geom_core::problems::{Overlap, Overlaps, OverlapsAnswer, OverlapsInput};

use super::coverage::Coverage;
use super::weights::Scope;
use crate::analysis::Analysis;
use crate::error::Error;
use crate::run::{Run, Solved};

/// The overlaps that have an area, largest first. [`Analysis::id`] names their circles.
#[derive(Clone, Debug, PartialEq)]
pub struct OverlapTable {
    answer: OverlapsAnswer,
    details: Details,
    coverage: Coverage,
    /// For each of the two lists, the weight of each set that has any.
    weights: Option<[HashMap<Vec<usize>, f64>; 2]>,
}

impl OverlapTable {
    /// The areas that are in exactly these circles.
    pub fn exclusive(&self) -> &[Overlap] {
        self.answer.exclusive()
    }

    /// The areas that are in at least these circles, if they were asked for.
    pub fn inclusive(&self) -> &[Overlap] {
        self.answer.inclusive()
    }

    /// The weight that is in exactly these circles, given in order, if the analysis has weights.
    pub fn exclusive_weight(&self, circles: &[usize]) -> Option<f64> {
        self.weights.as_ref().map(|lists| lists[0].get(circles).copied().unwrap_or(0.0))
    }

    /// The same for the weight that is in at least these circles, if those sets were asked for.
    pub fn inclusive_weight(&self, circles: &[usize]) -> Option<f64> {
        self.weights.as_ref().map(|lists| lists[1].get(circles).copied().unwrap_or(0.0))
    }

    /// The sum of the exclusive areas, beside the region's.
    pub fn coverage(&self) -> &Coverage {
        &self.coverage
    }

    /// The method's own figures.
    pub fn details(&self) -> &Details {
        &self.details
    }
}

impl Analysis {
    /// How much ground is in exactly each set of circles and, if `inclusive`, in at least each.
    ///
    /// With weights, a set is listed too if it has no area but holds a point.
    ///
    /// # Errors
    /// The method's own, such as too many sets.
    pub fn overlaps(&self, inclusive: bool, run: &Run) -> Result<Solved<OverlapTable>, Error> {
        let scene = self.scene()?;
        let input = OverlapsInput::new(scene.clone()).with_inclusive(inclusive);
        let solved = run.solve::<Overlaps>(&input)?;
        let weight = self.weigh(scene, Scope::Whole, None, run.context())?;
        let coverage = Coverage { weight, ..Coverage::new(solved.covered(), scene.region_area()) };
        self.warn_if_untouched(scene, coverage.covered(), run.context())?;
        // The method has passed the limit on the number of sets already.
        let weigh =
            |own: &std::sync::Arc<crate::input::Weighing>| {
                let lists = area_exact::weighed::overlaps(
                    scene,
                    &own.weight,
                    (inclusive, usize::MAX),
                    run.context(),
                )?;
                Ok::<_, Error>(lists.map(|list| {
                    list.iter().map(|set| (set.circles().to_vec(), set.area())).collect()
                }))
            };
        let weights = self.weights.as_ref().map(weigh).transpose()?;
        Ok(solved.map(|answer| OverlapTable {
            details: answer.details().clone(),
            answer: with_weighed_sets(answer, weights.as_ref()),
            coverage,
            weights,
        }))
    }
}

/// The answer with the sets that have a weight but no area, as where circles touch at a point.
fn with_weighed_sets(
    answer: OverlapsAnswer,
    weights: Option<&[HashMap<Vec<usize>, f64>; 2]>,
) -> OverlapsAnswer {
    let Some([exclusive, inclusive]) = weights else { return answer };
    let joined = |list: &[Overlap], weights: &HashMap<Vec<usize>, f64>| {
        let listed: std::collections::HashSet<&[usize]> =
            list.iter().map(Overlap::circles).collect();
        let more = weights
            .keys()
            .filter(|set| !listed.contains(&set[..]))
            .map(|set| Overlap::new(set.clone(), 0.0));
        list.iter().cloned().chain(more).collect()
    };
    OverlapsAnswer::new(
        joined(answer.exclusive(), exclusive),
        joined(answer.inclusive(), inclusive),
    )
}
