//! The area that each disk has in a region, by Green's theorem.
//!
//! A large disk holds thousands of edges and crosses few. So edges are summed beforehand in a
//! binary tree over their order, in which neighbours are mostly joined, and a disk takes whole any
//! node that it holds.

use std::f64::consts::{PI, TAU};

use fearless_simd::{Simd, dispatch};
use geom_core::kernel::arrangement::{CircularSegment, Depth, Disk, REGION, Sweep, chord_area};
use geom_core::kernel::earth::{Chart, Stroke};
use geom_core::kernel::numeric::{Sum, simd_level};
use geom_core::{Circle, Context, MethodError, Point, Rect, Region, Segment, Vector};
use rayon::prelude::*;

use crate::weights::{Ledger, Path};

const LEAF_EDGES: usize = 8;
/// A node within this share of the radius from a circle is looked into, which is far above
/// rounding.
const MARGIN: f64 = 1e-9;

/// A run of edges.
#[derive(Clone, Copy)]
struct Node {
    bounds: Rect,
    /// Their integral; in the plane, about the least corner of the bounds.
    integral: f64,
    /// The sum of their directions, which carries that integral to another origin.
    travel: Vector,
}

struct Measurer<'a> {
    edges: &'a [Segment],
    /// The runs of `LEAF_EDGES`, then those twice as long, and so on.
    levels: Vec<Vec<Node>>,
    /// Around the region, if there is one.
    bounds: Option<Rect>,
    chart: Option<&'a Chart>,
}

/// Room to work, kept from one disk to the next.
#[derive(Default)]
struct Room {
    sweep: Sweep,
    nodes: Vec<(usize, usize)>,
    /// What bounds the disk's part, but for the nodes that it holds.
    strokes: Vec<(Stroke, f64)>,
    /// Those nodes, by their levels and places.
    held: Vec<(usize, usize)>,
    stack: Vec<Stroke>,
}

/// Each disk's area in the region; on the Earth if they are on a chart.
pub(crate) fn disk_areas(
    circles: &[Circle],
    region: Option<&Region>,
    chart: Option<&Chart>,
    context: &Context,
) -> Result<Vec<f64>, MethodError> {
    let run = (circles.len() / 16).clamp(1, 1024);
    let level = simd_level(true);
    let measurer = dispatch!(level, simd => Measurer::new(simd, region, chart));
    let (mut areas, meter) = (vec![0.0; circles.len()], context.meter(circles.len() as u64));
    areas.par_chunks_mut(run).zip(circles.par_chunks(run)).try_for_each_init(
        Room::default,
        |room, (areas, circles)| {
            dispatch!(level, simd => for (area, circle) in areas.iter_mut().zip(circles) {
                *area = measurer.area(simd, circle, room);
            });
            meter.advance(circles.len() as u64)
        },
    )?;
    Ok(areas)
}

/// The paths round each disk's part of the region, whose account is the circle's place.
pub(crate) fn disk_outlines(circles: &[Circle], region: Option<&Region>) -> Ledger {
    let measurer = dispatch!(simd_level(true), simd => Measurer::new(simd, region, None));
    let (mut ledger, mut room) = (Ledger::default(), Room::default());
    measurer.edges.iter().for_each(|&edge| _ = ledger.note(Path::of_edge(edge)));
    for (own, circle) in circles.iter().enumerate() {
        let origin = measurer.outline(circle, &mut room);
        for &(level, place) in &room.held {
            let length = LEAF_EDGES << level;
            ledger.enter(own, place * length..measurer.edges.len().min((place + 1) * length), 1.0);
        }
        room.strokes
            .iter()
            .for_each(|&(stroke, _)| ledger.add(Path::Stroke(origin, stroke), [(own, 1.0)]));
    }
    ledger
}

impl<'a> Measurer<'a> {
    #[inline(always)]
    fn new<S: Simd>(simd: S, region: Option<&'a Region>, chart: Option<&'a Chart>) -> Self {
        let edges = region.map_or(&[][..], Region::edges);
        let mut measurer =
            Self { edges, levels: Vec::new(), bounds: region.map(Region::bounds), chart };
        let (mut nodes, mut stack) = (Vec::new(), Vec::new());
        for run in edges.chunks(LEAF_EDGES) {
            let bounds = run.iter().fold(Rect::EMPTY, |all, &edge| all.union(edge.into()));
            let mut node = Node { bounds, integral: 0.0, travel: Vector::default() };
            for edge in run {
                let stroke = Stroke::straight(edge.seen_from(bounds.min));
                node.integral += measurer.integral(simd, bounds.min, (stroke, 0.0), &mut stack);
                node.travel += edge.direction();
            }
            nodes.push(node);
        }
        while nodes.len() > 1 {
            let join = |pair: &[Node]| {
                let bounds = pair.iter().fold(Rect::EMPTY, |all, node| all.union(node.bounds));
                let integral = pair.iter().map(|node| measurer.about(node, bounds.min)).sum();
                Node {
                    bounds,
                    integral,
                    travel: pair.iter().fold(Vector::default(), |sum, node| sum + node.travel),
                }
            };
            let parents = nodes.chunks(2).map(join).collect();
            measurer.levels.push(std::mem::replace(&mut nodes, parents));
        }
        measurer.levels.push(nodes);
        measurer
    }

