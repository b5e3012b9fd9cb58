//! Tables as people save them.

use std::f64::consts::PI;
use std::io::Write;
use std::process::Stdio;

use crate::{Desk, assert_near};

/// Two disks of radii 1.5 and 2, far apart.
const AREA: f64 = 6.25 * PI;

#[test]
fn every_form_gives_the_clean_result() {
    let utf16: Vec<u8> = "\u{feff}x\ty\tr\r\n-1.5\t0\t1.5\r\n9\t9\t2"
        .encode_utf16()
        .flat_map(u16::to_le_bytes)
        .collect();
    let forms: [&[u8]; 14] = [
        &utf16,
        &utf16[2..],
        b"\xef\xbb\xbfx,y,r\r-1.5,0,1.5\r9,9,2\r",
        b"name,x,y,r\nZ\xfcrich,-1.5,0,1.5\nGen\xe8ve,9,9,2\n",
        b"sep=;\nX;Y;R\n-1.000,5;0;1,5\n9;9;2\n",
        b"CircleStats, spring 2026\n\n x , y , r \n,,\n-1.5 , 0 , 1.5\n# moved\n9,9,2,\n",
        b"Radius (m),note,Northing,Easting\n1.5,\"a, b\nc\",0,-1.5\n2,,9,9\n",
        b"x_km,y_km,radius_m\n-1.5,0,1500\n9,9,2000\n",
        b"# x y r\n  -1.5   0  1.5\n9\t9 2\n",
        b"-1.5 0 1.5\n9 9 2\n",
        b"-1,5;0;1,5\n9;9;2\n",
        b"a,-1.5,0,1.5\nb,9,9,2\n",
        b"x,y,r\n\"1,234.5\",0,1.5\nx,y,r\n9,9,2\n",
        "centerX|centerY|r\n−1.5|0|1.5\n9|9|2\n".as_bytes(),
    ];
    let desk = Desk::with(&[]);
    for form in forms {
        desk.write("c.csv", form);
        assert_near(&desk.json("area c.csv")["covered_area"], AREA, 1e-14);
    }
}

#[test]
fn what_is_ambiguous_is_asked_about() {
    for (text, asked, flags) in [
        ("x\ty\tr\n0\t0\t1,500\n9\t9\t2\n", "--decimal", "--decimal comma"),
        ("x,y,lon,lat,r\n0,0,1,1,1.5\n9,9,1,1,2\n", "--xy", "--xy x,y"),
        ("a,b,c\n0,0,1.5\n9,9,2\n", "--xy", "--xy a,b --radius-column c"),
        ("1,0,0,1.5\n2,9,9,2\n", "no header", "--xy 2,3 --radius-column 4"),
        (
            "x,y,radius_m,radius_km\n0,0,1.5,0\n9,9,2,0\n",
            "--radius-column",
            "--radius-column radius_m",
        ),
    ] {
        let desk = Desk::with(&[("c.csv", text)]);
        desk.refuses("area c.csv", &[asked]);
        assert_near(&desk.json(&format!("area c.csv {flags}"))["covered_area"], AREA, 1e-14);
    }
}

#[test]
fn no_row_is_dropped_in_silence() {
    for (text, line) in [
        ("x,y,r,name\n0,0,1,\"open\n5,5,1,b\n9,9,1,c\n", "line 2"),
        ("x,y,r\n0,0,1\nTotal,,1\n", "line 3"),
        ("id,x,y,r\n#1,0,0,1\n#2,9,oops,1\n", "line 3"),
        ("oops,zero,1\n5,5,1\n", "line 1"),
    ] {
        Desk::with(&[("c.csv", text)]).refuses("area c.csv", &[line]);
    }
}

