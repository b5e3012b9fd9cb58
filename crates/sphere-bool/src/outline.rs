//! Results as shapes: the covered ground and the gaps on the Earth, and the result of an
//! expression.

use geom_core::kernel::diagram::Piece;
use geom_core::kernel::rings::ring_edges;
use geom_core::kernel::space::V3;
use geom_core::kernel::sphere_diagram::SphereDiagram;
use geom_core::kernel::weld::weld;
use geom_core::problems::{BooleanInput, EarthAreaInput, Operands};
use geom_core::{Domain, GeoRegion, MethodError, Point, ShapeError};

use crate::boolean::on_earth;
use crate::earth::{Marked, caps, culled, earth_area, outline};
use crate::heavy_light::HeavyLight;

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
/// Shapes are on different Earths.
pub fn parts_on_map(
    input: &EarthAreaInput,
    covered: bool,
    tolerance: f64,
) -> Result<Vec<Part>, MethodError> {
    let (earth, borders) = (input.earth()?, input.borders());
    let tolerance = 0.5 * tolerance / earth.radius();
    let (cull, live) = culled(&caps(input), 1);
    let diagram = SphereDiagram::new(&live, &borders, earth);
    let mut pieces: Vec<_> = outline(&diagram, &cull, 1).into_iter().flatten().collect();
    pieces.retain(|marked| marked.is_arc() || (marked.depth > 0) == covered);
    let signed = |marked: &Marked| {
        (marked.piece, if covered || !marked.is_arc() { marked.sign } else { -marked.sign })
    };
    let edges = polylines(&diagram, &pieces.iter().map(signed).collect::<Vec<_>>(), tolerance);
    let inside = earth_area(&input.clone().with_depth(1))?.covered();
    let area = if covered {
        inside
    } else {
        input.region().map_or(earth.area(), GeoRegion::area) - inside
    };
    let flat = match earth.on_map(edges.into_iter(), area, tolerance) {
        Err(ShapeError::NoArea) => return Ok(Vec::new()),
        flat => flat?,
    };
    let part = |polygon: &Domain| {
        let rings = polygon.flattened(0.0);
        Part {
            area: earth.map_area(rings.iter().flat_map(|ring| ring_edges(ring))),
            polygons: vec![rings],
        }
    };
    // The sliver between two sides of a seam is narrower than a rounding, and is no ground.
    let is_ground = |polygon: &&Domain| polygon.area() > 1e-11 * polygon.bounds().size();
    let mut parts =
        joined(Domain::from(&flat).parts().iter().filter(is_ground).map(part).collect());
    parts.sort_by(|a, b| b.area.total_cmp(&a.area));
    Ok(parts)
}

/// Signed pieces as exactly closed chains of short edges.
pub(crate) fn polylines(
    diagram: &SphereDiagram<'_>,
    pieces: &[(Piece<V3>, f64)],
    tolerance: f64,
) -> Vec<[V3; 2]> {
    let ends = |(piece, sign): &(Piece<V3>, f64)| {
        if *sign > 0.0 {
            [piece.from.point, piece.to.point]
        } else {
            [piece.to.point, piece.from.point]
        }
    };
    let mut ends = pieces.iter().map(ends).collect::<Vec<_>>();
    let mut edges = Vec::new();
    weld(&mut ends);
    for ((piece, sign), [from, to]) in
        pieces.iter().zip(ends).filter(|((piece, _), ends)| ends[0] != ends[1] || piece.turns > 1.0)
    {
        let mut corners = diagram.corners(piece, tolerance);
        if *sign < 0.0 {
            corners.reverse();
        }
        let path = [&[from], &corners[..], &[to]].concat();
        edges.extend(path.windows(2).map(|pair| [pair[0], pair[1]]));
    }
    edges
}

/// The boundary of an expression's result, for a map.
#[derive(Clone, Debug)]
pub enum Outline {
    /// In the plane.
    Plane(Domain),
    /// Closed chains of short edges on the unit sphere.
    Earth(Vec<[V3; 2]>),
}

/// The boundary of an expression's result.
///
/// # Errors
/// As for its area.
pub fn result_outline(input: &BooleanInput) -> Result<Outline, MethodError> {
    Ok(match input.operands() {
        Operands::Plane(shapes) => Outline::Plane(Domain::from_sides(
            crate::plane::solve::<HeavyLight>(input.expression(), shapes)?.1,
        )),
        Operands::Earth(shapes) => {
            Outline::Earth(on_earth::<HeavyLight, _>(input, shapes, |diagram, pieces, _| {
                polylines(diagram, pieces, 1.0)
            })?)
        }
    })
}

/// Joins the parts that meet across the antimeridian.
fn joined(parts: Vec<Part>) -> Vec<Part> {
    let seam = |part: &Part, side: f64| -> Vec<[f64; 2]> {
        let edges = part.polygons.iter().flat_map(|polygon| ring_edges(&polygon[0]));
        let along =
            edges.filter(|edge| (edge.from.x - side).abs().max((edge.to.x - side).abs()) < 1e-9);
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
