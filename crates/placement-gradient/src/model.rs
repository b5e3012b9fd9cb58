//! What is open as weighted points, and the points of a lattice as candidates. Which of many scattered
//! patches to serve, and together with which others, is a choice that no descent can make.

use std::collections::HashMap;

use area_exact::terrain::Terrain;
use geom_core::kernel::index::{Bounds, BoxTree, Lists};
use geom_core::problems::{Budget, SelectGoal, SelectInput};
use geom_core::{Circle, Domain, Method, MethodError, Point, Rect, Vector};
use placement_select::Lagrangian;
use rand::RngExt;

use crate::probe::Probe;

/// A model has at most about so many demands, and pairs of a candidate and a demand.
const MOST_DEMANDS: usize = 200_000;
const MOST_PAIRS: f64 = 6e6;

pub(crate) struct Model {
    demands: Vec<Point>,
    weights: Vec<f64>,
    tree: BoxTree<2>,
    sites: Vec<Point>,
    covers: Lists,
    radius: f64,
}

/// What a model is for.
#[derive(Clone, Copy)]
pub(crate) struct Purpose {
    pub(crate) radius: f64,
    /// About how many disks there will be, if that is known.
    pub(crate) count: Option<usize>,
    /// Whether all is to be covered, so that the least speck matters.
    pub(crate) is_complete: bool,
}

/// Points of a gap: along its outline, about `spacing` apart and with every corner if `corners`.
pub(crate) fn along(gap: &Domain, spacing: f64) -> Vec<Point> {
    let (mut points, mut walked) = (Vec::new(), f64::INFINITY);
    for ring in gap.rings() {
        for (place, side) in ring.iter().enumerate() {
            let count = (side.length() / spacing).ceil().max(1.0);
            // An arc's ends are the corners of a gap, while a coast has corners everywhere.
            let is_corner =
                side.angle() != 0.0 || ring[(place + ring.len() - 1) % ring.len()].angle() != 0.0;
            if place == 0 || is_corner || walked + side.length() >= 0.5 * spacing {
                points.extend((0..count as u32).map(|i| side.at(f64::from(i) / count)));
                walked = 0.0;
            }
            walked += side.length() / count;
        }
    }
    points
}

/// The points of a square lattice through `corner` that are in a rectangle.
pub(crate) fn lattice_in(rect: Rect, corner: Point, spacing: f64) -> impl Iterator<Item = Point> {
    let range =
        move |low: f64, high: f64| (low / spacing).ceil() as i64..=(high / spacing).floor() as i64;
    let [low, high] = [rect.min, rect.max].map(|own| own - corner);
    range(low.y, high.y).flat_map(move |j| {
        range(low.x, high.x).map(move |i| corner + Vector::new(i as f64, j as f64) * spacing)
    })
}

/// The open ground's points with their areas.
fn of_ground(
    probe: &Probe<'_>,
    corner: Point,
    spacing: f64,
    is_complete: bool,
) -> Result<Vec<(Point, f64)>, MethodError> {
    let (terrain, gaps) = (probe.terrain, probe.terrain.gaps(&[], &probe.context)?);
    let (parts, length) = (gaps.parts(), gaps.sides().map(|side| side.length()).sum::<f64>());
    let (boxes, most) =
        (parts.iter().map(|part| part.bounds().area()).sum::<f64>(), MOST_DEMANDS as f64);
    let spacing = spacing.max((gaps.area().max(0.1 * boxes) / most).sqrt()).max(length / most);
    let mut inner: Vec<Point> = parts
        .iter()
        .flat_map(|part| lattice_in(part.bounds(), corner, spacing))
        .filter(|&own| terrain.is_open(own))
        .collect();
    inner.sort_by(|a, b| a.y.total_cmp(&b.y).then(a.x.total_cmp(&b.x)));
    inner.dedup();
    let mut demands: Vec<_> = inner.into_iter().map(|own| (own, spacing * spacing)).collect();
    for part in &parts {
        // A part that is thinner than the lattice has only its outline to stand for it.
        let outline = along(part, spacing);
        let weight = if is_complete {
            spacing * spacing
        } else {
            (0.5 * part.area() / outline.len() as f64).min(0.1 * spacing * spacing)
        };
        demands.extend(outline.into_iter().map(|own| (own, weight)).filter(|own| own.1 > 0.0));
    }
    Ok(demands)
}

