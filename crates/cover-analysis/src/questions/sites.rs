//! The best places for more circles, taken one after another.

use geom_core::problems::{Site, SiteInput};
use geom_core::{Details, Domain, Length, Problem};

use super::coverage::Coverage;
use super::plan::{NewCircle, as_input, find_losses_in};
use crate::analysis::Analysis;
use crate::error::Error;
use crate::input::Circles;
use crate::run::{Run, Solved};
use crate::units::Units;

/// What [`Analysis::sites`] is to find.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct SiteRequest {
    radius: Length,
    pub(super) count: usize,
    pub(super) epsilon: Option<f64>,
}

impl SiteRequest {
    /// One site for a circle of this radius. On the Earth it needs a unit.
    pub fn new(radius: impl Into<Length>) -> Self {
        Self { radius: radius.into(), count: 1, epsilon: None }
    }

    /// This many, each the best once those before it are there.
    #[must_use]
    pub fn with_count(self, count: usize) -> Self {
        Self { count, ..self }
    }

    /// The area by which a gain may fall short of the best, in place of 1e-4 of the circle's. With
    /// weights it is a weight, in place of 1e-4 of the gain.
    #[must_use]
    pub fn with_epsilon(self, epsilon: impl Into<Option<f64>>) -> Self {
        Self { epsilon: epsilon.into(), ..self }
    }
}

/// Sites as a search leaves them.
#[derive(Default)]
pub(super) struct Found {
    pub(super) sites: Vec<NewSite>,
    /// The ground that was open to the first.
    pub(super) open: Domain,
    /// The coverage, if the search knows it better than the scene does.
    pub(super) coverage: Option<Coverage>,
    pub(super) seconds: f64,
}

/// One site of a [`SitePlan`].
#[derive(Clone, Debug, PartialEq)]
pub struct NewSite {
    pub(super) circle: NewCircle,
    pub(super) gain: f64,
    pub(super) upper_bound: Option<f64>,
    pub(super) details: Details,
}

impl NewSite {
    /// Its circle.
    pub fn circle(&self) -> NewCircle {
        self.circle
    }

    /// The area that it covers and no circle before it does; with weights, the weight.
    pub fn gain(&self) -> f64 {
        self.gain
    }

    /// No place would have gained more. On the Earth there is one only for weighted points, as the
    /// others are proven only in the plane.
    pub fn upper_bound(&self) -> Option<f64> {
        self.upper_bound
    }

    /// The method's own figures for its search.
    pub fn details(&self) -> &Details {
        &self.details
    }
}

/// Sites in the order that they were found.
#[derive(Clone, Debug)]
pub struct SitePlan {
    sites: Vec<NewSite>,
    radius: f64,
    coverage: Coverage,
    open: Domain,
    units: Units,
}

impl SitePlan {
    /// The sites. They are fewer than were asked for if all is covered sooner.
    pub fn sites(&self) -> &[NewSite] {
        &self.sites
    }

    /// The sum of their gains.
    pub fn gain(&self) -> f64 {
        self.sites.iter().fold(0.0, |sum, site| sum + site.gain)
    }

    /// Their radius, in the analysis's unit of length.
    pub fn radius(&self) -> f64 {
        self.radius
    }

    /// The coverage with all of them there.
    pub fn coverage(&self) -> &Coverage {
        &self.coverage
    }

    /// Their circles, for [`Analysis::with_added`].
    pub fn to_circles(&self) -> Circles {
        as_input(self.sites.iter().map(NewSite::circle), self.units)
    }

    /// The ground that was open to the first site, in the plane that was searched.
    #[doc(hidden)]
    pub fn open_ground(&self) -> &Domain {
        &self.open
    }
}

impl Analysis {
    /// Where one more circle covers the most new ground, and then the next, by a method for the
    /// problem `site`. A region's arcs are kept true. With weights it seeks the most of those, which only
    /// the default method does.
    ///
    /// On the Earth the gaps, the circle's shape and the gains are the true ones. Methods other than the
    /// default keep the circle's radius on a chart, where that is up to 5.8 % too small.
    ///
    /// # Errors
    /// As for [`check_searchable`](Self::check_searchable); the radius or epsilon does not suit; or the
    /// method fails.
    pub fn sites(&self, request: &SiteRequest, run: &Run) -> Result<Solved<SitePlan>, Error> {
        let (radius, context) = (self.units.radius(request.radius)?, run.context());
        SiteInput::check(radius, request.epsilon)?;
        let method = run.solver::<Site>()?.name();
        if self.weights.is_some() && method != Site::DEFAULT_METHOD {
            return Err(Error::request(
                format!("the method `{method}` counts only ground"),
                "take the default method, or leave out {weights}",
            ));
        }
        let Found { mut sites, open, coverage, seconds } = self.find_sites(radius, request, run)?;
        let mut circles: Vec<NewCircle> = sites.iter().map(NewSite::circle).collect();
        if self.flattened.is_some() && self.weights.is_none() {
            find_losses_in(&open, &mut circles)?;
        } else {
            self.find_losses(&mut circles, context)?;
        }
        sites.iter_mut().zip(&circles).for_each(|(site, &circle)| site.circle = circle);
        let coverage = coverage.map_or_else(|| self.coverage_with(&circles, true, context), Ok)?;
        context.report(1.0);
        Ok(Solved {
            answer: SitePlan { sites, radius, coverage, open, units: self.units },
            method,
            seconds,
        })
    }
}
