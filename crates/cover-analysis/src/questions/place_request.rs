//! What a layout is to achieve, and how long it may be sought.

use std::time::Instant;

use geom_core::problems::{Budget, Goal, PlaceInput};
use geom_core::{Length, MethodError};

use crate::error::Error;
use crate::units::Units;

/// What [`Analysis::place`](crate::Analysis::place) is to find. On the Earth, radii need a unit.
#[derive(Clone, Debug, PartialEq)]
pub struct PlaceRequest {
    aim: Aim,
    pub(super) free_centers: bool,
    pub(super) limits: Limits,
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

    /// Full coverage of the ground by this many equal circles, as small as can be.
    pub fn smallest_radius(count: usize) -> Self {
        Self::of(Aim::SmallestRadius(count))
    }

    /// As few circles of this radius as cover the share `target` of the region or the weights, up
    /// to 1.
    pub fn fewest(radius: impl Into<Length>, target: f64) -> Self {
        Self::of(Aim::Fewest(radius.into(), target))
    }

    fn of(aim: Aim) -> Self {
        Self { aim, free_centers: false, limits: Limits::default() }
    }

    /// Says whether centres may lie outside the region.
    #[must_use]
    pub fn with_free_centers(self, free_centers: bool) -> Self {
        Self { free_centers, ..self }
    }

    /// Ends the search after this many evaluations of the coverage.
    #[must_use]
    pub fn with_max_evaluations(self, evaluations: impl Into<Option<u64>>) -> Self {
        Self { limits: Limits { evaluations: evaluations.into(), ..self.limits }, ..self }
    }

    /// Searches for this long. The result then varies from run to run.
    #[must_use]
    pub fn with_max_seconds(self, seconds: impl Into<Option<f64>>) -> Self {
        Self { limits: Limits { seconds: seconds.into(), ..self.limits }, ..self }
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
            Aim::Fewest(radius, target) => {
                Goal::FewestDisks { coverage: checked(target)?, radius: units.radius(radius)? }
            }
        };
        goal.check()?;
        Ok(goal)
    }
}

pub(super) fn checked(target: f64) -> Result<f64, Error> {
    let refusal = || {
        Error::request(
            format!("the target is {target}"),
            "give {target} a share from 1e-9 to 1, such as 0.9 for 90%",
        )
    };
    (1e-9..=1.0).contains(&target).then_some(target).ok_or_else(refusal)
}

/// What [`Analysis::choose`](crate::Analysis::choose) is to find.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ChoiceRequest {
    pub(super) aim: Wish,
    pub(super) limits: Limits,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Wish {
    Best(usize),
    /// With no share, all that can be reached.
    Fewest(Option<f64>),
}

impl ChoiceRequest {
    /// The most coverage by at most this many candidates.
    pub fn best(count: usize) -> Self {
        Self { aim: Wish::Best(count), limits: Limits::default() }
    }

    /// As few candidates as cover the share `target` of the weights or the region, up to 1. With
    /// neither, it is a share of the ground that all the circles and candidates cover.
    pub fn fewest(target: f64) -> Self {
        Self { aim: Wish::Fewest(Some(target)), limits: Limits::default() }
    }

    /// As few candidates as cover as much as all of them do. The others could be closed.
    pub fn fewest_without_loss() -> Self {
        Self { aim: Wish::Fewest(None), limits: Limits::default() }
    }

    /// Ends the search after this many moves.
    #[must_use]
    pub fn with_max_evaluations(self, evaluations: impl Into<Option<u64>>) -> Self {
        Self { limits: Limits { evaluations: evaluations.into(), ..self.limits }, ..self }
    }

    /// Searches for at most this long. The result then varies from run to run.
    #[must_use]
    pub fn with_max_seconds(self, seconds: impl Into<Option<f64>>) -> Self {
        Self { limits: Limits { seconds: seconds.into(), ..self.limits }, ..self }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Limits {
    evaluations: Option<u64>,
    seconds: Option<f64>,
}

/// Limits whose time is running.
#[derive(Clone, Copy)]
pub(super) struct Deadline {
    limits: Limits,
    started: Instant,
}

impl Limits {
    pub(super) fn start(self) -> Result<Deadline, Error> {
        Budget::new(self.evaluations, None).map_err(|_| {
            Error::request("no evaluation is allowed", "give {max_evaluations} at least 1")
        })?;
        Budget::new(None, self.seconds).map_err(|_| {
            Error::request(
                format!("the time allowed is {} s", self.seconds.unwrap_or_default()),
                "give {max_seconds} a value from 1e-6 to 1e9",
            )
        })?;
        Ok(Deadline { limits: self, started: Instant::now() })
    }
}

impl Deadline {
    /// A budget with this share of the time that is left.
    pub(super) fn budget(self, share: f64) -> Result<Budget, MethodError> {
        Budget::new(
            self.limits.evaluations,
            self.limits.seconds.map(|most| (share * (most - self.seconds())).max(1e-6)),
        )
    }

    /// The time so far.
    pub(super) fn seconds(self) -> f64 {
        self.started.elapsed().as_secs_f64()
    }

    pub(super) fn has_passed(self) -> bool {
        self.limits.seconds.is_some_and(|most| self.seconds() >= most)
    }
}
