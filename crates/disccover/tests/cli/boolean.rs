use std::f64::consts::PI;

use crate::{Desk, LENS, TWO, assert_near};

#[test]
fn operators_give_the_parts_of_two_disks() {
    let desk = Desk::with(&[("c.csv", TWO), ("e.txt", "a ^\nb")]);
    for (expression, area) in [("a&b", LENS), ("a-b", PI - LENS), ("a|b", 2.0 * PI - LENS)] {
        assert_near(&desk.json(&format!("boolean c.csv --expr {expression}"))["area"], area, 1e-14);
    }
    assert_near(
        &desk.json("boolean c.csv --expr-file e.txt --plot x.svg")["area"],
        2.0 * (PI - LENS),
        1e-14,
    );
    assert!(desk.read("x.svg").contains("<path"));
    desk.refuses("boolean c.csv --expr a&c", &["`c`"]);
}

#[test]
fn the_complement_of_a_cap_is_the_rest_of_the_sphere() {
    let desk = Desk::with(&[("c.csv", "id,lon,lat,radius_deg\na,179,10,60")]);
    assert_near(&desk.json("boolean c.csv --earth unit --expr !a")["area"], 3.0 * PI, 1e-14);
}
