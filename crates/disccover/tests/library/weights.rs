//! Weights against slabs, quadrature and counting, and against each other.

use std::collections::BTreeMap;

use area_baselines::slabs;
use disccover::geo_types::{self, polygon};
use disccover::rand::RngExt;
use disccover::{
    Analysis, Circle, Circles, Context, Earth, Point, Polygons, Rect, Region, Run, Unit,
    WarningKind, Weights,
};
use geom_core::scenes;

/// The weight in exactly each set of circles.
type Sets = BTreeMap<Vec<usize>, f64>;

fn bounds(west: f64, south: f64, east: f64, north: f64) -> geo_types::Rect {
    geo_types::Rect::new((west, south), (east, north))
}

fn random_rows(seed: u64, [tall, wide]: [usize; 2]) -> Vec<Vec<f64>> {
    let mut rng = Context::new(seed).rng(7);
    (0..tall)
        .map(|_| (0..wide).map(|_| f64::from(rng.random_range(-3..20).max(0))).collect())
        .collect()
}

/// Each cell of a grid with its count.
fn cells_of(rows: &[Vec<f64>], all: geo_types::Rect) -> Vec<(geo_types::Rect, f64)> {
    let (across, down) = (all.width() / rows[0].len() as f64, all.height() / rows.len() as f64);
    let corner = |column: usize, row: usize| {
        (all.min().x + column as f64 * across, all.max().y - row as f64 * down)
    };
    let of_row = |(row, counts): (usize, &Vec<f64>)| {
        let cell = |(column, &count): (usize, &f64)| {
            (geo_types::Rect::new(corner(column, row), corner(column + 1, row + 1)), count)
        };
        counts.iter().enumerate().map(cell).collect::<Vec<_>>()
    };
    rows.iter().enumerate().flat_map(of_row).collect()
}

fn split_in_four(rows: &[Vec<f64>]) -> Vec<Vec<f64>> {
    rows.iter()
        .flat_map(|row| vec![row.iter().flat_map(|count| [0.25 * count; 2]).collect(); 2])
        .collect()
}

/// Holds every question to the weights of the sets.
#[track_caller]
fn check(analysis: Analysis, sets: &Sets, within: f64, label: impl std::fmt::Debug) {
    let (analysis, run) = (analysis.with_depth(3), Run::default());
    let sum = |test: &dyn Fn(&[usize]) -> bool| {
        slabs::area_where(sets, |set| !set.is_empty() && test(set))
    };
    let agree = |what: &str, found: f64, truth: f64| {
        assert!(
            (found - truth).abs() <= within * sum(&|_| true).max(1.0),
            "{label:?}, {what}: {found}, not {truth}"
        );
    };
    let coverage = analysis.area(&run).unwrap();
    for (less, &found) in coverage.weight().unwrap().at_least().iter().enumerate() {
        agree("depth", found, sum(&|set| set.len() > less));
    }
    for (own, found) in analysis.per_circle_weights(&run).unwrap().into_iter().enumerate().take(12)
    {
        agree("a circle", found.weight, sum(&|set| set.contains(&own)));
        agree("lost", found.lost_if_removed, sum(&|set| set == [own]));
    }
    let overlaps = analysis.overlaps(true, &run).unwrap();
    for (set, &weight) in sets.iter().filter(|own| !own.0.is_empty()) {
        agree("an overlap", overlaps.exclusive_weight(set).unwrap(), weight);
    }
    agree(
        "inclusive",
        overlaps.inclusive_weight(&[0, 1]).unwrap(),
        sum(&|set| set.starts_with(&[0, 1])),
    );
    if analysis.earth().is_none() {
        agree(
            "parts",
            analysis.covered(None, &run).unwrap().weights().unwrap().iter().sum(),
            sum(&|_| true),
        );
    }
}

