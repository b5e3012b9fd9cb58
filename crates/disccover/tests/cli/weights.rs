//! `--weights`, with GeoTIFFs that are written here.

use std::collections::BTreeMap;
use std::f64::consts::PI;

use rand::RngExt;

use crate::{Desk, assert_near};

/// A little-endian GeoTIFF of 32-bit floats in one strip, or in tiles of 16 by 16.
#[derive(Clone, Default)]
struct Tiff {
    width: usize,
    cells: Vec<f32>,
    is_tiled: bool,
    /// Each tag's type, count and bytes.
    tags: BTreeMap<u16, (u16, usize, Vec<u8>)>,
}

impl Tiff {
    /// Square cells of this side, from a north-west corner.
    fn new(width: usize, cells: Vec<f32>, [x, y, side]: [f64; 3]) -> Self {
        Self { width, cells, ..Self::default() }
            .doubles(33550, &[side, side, 0.0])
            .doubles(33922, &[0.0, 0.0, 0.0, x, y, 0.0])
    }

    fn tag(mut self, code: u16, kind: u16, count: usize, bytes: impl Iterator<Item = u8>) -> Self {
        self.tags.insert(code, (kind, count, bytes.collect()));
        self
    }

    fn doubles(self, code: u16, values: &[f64]) -> Self {
        self.tag(code, 12, values.len(), values.iter().flat_map(|own| own.to_le_bytes()))
    }

    fn shorts(self, code: u16, values: &[u16]) -> Self {
        self.tag(code, 3, values.len(), values.iter().flat_map(|own| own.to_le_bytes()))
    }

    fn longs(self, code: u16, values: &[usize]) -> Self {
        self.tag(code, 4, values.len(), values.iter().flat_map(|&own| (own as u32).to_le_bytes()))
    }

    fn text(self, code: u16, text: &str) -> Self {
        self.tag(code, 2, text.len() + 1, text.bytes().chain([0]))
    }

    /// GeoKeys, each with its tag, count and value.
    fn keys(self, keys: &[[u16; 4]]) -> Self {
        self.shorts(34735, [&[[1, 1, 0, keys.len() as u16]], keys].concat().as_flattened())
    }

    /// A tile that holds only NaN is left out.
    fn bytes(&self) -> Vec<u8> {
        let (width, height) = (self.width, self.cells.len() / self.width);
        let [tall, wide] = if self.is_tiled { [16; 2] } else { [height, width] };
        let (mut bytes, mut offsets, mut counts) =
            (b"II*\0\0\0\0\0".to_vec(), Vec::new(), Vec::new());
        for (top, left) in (0..height)
            .step_by(tall)
            .flat_map(|top| (0..width).step_by(wide).map(move |left| (top, left)))
        {
            let cell = |i: usize| {
                self.cells
                    .get((top + i / wide) * width + left + i % wide)
                    .copied()
                    .unwrap_or(f32::NAN)
            };
            let block: Vec<f32> = (0..tall * wide).map(cell).collect();
            let is_absent = block.iter().all(|own| own.is_nan());
            offsets.push(if is_absent { 0 } else { bytes.len() });
            counts.push(if is_absent { 0 } else { 4 * block.len() });
            bytes.extend(block.iter().filter(|_| !is_absent).flat_map(|own| own.to_le_bytes()));
        }
        let whole = self
            .clone()
            .longs(256, &[width])
            .longs(257, &[height])
            .shorts(258, &[32])
            .shorts(262, &[1])
            .shorts(339, &[3]);
        let whole = match self.is_tiled {
            true => {
                whole.longs(322, &[16]).longs(323, &[16]).longs(324, &offsets).longs(325, &counts)
            }
            false => whole.longs(278, &[height]).longs(273, &offsets).longs(279, &counts),
        };
        let mut directory = (whole.tags.len() as u16).to_le_bytes().to_vec();
        for (code, (kind, count, mut value)) in whole.tags {
            if value.len() > 4 {
                let place = (bytes.len() as u32).to_le_bytes().into();
                bytes.append(&mut std::mem::replace(&mut value, place));
            }
            value.resize(4, 0);
            directory.extend(
                [
                    &code.to_le_bytes()[..],
                    &kind.to_le_bytes(),
                    &(count as u32).to_le_bytes(),
                    &value,
                ]
                .concat(),
            );
        }
        let start = (bytes.len() as u32).to_le_bytes();
        bytes[4..8].copy_from_slice(&start);
        [bytes, directory, vec![0; 4]].concat()
    }
}

