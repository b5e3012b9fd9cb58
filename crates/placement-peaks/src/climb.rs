//! The best place on a terrain: it quarters the square with the highest bound, and climbs the exact
//! gradient from each new best.

use std::collections::BinaryHeap;

use area_exact::terrain::{Prospect, Terrain};
use geom_core::problems::SiteAnswer;
use geom_core::{Context, MethodError, Point, Vector};
use rayon::prelude::*;

/// So many squares are quartered at a time, on any number of threads.
const BATCH: usize = 8;

/// The best place and its gain.
type Best = (Point, f64);

/// The place where a circle of the prospect's gains most, to within `epsilon`. None is 1e-4 of the
/// gain. The search begins with a place that is known to be good, if there is one. It also says whether
/// it got so near; after `most` evaluations, or if it is stopped early, it ends with a wider bound.
///
/// # Errors
/// The weights cannot be read, or the work was cancelled.
pub fn best_place(
    (terrain, prospect): (&Terrain, &Prospect<'_>),
    known: Option<Point>,
    epsilon: Option<f64>,
    most: u64,
    context: &Context,
) -> Result<(SiteAnswer, bool), MethodError> {
    // A best centre is among what is open: from outside the hull of that, a step towards it loses nothing.
    let bounds =
        Some(prospect.bounds()).filter(|own| own.has_area()).unwrap_or(terrain.frame().bounds());
    let (half, mut evaluations) = (0.5 * bounds.size(), 0);
    let start = known.unwrap_or(bounds.center());
    let mut best = climbed(prospect, start, 0.25 * prospect.radius().min(half), &mut evaluations)?;
    let noise = 1e-12 * terrain.whole();
    // A last small gap must not pass for nothing beside epsilon.
    let slack = |gain: f64| epsilon.map_or(1e-4 * gain, |own| own.min(0.5 * gain)).max(noise);
    // Bounds are not negative, so their bits are in their order.
    let mut open = BinaryHeap::from([(
        terrain.open().to_bits(),
        0,
        [bounds.center().x, bounds.center().y, half].map(f64::to_bits),
    )]);
    let (mut closed, mut first_gap) = (0.0_f64, None);
    while let Some(gap) =
        open.peek().map(|top| f64::from_bits(top.0) - best.1).filter(|&gap| gap > slack(best.1))
    {
        context.check_cancelled()?;
        if evaluations > most || context.should_stop() {
            break;
        }
        let first_gap = *first_gap.get_or_insert(gap);
        context.report(((first_gap / gap).ln() / (first_gap / slack(best.1)).ln()).clamp(0.0, 1.0));
        let enough = best.1 + slack(best.1);
        let mut quarters = Vec::new();
        while quarters.len() < 4 * BATCH
            && open.peek().is_some_and(|top| f64::from_bits(top.0) > enough)
        {
            let Some((bound, _, square)) = open.pop() else { break };
            let [x, y, half] = square.map(f64::from_bits);
            let quarter = |(i, j): (f64, f64)| {
                (
                    Point::new(x + 0.5 * i * half, y + 0.5 * j * half),
                    0.5 * half,
                    f64::from_bits(bound),
                )
            };
            quarters.extend([(-1.0, -1.0), (1.0, -1.0), (-1.0, 1.0), (1.0, 1.0)].map(quarter));
        }
        let found: Vec<_> = quarters
            .par_iter()
            .map(|&(center, half, _)| prospect.over(center, half, enough))
            .collect();
        evaluations += quarters.len() as u64;
        for ((center, half, above), found) in quarters.into_iter().zip(found) {
            let [gain, bound] = found?;
            if gain > best.1 + noise {
                best = climbed(
                    prospect,
                    center,
                    half.min(0.25 * prospect.radius()),
                    &mut evaluations,
                )?;
            }
            match bound.min(above).abs() {
                bound if bound > enough => open.push((
                    bound.to_bits(),
                    gain.abs().to_bits(),
                    [center.x, center.y, half].map(f64::to_bits),
                )),
                bound => closed = closed.max(bound),
            }
        }
    }
    let bound = open.peek().map_or(closed, |top| closed.max(f64::from_bits(top.0))).max(best.1);
    Ok((
        SiteAnswer::new(best.0, best.1, bound).with_detail("evaluations", evaluations),
        bound - best.1 <= slack(best.1) * (1.0 + 1e-9) + noise,
    ))
}

/// Gradient ascent with the steps of Barzilai and Borwein.
fn climbed(
    prospect: &Prospect<'_>,
    mut center: Point,
    mut step: f64,
    evaluations: &mut u64,
) -> Result<Best, MethodError> {
    let (mut gain, mut gradient) = prospect.at(center)?;
    for _ in 0..60 {
        let steepness = gradient.length();
        if steepness * step <= 1e-12 * gain {
            break;
        }
        let stride: Vector = gradient * (step / steepness);
        let (next_gain, next) = prospect.at(center + stride)?;
        *evaluations += 1;
        if next_gain > gain {
            let bend = stride.dot(gradient - next);
            step = if bend > 0.0 {
                (next.length() * step * step / bend).min(4.0 * step)
            } else {
                2.0 * step
            }
            .min(prospect.radius());
            (center, gain, gradient) = (center + stride, next_gain, next);
        } else {
            step *= 0.3;
        }
    }
    Ok((center, gain))
}
