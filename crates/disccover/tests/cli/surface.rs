use std::f64::consts::PI;

use crate::{Desk, assert_near};

#[test]
fn two_balls_each_lose_a_cap() {
    let desk = Desk::with(&[("b.csv", "x,y,z,r\n0,0,0,1\n0,0,1,1\n0,0,0.5,0.1")]);
    let found = desk.json("surface b.csv --per-ball p.csv");
    assert_near(&found["area"], 6.0 * PI, 1e-14);
    assert_eq!(found["per_ball"][2]["area"], 0.0);
    assert_eq!(desk.rows("p.csv").len(), 3);
}
