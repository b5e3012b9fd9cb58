//! The method `lagrangian`. It keeps a population of good choices. In each round a few are improved
//! side by side, or made afresh, and branch and bound goes a little further.

use rayon::prelude::*;

use crate::branch::{Tree, fixed};
use crate::clock::Clock;
use crate::cover::Cover;
use crate::greedy::greedy;
use crate::improve::{Round, Task};
use crate::instance::{Instance, Posed};
use crate::moves::Moves;
use crate::penalties::Walk;
use crate::record::{Aim, Choice, Record};
use crate::relax::{Ascent, Relaxation, from_scratch, relax};

/// So many searches run in a round, on any number of threads.
const SEARCHES: usize = 4;

pub(crate) struct Found {
    pub(crate) record: Record,
    /// No choice costs less.
    pub(crate) bound: i64,
    pub(crate) moves: u64,
    pub(crate) nodes: u64,
}

struct Search<'a> {
    /// Without the sites that others dominate.
    instance: &'a Instance,
    grain: i64,
    record: Record,
    /// Choices of as many sites as a new record would have, best first.
    population: Vec<Choice>,
    /// The rounds since its best last improved, and whether the record is being kept out of it.
    idle: usize,
    is_apart: bool,
    /// The walk under penalties that each search of a round was last on.
    walks: [Option<Walk<'a>>; SEARCHES],
    relaxation: Relaxation,
    /// The tree, with the work that it gets for each unit of the searches'.
    tree: Option<(Tree, f64)>,
    clock: Clock<'a>,
    /// About a nanosecond to the unit, and the same on any machine.
    work: u64,
}

pub(crate) fn search(posed: &Posed, effort: f64, clock: Clock<'_>) -> Found {
    let mut baseline = greedy(&posed.instance, posed.aim);
    let least = least_cost(&posed.instance, posed.aim);
    if baseline.cost() <= least || baseline.best.names.is_empty() {
        return Found { bound: baseline.cost(), record: baseline, moves: 0, nodes: 0 };
    }
    let sites = posed.instance.undominated(&clock);
    if clock.is_late() {
        return Found { bound: least, record: baseline, moves: 0, nodes: 0 };
    }
    let instance = posed.instance.merged(&sites);
    let mut search = Search::new(&instance, posed, clock);
    let usual = effort * usual_work(&instance, search.record.best.names.len());
    let (mut moves, mut round) = (None, 0);

    while search.bound(least) < search.record.cost()
        && !search.clock.has_run_out()
        && (search.clock.budget.is_set() || (search.work as f64) < usual)
    {
        let moves = moves.get_or_insert_with(|| Moves::new(&instance, &search.clock));
        if !search.improve(moves, round) {
            break;
        }
        round += 1;
        let clock = &search.clock;
        clock.context.report(
            if clock.budget.is_set() { clock.spent() } else { search.work as f64 / usual }.min(1.0),
        );
    }
    baseline.offer(&search.record.best);
    let bound = search.bound(least).min(baseline.cost());
    Found {
        record: baseline,
        bound,
        moves: search.clock.moves,
        nodes: search.tree.map_or(0, |tree| tree.0.nodes),
    }
}

/// The cost if no two sites overlapped.
fn least_cost(instance: &Instance, aim: Aim) -> i64 {
    let mut weights = Cover::of(instance, &Choice::default()).gains;
    weights.sort_unstable_by_key(|&own| -own);
    let mut left = std::iter::once(0).chain(weights).scan(instance.total(), |left, own| {
        *left = (*left - own).max(instance.beyond);
        Some(*left)
    });
    match aim {
        Aim::Count(count) => left.take(count.saturating_add(1)).last().unwrap_or(0),
        Aim::Leave(most) => left.position(|own| own <= most).unwrap_or(0) as i64,
    }
}

/// The work of a search with no budget: on two cores, from a second for a small instance to 20 s
/// for a city's blocks, and a minute or two for thousands of sites.
fn usual_work(instance: &Instance, count: usize) -> f64 {
    let (size, count) = (instance.covers.size() as f64, count as f64);
    (7e3 * size * count).clamp(2e9, (1.3e8 * count).clamp(4e10, 1.2e11))
}

impl<'a> Search<'a> {
    fn new(instance: &'a Instance, posed: &Posed, clock: Clock<'a>) -> Self {
        let record = greedy(instance, posed.aim);
        let relaxation = from_scratch(instance, &record, posed.grain, 100, &clock);
        let mut search = Self {
            instance,
            grain: posed.grain,
            population: Vec::new(),
            idle: 0,
            is_apart: false,
            walks: Default::default(),
            record,
            work: relaxation.work,
            relaxation,
            tree: None,
            clock,
        };
        search.gather(Vec::new());
        search
    }

