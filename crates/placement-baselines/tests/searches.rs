//! Each reconstruction by itself, with and without its improvements.

use std::f64::consts::PI;

use geom_core::problems::{Budget, Goal, Place, PlaceAnswer, PlaceInput};
use geom_core::registry::{Parameters, Solver};
use geom_core::{CancelToken, Circle, Context, MethodError, Rect, Region};
use placement_baselines as _;

/// Each method with its improvements and without, and last the floor.
fn solvers() -> Vec<Solver<Place>> {
    let with = |improved: bool| Parameters::from_iter([("improved".into(), improved.into())]);
    let all = ["icgwo", "ics-ms", "mifsa", "vgsok"]
        .into_iter()
        .flat_map(|name| [true, false].map(|own| Solver::new(name, &with(own))));
    all.chain([Solver::new("random-search", &Parameters::new())]).map(Result::unwrap).collect()
}

fn posed(region: Region, radii: &[f64], evaluations: u64) -> PlaceInput {
    PlaceInput::new(region, Goal::MostCoverage(radii.into()))
        .unwrap()
        .with_budget(Budget::new(Some(evaluations), None).unwrap())
}

fn square() -> Region {
    Region::new([Rect::new((10.0, 10.0), (14.0, 14.0))]).unwrap()
}

fn covered(input: &PlaceInput, answer: &PlaceAnswer) -> f64 {
    area_exact::area(&input.coverage_of(answer.circles())).covered()
}

#[test]
fn each_keeps_to_its_budget_its_region_and_its_seed() {
    let hook =
        Region::polygon([(0.0, 0.0), (6.0, 0.0), (6.0, 1.0), (1.0, 1.0), (1.0, 6.0), (0.0, 6.0)])
            .unwrap();
    for (solver, evaluations) in solvers().iter().flat_map(|own| [(own, 1), (own, 137)]) {
        let input = posed(hook.clone(), &[0.7; 5], evaluations);
        let [first, again, other] =
            [1, 1, 2].map(|seed| solver.solve(&input, &Context::new(seed)).unwrap());
        assert_eq!(
            first.details().number("evaluations"),
            Some(evaluations as f64),
            "{}",
            solver.name()
        );
        assert!(
            first.circles().iter().all(|own| own.radius() == 0.7 && hook.contains(own.center())),
            "{}",
            solver.name()
        );
        assert!(
            first.circles().len() == 5 && first == again && first != other,
            "{}",
            solver.name()
        );
    }
}

/// The one corner that the existing disk leaves has room for a whole disk, and nowhere else has.
#[test]
fn each_finds_the_room_beside_an_existing_disk() {
    let input =
        posed(square(), &[0.6], 1500).with_existing(vec![Circle::new(10.0, 10.0, 4.0).unwrap()]);
    // The improved methods, and the floor.
    for solver in solvers().into_iter().step_by(2) {
        let gain = covered(&input, &solver.solve(&input, &Context::new(1)).unwrap()) - 4.0 * PI;
        assert!(
            gain > 0.97 * PI * 0.36,
            "{} with {:?} gains {gain}",
            solver.name(),
            solver.parameters()
        );
    }
}

#[test]
fn each_improved_method_beats_random_search_at_an_equal_budget() {
    let input = posed(square(), &[0.55; 16], 1500);
    let mean = |solver: &Solver<Place>| {
        (0..3)
            .map(|seed| covered(&input, &solver.solve(&input, &Context::new(seed)).unwrap()))
            .sum::<f64>()
    };
    let solvers = solvers();
    let floor = mean(&solvers[8]);
    for solver in solvers[..8].iter().step_by(2) {
        assert!(mean(solver) > 1.02 * floor, "{}", solver.name());
    }
}

#[test]
fn each_refuses_other_goals_and_answers_when_stopped_early() {
    let token = CancelToken::new();
    token.cancel();
    for solver in solvers() {
        let unequal = solver.solve(&posed(square(), &[1.0, 2.0], 10), &Context::new(0));
        assert!(matches!(unequal, Err(MethodError::Unsupported(_))), "{}", solver.name());
        let stopped = solver.solve(
            &posed(square(), &[1.0; 3], u64::MAX),
            &Context::new(0).with_early_stop(token.clone()),
        );
        assert_eq!(stopped.unwrap().circles().len(), 3, "{}", solver.name());
    }
}
