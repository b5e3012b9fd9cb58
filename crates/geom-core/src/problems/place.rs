//! Where a number of disks should go.

use std::any::Any;
use std::panic::AssertUnwindSafe;
use std::sync::Arc;

use crate::control::MethodError;
use crate::details::Details;
use crate::method::Problem;
use crate::overlay::Region;
use crate::shapes::{Circle, checked_radius};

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

impl Goal {
    /// Refuses a count, a radius or a share that is out of range.
    #[doc(hidden)]
    pub fn check(&self) -> Result<(), MethodError> {
        let radius = |&radius: &f64| {
            MethodError::check_range("radius", checked_radius(radius)?, 1e-50..=1e50)
        };
        let count = |count| MethodError::check_range("count", count, 1..=PlaceInput::MOST_DISKS);
        match self {
            Self::MostCoverage(radii) => {
                count(radii.len()).and_then(|()| radii.iter().try_for_each(radius))
            }
            Self::SmallestRadius(disks) => count(*disks),
            Self::FewestDisks { radius: size, coverage } => {
                radius(size).and(MethodError::check_range("coverage", *coverage, 1e-9..=1.0))
            }
        }
    }
}

/// How long a search may go on. With neither limit, each method has its own.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Budget {
    max_evaluations: Option<u64>,
    max_seconds: Option<f64>,
}

impl Budget {
    /// A search ends at the first limit that it reaches. With a limit on time, it is not
    /// repeatable.
    ///
    /// # Errors
    /// A limit that is not positive, or a time of more than 1e9 seconds.
    pub fn new(
        max_evaluations: Option<u64>,
        max_seconds: Option<f64>,
    ) -> Result<Self, MethodError> {
        MethodError::check_range("max_evaluations", max_evaluations.unwrap_or(1), 1..=u64::MAX)?;
        MethodError::check_range("max_seconds", max_seconds.unwrap_or(1.0), 1e-6..=1e9)?;
        Ok(Self { max_evaluations, max_seconds })
    }

    /// The most evaluations of the covered area.
    pub fn max_evaluations(self) -> Option<u64> {
        self.max_evaluations
    }

    /// The most time.
    pub fn max_seconds(self) -> Option<f64> {
        self.max_seconds
    }

    /// Whether it has either limit.
    pub fn is_set(self) -> bool {
        self != Self::default()
    }
}

/// A region, a goal, and the rules.
#[derive(Clone, Debug)]
pub struct PlaceInput {
    region: Arc<Region>,
    goal: Goal,
    existing: Vec<Circle>,
    free_centers: bool,
    budget: Budget,
    terrain: Option<Arc<AssertUnwindSafe<Box<dyn Any + Send + Sync>>>>,
    is_weighted: bool,
}

impl PlaceInput {
    /// The most disks that can be placed.
    pub const MOST_DISKS: usize = 1_000_000;

    /// Asks for a layout with its centres in the region.
    ///
    /// # Errors
    /// A count, a radius or a share that is out of range.
    pub fn new(region: impl Into<Arc<Region>>, goal: Goal) -> Result<Self, MethodError> {
        goal.check()?;
        Ok(Self {
            region: region.into(),
            goal,
            existing: Vec::new(),
            free_centers: false,
            budget: Budget::default(),
            terrain: None,
            is_weighted: false,
        })
    }

    /// Adds circles that are there already, and stay put.
    #[must_use]
    pub fn with_existing(self, existing: Vec<Circle>) -> Self {
        Self { existing, ..self }
    }

    /// Says whether centres may lie outside the region.
    #[must_use]
    pub fn with_free_centers(self, free_centers: bool) -> Self {
        Self { free_centers, ..self }
    }

    /// Limits the search.
    #[must_use]
    pub fn with_budget(self, budget: Budget) -> Self {
        Self { budget, ..self }
    }

    /// Has `area_exact::Objective` measure layouts on this terrain of that crate's.
    #[doc(hidden)]
    #[must_use]
    pub fn with_terrain(self, terrain: Box<dyn Any + Send + Sync>, is_weighted: bool) -> Self {
        Self { terrain: Some(Arc::new(AssertUnwindSafe(terrain))), is_weighted, ..self }
    }

    /// What [`PlaceInput::with_terrain`] was given.
    #[doc(hidden)]
    pub fn terrain(&self) -> Option<&(dyn Any + Send + Sync)> {
        self.terrain.as_deref().map(|own| &*own.0)
    }

    /// Whether weights count, and not ground. Only `Objective` knows them, so a method that does not
    /// go by that should refuse the input.
    pub fn is_weighted(&self) -> bool {
        self.is_weighted
    }

    /// The region.
    pub fn region(&self) -> &Region {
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
    pub fn has_free_centers(&self) -> bool {
        self.free_centers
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
