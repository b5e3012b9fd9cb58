//! `exact` against closed forms and published values.

use std::f64::consts::PI;

use area_exact::area;
use geom_core::problems::AreaInput;
use geom_core::{Circle, Rect, Region};

fn disks(list: &[(f64, f64, f64)]) -> AreaInput {
    AreaInput::new(list.iter().map(|&(x, y, r)| Circle::new(x, y, r).unwrap()).collect())
}

fn square(low: f64, high: f64) -> Region {
    Region::new([Rect::new((low, low), (high, high))]).unwrap()
}

#[track_caller]
fn assert_areas(input: &AreaInput, expected: &[f64]) {
    let answer = area(&input.clone().with_depth(expected.len()));
    let agree =
        answer.at_least().iter().zip(expected).all(|(a, b)| (a - b).abs() <= 1e-13 * expected[0]);
    assert!(agree, "{:?} against {expected:?}", answer.at_least());
}

#[test]
fn nothing_covers_nothing() {
    assert_areas(&disks(&[]), &[0.0, 0.0]);
    assert_areas(&disks(&[(1.0, 1.0, 0.0)]).within(square(0.0, 2.0)), &[0.0]);
    assert_areas(&disks(&[(9.0, 9.0, 1.0)]).within(square(0.0, 2.0)), &[0.0]);
}

#[test]
fn repeated_disks_cover_twice() {
    assert_areas(
        &disks(&[(1.0, 2.0, 1.0), (1.0, 2.0, 1.0), (1.0, 2.0, 0.5)]),
        &[PI, PI, PI / 4.0, 0.0],
    );
}

#[test]
fn four_quarter_disks_in_a_square() {
    let input = disks(&[(0.0, 0.0, 1.0), (1.0, 0.0, 1.0), (1.0, 1.0, 1.0), (0.0, 1.0, 1.0)]);
    let root = 3f64.sqrt();
    assert_areas(
        &input.within(square(0.0, 1.0)),
        &[1.0, 1.0, 2.0 * PI / 3.0 + root - 3.0, 1.0 + PI / 3.0 - root],
    );
}

/// The circle y = √(R² − x²) − R, to the first two terms of its series.
#[test]
fn a_giant_disk_over_a_small_region() {
    for radius in [1e4, 1e6, 1e9, 1e14, 1e30] {
        let expected = 8.0 - 8.0 / (3.0 * radius) - 1.6 / radius / radius / radius;
        assert_areas(&disks(&[(0.0, -radius, radius)]).within(square(-2.0, 2.0)), &[expected]);
    }
    // The same circle through the origin, on a slant: a half of the square, less the sag.
    let sag = 5.0f64.powi(3) / (24.0 * 5e9);
    assert_areas(&disks(&[(-3e9, -4e9, 5e9)]).within(square(-2.0, 2.0)), &[8.0 - sag]);
}

#[test]
fn tiny_disks_far_from_the_origin() {
    assert_areas(&disks(&[(1e9, 1e9, 1e-20), (-1e9, 3.0, 1e-20)]), &[2e-40 * PI]);
}

/// The far disk has the near one's tile trimmed to it, with a side along the region's short edges.
#[test]
fn a_disk_that_touches_an_axis_and_short_edges_on_it_is_whole() {
    let corners = [(-1.0, 0.0), (0.25, 0.0), (0.4, 0.0), (2e3, 0.0), (2e3, 2e3), (0.0, 2e3)];
    for (turns, is_mirrored) in (0..4).flat_map(|turns| [(turns, false), (turns, true)]) {
        let moved = |(x, y): (f64, f64)| {
            (0..turns).fold(if is_mirrored { (y, x) } else { (x, y) }, |(x, y), _| (-y, x))
        };
        let region = Region::new([geom_core::Polygon::new(corners.map(moved))]).unwrap();
        let circles = [(0.2, 0.1), (1e3, 1e3)].map(moved).map(|(x, y)| (x, y, 0.1));
        assert_areas(&disks(&circles).within(region), &[0.02 * PI]);
    }
}
