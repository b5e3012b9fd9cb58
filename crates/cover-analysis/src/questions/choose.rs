//! The best of some given sites.

use std::f64::consts::TAU;

use area_exact::Demands;
use geom_core::kernel::messages::excerpt;
use geom_core::problems::{Budget, Scene, Select, SelectAnswer, SelectGoal, SelectInput};
use geom_core::{InputError, MethodError, Point, Warning, WarningKind};

use super::layout::{Bound, Layout};
use super::place_request::{ChoiceRequest, Wish, checked};
use super::plan::{NewCircle, misses};
use crate::analysis::Analysis;
use crate::doubts::and_more;
use crate::error::Error;
use crate::input::Circles;
use crate::run::{Run, Solved};

/// Runs a method for the problem `select`, and checks that its answer is a choice.
pub(super) fn select(
    demands: Demands,
    mut goal: SelectGoal,
    budget: Budget,
    run: &Run,
) -> Result<(Solved<SelectAnswer>, Option<Bound>), Error> {
    if let SelectGoal::FewestLeaving(room) = &mut goal {
        *room = room.max(0.0);
    }
    let input = SelectInput::of_lists(demands.weights, demands.covers, goal)?.with_budget(budget);
    let solved = run.solve::<Select>(&input)?;
    let mut sites = solved.sites().to_vec();
    sites.sort_unstable();
    let most = if let SelectGoal::MostWeight(count) = goal { count } else { usize::MAX };
    if !sites.is_sorted_by(|a, b| a < b)
        || sites.len() > most
        || sites.last().is_some_and(|&last| last >= input.candidates())
    {
        return Err(misses(
            solved.method,
            "it chose too many sites, one twice, or one that is no candidate",
        ));
    }
    let bound = solved.bound().map(|bound| match goal {
        SelectGoal::MostWeight(_) => Bound::Short((bound - input.split(sites)[0]).max(0.0)),
        _ => Bound::Count(bound.ceil() as usize),
    });
    Ok((solved, bound))
}

impl Analysis {
    fn given_candidates(&self) -> Result<&(Circles, Scene), Error> {
        self.candidates
            .as_deref()
            .ok_or_else(|| Error::request("there are no sites to choose from", "give {candidates}"))
    }

    /// How many candidates it has.
    pub fn candidate_count(&self) -> usize {
        self.candidates.as_ref().map_or(0, |own| own.0.len())
    }

    /// The id of the candidate at this index: the one that it was given, or else its number from 1.
    pub fn candidate_id(&self, index: usize) -> String {
        self.candidates
            .as_ref()
            .and_then(|own| own.0.id(index))
            .unwrap_or_else(|| index.saturating_add(1).to_string())
    }

    /// The names of the candidates' fields, each with its value for the one at this index.
    pub fn candidate_fields(&self, index: usize) -> Vec<(&str, &str)> {
        let Some((circles, _)) = self.candidates.as_deref().filter(|own| index < own.0.len())
        else {
            return Vec::new();
        };
        circles
            .field_names()
            .into_iter()
            .map(|name| (name, circles.field(name, index).unwrap_or_default()))
            .collect()
    }

