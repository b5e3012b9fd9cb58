//! Decides from the rows whether each of a paper's claims held.
//!
//! A verdict is *undecided* when the rows could not have gone the other way, or cannot tell.

mod bounds;
mod contests;
mod trends;
mod verdict;

use super::selection::{check_swept, unbound};
use super::sheet::Sheet;
use super::{Selection, each};
use crate::analysis::{Data, is_error};
use crate::comparison::Limit;
use crate::config::{Check, Claim};
use crate::document::Fault;
use crate::plan::Plan;

use self::verdict::{Outcome, Verdict};

/// What a method says of its own accuracy. A fault in the method may be in these too.
const SELF_ASSESSED: [&str; 3] = ["standard_error", "gap", "upper_bound"];

/// The claim's own variants, and those that they are held against.
fn sides(plan: &Plan, claim: &Claim) -> Result<(Selection, Vec<usize>), Fault> {
    let select = |methods| Selection::choose(plan, methods, &claim.only, !claim.equal.is_empty());
    let own = select(std::slice::from_ref(&claim.method))?;
    let mut rivals = select(&claim.against)?.variants;
    rivals.retain(|variant| !own.variants.contains(variant));
    Ok((own, rivals))
}

fn is_contest(check: Check) -> bool {
    matches!(check, Check::Best | Check::BestEverywhere | Check::Worst | Check::Beats | Check::Rank)
}

pub(super) fn check(plan: &Plan, claim: &Claim) -> Result<(), Fault> {
    let (_, rivals) = sides(plan, claim)?;
    let limits = Limit::all(&claim.equal)?;
    super::tables::check_limits(plan, &limits, &claim.metric)?;
    if limits.len() > usize::from(is_contest(claim.check)) {
        let message = "`equal` takes one limit here, and a check that has rivals";
        return Err(Fault::new("equal", message));
    }
    let is_label = plan.variants.iter().any(|variant| variant.label == claim.method);
    if !limits.is_empty() && !is_label {
        return Err(Fault::new("method", "`equal` chooses the setting; name the method alone"));
    }
    let has_bound = claim.min.is_some() || claim.max.is_some();
    let (is_met, need) = match claim.check {
        Check::Best | Check::BestEverywhere | Check::Worst | Check::Beats => {
            (!rivals.is_empty(), "a rival")
        }
        Check::Rank => (!rivals.is_empty() && has_bound, "a rival, and `min` or `max`"),
        Check::Mean | Check::Always => (has_bound, "`min` or `max`"),
        Check::Flat => {
            (check_swept(plan, "x", &claim.x).map(|()| claim.within.is_some())?, "`within`")
        }
        Check::Exponent => (has_bound && !claim.x.is_empty(), "`x`, and `min` or `max`"),
        Check::BigO => {
            check_swept(plan, "x", &claim.x)?;
            (claim.power.is_some() && claim.towards.is_some(), "`power` and `towards`")
        }
    };
    if is_met {
        Ok(())
    } else {
        Err(Fault::new("check", format!("this check needs {need}; add it")))
    }
}

/// What keeps a claim from being judged as it is written. It is no error, as a stored config may
/// have it.
pub(super) fn flaw(claim: &Claim) -> Option<&'static str> {
    let takes_bounds =
        matches!(claim.check, Check::Rank | Check::Mean | Check::Always | Check::Exponent);
    if claim.p.is_some_and(|p| !(0.0 < p && p < 1.0)) {
        Some("`p` is not between 0 and 1; write 5 % as 0.05")
    } else if claim.min.zip(claim.max).is_some_and(|(min, max)| min > max) {
        Some("`min` is above `max`; swap them")
    } else if claim.min.or(claim.max).is_some() && !takes_bounds {
        Some("this check takes no `min` or `max`; remove them")
    } else if claim.p.is_some() && claim.check != Check::Beats {
        Some("only the check `beats` makes a test; use that, or remove `p`")
    } else {
        None
    }
}

