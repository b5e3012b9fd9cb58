//! Measures of a layout. Yi et al. (2026) name them without defining them, so these are ours.

use geom_core::kernel::nearby::Points;
use geom_core::kernel::rings::{clipped, ring_edges};
use geom_core::kernel::sum::Sum;
use geom_core::problems::PlaceInput;
use geom_core::{Circle, Point, Region, Segment, Side};

use crate::stats;

/// 1 / (1 + the coefficient of variation).
fn evenness(values: &[f64]) -> f64 {
    let mean = stats::mean(values).unwrap_or(f64::NAN);
    let variance =
        values.iter().map(|value| (value - mean).powi(2)).sum::<f64>() / values.len() as f64;
    1.0 / (1.0 + variance.sqrt() / mean)
}

/// The area of each centre's Voronoi cell within the region. Centres that coincide share theirs.
fn cell_areas(region: &Region, centers: &[Point]) -> Vec<f64> {
    let rings = region.rings();
    let area = |&own: &Point| {
        let mut others = centers.to_vec();
        others.sort_by(|&a, &b| (a - own).length_squared().total_cmp(&(b - own).length_squared()));
        let twins = others.iter().take_while(|&&other| other == own).count();
        let mut cell = rings.clone();
        for &other in &others[twins..] {
            if cell.iter().flatten().all(|&corner| {
                4.0 * (corner - own).length_squared() < (other - own).length_squared()
            }) {
                break;
            }
            let middle = own + (other - own) * 0.5;
            cell.iter_mut().for_each(|ring| {
                *ring = clipped(ring, Segment::new(middle, middle + (other - own).left()))
            });
        }
        Sum::enclosed(cell.iter().flat_map(|ring| ring_edges(ring))) / twins as f64
    };
    centers.iter().map(area).collect()
}

/// Coverage, usage, minimum gap, uniformity, distribution quality and boundary adaptability.
pub(super) fn measures(input: &PlaceInput, circles: &[Circle]) -> [f64; 6] {
    let (region, scene) = (input.region(), input.coverage_of(circles));
    let covered = area_exact::area(&scene).covered();
    let centers: Vec<Point> = circles.iter().map(Circle::center).collect();
    let points = Points::new(&centers);
    let nearest = |own: usize| {
        let (other, distance) = points.neighbour(own)?;
        Some((distance, circles[own].radius() + circles[other].radius()))
    };
    let nearest: Vec<(f64, f64)> = (0..centers.len()).filter_map(nearest).collect();
    let bare: f64 = area_exact::uncovered(&scene)
        .sides()
        .filter(|side| matches!(side, Side::Line(_)))
        .map(Side::length)
        .sum();
    [
        covered / region.area(),
        covered / scene.circles().iter().map(Circle::area).sum::<f64>(),
        nearest.iter().map(|(distance, radii)| distance - radii).fold(f64::INFINITY, f64::min),
        evenness(&cell_areas(region, &centers)),
        evenness(&nearest.iter().map(|pair| pair.0).collect::<Vec<_>>()),
        (1.0 - bare / region.perimeter()).max(0.0),
    ]
}

#[cfg(test)]
mod tests {
    use std::f64::consts::PI;

    use geom_core::problems::Goal;

    use geom_core::Rect;

    use super::*;

    /// Cells of areas 4 and 12, and one disk half out of the region.
    #[test]
    fn two_disks_in_a_strip() {
        let input = PlaceInput::new(
            Region::new([Rect::new((0.0, -1.0), (8.0, 1.0))]).unwrap(),
            Goal::MostCoverage(vec![0.5; 2]),
        )
        .unwrap();
        let found = measures(
            &input,
            &[Circle::new(0.0, 0.0, 0.5).unwrap(), Circle::new(4.0, 0.0, 0.5).unwrap()],
        );
        for (found, expected) in
            found.into_iter().zip([0.375 * PI / 16.0, 0.75, 3.0, 1.0 / 1.5, 1.0, 0.05])
        {
            assert!((found - expected).abs() < 1e-14, "{found} is not {expected}");
        }
    }
}
