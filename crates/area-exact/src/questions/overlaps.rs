//! The area of every overlap, from one pass over the arcs.
//!
//! Each piece of a curve has one set of circles on its left and another on its right. Its Green's
//! integral is added to the first and taken from the second.

use std::collections::BTreeMap;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicUsize};

use geom_core::kernel::arrangement::{
    Arrangement, Borders, Piece, PlaneArrangement, REGION, State, Visitor,
};
use geom_core::kernel::earth::EarthArrangement;
use geom_core::kernel::overlay::{Plane, coordinates};
use geom_core::kernel::shapes::clusters;
use geom_core::problems::{AreaInput, Overlap, Overlaps, OverlapsAnswer, OverlapsInput, Scene};
use geom_core::{Context, Method, MethodError, Rect, Region, register_method};
use serde::{Deserialize, Serialize};

use super::earth_area::caps;
use super::inclusive::inclusive;
use super::overlap_table::{OverlapSum, OverlapTable, bits};
use crate::copies::{Bits, distinct};

/// An area below this share of its boundary's rounding scale is noise.
const NOISE: f64 = 4.0 * f64::EPSILON;

/// About how many sets the shortest run of circles meets at a depth of 10, where a set has ten
/// members. Tables start so large because growing one is slow.
const SETS_IN_A_RUN: usize = 14_000;

/// What a set costs besides its members, in the memory of one member: 128 bytes.
const SET_COST: usize = 32;

#[derive(Serialize, Deserialize)]
struct ArrangementMethod {
    max_sets: usize,
}

impl Default for ArrangementMethod {
    fn default() -> Self {
        Self { max_sets: 5_000_000 }
    }
}

impl Method for ArrangementMethod {
    type Problem = Overlaps;
    const NAME: &'static str = "arrangement";
    const SUMMARY: &'static str =
        "one pass over the arcs, in polynomial time; also in a region and on the Earth";
    const PARAMETERS: &'static [(&'static str, &'static str)] =
        &[("max_sets", "refuse an answer with more sets than about this")];
    const FIGURES: Option<&'static [&'static str]> = Some(&[]);

    fn solve(
        &self,
        input: &OverlapsInput,
        context: &Context,
    ) -> Result<OverlapsAnswer, MethodError> {
        let exclusive = exclusive_in(input.scene(), self.max_sets, context)?;
        let inclusive = if input.wants_inclusive() {
            inclusive(&exclusive, self.max_sets)?
        } else {
            Vec::new()
        };
        Ok(OverlapsAnswer::new(exclusive, inclusive))
    }
}

register_method!(ArrangementMethod);

/// The areas that are in exactly each set of circles, in no particular order.
///
/// # Errors
/// There are more than about `max_sets`, or shapes are on different Earths.
pub fn exclusive(scene: &Scene, max_sets: usize) -> Result<Vec<Overlap>, MethodError> {
    exclusive_in(scene, max_sets, &Context::default())
}

fn exclusive_in(
    scene: &Scene,
    max_sets: usize,
    context: &Context,
) -> Result<Vec<Overlap>, MethodError> {
    match scene {
        Scene::Plane(input) if !input.bounds().has_area() => Ok(Vec::new()),
        Scene::Plane(input) => with_copies(input.circles(), max_sets, |circles| {
            in_plane(&input.with_circles(circles), max_sets, context)
        }),
        Scene::Earth(input) => with_copies(&caps(input), max_sets, |caps| {
            let borders = Borders::on_earth(input.region());
            overlaps(&EarthArrangement::new(&caps, &borders, input.earth()?), max_sets, context)
        }),
    }
}

/// Finds the overlaps of the distinct shapes, and names every copy in them.
fn with_copies<S: Bits>(
    shapes: &[S],
    max_sets: usize,
    find: impl FnOnce(Vec<S>) -> Result<Vec<Overlap>, MethodError>,
) -> Result<Vec<Overlap>, MethodError> {
    let (firsts, which) = distinct(shapes);
    if firsts.len() == shapes.len() {
        return find(firsts);
    }
    let mut copies = vec![Vec::new(); firsts.len()];
    which.into_iter().enumerate().for_each(|(row, own)| copies[own as usize].push(row));
    let found = find(firsts)?;
    let members = found.iter().flat_map(Overlap::circles).map(|&own| copies[own].len());
    if members.sum::<usize>() > max_sets.saturating_mul(SET_COST) {
        return Err(too_many(max_sets));
    }
    let rows =
        |set: &Overlap| set.circles().iter().flat_map(|&own| &copies[own]).copied().collect();
    Ok(found.iter().map(|set| Overlap::new(rows(set), set.area())).collect())
}

