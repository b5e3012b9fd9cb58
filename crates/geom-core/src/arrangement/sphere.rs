//! Arrangements of caps and polygons on the sphere.

use super::borders::{Borders, Steps, add_step};
use super::crossing::{CirclePoint, ClippedEdge, Meeting};
use super::pieces::{Arrangement, Curve, Piece, Visitor};
use super::small_circle::SmallCircle;
use super::spherical_area::{SPHERE_AREA, apex, resolve_area, sector_area, spokes_integral};
use super::sweep::{State, Sweep};
use super::walk::{SweptCircle, walk_circle, walk_edge};
use crate::control::{Meter, MethodError};
use crate::index::{Bounds, BoxTree};
use crate::numeric::{V3, distance_squared};
use crate::overlay::{Geometry, REFERENCE, Sphere, path_test};
use crate::shapes::{Cap, Vector, triangle_area};

/// How areas on the unit sphere stand to those on a surface that is mapped to it.
pub trait AreaMeasure: Copy + Sync {
    /// The area of the whole surface.
    fn total_area(self) -> f64;
    /// What the map's uneven scale adds to Green's integral along a piece, in steradians. The piece
    /// is an arc if it has a cap.
    fn correction(self, cap: Option<&Cap>, piece: &Piece<V3>) -> f64;
}

/// An arrangement on the unit sphere. Its integrals are areas in the measure `M`.
pub struct SphereArrangement<'a, M> {
    caps: &'a [Cap],
    tree: BoxTree<3>,
    borders: &'a Borders<3>,
    measure: M,
    /// A step into each negated cap: what holds outside all the small caps.
    background: Steps,
}

/// A place well away from all edges, and the owners that hold it. Windings are counted from the
/// last one found, so the way to the next circle is short.
struct Anchor {
    point: V3,
    holds: Steps,
    /// Room for the windings of the circle at hand.
    spare: Steps,
}

/// Passes a sweep on to a visitor. The sweep knows only small caps, and to enter one of those is
/// to leave a cap that is negated.
struct Negating<'a, V> {
    caps: &'a [Cap],
    visitor: &'a mut V,
}

impl<V: State> State for Negating<'_, V> {
    #[inline]
    fn change(&mut self, owner: u32, step: i32) {
        let negated = self.caps.get(owner as usize).is_some_and(|cap| cap.negated);
        self.visitor.change(owner, if negated { -step } else { step });
    }
}

impl<V: Visitor<V3>> Visitor<V3> for Negating<'_, V> {
    const REGION_ONLY: bool = V::REGION_ONLY;

    #[inline]
    fn piece(&mut self, piece: &Piece<V3>, to_left: &[(u32, i32)]) {
        match piece.curve {
            Curve::Circle(own) if self.caps[own as usize].negated => {
                self.visitor.piece(piece, &[(own, -1)])
            }
            _ => self.visitor.piece(piece, to_left),
        }
    }
}

/// A circle whose windings are counted along the great circle from an anchor.
struct SphereCircle<'a, M> {
    scene: &'a SphereArrangement<'a, M>,
    own: usize,
    circle: SmallCircle,
    bounds: Bounds<3>,
    anchor: V3,
}

impl<M> SweptCircle for SphereCircle<'_, M> {
    type Point = V3;

    #[inline]
    fn edges(&self, mut visit: impl FnMut(usize, Option<ClippedEdge<V3>>, i32)) {
        let (borders, circle) = (self.scene.borders, self.circle);
        let path = path_test(circle.cap.axis, self.anchor);
        borders.tree.search(
            |bounds| bounds.meets(&self.bounds) || path(bounds),
            |edge| {
                let ends = borders.edges[edge];
                let inside = SmallCircle::clip_edge(&circle.cap, ends, || circle);
                visit(edge, inside, circle.winding_from(self.anchor, ends, inside.as_ref()));
            },
        );
    }

    #[inline]
    fn disks(&self, mut visit: impl FnMut(u32, Meeting<V3>)) {
        /// Caps meet only within the sum of their chords, c = √(2·height), and (c₁ + c₂)² is at
        /// most 2(c₁² + c₂²), which is 4 times the sum of the heights. The rest is for rounding.
        const REACH_SQUARED: f64 = 4.000_001;
        let cap = &self.circle.cap;
        self.scene.tree.meeting(self.bounds, |other| {
            let theirs = &self.scene.caps[other];
            if other != self.own
                && distance_squared(cap.axis, theirs.axis)
                    <= REACH_SQUARED * (cap.height + theirs.height)
            {
                visit(other as u32, self.circle.meet(theirs));
            }
        });
    }

    #[inline]
    fn round<T: State>(
        &self,
        sweep: &mut Sweep<V3>,
        state: &mut T,
        visit: impl FnMut(&mut T, CirclePoint<V3>, CirclePoint<V3>, f64),
    ) {
        sweep.round(self.circle.start(), |_, _| false, state, visit);
    }
}

