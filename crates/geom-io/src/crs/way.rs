//! Converts a system's coordinates to longitude and latitude.

use geom_core::Point;
use proj4rs::Proj;

use super::datum::Shifter;
use super::definition::{Definition, Projection};
use crate::text::excerpt;

/// In degrees, 11 m. On an equal-area map, a micrometre's rounding moves a pole about that far.
const AT_THE_POLE: f64 = 1e-4;

/// The five cylindrical projections, and the pseudocylindrical ones.
const CYLINDRICAL: [&str; 9] =
    ["merc", "webmerc", "eqc", "cea", "mill", "moll", "robin", "sinu", "eqearth"];

/// The steps to WGS84.
pub(super) struct Way {
    pub(super) unit: f64,
    /// The projection, and longitudes and latitudes on its ellipsoid.
    pub(super) projection: Option<[Proj; 2]>,
    /// Whether it is a world map on which longitude runs from side to side.
    pub(super) is_cylindrical: bool,
    /// For a world map whose meridians bend, the one that is straight.
    pub(super) straight_meridian: Option<f64>,
    meridian: f64,
    pub(super) shifter: Shifter,
}

impl Way {
    pub(super) fn new(definition: &Definition) -> Result<Self, String> {
        let parse = |words: &str| {
            Proj::from_proj_string(&format!("{words} {}", definition.datum.ellipsoid()))
        };
        let (mut is_cylindrical, mut straight_meridian) = (false, None);
        let projection = match &definition.projection {
            Projection::Geographic => None,
            Projection::Unsupported(cause) => return Err(cause.clone()),
            Projection::Parameters(words) => {
                let method = words
                    .split(' ')
                    .find_map(|word| word.strip_prefix("+proj="))
                    .unwrap_or_default();
                is_cylindrical = CYLINDRICAL.contains(&method);
                let middle =
                    words.split(' ').find_map(|word| word.strip_prefix("+lon_0=")?.parse().ok());
                straight_meridian = CYLINDRICAL[5..]
                    .contains(&method)
                    .then(|| definition.meridian + middle.unwrap_or(0.0));
                // The map's two sides must stay apart.
                let words = &if is_cylindrical { format!("{words} +over") } else { words.clone() };
                let unsupported = |error| {
                    format!("the projection `{}` is not supported: {error}", excerpt(method))
                };
                Some([
                    parse(words).map_err(unsupported)?,
                    parse("+proj=longlat").map_err(unsupported)?,
                ])
            }
        };
        let shifter = Shifter::new(definition.datum.clone()).map_err(|error| error.to_string())?;
        Ok(Self {
            unit: definition.unit,
            projection,
            is_cylindrical,
            straight_meridian,
            meridian: definition.meridian,
            shifter,
        })
    }

    /// Undoes [`Way::unprojected`].
    pub(super) fn projected(&self, place: Point) -> Result<Point, proj4rs::errors::Error> {
        let lon = place.x - self.meridian;
        let (x, y) = match &self.projection {
            // Mercator's has no poles.
            Some([own, geographic]) => {
                let lat = place.y.clamp(AT_THE_POLE - 90.0, 90.0 - AT_THE_POLE);
                let lat = if self.is_cylindrical { lat } else { place.y };
                proj4rs::adaptors::transform_xy(
                    geographic,
                    own,
                    lon.to_radians(),
                    lat.to_radians(),
                )?
            }
            None => (lon, place.y),
        };
        Ok(Point::new(x / self.unit, y / self.unit))
    }

    /// The longitude and latitude on the system's own datum.
    pub(super) fn unprojected(&self, point: Point) -> Result<Point, proj4rs::errors::Error> {
        let (x, y) = (point.x * self.unit, point.y * self.unit);
        let Some([own, geographic]) = &self.projection else {
            return Ok(Point::new(x + self.meridian, y));
        };
        let inverse = |share: f64| {
            let (lon, lat) =
                proj4rs::adaptors::transform_xy(own, geographic, share * x, share * y)?;
            if (lon + lat).is_finite() {
                Ok((lon, lat))
            } else {
                Err(proj4rs::errors::Error::CoordinateOutOfRange)
            }
        };
        // A corner on the rim of a world map may have been rounded off it.
        let mut inwards =
            [1e-13, 1e-11, 1e-9, 1e-7, 1e-5].into_iter().filter(|_| self.is_cylindrical);
        let (lon, lat) = inverse(1.0)
            .or_else(|error| inwards.find_map(|step| inverse(1.0 - step).ok()).ok_or(error))?;
        // The top and bottom of such a map are the poles, however they were rounded.
        let is_pole = self.is_cylindrical && lat.to_degrees().abs() > 90.0 - AT_THE_POLE;
        Ok(Point::new(
            lon.to_degrees() + self.meridian,
            if is_pole { 90f64.copysign(lat) } else { lat.to_degrees() },
        ))
    }
}
