//! A tabu search for choices that leave few demands or none, where annealing would freeze.
//!
//! Each step draws an uncovered demand, and makes the best swap that covers it. If that does not
//! help, the demand's *penalty* rises, until covering it is worth uncovering others. This is the
//! vertex weighting of Zhang, Lü, Su, Li, Fang and Ma (IJCAI 2020), with heavy demands drawn more
//! often, and old penalties fading.

use rand::{Rng, RngExt};

use crate::clock::Clock;
use crate::instance::Instance;
use crate::record::{Aim, Choice, Record};

pub(crate) struct Walk<'a> {
    instance: &'a Instance,
    chosen: Vec<u32>,
    /// For each demand, how many chosen sites cover it, and the sum of their numbers.
    counts: Vec<(u32, u32)>,
    penalties: Vec<i64>,
    /// How likely each demand is to be drawn: the root of its weight. By the weight itself, the light
    /// ones would hardly be tried.
    odds: Vec<i64>,
    /// The penalties that a chosen site alone covers, or that another would.
    scores: Vec<i64>,
    /// The step at which each site was last added or removed.
    changed: Vec<u64>,
    /// The uncovered demands, and the place of each among those.
    open: Vec<u32>,
    places: Vec<u32>,
    uncovered: i64,
    /// Room for what each chosen site would lose less, once another is added.
    reliefs: Vec<i64>,
    relieved: Vec<u32>,
    steps: u64,
    work: u64,
}

impl<'a> Walk<'a> {
    /// How many sites it has chosen.
    pub(crate) fn count(&self) -> usize {
        self.chosen.len()
    }

    /// Walks on for so many steps. Returns the best choice among them of as many sites as it ends with,
    /// and its work.
    pub(crate) fn go_on(
        &mut self,
        steps: u64,
        record: &mut Record,
        clock: &mut Clock<'_>,
        mut rng: impl Rng,
    ) -> (Choice, u64) {
        let mut best = self.choice();
        for _ in 0..steps {
            if self.open.is_empty() || self.chosen.is_empty() || !clock.tick() {
                break;
            }
            self.steps += 1;
            self.step(self.steps + 2, &mut rng);
            if self.steps.is_multiple_of(8 * self.counts.len() as u64) {
                self.forget();
            }
            if self.uncovered < best.uncovered {
                best = self.choice();
                record.offer(&best);
                while matches!(record.aim, Aim::Leave(most) if self.uncovered <= most)
                    && !self.chosen.is_empty()
                {
                    let least =
                        self.chosen.iter().copied().min_by_key(|&site| self.scores[site as usize]);
                    least.into_iter().for_each(|site| self.remove(site));
                    best = self.choice();
                    record.offer(&best);
                }
            }
        }
        (best, std::mem::take(&mut self.work))
    }

    pub(crate) fn new(instance: &'a Instance, from: &Choice) -> Self {
        let (demands, sites) = (instance.weights.len(), instance.sites());
        let mut walk = Self {
            instance,
            chosen: Vec::new(),
            counts: vec![(0, 0); demands],
            penalties: vec![1; demands],
            odds: instance.weights.iter().map(|weight| weight.isqrt()).collect(),
            scores: instance.covers.iter().map(|own| own.len() as i64).collect(),
            changed: vec![0; sites],
            open: (0..demands as u32).collect(),
            places: (0..demands as u32).collect(),
            uncovered: instance.total(),
            reliefs: vec![0; sites],
            relieved: Vec::new(),
            steps: 0,
            work: 0,
        };
        from.names.iter().for_each(|&name| walk.add(instance.place_of(name)));
        walk
    }

    fn choice(&self) -> Choice {
        Choice {
            names: self.chosen.iter().map(|&site| self.instance.names[site as usize]).collect(),
            uncovered: self.uncovered,
        }
    }

    /// Changes the scores of all sites but one that cover a demand.
    fn credit(&mut self, demand: usize, but: u32, change: i64) {
        let coverers = &self.instance.coverers[demand];
        coverers.iter().for_each(|&site| self.scores[site as usize] += change);
        self.scores.get_mut(but as usize).into_iter().for_each(|score| *score -= change);
        self.work += 8 + coverers.len() as u64;
    }

    fn add(&mut self, site: u32) {
        self.chosen.push(site);
        for demand in self.instance.covers[site as usize].iter().map(|&demand| demand as usize) {
            let ((count, sum), penalty) = (self.counts[demand], self.penalties[demand]);
            self.counts[demand] = (count + 1, sum.wrapping_add(site));
            if count == 1 {
                self.scores[sum as usize] -= penalty;
            } else if count == 0 {
                self.credit(demand, site, -penalty);
                self.uncovered -= self.instance.weights[demand];
                let place = self.places[demand];
                self.open.swap_remove(place as usize);
                self.open
                    .get(place as usize)
                    .into_iter()
                    .for_each(|&moved| self.places[moved as usize] = place);
            }
        }
    }

