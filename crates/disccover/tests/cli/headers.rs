//! Every word of a header counts, or is warned of.

use std::f64::consts::PI;

use crate::{Desk, assert_near};

/// Two places in Edinburgh's hemispheres, within a box that no misreading of them would fall in.
const CLEAN: &str = "lon,lat\n-3.2,55.95\n-3.17,55.96\n";
const BOX: &str = "POLYGON ((-3.21 55.9, -3.1 55.9, -3.1 55.97, -3.21 55.97, -3.21 55.9))";

#[test]
fn every_way_to_write_two_places_gives_the_same_area() {
    let desk = Desk::with(&[("c.csv", CLEAN), ("r.wkt", BOX)]);
    let line = "area c.csv --radius 2km --region r.wkt --edges straight";
    let expected = desk.json(line)["covered_area"].as_f64().unwrap();
    for text in [
        "LAT_DEG,LAT_MIN,LAT_SEC,LAT_DIR,LON_DEG,LON_MIN,LON_SEC,LON_DIR\n55,57,0,N,3,12,0,W\n55,57,36,N,3,10,12,W\n",
        "latd,latm,N/S,longd,longm,E/W\n55,57,N,3,12,W\n55,57.6,N,3,10.2,W\n",
        "lat_deg,lat_min,lon_deg,lon_min\n55,57,-3,12\n55,57.6,-3,10.2\n",
        "Latitude,Min,Hem,Longitude,Min,Hem\n55,57,N,3,12,W\n55,57.6,N,3,10.2,W\n",
        r#"[{"name": "\"NaN", "beds": NaN, "lat": 55.95, "lon": -3.2}, {"lat": 55.96, "lon": -3.17}]"#,
        "s_lat,s_lon\n55.95,-3.2\n55.96,-3.17\n",
        "12. LATITUDE83,13. LONGITUDE83\n55.95,-3.2\n55.96,-3.17\n",
        r#"{"columns": ["lat", "lon"], "index": ["a", "b"], "data": [[55.95, -3.2], [55.96, -3.17]]}"#,
        r#"[{"sites": [{"lat": 55.95, "lon": -3.2}]}, {"sites": [{"lat": 55.96, "lon": -3.17}]}]"#,
        "lat_deg,lat_min,lon_deg,lon_min,lat_dec,lon_dec\n1,1,1,1,55.95,-3.2\n1,1,1,1,55.96,-3.17\n",
        "lat,lon,lat_min,lat_max,lon_min,lon_max\n55.95,-3.2,1,2,3,4\n55.96,-3.17,1,2,3,4\n",
        "lat_rad,lon_rad\n0.9765117164908275,-0.05585053606381855\n0.9766862494160268,-0.055326937288220246\n",
        "latitudeE7,longitudeE7\n559500000,-32000000\n559600000,-31700000\n",
        "Latitude (°N),Longitude (°W)\n55.95,3.2\n55.96,3.17\n",
        "lat,lon\n55-57-0N,3-12-0W\n55-57-36N,3-10-12W\n",
        "lat_dms,lon_dms\n555700N,0031200W\n555736N,0031012W\n",
        "stop_id,stop_lat,stop_lon,2019,2020\na,55.95,-3.2,1,2\nb,55.96,-3.17,1,2\n",
        "Breitengrad;Längengrad\n55,95;-3,2\n55,96;-3,17\n",
        "latitude,longitude\ndegrees_north,degrees_west\n55.95,3.2\n55.96,3.17\n",
        "| lat | lon |\n|---|---|\n| 55.95 | -3.2 |\n| 55.96 | -3.17 |\n",
        "lon_lat;n\n-3.2, 55.95;a\n-3.17, 55.96;b\n",
        "where\n55°57'N 3°12'W\n55°57.6'N 3°10.2'W\n",
        "id,staff,beds,geom\na,1,2,POINT (-3.2 55.95)\nb,1,2,SRID=4326;POINT(-3.17 55.96)\n",
        "geom\n0101000020E61000009A999999999909C09A99999999F94B40\n\"{\"\"type\"\":\"\"Point\"\",\"\"coordinates\"\":[-3.17,55.96]}\"\n",
        r#"{"ttl": 5, "data": {"stations": [{"at": {"lat": 55.95, "lng": -3.2}}, {"at": {"lat": "55.96", "lng": -3.17}}]}}"#,
        "{\"lat\": 55.95, \"lon\": -3.2}\n{\"lon\": -3.17, \"lat\": 55.96}\n",
        r#"{"lat": {"0": 55.95, "1": 55.96}, "lon": {"0": -3.2, "1": -3.17}}"#,
        r#"<gpx><wpt lat="55.95" lon="-3.2"><name>a</name></wpt><wpt lat="55.96" lon="-3.17"/></gpx>"#,
    ] {
        desk.write("c.csv", text);
        assert_eq!(desk.warnings(line), "", "{text}");
        assert_near(&desk.json(line)["covered_area"], expected, 1e-9);
    }
    for (text, word) in [
        ("location\n\"1 High St\n(55.95, -3.2)\"\n\"(55.96, -3.17)\"\n", "latitude, longitude"),
        (
            "Latitude,,,Longitude,,\nDeg,Min,Sec,Deg,Min,Sec\n55,57,0,-3,12,0\n55,57,36,-3,10,12\n",
            "its minutes and seconds",
        ),
        ("name,at\na,55.95 -3.2 80.0 4.5\nb,55.96 -3.17 80.0 4.5\n", "latitude, longitude"),
        ("Lat (°N),Lon (°W)\n55.95,-3.2\n55.96,-3.17\n", "negative too"),
        ("lat_ed50,lon_ed50\n55.95,-3.2\n55.96,-3.17\n", "`ed50` is not understood"),
    ] {
        desk.write("c.csv", text);
        assert!(desk.warnings(line).contains(word), "{text}");
        assert_near(&desk.json(line)["covered_area"], expected, 1e-9);
    }
}

