//! The budgeted measure of layouts, for one chain of a search.
//!
//! Nothing that a chain does depends on how much budget is left, and it answers with the best that it
//! has seen. So a larger budget carries the same search further, and never gives less.

use area_exact::terrain::Terrain;
use area_exact::{Gradient, Objective};
use geom_core::{Circle, Context, Point};
use rayon::prelude::*;

use crate::crowd::Crowd;

pub(crate) struct Probe<'a> {
    pub(crate) objective: Objective<'a>,
    pub(crate) terrain: &'a Terrain,
    /// Only the first chain's reports progress.
    pub(crate) context: Context,
    pub(crate) number: u64,
}

/// The disks that stay put while others are moved, and what they leave uncovered.
#[derive(Clone, Copy)]
pub(crate) struct Others<'a>(pub(crate) &'a Crowd<'a>, pub(crate) f64);

pub(crate) fn circles(centers: &[Point], radii: &[f64]) -> Vec<Circle> {
    centers
        .iter()
        .zip(radii)
        .flat_map(|(center, &radius)| Circle::new(center.x, center.y, radius))
        .collect()
}

/// Runs `chain` on equal shares of the budget, for layouts of about `count` disks. Their number
/// depends on the problem, not the machine; a large layout has one, whose evaluations are threaded.
pub(crate) fn chains<'a, T: Send>(
    objective: &mut Objective<'a>,
    terrain: &'a Terrain,
    (count, most): (usize, usize),
    context: &Context,
    chain: impl Fn(&mut Probe<'a>) -> T + Sync,
) -> Vec<T> {
    let ways = match count {
        1501.. => 1,
        _ if objective.input().budget().max_seconds().is_some() => rayon::current_num_threads(),
        151.. => 2,
        _ => most,
    };
    let run = |number: usize| {
        let context = if number == 0 { context.clone() } else { context.quiet() };
        let mut probe =
            Probe { objective: objective.share(ways), terrain, context, number: number as u64 };
        (chain(&mut probe), probe.objective)
    };
    let results: Vec<_> = (0..ways).into_par_iter().with_max_len(1).map(run).collect();
    results.into_iter().map(|(result, share)| (result, objective.charge(&share)).0).collect()
}

impl Probe<'_> {
    /// What these disks leave uncovered, as the `area`, with the gradient of what they cover. None
    /// once the budget has gone.
    pub(crate) fn evaluate(
        &mut self,
        centers: &[Point],
        radii: &[f64],
        others: Option<Others<'_>>,
    ) -> Option<Gradient> {
        let (mut found, whole) = if self.terrain.is_plain() && others.is_none() {
            (
                self.objective.evaluate(centers, |i| radii[i])?,
                self.objective.input().region().area(),
            )
        } else {
            self.objective.spend()?;
            let circles = Some(circles(centers, radii)).filter(|all| all.len() == centers.len())?;
            let near = others.map(|others| others.0.near(&circles)).unwrap_or_default();
            (
                self.terrain.gain(&circles, &near).ok()?,
                others.map_or(self.terrain.open(), |others| others.1),
            )
        };
        if self.objective.used().is_multiple_of(16) {
            self.context.report(self.objective.spent());
        }
        found.area = whole - found.area;
        found.centers.truncate(centers.len());
        found.radii.truncate(centers.len());
        Some(found)
    }

    /// A centre, moved to the region's nearest point if it must be in that.
    pub(crate) fn allowed(&self, center: Point) -> Point {
        self.objective.nearest_allowed(center).unwrap_or(center)
    }

    /// Reports the progress, and says whether any budget is left.
    pub(crate) fn goes_on(&self) -> bool {
        let spent = self.objective.spent();
        self.context.report(spent);
        spent < 1.0
    }

    /// Whether this chain is to take what is open for scattered patches, and not for one field. With
    /// ground, the chains take turns, and the first goes by how much is open.
    pub(crate) fn is_scattered(&self) -> bool {
        let open = self.terrain.open() / self.terrain.whole();
        self.terrain.is_weighted() || open < if self.number.is_multiple_of(2) { 0.5 } else { 0.95 }
    }
}

/// Says when it is time for work that is to take about a ninth of a chain's evaluations.
pub(crate) struct Interval {
    next: u64,
}

impl Interval {
    pub(crate) fn new() -> Self {
        Self { next: 200 }
    }

    pub(crate) fn is_due(&self, probe: &Probe<'_>) -> bool {
        probe.objective.used() >= self.next
    }

    /// Notes that the work has been done, from when so many evaluations were used.
    pub(crate) fn note(&mut self, before: u64, probe: &Probe<'_>) {
        self.next = before + 9 * (probe.objective.used() - before);
    }
}
