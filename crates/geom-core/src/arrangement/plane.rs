//! Arrangements of disks and polygons in the plane.
//!
//! There is no common frame. A crossing is found and kept as an offset from its circle's centre, so
//! it is as good far from the origin as near it.

use super::arc::{CircularSegment, chord_area};
use super::borders::{Borders, Steps};
use super::crossing::{CirclePoint, ClippedEdge, Meeting};
use super::disk::Disk;
use super::pieces::{Arrangement, Curve, Piece, Visitor};
use super::sweep::{State, Sweep};
use super::walk::{SweptCircle, walk_circle, walk_edge};
use crate::control::{Meter, MethodError};
use crate::index::BoxTree;
use crate::numeric::simd_level;
use crate::shapes::{Anchored, Circle, Point, Rect, Segment, Vector};

/// An arrangement in the plane.
pub struct PlaneArrangement<'a> {
    circles: &'a [Circle],
    tree: BoxTree<2>,
    borders: &'a Borders<2>,
    /// A *giant* is a circle far larger than this. Its centre is too far off to anchor its
    /// crossings, so the middle of this does.
    focus: Rect,
    giant_radius: f64,
}

impl<'a> PlaneArrangement<'a> {
    /// The arrangement, for answers that lie within `focus`.
    pub fn new(circles: &'a [Circle], borders: &'a Borders<2>, focus: Rect) -> Self {
        let bounds =
            |circle: &Circle| if circle.radius() > 0.0 { circle.bounds() } else { Rect::EMPTY };
        let tree = BoxTree::new(circles.iter().map(|circle| bounds(circle).into()));
        Self { circles, tree, borders, focus, giant_radius: Disk::GIANT * focus.size() }
    }

    /// An arc's circle and its angle.
    pub fn arc_of(&self, piece: &Piece<Anchored>) -> Option<(Circle, f64)> {
        let Curve::Circle(own) = piece.curve else { return None };
        Some((self.circles[own as usize], self.circular_segment(piece).angle()))
    }

    #[inline]
    fn circular_segment(
        &self,
        Piece { curve, from, to, span }: &Piece<Anchored>,
    ) -> CircularSegment {
        match *curve {
            Curve::Circle(own) => {
                let radius = self.circles[own as usize].radius();
                CircularSegment::on_chord(radius, from.radial, from.point.to(to.point), *span)
            }
            Curve::Edge(_) => {
                CircularSegment::on_chord(1.0, Vector::default(), Vector::default(), 0.0)
            }
        }
    }

    fn segment(&self, edge: usize) -> Segment {
        let [from, to] = self.borders.edges[edge];
        Segment::new(from.into(), to.into())
    }

    #[inline]
    fn swept(&self, own: usize) -> PlaneCircle<'_> {
        let circle = &self.circles[own];
        let origin =
            if circle.radius() > self.giant_radius { self.focus.center() } else { Point::ORIGIN };
        PlaneCircle {
            scene: self,
            own,
            origin,
            disk: Disk::within(circle, origin, self.focus.size()),
        }
    }

    /// Tells the sweep of an edge's parts in the disks.
    fn clip_to_disks(&self, edge: Segment, sweep: &mut Sweep<Anchored>) {
        self.tree.meeting(Rect::from(edge).into(), |other| {
            let circle = self.swept(other);
            if let Some(inside) = circle.disk.clip_edge(edge.seen_from(circle.origin)) {
                sweep.cross_disk(other as u32, &inside.map(|at| circle.anchored(at)));
            }
        });
    }
}

/// A circle whose windings are counted along the ray due east of it.
struct PlaneCircle<'a> {
    scene: &'a PlaneArrangement<'a>,
    own: usize,
    /// The origin of the disk's frame, which is that of the input unless it is a giant.
    origin: Point,
    disk: Disk,
}

impl PlaneCircle<'_> {
    #[inline]
    fn anchored(&self, CirclePoint { radial, point }: CirclePoint) -> CirclePoint<Anchored> {
        let (anchor, offset) = if self.disk.residual.is_some() {
            (self.origin, point.to_vector())
        } else {
            (self.disk.center, radial)
        };
        CirclePoint { radial, point: Anchored { anchor, offset } }
    }

    fn bounds(&self) -> Rect {
        self.scene.circles[self.own].bounds()
    }
}

