//! The improved quasi-physical dynamic algorithm of Yi, Wang, Wang and Liu (2026),
//! arXiv:2602.02570.
//!
//! The paper gives no parameters, so the defaults are ours. Lengths within are in target radii.
//!
//! ```
//! use geom_core::problems::{Goal, PlaceInput};
//! use geom_core::{Context, Method, Rect, Region};
//!
//! let field = Region::new([Rect::new((0.0, 0.0), (50.0, 50.0))])?;
//! let input = PlaceInput::new(field, Goal::MostCoverage(vec![5.0; 25]))?;
//! let layout = placement_iqpd::Iqpd::default().solve(&input, &Context::new(1))?;
//! assert_eq!(layout.circles().len(), 25);
//! # Ok::<(), geom_core::MethodError>(())
//! ```

mod convex;
mod encircle;
mod forces;
mod neighbours;
mod start;

use area_exact::Objective;
use geom_core::problems::{Place, PlaceAnswer, PlaceInput};
use geom_core::{Context, Method, MethodError, Point, register_method};
use serde::{Deserialize, Serialize};

use crate::convex::Convex;

/// The method `iqpd`. `disccover methods iqpd` describes its parameters.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Iqpd {
    hexagonal_start: bool,
    expansion: bool,
    #[serde(default = "is_on")]
    growth: bool,
    encircling: bool,
    safety: f64,
    friction: f64,
    time_step: f64,
    steps: u32,
    inflation: f64,
    usage_threshold: f64,
    streak: u32,
    boundary_offset: f64,
    attraction: f64,
    learning_rate: f64,
}

fn is_on() -> bool {
    true
}

impl Default for Iqpd {
    fn default() -> Self {
        Self {
            hexagonal_start: true,
            expansion: true,
            growth: true,
            encircling: true,
            safety: 0.92,
            friction: 0.5,
            time_step: 0.4,
            steps: 300,
            inflation: 0.1,
            usage_threshold: 0.9,
            streak: 2,
            boundary_offset: 0.7,
            attraction: 0.05,
            learning_rate: 0.05,
        }
    }
}

impl Method for Iqpd {
    type Problem = Place;
    const NAME: &'static str = "iqpd";
    const SUMMARY: &'static str =
        "elastic disks that swell from a hexagonal start, in a convex polygon";
    const SOURCE: &'static str = "Yi, Wang, Wang and Liu (2026), arXiv:2602.02570";
    const PARAMETERS: &'static [(&'static str, &'static str)] = &[
        ("hexagonal_start", "stage 1; without it, centres start at random"),
        ("expansion", "all of stage 2: the forces, and the growth of the radius"),
        ("growth", "the growth alone; without it, the forces act at the full radius"),
        ("encircling", "stage 3: bringing in the disks that overflow"),
        ("safety", "α of equation 13"),
        ("friction", "μ of equation 15"),
        ("time_step", "Δt of equation 16"),
        ("steps", "the most steps towards one equilibrium"),
        ("inflation", "the first step of the radius, as a share of the target"),
        ("usage_threshold", "U_th, as a share of the usage that is attainable"),
        ("streak", "C_th: successes in a row before the step doubles"),
        ("boundary_offset", "α of equation 27"),
        ("attraction", "γ of equation 29"),
        ("learning_rate", "η of equation 32"),
    ];

    /// An evaluation is one of the covered area. The steps of the forces are no part of that
    /// budget.
    const FIGURES: Option<&'static [&'static str]> = Some(&["evaluations", "force_steps"]);

    fn check(&self) -> Result<(), MethodError> {
        let shares = [
            ("safety", self.safety),
            ("friction", self.friction),
            ("time_step", self.time_step),
            ("usage_threshold", self.usage_threshold),
            ("boundary_offset", self.boundary_offset),
            ("attraction", self.attraction),
            ("learning_rate", self.learning_rate),
        ];
        shares
            .into_iter()
            .try_for_each(|(name, share)| MethodError::check_range(name, share, 0.0..=1.0))?;
        MethodError::check_range("inflation", self.inflation, 0.002..=1.0)?;
        MethodError::check_range("steps", self.steps, 1..=1_000_000)
    }

    fn solve(&self, input: &PlaceInput, context: &Context) -> Result<PlaceAnswer, MethodError> {
        let (count, radius) = input.equal_disks()?;
        if input.is_weighted() {
            return Err(MethodError::Unsupported(
                "its forces spread disks evenly, whatever the weights; use the method `gradient`"
                    .into(),
            ));
        }
        let polygon = Convex::new(input.region(), radius)
            .filter(|_| input.existing().is_empty())
            .ok_or_else(|| {
            MethodError::Unsupported(
                "it needs one convex polygon and no existing circles; use the method `gradient`"
                    .into(),
            )
        })?;
        let mut objective = Objective::new(input, 10_000).cancelled_with(context);
        let mut covered = |centers: &[Point], size: f64| {
            let centers: Vec<Point> =
                centers.iter().map(|&center| polygon.to_world(center)).collect();
            objective
                .evaluate(&centers, |_| size * radius)
                .map(|found| found.area / (radius * radius))
        };
        let mut rng = context.rng(0);
        let mut centers = if self.hexagonal_start {
            self.hexagonal(&polygon, count, &mut rng)
        } else {
            start::random(&polygon, count, &mut rng)
        };
        let mut force_steps = 0;
        if self.expansion {
            centers = self.expand(&polygon, centers, &mut covered, &mut force_steps, context);
        }
        if self.encircling {
            centers = self.encircle(&polygon, centers, &mut covered, &mut force_steps);
        }
        let centers: Vec<Point> =
            centers.into_iter().map(|center| polygon.to_world(center)).collect();
        Ok(objective.answer(&centers, |_| radius)?.with_detail("force_steps", force_steps))
    }
}

register_method!(Iqpd);

/// The area that disks of some size cover; none once the budget has gone.
type Covered<'a> = dyn FnMut(&[Point], f64) -> Option<f64> + 'a;
