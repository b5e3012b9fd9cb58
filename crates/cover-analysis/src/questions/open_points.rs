//! The weighted points that new circles could reach, and the best place for one circle among them.

use area_exact::weights::{Weight, WeightedPoints};
use geom_core::kernel::numeric::Sum;
use geom_core::problems::{AreaInput, EarthAreaInput, Scene};
use geom_core::{Context, Earth, Point};
use placement_peaks::Disks;

use super::plan::NewCircle;
use crate::analysis::Analysis;
use crate::error::Error;

/// The points in the region that no existing circle reaches.
pub(super) struct OpenPoints<'a> {
    pub(super) analysis: &'a Analysis,
    points: WeightedPoints,
    /// How many new circles reach each.
    counts: Vec<u32>,
    /// A scene whose region is where centres may lie.
    pub(super) allowed: Scene,
}

/// A place, what a circle there gains, and a gain that no place exceeds.
pub(super) struct BestPlace {
    pub(super) circle: NewCircle,
    pub(super) gain: f64,
    pub(super) bound: f64,
}

impl Analysis {
    pub(super) fn weighted_points(&self) -> Option<&WeightedPoints> {
        if let Weight::Points(points) = &*self.weights.as_ref()?.weight {
            Some(points)
        } else {
            None
        }
    }

    pub(super) fn open_points(&self, free_centers: bool) -> Result<OpenPoints<'_>, Error> {
        let (scene, mut open) = (self.scene()?, Vec::<(Point, f64)>::new());
        if let Some(all) = self.weighted_points() {
            let mut is_open: Vec<bool> = all.weights().iter().map(|&weight| weight > 0.0).collect();
            all.reached(scene).into_iter().for_each(|point| is_open[point] = false);
            open.extend(
                all.within(scene, None)
                    .into_iter()
                    .filter(|&point| is_open[point])
                    .map(|point| (all.points()[point], all.weights()[point])),
            );
        }
        let allowed =
            if free_centers { self.bare_scene_with(&[])? } else { self.scene_with(&[], false)? };
        let counts = vec![0; open.len()];
        let (points, weights): (Vec<_>, Vec<_>) = open.into_iter().unzip();
        Ok(OpenPoints {
            analysis: self,
            points: WeightedPoints::new(points, weights, self.earth()),
            counts,
            allowed,
        })
    }

    /// Only these circles, with no region.
    pub(super) fn bare_scene_with(&self, circles: &[NewCircle]) -> Result<Scene, Error> {
        Ok(match self.scene_with(circles, false)? {
            Scene::Plane(input) => AreaInput::new(input.circles().to_vec()).into(),
            Scene::Earth(input) => EarthAreaInput::new(input.circles().to_vec()).into(),
        })
    }
}

impl OpenPoints<'_> {
    fn reached(&self, circle: NewCircle) -> Result<Vec<usize>, Error> {
        Ok(self.points.reached(&self.analysis.bare_scene_with(&[circle])?))
    }

    /// Counts a new circle as there, or as gone again.
    pub(super) fn count(&mut self, circle: NewCircle, step: i32) -> Result<(), Error> {
        self.reached(circle)?
            .into_iter()
            .for_each(|point| self.counts[point] = self.counts[point].wrapping_add_signed(step));
        Ok(())
    }

    fn open(&self, numbers: impl IntoIterator<Item = usize>) -> Vec<(Point, f64)> {
        let open = numbers.into_iter().filter(|&point| self.counts[point] == 0);
        open.map(|point| (self.points.points()[point], self.points.weights()[point])).collect()
    }

    /// Those that no new circle reaches.
    pub(super) fn left(&self) -> Vec<(Point, f64)> {
        self.open(0..self.counts.len())
    }

    /// Those of them that a circle reaches.
    pub(super) fn left_in(&self, circle: NewCircle) -> Result<Vec<(Point, f64)>, Error> {
        Ok(self.open(self.reached(circle)?))
    }

    pub(super) fn gain(&self, circle: NewCircle) -> Result<f64, Error> {
        Ok(Sum::of(self.left_in(circle)?.into_iter().map(|own| own.1)))
    }

    /// The place where a circle reaches most of some of the points; none if there are none.
    pub(super) fn best_place(
        &self,
        points: &[(Point, f64)],
        radius: f64,
        context: &Context,
    ) -> Result<Option<BestPlace>, Error> {
        let deepest = |generous| {
            Disks::new(points.iter().copied(), self.analysis.earth(), radius, generous)?
                .deepest(&self.allowed, context)
        };
        let Some(face) = deepest(true)? else { return Ok(None) };
        let at = |center| {
            let circle = NewCircle::new(center, radius);
            self.gain(circle).map(|gain| BestPlace {
                circle,
                gain,
                bound: if gain >= face.weight * (1.0 - 1e-12) { gain } else { face.weight },
            })
        };
        let first = at(face.center)?;
        // A face where circles only touch may hold no place that numbers can name.
        let second = if first.gain < first.bound {
            deepest(false)?.map(|face| at(face.center)).transpose()?
        } else {
            None
        };
        let best = second.filter(|second| second.gain > first.gain).unwrap_or(first);
        if best.gain >= best.bound
            || self.analysis.earth() != Some(Earth::Wgs84)
            || self.allowed.region_area().is_some()
        {
            return Ok(Some(best));
        }
        let (center, bound) = Disks::new(points.iter().copied(), Some(Earth::Wgs84), radius, true)?
            .by_geodesics(best.gain, context)?;
        let best = center.map(at).transpose()?.filter(|own| own.gain > best.gain).unwrap_or(best);
        Ok(Some(BestPlace {
            bound: if bound > best.gain * (1.0 + 1e-12) { bound } else { best.gain },
            ..best
        }))
    }
}
