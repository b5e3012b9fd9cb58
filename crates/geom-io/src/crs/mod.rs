//! Coordinate reference systems, and the way from them to longitude and latitude on WGS84.

mod datum;
mod definition;
mod methods;
mod parse;
mod registry;
mod tree;
mod way;

use std::fmt;
use std::str::FromStr;
use std::sync::Arc;

use geom_core::{Earth, Message, Point, Rect, Unit};

use self::definition::{Definition, Projection};
use self::way::Way;
use crate::text::excerpt;

/// Made-up scenes in the plane tend to lie nearer the origin than this, and real places farther.
pub(crate) const FAR_FROM_ORIGIN: f64 = 15.0;
/// Two systems are one if they put a place within this many kilometres of each other. Codes for
/// one grid on NAD83, ETRS89 and WGS84 differ by a metre or two.
const SAME_PLACE: f64 = 0.002;

/// Whether these could be longitudes and latitudes.
pub(crate) fn fits_the_map(bounds: Rect) -> bool {
    bounds.intersection(Rect::new((-180.0, -90.0), (180.0, 90.0))) == bounds
}

/// Whether these are too large for degrees, even swapped or counted from 0 to 360.
pub(crate) fn is_far_off_the_map(bounds: Rect) -> bool {
    bounds.intersection(Rect::new((-360.0, -360.0), (360.0, 360.0))) != bounds
}

/// A coordinate reference system.
///
/// It is parsed from a code such as `EPSG:32617` or `ESRI:54009`, from well-known text as in a
/// `.prj` file, or from PROJ parameters. Eastings or longitudes come first, as they do in files.
#[derive(Clone)]
pub struct Crs(Arc<System>);

struct System {
    /// The text that it was read from.
    text: String,
    name: String,
    definition: Option<Definition>,
    /// A file's system that is not understood is an error only if coordinates must be converted.
    way: Result<Way, String>,
}

impl Crs {
    pub(crate) fn wgs84() -> Self {
        Self::of_file("EPSG:4326")
    }

    /// The system that a file gives in any of the forms, whether or not it is understood.
    pub(crate) fn of_file(text: &str) -> Self {
        let text = text.trim();
        let definition = parse::definition(text);
        let name = definition
            .as_ref()
            .map_or_else(|_| text.split('"').nth(1).unwrap_or(text), |own| &own.name);
        let name = excerpt(name);
        let way = definition.as_ref().map_err(Clone::clone).and_then(Way::new);
        Self(Arc::new(System { text: text.into(), name, definition: definition.ok(), way }))
    }

    /// A projection of this geographic system, by its PROJ parameters and its unit in metres.
    pub(crate) fn projected(&self, name: &str, words: &str, unit: f64) -> Self {
        let definition = self.0.definition.clone().map(|base| Definition {
            name: name.into(),
            code: None,
            unit,
            projection: Projection::from_parameters(words),
            ..base
        });
        let ellipsoid = definition.as_ref().map(|own| own.datum.ellipsoid()).unwrap_or_default();
        let way = definition
            .as_ref()
            .ok_or_else(|| "its datum is not known".to_owned())
            .and_then(Way::new);
        Self(Arc::new(System {
            text: format!("{words} {ellipsoid} +to_meter={unit}"),
            name: excerpt(name),
            definition,
            way,
        }))
    }

    /// Its name, such as `WGS 84 / UTM zone 17N`.
    pub fn name(&self) -> &str {
        &self.0.name
    }

    /// Its code, such as `EPSG:32617`, if it was given one.
    pub fn code(&self) -> Option<&str> {
        self.0.definition.as_ref()?.code.as_deref()
    }

    /// What GIS programs know it by: its URN, or else the text that defined it.
    #[doc(hidden)]
    pub fn identifier(&self) -> String {
        self.code().map_or_else(
            || self.0.text.clone(),
            |code| format!("urn:ogc:def:crs:{}", code.replace(':', "::")),
        )
    }

    /// Whether it was read from this text.
    pub(crate) fn is_from(&self, text: &str) -> bool {
        self.0.text == text.trim()
    }

    /// Whether its coordinates can be converted to longitudes and latitudes.
    #[doc(hidden)]
    pub fn is_understood(&self) -> bool {
        self.0.way.is_ok()
    }

    /// Whether its coordinates are longitude and latitude.
    #[doc(hidden)]
    pub fn is_geographic(&self) -> bool {
        self.0.definition.as_ref().is_some_and(|own| own.projection == Projection::Geographic)
    }

    /// Whether a ring encloses on its map what it does in longitude and latitude.
    pub(crate) fn is_cylindrical(&self) -> bool {
        self.0.way.as_ref().is_ok_and(|way| way.is_cylindrical)
    }

    /// The unit of a projected system.
    #[doc(hidden)]
    pub fn unit(&self) -> Option<Unit> {
        self.0
            .definition
            .as_ref()
            .filter(|_| !self.is_geographic())
            .map(|own| Unit::Metres(own.unit))
    }

    /// Whether the two give the same meaning to coordinates near this `sample`.
    #[doc(hidden)]
    pub fn agrees_with(&self, other: &Self, sample: Point) -> bool {
        let agree = |point| match (self.to_degrees(point), other.to_degrees(point)) {
            (Ok(own), Ok(theirs)) => Earth::Sphere.distance(own, theirs) <= SAME_PLACE,
            _ => false,
        };
        let step = if self.is_geographic() { 0.01 } else { 1000.0 };
        self.0.text == other.0.text
            || (agree(sample) && agree(Point::new(sample.x + step, sample.y - step)))
    }

