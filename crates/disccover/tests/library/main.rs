//! The library, used as a program uses it.

mod control;
mod doubts;
mod extremes;
#[cfg(feature = "files")]
mod files;
mod input;
mod plans;
mod questions;
mod weighted_plans;
mod weights;

use std::f64::consts::PI;

use disccover::geo_types::{Polygon, polygon};
use disccover::{Analysis, Circles, Earth, Unit};

#[track_caller]
fn assert_near(found: f64, expected: f64, relative: f64) {
    assert!((found - expected).abs() <= relative * expected.abs(), "{found} is not {expected}");
}

/// An eighth of the sphere, whose area is π/2 and whose three angles are right.
fn octant() -> Polygon {
    polygon![(x: 0.0, y: 0.0), (x: 90.0, y: 0.0), (x: 0.0, y: 90.0)]
}

/// The area of a cap of this radius in degrees, on the unit sphere.
fn cap_area(degrees: f64) -> f64 {
    2.0 * PI * (1.0 - degrees.to_radians().cos())
}

/// Caps of 20° about two corners of the octant, each a quarter inside it.
fn two_corners() -> Analysis {
    let caps = Circles::lon_lat([[0.0, 0.0, 20.0], [0.0, 90.0, 20.0]], Unit::Degrees(1.0));
    Analysis::builder().circles(caps).region(octant()).earth(Earth::Unit).build().unwrap()
}
