//! Means, their intervals, and what the rows say of their own worth as evidence.

use geom_core::registry::Parameters;
use geom_core::suggestion;
use serde_json::Value;

use crate::document::Fault;
use crate::plan::{Plan, settings_text};
use crate::resolve;
use crate::stats;
use crate::trials::{Row, Trials};

/// A block and a variant.
pub(crate) type Pair = (usize, usize);

/// The rows that succeeded, by block and variant.
pub(crate) struct Data<'a> {
    pub(crate) plan: &'a Plan,
    pub(crate) trials: &'a Trials,
    /// For each method of the config, the parameters that it leaves unset.
    defaults: &'a [Parameters],
    groups: Vec<Vec<&'a Row>>,
}

/// A mean with its 95 % interval.
#[derive(Clone, Copy)]
pub(crate) struct Estimate {
    pub(crate) mean: f64,
    /// Half the interval's width; none from one trial.
    pub(crate) margin: Option<f64>,
}

/// Whether a metric is a distance from the reference's answer.
pub(crate) fn is_error(metric: &str) -> bool {
    ["abs_error", "rel_error"].contains(&metric)
}

impl Estimate {
    /// The mean of independent values.
    pub(crate) fn of(values: &[f64]) -> Option<Self> {
        let margin = |deviation: f64| {
            let is_constant = values.iter().all(|&value| value == values[0]);
            let error = if is_constant { 0.0 } else { deviation / (values.len() as f64).sqrt() };
            stats::margin(error, values.len() - 1)
        };
        Some(Self { mean: stats::mean(values)?, margin: stats::deviation(values).and_then(margin) })
    }
    pub(crate) fn ends(self) -> [f64; 2] {
        [-1.0, 1.0].map(|side| self.mean + side * self.margin.unwrap_or(0.0))
    }
}

impl<'a> Data<'a> {
    pub(crate) fn new(plan: &'a Plan, trials: &'a Trials, defaults: &'a [Parameters]) -> Self {
        let mut groups = vec![Vec::new(); plan.blocks.len() * plan.variants.len()];
        for row in trials.rows.iter().filter(|row| row.is_ok()) {
            groups[row.block * plan.variants.len() + row.variant].push(row);
        }
        Self { plan, trials, defaults, groups }
    }

