//! A layout of several circles at once, held to its goal on the Earth too.

use geom_core::problems::{Budget, Goal, Place, PlaceAnswer, PlaceInput};
use geom_core::{Circle, Details, Length, MethodError};

use super::coverage::Coverage;
use super::search_plane::{NewCircle, SearchPlane, as_input};
use crate::analysis::Analysis;
use crate::error::Error;
use crate::input::Circles;
use crate::run::{Run, Solved};
use crate::units::Units;

/// A goal is met to within this share of the region: a tenth of the accuracy of an area.
const GOAL_SLACK: f64 = 1e-12;
/// How often a layout is mended on the Earth. By the last time, a radius has grown by 2 %, or a
/// target by 128 times its shortfall.
const ATTEMPTS: i32 = 8;
/// The first step by which a radius grows, as a share of it: about the error of a circle's edge on
/// WGS84. It is four times as large at each attempt.
const FIRST_GROWTH: f64 = 1e-6;
/// A target is raised by this besides its shortfall, so that the next search differs.
const LEAST_RAISE: f64 = 1e-4;

/// What [`Analysis::place`] is to find. On the Earth, radii need a unit.
#[derive(Clone, Debug, PartialEq)]
pub struct PlaceRequest {
    aim: Aim,
    free_centers: bool,
    max_evaluations: Option<u64>,
    max_seconds: Option<f64>,
}

/// A [`Goal`] whose lengths still have their units.
#[derive(Clone, Debug, PartialEq)]
enum Aim {
    Equal(usize, Length),
    Radii(Vec<Length>),
    SmallestRadius(usize),
    Fewest(Length, f64),
}

impl PlaceRequest {
    /// The most coverage by this many circles of one radius.
    pub fn most_coverage(count: usize, radius: impl Into<Length>) -> Self {
        Self::of(Aim::Equal(count, radius.into()))
    }

    /// The most coverage by one circle of each of these radii.
    pub fn most_coverage_by(radii: impl IntoIterator<Item = impl Into<Length>>) -> Self {
        Self::of(Aim::Radii(radii.into_iter().map(Into::into).collect()))
    }

    /// Full coverage by this many equal circles, as small as can be.
    pub fn smallest_radius(count: usize) -> Self {
        Self::of(Aim::SmallestRadius(count))
    }

    /// As few circles of this radius as cover the share `target` of the region, up to 1.
    pub fn fewest(radius: impl Into<Length>, target: f64) -> Self {
        Self::of(Aim::Fewest(radius.into(), target))
    }

    fn of(aim: Aim) -> Self {
        Self { aim, free_centers: false, max_evaluations: None, max_seconds: None }
    }

    /// Says whether centres may lie outside the region.
    #[must_use]
    pub fn with_free_centers(self, free_centers: bool) -> Self {
        Self { free_centers, ..self }
    }

    /// Ends the search after this many evaluations of the covered area.
    #[must_use]
    pub fn with_max_evaluations(self, evaluations: impl Into<Option<u64>>) -> Self {
        Self { max_evaluations: evaluations.into(), ..self }
    }

    /// Searches for this long. The result then varies from run to run.
    #[must_use]
    pub fn with_max_seconds(self, seconds: impl Into<Option<f64>>) -> Self {
        Self { max_seconds: seconds.into(), ..self }
    }

    /// The goal, with its lengths in these units.
    ///
    /// # Errors
    /// A count, a radius or a target that is out of range, or a unit that does not suit.
    pub fn goal(&self, units: Units) -> Result<Goal, Error> {
        let goal = match self.aim {
            Aim::Equal(count, radius) => {
                MethodError::check_range("count", count, 1..=PlaceInput::MOST_DISKS)?;
                Goal::MostCoverage(vec![units.radius(radius)?; count])
            }
            Aim::Radii(ref radii) => Goal::MostCoverage(
                radii.iter().map(|&radius| units.radius(radius)).collect::<Result<_, _>>()?,
            ),
            Aim::SmallestRadius(count) => Goal::SmallestRadius(count),
            Aim::Fewest(radius, coverage) if (1e-9..=1.0).contains(&coverage) => {
                Goal::FewestDisks { radius: units.radius(radius)?, coverage }
            }
            Aim::Fewest(_, target) => {
                return Err(Error::request(
                    format!("the target is {target}"),
                    "give {target} a share from 1e-9 to 1, such as 0.9 for 90%",
                ));
            }
        };
        goal.check()?;
        Ok(goal)
    }

