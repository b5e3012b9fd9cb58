//! Shapefiles, GeoPackages, zips and GeoJSON as their programs leave them.

use std::f64::consts::PI;

use geom_io::{FileError, Layer, LayerOptions, Length, Sites, Source, Space, TableOptions};

use crate::samples::{SQUARES, coordinates, dbase, geopackage, insertion, shapefile, wkb, zipped};

fn read(bytes: impl Into<Vec<u8>>, layer: Option<&str>) -> Result<Layer, FileError> {
    let mut options = LayerOptions::default();
    options.layer = layer.map(str::to_owned);
    Layer::read(Source::from_bytes("a", bytes), &options)
}

fn area(bytes: impl Into<Vec<u8>>, layer: Option<&str>) -> f64 {
    read(bytes, layer).unwrap().region().unwrap().area()
}

#[test]
fn dbase_cells_keep_their_letters_and_digits() {
    /// The `.cpg` file, the language byte, the field's type, the records, and the names in them.
    type Case<'a> = (&'a str, u8, u8, [&'a [u8]; 2], &'a [&'a str]);
    let cases: [Case<'_>; 8] = [
        ("936", 0, b'C', [b" \xb1\xb1\xbe\xa9", b" b"], &["北京", "b"]),
        ("88592", 0, b'C', [b" \xa3\xf3d\xbc", b" b"], &["Łódź", "b"]),
        ("OEM 850", 0, b'C', [b" K\x94ln", b" b"], &["Köln", "b"]),
        ("", 0xc9, b'C', [b" \xd2\xe2\xe5\xf0\xfc", b" b"], &["Тверь", "b"]),
        ("", 0x03, b'C', [" Köln".as_bytes(), b" b"], &["Köln", "b"]),
        (
            "",
            0,
            b'N',
            [b" 617700169958293503", b" 617700169958293504"],
            &["617700169958293503", "617700169958293504"],
        ),
        ("", 0, b'D', [b" 00000000", b" 20240229"], &["", "20240229"]),
        ("", 0, b'C', [b"*gone", b" kept"], &["kept"]),
    ];
    for (code_page, language, kind, records, names) in cases {
        let (shapes, table) = (&shapefile(&SQUARES)[0], dbase(language, kind, &records));
        let files = [("a.shp", &shapes[..]), ("a.dbf", &table), ("a.cpg", code_page.as_bytes())];
        let groups = read(zipped(&files), None).unwrap().groups("name", Space::Plane).unwrap();
        assert_eq!(groups.iter().map(|group| &group.0).collect::<Vec<_>>(), names);
    }
}

#[test]
fn a_zip_gives_the_member_that_is_named_or_that_suits() {
    let ([small, _], [large, _]) = (shapefile(&SQUARES[..1]), shapefile(&SQUARES[1..]));
    let years =
        zipped(&[("2020/area.shp", &small), ("2021/area.shp", &large), ("2021/._area.shp", b"x")]);
    assert_eq!(area(years.clone(), Some("2021/area")), 4.0);
    assert!(read(years, Some("area")).err().unwrap().to_string().contains("2020/area, 2021/area"));

    let feed = zipped(&[
        ("shapes.txt", b"shape_pt_lat,shape_pt_lon\n1,1\n2,2\n"),
        ("stops.txt", b"stop_id,stop_lat,stop_lon\nA,5,6\n"),
    ]);
    let mut options = TableOptions::default();
    options.radius = Some(Length::km(1.0));
    let stops = Sites::read(Source::from_bytes("feed.zip", feed), &options).unwrap();
    assert_eq!((stops.len(), stops.id(0)), (1, "A".into()));
}

#[test]
fn a_geopackage_has_views_curves_and_the_edits_in_its_log() {
    let view = |query: &str| {
        geopackage(
            0,
            "",
            &SQUARES,
            &format!(
                "CREATE VIEW v AS {query}; INSERT INTO gpkg_geometry_columns VALUES ('v', 'geom', 'POLYGON', 7);"
            ),
        )
    };
    let second = view("SELECT * FROM fields WHERE fid = 2");
    assert_eq!([area(second.clone(), None), area(second, Some("v"))], [5.0, 4.0]);
    let endless = view(
        "WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n) SELECT geom FROM n, fields",
    );
    assert!(read(endless, Some("v")).err().unwrap().to_string().contains("without end"));

    let circle = wkb(8, 3, &coordinates(&[[0.0, 0.0], [2.0, 0.0], [0.0, 0.0]]));
    let disk = geopackage(0, "", &[], &insertion(&wkb(12, 1, &wkb(10, 1, &circle))));
    assert!((read(disk, None).unwrap().domain().unwrap().unwrap().area() - PI).abs() < 1e-14);

    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a.gpkg");
    std::fs::write(&path, geopackage(0, "", &SQUARES, "")).unwrap();
    let editor = rusqlite::Connection::open(&path).unwrap();
    editor.execute_batch("PRAGMA journal_mode = WAL; DELETE FROM fields WHERE fid = 2;").unwrap();
    let mut layer = Layer::read(Source::open(&path).unwrap(), &LayerOptions::default()).unwrap();
    assert_eq!(
        (layer.region().unwrap().area(), area(std::fs::read(&path).unwrap(), None)),
        (1.0, 5.0)
    );
}

#[test]
fn geojson_may_be_a_sequence_or_a_list_with_empty_geometries() {
    let feature = |ring| {
        format!(r#"{{"type":"Feature","geometry":{{"type":"Polygon","coordinates":[{ring:?}]}}}}"#)
    };
    let ([a, b], empty) = (
        SQUARES.map(feature),
        r#"{"type":"Feature","properties":null,"geometry":{"type":"Point","coordinates":[]}}"#,
    );
    assert_eq!(area(format!("\u{1e}{a}\n\u{1e}{b}\n"), None), 5.0);
    let mut layer = read(format!("[{a}, {empty}, {b}]"), None).unwrap();
    assert_eq!(layer.region().unwrap().area(), 5.0);
    assert!(layer.warnings()[0].contains("1 empty feature"));
}

#[test]
fn a_format_that_is_not_read_is_named() {
    for (bytes, name) in [
        (br#"{"type":"Topology","objects":{},"arcs":[]}"#.to_vec(), "TopoJSON"),
        (br#"{"geometryType":"esriGeometryPolygon","features":[]}"#.to_vec(), "Esri JSON"),
        (b"<wfs:FeatureCollection/>".to_vec(), "GML"),
        (b"PAR1\x15\x04".to_vec(), "Parquet"),
        (zipped(&[("a.gdb/a00000001.gdbtable", b"")]), "geodatabase"),
    ] {
        assert!(read(bytes, None).err().unwrap().to_string().contains(name), "{name}");
    }
}
