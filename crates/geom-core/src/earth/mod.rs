//! Circles and regions on the Earth.

mod flat_map;
mod local;
mod region;
mod wgs84;

pub use local::LocalPlane;
pub use region::GeoRegion;

use crate::kernel::cap::Cap;
use crate::kernel::diagram::Piece;
use crate::kernel::space::{V3, from_degrees, to_degrees};
use crate::kernel::sphere_area::WHOLE;
use crate::{Point, ShapeError};

/// The mean radius of the Earth in kilometres (IUGG).
const MEAN_RADIUS: f64 = 6371.0088;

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
        if self == Self::Wgs84 { wgs84::AREA } else { WHOLE * self.radius() * self.radius() }
    }

    /// The mean radius, which is the length of one radian of arc.
    pub fn radius(self) -> f64 {
        if self == Self::Unit { 1.0 } else { MEAN_RADIUS }
    }

    /// The points within `radius` of a longitude and latitude, along the surface.
    ///
    /// # Errors
    /// Degrees out of range, or a radius that is negative or not finite.
    pub fn circle(self, lon: f64, lat: f64, radius: f64) -> Result<GeoCircle, ShapeError> {
        let center = check_degrees(Point::new(lon, lat))?;
        Ok(GeoCircle { earth: self, center, radius: crate::circle::checked_radius(radius)? })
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
        let point = to_degrees(point);
        if self == Self::Wgs84 { Point::new(point.x, wgs84::geodetic(point.y)) } else { point }
    }

    /// What the flattening adds to Green's integral along a piece, which is an arc if it has a cap.
    #[inline]
    pub(crate) fn flattening_integral(self, cap: Option<&Cap>, piece: &Piece<V3>) -> f64 {
        match (self, cap) {
            (Self::Wgs84, Some(cap)) => wgs84::along_arc(cap, piece),
            (Self::Wgs84, None) => wgs84::along_edge(piece.from.point, piece.to.point),
            _ => 0.0,
        }
    }
}

/// A geodesic circle. Make one with [`Earth::circle`].
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct GeoCircle {
    earth: Earth,
    center: Point,
    radius: f64,
}

impl GeoCircle {
    /// The surface that it is on.
    pub fn earth(&self) -> Earth {
        self.earth
    }

    /// The longitude as x and the latitude as y, in degrees.
    pub fn center(&self) -> Point {
        self.center
    }

    /// The radius, in the surface's unit.
    pub fn radius(&self) -> f64 {
        self.radius
    }

    /// The cap that stands for it on the unit sphere.
    #[doc(hidden)]
    pub fn cap(&self) -> Cap {
        let (lat, radius) = match self.earth {
            Earth::Wgs84 => wgs84::cap(self.center.y, self.radius),
            _ => (self.center.y, self.radius / self.earth.radius()),
        };
        Cap::new(from_degrees(Point::new(self.center.x, lat)), radius)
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
