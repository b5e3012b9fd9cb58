//! Arrangements of disks and polygons in the plane.

use super::arc::{Bow, chord_area};
use super::borders::{Borders, Steps, add_step};
use super::crossing::Disk;
use super::diagram::{Curve, Diagram, Piece, Visitor};
use super::index::BoxTree;
use super::simd_level;
use super::sweep::Sweep;
use crate::{Circle, CircleArc, Point, Rect, Segment, Side};

/// The pieces' points are in a frame at the middle of the `focus` that it was made with.
pub struct PlaneDiagram<'a> {
    circles: &'a [Circle],
    disks: Vec<Disk>,
    tree: BoxTree<2>,
    borders: &'a Borders<2>,
    focus: Rect,
}

impl<'a> PlaneDiagram<'a> {
    /// The arrangement, most accurate within `focus`.
    pub fn new(circles: &'a [Circle], borders: &'a Borders<2>, focus: Rect) -> Self {
        let disks = circles
            .iter()
            .map(|circle| Disk::within(circle, focus.center(), focus.size()))
            .collect();
        let bounds = |circle: &Circle| {
            if circle.radius() > 0.0 { Self::reach(circle.bounds(), focus) } else { Rect::EMPTY }
        };
        Self {
            circles,
            disks,
            tree: BoxTree::new(circles.iter().map(|circle| bounds(circle).into())),
            borders,
            focus,
        }
    }

    /// Bounds that allow for the rounding into the frame.
    fn reach(bounds: Rect, focus: Rect) -> Rect {
        bounds.grown(
            8.0 * f64::EPSILON * ((bounds.center() - focus.center()).length() + bounds.size()),
        )
    }

    /// A piece as a side of a domain, in the coordinates of the input.
    pub fn side(&self, piece: &Piece<Point>) -> Side {
        let [from, to] =
            [piece.from.point, piece.to.point].map(|point| point + self.focus.center().to_vector());
        let Curve::Circle(own) = piece.curve else { return Side::Line(Segment::new(from, to)) };
        let angle = Bow::new(&self.disks[own as usize], piece.from, piece.to, piece.turns).angle();
        Side::Arc(CircleArc::new(self.circles[own as usize], Segment::new(from, to), angle))
    }

    fn segment(&self, edge: usize) -> Segment {
        let [from, to] = self.borders.edges[edge];
        Segment::new(from.into(), to.into())
    }

    fn walk_circle<V: Visitor<Point>>(
        &self,
        own: u32,
        sweep: &mut Sweep,
        holds: &mut Steps,
        visitor: &mut V,
    ) {
        let disk = &self.disks[own as usize];
        let bounds = Self::reach(self.circles[own as usize].bounds(), self.focus);
        holds.clone_from(&self.borders.at_reference);
        let height = self.circles[own as usize].center().y;
        let ray =
            Self::reach(Rect::new((bounds.max.x, height), (bounds.max.x, height)), self.focus)
                .grown(1e-15 * bounds.size());
        let [around, ray] =
            [bounds, Rect::new(ray.min, (f64::INFINITY, ray.max.y))].map(Into::into);
        let mut has_gates = false;
        self.borders.tree.search(
            |bounds| bounds.meets(&around) || bounds.meets(&ray),
            |edge| {
                let segment = self.segment(edge).seen_from(self.focus.center());
                let (owner, weight) = self.borders.owner(edge);
                let passage = disk.pass(segment);
                add_step(holds, owner, weight * disk.winding_at_start(segment, passage.as_ref()));
                for gate in passage.iter().flat_map(|passage| passage.gates()) {
                    sweep.gate(owner, gate.weighted(weight));
                    has_gates = true;
                }
            },
        );
        if V::REGION_ONLY && !has_gates && holds.iter().all(|hold| hold.1 <= 0) {
            return;
        }
        holds.iter().for_each(|&(owner, count)| sweep.hold(owner, count));
        if V::CIRCLES_MEET {
            self.tree.meeting(around, |other| {
                if other != own as usize {
                    sweep.meet(other as u32, disk.meet(&self.disks[other]), other < own as usize);
                }
            });
        }
        disk.walk(sweep, visitor, |visitor, from, to, turns| {
            visitor.piece(&Piece { curve: Curve::Circle(own), from, to, turns }, &[(own, 1)]);
        });
    }

