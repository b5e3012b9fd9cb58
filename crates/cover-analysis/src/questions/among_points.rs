//! A layout for weighted points. Some best layout has all its centres in the deepest faces of the disks
//! about the points, so it is a choice among those.

use area_exact::Demands;
use area_exact::weights::{Weight, WeightedPoints};
use geom_core::kernel::numeric::Sum;
use geom_core::problems::{Budget, Goal, Select, SelectGoal};
use geom_core::{Context, Details, Point};
use placement_peaks::{Disks, Face};

use super::choose::select;
use super::layout::{Bound, Layout};
use super::open_points::OpenPoints;
use super::place_request::Deadline;
use super::plan::{NewCircle, misses};
use crate::analysis::Analysis;
use crate::error::Error;
use crate::run::{Run, Solved};

/// Points are merged until so few pairs of their disks meet, and their faces are in so few disks in
/// all. That takes a few seconds, so a time limit under 20 makes them smaller in proportion.
const MOST_PAIRS: f64 = 6e6;
const MOST_MEMBERS: f64 = 8e6;

/// The places to choose from.
struct Pool {
    circles: Vec<NewCircle>,
    demands: Demands,
    /// Whether no points were merged.
    is_exact: bool,
    /// For each face that is too thin to have been hit, how much its circle misses, the most first.
    misses: Vec<f64>,
}

impl Analysis {
    pub(super) fn place_among_points(
        &self,
        goal: &Goal,
        free_centers: bool,
        deadline: Deadline,
        run: &Run,
    ) -> Result<Solved<Layout>, Error> {
        let (method, context) = (run.solver::<Select>()?.name(), run.context());
        let (mut open, before) =
            (self.open_points(free_centers)?, self.coverage_with(&[], false, context)?);
        let (whole, mut details, mut bound) =
            (before.whole().unwrap_or_default(), Details::default(), None);
        let mut circles = Vec::new();
        let (circles, coverage) = match *goal {
            Goal::FewestDisks { radius, coverage } => {
                let needed = whole * (coverage - 0.5 * self.slack());
                bound = Some(Bound::Count(0));
                // Merged points leave a few of the true ones, which are then chosen for in turn.
                for turn in 0.. {
                    let left = open.left();
                    if Sum::of(left.iter().map(|own| own.1)) <= whole - needed {
                        break;
                    }
                    let pool = open.pool(&left, radius, deadline, context)?;
                    let budget = if turn == 0 {
                        deadline.budget(if pool.is_exact { 1.0 } else { 0.6 })?
                    } else {
                        Budget::new(Some(100_000), deadline.budget(0.3)?.max_seconds())?
                    };
                    let (count, run) = (
                        circles.len(),
                        if turn == 0 { run.clone() } else { run.with_context(context.quiet()) },
                    );
                    let found = open.choose(
                        pool,
                        SelectGoal::FewestLeaving(whole - needed),
                        (budget, deadline),
                        &mut circles,
                        &run,
                    )?;
                    if circles.len() == count {
                        return Err(misses(method, "its choice does not reach the target"));
                    } else if turn == 0 {
                        (details, bound) = found;
                    }
                }
                self.settle(circles, Some(needed), context)?
            }
            Goal::MostCoverage(ref radii) if radii.iter().all(|&radius| radius == radii[0]) => {
                let pool = open.pool(&open.left(), radii[0], deadline, context)?;
                let budget = deadline.budget(if pool.is_exact { 1.0 } else { 0.6 })?;
                (details, bound) = open.choose(
                    pool,
                    SelectGoal::MostWeight(radii.len()),
                    (budget, deadline),
                    &mut circles,
                    run,
                )?;
                // What merging hid may be worth a circle that the choice had no use for.
                let spare = if bound.is_none() { &radii[circles.len()..] } else { &[] };
                open.add_in_turn(spare, &mut circles, context)?;
                self.without_idle(circles, context)?
            }
            Goal::MostCoverage(ref radii) => {
                open.add_in_turn(radii, &mut circles, context)?;
                open.polish(&mut circles, deadline, context)?;
                self.without_idle(circles, context)?
            }
            _ => unreachable!("no other goal is taken with weights"),
        };
        context.report(1.0);
        Ok(Solved {
            answer: Layout {
                circles,
                coverage,
                before: before.counted(),
                bound,
                details,
                units: self.units,
            },
            method,
            seconds: deadline.seconds(),
        })
    }
}

