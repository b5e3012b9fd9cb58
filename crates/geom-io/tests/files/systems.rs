//! One field, saved in each format and coordinate system, has one area.

use geom_core::Earth;
use geom_io::{Layer, LayerOptions, Length, Sites, Source, TableOptions};

use crate::samples::{geopackage, shapefile, zipped};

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
    assert_near(area("a.gpkg", geopackage(32617, "", &[&FIELD], "")), SYSTEMS[0].1);
    // Here the edges are geodesics, not straight lines of the projection.
    assert_near(area("a.kml", kml), 100.052_852_660_8);
}

#[test]
fn a_shapefile_follows_its_prj() {
    for (prj, expected) in SYSTEMS {
        let files = [("data/a.shp", &shapefile(&[&FIELD])[0][..]), ("data/a.prj", prj.as_bytes())];
        assert_near(area("a.zip", zipped(&files)), expected);
    }
}

#[test]
fn a_geopackage_with_a_code_of_its_own_follows_its_definition() {
    assert_near(area("a.gpkg", geopackage(990_001, SYSTEMS[0].0, &[&FIELD], "")), SYSTEMS[0].1);
}

/// The metres between a point of a system and a place, and the warnings.
fn miss(system: &str, [x, y]: [f64; 2], [lon, lat]: [f64; 2]) -> (f64, Vec<String>) {
    let mut options = TableOptions::default();
    (options.crs, options.radius) = (Some(system.parse().unwrap()), Some(Length::km(1.0)));
    let sites =
        Sites::read(Source::from_bytes("a.csv", format!("x,y\n{x},{y}\n")), &options).unwrap();
    let found = sites.centers().next().unwrap();
    (
        111_200.0 * ((found.x - lon) * lat.to_radians().cos()).hypot(found.y - lat),
        sites.warnings().to_vec(),
    )
}

/// The coordinates are from PROJ 9.5.1, without grids.
#[test]
fn shifts_grads_turned_axes_and_chains_land_where_proj_puts_them() {
    for (system, point, place) in [
        ("2100", [476138.59, 4203342.44], [23.73, 37.98]),
        ("EPSG:27700", [433030.08, 433859.95], [-1.5, 53.8]),
        ("urn:ogc:def:crs:EPSG::27572", [600990.89, 2427961.51], [2.35, 48.85]),
        ("4807", [0.0149931, 54.2778547], [2.35, 48.85]),
        ("2065", [1043823.18, 743011.72], [14.42, 50.08]),
        ("5514", [-743011.72, -1043823.18], [14.42, 50.08]),
        ("2053", [80298.15, 2843841.98], [28.2, -25.7]),
        ("3167", [20466.18, 17053.83], [101.7, 3.1]),
        ("2056", [2680120.18, 1250450.28], [8.5, 47.4]),
        ("3031", [306055.51, -1294705.94], [166.7, -77.8]),
        ("4267", [-80.0002194, 35.4999019], [-80.0, 35.5]),
        ("4267", [-149.9977211, 62.0005481], [-150.0, 62.0]),
        ("ESRI:54009", [331131.68, 5956989.92], [4.4, 50.8]),
        ("+proj=moll +datum=WGS84 +units=km", [331.13168, 5956.98992], [4.4, 50.8]),
        ("9377", [4880248.45, 2066385.76], [-74.08, 4.6]),
        (&bound_to_wgs84(), [476138.59, 4203342.44], [23.73, 37.98]),
        (&greek_grid("D_GGRS_1987"), [476138.59, 4203342.44], [23.73, 37.98]),
    ] {
        let (metres, warnings) = miss(system, point, place);
        assert!(metres < 0.5 && warnings.is_empty(), "{system}: {metres} m, {warnings:?}");
    }
}

/// With the shift beside it, as version 2 of well-known text has it.
fn bound_to_wgs84() -> String {
    format!(
        r#"BOUNDCRS[SOURCECRS[{}],TARGETCRS[GEOGCRS["WGS 84"]],ABRIDGEDTRANSFORMATION["a",METHOD["Geocentric translations"],PARAMETER["X",-199.87],PARAMETER["Y",74.79],PARAMETER["Z",246.62]]]"#,
        greek_grid("D_Local")
    )
}

/// As Esri writes it, with no code and no shift.
fn greek_grid(datum: &str) -> String {
    format!(
        r#"PROJCS["Greek_Grid",GEOGCS["{datum}",DATUM["{datum}",SPHEROID["GRS_1980",6378137.0,298.257222101]],PRIMEM["Greenwich",0.0],UNIT["Degree",0.0174532925199433]],PROJECTION["Transverse_Mercator"],PARAMETER["False_Easting",500000.0],PARAMETER["Central_Meridian",24.0],PARAMETER["Scale_Factor",0.9996],UNIT["Meter",1.0]]"#
    )
}

#[test]
fn a_datum_or_a_projection_that_is_not_known_is_named() {
    let (metres, warnings) = miss(&greek_grid("D_Local"), [476138.59, 4203342.44], [23.73, 37.98]);
    assert!(metres > 300.0 && warnings[0].contains("no datum shift from `Greek_Grid`"));
    let bonne = geopackage(
        0,
        &greek_grid("D_GGRS_1987").replace("Transverse_Mercator", "Bonne"),
        &[&FIELD],
        "",
    );
    let mut layer =
        Layer::read(Source::from_bytes("a.gpkg", bonne), &LayerOptions::default()).unwrap();
    assert_eq!(layer.region().unwrap().area(), 1e8);
    assert!(
        layer
            .geo_region(Earth::Wgs84)
            .unwrap_err()
            .to_string()
            .contains("`Bonne` is not supported")
    );
}
