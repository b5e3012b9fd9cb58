//! Answers and bounds against trying every choice, and against closed forms.

use geom_core::problems::{Budget, Select, SelectAnswer, SelectGoal, SelectInput};
use geom_core::registry::{Parameters, Solver};
use geom_core::{CancelToken, Context};
use placement_select as _;
use rand::RngExt;

fn solve(method: &str, input: &SelectInput, context: &Context) -> SelectAnswer {
    Solver::<Select>::new(method, &Parameters::new()).unwrap().solve(input, context).unwrap()
}

/// Disks about the first `sites` of some random points.
fn disks(
    seed: u64,
    [points, sites]: [usize; 2],
    radius: f64,
    goal: impl Fn(f64) -> SelectGoal,
) -> SelectInput {
    let mut rng = Context::new(seed).rng(0);
    let places: Vec<[f64; 2]> = (0..points).map(|_| rng.random()).collect();
    let holds =
        |site: &[f64; 2], own: &[f64; 2]| (site[0] - own[0]).hypot(site[1] - own[1]) <= radius;
    let reached: Vec<_> =
        places.iter().filter(|own| places[..sites].iter().any(|site| holds(site, own))).collect();
    // Equal, whole, or over ten orders of magnitude.
    let weight = |_| {
        [1.0, f64::from(rng.random_range(1..100)), 10f64.powf(rng.random_range(-5.0..5.0))]
            [seed as usize % 3]
    };
    let weights: Vec<f64> = (0..reached.len()).map(weight).collect();
    let covers = places[..sites].iter().map(|site| {
        (0..).zip(&reached).filter(|own| holds(site, own.1)).map(|own| own.0).collect::<Vec<u32>>()
    });
    SelectInput::new(weights.clone(), covers, goal(weights.iter().sum())).unwrap()
}

/// For each count, the least weight that so many sites leave.
fn least_left(input: &SelectInput) -> Vec<f64> {
    let masks: Vec<u64> = (0..input.candidates())
        .map(|site| input.covered_by(site).iter().map(|own| 1 << own).sum())
        .collect();
    let (mut least, mut unions) = (vec![f64::INFINITY; masks.len() + 1], vec![0; 1 << masks.len()]);
    for bits in 0..unions.len() {
        unions[bits] = masks
            .get(bits.trailing_zeros() as usize)
            .map_or(0, |own| own | unions[bits & (bits - 1)]);
        let left = (0..)
            .zip(input.weights())
            .filter(|own| unions[bits] >> own.0 & 1 == 0)
            .map(|own| own.1)
            .sum();
        least[bits.count_ones() as usize] = least[bits.count_ones() as usize].min(left);
    }
    least
}

#[test]
fn small_instances_are_solved_to_proof() {
    let mut greedy_losses = 0;
    for seed in 0..120 {
        let count = 2 + seed as usize % 5;
        let input = disks(seed, [60, 13], 0.26, |_| SelectGoal::MostWeight(count));
        let (least, total) = (least_left(&input), input.weights().iter().sum::<f64>());
        let answer = solve("lagrangian", &input, &Context::new(seed));
        let [covered, left] = input.split(answer.sites().iter().copied());
        assert!(
            answer.sites().len() <= count && left <= least[count] + 1e-11 * total,
            "seed {seed}"
        );
        assert_eq!(answer.bound(), Some(covered), "seed {seed}");
        greedy_losses += usize::from(
            input.split(solve("greedy", &input, &Context::new(0)).sites().iter().copied())[1]
                > left * 1.001,
        );

        let share = [0.0, 0.003, 0.1, 0.3][seed as usize % 4] * 1.000_001;
        let input = disks(seed, [60, 13], 0.26, |total| SelectGoal::FewestLeaving(share * total));
        let (answer, fewest) = (
            solve("lagrangian", &input, &Context::new(seed)),
            least.iter().position(|&left| left <= share * total),
        );
        assert!(input.split(answer.sites().iter().copied())[1] <= share * total, "seed {seed}");
        assert_eq!(
            (Some(answer.sites().len()), answer.bound()),
            (fewest, fewest.map(|own| own as f64)),
            "seed {seed}"
        );
    }
    assert!(greedy_losses > 10, "the instances are too easy: {greedy_losses}");
}

