//! A layout of several circles at once, held to its goal in the scene itself.

use geom_core::Details;
use geom_core::problems::{Budget, Goal, Place, PlaceAnswer};

use super::layout::Layout;
use super::place_request::{Deadline, PlaceRequest};
use super::plan::{NewCircle, misses};
use super::search_plane::placed;
use crate::analysis::Analysis;
use crate::error::Error;
use crate::run::{Run, Solved};

/// How often a layout that just misses its goal is mended. By the last time, a radius has grown by 2 %,
/// or a target by 128 times its shortfall.
const ATTEMPTS: i32 = 8;
/// The first step by which a radius grows, as a share of it: about the error of a circle's edge on
/// WGS84. It is four times as large at each attempt.
const FIRST_GROWTH: f64 = 1e-6;

impl Analysis {
    /// Where a number of circles should go, beside those that are there, for the most ground or, if
    /// there are weights, the most of those. It takes a method for the problem `place`; among weighted
    /// points, one for `select`, which chooses among the places where circles about them cross.
    ///
    /// Every figure is measured in the scene itself. A layout for a target reaches it, and has no circle
    /// that it could do without.
    ///
    /// # Errors
    /// As for [`check_searchable`](Self::check_searchable); the request is out of range; or the method
    /// fails.
    pub fn place(&self, request: &PlaceRequest, run: &Run) -> Result<Solved<Layout>, Error> {
        let (deadline, goal, context) =
            (request.limits.start()?, request.goal(self.units)?, run.context());
        if self.weights.is_some() && matches!(goal, Goal::SmallestRadius(_)) {
            return Err(Error::request(
                "the smallest radius is sought only for ground",
                "give a {radius}, or leave out {weights}",
            ));
        } else if self.weighted_points().is_some() {
            return self.place_among_points(&goal, request.free_centers, deadline, run);
        }
        let (method, before) =
            (run.solver::<Place>()?.name(), self.coverage_with(&[], false, context)?);
        let whole = before.whole().ok_or_else(|| Self::no_region("places for circles"))?;
        let target = if let Goal::FewestDisks { coverage, .. } = goal {
            Some(coverage)
        } else {
            self.weights.as_ref().map(|_| 1.0)
        };
        let solved = if target
            .is_some_and(|target| before.counted() >= whole * (target - self.slack().min(1e-12)))
        {
            Solved {
                answer: (
                    Vec::new(),
                    PlaceAnswer::new(Vec::new()).with_detail("evaluations", 0u64).details().clone(),
                ),
                method,
                seconds: 0.0,
            }
        } else {
            self.search(&goal, request.free_centers, deadline, run)?
        };
        let Solved { answer: (circles, details), seconds, .. } = solved;
        let (circles, coverage) = match goal {
            Goal::FewestDisks { coverage, .. } => self.settle(
                circles,
                Some(whole * (coverage - 0.5 * self.slack().min(1e-12))),
                context,
            )?,
            _ if self.weights.is_some() => self.without_idle(circles, context)?,
            _ => self.settle(circles, None, context)?,
        };
        context.report(1.0);
        Ok(Solved {
            answer: Layout {
                circles,
                coverage,
                before: before.counted(),
                bound: None,
                details,
                units: self.units,
            },
            method,
            seconds,
        })
    }

    /// The method's layout, mended if it just misses its goal in the scene itself.
    fn search(
        &self,
        goal: &Goal,
        free_centers: bool,
        deadline: Deadline,
        run: &Run,
    ) -> Result<Solved<(Vec<NewCircle>, Details)>, Error> {
        let solve = |beside: &[NewCircle],
                     goal: Goal,
                     fineness: f64,
                     budget: &dyn Fn() -> Result<Budget, geom_core::MethodError>,
                     run: &Run| {
            let radius = match goal {
                Goal::MostCoverage(ref radii) => {
                    radii.iter().copied().fold(f64::INFINITY, f64::min)
                }
                Goal::FewestDisks { radius, .. } => radius,
                Goal::SmallestRadius(count) => {
                    (self.scene()?.region_area().unwrap_or_default() / count as f64 / 2.6).sqrt()
                }
                _ => unreachable!("every goal is known here"),
            };
            let terrain = self.terrain(beside, radius * fineness, run.context())?;
            let input = terrain
                .pose(goal)?
                .with_free_centers(free_centers || !terrain.has_region())
                .with_budget(budget()?);
            let solved = run.solve::<Place>(&input)?;
            let circles = placed(&terrain, solved.circles())?;
            Ok::<_, Error>(solved.map(|answer| (circles, answer.details().clone())))
        };
        let mut solved = solve(&[], goal.clone(), 1.0, &|| deadline.budget(1.0), run)?;
        for attempt in 0..ATTEMPTS {
            let circles = &mut solved.answer.0;
            let found = self.coverage_with(circles, false, run.context())?;
            let share = found.counted() / found.whole().unwrap_or_default();
            match *goal {
                Goal::SmallestRadius(_) if self.earth().is_some() && share < 1.0 - self.slack() => {
                    let factor = 1.0 + FIRST_GROWTH * 4f64.powi(attempt);
                    circles
                        .iter_mut()
                        .for_each(|own| *own = NewCircle::new(own.center(), own.radius() * factor));
                }
                Goal::FewestDisks { radius, coverage } if share < coverage - self.slack() => {
                    // What is left is slight, so the first layout for it will do, on a finer chart.
                    let goal = Goal::FewestDisks {
                        radius,
                        coverage: (coverage + (coverage - share) * 2f64.powi(attempt)).min(1.0),
                    };
                    let more = solve(
                        circles,
                        goal,
                        0.01,
                        &|| Budget::new(Some(1), None),
                        &run.with_context(run.context().quiet()),
                    )?;
                    circles.extend(&more.0);
                    solved.seconds += more.seconds;
                }
                _ => return Ok(solved),
            }
        }
        Err(misses(solved.method, "its layout does not reach the goal"))
    }
}