impl SweptCircle for PlaneCircle<'_> {
    type Point = Anchored;

    #[inline]
    fn edges(&self, mut visit: impl FnMut(usize, Option<ClippedEdge<Anchored>>, i32)) {
        let Self { scene, own, origin, disk } = *self;
        let (bounds, center) = (self.bounds(), scene.circles[own].center());
        // A giant's frame may round a corner to the other side of the ray.
        let slack = 4.0 * f64::EPSILON * (center.y - origin.y).abs();
        let ray = Rect::new((center.x, center.y - slack), (f64::INFINITY, center.y + slack));
        let [around, ray] = [bounds, ray].map(Into::into);
        scene.borders.tree.search(
            |bounds| bounds.meets(&around) || bounds.meets(&ray),
            |edge| {
                let segment = scene.segment(edge).seen_from(origin);
                let inside = disk.clip_edge(segment);
                let winding = disk.winding_at_start(segment, inside.as_ref());
                visit(edge, inside.map(|part| part.map(|at| self.anchored(at))), winding);
            },
        );
    }

    #[inline]
    fn disks(&self, mut visit: impl FnMut(u32, Meeting<Anchored>)) {
        self.scene.tree.meeting(self.bounds().into(), |other| {
            if other != self.own {
                let theirs =
                    Disk::within(&self.scene.circles[other], self.origin, self.scene.focus.size());
                visit(other as u32, self.disk.meet(&theirs).map(|at| self.anchored(at)));
            }
        });
    }

    #[inline]
    fn round<T: State>(
        &self,
        sweep: &mut Sweep<Anchored>,
        state: &mut T,
        visit: impl FnMut(&mut T, CirclePoint<Anchored>, CirclePoint<Anchored>, f64),
    ) {
        let precedes = |a: &CirclePoint<Anchored>, b: &CirclePoint<Anchored>| {
            self.disk.residual.is_some() && b.radial.cross(a.point.to(b.point)) > 0.0
        };
        sweep.round(self.anchored(self.disk.start()), precedes, state, visit);
    }
}

impl Arrangement for PlaneArrangement<'_> {
    type Point = Anchored;

    fn curves(&self) -> Vec<Curve> {
        let circles = self
            .tree
            .order()
            .filter(|&own| self.circles[own].radius() > 0.0)
            .map(|own| Curve::Circle(own as u32));
        circles.chain((0..self.borders.edges.len() as u32).map(Curve::Edge)).collect()
    }

    fn walk(
        &self,
        curves: &[Curve],
        meter: &Meter<'_>,
        visitor: &mut impl Visitor<Anchored>,
    ) -> Result<(), MethodError> {
        let (mut sweep, mut windings) = (Sweep::default(), Steps::new());
        for &curve in curves {
            meter.advance(1)?;
            match curve {
                Curve::Circle(_) if !visitor.goes_on() => break,
                Curve::Circle(own) => {
                    windings.clone_from(&self.borders.at_reference);
                    let circle = self.swept(own as usize);
                    walk_circle((own, &circle), self.borders, &mut windings, &mut sweep, visitor);
                }
                Curve::Edge(edge) => {
                    let segment = self.segment(edge as usize);
                    self.clip_to_disks(segment, &mut sweep);
                    let precedes = |a: &CirclePoint<Anchored>, b: &CirclePoint<Anchored>| {
                        a.point.to(b.point).dot(segment.direction()) > 0.0
                    };
                    let ends = [segment.from.into(), segment.to.into()];
                    walk_edge((edge as usize, ends), precedes, self.borders, &mut sweep, visitor);
                }
            }
        }
        Ok(())
    }

    #[inline]
    fn origin_term(&self, piece: &Piece<Anchored>, origin: Anchored) -> f64 {
        chord_area(
            piece.from.point.seen_from(origin.anchor),
            piece.to.point.seen_from(origin.anchor),
        )
    }

    #[inline]
    fn arc_term(&self, piece: &Piece<Anchored>) -> f64 {
        self.circular_segment(piece).area()
    }

    fn arc_terms(&self, pieces: &[Piece<Anchored>]) -> Vec<f64> {
        let segments: Vec<_> = pieces.iter().map(|piece| self.circular_segment(piece)).collect();
        let mut bulges = Vec::new();
        CircularSegment::areas(simd_level(true), &segments, &mut bulges);
        bulges
    }

    /// The place in the focus that is nearest to the smallest disk's centre.
    #[inline]
    fn origin_within(&self, disks: &[u32]) -> Option<Anchored> {
        let circles = disks.iter().map(|&own| &self.circles[own as usize]);
        let smallest = circles.min_by(|a, b| a.radius().total_cmp(&b.radius()));
        Some(self.focus.nearest(smallest.map_or(self.focus.center(), Circle::center)).into())
    }

    fn any_origin(&self) -> Anchored {
        self.focus.center().into()
    }

    fn area_from(&self, integral: f64, _: impl Fn(&[(u32, i32)]) -> bool) -> f64 {
        integral.max(0.0)
    }

    #[inline]
    fn rounding_scale(&self, piece: &Piece<Anchored>, origin: Anchored) -> f64 {
        let size = |vector: Vector| vector.x.abs() + vector.y.abs();
        let (from, to) = (piece.from.point, piece.to.point);
        // Each end is off by a rounding of its offset, which moves the integral by that times its
        // distance from the origin. At a slight angle, two circles place a crossing less well
        // still.
        let blur = size(from.to(to)) + size(from.offset) + size(to.offset);
        blur * (size(origin.to(from)) + size(origin.to(to)))
    }
}