    /// The integral along a stroke with this area beside its chord, in a frame at `origin`.
    #[inline(always)]
    fn integral<S: Simd>(
        &self,
        simd: S,
        origin: Point,
        (stroke, bulge): (Stroke, f64),
        stack: &mut Vec<Stroke>,
    ) -> f64 {
        match self.chart {
            Some(chart) => chart.integral(simd, origin, stroke, stack),
            None => chord_area(stroke.ends.from, stroke.ends.to) + bulge,
        }
    }

    /// A node's integral in a frame at `origin`. A chart's is the same in every frame.
    fn about(&self, node: &Node, origin: Point) -> f64 {
        node.integral
            + if self.chart.is_some() {
                0.0
            } else {
                0.5 * (node.bounds.min - origin).cross(node.travel)
            }
    }

    #[inline(always)]
    fn area<S: Simd>(&self, simd: S, circle: &Circle, room: &mut Room) -> f64 {
        let (origin, mut sum) = (self.outline(circle, room), Sum::default());
        room.held
            .iter()
            .for_each(|&(level, place)| sum.add(self.about(&self.levels[level][place], origin)));
        for &stroke in &room.strokes {
            sum.add(self.integral(simd, origin, stroke, &mut room.stack));
        }
        sum.value().max(0.0)
    }

    /// Finds what bounds a disk's part of the region, and returns the origin of the strokes' frame.
    fn outline(&self, circle: &Circle, room: &mut Room) -> Point {
        room.strokes.clear();
        room.held.clear();
        let (center, radius) = (circle.center(), circle.radius());
        let bounds = self.bounds.unwrap_or(Rect::new(center, center));
        let origin = bounds.nearest(center);
        if radius == 0.0 || (center - origin).length() > radius * (1.0 + MARGIN) {
            return origin;
        }
        let disk = Disk::within(circle, origin, self.bounds.map_or(radius, Rect::size));
        let winding = self.follow_edges(circle, (&disk, origin), room);
        let mut state = Depth { over: 0, winding: winding + i32::from(self.bounds.is_none()) };
        let is_untouched = room.strokes.is_empty();
        disk.walk(&mut room.sweep, &mut state, |state, from, to, span| {
            if state.winding > 0 {
                let (ends, segment) = (
                    Segment::new(from.point, to.point),
                    CircularSegment::new(&disk, from, to, span),
                );
                let (angle, bulge) = if is_untouched {
                    (TAU, PI * radius * radius)
                } else {
                    (segment.angle(), segment.area())
                };
                room.strokes.push((Stroke { ends, center: disk.center, angle }, bulge));
            }
        });
        origin
    }

    /// Notes the edges that cross a circle, and the nodes within it. Returns the region's winding
    /// number at its easternmost point.
    fn follow_edges(
        &self,
        circle: &Circle,
        (disk, origin): (&Disk, Point),
        room: &mut Room,
    ) -> i32 {
        let (center, squared) = (circle.center(), circle.radius().powi(2));
        let mut winding = 0;
        let top = self.levels.len() - 1;
        room.nodes.extend((!self.edges.is_empty()).then_some((top, 0)));
        while let Some((level, place)) = room.nodes.pop() {
            let Some(node) = self.levels[level].get(place) else { continue };
            let (nearest, farthest) = node.bounds.reach_squared(center);
            let Rect { min, max } = node.bounds;
            // The frame's rounding may put a corner on the other side of the ray.
            let slack = 4.0 * f64::EPSILON * (center.y - origin.y).abs();
            let meets_ray =
                min.y - center.y <= slack && center.y - max.y <= slack && max.x >= center.x;
            if farthest < squared * (1.0 - MARGIN) {
                room.held.push((level, place));
            } else if nearest > squared * (1.0 + MARGIN) && !meets_ray {
                continue;
            } else if level > 0 {
                room.nodes.extend([(level - 1, 2 * place + 1), (level - 1, 2 * place)]);
            } else {
                for edge in self.edges[LEAF_EDGES * place..]
                    .iter()
                    .take(LEAF_EDGES)
                    .map(|edge| edge.seen_from(origin))
                {
                    let part = if nearest > squared * (1.0 + MARGIN) {
                        None
                    } else {
                        disk.clip_edge(edge)
                    };
                    winding += disk.winding_at_start(edge, part.as_ref());
                    let Some(part) = part else { continue };
                    part.crossings().for_each(|crossing| room.sweep.cross_edge(REGION, crossing));
                    let from = part.enter.map_or(edge.from, |crossing| crossing.at.point);
                    let to = part.leave.map_or(edge.to, |crossing| crossing.at.point);
                    room.strokes.push((Stroke::straight(Segment::new(from, to)), 0.0));
                }
            }
        }
        winding
    }
}
