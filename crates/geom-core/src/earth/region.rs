//! Regions whose edges are geodesics.

use std::borrow::Cow;

use geographiclib_rs::{DirectGeodesic, InverseGeodesic};

use super::model::{Earth, check_degrees};
use crate::arrangement::{Arrangement, Borders, Piece, SphereArrangement};
use crate::numeric::{Sum, V3, add, distance_squared, sin_cos_degrees, unit};
use crate::overlay::{RegionNote, Sphere, dissolve};
use crate::shapes::{
    Cap, Point, Polygon, Rect, Segment, ShapeError, from_degrees, ring_edges, signed_area,
};

/// On WGS84 an edge is cut into pieces of at most 8 km, each then within 5 mm of a great circle.
pub(super) const LONGEST_ON_ELLIPSOID: f64 = 8.0 / 6371.0;
/// On a sphere, cuts only keep the boxes of edges small.
const LONGEST_ON_SPHERE: f64 = 0.1;
pub(super) const MOST_CORNERS: usize = 50_000_000;

/// A ring's area on an equal-area map is taken as all of it, or as half, to within this share.
const SHARE_SLACK: f64 = 1e-9;
/// Ends whose squared chord is within this of 4 are within 0.6° of being antipodes, where a
/// geodesic on WGS84 may go more than one way.
const NEARLY_ANTIPODAL: f64 = 1e-4;

/// A region of positive area on the Earth. Make one with [`Earth::region`].
#[derive(Clone, Debug)]
pub struct GeoRegion {
    earth: Earth,
    borders: Borders<3>,
    area: f64,
    notes: Vec<RegionNote>,
}

impl Earth {
    /// The union of polygons whose x and y are longitude and latitude in degrees. Edges are
    /// geodesics, and a ring encloses its smaller side, whichever way it runs. A ring round the
    /// edge of the whole map is the whole Earth.
    ///
    /// # Errors
    /// Degrees out of range, an edge with no one shortest way, or no area at all.
    pub fn region(
        self,
        polygons: impl IntoIterator<Item = impl Into<Polygon>>,
    ) -> Result<GeoRegion, ShapeError> {
        let (mut notes, mut corners) = (Vec::new(), 0);
        let mut ring = |ring: &Vec<Point>| {
            let traced = self.trace(ring, &mut notes)?;
            corners += traced.as_ref().map_or(0, Vec::len);
            if corners > MOST_CORNERS { Err(ShapeError::TooLong) } else { Ok(traced) }
        };
        let polygons = polygons
            .into_iter()
            .map(|polygon| polygon.into().rings().iter().map(&mut ring).collect());
        let union = dissolve(&Sphere, polygons.collect::<Result<_, ShapeError>>()?)?;
        notes.extend(
            union
                .notes
                .into_iter()
                .map(|note| note.moved(|point| self.from_sphere(from_degrees(point)))),
        );
        self.region_within(union.edges, union.holds_reference, notes)
    }

    /// The region on the left of arcs that meet only at their ends.
    pub(super) fn region_within(
        self,
        outline: Vec<[V3; 2]>,
        holds_reference: bool,
        notes: Vec<RegionNote>,
    ) -> Result<GeoRegion, ShapeError> {
        let borders = Borders::of_region(&Sphere, outline, holds_reference);
        let arrangement = SphereArrangement::new(&[], &borders, self);
        let pieces: Vec<_> =
            borders.edges.iter().map(|&[from, to]| Piece::straight(0, from, to)).collect();
        let origin = arrangement.origin_for(pieces.iter());
        let integral = Sum::of(pieces.iter().map(|piece| arrangement.integral(piece, origin)));
        let area = arrangement.area_from(integral, |owners| owners.iter().any(|owner| owner.1 > 0));
        if area > 0.0 {
            Ok(GeoRegion { earth: self, borders, area, notes })
        } else {
            Err(ShapeError::NoArea)
        }
    }

    /// A ring's corners on the unit sphere, with long edges cut; none if it is the whole Earth.
    fn trace(
        self,
        ring: &[Point],
        notes: &mut Vec<RegionNote>,
    ) -> Result<Option<Vec<V3>>, ShapeError> {
        let ring = checked_ring(ring)?;
        let bounds = Rect::around(ring.iter().copied());
        let on_map = signed_area(ring_edges(&ring).map(|edge| {
            let [from, to] = [edge.from, edge.to].map(|p| Point::new(p.x, sin_cos_degrees(p.y).0));
            Segment::new(from, to)
        }));
        // The map of longitude against the sine of latitude is 360 wide and 2 high.
        let share_of_map = on_map.abs() / 720.0;
        if share_of_map > 1.0 - SHARE_SLACK {
            return Ok(None);
        }
        let is_long = |edge: &Segment| {
            edge.direction().x.abs() >= 180.0 && edge.from.y.abs() < 90.0 && edge.to.y.abs() < 90.0
        };
        let is_box = ring.iter().all(|point| bounds.corners().contains(point));
        match ring_edges(&ring).find(is_long) {
            Some(edge) if is_box && [180.0, 360.0].contains(&bounds.width()) => {
                return Err(ShapeError::LongEdge(edge.from, edge.to));
            }
            // A longer jump only steps across the antimeridian, as a map cut there must.
            Some(edge) if edge.direction().x.abs() < 359.0 => {
                notes.push(RegionNote::ShortWay(edge.from))
            }
            None if share_of_map > 0.5 + SHARE_SLACK => {
                notes.push(RegionNote::SmallerSide(ring[0]))
            }
            _ => {}
        }
        let points: Vec<V3> = ring.iter().map(|&point| self.to_sphere(point)).collect();
        self.check_crossings(&points)?;
        let mut corners = Vec::with_capacity(ring.len());
        for (i, edge) in ring_edges(&ring).enumerate() {
            let (from, to) = (points[i], points[(i + 1) % ring.len()]);
            corners.push(from);
            if distance_squared(from, to) > 4.0 - NEARLY_ANTIPODAL {
                // Pole to pole along one meridian is how a box of all latitudes is written.
                if edge.from.y.abs() < 90.0 || edge.from.x != edge.to.x {
                    return Err(ShapeError::LongEdge(edge.from, edge.to));
                }
                let middle = Point::new(edge.from.x, 0.0);
                self.cut(
                    Segment::new(edge.from, middle),
                    [from, self.to_sphere(middle)],
                    &mut corners,
                );
                corners.push(self.to_sphere(middle));
                self.cut(Segment::new(middle, edge.to), [self.to_sphere(middle), to], &mut corners);
            } else {
                self.cut(edge, [from, to], &mut corners);
            }
        }
        Ok(Some(corners))
    }

