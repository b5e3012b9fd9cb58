//! Measures new circles in the scene itself, whatever search found them.

use area_exact::weighed;
use area_exact::weights::Weight;
use geom_core::problems::Scene;
use geom_core::{Circle, Context, Domain, GeoCircle, MethodError, Point};

use super::coverage::Coverage;
use super::weights::Scope;
use crate::analysis::Analysis;
use crate::error::Error;
use crate::input::Circles;
use crate::units::Units;

/// A circle that a search has placed or chosen.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct NewCircle {
    center: Point,
    radius: f64,
    candidate: Option<usize>,
    lost_area: f64,
    lost_weight: Option<f64>,
}

impl NewCircle {
    pub(super) fn new(center: Point, radius: f64) -> Self {
        Self { center, radius, candidate: None, lost_area: 0.0, lost_weight: None }
    }

    /// The circle at this index of a scene of candidates.
    pub(super) fn of_candidate(scene: &Scene, index: usize) -> Self {
        let (center, radius) = match scene {
            Scene::Plane(input) => {
                (input.circles()[index].center(), input.circles()[index].radius())
            }
            Scene::Earth(input) => {
                (input.circles()[index].center(), input.circles()[index].radius())
            }
        };
        Self { candidate: Some(index), ..Self::new(center, radius) }
    }

    /// Its centre: x and y, or on the Earth the longitude and the latitude in degrees.
    pub fn center(&self) -> Point {
        self.center
    }

    /// Its radius, in the analysis's unit of length.
    pub fn radius(&self) -> f64 {
        self.radius
    }

    /// Its index among the candidates, if it was chosen from those.
    pub fn candidate(&self) -> Option<usize> {
        self.candidate
    }

    /// The area that it covers and no other circle does, new or existing.
    pub fn lost_if_removed(&self) -> f64 {
        self.lost_area
    }

    /// The same weight, if there are weights.
    pub fn weight_lost_if_removed(&self) -> Option<f64> {
        self.lost_weight
    }

    /// The one of those two that a search counts.
    pub(super) fn loss(&self) -> f64 {
        self.lost_weight.unwrap_or(self.lost_area)
    }
}

/// New circles as input to an analysis in these units.
pub(super) fn as_input(circles: impl Iterator<Item = NewCircle>, units: Units) -> Circles {
    match units.earth {
        None => Circles::xy(circles.map(|own| [own.center.x, own.center.y, own.radius])),
        Some(earth) => {
            // Each was made on this Earth, and so is valid on it.
            let circle = |own: NewCircle| earth.circle(own.center.x, own.center.y, own.radius);
            circles.flat_map(circle).collect::<Vec<_>>().into()
        }
    }
}

impl Analysis {
    /// The scene with these new circles first, and then the existing ones if they are `kept`.
    pub(super) fn scene_with(&self, new: &[NewCircle], kept: bool) -> Result<Scene, Error> {
        Ok(match self.scene()? {
            Scene::Plane(input) => {
                let new = new.iter().map(|own| Circle::new(own.center.x, own.center.y, own.radius));
                let all = new.chain(input.circles().iter().take_while(|_| kept).copied().map(Ok));
                input.with_circles(all.collect::<Result<_, _>>()?).with_depth(1).into()
            }
            Scene::Earth(input) => {
                let earth = self.earth().unwrap_or_default();
                let new =
                    new.iter().map(|own| earth.circle(own.center.x, own.center.y, own.radius));
                let all = new.chain(input.circles().iter().take_while(|_| kept).copied().map(Ok));
                input.with_circles(all.collect::<Result<Vec<GeoCircle>, _>>()?).with_depth(1).into()
            }
        })
    }

    /// The exact coverage with these circles added. That of an answer also draws warnings.
    pub(super) fn coverage_with(
        &self,
        new: &[NewCircle],
        is_answer: bool,
        context: &Context,
    ) -> Result<Coverage, Error> {
        let (scene, context) = (self.scene_with(new, true)?, &context.quiet());
        let answer = area_exact::area_in(&scene, context)?;
        if new.is_empty() {
            self.warn_if_untouched(&scene, answer.covered(), context)?;
        }
        let weight = self.weigh(
            &scene,
            if is_answer { Scope::Whole } else { Scope::Circles },
            Some(&answer),
            context,
        )?;
        Ok(Coverage { weight, ..Coverage::new(answer.covered(), scene.region_area()) })
    }

