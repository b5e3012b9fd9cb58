//! Sums that do not lose digits.

use super::wide::Wide;
use crate::Segment;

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
