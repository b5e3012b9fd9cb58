//! Claims about how a metric changes along `x`: that it is flat, its exponent, or a bound on its growth.

use geom_io::text::{exact, rounded};

use super::verdict::{Outcome, Verdict};
use crate::analysis::{Data, Estimate};
use crate::config::{Check, Claim, Towards};
use crate::document::Fault;
use crate::plan::{Setting, settings_text};
use crate::report::Selection;
use crate::report::curve::{grouped, stations};
use crate::stats;

/// A figure that is fitted to points, with its standard error about the fit if there is one.
type Fit = Option<(f64, Option<f64>)>;

/// A value of x, with each trial's value there.
type Samples = (f64, Vec<f64>);

pub(super) struct Trend<'a> {
    pub(super) data: &'a Data<'a>,
    pub(super) claim: &'a Claim,
    pub(super) column: usize,
    /// The claim's `min` and `max`.
    pub(super) bounds: [f64; 2],
}

impl Trend<'_> {
    /// It must hold at each setting of the method's other parameters, as in a mean over those the
    /// largest would hide the rest.
    pub(super) fn judge(&self, own: &Selection) -> Result<Verdict, Fault> {
        let plan = self.data.plan;
        if !plan.swept_columns.contains(&self.claim.x) {
            return self.of_curve(&own.blocks, &own.variants);
        }
        let scenes = self.curves(&plan.blocks, &own.blocks);
        let judge = |(name, variants): (String, Vec<usize>)| {
            Ok((name, self.over_scenes(&scenes, &variants)?))
        };
        let curves = self.curves(&plan.variants, &own.variants).into_iter().map(judge);
        let verdicts = curves.collect::<Result<Vec<_>, Fault>>()?;
        let count = verdicts.len();
        let held = verdicts.iter().filter(|own| own.1.outcome == Outcome::Held).count();
        let decisive = verdicts.into_iter().rev().max_by_key(|own| own.1.outcome);
        Ok(Verdict::all(decisive.map(|(name, verdict)| match count {
            1 => verdict,
            _ => verdict.after(&format!("held on {held} of {count} curves; at {name}, ")),
        })))
    }

    /// Parts blocks or variants into those that differ only in x, or in keys that change in step with
    /// it. Each part is named by what sets it apart.
    fn curves(&self, all: &[Setting], chosen: &[usize]) -> Vec<(String, Vec<usize>)> {
        let x = |place: usize| all[place].swept.get(&self.claim.x).map(ToString::to_string);
        let has_x = chosen.iter().any(|&place| x(place).is_some());
        let chosen = || chosen.iter().copied().filter(|&place| x(place).is_some() == has_x);
        let abreast = grouped(chosen().map(|place| (x(place), &all[place])));
        let varies = |differ: &dyn Fn(&Setting, &Setting) -> bool| {
            abreast.iter().any(|(_, group)| group.iter().any(|own| differ(own, group[0])))
        };
        let has_labels = varies(&|a, b| a.label != b.label);
        let mut keys: Vec<&String> = self.data.plan.swept_columns.iter().collect();
        keys.retain(|&key| varies(&|a, b| a.swept.get(key) != b.swept.get(key)));
        let name = |own: &Setting| {
            let values = settings_text(own.swept.iter().filter(|entry| keys.contains(&entry.0)));
            format!("{} {values}", if has_labels { &own.label } else { "" }).trim().to_owned()
        };
        grouped(chosen().map(|place| (name(&all[place]), place)))
    }

    /// The verdict on the mean over the scenes, unless one of them gives the opposite.
    fn over_scenes(
        &self,
        scenes: &[(String, Vec<usize>)],
        variants: &[usize],
    ) -> Result<Verdict, Fault> {
        let blocks: Vec<usize> = scenes.iter().flat_map(|own| &own.1).copied().collect();
        let mut whole = self.of_curve(&blocks, variants)?;
        if scenes.len() == 1 {
            return Ok(whole);
        }
        whole.evidence += &format!(", for the mean of {} scenes", scenes.len());
        for (name, blocks) in scenes.iter().filter(|_| whole.outcome != Outcome::Undecided) {
            let Verdict { outcome, evidence } = self.of_curve(blocks, variants)?;
            if ![Outcome::Undecided, whole.outcome].contains(&outcome) {
                return Ok(Verdict::undecided(format!(
                    "{}; but at {name}, {evidence}; choose with `where`",
                    whole.evidence
                )));
            }
        }
        Ok(whole)
    }

    fn of_curve(&self, blocks: &[usize], variants: &[usize]) -> Result<Verdict, Fault> {
        let Self { data, claim, column, .. } = *self;
        let settings =
            variants.iter().flat_map(|&own| blocks.iter().map(move |&block| (block, own)));
        let points = stations(data, settings, &claim.x)?.into_iter().map(|(x, settings)| {
            let trials = data.by_trial(&settings, column).into_iter().flatten();
            (x, trials.map(|value| data.without_rounding(column, value)).collect())
        });
        let verdict = match claim.check {
            Check::Flat => self.flat(&points.collect::<Vec<_>>()),
            _ => self.growth(points.collect()),
        };
        Ok(verdict.unwrap_or_else(|| {
            Verdict::undecided(
                "there are too few points to fit; a log-log fit leaves out any that are 0",
            )
        }))
    }

    fn flat(&self, points: &[Samples]) -> Option<Verdict> {
        let (change, x) = (fitted(points, relative_change)?, &self.claim.x);
        let [from, to] = [0, points.len() - 1].map(|end| exact(points[end].0));
        let margin = change.margin.map(|margin| 100.0 * margin);
        let percent = signed(Estimate { mean: 100.0 * change.mean, margin }, 1);
        let evidence =
            format!("the fitted line changes by {percent} % of the mean from {x} = {from} to {to}");
        let most = self.claim.within.unwrap_or_default();
        let verdict = Verdict::within(change, [-most, most], evidence);
        let hump = widest_gap(points).filter(|own| own.1.ends()[0] > most);
        let Some(([low, high], gap)) = hump.filter(|_| verdict.outcome == Outcome::Held) else {
            return Some(verdict);
        };
        Some(Verdict::undecided(format!(
            "{}, but no line fits: from {x} = {} to {} the mean changes by {:.0} % of it",
            verdict.evidence,
            exact(low),
            exact(high),
            100.0 * gap.mean
        )))
    }

    /// The verdict on an exponent.
    fn growth(&self, points: Vec<Samples>) -> Option<Verdict> {
        let Claim { metric, x, check, power, towards, .. } = self.claim;
        let (points, zeros): (Vec<_>, Vec<_>) =
            points.into_iter().partition(|own| own.0 > 0.0 && stats::mean(&own.1) > Some(0.0));
        let found = fitted(&points, exponent)?;
        let mut evidence =
            format!("the fitted exponent of {metric} against {x} is {}", signed(found, 2));
        if !zeros.is_empty() {
            let zeros: Vec<String> = zeros.iter().map(|own| rounded(own.0, 3)).collect();
            evidence += &format!(", without {x} = {}, as 0 has no logarithm", zeros.join(", "));
        }
        let (Check::BigO, Some(bound), Some(towards)) = (*check, *power, *towards) else {
            return Some(Verdict::within(found, self.bounds, evidence));
        };
        // A fixed cost bends the curve, and the claim is about its far end.
        if points.len() < 3 {
            return Some(Verdict::undecided(evidence + ", but two points cannot show a bend"));
        }
        let half = points.len().div_ceil(2);
        // A bound from above is met by anything that grows more slowly.
        let (bounds, nearest) = match towards {
            Towards::Zero => ([bound, f64::INFINITY], &points[..half]),
            Towards::Infinity => ([f64::NEG_INFINITY, bound], &points[points.len() - half..]),
        };
        let (whole, end) = (Verdict::within(found, bounds, evidence), fitted(nearest, exponent)?);
        if Verdict::within(end, bounds, String::new()).outcome == whole.outcome {
            return Some(whole);
        }
        Some(Verdict::undecided(format!(
            "{}, but {} from {x} = {} to {}; sweep nearer to the limit",
            whole.evidence,
            signed(end, 2),
            rounded(nearest[0].0, 3),
            rounded(nearest[half - 1].0, 3)
        )))
    }
}

