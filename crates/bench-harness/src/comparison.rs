//! Who is compared with whom, at which budget, and the paired tests between them.

use geom_core::registry::Parameters;
use serde_json::Value;

use crate::analysis::{Data, Pair};
use crate::document::Fault;
use crate::resolve;
use crate::stats::{self, Test};

/// With more entrants than this, only the first is tested against the others.
const MOST_FOR_ALL_PAIRS: usize = 12;

/// The advice for an entrant that is [untuned](Data::is_untuned).
pub(crate) const TUNING: &str =
    "add [budgets] with its own ladder, or settings that double in cost";

/// One side of a comparison: a variant, or a method at the setting that was chosen for each block.
#[derive(Clone)]
pub(crate) struct Entrant {
    pub(crate) name: String,
    /// A block on which no setting is within the limit is left out.
    pub(crate) settings: Vec<Pair>,
}

/// What methods are made equal in: a metric, and the worst mean that a setting may have in it.
#[derive(Clone)]
pub(crate) struct Limit {
    pub(crate) metric: String,
    pub(crate) value: f64,
}

impl Limit {
    /// The limits that an `equal` key gives.
    pub(crate) fn all(equal: &Parameters) -> Result<Vec<Self>, Fault> {
        let wrong = || {
            let message = "`equal` takes one metric with its limits, as in { seconds = 0.01 } or \
                           { rel_error = [1e-4, 1e-6] }";
            Fault::new("equal", message)
        };
        let Some((metric, given)) = equal.iter().next() else { return Ok(Vec::new()) };
        let values = given.as_array().map_or(std::slice::from_ref(given), Vec::as_slice);
        if equal.len() > 1 || values.is_empty() {
            return Err(wrong());
        }
        let limit = |value: &Value| Some(Self { metric: metric.clone(), value: value.as_f64()? });
        values.iter().map(limit).collect::<Option<_>>().ok_or_else(wrong)
    }

    /// A time need only be within the limit on average. Any other metric is a target to be met, so
    /// its whole interval must be; otherwise the luckiest of many settings would be chosen.
    pub(crate) fn is_time(&self) -> bool {
        self.metric == "seconds"
    }
}

/// One metric of some entrants, on the units that tests pair: instances, or trials if there is one
/// instance.
pub(crate) struct Paired {
    /// For each entrant, its value in each unit.
    values: Vec<Vec<Option<f64>>>,
    is_by_trial: bool,
}

/// Wilcoxon's test of one entrant against another.
pub(crate) struct Contest {
    /// The places of the two.
    pub(crate) sides: [usize; 2],
    pub(crate) test: Test,
    /// The sum of signed ranks: negative if the first tends to be lower.
    lean: f64,
    /// p after Holm's correction.
    pub(crate) holm: f64,
}

impl Contest {
    /// Whether it is between these two, and if so its lean as the first sees it.
    pub(crate) fn lean(&self, [own, rival]: [usize; 2]) -> Option<f64> {
        let signs = [([own, rival], 1.0), ([rival, own], -1.0)];
        signs.into_iter().find(|entry| entry.0 == self.sides).map(|entry| entry.1 * self.lean)
    }
}

