//! The method `lagrangian`. It keeps a population of good choices. In each round a few are improved
//! side by side, or made afresh, and branch and bound goes a little further.

use rand::RngExt;
use rayon::prelude::*;

use crate::anneal::{Annealer, Schedule};
use crate::branch::{Tree, fixed};
use crate::clock::Clock;
use crate::cover::Cover;
use crate::greedy::greedy;
use crate::instance::{Instance, Posed};
use crate::moves::Moves;
use crate::penalties;
use crate::record::{Aim, Choice, Record};
use crate::relax::{Ascent, Relaxation, first_prices, relax};

pub(crate) fn tune(name: &str, default: f64) -> f64 {
    static ALL: std::sync::LazyLock<Vec<(String, f64)>> = std::sync::LazyLock::new(|| {
        std::env::vars()
            .filter_map(|(k, v)| Some((k.strip_prefix("T_")?.into(), v.parse().ok()?)))
            .collect()
    });
    ALL.iter().find(|own| own.0 == name).map_or(default, |own| own.1)
}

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
    relaxation: Relaxation,
    tree: Option<Tree>,
    clock: Clock<'a>,
    /// About a nanosecond to the unit, and the same on any machine.
    work: u64,
}

pub(crate) fn search(posed: &Posed, effort: f64, clock: Clock<'_>) -> Found {
    let mut baseline = greedy(&posed.instance, posed.aim);
    let least = if let Aim::Leave(most) = posed.aim {
        i64::from(most < posed.instance.total())
    } else {
        posed.instance.beyond
    };
    if baseline.cost() <= least || baseline.best.names.is_empty() {
        return Found { bound: baseline.cost(), record: baseline, moves: 0, nodes: 0 };
    }
    let instance = posed.instance.merged(&posed.instance.undominated());
    let mut search = Search::new(&instance, posed, clock);
    let usual = effort * usual_work(&instance, search.record.best.names.len());
    let (mut moves, mut round) = (None, 0);
    let started = std::time::Instant::now();
    while search.bound(least) < search.record.cost()
        && !search.clock.has_run_out()
        && (search.clock.budget.is_set() || (search.work as f64) < usual)
    {
        if !search.improve(moves.get_or_insert_with(|| Moves::new(&instance)), round) {
            break;
        }
        if tune("LOG", 0.0) > 0.0 && round % tune("LOG", 0.0) as usize == 0 {
            eprintln!(
                "{round} {:.2}s work {:.2e} cost {} bound {:.1} nodes {:?} {:?}",
                started.elapsed().as_secs_f64(),
                search.work as f64,
                search.record.cost() / search.grain,
                search.relaxation.bound / search.grain as f64,
                search.tree.as_ref().map(|t| t.nodes),
                search
                    .population
                    .iter()
                    .map(|e| (e.uncovered - search.population[0].uncovered) / search.grain)
                    .collect::<Vec<_>>()
            );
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
        nodes: search.tree.map_or(0, |tree| tree.nodes),
    }
}

/// The work of a search with no budget: on two cores, from a second for a small instance to 20 s
/// for a city's blocks, and a minute or two for thousands of sites.
fn usual_work(instance: &Instance, count: usize) -> f64 {
    let (size, count) = (instance.covers.size() as f64, count as f64);
    (4e3 * size * count).clamp(2e9, 4e10 * (count / 300.0).clamp(1.0, 3.0))
}

impl<'a> Search<'a> {
    fn new(instance: &'a Instance, posed: &Posed, clock: Clock<'a>) -> Self {
        let record = greedy(instance, posed.aim);
        let relaxation = first_relaxation(instance, &record, posed.grain, 100, &clock);
        let mut search = Self {
            instance,
            grain: posed.grain,
            population: Vec::new(),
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
        if self.tree.as_ref().is_some_and(Tree::is_done) {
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
            strides: [tune("S2", 4.0), tune("S1", 0.3)],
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

    fn most_members(&self) -> usize {
        (tune("POP", 12.0) as usize).min(1200 / self.record.best.names.len().max(1)).max(2)
    }

    /// Takes new choices into the population. Of two that are as good, one goes.
    fn gather(&mut self, choices: Vec<Choice>) {
        self.population.extend(choices);
        self.population.push(self.record.best.clone());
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

    /// About the temperature at which sites freeze. On the census blocks of four cities it is 2 % of
    /// what a site covers, and less once under 5 % is uncovered.
    fn freezing_point(&self) -> f64 {
        let Choice { names, uncovered } = &self.population[0];
        let [covered, open] = [self.instance.total() - uncovered, uncovered - self.instance.beyond]
            .map(|own| own as f64);
        (0.02 * covered / names.len().max(1) as f64
            * (open / covered / 0.05).min(1.0).powf(tune("P", 0.3)))
        .max(1.0)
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
        if self.tree.is_none() && size * self.record.best.names.len() <= MOST_HELD {
            sites.sort_unstable();
            let (instance, demands) = self.instance.restricted(&sites, &[]);
            let prices =
                demands.iter().map(|&demand| self.relaxation.prices[demand as usize]).collect();
            self.tree = Some(Tree::new(instance, prices, self.grain));
        }
    }

    /// Runs a round, and says whether the budget let it end.
    fn improve(&mut self, moves: &Moves<'_>, round: usize) -> bool {
        let (count, members) = (self.population[0].names.len().max(1), self.population.len());
        let sweeps =
            (25 << round.min(10)).min(tune("SW", 800.0) as usize).min(2_000_000 / count).max(4);
        let heat =
            0.02 * (self.instance.total() - self.population[0].uncovered) as f64 / count as f64;
        let (warmth, favoured, context) =
            (self.freezing_point(), self.favoured(16), self.clock.context.derive(round as u64));
        let schedule = |sweeps, hot: f64| Schedule {
            sweeps,
            temperatures: [hot * warmth, tune("L", 0.3) * warmth],
        };
        let [open, all] = [self.population[0].uncovered, self.instance.total()]
            .map(|own| (own - self.instance.beyond) as f64);
        let fresh = if round < 6 {
            SEARCHES - 1
        } else {
            (self.most_members() - members).min(SEARCHES / 2)
        };
        let run = |number: usize| {
            let (mut record, mut clock, mut rng) = (
                self.record.clone(),
                self.clock.share(SEARCHES as u64),
                context.rng(number as u64),
            );
            let member = (round * SEARCHES + number + round / 3) % members;
            let from = &self.population[member];
            if open <= tune("NEAR", 0.002) * all
                && number == SEARCHES - 1 - round % 2 * (SEARCHES - 1)
                || open <= 1e-4 * all && number == 2
            {
                let (choice, work) = penalties::walk(
                    self.instance,
                    from,
                    (sweeps * count / 8) as u64,
                    &mut record,
                    &mut clock,
                    rng,
                );
                return (record, clock, (Some(member), choice), work);
            }
            let mut annealer =
                Annealer::new(moves, &favoured, from, context.rng((SEARCHES + number) as u64));
            if number < fresh {
                annealer.start_afresh(
                    schedule(
                        sweeps,
                        tune("H", 1.3)
                            * (heat / warmth).powf(rng.random::<f64>() * tune("HH", 1.0)),
                    ),
                    &mut record,
                    &mut clock,
                );
                return (record, clock, (None, annealer.choice()), annealer.work);
            }
            while clock.moves < (sweeps * count) as u64
                && !clock.has_run_out()
                && !annealer.is_empty()
            {
                let donor = &self.population[rng.random_range(0..members)];
                let size = rng
                    .random_range(count.min(6) / 2..=(count / 2).min(tune("PATCH", 30.0) as usize))
                    .max(1);
                let hot = if donor.uncovered == from.uncovered {
                    tune("H", 1.3)
                } else {
                    rng.random_range(tune("L", 0.3)..tune("G", 0.8))
                };
                if rng.random_bool(tune("TR", 0.3)) {
                    let hot = rng.random_range(0.6..1.3)
                        * (heat / warmth).powf(rng.random::<f64>() * tune("HH", 1.0));
                    annealer.transfer(
                        size.max(count.min(10)),
                        schedule(tune("GS", 80.0) as usize, hot),
                        &mut record,
                        &mut clock,
                    );
                } else {
                    annealer.graft(
                        donor,
                        size,
                        schedule(tune("GS", 80.0) as usize, hot),
                        &mut record,
                        &mut clock,
                    );
                }
            }
            (record, clock, (Some(member), annealer.choice()), annealer.work)
        };
        let results: Vec<_> = (0..SEARCHES).into_par_iter().with_max_len(1).map(run).collect();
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
        self.work += work;
        if is_whole {
            self.gather(born);
            self.prove(round, (work as f64 * tune("BB", 0.05)) as u64);
        }
        is_whole
    }

    /// Gives the bound and the tree their turn, and beside them seeks the best choice among the sites
    /// of the population alone.
    fn prove(&mut self, round: usize, work: u64) {
        if [0, 2, 5].contains(&round) {
            self.climb();
        }
        if round >= 2 {
            self.plant();
        }
        let (mut tree, mut record) = (self.tree.take(), self.record.clone());
        let explore =
            || tree.iter_mut().for_each(|tree| tree.explore(&mut record, work, &self.clock));
        let ((), blend) = rayon::join(explore, || {
            (round % 8 == 3 && tune("BL", 1.0) > 0.0).then(|| self.blend(8 * work))
        });
        self.work += 2 * work * (u64::from(tree.is_some()) + 8 * u64::from(blend.is_some()));
        self.tree = tree;
        if tune("LOG", 0.0) > 0.0
            && (record.cost() < self.record.cost()
                || blend.as_ref().is_some_and(|b| b.cost() < self.record.cost()))
        {
            eprintln!(
                "   tree {} blend {:?}",
                (record.cost() - self.record.cost()) / self.grain,
                blend.as_ref().map(|b| (b.cost() - self.record.cost()) / self.grain)
            );
        }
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
        let prices = first_relaxation(&instance, &record, self.grain, 300, &self.clock).prices;
        Tree::new(instance, prices, self.grain).explore(&mut record, work, &self.clock);
        record
    }
}

fn first_relaxation(
    instance: &Instance,
    record: &Record,
    grain: i64,
    steps: usize,
    clock: &Clock<'_>,
) -> Relaxation {
    let ascent = Ascent {
        steps,
        strides: [tune("S0", 8.0), tune("S1", 0.3)],
        target: record.cost() as f64,
        enough: (record.cost() - grain) as f64,
    };
    relax(instance, record.aim, first_prices(instance), ascent, clock)
}
