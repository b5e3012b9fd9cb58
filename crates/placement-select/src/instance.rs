//! The problem as the searches see it: weights in whole numbers, so that sums never drift, and the
//! matrix by rows as well as columns.

use std::collections::HashMap;

use geom_core::kernel::index::Lists;
use geom_core::kernel::numeric::Sum;
use geom_core::problems::{SelectAnswer, SelectGoal, SelectInput};
use rayon::prelude::*;

use crate::clock::Clock;
use crate::record::{Aim, Record};

pub(crate) struct Instance {
    pub(crate) weights: Vec<i64>,
    /// For each site, its demands.
    pub(crate) covers: Lists,
    /// For each demand, its sites. None is empty.
    pub(crate) coverers: Lists,
    /// Each site's number among the input's candidates, in rising order.
    pub(crate) names: Vec<u32>,
    /// The weight that is to be covered, and that none of these sites covers.
    pub(crate) beyond: i64,
}

impl Instance {
    fn new(weights: Vec<i64>, covers: Lists, names: Vec<u32>, beyond: i64) -> Self {
        Self { coverers: covers.transposed(weights.len()), weights, covers, names, beyond }
    }

    pub(crate) fn sites(&self) -> usize {
        self.names.len()
    }

    /// The weight that is uncovered with no site.
    pub(crate) fn total(&self) -> i64 {
        self.beyond + self.weights.iter().sum::<i64>()
    }

    /// The place here of a candidate that it has.
    pub(crate) fn place_of(&self, name: u32) -> u32 {
        self.names.partition_point(|&own| own < name) as u32
    }

    /// What is left to choose among the `free` sites, which rise, once others are `taken`; with the
    /// number here of each demand that is left.
    pub(crate) fn restricted(&self, free: &[u32], taken: &[u32]) -> (Self, Vec<u32>) {
        let mut states = vec![State::Beyond; self.weights.len()];
        #[derive(Clone, Copy, PartialEq)]
        enum State {
            Beyond,
            Open,
            Covered,
        }
        for (sites, state) in [(free, State::Open), (taken, State::Covered)] {
            sites
                .iter()
                .flat_map(|&site| &self.covers[site as usize])
                .for_each(|&demand| states[demand as usize] = state);
        }
        let (mut kept, mut numbers, mut beyond) =
            (Vec::new(), vec![u32::MAX; states.len()], self.beyond);
        for (demand, state) in states.into_iter().enumerate() {
            if state == State::Open {
                numbers[demand] = kept.len() as u32;
                kept.push(demand as u32);
            }
            beyond += if state == State::Beyond { self.weights[demand] } else { 0 };
        }
        let weights = kept.iter().map(|&demand| self.weights[demand as usize]).collect();
        (self.renumbered(free, &numbers, weights, beyond), kept)
    }

    /// These sites, with each demand under a new number; `u32::MAX` leaves it out.
    fn renumbered(&self, sites: &[u32], numbers: &[u32], weights: Vec<i64>, beyond: i64) -> Self {
        let list = |&site: &u32| {
            self.covers[site as usize]
                .iter()
                .map(|&demand| numbers[demand as usize])
                .filter(|&own| own != u32::MAX)
        };
        let names = sites.iter().map(|&site| self.names[site as usize]).collect();
        Self::new(weights, sites.iter().map(list).collect(), names, beyond)
    }

    /// Only these sites, which rise, with the demands that they cannot tell apart made one.
    pub(crate) fn merged(&self, sites: &[u32]) -> Self {
        let own = self.restricted(sites, &[]).0;
        let (mut firsts, mut weights) = (HashMap::with_capacity(own.weights.len()), Vec::new());
        let number = |(coverers, &weight): (&[u32], &i64)| {
            let first = *firsts.entry(coverers.to_vec()).or_insert(weights.len());
            if first < weights.len() {
                weights[first] += weight;
                return u32::MAX;
            }
            weights.push(weight);
            first as u32
        };
        let numbers: Vec<u32> = own.coverers.iter().zip(&own.weights).map(number).collect();
        own.renumbered(&(0..sites.len() as u32).collect::<Vec<_>>(), &numbers, weights, own.beyond)
    }

