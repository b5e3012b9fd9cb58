use std::f64::consts::PI;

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
    assert!(desk.output("place --region r.wkt --count 1 --out a.shp", 2).1.contains(".csv"));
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

/// A strip along a meridian, and a circle that reaches it from afar.
const STRIP: &str = "POLYGON ((-2 -18, 2 -18, 2 18, -2 18, -2 -18))";

#[test]
fn on_the_earth_only_true_gaps_are_filled() {
    let desk = Desk::with(&[("r.wkt", STRIP)]);
    let line = "place --region r.wkt --existing old.csv --radius 300km --target 1 --max-evaluations 300 --out new.csv";
    // The last two hold the place opposite the strip.
    for (old, is_covered) in
        [("75,0,8700", true), ("75,0,8500", false), ("100,0,11500", true), ("100,0,11200", false)]
    {
        desk.write("old.csv", format!("lon,lat,radius_km\n{old}"));
        let (before, found) = (desk.json("area old.csv --region r.wkt"), desk.json(line));
        assert_eq!(
            (before["coverage"] == 1.0, found["count"] == 0),
            (is_covered, is_covered),
            "{old}"
        );
        // What is open is a sliver along one side, which circles 500 km apart cover.
        assert!(found["count"].as_u64().unwrap() <= 8, "{old}: {}", found["count"]);
        let rows: String = desk
            .rows("new.csv")
            .iter()
            .map(|row| format!("\n{},{},300", row["lon"], row["lat"]))
            .collect();
        desk.write("all.csv", format!("lon,lat,radius_km\n{old}{rows}"));
        assert_near(&desk.json("area all.csv --region r.wkt")["coverage"], 1.0, 1e-12);
    }
}

/// The box reaches 2,200 km from its middle, where a flat circle is 3 % too small. Each island is a
/// square whose corners are 0.99 of a radius from its middle.
#[test]
fn far_from_the_middle_a_circle_has_its_true_size() {
    let island = |lon: f64| {
        format!("(({0} -0.7, {1} -0.7, {1} 0.7, {0} 0.7, {0} -0.7))", lon - 0.7, lon + 0.7)
    };
    let desk =
        Desk::with(&[("r.wkt", &format!("MULTIPOLYGON ({}, {})", island(-20.0), island(20.0)))]);
    let flags = "--region r.wkt --earth sphere --radius 1deg";
    assert_eq!(desk.json(&format!("place {flags} --target 1 --max-evaluations 2000"))["count"], 2);
    assert_near(
        &desk.json(&format!("site {flags} --count 2 --epsilon 1e-3"))["coverage"],
        1.0,
        1e-7,
    );
    let smallest =
        desk.json("place --region r.wkt --earth sphere --count 2 --max-evaluations 3000");
    assert_near(&smallest["radius"], 6371.0088 * 0.7f64.to_radians().cos().powi(2).acos(), 1e-4);
}

#[test]
fn a_clock_that_has_run_out_still_gives_a_plan_that_meets_its_target() {
    let town = "POLYGON ((21.55 48.13, 21.58 48.13, 21.58 48.15, 21.55 48.15, 21.55 48.13))";
    let desk = Desk::with(&[
        ("r.wkt", town),
        ("old.csv", "lon,lat,radius_km\n21.56,48.14,0.9\n21.575,48.14,0.9"),
    ]);
    for (more, target) in [("", 1.0), ("", 0.9), (" --existing old.csv", 1.0)] {
        let found = desk.json(&format!(
            "place --region r.wkt --radius 180m --target {target} --max-seconds 1e-6{more}"
        ));
        assert!(
            found["coverage"].as_f64().unwrap() >= target - 1e-12
                && found["count"].as_u64().unwrap() <= 72,
            "{more}"
        );
        assert_eq!(found["details"]["evaluations"], 0);
        let (last, whole) = (
            found["circles"].as_array().unwrap().last().unwrap(),
            found["region_area"].as_f64().unwrap(),
        );
        assert!(
            found["covered_area"].as_f64().unwrap() - last["lost_if_removed"].as_f64().unwrap()
                < target * whole
        );
    }
}