    /// Gives each new circle what would be lost without it.
    pub(super) fn find_losses(
        &self,
        new: &mut [NewCircle],
        context: &Context,
    ) -> Result<(), Error> {
        if new.is_empty() {
            return Ok(());
        }
        let (scene, context) = (self.scene_with(new, true)?, &context.quiet());
        new.iter_mut()
            .zip(area_exact::per_circle_in(&scene, context)?)
            .for_each(|(own, found)| own.lost_area = found.lost_if_removed);
        if let Some(weights) = &self.weights {
            new.iter_mut()
                .zip(weighed::per_circle(&scene, &weights.weight, context)?)
                .for_each(|(own, found)| own.lost_weight = Some(found[1]));
        }
        Ok(())
    }

    /// A target is met to within this share of the whole: a tenth of the accuracy of what is counted.
    pub(super) fn slack(&self) -> f64 {
        match self.weights.as_ref().map(|own| &*own.weight) {
            Some(Weight::Spread(spread)) => spread.polygon_rounding().clamp(1e-10, 1e-7),
            Some(Weight::Points(_)) => 1e-14,
            None => 1e-12,
        }
    }

    pub(super) fn distance(&self, a: Point, b: Point) -> f64 {
        self.earth().map_or((a - b).length(), |earth| earth.distance(a, b))
    }

    /// Takes out new circles, the least missed first, while at least `needed` stays covered, and puts
    /// the rest in order. With no figure, it takes out none.
    pub(super) fn settle(
        &self,
        mut new: Vec<NewCircle>,
        needed: Option<f64>,
        context: &Context,
    ) -> Result<(Vec<NewCircle>, Coverage), Error> {
        /// Circles that do not meet can go together, up to so many.
        const BATCH: usize = 500;
        loop {
            self.find_losses(&mut new, context)?;
            new.sort_by(|a, b| b.loss().total_cmp(&a.loss()));
            let mut room = needed.map_or(Ok(-1.0), |needed| {
                self.coverage_with(&new, false, context).map(|own| own.counted() - needed)
            })?;
            let mut gone = Vec::<NewCircle>::new();
            for place in (0..new.len()).rev() {
                let own = new[place];
                if own.loss() > room || gone.len() == BATCH {
                    break;
                } else if gone.iter().all(|other| {
                    self.distance(own.center, other.center) > 1.001 * (own.radius + other.radius)
                }) {
                    room -= own.loss();
                    gone.push(new.remove(place));
                }
            }
            if gone.is_empty() {
                let coverage = self.coverage_with(&new, true, context)?;
                return Ok((new, coverage));
            }
        }
    }

    /// [`Analysis::settle`] for circles of which only those that add nothing may go.
    pub(super) fn without_idle(
        &self,
        new: Vec<NewCircle>,
        context: &Context,
    ) -> Result<(Vec<NewCircle>, Coverage), Error> {
        let covered = self.coverage_with(&new, false, context)?.counted();
        self.settle(new, Some(covered * (1.0 - 0.1 * self.slack())), context)
    }
}

/// Gives each new circle the area that would be lost without it, of open ground that has arcs.
pub(super) fn find_losses_in(open: &Domain, new: &mut [NewCircle]) -> Result<(), Error> {
    let circles = new
        .iter()
        .map(|own| Circle::new(own.center.x, own.center.y, own.radius))
        .collect::<Result<Vec<_>, _>>()?;
    for (place, own) in circles.iter().enumerate() {
        let mut near = circles
            .iter()
            .enumerate()
            .filter(|other| other.0 != place && other.1.bounds().meets(own.bounds()));
        let left = near.try_fold(open.clone(), |left, other| left.try_without(other.1))?;
        new[place].lost_area = (left.area() - left.try_without(own)?.area()).max(0.0);
    }
    Ok(())
}

/// The error for a method whose answer is not what was asked for.
pub(super) fn misses(method: &'static str, cause: &str) -> Error {
    Error::from_method(Some(method), MethodError::Failed(cause.into()))
}