#[test]
fn a_grid_and_its_cells_as_polygons_agree_with_slabs() {
    for seed in 0..120 {
        let mut rng = Context::new(seed).rng(0);
        let offset = if seed % 5 == 0 { 6e6 } else { 0.0 };
        let circles = match seed % 2 {
            0 => scenes::whole_number_circles(&mut rng, 5, 6),
            _ => scenes::scatter(&mut rng, 5, Rect::new((-1.0, -1.0), (7.0, 6.0)), 0.1..=3.0)
                .unwrap(),
        };
        let circles: Vec<_> = circles
            .iter()
            .map(|own| Circle::new(own.center().x + offset, own.center().y, own.radius()).unwrap())
            .collect();
        let (rows, all) = (random_rows(seed, [5, 6]), bounds(offset, 0.0, offset + 6.0, 5.0));
        let mut sets = Sets::new();
        for (cell, count) in cells_of(&rows, all) {
            let region = Region::try_from(&cell.to_polygon()).unwrap();
            slabs::in_plane(&circles, Some(&region))
                .into_iter()
                .for_each(|(set, area)| *sets.entry(set).or_default() += count * area);
        }
        let kinds = [
            Weights::grid(split_in_four(&rows), all),
            Weights::polygons(
                cells_of(&rows, all).into_iter().map(|own| (own.0.to_polygon(), own.1)),
            ),
            Weights::grid(rows, all),
        ];
        for (kind, weights) in kinds.into_iter().enumerate() {
            let analysis =
                Analysis::builder().circles(circles.clone()).weights(weights).build().unwrap();
            // Far from the origin, the ends of overlaps' and parts' arcs are rounded to a
            // nanometre.
            check(analysis, &sets, if offset > 0.0 { 1e-8 } else { 1e-12 }, (seed, kind));
        }
    }
}

#[test]
fn polygons_with_slanted_edges_and_holes_overlap_and_add() {
    let features = [
        (
            polygon!(exterior: [(x: 0., y: 1.), (x: 7., y: 0.), (x: 5., y: 7.)], interiors: [[(x: 4., y: 2.), (x: 5., y: 2.), (x: 4., y: 4.)]]),
            70.0,
        ),
        (polygon![(x: 1., y: 6.), (x: 3., y: -1.), (x: 3., y: 3.), (x: 8., y: 5.)], 1000.0),
    ];
    for seed in 0..200 {
        let mut rng = Context::new(seed).rng(0);
        let mut circles = scenes::whole_number_circles(&mut rng, 3, 7);
        circles.extend(
            scenes::scatter(&mut rng, 3, Rect::new((0.0, 0.0), (7.0, 7.0)), 0.1..=4.0).unwrap(),
        );
        let mut sets = Sets::new();
        for (shape, count) in &features {
            let region = Region::try_from(shape).unwrap();
            slabs::in_plane(&circles, Some(&region)).into_iter().for_each(|(set, area)| {
                *sets.entry(set).or_default() += count * area / region.area()
            });
        }
        check(
            Analysis::builder()
                .circles(circles)
                .weights(Weights::polygons(features.clone()))
                .build()
                .unwrap(),
            &sets,
            1e-12,
            seed,
        );
    }
}

/// Circles of every size about the poles and the antimeridian. Enough of no radius have them
/// charted.
fn awkward_caps(seed: u64, earth: Earth) -> Vec<disccover::GeoCircle> {
    let mut rng = Context::new(seed).rng(0);
    let (lon, lat) = [(179.0, -17.0), (0.0, 80.0), (180.0, 0.0), (-40.0, -90.0), (30.0, 10.0)]
        [seed as usize % 5];
    let size = earth.radius() * [10f64.to_radians(), 0.02, 2.5][seed as usize % 3];
    let mut circles = vec![earth.circle(lon, lat, size).unwrap()];
    circles.extend((0..3).map(|_| {
        earth
            .circle(
                lon + rng.random_range(-2.0..2.0),
                0.98 * lat + rng.random_range(-1.0..1.0),
                size * rng.random_range(0.3..1.0),
            )
            .unwrap()
    }));
    circles.extend(
        (0..if seed % 4 < 2 { 400 } else { 0 })
            .map(|i| earth.circle(lon + 1e-3 * f64::from(i), 0.5 * lat, 0.0).unwrap()),
    );
    circles
}

