//! The deepest face of an arrangement of disks, without sweeping all of it.
//!
//! Boxes are halved along each axis while the disks that meet them weigh more than the best face so
//! far. Only the circles that cross the boxes which are left need a sweep.

use geom_core::kernel::index::Bounds;
use geom_core::kernel::numeric::{V3, add, distance_squared, scale, unit};
use geom_core::problems::Scene;
use geom_core::{Context, MethodError};

use crate::disks::Disks;
use crate::faces::{Face, Peak, Walker};

/// A box is not cut once so few circles cross it, or it is this share of a radius.
const FEW: usize = 3;
const SMALL: f64 = 1.0 / 4096.0;

struct Cell {
    bounds: Bounds<3>,
    /// The weight of the disks that hold it, and that with those which cross it.
    held: f64,
    bound: f64,
    crossing: Vec<u32>,
}

struct Search<'a> {
    disks: &'a Disks,
    walk: Walker<'a>,
    context: &'a Context,
    has_region: bool,
    /// The best peak that a sweep has found, and a weight that some face has at least.
    best: Option<Peak>,
    floor: f64,
    is_swept: Vec<bool>,
    /// Small cells that may hold a better face.
    left: Vec<(f64, Vec<u32>)>,
}

/// The square of the distance from a point to a box's farthest corner.
pub(crate) fn farthest(bounds: &Bounds<3>, point: V3) -> f64 {
    (0..3).map(|k| (point[k] - bounds.min[k]).max(bounds.max[k] - point[k]).powi(2)).sum()
}

/// A box halved along its longer sides; on the Earth, only the parts that meet the sphere.
pub(crate) fn parts_of(
    bounds @ Bounds { min, max }: Bounds<3>,
    is_on_earth: bool,
) -> Vec<Bounds<3>> {
    let (longest, mut parts) = ((0..3).map(|k| max[k] - min[k]).fold(0.0, f64::max), vec![bounds]);
    for k in (0..3).filter(|&k| max[k] - min[k] > 0.6 * longest) {
        for place in 0..parts.len() {
            let (mut upper, middle) = (parts[place], 0.5 * (min[k] + max[k]));
            (parts[place].max[k], upper.min[k]) = (middle, middle);
            parts.push(upper);
        }
    }
    parts.retain(|own| {
        !is_on_earth
            || (own.distance_squared([0.0; 3]) <= 1.0 + 1e-14
                && farthest(own, [0.0; 3]) >= 1.0 - 1e-14)
    });
    parts
}

impl Disks {
    /// A place in the deepest face, within the scene's region if it has one; none if there is no disk.
    ///
    /// # Errors
    /// The work was cancelled.
    pub fn deepest(&self, scene: &Scene, context: &Context) -> Result<Option<Face>, MethodError> {
        let mut bounds = self
            .balls
            .iter()
            .fold(Bounds::EMPTY, |all, &(center, radius)| all.union(Bounds::about(center, radius)));
        if self.earth.is_none() {
            (bounds.min[2], bounds.max[2]) = (0.0, 0.0);
        }
        let root = Cell {
            bounds,
            held: 0.0,
            bound: f64::INFINITY,
            crossing: (0..self.balls.len() as u32).collect(),
        };
        let best = self.with_walker(scene, |walk| {
            let (has_region, is_swept) =
                (scene.region_area().is_some(), vec![false; self.balls.len()]);
            let mut search = Search {
                disks: self,
                walk,
                context,
                has_region,
                best: None,
                floor: 0.0,
                is_swept,
                left: Vec::new(),
            };
            search.visit(root)?;
            search.sweep_the_rest()
        })?;
        let faces = [self.places(best.as_slice(), scene), self.on_islands(scene)].concat();
        Ok(faces.into_iter().reduce(|a, b| if b.weight > a.weight * (1.0 + 1e-12) { b } else { a }))
    }
}

impl Search<'_> {
    /// Whether a cell with this bound may hold a face that is still wanted. One as deep as the floor is,
    /// until a sweep has found such a one.
    fn is_wanted(&self, bound: f64) -> bool {
        bound >= self.floor * (1.0 - 1e-12)
            && bound > self.best.map_or(0.0, |best| best.weight * (1.0 + 1e-12))
    }

    fn visit(&mut self, cell: Cell) -> Result<(), MethodError> {
        self.context.check_cancelled()?;
        let Disks { balls, weights, earth, .. } = self.disks;
        let Bounds { min, max } = cell.bounds;
        let Some(&first) = cell.crossing.first().filter(|_| self.is_wanted(cell.bound)) else {
            return Ok(());
        };
        let (middle, size) = (scale(add(min, max), 0.5), distance_squared(min, max).sqrt());
        let is_too_fine = (0..2).any(|k| middle[k] == min[k] || middle[k] == max[k]);
        if cell.crossing.len() <= FEW || size < SMALL * balls[first as usize].1 || is_too_fine {
            let point = if earth.is_some() { unit(middle) } else { middle };
            let holds = |&&own: &&u32| {
                distance_squared(balls[own as usize].0, point) < balls[own as usize].1.powi(2)
            };
            let weight = cell.held
                + cell.crossing.iter().filter(holds).map(|&own| weights[own as usize]).sum::<f64>();
            if !self.has_region && cell.bounds.distance_squared(point) == 0.0 {
                self.floor = self.floor.max(weight);
            }
            // A sweep is worth its cost if it may well raise the floor, or ends a tie.
            if self.has_region && weight > 1.02 * self.floor
                || weight >= cell.bound
                    && cell.crossing.len() <= FEW
                    && weight <= self.floor
                    && self.left.len() > 1000
            {
                return self.sweep(&cell.crossing);
            }
            self.left.push((cell.bound, cell.crossing));
            return Ok(());
        }
        let parts = parts_of(cell.bounds, earth.is_some());
        let part = |bounds: Bounds<3>| {
            let mut part = Cell { bounds, held: cell.held, bound: cell.held, crossing: Vec::new() };
            for &own in &cell.crossing {
                let ((center, radius), weight) = (balls[own as usize], weights[own as usize]);
                if bounds.distance_squared(center) <= radius * radius * (1.0 + 1e-13) {
                    part.bound += weight;
                    if farthest(&bounds, center) < radius * radius * (1.0 - 1e-13) {
                        part.held += weight
                    } else {
                        part.crossing.push(own)
                    }
                }
            }
            part
        };
        let mut parts: Vec<Cell> = parts.into_iter().map(part).collect();
        parts.sort_by(|a, b| b.bound.total_cmp(&a.bound));
        parts.into_iter().try_for_each(|part| self.visit(part))
    }

    fn sweep(&mut self, circles: &[u32]) -> Result<(), MethodError> {
        let new: Vec<u32> = circles
            .iter()
            .copied()
            .filter(|&own| !std::mem::replace(&mut self.is_swept[own as usize], true))
            .collect();
        if !new.is_empty() {
            let peaks = (self.walk)(&new, &self.context.quiet())?;
            self.best = self
                .best
                .into_iter()
                .chain(peaks)
                .reduce(|a, b| if b.weight > a.weight { b } else { a });
            self.floor = self.floor.max(self.best.map_or(0.0, |best| best.weight));
        }
        Ok(())
    }

    fn sweep_the_rest(mut self) -> Result<Option<Peak>, MethodError> {
        let mut left = std::mem::take(&mut self.left);
        left.sort_by(|a, b| b.0.total_cmp(&a.0));
        for (bound, circles) in left {
            if self.is_wanted(bound) {
                self.sweep(&circles)?;
            }
        }
        Ok(self.best)
    }
}
