//! The objective that every placement method works on. It counts the evaluations, so that methods
//! are held to one budget.

use std::time::Instant;

use geom_core::problems::{PlaceAnswer, PlaceInput};
use geom_core::{Circle, Context, MethodError, Point, Rect, Vector};

use crate::questions::{Gradient, gradient};
use crate::terrain::Terrain;

/// The exact covered area of layouts in one problem.
///
/// On the Earth it measures each circle's true shape, and with weights it counts those. It then gives
/// the covered share of the whole, times the area of the input's region.
#[derive(Clone, Debug)]
pub struct Objective<'a> {
    input: &'a PlaceInput,
    circles: Vec<Circle>,
    used: u64,
    limit: u64,
    started: Instant,
    context: Stopper,
}

/// A context of which only the tokens are looked at, which no panic can leave half changed.
#[derive(Clone, Debug, Default)]
struct Stopper(Context);

impl std::panic::UnwindSafe for Stopper {}
impl std::panic::RefUnwindSafe for Stopper {}

impl<'a> Objective<'a> {
    /// Starts the clock. `evaluations` is the limit if the input has no budget.
    pub fn new(input: &'a PlaceInput, evaluations: u64) -> Self {
        let budget = input.budget();
        let limit = budget.max_evaluations().unwrap_or(if budget.is_set() {
            u64::MAX
        } else {
            evaluations
        });
        Self {
            input,
            circles: Vec::new(),
            used: 0,
            limit,
            started: Instant::now(),
            context: Default::default(),
        }
    }

    /// Counts the budget as gone once `context` is cancelled, or stopped early.
    #[must_use]
    pub fn cancelled_with(self, context: &Context) -> Self {
        Self { context: Stopper(context.quiet()), ..self }
    }

    /// The problem.
    pub fn input(&self) -> &'a PlaceInput {
        self.input
    }

    /// One of `ways` equal parts of what is left, for a thread of its own. Zero counts as one.
    #[must_use]
    pub fn share(&self, ways: usize) -> Self {
        Self {
            circles: Vec::new(),
            used: 0,
            limit: self.limit.saturating_sub(self.used) / ways.max(1) as u64,
            context: self.context.clone(),
            ..*self
        }
    }

    /// Counts what a share has used.
    pub fn charge(&mut self, share: &Self) {
        self.used = self.used.saturating_add(share.used);
    }

    /// How much of the budget has gone, from 0 to 1.
    pub fn spent(&self) -> f64 {
        let time = self
            .input
            .budget()
            .max_seconds()
            .map_or(0.0, |seconds| self.started.elapsed().as_secs_f64() / seconds);
        let has_failed =
            Terrain::given(self.input).is_some_and(|terrain| terrain.failure().is_some());
        if self.used >= self.limit || self.context.0.should_stop() || has_failed {
            1.0
        } else {
            time.max(self.used as f64 / self.limit as f64).min(1.0)
        }
    }

    /// The time that is left, if the budget limits that.
    #[doc(hidden)]
    pub fn seconds_left(&self) -> Option<f64> {
        Some(self.input.budget().max_seconds()? - self.started.elapsed().as_secs_f64())
    }

    /// Counts an evaluation that is made elsewhere, unless the budget has gone.
    #[doc(hidden)]
    pub fn spend(&mut self) -> Option<()> {
        (self.spent() < 1.0).then(|| self.used += 1)
    }

    /// The evaluations so far.
    pub fn used(&self) -> u64 {
        self.used
    }

    /// The covered area of disks at these centres, existing circles included, and its gradient.
    /// None once the budget has gone, or for a centre that is not finite.
    pub fn evaluate(
        &mut self,
        centers: &[Point],
        radius: impl Fn(usize) -> f64,
    ) -> Option<Gradient> {
        self.spend()?;
        self.circles.clear();
        for (i, center) in centers.iter().enumerate() {
            self.circles.push(Circle::new(center.x, center.y, radius(i)).ok()?);
        }
        if let Some(terrain) = Terrain::given(self.input) {
            let (mut found, count) = (
                terrain.gain(&self.circles, &[]).ok()?,
                centers.len() + self.input.existing().len(),
            );
            let unit = self.input.region().area() / terrain.whole().max(f64::MIN_POSITIVE);
            found.area = (terrain.whole() - terrain.open() + found.area) * unit;
            found.centers.iter_mut().for_each(|own| *own = *own * unit);
            found.radii.iter_mut().for_each(|own| *own *= unit);
            found.centers.resize(count, Vector::default());
            found.radii.resize(count, 0.0);
            return Some(found);
        }
        self.circles.extend(self.input.existing());
        Some(gradient(&self.circles, Some(self.input.region())))
    }

    /// The nearest point of the region's boundary, if the centre is outside and must not be.
    pub fn nearest_allowed(&self, center: Point) -> Option<Point> {
        let region = self.input.region();
        (!self.input.has_free_centers() && !region.contains(center))
            .then(|| region.nearest_on_boundary(center))
    }

    /// The centre, or if it must be moved, a point that is strictly inside and about 1e-12 of
    /// the region's size from the nearest.
    pub fn allowed(&self, center: Point) -> Point {
        let (region, margin) =
            (self.input.region(), Terrain::given(self.input).map_or(0.0, |own| own.margin()));
        let is_too_near = || {
            margin > 0.0
                && !self.input.has_free_centers()
                && (region.nearest_on_boundary(center) - center).length() < margin
        };
        let Some(nearest) =
            self.nearest_allowed(center).or_else(|| is_too_near().then_some(center))
        else {
            return center;
        };
        let hair = 1e-12 * region.bounds().size()
            + 16.0 * f64::EPSILON * nearest.to_vector().length()
            + margin;
        let is_well_inside = |point: &Point| {
            Rect::new(*point, *point)
                .grown((0.25 * hair).max(margin))
                .corners()
                .iter()
                .all(|&corner| region.contains(corner))
        };
        // Steps of the golden angle try every direction, which a sharp corner needs. The spiral
        // ends 6e6 times as far out as it starts.
        let spiral = (0..400)
            .map(|i| nearest + Vector::from_angle(2.4 * f64::from(i)) * (hair * 1.04f64.powi(i)));
        spiral.into_iter().find(is_well_inside).unwrap_or(nearest)
    }

    /// The answer with disks at these centres, moved in if they must be, and the evaluations used.
    ///
    /// # Errors
    /// A centre or a radius that is out of range.
    pub fn answer(
        &self,
        centers: &[Point],
        radius: impl Fn(usize) -> f64,
    ) -> Result<PlaceAnswer, MethodError> {
        let circles = centers
            .iter()
            .map(|&center| self.allowed(center))
            .enumerate()
            .map(|(i, center)| Circle::new(center.x, center.y, radius(i)));
        Ok(PlaceAnswer::new(circles.collect::<Result<_, _>>()?)
            .with_detail("evaluations", self.used))
    }
}