#[test]
fn a_long_table_on_standard_input_keeps_its_line_numbers() {
    let desk = Desk::with(&[]);
    let mut child =
        desk.command("area -").stdin(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    child
        .stdin
        .take()
        .unwrap()
        .write_all(format!("x,y,r\n{}0,0,x\n", "0.25,0.25,1\n".repeat(300_000)).as_bytes())
        .unwrap();
    let said = String::from_utf8(child.wait_with_output().unwrap().stderr).unwrap();
    assert!(said.contains("standard input, line 300002"), "{said}");
}

#[test]
fn the_unit_of_radii_serves_a_bare_radius_too() {
    let desk = Desk::with(&[
        ("c.csv", "lon,lat\n1,1"),
        ("b.csv", "x,y,z\n0,0,0"),
        ("r.wkt", crate::SQUARE),
    ]);
    for command in ["area c.csv", "site --region r.wkt"] {
        let area =
            |radius| desk.json(&format!("{command} --radius {radius}"))["covered_area"].clone();
        assert_eq!(area("12 --radius-unit mi"), area("12mi"));
    }
    desk.refuses("surface b.csv --radius 1km", &["bare"]);
}

#[test]
fn a_row_of_totals_draws_a_warning() {
    let rows = "id,x,y,z,r\na,0,0,0,1\nb,1,0,0,1\n";
    let desk = Desk::with(&[("plain.csv", rows), ("summed.csv", &format!("{rows}Total,1,0,0,2"))]);
    for command in ["area", "surface"] {
        assert_eq!(desk.warnings(&format!("{command} plain.csv")), "");
        assert!(desk.output(&format!("{command} summed.csv"), 0).1.contains("last row, `Total`"));
    }
}

#[test]
fn rows_behind_ditto_marks_and_a_faulty_first_row_are_not_lost() {
    for (text, flags, line) in [
        (
            "name,owner,x,y\na,Acme,0,0\nb,\",3,0\nc,\",6,0\nd,Acme,9,0\n",
            "--skip-invalid",
            "line 3",
        ),
        (
            "name,owner,band,x,y,mast,height\na,Acme,7,0,0,1,2\nb,\",\",3,0,1,2\n",
            "--skip-invalid",
            "line 3",
        ),
        ("x,y\n0,0\ny,x\n3,0\n", "--skip-invalid", "another header"),
        ("a,0,O.5\nb,3,0\nc,6,0\n", "--xy 2,3", "line 1"),
        ("a,NA,NA\nb,3,0\nc,6,0\n", "--xy 2,3", "line 1"),
        ("x,y\n0,0\n#N/A,#N/A\n", "--threads 1", "line 3"),
    ] {
        Desk::with(&[("c.csv", text)]).refuses(&format!("area c.csv --radius 1 {flags}"), &[line]);
    }
}

#[test]
fn rows_that_are_skipped_or_filtered_leave_the_others_their_numbers() {
    let desk = Desk::with(&[(
        "c.csv",
        "band,x,y,r\n7,0,0,1\n7,,,1\n1.1,oops,0,1\n07,9,0,-1\n7,6,0,2\n1.10,20,0,3\n",
    )]);
    desk.refuses("area c.csv", &["line 3", "--skip-invalid"]);
    assert!(desk.warnings("area c.csv --skip-invalid").contains("3 rows (lines 3, 4, 5)"));
    let json = desk.json("area c.csv --skip-invalid --circles-where band=7 --per-circle each.csv");
    assert_near(&json["covered_area"], 5.0 * PI, 1e-14);
    assert_eq!((&json["skipped_rows"], &json["per_circle"][1]["id"]), (&1.into(), &"5".into()));
    // A row that the filter leaves out need not be valid.
    assert_near(
        &desk.json("area c.csv --circles-where band=1.10")["covered_area"],
        9.0 * PI,
        1e-14,
    );
    desk.refuses("area c.csv --circles-where band=8", &["no row has band=8"]);
    desk.refuses("area c.csv --circles-where band=1.1 --skip-invalid", &["no row has a usable"]);
}

#[test]
fn rows_in_doubt_draw_a_warning() {
    for (text, word) in [
        ("name,x,y\na,0,0\n# b,5,5\n", "as a comment"),
        ("name,lon,lat\na,7.1,50.2\nb,0,0\n", "placeholder"),
        ("# in feet\nx,y\n0,0\n", "speak of `feet`"),
        ("x y height mast\n0 0 5 6\n9 9 7\n", "fewer cells"),
        ("x,y\n0.125,0.125\n3.125,0.125\n6.125,0.125\n9.125,0.1", "cut short"),
    ] {
        let said = Desk::with(&[("c.csv", text)]).warnings("area c.csv --radius 1m");
        assert!(said.contains(word), "{text}: {said}");
    }
}

#[test]
fn people_get_a_line_on_each_file_and_scripts_the_same_as_json() {
    let desk =
        Desk::with(&[("c.csv", "Name;Long;Lat;Range (mi)\na;1,5;1;3\n"), ("r.wkt", crate::SQUARE)]);
    let line = "area c.csv --region r.wkt --edges straight";
    assert_eq!(
        desk.output(line, 0).1,
        "read c.csv: CSV, 1 row; lon = `Long`, lat = `Lat`, radius = `Range (mi)` in mi, id = `Name`; degrees\n\
         read r.wkt: WKT, 1 feature; degrees, straight edges\n"
    );
    let inputs = &desk.json(line)["inputs"];
    assert_eq!(
        [&inputs[0]["columns"]["lon"], &inputs[0]["radius_unit"], &inputs[1]["edges"]],
        ["Long", "mi", "straight"]
    );
}
