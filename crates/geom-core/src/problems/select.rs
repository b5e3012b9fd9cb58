//! Which of some candidate sites to use.

use super::place::Budget;
use crate::control::MethodError;
use crate::details::Details;
use crate::index::Lists;
use crate::method::Problem;
use crate::numeric::Sum;

/// The maximal covering location problem, and partial set cover. It has no geometry: each
/// candidate covers a list of weighted *demands*.
#[derive(Debug)]
pub struct Select;

impl Problem for Select {
    const NAME: &'static str = "select";
    const SUMMARY: &'static str = "which of some candidate sites cover the most, or enough";
    const DEFAULT_METHOD: &'static str = "lagrangian";
    type Input = SelectInput;
    type Answer = SelectAnswer;
}

/// What a choice of sites should achieve.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum SelectGoal {
    /// The most weight, with at most this many sites.
    MostWeight(usize),
    /// As few sites as leave at most this weight uncovered.
    FewestLeaving(f64),
}

/// Demands, the candidates that cover them, and a goal.
#[derive(Clone, Debug)]
pub struct SelectInput {
    weights: Vec<f64>,
    covers: Lists,
    goal: SelectGoal,
    budget: Budget,
}

impl SelectInput {
    /// Demands with these weights, and for each candidate the numbers of those that it covers.
    ///
    /// # Errors
    /// A weight that is not positive and finite, a list that does not rise or names no demand, or a
    /// goal that all the candidates together do not reach.
    pub fn new(
        weights: Vec<f64>,
        covers: impl IntoIterator<Item = impl IntoIterator<Item = u32>>,
        goal: SelectGoal,
    ) -> Result<Self, MethodError> {
        Self::of_lists(weights, covers.into_iter().collect(), goal)
    }

    /// [`SelectInput::new`] for lists that are packed already.
    #[doc(hidden)]
    pub fn of_lists(
        weights: Vec<f64>,
        covers: Lists,
        goal: SelectGoal,
    ) -> Result<Self, MethodError> {
        let invalid = |cause: String| Err(MethodError::Invalid(cause));
        if let Some(demand) = weights.iter().position(|&own| !(own > 0.0 && own <= 1e200)) {
            return invalid(format!(
                "demand {demand} weighs {}; give a positive number",
                weights[demand]
            ));
        }
        let is_sound = |list: &[u32]| {
            list.is_sorted_by(|a, b| a < b)
                && list.last().is_none_or(|&last| (last as usize) < weights.len())
        };
        if let Some(site) = covers.iter().position(|list| !is_sound(list)) {
            return invalid(format!(
                "list the demands of candidate {site} in rising order, each below {}",
                weights.len()
            ));
        }
        let input = Self { weights, covers, goal, budget: Budget::default() };
        if let SelectGoal::FewestLeaving(most) = goal {
            let least = input.split(0..input.candidates())[1];
            if most.is_nan() || most < least {
                return invalid(format!(
                    "all the candidates together leave {least} uncovered; allow that much"
                ));
            }
        }
        Ok(input)
    }

    /// Limits the search. An evaluation is one trial of a move.
    #[must_use]
    pub fn with_budget(self, budget: Budget) -> Self {
        Self { budget, ..self }
    }

    /// The demands' weights.
    pub fn weights(&self) -> &[f64] {
        &self.weights
    }

    /// How many candidates there are.
    pub fn candidates(&self) -> usize {
        self.covers.len()
    }

    /// The demands that a candidate covers, in rising order.
    ///
    /// # Panics
    /// If there is no such candidate.
    pub fn covered_by(&self, candidate: usize) -> &[u32] {
        &self.covers[candidate]
    }

    /// The goal.
    pub fn goal(&self) -> SelectGoal {
        self.goal
    }

    /// The limits on the search.
    pub fn budget(&self) -> Budget {
        self.budget
    }

    /// The weights that these candidates cover, and leave uncovered.
    ///
    /// # Panics
    /// If one is no candidate.
    pub fn split(&self, sites: impl IntoIterator<Item = usize>) -> [f64; 2] {
        let mut is_covered = vec![false; self.weights.len()];
        sites
            .into_iter()
            .flat_map(|site| &self.covers[site])
            .for_each(|&demand| is_covered[demand as usize] = true);
        [true, false].map(|wanted| {
            Sum::of(
                self.weights
                    .iter()
                    .zip(&is_covered)
                    .filter(|own| *own.1 == wanted)
                    .map(|own| *own.0),
            )
        })
    }
}

/// A choice of sites.
#[derive(Clone, Debug, PartialEq)]
pub struct SelectAnswer {
    sites: Vec<usize>,
    bound: Option<f64>,
    details: Details,
}

impl SelectAnswer {
    /// The answer with these candidates, and no bound.
    pub fn new(sites: Vec<usize>) -> Self {
        Self { sites, bound: None, details: Details::default() }
    }

    /// Adds a proven bound.
    #[must_use]
    pub fn with_bound(self, bound: f64) -> Self {
        Self { bound: Some(bound), ..self }
    }

    /// The chosen candidates.
    pub fn sites(&self) -> &[usize] {
        &self.sites
    }

    /// No choice covers more weight than this, to 1e-11 of all the weight; or, for the fewest
    /// sites, none that reaches the goal has fewer.
    pub fn bound(&self) -> Option<f64> {
        self.bound
    }
}

crate::details::with_details!(SelectAnswer);
