//! The most coverage for given radii: independent chains of basin hopping.

use std::f64::consts::PI;

use area_exact::Objective;
use geom_core::{Context, Point};
use rand::RngExt;
use rayon::prelude::*;

use crate::descent::{Layout, Stop, descend};
use crate::hop::hop;
use crate::start::start;

/// Runs `chain` on equal shares of the budget. Their number depends on the problem, not the
/// machine; a large layout has one, whose evaluations are threaded.
pub(crate) fn chains<T: Send>(
    objective: &mut Objective<'_>,
    count: usize,
    chain: impl Fn(&mut Objective<'_>, u64) -> T + Sync,
) -> Vec<T> {
    let by_time = objective.input().budget().max_seconds().is_some();
    let ways = if count > 1500 {
        1
    } else if by_time {
        rayon::current_num_threads()
    } else if count > 150 {
        2
    } else {
        4
    };
    let run = |number| {
        let mut share = objective.share(ways);
        (chain(&mut share, number as u64), share)
    };
    let results: Vec<_> = (0..ways).into_par_iter().with_max_len(1).map(run).collect();
    results.into_iter().map(|(result, share)| (result, objective.charge(&share)).0).collect()
}

/// One walk among basins. It starts afresh when it has gone long without a new best of its own.
pub(crate) struct Walk {
    pub(crate) here: Option<Layout>,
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

    pub(crate) fn is_stale(&self, count: usize) -> bool {
        self.idle > 20 + 2 * count
    }

    /// Tries one start or hop. `leeway` is how much worse a layout may be, as a share, and still be
    /// moved to. Returns the layout, and whether it is the walk's best; none if the budget has
    /// gone.
    pub(crate) fn step(
        &mut self,
        objective: &mut Objective<'_>,
        radii: &[f64],
        stop: Stop,
        leeway: f64,
        rng: &mut impl RngExt,
    ) -> Option<(Layout, bool)> {
        let from = match &self.here {
            Some(here) if self.starts == 0 => hop(objective, &here.centers, radii, rng),
            _ => start(objective.input(), radii.len(), rng),
        };
        self.starts = self.starts.saturating_sub(1);
        let bar = |here: &Layout| {
            here.uncovered
                + (here.uncovered - stop.enough) * leeway * -(1.0 - rng.random::<f64>()).ln()
        };
        let rival = self.here.as_ref().map_or(f64::INFINITY, bar);
        let found = descend(objective, radii, from, Stop { rival, ..stop })?;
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

/// The best layout found within the budget. The search ends early once no more than `enough` is
/// uncovered, or nothing is wasted. `from` is a layout for the first chain to begin with.
pub(crate) fn search(
    objective: &mut Objective<'_>,
    radii: &[f64],
    enough: f64,
    from: Option<&[Point]>,
    context: &Context,
) -> Layout {
    let (input, count) = (objective.input(), radii.len());
    let open = input.region().area() - area_exact::area(&input.coverage_of(&[])).covered();
    let least = (open - radii.iter().map(|radius| PI * radius * radius).sum::<f64>()).max(0.0);
    let stop = Stop {
        tolerance: 1e-4,
        enough: enough.max(least + 1e-13 * input.region().area()),
        rival: f64::INFINITY,
    };
    let chain = |objective: &mut Objective<'_>, number: u64| {
        let (mut rng, mut walk) = (context.rng(number), Walk::new(count));
        if let Some(from) = from.filter(|_| number == 0) {
            (walk.here, walk.starts) = (descend(objective, radii, from.to_vec(), stop), 0);
        }
        let mut best = walk.here.clone();
        while best
            .as_ref()
            .is_none_or(|best| best.uncovered > stop.enough && objective.spent() < 0.97)
        {
            let Some((found, _)) = walk.step(objective, radii, stop, 0.3 / count as f64, &mut rng)
            else {
                break;
            };
            if best.as_ref().is_none_or(|best| found.uncovered < best.uncovered) {
                best = Some(found);
            }
            if walk.is_stale(count) {
                walk = Walk::new(count);
            }
            if number == 0 {
                context.report(objective.spent());
            }
        }
        let polished = best.as_ref().and_then(|best| {
            descend(objective, radii, best.centers.clone(), Stop { tolerance: 1e-12, ..stop })
        });
        polished.or(best)
    };
    let best = chains(objective, count, chain)
        .into_iter()
        .flatten()
        .min_by(|a, b| a.uncovered.total_cmp(&b.uncovered));
    best.unwrap_or_else(|| Layout {
        centers: start(input, count, &mut context.rng(0)),
        uncovered: f64::INFINITY,
        exposed: 0.0,
    })
}
