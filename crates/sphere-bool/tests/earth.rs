//! Coverage on the Earth against GeographicLib, closed forms, and Boolean expressions.

use geographiclib_rs::{DirectGeodesic, Geodesic, PolygonArea, Winding};
use geom_core::problems::{
    Boolean, BooleanInput, EarthAreaInput, EarthOperand, Expression, Operands,
};
use geom_core::registry::{Parameters, Solver};
use geom_core::{Context, Earth, Polygon, Rect, ShapeError};
use rand::RngExt;
use sphere_bool::earth_area;

/// In km².
fn geodesic_area(ring: impl IntoIterator<Item = (f64, f64)>) -> f64 {
    let geodesic = Geodesic::wgs84();
    let mut polygon = PolygonArea::new(&geodesic, Winding::CounterClockwise);
    ring.into_iter().for_each(|(lon, lat)| polygon.add_point(lat, lon));
    polygon.compute(true).1.abs() / 1e6
}

/// Polygons of n and 2n corners, extrapolated to the circle. They are good to some square metres,
/// so small circles take the series in the Gaussian curvature instead.
fn circle_area(lon: f64, lat: f64, radius: f64) -> f64 {
    if radius < 50.0 {
        let squared = 0.006_694_379_990_14;
        let curvature = (1.0 - squared * lat.to_radians().sin().powi(2)).powi(2)
            / (6378.137f64.powi(2) * (1.0 - squared));
        return std::f64::consts::PI * radius * radius * (1.0 - curvature * radius * radius / 12.0);
    }
    let geodesic = Geodesic::wgs84();
    let polygon = |count: i32| {
        geodesic_area((0..count).map(|i| {
            let (lat, lon) =
                geodesic.direct(lat, lon, 360.0 * f64::from(i) / f64::from(count), 1e3 * radius);
            (lon, lat)
        }))
    };
    (4.0 * polygon(1440) - polygon(720)) / 3.0
}

#[test]
fn circles_on_wgs84_have_their_true_area() {
    for (radius, within) in
        [(0.01, 1e-7), (1.0, 1e-9), (30.0, 1e-9), (250.0, 1e-8), (1000.0, 3e-7), (5000.0, 1e-4)]
    {
        for lat in [-90.0, -89.0, -47.0, 0.0, 20.0, 66.0] {
            let input = EarthAreaInput::new(vec![Earth::Wgs84.circle(179.9, lat, radius).unwrap()]);
            let error =
                earth_area(&input).unwrap().covered() / circle_area(179.9, lat, radius) - 1.0;
            assert!(error.abs() < within, "{radius} km at {lat}°: {error:e}");
        }
    }
}

#[test]
fn regions_on_wgs84_have_their_true_area() {
    let rings: [&[(f64, f64)]; 4] = [
        &[(10.0, 40.0), (10.0, 45.0), (25.0, 45.0)],
        &[(170.0, -20.0), (-170.0, -20.0), (-170.0, 10.0), (170.0, 10.0)],
        &[(0.0, -70.0), (120.0, -75.0), (-120.0, -65.0)],
        &[(60.0, -50.0), (100.0, -50.0), (100.0, -10.0), (60.0, -10.0)],
    ];
    for ring in rings {
        let area = Earth::Wgs84.region([Polygon::new(ring.iter().copied())]).unwrap().area();
        assert!(
            (area / geodesic_area(ring.iter().copied()) - 1.0).abs() < 1e-8,
            "{ring:?}: {area}"
        );
    }
}

#[test]
fn boxes_round_the_world_get_their_meaning_or_a_message() {
    let region =
        |west, south, east, north| Earth::Wgs84.region([Rect::new((west, south), (east, north))]);
    let world = region(-180.0, -90.0, 180.0, 90.0).unwrap();
    assert!((world.area() - 510_065_621.724).abs() < 1e-3);
    assert!((region(0.0, -90.0, 90.0, 90.0).unwrap().area() / world.area() - 0.25).abs() < 1e-12);
    assert!(matches!(region(-180.0, -60.0, 180.0, 60.0), Err(ShapeError::LongEdge(..))));
    assert!(!region(-170.0, -60.0, 170.0, 60.0).unwrap().notes().is_empty());
    let all = EarthAreaInput::new(vec![Earth::Wgs84.circle(0.0, 0.0, 3e4).unwrap()])
        .within(world.clone());
    assert_eq!(earth_area(&all).unwrap().covered(), world.area());
}

/// The expression's sweep culls nothing, so it checks the culling; the sum of all depths is the sum
/// of the single caps' areas.
#[test]
fn depths_agree_with_expressions() {
    let solver = Solver::<Boolean>::new("heavy-light", &Parameters::new()).unwrap();
    for seed in 0..24 {
        let mut rng = Context::new(seed).rng(0);
        let earth = [Earth::Sphere, Earth::Wgs84][seed as usize % 2];
        let reach = [100.0, 400.0, 1500.0, 12_000.0][seed as usize / 6];
        let mut circle = || {
            earth.circle(
                rng.random_range(165.0..195.0_f64).round(),
                rng.random_range(70.0..=90.0_f64).round(),
                reach * f64::from(rng.random_range(2..5)) / 4.0,
            )
        };
        let circles: Vec<_> = (0..250).map(|_| circle().unwrap()).collect();
        let region = earth
            .region([Polygon::new([(170.0, 72.0), (190.0, 75.0), (180.0, 90.0), (180.0, 80.0)])])
            .unwrap();
        let shapes: Vec<_> = circles
            .iter()
            .copied()
            .map(EarthOperand::Cap)
            .chain([EarthOperand::Region(region.clone())])
            .collect();
        let measure = |text: String| {
            let expression = Expression::parse(&text, |id| Ok(id.parse().unwrap())).unwrap();
            solver
                .solve(
                    &BooleanInput::new(expression, Operands::Earth(shapes.clone())).unwrap(),
                    &Context::default(),
                )
                .unwrap()
                .covered()
        };
        let union = (0..250).map(|i| i.to_string()).collect::<Vec<_>>().join("|");
        let close =
            |a: f64, b: f64| assert!((a / b - 1.0).abs() < 1e-9, "seed {seed}: {a} is not {b}");
        let input = EarthAreaInput::new(circles);
        close(earth_area(&input).unwrap().covered(), measure(union.clone()));
        let input = input.within(region);
        close(earth_area(&input).unwrap().covered(), measure(format!("({union}) & 250")));
        let all = earth_area(&input.clone().with_depth(250)).unwrap();
        close(all.at_least().iter().sum(), (0..250).map(|i| measure(format!("{i} & 250"))).sum());
        close(earth_area(&input.with_depth(2)).unwrap().at_least()[1], all.at_least()[1]);
    }
}
