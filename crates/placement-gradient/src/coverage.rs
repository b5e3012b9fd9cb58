//! The most coverage for given radii: independent chains of basin hopping.

use std::f64::consts::PI;

use area_exact::Objective;
use area_exact::terrain::Terrain;
use geom_core::{Context, MethodError, Point};

use crate::descent::{Layout, Stop, descend};
use crate::patches::Patches;
use crate::probe::{Interval, Probe, chains};
use crate::start::start;
use crate::walk::Walk;

/// The best centres found within the budget. The search ends early once all is covered, or nothing is
/// wasted.
pub(crate) fn search<'a>(
    objective: &mut Objective<'a>,
    terrain: &'a Terrain,
    radii: &[f64],
    context: &Context,
) -> Result<Vec<Point>, MethodError> {
    let disks = if terrain.is_weighted() {
        f64::INFINITY
    } else {
        radii.iter().map(|radius| PI * radius * radius).sum()
    };
    let enough = (terrain.open() - disks).max(0.0) + terrain.noise();
    let most = if terrain.is_weighted() { 2 } else { 4 };
    let found = chains(objective, terrain, (radii.len(), most), context, |probe| {
        if probe.is_scattered() && terrain.open() > 0.0 {
            in_patches(probe, radii, enough).map(Some)
        } else {
            Ok(in_one_field(probe, radii, enough))
        }
    });
    let found: Vec<_> = found.into_iter().collect::<Result<_, _>>()?;
    let best = found.into_iter().flatten().min_by(|a, b| a.uncovered.total_cmp(&b.uncovered));
    Ok(best.map_or_else(
        || start(objective.input(), radii.len(), &mut context.rng(0)),
        |best| best.centers,
    ))
}

fn in_one_field(probe: &mut Probe<'_>, radii: &[f64], enough: f64) -> Option<Layout> {
    let (count, stop) = (radii.len(), Stop::new(1e-4, enough));
    let (mut rng, mut walk, mut interval) =
        (probe.context.rng(probe.number), Walk::new(count), Interval::new());
    // The best layout, the best before it was polished, and one that is still to be polished.
    let (mut best, mut rough, mut waiting) = (None::<Layout>, f64::INFINITY, None);
    while best.as_ref().is_none_or(|best| best.uncovered > enough) {
        let Some((found, _)) = walk.step(probe, radii, stop, 0.3 / count as f64, &mut rng) else {
            break;
        };
        if found.uncovered < rough {
            (rough, waiting) = (found.uncovered, Some(found.centers.clone()));
        }
        let mut polished = None;
        if let Some(centers) = waiting.take_if(|_| interval.is_due(probe)) {
            let (before, steps) = (probe.objective.used(), probe.objective.used() as usize / 8);
            polished =
                descend(probe, radii, centers, None, Stop { tolerance: 1e-12, steps, ..stop });
            let is_cut = probe.objective.used() - before >= steps as u64;
            waiting = polished.as_ref().filter(|_| is_cut).map(|own| own.centers.clone());
            interval.note(before, probe);
        }
        best = best
            .into_iter()
            .chain([found])
            .chain(polished)
            .min_by(|a, b| a.uncovered.total_cmp(&b.uncovered));
        if walk.is_stale(count) {
            walk = Walk::new(count);
        }
    }
    best
}

fn in_patches(probe: &mut Probe<'_>, radii: &[f64], enough: f64) -> Result<Layout, MethodError> {
    let mut patches = Patches::new(probe, radii, enough, false);
    let mut best = patches.start(probe, radii)?;
    while best.uncovered > enough && probe.goes_on() {
        let found = if patches.is_stale(probe) {
            Some(patches.start(probe, radii)?)
        } else {
            patches.step(probe, best.uncovered)?
        };
        best = found.filter(|found| found.uncovered < best.uncovered).unwrap_or(best);
    }
    Ok(best)
}