#[test]
fn a_density_of_one_gives_the_area_all_over_the_earth() {
    for seed in 0..60 {
        let earth = [Earth::Sphere, Earth::Wgs84][seed as usize % 2];
        let circles = awkward_caps(seed, earth);
        let world = if seed % 7 < 3 {
            bounds(0.0, -90.0, 360.0, 90.0)
        } else {
            bounds(-180.0, -90.0, 180.0, 90.0)
        };
        let weights = Weights::grid(vec![vec![1.0; 24]; 18], world).with_density(true);
        let sets = slabs::on_earth(&circles[..4], None, earth);
        check(
            Analysis::builder().circles(circles).weights(weights).build().unwrap(),
            &sets,
            1e-9,
            seed,
        );
    }
}

/// A cap's count on the sphere, by the midpoint rule over parallels.
fn by_parallels(rows: &[Vec<f64>], (center, radius): (Point, f64)) -> f64 {
    const STEPS: usize = 20_000;
    let width = 360.0 / rows[0].len() as f64;
    let along = |step: usize| {
        let lat = (90.0 - 180.0 * (step as f64 + 0.5) / (STEPS * rows.len()) as f64).to_radians();
        let cosine = (radius.cos() - lat.sin() * center.y.to_radians().sin())
            / (lat.cos() * center.y.to_radians().cos());
        let half = cosine.clamp(-1.0, 1.0).acos().to_degrees();
        let inside = |west: f64| {
            [-360.0, 0.0, 360.0]
                .map(|lap| {
                    ((west + lap + width).min(center.x + half) - (west + lap).max(center.x - half))
                        .max(0.0)
                })
                .iter()
                .sum::<f64>()
        };
        (0..)
            .zip(&rows[step / STEPS])
            .map(|(column, count)| count * inside(f64::from(column) * width - 180.0) / width)
            .sum::<f64>()
    };
    (0..STEPS * rows.len()).map(along).sum::<f64>() / STEPS as f64
}

#[test]
fn counts_are_spread_evenly_in_longitude_and_latitude() {
    let (rows, world) = (random_rows(1, [6, 8]), bounds(-180.0, -90.0, 180.0, 90.0));
    for (lon, lat, radius) in [
        (170.0, 20.0, 0.9),
        (10.0, 70.0, 0.6),
        (-100.0, -30.0, 2.7),
        (45.0, 60.0, 30f64.to_radians()),
    ] {
        let covered = |rows: Vec<Vec<f64>>| {
            let circles = vec![Earth::Unit.circle(lon, lat, radius).unwrap()];
            let analysis = Analysis::builder()
                .circles(circles)
                .weights(Weights::grid(rows, world))
                .build()
                .unwrap();
            analysis.area(&Run::default()).unwrap().weight().unwrap().covered()
        };
        let (found, truth) =
            (covered(rows.clone()), by_parallels(&rows, (Point::new(lon, lat), radius)));
        assert!((found / truth - 1.0).abs() < 1e-6, "{lon}: {found}, not {truth}");
        assert!((covered(split_in_four(&rows)) / found - 1.0).abs() < 1e-11, "{lon}");
    }
}

#[test]
fn polygons_on_the_earth_are_spread_over_their_true_areas() {
    for (seed, west) in [(0, 20.0), (1, 177.0), (2, -120.0)] {
        let (rows, all) = (random_rows(seed, [3, 3]), bounds(west, 50.0, west + 6.0, 56.0));
        let circles =
            Circles::lon_lat([[west + 2.0, 52.0, 150.0], [west + 3.5, 53.0, 120.0]], Unit::KM);
        let region = Polygons::named(
            [
                ("a", bounds(west + 1.0, 51.0, west + 3.0, 57.0)),
                ("b", bounds(west + 3.0, 51.0, west + 5.0, 57.0)),
            ]
            .map(|own| (own.0, own.1.to_polygon())),
        );
        let answers = [
            Weights::polygons(
                cells_of(&rows, all).into_iter().map(|own| (own.0.to_polygon(), own.1)),
            ),
            Weights::grid(rows, all),
        ]
        .map(|weights| {
            let builder = Analysis::builder().circles(circles.clone()).region(region.clone());
            let (analysis, run) =
                (builder.weights(weights.with_density(true)).build().unwrap(), Run::default());
            let whole = analysis.area(&run).unwrap().weight().unwrap().clone();
            let groups = analysis.groups("name", &run).unwrap();
            let in_groups: f64 =
                groups.iter().map(|own| own.coverage().weight().unwrap().covered()).sum();
            let gaps = analysis.gaps(None, &run).unwrap();
            assert!((in_groups / whole.covered() - 1.0).abs() < 1e-9, "{seed}");
            assert!(gaps.weights().unwrap().is_sorted_by(|a, b| a >= b));
            assert!(
                ((gaps.weights().unwrap().iter().sum::<f64>() + whole.covered()) / whole.total()
                    - 1.0)
                    .abs()
                    < 1e-4,
                "{seed}"
            );
            whole.covered()
        });
        // The polygons' sides are followed to 4 cm, and the circles are 100 km wide.
        assert!((answers[0] / answers[1] - 1.0).abs() < 4e-7, "{seed}: {answers:?}");
    }
}

