//! GeoPackages: SQLite files whose geometries are well-known binary behind a short header.

use geom_core::{Edges, WarningKind};
use rusqlite::Connection;
use rusqlite::limits::Limit;
use rusqlite::types::ValueRef;

use super::{Beside, Request, Sidecar, wkb};
use crate::feature::{Collection, Feature};
use crate::table::{Wanted, cell};
use crate::{Crs, FileError, Source};

type Failure = Box<dyn std::error::Error>;

/// A view could run without end, so a query may take this many of SQLite's steps, and
/// `STEPS_A_BYTE` more for each byte of the file.
const LEAST_STEPS: usize = 20_000_000;
const STEPS_A_BYTE: usize = 200;
/// Nor may it give more than this many times the file's bytes.
const MOST_GROWTH: usize = 100;

const LAYERS: &str =
    "SELECT g.table_name, g.column_name, upper(g.geometry_type_name), g.srs_id, m.type = 'view'
    FROM gpkg_geometry_columns g
    JOIN sqlite_master m ON m.name = g.table_name COLLATE NOCASE AND m.type IN ('table', 'view')";

pub(super) fn read(
    source: Source,
    beside: Beside<'_>,
    request: Request<'_>,
) -> Result<Collection, FileError> {
    let mut collection = Collection::new(&source.path, "GeoPackage", Edges::Straight);
    let mut source = with_edits(source, beside, &mut collection)?;
    // A copy in memory has no write-ahead log, whatever its header says.
    source.bytes.iter_mut().skip(18).take(2).for_each(|version| *version = 1);
    let size = source.bytes.len();
    let (database, layers) = source.parse("GeoPackage", || -> Result<_, Failure> {
        if !size.is_multiple_of(page_size(&source.bytes)) {
            return Err("it is cut short".into());
        }
        let mut database = Connection::open_in_memory()?;
        database.deserialize_read_exact("main", &source.bytes[..], size, true)?;
        database.set_limit(Limit::SQLITE_LIMIT_LENGTH, i32::try_from(size).unwrap_or(i32::MAX))?;
        let mut thousands = 0;
        database.progress_handler(
            1000,
            Some(move || {
                thousands += 1;
                1000 * thousands > LEAST_STEPS + STEPS_A_BYTE * size
            }),
        )?;
        if !database.table_exists(None::<&str>, "gpkg_contents")?
            && !database.table_exists(None::<&str>, "gpkg_geometry_columns")?
        {
            return Err("it is some other SQLite database, such as SpatiaLite".into());
        }
        let layers = database
            .prepare(LAYERS)?
            .query_map([], |row| row.try_into())?
            .collect::<Result<Vec<(String, String, String, i64, bool)>, _>>()?;
        Ok((database, layers))
    })?;
    let names: Vec<String> = layers.iter().map(|layer| layer.0.clone()).collect();
    let kinds: &[&str] =
        if request.wanted == Wanted::Region { &["POLYGON", "SURFACE"] } else { &["POINT"] };
    let misfit = |place: usize| {
        let (_, _, kind, _, is_view) = &layers[place];
        let suits = kind.starts_with("GEOM") || kinds.iter().any(|own| kind.ends_with(own));
        2 * u8::from(!suits) + u8::from(*is_view)
    };
    let (table, column, _, system_id, _) = &layers[request.choose(&source.path, &names, misfit)?];
    collection.summary.layer = Some(table.clone());
    collection.summary.crs = source.parse("GeoPackage", || system(&database, *system_id))?;
    collection.features =
        source.parse("GeoPackage", || features(&database, table, column, MOST_GROWTH * size))?;
    Ok(collection)
}

fn page_size(bytes: &[u8]) -> usize {
    match bytes.get(16..18) {
        Some(&[high, low]) if [high, low] != [0, 1] => usize::from(u16::from_be_bytes([high, low])),
        _ => 1 << 16,
    }
}

