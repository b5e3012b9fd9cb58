//! Basin hopping on a whole layout, for ground that is mostly open.

use rand::RngExt;

use crate::descent::{Layout, Stop, descend};
use crate::hop::hop;
use crate::probe::Probe;
use crate::start::start;

/// One walk among basins. It is to start afresh when it has gone long without a new best of its own.
pub(crate) struct Walk {
    here: Option<Layout>,
    lowest: f64,
    idle: usize,
    /// Fresh starts still to be tried before hopping.
    starts: usize,
}

impl Walk {
    pub(crate) fn new(count: usize) -> Self {
        Self {
            here: None,
            lowest: f64::INFINITY,
            idle: 0,
            starts: if count > 1500 { 1 } else { 3 + count.min(100) / 5 },
        }
    }

    /// One that has a layout to hop from, unless its first fresh start is better.
    pub(crate) fn from(here: Layout) -> Self {
        Self { lowest: here.uncovered, here: Some(here), idle: 0, starts: 1 }
    }

    pub(crate) fn is_stale(&self, count: usize) -> bool {
        self.idle > 20 + 2 * count
    }

    /// Tries one start or hop. `leeway` is how much worse a layout may be, as a share, and still be
    /// moved to. Returns the layout, and whether it is the walk's best; none if the budget has
    /// gone.
    pub(crate) fn step(
        &mut self,
        probe: &mut Probe<'_>,
        radii: &[f64],
        stop: Stop,
        leeway: f64,
        rng: &mut impl RngExt,
    ) -> Option<(Layout, bool)> {
        probe.goes_on().then_some(())?;
        let from = match &self.here {
            Some(here) if self.starts == 0 => hop(probe.terrain, &here.centers, radii, rng),
            _ => start(probe.objective.input(), radii.len(), rng),
        };
        self.starts = self.starts.saturating_sub(1);
        let bar = |here: &Layout| {
            here.uncovered
                + (here.uncovered - stop.enough) * leeway * -(1.0 - rng.random::<f64>()).ln()
        };
        let rival = self.here.as_ref().map_or(f64::INFINITY, bar);
        let found = descend(probe, radii, from, None, Stop { rival, ..stop })?;
        let is_best = found.uncovered - stop.enough
            < (self.lowest - stop.enough) * (1.0 - 10.0 * stop.tolerance);
        (self.lowest, self.idle) =
            (self.lowest.min(found.uncovered), if is_best { 0 } else { self.idle + 1 });
        if found.uncovered < rival {
            self.here = Some(found.clone());
        }
        Some((found, is_best))
    }
}
