//! New circles that were placed or chosen together.

use geom_core::Details;

use super::coverage::Coverage;
use super::plan::{NewCircle, as_input};
use crate::input::Circles;
use crate::units::Units;

/// New circles that were placed or chosen together.
#[derive(Clone, Debug)]
pub struct Layout {
    pub(super) circles: Vec<NewCircle>,
    pub(super) coverage: Coverage,
    /// What the existing circles cover alone, as the search counts it.
    pub(super) before: f64,
    pub(super) bound: Option<Bound>,
    pub(super) details: Details,
    pub(super) units: Units,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Bound {
    /// No layout covers more than this much more.
    Short(f64),
    /// None that reaches the target has fewer circles.
    Count(usize),
}

impl Layout {
    /// The new circles, the one that would be missed most first. With weights or candidates there may
    /// be fewer than were asked for, as none is kept that adds nothing.
    pub fn circles(&self) -> &[NewCircle] {
        &self.circles
    }

    /// The largest of their radii, in the analysis's unit of length.
    pub fn radius(&self) -> f64 {
        self.circles.iter().map(NewCircle::radius).fold(0.0, f64::max)
    }

    /// The exact coverage with them and the existing circles.
    pub fn coverage(&self) -> &Coverage {
        &self.coverage
    }

    /// The weight, or with no weights the area, that they cover and the existing circles do not. They may
    /// overlap, so that is often more than the sum of their losses.
    pub fn gain(&self) -> f64 {
        if self.circles.is_empty() { 0.0 } else { (self.coverage.counted() - self.before).max(0.0) }
    }

    /// For a count of candidates, or of circles among points: a weight, or with no weights an area,
    /// that no other choice covers more than, existing circles included.
    pub fn upper_bound(&self) -> Option<f64> {
        if let Bound::Short(short) = self.bound? {
            Some(self.coverage.counted() + short)
        } else {
            None
        }
    }

    /// For a target with candidates, or among points: no choice that reaches it has fewer circles.
    pub fn lower_bound(&self) -> Option<usize> {
        if let Bound::Count(count) = self.bound? { Some(count) } else { None }
    }

    /// Whether its bound proves it the best.
    pub fn is_optimal(&self) -> bool {
        match self.bound {
            Some(Bound::Short(short)) => short <= 0.0,
            Some(Bound::Count(count)) => count >= self.circles.len(),
            None => false,
        }
    }

    /// The method's own figures.
    pub fn details(&self) -> &Details {
        &self.details
    }

    /// The new circles, for [`Analysis::with_added`](crate::Analysis::with_added).
    pub fn to_circles(&self) -> Circles {
        as_input(self.circles.iter().copied(), self.units)
    }
}