    fn remove(&mut self, site: u32) {
        if let Some(place) = self.chosen.iter().position(|&own| own == site) {
            self.chosen.swap_remove(place);
        }
        for demand in self.instance.covers[site as usize].iter().map(|&demand| demand as usize) {
            let ((count, sum), penalty) = (self.counts[demand], self.penalties[demand]);
            self.counts[demand] = (count - 1, sum.wrapping_sub(site));
            if count == 2 {
                self.scores[sum.wrapping_sub(site) as usize] += penalty;
            } else if count == 1 {
                self.credit(demand, site, penalty);
                self.uncovered += self.instance.weights[demand];
                self.places[demand] = self.open.len() as u32;
                self.open.push(demand as u32);
            }
        }
    }

    /// Changes a demand's penalty.
    fn penalise(&mut self, demand: usize, change: i64) {
        self.penalties[demand] += change;
        match self.counts[demand] {
            (0, _) => self.credit(demand, u32::MAX, change),
            (1, owner) => self.scores[owner as usize] += change,
            _ => {}
        }
    }

    /// Takes a quarter off every penalty, or they would grow too stiff to follow the walk.
    fn forget(&mut self) {
        (0..self.counts.len())
            .for_each(|demand| self.penalise(demand, -self.penalties[demand] / 4));
    }

    /// An uncovered demand, by its odds among a sample of them.
    fn draw(&self, rng: &mut impl Rng) -> usize {
        const SAMPLE: usize = 64;
        let first = rng.random_range(0..self.open.len());
        let sample = self
            .open
            .iter()
            .cycle()
            .skip(first)
            .take(self.open.len().min(SAMPLE))
            .map(|&demand| demand as usize);
        let mut left =
            rng.random_range(0..sample.clone().map(|demand| self.odds[demand]).sum::<i64>());
        let reaches = |&demand: &usize| {
            left -= self.odds[demand];
            left < 0
        };
        sample.clone().find(reaches).unwrap_or(self.open[first] as usize)
    }

    fn step(&mut self, step: u64, rng: &mut impl Rng) {
        /// At most so many sites are tried for adding, and so many far ones for removing.
        const ADDED: usize = 24;
        const REMOVED: usize = 256;
        let (instance, demand) = (self.instance, self.draw(rng));
        let tenure = 1 + u64::from(rng.random_bool(0.5));
        let changed = &self.changed;
        let is_free = |site: u32| changed[site as usize] + tenure < step;
        let first = rng.random_range(0..self.chosen.len());
        let far =
            self.chosen.iter().cycle().skip(first).take(self.chosen.len().min(REMOVED)).copied();
        let idlest = far
            .filter(|&site| is_free(site))
            .min_by_key(|&site| (self.scores[site as usize], changed[site as usize]));
        // The change in the penalties that are uncovered, then the ages, and the two sites.
        let mut best = None;
        let coverers = &instance.coverers[demand];
        let mut tried: Vec<u32> = coverers.iter().copied().filter(|&site| is_free(site)).collect();
        if tried.len() > ADDED {
            let salt: u32 = rng.random();
            tried
                .select_nth_unstable_by_key(ADDED, |&site| (site ^ salt).wrapping_mul(0x9e37_79b9));
            tried.truncate(ADDED);
        }
        for added in tried {
            for &other in &instance.covers[added as usize] {
                let (count, owner) = self.counts[other as usize];
                if count == 1 {
                    self.relieved.extend((self.reliefs[owner as usize] == 0).then_some(owner));
                    self.reliefs[owner as usize] += self.penalties[other as usize];
                }
            }
            self.work += 30 + 3 * instance.covers[added as usize].len() as u64;
            for removed in self.relieved.drain(..).chain(idlest) {
                let relief = std::mem::take(&mut self.reliefs[removed as usize]);
                let change = self.scores[removed as usize] - relief - self.scores[added as usize];
                let swap =
                    (change, changed[added as usize] + changed[removed as usize], added, removed);
                if is_free(removed) && best.is_none_or(|best| swap < best) {
                    best = Some(swap);
                }
            }
        }
        self.work += 300 + 2 * self.chosen.len().min(REMOVED) as u64 + self.chosen.len() as u64 / 8;
        if let Some((_, _, added, removed)) = best {
            self.add(added);
            self.remove(removed);
            (self.changed[added as usize], self.changed[removed as usize]) = (step, step);
        }
        if best.is_none_or(|best| best.0 >= 0) && !self.open.is_empty() {
            self.penalise(self.draw(rng), 1);
        }
    }
}
