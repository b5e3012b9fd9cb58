use std::f64::consts::PI;

use crate::{Desk, SQUARE, assert_near};

#[test]
fn a_disk_in_a_corridor_loses_two_segments() {
    let desk = Desk::with(&[("r.wkt", "POLYGON ((0 0, 500 0, 500 1, 0 1, 0 0))")]);
    let best = PI / 3.0 + 0.75f64.sqrt();
    let site = &desk.json("site --region r.wkt --radius 1 --plot s.svg")["sites"][0];
    assert_near(&site["gain"], best, 1e-9);
    assert!((best..=best + 1e-4 * PI).contains(&site["upper_bound"].as_f64().unwrap()));
    desk.refuses("site --region r.wkt --radius 1 --method uniform --epsilon 1e-9", &["epsilon"]);
}

#[test]
fn sites_stop_when_all_is_covered() {
    let desk = Desk::with(&[("r.wkt", SQUARE)]);
    let found = desk.json("site --region r.wkt --radius 2.5 --count 50 --out s.csv");
    assert!(found["sites"].as_array().unwrap().len() < 9);
    assert_near(&desk.json("area s.csv --region r.wkt")["covered_area"], 16.0, 1e-12);
}

#[test]
fn gaps_with_true_arcs_are_read_back_as_a_region() {
    let desk = Desk::with(&[("r.wkt", SQUARE), ("c.csv", "x,y,r\n0,0,3\n4,4,1")]);
    desk.ok("area c.csv --region r.wkt --gaps g.wkt");
    let [read, direct] = ["g.wkt", "r.wkt --existing c.csv"]
        .map(|ground| desk.json(&format!("site --radius 1.5 --region {ground}")));
    assert_near(&read["region_area"], 16.0 - 2.5 * PI, 1e-12);
    assert_near(&read["sites"][0]["gain"], direct["sites"][0]["gain"].as_f64().unwrap(), 1e-6);
}

#[test]
fn on_the_earth_the_gain_is_recomputed_and_has_no_bound() {
    let desk = Desk::with(&[("wide.wkt", "POLYGON ((0 0, 80 0, 80 60, 0 60, 0 0))")]);
    let region = "--region {root}/experiments/south_africa.geojson";
    let site = &desk.json(&format!("site {region} --radius 500km --out s.csv"))["sites"][0];
    assert!(site.get("upper_bound").is_none() && site["lat"].as_f64().unwrap() < -22.0);
    assert_near(
        &desk.json(&format!("area s.csv {region}"))["covered_area"],
        site["gain"].as_f64().unwrap(),
        1e-12,
    );
    desk.refuses("site --region wide.wkt --radius 500km", &["km"]);
}
