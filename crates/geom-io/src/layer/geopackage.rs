//! GeoPackages: SQLite files whose geometries are well-known binary behind a short header.

use geo_traits::to_geo::ToGeoGeometry;
use rusqlite::Connection;
use rusqlite::types::ValueRef;

use super::formats::MOST_NESTING;
use super::{Feature, Layer, LayerOptions};
use crate::crs::Crs;
use crate::{FileError, Source};

type Failure = Box<dyn std::error::Error>;

/// Only real tables: a view could run without end.
const LAYERS: &str = "SELECT g.table_name, g.column_name, upper(g.geometry_type_name), upper(s.organization), s.organization_coordsys_id, s.definition
    FROM gpkg_geometry_columns g JOIN gpkg_spatial_ref_sys s ON s.srs_id = g.srs_id
    JOIN sqlite_master m ON m.name = g.table_name COLLATE NOCASE AND m.type = 'table'";

pub(super) fn read(
    mut source: Source,
    options: &LayerOptions,
    layer: &mut Layer,
) -> Result<(), FileError> {
    // A copy in memory has no write-ahead log, whatever its header says.
    source.bytes.iter_mut().skip(18).take(2).for_each(|version| *version = 1);
    let (database, layers) = source.parse("GeoPackage", || -> Result<_, Failure> {
        let mut database = Connection::open_in_memory()?;
        database.deserialize_read_exact("main", &source.bytes[..], source.bytes.len(), true)?;
        database.set_db_config(rusqlite::config::DbConfig::SQLITE_DBCONFIG_ENABLE_VIEW, false)?;
        let layers = database
            .prepare(LAYERS)?
            .query_map([], |row| row.try_into())?
            .collect::<Result<Vec<(String, String, String, String, i64, String)>, _>>()?;
        Ok((database, layers))
    })?;
    let names: Vec<String> = layers.iter().map(|layer| layer.0.clone()).collect();
    let suits = |i: usize| {
        layers[i].2 == "GEOMETRY"
            || layers[i].2.ends_with(if options.wants_points { "POINT" } else { "POLYGON" })
    };
    let (table, column, _, authority, code, definition) =
        &layers[layer.choose(&names, suits, options)?];
    layer.crs = match authority.as_str() {
        "EPSG" => Some(Crs::named(&format!("EPSG:{code}"))),
        _ => (definition.contains("GEOG") || definition.contains("PROJ"))
            .then(|| Crs::from_wkt(definition)),
    };
    layer.features = source.parse("GeoPackage", || features(&database, table, column))?;
    Ok(())
}

fn features(database: &Connection, table: &str, geometry: &str) -> Result<Vec<Feature>, Failure> {
    let mut statement =
        database.prepare(&format!("SELECT * FROM \"{}\"", table.replace('"', "\"\"")))?;
    let names: Vec<String> = statement.column_names().map(str::to_owned).collect();
    let (mut rows, mut features) = (statement.query([])?, Vec::new());
    while let Some(row) = rows.next()? {
        let mut feature = Feature::default();
        for (place, name) in names.iter().enumerate() {
            match row.get_ref(place)? {
                ValueRef::Blob(blob) if name.eq_ignore_ascii_case(geometry) => {
                    shape(blob)?.iter().for_each(|shape| feature.add(shape))
                }
                ValueRef::Text(text) => {
                    feature.fields.push((name.clone(), String::from_utf8_lossy(text).into()))
                }
                ValueRef::Integer(number) => {
                    feature.fields.push((name.clone(), number.to_string()))
                }
                ValueRef::Real(number) => {
                    feature.fields.push((name.clone(), crate::text::exact(number)))
                }
                ValueRef::Null | ValueRef::Blob(_) => {}
            }
        }
        features.push(feature);
    }
    Ok(features)
}

fn shape(blob: &[u8]) -> Result<Option<geo_types::Geometry>, Failure> {
    let [b'G', b'P', _, flags, ..] = blob else { return Err("a geometry has no header".into()) };
    let envelope = [0, 32, 48, 48, 64]
        .get(usize::from(flags >> 1 & 7))
        .ok_or("a geometry's header is wrong")?;
    let mut bytes = blob.get(8 + envelope..).ok_or("a geometry is cut short")?;
    let whole = bytes;
    skip(&mut bytes, 0).ok_or("a geometry is cut short, nests too deep, or has curves")?;
    Ok(wkb::reader::read_wkb(whole)?.try_to_geometry())
}

/// Steps over one geometry. The library trusts counts and recurses, so they are checked first.
fn skip(bytes: &mut &[u8], depth: usize) -> Option<()> {
    let is_little = *bytes.split_off_first().filter(|_| depth < MOST_NESTING)? == 1;
    let word = |bytes: &mut &[u8]| {
        let word = *bytes.split_off(..4)?.first_chunk()?;
        Some(if is_little { u32::from_le_bytes(word) } else { u32::from_be_bytes(word) } as usize)
    };
    let kind = word(bytes)?;
    let point = 8 * *[2, 3, 3, 4].get(kind / 1000)?;
    let line = |bytes: &mut &[u8]| {
        word(bytes).and_then(|count| bytes.split_off(..count * point)).map(drop)
    };
    match kind % 1000 {
        1 => bytes.split_off(..point).map(drop),
        2 => line(bytes),
        3 => (0..word(bytes)?).try_for_each(|_| line(bytes)),
        4..=7 => (0..word(bytes)?).try_for_each(|_| skip(bytes, depth + 1)),
        _ => None,
    }
}