    fn walk_edge(&self, edge: usize, sweep: &mut Sweep, visitor: &mut impl Visitor<Point>) {
        let [right, to_left] = self.borders.sides(edge);
        let segment = self.segment(edge);
        let local = segment.seen_from(self.focus.center());
        right.iter().for_each(|&(owner, count)| sweep.hold(owner, count));
        self.tree.meeting(Self::reach(segment.into(), self.focus).into(), |other| {
            self.disks[other]
                .pass(local)
                .iter()
                .for_each(|passage| sweep.pass(other as u32, passage));
        });
        sweep.along([local.from, local.to], visitor, |visitor, from, to| {
            visitor.piece(&Piece::straight(edge, from, to), to_left)
        });
    }
}

impl Diagram for PlaneDiagram<'_> {
    type Point = Point;

    fn curves(&self) -> Vec<Curve> {
        let circles = self
            .tree
            .order()
            .filter(|&own| self.disks[own].radius > 0.0)
            .map(|own| Curve::Circle(own as u32));
        circles.chain((0..self.borders.edges.len() as u32).map(Curve::Edge)).collect()
    }

    fn walk(&self, curves: &[Curve], visitor: &mut impl Visitor<Point>) {
        let (mut sweep, mut holds) = (Sweep::default(), Steps::new());
        for &curve in curves {
            match curve {
                Curve::Circle(_) if !visitor.goes_on() => return,
                Curve::Circle(own) => self.walk_circle(own, &mut sweep, &mut holds, visitor),
                Curve::Edge(edge) => self.walk_edge(edge as usize, &mut sweep, visitor),
            }
        }
    }

    #[inline]
    fn fan(&self, piece: &Piece<Point>, origin: Point) -> f64 {
        chord_area(piece.from.point.seen_from(origin), piece.to.point.seen_from(origin))
    }

    #[inline]
    fn bulge(&self, piece: &Piece<Point>) -> f64 {
        match piece.curve {
            Curve::Circle(own) => {
                Bow::new(&self.disks[own as usize], piece.from, piece.to, piece.turns).area()
            }
            Curve::Edge(_) => 0.0,
        }
    }

    fn bulges(&self, pieces: &[Piece<Point>]) -> Vec<f64> {
        let bow = |piece: &Piece<Point>| match piece.curve {
            Curve::Circle(own) => {
                Bow::new(&self.disks[own as usize], piece.from, piece.to, piece.turns)
            }
            Curve::Edge(_) => Bow { square: 1.0, cosine: 1.0, ..Bow::default() },
        };
        let (bows, mut bulges) = (pieces.iter().map(bow).collect::<Vec<_>>(), Vec::new());
        Bow::areas(simd_level(true), &bows, &mut bulges);
        bulges
    }

    #[inline]
    fn origin_within(&self, _: &[u32]) -> Option<Point> {
        Some(Point::ORIGIN)
    }

    fn any_origin(&self) -> Point {
        Point::ORIGIN
    }

    fn settle(&self, integral: f64, _: impl Fn(&[(u32, i32)]) -> bool) -> f64 {
        integral.max(0.0)
    }

    #[inline]
    fn noise(&self, piece: &Piece<Point>) -> f64 {
        let chord = piece.to.point - piece.from.point;
        let radius = if let Curve::Circle(own) = piece.curve {
            self.disks[own as usize].radius
        } else {
            0.0
        };
        (chord.x.abs() + chord.y.abs() + radius.min(self.focus.size())) * self.focus.size()
    }
}
