//! Scenes that are valid, but would give a plausible wrong figure with no word.

use disccover::geo_types::{Rect, polygon};
use disccover::{Analysis, AnalysisBuilder, Circles, Earth, Edges, Length, Polygons, Run, Weights};

/// The warnings once the area is known, a line each.
fn said(builder: AnalysisBuilder) -> String {
    let analysis = builder.build().unwrap();
    analysis.area(&Run::default()).unwrap();
    analysis.warnings().iter().map(|own| format!("{own}\n")).collect()
}

/// One small circle, in the plane and on the Earth.
fn in_both_spaces(center: (f64, f64)) -> [AnalysisBuilder; 2] {
    [Length::new(0.1, None), Length::km(10.0)]
        .map(|radius| Analysis::builder().circles(Circles::around([center], radius)))
}

/// The percentage that a warning starts with.
fn about(text: &str) -> f64 {
    text.split("about ").nth(1).unwrap().split(' ').next().unwrap().parse().unwrap()
}

#[test]
fn a_region_that_runs_off_a_raster_draws_a_warning() {
    for west in [30.0, 178.0] {
        let grid = Weights::grid(vec![vec![1.0; 2]; 2], Rect::new((west, -1.0), (west + 3.0, 1.0)));
        for builder in in_both_spaces((west + 1.0, 0.0)) {
            let within = |width: f64| {
                let region = Rect::new((west, -1.0), (west + width, 1.0));
                said(builder.clone().weights(grid.clone()).region(region))
            };
            assert_eq!(within(3.0), "");
            assert!(within(4.0).contains("% of the region lies beyond it"), "{}", within(4.0));
            assert!(
                (about(&within(4.0)) - 25.0).abs() <= 1.0
                    && (about(&within(12.0)) - 75.0).abs() <= 1.0
            );
        }
    }
}

#[test]
fn polygons_that_overlap_draw_a_warning_and_neighbours_do_not() {
    let south = polygon![(x: 30.0, y: 0.0), (x: 32.0, y: 0.0), (x: 32.0, y: 2.0)];
    let north = polygon![(x: 30.0, y: 0.0), (x: 32.0, y: 2.0), (x: 30.0, y: 2.0)];
    let town = Rect::new((31.5, 0.2), (31.6, 0.3)).to_polygon();
    let whole = Rect::new((30.0, 0.0), (32.0, 2.0)).to_polygon();
    for builder in in_both_spaces((31.0, 1.0)) {
        let with = |more: &[_]| {
            let features = [&[(south.clone(), 10.0), (north.clone(), 20.0)], more].concat();
            said(builder.clone().weights(Weights::polygons(features)))
        };
        assert_eq!(with(&[]), "");
        assert!(
            with(&[(whole.clone(), 30.0)])
                .contains("about 100 % of its weight lies where polygons overlap")
        );
        assert!((about(&with(&[(town.clone(), 10.0)])) - 25.0).abs() <= 1.0);
    }
}

#[test]
fn sites_that_lost_a_sign_are_named_and_a_wider_list_is_not() {
    let home = Rect::new((33.0, -17.0), (36.0, -9.0));
    let sites =
        |more: &[(f64, f64)]| Circles::around([&[(34.0, -13.0)], more].concat(), Length::km(5.0));
    let grounds: [&dyn Fn(AnalysisBuilder) -> AnalysisBuilder; 4] = [
        &|own| own.region(home),
        &|own| own.weights(Weights::grid(vec![vec![1.0]], home)),
        &|own| own.weights(Weights::polygons([(home.to_polygon(), 1.0)])),
        &|own| {
            own.weights(Weights::points([
                ((34.0, -13.0), 1.0),
                ((33.0, -9.0), 1.0),
                ((36.0, -17.0), 1.0),
            ]))
        },
    ];
    for ground in grounds {
        let with = |more: &[(f64, f64)]| said(ground(Analysis::builder().circles(sites(more))));
        assert_eq!(with(&[]), "");
        let lost = with(&[(34.5, 14.0), (35.0, 15.0)]);
        assert!(
            lost.contains("`2`, at (34.5, 14), is far from the")
                && lost.contains("latitude changed (and 1 more"),
            "{lost}"
        );
        assert!(with(&[(-14.0, 34.5)]).contains("longitude and latitude swapped"));
        assert!(!with(&[(34.5, 14.0), (2.0, 49.0), (140.0, 36.0)]).contains("is far from"));
        let plan = Analysis::builder().existing(sites(&[])).candidates(sites(&[(-34.5, -14.0)]));
        assert!(said(ground(plan)).contains("the sign of the longitude changed"));
    }
}

/// Its edges weave about its neighbours', whose slivers once gave it a covered share of most of nothing.
#[test]
fn a_district_with_no_people_has_none_of_its_neighbours() {
    let cell = |place: usize| {
        let [west, south] = [place % 3, place / 3].map(|own| 0.05 * own as f64);
        Rect::new((10.0 + west, 50.0 + south), (10.05 + west, 50.05 + south))
    };
    for middle in [0.0, 0.5] {
        let count = |place| if place == 4 { middle } else { 20_000.0 };
        let rows = (0..3).rev().map(|row| (0..3).map(|column| count(3 * row + column)).collect());
        for weights in [
            Weights::polygons((0..9).map(|place| (cell(place).to_polygon(), count(place)))),
            Weights::grid(rows.collect(), Rect::new(cell(0).min(), cell(8).max())),
        ] {
            for earth in [Earth::Wgs84, Earth::Sphere] {
                let districts =
                    Polygons::named((0..9).map(|place| (place, cell(place).to_polygon())));
                let builder =
                    Analysis::builder().earth(earth).region(districts.with_edges(Edges::Straight));
                let circles = Circles::around([(10.06, 50.06)], Length::km(3.0));
                let analysis = builder.circles(circles).weights(weights.clone()).build().unwrap();
                let groups = analysis.groups("name", &Run::default()).unwrap();
                let found = groups[4].coverage().weight().unwrap();
                let is_warned = analysis
                    .warnings()
                    .iter()
                    .any(|own| own.to_string().contains("no weight in `4`"));
                assert_eq!(is_warned, middle == 0.0, "{found:?}");
                assert!(
                    (found.total() - middle).abs() <= 0.05 * middle
                        && found.covered() <= found.total()
                );
            }
        }
    }
}

/// They are fewer than lie within a centimetre of its border.
#[test]
fn a_few_people_far_from_a_crowded_border_are_kept() {
    let (district, whole) =
        (Rect::new((30.0, 50.1), (30.1, 50.2)), Rect::new((30.0, 50.0), (30.1, 50.2)));
    let mut rows = [vec![vec![0.0; 10]; 10], vec![vec![2e5; 10]; 10]].concat();
    rows[3][4] = 5.0;
    let analysis = Analysis::builder()
        .circles(Circles::around([(30.045, 50.165)], Length::km(2.0)))
        .region(Polygons::from(district.to_polygon()).with_edges(Edges::Straight))
        .weights(Weights::grid(rows, whole));
    let found = analysis.build().unwrap().area(&Run::default()).unwrap();
    let found = found.weight().unwrap();
    assert!((found.covered() - 5.0).abs() < 1e-6 && found.total() >= found.covered(), "{found:?}");
}