fn desk(circles: &str, tiff: &Tiff) -> Desk {
    let desk = Desk::with(&[("c.csv", circles)]);
    desk.write("w.tif", tiff.bytes());
    desk
}

const AREA: &str = "area c.csv --weights w.tif";
/// It holds a quarter of its own area of each of the cells 1, 2, 3 and 4.
const MIDDLE: &str = "x,y,r\n1,1,1";

fn four() -> Tiff {
    Tiff::new(2, vec![1.0, 2.0, 3.0, 4.0], [0.0, 2.0, 1.0])
}

#[test]
fn tags_give_the_cells_their_places_and_their_values() {
    let south_up = Tiff { tags: BTreeMap::new(), ..four() }.doubles(
        34264,
        &[1.0, 0.0, 0.0, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 1.0],
    );
    let scaled = r#"<GDALMetadata><Item name="OFFSET" sample="0" role="offset">1</Item><Item name="SCALE" sample="0" role="scale">2</Item></GDALMetadata>"#;
    let mut sparse = vec![f32::NAN; 32 * 16];
    sparse[0] = 5.0;
    for (tiff, circle, quarters, total) in [
        (four(), MIDDLE, 10.0, 10.0),
        (four(), "x,y,r\n0,0,1", 3.0, 10.0),
        (south_up, "x,y,r\n0,0,1", 1.0, 10.0),
        (four().keys(&[[1025, 0, 1, 2]]), "x,y,r\n0.5,1.5,1", 10.0, 10.0),
        (four().text(42113, "3").text(42112, scaled), MIDDLE, 17.0, 17.0),
        (
            Tiff { cells: vec![1.0, -3.4e38, f32::NAN, 4.0], ..four() }.text(42113, "-3.4e+038"),
            MIDDLE,
            5.0,
            5.0,
        ),
        (
            Tiff { is_tiled: true, ..Tiff::new(32, sparse, [0.0, 1.0, 1.0]) }
                .text(42113, "nan")
                .text(42112, scaled),
            MIDDLE,
            11.0,
            11.0,
        ),
    ] {
        let found = desk(circle, &tiff).json(AREA);
        assert_near(&found["covered_weight"], 0.25 * PI * quarters, 1e-13);
        assert_eq!(found["total_weight"], total);
    }
}

#[test]
fn a_density_of_one_gives_the_area_in_any_projection() {
    let coded = |code: u16| vec![[1024, 0, 1, 1], [3072, 0, 1, code]];
    let esri = r#"ESRI PE String = PROJCS["World_Mollweide",GEOGCS["GCS_WGS_1984",DATUM["D_WGS_1984",SPHEROID["WGS_1984",6378137.0,298.257223563]],PRIMEM["Greenwich",0.0],UNIT["Degree",0.0174532925199433]],PROJECTION["Mollweide"],PARAMETER["Central_Meridian",0.0],UNIT["Meter",1.0]]|"#;
    // Lambert's azimuthal projection about 10° E, 52° N, spelt out.
    let spelt = vec![
        [1024, 0, 1, 1],
        [2048, 0, 1, 4326],
        [3072, 0, 1, 32767],
        [3075, 0, 1, 10],
        [3088, 34736, 1, 0],
        [3089, 34736, 1, 1],
    ];
    for (keys, text, [x, y], place) in [
        (coded(32632), "", [5e5, 5.76e6], "9,52"),
        (coded(3857), "", [2.0037e7, 0.0], "179.9,0"),
        (coded(3031), "", [0.0, 0.0], "30,-89.9"),
        (coded(27700), "", [4e5, 3e5], "-2,52.6"),
        (
            vec![[1024, 0, 1, 32767], [2048, 0, 1, 4326], [3073, 34737, esri.len() as u16, 0]],
            esri,
            [0.0, 0.0],
            "0,0",
        ),
        (spelt, "", [0.0, 0.0], "10,52"),
    ] {
        let tiff = Tiff::new(100, vec![1.0; 10_000], [x - 1e5, y + 1e5, 2e3])
            .keys(&keys)
            .text(34737, text)
            .doubles(34736, &[10.0, 52.0]);
        // The second circle is on the far side of the Earth.
        let (lon, lat) = place
            .split_once(',')
            .map(|own| (own.0.parse::<f64>().unwrap(), own.1.parse::<f64>().unwrap()))
            .unwrap();
        let circles = format!("lon,lat,radius_km\n{place},50\n{},{},900", lon - 180.0, -lat);
        let found = desk(&circles, &tiff).json(&format!("{AREA} --density --per-circle p.csv"));
        assert_near(
            &found["covered_weight"],
            found["per_circle"][0]["area"].as_f64().unwrap(),
            1e-7,
        );
        assert_eq!(found["per_circle"][1]["weight"], 0.0, "{place}");
    }
}

