//! Claims that bound one method's values, or their trend. Each is judged on a 95 % interval, and is
//! undecided if that reaches both sides of a bound.

use geom_io::text::{exact, rounded};

use super::verdict::{Outcome, Verdict};
use crate::analysis::{Data, Estimate, Pair};
use crate::config::{Check, Claim, Towards};
use crate::document::Fault;
use crate::report::Selection;
use crate::report::curve::{Station, stations};
use crate::report::tables::{digits, with_margin};
use crate::stats;

/// A figure that is fitted to points, with its standard error about the fit if there is one.
type Fit = Option<(f64, Option<f64>)>;

pub(super) fn judge(
    data: &Data<'_>,
    claim: &Claim,
    own: &Selection,
    column: usize,
) -> Result<Verdict, Fault> {
    let settings: Vec<Pair> = own.settings().collect();
    let (missing, runs) =
        (data.missing(&settings, column), settings.len() * data.plan.config.trials);
    let lacking = (missing > 0).then(|| Verdict::lacking(&claim.method, missing, runs));
    let bounds = [claim.min.unwrap_or(f64::NEG_INFINITY), claim.max.unwrap_or(f64::INFINITY)];
    let Claim { metric, x, .. } = claim;
    let verdict = match claim.check {
        // One value out of bounds settles it, whatever the missing ones were.
        Check::Always => {
            return Ok(Verdict::all(
                always(data, &settings, column, bounds).into_iter().chain(lacking),
            ));
        }
        _ if lacking.is_some() => lacking,
        Check::Mean => data.estimate(&settings, column).map(|mean| {
            let evidence = format!("the mean is {}", with_margin(mean, digits(metric)));
            within(mean, bounds, evidence + &pooled(data, own, column).unwrap_or_default())
        }),
        Check::Flat => {
            let stations = stations(data, own.settings(), x)?;
            let most = claim.within.unwrap_or_default();
            fitted(data, &stations, column, relative_change).map(|change| {
                let [from, to] = [0, stations.len() - 1].map(|end| exact(stations[end].0));
                let percent = signed(
                    Estimate {
                        mean: 100.0 * change.mean,
                        margin: change.margin.map(|margin| 100.0 * margin),
                    },
                    1,
                );
                let evidence = format!(
                    "the fitted line changes by {percent} % of the mean from {x} = {from} to {to}"
                );
                within(change, [-most, most], evidence)
            })
        }
        _ => growth(data, claim, stations(data, own.settings(), x)?, column, bounds),
    };
    Ok(verdict.unwrap_or_else(|| {
        Verdict::undecided(
            "there are too few points to fit; a log-log fit leaves out any that are 0",
        )
    }))
}

/// The verdict on an exponent.
fn growth(
    data: &Data<'_>,
    claim: &Claim,
    mut stations: Vec<Station>,
    column: usize,
    bounds: [f64; 2],
) -> Option<Verdict> {
    let Claim { metric, x, .. } = claim;
    let power = fitted(data, &stations, column, exponent)?;
    let evidence = format!("the fitted exponent of {metric} against {x} is {}", signed(power, 2));
    let (Check::BigO, Some(bound), Some(towards)) = (claim.check, claim.power, claim.towards)
    else {
        return Some(within(power, bounds, evidence));
    };
    stations.sort_by(|a, b| a.0.total_cmp(&b.0));
    let half = stations.len().div_ceil(2);
    // A bound from above is met by anything that grows more slowly.
    let (bounds, nearest) = match towards {
        Towards::Zero => ([bound, f64::INFINITY], &stations[..half]),
        Towards::Infinity => ([f64::NEG_INFINITY, bound], &stations[stations.len() - half..]),
    };
    let whole = within(power, bounds, evidence);
    // A fixed cost bends the curve, and the claim is about its far end.
    Some(match fitted(data, nearest, column, exponent) {
        Some(end) if within(end, bounds, String::new()).outcome != whole.outcome => {
            Verdict::undecided(format!(
                "{}, but {} from {x} = {} to {}; sweep nearer to the limit",
                whole.evidence,
                signed(end, 2),
                rounded(nearest[0].0, 3),
                rounded(nearest[half - 1].0, 3)
            ))
        }
        _ => whole,
    })
}

fn signed(Estimate { mean, margin }: Estimate, decimals: usize) -> String {
    let margin = margin
        .filter(|&margin| margin > 0.0)
        .map_or_else(String::new, |margin| format!(" ± {margin:.decimals$}"));
    format!("{mean:+.decimals$}{margin}")
}

