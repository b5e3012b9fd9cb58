//! The budget of a search. Nothing that a search does depends on how much is left, so a larger
//! budget only carries the same search further.

use std::time::Instant;

use geom_core::Context;
use geom_core::problems::Budget;

#[derive(Clone)]
pub(crate) struct Clock<'a> {
    pub(crate) budget: Budget,
    pub(crate) context: &'a Context,
    started: Instant,
    /// The moves that may be tried, and those that have been.
    allowed: u64,
    pub(crate) moves: u64,
    is_late: bool,
}

impl<'a> Clock<'a> {
    pub(crate) fn start(budget: Budget, context: &'a Context) -> Self {
        let allowed = budget.max_evaluations().unwrap_or(u64::MAX);
        Self { budget, context, started: Instant::now(), allowed, moves: 0, is_late: false }
    }

    /// One of `ways` equal parts of the moves that are left.
    pub(crate) fn share(&self, ways: u64) -> Self {
        Self { allowed: (self.allowed - self.moves) / ways, moves: 0, ..*self }
    }

    /// The share of a budget that is set which has gone.
    pub(crate) fn spent(&self) -> f64 {
        let time = self
            .budget
            .max_seconds()
            .map_or(0.0, |most| self.started.elapsed().as_secs_f64() / most);
        time.max(self.moves as f64 / self.allowed.max(1) as f64)
    }

    /// Whether the time is up, or the search was stopped.
    pub(crate) fn is_late(&self) -> bool {
        self.context.should_stop()
            || self
                .budget
                .max_seconds()
                .is_some_and(|most| self.started.elapsed().as_secs_f64() >= most)
    }

    pub(crate) fn has_run_out(&self) -> bool {
        self.moves >= self.allowed || self.is_late()
    }

    /// Counts a move, if one more may be tried.
    #[inline]
    pub(crate) fn tick(&mut self) -> bool {
        if self.moves.is_multiple_of(64) {
            self.is_late = self.is_late();
        }
        let may = self.moves < self.allowed && !self.is_late;
        self.moves += u64::from(may);
        may
    }
}
