//! The angular sweep: walks once round a circle, or along an edge, from one crossing to the next.
//! It serves the plane and the sphere alike.
//!
//! An *owner* is a disk or a polygon, by its number. A *step* is 1 on entering one and −1 on
//! leaving it.

use super::crossing::{CirclePoint, ClippedEdge, EdgeCrossing, Meeting};
use super::pseudo_angle::{FULL_CIRCLE, holds_start, pseudo_angle};
use crate::shapes::Point;

/// Stands for the region where a disk's number is expected.
pub const REGION: u32 = u32::MAX;

/// What is tracked as a sweep enters and leaves disks and the region.
///
/// Crossings that are a rounding apart may come in either order, so a count may stray outside its
/// range along a piece of no length.
pub trait State {
    /// The sweep has entered (1) or left (−1) the disk with this number, or the [`REGION`].
    fn change(&mut self, owner: u32, step: i32);
}

#[derive(Clone, Copy, Debug)]
struct Event<P> {
    /// A pseudo-angle on a circle, or the share of the way along an edge.
    position: f64,
    at: CirclePoint<P>,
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

    /// Notes how a disk meets this circle. Ties are broken as if each circle were shrunk by an
    /// infinitesimal amount, and later ones by more: so an equal disk covers this circle if it
    /// `is_earlier`, and a complementary one never does.
    #[inline]
    pub fn meet(&mut self, owner: u32, meeting: Meeting<P>, is_earlier: bool) {
        let holds = match meeting {
            Meeting::Misses | Meeting::Opposite => false,
            Meeting::Covers => true,
            Meeting::Same => is_earlier,
            Meeting::Arc { enter, leave, major } => {
                let ends = [(enter, 1), (leave, -1)].map(|(at, step)| Event {
                    position: pseudo_angle(at.radial),
                    at,
                    owner,
                    step,
                });
                self.events.extend(ends);
                holds_start(ends[0].position, ends[1].position, major)
            }
        };
        self.hold(owner, i32::from(holds));
    }

    /// Notes that an edge of `owner`, which lies to its left, crosses this circle. Where the edge
    /// enters the disk, the circle leaves the owner.
    #[inline]
    pub fn cross_edge(&mut self, owner: u32, crossing: EdgeCrossing<P>) {
        self.events.push(Event {
            position: pseudo_angle(crossing.at.radial),
            at: crossing.at,
            owner,
            step: -crossing.step,
        });
    }

    /// Notes the part of this edge that lies in the disk `owner`.
    #[inline]
    pub fn cross_disk(&mut self, owner: u32, part: &ClippedEdge<P>) {
        self.hold(owner, i32::from(part.enter.is_none()));
        for EdgeCrossing { share, at, step } in part.crossings() {
            self.events.push(Event { position: share, at, owner, step });
        }
    }

    /// Sorts the events by position, stably. Where two positions are within rounding of each other,
    /// `precedes(a, b)` may say that `a` comes first whatever they are.
    #[inline]
    fn sort(&mut self, precedes: impl Fn(&CirclePoint<P>, &CirclePoint<P>) -> bool) {
        /// Up to this many, the insertion sort below is the faster.
        const FEW: usize = 6;
        /// A pseudo-angle near 4 has a spacing of 2ε, and carries several roundings.
        const CLOSE: f64 = 64.0 * f64::EPSILON;
        debug_assert!(self.events.iter().all(|event| event.position >= 0.0), "none is NaN");
        let events = &mut self.events;
        if events.len() > FEW {
            // Sorting small keys is much faster than sorting events. A key is a position's bits,
            // which sort as it does, with the last few replaced by the event's index. The insertion
            // sort below mends the order where those bits mattered.
            let places = events.len().next_power_of_two() as u64 - 1;
            self.keys.clear();
            self.keys.extend(
                (0..)
                    .zip(events.iter())
                    .map(|(place, event)| event.position.abs().to_bits() & !places | place),
            );
            self.keys.sort_unstable();
            self.spare.clear();
            self.spare.extend(self.keys.iter().map(|key| events[(key & places) as usize]));
            std::mem::swap(events, &mut self.spare);
        }
        for next in 1..events.len() {
            if events[next].position - events[next - 1].position >= CLOSE {
                continue;
            }
            let (event, mut place) = (events[next], next);
            while place > 0 && {
                let earlier = &events[place - 1];
                let gap = event.position - earlier.position;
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

    /// Visits each arc of the circle with the state along it, its ends and its span in
    /// pseudo-angle, and leaves the state as it found it. `any` is a point of the circle.
    #[inline]
    pub fn round<T: State>(
        &mut self,
        any: CirclePoint<P>,
        precedes: impl Fn(&CirclePoint<P>, &CirclePoint<P>) -> bool,
        state: &mut T,
        mut visit: impl FnMut(&mut T, CirclePoint<P>, CirclePoint<P>, f64),
    ) {
        debug_assert!(
            self.events.iter().map(|event| event.step).sum::<i32>() == 0,
            "a circle leaves all that it enters"
        );
        self.sort(precedes);
        self.start.iter().for_each(|&(owner, count)| state.change(owner, count));
        if self.events.is_empty() {
            visit(state, any, any, FULL_CIRCLE);
        }
        for (i, event) in self.events.iter().enumerate() {
            state.change(event.owner, event.step);
            let (next, lap) =
                self.events.get(i + 1).map_or((&self.events[0], FULL_CIRCLE), |next| (next, 0.0));
            visit(state, event.at, next.at, next.position + lap - event.position);
        }
        self.events.clear();
        self.start.drain(..).for_each(|(owner, count)| state.change(owner, -count));
    }

    /// Visits each stretch of the edge with the state along it and its ends, and leaves the state
    /// as it found it. `precedes` orders crossings that are too close for their shares to tell.
    #[inline]
    pub fn along<T: State>(
        &mut self,
        [mut from, to]: [P; 2],
        precedes: impl Fn(&CirclePoint<P>, &CirclePoint<P>) -> bool,
        state: &mut T,
        mut visit: impl FnMut(&mut T, P, P),
    ) {
        self.sort(precedes);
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
