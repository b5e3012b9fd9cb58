//! `exact` against its brute-force twin, and against itself on moved, turned and scaled scenes.

use std::f64::consts::TAU;

use area_baselines as _;
use area_exact::{Exact, area};
use geom_core::problems::{Area, AreaInput};
use geom_core::registry::{Parameters, Solver};
use geom_core::{Circle, Context, Method, Point, Polygon, Rect, Region, Vector, scenes};
use rand::{RngExt, seq::SliceRandom};

#[track_caller]
fn assert_close(found: &[f64], expected: &[f64], label: impl std::fmt::Debug) {
    assert_eq!(found.len(), expected.len());
    // The floor is for scenes that only touch their region, where both are rounding noise.
    let within = 1e-11 * expected[0] + 1e-13;
    let agree = found.iter().zip(expected).all(|(a, b)| (a - b).abs() <= within);
    assert!(agree, "{label:?}: {found:?} against {expected:?}");
}

#[track_caller]
fn assert_matches_twin(input: &AreaInput, label: impl std::fmt::Debug) {
    let twin = Solver::<Area>::new("boundary-integration", &Parameters::new()).unwrap();
    let expected = twin.solve(input, &Context::default()).unwrap();
    assert_close(area(input).at_least(), expected.at_least(), &label);
    assert_close(area(&input.clone().with_depth(1)).at_least(), &expected.at_least()[..1], &label);
}

fn whole_number_scene(seed: u64, count: usize, size: u32) -> AreaInput {
    let mut rng = Context::new(seed).rng(0);
    let input = AreaInput::new(scenes::whole_number_circles(&mut rng, count, size)).with_depth(4);
    if seed.is_multiple_of(4) {
        input
    } else {
        input.within(scenes::whole_number_region(&mut rng, size))
    }
}

fn mapped(input: &AreaInput, scale: f64, map: impl Fn(Point) -> Point) -> AreaInput {
    let circle =
        |c: &Circle| Circle::new(map(c.center()).x, map(c.center()).y, c.radius() * scale).unwrap();
    let moved =
        AreaInput::new(input.circles().iter().map(circle).collect()).with_depth(input.depth());
    let Some(region) = input.region() else { return moved };
    // One chain through all the rings, there and back between them, keeps holes as holes.
    let rings = region.rings();
    let chain = rings.iter().flat_map(|ring| ring.iter().chain([&ring[0], &rings[0][0]]));
    moved.within(Region::polygon(chain.map(|&p| map(p))).unwrap())
}

#[test]
fn random_scenes() {
    for seed in 0..2000 {
        let input =
            scenes::synthetic(seed, 3 + seed as usize % 48, 1 + seed as usize % 31).unwrap();
        assert_matches_twin(&input.with_depth(4), seed);
    }
}

#[test]
fn whole_number_scenes_full_of_ties() {
    for seed in 0..4000 {
        assert_matches_twin(
            &whole_number_scene(seed, 1 + seed as usize % 20, 4 + seed as u32 % 7),
            seed,
        );
    }
}

#[test]
fn scenes_of_many_tiles() {
    for (seed, depth) in [0.3, 1.0, 3.0, 6.0, 12.0, 40.0, 150.0].into_iter().enumerate() {
        let mut rng = Context::new(seed as u64).rng(0);
        let input = AreaInput::new(scenes::at_depth(&mut rng, 1500, depth).unwrap()).with_depth(5);
        assert_matches_twin(&input, depth);
        let star = scenes::star(&mut rng, 700, 1.6 * input.bounds().size()).unwrap();
        assert_matches_twin(&input.within(star), depth);
    }
    for seed in 0..24 {
        assert_matches_twin(&whole_number_scene(seed, 900, 8 << (seed % 5)), seed);
    }
}