/// Eleven are known to be enough.
#[test]
fn the_radars_gaps_take_few_more() {
    let files = "--existing {root}/experiments/nexrad_wsr88d.csv --region {root}/experiments/usa_contiguous.geojson";
    let found = Desk::with(&[])
        .json(&format!("place {files} --radius 230km --target 1 --max-evaluations 200"));
    assert!(found["count"].as_u64().unwrap() <= 12, "{}", found["count"]);
    assert_near(&found["coverage"], 1.0, 1e-12);
}

#[cfg(unix)]
#[test]
fn an_interrupt_gives_the_best_so_far() {
    use std::io::{BufRead, BufReader};
    use std::process::{Command, Stdio};
    let desk = Desk::with(&[("r.wkt", SQUARE)]);
    let mut command =
        desk.command("place --region r.wkt --radius 0.3 --target 1 --max-seconds 1e6 --out p.csv");
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    let mut said = BufReader::new(child.stderr.take().unwrap()).lines().map(Result::unwrap);
    assert!(said.any(|line| line.starts_with("read ")));
    // The handler is set just after the files are read.
    std::thread::sleep(std::time::Duration::from_secs(1));
    assert!(
        Command::new("sh")
            .args(["-c", &format!("kill -INT {}", child.id())])
            .status()
            .unwrap()
            .success()
    );
    assert!(
        said.any(|line| line.contains("interrupted"))
            && child.wait_with_output().unwrap().status.success()
    );
    assert_near(&desk.json("area p.csv --region r.wkt")["coverage"], 1.0, 1e-12);
}

const DEPOTS: &str = "name,latitude,longitude,range_mi,phone,note\nNorth,60,10,50,007,=A1\nTwin,60,10,20,12,\nSouth,50,10,50,13,\"a, b\"";
const TOWNS: &str = "lat,lon,people\n60.1,10,5\n50.1,10,7\n40,10,8";

#[test]
fn chosen_sites_keep_their_columns_and_are_read_back() {
    let desk = Desk::with(&[("d.csv", DEPOTS), ("t.csv", TOWNS)]);
    let weights = "--weights t.csv --weight-field people";
    for out in ["o.csv", "o.geojson"] {
        let found = desk.json(&format!(
            "place --candidates d.csv {weights} --target max --out {out} --plot p.png"
        ));
        let listed = |key: &str| {
            found["circles"]
                .as_array()
                .unwrap()
                .iter()
                .map(|own| own[key].clone())
                .collect::<Vec<_>>()
        };
        assert_eq!(
            (listed("id"), listed("weight_lost_if_removed")),
            (vec!["South".into(), "North".into()], vec![7.0.into(), 5.0.into()])
        );
        assert_eq!(
            (&found["not_chosen"][0], &found["lower_bound"], &found["optimal"]),
            (&"Twin".into(), &2.into(), &true.into())
        );
        let again = desk.json(&format!("area {out} {weights}"));
        assert_eq!(
            [&again["covered_weight"], &again["covered_area"]],
            [&found["covered_weight"], &found["covered_area"]]
        );
        assert_eq!(again["warnings"], serde_json::json!([]));
    }
    let rows = desk.rows("o.csv");
    assert_eq!(
        [&rows[0]["note"], &rows[1]["note"], &rows[1]["phone"], &rows[1]["name"]],
        ["a, b", "'=A1", "007", "North"]
    );
    let shapes: serde_json::Value = serde_json::from_str(&desk.read("o.geojson")).unwrap();
    assert_eq!(
        [
            &shapes["features"][0]["properties"]["phone"],
            &shapes["features"][1]["properties"]["phone"]
        ],
        [&serde_json::json!(13), &"007".into()]
    );
}

