//! Plans for weights and from candidates, against searches that try everything.

use std::f64::consts::PI;
use std::sync::Arc;

use area_exact::terrain::Terrain;
use disccover::geo_types::{Rect, polygon};
use disccover::rand::RngExt;
use disccover::{
    Analysis, AnalysisBuilder, ChoiceRequest, Circle, Circles, Context, Earth, Layout, Length,
    PlaceRequest, Point, Run, Scene, SiteRequest, Unit, Weights,
};
use geographiclib_rs::{Geodesic, InverseGeodesic};

use crate::assert_near;

/// The plane, or the Earth about 60° north and across the antimeridian, where a unit is 100 km.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Space {
    Plane,
    Earth,
}

const SPACES: [Space; 2] = [Space::Plane, Space::Earth];

impl Space {
    fn at(self, x: f64, y: f64) -> (f64, f64) {
        if self == Self::Plane { (x + 5e3, y) } else { (176.0 + 1.8 * x, 58.0 + 0.9 * y) }
    }

    fn length(self, units: f64) -> Length {
        if self == Self::Plane { units.into() } else { Length::km(100.0 * units) }
    }

    fn distance(self, a: (f64, f64), b: (f64, f64)) -> f64 {
        let metres = || -> f64 { Geodesic::wgs84().inverse(a.1, a.0, b.1, b.0) };
        if self == Self::Plane { (a.0 - b.0).hypot(a.1 - b.1) } else { 1e-5 * metres() }
    }

    fn rect(self, size: f64) -> Rect {
        Rect::new(self.at(0.0, 0.0), self.at(size, size))
    }

    fn circles(self, rows: impl IntoIterator<Item = ((f64, f64), f64)>) -> Circles {
        let rows = rows.into_iter().map(|((x, y), radius)| [x, y, self.length(radius).value]);
        if self == Self::Plane { Circles::xy(rows) } else { Circles::lon_lat(rows, Unit::KM) }
    }

    fn builder(self) -> AnalysisBuilder {
        Analysis::builder().earth((self == Self::Earth).then_some(Earth::Wgs84))
    }

    fn points(self, seed: u64, count: usize) -> Vec<((f64, f64), f64)> {
        let mut rng = Context::new(seed).rng(0);
        (0..count)
            .map(|_| {
                (
                    self.at(rng.random_range(0.0..5.0), rng.random_range(0.0..5.0)),
                    f64::from(rng.random_range(1..50)),
                )
            })
            .collect()
    }

    /// A raster, and polygons that overlap.
    fn spreads(self, seed: u64) -> [Weights; 2] {
        let mut rng = Context::new(seed).rng(1);
        let rows = (0..9)
            .map(|_| (0..11).map(|_| f64::from(rng.random_range(-20..60).max(0))).collect())
            .collect();
        let triangle = |_| {
            let [a, b, c] =
                [(); 3].map(|()| self.at(rng.random_range(0.0..5.0), rng.random_range(0.0..5.0)));
            (polygon![a.into(), b.into(), c.into()], 100.0)
        };
        [
            Weights::grid(rows, self.rect(5.0)),
            Weights::polygons((0..5).map(triangle).collect::<Vec<_>>()),
        ]
    }
}

/// What counts with these circles added.
fn counted(analysis: &Analysis, circles: Circles) -> f64 {
    let coverage = analysis.with_added(circles).unwrap().area(&Run::default()).unwrap();
    coverage.weight().map_or(coverage.covered(), |own| own.covered())
}

/// The layout's figures are those of `area` on it, and on it without each circle.
#[track_caller]
fn check_figures(analysis: &Analysis, layout: &Layout, space: Space) -> f64 {
    let unit = space.length(1.0).value;
    let rows: Vec<_> = layout
        .circles()
        .iter()
        .map(|own| ((own.center().x, own.center().y), own.radius() / unit))
        .collect();
    let (all, coverage) = (counted(analysis, layout.to_circles()), layout.coverage());
    assert_near(coverage.weight().map_or(coverage.covered(), |own| own.covered()), all, 1e-11);
    let losses: Vec<f64> = layout
        .circles()
        .iter()
        .map(|own| own.weight_lost_if_removed().unwrap_or(own.lost_if_removed()))
        .collect();
    for (gone, loss) in losses.iter().enumerate() {
        let rest = counted(analysis, space.circles([&rows[..gone], &rows[gone + 1..]].concat()));
        assert!(
            *loss > 0.0 && (all - rest - loss).abs() <= 1e-9 * all,
            "{loss} is not {}",
            all - rest
        );
    }
    assert!(losses.is_sorted_by(|a, b| a >= b));
    all
}