pub(super) fn sheet(data: &Data<'_>) -> Result<Option<Sheet>, Fault> {
    let claims = &data.plan.config.claims;
    let lines = each("claims", claims, |claim| {
        let Verdict { outcome, evidence } = judge(data, claim)?;
        let is_own_word = outcome == Outcome::Held && SELF_ASSESSED.contains(&&*claim.metric);
        let word = if is_own_word { "self-reported" } else { outcome.word() };
        Ok(vec![word.into(), claim.text.clone(), evidence + &caveat(data, claim)?])
    })?;
    let rows = std::iter::once(["Verdict", "Claim", "Evidence"].map(str::to_owned).to_vec())
        .chain(lines)
        .collect();
    let reference = data.reference_note(claims.iter().map(|claim| &claim.metric));
    let reference = reference.map_or_else(String::new, |text| format!(" {text}."));
    Ok((!claims.is_empty()).then(|| Sheet {
        name: "claims".into(),
        title: "Claims".into(),
        note: format!("Each p has Holm's correction, and ± gives a 95 % interval.{reference}"),
        rows,
        prose: true,
    }))
}

fn judge(data: &Data<'_>, claim: &Claim) -> Result<Verdict, Fault> {
    let (own, rivals) = sides(data.plan, claim)?;
    let column = data.column("metric", &claim.metric)?;
    if let Some(flaw) = flaw(claim) {
        return Ok(Verdict::undecided(flaw));
    } else if let Some(doubt) = doubt_of_reference(data, claim, &own, column) {
        return Ok(Verdict::undecided(doubt));
    }
    let rivals_too = rivals.iter().filter(|_| is_contest(claim.check));
    let variants: Vec<usize> = own.variants.iter().chain(rivals_too).copied().collect();
    if let Some(doubt) = unbound(data, (&own.blocks, &variants), &claim.only) {
        return Ok(Verdict::undecided(doubt + "; name the scenes or the variants that are meant"));
    }
    if is_contest(claim.check) && claim.metric.ends_with("_area") {
        Ok(Verdict::undecided("no area is better than another; compare `rel_error`"))
    } else if is_contest(claim.check) {
        contests::judge(data, claim, (&own, &rivals), column)
    } else {
        bounds::judge(data, claim, &own, column)
    }
}

/// Why a claim about errors says nothing: it is about the very runs that define the truth, or about an
/// exact method that a rougher one is to measure.
fn doubt_of_reference(
    data: &Data<'_>,
    claim: &Claim,
    own: &Selection,
    column: usize,
) -> Option<String> {
    /// Exact methods agree more closely than this.
    const ROUGH: f64 = 1e-9;
    let (plan, config) = (data.plan, &data.plan.config);
    let exact = plan.study.default_reference;
    let reference = config.reference.as_deref().or(exact).filter(|_| is_error(&claim.metric))?;
    own.variants.iter().find_map(|&variant| {
        let (setting, settings) = (&plan.variants[variant], own.of(variant).collect::<Vec<_>>());
        let (method, name) = (&*config.methods[setting.entry].name, &setting.name);
        let is_off = || {
            data.trials.place("rel_error").and_then(|own| data.mean(&settings, own)) > Some(ROUGH)
        };
        if method == reference && data.values(&settings, column).iter().all(|&error| error == 0.0) {
            Some(format!(
                "{name} is the reference, so its error is 0 by definition; name another `reference`"
            ))
        } else {
            (method != reference && Some(method) == exact && is_off()).then(|| {
                format!(
                    "{name} is exact, so its error is that of {reference}; name another `reference`"
                )
            })
        }
    })
}

/// What a reader should know of the metric.
fn caveat(data: &Data<'_>, claim: &Claim) -> Result<String, Fault> {
    let metric = &claim.metric;
    Ok(match data.repeated_metric(data.column("metric", metric)?) {
        _ if SELF_ASSESSED.contains(&&**metric) => {
            format!("; {metric} is the method's own account of its error, and not a measurement")
        }
        Some(earlier) if is_contest(claim.check) => {
            format!(
                "; {metric} is a fixed multiple of {earlier} in each block, so this repeats that"
            )
        }
        _ if is_contest(claim.check)
            && !metric.ends_with("_area")
            && !data.plan.study.is_tested(metric) =>
        {
            format!("; less {metric} is taken to be better")
        }
        _ => String::new(),
    })
}
