//! Claims that bound one method's values, or their trend. Each is judged on a 95 % interval, and is
//! undecided if that reaches both sides of a bound.

use geom_io::text::rounded;

use super::trends::Trend;
use super::verdict::Verdict;
use crate::analysis::{Data, Pair};
use crate::config::{Check, Claim};
use crate::document::Fault;
use crate::report::Selection;
use crate::report::tables::{digits, with_margin};
use crate::stats;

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
    let verdict = match (claim.check, lacking) {
        // One value out of bounds settles it, whatever the missing ones were.
        (Check::Always, lacking) => {
            Verdict::all(always(data, &settings, column, bounds).into_iter().chain(lacking))
        }
        (_, Some(lacking)) => lacking,
        (Check::Mean, _) => Verdict::all(data.estimate(&settings, column).map(|mean| {
            let evidence = format!("the mean is {}", with_margin(mean, digits(&claim.metric)));
            Verdict::within(mean, bounds, evidence + &pooled(data, own, column).unwrap_or_default())
        })),
        _ => Trend { data, claim, column, bounds }.judge(own)?,
    };
    Ok(verdict)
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
