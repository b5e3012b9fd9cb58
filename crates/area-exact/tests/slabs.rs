//! Every question against slabs, which share no geometry with it, at full precision.

use area_baselines::slabs::{self, Cells, area_where};
use area_exact::{area_in, covered, exclusive, parts_on_map, per_circle, uncovered};
use geom_core::problems::{AreaInput, EarthAreaInput, Scene};
use geom_core::{Circle, Context, Earth, Point, Polygon, Rect, Region, Vector, scenes};
use rand::RngExt;

/// Holds the areas by depth, the overlaps and the figures of each circle to the `cells`, to within
/// this share of the covered area.
#[track_caller]
fn check(scene: &Scene, cells: &Cells, within: f64, label: impl std::fmt::Debug) {
    let scale = area_where(cells, |disks| !disks.is_empty()).max(1.0);
    let agree = |what: &str, found: f64, truth: f64| {
        assert!((found - truth).abs() <= within * scale, "{label:?}, {what}: {found}, not {truth}");
    };
    for (less, &found) in area_in(scene, &Context::default()).unwrap().at_least().iter().enumerate()
    {
        agree("depth", found, area_where(cells, |disks| disks.len() > less));
    }
    let shares = per_circle(scene).unwrap();
    let mut truths = vec![0.0; shares.len()];
    cells.iter().for_each(|(disks, area)| disks.iter().for_each(|&own| truths[own] += area));
    for (own, share) in shares.iter().enumerate() {
        agree("a circle's area", share.area, truths[own]);
        agree("lost", share.lost_if_removed, cells.get(&vec![own]).copied().unwrap_or(0.0));
    }
    let mut left = cells.clone();
    left.remove(&Vec::new());
    for overlap in exclusive(scene, 100_000).unwrap() {
        agree("an overlap", overlap.area(), left.remove(overlap.circles()).unwrap_or(0.0));
    }
    left.values().for_each(|&area| agree("a missing overlap", 0.0, area));
    if let Scene::Plane(input) = scene {
        let inside = area_where(cells, |_| true);
        agree("covered", covered(input).parts().iter().map(|part| part.area()).sum(), inside);
        agree(
            "gaps",
            uncovered(input).area(),
            input.region().map_or(0.0, |own| own.area() - inside),
        );
    }
}

#[test]
fn random_scenes_and_whole_number_ones() {
    for seed in 0..600 {
        let mut rng = Context::new(seed).rng(0);
        let ties =
            AreaInput::new(scenes::whole_number_circles(&mut rng, 1 + seed as usize % 12, 7));
        let input = match seed % 3 {
            0 => scenes::synthetic(seed, 9, 1 + seed as usize % 14).unwrap(),
            1 => ties.within(scenes::whole_number_region(&mut rng, 7)),
            _ => ties,
        };
        let cells = slabs::in_plane(input.circles(), input.region());
        check(&input.with_depth(3).into(), &cells, 1e-13, seed);
    }
}

#[test]
fn scenes_that_lie_far_apart_keep_their_digits() {
    for seed in 0..120 {
        let mut rng = Context::new(seed).rng(0);
        let (mut circles, mut polygons, mut cells) = (Vec::new(), Vec::new(), Cells::new());
        for shift in [Vector::default(), Vector::new(6e6, 5e6), Vector::new(-3e11, 1e11)] {
            let own = scenes::whole_number_circles(&mut rng, 5, 6);
            let corners = [(0.0, 1.0), (7.0, 0.0), (3.0, 7.0)].map(Point::from);
            let region = seed.is_multiple_of(2).then(|| Region::polygon(corners).unwrap());
            for (disks, area) in slabs::in_plane(&own, region.as_ref()) {
                cells.insert(disks.iter().map(|disk| disk + circles.len()).collect(), area);
            }
            let moved = |own: &Circle| {
                Circle::new(own.center().x + shift.x, own.center().y + shift.y, own.radius())
                    .unwrap()
            };
            circles.extend(own.iter().map(moved));
            polygons.extend(region.map(|_| Polygon::new(corners.map(|corner| corner + shift))));
        }
        let input = AreaInput::new(circles).maybe_within(Region::new(polygons).ok());
        check(&input.with_depth(2).into(), &cells, 1e-12, seed);
    }
}

