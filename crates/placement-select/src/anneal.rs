//! Simulated annealing. Most moves shift a site to a neighbour, which touches only the few demands
//! that the two do not share. The rest let a site that is little missed jump anywhere.

use std::sync::LazyLock;

use rand::{Rng, RngExt};

use crate::clock::Clock;
use crate::moves::Moves;
use crate::record::{Aim, Choice, Record};

/// A site is tried so many times before the next has its turn, while its moves are in the cache.
const TRIES: u64 = 16;

/// The quantiles of the exponential distribution. A move is made if it loses less than one of them
/// times the temperature, which is Metropolis's rule.
static ALLOWANCES: LazyLock<[f64; 1024]> =
    LazyLock::new(|| std::array::from_fn(|rank| -((rank as f64 + 0.5) / 1024.0).ln()));

/// One cooling.
#[derive(Clone, Copy)]
pub(crate) struct Schedule {
    /// How many turns each site that may move has.
    pub(crate) sweeps: usize,
    /// The first temperature and the last, as weights.
    pub(crate) temperatures: [f64; 2],
}

/// What a demand adds to a move.
#[derive(Clone, Copy)]
struct Stake {
    /// Its weight if it is uncovered, and its weight if it is covered once; else 0.
    open: i64,
    alone: i64,
}

pub(crate) struct Annealer<'a, R> {
    moves: &'a Moves<'a>,
    /// The sites that are jumped to most.
    favoured: &'a [u32],
    may_jump: bool,
    chosen: Vec<u32>,
    counts: Vec<u32>,
    stakes: Vec<Stake>,
    uncovered: i64,
    /// The best state of this many sites that it has passed through.
    best: (Vec<u32>, i64),
    rng: R,
    pub(crate) work: u64,
}

impl<'a, R: Rng> Annealer<'a, R> {
    pub(crate) fn new(moves: &'a Moves<'a>, favoured: &'a [u32], from: &Choice, rng: R) -> Self {
        let instance = moves.instance;
        let chosen: Vec<u32> = from.names.iter().map(|&name| instance.place_of(name)).collect();
        let stakes = instance.weights.iter().map(|&open| Stake { open, alone: 0 }).collect();
        let (counts, best) = (vec![0; instance.weights.len()], (chosen.clone(), from.uncovered));
        let mut own = Self {
            moves,
            favoured,
            may_jump: true,
            chosen: chosen.clone(),
            counts,
            stakes,
            uncovered: instance.total(),
            best,
            rng,
            work: 0,
        };
        chosen.iter().for_each(|&site| own.count(&instance.covers[site as usize], 1));
        own
    }

    pub(crate) fn choice(&self) -> Choice {
        let names =
            self.chosen.iter().map(|&site| self.moves.instance.names[site as usize]).collect();
        Choice { names, uncovered: self.uncovered }
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.chosen.is_empty()
    }

    /// Melts all sites and cools them, and ends on the best state since.
    pub(crate) fn start_afresh(
        &mut self,
        schedule: Schedule,
        record: &mut Record,
        clock: &mut Clock<'_>,
    ) {
        let (places, hot): (Vec<usize>, _) =
            ((0..self.chosen.len()).collect(), 2.0 * schedule.temperatures[0]);
        self.cool(
            &places,
            Schedule { sweeps: schedule.sweeps / 16, temperatures: [hot; 2] },
            record,
            clock,
        );
        self.best = (self.chosen.clone(), self.uncovered);
        self.settle(&places, schedule, record, clock);
    }

