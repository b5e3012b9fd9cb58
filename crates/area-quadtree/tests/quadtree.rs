//! The quadtree against the exact area.

use area_quadtree::Quadtree;
use geom_core::problems::{AreaAnswer, AreaInput};
use geom_core::{Circle, Context, Method, MethodError, Region, scenes};

fn quadtree(epsilon: f64, sample_epsilon: f64) -> Quadtree {
    let mut method = Quadtree::default();
    (method.epsilon, method.sample_epsilon) = (epsilon, sample_epsilon);
    method
}

fn figure(answer: &AreaAnswer, name: &str) -> f64 {
    answer.details().number(name).unwrap()
}

/// Errors in units of the reported standard error should be standard normal. Over 600 runs the
/// bounds are 4 standard deviations of the mean, the variance and the share within 1.96.
#[test]
fn the_standard_error_is_honest() {
    for method in [quadtree(1e-3, 1.0), quadtree(1e-3, 5e-3)] {
        let score = |seed: u64| {
            let input = scenes::synthetic(seed % 30, 25, 20).unwrap();
            let answer = method.solve(&input, &Context::new(seed)).unwrap();
            (answer.covered() - area_exact::area(&input).covered())
                / figure(&answer, "standard_error")
        };
        let scores: Vec<f64> = (0..600).map(score).collect();
        let mean = |f: fn(f64) -> f64| scores.iter().map(|&z| f(z)).sum::<f64>() / 600.0;
        assert!(mean(|z| z).abs() < 0.164, "biased by {}", mean(|z| z));
        assert!((mean(|z| z * z) - 1.0).abs() < 0.231, "variance {}", mean(|z| z * z));
        assert!((mean(|z| f64::from(z.abs() < 1.96)) - 0.95).abs() < 0.036);
    }
}

#[test]
fn one_circle_needs_no_samples_and_is_exact() {
    for seed in 0..20 {
        let input = scenes::synthetic(seed, 50, 1).unwrap();
        let answer = Quadtree::default().solve(&input, &Context::default()).unwrap();
        assert_eq!(figure(&answer, "samples_drawn"), 0.0);
        assert!((answer.covered() - area_exact::area(&input).covered()).abs() < 1e-11);
    }
}

/// Two circles cross the root cell, of area 8 by 6, and ε = 1 leaves it whole.
#[test]
fn the_sample_count_is_equation_17() {
    let circles = vec![Circle::new(3.0, 3.0, 2.0).unwrap(), Circle::new(5.0, 3.0, 1.0).unwrap()];
    let input = AreaInput::new(circles)
        .within(Region::polygon([(0.0, 0.0), (8.0, 0.0), (8.0, 6.0)]).unwrap());
    let run =
        |sample_epsilon| quadtree(1.0, sample_epsilon).solve(&input, &Context::default()).unwrap();
    assert_eq!(figure(&run(0.25), "samples_drawn"), 4.0 * 2.0 * 1.5 * 48.0 * 16.0);
    assert_eq!(figure(&run(0.25), "share_at_n_min"), 0.0);
    let mut floor = quadtree(1.0, 1.0);
    floor.n_min = 1000;
    let answer = floor.solve(&input, &Context::default()).unwrap();
    assert_eq!(
        (figure(&answer, "samples_drawn"), figure(&answer, "share_at_n_min")),
        (1000.0, 1.0)
    );
}

#[test]
fn the_unit_of_length_does_not_change_the_work() {
    let input = scenes::synthetic(3, 9, 12).unwrap();
    let circles = input.circles().iter().flat_map(|c| {
        Circle::new(c.center().x * 1024.0, c.center().y * 1024.0, c.radius() * 1024.0)
    });
    let ring =
        input.region().unwrap().rings().remove(0).into_iter().map(|p| (p.x * 1024.0, p.y * 1024.0));
    let large = AreaInput::new(circles.collect()).within(Region::polygon(ring).unwrap());
    let [small, large] = [input, large]
        .map(|input| quadtree(1e-4, 1e-3).solve(&input, &Context::default()).unwrap());
    assert_eq!(figure(&small, "samples_drawn"), figure(&large, "samples_drawn"));
    assert_eq!(small.covered() * 1024.0 * 1024.0, large.covered());
}

#[test]
fn too_many_samples_are_refused_with_advice() {
    let result =
        quadtree(1e-4, 1e-8).solve(&scenes::synthetic(1, 50, 30).unwrap(), &Context::default());
    assert!(
        matches!(result, Err(MethodError::TooLarge(advice)) if advice.contains("sample_epsilon"))
    );
}

#[test]
fn threads_and_vector_instructions_change_no_bit() {
    let input = scenes::synthetic(1, 50, 30).unwrap();
    let run = |threads, simd| {
        let mut method = quadtree(1e-4, 4e-4);
        method.simd = simd;
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| method.solve(&input, &Context::new(7)).unwrap())
    };
    assert_eq!(run(1, true), run(3, false));
}
