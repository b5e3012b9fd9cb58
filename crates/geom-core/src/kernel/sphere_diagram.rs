//! Arrangements of caps and polygons on the sphere.

use super::borders::{Borders, Steps, add_step};
use super::cap::Cap;
use super::diagram::{Curve, Diagram, Piece, Visitor};
use super::ground::Ground;
use super::index::{Bounds, BoxTree};
use super::rim::Rim;
use super::space::{REFERENCE, Sphere, V3, gap_squared, path_test};
use super::sphere_area::{WHOLE, apex, sector_area, settle, spokes_integral, triangle};
use super::sweep::{State, Sweep};
use crate::Earth;

/// Integrals are areas on the [`Earth`] that it was made for, in that Earth's unit.
pub struct SphereDiagram<'a> {
    caps: &'a [Cap],
    tree: BoxTree<3>,
    borders: &'a Borders<3>,
    earth: Earth,
    /// A step into each negated cap: what holds outside all the small caps.
    background: Steps,
}

/// A place well away from all edges, and the owners that hold it. Windings are counted from the
/// last one found, so the way to the next circle is short.
struct Anchor {
    point: V3,
    holds: Steps,
}

/// Turns steps into small caps into steps into what the caps mean.
struct Meaning<'a, V> {
    caps: &'a [Cap],
    visitor: &'a mut V,
}

impl<V: State> State for Meaning<'_, V> {
    #[inline]
    fn change(&mut self, owner: u32, step: i32) {
        let negated = self.caps.get(owner as usize).is_some_and(|cap| cap.negated);
        self.visitor.change(owner, if negated { -step } else { step });
    }
}

impl<'a> SphereDiagram<'a> {
    /// The arrangement of the caps and the borders.
    pub fn new(caps: &'a [Cap], borders: &'a Borders<3>, earth: Earth) -> Self {
        let tree = BoxTree::new(
            caps.iter().map(|cap| if cap.height > 0.0 { cap.bounds() } else { Bounds::EMPTY }),
        );
        let background =
            (0..).zip(caps).filter(|entry| entry.1.negated).map(|entry| (entry.0, 1)).collect();
        Self { caps, tree, borders, earth, background }
    }

