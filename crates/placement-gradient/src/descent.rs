//! Descends to a local minimum of the uncovered area, by limited-memory BFGS.

use std::collections::VecDeque;

use std::f64::consts::{PI, TAU};

use geom_core::{Point, Vector};
use rayon::prelude::*;

use crate::probe::{Others, Probe};

const MEMORY: usize = 10;

/// Centres, with what they leave uncovered.
#[derive(Clone)]
pub(crate) struct Layout {
    pub(crate) centers: Vec<Point>,
    pub(crate) uncovered: f64,
    /// The length of the new disks' exposed arcs: how fast `uncovered` falls as all radii grow.
    pub(crate) exposed: f64,
}

/// When a descent ends.
#[derive(Clone, Copy)]
pub(crate) struct Stop {
    /// When a few steps gain less than this share of what can still be gained.
    pub(crate) tolerance: f64,
    /// When the uncovered area is down to this.
    pub(crate) enough: f64,
    /// When it is clearly not going to get down to this.
    pub(crate) rival: f64,
    /// What can still be gained counts as no more than this.
    pub(crate) scale: f64,
    /// After so many steps.
    pub(crate) steps: usize,
}

impl Stop {
    pub(crate) fn new(tolerance: f64, enough: f64) -> Self {
        Self { tolerance, enough, rival: f64::INFINITY, scale: f64::INFINITY, steps: usize::MAX }
    }
}

/// The disks that a descent moves.
struct Mover<'a, 'b> {
    probe: &'a mut Probe<'b>,
    radii: &'a [f64],
    others: Option<Others<'a>>,
    /// About the density of what counts under them, once it is known.
    density: Option<f64>,
    /// The best layout that it has measured.
    lowest: Option<Layout>,
}

struct Sample {
    uncovered: f64,
    /// Where the search is, which may be outside the region.
    place: Vec<Point>,
    value: f64,
    slope: Vec<Vector>,
}

fn dot(a: &[Vector], b: &[Vector]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a.dot(*b)).sum()
}

fn add_scaled(sum: &mut [Vector], term: &[Vector], factor: f64) {
    sum.iter_mut().zip(term).for_each(|(sum, &term)| *sum += term * factor);
}

impl Mover<'_, '_> {
    /// A centre that strays outside counts as at the nearest point of the region, and is drawn back.
    fn sample(&mut self, place: Vec<Point>) -> Option<Sample> {
        let allowed = |&center: &Point| self.probe.allowed(center);
        let centers: Vec<Point> = if place.len() > 1500 {
            place.par_iter().map(allowed).collect()
        } else {
            place.iter().map(allowed).collect()
        };
        let mut found = self.probe.evaluate(&centers, self.radii, self.others)?;
        let (uncovered, exposed) = (found.area, found.radii.iter().sum::<f64>());
        let density = *self.density.get_or_insert_with(|| {
            let gain = self.others.map_or(self.probe.terrain.open(), |others| others.1) - uncovered;
            let [rims, disks] =
                [1, 2].map(|power| self.radii.iter().map(|radius| radius.powi(power)).sum::<f64>());
            (gain / (PI * disks)).max(exposed / (TAU * rims)).max(1e-200)
        });
        // In units of that density, the function is an area.
        let mut value = uncovered / density;
        for ((slope, &center), &stray) in found.centers.iter_mut().zip(&centers).zip(&place) {
            let outward = stray - center;
            *slope = *slope * (-1.0 / density);
            if outward.length_squared() > 0.0 {
                *slope += outward * (1.0 - slope.dot(outward) / outward.length_squared());
                value += 0.5 * outward.length_squared();
            }
        }
        if self.lowest.as_ref().is_none_or(|lowest| uncovered <= lowest.uncovered) {
            self.lowest = Some(Layout { centers, uncovered, exposed });
        }
        Some(Sample { uncovered, place, value, slope: found.centers })
    }
}

/// A step, the change of slope along it, and one over their product.
type Pair = (Vec<Vector>, Vec<Vector>, f64);

/// The two-loop recursion. The Hessian of an area in lengths has no unit, so `scale` has none.
fn direction(slope: &[Vector], history: &VecDeque<Pair>, scale: f64) -> Vec<Vector> {
    let mut direction: Vec<Vector> = slope.iter().map(|&slope| -slope).collect();
    let mut weights = [0.0; MEMORY];
    for (i, (step, change, inverse)) in history.iter().enumerate().rev() {
        weights[i] = inverse * dot(step, &direction);
        add_scaled(&mut direction, change, -weights[i]);
    }
    direction.iter_mut().for_each(|part| *part = *part * scale);
    for (i, (step, change, inverse)) in history.iter().enumerate() {
        let back = inverse * dot(change, &direction);
        add_scaled(&mut direction, step, weights[i] - back);
    }
    direction
}

/// The best layout on the way down from `start`; none if the budget had gone before the first step.
pub(crate) fn descend(
    probe: &mut Probe<'_>,
    radii: &[f64],
    start: Vec<Point>,
    others: Option<Others<'_>>,
    stop: Stop,
) -> Option<Layout> {
    const WINDOW: usize = 6;
    let density = (!probe.terrain.is_weighted()).then_some(1.0);
    let mut mover = Mover { probe, radii, others, density, lowest: None };
    let mut here = mover.sample(start)?;
    let [enough, rival, most] =
        [stop.enough, stop.rival, stop.scale].map(|own| own / mover.density.unwrap_or(1.0));
    let mut history = VecDeque::<Pair>::new();
    let mut scale = 0.25;
    let mut values = Vec::new();
    while here.uncovered > stop.enough && values.len() < stop.steps {
        values.push(here.value);
        let gained = values
            .len()
            .checked_sub(WINDOW + 1)
            .map_or(f64::INFINITY, |then| values[then] - here.value);
        if gained <= stop.tolerance * (here.value - enough).min(most)
            || here.value - 12.0 * gained > rival
        {
            break;
        }
        let direction = direction(&here.slope, &history, scale);
        let Some(next) = line_search(&mut mover, &here, &direction) else {
            if history.is_empty() {
                break;
            }
            history.clear();
            continue;
        };
        let step: Vec<Vector> =
            next.place.iter().zip(&here.place).map(|(&to, &from)| to - from).collect();
        let change: Vec<Vector> =
            next.slope.iter().zip(&here.slope).map(|(&to, &from)| to - from).collect();
        let curvature = dot(&step, &change);
        if curvature > 1e-8 * dot(&step, &step) {
            scale = curvature / dot(&change, &change);
            if history.len() == MEMORY {
                history.pop_front();
            }
            history.push_back((step, change, 1.0 / curvature));
        }
        here = next;
    }
    mover.lowest
}

/// Backtracks until Armijo's condition holds. No centre moves more than its radius at once.
fn line_search(mover: &mut Mover<'_, '_>, here: &Sample, direction: &[Vector]) -> Option<Sample> {
    let longest = direction
        .iter()
        .zip(mover.radii)
        .map(|(step, radius)| step.length_squared() / (radius * radius))
        .fold(1.0, f64::max);
    let descent = dot(&here.slope, direction);
    let mut length = 1.0 / longest.sqrt();
    for _ in 0..if descent < 0.0 { 10 } else { 0 } {
        let next = mover.sample(
            here.place
                .iter()
                .zip(direction)
                .map(|(&center, &step)| center + step * length)
                .collect(),
        )?;
        let excess = next.value - here.value - descent * length;
        if next.value < here.value + 1e-4 * descent * length {
            return Some(next);
        }
        length *= (-0.5 * descent * length / excess).clamp(0.1, 0.5);
    }
    None
}
