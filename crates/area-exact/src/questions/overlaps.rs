//! The area of every overlap, from one pass over the arcs.
//!
//! Each piece of a curve has one set of circles on its left and another on its right. Its Green's
//! integral is added to the first and taken from the second.

use std::collections::BTreeMap;

use geom_core::kernel::arrangement::{Arrangement, Borders, Piece, PlaneArrangement, REGION};
use geom_core::kernel::domain::PreciseSide;
use geom_core::kernel::earth::EarthArrangement;
use geom_core::kernel::overlay::{Plane, coordinates};
use geom_core::kernel::shapes::clusters;
use geom_core::problems::{AreaInput, Overlap, Overlaps, OverlapsAnswer, OverlapsInput, Scene};
use geom_core::{Context, Method, MethodError, Rect, Region, register_method};
use serde::{Deserialize, Serialize};

use super::earth_area::caps;
use super::inclusive::inclusive;
use super::labeller::{SET_COST, ToPath, label, too_many};
use super::overlap_table::{OverlapSum, OverlapTable};
use crate::copies::{Bits, distinct};
use crate::weights::{Ledger, Path, Spread};

/// An area below this share of its boundary's rounding scale is noise.
const NOISE: f64 = 4.0 * f64::EPSILON;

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
        let exclusive = exclusive_in(input.scene(), None, self.max_sets, context)?;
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
    exclusive_in(scene, None, max_sets, &Context::default())
}

/// With a `spread`, the overlaps have their weights in place of their areas.
pub(super) fn exclusive_in(
    scene: &Scene,
    spread: Option<&Spread>,
    max_sets: usize,
    context: &Context,
) -> Result<Vec<Overlap>, MethodError> {
    match scene {
        Scene::Plane(input) if !input.bounds().has_area() => Ok(Vec::new()),
        Scene::Plane(input) => with_copies(input.circles(), max_sets, |circles| {
            in_plane(&input.with_circles(circles), spread, max_sets, context)
        }),
        Scene::Earth(input) => with_copies(&caps(input), max_sets, |caps| {
            let borders = Borders::on_earth(input.region());
            let to_path = |piece: &Piece<_>| Path::of_piece(&caps, piece);
            overlaps(
                &EarthArrangement::new(&caps, &borders, input.earth()?),
                (spread, &to_path),
                max_sets,
                context,
            )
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

/// Parts of the region that lie far apart are taken one by one, as a set that spans them would lose
/// digits about any one origin.
fn in_plane(
    input: &AreaInput,
    spread: Option<&Spread>,
    max_sets: usize,
    context: &Context,
) -> Result<Vec<Overlap>, MethodError> {
    let within = |borders: Borders<2>, focus: Rect| {
        let arrangement = PlaneArrangement::new(input.circles(), &borders, focus);
        let to_path =
            |piece: &Piece<_>| Path::of_side(&PreciseSide::of_piece(&arrangement, piece, 1.0).side);
        overlaps(&arrangement, (spread, &to_path), max_sets, context)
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

fn overlaps<D: Arrangement>(
    arrangement: &D,
    (spread, to_path): (Option<&Spread>, ToPath<'_, D::Point>),
    max_sets: usize,
    context: &Context,
) -> Result<Vec<Overlap>, MethodError> {
    let any_origin = arrangement.any_origin();
    let runs = label(arrangement, any_origin, spread.and(Some(to_path)), max_sets, context)?;
    let (tables, ledgers): (Vec<_>, Vec<_>) = runs.into_iter().unzip();
    let (mut ledger, mut places) = (Ledger::default(), Vec::new());
    let mut table = OverlapTable::with_room(tables.iter().map(|table| table.sets.len()).sum(), 0);
    let mut lists: Vec<&[u32]> = Vec::with_capacity(table.sets.capacity());
    for (part, mut own) in tables.iter().zip(ledgers) {
        places.clear();
        for set in &part.sets {
            let place = table.place(
                set.key,
                |_| lists.push(&part.members[set.members.clone()]),
                |_| set.origin,
            );
            let sum = &mut table.sets[place as usize];
            sum.integral += set.integral;
            sum.noise += set.noise;
            places.push(place as usize);
        }
        own.renumber(|set| places[set]);
        ledger.append(own);
    }
    // A set that holds the whole surface has no boundary to be found by.
    let everywhere = arrangement.owners_everywhere();
    if lists.is_empty() {
        table.place(0, |_| lists.push(&everywhere), |_| (any_origin, false));
    }
    let area = |(set, members): (&OverlapSum<D::Point>, &&[u32])| {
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
        if area > NOISE * set.noise && !members.is_empty() { area } else { 0.0 }
    };
    let mut sizes: Vec<f64> = table.sets.iter().zip(&lists).map(area).collect();
    if let Some(spread) = spread {
        sizes = ledger.weigh(spread, None, &sizes, context)?.weights;
    }
    let overlap = |(members, size): (&[u32], f64)| {
        Overlap::new(members.iter().map(|&i| i as usize).collect(), size)
    };
    let mut overlaps = Vec::with_capacity(lists.len());
    overlaps.extend(lists.into_iter().zip(sizes).filter(|own| own.1 > 0.0).map(overlap));
    Ok(overlaps)
}