    /// Swaps about `count` sites that lie together for as many of a donor's about the same place,
    /// and cools them with those next to them. It keeps the result only if that is better.
    pub(crate) fn graft(
        &mut self,
        donor: &Choice,
        count: usize,
        schedule: Schedule,
        record: &mut Record,
        clock: &mut Clock<'_>,
    ) {
        let instance = self.moves.instance;
        let mut marks = vec![(None, false); instance.sites()];
        (0u32..).zip(&self.chosen).for_each(|(place, &site)| marks[site as usize].0 = Some(place));
        donor.names.iter().for_each(|&name| marks[instance.place_of(name) as usize].1 = true);
        let (mut places, mut theirs, mut level) = (Vec::new(), Vec::new(), count);
        let (wanted, first) =
            (count + 3 * count.isqrt(), self.chosen[self.rng.random_range(0..self.chosen.len())]);
        self.moves.spread(first as usize, |site| {
            let (place, is_theirs) = marks[site as usize];
            places.extend(place.map(|place| place as usize));
            theirs.extend(is_theirs.then_some(site));
            // The seam heals best where both have as many sites within it.
            if places.len() == theirs.len() && (count / 2..=count).contains(&places.len()) {
                level = places.len();
            }
            self.work += 30;
            places.len() < wanted
        });
        self.work += (instance.sites() + 20 * self.chosen.len()) as u64;
        places.iter().zip(theirs).take(level).for_each(|(&place, site)| self.put(place, site));
        self.note(record);
        places.truncate(level + 3 * level.isqrt());
        self.settle(&places, schedule, record, clock);
    }

    /// Moves a site to where much is uncovered, and cools about `count` sites at both ends, with no
    /// jumps that would undo that. It keeps the result only if that is better.
    pub(crate) fn transfer(
        &mut self,
        count: usize,
        schedule: Schedule,
        record: &mut Record,
        clock: &mut Clock<'_>,
    ) {
        let covers = &self.moves.instance.covers;
        let tries = [1 << self.rng.random_range(0..4), 1 << self.rng.random_range(2..9)];
        let mut draws =
            |tries, count| (0..tries).map(|_| self.rng.random_range(0..count)).collect::<Vec<_>>();
        let [places, sites] = [draws(tries[0], self.chosen.len()), draws(tries[1], covers.len())];
        let place =
            places.into_iter().min_by_key(|&place| self.loss(self.demands_at(place))).unwrap_or(0);
        let site = sites.into_iter().max_by_key(|&site| self.gain(&covers[site])).unwrap_or(0);
        let left = self.chosen[place] as usize;
        self.put(place, site as u32);
        let (mut marks, mut places) = (vec![None; covers.len()], vec![place]);
        (0u32..)
            .zip(&self.chosen)
            .filter(|own| own.0 as usize != place)
            .for_each(|(place, &site)| marks[site as usize] = Some(place));
        for (end, wanted) in [(left, 1 + count / 2), (site, 1 + count)] {
            self.moves.spread(end, |site| {
                places.extend(marks[site as usize].take().map(|place| place as usize));
                self.work += 30;
                places.len() < wanted
            });
        }
        self.work += covers.len() as u64;
        self.may_jump = false;
        self.settle(&places, schedule, record, clock);
        self.may_jump = true;
    }

    /// Cools, then freezes, and goes back to the best state.
    fn settle(
        &mut self,
        places: &[usize],
        schedule: Schedule,
        record: &mut Record,
        clock: &mut Clock<'_>,
    ) {
        let cold = schedule.temperatures[1];
        self.cool(places, schedule, record, clock);
        self.cool(
            places,
            Schedule { sweeps: schedule.sweeps / 5 + 2, temperatures: [cold, 0.025 * cold] },
            record,
            clock,
        );
        (0..self.chosen.len()).for_each(|place| self.put(place, self.best.0[place]));
    }

    fn put(&mut self, place: usize, site: u32) {
        if self.chosen[place] != site {
            self.count(self.demands_at(place), -1);
            self.chosen[place] = site;
            self.count(self.demands_at(place), 1);
        }
    }

    /// Counts demands as covered once more, or once less.
    #[inline]
    fn count(&mut self, demands: &[u32], step: i32) {
        for demand in demands.iter().map(|&demand| demand as usize) {
            let (count, weight) = (
                self.counts[demand].wrapping_add_signed(step),
                self.moves.instance.weights[demand],
            );
            let stake = Stake {
                open: if count == 0 { weight } else { 0 },
                alone: if count == 1 { weight } else { 0 },
            };
            self.uncovered += stake.open - self.stakes[demand].open;
            (self.counts[demand], self.stakes[demand]) = (count, stake);
        }
        self.work += 4 * demands.len() as u64;
    }

    #[inline]
    fn gain(&self, demands: &[u32]) -> i64 {
        demands.iter().map(|&demand| self.stakes[demand as usize].open).sum()
    }

    #[inline]
    fn loss(&self, demands: &[u32]) -> i64 {
        demands.iter().map(|&demand| self.stakes[demand as usize].alone).sum()
    }

