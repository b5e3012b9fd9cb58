//! As few disks as reach a share of coverage. It starts from a layout that does, and then seeks one
//! with fewer, so it has an answer whenever it is stopped.

use std::f64::consts::PI;

use area_exact::Objective;
use area_exact::terrain::Terrain;
use geom_core::problems::{PlaceInput, SelectGoal};
use geom_core::{Circle, Context, MethodError, Point};
use rand::RngExt;

use crate::crowd::Crowd;
use crate::descent::{Stop, descend};
use crate::fill::{fill, too_many};
use crate::patches::Patches;
use crate::probe::{Probe, chains, circles};
use crate::start::{covering, start};
use crate::walk::Walk;

#[derive(Clone, Copy)]
pub(crate) struct Target {
    radius: f64,
    /// The most that may be left uncovered.
    enough: f64,
    /// Fewer disks cannot cover that much.
    pub(crate) floor: usize,
}

impl Target {
    pub(crate) fn new(terrain: &Terrain, radius: f64, coverage: f64) -> Result<Self, MethodError> {
        let enough = terrain.whole() * (1.0 - coverage) * (1.0 - 1e-9) + terrain.noise();
        let lack = (terrain.open() - enough).max(0.0);
        let floor = if terrain.is_weighted() {
            f64::from(lack > 0.0)
        } else {
            (lack / (PI * radius * radius) * (1.0 - 1e-9)).ceil()
        };
        (floor <= PlaceInput::MOST_DISKS as f64)
            .then_some(Self { radius, enough, floor: floor as usize })
            .ok_or_else(too_many)
    }

    fn circles(self, centers: &[Point]) -> Vec<Circle> {
        circles(centers, &vec![self.radius; centers.len()])
    }

    /// The share of what is open that is to be covered.
    fn share(self, terrain: &Terrain) -> f64 {
        1.0 - self.enough / terrain.open()
    }
}

pub(crate) fn fewest<'a>(
    objective: &mut Objective<'a>,
    terrain: &'a Terrain,
    target: Target,
    context: &Context,
) -> Result<Vec<Point>, MethodError> {
    if target.floor == 0 {
        return Ok(Vec::new());
    }
    let found = chains(objective, terrain, (target.floor, 2), context, |probe| {
        if probe.is_scattered() { in_patches(probe, target) } else { in_one_field(probe, target) }
    });
    let found: Vec<_> = found.into_iter().collect::<Result<_, _>>()?;
    Ok(found
        .into_iter()
        .min_by_key(Vec::len)
        .unwrap_or_default()
        .iter()
        .map(Circle::center)
        .collect())
}

/// The best layout, and how many disks fewer are tried next. That doubles on a success, and halves
/// on a failure.
struct Ladder {
    best: Vec<Circle>,
    step: usize,
    target: Target,
}

impl Ladder {
    fn new(best: Vec<Circle>, target: Target) -> Self {
        Self { step: 1 + best.len() / 64, best, target }
    }

    /// The best layout without the disks that are missed least; none if the search is over.
    fn next(&mut self, probe: &Probe<'_>) -> Result<Option<Vec<Circle>>, MethodError> {
        self.step = self.step.min(self.best.len().saturating_sub(self.target.floor));
        if self.step == 0 || !probe.goes_on() {
            return Ok(None);
        }
        let mut crowd = Crowd::new(probe.terrain, &self.best, self.target.radius)?;
        crowd.shed(self.step, -1.0)?;
        Ok(Some(crowd.circles()))
    }

    fn climb(&mut self, probe: &Probe<'_>, found: Option<Vec<Point>>) -> Result<(), MethodError> {
        match found {
            Some(centers) => {
                let mut found = self.target.circles(&centers);
                if probe.objective.seconds_left().is_none_or(|left| left > 0.0)
                    && !probe.context.should_stop()
                {
                    found = fill(probe, &found, self.target.radius, self.target.enough)?;
                }
                self.best = if found.len() < self.best.len() {
                    found
                } else {
                    std::mem::take(&mut self.best)
                };
                self.step = (2 * self.step).min(1 + self.best.len() / 16);
            }
            None => self.step = self.step.div_ceil(2),
        }
        Ok(())
    }
}