#[test]
fn a_radius_has_the_unit_of_its_header_or_its_cell() {
    for (name, cell, kilometres) in [
        ("Range (nautical miles)", "2", 3.704),
        ("radius_yd", "1000", 0.9144),
        ("radius", "2 nautical miles", 3.704),
        ("radius_km", "500m", 0.5),
        ("radius,radius_unit", "2,Miles", 3.218_688),
        ("Diameter (km)", "3", 1.5),
    ] {
        let desk = Desk::with(&[("c.csv", &format!("lon,lat,{name}\n5,5,{cell}\n"))]);
        assert_near(&desk.json("area c.csv")["covered_area"], PI * kilometres * kilometres, 1e-7);
    }
    let desk = Desk::with(&[
        ("mixed.csv", "lon,lat,r\n5,5,2 km\n6,6,2\n"),
        ("km.csv", "lon,lat,r_km\n5,5,2\n"),
    ]);
    desk.refuses("area mixed.csv --skip-invalid", &["line 3", "no unit"]);
    assert!(desk.warnings("area km.csv --radius-unit mi").contains("names its unit, km"));
}

#[test]
fn right_ascension_in_parts_is_in_hours_on_the_unit_sphere() {
    // Two caps of 1° on the equator, 4 minutes of time apart, which is 1°.
    let desk = Desk::with(&[
        ("hours.csv", "RA,Dec\n10:00:00,0\n10h04m00s,+00:00:00\n"),
        ("degrees.csv", "lon,lat\n150,0\n151,0\n"),
    ]);
    let json = desk.json("area hours.csv --radius 60arcmin");
    assert_eq!(json["unit"], "sr");
    let expected =
        desk.json("area degrees.csv --radius 1deg --earth unit")["covered_area"].as_f64().unwrap();
    assert_near(&json["covered_area"], expected, 1e-12);
}

#[test]
fn lengths_in_the_plane_are_converted_and_a_lawn_stays_a_lawn() {
    let lawn = |header| format!("{header}\n0,0\n20,0\n20,12\n0,12\n");
    let desk = Desk::with(&[
        ("m.csv", &lawn("x_m,y_m")),
        ("bare.csv", &lawn("x,y")),
        ("c.csv", "x_ft,y_yd,r\n16,5,10\n"),
        ("sites.csv", "lon,lat\n5,5\n"),
    ]);
    assert_near(&desk.json("area c.csv --region m.csv")["covered_area"], PI * 3.048 * 3.048, 1e-13);
    for name in ["m.csv", "bare.csv"] {
        assert_near(
            &desk.json(&format!("site --region {name} --radius 4m"))["region_area"],
            240.0,
            1e-14,
        );
    }
    assert!(desk.warnings("site --region bare.csv --radius 4m").contains("in metres"));
    desk.refuses("area sites.csv --radius 1km --region m.csv", &["in m", "--region-crs"]);
}

#[test]
fn a_plan_keeps_its_unit_beside_a_region_in_another() {
    let desk = Desk::with(&[
        ("m.csv", "x_m,y_m\n0,0\n9.144,0\n9.144,9.144\n0,9.144\n"),
        ("yd.csv", "x,y,units\n0,0,yd\n10,0,yd\n10,10,yd\n0,10,yd\n"),
    ]);
    desk.ok("site --region m.csv --radius 3yd --out plan.csv");
    assert_near(&desk.json("area plan.csv --region yd.csv")["covered_area"], 9.0 * PI, 1e-4);
}

#[test]
fn a_list_of_vertices_is_parted_by_a_column_that_names_its_rings() {
    let rows = "1,0,0\n1,4,0\n1,4,4\n1,0,4\n2,1,1\n2,2,1\n2,2,2\n2,1,2\n3,5,0\n3,6,0\n3,6,2\n";
    let desk = Desk::with(&[
        ("c.csv", "x,y,r\n0,0,1\n"),
        ("rings.csv", &format!("ring,x,y\n{rows}")),
        ("zones.csv", &format!("zone,x,y\n{rows}")),
        ("bare.csv", "1,0,0\n2,4,0\n3,4,4\n4,0,9\n"),
    ]);
    assert_eq!(desk.json("area c.csv --region rings.csv")["region_area"], 16.0);
    assert_eq!(
        desk.json("area c.csv --region zones.csv --by zone")["groups"][1]["region_area"],
        1.0
    );
    assert!(desk.warnings("area c.csv --region zones.csv").contains("not taken for a hole"));
    assert!(desk.warnings("area c.csv --region bare.csv").contains("counts its rows"));
}
