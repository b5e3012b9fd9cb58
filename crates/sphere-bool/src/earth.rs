//! The area that geodesic circles cover on the Earth, by depth.

use geom_core::kernel::cap::Cap;
use geom_core::kernel::diagram::{Curve, Diagram, Piece, Visitor};
use geom_core::kernel::space::V3;
use geom_core::kernel::sphere_diagram::SphereDiagram;
use geom_core::kernel::sum::DepthSums;
use geom_core::kernel::sweep::{Depth, REGION, State};
use geom_core::problems::{AreaAnswer, EarthArea, EarthAreaInput};
use geom_core::{Context, GeoCircle, GeoRegion, Method, MethodError, register_method};
use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use crate::cull::Cull;

#[derive(Default, Serialize, Deserialize)]
struct Exact {}

impl Method for Exact {
    type Problem = EarthArea;
    const NAME: &'static str = "exact";
    const SUMMARY: &'static str = "the angular sweep on the conformal sphere, with no projection";
    const SOURCE: &'static str = crate::SOURCE;

    fn solve(&self, input: &EarthAreaInput, _: &Context) -> Result<AreaAnswer, MethodError> {
        earth_area(input)
    }
}

register_method!(Exact);

/// The covered area on the Earth, to the depth that `input` asks for.
///
/// # Errors
/// The circles and the region are on different Earths.
pub fn earth_area(input: &EarthAreaInput) -> Result<AreaAnswer, MethodError> {
    let (earth, borders, caps) = (input.earth()?, input.borders(), caps(input));
    let depth = input.depth().min(caps.len().max(1));
    let (cull, live) = culled(&caps, depth);
    let diagram = SphereDiagram::new(&live, &borders, earth);
    let runs = outline(&diagram, &cull, depth);
    let origin = diagram.origin_for(runs.iter().flatten().map(|marked| &marked.piece));
    let sum = |run: &Vec<Marked>| {
        let mut sums = DepthSums::default();
        for Marked { piece, depth, sign } in
            run.iter().filter(|marked| marked.depth > 0 || marked.is_arc())
        {
            let integral = sign * diagram.integral(piece, origin);
            if matches!(piece.curve, Curve::Circle(_)) {
                sums.add_arc(*depth, integral)
            } else {
                sums.add_edge(*depth, integral)
            }
        }
        sums
    };
    let mut sums = DepthSums::default();
    runs.par_iter().map(sum).collect::<Vec<_>>().into_iter().for_each(|part| sums.merge(part));

    let settle = |k: usize, integral: f64| {
        diagram.settle_at(integral, |point| {
            let is_inside =
                diagram.owners_at(point).iter().any(|&(owner, count)| owner == REGION && count > 0);
            is_inside && caps.iter().filter(|cap| cap.contains(point)).nth(k).is_some()
        })
    };
    let mut areas =
        sums.at_least(depth, input.region().map_or(earth.area(), GeoRegion::area), settle);
    // No ground is shallower than the outline's shallowest piece.
    if let Some(region) = input.region() {
        let least = runs.iter().flatten().map(|marked| marked.depth).min().unwrap_or(0);
        areas.iter_mut().take(least).for_each(|area| *area = region.area());
    }
    areas.resize(input.depth(), 0.0);
    Ok(AreaAnswer::by_depth(areas))
}

pub(crate) fn caps(input: &EarthAreaInput) -> Vec<Cap> {
    input.circles().par_iter().with_min_len(4096).map(GeoCircle::cap).collect()
}

/// The full cells, and the caps that may show.
pub(crate) fn culled(caps: &[Cap], depth: usize) -> (Cull, Vec<Cap>) {
    let cull = Cull::new(caps, depth);
    let live = caps.iter().zip(&cull.live).filter(|entry| *entry.1).map(|entry| *entry.0).collect();
    (cull, live)
}

/// An arc with the depth on its shallower side, or a stretch of edge with the depth over it.
pub(crate) struct Marked {
    pub(crate) piece: Piece<V3>,
    pub(crate) depth: usize,
    /// −1 for an arc that is deeper on its right.
    pub(crate) sign: f64,
}

impl Marked {
    pub(crate) fn is_arc(&self) -> bool {
        matches!(self.piece.curve, Curve::Circle(_))
    }
}

/// The arcs in the region that are less deep than `limit`, and all the stretches, in runs.
pub(crate) fn outline(diagram: &SphereDiagram<'_>, cull: &Cull, limit: usize) -> Vec<Vec<Marked>> {
    let tracers =
        diagram.walk_all(|| Tracer { state: Depth::default(), cull, limit, found: Vec::new() });
    tracers.into_iter().map(|tracer| tracer.found).collect()
}

struct Tracer<'a> {
    state: Depth,
    cull: &'a Cull,
    limit: usize,
    found: Vec<Marked>,
}

impl State for Tracer<'_> {
    #[inline]
    fn change(&mut self, owner: u32, step: i32) {
        self.state.change(owner, step);
    }
}

impl Visitor<V3> for Tracer<'_> {
    #[inline]
    fn piece(&mut self, piece: &Piece<V3>, to_left: &[(u32, i32)]) {
        let step = to_left[0].1;
        let over = self.state.over + step.min(0);
        let is_full = |over: usize| over >= self.limit || self.cull.is_full(piece.from.point);
        let depth = match (piece.curve, usize::try_from(over)) {
            (Curve::Circle(_), Ok(over)) if self.state.winding > 0 && !is_full(over) => over,
            (Curve::Circle(_), _) => return,
            (Curve::Edge(_), over) => {
                Some(over.unwrap_or(0)).filter(|&over| !is_full(over)).unwrap_or(self.limit)
            }
        };
        self.found.push(Marked { piece: *piece, depth, sign: f64::from(step) });
    }
}