impl<'a, M: AreaMeasure> SphereArrangement<'a, M> {
    /// The arrangement of the caps and the borders.
    pub fn new(caps: &'a [Cap], borders: &'a Borders<3>, measure: M) -> Self {
        let tree = BoxTree::new(
            caps.iter().map(|cap| if cap.height > 0.0 { cap.bounds() } else { Bounds::EMPTY }),
        );
        let background =
            (0..).zip(caps).filter(|entry| entry.1.negated).map(|entry| (entry.0, 1)).collect();
        Self { caps, tree, borders, measure, background }
    }

    /// An apex that suits these pieces.
    pub fn origin_for<'p>(&self, pieces: impl Iterator<Item = &'p Piece<V3>> + Clone) -> V3 {
        apex(pieces.flat_map(|piece| match piece.curve {
            Curve::Circle(own) => [piece.from.point, self.caps[own as usize].axis],
            Curve::Edge(_) => [piece.from.point, piece.to.point],
        }))
    }

    /// The area of a set whose boundary has this integral, and that `holds` these points.
    pub fn area_from_probes(&self, integral: f64, holds: impl Fn(V3) -> bool) -> f64 {
        let total = self.measure.total_area();
        total * (resolve_area(integral * (SPHERE_AREA / total), holds) / SPHERE_AREA)
    }

    /// The area of one steradian.
    #[inline]
    fn scale(&self) -> f64 {
        self.measure.total_area() / SPHERE_AREA
    }

    /// The owners that hold a point which is on no curve.
    pub fn owners_at(&self, point: V3) -> Steps {
        let mut holds = self.borders.at_reference.clone();
        let small_circle = SmallCircle::new(Cap::new(point, 0.0), REFERENCE);
        self.borders.tree.search(path_test(point, REFERENCE), |edge| {
            let (owner, weight) = self.borders.owner(edge);
            add_step(
                &mut holds,
                owner,
                weight * small_circle.winding_from(REFERENCE, self.borders.edges[edge], None),
            );
        });
        holds.extend(
            (0..).zip(self.caps).filter(|entry| entry.1.contains(point)).map(|entry| (entry.0, 1)),
        );
        holds
    }

    /// Walks a circle, and moves the anchor to its centre if no edge comes within it.
    fn walk_from_anchor(
        &self,
        own: u32,
        anchor: &mut Anchor,
        sweep: &mut Sweep<V3>,
        visitor: &mut impl Visitor<V3>,
    ) {
        /// The height of a cap of 1.4e-10 radians. The centre of a smaller one may be too near an
        /// edge to serve as an anchor.
        const LEAST_HEIGHT: f64 = 1e-20;
        let cap = self.caps[own as usize];
        let circle = SphereCircle {
            scene: self,
            own: own as usize,
            circle: SmallCircle::new(cap, anchor.point),
            bounds: cap.bounds(),
            anchor: anchor.point,
        };
        anchor.spare.clone_from(&anchor.holds);
        let is_touched =
            walk_circle((own, &circle), self.borders, &mut anchor.spare, sweep, visitor);
        if !is_touched && cap.height > LEAST_HEIGHT {
            anchor.point = cap.axis;
            std::mem::swap(&mut anchor.holds, &mut anchor.spare);
        }
    }

    /// Walks consecutive edges, which share one search for the caps near them.
    fn walk_edges(
        &self,
        edges: &[Curve],
        sweep: &mut Sweep<V3>,
        near: &mut Vec<u32>,
        state: &mut impl Visitor<V3>,
    ) {
        /// A squared distance within this share of a cap's squared chord is left to the exact test.
        const DOUBT: f64 = 1e-9;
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
            over.extend((farthest < 1.0 - DOUBT).then_some(number));
            nearest < 1.0 + DOUBT && farthest >= 1.0 - DOUBT
        });
        over.iter().for_each(|&cap| state.change(cap, 1));
        for edge in edges {
            let ends = self.borders.edges[edge];
            for &number in near.iter() {
                let cap = &self.caps[number as usize];
                let circle = || SmallCircle::new(*cap, REFERENCE);
                if let Some(inside) = SmallCircle::clip_edge(cap, ends, circle) {
                    sweep.cross_disk(number, &inside);
                }
            }
            walk_edge((edge, ends), |_, _| false, self.borders, sweep, state);
        }
        over.iter().for_each(|&cap| state.change(cap, -1));
    }

    /// The caps.
    pub fn caps(&self) -> &'a [Cap] {
        self.caps
    }
}

