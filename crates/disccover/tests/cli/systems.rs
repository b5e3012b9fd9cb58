//! Edges and coordinate systems, as the command takes them.

use std::f64::consts::{PI, TAU};

use crate::{Desk, assert_near};

fn geojson(code: Option<u32>, kind: &str, coordinates: &str) -> String {
    let crs = code.map_or_else(String::new, |code| {
        format!(r#""crs":{{"type":"name","properties":{{"name":"EPSG:{code}"}}}},"#)
    });
    format!(
        r#"{{"type":"Feature",{crs}"properties":{{"name":"a"}},"geometry":{{"type":"{kind}","coordinates":{coordinates}}}}}"#
    )
}

/// The areas are from GEOS and PROJ on dense polygons, and from GeographicLib.
#[test]
fn an_edge_is_its_formats_unless_it_is_chosen() {
    let (straight, geodesic) = (946_785.311_374_6, 935_051.862_203_8);
    let desk = Desk::with(&[
        ("c.csv", "lon,lat,radius_km\n-109,49.1,30\n"),
        ("r.json", &geojson(None, "Polygon", "[[[-95,45],[-95,49],[-123,49],[-123,45],[-95,45]]]")),
        ("r.wkt", "POLYGON ((-95 45, -95 49, -123 49, -123 45, -95 45))"),
    ]);
    for (flags, area, is_warned) in [
        ("r.json", straight, false),
        ("r.json --edges geodesic", geodesic, false),
        ("r.wkt", geodesic, true),
        ("r.wkt --edges geodesic", geodesic, false),
        ("r.wkt --edges straight", straight, false),
    ] {
        let line = format!("area c.csv --region {flags}");
        assert_near(&desk.json(&line)["region_area"], area, 1e-7);
        assert_eq!(desk.warnings(&line).contains("--edges"), is_warned, "{flags}");
    }
    let json = desk.json("area c.csv --region r.json --by name");
    assert_near(&json["groups"][0]["covered_area"], 763.366_146_57, 1e-6);
}

#[test]
fn a_band_goes_round_the_earth() {
    let band = geojson(None, "Polygon", "[[[-180,0],[180,0],[180,30],[-180,30],[-180,0]]]");
    let desk = Desk::with(&[("c.csv", "lon,lat,radius_deg\n180,0,10\n"), ("r.json", &band)]);
    let json = desk.json("area c.csv --region r.json --earth unit");
    assert_near(&json["region_area"], PI, 1e-10);
    assert_near(&json["covered_area"], 0.5 * TAU * (1.0 - 10f64.to_radians().cos()), 1e-10);
}

#[test]
fn a_ring_on_a_world_map_keeps_its_inside() {
    // Web Mercator's whole square, which ends where sin φ = tanh π.
    let side = "20037508.342789244";
    let square = format!(
        "POLYGON ((-{side} -{side}, {side} -{side}, {side} {side}, -{side} {side}, -{side} -{side}))"
    );
    let desk = Desk::with(&[("c.csv", "lon,lat,radius_deg\n5,5,1\n"), ("r.wkt", &square)]);
    let line = "area c.csv --region r.wkt --region-crs 3857 --earth unit";
    assert_near(&desk.json(line)["region_area"], 2.0 * TAU * PI.tanh(), 1e-9);
    assert_eq!(desk.warnings(line), "");
}

#[test]
fn files_in_different_zones_meet_on_the_earth() {
    let field =
        "[[[700000,5500000],[710000,5500000],[710000,5510000],[700000,5510000],[700000,5500000]]]";
    let desk = Desk::with(&[
        ("r.json", &geojson(Some(32632), "Polygon", field)),
        ("bare.json", &geojson(None, "Polygon", field)),
        ("same.json", &geojson(Some(25832), "Point", "[705000,5505000]")),
        ("numbers.json", &geojson(Some(32633), "Point", "[705000,5505000]")),
        ("place.csv", "x,y\n272400,5505900\n"),
    ]);
    let same = desk.json("area same.json --radius 1000 --region r.json --gaps gaps.geojson");
    assert_near(&same["coverage"], PI / 100.0, 1e-12);
    assert!(desk.read("gaps.geojson").contains("urn:ogc:def:crs:EPSG::32632"));
    assert_eq!(
        desk.json("area same.json --radius 1 --region gaps.geojson")["inputs"][1]["crs"],
        "EPSG:32632"
    );

    assert_eq!(desk.json("area numbers.json --radius 1000 --region r.json")["coverage"], 0.0);
    let line =
        "area place.csv --radius 1000 --crs 32633 --region bare.json --region-crs EPSG:32632";
    assert!(desk.warnings(line).contains("different coordinate systems"));
    assert_near(&desk.json(line)["covered_area"], PI, 1e-7);
    assert!(desk.warnings("area same.json --radius 1 --crs 2100").contains("names its own"));
}

#[test]
fn a_ring_of_random_corners_is_refused() {
    let corner = |i: u64| format!("{} {}", i * i * 7919 % 10_007, i * i * i * 104_729 % 10_009);
    let ring: Vec<String> = (1..=6000).chain([1]).map(corner).collect();
    let desk = Desk::with(&[
        ("c.csv", "x,y,r\n0,0,1\n"),
        ("r.wkt", &format!("POLYGON (({}))", ring.join(", "))),
    ]);
    desk.refuses("area c.csv --region r.wkt", &["crosses itself more than the limit of 200000"]);
}

#[test]
fn a_config_has_the_keys_of_the_flags() {
    let config = "problem = \"earth-area\"\ntrials = 1\n[[scenes]]\nkind = \"files\"\ncircles = \"c.csv\"\n\
        radius = \"1km\"\ncrs = \"EPSG:3857\"\nskip_invalid = true\ncircles_where = { band = 7 }\n\
        region = \"r.wkt\"\nedges = \"straight\"\nregion_crs = \"EPSG:4326\"\n[[methods]]\nname = \"exact\"\n";
    let desk = Desk::with(&[
        ("e.toml", config),
        ("c.csv", "band,x,y\n7,200000,200000\n7,,\n8,300000,300000\n"),
        ("r.wkt", crate::SQUARE),
    ]);
    assert!(desk.warnings("run e.toml --out out").contains("skipped 1 row"));
    assert_near(
        &desk.rows("out/trials.csv")[0]["covered_area"].parse::<f64>().unwrap().into(),
        PI,
        1e-7,
    );
}