    pub(crate) fn rows(&self, (block, variant): Pair) -> &[&Row] {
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

    /// 1 if less of the column is better, and −1 if more is.
    pub(crate) fn badness(&self, column: usize) -> f64 {
        self.plan.study.badness(&self.trials.columns[column])
    }

    /// The column's values in these settings.
    pub(crate) fn values(&self, settings: &[Pair], column: usize) -> Vec<f64> {
        let rows = settings.iter().flat_map(|&setting| self.rows(setting));
        rows.filter_map(|row| row.number(column)).collect()
    }

    /// How many runs of these settings have no value in the column.
    pub(crate) fn missing(&self, settings: &[Pair], column: usize) -> usize {
        settings.len() * self.plan.config.trials - self.values(settings, column).len()
    }

    pub(crate) fn mean(&self, settings: &[Pair], column: usize) -> Option<f64> {
        stats::mean(&self.values(settings, column))
    }

    /// Each trial's mean over these settings.
    pub(crate) fn by_trial(&self, settings: &[Pair], column: usize) -> Vec<Option<f64>> {
        let mut values = vec![Vec::new(); self.plan.config.trials];
        for row in settings.iter().flat_map(|&setting| self.rows(setting)) {
            values[row.trial].extend(row.number(column));
        }
        values.iter().map(|values| stats::mean(values)).collect()
    }

    /// The settings of one trial share their scenes and seeds, so only the trials are independent.
    pub(crate) fn estimate(&self, settings: &[Pair], column: usize) -> Option<Estimate> {
        let trials: Vec<f64> = self.by_trial(settings, column).into_iter().flatten().collect();
        Some(Estimate { mean: self.mean(settings, column)?, ..Estimate::of(&trials)? })
    }

    /// A row's scores, which its time is not among.
    pub(crate) fn answer(&self, row: &Row) -> Vec<Option<f64>> {
        (0..self.plan.study.score_count()).map(|column| row.number(column)).collect()
    }

    /// Whether several trials all gave one answer, as a deterministic method does on a fixed scene.
    pub(crate) fn is_deterministic(&self, setting: Pair) -> bool {
        let rows = self.rows(setting);
        rows.len() > 1 && rows.iter().all(|row| self.answer(row) == self.answer(rows[0]))
    }

    /// The earlier tested metric that this one is a fixed multiple of in each block, if there is
    /// one. It then ranks the methods alike, and is no further evidence.
    pub(crate) fn repeated_metric(&self, column: usize) -> Option<&'static str> {
        let is_multiple_of = |earlier: usize| {
            let mut varies = false;
            let in_step = self.groups.chunks(self.plan.variants.len()).all(|block| {
                let both = |row: &&Row| Some((row.number(earlier)?, row.number(column)?));
                let pairs: Vec<(f64, f64)> = block.iter().flatten().filter_map(both).collect();
                let Some(&(x0, y0)) = pairs.iter().find(|pair| pair.0 != 0.0) else { return true };
                varies |= y0 != 0.0 && pairs.iter().any(|pair| (pair.0 / x0 - 1.0).abs() > 1e-6);
                pairs.iter().all(|(x, y)| (x * y0 - y * x0).abs() <= 1e-9 * (x * y0).abs())
            });
            in_step && varies
        };
        let is_repeated = |name: &&str| {
            self.trials
                .place(name)
                .is_some_and(|earlier| earlier < column && is_multiple_of(earlier))
        };
        self.plan.study.tested().find(is_repeated)
    }

    /// A variant's value of a parameter, whether it is swept, written out or the default.
    pub(crate) fn parameter(&self, variant: usize, key: &str) -> Option<&Value> {
        let setting = &self.plan.variants[variant];
        setting.parameters.get(key).or_else(|| self.defaults.get(setting.entry)?.get(key))
    }

    /// Says what errors are measured against, if that is not the problem's own reference.
    pub(crate) fn reference_note<'b>(
        &self,
        mut metrics: impl Iterator<Item = &'b String>,
    ) -> Option<String> {
        let reference = self.plan.config.reference.as_deref()?;
        let is_other = Some(reference) != self.plan.study.default_reference;
        (is_other && metrics.any(|own| is_error(own)))
            .then(|| format!("Errors are measured against {reference}"))
    }

    /// The values of the parameters that set a variant's cost: those that its method's ladder sets,
    /// and those that set it apart from another entry of that method. With `swept`, also any others that the
    /// config sweeps.
    pub(crate) fn budget(&self, variant: usize, swept: bool) -> String {
        let (config, setting) = (&self.plan.config, &self.plan.variants[variant]);
        let name = &config.methods[setting.entry].name;
        let stored = config.budgets.as_ref().and_then(|budgets| budgets.ladders.get(name)).cloned();
        let ladder = stored.or_else(|| Some(resolve::method(config, setting.entry)?.budgets()));
        let value = |key: &String| Some((key.clone(), self.parameter(variant, key)?.clone()));
        let own = &config.methods[setting.entry].parameters;
        let entries = || config.methods.iter().filter(|entry| entry.name == *name);
        let sets_apart = |key: &&String| {
            !setting.swept.contains_key(*key)
                && entries().any(|entry| entry.parameters.get(*key) != own.get(*key))
        };
        let apart = entries().flat_map(|entry| entry.parameters.keys()).filter(sets_apart);
        let keys = ladder.iter().flatten().take(1).flat_map(Parameters::keys).chain(apart);
        let others = setting.swept.clone().into_iter().filter(|_| swept);
        settings_text(&keys.filter_map(value).chain(others).collect::<Parameters>())
    }
}
