//! `area --circles-by` and `--radius-steps`, and shares as percentages.

use std::f64::consts::{PI, TAU};

use crate::{Desk, LENS, SQUARE, assert_near};

#[test]
fn each_operator_covers_what_its_circles_do() {
    let desk = Desk::with(&[("c.csv", "owner,x,y\nZ,0,0\nA,0,0\nZ,1,0\n"), ("r.wkt", SQUARE)]);
    let groups = &desk.json("area c.csv --radius 1 --depth 2 --circles-by Owner")["circle_groups"];
    assert_eq!([&groups[0]["name"], &groups[1]["name"]], ["Z", "A"]);
    assert_near(&groups[0]["covered_area"], TAU - LENS, 1e-14);
    assert_near(&groups[0]["at_least"][1], LENS, 1e-14);
    assert_eq!(groups[1]["at_least"][1], 0.0);
    desk.ok("area c.csv --radius 1 --circles-by owner --region r.wkt --out t.csv");
    assert_near(
        &desk.rows("t.csv")[1]["coverage"].parse::<f64>().unwrap().into(),
        PI / 64.0,
        1e-14,
    );
    desk.refuses("area c.csv --radius 1 --circles-by ownr", &["did you mean `owner`"]);
}

#[test]
fn on_the_earth_groups_and_steps_are_caps() {
    let desk = Desk::with(&[("c.csv", "mode,lon,lat\nbus,0,0\nrail,90,0\nbus,0,80\n")]);
    let json = desk.json(
        "area c.csv --earth unit --circles-by mode --radius-steps 20deg,600arcmin --plot curve.svg",
    );
    let cap = |degrees: f64| TAU * (1.0 - degrees.to_radians().cos());
    assert_near(&json["covered_area"], 3.0 * cap(20.0), 1e-12);
    assert_near(&json["circle_groups"][0]["covered_area"], 2.0 * cap(20.0), 1e-12);
    assert_near(&json["radius_steps"][1]["radius"], 10f64.to_radians(), 1e-14);
    assert_near(&json["radius_steps"][1]["covered_area"], 3.0 * cap(10.0), 1e-12);
    assert!(desk.read("curve.svg").contains("Radius (rad)"));
}

#[test]
fn steps_stand_beside_the_circles_own_radii() {
    let desk = Desk::with(&[("c.csv", "x,y,r\n0,0,3\n"), ("r.wkt", SQUARE)]);
    let json = desk.json("area c.csv --region r.wkt --radius-steps 1,2,9 --out t.csv");
    assert_near(&json["covered_area"], 9.0 * PI / 4.0, 1e-14);
    assert_near(&json["radius_steps"][1]["coverage"], PI / 16.0, 1e-14);
    assert_eq!(desk.rows("t.csv")[2]["coverage"], "1");
    desk.refuses("area c.csv --radius-steps 1km", &["x and y have none"]);
}

#[test]
fn a_target_may_be_a_percentage() {
    let desk = Desk::with(&[("r.wkt", SQUARE)]);
    let line = |target| {
        format!("place --region r.wkt --radius 1.5 --max-evaluations 200 --target {target}")
    };
    assert_eq!(desk.json(&line("70%"))["circles"], desk.json(&line("0.7"))["circles"]);
    desk.refuses(&line("70"), &["90%"]);
}
