//! The rows of each kind of table.

use geom_io::text::exact;

use super::{digits, figure, with_margin};
use crate::analysis::{Data, Pair};
use crate::comparison::{Entrant, Limit};
use crate::config::{Table, TableKind};
use crate::document::Fault;
use crate::report::Selection;
use crate::report::curve::front;

/// The name of the first row of a table of tests, for `published`.
pub(super) const FRIEDMAN: &str = "friedman";

/// One row before it is set.
pub(super) struct Line {
    /// The cells before the figures.
    pub(super) names: Vec<String>,
    /// The key of its published values.
    pub(super) key: String,
    /// Its cells for each of the config's columns.
    pub(super) cells: Vec<Vec<String>>,
    /// What it is sorted by.
    pub(super) first: Option<f64>,
    /// The settings that it shows.
    pub(super) settings: Vec<Pair>,
}

/// A table before it is cut short, and before the paper's values are set beside it.
pub(super) struct Body {
    /// The titles of the columns of names.
    pub(super) leading: Vec<String>,
    /// For each of the config's columns, the titles of its cells.
    pub(super) headers: Vec<Vec<String>>,
    pub(super) lines: Vec<Line>,
    /// The budget of every line, where that stands in the note and not in a column.
    pub(super) budget: Option<String>,
}

impl Body {
    /// Takes a budget that many lines all have out of its column.
    pub(super) fn share_budget(&mut self) {
        let Some(column) = self.leading.iter().position(|title| title == "Budget") else { return };
        if self.lines.len() > 3
            && self.lines.iter().all(|line| {
                line.names[column] == self.lines[0].names[column] && !line.settings.is_empty()
            })
        {
            self.budget = Some(self.lines[0].names[column].clone()).filter(|own| !own.is_empty());
            self.lines.iter_mut().for_each(|line| line.names[column].clear());
        }
    }
}

/// A table of a config, with what it selects.
pub(super) struct Subject<'a> {
    pub(super) data: &'a Data<'a>,
    pub(super) table: &'a Table,
    pub(super) selection: Selection,
    /// The places of its columns among the measured ones.
    pub(super) columns: Vec<usize>,
}

