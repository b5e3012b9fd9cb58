//! A GeoTIFF's coordinate system, from its GeoKeys (OGC 19-008r4).

use crate::Crs;

const MODEL: u16 = 1024;
const RASTER_TYPE: u16 = 1025;
const CITATIONS: [u16; 3] = [3073, 1026, 2049];
const GEOGRAPHIC: u16 = 2048;
const PROJECTED: u16 = 3072;
const USER_DEFINED: f64 = 32767.0;

/// The codes of ProjCoordTransGeoKey that are understood, as PROJ names them.
const METHODS: [(u16, &str); 15] = [
    (1, "tmerc"),
    (7, "merc"),
    (8, "lcc"),
    (9, "lcc"),
    (10, "laea"),
    (11, "aea"),
    (12, "aeqd"),
    (14, "stere"),
    (15, "stere"),
    (16, "sterea"),
    (17, "eqc"),
    (18, "cass"),
    (23, "robin"),
    (24, "sinu"),
    (28, "cea"),
];

/// A GeoKey directory, with the two tags that hold its longer values.
pub(super) struct Keys<'a> {
    pub(super) directory: &'a [f64],
    pub(super) doubles: &'a [f64],
    pub(super) text: &'a str,
}

impl Keys<'_> {
    /// A key's tag, count and value or offset.
    fn entry(&self, key: u16) -> Option<[usize; 3]> {
        let entry =
            self.directory.chunks_exact(4).skip(1).find(|entry| entry[0] == f64::from(key))?;
        Some([1, 2, 3].map(|k| entry[k] as usize))
    }

    fn number(&self, key: u16) -> Option<f64> {
        match self.entry(key)? {
            [0, _, value] => Some(value as f64),
            [34736, _, offset] => self.doubles.get(offset).copied(),
            _ => None,
        }
    }

    fn code(&self, key: u16) -> Option<u32> {
        self.number(key).filter(|&code| 0.0 < code && code < USER_DEFINED).map(|code| code as u32)
    }

    fn words(&self, key: u16) -> Option<&str> {
        let [_, count, offset] = self.entry(key).filter(|entry| entry[0] == 34737)?;
        Some(self.text.get(offset..self.text.len().min(offset + count))?.trim_end_matches('|'))
    }

    /// Whether coordinates are those of cells' middles, and not of their corners.
    pub(super) fn is_pixel_a_point(&self) -> bool {
        self.code(RASTER_TYPE) == Some(2)
    }

    /// The system, if the keys name one.
    pub(super) fn crs(&self) -> Result<Option<Crs>, String> {
        // The string may run on past its key's end, as it holds the mark that ends others.
        let esri = self
            .text
            .split_once("ESRI PE String = ")
            .map(|own| own.1.split('|').next().unwrap_or_default());
        let is_projected = self.code(MODEL) != Some(2)
            && [PROJECTED, 3074, 3075].into_iter().any(|key| self.entry(key).is_some());
        if self.code(MODEL) == Some(3) {
            return Err("its coordinates are geocentric".into());
        } else if let Some(code) = self.code(PROJECTED).filter(|_| is_projected) {
            return Ok(Some(Crs::of_file(&format!("EPSG:{code}"))));
        } else if let Some(text) =
            esri.filter(|text| text.starts_with("PROJCS") || self.base().is_none())
        {
            return Ok(Some(Crs::of_file(text)));
        }
        match self.base() {
            Some(base) if is_projected => self.projection(&base).map(Some),
            // A local grid has a unit at most.
            _ if self.code(MODEL) == Some(1) => Ok(None),
            base => Ok(base),
        }
    }

    /// The geographic system.
    fn base(&self) -> Option<Crs> {
        // A datum's code is that of its usual system, and 2,000.
        let of_datum =
            self.code(2050).filter(|code| (6100..7000).contains(code)).map(|code| code - 2000);
        if let Some(code) = self.code(GEOGRAPHIC).or(of_datum) {
            return Some(Crs::of_file(&format!("EPSG:{code}")));
        }
        let minor = self.number(2058).or(self.number(2057).map(|major| {
            major - self.number(2059).filter(|&own| own > 0.0).map_or(0.0, |own| major / own)
        }));
        let mut words = match (self.number(2057).zip(minor), self.code(2056)) {
            (Some((major, minor)), _) => format!("+proj=longlat +a={major} +b={minor}"),
            (None, Some(7019 | 7030)) => "+proj=longlat +datum=WGS84".into(),
            _ => return None,
        };
        if let Some(terms) =
            self.entry(2062).and_then(|[_, count, offset]| self.doubles.get(offset..offset + count))
        {
            words += &format!(
                " +towgs84={}",
                terms.iter().map(f64::to_string).collect::<Vec<_>>().join(",")
            );
        }
        words.extend(
            self.number(2061).filter(|&own| own != 0.0).map(|meridian| format!(" +pm={meridian}")),
        );
        Some(Crs::of_file(&words))
    }

    /// A projection that the keys spell out.
    fn projection(&self, base: &Crs) -> Result<Crs, String> {
        let name = CITATIONS[..2]
            .iter()
            .find_map(|&key| self.words(key))
            .unwrap_or("a projection of its own");
        let unit = match self.code(3076) {
            Some(9001) => 1.0,
            Some(9002) => 0.3048,
            Some(9003) => 1200.0 / 3937.0,
            Some(9036) => 1000.0,
            Some(code) => return Err(format!("its unit of length, EPSG:{code}, is not supported")),
            None => self.number(3077).unwrap_or(1.0),
        };
        let zone =
            |first: u32| self.code(3074)?.checked_sub(first).filter(|zone| (1..=60).contains(zone));
        if let Some((zone, south)) = zone(16000).zip(Some("")).or(zone(16100).zip(Some(" +south")))
        {
            return Ok(base.projected(name, &format!("+proj=utm +zone={zone}{south}"), unit));
        }
        let code = self.code(3075).unwrap_or_default() as u16;
        let method = METHODS
            .iter()
            .find(|own| own.0 == code)
            .ok_or_else(|| {
                format!(
                    "its projection, `{}` (GeoTIFF's method {code}), is not supported",
                    crate::text::excerpt(name)
                )
            })?
            .1;
        let first = |keys: &[u16]| keys.iter().find_map(|&key| self.number(key));
        let (lat, parallel) = (first(&[3081, 3085, 3089]), self.number(3078));
        let scale = first(&[3092, 3093]);
        let latitudes = match code {
            8 | 11 => [("lat_0", lat), ("lat_1", parallel), ("lat_2", self.number(3079))],
            9 => [("lat_0", lat), ("lat_1", lat), ("k", scale)],
            15 => [
                ("lat_0", lat.map(|lat| 90f64.copysign(lat))),
                ("lat_ts", lat.filter(|lat| lat.abs() < 90.0)),
                ("k", scale),
            ],
            _ => [("lat_0", lat), ("lat_ts", parallel), ("k", scale)],
        };
        let metres = |keys: &[u16]| first(keys).map(|own| own * unit);
        let others = [
            ("lon_0", first(&[3095, 3080, 3084, 3088])),
            ("x_0", metres(&[3082, 3086, 3090])),
            ("y_0", metres(&[3083, 3087, 3091])),
        ];
        let words: String = latitudes
            .into_iter()
            .chain(others)
            .filter_map(|(name, value)| Some(format!(" +{name}={}", value?)))
            .collect();
        Ok(base.projected(name, &format!("+proj={method}{words}"), unit))
    }
}