    /// Which of its [candidates](crate::AnalysisBuilder::candidates) to use, beside the circles that are
    /// there, for the most ground or, if there are weights, the most of those. It takes a method for the
    /// problem `select`, needs no projection, and gives a bound beside its answer.
    ///
    /// # Errors
    /// There are no candidates; all of them together do not reach the target; they overlap in too many
    /// ways; or the method fails.
    pub fn choose(&self, request: &ChoiceRequest, run: &Run) -> Result<Solved<Layout>, Error> {
        let ((given, scene), deadline, context) =
            (self.given_candidates()?, request.limits.start()?, run.context());
        run.solver::<Select>()?;
        let all: Vec<NewCircle> =
            (0..given.len()).map(|index| NewCircle::of_candidate(scene, index)).collect();
        let (most, slack) = (self.coverage_with(&all, false, context)?, self.slack());
        let whole = most.whole().unwrap_or(most.counted());
        let needed = match request.aim {
            Wish::Best(count) => {
                MethodError::check_range("count", count, 1..=usize::MAX).map(|()| None)?
            }
            Wish::Fewest(None) => Some(most.counted()),
            Wish::Fewest(Some(target)) => Some(whole * checked(target)?),
        };
        if needed.is_some_and(|needed| needed > most.counted() + slack * whole) {
            return Err(self.out_of_reach(given, most.counted(), whole).into());
        }
        let before = self.coverage_with(&[], false, context)?.counted();
        let weight = self.weights.as_ref().map(|own| &*own.weight);
        let demands = area_exact::demands(
            &self.scene_with(&all, true)?,
            all.len(),
            weight,
            &context.stage(0.0, 0.1),
        )?;
        if demands.weights.is_empty() && most.counted() < whole {
            let advice = if self.circles.as_ref().is_some_and(|own| own.shares_table(given)) {
                "it also gives the existing circles, so pick out the candidates with {candidates_layer} or {candidates_where}"
            } else {
                "check that all files use one coordinate system, and the radius"
            };
            let about =
                given.error("no candidate covers anything that is open").with_advice(advice);
            self.warn([Warning::new(WarningKind::NoContact, about)]);
        }
        // So much may be left for nothing but rounding.
        let spare = 0.5 * slack.min(1e-12) * whole;
        let goal = match request.aim {
            Wish::Best(count) => SelectGoal::MostWeight(count),
            Wish::Fewest(_) => {
                SelectGoal::FewestLeaving(most.counted() - needed.unwrap_or_default() + spare)
            }
        };
        let (solved, bound) = select(
            demands,
            goal,
            deadline.budget(1.0)?,
            &run.with_context(context.stage(0.1, 1.0)),
        )?;
        let chosen = solved.sites().iter().map(|&site| all[site]).collect();
        let (circles, coverage) = match needed {
            Some(needed) => self.settle(chosen, Some(needed - spare), context)?,
            None => self.without_idle(chosen, context)?,
        };
        // The demands are each as exact as the whole, so their sum may be off by several slacks.
        if needed.is_some_and(|needed| coverage.counted() < needed - 100.0 * slack * whole) {
            return Err(misses(solved.method, "its choice does not reach the target"));
        }
        self.warn(self.doubt_of_repeats(given, &circles));
        let bound = bound.map(|bound| match bound {
            Bound::Short(short) => {
                Bound::Short(short.min(most.counted() - coverage.counted()).max(0.0))
            }
            Bound::Count(count) => Bound::Count(count.min(circles.len())),
        });
        context.report(1.0);
        Ok(solved.map(|answer| Layout {
            before,
            circles,
            coverage,
            bound,
            details: answer.details().clone(),
            units: self.units,
        }))
    }

    /// One site in two files differs by their rounding, and so adds a sliver, for which it may be chosen.
    fn doubt_of_repeats(&self, candidates: &Circles, chosen: &[NewCircle]) -> Option<Warning> {
        /// Of the radius: 5 m in 5 km, which four decimals of a degree may be off by.
        const NEAR: f64 = 1e-3;
        let existing = self.circle_rows();
        let repeated = |own: &NewCircle| {
            let room = NEAR * own.radius();
            existing.iter().position(|&[x, y, radius]| {
                (radius - own.radius()).abs() <= room
                    && self.distance(own.center(), Point::new(x, y)) <= room
            })
        };
        // A repeat lies within twice that of the other, so all that it adds is in a thin ring.
        let is_sliver =
            |own: &&NewCircle| own.lost_if_removed() <= 2.0 * NEAR * TAU * own.radius().powi(2);
        let mut repeats = chosen
            .iter()
            .filter(is_sliver)
            .filter_map(|own| Some((own.candidate()?, repeated(own)?)));
        let (candidate, circle) = repeats.next()?;
        let more = and_more(repeats.count());
        let cause = format!(
            "the chosen `{}`{more} is all but the same circle as the existing `{}`, and adds only a sliver; \
             if it is that site, take it out of the candidates",
            excerpt(&self.candidate_id(candidate)),
            excerpt(&self.id(circle)),
        );
        Some(Warning::new(WarningKind::SuspectRow, candidates.error(cause)))
    }

    fn out_of_reach(&self, candidates: &Circles, most: f64, whole: f64) -> InputError {
        // Rounded down, so that it can be given as the target.
        let share = (1e8 * most / whole).floor() / 1e6;
        let digits = (9.0 - whole.log10().floor()).clamp(0.0, 20.0) as usize;
        let [most, whole] =
            [most, whole].map(|own| format!("{own:.digits$}").parse::<f64>().unwrap_or(own));
        let cause = format!(
            "all the candidates{} together cover at most {share}% of the {} ({most} of {whole}), which is short of the target",
            if self.circle_count() > 0 { " and the existing circles" } else { "" },
            if self.weights.is_some() { "weight" } else { "region" },
        );
        candidates
            .error(cause)
            .with_advice("lower it, or give {target=max} for all that they reach")
    }
}