/// The 27 points of the affine space over three elements, as sites that cover the 117 lines through
/// them. The linear programme needs 9, and the least cover has 18 (Fulkerson, Nemhauser and Trotter,
/// 1974), since a set with no whole line has at most 9 points. So only the tree can prove it.
#[test]
fn the_tree_closes_a_wide_gap() {
    let third = |a: usize, b: usize| {
        [1, 3, 9].map(|unit| (6 - a / unit % 3 - b / unit % 3) % 3 * unit).iter().sum::<usize>()
    };
    let lines: Vec<[usize; 3]> = (0..27)
        .flat_map(|a| (a + 1..27).map(move |b| [a, b, third(a, b)]))
        .filter(|own| own[2] > own[1])
        .collect();
    let covers = (0..27).map(|point| {
        (0..)
            .zip(&lines)
            .filter(|own| own.1.contains(&point))
            .map(|own| own.0)
            .collect::<Vec<u32>>()
    });
    let input = SelectInput::new(vec![1.0; 117], covers, SelectGoal::FewestLeaving(0.0)).unwrap();
    let answer = solve(
        "lagrangian",
        &input.with_budget(Budget::new(Some(1 << 40), None).unwrap()),
        &Context::new(0),
    );
    assert_eq!((answer.sites().len(), answer.bound()), (18, Some(18.0)));
}

#[test]
fn more_moves_never_give_less_and_every_bound_holds() {
    for goal in [
        SelectGoal::MostWeight(25),
        SelectGoal::FewestLeaving(0.0),
        SelectGoal::FewestLeaving(900.0),
    ] {
        let input = disks(1, [700, 700], 0.1, |_| goal);
        let cost = |answer: &SelectAnswer| match goal {
            SelectGoal::MostWeight(_) => {
                [-input.split(answer.sites().iter().copied())[0], -answer.bound().unwrap_or(0.0)]
            }
            _ => [answer.sites().len() as f64, answer.bound().unwrap_or(0.0)],
        };
        let mut costs = vec![cost(&solve("greedy", &input, &Context::new(0)))];
        for moves in [1, 50, 700, 3000, 9000, 30_000] {
            let answer = solve(
                "lagrangian",
                &input.clone().with_budget(Budget::new(Some(moves), None).unwrap()),
                &Context::new(3),
            );
            assert!(answer.details().number("evaluations").unwrap() <= moves as f64);
            costs.push(cost(&answer));
        }
        let best = costs[costs.len() - 1][0];
        assert!(
            costs.is_sorted_by(|a, b| a[0] >= b[0]) && best < costs[0][0],
            "{goal:?}: {costs:?}"
        );
        assert!(costs[1..].iter().all(|own| own[1] <= best), "{goal:?}: {costs:?}");
    }
}

#[test]
fn a_search_that_is_stopped_at_once_still_meets_its_goal() {
    let (input, token) =
        (disks(2, [700, 700], 0.1, |_| SelectGoal::FewestLeaving(0.0)), CancelToken::new());
    token.cancel();
    let answer = solve("lagrangian", &input, &Context::new(0).with_early_stop(token));
    assert_eq!(input.split(answer.sites().iter().copied())[1], 0.0);
    assert_eq!(answer.details().number("evaluations"), Some(0.0));
}

#[test]
fn inputs_that_make_no_sense_are_refused() {
    let refusal = |weights: &[f64], covers: &[u32], goal| {
        SelectInput::new(weights.into(), [covers.to_vec()], goal).unwrap_err().to_string()
    };
    assert!(refusal(&[1.0, f64::NAN], &[0], SelectGoal::MostWeight(1)).contains("demand 1"));
    assert!(refusal(&[1.0, 1.0], &[1, 0], SelectGoal::MostWeight(1)).contains("rising"));
    assert!(refusal(&[1.0], &[1], SelectGoal::MostWeight(1)).contains("below 1"));
    assert!(refusal(&[1.0, 2.0], &[0], SelectGoal::FewestLeaving(1.5)).contains("leave 2"));
}
