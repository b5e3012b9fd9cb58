//! A search for scattered patches of open ground, or for weights. It starts from a choice among a
//! lattice's points, and then moves a few disks at a time, while the others stay put.

use geom_core::problems::SelectGoal;
use geom_core::{Circle, Context, MethodError, Point};
use rand::RngExt;

use crate::crowd::Crowd;
use crate::descent::{Layout, Stop, descend};
use crate::hop::{early, shaken};
use crate::model::{Model, Purpose, along};
use crate::probe::{Others, Probe, circles};
use crate::start::start;

/// The lattice's points to a radius at the first starts, and the moves of their choices for each
/// disk. The first is quick, for a short budget. Later ones are like the last.
const STARTS: [(f64, u64); 3] = [(2.5, 0), (5.0, 1500), (7.0, 4000)];

pub(crate) struct Patches<'a> {
    purpose: Purpose,
    enough: f64,
    crowd: Option<Crowd<'a>>,
    uncovered: f64,
    model: Option<Model>,
    context: Context,
    starts: usize,
    /// The last model's fineness, and the seconds that it took to make.
    pace: (f64, f64),
    steps: u64,
    /// The disks that have not been moved since the start.
    unmoved: Vec<usize>,
    /// The disks, the least missed first, and places for them, the best first.
    leads: (Vec<usize>, Vec<Point>),
    /// How many hops have helped since the leads were found, and how many in a row have not.
    helped: usize,
    idle: usize,
}

impl<'a> Patches<'a> {
    /// A search for disks of about these radii, which ends once no more than `enough` is uncovered.
    pub(crate) fn new(probe: &Probe<'_>, radii: &[f64], enough: f64, is_complete: bool) -> Self {
        let mut sorted = radii.to_vec();
        let radius = *sorted.select_nth_unstable_by(radii.len() / 2, f64::total_cmp).1;
        Self {
            purpose: Purpose { radius, count: Some(radii.len()), is_complete },
            enough,
            crowd: None,
            uncovered: f64::INFINITY,
            model: None,
            context: probe.context.derive(probe.number),
            starts: 0,
            pace: (1.0, 0.0),
            steps: 0,
            unmoved: Vec::new(),
            leads: Default::default(),
            helped: 0,
            idle: 0,
        }
    }

    fn rng(&mut self) -> impl RngExt + use<> {
        self.steps += 1;
        self.context.rng(self.steps)
    }

    /// The finest model that there is time for. Making one cannot be cut short, so it may take only a
    /// fifth of what is left. Its cost grows about as the cube of its fineness.
    fn affordable(&self, probe: &Probe<'_>) -> f64 {
        probe
            .objective
            .seconds_left()
            .map_or(f64::INFINITY, |left| self.pace.0 * (0.2 * left.max(1e-9) / self.pace.1).cbrt())
    }

    /// The centres that a new model chooses for a goal, which is given the model's weight.
    pub(crate) fn choose(
        &mut self,
        probe: &Probe<'_>,
        count: Option<usize>,
        goal: impl Fn(f64) -> SelectGoal,
    ) -> Result<Vec<Point>, MethodError> {
        let (fineness, moves) = STARTS[self.starts.min(STARTS.len() - 1)];
        // Many disks get a coarser lattice, and fewer moves each.
        let disks = count.unwrap_or(1) as f64;
        let fineness =
            fineness.min((2e4 / disks).sqrt().min(self.affordable(probe)).max(STARTS[0].0));
        let started = std::time::Instant::now();
        let model =
            Model::new(probe, Purpose { count, ..self.purpose }, fineness, &mut self.rng())?;
        (self.starts, self.pace) = (self.starts + 1, (fineness, started.elapsed().as_secs_f64()));
        let centers = model.choose(
            probe,
            goal(model.total()),
            (moves as f64 * disks.min(2e3)) as u64,
            self.context.seed() + self.steps,
        )?;
        self.model = Some(model);
        Ok(centers)
    }

    /// Starts afresh with disks of these radii.
    pub(crate) fn start(
        &mut self,
        probe: &Probe<'a>,
        radii: &[f64],
    ) -> Result<Layout, MethodError> {
        let mut chosen =
            self.choose(probe, Some(radii.len()), |_| SelectGoal::MostWeight(radii.len()))?;
        // Disks that the model has no use for go beside the others, where it may have missed a little.
        let mut rng = self.rng();
        let spare = if chosen.is_empty() {
            start(probe.objective.input(), radii.len(), &mut rng)
        } else {
            chosen.clone()
        };
        let missing = radii.len() - chosen.len();
        chosen.extend(
            spare
                .iter()
                .cycle()
                .take(missing)
                .map(|&own| probe.allowed(shaken(own, self.purpose.radius, &mut rng))),
        );
        // The largest disks go where most is covered.
        let (mut order, mut centers): (Vec<usize>, _) =
            ((0..radii.len()).collect(), chosen.clone());
        order.sort_by(|&a, &b| radii[b].total_cmp(&radii[a]));
        order.into_iter().zip(chosen).for_each(|(disk, center)| centers[disk] = center);
        self.resume(probe, &circles(&centers, radii))
    }

