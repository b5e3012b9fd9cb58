//! What defines a coordinate system, wherever that was read.

use super::datum::Datum;

#[derive(Clone, Debug)]
pub(super) struct Definition {
    pub(super) name: String,
    /// Such as `EPSG:32617`.
    pub(super) code: Option<String>,
    pub(super) datum: Datum,
    /// The prime meridian, in degrees east of Greenwich.
    pub(super) meridian: f64,
    /// In degrees if it is geographic, and else in metres.
    pub(super) unit: f64,
    pub(super) projection: Projection,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Projection {
    /// Longitude and latitude.
    Geographic,
    /// PROJ parameters, with no ellipsoid, prime meridian or unit.
    Parameters(String),
    /// Why it cannot be used.
    Unsupported(String),
}

impl Definition {
    pub(super) fn wgs84() -> Self {
        Self {
            name: "WGS 84".into(),
            code: Some("EPSG:4326".into()),
            datum: Datum::wgs84(),
            meridian: 0.0,
            unit: 1.0,
            projection: Projection::Geographic,
        }
    }
}

impl Projection {
    pub(super) fn from_parameters(words: &str) -> Self {
        let is_geographic = |word| {
            ["+proj=longlat", "+proj=latlong", "+proj=lonlat", "+proj=latlon"].contains(&word)
        };
        if words.split(' ').any(is_geographic) {
            Self::Geographic
        } else {
            Self::Parameters(words.replace("+k_0=", "+k="))
        }
    }

    pub(super) fn unknown_method(name: &str) -> Self {
        Self::Unsupported(format!(
            "the projection `{}` is not supported",
            crate::text::excerpt(name)
        ))
    }
}