fn too_many(max_sets: usize) -> MethodError {
    MethodError::TooLarge(format!(
        "the circles make more than about {max_sets} overlaps, or as much in larger ones; ask for the \
         areas by depth instead, take a smaller region, or raise `max_sets`"
    ))
}

/// Parts of the region that lie far apart are taken one by one, as a set that spans them would lose
/// digits about any one origin.
fn in_plane(
    input: &AreaInput,
    max_sets: usize,
    context: &Context,
) -> Result<Vec<Overlap>, MethodError> {
    let within = |borders: Borders<2>, focus: Rect| {
        overlaps(&PlaneArrangement::new(input.circles(), &borders, focus), max_sets, context)
    };
    let edges = input.region().map_or(&[][..], Region::edges);
    let parts = clusters(&edges.iter().map(|&edge| edge.into()).collect::<Vec<_>>());
    if parts.len() == 1 {
        return within(Borders::in_plane(input.region()), input.bounds());
    }
    let mut areas = BTreeMap::<Vec<usize>, f64>::new();
    for part in parts {
        let focus = Rect::around(part.iter().map(|&i| edges[i].from)).intersection(input.bounds());
        let borders = Borders::of_region(
            &Plane,
            part.iter().map(|&i| coordinates(edges[i])).collect(),
            false,
        );
        for overlap in if focus.has_area() { within(borders, focus)? } else { Vec::new() } {
            *areas.entry(overlap.circles().to_vec()).or_default() += overlap.area();
        }
    }
    Ok(areas.into_iter().map(|(circles, area)| Overlap::new(circles, area)).collect())
}

/// Walks the arrangement, and returns for each run the sets that its pieces bound.
fn label<D: Arrangement>(
    arrangement: &D,
    any_origin: D::Point,
    max_sets: usize,
    context: &Context,
) -> Result<Vec<OverlapTable<D::Point>>, MethodError> {
    // As much again as the sets cost is allowed for their members.
    let budget = Budget { left: max_sets.saturating_mul(2 * SET_COST).into(), spent: false.into() };

    let start = || Labeller {
        arrangement,
        any_origin,
        budget: &budget,
        paid: 0,
        is_spent: false,
        winding: 0,
        key: 0,
        inside: Vec::new(),
        owed: Vec::new(),
        table: OverlapTable::with_room(SETS_IN_A_RUN, 10 * SETS_IN_A_RUN),
        pending: Vec::new(),
        beside: Vec::new(),
    };
    let finish = |mut labeller: Labeller<'_, D>| {
        labeller.measure_pending();
        labeller.table
    };
    let runs = arrangement.walk_in_runs(&arrangement.curves(), context, start)?;
    let tables: Vec<_> = runs.into_iter().map(finish).collect();
    if budget.spent.into_inner() { Err(too_many(max_sets)) } else { Ok(tables) }
}

fn overlaps<D: Arrangement>(
    arrangement: &D,
    max_sets: usize,
    context: &Context,
) -> Result<Vec<Overlap>, MethodError> {
    let any_origin = arrangement.any_origin();
    let tables = label(arrangement, any_origin, max_sets, context)?;
    let mut table = OverlapTable::with_room(tables.iter().map(|table| table.sets.len()).sum(), 0);
    let mut lists: Vec<&[u32]> = Vec::with_capacity(table.sets.capacity());
    for part in &tables {
        for set in &part.sets {
            let place = table.place(
                set.key,
                |_| lists.push(&part.members[set.members.clone()]),
                |_| set.origin,
            );
            let sum = &mut table.sets[place as usize];
            sum.integral += set.integral;
            sum.noise += set.noise;
        }
    }
    // A set that holds the whole surface has no boundary to be found by.
    let everywhere = arrangement.owners_everywhere();
    if lists.is_empty() {
        table.place(0, |_| lists.push(&everywhere), |_| (any_origin, false));
    }
    let overlap = |(set, members): (&OverlapSum<D::Point>, &[u32])| {
        let is_exactly = |holds: &[(u32, i32)]| {
            let held = holds.iter().filter(|hold| hold.1 > 0);
            held.clone().count() == members.len() + 1
                && held.clone().all(|hold| hold.0 == REGION || members.contains(&hold.0))
        };
        let area = if set.origin.1 {
            set.integral
        } else {
            arrangement.area_from(set.integral, is_exactly)
        };
        (area > NOISE * set.noise && !members.is_empty())
            .then(|| Overlap::new(members.iter().map(|&i| i as usize).collect(), area))
    };
    let mut overlaps = Vec::with_capacity(lists.len());
    overlaps.extend(table.sets.iter().zip(lists).filter_map(overlap));
    Ok(overlaps)
}

