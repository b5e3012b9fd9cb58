//! Claims that hold a method against rivals.

use geom_io::text::rounded;

use super::verdict::{Outcome, Verdict};
use crate::analysis::{Data, Estimate, Pair};
use crate::comparison::{Entrant, Limit, TUNING};
use crate::config::{Check, Claim};
use crate::document::Fault;
use crate::report::Selection;
use crate::report::tables::digits;

struct Case<'a> {
    data: &'a Data<'a>,
    claim: &'a Claim,
    blocks: &'a [usize],
    /// All that the config runs, as they make the family for Holm's correction.
    entrants: Vec<Entrant>,
    /// The rivals' places among them.
    rivals: Vec<usize>,
    /// For each entrant, whether it may be far from its best within the claim's limit.
    untuned: Vec<bool>,
    column: usize,
    /// 1 if lower is better, and −1 if higher is.
    sign: f64,
}

/// A claim about a method with several variants must hold for each of them.
pub(super) fn judge(
    data: &Data<'_>,
    claim: &Claim,
    (own, rivals): (&Selection, &[usize]),
    column: usize,
) -> Result<Verdict, Fault> {
    let (plan, blocks) = (data.plan, &own.blocks[..]);
    let mut untuned = Vec::new();
    let (entrants, own, rivals) = match Limit::all(&claim.equal)?.first() {
        None => (data.entrants(blocks, plan.own_variants()), own.variants.clone(), rivals.to_vec()),
        Some(limit) => {
            let all = Selection::choose(plan, &[], &claim.only, true)?.variants;
            let entrants = data.entrants_within((blocks, &all), limit, column)?;
            let places = |variants: &[usize]| -> Vec<usize> {
                let has = |name: &String| variants.iter().any(|&v| plan.variants[v].label == *name);
                (0..entrants.len()).filter(|&place| has(&entrants[place].name)).collect()
            };
            untuned.extend(entrants.iter().map(|own| data.is_untuned(own, &all, limit, column)));
            let (own, rivals) = (places(&own.variants), places(rivals));
            (entrants, own, rivals)
        }
    };
    let sign = data.badness(column) * if claim.check == Check::Worst { -1.0 } else { 1.0 };
    let case = Case { data, claim, blocks, entrants, rivals, untuned, column, sign };
    Ok(Verdict::all(own.iter().map(|&place| {
        let verdict = match claim.check {
            Check::BestEverywhere => case.best_everywhere(place),
            Check::Beats => case.beats(place),
            Check::Rank => case.rank(place),
            _ => case.best(place, blocks),
        };
        if own.len() > 1 { verdict.after(&format!("{}: ", case.name(place))) } else { verdict }
    })))
}

