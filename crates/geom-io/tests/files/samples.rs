//! Writes small files in the binary formats.

use std::io::{Cursor, Write};

pub(crate) type Ring<'a> = &'a [[f64; 2]];

/// Clockwise, with areas of 1 and 4.
pub(crate) const SQUARES: [Ring<'_>; 2] = [
    &[[0.0, 0.0], [0.0, 1.0], [1.0, 1.0], [1.0, 0.0], [0.0, 0.0]],
    &[[2.0, 0.0], [2.0, 2.0], [4.0, 2.0], [4.0, 0.0], [2.0, 0.0]],
];

pub(crate) fn zipped(files: &[(&str, &[u8])]) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in files {
        archive.start_file(*name, zip::write::SimpleFileOptions::default()).unwrap();
        archive.write_all(bytes).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

pub(crate) fn gzipped(text: &str) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::default());
    encoder.write_all(text.as_bytes()).unwrap();
    encoder.finish().unwrap()
}

/// The .shp and .shx files, from a writer that shares nothing with our reader.
pub(crate) fn shapefile(rings: &[Ring<'_>]) -> [Vec<u8>; 2] {
    let (mut shapes, mut index) = (Cursor::new(Vec::new()), Cursor::new(Vec::new()));
    let polygon = |ring: &Ring<'_>| {
        shapefile::Polygon::new(shapefile::PolygonRing::Outer(
            ring.iter().map(|&[x, y]| shapefile::Point::new(x, y)).collect(),
        ))
    };
    let polygons: Vec<_> = rings.iter().map(polygon).collect();
    shapefile::ShapeWriter::with_shx(&mut shapes, &mut index).write_shapes(&polygons).unwrap();
    [shapes.into_inner(), index.into_inner()]
}

/// A dBASE table with one field, `name`, of this type. Each record starts with its deletion mark.
pub(crate) fn dbase(language: u8, kind: u8, records: &[&[u8]]) -> Vec<u8> {
    let mut bytes = vec![0; 64];
    (bytes[0], bytes[4], bytes[8], bytes[10], bytes[29]) =
        (3, records.len() as u8, 65, 21, language);
    bytes[32..36].copy_from_slice(b"name");
    (bytes[43], bytes[48]) = (kind, 20);
    bytes.push(b'\r');
    records.iter().for_each(|record| bytes.extend(record.iter().chain(&[b' '; 21]).take(21)));
    bytes
}

/// Little-endian well-known binary: a kind, a count, and what it counts.
pub(crate) fn wkb(kind: u32, count: usize, body: &[u8]) -> Vec<u8> {
    [&[1][..], &kind.to_le_bytes(), &(count as u32).to_le_bytes(), body].concat()
}

pub(crate) fn coordinates(ring: Ring<'_>) -> Vec<u8> {
    ring.as_flattened().iter().flat_map(|number| number.to_le_bytes()).collect()
}

/// SQL that adds a geometry to the layer of [`geopackage`].
pub(crate) fn insertion(geometry: &[u8]) -> String {
    let hexadecimal: String = geometry.iter().map(|byte| format!("{byte:02x}")).collect();
    format!("INSERT INTO fields (geom) VALUES (x'4750000107000000{hexadecimal}');")
}

/// A layer `fields` with a feature for each ring, after `more` SQL.
pub(crate) fn geopackage(code: u32, definition: &str, rings: &[Ring<'_>], more: &str) -> Vec<u8> {
    let mut database = rusqlite::Connection::open_in_memory().unwrap();
    let polygon = |ring: &Ring<'_>| {
        insertion(&wkb(
            3,
            1,
            &[&(ring.len() as u32).to_le_bytes()[..], &coordinates(ring)].concat(),
        ))
    };
    let rows: String = rings.iter().map(polygon).collect();
    database.execute_batch(&format!(
        "PRAGMA page_size = 512;
        CREATE TABLE gpkg_spatial_ref_sys AS SELECT 7 srs_id, 'epsg' organization, {code} organization_coordsys_id, '{definition}' definition;
        CREATE TABLE gpkg_geometry_columns AS SELECT 'fields' table_name, 'geom' column_name, 'POLYGON' geometry_type_name, 7 srs_id;
        CREATE TABLE fields (fid INTEGER PRIMARY KEY, geom BLOB); {rows} {more}"
    )).unwrap();
    database.serialize("main").unwrap().to_vec()
}

