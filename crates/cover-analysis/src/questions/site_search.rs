//! Finds sites one after another: on ground in the plane, on a terrain, or among points.

use std::time::Instant;

use area_exact::terrain::{Prospect, Terrain};
use geom_core::problems::{Scene, Site, SiteAnswer, SiteInput};
use geom_core::{Circle, Context, Domain, InputError, Problem, ShapeError, Warning, WarningKind};

use super::coverage::Coverage;
use super::plan::NewCircle;
use super::search_plane::placed;
use super::sites::{Found, NewSite, SiteRequest};
use crate::analysis::Analysis;
use crate::error::Error;
use crate::run::{Run, Solved};

/// Open ground of less than this share of the region is rounding, and all is covered.
const NOTHING_LEFT: f64 = 1e-13;

/// The run for the site at this place in the order.
fn turn(run: &Run, place: usize, request: &SiteRequest) -> Run {
    let [start, end] = [0, 1].map(|more| (place + more) as f64 / request.count as f64);
    run.context().report(start);
    // A map shows the cells of the first search alone.
    run.with_context(
        run.context()
            .stage(start, end)
            .with_cells_wanted(place == 0 && run.context().wants_cells()),
    )
}

/// Whether to seek another site. A search that is stopped early ends with those that it has.
fn wants_more(found: &Found, request: &SiteRequest, context: &Context) -> Result<bool, Error> {
    context.check_cancelled()?;
    Ok(found.sites.len() < request.count && (found.sites.is_empty() || !context.should_stop()))
}

impl Analysis {
    pub(super) fn find_sites(
        &self,
        radius: f64,
        request: &SiteRequest,
        run: &Run,
    ) -> Result<Found, Error> {
        if self.weighted_points().is_some() {
            self.sites_among_points(radius, request, run)
        } else if self.weights.is_some() || self.earth().is_some() {
            self.sites_on_terrain(radius, request, run)
        } else {
            self.sites_in_plane(radius, request, run)
        }
    }

    fn sites_in_plane(
        &self,
        radius: f64,
        request: &SiteRequest,
        run: &Run,
    ) -> Result<Found, Error> {
        let (whole, mut open) = self.open_ground(run.context())?;
        let (mut covered, mut found) =
            (whole - open.area(), Found { open: open.clone(), ..Found::default() });
        self.warn_if_untouched(&self.scene, covered - NOTHING_LEFT * whole, run.context())?;
        while wants_more(&found, request, run.context())? && open.area() > NOTHING_LEFT * whole {
            let site =
                best_site(&open, radius, request.epsilon, &turn(run, found.sites.len(), request))?;
            if site.gain() <= 0.0 && !found.sites.is_empty() {
                break;
            } else if found.sites.len() + 1 < request.count {
                open = open.try_without(&circle_at(&site, radius)?)?;
            }
            let (circle, details) = (NewCircle::new(site.center(), radius), site.details().clone());
            found.sites.push(NewSite {
                circle,
                gain: site.gain(),
                upper_bound: Some(site.upper_bound()),
                details,
            });
            (covered, found.seconds) = (covered + site.gain(), found.seconds + site.seconds);
        }
        Ok(Found { coverage: Some(Coverage::new(covered.min(whole), Some(whole))), ..found })
    }

    /// The region's area, and what the circles leave of it. A region with arcs is taken as it stands.
    fn open_ground(&self, context: &Context) -> Result<(f64, Domain), Error> {
        match (&self.flattened, &self.polygons, &self.scene) {
            (Some(_), Some(polygons), Scene::Plane(input)) => {
                let mut open = polygons.to_domain()?;
                let whole = open.area();
                for circle in input.circles() {
                    context.check_cancelled()?;
                    open = open.try_without(circle)?;
                }
                Ok((whole, open))
            }
            (_, _, Scene::Plane(input)) if input.region().is_some() => Ok((
                self.scene.region_area().unwrap_or_default(),
                area_exact::try_uncovered(input, &context.quiet())?,
            )),
            _ => Err(Self::no_region("places for circles")),
        }
    }

