//! The area that geodesic circles cover on the Earth, by depth.

use geom_core::kernel::arrangement::{
    Arrangement, Borders, DepthPiece, DepthSums, REGION, trace_depths,
};
use geom_core::kernel::earth::EarthArrangement;
use geom_core::kernel::numeric::V3;
use geom_core::kernel::shapes::Cap;
use geom_core::problems::{AreaAnswer, EarthArea, EarthAreaInput};
use geom_core::{Context, GeoCircle, GeoRegion, Method, MethodError, register_method};
use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use crate::cap_cull::Cull;
use crate::charted::Charted;

type Runs = Vec<Vec<DepthPiece<V3>>>;

#[derive(Default, Serialize, Deserialize)]
struct EarthExact {}

impl Method for EarthExact {
    type Problem = EarthArea;
    const NAME: &'static str = "exact";
    const SUMMARY: &'static str =
        "Green's theorem on the conformal sphere, by tiles of its stereographic chart";
    const SOURCE: &'static str =
        "Zhou Renfei, An efficient algorithm for computing the area of composite spherical regions";
    const FIGURES: Option<&'static [&'static str]> = Some(&[]);

    fn solve(&self, input: &EarthAreaInput, context: &Context) -> Result<AreaAnswer, MethodError> {
        earth_area_in(input, context)
    }
}

register_method!(EarthExact);

/// The covered area on the Earth, to the depth that `input` asks for.
///
/// # Errors
/// The circles and the region are on different Earths.
pub fn earth_area(input: &EarthAreaInput) -> Result<AreaAnswer, MethodError> {
    earth_area_in(input, &Context::default())
}

pub(super) fn earth_area_in(
    input: &EarthAreaInput,
    context: &Context,
) -> Result<AreaAnswer, MethodError> {
    let (earth, caps) = (input.earth()?, caps(input));
    let depth = input.depth().min(caps.len().max(1));
    let mut areas = match Charted::new(&caps, input.region(), earth) {
        Some(charted) => {
            drop(caps);
            on_chart(
                &charted,
                input.region().map_or(earth.area(), GeoRegion::area),
                depth,
                context,
            )?
        }
        None => on_sphere(input, &caps, depth, context)?,
    };
    areas.resize(input.depth(), 0.0);
    Ok(AreaAnswer::by_depth(areas))
}

/// The areas by depth, in a region whose own is `whole`.
fn on_chart(
    charted: &Charted,
    whole: f64,
    depth: usize,
    context: &Context,
) -> Result<Vec<f64>, MethodError> {
    /// The chords' area is well within this share of the region's.
    const CHORDS: f64 = 1e-9;
    let sums: DepthSums = charted.job(depth).run_in(context)?;
    let is_whole = |k: usize, area: f64| sums.has_no_arc(k) && area >= (1.0 - CHORDS) * whole;
    Ok(sums.at_least(depth, whole, |k, area| if is_whole(k, area) { whole } else { area }))
}

fn on_sphere(
    input: &EarthAreaInput,
    caps: &[Cap],
    depth: usize,
    context: &Context,
) -> Result<Vec<f64>, MethodError> {
    let (earth, borders) = (input.earth()?, Borders::on_earth(input.region()));
    let (live, runs) = swept(input, caps, depth, context)?;
    let arrangement = EarthArrangement::new(&live, &borders, earth);
    let origin = arrangement.origin_for(runs.iter().flatten().map(|traced| &traced.piece));
    let sum = |run: &Vec<DepthPiece<V3>>| {
        let mut sums = DepthSums::default();
        for DepthPiece { piece, depth, sign } in run {
            if piece.is_arc() {
                sums.add_arc(*depth, sign * arrangement.integral(piece, origin));
            } else if *depth > 0 {
                sums.add_edge(*depth, sign * arrangement.integral(piece, origin));
            }
        }
        sums
    };
    let mut sums = DepthSums::default();
    runs.par_iter().map(sum).collect::<Vec<_>>().into_iter().for_each(|part| sums.merge(part));

    let to_area = |k: usize, integral: f64| {
        arrangement.area_from_probes(integral, |point| {
            let is_inside = arrangement
                .owners_at(point)
                .iter()
                .any(|&(owner, count)| owner == REGION && count > 0);
            is_inside && caps.iter().filter(|cap| cap.contains(point)).nth(k).is_some()
        })
    };
    let mut areas =
        sums.at_least(depth, input.region().map_or(earth.area(), GeoRegion::area), to_area);
    // No ground is shallower than the outline's shallowest piece.
    if let Some(region) = input.region() {
        let least = runs.iter().flatten().map(|traced| traced.depth).min().unwrap_or(0);
        areas.iter_mut().take(least).for_each(|area| *area = region.area());
    }
    Ok(areas)
}

/// The cap that stands for each circle.
pub(super) fn caps(input: &EarthAreaInput) -> Vec<Cap> {
    input.circles().par_iter().with_min_len(4096).map(GeoCircle::cap).collect()
}

/// The caps that may show, and the pieces of their arrangement on the sphere that bound each depth.
pub(super) fn swept(
    input: &EarthAreaInput,
    caps: &[Cap],
    depth: usize,
    context: &Context,
) -> Result<(Vec<Cap>, Runs), MethodError> {
    let cull = Cull::new(caps, depth, context.cancel_token().cloned().unwrap_or_default());
    let live: Vec<Cap> =
        caps.iter().zip(&cull.live).filter(|entry| *entry.1).map(|entry| *entry.0).collect();
    context.check_cancelled()?;
    let borders = Borders::on_earth(input.region());
    let arrangement = EarthArrangement::new(&live, &borders, input.earth()?);
    let runs = trace_depths(
        &arrangement,
        &arrangement.curves(),
        depth,
        |point| cull.is_full(point),
        context,
    )?;
    Ok((live, runs))
}
