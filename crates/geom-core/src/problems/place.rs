//! Where a number of disks should go.

use std::sync::Arc;

use crate::circle::checked_radius;
use crate::{Circle, Details, MethodError, Problem, Region};

/// A layout of disks that covers a region well.
#[derive(Debug)]
pub struct Place;

impl Problem for Place {
    const NAME: &'static str = "place";
    const SUMMARY: &'static str = "where a number of disks should go to cover a region";
    const DEFAULT_METHOD: &'static str = "gradient";
    type Input = PlaceInput;
    type Answer = PlaceAnswer;
}

/// What a layout should achieve.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Goal {
    /// The most coverage, with one disk of each of these radii.
    MostCoverage(Vec<f64>),
    /// Full coverage by this many equal disks, as small as can be.
    SmallestRadius(usize),
    /// A share of coverage by as few disks as can be.
    FewestDisks {
        /// Their radius.
        radius: f64,
        /// The share of the region, above 0 and at most 1.
        coverage: f64,
    },
}

/// How long a search may go on. With neither limit, each method has its own.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Budget {
    /// The most evaluations of the covered area.
    pub evaluations: Option<u64>,
    /// The most time. With it, a run is not repeatable.
    pub seconds: Option<f64>,
}

/// A region, a goal, and the rules.
#[derive(Clone, Debug)]
pub struct PlaceInput {
    region: Arc<Region>,
    goal: Goal,
    existing: Vec<Circle>,
    free_centres: bool,
    budget: Budget,
}

impl PlaceInput {
    /// The most disks that can be placed.
    pub const MOST_DISKS: usize = 1_000_000;

    /// Asks for a layout with its centres in the region.
    ///
    /// # Errors
    /// A count, a radius or a share that is out of range.
    pub fn new(region: impl Into<Arc<Region>>, goal: Goal) -> Result<Self, MethodError> {
        let radius = |&radius: &f64| {
            MethodError::check_range("radius", checked_radius(radius)?, 1e-50..=1e50)
        };
        let count = |count| MethodError::check_range("count", count, 1..=Self::MOST_DISKS);
        match &goal {
            Goal::MostCoverage(radii) => {
                count(radii.len()).and_then(|()| radii.iter().try_for_each(radius))?
            }
            Goal::SmallestRadius(disks) => count(*disks)?,
            Goal::FewestDisks { radius: size, coverage } => {
                radius(size).and(MethodError::check_range("target", *coverage, 1e-9..=1.0))?
            }
        }
        Ok(Self {
            region: region.into(),
            goal,
            existing: Vec::new(),
            free_centres: false,
            budget: Budget::default(),
        })
    }

    /// Adds circles that are there already, and stay put.
    #[must_use]
    pub fn with_existing(self, existing: Vec<Circle>) -> Self {
        Self { existing, ..self }
    }

    /// Says whether centres may lie outside the region.
    #[must_use]
    pub fn with_free_centres(self, free_centres: bool) -> Self {
        Self { free_centres, ..self }
    }

    /// Limits the search.
    #[must_use]
    pub fn with_budget(self, budget: Budget) -> Self {
        Self { budget, ..self }
    }

    /// The region.
    pub fn region(&self) -> &Arc<Region> {
        &self.region
    }

    /// The goal.
    pub fn goal(&self) -> &Goal {
        &self.goal
    }

    /// The circles that stay put.
    pub fn existing(&self) -> &[Circle] {
        &self.existing
    }

    /// Whether centres may lie outside the region.
    pub fn has_free_centres(&self) -> bool {
        self.free_centres
    }

    /// The limits on the search.
    pub fn budget(&self) -> Budget {
        self.budget
    }

    /// The count and the radius, for a method that places equal disks for the most coverage.
    ///
    /// # Errors
    /// [`MethodError::Unsupported`] for any other goal.
    pub fn equal_disks(&self) -> Result<(usize, f64), MethodError> {
        match &self.goal {
            Goal::MostCoverage(radii) if radii.iter().all(|&radius| radius == radii[0]) => {
                Ok((radii.len(), radii[0]))
            }
            _ => Err(MethodError::Unsupported(
                "it needs a count and one radius; use the method `gradient` for other goals".into(),
            )),
        }
    }

    /// The question of how much a layout covers, with the existing circles.
    pub fn coverage_of(&self, layout: &[Circle]) -> super::AreaInput {
        super::AreaInput::new([layout, &self.existing].concat()).within(self.region.clone())
    }
}

/// A layout.
#[derive(Clone, Debug, PartialEq)]
pub struct PlaceAnswer {
    circles: Vec<Circle>,
    details: Details,
}

impl PlaceAnswer {
    /// The answer with these new circles.
    pub fn new(circles: Vec<Circle>) -> Self {
        Self { circles, details: Details::default() }
    }

    /// The new circles.
    pub fn circles(&self) -> &[Circle] {
        &self.circles
    }
}

crate::details::with_details!(PlaceAnswer);