fn signed(Estimate { mean, margin }: Estimate, decimals: usize) -> String {
    let margin = margin
        .filter(|&margin| margin > 0.0)
        .map_or_else(String::new, |margin| format!(" ± {margin:.decimals$}"));
    format!("{mean:+.decimals$}{margin}")
}

/// The x of the least mean and of the greatest, with their paired difference as a share of the mean.
fn widest_gap(points: &[Samples]) -> Option<([f64; 2], Estimate)> {
    let means: Vec<f64> = points.iter().map(|own| stats::mean(&own.1)).collect::<Option<_>>()?;
    let order = |a: &(&Samples, &f64), b: &(&Samples, &f64)| a.1.total_cmp(b.1);
    let all = || points.iter().zip(&means);
    let (low, high) = (all().min_by(order)?.0, all().max_by(order)?.0);
    let scale = Some(stats::mean(&means)?.abs()).filter(|&own| own > 0.0)?;
    let shares: Vec<f64> = high.1.iter().zip(&low.1).map(|(a, b)| (a - b) / scale).collect();
    Some(([low.0, high.0], Estimate::of(&shares)?))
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
    // A trial that is left out may have been a point's only one above 0.
    let positive = curve.iter().filter(|point| point.1 > 0.0);
    stats::slope(&positive.map(|point| (point.0.ln(), point.1.ln())).collect::<Vec<_>>())
}

/// A figure of the curve of means. The points share their seeds, so its interval is the jackknife's
/// over the trials. Where those all agree, it comes from the points' scatter about the fit.
fn fitted(points: &[Samples], fit: fn(&[(f64, f64)]) -> Fit) -> Option<Estimate> {
    let means: Vec<f64> = points.iter().map(|own| stats::mean(&own.1)).collect::<Option<_>>()?;
    let curve = |mean: &dyn Fn(usize) -> f64| -> Vec<_> {
        points.iter().enumerate().map(|(i, point)| (point.0, mean(i))).collect()
    };
    let (mean, scatter) = fit(&curve(&|i| means[i]))?;
    let count = points[0].1.len();
    let n = count as f64;
    let without =
        |trial: usize| fit(&curve(&|i| means[i] + (means[i] - points[i].1[trial]) / (n - 1.0)));
    let margin = if points.iter().any(|(_, trials)| trials.iter().any(|&own| own != trials[0])) {
        let fits = (0..count).map(|trial| Some(without(trial)?.0)).collect::<Option<Vec<_>>>();
        fits.and_then(|fits| {
            stats::margin(stats::deviation(&fits)? * (n - 1.0) / n.sqrt(), count - 1)
        })
    } else {
        let own = scatter.and_then(|error| stats::margin(error, points.len() - 2));
        (count > 1).then(|| own.unwrap_or(0.0))
    };
    Some(Estimate { mean, margin })
}
