//! One field, saved in each format and coordinate system, has one area.

use std::io::{Cursor, Write};

use geom_core::Earth;
use geom_io::{Layer, LayerOptions, Source};

/// Clockwise, in UTM zone 17N.
const FIELD: [[f64; 2]; 5] = [[6e5, 4e6], [6e5, 4.01e6], [6.1e5, 4.01e6], [6.1e5, 4e6], [6e5, 4e6]];

const IN_DEGREES: &str = "-79.88852196777381,36.13956044986026 -79.88724759513602,36.22970007670703 \
     -79.77599420333048,36.22861358752749 -79.77739591432487,36.13847752002309 \
     -79.88852196777381,36.13956044986026";

/// The km² of the same numbers in several systems, from PROJ 9.5.1.
const SYSTEMS: [(&str, f64); 6] = [
    (
        r#"PROJCS["WGS_1984_UTM_Zone_17N",GEOGCS["GCS_WGS_1984",DATUM["D_WGS_1984",SPHEROID["WGS_1984",6378137.0,298.257223563]],PRIMEM["Greenwich",0.0],UNIT["Degree",0.0174532925199433]],PROJECTION["Transverse_Mercator"],PARAMETER["False_Easting",500000.0],PARAMETER["False_Northing",0.0],PARAMETER["Central_Meridian",-81.0],PARAMETER["Scale_Factor",0.9996],PARAMETER["Latitude_Of_Origin",0.0],UNIT["Meter",1.0]]"#,
        100.0528321237,
    ),
    (
        r#"PROJCS["NAD_1983_StatePlane_Virginia_South_FIPS_4502_Feet",GEOGCS["GCS_North_American_1983",DATUM["D_North_American_1983",SPHEROID["GRS_1980",6378137.0,298.257222101]],PRIMEM["Greenwich",0.0],UNIT["Degree",0.0174532925199433]],PROJECTION["Lambert_Conformal_Conic"],PARAMETER["False_Easting",11482916.667],PARAMETER["False_Northing",3280833.333],PARAMETER["Central_Meridian",-78.5],PARAMETER["Standard_Parallel_1",37.9666666666667],PARAMETER["Standard_Parallel_2",36.7666666666667],PARAMETER["Latitude_Of_Origin",36.3333333333333],UNIT["US survey foot",0.304800609601219]]"#,
        9.2274803557,
    ),
    (
        r#"PROJCS["NAD_1983_StatePlane_New_York_Long_Island_FIPS_3104_Feet",GEOGCS["GCS_North_American_1983",DATUM["D_North_American_1983",SPHEROID["GRS_1980",6378137.0,298.257222101]],PRIMEM["Greenwich",0.0],UNIT["Degree",0.0174532925199433]],PROJECTION["Lambert_Conformal_Conic"],PARAMETER["False_Easting",984250.0],PARAMETER["False_Northing",0.0],PARAMETER["Central_Meridian",-74.0],PARAMETER["Standard_Parallel_1",41.0333333333333],PARAMETER["Standard_Parallel_2",40.6666666666667],PARAMETER["Latitude_Of_Origin",40.1666666666667],UNIT["US survey foot",0.304800609601219]]"#,
        8.9811119161,
    ),
    (
        r#"PROJCS["NAD_1983_Contiguous_USA_Albers",GEOGCS["GCS_North_American_1983",DATUM["D_North_American_1983",SPHEROID["GRS_1980",6378137.0,298.257222101]],PRIMEM["Greenwich",0.0],UNIT["Degree",0.0174532925199433]],PROJECTION["Albers"],PARAMETER["False_Easting",0.0],PARAMETER["False_Northing",0.0],PARAMETER["Central_Meridian",-96.0],PARAMETER["Standard_Parallel_1",29.5],PARAMETER["Standard_Parallel_2",45.5],PARAMETER["Latitude_Of_Origin",23.0],UNIT["Meter",1.0]]"#,
        99.9999999982,
    ),
    (
        r#"PROJCS["WGS_1984_Web_Mercator_Auxiliary_Sphere",GEOGCS["GCS_WGS_1984",DATUM["D_WGS_1984",SPHEROID["WGS_1984",6378137.0,298.257223563]],PRIMEM["Greenwich",0.0],UNIT["Degree",0.0174532925199433]],PROJECTION["Mercator_Auxiliary_Sphere"],PARAMETER["False_Easting",0.0],PARAMETER["False_Northing",0.0],PARAMETER["Central_Meridian",0.0],PARAMETER["Standard_Parallel_1",0.0],PARAMETER["Auxiliary_Sphere_Type",0.0],UNIT["Meter",1.0]]"#,
        68.8403621536,
    ),
    (
        r#"PROJCS["ETRS_1989_LAEA",GEOGCS["GCS_ETRS_1989",DATUM["D_ETRS_1989",SPHEROID["GRS_1980",6378137.0,298.257222101]],PRIMEM["Greenwich",0.0],UNIT["Degree",0.0174532925199433]],PROJECTION["Lambert_Azimuthal_Equal_Area"],PARAMETER["False_Easting",4321000.0],PARAMETER["False_Northing",3210000.0],PARAMETER["Central_Meridian",10.0],PARAMETER["Latitude_Of_Origin",52.0],UNIT["Meter",1.0]]"#,
        100.0000000422,
    ),
];