    /// An apex that suits these pieces.
    pub fn origin_for<'p>(&self, pieces: impl Iterator<Item = &'p Piece<V3>> + Clone) -> V3 {
        apex(pieces.flat_map(|piece| match piece.curve {
            Curve::Circle(own) => [piece.from.point, self.caps[own as usize].axis],
            Curve::Edge(_) => [piece.from.point, piece.to.point],
        }))
    }

    /// The area of a set whose boundary has this integral, and that `holds` these points.
    pub fn settle_at(&self, integral: f64, holds: impl Fn(V3) -> bool) -> f64 {
        self.earth.area() * (settle(integral * (WHOLE / self.earth.area()), holds) / WHOLE)
    }

    /// The owners that hold a point which is on no curve.
    pub fn owners_at(&self, point: V3) -> Steps {
        let mut holds = self.borders.at_reference.clone();
        let rim = Rim::new(Cap::new(point, 0.0), REFERENCE);
        self.borders.tree.search(path_test(point, REFERENCE), |edge| {
            let (owner, weight) = self.borders.owner(edge);
            add_step(
                &mut holds,
                owner,
                weight * rim.winding_from(REFERENCE, self.borders.edges[edge], None),
            );
        });
        holds.extend(
            (0..).zip(self.caps).filter(|entry| entry.1.contains(point)).map(|entry| (entry.0, 1)),
        );
        holds
    }

    fn walk_circle<V: Visitor<V3>>(
        &self,
        own: u32,
        sweep: &mut Sweep<V3>,
        anchor: &mut Anchor,
        state: &mut Meaning<'_, V>,
    ) {
        let cap = self.caps[own as usize];
        let rim = Rim::new(cap, anchor.point);
        let around = cap.bounds();
        let path = path_test(cap.axis, anchor.point);
        let mut steps = Steps::new();
        let mut has_gates = false;
        let mut is_clear = cap.height > 1e-20;
        self.borders.tree.search(
            |bounds| bounds.meets(&around) || path(bounds),
            |edge| {
                let ends = self.borders.edges[edge];
                let (owner, weight) = self.borders.owner(edge);
                let passage = cap.pass(ends, || rim);
                add_step(
                    &mut steps,
                    owner,
                    weight * rim.winding_from(anchor.point, ends, passage.as_ref()),
                );
                is_clear &= passage.is_none();
                for gate in passage.iter().flat_map(|passage| passage.gates()) {
                    sweep.gate(owner, gate.weighted(weight));
                    has_gates = true;
                }
            },
        );
        if is_clear {
            anchor.point = cap.axis;
            steps.drain(..).for_each(|(owner, step)| add_step(&mut anchor.holds, owner, step));
        }
        let holds = anchor.holds.iter().chain(&steps);
        if V::REGION_ONLY && !has_gates && holds.clone().map(|hold| hold.1).sum::<i32>() <= 0 {
            return;
        }
        holds.for_each(|&(owner, count)| sweep.hold(owner, count));
        if V::CIRCLES_MEET {
            self.tree.meeting(around, |other| {
                if other != own as usize {
                    let (theirs, is_earlier) = (&self.caps[other], other < own as usize);
                    // Twice the sum of the chords' squares is at least the square of their sum.
                    if gap_squared(cap.axis, theirs.axis)
                        <= 4.000_001 * (cap.height + theirs.height)
                    {
                        sweep.meet(other as u32, rim.meet(theirs), is_earlier);
                    }
                }
            });
        }
        let to_left = [(own, if cap.negated { -1 } else { 1 })];
        sweep.round(
            rim.start(),
            |_, _| false,
            state,
            |state, from, to, turns| {
                state
                    .visitor
                    .piece(&Piece { curve: Curve::Circle(own), from, to, turns }, &to_left);
            },
        );
    }

    /// Walks consecutive edges, which share one search for the caps near them.
    fn walk_edges<V: Visitor<V3>>(
        &self,
        edges: &[Curve],
        sweep: &mut Sweep<V3>,
        near: &mut Vec<u32>,
        state: &mut Meaning<'_, V>,
    ) {
        let edges = edges.iter().filter_map(|curve| {
            if let Curve::Edge(edge) = *curve { Some(edge as usize) } else { None }
        });
        let around = edges
            .clone()
            .fold(Bounds::EMPTY, |all, edge| all.union(Sphere.bounds(self.borders.edges[edge])));
        near.clear();
        self.tree.meeting(around, |cap| near.push(cap as u32));
        // Caps that hold or miss the whole run need no closer look.
        let reach = |cap: &Cap| {
            let farthest = (0..3)
                .map(|k| (cap.axis[k] - around.min[k]).max(around.max[k] - cap.axis[k]).powi(2));
            (
                around.distance_squared(cap.axis) / (2.0 * cap.height),
                farthest.sum::<f64>() / (2.0 * cap.height),
            )
        };
        let mut over = Vec::new();
        near.retain(|&number| {
            let (nearest, farthest) = reach(&self.caps[number as usize]);
            over.extend((farthest < 1.0 - 1e-9).then_some(number));
            nearest < 1.0 + 1e-9 && farthest >= 1.0 - 1e-9
        });
        over.iter().for_each(|&cap| state.change(cap, 1));
        for edge in edges {
            let [right, to_left] = self.borders.sides(edge);
            let ends = self.borders.edges[edge];
            right.iter().for_each(|&(owner, count)| sweep.hold(owner, count));
            for &number in near.iter() {
                let cap = self.caps[number as usize];
                cap.pass(ends, || Rim::new(cap, REFERENCE))
                    .iter()
                    .for_each(|passage| sweep.pass(number, passage));
            }
            sweep.along(ends, state, |state, from, to| {
                state.visitor.piece(&Piece::straight(edge, from, to), to_left)
            });
        }
        over.iter().for_each(|&cap| state.change(cap, -1));
    }

    /// The inner corners of a polyline within `tolerance` radians of a piece, with the same area.
    pub fn corners(&self, piece: &Piece<V3>, tolerance: f64) -> Vec<V3> {
        let Curve::Circle(own) = piece.curve else { return Vec::new() };
        Rim::new(self.caps[own as usize], piece.from.point)
            .corners(super::sphere_area::arc_angle(piece), tolerance)
    }
}

