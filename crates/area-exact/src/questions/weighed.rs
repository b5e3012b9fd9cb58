//! The questions with a [`Weight`] in place of ground.
//!
//! With a density, the same tiles and sweeps find the same pieces, which go to a ledger and not
//! straight to a sum. With points, each is asked which circles reach it.

use geom_core::kernel::arrangement::{Borders, DepthPiece, Piece};
use geom_core::kernel::earth::{Chart, EarthArrangement};
use geom_core::kernel::numeric::V3;
use geom_core::kernel::shapes::ring_edges;
use geom_core::problems::{AreaAnswer, EarthAreaInput, Overlap, Scene};
use geom_core::{Circle, Context, Domain, GeoCircle, MethodError, Point};

use super::earth_area::{caps, swept};
use super::per_circle::per_circle_in;
use super::{inclusive, overlaps, per_cap, point_sums, points_in_parts};
use crate::charted::Charted;
use crate::disk_areas::disk_outlines;
use crate::job::{Job, Tally};
use crate::leaf::Outline;
use crate::weights::{Ledger, Path, Spread, Weight, WeightedPoints};

pub use super::points_in_parts::Parts;

/// The weights that are covered at least 1, 2, … times.
#[derive(Clone, Debug, PartialEq)]
pub struct ByDepth {
    /// As many as the scene's depth.
    pub at_least: Vec<f64>,
    /// The weight in the region, or else all of it.
    pub total: f64,
    /// Whether the covered ground reaches beyond a raster.
    pub goes_beyond: bool,
}

/// The accounts are the depths, from 0 for what is covered at least once.
#[derive(Default)]
struct Depths(Ledger);

impl Tally for Depths {
    fn add(&mut self, outline: &Outline, _: &[Circle]) {
        for (place, arc) in outline.arcs.iter().enumerate() {
            self.0.add(outline.arc_path(place), [(arc.depth, 1.0)]);
        }
        for (place, stretch) in outline.stretches.iter().enumerate() {
            self.0.add(outline.stretch_path(place), (0..stretch.depth).map(|depth| (depth, 1.0)));
        }
    }

    fn merge(&mut self, other: Self) {
        self.0.append(other.0);
    }
}

/// The accounts are the circles, each for what is in it alone.
#[derive(Default)]
struct Alone(Ledger);

impl Tally for Alone {
    fn add(&mut self, outline: &Outline, _: &[Circle]) {
        for (place, (circle, sign)) in outline.arcs.iter().map(|arc| arc.sole_owner()).enumerate() {
            self.0.add(outline.arc_path(place), [(circle as usize, sign)]);
        }
        for (place, stretch) in outline.stretches.iter().enumerate().filter(|own| own.1.depth == 1)
        {
            self.0.add(outline.stretch_path(place), [(stretch.cover as usize, 1.0)]);
        }
    }

    fn merge(&mut self, other: Self) {
        self.0.append(other.0);
    }
}

/// The weight in a scene's region, or else all of it.
fn total(scene: &Scene, spread: &Spread, context: &Context) -> Result<f64, MethodError> {
    let Some(area) = scene.region_area() else { return spread.total(context) };
    let mut ledger = Ledger::default();
    let mut add = |path| ledger.add(path, [(0, 1.0)]);
    match scene {
        Scene::Plane(input) => input
            .region()
            .iter()
            .flat_map(|own| own.edges())
            .for_each(|&edge| add(Path::of_edge(edge))),
        Scene::Earth(input) => input
            .region()
            .iter()
            .flat_map(|own| &own.borders().edges)
            .for_each(|&ends| add(Path::of_great_circle(ends))),
    }
    let weight = ledger.weigh(spread, None, &[area], context)?.weights[0];
    let Scene::Earth(input) = scene else { return Ok(weight) };
    let is_empty =
        input.region().map(|own| spread.is_in_slivers(own, weight, context)).transpose()?;
    Ok(if is_empty == Some(true) { 0.0 } else { weight })
}

