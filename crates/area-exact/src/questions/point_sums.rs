//! Sums the weights of points by the circles that reach them.

use std::collections::{BTreeMap, HashMap};

use geom_core::kernel::numeric::Sum;
use geom_core::problems::{Overlap, Scene};
use geom_core::{Context, MethodError};

use crate::weights::{Reach, WeightedPoints};

/// The weights in the region that are reached at least 0, 1, … `depth` times.
pub(super) fn by_depth(
    scene: &Scene,
    whole: Option<&Scene>,
    points: &WeightedPoints,
    depth: usize,
    context: &Context,
) -> Result<Vec<f64>, MethodError> {
    let add = |sums: &mut Vec<Sum>, weight: f64, circles: &mut Vec<usize>| {
        let own = circles.len().min(depth);
        sums.resize(sums.len().max(own + 1), Sum::default());
        sums[own].add(weight);
    };
    let (mut sums, numbers) = (vec![Sum::default(); depth + 1], points.within(scene, whole));
    for part in points.tally((&Reach::new(scene), depth), &numbers, context, add)? {
        sums.iter_mut().zip(part).for_each(|(sum, own)| sum.merge(own));
    }
    for deeper in (1..=depth).rev() {
        let own = sums[deeper];
        sums[deeper - 1].merge(own);
    }
    Ok(sums.into_iter().map(Sum::value).collect())
}

/// For each of the `count` circles, the weight that it reaches, and that which it alone does.
pub(super) fn per_circle(
    scene: &Scene,
    points: &WeightedPoints,
    count: usize,
    context: &Context,
) -> Result<Vec<[f64; 2]>, MethodError> {
    let add = |sums: &mut HashMap<usize, [f64; 2]>, weight: f64, circles: &mut Vec<usize>| {
        for &circle in &*circles {
            let sum = sums.entry(circle).or_default();
            *sum = [sum[0] + weight, sum[1] + if circles.len() == 1 { weight } else { 0.0 }];
        }
    };
    let (mut sums, numbers) = (vec![[0.0; 2]; count], points.within(scene, None));
    let parts = points.tally((&Reach::new(scene), usize::MAX), &numbers, context, add)?;
    for (circle, own) in parts.into_iter().flatten() {
        sums[circle] = [0, 1].map(|k| sums[circle][k] + own[k]);
    }
    Ok(sums)
}

/// The weight that exactly each set of circles reaches, as an overlap's area.
pub(super) fn exclusive(
    scene: &Scene,
    points: &WeightedPoints,
    context: &Context,
) -> Result<Vec<Overlap>, MethodError> {
    let add = |sums: &mut HashMap<Vec<usize>, f64>, weight: f64, circles: &mut Vec<usize>| {
        circles.sort_unstable();
        *sums.entry(circles.clone()).or_default() += weight;
    };
    let (mut sums, numbers) = (BTreeMap::<_, f64>::new(), points.within(scene, None));
    let parts = points.tally((&Reach::new(scene), usize::MAX), &numbers, context, add)?;
    parts.into_iter().flatten().for_each(|(circles, own)| *sums.entry(circles).or_default() += own);
    let sets = sums.into_iter().filter(|own| !own.0.is_empty() && own.1 > 0.0);
    Ok(sets.map(|(circles, sum)| Overlap::new(circles, sum)).collect())
}