#[test]
fn one_file_may_hold_the_existing_sites_and_the_candidates() {
    let desk = Desk::with(&[("s.csv", "id,x,y,state\na,0,0,open\nb,0.5,0,planned\nc,5,0,planned")]);
    let found = desk.json("place --existing s.csv --circles-where state=open --candidates s.csv --candidates-where state=planned --radius 1 --count 1");
    assert_eq!(found["circles"][0]["id"], "c");
    assert_near(&found["upper_bound"], std::f64::consts::TAU, 1e-12);
    desk.write("r.wkt", SQUARE);
    let said = desk
        .warnings("place --existing s.csv --candidates s.csv --radius 1 --count 1 --region r.wkt");
    assert!(said.contains("--candidates-layer or --candidates-where"), "{said}");
    desk.write("odd.csv", "a,b\n1,2");
    desk.refuses(
        "place --existing s.csv --candidates odd.csv --radius 1 --count 1",
        &["odd.csv", "--candidates-columns"],
    );
}

#[test]
fn radii_that_may_not_be_the_ones_meant_draw_a_warning() {
    let desk = Desk::with(&[
        ("r.wkt", SQUARE),
        ("bare.csv", "x,y\n1,1"),
        ("plain.csv", "x,y,r\n1,1,0.01"),
        ("far.csv", "x,y,RANGE\n1,1,0.01"),
        ("earth.csv", "lon,lat,radius_km\n1,1,5"),
    ]);
    let place = |files: &str| {
        format!("place --region r.wkt --radius 1 --count 1 --max-evaluations 9 {files}")
    };
    assert_eq!(desk.warnings(&place("--existing plain.csv")), "");
    assert!(desk.warnings(&place("--existing far.csv")).contains("far.csv: its column `RANGE`"));
    assert_eq!(desk.warnings(&place("--existing far.csv --radius-column RANGE")), "");
    assert!(
        desk.warnings(&place("--existing bare.csv --candidates plain.csv"))
            .contains("--radius serves only the existing")
    );
    desk.refuses(
        &place("--existing bare.csv --candidates earth.csv"),
        &["earth.csv", "on the Earth, and the existing circles as in a plane"],
    );
}

#[test]
fn a_chosen_candidate_that_repeats_an_existing_site_is_named() {
    let desk = Desk::with(&[
        ("own.csv", "id,x,y\nold,0,0"),
        ("new.csv", "id,x,y\nagain,0.0009,0\nfar,9,0"),
        ("near.csv", "id,x,y\nbeside,0.002,0"),
        ("own-earth.csv", "id,lon,lat\nold,180,-16.123456"),
        ("new-earth.csv", "id,lon,lat\nagain,-180,-16.12346\nfar,170,-16"),
    ]);
    for (radius, space) in [("1", ""), ("5km", "-earth")] {
        let line = format!(
            "place --radius {radius} --existing own{space}.csv --candidates new{space}.csv"
        );
        let said = desk.warnings(&format!("{line} --count 2"));
        assert!(
            said.contains("`again` is all but the same circle as the existing `old`"),
            "{said}"
        );
        assert_eq!(desk.warnings(&format!("{line} --count 1")), "");
    }
    assert_eq!(
        desk.warnings("place --radius 1 --existing own.csv --candidates near.csv --count 1"),
        ""
    );
}

#[test]
fn existing_circles_that_take_one_of_several_radii_draw_a_warning() {
    let desk =
        Desk::with(&[("r.wkt", SQUARE), ("bare.csv", "x,y\n1,1"), ("own.csv", "x,y,r\n1,1,1")]);
    let said = |flags| desk.warnings(&format!("place --region r.wkt --max-evaluations 9 {flags}"));
    assert!(said("--existing bare.csv --radii 1,2").contains("all get the first"));
    assert_eq!(
        said("--existing bare.csv --radii 1,1") + &said("--existing own.csv --radii 1,2"),
        ""
    );
}

#[test]
fn a_name_for_reach_is_named_and_others_are_not() {
    let desk = Desk::with(&[("new.csv", "lon,lat\n1,0")]);
    let said = |name: &str| {
        desk.write("own.csv", format!("lon,lat,{name}\n0,0,3"));
        desk.warnings("place --radius 1km --count 1 --existing own.csv --candidates new.csv")
    };
    for name in
        ["Catchment (km)", "reach", "coverage_km", "buff_dist", "service_ra", "max_range_mi"]
    {
        assert!(said(name).contains(&format!("`{name}` is not used")), "{name}");
    }
    for name in ["service", "catchment_population", "elevation_m", "distance_to_road_km", "km"] {
        assert_eq!(said(name), "", "{name}");
    }
}