fn area(name: &str, bytes: impl Into<Vec<u8>>) -> f64 {
    let mut layer = Layer::read(Source::from_bytes(name, bytes), &LayerOptions::default()).unwrap();
    layer.geo_region(Earth::Wgs84).unwrap().area()
}

fn zipped_shapefile(prj: &str) -> Vec<u8> {
    let folder = tempfile::tempdir().unwrap();
    let table = shapefile::dbase::TableWriterBuilder::new()
        .add_character_field("name".try_into().unwrap(), 9);
    let mut writer = shapefile::Writer::from_path(folder.path().join("a.shp"), table).unwrap();
    let ring =
        shapefile::PolygonRing::Outer(FIELD.map(|[x, y]| shapefile::Point::new(x, y)).into());
    let mut record = shapefile::dbase::Record::default();
    record.insert("name".into(), "field".to_owned().into());
    writer.write_shape_and_record(&shapefile::Polygon::new(ring), &record).unwrap();
    drop(writer);
    std::fs::write(folder.path().join("a.prj"), prj).unwrap();
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for name in ["a.shp", "a.shx", "a.dbf", "a.prj"] {
        archive
            .start_file(format!("data/{name}"), zip::write::SimpleFileOptions::default())
            .unwrap();
        archive.write_all(&std::fs::read(folder.path().join(name)).unwrap()).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

fn geopackage() -> Vec<u8> {
    let mut database = rusqlite::Connection::open_in_memory().unwrap();
    let tables = "CREATE TABLE gpkg_spatial_ref_sys AS SELECT 7 srs_id, 'epsg' organization, 32617 organization_coordsys_id, '' definition;
        CREATE TABLE gpkg_geometry_columns AS SELECT 'fields' table_name, 'geom' column_name, 'POLYGON' geometry_type_name, 7 srs_id;
        CREATE TABLE fields (geom BLOB);";
    database.execute_batch(tables).unwrap();
    let mut blob = b"GP\0\x01\x07\0\0\0\x01\x03\0\0\0\x01\0\0\0\x05\0\0\0".to_vec();
    blob.extend(FIELD.as_flattened().iter().flat_map(|number| number.to_le_bytes()));
    database.execute("INSERT INTO fields VALUES (?)", [blob]).unwrap();
    database.serialize("main").unwrap().to_vec()
}

#[track_caller]
fn assert_near(found: f64, expected: f64) {
    assert!((found / expected - 1.0).abs() < 1e-7, "{found} is not {expected}");
}

#[test]
fn every_format_gives_the_area_that_proj_gives() {
    let geojson = format!(
        r#"{{"type":"Polygon","crs":{{"type":"name","properties":{{"name":"urn:ogc:def:crs:EPSG::32617"}}}},"coordinates":[{FIELD:?}]}}"#
    );
    let kml = format!(
        "<kml><Placemark><Polygon><outerBoundaryIs><LinearRing><coordinates>{IN_DEGREES}</\
         coordinates></LinearRing></outerBoundaryIs></Polygon></Placemark></kml>"
    );
    assert_near(area("a.geojson", geojson), SYSTEMS[0].1);
    assert_near(area("a.gpkg", geopackage()), SYSTEMS[0].1);
    // Here the edges are geodesics, not straight lines of the projection.
    assert_near(area("a.kml", kml), 100.052_852_660_8);
}

#[test]
fn a_shapefile_follows_its_prj() {
    for (prj, expected) in SYSTEMS {
        assert_near(area("a.zip", zipped_shapefile(prj)), expected);
    }
}

#[test]
fn a_file_that_is_cut_short_is_refused() {
    for (name, bytes) in [("a.zip", zipped_shapefile(SYSTEMS[0].0)), ("a.gpkg", geopackage())] {
        for length in (0..bytes.len() - 50).step_by(37) {
            let cut =
                Layer::read(Source::from_bytes(name, &bytes[..length]), &LayerOptions::default());
            assert!(cut.and_then(|mut layer| layer.region()).is_err(), "{name} at {length}");
        }
    }
}
