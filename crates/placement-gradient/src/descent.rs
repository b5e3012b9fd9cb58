//! Descends to a local minimum of the uncovered area, by limited-memory BFGS.

use std::collections::VecDeque;

use area_exact::Objective;
use geom_core::{Point, Vector};
use rayon::prelude::*;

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
}

struct Sample {
    layout: Layout,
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

/// A centre that strays outside counts as at the nearest point of the region, and is drawn back.
fn sample(objective: &mut Objective<'_>, radii: &[f64], place: Vec<Point>) -> Option<Sample> {
    let allowed = |&center: &Point| objective.nearest_allowed(center).unwrap_or(center);
    let centers: Vec<Point> = if place.len() > 1500 {
        place.par_iter().map(allowed).collect()
    } else {
        place.iter().map(allowed).collect()
    };
    let mut found = objective.evaluate(&centers, |i| radii[i])?;
    let uncovered = objective.input().region().area() - found.area;
    let mut value = uncovered;
    found.centers.truncate(place.len());
    for ((slope, &center), &stray) in found.centers.iter_mut().zip(&centers).zip(&place) {
        let outward = stray - center;
        *slope = -*slope;
        if outward.length_squared() > 0.0 {
            *slope += outward * (1.0 - slope.dot(outward) / outward.length_squared());
            value += 0.5 * outward.length_squared();
        }
    }
    let exposed = found.radii[..place.len()].iter().sum();
    Some(Sample {
        layout: Layout { centers, uncovered, exposed },
        place,
        value,
        slope: found.centers,
    })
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
    objective: &mut Objective<'_>,
    radii: &[f64],
    start: Vec<Point>,
    stop: Stop,
) -> Option<Layout> {
    const WINDOW: usize = 6;
    let mut here = sample(objective, radii, start)?;
    let mut history = VecDeque::<Pair>::new();
    let mut scale = 0.25;
    let mut values = Vec::new();
    while here.layout.uncovered > stop.enough {
        values.push(here.value);
        let gained = values
            .len()
            .checked_sub(WINDOW + 1)
            .map_or(f64::INFINITY, |then| values[then] - here.value);
        if gained <= stop.tolerance * (here.value - stop.enough)
            || here.value - 12.0 * gained > stop.rival
        {
            break;
        }
        let direction = direction(&here.slope, &history, scale);
        let Some(next) = line_search(objective, radii, &here, &direction) else {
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
    Some(here.layout)
}

/// Backtracks until Armijo's condition holds. No centre moves more than its radius at once.
fn line_search(
    objective: &mut Objective<'_>,
    radii: &[f64],
    here: &Sample,
    direction: &[Vector],
) -> Option<Sample> {
    let longest = direction
        .iter()
        .zip(radii)
        .map(|(step, radius)| step.length_squared() / (radius * radius))
        .fold(1.0, f64::max);
    let descent = dot(&here.slope, direction);
    let mut length = 1.0 / longest.sqrt();
    for _ in 0..if descent < 0.0 { 10 } else { 0 } {
        let next = sample(
            objective,
            radii,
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