#[test]
fn points_count_up_to_the_radius() {
    for seed in 0..60 {
        let circles = scenes::whole_number_circles(&mut Context::new(seed).rng(0), 6, 8);
        let points: Vec<(Point, f64)> = (0..81)
            .map(|i| (Point::new(f64::from(i % 9), f64::from(i / 9)), f64::from(i)))
            .collect();
        let mut sets = Sets::new();
        for &(point, weight) in &points {
            let reaches = |&own: &usize| {
                (point - circles[own].center()).length_squared() <= circles[own].radius().powi(2)
            };
            *sets.entry((0..6).filter(reaches).collect()).or_default() += weight;
        }
        // Those on the region's boundary are in it, and in one of its halves.
        let halves = Polygons::named([
            ("a", bounds(0.0, 0.0, 4.0, 8.0).to_polygon()),
            ("b", bounds(4.0, 0.0, 8.0, 8.0).to_polygon()),
        ]);
        let analysis = Analysis::builder()
            .circles(circles)
            .region(halves)
            .weights(Weights::points(points))
            .build()
            .unwrap();
        let run = Run::default();
        assert_eq!(analysis.area(&run).unwrap().weight().unwrap().total(), 3240.0);
        assert_eq!(
            analysis
                .groups("name", &run)
                .unwrap()
                .iter()
                .map(|own| own.coverage().weight().unwrap().total())
                .sum::<f64>(),
            3240.0
        );
        check(analysis, &sets, 0.0, seed);
    }
}

#[test]
fn points_on_the_earth_go_by_the_geodesic() {
    use geographiclib_rs::{DirectGeodesic, Geodesic};
    let (center, run) = ((179.9, 60.0), Run::default());
    let point = |i: u32| {
        let (lat, lon): (f64, f64) = Geodesic::wgs84().direct(
            center.1,
            center.0,
            f64::from(i) * 7.0,
            2e6 + [-1e-3, 1e-3][i as usize % 2],
        );
        ((lon, lat), 1.0)
    };
    let circles = Circles::lon_lat([[0.0, -60.0, 1.0], [center.0, center.1, 2000.0]], Unit::KM);
    let analysis = Analysis::builder()
        .circles(circles)
        .weights(Weights::points((0..100).map(point)))
        .build()
        .unwrap();
    assert_eq!(analysis.area(&run).unwrap().weight().unwrap().covered(), 50.0);
    for (i, own) in analysis.per_point(&run).unwrap().into_iter().enumerate() {
        let (circle, distance) = own.nearest.unwrap();
        assert!(
            own.reached_by == 1 - i % 2 && circle == 1 && (distance - 2000.0).abs() < 2e-6,
            "{own:?}"
        );
    }
}

