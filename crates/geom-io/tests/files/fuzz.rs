//! Damaged files give an error or an answer, and never a panic or a NaN.
//! `DISCCOVER_FUZZ_ROUNDS` makes the search longer.

use geom_core::problems::Expression;
use geom_core::{Context, Earth};
use geom_io::{Layer, LayerOptions, Length, Sites, Source, Space, TableOptions};
use geom_io::{WeightOptions, WeightShapes, WeightSource};
use rand::RngExt;
use rand::seq::IndexedRandom;

const SAMPLES: [(&str, &str); 14] = [
    ("a.csv", "Masts\n\nName;Easting;Northing;Radius (km)\n\"A; 1\";1,5;2;3\nB;4;5,25;6\n"),
    ("a.csv", "id\tlat\tlng\tradius_km\né\t51°30′26″N\t0°7'39\" W\t12\nb\t33.9 S\t18.4E\t3\n"),
    ("a.txt", "0 0 1\n4 0 1\n4 4 2\n0 4 1e-3\n"),
    (
        "a.wkt",
        "SRID=4326;MULTIPOLYGON (((0 0, 9 0, 9 9, 0 9, 0 0), (1 1, 2 1, 2 2, 1 1)), ((8 8, 12 8, \
         9 12, 8 8)))",
    ),
    (
        "a.wkt",
        "MULTISURFACE (CURVEPOLYGON (COMPOUNDCURVE (CIRCULARSTRING (0 1, 1 2, 2 1), (2 1, 2 0, 0 \
         0, 0 1))))",
    ),
    ("a.wkt", "CURVEPOLYGON (CIRCULARSTRING (0 0, 4 0, 0 0), (1 0, 2 1, 2 0, 1 0))"),
    (
        "a.geojson",
        r#"{"type":"Feature","crs":{"type":"name","properties":{"name":"EPSG:32617"}},"properties":{"r":1},"geometry":{"type":"Polygon","coordinates":[[[0,0],[9,0],[9,9],[0,0]]]}}"#,
    ),
    (
        "a.kml",
        "<kml><Placemark><name>a</name><Polygon><outerBoundaryIs><LinearRing><coordinates>170,0,0 \
         -170,0,0 179,89,0 \
         170,0,0</coordinates></LinearRing></outerBoundaryIs></Polygon></Placemark></kml>",
    ),
    ("a.txt", "!(a & \"b c\") ^ (d - e) | f"),
    ("a.txt", "12.5km"),
    ("a.csv", "lat_deg,lat_min,N/S,Lon (°W),r\n,,,,km\n55,57,N,3-12-0W,2 km\n"),
    ("a.csv", "at,r_m\n\"High St (55.9, -3.2)\",5\n"),
    ("a.csv", "geom,r\n0101000020E61000009A999999999909C09A99999999F94B40,1m\n"),
    ("a.csv", "lon,lat,r\n179.5,-16,\"1,200\"\n-3.2,55.9,0.5\n"),
];

const WORDS: [&str; 24] = [
    "0", "9", "-", ",", ";", ".", " ", "\n", "\"", "(", ")", "[", "]", "<", "e308", "e-320", "NaN",
    "inf", "°", "\u{feff}", "\0", "180", "90", "EMPTY",
];

/// The largest count in a file of weights, from its field `r`.
fn heaviest(source: Source, space: Space) -> Option<f64> {
    let mut options = WeightOptions::default();
    options.field = Some("r".into());
    let counts: Vec<f64> = match WeightSource::InMemory(source).read(&options, space).ok()?.shapes {
        WeightShapes::Polygons(all, _) => all.iter().map(|own| own.1).collect(),
        WeightShapes::Points(all, ..) => all.iter().map(|own| own.1).collect(),
        WeightShapes::Raster(_) => Vec::new(),
    };
    assert!(counts.iter().all(|&count| count >= 0.0), "{counts:?}");
    counts.into_iter().reduce(f64::max)
}

/// How many of the readers took the bytes.
fn read_every_way(name: &str, bytes: &[u8]) -> usize {
    let source = || Source::from_bytes(name, bytes);
    let layer = || Layer::read(source(), &LayerOptions::default());
    let sites = Sites::read(source(), &TableOptions::default());
    let figures = [
        layer().and_then(|mut layer| layer.region()).ok().map(|region| region.area()),
        layer().and_then(|mut layer| layer.domain()).ok().flatten().map(|domain| domain.area()),
        layer()
            .and_then(|mut layer| layer.geo_region(Earth::Wgs84))
            .ok()
            .map(|region| region.area()),
        sites.ok().map(|sites| {
            let radii = sites
                .circles()
                .unwrap_or_default()
                .iter()
                .map(|circle| circle.radius())
                .sum::<f64>();
            radii + sites.geo_circles(Earth::Wgs84).map_or(0.0, |circles| circles.len() as f64)
        }),
        heaviest(source(), Space::Plane),
        heaviest(source(), Space::Earth),
        String::from_utf8_lossy(bytes).parse::<Length>().ok().map(|length| length.in_plane(None)),
        Expression::parse(&String::from_utf8_lossy(bytes), |id| Ok(id.len())).ok().map(|_| 0.0),
    ];
    assert!(figures.iter().flatten().all(|figure| figure.is_finite()), "{figures:?}");
    figures.iter().flatten().count()
}

#[test]
fn damaged_files_never_panic() {
    let rounds = std::env::var("DISCCOVER_FUZZ_ROUNDS").map_or(1000, |text| text.parse().unwrap());
    let texts = SAMPLES.map(|(name, text)| (name, text.as_bytes().to_vec()));
    for (seed, (name, sample)) in texts.into_iter().chain(crate::samples::containers()).enumerate()
    {
        assert!(read_every_way(name, &sample) > 0, "{name}, sample {seed}");
        let mut rng = Context::new(seed as u64).rng(0);
        // The binary files take longer to read.
        for _ in 0..if sample.len() > 300 { rounds / 5 } else { rounds } {
            let mut bytes = sample.clone();
            for _ in 0..rng.random_range(1..4) {
                let from = rng.random_range(0..=bytes.len());
                let to = (from + rng.random_range(0..4usize).pow(2)).min(bytes.len());
                let patch = match rng.random_range(0..6) {
                    0 => vec![rng.random()],
                    1 => bytes[from..to].repeat(2),
                    2 => Vec::new(),
                    _ => WORDS.choose(&mut rng).unwrap().as_bytes().to_vec(),
                };
                bytes.splice(from..to, patch);
            }
            let outcome = std::panic::catch_unwind(|| read_every_way(name, &bytes));
            assert!(outcome.is_ok(), "{name}: {:?}", String::from_utf8_lossy(&bytes));
        }
    }
}

#[test]
fn deep_nesting_is_refused() {
    for (name, open) in
        [("a.wkt", "GEOMETRYCOLLECTION ("), ("a.geojson", "{\"a\":["), ("a.kml", "<Folder>")]
    {
        let error =
            Layer::read(Source::from_bytes(name, open.repeat(100_000)), &LayerOptions::default());
        assert!(error.is_err(), "{name}");
    }
}