    /// Goes on from this layout.
    pub(crate) fn resume(
        &mut self,
        probe: &Probe<'a>,
        circles: &[Circle],
    ) -> Result<Layout, MethodError> {
        let crowd = Crowd::new(
            probe.terrain,
            circles,
            circles.iter().map(Circle::radius).fold(self.purpose.radius, f64::max),
        )?;
        (self.uncovered, self.crowd) = (crowd.uncovered()?, Some(crowd));
        (self.unmoved, self.helped, self.idle) =
            ((0..circles.len()).rev().collect(), usize::MAX, 0);
        Ok(self.layout())
    }

    fn layout(&self) -> Layout {
        let centers = self.crowd.iter().flat_map(Crowd::iter).map(|own| own.1.center()).collect();
        Layout { centers, uncovered: self.uncovered, exposed: 0.0 }
    }

    /// Whether it has descended once from its start.
    pub(crate) fn has_settled(&self) -> bool {
        self.unmoved.is_empty()
    }

    /// Whether it is time to start afresh. The first start is rough, and is not worth hops.
    pub(crate) fn is_stale(&self, probe: &Probe<'_>) -> bool {
        self.has_settled()
            && self.affordable(probe) >= STARTS[0].0
            && (self.starts == 1 || self.idle > 30 + 4 * self.leads.0.len())
    }

    /// Moves some disks. Returns the layout if it then leaves less than `best`.
    pub(crate) fn step(
        &mut self,
        probe: &mut Probe<'_>,
        best: f64,
    ) -> Result<Option<Layout>, MethodError> {
        /// At most so many disks move at once.
        const GROUP: usize = 24;
        let Some(mut crowd) = self.crowd.take() else { return Ok(None) };
        let mut rng = self.rng();
        let (group, from) = if let Some(disk) = self.unmoved.pop() {
            let group = joined(&crowd, vec![disk], GROUP);
            let inner = &group[..if group.len() < GROUP { group.len() } else { GROUP / 3 }];
            self.unmoved.retain(|own| !inner.contains(own));
            (group, Vec::new())
        } else {
            if self.helped > self.leads.0.len() / 16 {
                (self.leads, self.helped) = (self.find_leads(probe, &crowd, &mut rng)?, 0);
            }
            let size = rng.random_range(4..=GROUP);
            self.hop(&crowd, size, &mut rng)
        };
        let before = self.uncovered;
        self.descend(probe, &mut crowd, &group, from)?;
        let has_helped =
            before - self.uncovered > 1e-4 * (before - self.enough).min(self.share(probe));
        (self.helped, self.idle) = if has_helped {
            (self.helped.saturating_add(1), 0)
        } else {
            (self.helped, self.idle + 1)
        };
        if self.uncovered < before && self.uncovered <= self.enough + 100.0 * probe.terrain.noise()
        {
            // It was kept up by differences, whose roundings add up.
            self.uncovered = crowd.uncovered()?;
        }
        self.crowd = Some(crowd);
        Ok((self.uncovered < best).then(|| self.layout()))
    }

    /// What one disk covers, on average.
    fn share(&self, probe: &Probe<'_>) -> f64 {
        (probe.terrain.open() - self.uncovered) / self.purpose.count.unwrap_or(1) as f64
    }

