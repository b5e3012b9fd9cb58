//! The area of every overlap, from one pass over the arcs.
//!
//! Each piece of a curve has one set of circles on its left and another on its right. Its Green's
//! integral is added to the first and taken from the second.

use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicUsize};

use geom_core::kernel::diagram::{Diagram, Piece, Visitor};
use geom_core::kernel::plane_diagram::PlaneDiagram;
use geom_core::kernel::sphere_diagram::SphereDiagram;
use geom_core::kernel::sweep::{REGION, State};
use geom_core::problems::{Overlap, Overlaps, OverlapsAnswer, OverlapsInput, Scene};
use geom_core::{Context, GeoCircle, Method, MethodError, register_method};
use serde::{Deserialize, Serialize};

use crate::inclusive::inclusive;
use crate::zones::{Table, Zone, bits};

/// An area below this share of its boundary's rounding scale is noise.
const NOISE: f64 = 4.0 * f64::EPSILON;

/// About what the shortest run of circles meets at a depth of 10. Growing a table is slow.
const ZONES_IN_A_RUN: usize = 14_000;

#[derive(Serialize, Deserialize)]
struct Arrangement {
    max_sets: usize,
}

impl Default for Arrangement {
    fn default() -> Self {
        Self { max_sets: 5_000_000 }
    }
}

impl Method for Arrangement {
    type Problem = Overlaps;
    const NAME: &'static str = "arrangement";
    const SUMMARY: &'static str =
        "one pass over the arcs, in polynomial time; also in a region and on the Earth";
    const PARAMETERS: &'static [(&'static str, &'static str)] =
        &[("max_sets", "refuse an answer with more sets than about this")];

    fn solve(&self, input: &OverlapsInput, _: &Context) -> Result<OverlapsAnswer, MethodError> {
        let exclusive = exclusive(input.scene(), self.max_sets)?;
        let inclusive = if input.wants_inclusive() {
            inclusive(&exclusive, self.max_sets)?
        } else {
            Vec::new()
        };
        Ok(OverlapsAnswer::new(exclusive, inclusive))
    }
}

register_method!(Arrangement);

/// The areas that are in exactly each set of circles, in no particular order.
///
/// # Errors
/// There are more than about `max_sets`, or shapes are on different Earths.
pub fn exclusive(scene: &Scene, max_sets: usize) -> Result<Vec<Overlap>, MethodError> {
    match scene {
        Scene::Plane(input) if !input.bounds().has_area() => Ok(Vec::new()),
        Scene::Plane(input) => {
            zones(&PlaneDiagram::new(input.circles(), &input.borders(), input.bounds()), max_sets)
        }
        Scene::Earth(input) => {
            let caps: Vec<_> = input.circles().iter().map(GeoCircle::cap).collect();
            zones(&SphereDiagram::new(&caps, &input.borders(), input.earth()?), max_sets)
        }
    }
}

fn zones<D: Diagram>(diagram: &D, max_sets: usize) -> Result<Vec<Overlap>, MethodError> {
    let budget = Budget { left: max_sets.saturating_mul(64).into(), spent: false.into() };
    let any_origin = diagram.any_origin();
    let start = || Labeller {
        diagram,
        any_origin,
        budget: &budget,
        paid: 0,
        winding: 0,
        key: 0,
        inside: Vec::new(),
        owed: Vec::new(),
        table: Table::with_room(ZONES_IN_A_RUN, 10 * ZONES_IN_A_RUN),
        pending: Vec::new(),
        beside: Vec::new(),
    };
    let finish = |mut labeller: Labeller<'_, D>| {
        labeller.settle_pending();
        labeller.table
    };
    let tables: Vec<_> = diagram.walk_all(start).into_iter().map(finish).collect();
    if budget.spent.into_inner() {
        return Err(MethodError::TooLarge(format!(
            "the circles make more than about {max_sets} overlaps; measure depths with `area \
             --depth`, take a smaller region, or raise `max_sets`"
        )));
    }
    let mut table = Table::with_room(tables.iter().map(|table| table.zones.len()).sum(), 0);
    let mut lists: Vec<&[u32]> = Vec::with_capacity(table.zones.capacity());
    for part in &tables {
        for zone in &part.zones {
            let place = table.place(
                zone.key,
                |_| lists.push(&part.members[zone.members.clone()]),
                |_| zone.origin,
            );
            let sum = &mut table.zones[place as usize];
            sum.integral += zone.integral;
            sum.noise += zone.noise;
        }
    }
    // A set that holds the whole surface has no boundary to be found by.
    let everywhere = diagram.owners_everywhere();
    if lists.is_empty() {
        table.place(0, |_| lists.push(&everywhere), |_| (any_origin, false));
    }
    let overlap = |(zone, members): (&Zone<D::Point>, &[u32])| {
        let is_exactly = |holds: &[(u32, i32)]| {
            let held = holds.iter().filter(|hold| hold.1 > 0);
            held.clone().count() == members.len() + 1
                && held.clone().all(|hold| hold.0 == REGION || members.contains(&hold.0))
        };
        let area =
            if zone.origin.1 { zone.integral } else { diagram.settle(zone.integral, is_exactly) };
        (area > NOISE * zone.noise && !members.is_empty())
            .then(|| Overlap::new(members.iter().map(|&i| i as usize).collect(), area))
    };
    let mut overlaps = Vec::with_capacity(lists.len());
    overlaps.extend(table.zones.iter().zip(lists).filter_map(overlap));
    Ok(overlaps)
}

