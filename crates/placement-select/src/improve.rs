//! One search of a round: it makes a choice afresh, or improves a member of the population.
//!
//! The numbers here were tuned on the census blocks of four cities, with 50 to 100 sites.

use geom_core::Context;
use rand::RngExt;

use crate::anneal::{Annealer, Schedule};
use crate::clock::Clock;
use crate::moves::Moves;
use crate::record::{Choice, Record};

/// What the searches of a round share.
pub(crate) struct Round<'a> {
    pub(crate) moves: &'a Moves<'a>,
    /// Best first.
    pub(crate) population: &'a [Choice],
    /// The sites with the least reduced costs.
    pub(crate) favoured: Vec<u32>,
    /// How many turns each site has.
    pub(crate) sweeps: usize,
    pub(crate) context: Context,
}

#[derive(Clone, Copy)]
pub(crate) enum Task {
    /// Melts a member, and cools it to a new choice.
    Fresh,
    /// Cools one patch of it after another.
    Patches,
}

impl Round<'_> {
    /// The share of what could be covered that the best member leaves.
    pub(crate) fn open_share(&self) -> f64 {
        let instance = self.moves.instance;
        (self.population[0].uncovered - instance.beyond) as f64
            / (instance.total() - instance.beyond) as f64
    }

    /// About the temperatures at which sites freeze into place: 2 % of what one covers; and at which the
    /// last details do, which is lower once little is left uncovered.
    fn freezing_points(&self) -> [f64; 2] {
        let Choice { names, uncovered } = &self.population[0];
        let first =
            0.02 * (self.moves.instance.total() - uncovered) as f64 / names.len().max(1) as f64;
        [first, first * (self.open_share() / 0.05).min(1.0).powf(0.2)].map(|own| own.max(1.0))
    }

    /// The choice that the search with this number ends on, and its work.
    pub(crate) fn run(
        &self,
        (task, number): (Task, usize),
        from: &Choice,
        record: &mut Record,
        clock: &mut Clock<'_>,
    ) -> (Choice, u64) {
        /// A patch has at most so many sites.
        const PATCH: usize = 40;
        let ([first, last], count) = (self.freezing_points(), from.names.len());
        let [mut rng, own_rng] = [0, 1].map(|stream| self.context.rng(2 * number as u64 + stream));
        let schedule = |sweeps, hot: f64| Schedule { sweeps, temperatures: [hot, 0.3 * last] };
        let melting = |draw: f64| 1.3 * last * (first / last).powf(draw);
        let mut annealer = Annealer::new(self.moves, &self.favoured, from, own_rng);
        if let Task::Fresh = task {
            annealer.start_afresh(schedule(self.sweeps, melting(rng.random())), record, clock);
            return (annealer.choice(), annealer.work);
        }
        while clock.moves < (self.sweeps * count) as u64
            && !clock.has_run_out()
            && !annealer.is_empty()
        {
            let donor = &self.population[rng.random_range(0..self.population.len())];
            let size = rng.random_range(count.min(6) / 2..=(count / 2).min(PATCH)).max(1);
            let (sweeps, hot) = (
                self.sweeps.max(40).min(40 << rng.random_range(0..4)),
                melting(0.7 * rng.random::<f64>()),
            );
            if rng.random_bool(0.15) {
                annealer.transfer(
                    size.max(count.min(10)),
                    schedule(sweeps, hot * rng.random_range(0.5..1.0)),
                    record,
                    clock,
                );
            } else if donor.uncovered == from.uncovered {
                annealer.graft(donor, size, schedule(sweeps, hot), record, clock);
            } else {
                // Warm enough to heal the seam, and not to lose what the donor gave.
                annealer.graft(
                    donor,
                    size,
                    schedule(sweeps, last * rng.random_range(0.3..0.8)),
                    record,
                    clock,
                );
            }
        }
        (annealer.choice(), annealer.work)
    }
}