    /// No choice costs less than this.
    fn bound(&self, least: i64) -> i64 {
        let (cost, bound) = (self.record.cost(), self.relaxation.bound.max(least as f64));
        if self.tree.as_ref().is_some_and(|tree| tree.0.is_done()) {
            return cost;
        }
        // What is better at all is better by a whole number of grains, or by less than matters.
        let grains = ((cost as f64 - bound) / self.grain as f64).floor() as i64;
        (cost - self.grain * grains.max(0)).max(least)
    }

    /// Improves the prices.
    fn climb(&mut self) {
        let cost = self.record.cost();
        let ascent = Ascent {
            steps: 300,
            strides: [4.0, 0.3],
            target: cost as f64,
            enough: (cost - self.grain) as f64,
        };
        self.relaxation = relax(
            self.instance,
            self.record.aim,
            self.relaxation.prices.clone(),
            ascent,
            &self.clock,
        );
        self.work += 2 * self.relaxation.work;
    }

    /// Many sites leave time for fewer members.
    fn most_members(&self) -> usize {
        (1200 / self.record.best.names.len().max(1)).clamp(2, 9)
    }

    /// Takes new choices into the population. Of two that are as good, one goes.
    fn gather(&mut self, choices: Vec<Choice>) {
        self.population.extend(choices);
        // A record with fewer sites outdates the whole population.
        self.is_apart &= matches!(self.record.aim, Aim::Count(_))
            || self
                .population
                .iter()
                .any(|own| own.names.len() + 1 == self.record.best.names.len());
        self.population.extend((!self.is_apart).then(|| self.record.best.clone()));
        if let Aim::Leave(_) = self.record.aim {
            let count = self.record.best.names.len().saturating_sub(1);
            self.population.retain(|own| (count..=count + 1).contains(&own.names.len()));
            for own in self.population.iter_mut().filter(|own| own.names.len() > count) {
                let mut cover = Cover::of(self.instance, own);
                cover.remove_least();
                (*own, self.work) = (cover.choice(), self.work + cover.work);
            }
        }
        self.population.sort_by_key(|own| own.uncovered);
        self.population.dedup_by_key(|own| own.uncovered);
        self.population.truncate(self.most_members());
    }

    /// Once the population has long been idle, a new one grows without the record, which would draw it
    /// into the same basin. Once that is idle too, the record joins it. Larger instances take longer.
    fn renew(&mut self, before: i64) {
        let patience = (self.instance.covers.size() / 8000).max(10);
        self.idle = if self.population[0].uncovered == before { self.idle + 1 } else { 0 };
        if self.idle >= if self.is_apart { patience / 2 } else { patience } {
            (self.is_apart, self.idle) =
                (!self.is_apart, if self.is_apart { patience / 2 } else { 0 });
            if self.is_apart {
                self.population =
                    vec![greedy(self.instance, Aim::Count(self.population[0].names.len())).best];
            }
            self.gather(Vec::new());
        }
    }

    /// The sites with the least reduced costs, so many for each that is chosen.
    fn favoured(&self, times: usize) -> Vec<u32> {
        let (costs, mut sites) =
            (&self.relaxation.reduced_costs, (0..self.instance.sites() as u32).collect::<Vec<_>>());
        sites.sort_by(|&a, &b| costs[a as usize].total_cmp(&costs[b as usize]));
        sites.truncate(times * self.record.best.names.len());
        sites
    }

    /// Starts a tree on the sites that the bound leaves in doubt, if it has a chance to end.
    fn plant(&mut self) {
        /// Its open nodes hold at most about so many entries of the matrix.
        const MOST_HELD: usize = 15_000_000;
        let mut sites = fixed(&self.relaxation, (self.record.cost() - self.grain) as f64).concat();
        let size: usize = sites.iter().map(|&site| self.instance.covers[site as usize].len()).sum();
        let held = size * self.record.best.names.len();
        if self.tree.is_none() && held <= MOST_HELD {
            sites.sort_unstable();
            let (instance, demands) = self.instance.restricted(&sites, &[]);
            let prices =
                demands.iter().map(|&demand| self.relaxation.prices[demand as usize]).collect();
            self.tree = Some((
                Tree::new(instance, prices, self.grain),
                (1e5 / held as f64).clamp(0.01, 2.0),
            ));
        }
    }

