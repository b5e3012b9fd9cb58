//! The best places for more circles, taken one after another.

use geom_core::problems::{AreaInput, Scene, Site, SiteAnswer, SiteInput};
use geom_core::{Circle, Context, Details, Domain, Length, ShapeError};

use super::coverage::Coverage;
use super::search_plane::{NewCircle, SearchPlane, as_input, as_it_stands};
use crate::analysis::Analysis;
use crate::error::Error;
use crate::input::Circles;
use crate::run::{Run, Solved};
use crate::units::Units;

/// Open ground of less than this share of the region is rounding, and all is covered.
const NOTHING_LEFT: f64 = 1e-13;

/// What [`Analysis::sites`] is to find.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct SiteRequest {
    radius: Length,
    count: usize,
    epsilon: Option<f64>,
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

    /// The area by which a gain may fall short of the best, in place of 1e-4 of the circle's.
    #[must_use]
    pub fn with_epsilon(self, epsilon: impl Into<Option<f64>>) -> Self {
        Self { epsilon: epsilon.into(), ..self }
    }
}

/// One site of a [`SitePlan`].
#[derive(Clone, Debug, PartialEq)]
pub struct NewSite {
    circle: NewCircle,
    gain: f64,
    upper_bound: Option<f64>,
    details: Details,
}

impl NewSite {
    /// Its circle.
    pub fn circle(&self) -> NewCircle {
        self.circle
    }

    /// The area that it covers and no circle before it does.
    pub fn gain(&self) -> f64 {
        self.gain
    }

    /// No place would have gained more. On the Earth there is none, as a bound that is proven in a
    /// projection is not proven there.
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
    /// problem `site`. A region's arcs are kept true.
    ///
    /// On the Earth the search runs in a local projection, and the gains are measured on the Earth.
    ///
    /// # Errors
    /// There is no region, or on the Earth it reaches over 3,000 km from its middle; the radius or
    /// epsilon does not suit; or the method fails.
    pub fn sites(&self, request: &SiteRequest, run: &Run) -> Result<Solved<SitePlan>, Error> {
        self.check_unweighted("the search for a site")?;
        let radius = self.units.radius(request.radius)?;
        SiteInput::check(radius, request.epsilon)?;
        let method = run.solver::<Site>()?.name();
        let (plane, whole, open) = self.open_ground(run.context())?;
        let found = in_turn(open.clone(), whole, radius, request, run)?;
        let circles: Vec<Circle> =
            found.iter().map(|site| circle_at(site, radius)).collect::<Result<_, _>>()?;
        let (sites, coverage) = match plane.filter(SearchPlane::is_projected) {
            Some(plane) => on_earth(&plane, &found, &circles, run.context())?,
            None => in_plane(&found, &circles, whole - open.area(), whole),
        };
        run.context().report(1.0);
        Ok(Solved {
            answer: SitePlan { sites, radius, coverage, open, units: self.units },
            method,
            seconds: found.iter().fold(0.0, |sum, site| sum + site.seconds),
        })
    }

    /// The plane that is searched, the region's area there, and what the circles leave of it. A
    /// region with arcs is searched as it stands.
    fn open_ground(
        &self,
        context: &Context,
    ) -> Result<(Option<SearchPlane<'_>>, f64, Domain), Error> {
        if let (Some(_), Some(polygons), Scene::Plane(input)) =
            (&self.flattened, &self.polygons, &self.scene)
        {
            let mut open = polygons.to_domain()?;
            let whole = open.area();
            for circle in input.circles() {
                context.check_cancelled()?;
                open = open.try_without(circle)?;
            }
            return Ok((None, whole, open));
        }
        let plane = SearchPlane::of(self)?;
        let input = AreaInput::new(plane.existing().to_vec()).within(plane.region().clone());
        let open = area_exact::try_uncovered(&input, &context.quiet())?;
        let whole = plane.region().area();
        Ok((Some(plane), whole, open))
    }
}

/// Finds each site on what those before it leave open.
fn in_turn(
    mut open: Domain,
    whole: f64,
    radius: f64,
    request: &SiteRequest,
    run: &Run,
) -> Result<Vec<Solved<SiteAnswer>>, Error> {
    let mut found = Vec::new();
    while found.len() < request.count && open.area() > NOTHING_LEFT * whole {
        let [start, end] = [0, 1].map(|more| (found.len() + more) as f64 / request.count as f64);
        // A map shows the cells of the first search alone.
        let is_drawn = found.is_empty() && run.context().wants_cells();
        let context = run.context().stage(start, end).with_cells_wanted(is_drawn);
        let site = best_site(&open, radius, request.epsilon, &run.with_context(context))?;
        if site.gain() <= 0.0 && !found.is_empty() {
            break;
        }
        if found.len() + 1 < request.count {
            open = open.try_without(&circle_at(&site, radius)?)?;
        }
        found.push(site);
        run.context().report(end);
    }
    Ok(found)
}

/// The best site on the open ground. A last small gap must not pass for nothing beside epsilon, so
/// a gain under half of that gap is sought again, to a quarter of it, if the method can.
fn best_site(
    open: &Domain,
    radius: f64,
    epsilon: Option<f64>,
    run: &Run,
) -> Result<Solved<SiteAnswer>, Error> {
    let input = SiteInput::new(open.clone(), radius, epsilon)?;
    let site = run.solve::<Site>(&input)?;
    let least = open.largest_ring().min(input.epsilon());
    if site.gain() >= 0.5 * least {
        return Ok(site);
    }
    match run.solve::<Site>(&SiteInput::new(open.clone(), radius, Some(0.25 * least))?) {
        Ok(finer) => Ok(Solved { seconds: site.seconds + finer.seconds, ..finer }),
        Err(Error::Cancelled) => Err(Error::Cancelled),
        Err(_) => Ok(site),
    }
}

fn circle_at(site: &SiteAnswer, radius: f64) -> Result<Circle, ShapeError> {
    Circle::new(site.center().x, site.center().y, radius)
}

/// The sites with the method's own gains and bounds, given what was `covered` before them.
fn in_plane(
    found: &[Solved<SiteAnswer>],
    circles: &[Circle],
    covered: f64,
    whole: f64,
) -> (Vec<NewSite>, Coverage) {
    let site = |(site, circle): (&Solved<SiteAnswer>, &Circle)| NewSite {
        circle: as_it_stands(circle),
        gain: site.gain(),
        upper_bound: Some(site.upper_bound()),
        details: site.details().clone(),
    };
    let covered = found.iter().fold(covered, |sum, site| sum + site.gain());
    (found.iter().zip(circles).map(site).collect(), Coverage::new(covered.min(whole), Some(whole)))
}

/// The sites with their gains measured again on the Earth.
fn on_earth(
    plane: &SearchPlane<'_>,
    found: &[Solved<SiteAnswer>],
    circles: &[Circle],
    context: &Context,
) -> Result<(Vec<NewSite>, Coverage), Error> {
    let before = plane.coverage(&[], context)?;
    let (mut covered, mut sites) = (before.covered(), Vec::new());
    for (place, (site, circle)) in found.iter().zip(plane.unproject(circles)?).enumerate() {
        let gain = (plane.coverage(&circles[..=place], context)?.covered() - covered).max(0.0);
        covered += gain;
        sites.push(NewSite { circle, gain, upper_bound: None, details: site.details().clone() });
    }
    let whole = before.region_area();
    Ok((sites, Coverage::new(covered.min(whole.unwrap_or(covered)), whole)))
}
