//! The angular sweep: walks once round a circle, or along an edge, from one crossing to the next.
//! It serves the plane and the sphere alike.
//!
//! Angles are *turns*: pseudo-angles from 0 to 4 that keep the order of true angles, put opposite
//! directions 2 apart, and cost one division.

use fearless_simd::{Simd, prelude::*};

use crate::{Point, Vector};

/// A whole circle, in turns.
pub const FULL: f64 = 4.0;
/// Stands for the region where a disk's number is expected.
pub const REGION: u32 = u32::MAX;

/// The turn of a direction. Due east is [`FULL`], so a sweep starts a hair to the north of it.
#[inline]
pub fn turn(direction: Vector) -> f64 {
    let east = direction.x / (direction.x.abs() + direction.y.abs());
    if direction.y > 0.0 { 1.0 - east } else { 3.0 + east }
}

/// [`turn`] for a vector of directions.
#[inline(always)]
pub fn turns<S: Simd, V: SimdFloat<S, Element: From<f32>>>([x, y]: [V; 2]) -> V {
    let (east, number) = (x / (x.abs() + y.abs()), V::Element::from);
    y.simd_gt(number(0.0)).select(-east + number(1.0), east + number(3.0))
}

/// Whether the arc from `enter` to `leave` holds the start of the sweep. Knowing whether it is
/// more than half a circle keeps this right when rounding has swapped two close ends.
#[inline]
pub fn holds_start(enter: f64, leave: f64, major: bool) -> bool {
    leave - enter < if major { 1.0 } else { -1.0 }
}

/// A point on a circle, in two forms, each as accurate as it can be.
#[derive(Clone, Copy, Debug, Default)]
pub struct Spot<P = Point> {
    /// From the circle's centre to the point, in the circle's own plane.
    pub radial: Vector,
    /// The point.
    pub point: P,
}

/// How another disk meets a circle.
#[derive(Clone, Copy, Debug)]
pub enum Meeting<P = Point> {
    /// It covers none of the circle, save perhaps a point of tangency.
    Misses,
    /// It covers all of the circle.
    Covers,
    /// It is the same disk.
    Same,
    /// It is all of the sphere that the circle's own disk is not.
    Opposite,
    /// It covers the arc anticlockwise from `enter` to `leave`.
    Arc {
        /// Where the circle enters the disk.
        enter: Spot<P>,
        /// Where the circle leaves the disk.
        leave: Spot<P>,
        /// Whether that is more than half of the circle.
        major: bool,
    },
}

/// Where an edge crosses a circle.
#[derive(Clone, Copy, Debug)]
pub struct Gate<P = Point> {
    /// From 0 at the edge's start to 1 at its end.
    pub share: f64,
    /// The place.
    pub at: Spot<P>,
    /// 1 if the edge enters the disk, and −1 if it leaves.
    pub step: i32,
}

impl<P> Gate<P> {
    /// The gate of `weight` edges that lie on each other.
    #[inline]
    #[must_use]
    pub fn weighted(self, weight: i32) -> Self {
        Self { step: self.step * weight, ..self }
    }
}

/// The part of an edge that lies in a disk.
#[derive(Clone, Copy, Debug)]
pub struct Passage<P = Point> {
    /// Where it enters; none if it starts inside.
    pub enter: Option<Gate<P>>,
    /// Where it leaves; none if it ends inside.
    pub leave: Option<Gate<P>>,
}

impl<P: Copy> Passage<P> {
    /// The crossings that there are.
    #[inline]
    pub fn gates(&self) -> impl Iterator<Item = Gate<P>> + use<P> {
        self.enter.into_iter().chain(self.leave)
    }
}

/// What is tracked as a sweep enters and leaves disks and the region.
///
/// Crossings that are a rounding apart may come in either order, so a count may stray outside its
/// range along a piece of no length.
pub trait State {
    /// The sweep has entered (1) or left (−1) the disk with this number, or the [`REGION`].
    fn change(&mut self, owner: u32, step: i32);
}

/// Counts of the disks over a place, and of the region's winding about it.
#[derive(Clone, Copy, Debug, Default)]
pub struct Depth {
    /// How many disks.
    pub over: i32,
    /// Positive in the region.
    pub winding: i32,
}

impl State for Depth {
    #[inline]
    fn change(&mut self, owner: u32, step: i32) {
        *(if owner == REGION { &mut self.winding } else { &mut self.over }) += step;
    }
}

#[derive(Clone, Copy, Debug)]
struct Event<P> {
    turn: f64,
    at: Spot<P>,
    owner: u32,
    step: i32,
}

/// The crossings of one curve. Walking it empties it for the next.
#[derive(Clone, Debug)]
pub struct Sweep<P = Point> {
    events: Vec<Event<P>>,
    /// What holds at the start.
    start: Vec<(u32, i32)>,
    keys: Vec<u64>,
    spare: Vec<Event<P>>,
}

impl<P> Default for Sweep<P> {
    fn default() -> Self {
        Self { events: Vec::new(), start: Vec::new(), keys: Vec::new(), spare: Vec::new() }
    }
}

impl<P: Copy> Sweep<P> {
    /// Notes that `owner` holds the start `count` times.
    #[inline]
    pub fn hold(&mut self, owner: u32, count: i32) {
        if count != 0 {
            self.start.push((owner, count));
        }
    }

