//! Means and paired samples from the rows, and the files `summary.csv` and `tests.csv`.

use geom_core::suggestion;
use geom_io::text::exact;
use geom_io::write_csv;

use crate::document::Fault;
use crate::plan::{Plan, value_text};
use crate::stats::{self, Test};
use crate::trials::{Row, Trials};

/// With more variants than this, only the first is tested against the others.
const MOST_FOR_ALL_PAIRS: usize = 12;

/// The rows that succeeded, by block and variant.
pub(crate) struct Data<'a> {
    pub(crate) plan: &'a Plan,
    pub(crate) trials: &'a Trials,
    groups: Vec<Vec<&'a Row>>,
}

/// One metric of some variants, on the units that tests pair: blocks, or trials if there is one
/// block.
pub(crate) struct Paired(Vec<Vec<Option<f64>>>);

impl<'a> Data<'a> {
    pub(crate) fn new(plan: &'a Plan, trials: &'a Trials) -> Self {
        let mut groups = vec![Vec::new(); plan.blocks.len() * plan.variants.len()];
        for row in trials.rows.iter().filter(|row| row.is_ok()) {
            groups[row.block * plan.variants.len() + row.variant].push(row);
        }
        Self { plan, trials, groups }
    }

    fn rows(&self, block: usize, variant: usize) -> &[&Row] {
        &self.groups[block * self.plan.variants.len() + variant]
    }

    /// The place of the measured column that the config's `key` names.
    pub(crate) fn column(&self, key: &str, name: &str) -> Result<usize, Fault> {
        self.trials.place(name).ok_or_else(|| {
            let swept = self.plan.swept_columns.iter().filter(|_| key == "x");
            let advice = suggestion(name, swept.chain(&self.trials.columns).map(String::as_str));
            Fault::new(key, format!("no method reported a figure `{name}`; {advice}"))
        })
    }

    /// The column's values in these settings.
    pub(crate) fn values(
        &self,
        settings: impl IntoIterator<Item = (usize, usize)>,
        column: usize,
    ) -> Vec<f64> {
        let rows = settings.into_iter().flat_map(|(block, variant)| self.rows(block, variant));
        rows.filter_map(|row| row.number(column)).collect()
    }

    pub(crate) fn mean(
        &self,
        settings: impl IntoIterator<Item = (usize, usize)>,
        column: usize,
    ) -> Option<f64> {
        stats::mean(&self.values(settings, column))
    }

    pub(crate) fn paired(&self, blocks: &[usize], variants: &[usize], column: usize) -> Paired {
        let units = |&variant: &usize| match *blocks {
            [block] => {
                let mut values = vec![None; self.plan.config.trials];
                self.rows(block, variant)
                    .iter()
                    .for_each(|row| values[row.trial] = row.number(column));
                values
            }
            _ => blocks.iter().map(|&block| self.mean([(block, variant)], column)).collect(),
        };
        Paired(variants.iter().map(units).collect())
    }

    /// A row for each block, variant and measured column.
    pub(crate) fn summary_csv(&self) -> Vec<u8> {
        let plan = self.plan;
        let names = ["block", "scene", "method", "variant"]
            .into_iter()
            .chain(plan.swept_columns.iter().map(String::as_str));
        let names = names.chain(["metric", "n", "mean", "sd", "min", "median", "max"]);
        let mut lines = vec![names.map(str::to_owned).collect::<Vec<_>>()];
        for (block, scene) in plan.blocks.iter().enumerate() {
            for (variant, method) in plan.variants.iter().enumerate() {
                let swept =
                    plan.swept_columns.iter().map(|column| plan.swept(block, variant, column));
                let mut start = vec![
                    (block + 1).to_string(),
                    scene.label.clone(),
                    method.label.clone(),
                    method.name.clone(),
                ];
                start
                    .extend(swept.map(|value| value.as_ref().map_or_else(String::new, value_text)));
                for (column, name) in self.trials.columns.iter().enumerate() {
                    let values = self.values([(block, variant)], column);
                    let [min, median, max] =
                        [0.0, 0.5, 1.0].map(|share| stats::quantile(&values, share));
                    let figures = [
                        Some(values.len() as f64),
                        stats::mean(&values),
                        stats::deviation(&values),
                        min,
                        median,
                        max,
                    ];
                    if !values.is_empty() {
                        let figures = figures.map(|figure| figure.map_or_else(String::new, exact));
                        lines.push([&start[..], std::slice::from_ref(name), &figures].concat());
                    }
                }
            }
        }
        write_csv(lines)
    }

