use std::f64::consts::PI;

use crate::{Desk, SQUARE, assert_near};

#[test]
fn depths_in_a_region_of_either_format() {
    let geojson =
        r#"{"type": "Polygon", "coordinates": [[[0, 0, 9], [0, 4, 9], [4, 4, 9], [4, 0, 9]]]}"#;
    let desk = Desk::with(&[
        ("c.csv", "x,y,r\n0,0,2\n0,0,1\n"),
        ("r.wkt", SQUARE),
        ("r.geojson", geojson),
    ]);
    for region in ["r.wkt", "r.geojson"] {
        let result = desk.json(&format!("area c.csv --region {region} --depth 3"));
        assert_near(&result["covered_area"], PI, 1e-14);
        assert_near(&result["coverage"], PI / 16.0, 1e-14);
        assert_near(&result["at_least"][1], PI / 4.0, 1e-14);
        assert_eq!(result["at_least"][2], 0.0);
    }
    assert!(desk.ok("area c.csv --region r.wkt").contains("19.63495 %"));
}

#[test]
fn bad_rows_name_the_file_the_line_and_the_fix() {
    for (text, words) in [
        ("x,y,r\n0,0,1\n\n1,NaN,1\n", &["c.csv, line 4", "`y`", "correct it"][..]),
        ("x,y,r\r\n0,0,1\r\n1,1,-2\r\n", &["c.csv, line 3", "radius -2", "give 0"]),
        ("x,y,r\n0,0,1\n1,,1\n", &["line 3", "empty"]),
        ("x,y,r\n0,0,1\n1,5,2,5,1\n", &["line 3", "5 cells"]),
        ("x,r\n0,1\n", &["c.csv, line 1", "missing", "--xy"]),
        ("x,y\n0,0\n", &["c.csv, line 1", "--radius"]),
        ("x,y,r\n", &["no rows"]),
        ("", &["empty"]),
    ] {
        Desk::with(&[("c.csv", text)]).refuses("area c.csv", words);
    }
}

#[test]
fn bad_regions_are_refused_and_odd_ones_noted() {
    let desk = Desk::with(&[("c.csv", "x,y,r\n0,0,9\n")]);
    let deep = "GEOMETRYCOLLECTION(".repeat(100_000);
    for (text, words) in [
        ("POLYGON ((0 0, 1 1, 2 2, 0 0))", &["no area"][..]),
        ("\nPOLYGON ((0 0, 1 x", &["r.wkt, line 2"]),
        ("POINT (1 1)", &["no polygon"]),
        (&deep, &["nest"]),
    ] {
        desk.write("r.wkt", text);
        desk.refuses("area c.csv --region r.wkt", words);
    }
    desk.write("r.wkt", "POLYGON ((0 0, 2 2, 2 0, 0 2, 0 0))");
    assert!(desk.output("area c.csv --region r.wkt", 0).1.contains("crosses itself at (1, 1)"));
}

#[test]
fn methods_and_parameters_are_checked() {
    let desk = Desk::with(&[("c.csv", "x,y,r\n0,0,1\n")]);
    desk.refuses("area c.csv --method quadtre", &["did you mean `quadtree`"]);
    desk.refuses("area c.csv --method quadtree --set nmin=3", &["did you mean `n_min`"]);
    desk.refuses("area c.csv --method quadtree --depth 2", &["`exact`"]);
    desk.output("area c.csv --depth 0", 2);
    assert_eq!(
        desk.json("area c.csv --method monte-carlo --set samples=1e3")["details"]["samples_drawn"],
        1000
    );
}
