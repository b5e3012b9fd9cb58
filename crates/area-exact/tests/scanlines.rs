//! Every route to an area against horizontal lines. The brute-force twin shares the crossings and
//! the sweep with `exact`; this shares nothing.

use std::f64::consts::TAU;

use area_baselines as _;
use area_exact::{area, covered, exclusive, gradient, per_circle, uncovered};
use geom_core::problems::{Area, AreaInput};
use geom_core::registry::{Parameters, Solver};
use geom_core::{Circle, Context, Domain, Rect, Region, Vector};
use rand::RngExt;

const SIDE: f64 = 8.0;
const LINES: u32 = 4000;
/// A circle that runs almost along the lines can be missed for half of a strip.
const WITHIN: f64 = 0.6 * SIDE * SIDE / LINES as f64;

/// The areas of the square that are covered at least 1, 2 and 3 times, by the midpoint rule.
fn by_lines(circles: &[Circle]) -> [f64; 3] {
    let mut areas = [0.0; 3];
    let tips = circles
        .iter()
        .flat_map(|circle| [-1.0, 1.0].map(|side| circle.center().y + side * circle.radius()));
    let even = (0..=LINES).map(|line| SIDE * f64::from(line) / f64::from(LINES));
    let mut heights: Vec<f64> = even.chain(tips.map(|y| y.clamp(0.0, SIDE))).collect();
    heights.sort_by(f64::total_cmp);
    for band in heights.windows(2) {
        let y = 0.5 * (band[0] + band[1]);
        let mut ends = Vec::new();
        for circle in circles {
            let (x, rise, radius) = (circle.center().x, y - circle.center().y, circle.radius());
            let half = ((radius - rise) * (radius + rise)).max(0.0).sqrt();
            ends.extend([((x - half).clamp(0.0, SIDE), 1), ((x + half).clamp(0.0, SIDE), -1)]);
        }
        ends.sort_by(|a, b| a.0.total_cmp(&b.0));
        let mut depth = 0;
        for pair in ends.windows(2) {
            depth += pair[0].1;
            let strip = (pair[1].0 - pair[0].0) * (band[1] - band[0]);
            areas.iter_mut().take(depth.max(0) as usize).for_each(|area| *area += strip);
        }
    }
    areas
}

fn check(circles: Vec<Circle>) {
    let expected = by_lines(&circles);
    let square = Region::new([Rect::new((0.0, 0.0), (SIDE, SIDE))]).unwrap();
    let input = AreaInput::new(circles.clone()).within(square.clone()).with_depth(3);
    let agree = |route: &str, found: f64, expected: f64| {
        assert!((found - expected).abs() < WITHIN, "{route}: {found}, not {expected}: {circles:?}");
    };
    let twin = Solver::<Area>::new("boundary-integration", &Parameters::new()).unwrap();
    let (exact, twin) = (area(&input), twin.solve(&input, &Context::default()).unwrap());
    let overlaps = exclusive(&input.clone().into(), 1000).unwrap();
    for (k, expected) in expected.into_iter().enumerate() {
        agree("exact", exact.at_least()[k], expected);
        agree("twin", twin.at_least()[k], expected);
        let deep = overlaps.iter().filter(|set| set.circles().len() > k);
        agree("overlaps", deep.map(|set| set.area()).sum(), expected);
    }
    agree("gradient", gradient(&circles, Some(&square)).area, expected[0]);
    agree("covered", covered(&input).area(), expected[0]);
    agree("uncovered", uncovered(&input).area(), SIDE * SIDE - expected[0]);
    let left = circles.iter().fold(Domain::from(&square), |left, circle| left.without(circle));
    assert!((left.area() + exact.covered() - SIDE * SIDE).abs() < 1e-9, "without: {circles:?}");
    let shares = per_circle(&input.into()).unwrap();
    let alone: f64 = shares.iter().map(|share| share.lost_if_removed).sum();
    agree("per circle", 0.5 * alone, 0.5 * (expected[0] - expected[1]));
}

#[test]
fn a_giant_circle_with_a_few_crossings() {
    let circle = |x, y, radius| Circle::new(x, y, radius).unwrap();
    check(vec![circle(-300.0, 4.0, 303.0), circle(3.0, 6.0, 1.0)]);
    check(vec![circle(-300.0, 4.0, 303.0), circle(4.0, 300.0, 297.0)]);
}

#[test]
fn circles_of_every_size_across_a_square() {
    for seed in 0..400 {
        let mut rng = Context::new(seed).rng(0);
        let circle = |_| {
            let radius = 10f64.powf(if rng.random() {
                rng.random_range(-0.5..0.7)
            } else {
                rng.random_range(1.0..10.0)
            });
            // Half of them pass through the square due east, north, west or south of their centre.
            let quarter = 0.25 * f64::from(rng.random_range(0..4));
            let angle = TAU * if rng.random() { rng.random() } else { quarter };
            let through = Vector::new(rng.random(), rng.random()) * SIDE;
            let center = through - Vector::from_angle(angle) * radius;
            Circle::new(center.x, center.y, radius).unwrap()
        };
        check((0..1 + seed % 6).map(circle).collect());
    }
}
