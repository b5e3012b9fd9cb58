//! A domain, as the rings that bound it.

use super::side::Side;
use crate::numeric::Sum;
use crate::overlay::{Region, nest};
use crate::shapes::{GENERIC_SHARE, Point, Rect, ShapeError, checked, ring_edges, signed_area};

/// A set bounded by segments and arcs. It may be empty.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Domain {
    pub(super) rings: Vec<Vec<Side>>,
    /// Each ring's signed area, from before its corners were rounded.
    pub(super) areas: Vec<f64>,
}

impl Domain {
    /// The domain with these parts, each an outer ring followed by its holes. Rings may run either
    /// way, and must not cross each other or themselves.
    ///
    /// # Errors
    /// A number out of range, or a ring whose sides do not join.
    pub fn new(parts: Vec<Vec<Vec<Side>>>) -> Result<Self, ShapeError> {
        let mut rings = Vec::new();
        for (place, ring) in parts.into_iter().flat_map(|part| part.into_iter().enumerate()) {
            for (side, next) in ring.iter().zip(ring.iter().cycle().skip(1)) {
                if checked(side.chord().to)? != checked(next.chord().from)? {
                    return Err(ShapeError::OpenRing(side.chord().to));
                }
            }
            let runs_right = (ring_area(&ring) > 0.0) == (place == 0);
            rings.push(if runs_right {
                ring
            } else {
                ring.iter().rev().map(Side::reversed).collect()
            });
        }
        Ok(Self::of_rings(rings))
    }

    fn of_rings(rings: Vec<Vec<Side>>) -> Self {
        Self { areas: rings.iter().map(|ring| ring_area(ring)).collect(), rings }
    }

    pub(super) fn push(&mut self, ring: Vec<Side>, area: f64) {
        self.rings.push(ring);
        self.areas.push(area);
    }

    /// The rings, with the domain on their left: outer ones anticlockwise, and holes clockwise.
    pub fn rings(&self) -> &[Vec<Side>] {
        &self.rings
    }

    /// The sides of all the rings.
    pub fn sides(&self) -> impl Iterator<Item = &Side> + Clone {
        self.rings.iter().flatten()
    }

    /// The area.
    pub fn area(&self) -> f64 {
        Sum::of(self.areas.iter().copied()).max(0.0)
    }

    /// The area within the largest outer ring, its holes included.
    #[doc(hidden)]
    pub fn largest_ring(&self) -> f64 {
        self.areas.iter().copied().fold(0.0, f64::max)
    }

    /// A rectangle that holds it, to within rounding.
    pub fn bounds(&self) -> Rect {
        self.sides().map(Side::bounds).fold(Rect::EMPTY, Rect::union)
    }

    /// Whether `point` is inside. Within rounding of the boundary, it may be either.
    pub fn contains(&self, point: Point) -> bool {
        self.sides().map(|side| side.winding(point)).sum::<i32>() > 0
    }

    /// The connected parts, each an outer ring followed by its holes, largest first.
    pub fn parts(&self) -> Vec<Self> {
        let bounds =
            |ring: usize| self.rings[ring].iter().map(Side::bounds).fold(Rect::EMPTY, Rect::union);
        let holds = |shell: usize, point| {
            self.rings[shell].iter().map(|side| side.winding(point)).sum::<i32>() > 0
        };
        let part = |rings: Vec<usize>| Self {
            rings: rings.iter().map(|&ring| self.rings[ring].clone()).collect(),
            areas: rings.iter().map(|&ring| self.areas[ring]).collect(),
        };
        let nested = nest(&self.areas, bounds, |hole| self.rings[hole][0].at(GENERIC_SHARE), holds);
        let mut parts: Vec<Self> = nested.into_iter().map(part).collect();
        parts.sort_by_cached_key(|part| std::cmp::Reverse(part.area().to_bits()));
        parts
    }

    /// The rings as corners, no farther than `tolerance` from the true ones and with the same
    /// areas. An arc gets at most a million corners, which keep it within 1e-11 of its radius.
    pub fn flattened(&self, tolerance: f64) -> Vec<Vec<Point>> {
        let corners = |ring: &Vec<Side>| {
            let mut corners = Vec::new();
            ring.iter().for_each(|side| side.add_corners(tolerance, &mut corners));
            corners.shrink_to_fit();
            corners
        };
        self.rings.iter().map(corners).collect()
    }

    /// The least tolerance that [`Domain::flattened`] keeps.
    #[doc(hidden)]
    pub fn finest_tolerance(&self) -> f64 {
        self.sides().map(Side::finest_tolerance).fold(0.0, f64::max)
    }
}

/// The signed area within a ring.
fn ring_area(ring: &[Side]) -> f64 {
    signed_area(ring.iter().map(Side::chord)) + Sum::of(ring.iter().map(Side::bulge))
}

impl From<&Region> for Domain {
    fn from(region: &Region) -> Self {
        let sides = |ring: Vec<Point>| ring_edges(&ring).map(Side::Line).collect();
        Self::of_rings(region.rings().into_iter().map(sides).collect())
    }
}
