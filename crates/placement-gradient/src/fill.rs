//! Makes any layout meet a target, by adding disks where they gain most.

use std::collections::BinaryHeap;
use std::f64::consts::PI;

use geom_core::problems::PlaceInput;
use geom_core::{Circle, MethodError, Point};

use crate::crowd::{Crowd, rank};
use crate::model::{along, lattice_in};
use crate::probe::Probe;

pub(crate) fn too_many() -> MethodError {
    MethodError::TooLarge(format!(
        "that needs more than {} disks; give a larger radius",
        PlaceInput::MOST_DISKS
    ))
}

/// Adds disks until no more than `enough` is uncovered, and takes out those that are then not needed.
/// It does not look at the budget, as there is no answer without it.
pub(crate) fn fill(
    probe: &Probe<'_>,
    from: &[Circle],
    radius: f64,
    enough: f64,
) -> Result<Vec<Circle>, MethodError> {
    let mut crowd = Crowd::new(probe.terrain, from, radius)?;
    let (mut uncovered, mut count) = (crowd.uncovered()?, from.len());
    // With weights it leaves less than rounding may hide, if it can find that.
    let (may_be_left, enough) = (
        enough,
        enough - if probe.terrain.is_weighted() { 0.97 * probe.terrain.noise() } else { 0.0 },
    );
    for round in 0.. {
        if uncovered <= enough {
            break;
        }
        let (mut queue, mut circles, before) = (BinaryHeap::new(), Vec::new(), count);
        for spot in spots(probe, &crowd, radius, uncovered - enough, round)?
            .into_iter()
            .map(|spot| probe.allowed(spot))
        {
            probe.context.check_cancelled()?;
            let circle = Circle::new(spot.x, spot.y, radius)?;
            queue.push((rank(crowd.gain(&[circle])?), circles.len()));
            circles.push(circle);
        }
        // A gain only falls as others are added, so one that is out of date is an upper bound.
        while let Some((known, place)) = queue.pop().filter(|best| best.0 > 0 && uncovered > enough)
        {
            probe.context.check_cancelled()?;
            let gain = crowd.gain(&circles[place..=place])?;
            if rank(gain) < known {
                queue.push((rank(gain), place));
            } else {
                crowd.push(circles[place])?;
                (uncovered, count) = (uncovered - gain, count + 1);
            }
        }
        uncovered = crowd.uncovered()?;
        if count > PlaceInput::MOST_DISKS {
            return Err(too_many());
        } else if count == before
            && (round >= 2 || uncovered <= may_be_left || !probe.terrain.is_weighted())
        {
            // All that is left is rounding.
            break;
        }
    }
    crowd.shed(0, (enough - uncovered).max(0.0))?;
    Ok(crowd.circles())
}

/// Places for disks that would cover some of what is open, of which `lack` is still needed.
fn spots(
    probe: &Probe<'_>,
    crowd: &Crowd<'_>,
    radius: f64,
    lack: f64,
    round: u32,
) -> Result<Vec<Point>, MethodError> {
    let (terrain, corner) = (probe.terrain, probe.terrain.frame().bounds().min);
    if terrain.is_weighted() {
        // A disk anywhere in such a square covers all of it. The light ones are sought only if need be.
        let squares =
            terrain.squares(corner, 0.7 * radius, 40_000 << (3 * round.min(2)), &probe.context)?;
        return Ok(squares.into_iter().map(|own| own.0).collect());
    }
    let gaps = terrain.gaps(&crowd.circles(), &probe.context)?;
    let (parts, length) = (gaps.parts(), gaps.sides().map(|side| side.length()).sum::<f64>());
    let most = 1000.0 + 20.0 * lack / (PI * radius * radius);
    let spacing = (0.8 * radius)
        .max((parts.iter().map(|part| part.bounds().area()).sum::<f64>() / most).sqrt());
    let mut spots = Vec::new();
    for part in &parts {
        spots
            .extend(lattice_in(part.bounds(), corner, spacing).filter(|&own| terrain.is_open(own)));
        spots.extend(
            along(part, spacing.max(length / (20.0 * most)))
                .into_iter()
                .chain([part.bounds().center()]),
        );
    }
    Ok(spots)
}
