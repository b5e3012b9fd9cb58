//! The method by itself, against layouts that are known to be the best.

use std::f64::consts::PI;

use geom_core::problems::{Budget, Goal, PlaceInput};
use geom_core::{CancelToken, Circle, Context, Method, Point, Rect, Region};
use placement_gradient::Gradient;

fn rectangle(width: f64, height: f64) -> Region {
    Region::new([Rect::new((0.0, 0.0), (width, height))]).unwrap()
}

/// A square whose existing circles leave a small gap at each inner corner of a lattice.
fn pitted(goal: Goal) -> PlaceInput {
    let lattice =
        (0..25).map(|i| Circle::new(f64::from(i % 5) + 0.5, f64::from(i / 5) + 0.5, 0.68).unwrap());
    let inner = Region::new([Rect::new((0.5, 0.5), (4.5, 4.5))]).unwrap();
    PlaceInput::new(inner, goal).unwrap().with_existing(lattice.collect())
}

fn solve(input: &PlaceInput, evaluations: u64) -> Vec<Circle> {
    let input = input.clone().with_budget(Budget::new(Some(evaluations), None).unwrap());
    let answer = Gradient::default().solve(&input, &Context::new(1)).unwrap();
    assert!(answer.details().number("evaluations").unwrap() <= evaluations as f64);
    assert!(answer.circles().iter().all(|own| input.region().contains(own.center())));
    answer.circles().to_vec()
}

fn share(input: &PlaceInput, circles: &[Circle]) -> f64 {
    area_exact::area(&input.coverage_of(circles)).covered() / input.region().area()
}

#[test]
fn disks_that_can_lie_apart_waste_nothing() {
    let input =
        PlaceInput::new(rectangle(6.0, 4.1), Goal::MostCoverage(vec![1.0, 2.0, 0.9])).unwrap();
    let found = solve(&input, 20_000);
    assert!((share(&input, &found) * 24.6 - PI * 5.81).abs() < 1e-9);
    assert_eq!(found.iter().map(Circle::radius).collect::<Vec<_>>(), [1.0, 2.0, 0.9]);
}

/// Heppes and Melissen (1997) proved that n disks cover a long strip best in a row.
#[test]
fn a_strip_takes_its_proven_radius_and_count() {
    let radius = 0.5 * 2f64.hypot(1.0);
    let smallest = PlaceInput::new(rectangle(8.0, 1.0), Goal::SmallestRadius(4)).unwrap();
    assert!((solve(&smallest, 8000)[0].radius() / radius - 1.0).abs() < 1e-6);
    for (radius, count) in [(radius * 1.001, 4), (radius * 0.999, 5)] {
        let fewest =
            PlaceInput::new(rectangle(8.0, 1.0), Goal::FewestDisks { radius, coverage: 1.0 })
                .unwrap();
        assert_eq!(solve(&fewest, 2000).len(), count);
    }
}

/// The gaps are 1 apart on a lattice of 4 by 4, and a disk holds at most a block of 2 by 2.
#[test]
fn scattered_gaps_are_shared_out() {
    let fewest = pitted(Goal::FewestDisks { radius: 0.76, coverage: 1.0 });
    assert_eq!(solve(&fewest, 4000).len(), 4);
    let most = pitted(Goal::MostCoverage(vec![0.76; 3]));
    assert!(
        ((1.0 - share(&most, &solve(&most, 4000))) / (1.0 - share(&most, &[])) - 0.25).abs() < 1e-9
    );
}

#[test]
fn any_budget_meets_the_target_with_no_disk_to_spare() {
    let crooked =
        Region::polygon([(0.0, 0.0), (9.0, 1.0), (4.0, 3.0), (8.0, 8.0), (0.5, 6.0)]).unwrap();
    let inputs = [0.3, 0.95, 1.0].map(|coverage| {
        (
            PlaceInput::new(crooked.clone(), Goal::FewestDisks { radius: 0.8, coverage }).unwrap(),
            coverage,
        )
    });
    for (input, target) in
        inputs.into_iter().chain([(pitted(Goal::FewestDisks { radius: 0.6, coverage: 1.0 }), 1.0)])
    {
        let mut counts = Vec::new();
        for evaluations in [1, 30, 300, 1500] {
            let found = solve(&input, evaluations);
            assert!(share(&input, &found) >= target - 1e-12, "{target} with {evaluations}");
            for gone in 0..found.len() {
                assert!(
                    share(&input, &[&found[..gone], &found[gone + 1..]].concat()) < target - 1e-13
                );
            }
            counts.push(found.len());
        }
        assert!(counts.is_sorted_by(|a, b| a >= b), "{target}: {counts:?}");
    }
}

#[test]
fn more_evaluations_never_give_less() {
    let ladder = [4, 9, 20, 45, 100, 220, 500, 810, 900, 1100, 2400];
    for input in [
        PlaceInput::new(rectangle(5.0, 4.0), Goal::MostCoverage(vec![0.8; 11])).unwrap(),
        pitted(Goal::MostCoverage(vec![0.5, 0.9, 0.7, 1.05])),
    ] {
        let shares = ladder.map(|evaluations| share(&input, &solve(&input, evaluations)));
        assert!(
            shares.is_sorted_by(|a, b| *a <= b + 1e-11) && shares[0] < shares[10],
            "{shares:?}"
        );
    }
    let input = PlaceInput::new(rectangle(5.0, 4.0), Goal::SmallestRadius(9)).unwrap();
    let radii = ladder.map(|evaluations| solve(&input, evaluations)[0].radius());
    assert!(radii.is_sorted_by(|a, b| *a >= b - 1e-10) && radii[0] > radii[10], "{radii:?}");
}

#[test]
fn a_search_that_is_stopped_early_answers() {
    let input =
        PlaceInput::new(rectangle(30.0, 30.0), Goal::FewestDisks { radius: 1.0, coverage: 1.0 })
            .unwrap();
    let (input, token) =
        (input.with_budget(Budget::new(None, Some(1e6)).unwrap()), CancelToken::new());
    let context =
        Context::new(0).with_early_stop(token.clone()).with_progress(move |_| token.cancel());
    let found = Gradient::default().solve(&input, &context).unwrap();
    // The hexagonal covering has 346 disks for this area, and a row more along two sides.
    assert!((346..390).contains(&found.circles().len()));
    let points = (0..61 * 61).map(|i| Point::new(0.5 * f64::from(i % 61), 0.5 * f64::from(i / 61)));
    assert!(points.into_iter().all(|point| {
        found.circles().iter().any(|own| (own.center() - point).length() <= 1.0 + 1e-6)
    }));
}