impl<M: AreaMeasure> Arrangement for SphereArrangement<'_, M> {
    type Point = V3;

    fn curves(&self) -> Vec<Curve> {
        let circles = self
            .tree
            .order()
            .filter(|&own| self.caps[own].height > 0.0)
            .map(|own| Curve::Circle(own as u32));
        circles.chain((0..self.borders.edges.len() as u32).map(Curve::Edge)).collect()
    }

    fn walk(
        &self,
        curves: &[Curve],
        meter: &Meter<'_>,
        visitor: &mut impl Visitor<V3>,
    ) -> Result<(), MethodError> {
        /// How many consecutive edges share one search for caps.
        const RUN: usize = 16;
        let (mut sweep, mut near) = (Sweep::default(), Vec::new());
        let holds = self.borders.at_reference.clone();
        let mut anchor = Anchor { point: REFERENCE, holds, spare: Steps::new() };
        self.background.iter().for_each(|&(owner, step)| visitor.change(owner, step));
        let mut state = Negating { caps: self.caps, visitor };
        for curve in curves {
            if let Curve::Circle(own) = *curve
                && state.visitor.goes_on()
            {
                meter.advance(1)?;
                self.walk_from_anchor(own, &mut anchor, &mut sweep, &mut state);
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
            for run in chain.chunks(RUN) {
                meter.advance(run.len() as u64)?;
                self.walk_edges(run, &mut sweep, &mut near, &mut state);
            }
        }
        self.background.iter().for_each(|&(owner, step)| visitor.change(owner, -step));
        Ok(())
    }

    #[inline]
    fn origin_term(&self, piece: &Piece<V3>, origin: V3) -> f64 {
        let spherical = match piece.curve {
            Curve::Circle(own) => spokes_integral(&self.caps[own as usize], piece, origin),
            Curve::Edge(_) => triangle_area(origin, piece.from.point, piece.to.point),
        };
        spherical * self.scale()
    }

    #[inline]
    fn arc_term(&self, piece: &Piece<V3>) -> f64 {
        let cap = if let Curve::Circle(own) = piece.curve {
            Some(&self.caps[own as usize])
        } else {
            None
        };
        (cap.map_or(0.0, |cap| sector_area(cap, piece)) + self.measure.correction(cap, piece))
            * self.scale()
    }

    fn owners_everywhere(&self) -> Vec<u32> {
        self.background.iter().map(|hold| hold.0).collect()
    }

    fn origin_within(&self, disks: &[u32]) -> Option<V3> {
        /// The height of a cap of 26°, whose centre is well clear of the integral's singularity.
        const SMALL: f64 = 0.1;
        let small = disks
            .iter()
            .map(|&i| &self.caps[i as usize])
            .filter(|cap| !cap.negated && cap.height < SMALL);
        small
            .min_by(|a, b| a.height.total_cmp(&b.height))
            .filter(|_| self.background.is_empty())
            .map(|cap| cap.axis)
    }

    fn any_origin(&self) -> V3 {
        // Eight points of each circle, about 45° apart, stand for wherever it may be crossed.
        let circles = self.caps.iter().map(|&cap| SmallCircle::new(cap, REFERENCE));
        let spokes = |small_circle: SmallCircle| {
            (0..8).map(move |i| {
                small_circle
                    .point_at(
                        Vector::from_angle(f64::from(i) * 0.785)
                            * small_circle.radius_squared.sqrt(),
                    )
                    .point
            })
        };
        let points = circles.flat_map(spokes).chain(self.caps.iter().map(|cap| cap.axis));
        apex(
            points
                .chain(self.borders.edges.iter().map(|edge| edge[0]))
                .collect::<Vec<_>>()
                .into_iter(),
        )
    }

    fn area_from(&self, integral: f64, holds: impl Fn(&[(u32, i32)]) -> bool) -> f64 {
        self.area_from_probes(integral, |point| holds(&self.owners_at(point)))
    }

    /// Points are rounded on the scale of the sphere, so the error goes with the piece's length. A
    /// tenth of the radius stands in for that of an arc whose ends meet.
    #[inline]
    fn rounding_scale(&self, piece: &Piece<V3>, _: V3) -> f64 {
        let size = if let Curve::Circle(own) = piece.curve {
            self.caps[own as usize].chord()
        } else {
            0.0
        };
        (distance_squared(piece.from.point, piece.to.point).sqrt() + 0.1 * size) * self.scale()
    }
}