#[test]
fn mistakes_are_refused_or_warned_of() {
    let grid = || Weights::grid(vec![vec![1.0, f64::NAN, 3.0]], bounds(0.0, 0.0, 3.0, 1.0));
    let with = |circle: [f64; 3]| Analysis::builder().circles(Circles::xy([circle]));
    let said = |builder: disccover::AnalysisBuilder| {
        let analysis = builder.weights(grid()).build().unwrap();
        analysis.area(&Run::default()).unwrap();
        analysis.warnings().iter().map(|own| (own.kind(), own.to_string())).collect::<Vec<_>>()
    };
    assert_eq!(said(with([0.5, 0.5, 0.5])), []);
    assert!(
        said(with([0.5, 0.5, 0.6]))[0].1.ends_with("reach beyond it, where nothing is counted")
    );
    assert!(said(with([3.2, 0.5, 0.6]))[0].1.contains("circle 1, at (3.2, 0.5), is off it"));
    assert_eq!(said(with([9.0, 0.5, 0.5]))[0].0, WarningKind::NoContact);
    assert!(said(with([0.5, 0.5, 0.5]).region(bounds(0.0, 0.0, 2.0, 1.0)))[0].1.contains("75.0 %"));
    for weights in [
        Weights::points([((0.0, 0.0), -1.0)]),
        Weights::points([((0.0, 0.0), 1.0)]).with_density(true),
        Weights::grid(vec![vec![]], bounds(0.0, 0.0, 1.0, 1.0)),
    ] {
        assert!(with([0.0, 0.0, 1.0]).weights(weights).build().is_err());
    }
}

#[test]
fn threads_change_no_bit() {
    let circles = scenes::at_depth(&mut Context::new(1).rng(0), 4000, 2.0).unwrap();
    let weights = Weights::grid(random_rows(1, [700, 600]), bounds(0.0, 0.0, 70.0, 80.0));
    let on = |threads| {
        rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap().install(|| {
            let analysis = Analysis::builder()
                .circles(circles.clone())
                .weights(weights.clone())
                .build()
                .unwrap();
            (
                analysis.area(&Run::default()).unwrap().into_answer(),
                analysis.per_circle_weights(&Run::default()).unwrap(),
            )
        })
    };
    assert!(on(1) == on(3));
}

/// A box's people are shared out by longitude, and a circle through the pole holds or misses a small one.
#[test]
fn outlines_through_a_pole_count_polygons_truly() {
    for (earth, pole) in [(Earth::Wgs84, 90.0), (Earth::Sphere, 90.0), (Earth::Sphere, -90.0)] {
        let zone = |[west, east]: [f64; 2], [from, to]: [f64; 2]| {
            bounds(west, from * pole, east, to * pole).to_polygon()
        };
        let weights =
            [(zone([10.0, 30.0], [0.9, 0.91]), 100.0), (zone([-99.0, -90.0], [0.9, 0.91]), 7.0)];
        let radius = earth.distance(Point::new(20.0, 0.9 * pole), Point::new(0.0, pole));
        let builder = || {
            Analysis::builder()
                .earth(earth)
                .circles(Circles::lon_lat([[20.0, 0.9 * pole, radius]], Unit::KM))
                .weights(Weights::polygons(weights.clone()))
        };
        let alone = builder().build().unwrap().area(&Run::default()).unwrap();
        crate::assert_near(alone.weight().unwrap().covered(), 100.0, 1e-9);
        for (sides, expected) in
            [([-60.0, 15.0], 25.0), ([-170.0, 5.0], 7.0), ([22.0, 170.0], 40.0)]
        {
            let sector =
                Polygons::from(zone(sides, [0.8, 1.0])).with_edges(disccover::Edges::Straight);
            let within = builder().region(sector).build().unwrap().area(&Run::default()).unwrap();
            crate::assert_near(within.weight().unwrap().total(), expected, 1e-7);
        }
    }
}

/// The point is 3 cm west of a strip that is half a metre wide, so on the whole's boundary.
#[test]
fn a_point_beside_a_thin_group_counts_in_one() {
    let parts = [("thin", bounds(0.0, 0.0, 5e-6, 0.1)), ("wide", bounds(5e-6, 0.0, 0.1, 0.1))];
    let analysis = Analysis::builder()
        .circles(Circles::lon_lat([[0.0, 0.05, 1.0]], Unit::KM))
        .region(Polygons::named(parts.map(|own| (own.0, own.1.to_polygon()))))
        .weights(Weights::points([((-3e-7, 0.05), 6.0)]))
        .build()
        .unwrap();
    let groups = analysis.groups("name", &Run::default()).unwrap();
    let counted = groups.iter().map(|own| own.coverage().weight().unwrap().covered());
    assert_eq!(counted.sum::<f64>(), 6.0);
}