    /// Friedman's test and Wilcoxon's for each tested metric. Holm's family is one metric's pairs.
    pub(crate) fn tests_csv(&self) -> Vec<u8> {
        let header = ["metric", "test", "method", "against", "n", "statistic", "p_value", "p_holm"];
        let mut lines = vec![header.map(str::to_owned)];
        let variants = &self.plan.variants;
        let blocks = (0..self.plan.blocks.len()).collect::<Vec<_>>();
        for (metric, column) in
            self.plan.study.tested().filter_map(|metric| Some((metric, self.trials.place(metric)?)))
        {
            let line = |kind: &str, pair: [&str; 2], test: Test, holm: String| {
                let [n, statistic, p] = [test.n as f64, test.statistic, test.p_value].map(exact);
                [metric.into(), kind.into(), pair[0].into(), pair[1].into(), n, statistic, p, holm]
            };
            let paired = self.paired(&blocks, &(0..variants.len()).collect::<Vec<_>>(), column);
            lines.extend(
                paired.friedman().map(|test| line("friedman", ["", ""], test, String::new())),
            );
            let firsts = if variants.len() <= MOST_FOR_ALL_PAIRS { variants.len() } else { 1 };
            let pairs = (0..firsts).flat_map(|a| (a + 1..variants.len()).map(move |b| (a, b)));
            let tests: Vec<_> =
                pairs.filter_map(|(a, b)| Some((a, b, paired.wilcoxon(a, b)?.0))).collect();
            let corrected =
                stats::holm(&tests.iter().map(|entry| entry.2.p_value).collect::<Vec<_>>());
            for (&(a, b, test), holm) in tests.iter().zip(corrected) {
                lines.push(line(
                    "wilcoxon",
                    [&variants[a].name, &variants[b].name],
                    test,
                    exact(holm),
                ));
            }
        }
        write_csv(lines)
    }
}

impl Paired {
    /// The places of the variants that have any value, and the units in which all of those have
    /// one.
    pub(crate) fn complete(&self) -> (Vec<usize>, Vec<Vec<f64>>) {
        let present: Vec<usize> =
            (0..self.0.len()).filter(|&i| self.0[i].iter().any(Option::is_some)).collect();
        let units = present.first().map_or(0, |&first| self.0[first].len());
        let units = (0..units)
            .filter_map(|unit| present.iter().map(|&i| self.0[i][unit]).collect())
            .collect();
        (present, units)
    }

    pub(crate) fn friedman(&self) -> Option<Test> {
        let (present, units) = self.complete();
        (present.len() > 1 && !units.is_empty()).then(|| stats::friedman(&units))
    }

    /// The test of one variant against another, and the sum of signed ranks: negative if the first
    /// tends to be lower.
    pub(crate) fn wilcoxon(&self, first: usize, second: usize) -> Option<(Test, f64)> {
        let differences: Vec<f64> = self.0[first]
            .iter()
            .zip(&self.0[second])
            .filter_map(|(a, b)| Some((*a)? - (*b)?))
            .collect();
        let nonzero: Vec<f64> =
            differences.iter().copied().filter(|&difference| difference != 0.0).collect();
        let (ranks, _) =
            stats::ranks(&nonzero.iter().map(|difference| difference.abs()).collect::<Vec<_>>());
        let lean =
            ranks.iter().zip(&nonzero).map(|(rank, difference)| rank.copysign(*difference)).sum();
        (!differences.is_empty()).then(|| (stats::wilcoxon(&differences), lean))
    }
}
