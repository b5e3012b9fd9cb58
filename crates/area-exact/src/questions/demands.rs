//! What candidate circles could cover, as a list of weighted demands with no loss.
//!
//! A point is a demand by itself. Ground or a density is cut by the circles into overlaps, each of which
//! any circle covers wholly or not at all.

use std::sync::atomic::{AtomicUsize, Ordering};

use geom_core::kernel::index::Lists;
use geom_core::problems::Scene;
use geom_core::{Context, MethodError};

use super::overlaps::exclusive_in;
use crate::weights::{Reach, Weight};

/// The lists of all demands' candidates may be so long together. A search holds them three times,
/// both ways, in 3.6 GB.
const MOST_PAIRS: usize = 150_000_000;
const MOST_OVERLAPS: usize = 5_000_000;

/// What no existing circle covers, and some candidate does.
pub struct Demands {
    /// Each demand's weight or area.
    pub weights: Vec<f64>,
    /// The demands of each candidate.
    pub covers: Lists,
}

/// The demands in a scene whose first so many circles are candidates, and whose others are there
/// already.
///
/// # Errors
/// They are too many, the weights cannot be read, or the work was cancelled.
pub fn demands(
    scene: &Scene,
    candidates: usize,
    weight: Option<&Weight>,
    context: &Context,
) -> Result<Demands, MethodError> {
    let is_demand = |circles: &[usize], weight: f64| {
        weight > 0.0 && !circles.is_empty() && circles.iter().all(|&own| own < candidates)
    };
    let (mut weights, mut coverers) = (Vec::new(), Lists::default());
    if let Some(Weight::Points(points)) = weight {
        let pairs = AtomicUsize::new(0);
        let add =
            |(weights, lists): &mut (Vec<f64>, Lists), weight: f64, circles: &mut Vec<usize>| {
                if is_demand(circles, weight)
                    && pairs.fetch_add(circles.len(), Ordering::Relaxed) < MOST_PAIRS
                {
                    weights.push(weight);
                    lists.push(circles.iter().map(|&own| own as u32));
                }
            };
        let (reach, numbers) = (Reach::new(scene), points.within(scene, None));
        // In batches, so that too many are refused long before all are counted.
        for (batch, part) in numbers.chunks(1 << 14).zip(0..) {
            let share = |part: u32| f64::from(part) / numbers.len().div_ceil(1 << 14) as f64;
            for (own, lists) in points.tally(
                (&reach, usize::MAX),
                batch,
                &context.stage(share(part), share(part + 1)),
                add,
            )? {
                weights.extend(own);
                lists.iter().for_each(|list| coverers.push(list.iter().copied()));
            }
            if pairs.load(Ordering::Relaxed) >= MOST_PAIRS {
                let cause = format!(
                    "there are over {MOST_PAIRS} pairs of a candidate and a point that it reaches; thin out the candidates, or merge points"
                );
                return Err(MethodError::TooLarge(cause));
            }
        }
    } else {
        let spread = if let Some(Weight::Spread(spread)) = weight { Some(spread) } else { None };
        let overlaps = exclusive_in(scene, spread, MOST_OVERLAPS, context).map_err(|error| match error {
            MethodError::TooLarge(_) => MethodError::TooLarge(format!(
                "the circles make over about {MOST_OVERLAPS} overlaps, or as much in larger ones; thin out the candidates, or give the weights as points"
            )),
            other => other,
        })?;
        for overlap in overlaps.into_iter().filter(|own| is_demand(own.circles(), own.area())) {
            weights.push(overlap.area());
            coverers.push(overlap.circles().iter().map(|&own| own as u32));
        }
    }
    Ok(Demands { weights, covers: coverers.transposed(candidates) })
}