#[test]
fn the_gradient_of_a_weight_is_its_central_difference() {
    for (space, seed) in SPACES.into_iter().flat_map(|space| [(space, 1), (space, 2)]) {
        for weights in space.spreads(seed).map(Some).into_iter().chain([None]) {
            let builder = space
                .builder()
                .circles(space.circles([(space.at(2.0, 2.0), 1.0)]))
                .region(space.rect(4.5).to_polygon());
            let analysis =
                weights.into_iter().fold(builder, AnalysisBuilder::weights).build().unwrap();
            let unit = space.length(1.0).value;
            let terrain: Arc<Terrain> = analysis.terrain_for_tests(unit).unwrap();
            let centers = [(0.17, 0.3), (0.45, 0.62), (0.9, 0.83)]
                .map(|(x, y)| terrain.frame().bounds().at(x, y));
            let at = |own: usize, step: [f64; 3]| {
                let circle = |(place, center): (usize, &Point)| {
                    let [x, y, more] = step.map(|part| if place == own { part } else { 0.0 });
                    Circle::new(center.x + x, center.y + y, 0.9 * unit + more).unwrap()
                };
                terrain
                    .gain(&centers.iter().enumerate().map(circle).collect::<Vec<_>>(), &[])
                    .unwrap()
            };
            let found = at(0, [0.0; 3]);
            // On the Earth it is true to the square of the change in a map's scale across a radius.
            let change = 90.0 / 6371.0 * 62f64.to_radians().tan();
            let tolerance = found.radii.iter().sum::<f64>()
                * if space == Space::Plane { 1e-7 } else { change * change };
            for (own, axis) in (0..9).map(|i| (i / 3, i % 3)) {
                let step =
                    |size: f64| std::array::from_fn(|k| if k == axis { size * unit } else { 0.0 });
                let difference = |size: f64| {
                    (at(own, step(size)).area - at(own, step(-size)).area) / (2.0 * size * unit)
                };
                // Richardson's extrapolation cancels the term in the step's square.
                let slope = (4.0 * difference(1e-5) - difference(2e-5)) / 3.0;

                let exact = [found.centers[own].x, found.centers[own].y, found.radii[own]][axis];
                assert!(
                    (slope - exact).abs() < tolerance,
                    "{space:?}, {seed}, circle {own}, axis {axis}: {exact} is not {slope}"
                );
            }
        }
    }
}

#[test]
fn no_place_gains_more_than_a_weighted_sites_bound() {
    for (space, seed) in SPACES.into_iter().flat_map(|space| [(space, 3), (space, 4)]) {
        for weights in space.spreads(seed) {
            let existing = space.circles([(space.at(2.0, 2.0), 1.0), (space.at(3.5, 3.0), 0.5)]);
            let analysis = space.builder().circles(existing).weights(weights).build().unwrap();
            let plan = analysis
                .sites(&SiteRequest::new(space.length(0.8)).with_epsilon(1e-3), &Run::default())
                .unwrap();
            let (site, before) = (&plan.sites()[0], counted(&analysis, space.circles([])));

            assert_near(counted(&analysis, plan.to_circles()) - before, site.gain(), 1e-10);
            assert_eq!(site.upper_bound().is_some(), space == Space::Plane);
            let bound = site.upper_bound().unwrap_or(site.gain() + 1e-3);
            assert!(bound <= site.gain() + 1.001e-3);
            for i in 0..150 {
                let place = space.at(f64::from(i % 13) * 0.41, f64::from(i / 13) * 0.43);
                assert!(
                    counted(&analysis, space.circles([(place, 0.8)])) - before <= bound,
                    "{space:?}, {seed}: {place:?}"
                );
            }
        }
    }
}