impl Diagram for SphereDiagram<'_> {
    type Point = V3;

    fn curves(&self) -> Vec<Curve> {
        let circles = self
            .tree
            .order()
            .filter(|&own| self.caps[own].height > 0.0)
            .map(|own| Curve::Circle(own as u32));
        circles.chain((0..self.borders.edges.len() as u32).map(Curve::Edge)).collect()
    }

    fn walk(&self, curves: &[Curve], visitor: &mut impl Visitor<V3>) {
        const RUN: usize = 16;
        let (mut sweep, mut near) = (Sweep::default(), Vec::new());
        let mut anchor = Anchor { point: REFERENCE, holds: self.borders.at_reference.clone() };
        self.background.iter().for_each(|&(owner, step)| visitor.change(owner, step));
        let mut state = Meaning { caps: self.caps, visitor };
        for curve in curves {
            if let Curve::Circle(own) = *curve
                && state.visitor.goes_on()
            {
                self.walk_circle(own, &mut sweep, &mut anchor, &mut state);
            }
        }
        let edges = &curves[curves.partition_point(|curve| matches!(curve, Curve::Circle(_)))..];
        let ends = |curve: &Curve| {
            if let Curve::Edge(edge) = *curve {
                self.borders.edges[edge as usize]
            } else {
                [REFERENCE; 2]
            }
        };
        for chain in edges.chunk_by(|a, b| ends(a)[1] == ends(b)[0] || ends(a)[0] == ends(b)[1]) {
            chain
                .chunks(RUN)
                .for_each(|run| self.walk_edges(run, &mut sweep, &mut near, &mut state));
        }
        self.background.iter().for_each(|&(owner, step)| visitor.change(owner, -step));
    }

    #[inline]
    fn fan(&self, piece: &Piece<V3>, origin: V3) -> f64 {
        let spherical = match piece.curve {
            Curve::Circle(own) => spokes_integral(&self.caps[own as usize], piece, origin),
            Curve::Edge(_) => triangle(origin, piece.from.point, piece.to.point),
        };
        spherical * (self.earth.area() / WHOLE)
    }

    #[inline]
    fn bulge(&self, piece: &Piece<V3>) -> f64 {
        let cap = if let Curve::Circle(own) = piece.curve {
            Some(&self.caps[own as usize])
        } else {
            None
        };
        (cap.map_or(0.0, |cap| sector_area(cap, piece))
            + self.earth.flattening_integral(cap, piece))
            * (self.earth.area() / WHOLE)
    }

    fn owners_everywhere(&self) -> Vec<u32> {
        self.background.iter().map(|hold| hold.0).collect()
    }

    fn origin_within(&self, disks: &[u32]) -> Option<V3> {
        let small = disks
            .iter()
            .map(|&i| &self.caps[i as usize])
            .filter(|cap| !cap.negated && cap.height < 0.1);
        small
            .min_by(|a, b| a.height.total_cmp(&b.height))
            .filter(|_| self.background.is_empty())
            .map(|cap| cap.axis)
    }

    fn any_origin(&self) -> V3 {
        // Eight points of each circle stand for wherever it may be crossed.
        let rims = self.caps.iter().map(|&cap| Rim::new(cap, REFERENCE));
        let spokes = |rim: Rim| {
            (0..8).map(move |i| {
                rim.spot(crate::Vector::from_angle(f64::from(i) * 0.785) * rim.square.sqrt()).point
            })
        };
        let points = rims.flat_map(spokes).chain(self.caps.iter().map(|cap| cap.axis));
        apex(
            points
                .chain(self.borders.edges.iter().map(|edge| edge[0]))
                .collect::<Vec<_>>()
                .into_iter(),
        )
    }

    fn settle(&self, integral: f64, holds: impl Fn(&[(u32, i32)]) -> bool) -> f64 {
        self.settle_at(integral, |point| holds(&self.owners_at(point)))
    }

    #[inline]
    fn noise(&self, piece: &Piece<V3>) -> f64 {
        let size = if let Curve::Circle(own) = piece.curve {
            self.caps[own as usize].chord()
        } else {
            0.0
        };
        (gap_squared(piece.from.point, piece.to.point).sqrt() + 0.1 * size)
            * (self.earth.area() / WHOLE)
    }
}
