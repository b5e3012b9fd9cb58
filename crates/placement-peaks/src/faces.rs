//! The faces of an arrangement of disks that are deeper than all their neighbours.

use std::collections::HashMap;
use std::hash::{DefaultHasher, Hash, Hasher};

use area_exact::weights::WeightedPoints;
use geom_core::kernel::arrangement::{
    Arrangement, Borders, Curve, Piece, PlaneArrangement, REGION, State, Visitor, arc_angle,
};
use geom_core::kernel::earth::EarthArrangement;
use geom_core::kernel::numeric::{V3, add, cross, dot, scale, sub};
use geom_core::kernel::shapes::Anchored;
use geom_core::problems::Scene;
use geom_core::{Circle, Context, MethodError, Point, Vector};
use rayon::prelude::*;

use crate::disks::{Disks, lift, lower};

/// A place in a face, and the weight of the disks over that.
#[derive(Clone, Copy, Debug)]
pub struct Face {
    /// The place. In a face that is thinner than rounding, it may just miss.
    pub center: Point,
    /// The weight.
    pub weight: f64,
    /// How many disks those are.
    pub disks: usize,
}

/// An arc that starts by entering a disk or the region, and ends by leaving one.
#[derive(Clone, Copy)]
pub(crate) struct Peak {
    circle: u32,
    /// What it leaves at its end.
    left: u32,
    /// The hash of the set of disks on its left, and their weight.
    key: u64,
    pub(crate) weight: f64,
    disks: u32,
    middle: V3,
}

fn hash(circle: u32) -> u64 {
    let mut hasher = DefaultHasher::new();
    circle.hash(&mut hasher);
    hasher.finish()
}

/// A set of disks.
#[derive(Clone, Copy, Default)]
struct Held {
    key: u64,
    weight: f64,
    count: i32,
}

/// An owner, and the step into it.
type Crossing = (u32, i32);

/// Gives the middle of an arc.
type Middle<'a, P> = &'a (dyn Fn(&Piece<P>) -> V3 + Sync);

/// Gathers the peaks of the circles that it is led round.
struct Finder<'a, P> {
    disks: &'a Disks,
    hashes: &'a [u64],
    middle: Middle<'a, P>,
    winding: i32,
    held: Held,
    /// The last crossing.
    crossing: Crossing,
    /// The arcs of the circle at hand: each with the crossing at its start, and if it is in the region,
    /// the disks beside it.
    arcs: Vec<(Piece<P>, Crossing, Option<Held>)>,
    peaks: Vec<Peak>,
}

impl<P> Finder<'_, P> {
    fn finish_circle(&mut self) {
        for (place, (piece, entry, beside)) in self.arcs.iter().enumerate() {
            let (exit, is_whole) =
                (self.arcs[(place + 1) % self.arcs.len()].1, self.arcs.len() == 1);
            if let (Curve::Circle(circle), Some(Held { key, weight, count }), true) =
                (piece.curve, beside, is_whole || (entry.1 > 0 && exit.1 < 0))
            {
                let (own, left) = (circle as usize, if is_whole { circle } else { exit.0 });
                let (key, weight) =
                    (key.wrapping_add(self.hashes[own]), weight + self.disks.weights[own]);
                self.peaks.push(Peak {
                    circle,
                    left: if entry.0 == REGION && !is_whole { REGION } else { left },
                    key,
                    weight,
                    middle: (self.middle)(piece),
                    disks: (count + 1).max(0) as u32,
                });
            }
        }
        self.arcs.clear();
    }
}

impl<P> State for Finder<'_, P> {
    fn change(&mut self, owner: u32, step: i32) {
        self.crossing = (owner, step);
        if owner == REGION {
            self.winding += step;
        } else {
            let Held { key, weight, count } = &mut self.held;
            *key = key.wrapping_add(self.hashes[owner as usize].wrapping_mul(step as u64));
            *weight += f64::from(step) * self.disks.weights[owner as usize];
            *count += step;
        }
    }
}

