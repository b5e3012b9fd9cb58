//! Labels each piece of an arrangement with the sets of circles on its two sides.

use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicUsize};

use geom_core::kernel::arrangement::{Arrangement, Piece, REGION, State, Visitor};
use geom_core::{Context, MethodError};

use super::overlap_table::{OverlapTable, bits};
use crate::weights::{Ledger, Path};

/// About how many sets the shortest run of circles meets at a depth of 10, where a set has ten
/// members. Tables start so large because growing one is slow.
const SETS_IN_A_RUN: usize = 14_000;

/// What a set costs besides its members, in the memory of one member: 128 bytes.
pub(super) const SET_COST: usize = 32;

/// Makes a path of a piece.
pub(super) type ToPath<'a, P> = &'a (dyn Fn(&Piece<P>) -> Path + Sync);

/// A run's sets. If paths are wanted, the ledger has them, and its accounts are the sets' places.
type Labelled<P> = (OverlapTable<P>, Ledger);

pub(super) fn too_many(max_sets: usize) -> MethodError {
    MethodError::TooLarge(format!(
        "the circles make more than about {max_sets} overlaps, or as much in larger ones; ask for the \
         areas by depth instead, take a smaller region, or raise `max_sets`"
    ))
}

/// Walks the arrangement, and returns for each run the sets that its pieces bound.
pub(super) fn label<D: Arrangement>(
    arrangement: &D,
    any_origin: D::Point,
    to_path: Option<ToPath<'_, D::Point>>,
    max_sets: usize,
    context: &Context,
) -> Result<Vec<Labelled<D::Point>>, MethodError> {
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
        to_path,
        ledger: Ledger::default(),
    };
    let finish = |mut labeller: Labeller<'_, D>| {
        labeller.measure_pending();
        (labeller.table, labeller.ledger)
    };
    let runs = arrangement.walk_in_runs(&arrangement.curves(), context, start)?;
    let tables: Vec<_> = runs.into_iter().map(finish).collect();
    if budget.spent.into_inner() { Err(too_many(max_sets)) } else { Ok(tables) }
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
    to_path: Option<ToPath<'a, D::Point>>,
    ledger: Ledger,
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
        if let Some(to_path) = self.to_path {
            for (piece, places) in self.pending.iter().zip(&self.beside) {
                let sets = places.iter().zip([1.0, -1.0]).filter(|own| *own.0 != NO_SET);
                self.ledger.add(to_path(piece), sets.map(|(&place, sign)| (place as usize, sign)));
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