#[test]
fn no_place_on_the_earth_counts_twice() {
    let sinusoidal = [[1024, 0, 1, 1], [2048, 0, 1, 4326], [3072, 0, 1, 32767], [3075, 0, 1, 24]];
    let with_seam = Tiff::new(37, vec![1.0; 37 * 18], [-185.0, 90.0, 10.0])
        .keys(&[[1024, 0, 1, 2], [2048, 0, 1, 4326]]);
    for tiff in
        [Tiff::new(420, vec![1.0; 420 * 210], [-2.1e7, 1.05e7, 1e5]).keys(&sinusoidal), with_seam]
    {
        let found =
            desk("lon,lat,radius_km\n179,75,2500", &tiff).json(&format!("{AREA} --density"));
        assert_near(&found["total_weight"], 510_065_621.724, 1e-10);
        // Cells on the map's edge are partly off it.
        assert_near(&found["covered_weight"], found["covered_area"].as_f64().unwrap(), 1e-3);
    }
    let band = Tiff::new(36, vec![1.0; 36 * 16], [-180.0, 80.0, 10.0])
        .keys(&[[1024, 0, 1, 2], [2048, 0, 1, 4326]]);
    assert!(desk("lon,lat,radius_km\n0,90,2000", &band).warnings(AREA).contains("counted beyond"));
    let shared = r#"{"type": "Feature", "properties": {"n": 90}, "geometry": {"type": "MultiPoint", "coordinates": [[1,1],[1,2],[7,7]]}}"#;
    let found = Desk::with(&[("c.csv", MIDDLE), ("w.geojson", shared)])
        .json("area c.csv --weights w.geojson --weight-field n");
    assert_eq!([&found["covered_weight"], &found["total_weight"]], [60.0, 90.0]);
}

#[test]
fn what_cannot_be_read_is_named() {
    let rotated = Tiff { tags: BTreeMap::new(), ..four() }.doubles(
        34264,
        &[1.0, 0.1, 0.0, 0.0, 0.1, -1.0, 0.0, 2.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 1.0],
    );
    for (tiff, circles, words) in [
        (rotated, MIDDLE, "rotated"),
        (Tiff { tags: BTreeMap::new(), ..four() }, MIDDLE, "no place"),
        (
            Tiff { cells: vec![1.0, 2.0, -9999.0, 4.0], ..four() },
            MIDDLE,
            "row 2, column 1 is -9999",
        ),
        (four().shorts(259, &[7]), MIDDLE, "JPEG"),
        (four(), "lon,lat,radius_km\n1,1,1", "--weights-crs"),
        (four().keys(&[[1024, 0, 1, 2], [2048, 0, 1, 4326]]), MIDDLE, "flat plane"),
    ] {
        desk(circles, &tiff).refuses(AREA, &["w.tif", words]);
    }
    let desk = desk(MIDDLE, &four());
    desk.refuses(&format!("{AREA} --band 2"), &["1 band", "--band"]);
    desk.refuses(&format!("{AREA} --per-point p.csv"), &["no points"]);
    let bytes = four().bytes();
    // The last four bytes only say that no other image follows.
    for length in (4..bytes.len() - 4).step_by(7) {
        desk.write("w.tif", &bytes[..length]);
        desk.refuses(AREA, &["w.tif", "cut short"]);
    }
}

