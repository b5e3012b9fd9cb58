//! The tables that a config asks for, with the paper's values beside the run's.

use std::collections::BTreeMap;

use geom_core::suggestion;
use geom_io::text::rounded;

use super::Selection;
use super::sheet::Sheet;
use crate::analysis::Data;
use crate::config::{Table, TableKind};
use crate::document::Fault;
use crate::plan::Plan;
use crate::stats::Test;

/// The name of the first row of a table of tests, for `published`.
const FRIEDMAN: &str = "friedman";

/// The config's tables, or else the means and the tests of the tested metrics.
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
    let tests =
        (plan.variants.len() > 1).then(|| table("tests", "Significance tests", TableKind::Tests));
    [table("means", &plan.config.title, TableKind::Methods)].into_iter().chain(tests).collect()
}

pub(super) fn check(plan: &Plan, table: &Table) -> Result<(), Fault> {
    Selection::new(plan, &table.methods, &table.only)?;
    if table.columns.is_empty() {
        return Err(Fault::new("columns", "`columns` is empty; name a metric"));
    }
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

pub(super) fn figure(value: Option<f64>, digits: usize) -> String {
    value.map_or_else(|| "–".into(), |value| rounded(value, digits))
}

/// One row before it is set: its leading names, the key of its published values, its cells for
/// each column, and what it is sorted by.
struct Line {
    names: Vec<String>,
    key: String,
    cells: Vec<Vec<String>>,
    first: Option<f64>,
}

pub(super) fn build(data: &Data<'_>, table: &Table) -> Result<Sheet, Fault> {
    let plan = data.plan;
    let selection = Selection::new(plan, &table.methods, &table.only)?;
    let columns = table
        .columns
        .iter()
        .map(|name| data.column("columns", name))
        .collect::<Result<Vec<_>, _>>()?;
    let titles = table.columns.iter().map(|name| plan.study.title(name).to_owned());
    let shown = |column: usize, value| figure(value, digits(&data.trials.columns[column]));
    let means = |names: Vec<String>, settings: Vec<(usize, usize)>| {
        let values: Vec<_> =
            columns.iter().map(|&column| data.mean(settings.iter().copied(), column)).collect();
        let cells = columns
            .iter()
            .zip(&values)
            .map(|(&column, &value)| vec![shown(column, value)])
            .collect();
        Line { key: names[0].clone(), names, cells, first: values[0] }
    };
    let method = |i: usize| plan.variants[i].name.clone();
    let block = |i: usize| plan.blocks[i].name.clone();
    let mut note = format!("Means over {} trials", plan.config.trials);
    let (leading, headers, mut lines): (&[&str], Vec<Vec<String>>, Vec<Line>) = match table.kind {
        TableKind::Methods => {
            if selection.blocks.len() > 1 {
                note += &format!(" of each of {} blocks", selection.blocks.len());
            }
            let lines = selection
                .variants
                .iter()
                .map(|&i| means(vec![method(i)], selection.of(i).collect()));
            (&["Method"], titles.map(|title| vec![title]).collect(), lines.collect())
        }
        TableKind::Settings => {
            let lines =
                selection.settings().map(|(b, v)| means(vec![block(b), method(v)], vec![(b, v)]));
            (&["Scene", "Method"], titles.map(|title| vec![title]).collect(), lines.collect())
        }
        TableKind::Blocks => {
            let line = |&b: &usize| {
                let cells = |&column: &usize| {
                    selection
                        .variants
                        .iter()
                        .map(|&v| shown(column, data.mean([(b, v)], column)))
                        .collect()
                };
                Line {
                    cells: columns.iter().map(cells).collect(),
                    ..means(vec![block(b)], vec![(b, selection.variants[0])])
                }
            };
            let header = |title: String| {
                selection
                    .variants
                    .iter()
                    .map(|&v| {
                        if columns.len() > 1 {
                            format!("{title}: {}", method(v))
                        } else {
                            method(v)
                        }
                    })
                    .collect()
            };
            (&["Scene"], titles.map(header).collect(), selection.blocks.iter().map(line).collect())
        }
        TableKind::Tests => {
            let units = if selection.blocks.len() > 1 { "block means" } else { "trials" };
            note = format!(
                "Friedman's χ² over all the methods, then Wilcoxon's W, on {units}; p is not \
                 corrected"
            );
            (
                &["Test"],
                titles.map(|title| vec![title, "p".into()]).collect(),
                test_lines(data, &selection, &columns),
            )
        }
    };
    if let Some(top) = table.top {
        let rank = |line: &Line| {
            line.first.map_or(f64::INFINITY, |value| value * plan.study.badness(&table.columns[0]))
        };
        lines.sort_by(|a, b| rank(a).total_cmp(&rank(b)));
        lines.truncate(top);
    }
    let with_paper = |mut cells: Vec<String>, column: usize, paper: String| {
        let is_published = table.published.values().any(|values| values[column].is_some());
        cells.extend(is_published.then_some(paper));
        cells
    };
    let header = headers
        .into_iter()
        .enumerate()
        .flat_map(|(i, cells)| with_paper(cells, i, "(paper)".into()));
    let mut rows = vec![leading.iter().map(|&name| name.to_owned()).chain(header).collect()];
    for Line { names, key, cells, .. } in lines {
        let paper =
            |i: usize| shown(columns[i], table.published.get(&key).and_then(|values| values[i]));
        rows.push(
            names
                .into_iter()
                .chain(
                    cells
                        .into_iter()
                        .enumerate()
                        .flat_map(|(i, cells)| with_paper(cells, i, paper(i))),
                )
                .collect(),
        );
    }
    let title = if table.title.is_empty() { &table.name } else { &table.title };
    Ok(Sheet {
        name: table.name.clone(),
        title: title.clone(),
        note: note + ".",
        rows,
        prose: false,
    })
}

/// Errors and times are noisy; answers are not.
pub(super) fn digits(column: &str) -> usize {
    if column.ends_with("error") || column == "seconds" { 3 } else { 6 }
}

fn test_lines(data: &Data<'_>, selection: &Selection, columns: &[usize]) -> Vec<Line> {
    let paired: Vec<_> = columns
        .iter()
        .map(|&column| data.paired(&selection.blocks, &selection.variants, column))
        .collect();
    let name = |place: usize| &data.plan.variants[selection.variants[place]].name;
    let line = |title: String, key: &str, tests: Vec<Option<Test>>| {
        let cells = |test: &Option<Test>| {
            vec![figure(test.map(|t| t.statistic), 4), figure(test.map(|t| t.p_value), 2)]
        };
        Line {
            names: vec![title],
            key: key.into(),
            cells: tests.iter().map(cells).collect(),
            first: None,
        }
    };
    let against = |other| {
        line(
            format!("{} against {}", name(0), name(other)),
            name(other),
            paired.iter().map(|p| Some(p.wilcoxon(0, other)?.0)).collect(),
        )
    };
    let friedman =
        line("Friedman".into(), FRIEDMAN, paired.iter().map(|paired| paired.friedman()).collect());
    std::iter::once(friedman).chain((1..selection.variants.len()).map(against)).collect()
}

/// The runs that gave no answer, if there are any.
pub(super) fn failures(data: &Data<'_>) -> Option<Sheet> {
    let mut kinds = BTreeMap::new();
    for row in data.trials.rows.iter().filter(|row| !row.is_ok()) {
        kinds
            .entry((&data.plan.variants[row.variant].label, &row.status))
            .or_insert((0, &row.message))
            .0 += 1;
    }
    let lines = kinds.iter().map(|((method, status), (count, message))| {
        vec![format!("{count} {status}"), (*method).clone(), (*message).clone()]
    });
    let rows = std::iter::once(["Runs", "Method", "First message"].map(str::to_owned).to_vec())
        .chain(lines)
        .collect();
    let title = "Runs with no answer".into();
    let note = "They are left out of the means and the tests.".into();
    (!kinds.is_empty()).then_some(Sheet { name: "failures".into(), title, note, rows, prose: true })
}