/// The memory that all threads may still take, in units of one circle's number.
struct Budget {
    left: AtomicUsize,
    spent: AtomicBool,
}

/// Tracks the set of circles that the sweep is in, and adds each piece to the sets beside it.
struct Labeller<'a, D: Arrangement> {
    arrangement: &'a D,
    any_origin: D::Point,
    budget: &'a Budget,
    /// How much of the budget it has taken.
    paid: usize,
    is_spent: bool,
    winding: i32,
    /// The hash of the set that it is in.
    key: u128,
    /// The circles that it is in, in order.
    inside: Vec<u32>,
    /// Circles that it has left before entering, as happens along a piece of no length.
    owed: Vec<u32>,
    table: OverlapTable<D::Point>,
    /// Pieces wait to be measured many at a time.
    pending: Vec<Piece<D::Point>>,
    /// The places of the sets to the left and the right of each; [`NO_SET`] where there is none.
    beside: Vec<[u32; 2]>,
}

const NO_SET: u32 = u32::MAX;
const MOST_PENDING: usize = 128;

impl<D: Arrangement> Labeller<'_, D> {
    fn measure_pending(&mut self) {
        let bulges = self.arrangement.arc_terms(&self.pending);
        for ((piece, places), bulge) in self.pending.iter().zip(&self.beside).zip(bulges) {
            for (&place, sign) in places.iter().zip([1.0, -1.0]) {
                if let Some(set) = self.table.sets.get_mut(place as usize) {
                    set.integral +=
                        sign * (self.arrangement.origin_term(piece, set.origin.0) + bulge);
                    set.noise += self.arrangement.rounding_scale(piece, set.origin.0);
                }
            }
        }
        self.pending.clear();
        self.beside.clear();
    }
}

impl<D: Arrangement> State for Labeller<'_, D> {
    #[inline]
    fn change(&mut self, owner: u32, step: i32) {
        if owner == REGION {
            self.winding += step;
            return;
        }
        self.key = self.key.wrapping_add(bits(owner).wrapping_mul(step as u128));
        let place = rank(&self.inside, owner);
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

impl<D: Arrangement> Visitor<D::Point> for Labeller<'_, D> {
    #[inline]
    fn piece(&mut self, piece: &Piece<D::Point>, to_left: &[(u32, i32)]) {
        let (owner, step) = to_left[0];
        if self.is_spent || !self.owed.is_empty() || (owner != REGION && self.winding <= 0) {
            return;
        }

        let origin = |members: &[u32]| {
            self.arrangement
                .origin_within(members)
                .map_or((self.any_origin, false), |origin| (origin, true))
        };
        let mut place = |key: u128, toggled: Option<u32>| {
            let list = |members: &mut Vec<u32>| {
                let (before, after) =
                    self.inside.split_at(toggled.map_or(0, |own| rank(&self.inside, own)));
                members.extend_from_slice(before);
                members.extend(toggled.filter(|_| step > 0));
                members.extend_from_slice(
                    after.get(usize::from(toggled.is_some() && step < 0)..).unwrap_or_default(),
                );
            };
            // No circle at all has the key 0.
            if key == 0 { NO_SET } else { self.table.place(key, list, origin) }
        };
        let beside = if owner == REGION {
            [place(self.key, None), NO_SET]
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
            self.measure_pending();
            // One circle of a crowd can spend the whole budget.
            self.is_spent = !self.goes_on();
        }
    }

    fn goes_on(&mut self) -> bool {
        let used = self.table.members.len() + SET_COST * self.table.sets.len();
        let more = used - std::mem::replace(&mut self.paid, used);
        if self.budget.left.fetch_update(Relaxed, Relaxed, |left| left.checked_sub(more)).is_err() {
            self.budget.spent.store(true, Relaxed);
        }
        !self.budget.spent.load(Relaxed)
    }
}

/// How many of a sorted list are below `number`. Counting is the faster for a short one.
#[inline]
fn rank(sorted: &[u32], number: u32) -> usize {
    if sorted.len() > 64 {
        sorted.partition_point(|&other| other < number)
    } else {
        sorted.iter().filter(|&&other| other < number).count()
    }
}