#[test]
fn a_circle_in_an_even_density_gains_its_area() {
    let even = Weights::grid(vec![vec![3.0; 40]; 40], Rect::new((0.0, 0.0), (400.0, 400.0)))
        .with_density(true);
    let plan = Analysis::builder()
        .weights(even)
        .build()
        .unwrap()
        .sites(&SiteRequest::new(2.0).with_count(2), &Run::default())
        .unwrap();
    for site in plan.sites() {
        assert_near(site.gain(), 12.0 * PI, 1e-4);
        assert_near(site.upper_bound().unwrap(), 12.0 * PI, 1e-9);
    }
}

/// The sets of points that a unit circle can reach, as bits: each circle through two of them, found by
/// bisection on distances alone, and each about one.
fn reachable_sets(space: Space, points: &[((f64, f64), f64)]) -> Vec<u64> {
    let mut centers: Vec<(f64, f64)> = points.iter().map(|own| own.0).collect();
    for (a, b) in centers
        .clone()
        .iter()
        .flat_map(|&a| points.iter().map(move |b| (a, b.0)))
        .filter(|&(a, b)| a != b && space.distance(a, b) < 2.0)
    {
        // Newton's method on the two distances, from the left of the middle.
        let squash = if space == Space::Plane { 1.0 } else { 0.5 };
        let lean = (1.0 / space.distance(a, b).powi(2) - 0.25).sqrt();
        let mut own = (
            0.5 * (a.0 + b.0) - lean * (b.1 - a.1) / squash,
            0.5 * (a.1 + b.1) + lean * (b.0 - a.0) * squash,
        );
        for _ in 0..8 {
            let [here, east, north] = [own, (own.0 + 1e-6, own.1), (own.0, own.1 + 1e-6)]
                .map(|at| [a, b].map(|end| space.distance(at, end) - 1.0));
            let [[p, q], [r, s]] =
                [east, north].map(|moved| [0, 1].map(|k| (moved[k] - here[k]) * 1e6));
            own = (
                own.0 - (here[0] * s - here[1] * r) / (p * s - q * r),
                own.1 - (p * here[1] - q * here[0]) / (p * s - q * r),
            );
        }
        centers.push(own);
    }
    let set = |&center: &(f64, f64)| {
        (0..)
            .zip(points)
            .filter(|own| space.distance(center, own.1.0) <= 1.0 + 1e-8)
            .map(|own| 1 << own.0)
            .sum()
    };
    let mut sets: Vec<u64> = centers.iter().map(set).collect();
    sets.sort_unstable();
    sets.dedup();
    sets
}

#[test]
fn among_points_sites_and_pairs_are_the_best_there_are() {
    for (space, seed) in SPACES.into_iter().flat_map(|space| (0..5).map(move |seed| (space, seed)))
    {
        let points = space.points(seed, 24);
        let (sets, analysis) = (
            reachable_sets(space, &points),
            space.builder().weights(Weights::points(points.clone())).build().unwrap(),
        );
        let weight = |set: u64| {
            (0..).zip(&points).filter(|own| set >> own.0 & 1 == 1).map(|own| own.1.1).sum::<f64>()
        };
        let one = sets.iter().map(|&set| weight(set)).fold(0.0, f64::max);
        let plan = analysis.sites(&SiteRequest::new(space.length(1.0)), &Run::default()).unwrap();
        assert_eq!(
            (plan.sites()[0].gain(), plan.sites()[0].upper_bound()),
            (one, Some(one)),
            "{space:?}, {seed}"
        );

        let two = sets
            .iter()
            .flat_map(|a| sets.iter().map(move |b| a | b))
            .map(weight)
            .fold(0.0, f64::max);
        let layout = analysis
            .place(&PlaceRequest::most_coverage(2, space.length(1.0)), &Run::default())
            .unwrap();
        assert_eq!(
            (check_figures(&analysis, &layout, space), layout.upper_bound()),
            (two, Some(two)),
            "{space:?}, {seed}"
        );
        let all =
            analysis.place(&PlaceRequest::fewest(space.length(1.0), 1.0), &Run::default()).unwrap();
        assert_eq!(check_figures(&analysis, &all, space), weight(u64::MAX));
        assert!(all.is_optimal() && all.lower_bound() == Some(all.circles().len()));
    }
}