#[test]
fn a_circle_keeps_its_own_digits_beside_far_or_huge_things() {
    let check = |list: &[[f64; 3]], region: Option<Region>, share: f64| {
        let circles: Vec<_> =
            list.iter().map(|&[x, y, radius]| Circle::new(x, y, radius).unwrap()).collect();
        let input = AreaInput::new(circles).maybe_within(region);
        let (truth, scene) =
            (share * std::f64::consts::PI * list[0][2].powi(2), input.clone().into());
        let own = per_circle(&scene).unwrap()[0];
        let alone =
            exclusive(&scene, 100).unwrap().into_iter().find(|set| set.circles() == [0]).unwrap();
        let part = covered(&input)
            .parts()
            .into_iter()
            .map(|part| part.area())
            .min_by(f64::total_cmp)
            .unwrap();
        for found in [own.area, own.lost_if_removed, alone.area(), part] {
            assert!((found / truth - 1.0).abs() < 1e-12, "{list:?}: {found}, not {truth}");
        }
    };
    check(&[[1e9, 1e9, 1e-7], [-1e9, 3.0, 1e-7]], None, 1.0);
    check(&[[6e6, 5e6, 1.0], [0.0, 0.0, 1.0], [1.0, 0.0, 1.0]], None, 1.0);
    // An edge a billion radii long halves it.
    let half = Region::polygon([(-3e9, -1e9), (3e9, 1e9), (0.0, 4e9)]).unwrap();
    check(&[[0.375, 0.125, 1.1]], Some(half), 0.5);
}

#[test]
fn crowds_along_a_curve() {
    for (seed, jitter) in [(0, 0.0), (1, 1e-4), (2, 0.05)] {
        let mut rng = Context::new(seed).rng(0);
        let circle = |i| {
            let x = f64::from(i) / 25.0;
            Circle::new(x, 3.0 * (x / 5.0).sin(), 2.0 + jitter * rng.random::<f64>()).unwrap()
        };
        let input = AreaInput::new((0..90).map(circle).collect());
        let input = input.maybe_within(
            (seed > 0).then(|| Region::polygon([(-1.0, -3.0), (6.0, 1.0), (1.0, 5.0)]).unwrap()),
        );
        let cells = slabs::in_plane(input.circles(), input.region());
        check(&input.with_depth(3).into(), &cells, 1e-12, seed);
    }
}

/// Caps of up to this many radians about a place, and enough far specks to have them charted if
/// asked.
fn on_earth(seed: u64, largest: f64, is_charted: bool) -> (EarthAreaInput, Cells) {
    let mut rng = Context::new(seed).rng(0);
    let earth = [Earth::Sphere, Earth::Wgs84][seed as usize % 2];
    let (lon, lat) = [(10.0, 45.0), (178.0, -20.0), (-60.0, 68.0)][seed as usize % 3];
    let mut circle = |_| {
        let radius = earth.radius() * largest * rng.random_range(0.2..1.0);
        earth
            .circle(lon + rng.random_range(-9.0..9.0), lat + rng.random_range(-9.0..9.0), radius)
            .unwrap()
    };
    let mut circles: Vec<_> = (0..5).map(&mut circle).collect();
    let corners = Rect::new((lon - 6.0, lat - 3.0), (lon + 5.0, lat + 4.0));
    let region = (seed % 4 < 2).then(|| earth.region([corners]).unwrap());
    let cells = slabs::on_earth(&circles, region.as_ref(), earth);
    // Circles of no radius cover nothing.
    circles.extend(
        (0..if is_charted { 400 } else { 0 }).map(|_| earth.circle(lon, lat, 0.0).unwrap()),
    );
    (EarthAreaInput::new(circles).maybe_within(region).with_depth(3), cells)
}

#[test]
fn caps_on_the_sphere_and_on_wgs84() {
    for seed in 0..24 {
        let (input, cells) = on_earth(seed, [0.1, 0.5, 2.4][seed as usize / 8], false);
        check(&input.clone().into(), &cells, 1e-11, seed);
        let inside = area_where(&cells, |disks| !disks.is_empty());
        let parts = |covered| {
            parts_on_map(&input, covered, 0.01).unwrap().iter().map(|part| part.area).sum::<f64>()
        };
        // The polygons keep within 10 m of an outline that is under 100,000 km long.
        assert!((parts(true) - inside).abs() < 1e-5 * inside, "{seed}");
        assert!(
            (parts(false) - area_where(&cells, <[usize]>::is_empty)).abs() < 1e-5 * inside,
            "{seed}"
        );
    }
}

#[test]
fn caps_on_a_chart() {
    for seed in 0..24 {
        let (input, cells) = on_earth(seed, [0.1, 0.5, 2.4][seed as usize / 8], true);
        check(&input.into(), &cells, 1e-11, seed);
    }
}