impl OpenPoints<'_> {
    /// The deepest faces for these points, or if those are too many, for fewer that stand for them.
    fn pool(
        &self,
        points: &[(Point, f64)],
        radius: f64,
        deadline: Deadline,
        context: &Context,
    ) -> Result<Pool, Error> {
        let (earth, context, mut side) = (self.analysis.earth(), &context.quiet(), radius / 40.0);
        let share = deadline.budget(0.05)?.max_seconds().map_or(1.0, |own| own.clamp(0.02, 1.0));
        let mut merged = None;
        loop {
            let own: &[_] = merged.as_deref().unwrap_or(points);
            let (disks, is_coarse) =
                (Disks::new(own.iter().copied(), earth, radius, true)?, side > 0.5 * radius);
            let mut excess = disks.pairs() / (share * MOST_PAIRS);
            if excess <= 1.0 || is_coarse {
                let faces = disks.faces(&self.allowed, context)?;
                excess = faces.iter().map(|face| face.disks).sum::<usize>() as f64
                    / (share * MOST_MEMBERS);
                if excess <= 1.0 || is_coarse {
                    return self.pool_of(own, &faces, radius, merged.is_none(), context);
                }
            }
            // At best, the pairs fall as the fourth power of the side.
            side = (side * excess.powf(0.25).max(1.4)).min(0.6 * radius);
            merged = Some(Disks::merged(points, earth, side));
        }
    }

    fn pool_of(
        &self,
        points: &[(Point, f64)],
        faces: &[Face],
        radius: f64,
        is_exact: bool,
        context: &Context,
    ) -> Result<Pool, Error> {
        let (analysis, (places, weights)) = (self.analysis, points.iter().copied().unzip());
        let weight = Weight::Points(WeightedPoints::new(places, weights, analysis.earth()));
        let demands_of = |circles: &[NewCircle]| {
            Ok::<_, Error>(area_exact::demands(
                &analysis.bare_scene_with(circles)?,
                circles.len(),
                Some(&weight),
                context,
            )?)
        };
        let circle = |face: &Face| NewCircle::new(face.center, radius);
        let mut circles: Vec<NewCircle> = faces.iter().map(circle).collect();
        let mut demands = demands_of(&circles)?;
        let miss = |(face, list): (&Face, &[u32])| {
            let reached = Sum::of(list.iter().map(|&own| demands.weights[own as usize]));
            (reached < face.weight * (1.0 - 1e-12)).then_some(face.weight - reached)
        };
        let mut misses: Vec<f64> =
            faces.iter().zip(demands.covers.iter()).filter_map(miss).collect();
        misses.sort_by(|a, b| b.total_cmp(a));
        if is_exact && !misses.is_empty() {
            // A face where circles only touch may hold no place that numbers can name.
            let sure = Disks::new(points.iter().copied(), analysis.earth(), radius, false)?
                .faces(&self.allowed, context)?;
            circles.extend(
                sure.iter()
                    .map(circle)
                    .chain(points.iter().map(|own| NewCircle::new(own.0, radius))),
            );
            demands = demands_of(&circles)?;
        }
        Ok(Pool { circles, demands, is_exact, misses })
    }

    /// Adds the method's choice from a pool to the circles.
    fn choose(
        &mut self,
        pool: Pool,
        goal: SelectGoal,
        (budget, deadline): (Budget, Deadline),
        circles: &mut Vec<NewCircle>,
        run: &Run,
    ) -> Result<(Details, Option<Bound>), Error> {
        let (solved, bound) = select(pool.demands, goal, budget, run)?;
        for &site in solved.sites() {
            self.count(pool.circles[site], 1)?;
            circles.push(pool.circles[site]);
        }
        let bound = match (bound.filter(|_| pool.is_exact), goal) {
            (Some(Bound::Short(short)), SelectGoal::MostWeight(count)) => {
                Some(Bound::Short(short + pool.misses.iter().take(count).sum::<f64>()))
            }
            (bound, _) => bound.filter(|_| pool.misses.is_empty()),
        };
        if !pool.is_exact {
            self.polish(circles, deadline, run.context())?;
        }
        Ok((solved.details().clone(), bound))
    }

    /// Adds a circle of each radius at its best place, the largest first.
    fn add_in_turn(
        &mut self,
        radii: &[f64],
        circles: &mut Vec<NewCircle>,
        context: &Context,
    ) -> Result<(), Error> {
        let mut radii = radii.to_vec();
        radii.sort_by(|a, b| b.total_cmp(a));
        for radius in radii {
            let Some(best) = self.best_place(&self.left(), radius, context)? else { break };
            self.count(best.circle, 1)?;
            circles.push(best.circle);
        }
        Ok(())
    }

    /// Moves each circle to the best place about it while the others stay, until none gains by that.
    fn polish(
        &mut self,
        circles: &mut [NewCircle],
        deadline: Deadline,
        context: &Context,
    ) -> Result<(), Error> {
        const PASSES: usize = 5;
        for _ in 0..PASSES {
            let mut has_moved = false;
            for circle in
                circles.iter_mut().take_while(|_| !deadline.has_passed() && !context.should_stop())
            {
                self.count(*circle, -1)?;
                let near = self.left_in(NewCircle::new(circle.center(), 2.0 * circle.radius()))?;
                let gain = self.gain(*circle)?;
                if let Some(best) = self
                    .best_place(&near, circle.radius(), context)?
                    .filter(|best| best.gain > gain)
                {
                    (*circle, has_moved) = (best.circle, true);
                }
                self.count(*circle, 1)?;
            }
            if !has_moved {
                break;
            }
        }
        Ok(())
    }
}
