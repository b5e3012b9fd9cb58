//! What a planner does with a plan: its map, and the next round.

use crate::{Desk, assert_near};

/// Two districts of this unit, with this corner.
fn districts([x, y, unit]: [f64; 3]) -> String {
    let district = |(name, west): (&str, f64)| {
        let corners = [(0.0, 0.0), (2.0, 0.0), (2.0, 4.0), (0.0, 4.0), (0.0, 0.0)];
        let ring = corners.map(|own| format!("{} {}", x + unit * (west + own.0), y + unit * own.1));
        format!("{name},\"POLYGON (({}))\"\n", ring.join(", "))
    };
    "name,wkt\n".to_owned() + &[("west", 0.0), ("east", 2.0)].map(district).concat()
}

/// Each with the radius of a new circle.
fn desks() -> [(Desk, &'static str); 2] {
    let desk = |corner, circles| Desk::with(&[("r.csv", &districts(corner)), ("c.csv", circles)]);
    [
        (desk([0.0, 0.0, 1.0], "name,x,y,r\nA,1,1,1.5\n=B,3,3,0.5"), "0.7"),
        (
            desk(
                [34.0, -14.0, 0.1],
                "name,Lat,Long,radius_m\nA,-13.9,34.1,15000\n=B,-13.7,34.3,5000",
            ),
            "7km",
        ),
    ]
}

#[test]
fn a_plan_with_its_existing_circles_starts_the_next() {
    for (desk, radius) in desks() {
        let plan = |existing: &str, all: &str| {
            desk.json(&format!("site --existing {existing} --region r.csv --radius {radius} --count 2 --out-all {all}"))
        };
        let first = plan("c.csv", "one.geojson");
        let second = plan("one.geojson", "two.csv");
        let [before, after] = [&first, &second].map(|own| own["covered_area"].as_f64().unwrap());
        assert_near(&second["gain"], after - before, 1e-9);
        assert_near(&desk.json("area two.csv --region r.csv")["covered_area"], after, 1e-12);
        let rows =
            desk.rows("two.csv").into_iter().map(|row| format!("{} {}", row["id"], row["status"]));
        assert_eq!(
            rows.collect::<Vec<_>>(),
            [
                "A existing",
                "'=B existing",
                "new 1 existing",
                "new 2 existing",
                "new 1 (round 2) new",
                "new 2 (round 2) new"
            ]
        );
        desk.refuses(
            &format!("site --existing c.csv --region r.csv --radius {radius} --out-all c.csv"),
            &["overwritten"],
        );
    }
}

#[test]
fn a_plan_warns_of_existing_circles_that_miss_the_region() {
    for ((desk, radius), far) in
        desks().into_iter().zip(["x,y,r\n90,70,1", "lon,lat,radius_km\n36,-10,5"])
    {
        let (region, near) = (desk.read("r.csv"), desk.read("c.csv"));
        let desk = Desk::with(&[("r.csv", &region), ("c.csv", &near), ("far.csv", far)]);
        for plan in ["site", "place --count 1", "place --count 1 --candidates c.csv"] {
            let is_warned = |existing| {
                let line = format!("{plan} --existing {existing} --region r.csv --radius {radius}");
                desk.warnings(&line).contains("no circle touches the region")
            };
            assert_eq!([is_warned("far.csv"), is_warned("c.csv")], [true, false], "{plan}");
        }
    }
}

#[test]
fn a_map_takes_a_title_and_shows_the_districts() {
    for (desk, radius) in desks() {
        for line in ["area c.csv".into(), format!("site --existing c.csv --radius {radius}")] {
            desk.ok(&format!("{line} --region r.csv --plot plain.svg"));
            desk.ok(&format!("{line} --region r.csv --plot m.svg --by name --title Clinics<&>"));
            let borders = |name| desk.read(name).matches("stroke=\"#333\"").count();
            assert_eq!([borders("plain.svg"), borders("m.svg")], [0, 2]);
            assert!(desk.read("m.svg").contains(">Clinics&lt;&amp;&gt;</text>"));
        }
    }
}

#[test]
fn the_labels_of_crowded_sites_keep_apart() {
    let sites: String =
        (0..9).map(|own| format!("site{own},{},{},1\n", 2 * (own % 3), 2 * (own / 3))).collect();
    let desk = Desk::with(&[
        ("c.csv", "x,y,r\n-200,-200,1\n200,200,1"),
        ("s.csv", &format!("id,x,y,r\n{sites}")),
    ]);
    desk.ok("place --existing c.csv --candidates s.csv --count 9 --plot m.svg");
    let svg = desk.read("m.svg");
    let place =
        |text: &str| [1, 3].map(|own| text.split('"').nth(own).unwrap().parse::<f64>().unwrap());
    let places: Vec<_> =
        svg.split("<text ").filter(|own| own.contains(">site")).map(place).collect();
    assert_eq!(places.len(), 9);
    for (index, a) in places.iter().enumerate() {
        // Five letters of 12 pixels are about 30 wide.
        assert!(
            places[..index]
                .iter()
                .all(|b| (a[0] - b[0]).abs() > 35.0 || (a[1] - b[1]).abs() > 12.0)
        );
    }
}

#[test]
fn candidates_that_go_by_numbers_are_told_of_their_column() {
    let desk = Desk::with(&[("s.csv", "Village,x,y,r\nAsh,0,0,1\nElm,5,0,2")]);
    let line = "place --candidates s.csv --count 1";
    assert!(desk.ok(line).contains("--candidates-id-column"));
    assert!(
        !desk
            .ok(&format!("{line} --candidates-id-column Village"))
            .contains("--candidates-id-column")
    );
}