/// The middles of squares, with about the weight that is open in each.
fn of_weights(
    probe: &Probe<'_>,
    corner: Point,
    spacing: f64,
    purpose: Purpose,
) -> Result<Vec<(Point, f64)>, MethodError> {
    let in_a_disk = 3.0 * (purpose.radius / spacing).powi(2);
    let most = purpose
        .count
        .map_or(MOST_DEMANDS, |count| (20_000 + count * 12 * in_a_disk as usize).min(MOST_DEMANDS));
    let open = |(middle, weight): (Point, f64)| {
        let quarters = Rect::new(middle, middle).grown(0.25 * spacing).corners();
        let share =
            0.25 * quarters.into_iter().filter(|&own| probe.terrain.is_open(own)).count() as f64;
        (middle, weight * share.max(0.02))
    };
    Ok(probe
        .terrain
        .squares(corner, spacing, most, &probe.context)?
        .into_iter()
        .map(open)
        .collect())
}

impl Model {
    /// One whose lattice has `fineness` points to a radius, at a random offset.
    pub(crate) fn new(
        probe: &Probe<'_>,
        purpose: Purpose,
        fineness: f64,
        rng: &mut impl RngExt,
    ) -> Result<Self, MethodError> {
        let (terrain, radius) = (probe.terrain, purpose.radius);
        let spacing = radius.min(0.5 * terrain.frame().bounds().size()) / fineness;
        let corner =
            terrain.frame().bounds().min + Vector::new(rng.random(), rng.random()) * spacing;
        let found = if terrain.is_weighted() {
            of_weights(probe, corner, spacing, purpose)?
        } else {
            of_ground(probe, corner, spacing, purpose.is_complete)?
        };
        // Neighbours in the tree's order are neighbours in memory.
        let order = BoxTree::new(found.iter().map(|own| Bounds::about(own.0.into(), 0.0)));
        let (demands, weights): (Vec<Point>, Vec<f64>) =
            order.order().map(|own| found[own]).unzip();
        let tree = BoxTree::new(demands.iter().map(|&own| Bounds::about(own.into(), 0.0)));
        let mut model =
            Self { demands, weights, tree, sites: Vec::new(), covers: Lists::default(), radius };
        // The middles of the weights' squares are on it.
        let corner = corner + Vector::new(0.5, 0.5) * spacing;
        for site in model.promising(corner, spacing, fineness, purpose) {
            let site = probe.allowed(site);
            let mut covers = model.covered_by(terrain, site, radius)?;
            covers.sort_unstable();
            model.sites.push(site);
            model.covers.push(covers);
        }
        Ok(model)
    }

    /// The lattice's points that have the most weight about them, and a sparser lattice about the rest.
    fn promising(
        &self,
        corner: Point,
        spacing: f64,
        fineness: f64,
        purpose: Purpose,
    ) -> Vec<Point> {
        /// The sums are kept in blocks of so many points a side.
        const BLOCK: i64 = 16;
        let reach = fineness.ceil() as i64;
        let mut blocks = HashMap::<[i64; 2], [[f64; BLOCK as usize]; BLOCK as usize]>::new();
        for (&demand, &weight) in self.demands.iter().zip(&self.weights) {
            let offset = (demand - corner) * (1.0 / spacing);
            for j in offset.y.round() as i64 - reach..=offset.y.round() as i64 + reach {
                let half = (fineness * fineness - (j as f64 - offset.y).powi(2)).max(0.0).sqrt();
                let (mut i, end) =
                    ((offset.x - half).ceil() as i64, (offset.x + half).floor() as i64);
                while i <= end {
                    let row = &mut blocks
                        .entry([i, j].map(|own| own.div_euclid(BLOCK)))
                        .or_default()[j.rem_euclid(BLOCK) as usize];
                    let stretch =
                        row[i.rem_euclid(BLOCK) as usize..].iter_mut().take((end - i + 1) as usize);
                    i += stretch.map(|sum| *sum += weight).count() as i64;
                }
            }
        }
        let mut sums = Vec::new();
        for ([x, y], block) in blocks {
            let points = (0..BLOCK).flat_map(|j| (0..BLOCK).map(move |i| (i, j)));
            sums.extend(
                points
                    .map(|(i, j)| (block[j as usize][i as usize], [BLOCK * x + i, BLOCK * y + j]))
                    .filter(|own| own.0 > 0.0),
            );
        }
        sums.sort_by(|a, b| b.0.total_cmp(&a.0).then(a.1.cmp(&b.1)));
        let in_a_disk = 3.2 * fineness * fineness;
        let most = purpose
            .count
            .filter(|_| !purpose.is_complete)
            .map_or(f64::INFINITY, |count| 3000.0 + 8.0 * in_a_disk * count as f64)
            .min(MOST_PAIRS / in_a_disk) as usize;
        let is_sparse =
            |point: [i64; 2]| point.iter().all(|own| own % (fineness as i64).max(1) == 0);
        let mut kept: Vec<_> = sums
            .into_iter()
            .enumerate()
            .filter(|(place, own)| *place < most || is_sparse(own.1))
            .map(|own| own.1.1)
            .collect();
        kept.sort_unstable_by_key(|&[i, j]| [j.div_euclid(BLOCK), i.div_euclid(BLOCK), j, i]);
        kept.into_iter().map(|[i, j]| corner + Vector::new(i as f64, j as f64) * spacing).collect()
    }

