//! Sums that do not lose digits.

use super::wide::Wide;
use crate::Segment;

/// Green's integrals by depth: along arcs with that many disks outside them, and along edges with
/// that many over them.
#[derive(Default)]
pub struct DepthSums {
    arcs: Vec<Sum>,
    edges: Vec<Sum>,
}

#[inline]
fn slot(sums: &mut Vec<Sum>, depth: usize) -> &mut Sum {
    if depth >= sums.len() {
        sums.resize(depth + 1, Sum::default());
    }
    &mut sums[depth]
}

impl DepthSums {
    /// Adds the integral along an arc.
    #[inline]
    pub fn add_arc(&mut self, depth: usize, integral: f64) {
        slot(&mut self.arcs, depth).add(integral);
    }

    /// Adds the integral along an edge.
    #[inline]
    pub fn add_edge(&mut self, depth: usize, integral: f64) {
        slot(&mut self.edges, depth).add(integral);
    }

    /// Adds all of another's.
    pub fn merge(&mut self, other: Self) {
        for (ours, theirs) in [(&mut self.arcs, other.arcs), (&mut self.edges, other.edges)] {
            theirs.into_iter().enumerate().for_each(|(depth, sum)| slot(ours, depth).merge(sum));
        }
    }

    /// The areas covered at least 1 to `depth` times, kept in order and below `most` whatever the
    /// rounding. `settle` turns the integral for each place in that list into an area.
    pub fn at_least(
        &self,
        depth: usize,
        mut most: f64,
        settle: impl Fn(usize, f64) -> f64,
    ) -> Vec<f64> {
        let (mut areas, mut edges) = (vec![0.0; depth], Sum::default());
        for k in (0..depth.min(self.arcs.len().max(self.edges.len()))).rev() {
            edges.merge(self.edges.get(k + 1).copied().unwrap_or_default());
            let mut sum = edges;
            sum.merge(self.arcs.get(k).copied().unwrap_or_default());
            areas[k] = sum.value();
        }
        for (k, area) in areas.iter_mut().enumerate() {
            most = if most > 0.0 { settle(k, *area).clamp(0.0, most) } else { 0.0 };
            *area = most;
        }
        areas
    }
}

/// A compensated running sum: its error does not grow with the number of terms.
#[derive(Clone, Copy, Debug, Default)]
pub struct Sum {
    total: f64,
    lost: f64,
}

impl Sum {
    /// Adds a term.
    #[inline]
    pub fn add(&mut self, term: f64) {
        let sum = Wide::sum(self.total, term);
        self.total = sum.high;
        self.lost += sum.low;
    }

    /// Adds another sum.
    #[inline]
    pub fn merge(&mut self, other: Self) {
        self.add(other.total);
        self.lost += other.lost;
    }

    /// The sum so far.
    #[inline]
    pub fn value(self) -> f64 {
        self.total + self.lost
    }

    /// The sum of the terms.
    pub fn of(terms: impl IntoIterator<Item = f64>) -> f64 {
        let mut sum = Self::default();
        terms.into_iter().for_each(|term| sum.add(term));
        sum.value()
    }

    /// The signed area that closed chains of edges enclose. The products are exact, so it is as
    /// good far from the origin as near it.
    pub fn enclosed(edges: impl IntoIterator<Item = Segment>) -> f64 {
        let twice = edges.into_iter().fold(Wide::default(), |sum, Segment { from, to }| {
            sum + (Wide::product(from.x, to.y) - Wide::product(from.y, to.x))
        });
        0.5 * twice.high
    }
}