#[test]
fn the_candidates_projection_is_not_taken_for_degrees() {
    let desk =
        Desk::with(&[("own.csv", "lon,lat\n33.5,-14.5"), ("utm.csv", "lon,lat\n600000.5,8400000")]);
    let line = |files| format!("place --radius 1km --count 1 --existing {files}");
    for files in
        ["own.csv --candidates utm.csv --crs 32736", "utm.csv --candidates own.csv --crs 32736"]
    {
        desk.refuses(&line(files), &["own.csv", "hold degrees", "--candidates-crs"]);
    }
    for files in [
        "own.csv --candidates utm.csv --candidates-crs 32736",
        "utm.csv --candidates own.csv --crs 32736 --candidates-crs 4326",
    ] {
        let area = desk.json(&line(files))["covered_area"].as_f64().unwrap();
        assert!((area - 2.0 * PI).abs() < 1e-6, "{area}");
    }
}

#[test]
fn a_candidates_unused_columns_are_not_read_back_as_its_circle() {
    let desk = Desk::with(&[
        ("plane.csv", "x,y,size,radius\n0,0,2,9"),
        ("earth.csv", "lon,lat,size_km,Radius_m\n0,0,2,9"),
    ]);
    for file in [
        "plane.csv --candidates-radius-column size",
        "earth.csv --candidates-radius-column size_km",
    ] {
        desk.ok(&format!("place --count 1 --out new.csv --candidates {file}"));
        let area = desk.json("area new.csv")["covered_area"].as_f64().unwrap();
        assert!((area - 4.0 * PI).abs() < 1e-6, "{area}");
    }
}

#[test]
fn a_column_that_the_new_radius_displaces_is_named() {
    let point = r#"{"type":"Feature","properties":{"diameter_km":40},"geometry":{"type":"Point","coordinates":[0,0]}}"#;
    let desk = Desk::with(&[
        ("own.csv", "x,y,service_radius\n0,0,3"),
        ("bare.csv", "x,y\n10,0"),
        ("far.csv", "x,y,reach,diameter\n20,0,2,8"),
        ("own.geojson", point),
        ("earth.csv", "lon,lat\n1,0"),
        ("survey.csv", "x,y,RANGE\n0,0,28W"),
    ]);
    let place = |files: &str| format!("place --radius 1 --count 1 --existing {files}");
    let area = |line: &str| desk.json(line)["covered_area"].as_f64().unwrap() / PI;

    let line = place("own.csv --candidates bare.csv");
    let said = desk.warnings(&line);
    assert!(said.contains("own.csv: `service_radius` is not used"), "{said}");
    assert!(said.contains("--radius-column"), "{said}");
    assert!((area(&line) - 2.0).abs() < 1e-12);
    assert!((area(&format!("{line} --radius-column service_radius")) - 10.0).abs() < 1e-12);
    desk.refuses(&format!("{line} --radius-column servis"), &["own.csv", "no column `servis`"]);

    let line = place("bare.csv --candidates far.csv");
    assert!(desk.warnings(&line).contains("--candidates-radius-column"));
    assert!((area(&format!("{line} --candidates-radius-column reach")) - 5.0).abs() < 1e-12);
    assert!((area(&format!("{line} --candidates-radius-column diameter")) - 17.0).abs() < 1e-12);
    desk.refuses(&format!("{line} --candidates-radius-column r"), &["far.csv", "no column `r`"]);

    let line = "place --radius 1km --count 1 --existing own.geojson --candidates earth.csv";
    assert!(desk.warnings(line).contains("`diameter_km` is not used"));
    assert!((area(&format!("{line} --radius-column diameter_km")) - 401.0).abs() < 1e-2);

    desk.refuses(&place("survey.csv --candidates bare.csv"), &["`28W`", "rename the column"]);
}

