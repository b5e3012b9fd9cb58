//! Rough shares, from a few evenly spread probes. They serve warnings, and never an answer.

use std::f64::consts::{PI, TAU};

use geom_core::kernel::arrangement::SmallCircle;
use geom_core::kernel::overlay::REFERENCE;
use geom_core::kernel::shapes::Cap;
use geom_core::problems::Scene;
use geom_core::{Point, Vector};

use super::points::WeightedPoints;
use super::spread::{Density, Spread};

/// A point of the unit square, from Roberts's R2 sequence, any stretch of which is evenly spread.
fn probe(number: usize) -> [f64; 2] {
    /// The real root of x³ = x + 1.
    const PLASTIC: f64 = 1.324_717_957_244_746;
    [PLASTIC, PLASTIC * PLASTIC].map(|step| (0.5 + number as f64 / step).fract())
}

/// Places that are spread evenly by area over a scene's region.
fn probes_in(scene: &Scene) -> Vec<Point> {
    /// So many are aimed at its bounds. Half of a region that fills a tenth of them is found to about 0.01.
    const AIMED: usize = 4096;
    let probes = (0..AIMED).map(probe);
    let (places, earth) = match scene {
        Scene::Plane(input) => {
            let Some(region) = input.region() else { return Vec::new() };
            (probes.map(|[across, up]| region.bounds().at(across, up)).collect(), None)
        }
        Scene::Earth(input) => {
            let Some(region) = input.region() else { return Vec::new() };
            let (axis, reach) =
                region.bounding_cap().map_or(([0.0, 0.0, 1.0], PI), |cap| (cap.axis, cap.radius()));
            let frame = SmallCircle::new(Cap::new(axis, 0.0), REFERENCE);
            // A cap's area goes as its chord squared.
            let place = |[turn, share]: [f64; 2]| {
                let angle = 2.0 * (share.sqrt() * (0.5 * reach).sin()).asin();
                let across = frame.point_at(Vector::from_angle(TAU * turn) * angle.sin()).point;
                let point = std::array::from_fn(|k| across[k] + axis[k] * (angle.cos() - 1.0));
                region.earth().from_sphere(point)
            };
            (probes.map(place).collect(), Some(region.earth()))
        }
    };
    let places = WeightedPoints::new(places, Vec::new(), earth);
    places.within(scene, None).into_iter().map(|own| places.points()[own]).collect()
}

impl Spread {
    /// About what share of a scene's region lies beyond a raster. None if there is no region or no
    /// raster, or the region is too sparse to be probed.
    pub fn share_beyond(&self, scene: &Scene) -> Option<f64> {
        let places = self.grid().map(|_| probes_in(scene)).filter(|own| !own.is_empty())?;
        let beyond = places.iter().filter(|&&place| self.stops_short_of(place)).count();
        Some(beyond as f64 / places.len() as f64)
    }

    /// About what share of polygons' weight lies where two or more of them overlap; 0 for a raster.
    pub fn share_in_overlaps(&self) -> f64 {
        let Density::Patches(patches) = &self.density else { return 0.0 };
        patches.share_in_overlaps(probe)
    }
}
