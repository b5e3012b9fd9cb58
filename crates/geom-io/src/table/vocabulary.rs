//! The words that columns' names are made of.

/// What a column holds.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Role {
    X,
    Y,
    Z,
    Lon,
    Lat,
    Radius,
}

impl Role {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::X => "x",
            Self::Y => "y",
            Self::Z => "z",
            Self::Lon => "lon",
            Self::Lat => "lat",
            Self::Radius => "radius",
        }
    }

    pub(crate) fn is_angle(self) -> bool {
        matches!(self, Self::Lon | Self::Lat)
    }
}

/// A name with other words before its keyword, such as `stop_lat`, ranks this much lower.
pub(super) const QUALIFIED: u8 = 10;

#[rustfmt::skip]
pub(super) const RIGHT_ASCENSION: &[&str] = &["ra", "raj2000", "ascension"];
#[rustfmt::skip]
pub(super) const DECLINATION: &[&str] = &[
    "dec", "de", "decl", "declination", "dej2000", "decj2000",
];
#[rustfmt::skip]
pub(super) const DIAMETER: &[&str] = &["diameter", "dia", "diam", "diametre", "durchmesser"];

/// Each role's keywords with their rank: a column counts only if none of a lower rank is there.
/// Where a name has several, the first line here decides, so that `North Latitude` is no northing.
#[rustfmt::skip]
pub(super) const KEYWORDS: [(Role, u8, &[&str]); 16] = [
    (Role::Lon, 0, &["lon", "lng", "long", "longitude"]),
    (Role::Lat, 0, &["lat", "latitude"]),
    (Role::Lon, 1, &[
        "longitud", "longtitude", "longitudine", "langengrad", "laengengrad", "lange", "laenge",
        "lengtegraad", "lengdegrad", "dlugosc", "boylam", "bujur", "долгота", "经度", "經度", "経度",
        "경도",
    ]),
    (Role::Lat, 1, &[
        "latitud", "lattitude", "latitudine", "breitengrad", "breite", "breedtegraad",
        "breddegrad", "szerokosc", "enlem", "lintang", "широта", "纬度", "緯度", "위도",
    ]),
    (Role::Radius, 0, &["radius"]),
    (Role::Lon, 2, RIGHT_ASCENSION),
    (Role::X, 0, &["x", "easting", "east", "cx", "eastings"]),
    (Role::Y, 0, &["y", "northing", "north", "cy", "northings"]),
    (Role::X, 1, &["rechtswert", "ostwert", "este"]),
    (Role::Y, 1, &["hochwert", "nordwert", "norte"]),
    (Role::Z, 0, &["z", "cz"]),
    (Role::Radius, 1, &["r"]),
    (Role::Radius, 2, &["range", "radii", "buffer", "rad"]),
    (Role::Radius, QUALIFIED, &[
        "rayon", "radio", "raio", "raggio", "straal", "reichweite", "alcance", "радиус", "半径",
    ]),
    (Role::Radius, 2 * QUALIFIED, DIAMETER),
    (Role::Lat, 2, DECLINATION),
];

/// Words that leave any name's meaning as it is.
#[rustfmt::skip]
pub(super) const FILLERS: &[&str] = &[
    "center", "centre", "centroid", "coord", "coordinate", "point", "pos", "position", "site",
    "station", "decimal", "dd", "dms", "wgs84", "utm", "in", "coverage", "gps", "sensor",
];
/// Words for a site's reach that give no radii unless they are chosen. `ra` is what a Shapefile leaves of
/// `service_radius`.
#[rustfmt::skip]
pub(super) const REACH: &[&str] = &[
    "reach", "catchment", "coverage", "service", "distance", "dist", "buf", "buff", "buffer",
    "max", "maximum", "radius", "range", "ra", "rad",
];
/// More that leave a coordinate's or a radius's.
#[rustfmt::skip]
pub(super) const ASIDES: &[&str] = &[
    "dec", "coords", "coordinates", "geo", "geographic", "wgs", "84", "epsg", "4326",
    "epsg4326", "nad83", "etrs89", "j2000", "icrs", "right", "of", "en", "value", "val", "x",
    "y", "positive", "is", "83", "dd83", "va", "measure", "geograficzna", "and", "or",
];
/// Datums whose degrees are up to some hundred metres from those of WGS84.
#[rustfmt::skip]
pub(super) const OTHER_DATUMS: &[&str] = &[
    "nad27", "ed50", "osgb", "osgb36", "gcj", "gcj02", "bd09", "agd66", "agd84", "sad69",
    "tokyo",
];
/// Words that say that a number is not the place or the radius itself.
#[rustfmt::skip]
pub(super) const DERIVED: &[&str] = &[
    "max", "maximum", "minimum", "delta", "diff", "error", "err", "std", "sigma", "offset",
    "accuracy", "uncertainty", "precision", "log", "log10", "sq", "squared", "pm",
];
/// What may be written against a keyword with no break, as in `LATDEG` and `INTPTLON`.
#[rustfmt::skip]
pub(super) const ENDINGS: &[&str] = &[
    "d", "m", "s", "h", "dd", "deg", "dec", "dms", "min", "sec", "dir", "hem", "ns", "ew",
    "rad", "km", "mi", "ft", "coord", "pos", "utm", "e7", "e6", "wgs84", "lon", "lng", "long",
    "lat", "longitude", "latitude",
];
#[rustfmt::skip]
pub(super) const BEGINNINGS: &[&str] = &[
    "intpt", "decimal", "dec", "dd", "gps", "geo", "site", "stop", "coord", "pos", "utm", "x",
    "y",
];
