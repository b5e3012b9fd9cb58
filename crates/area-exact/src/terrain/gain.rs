//! What new circles add, and its gradient: the density integrated along each of their free arcs.

use geom_core::kernel::arrangement::DepthSums;
use geom_core::kernel::earth::Stroke;
use geom_core::{Circle, Context, MethodError, Point, Vector};

use super::Terrain;
use crate::job::{Job, Tally};
use crate::leaf::Outline;
use crate::questions::Gradient;
use crate::weights::{Ledger, Path};

/// The outline of what is covered: its area, its arcs with their circles' numbers, and its other pieces
/// if a weight is to be integrated along them.
#[derive(Default)]
struct Covered<const WEIGHTED: bool> {
    sums: DepthSums,
    pieces: Vec<(Option<u32>, Path)>,
}

impl<const WEIGHTED: bool> Tally for Covered<WEIGHTED> {
    fn add(&mut self, outline: &Outline, circles: &[Circle]) {
        Tally::add(&mut self.sums, outline, circles);
        let arcs = outline
            .arcs
            .iter()
            .enumerate()
            .map(|(place, arc)| (Some(arc.circle), outline.arc_path(place)));
        let stretches = outline
            .stretches
            .iter()
            .enumerate()
            .take_while(|_| WEIGHTED)
            .filter(|own| own.1.depth > 0);
        self.pieces.extend(arcs.chain(stretches.map(|own| (None, outline.stretch_path(own.0)))));
    }

    fn merge(&mut self, mut other: Self) {
        self.sums.merge(other.sums);
        self.pieces.append(&mut other.pieces);
    }
}

/// A free arc with its circle's number.
type FreeArc = (usize, Path);

impl Terrain {
    /// What some new circles cover and neither the `fixed` new ones nor the existing ones do, with its
    /// gradient in the first.
    ///
    /// # Errors
    /// The weights cannot be read. That is also kept as its [`failure`](Self::failure).
    pub fn gain(&self, new: &[Circle], fixed: &[Circle]) -> Result<Gradient, MethodError> {
        let find = || {
            let (shapes, area, arcs) = self.added_by(new, fixed)?;
            let (mut centers, mut radii) =
                (vec![Vector::default(); new.len()], vec![0.0; new.len()]);
            self.push(&shapes, &arcs, |own, center, radius| {
                centers[own] += center;
                radii[own] += radius;
            })?;
            for (own, local) in (0..new.len()).filter_map(|own| Some((own, self.local.as_ref()?))) {
                (centers[own], radii[own]) =
                    local.pulled_back(&new[own], &shapes[own], (centers[own], radii[own]));
            }
            Ok(Gradient { area, centers, radii })
        };
        self.noted(find())
    }

    /// [`Terrain::gain`] without the gradient.
    ///
    /// # Errors
    /// As there.
    pub fn value(&self, new: &[Circle], fixed: &[Circle]) -> Result<f64, MethodError> {
        self.noted(self.added_by(new, fixed).map(|found| found.1))
    }

    pub(super) fn noted<T>(&self, result: Result<T, MethodError>) -> Result<T, MethodError> {
        result.inspect_err(|error| _ = self.failure.set(error.clone()))
    }

    fn added_by(
        &self,
        new: &[Circle],
        fixed: &[Circle],
    ) -> Result<(Vec<Circle>, f64, Vec<FreeArc>), MethodError> {
        let [shapes, others] = [new, fixed].map(|own| {
            own.iter().map(|circle| self.inner_shape(circle)).collect::<Result<Vec<_>, _>>()
        });
        let (shapes, mut others, mut near) = (shapes?, others?, Vec::new());
        for shape in &shapes {
            self.tree.meeting(shape.bounds().into(), |own| {
                let other = &self.scene.circles()[own];
                near.extend(
                    ((other.center() - shape.center()).length()
                        <= (other.radius() + shape.radius()) * (1.0 + 1e-9))
                        .then_some(own),
                );
            });
        }
        near.sort_unstable();
        near.dedup();
        others.extend(near.into_iter().map(|own| self.scene.circles()[own]));
        let (added, arcs) = self.added(&shapes, others, &Context::default())?;
        Ok((shapes, added, arcs))
    }

