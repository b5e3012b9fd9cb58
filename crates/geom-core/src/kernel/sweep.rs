//! The angular sweep: walks once round a circle, from one crossing to the next.
//!
//! Angles are *turns*: pseudo-angles from 0 to 4 that keep the order of true angles, put opposite
//! directions 2 apart, and cost one division.

use fearless_simd::{Simd, f64x8, prelude::*};

use crate::Vector;

/// A whole circle, in turns.
pub const FULL: f64 = 4.0;

/// The turn of a direction. Due east is [`FULL`], so a sweep starts a hair to the north of it.
#[inline]
pub fn turn(direction: Vector) -> f64 {
    let east = direction.x / (direction.x.abs() + direction.y.abs());
    if direction.y > 0.0 { 1.0 - east } else { 3.0 + east }
}

/// [`turn`] for eight directions.
#[inline(always)]
pub fn turns<S: Simd>([x, y]: [f64x8<S>; 2]) -> f64x8<S> {
    let east = x / (x.abs() + y.abs());
    y.simd_gt(0.0).select(-east + 1.0, east + 3.0)
}

/// Whether the arc from `enter` to `leave` holds the start of the sweep. Knowing whether it is
/// more than half a circle keeps this right when rounding has swapped two close ends.
#[inline]
pub fn holds_start(enter: f64, leave: f64, major: bool) -> bool {
    leave - enter < if major { 1.0 } else { -1.0 }
}

/// A place on the circle where something changes.
#[derive(Clone, Copy, Debug, Default)]
pub struct Event<P, C> {
    /// Where it comes in the sweep.
    pub turn: f64,
    /// The point.
    pub at: P,
    /// What changes there.
    pub change: C,
}

/// Puts events in order. Those at one turn keep the order in which they were given.
#[inline]
pub fn sort<P: Copy, C: Copy>(events: &mut [Event<P, C>]) {
    const FEW: usize = 12;
    if events.len() > FEW {
        events.sort_by(|a, b| a.turn.total_cmp(&b.turn));
    } else {
        settle(events, |later, earlier| later.turn < earlier.turn);
    }
}

/// Moves each event back for as long as it `precedes` the one before it.
#[inline]
pub fn settle<P: Copy, C: Copy>(
    events: &mut [Event<P, C>],
    precedes: impl Fn(&Event<P, C>, &Event<P, C>) -> bool,
) {
    for next in 1..events.len() {
        let (event, mut place) = (events[next], next);
        while place > 0 && precedes(&event, &events[place - 1]) {
            events[place] = events[place - 1];
            place -= 1;
        }
        events[place] = event;
    }
}

/// The arcs between sorted events: the event that starts each, its end, and its size in turns.
/// Apply the event's change to the state, and the state holds along the arc.
#[inline]
pub fn arcs<P: Copy, C>(events: &[Event<P, C>]) -> impl Iterator<Item = (&Event<P, C>, P, f64)> {
    events.iter().enumerate().map(|(i, event)| match events.get(i + 1) {
        Some(next) => (event, next.at, next.turn - event.turn),
        None => (event, events[0].at, events[0].turn + FULL - event.turn),
    })
}
