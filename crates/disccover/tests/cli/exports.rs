use std::f64::consts::PI;

use crate::{Desk, LENS, SQUARE, TWO, assert_near};

const HALVES: &str = r#"{"type": "FeatureCollection", "features": [
  {"type": "Feature", "properties": {"name": "=1+1"}, "geometry": {"type": "Polygon", "coordinates": [[[0,0],[2,0],[2,4],[0,4],[0,0]]]}},
  {"type": "Feature", "properties": {"name": "east"}, "geometry": {"type": "Polygon", "coordinates": [[[2,0],[4,0],[4,4],[2,4],[2,0]]]}}]}"#;

fn number(cell: &str) -> serde_json::Value {
    cell.parse::<f64>().unwrap().into()
}

#[test]
fn groups_are_measured_apart_and_their_names_stay_text() {
    let desk = Desk::with(&[("r.geojson", HALVES), ("c.csv", "x,y,r\n2,2,1\n4,4,1")]);
    desk.ok("area c.csv --region r.geojson --by name --out by.csv");
    let rows = desk.rows("by.csv");
    assert_eq!(rows[0]["name"], "'=1+1");
    assert_near(&number(&rows[0]["covered_area"]), 0.5 * PI, 1e-14);
    assert_near(
        &desk.json("area c.csv --region r.geojson --where name=EAST")["covered_area"],
        0.75 * PI,
        1e-14,
    );
    desk.refuses("area c.csv --region r.geojson --by nam", &["name"]);
}

#[test]
fn a_county_under_several_circles_is_covered_exactly() {
    let desk = Desk::with(&[
        ("r.wkt", "POLYGON ((-77.46 38.76, -77.43 38.76, -77.44 38.79, -77.46 38.76))"),
        ("c.csv", "lon,lat\n-77.5,38.72\n-77.3,38.8\n-77.45,38.94\n-77.6,38.66\n-77.45,38.59"),
    ]);
    assert_eq!(desk.json("area c.csv --region r.wkt --radius 20km")["coverage"], 1.0);
}

#[test]
fn each_circle_loses_what_it_alone_covers() {
    let desk = Desk::with(&[("c.csv", TWO)]);
    let listed = desk.json("area c.csv --per-circle p.csv");
    assert_eq!(listed["per_circle"][0]["area"].to_string(), desk.rows("p.csv")[0]["area"]);
    for row in desk.rows("p.csv") {
        assert_near(&number(&row["area"]), PI, 1e-14);
        assert_near(&number(&row["lost_if_removed"]), PI - LENS, 1e-14);
    }
}

#[test]
fn shapes_across_the_antimeridian_and_round_a_pole_are_read_back() {
    let desk = Desk::with(&[
        ("c.csv", "lon,lat,radius_km\n179.5,10,300\n20,-89,500"),
        ("none.csv", "lon,lat,radius_km\n0,0,1"),
    ]);
    let covered = desk.json("area c.csv --covered c.geojson --tolerance 1m")["covered_area"]
        .as_f64()
        .unwrap();
    assert_near(&desk.json("area none.csv --region c.geojson")["region_area"], covered, 1e-5);
}

#[test]
fn an_output_never_replaces_an_input() {
    let desk = Desk::with(&[("c.csv", TWO), ("r.wkt", SQUARE)]);
    desk.refuses("area c.csv --per-circle ./c.csv", &["c.csv"]);
    desk.refuses("area c.csv --region r.wkt --gaps r.wkt", &["r.wkt"]);
    assert_eq!([desk.read("c.csv"), desk.read("r.wkt")], [TWO, SQUARE]);
}

/// On the unit sphere, a cap of radius t has the area 2π(1 − cos t), and the equator halves one on
/// it.
#[test]
fn circles_groups_and_gaps_on_the_sphere() {
    let boxes = HALVES
        .replace("[[0,0],[2,0],[2,4],[0,4],[0,0]]", "[[0,0],[90,0],[0,90],[0,0]]")
        .replace("[[2,0],[4,0],[4,4],[2,4],[2,0]]", "[[0,0],[0,-90],[90,0],[0,0]]");
    let cap = |degrees: f64| 2.0 * PI * (1.0 - degrees.to_radians().cos());
    // With the repeats, there are enough circles for a chart.
    for repeats in [1, 500] {
        let rows =
            "lon,lat,radius_deg\n45,0,20\n".to_owned() + &"45,0,5\n".repeat(repeats) + "0,60,10";
        let desk = Desk::with(&[("r.geojson", &boxes), ("c.csv", &rows)]);
        let found = desk.json(
            "area c.csv --region r.geojson --earth unit --edges geodesic --by name --per-circle p.csv --gaps g.geojson",
        );
        assert_near(&found["groups"][0]["covered_area"], 0.5 * (cap(20.0) + cap(10.0)), 1e-11);
        assert_near(&found["groups"][1]["covered_area"], 0.5 * cap(20.0), 1e-11);
        assert_near(&found["per_circle"][0]["lost_if_removed"], cap(20.0) - cap(5.0), 1e-11);
        assert_eq!(found["per_circle"][1]["lost_if_removed"], 0.0);
        assert_near(&found["per_circle"][repeats + 1]["area"], 0.5 * cap(10.0), 1e-11);
        assert_near(&found["gaps"][0], PI - cap(20.0) - 0.5 * cap(10.0), 1e-5);
    }
}

#[test]
fn the_tolerance_is_kept_beside_a_giant_circle_or_refused() {
    let region = "POLYGON ((0 0, 40000 0, 40000 4, 0 4, 0 0))";
    let desk =
        Desk::with(&[("r.wkt", region), ("c.csv", "x,y,r\n20000,-399999998,4e8\n9,9,1\n9,19,1")]);
    assert_eq!(desk.json("area c.csv --region r.wkt --covered c.geojson")["tolerance"], 1e-4);
    let written: serde_json::Value = serde_json::from_str(&desk.read("c.geojson")).unwrap();
    let ring = written["features"][0]["geometry"]["coordinates"][0].as_array().unwrap();
    let corners: Vec<[f64; 2]> =
        ring.iter().map(|point| [0, 1].map(|k| point[k].as_f64().unwrap())).collect();
    for edge in corners.windows(2).filter(|edge| edge[0][1] > 0.0 && edge[1][1] > 0.0) {
        let [x, y] = [0, 1].map(|k| 0.5 * (edge[0][k] + edge[1][k]));
        assert!((2.0 - (x - 2e4).powi(2) / 8e8 - y).abs() < 1e-4, "{edge:?}");
    }
    desk.refuses("area c.csv --covered c.wkt --tolerance 1e-4", &["cannot be kept", "--tolerance"]);
    assert!(desk.json("area c.csv --covered c.wkt")["tolerance"].as_f64().unwrap() > 2e-3);
    desk.refuses("area c.csv --covered c.wkt --tolerance 0.001km", &["has a unit", "--tolerance"]);
}