#[test]
fn a_radius_with_a_unit_that_stays_on_a_map_draws_a_warning() {
    let desk = Desk::with(&[
        ("e.csv", "x,y,r\n1e6,6e6,500"),
        ("w.csv", "x,y\n1.01e6,6e6"),
        ("range.csv", "lon,lat,RANGE\n9,47,3"),
    ]);
    let line = "site --existing e.csv --crs EPSG:3857 --weights w.csv --weights-crs EPSG:3857 --radius 3km";
    assert!(desk.warnings(line).contains("taken as 3000 units of the map"));
    assert!(!desk.warnings(&format!("{line} --radius-unit m")).contains("units of the map"));
    desk.refuses(
        "site --existing range.csv --weights range.csv --radius 3km",
        &["`RANGE` gives the radii"],
    );
}

#[test]
fn plans_that_cannot_be_made_say_why() {
    let desk = Desk::with(&[("d.csv", DEPOTS), ("t.csv", TOWNS), ("flat.csv", "x,y,r\n0,0,1")]);
    let weights = "--weights t.csv --weight-field people";
    desk.refuses(
        &format!("place --candidates d.csv {weights} --target 90%"),
        &["d.csv", "at most 60%", "12 of 20", "--target max"],
    );
    desk.refuses(&format!("place {weights} --earth wgs84 --count 2"), &["--radius"]);
    desk.refuses(
        &format!("site {weights} --radius 9km --method uniform"),
        &["only ground", "--weights"],
    );
    desk.refuses(
        "place --candidates flat.csv --existing d.csv --count 1",
        &["flat.csv", "x and y"],
    );
    desk.refuses(
        "place --candidates d.csv --count 1 --method gradient",
        &["`select`", "lagrangian"],
    );
    assert!(desk.output("place --radius 1 --count 1", 2).1.contains("--candidates"));
    assert!(
        desk.warnings("place --candidates d.csv --radius 5km --count 1")
            .contains("--radius plays no part")
    );
}

#[test]
fn a_plan_says_what_it_adds_and_where() {
    let district = |name: &str, south: i32| {
        let north = south + 10;
        format!(
            r#"{{"type": "Feature", "properties": {{"name": "{name}"}}, "geometry": {{"type": "Polygon",
            "coordinates": [[[9,{south}], [11,{south}], [11,{north}], [9,{north}], [9,{south}]]]}}}}"#
        )
    };
    let features = [district("low", 35), district("mid", 45), district("top", 55)].join(",");
    let desk = Desk::with(&[
        ("d.csv", DEPOTS),
        ("t.csv", TOWNS),
        ("old.csv", "lat,lon,range_mi\n40,10,5"),
        ("r.geojson", &format!(r#"{{"type": "FeatureCollection", "features": [{features}]}}"#)),
    ]);
    let scene = "--existing old.csv --weights t.csv --weight-field people --region r.geojson";
    let choice = format!("place {scene} --candidates d.csv --candidates-id-column phone");
    for line in [format!("{choice} --count 1"), format!("site {scene} --radius 9km")] {
        let found = desk.json(&format!("{line} --by name"));
        assert_eq!(found["gain"], 7.0);
        let covered = [0, 1, 2].map(|own| found["groups"][own]["covered_weight"].as_f64());
        assert_eq!(covered, [8.0, 7.0, 0.0].map(Some));
        assert!(desk.ok(&line).contains(", to the 40 % before"));
        desk.refuses(&format!("{line} --by nme"), &["nme", "name"]);
    }
    assert_eq!(desk.json(&format!("{choice} --count 1 --plot m.svg"))["circles"][0]["id"], "13");
    assert!(desk.read("m.svg").contains(">13</text>"));
    assert!(desk.ok(&format!("{choice} --target 30%")).contains("met with no new circle"));

    // Two circles that overlap add more than the sum of their losses.
    let desk = Desk::with(&[("c.csv", "x,y,r\n0,0,1\n1,0,1"), ("old.csv", "x,y,r\n9,9,1")]);
    let union = 4.0 * std::f64::consts::FRAC_PI_3 + 0.75f64.sqrt();
    assert_near(
        &desk.json("place --existing old.csv --candidates c.csv --count 2")["gain"],
        union,
        1e-12,
    );
}
