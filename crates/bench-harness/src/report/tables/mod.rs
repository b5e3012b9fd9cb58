//! The tables that a config asks for, with the paper's values beside the run's.

mod body;
mod notes;

use std::collections::BTreeMap;

use geom_core::suggestion;
use geom_io::text::rounded;

use self::body::{Body, FRIEDMAN, Line, Subject};
use super::Selection;
use super::sheet::Sheet;
use crate::analysis::{Data, Estimate};
use crate::comparison::Limit;
use crate::config::{Table, TableKind};
use crate::document::Fault;
use crate::plan::Plan;
use crate::trials::SKIPPED;

/// The config's tables, or else the means and the tests of the tested metrics, and with ladders the
/// means at equal time.
pub(super) fn wanted(plan: &Plan) -> Vec<Table> {
    if !plan.config.tables.is_empty() {
        return plan.config.tables.clone();
    }
    let columns: Vec<String> = plan.study.tested().map(str::to_owned).collect();
    let table = |name: &str, title: &str, kind| Table {
        name: name.into(),
        title: title.into(),
        kind,
        columns: columns.clone(),
        ..Table::default()
    };
    let tests = (plan.own_variants().len() > 1)
        .then(|| table("tests", "Significance tests", TableKind::Tests));
    let fair = plan.config.budgets.as_ref().map(|budgets| Table {
        equal: [("seconds".into(), budgets.max_seconds.into())].into_iter().collect(),
        ..table("equal-time", "At equal time", TableKind::Methods)
    });
    [table("means", &plan.config.title, TableKind::Methods)]
        .into_iter()
        .chain(tests)
        .chain(fair)
        .collect()
}

fn select(plan: &Plan, table: &Table) -> Result<Selection, Fault> {
    let has_ladders = !table.equal.is_empty() || table.kind == TableKind::Front;
    Selection::choose(plan, &table.methods, &table.only, has_ladders)
}

/// Checks limits within which the best setting by `metric` will be chosen.
pub(super) fn check_limits(plan: &Plan, limits: &[Limit], metric: &str) -> Result<(), Fault> {
    let longest = plan.config.budgets.as_ref().map_or(f64::INFINITY, |budgets| budgets.max_seconds);
    let message = if limits.iter().any(|limit| limit.metric == metric) {
        format!(
            "`{metric}` is both held equal and compared; compare another metric, in the first column"
        )
    } else if limits.iter().any(|limit| limit.is_time() && limit.value > longest) {
        format!("the ladders stop at `max_seconds` = {longest}; raise that, or lower this time")
    } else {
        return Ok(());
    };
    Err(Fault::new("equal", message))
}

pub(super) fn check(plan: &Plan, table: &Table) -> Result<(), Fault> {
    select(plan, table)?;
    if table.columns.is_empty() {
        return Err(Fault::new("columns", "`columns` is empty; name a metric"));
    } else if table.kind == TableKind::Front && table.columns.len() < 2 {
        return Err(Fault::new(
            "columns",
            "a front needs two columns; name the error, then the cost",
        ));
    } else if !table.equal.is_empty() && table.kind != TableKind::Methods {
        return Err(Fault::new("equal", "`equal` makes a table of its own kind; remove `kind`"));
    }
    check_limits(plan, &Limit::all(&table.equal)?, &table.columns[0])?;
    let rows = plan
        .variants
        .iter()
        .chain(&plan.blocks)
        .map(|setting| setting.name.as_str())
        .chain([FRIEDMAN]);
    for (row, values) in &table.published {
        let fault = |message| Err(Fault::new(format!("published.{row}"), message));
        if !rows.clone().any(|name| name == row) {
            return fault(format!("the table has no row `{row}`; {}", suggestion(row, rows)));
        } else if values.len() != table.columns.len() {
            return fault(format!(
                "`{row}` needs a value for each of the {} columns; write nan for a gap",
                table.columns.len()
            ));
        }
    }
    Ok(())
}

