//! Crowds that are too large for slabs: the tiles against the arrangement, which sweeps every
//! circle against all its neighbours.

use std::f64::consts::TAU;

use area_exact::{area_in, covered, parts_on_map, per_circle, uncovered};
use geom_core::kernel::arrangement::{Arrangement, Borders, PlaneArrangement, trace_depths};
use geom_core::problems::{AreaInput, EarthAreaInput, Scene};
use geom_core::{Circle, Context, Earth, Region};
use rand::RngExt;

const COUNT: u32 = 900;

/// Crowds about the origin, a few units across, as x, y and radius.
fn crowds() -> Vec<(&'static str, Vec<[f64; 3]>)> {
    let mut rng = Context::new(1).rng(0);
    let mut crowd = |name, make: &dyn Fn(f64, [f64; 3]) -> [f64; 3]| {
        (name, (0..COUNT).map(|i| make(f64::from(i) / f64::from(COUNT), rng.random())).collect())
    };
    vec![
        crowd("track", &|t, _| [6.0 * t - 3.0, (3.0 * t).sin(), 2.0]),
        crowd("jittered", &|t, [a, b, c]| {
            [6.0 * t - 3.0 + 1e-4 * a, t * t + 1e-4 * b, 2.0 + 1e-5 * c]
        }),
        crowd("swelling", &|t, _| [6.0 * t - 3.0, 0.0, 1.5 + 0.5 * (9.0 * t).sin()]),
        crowd("through a point", &|t, _| [(TAU * t).cos(), (TAU * t).sin(), 1.0]),
        crowd("round a hole", &|t, _| [2.0 * (TAU * t).cos(), 2.0 * (TAU * t).sin(), 1.5]),
        crowd("nested", &|t, _| [2.0 * t - 1.0, 0.0, 2.0 * t + 0.125]),
        crowd("almost nested", &|t, _| [2.0 * t - 1.0, 0.0, 1.998 * t + 0.125]),
        crowd("halo", &|t, _| [0.4 * (TAU * t).cos(), 0.4 * (TAU * t).sin(), 2.0]),
    ]
}

const CORNERS: [(f64, f64); 4] = [(-6.0, -1.0), (1.0, -2.5), (6.0, 4.0), (-0.5, 1.5)];

/// The areas by depth, from the arrangement.
fn swept(input: &AreaInput) -> Vec<f64> {
    let borders = Borders::in_plane(input.region());
    let arrangement = PlaneArrangement::new(input.circles(), &borders, input.bounds());
    let runs = trace_depths(
        &arrangement,
        &arrangement.curves(),
        input.depth(),
        |_| false,
        &Context::default(),
    );
    let mut areas = vec![0.0; input.depth()];
    for own in runs.unwrap().iter().flatten() {
        let bounded = if own.piece.is_arc() { own.depth..own.depth + 1 } else { 0..own.depth };
        areas[bounded]
            .iter_mut()
            .for_each(|area| *area += arrangement.integral(&own.piece, arrangement.any_origin()));
    }
    areas
}

#[test]
fn in_the_plane() {
    for (name, list) in crowds() {
        let circles: Vec<_> =
            list.iter().map(|&[x, y, radius]| Circle::new(x, y, radius).unwrap()).collect();
        for region in [None, Some(Region::polygon(CORNERS).unwrap())] {
            let input = AreaInput::new(circles.clone()).maybe_within(region).with_depth(3);
            let (truth, scene) = (swept(&input), input.clone().into());
            let agree = |what: &str, found: f64, expected: f64| {
                assert!(
                    (found - expected).abs() < 1e-12 * truth[0],
                    "{name}, {what}: {found}, not {expected}"
                );
            };
            let areas = area_in(&scene, &Context::default()).unwrap();
            areas
                .at_least()
                .iter()
                .zip(&truth)
                .for_each(|(&found, &truth)| agree("depth", found, truth));
            agree(
                "lost",
                per_circle(&scene).unwrap().iter().map(|own| own.lost_if_removed).sum(),
                truth[0] - truth[1],
            );
            let shape = covered(&input);
            agree("covered", shape.area(), truth[0]);
            assert_eq!(shape.parts().len(), 1, "{name}");
            agree(
                "gaps",
                uncovered(&input).area(),
                input.region().map_or(0.0, |own| own.area() - truth[0]),
            );
            let polygons = shape.to_polygons(1e-4).unwrap();
            let flat = Region::within_edges(
                polygons
                    .iter()
                    .flatten()
                    .flat_map(|ring| geom_core::kernel::shapes::ring_edges(ring)),
            );
            assert!((flat.unwrap().area() - truth[0]).abs() < 1e-7, "{name}");
        }
    }
}

