use crate::{Desk, SQUARE, assert_near};

const QUICK: &str = "place --region r.wkt --set effort=0.1";

/// Heppes and Melissen (1997) proved these radii the smallest for a unit square.
#[test]
fn the_smallest_radius_is_the_proven_one_and_covers() {
    let desk = Desk::with(&[("r.wkt", SQUARE)]);
    for (count, radius) in [
        (2, 5f64.sqrt() / 4.0),
        (3, 65f64.sqrt() / 16.0),
        (5, 0.326_160_58),
        (7, 1.0 / (1.0 + 7f64.sqrt())),
    ] {
        let found = desk.json(&format!("{QUICK} --count {count} --out p.csv"));
        assert_near(&found["radius"], 4.0 * radius, 1e-5);
        assert_near(&desk.json("area p.csv --region r.wkt")["covered_area"], 16.0, 1e-14);
    }
}

#[test]
fn a_target_is_met_by_the_fewest_disks() {
    let desk = Desk::with(&[("r.wkt", SQUARE), ("half.csv", "x,y,r\n1,1,1.42\n1,3,1.42")]);
    // Four disks of radius √2 cover the square, and three cover less than 96 %.
    assert_eq!(desk.json(&format!("{QUICK} --radius 1.42 --target 0.999"))["count"], 4);
    assert_eq!(
        desk.json(&format!("{QUICK} --radius 1.42 --target 0.999 --existing half.csv"))["count"],
        2
    );
    desk.refuses(&format!("{QUICK} --radius 1 --target 95"), &["target is 95", "--target", "to 1"]);
}

#[test]
fn a_seed_gives_one_layout_on_any_threads() {
    let desk = Desk::with(&[("r.wkt", SQUARE)]);
    let [one, three] = [1, 3].map(|threads| {
        desk.json(&format!("{QUICK} --radii 1,1,0.9,1.5,0.4 --seed 5 --threads {threads}"))
    });
    assert_eq!(one["circles"], three["circles"]);
}

#[test]
fn every_method_keeps_to_the_budget() {
    let desk = Desk::with(&[("r.wkt", SQUARE)]);
    for method in disccover::methods("place").unwrap() {
        let found = desk.json(&format!(
            "place --region r.wkt --count 9 --radius 0.8 --max-evaluations 77 --method {}",
            method.name
        ));
        assert!(found["details"]["evaluations"].as_u64().unwrap() <= 77, "{}", method.name);
    }
}

#[test]
fn iqpd_refuses_a_concave_region_and_names_the_default() {
    let desk = Desk::with(&[("r.wkt", "POLYGON ((0 0, 4 0, 1 1, 0 4, 0 0))")]);
    desk.refuses(
        "place --region r.wkt --count 3 --radius 1 --method iqpd",
        &["convex", "`gradient`"],
    );
}

#[test]
fn on_the_earth_the_smallest_radius_covers() {
    let desk = Desk::with(&[("r.wkt", "POLYGON ((175 50, -170 50, -170 60, 175 60, 175 50))")]);
    desk.ok(&format!("{QUICK} --earth wgs84 --count 5 --out p.csv --plot p.png"));
    assert_eq!(desk.json("area p.csv --region r.wkt")["coverage"], 1.0);
}

#[test]
fn a_region_that_looks_like_degrees_draws_a_warning() {
    let desk = Desk::with(&[]);
    let line =
        "place --region {root}/experiments/south_africa.geojson --count 2 --max-evaluations 20";
    assert!(desk.output(line, 0).1.contains("look like degrees"));
    assert_eq!(desk.warnings(&format!("{line} --earth wgs84")), "");
}

#[test]
fn flags_that_do_not_fit_are_named() {
    let desk = Desk::with(&[("r.wkt", crate::SQUARE)]);
    desk.refuses("place --region r.wkt --radius 1 --target 95", &["--target"]);
    desk.refuses("place --region r.wkt --count 1 --max-seconds 0", &["--max-seconds"]);
    assert!(desk.output("place --region r.wkt", 2).1.contains("--radii"));
    assert!(desk.output("place --region r.wkt --count 1 --out a.geojson", 2).1.contains(".csv"));
}

/// The coverage of disks whose areas add up to the square's.
fn coverage(desk: &Desk, count: u32, flags: &str) -> f64 {
    let radius = 4.0 / (f64::from(count) * std::f64::consts::PI).sqrt();
    let line = format!("place --region r.wkt --count {count} --radius {radius} {flags}");
    desk.json(&line)["coverage"].as_f64().unwrap()
}

#[test]
fn every_method_searches_and_beats_random_search() {
    let desk = Desk::with(&[("r.wkt", SQUARE)]);
    for count in [12, 100] {
        let at = |method: &str, evaluations: u32| {
            coverage(&desk, count, &format!("--method {method} --max-evaluations {evaluations}"))
        };
        let floor = at("random-search", 1000);
        for method in disccover::methods("place").unwrap().iter().map(|method| method.name) {
            let found = at(method, 1000);
            assert!(found > at(method, 1), "{method} with {count} disks does not search");
            assert!(
                method == "random-search" || found > floor + 0.02,
                "{method}: {found}, {floor}"
            );
        }
    }
}

#[test]
fn iqpds_forces_and_growth_are_apart_and_its_steps_are_counted() {
    let desk = Desk::with(&[("r.wkt", SQUARE)]);
    let with = |set: &str| coverage(&desk, 60, &format!("--method iqpd --set {set}"));
    let [all, forces, neither] = ["growth=true", "growth=false", "expansion=false"].map(with);
    assert!(forces != all && forces > neither + 0.02, "{all}, {forces}, {neither}");
    let line = "place --region r.wkt --count 60 --radius 0.3 --method iqpd --set encircling=false";
    let details = &desk.json(&format!("{line} --set growth=false --set steps=7"))["details"];
    assert_eq!([&details["force_steps"], &details["evaluations"]], [7, 0]);
}