    /// Some disks, and other centres for the first of them to descend from.
    fn hop(
        &self,
        crowd: &Crowd<'_>,
        size: usize,
        rng: &mut impl RngExt,
    ) -> (Vec<usize>, Vec<Point>) {
        let (disks, spots) = &self.leads;
        let pick = |count: usize, rng: &mut _| early(count, 1 + count.min(8) / 2, rng);
        let (any, draw) = (disks[rng.random_range(0..disks.len())], rng.random::<f64>());
        let around = |point: Point| {
            Circle::new(point.x, point.y, self.purpose.radius)
                .map_or(Vec::new(), |own| crowd.meeting(&own))
        };
        let spot = (!spots.is_empty())
            .then(|| pick(spots.len(), rng))
            .map(|places| spots[places[rng.random_range(0..places.len())]]);
        let other = disks[rng.random_range(0..disks.len())];
        match (spot, [any, other].map(|disk| crowd.get(disk))) {
            (_, [Some(a), Some(b)]) if draw < 0.3 && a.radius() != b.radius() => {
                (joined(crowd, vec![any, other], size), vec![b.center(), a.center()])
            }
            (Some(spot), _) if draw < 0.6 => {
                let places = pick(disks.len(), rng);
                let disk = if draw < 0.15 {
                    any
                } else {
                    disks[places[rng.random_range(0..places.len())]]
                };
                (joined(crowd, [vec![disk], around(spot)].concat(), size), vec![spot])
            }
            _ => {
                let seeds = spot
                    .map(around)
                    .filter(|own| !own.is_empty() && draw < 0.8)
                    .unwrap_or(vec![any]);
                let (group, reach) = (joined(crowd, seeds, size), rng.random_range(0.3..1.3));
                let moved =
                    group.iter().take(1 + group.len() / 2).filter_map(|&disk| crowd.get(disk));
                let from =
                    moved.map(|own| shaken(own.center(), reach * own.radius(), rng)).collect();
                (group, from)
            }
        }
    }

    /// Lets a group descend, its first disks `from` other centres, and keeps the result if it is better.
    fn descend(
        &mut self,
        probe: &mut Probe<'_>,
        crowd: &mut Crowd<'_>,
        group: &[usize],
        mut from: Vec<Point>,
    ) -> Result<(), MethodError> {
        let mut disks: Vec<Circle> = group.iter().filter_map(|&disk| crowd.lift(disk)).collect();
        let (radii, gain): (Vec<f64>, _) =
            (disks.iter().map(Circle::radius).collect(), crowd.gain(&disks)?);
        from.extend(disks.iter().skip(from.len()).map(Circle::center));
        let others = Some(Others(crowd, self.uncovered + gain));
        let stop = Stop {
            rival: self.uncovered,
            scale: gain.max(self.share(probe)),
            steps: 200,
            ..Stop::new(1e-4, self.enough)
        };
        let found = descend(probe, &radii, from, others, stop).filter(|found| {
            found.uncovered < self.uncovered - 1e-7 * (self.uncovered - self.enough).min(gain)
                || !self.has_settled()
                || self.helped == usize::MAX
        });
        let polished = found.and_then(|found| {
            descend(
                probe,
                &radii,
                found.centers,
                others,
                Stop { tolerance: 1e-9, rival: f64::INFINITY, steps: 60, ..stop },
            )
        });
        if let Some(found) = polished.filter(|found| found.uncovered < self.uncovered) {
            (disks, self.uncovered) = (circles(&found.centers, &radii), found.uncovered);
        }
        group.iter().zip(disks).try_for_each(|(&disk, circle)| crowd.put(disk, circle))
    }

    fn find_leads(
        &self,
        probe: &Probe<'_>,
        crowd: &Crowd<'_>,
        rng: &mut impl RngExt,
    ) -> Result<(Vec<usize>, Vec<Point>), MethodError> {
        const SPOTS: usize = 32;
        let losses =
            crowd.iter().map(|(disk, own)| Ok((crowd.loss(disk)? / own.radius().powi(2), disk)));
        let mut losses: Vec<_> = losses.collect::<Result<_, MethodError>>()?;
        losses.sort_by(|a, b| a.0.total_cmp(&b.0));
        let disks = crowd.circles();
        let mut spots = self
            .model
            .as_ref()
            .map(|model| model.spots(probe.terrain, &disks, SPOTS))
            .transpose()?
            .unwrap_or_default();
        if spots.len() < SPOTS && !probe.terrain.is_weighted() {
            // The model misses gaps that are smaller than its lattice.
            let mut gaps = probe.terrain.gaps(&disks, &probe.context)?.parts();
            gaps.sort_by(|a, b| b.area().total_cmp(&a.area()));
            let outlines = gaps
                .iter()
                .map(|gap| along(gap, self.purpose.radius))
                .filter(|own| !own.is_empty());
            spots.extend(
                outlines.take(SPOTS - spots.len()).map(|own| own[rng.random_range(0..own.len())]),
            );
        }
        Ok((losses.into_iter().map(|own| own.1).collect(), spots))
    }
}

/// These disks and those that a chain of overlaps joins to them, the nearest first, up to `most`.
fn joined(crowd: &Crowd<'_>, seeds: Vec<usize>, most: usize) -> Vec<usize> {
    let (mut group, mut waiting) = (Vec::new(), std::collections::VecDeque::from(seeds));
    while let Some(disk) = waiting.pop_front().filter(|_| group.len() < most) {
        if let Some(circle) = crowd.get(disk).filter(|_| !group.contains(&disk)) {
            group.push(disk);
            waiting.extend(crowd.meeting(&circle));
        }
    }
    group
}