impl Subject<'_> {
    pub(super) fn body(&self) -> Result<Body, Fault> {
        let limits = Limit::all(&self.table.equal)?;
        Ok(match self.table.kind {
            TableKind::Methods if !limits.is_empty() => self.within(&limits)?,
            TableKind::Methods => self.by_method(),
            TableKind::Settings => self.by_setting(),
            TableKind::Blocks => self.by_block(),
            TableKind::Tests => self.tests(),
            TableKind::Front => self.front(),
        })
    }

    /// By the first column. A line with no value there comes last.
    pub(super) fn sort_best_first(&self, lines: &mut [Line]) {
        let badness = self.data.badness(self.columns[0]);
        let rank = |line: &Line| line.first.map_or(f64::INFINITY, |mean| mean * badness);
        lines.sort_by(|a, b| rank(a).total_cmp(&rank(b)));
    }

    fn method(&self, variant: usize) -> String {
        self.data.plan.variants[variant].name.clone()
    }

    fn block(&self, block: usize) -> String {
        self.data.plan.blocks[block].name.clone()
    }

    fn entrants(&self) -> Vec<Entrant> {
        self.data.entrants(&self.selection.blocks, self.selection.variants.iter().copied())
    }

    /// A mean, with its interval if methods are compared on it or chosen by it. A star marks one
    /// that lacks some runs.
    fn cell(&self, settings: &[Pair], column: usize) -> String {
        let name = &self.data.trials.columns[column];
        let Some(mut found) = self.data.estimate(settings, column) else { return figure(None, 0) };
        let is_compared = self.data.plan.study.is_tested(name)
            || self.table.equal.contains_key(name)
            || column == self.columns[0] && self.table.published.is_empty();
        found.margin = found.margin.filter(|_| is_compared);
        let star = if self.data.missing(settings, column) > 0 { "*" } else { "" };
        with_margin(found, digits(name)) + star
    }

    fn line(&self, names: Vec<String>, settings: Vec<Pair>) -> Line {
        let cells = self.columns.iter().map(|&column| vec![self.cell(&settings, column)]).collect();
        let first = self.data.mean(&settings, self.columns[0]);
        Line { key: names[0].clone(), names, cells, first, settings }
    }

    /// A body whose columns each have the cells that `cells` makes of their title.
    fn with_headers(
        &self,
        leading: &[&str],
        lines: Vec<Line>,
        cells: impl Fn(String) -> Vec<String>,
    ) -> Body {
        let headers =
            self.table.columns.iter().map(|name| cells(self.data.plan.title(name))).collect();
        Body {
            leading: leading.iter().map(|&name| name.into()).collect(),
            headers,
            lines,
            budget: None,
        }
    }

    fn plain(&self, leading: &[&str], lines: impl Iterator<Item = Line>) -> Body {
        self.with_headers(leading, lines.collect(), |title| vec![title])
    }

    /// A line for each method, over all the blocks.
    fn by_method(&self) -> Body {
        let line = |&v: &usize| {
            self.line(
                vec![self.method(v), self.data.budget(v, false)],
                self.selection.of(v).collect(),
            )
        };
        self.plain(&["Method", "Budget"], self.selection.variants.iter().map(line))
    }

    /// A line for each method on each block.
    fn by_setting(&self) -> Body {
        let line = |(b, v)| {
            self.line(vec![self.block(b), self.method(v), self.data.budget(v, false)], vec![(b, v)])
        };
        self.plain(&["Scene", "Method", "Budget"], self.selection.settings().map(line))
    }

    /// A line for each block, with a cell for each method.
    fn by_block(&self) -> Body {
        let variants = &self.selection.variants;
        let line = |&b: &usize| {
            let cells =
                |&column: &usize| variants.iter().map(|&v| self.cell(&[(b, v)], column)).collect();
            Line {
                cells: self.columns.iter().map(cells).collect(),
                settings: variants.iter().map(|&v| (b, v)).collect(),
                ..self.line(vec![self.block(b)], vec![(b, variants[0])])
            }
        };
        self.with_headers(&["Scene"], self.selection.blocks.iter().map(line).collect(), |title| {
            let prefix = if self.columns.len() > 1 { format!("{title}: ") } else { String::new() };
            variants.iter().map(|&v| format!("{prefix}{}", self.method(v))).collect()
        })
    }

    /// For each block and limit, a line for each method at its best setting within the limit, best
    /// first.
    fn within(&self, limits: &[Limit]) -> Result<Body, Fault> {
        let (Selection { blocks, variants }, column) = (&self.selection, self.columns[0]);
        let mut lines = Vec::new();
        for (&block, limit) in
            blocks.iter().flat_map(|block| limits.iter().map(move |l| (block, l)))
        {
            let scene = if blocks.len() > 1 { self.block(block) } else { String::new() };
            let line = |Entrant { name, settings }| {
                let budget =
                    settings.first().map(|&(_, variant): &Pair| self.data.budget(variant, true));
                let budget = budget.unwrap_or_else(|| "no setting meets it".into());
                let names = vec![scene.clone(), exact(limit.value), name.clone(), budget];
                Line { key: name, ..self.line(names, settings) }
            };
            let start = lines.len();
            lines.extend(
                self.data
                    .entrants_within((&[block], variants), limit, column)?
                    .into_iter()
                    .map(line),
            );
            self.sort_best_first(&mut lines[start..]);
        }
        let limit = if limits[0].is_time() { "Limit (s)" } else { "Target" };
        Ok(self.plain(&["Scene", limit, "Method", "Budget"], lines.into_iter()))
    }

    /// A line for each variant that no other beats in both of the first two columns.
    fn front(&self) -> Body {
        let line = |Entrant { settings, .. }| {
            let variant = settings[0].1;
            let label = self.data.plan.variants[variant].label.clone();
            self.line(vec![label, self.data.budget(variant, true)], settings)
        };
        let front = front(self.data, &self.entrants(), [self.columns[0], self.columns[1]]);
        self.plain(&["Method", "Budget"], front.into_iter().map(line))
    }

    /// Friedman's test, and Wilcoxon's of the first method against each other.
    fn tests(&self) -> Body {
        let (data, Selection { blocks, variants }) = (self.data, &self.selection);
        let line = |title: String, key: String, tests: Vec<Option<(f64, f64)>>| {
            let cells = |test: Option<(f64, f64)>| {
                vec![figure(test.map(|t| t.0), 4), figure(test.map(|t| t.1), 2)]
            };
            let cells = tests.into_iter().map(cells).collect();
            Line { names: vec![title], key, cells, first: None, settings: Vec::new() }
        };
        let (chosen, all) = (self.entrants(), data.entrants(blocks, data.plan.own_variants()));
        let friedman = |&column: &usize| {
            data.paired(blocks, &chosen, column)
                .friedman()
                .map(|test| (test.statistic, test.p_value))
        };
        let mut lines = vec![line(
            "Friedman".into(),
            FRIEDMAN.into(),
            self.columns.iter().map(friedman).collect(),
        )];
        let pairs: Vec<_> = variants[1..].iter().map(|&other| [variants[0], other]).collect();
        let family = |&column: &usize| data.paired(blocks, &all, column).contests(&pairs);
        let families: Vec<_> = self.columns.iter().map(family).collect();
        for pair in pairs {
            let tests = families.iter().map(|family| {
                let contest = family.iter().find(|contest| contest.lean(pair).is_some())?;
                Some((contest.test.statistic, contest.holm))
            });
            let [own, other] = pair.map(|variant| self.method(variant));
            lines.push(line(format!("{own} against {other}"), other, tests.collect()));
        }
        self.with_headers(&["Test"], lines, |title| vec![title, "p".into()])
    }
}