    fn sites_on_terrain(
        &self,
        radius: f64,
        request: &SiteRequest,
        run: &Run,
    ) -> Result<Found, Error> {
        let (context, mut found) = (run.context(), Found::default());
        let before = self.coverage_with(&[], false, context)?;
        let (mut covered, whole) = (
            before.counted(),
            before.whole().ok_or_else(|| Self::no_region("places for circles"))?,
        );
        if covered >= whole * (1.0 - 0.1 * self.slack()) {
            return Ok(found);
        }
        let (terrain, mut circles) = (self.terrain(&[], radius, context)?, Vec::new());
        found.open = terrain.gaps(&[], context)?;
        while wants_more(&found, request, context)? && covered < whole * (1.0 - 0.1 * self.slack())
        {
            let (run, started) = (turn(run, found.sites.len(), request), Instant::now());
            let Some((site, is_near)) = best_on(&terrain, &circles, radius, request.epsilon, &run)?
            else {
                break;
            };
            if !is_near && !context.should_stop() {
                let gap = 1.1 * (site.upper_bound() - site.gain());
                let cause = format!(
                    "on so flat an optimum, `max_evaluations` leaves a gain of up to {gap:.1e} more in doubt"
                );
                if self.earth().is_none() && request.epsilon.is_some() {
                    return Err(Error::request(cause, "give {epsilon} at least that"));
                }
                self.warn([Warning::new(
                    WarningKind::Unused,
                    InputError::new(format!("site {}", found.sites.len() + 1), cause),
                )]);
            }
            found.seconds += started.elapsed().as_secs_f64();
            circles.push(circle_at(&site, radius)?);
            let new = placed(&terrain, &circles)?;
            let (gain, upper_bound) = match self.earth() {
                Some(_) => {
                    ((self.coverage_with(&new, false, context)?.counted() - covered).max(0.0), None)
                }
                None => (site.gain(), Some(site.upper_bound())),
            };
            if gain <= 0.0 {
                break;
            }
            covered += gain;
            found.sites.push(NewSite {
                circle: new[new.len() - 1],
                gain,
                upper_bound,
                details: site.details().clone(),
            });
        }
        Ok(found)
    }

    fn sites_among_points(
        &self,
        radius: f64,
        request: &SiteRequest,
        run: &Run,
    ) -> Result<Found, Error> {
        let (started, mut open, mut found) =
            (Instant::now(), self.open_points(true)?, Found::default());
        while wants_more(&found, request, run.context())? {
            let run = turn(run, found.sites.len(), request);
            let Some(best) = open.best_place(&open.left(), radius, run.context())? else { break };
            open.count(best.circle, 1)?;
            found.sites.push(NewSite {
                circle: best.circle,
                gain: best.gain,
                upper_bound: Some(best.bound),
                details: Default::default(),
            });
        }
        Ok(Found { seconds: started.elapsed().as_secs_f64(), ..found })
    }
}

/// The best site on a terrain beside these circles; none if no ground is open. For ground, the chosen
/// method searches the chart. The default then goes on from there with each circle's true shape, unless
/// the chart is true to within epsilon. It also says whether the search reached epsilon.
fn best_on(
    terrain: &Terrain,
    circles: &[Circle],
    radius: f64,
    mut epsilon: Option<f64>,
    run: &Run,
) -> Result<Option<(SiteAnswer, bool)>, Error> {
    /// One of these evaluations costs about as much as so many on plain ground, and more among details.
    const COST: f64 = 100.0;
    let (solver, context, mut first) = (run.solver::<Site>()?, run.context(), None);
    if !terrain.is_weighted() {
        let open = terrain.gaps(circles, context)?;
        if open.area() <= NOTHING_LEFT * terrain.whole() {
            return Ok(None);
        }
        let site = best_site(&open, radius, epsilon, run)?.answer;
        let slack = *epsilon.insert(SiteInput::check(radius, epsilon)?);
        if solver.name() != Site::DEFAULT_METHOD
            || terrain.distortion(radius)? * site.upper_bound() <= 0.1 * slack
        {
            return Ok(Some((site, true)));
        }
        first = Some(site);
    }
    let most =
        solver.parameters().get("max_evaluations").and_then(|own| own.as_u64()).unwrap_or(u64::MAX);
    // For ground, it has only to make up for the chart.
    let most = (most as f64
        / COST
        / if first.is_some() { 30.0 } else { 1.0 + terrain.detail(radius) / 300.0 })
        as u64;
    let prospect = Prospect::new(terrain, circles, radius, context)?;
    let site = placement_peaks::best_place(
        (terrain, &prospect),
        first.as_ref().map(SiteAnswer::center),
        epsilon,
        most,
        context,
    );
    Ok(Some(site.map_err(|cause| Error::from_method(Some(solver.name()), cause))?))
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