#[test]
fn crowds_that_no_grid_separates() {
    let mut rng = Context::new(5).rng(0);
    let mut crowd = |name: &str, make: &dyn Fn(f64, Vector) -> (f64, f64, f64)| {
        let circle = |i| {
            let (x, y, radius) =
                make(f64::from(i) / 700.0, Vector::new(rng.random(), rng.random()));
            Circle::new(x, y, radius).unwrap()
        };
        assert_matches_twin(&AreaInput::new((0..700).map(circle).collect()).with_depth(3), name);
    };
    crowd("repeated", &|_, _| (0.3, 0.7, 1.0));
    crowd("almost repeated", &|_, noise| (0.3 + 1e-15 * noise.x, 0.7 + 1e-15 * noise.y, 1.0));
    crowd("tight", &|_, noise| (1e-4 * noise.x, 1e-4 * noise.y, 1.0));
    crowd("concentric", &|t, _| (0.3, 0.7, 1.0 + t));
    crowd("through a point", &|t, _| ((TAU * t).cos(), (TAU * t).sin(), 1.0));
    crowd("through two points", &|t, _| (t - 0.5, 0.0, (t - 0.5).hypot(1.0)));
    crowd("tangent inside", &|t, _| (0.6 * (1.0 + t), 0.8 * (1.0 + t), 1.0 + t));
    crowd("tangent both ways", &|t, _| (0.6 * (t - 0.5), 0.8 * (t - 0.5), (t - 0.5).abs()));
    crowd("along a line", &|t, _| (t, t, 1.0));
    crowd("one giant", &|t, noise| {
        if t == 0.0 { (0.0, -990.0, 1000.0) } else { (20.0 * noise.x, 20.0 * noise.y, 0.5) }
    });
    crowd("all sizes", &|t, noise| (9.0 * noise.x, 9.0 * noise.y, 1000f64.powf(-t)));
}

/// Turning a whole-number scene makes every tie a near-tie.
#[test]
fn turning_scaling_and_reordering_change_nothing() {
    for seed in 0..1500 {
        let input = whole_number_scene(seed, 12, 6);
        let expected = area(&input);
        let mut rng = Context::new(seed).rng(1);
        let turn = Vector::from_angle(rng.random_range(0.0..TAU));
        let scale = 10f64.powi(rng.random_range(-30..30));
        let turned =
            mapped(&input, scale, |p| Point::ORIGIN + (turn * p.x + turn.left() * p.y) * scale);
        let found: Vec<f64> =
            area(&turned).at_least().iter().map(|area| area / scale / scale).collect();
        assert_close(&found, expected.at_least(), seed);

        let mut circles = input.circles().to_vec();
        circles.shuffle(&mut rng);
        let shuffled = AreaInput::new(circles).with_depth(4);
        let shuffled =
            input.region().map_or(shuffled.clone(), |region| shuffled.within(region.clone()));
        assert_close(area(&shuffled).at_least(), expected.at_least(), seed);
    }
}

#[test]
fn copies_far_apart_add_up() {
    for seed in 0..200 {
        let circles = scenes::whole_number_circles(&mut Context::new(seed).rng(0), 10, 6);
        let input = AreaInput::new(circles)
            .within(Region::new([Polygon::from(Rect::new((0.0, 0.0), (5.0, 4.0)))]).unwrap());
        let shifts = [Vector::new(512_345.0, 6_712_345.0), Vector::new(-3e11, 1e11)];
        let copies = shifts.map(|shift| mapped(&input, 1.0, |p| p + shift));
        let both = AreaInput::new(copies.iter().flat_map(AreaInput::circles).copied().collect());
        let region =
            Region::new(copies.iter().map(|copy| copy.region().unwrap().bounds())).unwrap();
        assert_close(area(&both.within(region)).at_least(), &[2.0 * area(&input).covered()], seed);
    }
}

#[test]
fn threads_and_vector_instructions_change_no_bit() {
    for depth in [1.0, 6.0, 60.0] {
        let mut rng = Context::new(3).rng(0);
        let input =
            AreaInput::new(scenes::at_depth(&mut rng, 20_000, depth).unwrap()).with_depth(2);
        let on = |threads| {
            rayon::ThreadPoolBuilder::new()
                .num_threads(threads)
                .build()
                .unwrap()
                .install(|| area(&input))
        };
        assert_eq!(on(1), on(5));
        let mut scalar = Exact::default();
        scalar.simd = false;
        assert_eq!(scalar.solve(&input, &Context::default()).unwrap(), on(2));
    }
}

/// Single precision cannot tell the small disks apart, and must leave them to double.
#[test]
fn clusters_of_every_size_in_one_tile() {
    for seed in 0..300 {
        let mut rng = Context::new(seed).rng(0);
        let mut circles = scenes::at_depth(&mut rng, 40, 1.0 + (seed % 5) as f64).unwrap();
        for _ in 0..6 {
            let host = circles[rng.random_range(0..circles.len())];
            let spot =
                host.center() + Vector::from_angle(rng.random_range(0.0..TAU)) * host.radius();
            let size = host.radius() * 10f64.powf(rng.random_range(-7.0..0.0));
            let within = Rect::new(spot, spot).grown(2.0 * size);
            circles.extend(scenes::scatter(&mut rng, 12, within, 0.1 * size..=size).unwrap());
        }
        assert_matches_twin(&AreaInput::new(circles).with_depth(1 + seed as usize % 20), seed);
    }
}