impl<P: Copy + Send> Visitor<P> for Finder<'_, P> {
    fn piece(&mut self, piece: &Piece<P>, _: &[(u32, i32)]) {
        self.arcs.push((*piece, self.crossing, (self.winding > 0).then_some(self.held)));
    }

    fn goes_on(&mut self) -> bool {
        self.finish_circle();
        // Between circles it is in no disk, so what is left is rounding.
        self.held = Held::default();
        true
    }
}

/// Walks some circles, and gives their peaks.
pub(crate) type Walker<'a> =
    &'a (dyn Fn(&[u32], &Context) -> Result<Vec<Peak>, MethodError> + Sync);

impl Disks {
    /// Calls `work` with a way to find the peaks of circles within a scene's region.
    pub(crate) fn with_walker<T>(&self, scene: &Scene, work: impl FnOnce(Walker<'_>) -> T) -> T {
        let hashes: Vec<u64> = (0..self.points.len() as u32).map(hash).collect();
        let own = |curve| if let Curve::Circle(own) = curve { own as usize } else { 0 };
        match (scene, self.earth) {
            (Scene::Earth(input), Some(earth)) => {
                let middle = |piece: &Piece<V3>| {
                    let (cap, turn) =
                        (self.caps[own(piece.curve)], Vector::from_angle(0.5 * arc_angle(piece)));
                    let offset = sub(piece.from.point, cap.axis);
                    let radial = sub(offset, scale(cap.axis, dot(offset, cap.axis)));
                    add(
                        piece.from.point,
                        add(scale(radial, turn.x - 1.0), scale(cross(cap.axis, radial), turn.y)),
                    )
                };
                let borders = Borders::on_earth(input.region());
                let arrangement = EarthArrangement::new(&self.caps, &borders, earth);
                work(&|circles, context| {
                    self.peaks(&arrangement, (&hashes, &middle), circles, context)
                })
            }
            _ => {
                let borders = Borders::in_plane(if let Scene::Plane(input) = scene {
                    input.region()
                } else {
                    None
                });
                let arrangement = PlaneArrangement::new(
                    &self.circles,
                    &borders,
                    Circle::bounds_of(&self.circles),
                );
                let middle = |piece: &Piece<Anchored>| {
                    let (circle, angle) =
                        arrangement.arc_of(piece).unwrap_or((self.circles[0], 0.0));
                    let (radial, turn) = (piece.from.radial, Vector::from_angle(0.5 * angle));
                    lift(None, circle.center() + (radial * turn.x + radial.left() * turn.y))
                };
                work(&|circles, context| {
                    self.peaks(&arrangement, (&hashes, &middle), circles, context)
                })
            }
        }
    }

    fn peaks<A: Arrangement>(
        &self,
        arrangement: &A,
        (hashes, middle): (&[u64], Middle<'_, A::Point>),
        circles: &[u32],
        context: &Context,
    ) -> Result<Vec<Peak>, MethodError> {
        let curves: Vec<Curve> = circles.iter().map(|&own| Curve::Circle(own)).collect();
        let start = || Finder {
            disks: self,
            hashes,
            middle,
            winding: 0,
            held: Held::default(),
            crossing: (0, 0),
            arcs: Vec::new(),
            peaks: Vec::new(),
        };
        let finish = |mut finder: Finder<'_, A::Point>| {
            finder.finish_circle();
            finder.peaks
        };
        Ok(arrangement
            .walk_in_runs(&curves, context, start)?
            .into_iter()
            .flat_map(finish)
            .collect())
    }

    /// A place in every face that no neighbour is deeper than, within the scene's region if it has one.
    /// So whatever set of the points a circle there reaches, a circle at one of these reaches too.
    ///
    /// # Errors
    /// The work was cancelled.
    pub fn faces(&self, scene: &Scene, context: &Context) -> Result<Vec<Face>, MethodError> {
        let circles: Vec<u32> = self.tree.order().map(|own| own as u32).collect();
        let peaks = self.with_walker(scene, |walk| walk(&circles, context))?;
        // Round such a face all arcs are peaks, and each ends on the circle of the next.
        let mut balances = HashMap::<u64, (u64, bool)>::new();
        for peak in &peaks {
            let (balance, is_kept) = balances.entry(peak.key).or_default();
            *balance = balance.wrapping_add(hash(peak.circle)).wrapping_sub(hash(peak.left));
            *is_kept |= peak.left == REGION;
        }
        let mut peaks = peaks;
        peaks.retain(|peak| {
            balances.remove(&peak.key).is_some_and(|(balance, is_kept)| balance == 0 || is_kept)
        });
        Ok([self.places(&peaks, scene), self.on_islands(scene)].concat())
    }

    /// A place within each peak's face, and well within it if there is room.
    pub(crate) fn places(&self, peaks: &[Peak], scene: &Scene) -> Vec<Face> {
        /// A face that is thinner than this share of a radius may be a point where circles meet.
        const THIN: f64 = 1e-5;
        let ways: Vec<f64> = peaks
            .par_iter()
            .with_min_len(256)
            .map(|peak| self.clear_way(peak.middle, peak.circle as usize))
            .collect();
        let place = |own: usize, share: f64| {
            let (Peak { middle, circle, .. }, way) = (peaks[own], share * ways[own]);
            let center = lower(
                self.earth,
                add(middle, scale(sub(self.balls[circle as usize].0, middle), way)),
            );
            if way >= 1.0 {
                self.points[circle as usize]
            } else if ways[own] < THIN && self.earth.is_none() {
                // Where circles about round numbers meet is most likely a round number too.
                let units = (4..10)
                    .map(|digits| 10f64.powf(f64::from(digits) - self.radius.log10().floor()));
                let mut rounded = units.map(|unit| {
                    Point::new((center.x * unit).round() / unit, (center.y * unit).round() / unit)
                });
                rounded
                    .find(|&place| self.over(place).1 >= peaks[own].disks as usize)
                    .unwrap_or(center)
            } else {
                center
            }
        };
        let mut faces: Vec<Face> = (0..peaks.len())
            .map(|own| Face {
                center: place(own, 0.5),
                weight: peaks[own].weight,
                disks: peaks[own].disks as usize,
            })
            .collect();
        // The way may lead out of the region, and the arc itself is in it.
        let mut outside: Vec<usize> =
            (0..peaks.len()).filter(|_| scene.region_area().is_some()).collect();
        for share in [0.1, 0.01, 1e-4, 1e-7] {
            let mut is_inside = vec![false; outside.len()];
            let centers = WeightedPoints::new(
                outside.iter().map(|&own| faces[own].center).collect(),
                Vec::new(),
                self.earth,
            );
            centers.within(scene, None).into_iter().for_each(|own| is_inside[own] = true);
            outside =
                outside.into_iter().zip(is_inside).filter(|own| !own.1).map(|own| own.0).collect();
            outside.iter().for_each(|&own| faces[own].center = place(own, share));
        }
        faces
    }

    /// A place in each part of the region that no circle crosses, among others.
    pub(crate) fn on_islands(&self, scene: &Scene) -> Vec<Face> {
        let corners: Vec<Point> = match scene {
            Scene::Plane(input) => {
                input.region().iter().flat_map(|own| own.rings()).map(|ring| ring[0]).collect()
            }
            Scene::Earth(input) => {
                let edges = input.region().map_or(&[][..], |own| &own.borders().edges);
                // A ring's edges need not be in order, so more corners than rings may be taken.
                let starts =
                    (0..edges.len()).filter(|&own| own == 0 || edges[own - 1][1] != edges[own][0]);
                starts.map(|own| lower(self.earth, edges[own][0])).collect()
            }
        };
        let face = |center: Point| {
            let (weight, disks) = self.over(center);
            Face { center, weight, disks }
        };
        corners.into_iter().map(face).filter(|own| own.weight > 0.0).collect()
    }
}