/// The database as an editor that has it open sees it: with the changes in its write-ahead log,
/// and without those that its journal takes back. SQLite applies them to a copy.
fn with_edits(
    source: Source,
    beside: Beside<'_>,
    collection: &mut Collection,
) -> Result<Source, FileError> {
    let mut logs = Vec::new();
    for suffix in ["-wal", "-journal"] {
        logs.extend(
            beside(Sidecar::Suffix(suffix))?
                .filter(|log| !log.bytes.is_empty())
                .map(|log| (suffix, log)),
        );
    }
    let Some((suffix, log)) = logs.first() else { return Ok(source) };
    // A log has a header of 32 bytes, and one of 24 before each page.
    let is_whole = log.bytes.len() >= 32
        && (log.bytes.len() - 32).is_multiple_of(24 + page_size(&source.bytes));
    if *suffix == "-wal" && !is_whole {
        collection.warn(WarningKind::Guessed, "its -wal file is cut short, so its last edits may be missing; close it in its editor, and copy it again");
    }
    let merge = || -> Result<_, Failure> {
        let folder = tempfile::tempdir()?;
        let copy = folder.path().join("copy");
        std::fs::write(&copy, &source.bytes)?;
        logs.iter().try_for_each(|(suffix, log)| {
            std::fs::write(Sidecar::Suffix(suffix).of(&copy), &log.bytes)
        })?;
        Ok(Connection::open(&copy)?.serialize("main")?.to_vec())
    };
    let bytes = merge().map_err(|error| source.error(format!("the edits in its {suffix} file cannot be applied ({error}); close it in its editor first")))?;
    Ok(Source { bytes, ..source })
}

/// The system of this id: by its code if that is known, and else by the file's own definitions.
fn system(database: &Connection, id: i64) -> Result<Option<Crs>, Failure> {
    let mut statement = database.prepare("SELECT * FROM gpkg_spatial_ref_sys WHERE srs_id = ?")?;
    let mut rows = statement.query([id])?;
    let Some(row) = rows.next()? else { return Ok(None) };
    let text = |name: &str| row.get::<_, String>(name).unwrap_or_default();
    let authority = text("organization").to_uppercase();
    let code = row
        .get::<_, i64>("organization_coordsys_id")
        .ok()
        .filter(|&code| code > 0 && ["EPSG", "ESRI"].contains(&authority.as_str()));
    let definitions = ["definition_12_063", "definition"]
        .map(text)
        .into_iter()
        .filter(|text| text.contains("GEO") || text.contains("PROJ"));
    let systems = code
        .map(|code| format!("{authority}:{code}"))
        .into_iter()
        .chain(definitions)
        .map(|text| Crs::of_file(&text));
    Ok(systems
        .min_by_key(|crs| (!crs.is_understood(), crs.unit().is_none() && !crs.is_understood())))
}

fn features(
    database: &Connection,
    table: &str,
    geometry: &str,
    mut room: usize,
) -> Result<Vec<Feature>, Failure> {
    let mut statement =
        database.prepare(&format!("SELECT * FROM \"{}\"", table.replace('"', "\"\"")))?;
    let names: Vec<String> = statement.column_names().map(str::to_owned).collect();
    let (mut rows, mut features) = (statement.query([])?, Vec::new());
    let endless = "its view gives far more than the file holds, or runs without end";
    let worded = |error: rusqlite::Error| -> Failure {
        if error.sqlite_error_code() == Some(rusqlite::ErrorCode::OperationInterrupted) {
            endless.into()
        } else {
            error.into()
        }
    };
    while let Some(row) = rows.next().map_err(worded)? {
        let (mut feature, mut fields) = (Feature::default(), Vec::new());
        for (place, name) in names.iter().enumerate() {
            let value = row.get_ref(place)?;
            room = room.checked_sub(8 + value.as_bytes().map_or(0, <[u8]>::len)).ok_or(endless)?;
            match value {
                ValueRef::Blob(blob) if name.eq_ignore_ascii_case(geometry) => {
                    feature = shape(blob)?
                }
                ValueRef::Text(text) => {
                    fields.push((name.clone(), String::from_utf8_lossy(text).into()))
                }
                ValueRef::Integer(number) => fields.push((name.clone(), cell::from_digits(number))),
                ValueRef::Real(number) => fields.push((name.clone(), cell::from_number(number))),
                ValueRef::Null if !name.eq_ignore_ascii_case(geometry) && features.is_empty() => {
                    fields.push((name.clone(), String::new()))
                }
                ValueRef::Null | ValueRef::Blob(_) => {}
            }
        }
        features.push(Feature { fields, ..feature });
    }
    Ok(features)
}

fn shape(blob: &[u8]) -> Result<Feature, Failure> {
    let [b'G', b'P', _, flags, ..] = blob else { return Err("a geometry has no header".into()) };
    let envelope = [0, 32, 48, 48, 64]
        .get(usize::from(flags >> 1 & 7))
        .ok_or("a geometry's header is wrong")?;
    Ok(wkb::read(blob.get(8 + envelope..).ok_or(wkb::CUT_SHORT)?)?.0)
}