/// The better of a lattice that covers all and is thinned, and one that is about dense enough and is
/// filled.
fn first_in_one_field(
    probe: &Probe<'_>,
    target: Target,
    rng: &mut impl RngExt,
) -> Result<Vec<Circle>, MethodError> {
    /// Equal disks that do not overlap cover at most this share of the plane.
    const PACKED: f64 = 0.9069;
    let (input, share) = (probe.objective.input(), target.share(probe.terrain));
    let mut layouts = Vec::new();
    layouts
        .extend((share > PACKED).then(|| covering(input, target.radius, target.floor)).flatten());
    if share < 0.999 || layouts.is_empty() {
        // The density that a lattice needs grows from 1 to 1.21 about so.
        let density = 1.0 + 0.21 * ((share - PACKED) / (1.0 - PACKED)).max(0.0).powi(2);
        layouts.push(start(input, (density * target.floor as f64).ceil() as usize, rng));
    }
    let allowed = |centers: &Vec<Point>| {
        target.circles(&centers.iter().map(|&own| probe.allowed(own)).collect::<Vec<_>>())
    };
    let filled =
        layouts.iter().map(|centers| fill(probe, &allowed(centers), target.radius, target.enough));
    Ok(filled.collect::<Result<Vec<_>, _>>()?.into_iter().min_by_key(Vec::len).unwrap_or_default())
}

fn in_one_field(probe: &mut Probe<'_>, target: Target) -> Result<Vec<Circle>, MethodError> {
    let (mut rng, stop) = (probe.context.rng(probe.number), Stop::new(1e-4, target.enough));
    let mut ladder = Ladder::new(first_in_one_field(probe, target, &mut rng)?, target);
    while let Some(fewer) = ladder.next(probe)? {
        let (count, radii) = (fewer.len(), vec![target.radius; fewer.len()]);
        let from = fewer.iter().map(Circle::center).collect();
        let Some(mut found) =
            descend(probe, &radii, from, None, Stop { rival: target.enough, ..stop })
        else {
            break;
        };
        let (mut walk, mut tries) = (Walk::from(found.clone()), 0);
        while found.uncovered > target.enough && (ladder.step == 1 || tries < 1) {
            let Some((next, _)) = walk.step(probe, &radii, stop, 1.0 / count as f64, &mut rng)
            else {
                break;
            };
            (found, tries) = (next, tries + 1);
            if walk.is_stale(count) {
                walk = Walk::new(count);
            }
        }
        ladder.climb(probe, (found.uncovered <= target.enough).then_some(found.centers))?;
    }
    Ok(ladder.best)
}

fn in_patches(probe: &mut Probe<'_>, target: Target) -> Result<Vec<Circle>, MethodError> {
    let share = target.share(probe.terrain);
    let mut patches = Patches::new(probe, &[target.radius], target.enough, share > 0.999);
    let chosen =
        patches.choose(probe, None, |total| SelectGoal::FewestLeaving(total * (1.0 - share)))?;
    let mut ladder =
        Ladder::new(fill(probe, &target.circles(&chosen), target.radius, target.enough)?, target);
    let mut rung = 0;
    while let Some(fewer) = ladder.next(probe)? {
        let radii = vec![target.radius; fewer.len()];
        let mut found = patches.resume(probe, &fewer)?;
        // The first layout is rough, so it is soon given up for a finer model's.
        let mut starts = usize::from(rung == 0);
        let (is_free, count, step) =
            (found.uncovered <= target.enough, ladder.best.len(), ladder.step);
        while found.uncovered > target.enough && probe.goes_on() {
            let is_over = ladder.step > 1 && patches.has_settled();
            if is_over && (starts == 0 || !patches.is_stale(probe)) {
                break;
            }
            found = if is_over || patches.is_stale(probe) {
                starts = 0;
                patches.start(probe, &radii)?
            } else {
                patches.step(probe, found.uncovered)?.unwrap_or(found)
            };
        }
        ladder.climb(probe, (found.uncovered <= target.enough).then_some(found.centers))?;
        // A layout that is within rounding of the target may be filled up again. That costs no
        // evaluation, so the budget would never end it.
        if is_free && ladder.best.len() == count {
            ladder.step = step / 2;
        }
        rung += 1;
    }
    Ok(ladder.best)
}
