//! Lengths as people write them: `230km`, `0.5 mi`, `12`.

use std::str::FromStr;

/// A unit of length, or of arc.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Unit {
    /// This many metres.
    Metres(f64),
    /// This many degrees of arc.
    Degrees(f64),
}

impl Unit {
    /// The unit of that name, in lower case.
    pub(crate) fn named(word: &str) -> Option<Self> {
        Some(match word.strip_suffix('s').filter(|stem| stem.len() > 1).unwrap_or(word) {
            "m" | "metre" | "meter" => Self::Metres(1.0),
            "km" | "kilometre" | "kilometer" => Self::Metres(1000.0),
            "mi" | "mile" => Self::Metres(1609.344),
            "nmi" | "nm" => Self::Metres(1852.0),
            "ft" | "foot" | "feet" => Self::Metres(0.3048),
            "deg" | "degree" | "°" => Self::Degrees(1.0),
            "rad" | "radian" => Self::Degrees(1f64.to_degrees()),
            _ => return None,
        })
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
    /// Parts a text into its number and its unit, if it ends in a known one.
    pub(crate) fn split(text: &str) -> (&str, Option<Unit>) {
        let number = text.trim_end_matches(|c: char| c.is_alphabetic() || c == '°');
        Unit::named(&text[number.len()..].to_lowercase())
            .map_or((text, None), |unit| (number.trim(), Some(unit)))
    }
}

impl FromStr for Length {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let (number, unit) = Self::split(text.trim());
        match number.parse::<f64>() {
            Ok(value) if value >= 0.0 && value.is_finite() => Ok(Self { value, unit }),
            _ => {
                Err("give a number that is not negative, bare or with m, km, mi, nmi, ft or deg"
                    .into())
            }
        }
    }
}