    fn demands_at(&self, place: usize) -> &'a [u32] {
        &self.moves.instance.covers[self.chosen[place] as usize]
    }

    /// Moves the sites at these places among the chosen.
    fn cool(
        &mut self,
        places: &[usize],
        schedule: Schedule,
        record: &mut Record,
        clock: &mut Clock<'_>,
    ) {
        /// A site may jump after so many have had their turns.
        const GROUP: usize = 32;
        const JUMP_EVERY: usize = 4;
        let [hot, cold] = schedule.temperatures;
        for sweep in 0..schedule.sweeps {
            let temperature = hot * (cold / hot).powf(sweep as f64 / schedule.sweeps as f64);
            for group in places.chunks(GROUP) {
                for &place in group {
                    if !clock.tick() {
                        return;
                    } else if place < self.chosen.len() {
                        self.shift(place, temperature);
                        self.note(record);
                    }
                }
                if self.may_jump && sweep % JUMP_EVERY == 0 {
                    self.jump(group, temperature);
                    self.note(record);
                }
            }
        }
    }

    /// Keeps a state that is its best. If that leaves little enough for the record's aim, it goes on
    /// with a site less.
    #[inline]
    fn note(&mut self, record: &mut Record) {
        if self.uncovered >= self.best.1 {
            return;
        } else if record.is_beaten_by(self.chosen.len(), self.uncovered) {
            record.best = self.choice();
        }
        while matches!(record.aim, Aim::Leave(most) if self.uncovered <= most) {
            record.offer(&self.choice());
            let Some(least) =
                (0..self.chosen.len()).min_by_key(|&place| self.loss(self.demands_at(place)))
            else {
                break;
            };
            self.work += (self.chosen.len() * self.demands_at(least).len()) as u64;
            self.count(self.demands_at(least), -1);
            self.chosen.swap_remove(least);
        }
        self.best.0.clone_from(&self.chosen);
        self.best.1 = self.uncovered;
        self.work += self.chosen.len() as u64 / 2;
    }

    /// One site's turn.
    #[inline]
    fn shift(&mut self, place: usize, temperature: f64) {
        let (moves, allowances) = (self.moves, &*ALLOWANCES);
        for _ in 0..TRIES {
            let draw = self.rng.next_u32();
            let Some((to, [gained, lost])) = moves.pick(self.chosen[place], draw) else { return };
            self.work += 40 + (gained.len() + lost.len()) as u64;
            if (self.loss(lost) - self.gain(gained)) as f64
                <= temperature * allowances[draw as usize % allowances.len()]
            {
                self.count(gained, 1);
                self.count(lost, -1);
                self.chosen[place] = to;
            }
        }
    }

    /// Lifts the site at one of these places that is missed least, and puts it down at the best of
    /// where it was and some sites from anywhere. Noise of the size of the temperature blurs both.
    fn jump(&mut self, places: &[usize], temperature: f64) {
        let covers = &self.moves.instance.covers;
        let noise = |rng: &mut R| temperature * ALLOWANCES[rng.random_range(0..ALLOWANCES.len())];
        let mut least = (f64::INFINITY, 0);
        for &place in places.iter().filter(|&&place| place < self.chosen.len()) {
            let loss = self.loss(self.demands_at(place)) as f64 - noise(&mut self.rng);
            least = if loss < least.0 { (loss, place) } else { least };
        }
        let (_, place) = least;
        if least.0 == f64::INFINITY {
            return;
        }
        self.count(self.demands_at(place), -1);
        let mut best = (f64::NEG_INFINITY, 0);
        for turn in 0..=2 * places.len() {
            let site = match turn {
                0 => self.chosen[place] as usize,
                _ if turn % 4 == 0 => self.rng.random_range(0..covers.len()),
                _ => self.favoured[self.rng.random_range(0..self.favoured.len())] as usize,
            };
            let gain = self.gain(&covers[site]) as f64 + noise(&mut self.rng);
            best = if gain > best.0 { (gain, site as u32) } else { best };
            self.work += 30 + 3 * covers[site].len() as u64 / 2;
        }
        self.chosen[place] = best.1;
        self.count(self.demands_at(place), 1);
    }
}