#[test]
fn circles_that_only_touch_points_reach_them() {
    let lattice = (0..49).map(|i| ((f64::from(i % 7), f64::from(i / 7)), 1.0));
    let analysis = Analysis::builder().weights(Weights::points(lattice)).build().unwrap();
    for (radius, most) in [(0.5, 2.0), (0.499_999, 1.0), (1.0, 5.0), (2.0, 14.0)] {
        let plan = analysis.sites(&SiteRequest::new(radius), &Run::default()).unwrap();
        assert_eq!(
            (plan.sites()[0].gain(), plan.sites()[0].upper_bound()),
            (most, Some(most)),
            "{radius}"
        );
    }
}

#[test]
fn three_points_on_one_circle_take_one_circle() {
    let analysis = Analysis::builder()
        .weights(Weights::points([(8.0, 5.0), (8.0, 1.0), (6.0, 3.0)].map(|own| (own, 1.0))))
        .build()
        .unwrap();
    let layout = analysis.place(&PlaceRequest::fewest(2.0, 1.0), &Run::default()).unwrap();
    assert_eq!((layout.circles().len(), layout.circles()[0].center()), (1, Point::new(8.0, 3.0)));
}

/// Points are laid a metre within a circle's rim. So large a circle
/// differs from its cap by hundreds of metres.
#[test]
fn a_large_circle_among_points_is_exact_on_the_ellipsoid() {
    use geographiclib_rs::DirectGeodesic;
    for km in [2000.0, 9000.0] {
        let on_rim = |turn: u32| {
            let (lat, lon): (f64, f64) =
                Geodesic::wgs84().direct(20.0, 30.0, 10.0 + 72.0 * f64::from(turn), 1e3 * km - 1.0);
            ((lon, lat), 1.0)
        };
        let analysis =
            Space::Earth.builder().weights(Weights::points((0..5).map(on_rim))).build().unwrap();
        for (radius, most) in [(km, 5.0), (km - 0.002, 4.0)] {
            let plan =
                analysis.sites(&SiteRequest::new(Length::km(radius)), &Run::default()).unwrap();
            let site = &plan.sites()[0];
            assert!(
                site.gain() <= most
                    && site.upper_bound() == Some(site.gain())
                    && (site.gain() == 5.0) == (radius == km),
                "{radius}: {site:?}"
            );
        }
    }
}

#[test]
fn among_points_centres_keep_to_the_region_unless_they_are_free() {
    // The place between the two points is in the notch.
    let notched = polygon![(x: 0.0, y: 0.0), (x: 3.0, y: 0.0), (x: 3.0, y: 5.0), (x: 2.0, y: 5.0), (x: 2.0, y: 1.0), (x: 1.0, y: 1.0), (x: 1.0, y: 5.0), (x: 0.0, y: 5.0)];
    let analysis = Analysis::builder()
        .region(notched)
        .weights(Weights::points([((0.7, 4.0), 2.0), ((2.3, 4.0), 3.0)]))
        .build()
        .unwrap();
    for (radius, is_free, most) in [(1.0, false, 3.0), (1.0, true, 5.0), (1.31, false, 5.0)] {
        let layout = analysis
            .place(
                &PlaceRequest::most_coverage(1, radius).with_free_centers(is_free),
                &Run::default(),
            )
            .unwrap();
        assert_eq!(
            (layout.coverage().weight().unwrap().covered(), layout.is_optimal()),
            (most, true)
        );
        let Scene::Plane(scene) = analysis.scene().unwrap() else { unreachable!() };
        assert_eq!(scene.region().unwrap().contains(layout.circles()[0].center()), !is_free);
    }
}

#[test]
fn a_layout_for_a_spread_weight_beats_sites_in_turn_and_meets_its_target() {
    for space in SPACES {
        for weights in space.spreads(5) {
            let existing = space.circles([(space.at(2.0, 2.0), 1.0)]);
            let (analysis, radius) = (
                space.builder().circles(existing).weights(weights).build().unwrap(),
                space.length(1.1),
            );
            let place = |request: PlaceRequest| {
                analysis.place(&request.with_max_evaluations(400), &Run::default()).unwrap()
            };
            let in_turn = analysis
                .sites(&SiteRequest::new(radius).with_count(3).with_epsilon(0.1), &Run::default())
                .unwrap();
            let together =
                check_figures(&analysis, &place(PlaceRequest::most_coverage(3, radius)), space);
            assert!(
                together >= counted(&analysis, in_turn.to_circles()) * (1.0 - 1e-6),
                "{space:?}"
            );
            for target in [0.8, 1.0] {
                let layout = place(PlaceRequest::fewest(radius, target));
                let (covered, total) = (
                    check_figures(&analysis, &layout, space),
                    layout.coverage().weight().unwrap().total(),
                );
                let least =
                    layout.circles().last().and_then(|own| own.weight_lost_if_removed()).unwrap();
                assert!(
                    covered >= (target - 1e-10) * total && covered - least < target * total,
                    "{space:?}, {target}"
                );
            }
        }
    }
}

