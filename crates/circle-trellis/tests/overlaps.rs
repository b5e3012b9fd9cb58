//! The trellis and the arrangement against each other, and against the covered area.

use std::collections::HashMap;
use std::f64::consts::{PI, TAU};

use circle_trellis as _;
use geom_core::problems::{
    AreaInput, EarthAreaInput, Overlap, Overlaps, OverlapsAnswer, OverlapsInput, Scene,
};
use geom_core::registry::{Parameters, Solver};
use geom_core::{Circle, Context, Earth, MethodError, Rect, scenes};

fn solve(
    method: &str,
    scene: impl Into<Scene>,
    inclusive: bool,
) -> Result<OverlapsAnswer, MethodError> {
    Solver::<Overlaps>::new(method, &Parameters::new())
        .unwrap()
        .solve(&OverlapsInput::new(scene).with_inclusive(inclusive), &Context::default())
}

/// Both must list the same sets, so neither lists noise.
#[track_caller]
fn assert_same(ours: &[Overlap], theirs: &[Overlap], label: u64) {
    let areas: HashMap<&[usize], f64> =
        theirs.iter().map(|overlap| (overlap.circles(), overlap.area())).collect();
    assert_eq!(ours.len(), areas.len(), "scene {label}: {:?} {:?}", ours.last(), theirs.last());
    for overlap in ours {
        assert!(
            (overlap.area() - areas[overlap.circles()]).abs() < 1e-11,
            "scene {label}: {overlap:?}"
        );
    }
}

fn total(answer: &OverlapsAnswer) -> f64 {
    answer.exclusive().iter().map(Overlap::area).sum()
}

fn ring(count: u32) -> AreaInput {
    let circle = |i| {
        Circle::new(
            (TAU * f64::from(i) / f64::from(count)).cos(),
            (TAU * f64::from(i) / f64::from(count)).sin(),
            1.5,
        )
    };
    AreaInput::new((0..count).flat_map(circle).collect())
}

#[test]
fn the_methods_agree_on_random_and_whole_number_scenes() {
    for seed in 0..1200 {
        let (mut rng, count) = (Context::new(seed).rng(0), 2 + seed as usize % 9);
        let circles = match seed % 2 {
            0 => scenes::scatter(&mut rng, count, Rect::new((0.0, 0.0), (2.0, 2.0)), 0.8..=1.8)
                .unwrap(),
            _ => scenes::whole_number_circles(&mut rng, count, 5),
        };
        let input = AreaInput::new(circles);
        let [trellis, arrangement] =
            ["trellis", "arrangement"].map(|method| solve(method, input.clone(), true).unwrap());
        assert_same(trellis.exclusive(), arrangement.exclusive(), seed);
        assert_same(trellis.inclusive(), arrangement.inclusive(), seed);
        let clipped = input.within(scenes::whole_number_region(&mut rng, 4));
        assert!(
            (total(&solve("arrangement", clipped.clone(), false).unwrap())
                - area_exact::area(&clipped).covered())
            .abs()
                < 1e-11
        );
    }
}

#[test]
fn twenty_with_a_common_point_and_thousands_apart() {
    let sparse = AreaInput::new(scenes::at_depth(&mut Context::new(1).rng(0), 3000, 1.0).unwrap());
    for input in [ring(20), sparse] {
        let [trellis, arrangement] =
            ["trellis", "arrangement"].map(|method| solve(method, input.clone(), false).unwrap());
        assert_same(trellis.exclusive(), arrangement.exclusive(), input.circles().len() as u64);
    }
}

#[test]
fn too_many_sets_are_refused() {
    assert!(solve("trellis", ring(200), false).unwrap_err().to_string().contains("`arrangement`"));
    assert_eq!(solve("arrangement", ring(200), false).unwrap().exclusive().len(), 200 * 199 + 1);
    assert!(matches!(solve("arrangement", ring(40), true), Err(MethodError::TooLarge(_))));
}

#[test]
fn hemispheres_part_the_sphere_into_octants() {
    let cap = |lon, lat, radius| Earth::Unit.circle(lon, lat, radius).unwrap();
    let caps = vec![
        cap(0.0, 0.0, PI / 2.0),
        cap(90.0, 0.0, PI / 2.0),
        cap(0.0, 90.0, PI / 2.0),
        cap(5.0, 5.0, PI),
    ];
    let answer = solve("arrangement", EarthAreaInput::new(caps.clone()), false).unwrap();
    assert_eq!(answer.exclusive().len(), 8);
    assert!(answer.exclusive().iter().all(|overlap| (overlap.area() - PI / 2.0).abs() < 1e-13));
    assert_eq!(
        total(&solve("arrangement", EarthAreaInput::new(caps[3..].to_vec()), false).unwrap()),
        4.0 * PI
    );
}
