//! Tells an empty region's weight from a small one.
//!
//! On the Earth a region's edges are only followed, so they weave about those of its neighbours' cells or
//! polygons. An empty district then holds slivers of theirs, and the covered share of those is noise.

use geom_core::kernel::earth::Chart;
use geom_core::kernel::numeric::{Sum, V3, scale};
use geom_core::{GeoRegion, MethodError, Point};

use super::path::Path;
use super::spread::{Density, Spread};

/// In radians, how far an edge may lie from the true one: from 6 mm to 4 cm,
const STRAYS: [f64; 2] = [1e-9, 6.3e-9];
/// and between those, this share of the region's size.
const STRAY_SHARE: f64 = 1e-6;
/// A region that is not so many strays wide is itself a sliver, and keeps its weight.
const WIDE: f64 = 100.0;

impl Spread {
    /// Whether a region's `weight` is no more than lies within its edges' stray of them.
    pub(crate) fn is_in_slivers(
        &self,
        region: &GeoRegion,
        weight: f64,
    ) -> Result<bool, MethodError> {
        let (edges, earth) = (&region.borders().edges, region.earth());
        let size = region.bounding_cap().map_or(1.0, |cap| 2.0 * cap.radius());
        let stray = (STRAY_SHARE * size).clamp(STRAYS[0], STRAYS[1]);
        let paths: Vec<Path> = edges.iter().map(|&ends| Path::of_great_circle(ends)).collect();
        let perimeter = Sum::of(paths.iter().map(Path::angle));
        // The map's area in a steradian. The least of several errs towards keeping the weight.
        let stretch = |&[from, _]: &[V3; 2]| {
            let (chart, unit) =
                (Chart::new(earth, scale(from, -1.0)), Chart::scale_at(Point::ORIGIN));
            self.stretch(Some(&chart), Point::ORIGIN, 1e-3 * size / unit) / (unit * unit)
        };
        let stretches = edges.iter().step_by(edges.len() / 8 + 1).map(stretch);
        let band = stray * stretches.filter(|&own| own > 0.0).reduce(f64::min).unwrap_or(0.0);
        let peak = match &self.density {
            Density::Grid(grid) => grid.peak(),
            Density::Patches(patches) => patches.peak(),
        };
        let is_wide = region.area() / earth.radius().powi(2) > WIDE * stray * perimeter;
        if weight == 0.0 || weight > peak * band * perimeter || !is_wide {
            return Ok(false);
        }
        let mut along = 0.0;
        self.profile(&paths, None, |path, [from, to], density| {
            along += density * (to - from) * paths[path].angle();
        })?;
        Ok(weight <= band * along)
    }
}
