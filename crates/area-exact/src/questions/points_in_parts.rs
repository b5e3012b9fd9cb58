//! Deals points to the connected parts of the covered ground, or of the gaps.

use geom_core::kernel::index::BoxTree;
use geom_core::kernel::numeric::Sum;
use geom_core::kernel::shapes::{ray_crossing, ring_edges};
use geom_core::problems::Scene;
use geom_core::{Context, Domain, MethodError, Point, Rect, Segment};
use rayon::prelude::*;

use super::earth_boundary::Part;
use crate::weights::{Reach, WeightedPoints};

/// The connected parts of the covered ground or of the gaps.
#[derive(Clone, Copy)]
pub enum Parts<'a> {
    /// In the plane.
    Curved(&'a [Domain]),
    /// On the Earth.
    OnMap(&'a [Part]),
}

/// Whether a point is covered is decided exactly. It then goes to the part whose polygons hold it,
/// or else to the nearest, as it may lie between an arc and its chords.
pub(super) fn weigh(
    scene: &Scene,
    points: &WeightedPoints,
    (parts, covered): (Parts<'_>, bool),
    context: &Context,
) -> Result<Vec<f64>, MethodError> {
    let edges_of = |part: usize, ring: &Vec<Point>| {
        ring_edges(ring).map(move |edge| (edge, part)).collect::<Vec<_>>()
    };
    let (count, edges): (_, Vec<(Segment, usize)>) = match parts {
        Parts::Curved(parts) => {
            let rings = parts.iter().enumerate().flat_map(|(own, part)| {
                part.flattened(1e-5 * part.bounds().size()).into_iter().map(move |ring| (own, ring))
            });
            (parts.len(), rings.flat_map(|(own, ring)| edges_of(own, &ring)).collect())
        }
        Parts::OnMap(parts) => {
            let rings = parts.iter().enumerate().flat_map(|(own, part)| {
                part.polygons.iter().flatten().map(move |ring| (own, ring))
            });
            (parts.len(), rings.flat_map(|(own, ring)| edges_of(own, ring)).collect())
        }
    };
    let tree = BoxTree::new(edges.iter().map(|edge| Rect::from(edge.0).into()));
    let part_of = |point: Point| {
        let point = if let Parts::OnMap(_) = parts {
            Point::new(point.x - 360.0 * (point.x / 360.0).round(), point.y)
        } else {
            point
        };
        let mut windings = std::collections::BTreeMap::<usize, i32>::new();
        tree.meeting(Rect::new(point, (f64::INFINITY, point.y)).into(), |edge| {
            *windings.entry(edges[edge].1).or_default() += ray_crossing(edges[edge].0, point)
        });
        let nearest = || {
            tree.nearest(point.into(), |edge| {
                (edges[edge].0.nearest(point) - point).length_squared()
            })
        };
        windings
            .into_iter()
            .find(|own| own.1 > 0)
            .map(|own| own.0)
            .or_else(|| Some(edges[nearest()?.0].1))
    };
    let numbers = points.within(scene, None);
    let note = |found: &mut Vec<bool>, _, circles: &mut Vec<usize>| {
        found.push(circles.is_empty() != covered)
    };
    let is_wanted = points.tally((&Reach::new(scene), 1), &numbers, context, note)?.concat();
    let places: Vec<_> = numbers
        .par_iter()
        .zip(is_wanted)
        .map(|(&own, is_wanted)| is_wanted.then(|| part_of(points.points()[own])).flatten())
        .collect();
    let mut sums = vec![Sum::default(); count];
    for (&own, place) in numbers.iter().zip(places) {
        place.into_iter().for_each(|place| sums[place].add(points.weights()[own]));
    }
    Ok(sums.into_iter().map(Sum::value).collect())
}
