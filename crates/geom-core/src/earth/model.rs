//! The surfaces that longitudes and latitudes may lie on.

use std::sync::LazyLock;

use geographiclib_rs::{Geodesic, InverseGeodesic};

use super::wgs84;
use crate::arrangement::{AreaMeasure, Piece, SPHERE_AREA, SphereArrangement};
use crate::numeric::V3;
use crate::shapes::{Cap, Point, ShapeError, from_degrees};

/// The mean radius of the Earth in kilometres (IUGG).
const MEAN_RADIUS: f64 = 6371.0088;

/// Where coordinates lie.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Space {
    /// x and y, taken as they stand.
    Plane,
    /// Longitude and latitude in degrees.
    Earth,
}

/// An arrangement whose integrals are areas on an [`Earth`], in its unit.
pub type EarthArrangement<'a> = SphereArrangement<'a, Earth>;

/// The surface that longitudes and latitudes lie on.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Earth {
    /// The WGS84 ellipsoid, in kilometres.
    #[default]
    Wgs84,
    /// A sphere of radius 6371.0088, in kilometres.
    Sphere,
    /// The unit sphere: lengths are radians and areas steradians.
    Unit,
}

impl Earth {
    /// The area of the whole surface.
    pub fn area(self) -> f64 {
        if self == Self::Wgs84 { wgs84::AREA } else { SPHERE_AREA * self.radius() * self.radius() }
    }

    /// The mean radius, which is the length of one radian of arc.
    pub fn radius(self) -> f64 {
        if self == Self::Unit { 1.0 } else { MEAN_RADIUS }
    }

    /// Where a longitude and latitude go on the unit sphere that the geometry is done on.
    #[doc(hidden)]
    pub fn to_sphere(self, point: Point) -> V3 {
        from_degrees(if self == Self::Wgs84 {
            Point::new(point.x, wgs84::conformal(point.y))
        } else {
            point
        })
    }

    /// Undoes [`Earth::to_sphere`].
    #[doc(hidden)]
    pub fn from_sphere(self, point: V3) -> Point {
        Point::new(point[1].atan2(point[0]).to_degrees(), self.latitude(point))
    }

    /// The latitude in degrees of a point of that sphere.
    #[doc(hidden)]
    #[inline]
    pub fn latitude(self, [x, y, z]: V3) -> f64 {
        let cosine = (x * x + y * y).sqrt();
        let lat = z.atan2(cosine).to_degrees();
        if self == Self::Wgs84 { wgs84::geodetic(lat, (z, cosine)) } else { lat }
    }

    /// For a point of that sphere with this z, the share of a hemisphere's area that is nearer the
    /// equator, with its sign: the sine of the authalic latitude.
    #[doc(hidden)]
    #[inline]
    pub fn equal_area_height(self, z: f64) -> f64 {
        if self == Self::Wgs84 { wgs84::authalic_of_conformal(z) } else { z }
    }

    /// The length of the geodesic between two longitudes and latitudes.
    #[doc(hidden)]
    pub fn distance(self, from: Point, to: Point) -> f64 {
        let metres: f64 = self.geodesic().inverse(from.y, from.x, to.y, to.x);
        1e-3 * metres
    }

    /// The solver of geodesics, which counts a thousand to each of this surface's units.
    pub(super) fn geodesic(self) -> Geodesic {
        static WGS84: LazyLock<Geodesic> = LazyLock::new(Geodesic::wgs84);
        if self == Self::Wgs84 { *WGS84 } else { Geodesic::new(1e3 * self.radius(), 0.0) }
    }
}

impl AreaMeasure for Earth {
    #[inline]
    fn total_area(self) -> f64 {
        self.area()
    }

    #[inline]
    fn correction(self, cap: Option<&Cap>, piece: &Piece<V3>) -> f64 {
        match (self, cap) {
            (Self::Wgs84, Some(cap)) => wgs84::along_arc(cap, piece),
            (Self::Wgs84, None) => wgs84::along_edge(piece.from.point, piece.to.point),
            _ => 0.0,
        }
    }
}

pub(crate) fn check_degrees(point: Point) -> Result<Point, ShapeError> {
    if !(-90.0..=90.0).contains(&point.y) {
        Err(ShapeError::Latitude(point.y))
    } else if !(-360.0..=360.0).contains(&point.x) {
        Err(ShapeError::Longitude(point.x))
    } else {
        Ok(point)
    }
}
