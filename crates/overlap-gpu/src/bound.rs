//! An upper bound on the overlap over a square cell, tight to second order.
//!
//! The gradient is the sum of the edges' chords inside the disk, turned by a right angle. It can
//! change within the cell only by as much as those chords can, so the overlap is at most its value
//! at the centre, plus the gradient's step, plus that change times the step.

use std::f64::consts::SQRT_2;

use geom_core::{Point, Segment, Vector};

use crate::terms::{Bend, Terms};

/// The area and the gradient are those at `center`, and `half` is half the cell's side.
pub(crate) fn over_cell(
    terms: &Terms,
    center: Point,
    half: f64,
    (area, gradient): (f64, Vector),
) -> f64 {
    let reach = SQRT_2 * half;
    let lines: f64 = terms.lines.iter().map(|&line| line_sway(line, center, half)).sum();
    let bends: f64 = terms.bends.iter().map(|bend| length_in_ring(bend, center, reach)).sum();
    let second_order = (gradient.x.abs() + gradient.y.abs()) * half + lines + bends * reach;
    // The paper's lune; and every disk of the cell lies within one larger disk about its centre.
    let bound = area + second_order.min(2.0 * reach);
    if reach > 0.1 { bound.min(terms.at(center, 1.0 + reach).0) } else { bound }
}

/// The most by which the line's length in the disk changes, times the step across the line.
#[inline]
fn line_sway(line: Segment, center: Point, half: f64) -> f64 {
    let length = line.direction().length();
    let tangent = line.direction() * (1.0 / length);
    let start = line.from - center;
    let (height, foot) = (start.cross(tangent).abs(), -start.dot(tangent));
    let step = half * (tangent.x.abs() + tangent.y.abs());
    let half_chord = |height: f64| (1.0 - height * height).max(0.0).sqrt();
    let least = half_chord(height + step);
    let here = half_chord(height);
    let most = half_chord((height - step).max(0.0));
    let within = |reach: f64| (foot + reach).clamp(0.0, length) - (foot - reach).clamp(0.0, length);
    // While the circle cuts no end off, sliding along the line changes nothing.
    let slide = if foot - most - step >= 0.0 && foot + most + step <= length { 0.0 } else { step };
    let longest = if most > 0.0 { within(most + slide) } else { 0.0 };
    let shortest = within((least - slide).max(0.0));
    (longest - within(here)).max(within(here) - shortest) * step
}

/// The arc's length within `reach` of the unit circle about `center`.
#[inline]
fn length_in_ring(bend: &Bend, center: Point, reach: f64) -> f64 {
    let offset = center - bend.center;
    let distance = offset.length().max(f64::MIN_POSITIVE);
    let bearing = bend.middle.cross(offset).atan2(bend.middle.dot(offset)).abs();
    let inside = |radius: f64| {
        let sine =
            (radius * radius - (distance - bend.radius).powi(2)) / (4.0 * distance * bend.radius);
        let spread = 2.0 * sine.clamp(0.0, 1.0).sqrt().asin();
        let shared = |middle: f64| {
            ((middle + spread).min(bend.half_angle) - (middle - spread).max(-bend.half_angle))
                .max(0.0)
        };
        shared(bearing) + shared(bearing - std::f64::consts::TAU)
    };
    bend.radius * (inside(1.0 + reach) - inside((1.0 - reach).max(0.0)))
}