    fn covered_by(
        &self,
        terrain: &Terrain,
        center: Point,
        radius: f64,
    ) -> Result<Vec<u32>, MethodError> {
        let (shape, mut covered) =
            (terrain.shape(&Circle::new(center.x, center.y, radius)?)?, Vec::new());
        self.tree.meeting(shape.bounds().into(), |own| {
            covered.extend(shape.contains(self.demands[own]).then_some(own as u32))
        });
        Ok(covered)
    }

    pub(crate) fn total(&self) -> f64 {
        self.weights.iter().sum()
    }

    /// Its best centres for a goal after so many moves, those that cover most first.
    pub(crate) fn choose(
        &self,
        probe: &Probe<'_>,
        mut goal: SelectGoal,
        moves: u64,
        seed: u64,
    ) -> Result<Vec<Point>, MethodError> {
        let pose = |goal| SelectInput::of_lists(self.weights.clone(), self.covers.clone(), goal);
        if let SelectGoal::FewestLeaving(most) = &mut goal {
            *most = most.max(pose(SelectGoal::MostWeight(0))?.split(0..self.sites.len())[1]);
        }
        let seconds = probe.objective.seconds_left().map(|left| (0.5 * left).clamp(1e-6, 1e9));
        let (input, context) = (
            pose(goal)?.with_budget(Budget::new(Some(moves.max(1)), seconds)?),
            probe.context.derive(seed),
        );
        let answer = if moves == 0 {
            placement_select::greedy_answer(&input)
        } else {
            Lagrangian::default().solve(&input, &context)?
        };
        let value = |site: usize| {
            self.covers[site].iter().map(|&own| self.weights[own as usize]).sum::<f64>()
        };
        let mut sites = answer.sites().to_vec();
        sites.sort_by(|&a, &b| value(b).total_cmp(&value(a)));
        Ok(sites.into_iter().map(|site| self.sites[site]).collect())
    }

    /// Up to `count` places apart where one more disk beside these would gain most, the best first.
    pub(crate) fn spots(
        &self,
        terrain: &Terrain,
        circles: &[Circle],
        count: usize,
    ) -> Result<Vec<Point>, MethodError> {
        let mut weights = self.weights.clone();
        for circle in circles {
            self.covered_by(terrain, circle.center(), circle.radius())?
                .into_iter()
                .for_each(|own| weights[own as usize] = 0.0);
        }
        let gain = |covers: &[u32]| covers.iter().map(|&own| weights[own as usize]).sum::<f64>();
        let mut gains: Vec<(f64, &Point)> =
            self.covers.iter().map(gain).zip(&self.sites).filter(|own| own.0 > 0.0).collect();
        gains.sort_by(|a, b| b.0.total_cmp(&a.0));
        let mut spots = Vec::<Point>::new();
        for (_, &site) in gains {
            if spots.len() < count
                && spots.iter().all(|&own| (own - site).length() > 0.7 * self.radius)
            {
                spots.push(site);
            }
        }
        Ok(spots)
    }
}