/// Errors and times are noisy; answers are not.
pub(super) fn digits(column: &str) -> usize {
    let is_noisy = ["seconds", "excess", "shortfall"].contains(&column);
    if column.ends_with("error") || is_noisy { 3 } else { 6 }
}

fn figure(value: Option<f64>, digits: usize) -> String {
    value.map_or_else(|| "–".into(), |value| rounded(value, digits))
}

/// A mean, and its margin unless that is none or nothing.
pub(super) fn with_margin(Estimate { mean, margin }: Estimate, digits: usize) -> String {
    match margin.filter(|&margin| margin > 0.0) {
        Some(margin) => format!("{} ± {}", rounded(mean, digits), rounded(margin, 2)),
        None => rounded(mean, digits),
    }
}

pub(super) fn build(data: &Data<'_>, table: &Table) -> Result<Sheet, Fault> {
    let selection = select(data.plan, table)?;
    let columns = table.columns.iter().map(|name| data.column("columns", name));
    let subject = Subject { data, table, selection, columns: columns.collect::<Result<_, _>>()? };
    let mut body = subject.body()?;
    if let Some(top) = table.top {
        subject.sort_best_first(&mut body.lines);
        body.lines.truncate(top);
    }
    body.share_budget();
    let title = if table.title.is_empty() { &table.name } else { &table.title };
    Ok(Sheet {
        name: table.name.clone(),
        title: title.clone(),
        note: notes::note(&subject, &body),
        rows: beside_published(table, body),
        prose: false,
    })
}

/// The header and the rows, with the paper's value after each column that has any.
fn beside_published(table: &Table, body: Body) -> Vec<Vec<String>> {
    let published = &table.published;
    // A column of names that is empty all the way down is left out.
    let has_names = |&i: &usize| body.lines.iter().any(|line| !line.names[i].is_empty());
    let named: Vec<usize> = (0..body.leading.len()).filter(has_names).collect();
    let row = |names: Vec<String>, cells: Vec<Vec<String>>, paper: &dyn Fn(usize) -> String| {
        let with_paper = |(i, cells): (usize, Vec<String>)| {
            let is_published = published.values().any(|values| values[i].is_some());
            cells.into_iter().chain(is_published.then(|| paper(i)))
        };
        let names = named.iter().map(|&i| names[i].clone());
        names.chain(cells.into_iter().enumerate().flat_map(with_paper)).collect()
    };
    let mut rows = vec![row(body.leading, body.headers, &|_| "(paper)".into())];
    for Line { names, key, cells, .. } in body.lines {
        let value = |i: usize| published.get(&key).and_then(|values| values[i]);
        rows.push(row(names, cells, &|i| figure(value(i), digits(&table.columns[i]))));
    }
    rows
}

/// The runs that gave no answer, if there are any.
pub(super) fn failures(data: &Data<'_>) -> Option<Sheet> {
    let mut kinds = BTreeMap::new();
    for row in data.trials.rows.iter().filter(|row| !row.is_ok() && row.status != SKIPPED) {
        let variant = &data.plan.variants[row.variant];
        let first = || match &variant.name {
            name if *name == variant.label => row.message.clone(),
            name => format!("{name}: {}", row.message),
        };
        kinds.entry((&variant.label, &row.status)).or_insert_with(|| (0, first())).0 += 1;
    }
    let lines = kinds.iter().map(|((method, status), (count, message))| {
        vec![format!("{count} {status}"), (*method).clone(), message.clone()]
    });
    let rows = std::iter::once(["Runs", "Method", "First message"].map(str::to_owned).to_vec())
        .chain(lines)
        .collect();
    let title = "Runs with no answer".into();
    let note =
        "They are left out of the means and the tests, and no claim holds against them.".into();
    (!kinds.is_empty()).then_some(Sheet { name: "failures".into(), title, note, rows, prose: true })
}
