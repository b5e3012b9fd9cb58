//! The smallest radius that covers fully.
//!
//! Basins are compared by what they leave uncovered at a radius a little too small. Near full
//! coverage that area falls as the square of what the radius lacks, so a promising layout is
//! brought to its own radius by Newton's steps on the area's root.

use area_exact::Objective;
use area_exact::terrain::Terrain;
use geom_core::problems::PlaceAnswer;
use geom_core::{Context, Domain, MethodError, Point};
use rand::RngExt;

use crate::descent::{Layout, Stop, descend};
use crate::farthest::covering_radius;
use crate::probe::{Interval, Probe, chains, circles};
use crate::start::start;
use crate::walk::Walk;

/// Centres, and the radius at which they cover.
type Covering = (f64, Vec<Point>);

pub(crate) fn smallest<'a>(
    mut objective: Objective<'a>,
    terrain: &'a Terrain,
    count: usize,
    context: &Context,
) -> Result<PlaceAnswer, MethodError> {
    if terrain.is_weighted() {
        return Err(MethodError::Unsupported("with weights it needs a radius".into()));
    }
    let domain = terrain.gaps(&[], context)?;
    if domain.area() <= 0.0 {
        return objective.answer(&start(objective.input(), count, &mut context.rng(0)), |_| 0.0);
    }
    let found = chains(&mut objective, terrain, (count, 4), context, |probe| {
        Chain::run(probe, &domain, count)
    });
    let (_, centers) = found.into_iter().min_by(|a, b| a.0.total_cmp(&b.0)).unwrap_or_default();
    let centers: Vec<Point> = centers.into_iter().map(|center| objective.allowed(center)).collect();
    let radius = radius_of(terrain, &domain, &centers, 1e-9);
    objective.answer(&centers, |_| radius)
}

/// The radius at which disks at these centres cover. On the Earth it is found by bisection, and is too
/// large by at most about this share.
fn radius_of(terrain: &Terrain, domain: &Domain, centers: &[Point], precision: f64) -> f64 {
    /// The chart's lengths are at most this many times the true ones, and at least the reciprocal of
    /// the second.
    const STRETCH: [f64; 2] = [1.25, 1.01];
    let in_plane = covering_radius(domain, centers);
    if terrain.is_plain() || !in_plane.is_finite() {
        return in_plane;
    }
    let covers = |radius: f64| {
        let found = terrain.gain(&circles(centers, &vec![radius; centers.len()]), &[]);
        found.is_ok_and(|own| {
            own.radii.iter().sum::<f64>() <= 1e-12 * radius
                && terrain.open() - own.area < 1e-11 * terrain.whole()
        })
    };
    let (mut low, mut high) =
        (in_plane / STRETCH[0], in_plane * STRETCH[1] + 10.0 * terrain.margin());
    while high - low > precision * high {
        let middle = 0.5 * (low + high);
        *(if covers(middle) { &mut high } else { &mut low }) = middle;
    }
    high
}

struct Chain<'a, 'b> {
    probe: &'a mut Probe<'b>,
    domain: &'a Domain,
    /// The best covering that has been measured.
    best: Covering,
}

impl Chain<'_, '_> {
    fn run(probe: &mut Probe<'_>, domain: &Domain, count: usize) -> Covering {
        let mut rng = probe.context.rng(probe.number);
        let first = start(probe.objective.input(), count, &mut rng);
        let mut chain = Chain { probe, domain, best: (f64::INFINITY, Vec::new()) };
        // The best covering before it was polished, which is the one that rivals are held against.
        let (mut rough, mut is_polished) = ((chain.measure(&first, 1e-4), first), true);
        // No covering is thinner than the hexagonal one.
        let mut trial = (chain.probe.terrain.open() / count as f64 / 2.6).sqrt();
        let stop = Stop::new(3e-4, 1e-14 * chain.probe.terrain.whole());
        let (mut is_first, mut interval) = (true, Interval::new());
        while chain.probe.goes_on() {
            let (radii, mut walk, mut seen) =
                (vec![trial; count], Walk::new(count), Vec::<f64>::new());
            let mut is_done = false;
            while !walk.is_stale(count) && !is_done {
                // The first descent is short, so that a small budget too gets to tighten a layout.
                let stop =
                    Stop { steps: if is_first && count > 300 { 50 } else { usize::MAX }, ..stop };
                let Some((layout, is_best)) =
                    walk.step(chain.probe, &radii, stop, 1.5 / count as f64, &mut rng)
                else {
                    break;
                };
                let is_new = !seen.iter().any(|&area| (area / layout.uncovered - 1.0).abs() < 3e-4);
                if is_new && (is_best && is_first || trial + lack(&layout) < rough.0) {
                    seen.push(layout.uncovered);
                    if let Some(found) = chain
                        .tighten(layout, trial, rough.0, 1e-4)
                        .filter(|found| found.0 < rough.0)
                    {
                        (rough, is_polished) = (found, false);
                    }
                    // With the gaps closed, or far too wide, this radius tells basins apart no longer.
                    is_done = std::mem::take(&mut is_first) || rough.0 < 1.003 * trial;
                }
                if !is_polished && interval.is_due(chain.probe) {
                    let (before, radius) = (chain.probe.objective.used(), 0.999 * rough.0);
                    let layout =
                        descend(chain.probe, &vec![radius; count], rough.1.clone(), None, stop);
                    layout.and_then(|layout| chain.tighten(layout, radius, rough.0, 1e-7));
                    interval.note(before, chain.probe);
                    is_polished = true;
                }
            }
            trial = rough.0 * (1.0 - rng.random_range(0.01..0.05));
        }
        chain.best
    }

    /// The radius at which disks at these centres cover, which is kept if it is the best.
    fn measure(&mut self, centers: &[Point], precision: f64) -> f64 {
        let radius = radius_of(self.probe.terrain, self.domain, centers, precision);
        if radius < self.best.0 || self.best.1.is_empty() {
            self.best = (radius, centers.to_vec());
        }
        radius
    }

    /// Grows the radius until it lacks only `precision` of itself; none if it would pass `rival`, or the
    /// budget has gone.
    fn tighten(
        &mut self,
        mut layout: Layout,
        mut radius: f64,
        rival: f64,
        precision: f64,
    ) -> Option<Covering> {
        let enough = 1e-15 * self.probe.terrain.whole();
        let (stop, count) = (Stop::new((3.0 * precision).min(3e-4), enough), layout.centers.len());
        for _ in 0..40 {
            // A descent that was cut short is not measured, as one that went on might measure worse.
            self.probe.goes_on().then_some(())?;
            if lack(&layout) <= precision * radius || layout.uncovered <= enough {
                break;
            } else if self.probe.objective.used() < 30 * count as u64 {
                self.measure(&layout.centers, 1e-4);
            }
            radius += 0.7 * lack(&layout).min(0.3 * radius);
            let stop = Stop { steps: 50 + self.probe.objective.used() as usize / 4, ..stop };
            layout = descend(self.probe, &vec![radius; count], layout.centers, None, stop)?;
            if radius + 0.9 * lack(&layout).min(0.3 * radius) > rival {
                return None;
            }
        }
        self.probe
            .goes_on()
            .then(|| (self.measure(&layout.centers, 0.1 * precision), layout.centers))
    }
}

/// How much the radius lacks, if the uncovered area falls as its square.
fn lack(layout: &Layout) -> f64 {
    if layout.exposed > 0.0 { 2.0 * layout.uncovered / layout.exposed } else { 0.0 }
}