#[test]
fn on_the_earth() {
    for (place, (name, list)) in crowds().into_iter().enumerate() {
        let earth = [Earth::Wgs84, Earth::Sphere][place % 2];
        let (lon, lat) = [(20.0, 40.0), (179.9, 0.0), (-70.0, -60.0)][place % 3];
        let circle = |&[x, y, radius]: &[f64; 3]| {
            earth.circle(lon + 0.1 * x, lat + 0.1 * y, 9.0 * radius).unwrap()
        };
        let circles: Vec<_> = list.iter().map(circle).collect();
        let region = earth
            .region([geom_core::Polygon::new(CORNERS.map(|(x, y)| (lon + 0.1 * x, lat + 0.1 * y)))])
            .unwrap();
        let input = EarthAreaInput::new(circles.clone()).within(region.clone()).with_depth(2);
        let areas = area_in(&input.clone().into(), &Context::default()).unwrap();
        let lost: f64 =
            per_circle(&input.clone().into()).unwrap().iter().map(|own| own.lost_if_removed).sum();
        // So few circles are swept on the sphere, and adding circles of no radius has them charted.
        let few = EarthAreaInput::new(circles.iter().step_by(3).copied().collect())
            .within(region.clone())
            .with_depth(2);
        let padding = vec![earth.circle(lon, lat, 0.0).unwrap(); 200];
        let padded = few.with_circles([few.circles(), &padding].concat());
        let [sweep, chart] =
            [few, padded].map(|own| area_in(&own.into(), &Context::default()).unwrap());
        for (a, b) in sweep.at_least().iter().zip(chart.at_least()) {
            // Chords stray by 2 mm from edges of up to 8 km, or by a tenth of that on a sphere.
            let within = if earth == Earth::Wgs84 { 2e-6 * 8.0 } else { 2e-7 * 8.0 };
            assert!((a - b).abs() < within, "{name}: {a}, not {b}");
        }
        assert!(
            (lost - (areas.covered() - areas.at_least()[1])).abs() < 1e-9 * areas.covered(),
            "{name}"
        );
        for (is_covered, truth) in
            [(true, areas.covered()), (false, region.area() - areas.covered())]
        {
            let parts = parts_on_map(&input, is_covered, 1e-4).unwrap();
            let found: f64 = parts.iter().map(|part| part.area).sum();
            // The outline is under 1,000 km long, and is kept to 10 cm.
            assert!((found - truth).abs() < 0.1, "{name}: {found}, not {truth}");
            assert!(parts.len() <= 4, "{name}: {}", parts.len());
        }
    }
}

#[test]
fn copies_of_one_circle() {
    let (first, second) =
        (Circle::new(0.0, 0.0, 1.0).unwrap(), Circle::new(3.0, 0.0, 2.0).unwrap());
    let input = AreaInput::new([vec![first; 5000], vec![second]].concat()).with_depth(5001);
    let areas = area_in(&input.clone().into(), &Context::default()).unwrap();
    let in_disks =
        [0, 1, 4999, 5000].map(|k| (areas.at_least()[k] / (0.5 * TAU) * 1e12).round() / 1e12);
    assert_eq!(in_disks, [5.0, 1.0, 1.0, 0.0]);
    let sets = area_exact::exclusive(&input.clone().into(), 1000).unwrap();
    assert_eq!(sets.iter().map(|set| set.circles().len()).collect::<Vec<_>>(), [5000, 1]);
    let shares = per_circle(&input.into()).unwrap();
    assert!(shares[..5000].iter().all(|own| own.lost_if_removed == 0.0 && own.area == 0.5 * TAU));
    assert!((shares[5000].lost_if_removed - 2.0 * TAU).abs() < 1e-13);
}

#[test]
fn threads_change_no_bit() {
    let track = |i: u32| [f64::from(i) / 200.0, 3.0 * (f64::from(i) / 1000.0).sin()];
    let plane = AreaInput::new(
        (0..6000).map(track).map(|[x, y]| Circle::new(x, y, 2.0).unwrap()).collect(),
    );
    let earth = EarthAreaInput::new(
        (0..6000).map(track).map(|[x, y]| Earth::Wgs84.circle(x, y, 200.0).unwrap()).collect(),
    );
    let on = |threads| {
        rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap().install(|| {
            let figures = [Scene::from(plane.clone()), earth.clone().into()].map(|scene| {
                (area_in(&scene, &Context::default()).unwrap(), per_circle(&scene).unwrap())
            });
            (figures, covered(&plane), parts_on_map(&earth, true, 0.02).unwrap())
        })
    };
    assert!(on(1) == on(5));
}