impl Case<'_> {
    fn show(&self, value: f64) -> String {
        rounded(value, digits(&self.claim.metric))
    }

    fn name(&self, entrant: usize) -> &str {
        &self.entrants[entrant].name
    }

    fn settings(&self, entrant: usize, blocks: &[usize]) -> Vec<Pair> {
        let is_wanted = |setting: &&Pair| blocks.binary_search(&setting.0).is_ok();
        self.entrants[entrant].settings.iter().filter(is_wanted).copied().collect()
    }

    /// Whether the 95 % interval of two entrants' difference, trial by trial, leaves out 0.
    fn differ_clearly(&self, sides: [usize; 2], blocks: &[usize]) -> bool {
        let [own, rival] =
            sides.map(|side| self.data.by_trial(&self.settings(side, blocks), self.column));
        let differences: Vec<f64> =
            own.iter().zip(rival).filter_map(|(a, b)| Some((*a)? - b?)).collect();
        Estimate::of(&differences)
            .is_some_and(|found| found.margin.is_some_and(|margin| found.mean.abs() > margin))
    }

    /// An entrant's mean on these blocks, or why it has none that can be compared.
    fn mean(&self, entrant: usize, blocks: &[usize]) -> Result<f64, Verdict> {
        let (name, settings) = (self.name(entrant), self.settings(entrant, blocks));
        if settings.len() < blocks.len() {
            return Err(Verdict::undecided(format!("{name} has no setting within the limit")));
        }
        let missing = self.data.missing(&settings, self.column);
        let mean = self.data.mean(&settings, self.column).filter(|_| missing == 0);
        mean.ok_or_else(|| {
            Verdict::lacking(name, missing, settings.len() * self.data.plan.config.trials)
        })
    }

    /// The doubt about an entrant that could have done better within the limit.
    fn untuned(&self, entrant: usize) -> Option<Verdict> {
        let name = self.name(entrant);
        (self.untuned.get(entrant) == Some(&true)).then(|| {
            Verdict::undecided(format!("finer settings may do better for {name}; {TUNING}"))
        })
    }

    /// The verdict between two, unless the one that comes off worse was not at its best.
    fn fairly(&self, [own, rival]: [usize; 2], verdict: Verdict) -> Verdict {
        let is_own_better =
            (verdict.outcome == Outcome::Held) != (self.claim.check == Check::Worst);
        self.untuned(if is_own_better { rival } else { own }).unwrap_or(verdict)
    }

    /// Whether two errors are both those of exact methods.
    fn is_rounding(&self, own: f64, rival: f64) -> bool {
        self.data.is_rounding(self.column, own.max(rival))
    }

    /// Means that agree to ten digits are a tie.
    fn is_behind(&self, own: f64, rival: f64) -> bool {
        self.sign * (own - rival) > 1e-10 * rival.abs() && !self.is_rounding(own, rival)
    }

    /// A tie for best counts. A rival that cannot be compared leaves a win undecided.
    fn best(&self, own: usize, blocks: &[usize]) -> Verdict {
        let mean = match self.mean(own, blocks) {
            Ok(mean) => mean,
            Err(verdict) => return verdict,
        };
        let (mut means, mut doubts) = (Vec::new(), Vec::new());
        for &rival in &self.rivals {
            match self.mean(rival, blocks) {
                Ok(mean) => means.push((rival, mean)),
                Err(doubt) => doubts.push(doubt),
            }
        }
        // The rival that decides is one that is clearly ahead, or else one that is not clearly
        // behind.
        let against = |&(rival, theirs): &(usize, f64)| {
            let is_clear =
                self.differ_clearly([own, rival], blocks) && !self.is_rounding(mean, theirs);
            let is_behind = self.is_behind(mean, theirs);
            let noise = match self.data.plan.config.trials {
                _ if is_clear => "",
                1 => ", and one trial cannot show the noise",
                _ => ", which is within the noise",
            };
            let evidence = format!(
                "{} against {} for {}{noise}",
                self.show(mean),
                self.show(theirs),
                self.name(rival)
            );
            if is_clear || !self.claim.clear {
                self.fairly([own, rival], Verdict::new(!is_behind, evidence))
            } else {
                Verdict::undecided(evidence)
            }
        };
        means.sort_by(|a, b| (self.sign * b.1).total_cmp(&(self.sign * a.1)));
        let verdict = means.iter().map(against).max_by_key(|verdict| verdict.outcome);
        Verdict::all(verdict.into_iter().chain(doubts))
    }

    fn best_everywhere(&self, own: usize) -> Verdict {
        let verdicts: Vec<_> = self.blocks.iter().map(|&b| (b, self.best(own, &[b]))).collect();
        let won = verdicts.iter().filter(|(_, verdict)| verdict.outcome == Outcome::Held).count();
        let open =
            verdicts.iter().filter(|(_, verdict)| verdict.outcome == Outcome::Undecided).count();
        let open = if open > 0 { format!(", and undecided on {open}") } else { String::new() };
        let score = format!("best on {won} of {} blocks{open}", verdicts.len());
        match verdicts.into_iter().rev().max_by_key(|(_, verdict)| verdict.outcome) {
            Some((block, verdict)) if verdict.outcome != Outcome::Held => {
                verdict.after(&format!("{score}; on {}, ", self.data.plan.blocks[block].name))
            }
            _ => Verdict::new(true, score),
        }
    }

    /// Its place on each block, where 1 is the best, averaged over the blocks.
    fn rank(&self, own: usize) -> Verdict {
        if let Some(doubt) = self.rivals.iter().chain([&own]).find_map(|&one| self.untuned(one)) {
            return doubt;
        }
        let (mut ahead, mut level) = (0.0, 0.0);
        for (&block, &rival) in
            self.blocks.iter().flat_map(|b| self.rivals.iter().map(move |r| (b, r)))
        {
            match (self.mean(own, &[block]), self.mean(rival, &[block])) {
                (Ok(own), Ok(theirs)) if self.is_behind(own, theirs) => ahead += 1.0,
                (Ok(own), Ok(theirs)) => level += f64::from(!self.is_behind(theirs, own)),
                (Err(doubt), _) | (_, Err(doubt)) => return doubt,
            }
        }
        // Tests and plots give a tie the mean of its places, and a league table the best of them.
        let count = self.blocks.len() as f64;
        let [rank, best] = [0.5, 0.0].map(|share| (count + ahead + share * level) / count);
        let Claim { min, max, .. } = self.claim;
        let holds = |rank| min.is_none_or(|min| rank >= min) && max.is_none_or(|max| rank <= max);
        let evidence = format!("its mean rank is {rank:.2} of {}", self.rivals.len() + 1);
        if holds(rank) == holds(best) {
            Verdict::new(holds(rank), evidence)
        } else {
            Verdict::undecided(format!("{evidence}, but {best:.2} if it wins its ties"))
        }
    }

    fn beats(&self, own: usize) -> Verdict {
        let mean = match self.mean(own, self.blocks) {
            Ok(mean) => mean,
            Err(doubt) => return doubt,
        };
        let pairs: Vec<_> = self.rivals.iter().map(|&rival| [own, rival]).collect();
        let contests = self.data.paired(self.blocks, &self.entrants, self.column).contests(&pairs);
        let level = self.claim.p.unwrap_or(0.05);
        let against = |&rival: &usize| -> Result<Verdict, Verdict> {
            let name = self.name(rival);
            if self.is_rounding(mean, self.mean(rival, self.blocks)?) {
                return Err(Verdict::undecided(format!("it and {name} differ only by rounding")));
            }
            let found = contests.iter().find_map(|one| Some((one, one.lean([own, rival])?)));
            let (contest, lean) =
                found.ok_or_else(|| Verdict::undecided(format!("no test of {name}")))?;
            // With n pairs no p is below 2 / 2ⁿ, and the correction multiplies the least by the
            // count.
            let (n, count) = (contest.test.n, contests.len());
            if count as f64 * 2f64.powf(1.0 - n as f64) >= level {
                return Err(Verdict::undecided(format!(
                    "n = {n} independent pairs cannot give p < {level} in a family of {count} tests; that takes at least {}",
                    (count as f64 / level).log2().floor() + 2.0
                )));
            }
            let (is_clear, is_better) = (contest.holm < level, self.sign * lean < 0.0);
            let word = match (is_clear, is_better) {
                (false, _) => "no clear difference from",
                (true, true) => "better than",
                (true, false) => "worse than",
            };
            let evidence = format!("{word} {name} (p = {})", rounded(contest.holm, 2));
            // A difference that is not significant refutes nothing.
            Ok(if is_clear {
                self.fairly([own, rival], Verdict::new(is_better, evidence))
            } else {
                Verdict::undecided(evidence)
            })
        };
        Verdict::all(self.rivals.iter().map(|rival| against(rival).unwrap_or_else(|doubt| doubt)))
    }
}