    pub(crate) fn to_degrees(&self, point: Point) -> Result<Point, Message> {
        let name = self.name();
        let way = self.0.way.as_ref().map_err(|cause| {
            format!("cannot convert its coordinates from `{name}`, as {cause}; reproject it to EPSG:4326")
        })?;
        let place = way.unprojected(point).and_then(|place| way.shifter.apply(place)).ok();
        // Beyond a pole, degrees are refused where they are used, with advice on swapping them.
        place
            .filter(|place| {
                self.is_geographic() || (place.x.is_finite() && place.y.abs() <= 90.000_001)
            })
            .ok_or_else(|| {
                format!(
                    "({}, {}) is no place in `{name}`; check the coordinates and their system",
                    point.x, point.y
                )
                .into()
            })
    }

    /// Undoes `to_degrees`, with the datum shift that holds `near` a longitude and latitude.
    pub(crate) fn place(&self, place: Point, near: Point) -> Option<Point> {
        let way = self.0.way.as_ref().ok()?;
        let point = way.shifter.undo(place, near).and_then(|own| way.projected(own)).ok()?;
        (point.x + point.y).is_finite().then_some(point)
    }

    /// For a world map whose meridians bend, the one that is straight.
    pub(crate) fn straight_meridian(&self) -> Option<f64> {
        self.0.way.as_ref().ok()?.straight_meridian
    }

    /// What to warn of when coordinates like these `samples` are converted.
    pub(crate) fn caution_on_earth(&self, samples: &[Point]) -> Option<String> {
        let (name, way) = (self.name(), self.0.way.as_ref().ok()?);
        let bounds = Rect::around(samples.iter().copied());
        let places = samples.iter().filter_map(|&point| way.unprojected(point).ok());
        if way.projection.is_some()
            && way.unit < 100.0
            && fits_the_map(bounds)
            && bounds.size() < 5.0
            && !samples.is_empty()
        {
            Some(format!(
                "its coordinates look like degrees, but are taken to be in `{name}`; check its system"
            ))
        } else if way.shifter.lacks_shift() {
            Some(format!(
                "no datum shift from `{name}` to WGS84 is known, so its places may be off by some \
                 hundred metres; reproject it to EPSG:4326"
            ))
        } else {
            let rivalry = || {
                let metres = places
                    .clone()
                    .filter_map(|place| way.shifter.disagreement(place))
                    .reduce(f64::max)?;
                Some(format!(
                    "`{name}` has two datum shifts to WGS84 where its places lie, which differ by {metres:.0} m; \
                     if that matters, reproject it to EPSG:4326 with the right one"
                ))
            };
            places.clone().find(|&place| way.shifter.extrapolates(place)).map(|Point { x, y }| {
                format!(
                    "no datum shift from `{name}` to WGS84 is known at ({x:.2}, {y:.2}), so the nearest \
                     is used; check its system, as places may be off by some hundred metres"
                )
            }).or_else(rivalry)
        }
    }

    /// What to warn of when coordinates near this `sample` are taken as they stand.
    pub(crate) fn caution_in_plane(&self, sample: Point) -> Option<String> {
        /// Grids that are made for measuring keep their scale well within this share.
        const TRUE_SCALE: f64 = 0.02;
        if self.is_geographic() {
            return Some(
                "its coordinates are degrees, but are taken as a flat plane; for the Earth, give \
                 circles as lon, lat, or a radius with a unit"
                    .into(),
            );
        }
        let step = 100.0 / self.0.way.as_ref().ok()?.unit;
        let start = self.to_degrees(sample).ok()?;
        let scale = |x: f64, y: f64| {
            let end = self.to_degrees(Point::new(sample.x + x, sample.y + y)).ok()?;
            Some(10.0 * Earth::Wgs84.distance(start, end))
        };
        let worst = [scale(step, 0.0)?, scale(0.0, step)?]
            .into_iter()
            .max_by(|a, b| a.ln().abs().total_cmp(&b.ln().abs()))?;
        let is_mercator = matches!(&self.0.definition.as_ref()?.projection, Projection::Parameters(words)
            if words.starts_with("+proj=webmerc") || words.starts_with("+proj=merc"));
        (is_mercator || (worst - 1.0).abs() > TRUE_SCALE).then(|| {
            format!(
                "the units of `{}`{} are not metres on the ground, where 100 m of the map are {:.1} m; \
                 for true areas, give circles as lon, lat, or with their system and a unit for every radius, a column's too",
                self.name(), if is_mercator { " (Mercator)" } else { "" }, 100.0 * worst
            )
        })
    }
}

impl FromStr for Crs {
    type Err = String;

    /// Refuses a system that is not known. One whose projection is not supported serves in the
    /// plane.
    fn from_str(text: &str) -> Result<Self, String> {
        let crs = Self::of_file(text);
        match (&crs.0.definition, &crs.0.way) {
            (None, Err(cause)) => Err(format!("{cause}; give one such as EPSG:32617")),
            _ => Ok(crs),
        }
    }
}

impl fmt::Display for Crs {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.code() {
            Some(code) => write!(f, "{} ({code})", self.name()),
            None => f.write_str(self.name()),
        }
    }
}

impl fmt::Debug for Crs {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Crs({self})")
    }
}