/// `DISCCOVER_FUZZ_ROUNDS` makes the search longer.
#[test]
fn a_fuzzed_raster_is_counted_or_refused() {
    let rounds = std::env::var("DISCCOVER_FUZZ_ROUNDS").map_or(1000, |text| text.parse().unwrap());
    let tiled = Tiff { is_tiled: true, ..four() }.text(42113, "-9");
    let in_degrees = four().keys(&[[1024, 0, 1, 2], [1025, 0, 1, 1], [2048, 0, 1, 4326]]);
    let mut rng = geom_core::Context::new(0).rng(0);
    for (circles, tiff) in [(MIDDLE, tiled), ("lon,lat,radius_km\n1,1,50", in_degrees)] {
        let (desk, sample) = (desk(circles, &tiff), tiff.bytes());
        desk.ok(AREA);
        for _ in 0..rounds / 20 {
            let mut bytes = sample.clone();
            // The tags are at the end.
            for _ in 0..rng.random_range(1..4) {
                bytes[rng.random_range(sample.len().saturating_sub(240)..sample.len())] =
                    rng.random();
            }
            desk.write("w.tif", &bytes);
            let output = desk.command(&format!("{AREA} --json")).output().unwrap();
            let said = String::from_utf8_lossy(&output.stderr);
            if output.status.success() {
                let answer: serde_json::Value = serde_json::from_slice(&output.stdout).unwrap();
                let [covered, total] =
                    ["covered_weight", "total_weight"].map(|key| answer[key].as_f64());
                assert!(covered >= Some(0.0) && covered <= total, "{answer}\n{bytes:?}");
            } else {
                assert!(
                    output.status.code() == Some(1) && said.contains("w.tif"),
                    "{said}{bytes:?}"
                );
            }
        }
    }
}

#[test]
fn each_table_gains_the_weights() {
    let desk = Desk::with(&[
        ("c.csv", "id,x,y,r,kind\na,0,0,5,big\nb,4,0,1,small"),
        ("w.csv", "name,x,y,people\n=1+1,3,4,\"1,200\"\nnear,4.5,0,30\nfar,9,0,4"),
        ("r.wkt", "POLYGON ((-9 -9, 9 -9, 9 9, -9 9, -9 -9))"),
    ]);
    let with = "c.csv --weights w.csv --weight-field people --region r.wkt";
    let found = desk.json(&format!("area {with} --depth 2 --circles-by kind --radius-steps 1,9 --per-circle p.csv --per-point q.csv --gaps g.geojson"));
    assert_eq!(found["weight_at_least"], serde_json::json!([1230.0, 30.0]));
    assert_eq!(found["circle_groups"][1]["covered_weight"], 30.0);
    assert_eq!(found["radius_steps"][1]["weight_coverage"], 1.0);
    assert_eq!(found["gap_weights"], serde_json::json!([4.0]));
    assert_eq!(desk.rows("p.csv")[0]["weight_lost_if_removed"], "1200");
    let points = desk.read("q.csv");
    assert!(
        points.starts_with(
            "name,x,y,people,reached_by,nearest_circle,distance,in_region\n'=1+1,3,4,\"1,200\",1,b,"
        ),
        "{points}"
    );
    assert!(points.ends_with("near,4.5,0,30,2,b,0.5,true\nfar,9,0,4,0,b,5,true\n"), "{points}");
    assert_eq!(desk.json(&format!("overlaps {with}"))["exclusive"][1]["weight"], 30.0);
    desk.ok(&format!("area {with} --plot m.svg"));
    assert!(desk.read("m.svg").contains("not covered"));
    assert!(desk.warnings("area c.csv --weights w.csv").contains("--weight-field"));
    desk.refuses("area c.csv --weights r.wkt", &["--weight-field"]);
    desk.refuses("area c.csv --weights w.csv --weight-field name", &["row 1", "not a number"]);
}

#[test]
fn a_config_records_the_weights() {
    let config = "problem = \"area\"\ntrials = 1\n[[scenes]]\nkind = \"files\"\ncircles = \"c.csv\"\nweights = \"w.tif\"\n[[methods]]\nname = \"exact\"\n";
    let desk = desk(MIDDLE, &four());
    desk.write("e.toml", config);
    desk.ok("run e.toml --out out");
    assert_near(
        &desk.rows("out/trials.csv")[0]["weight_coverage"].parse::<f64>().unwrap().into(),
        0.25 * PI,
        1e-13,
    );
}

#[test]
fn the_line_on_a_raster_says_what_its_values_are_taken_for() {
    let desk = desk("x,y,r\n1,1,1", &four());
    assert!(desk.output(AREA, 0).1.contains("the plane; a count in each cell\n"));
    assert!(
        desk.output(&format!("{AREA} --density"), 0).1.contains("; densities per square unit\n")
    );
}

#[test]
fn densities_in_a_plane_of_metres_draw_a_warning() {
    for (header, is_warned) in [("x,y,r", false), ("x_km,y_km,r", false), ("x_m,y_m,r", true)] {
        let said =
            desk(&format!("{header}\n1,1,1"), &four()).warnings(&format!("{AREA} --density"));
        assert_eq!(
            said.contains("w.tif: its densities are taken per square m"),
            is_warned,
            "{said}"
        );
    }
}