#[test]
fn a_choice_is_the_best_of_all_for_ground_and_every_weight() {
    for space in SPACES {
        let sites: Vec<_> = space
            .points(7, 8)
            .into_iter()
            .map(|(place, size)| (place, 0.9 + size / 50.0))
            .collect();
        let weights = space
            .spreads(6)
            .into_iter()
            .chain([Weights::points(space.points(8, 60))])
            .map(Some)
            .chain([None]);
        for weights in weights {
            let builder = space
                .builder()
                .circles(space.circles([(space.at(1.0, 1.0), 1.0)]))
                .region(space.rect(4.5).to_polygon());
            let analysis = weights
                .into_iter()
                .fold(builder.candidates(space.circles(sites.clone())), AnalysisBuilder::weights)
                .build()
                .unwrap();
            let mut best = [0.0_f64; 9];
            for bits in (0..256u32).filter(|bits| [1, 2, 3, 8].contains(&bits.count_ones())) {
                let chosen = (0..8).filter(|site| bits >> site & 1 == 1).map(|site| sites[site]);
                best[bits.count_ones() as usize] =
                    best[bits.count_ones() as usize].max(counted(&analysis, space.circles(chosen)));
            }
            let choose = |request| analysis.choose(&request, &Run::default());
            let three = choose(ChoiceRequest::best(3)).unwrap();
            assert_near(check_figures(&analysis, &three, space), best[3], 1e-10);
            assert!(
                three.is_optimal()
                    && three
                        .circles()
                        .iter()
                        .all(|own| own.center() == sites[own.candidate().unwrap()].0.into())
            );
            assert_near(three.upper_bound().unwrap(), best[3], 1e-10);

            let coverage = three.coverage();
            let whole =
                coverage.weight().map_or(coverage.region_area().unwrap(), |own| own.total());
            let fewest = choose(ChoiceRequest::fewest(0.5 * (best[2] + best[3]) / whole)).unwrap();
            assert_eq!((fewest.circles().len(), fewest.lower_bound()), (3, Some(3)));
            assert_near(
                check_figures(
                    &analysis,
                    &choose(ChoiceRequest::fewest_without_loss()).unwrap(),
                    space,
                ),
                best[8],
                1e-10,
            );
            if best[8] < 0.999 * whole {
                let refusal = choose(ChoiceRequest::fewest(1.0)).unwrap_err().to_string();
                assert!(
                    refusal
                        .contains(&format!("at most {}%", (1e8 * best[8] / whole).floor() / 1e6)),
                    "{refusal}"
                );
            }
        }
    }
}

/// Caps of 91° at the poles cover the sphere, and no other two of these do.
#[test]
fn candidates_may_lie_all_over_the_earth() {
    let rows = [
        [0.0, 0.0, 95.0],
        [30.0, 90.0, 91.0],
        [120.0, 0.0, 95.0],
        [-120.0, 0.0, 95.0],
        [0.0, -90.0, 91.0],
    ];
    let analysis = Analysis::builder()
        .earth(Earth::Unit)
        .candidates(Circles::lon_lat(rows, Unit::Degrees(1.0)))
        .build()
        .unwrap();
    let layout = analysis.choose(&ChoiceRequest::fewest(1.0), &Run::default()).unwrap();
    let mut chosen: Vec<_> = layout.circles().iter().map(|own| own.candidate().unwrap()).collect();
    chosen.sort_unstable();
    assert_eq!(chosen, [1, 4]);
    assert_near(layout.coverage().covered(), 4.0 * PI, 1e-12);
}
