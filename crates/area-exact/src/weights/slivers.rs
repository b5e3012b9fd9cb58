//! Tells an empty region's weight from a small one.
//!
//! On the Earth a region's edges are only followed, so they weave about those of its neighbours' cells or
//! polygons. An empty district then holds slivers of theirs, and the covered share of those is noise.

use geom_core::kernel::earth::Chart;
use geom_core::kernel::numeric::{Sum, V3, add, cross, scale, sub, unit};
use geom_core::{Context, GeoRegion, MethodError, Point};

use super::ledger::Ledger;
use super::path::Path;
use super::spread::{Density, Spread};

/// In radians, how far an edge may lie from the true one: from 6 mm to 4 cm,
const STRAYS: [f64; 2] = [1e-9, 6.3e-9];
/// and between those, this share of the region's size.
const STRAY_SHARE: f64 = 1e-6;
/// A region that is not so many strays wide is itself a sliver, and keeps its weight.
const WIDE: f64 = 100.0;
/// Strips along two edges leave a wedge at a reflex corner, of about a square stray. So many are allowed for.
const WEDGES: f64 = 8.0;

impl Spread {
    /// Whether all of a region's `weight` lies within its edges' stray of them.
    pub(crate) fn is_in_slivers(
        &self,
        region: &GeoRegion,
        weight: f64,
        context: &Context,
    ) -> Result<bool, MethodError> {
        let (edges, earth) = (&region.borders().edges, region.earth());
        let size = region.bounding_cap().map_or(1.0, |cap| 2.0 * cap.radius());
        let stray = (STRAY_SHARE * size).clamp(STRAYS[0], STRAYS[1]);
        let perimeter = Sum::of(edges.iter().map(|&ends| Path::of_great_circle(ends).angle()));
        // The map's area in a steradian. It is the greatest of several, as a local map is squashed flat beyond its rim.
        let stretch = |&[from, _]: &[V3; 2]| {
            let (chart, unit) =
                (Chart::new(earth, scale(from, -1.0)), Chart::scale_at(Point::ORIGIN));
            self.stretch(Some(&chart), Point::ORIGIN, 1e-3 * size / unit) / (unit * unit)
        };
        let stretches = edges.iter().step_by(edges.len() / 16 + 1).map(stretch);
        let peak = stretches.fold(0.0, f64::max)
            * match &self.density {
                Density::Grid(grid) => grid.peak(),
                Density::Patches(patches) => patches.peak(),
            };
        let strips = stray * perimeter * earth.radius().powi(2);
        if weight == 0.0 || weight > peak * stray * perimeter || region.area() <= WIDE * strips {
            return Ok(false);
        }
        let mut core = Ledger::default();
        edges.iter().flat_map(|&own| detour(own, stray)).for_each(|own| core.add(own, [(0, 1.0)]));
        let inner = core.weigh(self, None, &[region.area() - strips], &context.quiet())?.weights[0];
        Ok(inner <= (WEDGES * peak * stray * stray).min(0.5 * weight))
    }
}

/// The other three sides of a strip of this width on an edge's left.
fn detour([from, to]: [V3; 2], width: f64) -> [Path; 3] {
    let pole = cross(from, sub(to, from));
    let shift = if pole == [0.0; 3] { pole } else { scale(unit(pole), width) };
    let [start, end] = [from, to].map(|own| add(own, shift));
    [[from, start], [start, end], [end, to]].map(Path::of_great_circle)
}