#[test]
fn counts_with_dots_for_thousands_draw_a_warning() {
    let point = r#"{"type":"Feature","properties":{"n":"1.200"},"geometry":{"type":"Point","coordinates":[0,0]}}"#;
    let desk = Desk::with(&[
        ("c.csv", "lon,lat,radius_km\n0,0,99"),
        ("w.geojson", point),
        ("w.csv", "lon;lat;n\n0.12345;0;2.757\n0;0;1.200\n0;0;950"),
        ("shares.csv", "lon;lat;n\n0.12345;0;0.757\n0;0;1.200"),
    ]);
    let said = |file| desk.warnings(&format!("area c.csv --weight-field n --weights {file}"));
    for file in ["w.csv", "w.geojson"] {
        assert!(said(file).contains("`1.200`, where the dot"), "{file}");
    }
    assert_eq!(said("w.csv --decimal point") + &said("shares.csv"), "");
}

#[test]
fn densities_that_are_not_per_km2_draw_a_warning() {
    let tracts = "wkt,pop_km2,POP_SQMI\n\"POLYGON ((0 0, 0.1 0, 0.1 0.1, 0 0.1, 0 0))\",100,259";
    let desk = Desk::with(&[("c.csv", "lon,lat,radius_km\n0.05,0.05,1"), ("d.csv", tracts)]);
    let said = |field| {
        desk.warnings(&format!("area c.csv --weights d.csv --density --weight-field {field}"))
    };
    assert!(said("POP_SQMI").contains("per square mile, but the values are taken per km²"));
    assert_eq!(said("pop_km2"), "");
}

#[test]
fn values_that_are_named_as_densities_draw_a_warning_without_the_flag() {
    let unit = r#"<GDALMetadata><Item name="UNITTYPE" sample="0" role="unittype">people per km2</Item></GDALMetadata>"#;
    let desk = desk("x,y,r\n1,1,0.5", &four().text(42112, unit));
    desk.write("plain.tif", four().bytes());
    desk.write("pop_density.tif", four().bytes());
    desk.write("d.csv", "wkt,pop,pop_dens\n\"POLYGON ((0 0, 2 0, 2 2, 0 2, 0 0))\",8,2");
    let said = |weights: &str| desk.warnings(&format!("area c.csv --weights {weights}"));
    for weights in ["w.tif", "pop_density.tif", "d.csv --weight-field pop_dens"] {
        assert!(said(weights).contains("if they are densities, give --density"), "{weights}");
        assert_eq!(said(&format!("{weights} --density")), "");
    }
    assert_eq!(said("plain.tif") + &said("d.csv --weight-field pop"), "");
}

#[test]
fn the_rows_of_a_multipoint_draw_a_warning() {
    let desk =
        Desk::with(&[("c.csv", "x,y,r\n0,0,2"), ("w.csv", "wkt,pop\n\"MULTIPOINT (0 0, 5 0)\",8")]);
    let line = "area c.csv --weights w.csv --weight-field pop";
    assert_eq!(desk.warnings(line), "");
    assert!(desk.warnings(&format!("{line} --per-point p.csv")).contains("they share its count"));
}

#[test]
fn eastings_with_a_radius_in_km_are_told_of_crs() {
    let desk = Desk::with(&[("c.csv", "X,Y\n500000,8500000")]);
    desk.refuses("area c.csv --radius 5km", &["name their system with --crs"]);
}

#[test]
fn a_district_beside_a_projected_raster_has_none_of_it() {
    let tiff = Tiff::new(10, vec![10.0; 200], [4.2e5, 4.52e6, 1e3])
        .keys(&[[1024, 0, 1, 1], [3072, 0, 1, 26912]]);
    let desk = desk("lon,lat,radius_km\n-111.81,40.78,3", &tiff);
    let ring =
        "[[430000,4510000],[440000,4510000],[440000,4520000],[430000,4520000],[430000,4510000]]";
    let crs = r#""crs": {"type": "name", "properties": {"name": "EPSG:26912"}}"#;
    desk.write("r.geojson", format!(r#"{{"type": "Polygon", {crs}, "coordinates": [{ring}]}}"#));
    let found = desk.json(&format!("{AREA} --region r.geojson"));
    assert!(found["covered_area"].as_f64().unwrap() > 10.0);
    assert_eq!([&found["covered_weight"], &found["total_weight"]], [0.0, 0.0]);
}