    /// The sites whose demands no other site covers all of; of equal ones, the first. Once
    /// the clock is late, it keeps the rest unseen.
    pub(crate) fn undominated(&self, clock: &Clock<'_>) -> Vec<u32> {
        /// Rivals are first tried on so many demands from all over a list.
        const PROBES: usize = 8;
        let is_kept = |&site: &u32| {
            let own = &self.covers[site as usize];
            let rivals = own
                .iter()
                .map(|&demand| &self.coverers[demand as usize])
                .min_by_key(|list| list.len());
            let dominates = |&rival: &u32| {
                let theirs = &self.covers[rival as usize];
                let has = |demand: &u32| theirs.binary_search(demand).is_ok();
                (theirs.len(), site) > (own.len(), rival)
                    && own.iter().rev().step_by(own.len().div_ceil(PROBES)).all(has)
                    && own.iter().all(has)
            };
            rivals.is_some_and(|rivals| clock.is_late() || !rivals.iter().any(dominates))
        };
        (0..self.sites() as u32).into_par_iter().filter(is_kept).collect()
    }
}

/// An input in whole numbers.
pub(crate) struct Posed {
    pub(crate) instance: Instance,
    pub(crate) aim: Aim,
    /// A choice is better only if it costs at least this much less.
    pub(crate) grain: i64,
    /// The weight of one.
    unit: f64,
}

impl Posed {
    pub(crate) fn new(input: &SelectInput) -> Self {
        /// All the weight is at most this power of two, which leaves penalties room to grow. A
        /// million roundings then come to under 2e-12 of it at worst.
        const BITS: f64 = 59.0;
        /// Weights that differ by less than this share of all are not told apart.
        const TOLERANCE: f64 = 5e-12;
        let total = Sum::of(input.weights().iter().copied());
        let unit = (total.log2().ceil() - BITS).max(-1022.0).exp2();
        let weights: Vec<i64> =
            input.weights().iter().map(|weight| ((weight / unit).round() as i64).max(1)).collect();
        let divisor = weights.iter().fold(0, |mut a, &(mut b)| {
            while b > 0 {
                (a, b) = (b, a % b);
            }
            a
        });
        let names: Vec<u32> = (0..input.candidates() as u32).collect();
        let covers = (0..names.len()).map(|site| input.covered_by(site).iter().copied()).collect();
        let instance = Instance::new(weights, covers, names.clone(), 0).restricted(&names, &[]).0;
        let (aim, grain) = match input.goal() {
            SelectGoal::MostWeight(count) => {
                (Aim::Count(count), divisor.max((TOLERANCE * total / unit) as i64).max(1))
            }
            SelectGoal::FewestLeaving(most) => {
                (Aim::Leave(((most.min(2.0 * total) / unit) as i64).max(instance.beyond)), 1)
            }
            _ => unreachable!("every goal is known here"),
        };
        Self { instance, aim, grain, unit }
    }

    /// A record as an answer, with a `bound` on its cost.
    pub(crate) fn answer(
        &self,
        input: &SelectInput,
        record: &Record,
        bound: Option<i64>,
    ) -> SelectAnswer {
        let mut sites: Vec<usize> =
            record.without_idle(&self.instance).into_iter().map(|site| site as usize).collect();
        sites.sort_unstable();
        let bound = bound.map(|bound| match self.aim {
            Aim::Count(_) => {
                input.split(sites.iter().copied())[0] + (record.cost() - bound) as f64 * self.unit
            }
            Aim::Leave(_) => bound as f64,
        });
        bound.into_iter().fold(SelectAnswer::new(sites), SelectAnswer::with_bound)
    }
}