impl Data<'_> {
    /// Each of these variants as it is.
    pub(crate) fn entrants(
        &self,
        blocks: &[usize],
        variants: impl IntoIterator<Item = usize>,
    ) -> Vec<Entrant> {
        let entrant = |variant: usize| Entrant {
            name: self.plan.variants[variant].name.clone(),
            settings: blocks.iter().map(|&block| (block, variant)).collect(),
        };
        variants.into_iter().map(entrant).collect()
    }

    /// Each label among these variants, at the one that is best in `column` within the limit. Only
    /// a variant that answered in every trial may be chosen.
    pub(crate) fn entrants_within(
        &self,
        (blocks, variants): (&[usize], &[usize]),
        limit: &Limit,
        column: usize,
    ) -> Result<Vec<Entrant>, Fault> {
        let limited = self.column("equal", &limit.metric)?;
        let cost = |setting: Pair| {
            let settings = [setting];
            let found = self.estimate(&settings, limited)?;
            let reached = if limit.is_time() { [found.mean; 2] } else { found.ends() };
            let is_within =
                reached.iter().all(|end| self.badness(limited) * (end - limit.value) <= 0.0);
            let is_whole = self.missing(&settings, limited) + self.missing(&settings, column) == 0;
            let mean = self.mean(&settings, column).filter(|_| is_within && is_whole)?;
            Some((setting, self.badness(column) * mean))
        };
        let mut entrants = Vec::<Entrant>::new();
        for label in variants.iter().map(|&variant| &self.plan.variants[variant].label) {
            if entrants.iter().all(|entrant| entrant.name != *label) {
                let own = variants.iter().filter(|&&own| self.plan.variants[own].label == *label);
                let best = |&block: &usize| {
                    let costs = own.clone().filter_map(|&variant| cost((block, variant)));
                    costs.min_by(|a, b| a.1.total_cmp(&b.1)).map(|best| best.0)
                };
                let settings = blocks.iter().filter_map(best).collect();
                entrants.push(Entrant { name: label.clone(), settings });
            }
        }
        Ok(entrants)
    }

    /// Whether an entrant that was chosen among these `variants` may be far from its best within the limit.
    /// A method's own ladder is fine enough. Other settings must have one near the time, or one that
    /// costs a little less than the chosen and misses the target.
    pub(crate) fn is_untuned(
        &self,
        entrant: &Entrant,
        variants: &[usize],
        limit: &Limit,
        column: usize,
    ) -> bool {
        /// A ladder's rungs double, so its best uses about half the time or more.
        const NEAR: f64 = 0.25;
        let (plan, Ok(limited)) = (self.plan, self.column("equal", &limit.metric)) else {
            return false;
        };
        let is_coarse = |&(block, chosen): &Pair| {
            let Some(method) = resolve::method(&plan.config, plan.variants[chosen].entry) else {
                return false;
            };
            let ladder = method.budgets();
            let stored = plan.config.budgets.as_ref().and_then(|own| own.ladders.get(method.name));
            if ladder.is_empty() || stored == Some(&ladder) {
                return false;
            }
            let (cost, most) = if limit.is_time() {
                (limited, Some(limit.value))
            } else {
                (column, self.mean(&[(block, chosen)], column))
            };
            let is_near = |variant: usize| {
                let own = self.mean(&[(block, variant)], cost).zip(most);
                (limit.is_time() || variant != chosen)
                    && own.is_some_and(|(own, most)| NEAR * most <= own && own <= most)
            };
            !variants.iter().any(|&own| plan.variants[own].label == entrant.name && is_near(own))
        };
        entrant.settings.iter().any(is_coarse)
    }

    /// The instances that these blocks pose, each once.
    pub(crate) fn instances(&self, blocks: &[usize]) -> Vec<usize> {
        let mut instances: Vec<usize> = blocks.iter().map(|&b| self.plan.instances[b]).collect();
        instances.sort_unstable();
        instances.dedup();
        instances
    }

    pub(crate) fn paired(&self, blocks: &[usize], entrants: &[Entrant], column: usize) -> Paired {
        let instances = self.instances(blocks);
        let units = |entrant: &Entrant| {
            if instances.len() == 1 {
                return self.by_trial(&entrant.settings, column);
            }
            let mut settings = vec![Vec::new(); instances.len()];
            for &setting in &entrant.settings {
                let instance = self.plan.instances[setting.0];
                settings[instances.partition_point(|&other| other < instance)].push(setting);
            }
            settings.iter().map(|settings| self.mean(settings, column)).collect()
        };
        let tied = |unit: Option<f64>| unit.map(|value| self.without_rounding(column, value));
        let values = entrants.iter().map(|own| units(own).into_iter().map(tied).collect());
        Paired { values: values.collect(), is_by_trial: instances.len() == 1 }
    }

    /// Whether a value is an exact method's error, which must not rank it among others.
    pub(crate) fn is_rounding(&self, column: usize, value: f64) -> bool {
        self.trials.columns[column] == "rel_error" && value < 1e-14
    }

    pub(crate) fn without_rounding(&self, column: usize, value: f64) -> f64 {
        if self.is_rounding(column, value) { 0.0 } else { value }
    }
}

