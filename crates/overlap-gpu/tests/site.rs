//! Overlaps against the area engine, and every method's certificate against sampled points.

use std::f64::consts::PI;
use std::io::Write;

use geom_core::problems::{AreaInput, Site, SiteAnswer, SiteInput};
use geom_core::registry::{Parameters, Solver};
use geom_core::{Circle, Context, Domain, MethodError, Rect, Region, Vector, scenes};
use overlap_gpu::shared_area;
use rand::RngExt;

fn solve(method: &str, input: &SiteInput) -> Result<SiteAnswer, MethodError> {
    Solver::<Site>::new(method, &Parameters::new()).unwrap().solve(input, &Context::default())
}

fn corridor(offset: f64) -> Domain {
    Domain::from(
        &Region::new([Rect::new((offset, offset), (offset + 40.0, offset + 1.0))]).unwrap(),
    )
}

fn methods() -> Vec<(&'static str, f64)> {
    let mut methods = vec![("branch-bound", 1e-7), ("adaptive", 3e-3), ("uniform", 3e-2)];
    if solve("adaptive-gpu", &SiteInput::new(corridor(0.0), 9.0, Some(50.0)).unwrap()).is_ok() {
        methods.push(("adaptive-gpu", 5e-3));
    } else {
        assert!(std::env::var_os("DISCCOVER_REQUIRE_GPU").is_none(), "no GPU adapter");
        // Not `eprintln!`, which the test runner would hide.
        std::io::stderr().write_all(b"SKIPPED: adaptive-gpu, for want of an adapter\n").unwrap();
    }
    methods
}

/// Whole numbers put disks through corners, tangent to sides, and on the domain's own arcs.
#[test]
fn an_overlap_is_what_the_disk_adds_to_the_covered_area() {
    for seed in 0..1500 {
        let mut rng = Context::new(seed).rng(0);
        let circles = scenes::whole_number_circles(&mut rng, 3, 8);
        let region = scenes::whole_number_region(&mut rng, 8);
        let input = AreaInput::new(circles.clone()).within(region.clone());
        let gaps = area_exact::uncovered(&input);
        let covered = area_exact::covered(&input);
        let random = scenes::scatter(&mut rng, 2, region.bounds(), 0.05..=4.0).unwrap();
        for disk in
            [circles[0], scenes::whole_number_circles(&mut rng, 1, 8)[0], random[0], random[1]]
        {
            let area = |circles: Vec<Circle>| {
                area_exact::area(&AreaInput::new(circles).within(region.clone())).covered()
            };
            let gain = area([&circles[..], &[disk]].concat()) - area(circles.clone());
            assert!((shared_area(&gaps, &disk) - gain).abs() < 1e-11, "seed {seed}: {disk:?}");
            assert!(
                (shared_area(&covered, &disk) + gain - area(vec![disk])).abs() < 1e-11,
                "seed {seed}: {disk:?}"
            );
        }
    }
}

#[test]
fn no_sampled_point_beats_the_bound() {
    let methods = methods();
    for seed in 0..16 {
        let mut rng = Context::new(seed).rng(9);
        let domain = area_exact::uncovered(&scenes::synthetic(seed, 14, 5).unwrap());
        let radius = rng.random_range(1.0..3.0);
        let gain = |center: geom_core::Point| {
            shared_area(&domain, &Circle::new(center.x, center.y, radius).unwrap())
        };
        let mut best = (0..300)
            .map(|_| gain(domain.bounds().at(rng.random(), rng.random())))
            .fold(0.0, f64::max);
        for &(method, share) in &methods {
            let epsilon = share * PI * radius * radius;
            let answer =
                solve(method, &SiteInput::new(domain.clone(), radius, Some(epsilon)).unwrap())
                    .unwrap();
            let nearby = (0..100)
                .map(|i| answer.center() + Vector::from_angle(f64::from(i)) * 0.9f64.powi(i));
            best = nearby.map(gain).fold(best, f64::max);
            assert!((gain(answer.center()) - answer.gain()).abs() < 1e-11);
            assert!(
                best <= answer.upper_bound() && answer.upper_bound() <= answer.gain() + epsilon,
                "{method}, seed {seed}"
            );
        }
    }
}

#[test]
fn a_flat_optimum_at_utm_coordinates() {
    let expected = 2f64.sqrt() + 4.5 * (1.0f64 / 3.0).asin();
    for (method, share) in methods() {
        let epsilon = share.max(1e-5) * PI * 2.25;
        let answer =
            solve(method, &SiteInput::new(corridor(6e6), 1.5, Some(epsilon)).unwrap()).unwrap();
        assert!(
            answer.gain() >= expected - epsilon && answer.upper_bound() >= expected,
            "{method}: {answer:?}"
        );
    }
}

#[test]
fn too_small_an_epsilon_is_refused_with_one_that_does() {
    let domain = area_exact::uncovered(&scenes::synthetic(1, 14, 5).unwrap());
    for (method, _) in methods() {
        let limit = Parameters::from_iter([("max_evaluations".into(), 2_000_000.into())]);
        let solver = Solver::<Site>::new(method, &limit).unwrap();
        let solve = |epsilon| {
            solver.solve(
                &SiteInput::new(domain.clone(), 2.5, Some(epsilon)).unwrap(),
                &Context::default(),
            )
        };
        let message = solve(1e-16).unwrap_err().to_string();
        assert!(
            solve(message.rsplit(' ').next().unwrap().parse().unwrap()).is_ok(),
            "{method}: {message}"
        );
    }
}
