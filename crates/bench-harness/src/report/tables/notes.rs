//! The note under a table: how its figures were made, and what weakens them.

use geom_io::text::printable;

use super::body::{Body, Subject};
use crate::analysis::Pair;
use crate::comparison::{Limit, TUNING};
use crate::config::TableKind;
use crate::report::Selection;
use crate::report::curve::grouped;
use crate::report::selection::unbound;

pub(super) fn note(subject: &Subject<'_>, body: &Body) -> String {
    let settings: Vec<Pair> = body.lines.iter().flat_map(|line| line.settings.clone()).collect();
    let has_star =
        body.lines.iter().flat_map(|line| &line.cells).flatten().any(|cell| cell.ends_with('*'));
    let Selection { blocks, variants } = &subject.selection;
    let sentences = [
        Some(method(subject)),
        subject.data.reference_note(subject.table.columns.iter()),
        unbound(subject.data, (blocks, variants), &subject.table.only),
        choice(subject),
        untuned(subject),
        shared_budget(subject),
        body.budget.as_ref().map(|budget| format!("Every row has {budget}")),
        has_star.then(|| "* Some runs have no value, and are left out".into()),
        deterministic(subject, &settings),
        repeats(subject),
        lost_pairs(subject),
    ];
    // It says how the scene differs from the paper's, which a reader of both values must know.
    let description = &subject.data.plan.config.description;
    let source = (!subject.table.published.is_empty() && !description.is_empty())
        .then(|| printable(description));
    sentences
        .into_iter()
        .flatten()
        .map(|sentence| sentence + ".")
        .chain(source)
        .collect::<Vec<_>>()
        .join(" ")
}

fn method(Subject { data, table, selection, .. }: &Subject<'_>) -> String {
    let (trials, blocks) = (data.plan.config.trials, selection.blocks.len());
    if table.kind == TableKind::Tests {
        let units = match data.instances(&selection.blocks).len() {
            1 => format!("{trials} trials"),
            count => format!("the means of {count} instances"),
        };
        return format!(
            "Friedman's χ² over these methods, then Wilcoxon's W with Holm's correction, on {units}"
        );
    }
    let is_pooled =
        matches!(table.kind, TableKind::Methods | TableKind::Front) && table.equal.is_empty();
    let blocks = if is_pooled && blocks > 1 {
        format!(" of each of {blocks} blocks")
    } else {
        String::new()
    };
    match trials {
        1 => format!("One trial{blocks}"),
        _ => format!("Means over {trials} trials{blocks}, ± a 95 % interval"),
    }
}

/// How the settings were chosen, if they were.
fn choice(Subject { data, table, .. }: &Subject<'_>) -> Option<String> {
    let first = &table.columns[0];
    match table.equal.keys().next().map(String::as_str) {
        Some(_) if data.plan.config.trials == 1 => {
            Some("With no interval to go by, a setting may have been chosen by luck".into())
        }
        Some("seconds") => Some(format!(
            "Each method has its best {first} among the settings whose mean time is within the limit"
        )),
        Some(metric) => Some(format!(
            "Each method has its best {first} among the settings whose whole interval of {metric} meets the target"
        )),
        None if table.kind == TableKind::Front => Some(format!(
            "No setting has better means of both {first} and {}; rows whose intervals overlap are not told apart",
            table.columns[1]
        )),
        None => None,
    }
}

/// The methods that could have done better within a limit, if there are several to compare.
fn untuned(
    Subject { data, table, selection: Selection { blocks, variants }, columns }: &Subject<'_>,
) -> Option<String> {
    let mut labels = Vec::new();
    for limit in Limit::all(&table.equal).ok()? {
        let entrants = data
            .entrants_within((blocks, variants), &limit, columns[0])
            .ok()
            .filter(|all| all.len() > 1)?;
        for own in entrants {
            if data.is_untuned(&own, variants, &limit, columns[0]) && !labels.contains(&own.name) {
                labels.push(own.name);
            }
        }
    }
    (!labels.is_empty())
        .then(|| format!("Finer settings may do better for {}; {TUNING}", labels.join(", ")))
}

/// Tests have fewer pairs than trials if some runs have no value.
fn lost_pairs(Subject { data, table, selection, columns }: &Subject<'_>) -> Option<String> {
    if table.kind != TableKind::Tests {
        return None;
    }
    let settings: Vec<Pair> = selection.settings().collect();
    columns.iter().any(|&column| data.missing(&settings, column) > 0).then(|| {
        "Some runs have no value, so some tests rest on fewer; tests.csv has each n".into()
    })
}

/// The budget that the scenes give every method, if all give the same.
fn shared_budget(Subject { data, selection, .. }: &Subject<'_>) -> Option<String> {
    let mut budgets = selection.blocks.iter().map(|&block| data.plan.block_budget(block));
    let first = budgets.next().filter(|budget| !budget.is_empty())?;
    budgets.all(|budget| budget == first).then(|| format!("Every method had {first}"))
}

fn deterministic(Subject { data, table, .. }: &Subject<'_>, settings: &[Pair]) -> Option<String> {
    if table.columns == ["seconds"] {
        return None;
    }
    let labelled = settings.iter().map(|&(b, v)| (&data.plan.variants[v].label, (b, v)));
    let part = |(label, settings): (&String, Vec<Pair>)| match settings
        .iter()
        .filter(|&&setting| data.is_deterministic(setting))
        .count()
    {
        0 => None,
        count if count == settings.len() => Some(label.clone()),
        count => Some(format!("{label} (in {count} of {} settings)", settings.len())),
    };
    let parts: Vec<String> = grouped(labelled).into_iter().filter_map(part).collect();
    (!parts.is_empty()).then(|| {
        format!(
            "For {}, every trial gave the same answer, so the trials count as one, except in their times",
            parts.join(", ")
        )
    })
}

fn repeats(Subject { data, table, columns, .. }: &Subject<'_>) -> Option<String> {
    table.columns.iter().zip(columns).filter(|pair| data.plan.study.is_tested(pair.0)).find_map(
        |(name, &column)| {
            let earlier = data
                .repeated_metric(column)
                .filter(|earlier| table.columns.iter().any(|own| own == earlier))?;
            Some(format!(
                "In each block {name} is a fixed multiple of {earlier}, and no further evidence"
            ))
        },
    )
}