/// The covered weight by depth, given the `areas`. If the scene's region is a part of the `whole`
/// scene's, a point on a border between two parts counts in only one.
///
/// # Errors
/// A raster cannot be read, or the work was cancelled.
pub fn by_depth(
    scene: &Scene,
    whole: Option<&Scene>,
    weight: &Weight,
    areas: &AreaAnswer,
    context: &Context,
) -> Result<ByDepth, MethodError> {
    let (areas, depth) = (areas.at_least(), areas.at_least().len());
    let spread = match weight {
        Weight::Spread(spread) => spread,
        Weight::Points(points) => {
            let mut at_least = point_sums::by_depth(scene, whole, points, depth, context)?;
            return Ok(ByDepth { total: at_least.remove(0), at_least, goes_beyond: false });
        }
    };
    let (total, context) =
        (total(scene, spread, &context.stage(0.0, 0.3))?, &context.stage(0.3, 1.0));
    let (Depths(ledger), chart) = match scene {
        Scene::Plane(input) => {
            (Job::new(input.circles(), input.region(), depth, true).run_in(context)?, None)
        }
        Scene::Earth(input) => depths_on_earth(input, depth, context)?,
    };
    let weighed = ledger.weigh(spread, chart.as_ref(), areas, context)?;
    let mut most = total;
    let in_order = |(weight, &area): (f64, &f64)| {
        most = if Some(area) == scene.region_area() { total } else { weight.min(most) };
        most
    };
    Ok(ByDepth {
        at_least: weighed.weights.into_iter().zip(areas).map(in_order).collect(),
        total,
        goes_beyond: weighed.goes_beyond || covers_a_bare_pole(scene, spread),
    })
}

/// The outlines of the depths, and their chart if they are on one.
fn depths_on_earth(
    input: &EarthAreaInput,
    depth: usize,
    context: &Context,
) -> Result<(Depths, Option<Chart>), MethodError> {
    let caps = caps(input);
    if let Some(own) = Charted::new(&caps, input.region(), input.earth()?) {
        return Ok((own.plain_job(depth).run_in(context)?, Some(own.chart)));
    }
    let (live, runs) = swept(input, &caps, depth.min(caps.len().max(1)), &context.quiet())?;
    let mut ledger = Ledger::default();
    for DepthPiece { piece, depth, sign } in runs.into_iter().flatten() {
        let bounded = if piece.is_arc() { depth..depth + 1 } else { 0..depth };
        ledger.add(Path::of_piece(&live, &piece), bounded.map(|depth| (depth, sign)));
    }
    Ok((Depths(ledger), None))
}

/// A raster may go round the Earth and leave out a pole, which then no outline need come near.
fn covers_a_bare_pole(scene: &Scene, spread: &Spread) -> bool {
    let Scene::Earth(input) = scene else { return false };
    let reaches = |own: &GeoCircle, pole: Point| {
        (own.center().y - pole.y).abs().to_radians() * own.earth().radius() < own.radius()
    };
    let is_bare = |&pole: &Point| {
        spread.stops_short_of(pole) && input.circles().iter().any(|own| reaches(own, pole))
    };
    let poles = [90.0, -90.0].map(|lat| Point::new(0.0, lat)).into_iter().filter(is_bare);
    !WeightedPoints::new(poles.collect(), Vec::new(), input.earth().ok())
        .within(scene, None)
        .is_empty()
}