    /// Runs a round, and says whether the budget let it end.
    fn improve(&mut self, moves: &Moves<'_>, round: usize) -> bool {
        let (count, members) = (self.population[0].names.len().max(1), self.population.len());
        let before = self.population[0].uncovered;
        let sweeps = (25 << round.min(5)).min(2_000_000 / count).max(4);
        let context = self.clock.context.derive(round as u64);
        let mut walks = std::mem::take(&mut self.walks);
        let shared = Round {
            moves,
            population: &self.population,
            favoured: self.favoured(16),
            sweeps,
            context,
        };
        let fresh = if round < 6 || (self.is_apart && members < self.most_members() - 1) {
            SEARCHES - 1
        } else {
            (self.most_members() - members).min(SEARCHES / 2)
        };
        let covers_all = self.record.aim == Aim::Leave(self.instance.beyond);
        let penalised = if covers_all || shared.open_share() <= 1e-4 { SEARCHES / 2 } else { 0 };
        // Once the members have settled, every other round goes to the best few.
        let members =
            if round >= 64 && round.is_multiple_of(2) { members.min(SEARCHES) } else { members };
        let run = |(number, walk): (usize, &mut Option<Walk<'a>>)| {
            let (mut record, mut clock) = (self.record.clone(), self.clock.share(SEARCHES as u64));
            let member = (round * SEARCHES + number + round / 3) % members;
            let from = &self.population[member];
            let (replaced, (choice, work)) = if number + penalised >= SEARCHES {
                walk.take_if(|own| own.count() != from.names.len());
                let (walk, rng) = (
                    walk.get_or_insert_with(|| Walk::new(self.instance, from)),
                    shared.context.rng(2 * number as u64),
                );
                (None, walk.go_on((sweeps * count / 10) as u64, &mut record, &mut clock, rng))
            } else if number < fresh {
                (None, shared.run((Task::Fresh, number), from, &mut record, &mut clock))
            } else {
                (Some(member), shared.run((Task::Patches, number), from, &mut record, &mut clock))
            };
            (record, clock, (replaced, choice), work)
        };
        let results: Vec<_> = walks.par_iter_mut().enumerate().with_max_len(1).map(run).collect();
        self.walks = walks;
        let (mut born, mut work, mut is_whole) = (Vec::new(), 0, true);
        for (record, clock, (member, choice), own) in results {
            self.record.offer(&record.best);
            self.clock.moves += clock.moves;
            is_whole &= !clock.has_run_out();
            match member.map(|member| &mut self.population[member]) {
                Some(old)
                    if (choice.names.len(), choice.uncovered)
                        < (old.names.len(), old.uncovered) =>
                {
                    *old = choice
                }
                Some(_) => {}
                None => born.push(choice),
            }
            work += own;
        }
        // A search under penalties takes longer than the others, which then wait for it.
        self.work += work + work * penalised as u64 / 6;
        if is_whole {
            self.gather(born);
            self.prove(round, work);
            self.renew(before);
        }
        is_whole
    }

    /// Gives the bound and the tree their turn, after searches that took so much work. Beside them, it
    /// now and then seeks the best choice among the sites of the population alone.
    fn prove(&mut self, round: usize, work: u64) {
        if [0, 2, 5].contains(&round) {
            self.climb();
        }
        if round >= 2 {
            self.plant();
        }
        let (mut tree, mut record) = (self.tree.take(), self.record.clone());
        let slice = tree.as_ref().map_or(0, |tree| (tree.1 * work as f64) as u64);
        let explore =
            || tree.iter_mut().for_each(|tree| tree.0.explore(&mut record, slice, &self.clock));
        let ((), blend) = rayon::join(explore, || {
            (round >= 2 && round.is_power_of_two()).then(|| self.blend(work / 2))
        });
        (self.tree, self.work) =
            (tree, self.work + 2 * slice.max(if blend.is_some() { work / 2 } else { 0 }));
        blend.iter().chain([&record]).for_each(|own| self.record.offer(&own.best));
        self.gather(Vec::new());
    }

    fn blend(&self, work: u64) -> Record {
        let mut sites: Vec<u32> = self
            .population
            .iter()
            .flat_map(|own| &own.names)
            .map(|&name| self.instance.place_of(name))
            .collect();
        sites.sort_unstable();
        sites.dedup();
        let (instance, mut record) = (self.instance.merged(&sites), self.record.clone());
        let prices = from_scratch(&instance, &record, self.grain, 300, &self.clock).prices;
        Tree::new(instance, prices, self.grain).explore(&mut record, work, &self.clock);
        record
    }
}