    fn budget(&self) -> Result<Budget, Error> {
        Budget::new(self.max_evaluations, None).map_err(|_| {
            Error::request("no evaluation is allowed", "give {max_evaluations} at least 1")
        })?;
        Budget::new(self.max_evaluations, self.max_seconds).map_err(|_| {
            Error::request(
                format!("the time allowed is {} s", self.max_seconds.unwrap_or_default()),
                "give {max_seconds} a value from 1e-6 to 1e9",
            )
        })
    }
}

/// New circles that were placed together.
#[derive(Clone, Debug)]
pub struct Layout {
    circles: Vec<NewCircle>,
    coverage: Coverage,
    details: Details,
    units: Units,
}

impl Layout {
    /// The new circles.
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

    /// The method's own figures.
    pub fn details(&self) -> &Details {
        &self.details
    }

    /// The new circles, for [`Analysis::with_added`].
    pub fn to_circles(&self) -> Circles {
        as_input(self.circles.iter().copied(), self.units)
    }
}

impl Analysis {
    /// Where a number of circles should go, beside those that are there, by a method for the
    /// problem `place`.
    ///
    /// On the Earth the search runs in a local projection. The layout is then measured on the
    /// Earth, and mended if it just misses its goal there.
    ///
    /// # Errors
    /// There is no region, or on the Earth it reaches over 3,000 km from its middle; the request is
    /// out of range; or the method fails.
    pub fn place(&self, request: &PlaceRequest, run: &Run) -> Result<Solved<Layout>, Error> {
        self.check_unweighted("placing circles")?;
        let (budget, goal) = (request.budget()?, request.goal(self.units)?);
        let plane = SearchPlane::of(self)?;
        let search = |goal| {
            let input = PlaceInput::new(plane.region().clone(), goal)?
                .with_existing(plane.existing().to_vec())
                .with_free_centers(request.free_centers)
                .with_budget(budget);
            run.solve::<Place>(&input)
        };
        let mut solved = search(goal.clone())?;
        let mut circles = solved.circles().to_vec();
        for attempt in 0..ATTEMPTS {
            let coverage = plane.coverage(&circles, run.context())?;
            match Mend::needed(&goal, &coverage, attempt).filter(|_| plane.is_projected()) {
                Some(Mend::Grow(factor)) => circles = grown(&circles, factor)?,
                Some(Mend::SearchAgain(raised)) => {
                    let again = search(raised)?;
                    solved = Solved { seconds: solved.seconds + again.seconds, ..again };
                    circles = solved.circles().to_vec();
                }
                None => {
                    let (circles, units) = (plane.unproject(&circles)?, self.units);
                    run.context().report(1.0);
                    return Ok(solved.map(|answer: PlaceAnswer| Layout {
                        circles,
                        coverage,
                        details: answer.details().clone(),
                        units,
                    }));
                }
            }
        }
        let cause = "the layout found in a projection does not reach its goal on the Earth; split the region";
        Err(MethodError::Failed(cause.into()).into())
    }
}

/// What to do about a layout that reached its goal in the projection, and just misses on the Earth.
enum Mend {
    /// Multiply the radii by this.
    Grow(f64),
    /// Search again for a higher target.
    SearchAgain(Goal),
}

impl Mend {
    fn needed(goal: &Goal, found: &Coverage, attempt: i32) -> Option<Self> {
        let (covered, whole) = (found.covered(), found.region_area()?);
        match *goal {
            Goal::SmallestRadius(_) if covered < whole * (1.0 - GOAL_SLACK) => {
                Some(Self::Grow(1.0 + FIRST_GROWTH * 4f64.powi(attempt)))
            }
            Goal::FewestDisks { radius, coverage } if covered < whole * (coverage - GOAL_SLACK) => {
                let raise = (coverage - covered / whole + LEAST_RAISE) * 2f64.powi(attempt);
                let coverage = (coverage + raise).min(1.0);
                Some(Self::SearchAgain(Goal::FewestDisks { radius, coverage }))
            }
            _ => None,
        }
    }
}

fn grown(circles: &[Circle], factor: f64) -> Result<Vec<Circle>, Error> {
    let grow = |own: &Circle| Circle::new(own.center().x, own.center().y, own.radius() * factor);
    Ok(circles.iter().map(grow).collect::<Result<_, _>>()?)
}
