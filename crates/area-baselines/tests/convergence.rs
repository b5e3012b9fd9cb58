//! Each baseline's error falls with its budget at the rate that theory gives.

use area_baselines as _;
use geom_core::problems::{Area, AreaInput};
use geom_core::registry::{self, Parameters, Solver};
use geom_core::{Circle, Context, Polygon, Rect, Region, scenes};

fn solve(name: &str, parameters: &Parameters, input: &AreaInput, seed: u64) -> f64 {
    Solver::<Area>::new(name, parameters)
        .unwrap()
        .solve(input, &Context::new(seed))
        .unwrap()
        .covered()
}

/// The root mean square of the relative error over a set of scenes.
fn error(name: &str, key: &str, budget: u64) -> f64 {
    const SCENES: u64 = 24;
    let parameters = Parameters::from_iter([(key.to_owned(), budget.into())]);
    let square = |seed| {
        let input = scenes::synthetic(seed, 20, 12).unwrap();
        let truth = solve("boundary-integration", &Parameters::new(), &input, seed);
        (solve(name, &parameters, &input, seed) / truth - 1.0).powi(2)
    };
    ((0..SCENES).map(square).sum::<f64>() / SCENES as f64).sqrt()
}

/// Within a factor of three, over a fall of at least eight.
#[track_caller]
fn assert_falls(name: &str, key: &str, [small, large]: [u64; 2], expected: f64) {
    let fall = error(name, key, small) / error(name, key, large);
    assert!(fall > expected / 3.0 && fall < expected * 3.0, "{name}: by {fall}, not {expected}");
}

#[test]
fn monte_carlo_falls_as_the_root_of_its_samples() {
    assert_falls("monte-carlo", "samples", [1 << 10, 1 << 18], 16.0);
}

#[test]
fn sobol_points_fall_as_the_three_quarter_power() {
    assert_falls("quasi-monte-carlo", "samples", [1 << 10, 1 << 18], 64.0);
}

#[test]
fn grids_fall_as_the_three_halves_power_of_their_resolution() {
    assert_falls("uniform-grid", "resolution", [32, 512], 64.0);
    assert_falls("adaptive-subdivision", "levels", [5, 9], 64.0);
    assert_falls("grid-integration", "lines", [200, 3200], 64.0);
}

#[test]
fn triangles_and_polygons_fall_as_the_square_of_their_size() {
    assert_falls("triangulation", "levels", [5, 8], 64.0);
    assert_falls("polygon-clipping", "segments", [4, 32], 64.0);
}

#[test]
fn all_of_them_take_holes_no_region_and_no_circles() {
    let hole = Rect::new((-1.0, -1.0), (1.0, 1.0)).corners();
    let frame =
        Region::new([Polygon::from(Rect::new((-5.0, -5.0), (5.0, 5.0))).with_hole(hole)]).unwrap();
    let disk = AreaInput::new(vec![Circle::new(0.0, 0.0, 3.0).unwrap()]);
    let whole = 9.0 * std::f64::consts::PI;
    let far = AreaInput::new(vec![Circle::new(50.0, 0.0, 3.0).unwrap()]).within(frame.clone());
    let cases = [
        (disk.clone(), whole),
        (disk.within(frame), whole - 4.0),
        (AreaInput::new(vec![]), 0.0),
        (far, 0.0),
    ];
    let methods = registry::methods("area").unwrap();
    assert_eq!(methods.len(), 8);
    for method in methods {
        for (input, expected) in &cases {
            let found = solve(method.name, &Parameters::new(), input, 1);
            assert!((found - expected).abs() <= 5e-3 * expected, "{}: {found}", method.name);
        }
    }
}