    /// Notes how a disk meets this circle. Circles that coincide are each shrunk by a hair, the
    /// later more, so the disk covers its twin if it `is_earlier`, and its opposite never.
    #[inline]
    pub fn meet(&mut self, owner: u32, meeting: Meeting<P>, is_earlier: bool) {
        let holds = match meeting {
            Meeting::Misses | Meeting::Opposite => false,
            Meeting::Covers => true,
            Meeting::Same => is_earlier,
            Meeting::Arc { enter, leave, major } => {
                let ends = [(enter, 1), (leave, -1)].map(|(at, step)| Event {
                    turn: turn(at.radial),
                    at,
                    owner,
                    step,
                });
                self.events.extend(ends);
                holds_start(ends[0].turn, ends[1].turn, major)
            }
        };
        self.hold(owner, i32::from(holds));
    }

    /// Notes that an edge of `owner`, which lies to its left, crosses this circle.
    #[inline]
    pub fn gate(&mut self, owner: u32, gate: Gate<P>) {
        self.events.push(Event {
            turn: turn(gate.at.radial),
            at: gate.at,
            owner,
            step: -gate.step,
        });
    }

    /// Notes the part of this edge that lies in the disk `owner`.
    #[inline]
    pub fn pass(&mut self, owner: u32, passage: &Passage<P>) {
        self.hold(owner, i32::from(passage.enter.is_none()));
        for Gate { share, at, step } in passage.gates() {
            self.events.push(Event { turn: share, at, owner, step });
        }
    }

    /// Puts events in order; those at one turn keep the order in which they came. Of two that
    /// turns can barely tell apart, `precedes` says whether the later should be first.
    #[inline]
    fn sort(&mut self, precedes: impl Fn(&Spot<P>, &Spot<P>) -> bool) {
        const FEW: usize = 6;
        const CLOSE: f64 = 64.0 * f64::EPSILON;
        let events = &mut self.events;
        if events.len() > FEW {
            // Sorting small keys is much faster than sorting events. A key is a turn, which is not
            // negative, with its last bits given to the event's place; the pass below mends that.
            let places = events.len().next_power_of_two() as u64 - 1;
            self.keys.clear();
            self.keys.extend(
                (0..)
                    .zip(events.iter())
                    .map(|(place, event)| event.turn.abs().to_bits() & !places | place),
            );
            self.keys.sort_unstable();
            self.spare.clear();
            self.spare.extend(self.keys.iter().map(|key| events[(key & places) as usize]));
            std::mem::swap(events, &mut self.spare);
        }
        for next in 1..events.len() {
            if events[next].turn - events[next - 1].turn >= CLOSE {
                continue;
            }
            let (event, mut place) = (events[next], next);
            while place > 0 && {
                let earlier = &events[place - 1];
                let gap = event.turn - earlier.turn;
                // `precedes` is cyclic, so it has no say over events that are well apart.
                let is_close = gap.abs() < CLOSE;
                (is_close && precedes(&event.at, &earlier.at))
                    || (gap < 0.0 && !(is_close && precedes(&earlier.at, &event.at)))
            } {
                events[place] = events[place - 1];
                place -= 1;
            }
            events[place] = event;
        }
    }

    /// Visits each arc of the circle with the state along it, its ends and its size in turns, and
    /// leaves the state as it found it. `any` is a spot on the circle.
    #[inline]
    pub fn round<T: State>(
        &mut self,
        any: Spot<P>,
        precedes: impl Fn(&Spot<P>, &Spot<P>) -> bool,
        state: &mut T,
        mut visit: impl FnMut(&mut T, Spot<P>, Spot<P>, f64),
    ) {
        self.sort(precedes);
        self.start.iter().for_each(|&(owner, count)| state.change(owner, count));
        if self.events.is_empty() {
            visit(state, any, any, FULL);
        }
        for (i, event) in self.events.iter().enumerate() {
            state.change(event.owner, event.step);
            let (next, lap) =
                self.events.get(i + 1).map_or((&self.events[0], FULL), |next| (next, 0.0));
            visit(state, event.at, next.at, next.turn + lap - event.turn);
        }
        self.events.clear();
        self.start.drain(..).for_each(|(owner, count)| state.change(owner, -count));
    }

    /// Visits each stretch of the edge with the state along it and its ends, and leaves the state
    /// as it found it.
    #[inline]
    pub fn along<T: State>(
        &mut self,
        [mut from, to]: [P; 2],
        state: &mut T,
        mut visit: impl FnMut(&mut T, P, P),
    ) {
        self.sort(|_, _| false);
        self.start.iter().for_each(|&(owner, count)| state.change(owner, count));
        for event in &self.events {
            visit(state, from, event.at.point);
            state.change(event.owner, event.step);
            from = event.at.point;
        }
        visit(state, from, to);
        self.events.drain(..).rev().for_each(|event| state.change(event.owner, -event.step));
        self.start.drain(..).for_each(|(owner, count)| state.change(owner, -count));
    }

    /// Forgets what was noted.
    #[inline]
    pub fn clear(&mut self) {
        self.events.clear();
        self.start.clear();
    }
}
