//! Boundaries and gradients against the areas that they should give.

use area_exact::{area, covered, gradient, uncovered};
use geom_core::problems::AreaInput;
use geom_core::{Circle, Context, Domain, Point, Region, scenes};
use rand::RngExt;

fn scene(seed: u64) -> AreaInput {
    let mut rng = Context::new(seed).rng(0);
    match seed % 3 {
        0 => scenes::synthetic(seed, 20, 9).unwrap(),
        _ => AreaInput::new(scenes::whole_number_circles(&mut rng, 5, 8))
            .within(scenes::whole_number_region(&mut rng, 8)),
    }
}

#[test]
fn boundaries_enclose_the_right_ground() {
    // The last has an arc whose ends are a rounding apart.
    for seed in (0..1500).chain([55_532]) {
        let input = scene(seed);
        let (region, expected) = (input.region().unwrap(), area(&input).covered());
        let (inside, gaps) = (covered(&input), uncovered(&input));
        let one_by_one = input
            .circles()
            .iter()
            .fold(Domain::from(region), |domain, circle| domain.without(circle));
        let in_parts: f64 = gaps.parts().iter().map(Domain::area).sum();
        for left in [region.area() - inside.area(), gaps.area(), one_by_one.area(), in_parts] {
            assert!((left + expected - region.area()).abs() < 1e-10, "seed {seed}: {left}");
        }
        let mut rng = Context::new(seed).rng(1);
        for point in (0..20).map(|_| region.bounds().at(rng.random(), rng.random())) {
            let is_covered = input.circles().iter().any(|circle| circle.contains(point));
            assert_eq!(
                [inside.contains(point), gaps.contains(point)],
                [is_covered, !is_covered].map(|side| side && region.contains(point))
            );
        }
    }
}

#[test]
fn flattening_keeps_the_area_and_the_tolerance() {
    let domain = covered(&AreaInput::new(vec![
        Circle::new(0.0, 0.0, 1.0).unwrap(),
        Circle::new(1.5, 0.0, 1.0).unwrap(),
    ]));
    let ring = domain.flattened(1e-3).remove(0);
    assert!(ring.iter().all(|&p| {
        ((p - Point::ORIGIN).length().min((p - Point::new(1.5, 0.0)).length()) - 1.0).abs() < 1e-3
    }));
    assert!((Region::polygon(ring).unwrap().area() - domain.area()).abs() < 1e-13);
}

#[test]
fn the_gradient_matches_central_differences() {
    const STEP: f64 = 1e-6;
    let many = AreaInput::new(scenes::at_depth(&mut Context::new(1).rng(0), 4000, 2.0).unwrap());
    for input in (0..40).map(|seed| scenes::synthetic(seed, 12, 8).unwrap()).chain([many]) {
        let found = gradient(input.circles(), input.region());
        for own in 0..8 {
            let nudged = |[x, y, radius]: [f64; 3]| {
                let mut circles = input.circles().to_vec();
                circles[own] = Circle::new(
                    circles[own].center().x + x,
                    circles[own].center().y + y,
                    circles[own].radius() + radius,
                )
                .unwrap();
                gradient(&circles, input.region()).area
            };
            for (part, slope) in [found.centers[own].x, found.centers[own].y, found.radii[own]]
                .into_iter()
                .enumerate()
            {
                let step =
                    |sign: f64| std::array::from_fn(|i| if i == part { sign * STEP } else { 0.0 });
                assert!(
                    ((nudged(step(1.0)) - nudged(step(-1.0))) / (2.0 * STEP) - slope).abs() < 1e-5
                );
            }
        }
    }
}