/// Each circle's weight in the region, and the weight in it alone.
///
/// # Errors
/// As for [`by_depth`].
pub fn per_circle(
    scene: &Scene,
    weight: &Weight,
    context: &Context,
) -> Result<Vec<[f64; 2]>, MethodError> {
    let count = match scene {
        Scene::Plane(input) => input.circles().len(),
        Scene::Earth(input) => input.circles().len(),
    };
    let spread = match weight {
        Weight::Spread(spread) => spread,
        Weight::Points(points) => return point_sums::per_circle(scene, points, count, context),
    };
    // The first accounts are the disks, and the next what is in each alone.
    let on_tiles = |circles: &[Circle], region| {
        let Alone(mut alone) = Job::new(circles, region, 2, true).per_circle().run_in(context)?;
        alone.renumber(|circle| if circle < count { count + circle } else { 2 * count });
        let mut ledger = disk_outlines(circles, region);
        ledger.append(alone);
        Ok::<_, MethodError>(ledger)
    };
    let areas = per_circle_in(scene, &context.quiet())?;
    let areas: Vec<f64> = areas
        .iter()
        .map(|own| own.area)
        .chain(areas.iter().map(|own| own.lost_if_removed))
        .collect();
    let weighed = match scene {
        Scene::Plane(input) => {
            on_tiles(input.circles(), input.region())?.weigh(spread, None, &areas, context)?
        }
        Scene::Earth(input) => {
            let (earth, caps) = (input.earth()?, caps(input));
            if let Some(own) = Charted::new(&caps, input.region(), earth) {
                on_tiles(&own.circles, own.region.as_ref())?.weigh(
                    spread,
                    Some(&own.chart),
                    &areas,
                    context,
                )?
            } else {
                let credit = |ledger: &mut Ledger,
                              circle: u32,
                              piece: &Piece<V3>,
                              [area, alone]: [f64; 2]| {
                    let accounts = [(circle as usize, area), (count + circle as usize, alone)];
                    ledger.add(
                        Path::of_piece(&caps, piece),
                        accounts.into_iter().filter(|own| own.1 != 0.0),
                    );
                };
                let (borders, mut ledger) = (Borders::on_earth(input.region()), Ledger::default());
                per_cap::credits(
                    &EarthArrangement::new(&caps, &borders, earth),
                    &context.quiet(),
                    credit,
                )?
                .into_iter()
                .for_each(|run| ledger.append(run));
                ledger.weigh(spread, None, &areas, context)?
            }
        }
    };
    let (whole, alone) = weighed.weights.split_at(count);
    Ok(whole.iter().zip(alone).map(|(&whole, alone)| [whole, alone.min(whole)]).collect())
}

/// The weights that are in exactly each set of circles, as overlaps' areas, and if asked, those in
/// at least each.
///
/// # Errors
/// As for [`by_depth`], or there are more than about `max_sets`.
pub fn overlaps(
    scene: &Scene,
    weight: &Weight,
    (wants_inclusive, max_sets): (bool, usize),
    context: &Context,
) -> Result<[Vec<Overlap>; 2], MethodError> {
    let exclusive = match weight {
        Weight::Spread(spread) => overlaps::exclusive_in(scene, Some(spread), max_sets, context)?,
        Weight::Points(points) => point_sums::exclusive(scene, points, context)?,
    };
    let inclusive =
        if wants_inclusive { inclusive::inclusive(&exclusive, max_sets)? } else { Vec::new() };
    Ok([exclusive, inclusive])
}

/// The weight in each of the parts that are `covered`, or that are not.
///
/// # Errors
/// As for [`by_depth`].
pub fn in_parts(
    scene: &Scene,
    weight: &Weight,
    (parts, covered): (Parts<'_>, bool),
    context: &Context,
) -> Result<Vec<f64>, MethodError> {
    let spread = match weight {
        Weight::Spread(spread) => spread,
        Weight::Points(points) => {
            return points_in_parts::weigh(scene, points, (parts, covered), context);
        }
    };
    let mut ledger = Ledger::default();
    let areas: Vec<f64> = match parts {
        Parts::Curved(parts) => {
            for (own, part) in parts.iter().enumerate() {
                part.sides().for_each(|side| ledger.add(Path::of_side(side), [(own, 1.0)]));
            }
            parts.iter().map(Domain::area).collect()
        }
        Parts::OnMap(parts) => {
            for (own, part) in parts.iter().enumerate() {
                let edges = part.polygons.iter().flatten().flat_map(|ring| ring_edges(ring));
                edges.for_each(|edge| ledger.add(Path::OnMap(edge), [(own, 1.0)]));
            }
            parts.iter().map(|part| part.area).collect()
        }
    };
    Ok(ledger.weigh(spread, None, &areas, context)?.weights)
}