/// The memory that all threads may still take, in units of one circle's number.
struct Budget {
    left: AtomicUsize,
    spent: AtomicBool,
}

struct Labeller<'a, D: Diagram> {
    diagram: &'a D,
    any_origin: D::Point,
    budget: &'a Budget,
    /// How much of the budget it has taken.
    paid: usize,
    winding: i32,
    key: u128,
    /// The circles that it is in, in order.
    inside: Vec<u32>,
    /// Circles that it has left before entering, as happens along a piece of no length.
    owed: Vec<u32>,
    table: Table<D::Point>,
    /// Pieces wait to be measured many at a time.
    pending: Vec<Piece<D::Point>>,
    /// The places of the zones to the left and the right of each; [`NO_ZONE`] where there is none.
    beside: Vec<[u32; 2]>,
}

const NO_ZONE: u32 = u32::MAX;
const MOST_PENDING: usize = 128;

impl<D: Diagram> Labeller<'_, D> {
    fn settle_pending(&mut self) {
        let bulges = self.diagram.bulges(&self.pending);
        for ((piece, places), bulge) in self.pending.iter().zip(&self.beside).zip(bulges) {
            let noise = self.diagram.noise(piece);
            for (&place, sign) in places.iter().zip([1.0, -1.0]) {
                if let Some(zone) = self.table.zones.get_mut(place as usize) {
                    zone.integral += sign * (self.diagram.fan(piece, zone.origin.0) + bulge);
                    zone.noise += noise;
                }
            }
        }
        self.pending.clear();
        self.beside.clear();
    }
}

impl<D: Diagram> State for Labeller<'_, D> {
    #[inline]
    fn change(&mut self, owner: u32, step: i32) {
        if owner == REGION {
            self.winding += step;
            return;
        }
        self.key = self.key.wrapping_add(bits(owner).wrapping_mul(step as u128));
        let place = self.inside.iter().filter(|&&other| other < owner).count();
        if step > 0 {
            self.inside.insert(place, owner);
        } else if self.inside.get(place) == Some(&owner) {
            self.inside.remove(place);
        } else {
            self.owed.push(owner);
        }
        if let Some(debt) = self.owed.iter().position(|&other| other == owner).filter(|_| step > 0)
        {
            self.owed.swap_remove(debt);
            self.inside.remove(place);
        }
    }
}

impl<D: Diagram> Visitor<D::Point> for Labeller<'_, D> {
    #[inline]
    fn piece(&mut self, piece: &Piece<D::Point>, to_left: &[(u32, i32)]) {
        let (owner, step) = to_left[0];
        if !self.owed.is_empty() || (owner != REGION && self.winding <= 0) {
            return;
        }

        let origin = |members: &[u32]| {
            self.diagram
                .origin_within(members)
                .map_or((self.any_origin, false), |origin| (origin, true))
        };
        let mut place = |key: u128, toggled: Option<u32>| {
            let list = |members: &mut Vec<u32>| {
                let (before, after) = self
                    .inside
                    .split_at(self.inside.iter().filter(|&&other| Some(other) < toggled).count());
                members.extend_from_slice(before);
                members.extend(toggled.filter(|_| step > 0));
                members.extend_from_slice(
                    after.get(usize::from(toggled.is_some() && step < 0)..).unwrap_or_default(),
                );
            };
            // No circle at all has the key 0.
            if key == 0 { NO_ZONE } else { self.table.place(key, list, origin) }
        };
        let beside = if owner == REGION {
            [place(self.key, None), NO_ZONE]
        } else {
            let right = place(self.key, None);
            [
                place(self.key.wrapping_add(bits(owner).wrapping_mul(step as u128)), Some(owner)),
                right,
            ]
        };
        self.pending.push(*piece);
        self.beside.push(beside);
        if self.pending.len() == MOST_PENDING {
            self.settle_pending();
        }
    }

    fn goes_on(&mut self) -> bool {
        let used = self.table.members.len() + 32 * self.table.zones.len();
        let more = used - std::mem::replace(&mut self.paid, used);
        if self.budget.left.fetch_update(Relaxed, Relaxed, |left| left.checked_sub(more)).is_err() {
            self.budget.spent.store(true, Relaxed);
        }
        !self.budget.spent.load(Relaxed)
    }
}