    /// What some shapes cover and the others do not, and the shapes' free arcs.
    pub(super) fn added(
        &self,
        shapes: &[Circle],
        mut others: Vec<Circle>,
        context: &Context,
    ) -> Result<(f64, Vec<FreeArc>), MethodError> {
        let (chart, bounds, count) = (
            self.local.as_ref().map(|local| &local.chart),
            Circle::bounds_of(shapes),
            others.len(),
        );
        // The others come first, so that of two equal circles it is the new one that is hidden.
        others.extend(shapes);
        let cover = |circles: &[Circle]| {
            let job = Job::new(circles, self.scene.region(), 1, true).within(bounds);
            let job = chart.into_iter().fold(job, Job::on);
            let (sums, pieces) = if self.is_weighted() {
                job.run_in(context).map(|own: Covered<true>| (own.sums, own.pieces))?
            } else {
                job.run_in(context).map(|own: Covered<false>| (own.sums, own.pieces))?
            };
            Ok::<_, MethodError>((sums.at_least(1, f64::INFINITY, |_, area| area)[0], pieces))
        };
        let ((after, pieces), (before, earlier)) = (cover(&others)?, cover(&others[..count])?);
        let free = |&(circle, path): &(Option<u32>, Path)| {
            Some(((circle? as usize).checked_sub(count)?, path))
        };
        let (arcs, area) = (pieces.iter().filter_map(free).collect(), (after - before).max(0.0));
        let Some(spread) = self.spread() else { return Ok((area, arcs)) };
        let mut ledger = Ledger::default();
        earlier.into_iter().for_each(|piece| ledger.add(piece.1, [(0, -1.0)]));
        pieces.into_iter().for_each(|piece| ledger.add(piece.1, [(0, 1.0)]));
        Ok((ledger.weigh(spread, chart, &[area], &context.quiet())?.weights[0], arcs))
    }

    /// Gives `visit` the terms of each shape's derivatives in its centre and its radius.
    fn push(
        &self,
        shapes: &[Circle],
        arcs: &[FreeArc],
        mut visit: impl FnMut(usize, Vector, f64),
    ) -> Result<(), MethodError> {
        let mut stretches = vec![None; shapes.len()];
        let mut along = |arc: usize, [from, to]: [f64; 2], density: f64| {
            let (own, Path::Stroke(_, Stroke { ends, center, angle })) = arcs[arc] else { return };
            let (level, slope) =
                *stretches[own].get_or_insert_with(|| self.stretch_about(&shapes[own]));
            // The normal n at the stretch's middle, and the integrals of 1, n and nnᵀ along it.
            let (start, turn) = (ends.from - center, Vector::from_angle(0.5 * (from + to) * angle));
            let normal = (start * turn.x + start.left() * turn.y)
                * (1.0 / start.length().max(f64::MIN_POSITIVE));
            let (span, half) = ((to - from) * angle, Vector::from_angle(0.5 * (to - from) * angle));
            let (first, factor) = (normal * (2.0 * half.y), density * shapes[own].radius());
            let second = slope * (0.5 * span)
                + (normal * (2.0 * normal.dot(slope)) - slope) * (half.x * half.y);
            visit(
                own,
                (first * level + second) * factor,
                (span * level + first.dot(slope)) * factor,
            );
        };
        match self.spread() {
            Some(spread) => {
                let paths: Vec<Path> = arcs.iter().map(|arc| arc.1).collect();
                spread.profile(&paths, self.local.as_ref().map(|local| &local.chart), along)
            }
            None => {
                (0..arcs.len()).for_each(|arc| along(arc, [0.0, 1.0], 1.0));
                Ok(())
            }
        }
    }

    /// The area of the weights' map, or of the Earth, in a unit of the chart's.
    pub(super) fn stretch(&self, point: Point, step: f64) -> f64 {
        match (&self.local, self.spread()) {
            (None, _) => 1.0,
            (Some(local), None) => local.stretch(point),
            (Some(local), Some(spread)) => spread.stretch(Some(&local.chart), point, step),
        }
    }

    /// That on a circle, as a + b·n for its normal n. This is true to the square of the circle's angle
    /// on the Earth.
    fn stretch_about(&self, shape: &Circle) -> (f64, Vector) {
        let step = 0.25 * shape.radius();
        let [level, east, north] = [(0.0, 0.0), (step, 0.0), (0.0, step)]
            .map(|(x, y)| self.stretch(shape.center() + Vector::new(x, y), step));
        // Beside a map's edge or pole, the slope means nothing.
        let slope = Some(Vector::new(east - level, north - level) * 4.0)
            .filter(|slope| slope.length() < level);
        (level, slope.unwrap_or_default())
    }
}
