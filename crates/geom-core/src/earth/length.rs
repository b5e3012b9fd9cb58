//! Lengths as people write them: `230km`, `0.5 mi`, `12`.

use std::str::FromStr;

use super::model::Earth;
use crate::messages::Message;

/// A unit of length, or of arc.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Unit {
    /// This many metres.
    Metres(f64),
    /// This many degrees of arc.
    Degrees(f64),
}

/// Each unit with its symbol, and then its other names in the singular.
const UNITS: [(Unit, &[&str]); 16] = [
    (Unit::M, &["m", "metre", "meter", "metro", "metri", "mètre", "mtr", "м", "米"]),
    (
        Unit::KM,
        &["km", "kilometre", "kilometer", "kilometro", "kilómetro", "kilomètre", "км", "公里"],
    ),
    (Unit::Metres(0.01), &["cm", "centimetre", "centimeter"]),
    (Unit::Metres(0.001), &["mm", "millimetre", "millimeter"]),
    (Unit::Metres(1609.344), &["mi", "mile", "statutemile"]),
    (
        Unit::Metres(1852.0),
        &["nmi", "nm", "nmile", "nauticalmile", "nauticalmi", "nautmile", "nautmi", "seamile"],
    ),
    (Unit::Metres(0.3048), &["ft", "foot", "feet"]),
    (
        Unit::Metres(1200.0 / 3937.0),
        &[
            "US ft",
            "usft",
            "ftus",
            "usfeet",
            "usfoot",
            "ussurveyfeet",
            "ussurveyfoot",
            "surveyfeet",
        ],
    ),
    (Unit::Metres(0.9144), &["yd", "yard"]),
    (Unit::Metres(0.0254), &["inch", "inches"]),
    (Unit::Degrees(1.0), &["deg", "degree", "°"]),
    (Unit::Degrees(180.0 / std::f64::consts::PI), &["rad", "radian"]),
    (Unit::Degrees(1.0 / 60.0), &["arcmin", "arcminute"]),
    (Unit::Degrees(1.0 / 3600.0), &["arcsec", "arcsecond"]),
    (Unit::Degrees(1.0 / 3.6e6), &["mas", "milliarcsecond"]),
    (Unit::Degrees(0.9), &["gon", "gradian"]),
];

impl Unit {
    /// The metre.
    pub const M: Self = Self::Metres(1.0);
    /// The kilometre.
    pub const KM: Self = Self::Metres(1000.0);

    /// The names to offer where a unit is not known.
    #[doc(hidden)]
    pub const ADVICE: &'static str = "m, km, mi, nmi, ft, yd, deg or arcmin";

    /// The unit of that name, in lower case, such as `km`, `miles`, `nautical miles` or `deg`.
    pub fn named(word: &str) -> Option<Self> {
        let word: String = word.chars().filter(|letter| !" _-.".contains(*letter)).collect();
        let find = |name: &str| UNITS.iter().find(|(_, names)| names.contains(&name));
        let singular = || word.strip_suffix('s').filter(|stem| stem.len() > 1);
        find(&word).or_else(|| find(singular()?)).map(|entry| entry.0)
    }

    /// Its symbol, such as `km`, or else its size.
    #[doc(hidden)]
    pub fn symbol(self) -> String {
        match (UNITS.iter().find(|entry| entry.0.is_near(self, 1e-9)), self) {
            (Some((_, names)), _) => names[0].into(),
            (None, Self::Metres(metres)) => format!("units of {metres} m"),
            (None, Self::Degrees(degrees)) => format!("units of {degrees}°"),
        }
    }

    /// How many of `other` it is, if both are lengths or both are angles.
    #[doc(hidden)]
    pub fn size_in(self, other: Self) -> Option<f64> {
        match (self, other) {
            (Self::Metres(own), Self::Metres(theirs))
            | (Self::Degrees(own), Self::Degrees(theirs)) => Some(own / theirs),
            _ => None,
        }
    }

    /// Whether people would call it by the name of `other`. The two feet differ by 2e-6, and a
    /// header's `ft` means whichever its grid has.
    #[doc(hidden)]
    pub fn is_same_as(self, other: Self) -> bool {
        self.is_near(other, 1e-5)
    }

    fn is_near(self, other: Self, share: f64) -> bool {
        self.size_in(other).is_some_and(|ratio| (ratio - 1.0).abs() <= share)
    }
}

/// A number with its unit, if it has one.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Length {
    /// The number.
    pub value: f64,
    /// The unit.
    pub unit: Option<Unit>,
}

impl Length {
    /// A number of units, or a bare number, which is in the unit of a plane's coordinates.
    pub fn new(value: f64, unit: impl Into<Option<Unit>>) -> Self {
        Self { value, unit: unit.into() }
    }

    /// The same length, with `unit` if it has none of its own.
    #[must_use]
    pub fn or_unit(self, unit: Option<Unit>) -> Self {
        Self { unit: self.unit.or(unit), ..self }
    }

    /// A number of kilometres.
    pub fn km(value: f64) -> Self {
        Self::new(value, Unit::KM)
    }

    /// The length in the unit of a plane's coordinates, or as it stands if either unit is unknown.
    pub fn in_plane(self, coordinates: Option<Unit>) -> f64 {
        match (self.unit, coordinates) {
            (Some(Unit::Metres(own)), Some(Unit::Metres(theirs))) => self.value * (own / theirs),
            _ => self.value,
        }
    }

    /// The length in the unit of `earth`.
    ///
    /// # Errors
    /// It has no unit, or one that does not suit that surface. The message gives the fix.
    pub fn on(self, earth: Earth) -> Result<f64, &'static str> {
        match (self.unit, earth) {
            (None, _) => Err("on the Earth a length needs a unit; write it like 230km"),
            (Some(Unit::Degrees(_)), Earth::Wgs84) => {
                Err("an angle is no one length on WGS84; give the length in km")
            }
            (Some(Unit::Metres(_)), Earth::Unit) => {
                Err("the unit sphere has no metres; give the length in degrees")
            }
            (Some(Unit::Degrees(degrees)), _) => {
                Ok((self.value * degrees).to_radians() * earth.radius())
            }
            (Some(Unit::Metres(metres)), _) => Ok(self.value * (metres / 1000.0)),
        }
    }
    /// [`Length::on`] for a radius, with advice that names the settings which would help.
    #[doc(hidden)]
    pub fn radius_on(self, earth: Earth) -> Result<f64, Message> {
        self.on(earth).map_err(|cause| match self.unit {
            None => Message::new("on the Earth a radius needs a unit").with_advice(
                "write it like 230km, name the column `radius_km` or `radius_m`, or give \
                 {radius_unit}",
            ),
            Some(_) => Message::new(cause).with_advice("for other lengths, use {earth=sphere}"),
        })
    }

    /// Parts a text into its number and its unit, if it ends in a known one.
    #[doc(hidden)]
    pub fn split(text: &str) -> (&str, Option<Unit>) {
        let number = text.trim_end_matches(|c: char| c.is_alphabetic() || "° ".contains(c));
        Unit::named(&text[number.len()..].to_lowercase())
            .map_or((text, None), |unit| (number.trim(), Some(unit)))
    }
}

impl From<f64> for Length {
    /// A bare number.
    fn from(value: f64) -> Self {
        Self { value, unit: None }
    }
}

impl FromStr for Length {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let (number, unit) = Self::split(text.trim());
        match number.parse::<f64>() {
            Ok(value) if value >= 0.0 && value.is_finite() => Ok(Self { value, unit }),
            _ => Err(format!("give a number that is not negative, bare or with {}", Unit::ADVICE)),
        }
    }
}