    /// Refuses a ring with too many crossings before its long edges are cut into millions.
    fn check_crossings(self, points: &[V3]) -> Result<(), ShapeError> {
        const MANY_PIECES: f64 = 1e5;
        let ends = || points.iter().zip(points.iter().cycle().skip(1));
        let length: f64 = ends().map(|(&from, &to)| distance_squared(from, to).sqrt()).sum();
        let is_long = length / LONGEST_ON_ELLIPSOID > MANY_PIECES.max(2.0 * points.len() as f64);
        let has_antipodes =
            ends().any(|(&from, &to)| distance_squared(from, to) > 4.0 - NEARLY_ANTIPODAL);
        if self != Self::Wgs84 || !is_long || has_antipodes {
            return Ok(());
        }
        let mut coarse = Vec::new();
        for (&from, &to) in ends() {
            coarse.push(from);
            halve(from, to, LONGEST_ON_SPHERE, &mut coarse);
        }
        match dissolve(&Sphere, vec![vec![Some(coarse)]]) {
            Err(error @ ShapeError::TooManyCrossings(_)) => Err(error),
            _ => Ok(()),
        }
    }

    /// Adds the points between an edge's ends. They are the same whichever way it runs, so an edge
    /// that two polygons share still cancels.
    fn cut(self, edge: Segment, [from, to]: [V3; 2], corners: &mut Vec<V3>) {
        let chord = distance_squared(from, to).sqrt();
        if self != Self::Wgs84 {
            return halve(from, to, LONGEST_ON_SPHERE, corners);
        } else if chord <= LONGEST_ON_ELLIPSOID {
            return;
        }
        let (start, end) = if from < to { (edge.from, edge.to) } else { (edge.to, edge.from) };
        let geodesic = self.geodesic();
        let (length, azimuth, _, _): (f64, f64, f64, f64) =
            geodesic.inverse(start.y, start.x, end.y, end.x);
        let parts = (2.0 * (0.5 * chord).asin() / LONGEST_ON_ELLIPSOID).ceil();
        let first = corners.len();
        corners.extend((1..parts as usize).map(|i| {
            let (lat, lon) = geodesic.direct(start.y, start.x, azimuth, length * i as f64 / parts);
            self.to_sphere(Point::new(lon, lat))
        }));
        if start != edge.from {
            corners[first..].reverse();
        }
    }
}

/// A ring whose corners are on the map. Published outlines overshoot the poles by a rounding.
pub(super) fn checked_ring(ring: &[Point]) -> Result<Vec<Point>, ShapeError> {
    let overshoots = |point: &Point| (90.0..90.000_001).contains(&point.y.abs());
    let tidy = |p: &Point| if overshoots(p) { Point::new(p.x, 90f64.copysign(p.y)) } else { *p };
    ring.iter().map(tidy).map(check_degrees).collect()
}

/// Adds points between two until no gap is longer than `longest`.
pub(super) fn halve(from: V3, to: V3, longest: f64, corners: &mut Vec<V3>) {
    if distance_squared(from, to) > longest * longest {
        let middle = unit(add(from, to));
        halve(from, middle, longest, corners);
        corners.push(middle);
        halve(middle, to, longest, corners);
    }
}

impl GeoRegion {
    /// A cap round it on the unit sphere, unless that would pass a hemisphere.
    #[doc(hidden)]
    pub fn bounding_cap(&self) -> Option<Cap> {
        Cap::around(self.borders.edges.iter().map(|edge| (edge[0], 0.0)))
            .filter(|_| self.area < 0.5 * self.earth.area())
    }
    /// The surface that it is on.
    pub fn earth(&self) -> Earth {
        self.earth
    }

    /// The area, in the surface's unit squared.
    pub fn area(&self) -> f64 {
        self.area
    }

    /// What was odd in the input.
    pub fn notes(&self) -> &[RegionNote] {
        &self.notes
    }

    /// Its edges on the unit sphere.
    #[doc(hidden)]
    pub fn borders(&self) -> &Borders<3> {
        &self.borders
    }
}

impl Borders<3> {
    /// The edges of a region on the Earth. With no region there are none, and all is inside.
    pub fn on_earth(region: Option<&GeoRegion>) -> Cow<'_, Self> {
        match region {
            Some(region) => Cow::Borrowed(&region.borders),
            None => Cow::Owned(Self::of_region(&Sphere, Vec::new(), true)),
        }
    }
}
