//! The covered ground and the gaps on the Earth, as polygons in longitude and latitude.

use std::f64::consts::PI;

use geom_core::kernel::arrangement::{
    CirclePoint, Curve, FULL_CIRCLE, Piece, SmallCircle, boundary_pieces, pseudo_angle,
};
use geom_core::kernel::numeric::V3;
use geom_core::kernel::shapes::{Anchored, Cap, ring_edges, signed_area};
use geom_core::problems::EarthAreaInput;
use geom_core::{Context, GeoRegion, MethodError, Point, Rect, Region};

use super::earth_area::{caps, earth_area_in, swept};
use crate::charted::Charted;
use crate::tracing::{TracedArc, Tracing};

/// Pieces of the outline, each with 1 if the ground is on its left and −1 if it is on its right.
type Pieces = Vec<(Piece<V3>, f64)>;

/// One connected piece of ground.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Part {
    /// Its polygons, each an anticlockwise ring and its holes. There are several only where the
    /// antimeridian cuts it.
    pub polygons: Vec<Vec<Vec<Point>>>,
    /// The area within them.
    pub area: f64,
}

/// The parts of the region that are `covered`, or that are not, largest first. Edges are straight
/// in longitude and latitude, and within `tolerance` (in the Earth's unit) of the true outline.
///
/// # Errors
/// Shapes are on different Earths, or the pieces of the outline cannot be joined.
pub fn parts_on_map(
    input: &EarthAreaInput,
    covered: bool,
    tolerance: f64,
) -> Result<Vec<Part>, MethodError> {
    parts_on_map_in(input, covered, tolerance, &Context::default())
}

/// See [`parts_on_map`].
///
/// # Errors
/// As there, or the work was cancelled.
pub fn parts_on_map_in(
    input: &EarthAreaInput,
    covered: bool,
    tolerance: f64,
    context: &Context,
) -> Result<Vec<Part>, MethodError> {
    /// In degrees: some hundreds of roundings of a longitude, and a micrometre of the Earth.
    const THINNEST: f64 = 1e-11;
    MethodError::check_range("tolerance", tolerance, f64::MIN_POSITIVE..=f64::INFINITY)?;
    let earth = input.earth()?;
    // Half is for the step from arcs to great circles, and half for that to lines on the map.
    let tolerance = 0.5 * tolerance / earth.radius();
    let (caps, pieces) = outline(input, covered, &context.stage(0.0, 0.5))?;
    let inside = earth_area_in(&input.clone().with_depth(1), &context.stage(0.5, 1.0))?.covered();
    let area = if covered {
        inside
    } else {
        input.region().map_or(earth.area(), GeoRegion::area) - inside
    };
    let polygons = earth.on_map(earth.polylines(&caps, &pieces, tolerance)?, area, tolerance)?;
    let part = |rings: Vec<Vec<Point>>| Part {
        area: rings.iter().map(|ring| earth.map_area(ring)).sum(),
        polygons: vec![rings],
    };
    // Rounding can leave a sliver along the antimeridian, which is no ground.
    let is_ground = |rings: &Vec<Vec<Point>>| {
        signed_area(rings.iter().flat_map(|ring| ring_edges(ring)))
            > THINNEST * Rect::around(rings[0].iter().copied()).size()
    };
    let mut parts = joined(polygons.into_iter().filter(is_ground).map(part).collect());
    parts.sort_by(|a, b| b.area.total_cmp(&a.area));
    context.report(1.0);
    Ok(parts)
}

/// The outline, and the caps that its arcs are numbered by.
fn outline(
    input: &EarthAreaInput,
    covered: bool,
    context: &Context,
) -> Result<(Vec<Cap>, Pieces), MethodError> {
    let (earth, caps) = (input.earth()?, caps(input));
    if let Some(charted) = Charted::new(&caps, input.region(), earth) {
        let tracing: Tracing = charted.plain_job(1).run_in(context)?;
        if tracing.is_of_a_crowd(&charted.circles) {
            let pieces = lifted(&charted, &caps, tracing, covered);
            return Ok((caps, pieces));
        }
    }
    let (live, runs) = swept(input, &caps, 1, context)?;
    Ok((live, boundary_pieces(runs, covered).collect()))
}

/// The outline on a chart, as one on the sphere.
fn lifted(charted: &Charted, caps: &[Cap], mut tracing: Tracing, covered: bool) -> Pieces {
    /// Within this of none or of all, a span may have wrapped round.
    const WRAPS: f64 = 1e-3;
    let lift = |end: Anchored| charted.chart.lift(end.rounded());
    let edges = charted.region.as_ref().map_or(&[][..], Region::edges);
    let frame = charted
        .region
        .as_ref()
        .filter(|_| charted.is_framed)
        .map(|region| region.bounds().corners());
    let is_real =
        |edge: u32| frame.is_none_or(|corners| !corners.contains(&edges[edge as usize].from));
    let lines = tracing.stretches(edges, covered).into_iter().filter(|stretch| is_real(stretch.0));
    let line = |(edge, [from, to]): (u32, [Anchored; 2])| {
        (Piece::straight(edge as usize, lift(from), lift(to)), 1.0)
    };
    let arc = |TracedArc { circle, ends, angle }| {
        // A piece runs round the small cap, which on the chart is the outside of a negated one's
        // disk.
        let (cap, mut ends) = (caps[circle as usize], ends.map(lift));
        if cap.negated {
            ends.reverse();
        }
        let own = SmallCircle::new(cap, ends[0]);
        let [from, to] = ends.map(|point| CirclePoint { radial: own.flatten(point), point });
        let span = Some(pseudo_angle(to.radial))
            .filter(|span| (WRAPS..FULL_CIRCLE - WRAPS).contains(span));
        let span = span.unwrap_or(if angle > PI { FULL_CIRCLE } else { 0.0 });
        (
            Piece { curve: Curve::Circle(circle), from, to, span },
            if covered == cap.negated { -1.0 } else { 1.0 },
        )
    };
    tracing.arcs.into_iter().map(arc).chain(lines.map(line)).collect()
}

/// Joins the parts that meet across the antimeridian.
fn joined(parts: Vec<Part>) -> Vec<Part> {
    /// How near to ±180° an edge must be, in degrees, to lie on the antimeridian: 0.1 mm.
    const ON_SEAM: f64 = 1e-9;
    let seam = |part: &Part, side: f64| -> Vec<[f64; 2]> {
        let edges = part.polygons.iter().flat_map(|polygon| ring_edges(&polygon[0]));
        let along =
            edges.filter(|edge| (edge.from.x - side).abs().max((edge.to.x - side).abs()) < ON_SEAM);
        along.map(|edge| [edge.from.y.min(edge.to.y), edge.from.y.max(edge.to.y)]).collect()
    };
    let (cut, mut whole): (Vec<Part>, Vec<Part>) = parts
        .into_iter()
        .partition(|part| !seam(part, 180.0).is_empty() || !seam(part, -180.0).is_empty());
    let mut groups: Vec<Part> = Vec::new();
    for mut part in cut {
        let meets = |other: &mut Part| {
            [180.0, -180.0].into_iter().any(|side| {
                let theirs = seam(other, -side);
                seam(&part, side)
                    .iter()
                    .any(|own| theirs.iter().any(|span| own[0] < span[1] && span[0] < own[1]))
            })
        };
        for mut other in groups.extract_if(.., meets).collect::<Vec<_>>() {
            part.polygons.append(&mut other.polygons);
            part.area += other.area;
        }
        groups.push(part);
    }
    whole.append(&mut groups);
    whole
}