/// A workbook of named sheets, each given as rows of cells. A cell is a number, a date (`@` and its
/// serial number), a formula with no value (`=…`), or text (`'…`).
pub(crate) fn xlsx(sheets: &[(&str, &[&[&str]])]) -> Vec<u8> {
    const OFFICE: &str = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    let cell = |cell: &&str| match cell.split_at(1) {
        ("'", text) => format!("<c t=\"inlineStr\"><is><t>{text}</t></is></c>"),
        ("=", formula) => format!("<c><f>{formula}</f><v/></c>"),
        ("@", serial) => format!("<c s=\"1\"><v>{serial}</v></c>"),
        _ => format!("<c><v>{cell}</v></c>"),
    };
    let row =
        |cells: &&[&str]| format!("<row>{}</row>", cells.iter().map(cell).collect::<String>());
    let (mut files, mut listed, mut links) = (Vec::new(), String::new(), String::new());
    for (number, (name, rows)) in (1..).zip(sheets) {
        listed += &format!("<sheet name=\"{name}\" sheetId=\"{number}\" r:id=\"s{number}\"/>");
        links += &format!(
            "<Relationship Id=\"s{number}\" Type=\"{OFFICE}/worksheet\" Target=\"worksheets/{number}.xml\"/>"
        );
        let rows: String = rows.iter().map(row).collect();
        files.push((
            format!("xl/worksheets/{number}.xml"),
            format!("<worksheet><sheetData>{rows}</sheetData></worksheet>"),
        ));
    }
    files.extend([
        ("_rels/.rels", format!("<Relationships><Relationship Id=\"w\" Type=\"{OFFICE}/officeDocument\" Target=\"xl/workbook.xml\"/></Relationships>")),
        ("xl/workbook.xml", format!("<workbook xmlns:r=\"{OFFICE}\"><sheets>{listed}</sheets></workbook>")),
        ("xl/_rels/workbook.xml.rels", format!("<Relationships>{links}</Relationships>")),
        ("xl/styles.xml", "<styleSheet><cellXfs><xf numFmtId=\"0\"/><xf numFmtId=\"14\"/></cellXfs></styleSheet>".into()),
    ].map(|(name, text)| (name.into(), text)));
    zipped(&files.iter().map(|(name, text)| (name.as_str(), text.as_bytes())).collect::<Vec<_>>())
}

/// A file of each format that knows where it ends.
pub(crate) fn containers() -> Vec<(&'static str, Vec<u8>)> {
    let [shapes, index] = shapefile(&SQUARES);
    let kml = "<?xml version=\"1.0\"?><kml><Document><Placemark><name><![CDATA[a]]></name><Polygon><outerBoundaryIs><LinearRing>\
        <coordinates>0,0 1,0 1,1 0,0</coordinates></LinearRing></outerBoundaryIs></Polygon></Placemark></Document></kml>";
    let geojson = r#"{"type":"FeatureCollection","features":[{"type":"Feature","geometry":{"type":"Polygon","coordinates":[[[0,0],[1,0],[1,1],[0,0]]]}}]}"#;
    vec![
        ("a.zip", zipped(&[("a.shp", &shapes), ("a.shx", &index), ("a.dbf", &dbase(0, b'C', &[b" a", b" b"]))])),
        ("a.shp", shapes),
        ("a.gpkg", geopackage(4326, "", &SQUARES, "")),
        ("a.kml", kml.into()),
        ("a.kmz", zipped(&[("doc.kml", kml.as_bytes())])),
        ("a.geojson", geojson.into()),
        ("a.wkt", "MULTIPOLYGON (((0 0, 1 0, 1 1, 0 0)), ((5 5, 6 5, 6 6, 5 5)))".into()),
        ("a.json", r#"[{"x":0,"y":0,"r":1},{"x":5,"y":0,"r":25}]"#.into()),
        ("a.gpx", r#"<gpx><wpt lat="1" lon="2"><radius_m>5</radius_m></wpt><wpt lat="3" lon="4"><radius_m>75</radius_m></wpt></gpx>"#.into()),
        ("a.csv.gz", gzipped("x,y,r\n0,0,1\n5,0,25\n")),
        ("a.xlsx", xlsx(&[("s", &[&["'x", "'y", "'r"], &["0", "0", "1"], &["5", "0", "25"]])])),
    ]
}
