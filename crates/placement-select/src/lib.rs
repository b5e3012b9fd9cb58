//! Chooses among candidate sites. Linking this crate registers the methods `lagrangian` and
//! `greedy` for the problem `select`.
//!
//! ```
//! use geom_core::problems::{SelectGoal, SelectInput};
//! use geom_core::{Context, Method};
//!
//! // The largest candidate is in no best pair.
//! let covers = [vec![1, 2], vec![0, 1], vec![2, 3]];
//! let input = SelectInput::new(vec![2.0, 3.0, 3.0, 2.0], covers, SelectGoal::MostWeight(2))?;
//! let answer = placement_select::Lagrangian::default().solve(&input, &Context::new(1))?;
//! assert_eq!((answer.sites(), answer.bound()), (&[1, 2][..], Some(10.0)));
//! # Ok::<(), geom_core::MethodError>(())
//! ```

mod anneal;
mod branch;
mod clock;
mod cover;
mod greedy;
mod improve;
mod instance;
mod moves;
mod penalties;
mod record;
mod relax;
mod search;

use geom_core::problems::{Select, SelectAnswer, SelectInput};
use geom_core::{Context, Method, MethodError, register_method};
use serde::{Deserialize, Serialize};

use self::clock::Clock;
use self::instance::Posed;

/// The method `lagrangian`.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Lagrangian {
    /// How long to search when the problem sets no budget, as a multiple of the usual.
    pub effort: f64,
}

impl Default for Lagrangian {
    fn default() -> Self {
        Self { effort: 1.0 }
    }
}

impl Method for Lagrangian {
    type Problem = Select;
    const NAME: &'static str = "lagrangian";
    const SUMMARY: &'static str =
        "annealing among the sites that a Lagrangian bound favours, with branch and bound";
    const PARAMETERS: &'static [(&'static str, &'static str)] =
        &[("effort", "how long to search with no budget set, as a multiple of the usual")];
    const FIGURES: Option<&'static [&'static str]> = Some(&["evaluations", "nodes"]);

    fn check(&self) -> Result<(), MethodError> {
        MethodError::check_range("effort", self.effort, 1e-6..=1e6)
    }

    fn solve(&self, input: &SelectInput, context: &Context) -> Result<SelectAnswer, MethodError> {
        let clock = Clock::start(input.budget(), context);
        let posed = Posed::new(input);
        let found = search::search(&posed, self.effort, clock);
        Ok(posed
            .answer(input, &found.record, Some(found.bound))
            .with_detail("evaluations", found.moves)
            .with_detail("nodes", found.nodes))
    }
}

register_method!(Lagrangian);

#[derive(Default, Serialize, Deserialize)]
struct Greedy {}

impl Method for Greedy {
    type Problem = Select;
    const NAME: &'static str = "greedy";
    const SUMMARY: &'static str = "adds the site that gains most, one at a time";
    const SOURCE: &'static str = "Church and ReVelle, The maximal covering location problem (1974)";
    const FIGURES: Option<&'static [&'static str]> = Some(&[]);

    fn solve(&self, input: &SelectInput, _: &Context) -> Result<SelectAnswer, MethodError> {
        Ok(greedy_answer(input))
    }
}

/// The answer of the method `greedy`.
#[doc(hidden)]
pub fn greedy_answer(input: &SelectInput) -> SelectAnswer {
    let posed = Posed::new(input);
    posed.answer(input, &greedy::greedy(&posed.instance, posed.aim), None)
}

register_method!(Greedy);
