//! Plans against `area` on their circles, and bounds against other plans.

use disccover::rand::RngExt;
use disccover::{
    Analysis, ChoiceRequest, Coverage, NewCircle, NewSite, PlaceRequest, Run, SiteRequest,
};

use crate::scenes::{Case, Row, Weighing, figures, less, same};
use crate::{Fault, require};

/// The place among an area and a weight of the one that a plan is for.
fn aim(case: &Case) -> usize {
    usize::from(case.weighing != Weighing::Ground)
}

/// What the existing circles and these cover.
fn with(case: &Case, analysis: &Analysis, new: &[Row]) -> Result<[f64; 2], Fault> {
    Ok(case.covered_by(analysis, &[&case.circles, new].concat())?)
}

/// A plan's figures are those of `area` on it, and on it without each circle. Returns those losses.
fn check_figures(
    case: &Case,
    analysis: &Analysis,
    new: &[NewCircle],
    coverage: &Coverage,
) -> Result<Vec<f64>, Fault> {
    let rows: Vec<Row> =
        new.iter().map(|own| [own.center().x, own.center().y, own.radius()]).collect();
    let (all, slack) = (with(case, analysis, &rows)?, case.slack(coverage));
    same("the plan", figures(coverage), all, slack)?;
    let loss = |(index, own): (usize, &NewCircle)| {
        let lost = less(all, with(case, analysis, &[&rows[..index], &rows[index + 1..]].concat())?);
        same(
            "a new circle removed",
            [own.lost_if_removed(), own.weight_lost_if_removed().unwrap_or(0.0)],
            lost,
            slack,
        )?;
        Ok(lost[aim(case)])
    };
    new.iter().enumerate().map(loss).collect()
}

/// A plan meets its target, and would not without any one circle.
fn check_target(
    case: &Case,
    coverage: &Coverage,
    losses: &[f64],
    wanted: f64,
) -> Result<(), Fault> {
    let (covered, slack) = (figures(coverage)[aim(case)], case.slack(coverage)[aim(case)]);
    require(covered >= wanted - slack, || format!("{covered} misses the target of {wanted}"))?;
    require(losses.iter().all(|loss| covered - loss < wanted + slack), || {
        format!("{losses:?}: a circle can go")
    })
}

/// Leaves so few circles that there is something to plan, in a region.
fn prepare(case: &mut Case) -> Result<Analysis, Fault> {
    case.circles.truncate(case.rng.random_range(0..4));
    case.has_region |= case.weighing == Weighing::Ground;
    Ok(case.analysis()?)
}

pub(crate) fn candidates(case: &mut Case) -> Result<(), Fault> {
    case.circles.truncate(case.rng.random_range(0..3));
    let (sites, run) = (case.more(4), Run::default());
    let analysis = case.builder(&case.circles).candidates(case.space.circles(&sites)).build()?;
    let choice = |set: u32| {
        let rows: Vec<Row> =
            (0..4).filter(|own| set >> own & 1 == 1).map(|own| sites[own]).collect();
        Ok((rows.len(), with(case, &analysis, &rows)?[aim(case)]))
    };
    let choices = (0..16).map(choice).collect::<Result<Vec<_>, Fault>>()?;
    let best =
        |count| choices.iter().filter(|own| own.0 <= count).map(|own| own.1).fold(0.0, f64::max);

    let pair = analysis.choose(&ChoiceRequest::best(2), &run)?;
    check_figures(case, &analysis, pair.circles(), pair.coverage())?;
    let (found, slack) =
        (figures(pair.coverage())[aim(case)], case.slack(pair.coverage())[aim(case)]);
    let is_bounded = pair.upper_bound().is_some_and(|bound| bound >= best(2) - slack);
    require(is_bounded && pair.is_optimal() && found >= best(2) - slack, || {
        format!("{found}, bound by {:?}, where the best pair has {}", pair.upper_bound(), best(2))
    })?;

    let few = analysis.choose(&ChoiceRequest::fewest_without_loss(), &run)?;
    check_target(
        case,
        few.coverage(),
        &check_figures(case, &analysis, few.circles(), few.coverage())?,
        best(4),
    )?;
    let suffice = (0..=4).find(|&count| best(count) >= best(4));
    require(few.lower_bound() <= suffice, || {
        format!("the bound is {:?}, and {suffice:?} suffice", few.lower_bound())
    })
}

pub(crate) fn site(case: &mut Case) -> Result<(), Fault> {
    if !case.space.is_local() && case.weighing != Weighing::Points {
        return candidates(case);
    }
    let (analysis, radius) =
        (prepare(case)?, case.space.radius([0.5, 1.0, 2.5][case.rng.random_range(0..3)]));
    // About a pole, a search among weights may use its whole budget, which takes a minute.
    let is_cut_short = case.space.earth.is_some() && case.weighing != Weighing::Ground;
    let budget = is_cut_short.then(|| ("max_evaluations".into(), 100_000.into()));
    let run = Run::default().with_parameters(budget.into_iter().collect());
    let plan = analysis.sites(&SiteRequest::new(radius), &run)?;
    let circles: Vec<_> = plan.sites().iter().map(NewSite::circle).collect();
    let (losses, slack) = (
        check_figures(case, &analysis, &circles, plan.coverage())?,
        case.slack(plan.coverage())[aim(case)],
    );
    let (gain, bound) =
        plan.sites().first().map_or((0.0, Some(0.0)), |own| (own.gain(), own.upper_bound()));
    same("the gain", [gain, 0.0], [losses.iter().sum(), 0.0], [slack; 2])?;
    let before = with(case, &analysis, &[])?[aim(case)];
    for [x, y, _] in case.more(8) {
        let other = with(case, &analysis, &[[x, y, radius.value]])?[aim(case)] - before;
        require(bound.is_none_or(|bound| other.max(gain) <= bound + slack), || {
            format!("({x}, {y}) gains {other}, over {bound:?}")
        })?;
    }
    Ok(())
}

pub(crate) fn place(case: &mut Case) -> Result<(), Fault> {
    if !case.space.is_local() && case.weighing != Weighing::Points {
        return candidates(case);
    }
    let (analysis, radius) =
        (prepare(case)?, case.space.radius([2.0, 3.5][case.rng.random_range(0..2)]));
    let target = [None, Some(0.8), Some(1.0)][case.rng.random_range(0..3)];
    let request = target.map_or(PlaceRequest::most_coverage(3, radius), |share| {
        PlaceRequest::fewest(radius, share)
    });
    let layout = analysis.place(&request.with_max_evaluations(60), &Run::default())?;
    let coverage = layout.coverage();
    let losses = check_figures(case, &analysis, layout.circles(), coverage)?;
    let whole = coverage.weight().map(|own| own.total()).or(coverage.region_area()).unwrap_or(0.0);
    target.map_or(Ok(()), |share| check_target(case, coverage, &losses, share * whole))
}