/// Units that are all the same are one run of deterministic methods repeated, and count once.
fn distinct<T: PartialEq>(mut units: Vec<T>) -> Vec<T> {
    if units.iter().all(|unit| *unit == units[0]) {
        units.truncate(1);
    }
    units
}

impl Paired {
    /// The places of the entrants that have any value, and the units in which all of those have
    /// one. Two that differ and never vary would repeat one comparison in each trial, so then the means
    /// over the trials are the one unit.
    pub(crate) fn complete(&self) -> (Vec<usize>, Vec<Vec<f64>>) {
        let present: Vec<usize> = (0..self.values.len())
            .filter(|&i| self.values[i].iter().any(Option::is_some))
            .collect();
        let units = present.first().map_or(0, |&first| self.values[first].len());
        let units: Vec<Vec<f64>> = (0..units)
            .filter_map(|unit| present.iter().map(|&i| self.values[i][unit]).collect())
            .collect();
        let each = |place: usize| units.iter().map(|unit| unit[place]).collect::<Vec<_>>();
        let fixed =
            (0..present.len()).map(|place| distinct(each(place))).filter(|own| own.len() == 1);
        if self.is_by_trial && distinct(fixed.collect()).len() > 1 {
            let means = (0..present.len()).filter_map(|place| stats::mean(&distinct(each(place))));
            let means = vec![means.collect()];
            return (present, means);
        }
        (present, distinct(units))
    }

    pub(crate) fn friedman(&self) -> Option<Test> {
        let (present, units) = self.complete();
        (present.len() > 1 && !units.is_empty()).then(|| stats::friedman(&units))
    }

    /// Wilcoxon's tests as one family for Holm's correction: of every pair, or of the first entrant
    /// against the others if they are many, and of the `wanted` pairs in any case.
    pub(crate) fn contests(&self, wanted: &[[usize; 2]]) -> Vec<Contest> {
        let count = self.values.len();
        let firsts = if count <= MOST_FOR_ALL_PAIRS { count } else { 1 };
        let usual = (0..firsts).flat_map(|a| (a + 1..count).map(move |b| [a, b]));
        let mut pairs: Vec<_> =
            usual.chain(wanted.iter().map(|&[a, b]| [a.min(b), a.max(b)])).collect();
        pairs.sort_unstable();
        pairs.dedup();
        let mut contests: Vec<_> =
            pairs.into_iter().filter_map(|sides| self.contest(sides)).collect();
        let p_values: Vec<f64> = contests.iter().map(|contest| contest.test.p_value).collect();
        contests.iter_mut().zip(stats::holm(&p_values)).for_each(|(own, holm)| own.holm = holm);
        contests
    }

    fn contest(&self, sides: [usize; 2]) -> Option<Contest> {
        let pairs = self.values[sides[0]].iter().zip(&self.values[sides[1]]);
        let pairs = distinct(pairs.filter_map(|(a, b)| a.zip(*b)).collect());
        let differences: Vec<f64> = pairs.iter().map(|(a, b)| a - b).collect();
        let nonzero: Vec<f64> =
            differences.iter().copied().filter(|&difference| difference != 0.0).collect();
        let (ranks, _) =
            stats::ranks(&nonzero.iter().map(|difference| difference.abs()).collect::<Vec<_>>());
        let lean =
            ranks.iter().zip(&nonzero).map(|(rank, difference)| rank.copysign(*difference)).sum();
        let test = (!differences.is_empty()).then(|| stats::wilcoxon(&differences))?;
        Some(Contest { sides, test, lean, holm: test.p_value })
    }
}