/// The range of the variants' own means, if a mean is over several.
fn pooled(data: &Data<'_>, own: &Selection, column: usize) -> Option<String> {
    let mean = |&variant: &usize| data.mean(&own.of(variant).collect::<Vec<_>>(), column);
    let means: Vec<f64> = own.variants.iter().filter_map(mean).collect();
    let end = |share| Some(rounded(stats::quantile(&means, share)?, 3));
    let (least, most) = (end(0.0)?, end(1.0)?);
    (means.len() > 1).then(|| {
        format!(", pooled over {} variants whose means run from {least} to {most}", means.len())
    })
}

fn within(found: Estimate, [min, max]: [f64; 2], evidence: String) -> Verdict {
    if found.margin.is_none() {
        return Verdict::undecided(evidence + ", but one trial gives no interval");
    }
    let outcome = match found.ends() {
        [low, high] if min <= low && high <= max => Outcome::Held,
        [low, high] if high < min || max < low => Outcome::Failed,
        _ => Outcome::Undecided,
    };
    Verdict { outcome, evidence }
}

fn always(
    data: &Data<'_>,
    settings: &[Pair],
    column: usize,
    [min, max]: [f64; 2],
) -> Option<Verdict> {
    let values = data.values(settings, column);
    let (least, most) = (stats::quantile(&values, 0.0)?, stats::quantile(&values, 1.0)?);
    let is_score = column != data.plan.study.score_count();
    let repeated = settings.iter().filter(|&&setting| is_score && data.is_deterministic(setting));
    let repeats: usize =
        repeated.map(|&setting| data.values(&[setting], column).len().saturating_sub(1)).sum();
    let [from, to] = [least, most].map(|end| rounded(end, digits(&data.trials.columns[column])));
    let evidence = format!("from {from} to {to} over {} distinct runs", values.len() - repeats);
    Some(Verdict::new(min <= least && most <= max, evidence))
}

/// How much the least-squares line changes from end to end, as a share of the mean.
fn relative_change(curve: &[(f64, f64)]) -> Fit {
    let (slope, error) = stats::slope(curve)?;
    let mean = stats::mean(&curve.iter().map(|point| point.1).collect::<Vec<_>>())?;
    let span = curve.last()?.0 - curve.first()?.0;
    let share = |slope: f64| if slope == 0.0 { 0.0 } else { slope * span / mean.abs() };
    Some((share(slope), error.map(share)))
}

fn exponent(curve: &[(f64, f64)]) -> Fit {
    let positive = curve.iter().filter(|point| point.0 > 0.0 && point.1 > 0.0);
    stats::slope(&positive.map(|point| (point.0.ln(), point.1.ln())).collect::<Vec<_>>())
}

/// A figure of the curve of means. The points share their seeds, so its interval is the jackknife's
/// over the trials. Where those cannot vary, it comes from the points' scatter about the fit.
fn fitted(
    data: &Data<'_>,
    stations: &[Station],
    column: usize,
    fit: fn(&[(f64, f64)]) -> Fit,
) -> Option<Estimate> {
    let trials = |(_, settings): &Station| data.by_trial(settings, column).into_iter().collect();
    let values: Vec<Vec<f64>> = stations.iter().map(trials).collect::<Option<_>>()?;
    let means: Vec<f64> = values.iter().map(|values| stats::mean(values)).collect::<Option<_>>()?;
    let curve = |mean: &dyn Fn(usize) -> f64| -> Vec<_> {
        stations.iter().enumerate().map(|(i, station)| (station.0, mean(i))).collect()
    };
    let (mean, scatter) = fit(&curve(&|i| means[i]))?;
    let count = data.plan.config.trials;
    let n = count as f64;
    let without =
        |trial: usize| fit(&curve(&|i| means[i] + (means[i] - values[i][trial]) / (n - 1.0)));
    let jackknife = || {
        let fits: Vec<f64> =
            (0..count).map(|trial| Some(without(trial)?.0)).collect::<Option<_>>()?;
        stats::margin(stats::deviation(&fits)? * (n - 1.0) / n.sqrt(), count - 1)
    };
    let own = scatter.and_then(|error| stats::margin(error, stations.len().saturating_sub(2)));
    let varies = values.iter().any(|trials| trials.iter().any(|&value| value != trials[0]));
    let margin = if varies { jackknife() } else { own.or((count > 1).then_some(0.0)) };
    Some(Estimate { mean, margin })
}
