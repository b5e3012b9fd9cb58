//! Tells a file's format from its content, and reads it as features or as tables.

mod code_page;
mod curves;
mod dbase;
mod foreign;
mod frame;
mod geojson;
mod geopackage;
mod gpx;
mod json;
mod kml;
mod shape_column;
mod shapefile;
mod wkb;
mod wkt;
mod workbook;
mod xml;
mod zipped;

use std::path::Path;

use geom_core::{Warning, WarningKind, suggestion};

pub(crate) use self::geojson::FORMAT as GEOJSON;
use crate::archive::Archive;
use crate::feature::{Collection, MOST_NESTING};
use crate::table::{Origin, Sheets, Table, TableOptions, Wanted};
use crate::text::{excerpt, line_at};
use crate::{FileError, Source};

const SHAPEFILE: &[u8] = &[0, 0, 0x27, 0x0a];
const SQLITE: &[u8] = b"SQLite format 3\0";
/// The container of Excel's older workbooks.
const COMPOUND_FILE: &[u8] = &[0xd0, 0xcf, 0x11, 0xe0];

/// A file that has been read.
pub(crate) enum Contents {
    Features(Collection),
    Table(Table),
}

/// A file whose format is known.
enum Found {
    Features(Collection),
    Sheets(Sheets),
}

impl Found {
    fn warnings(&mut self) -> &mut Vec<Warning> {
        match self {
            Self::Features(own) => &mut own.warnings,
            Self::Sheets(own) => &mut own.warnings,
        }
    }
}

/// What is sought in a file.
#[derive(Clone, Copy)]
struct Request<'a> {
    wanted: Wanted,
    /// The layer or the sheet.
    layer: Option<&'a str>,
}

/// Opens the file that has another's name with its ending changed so, if there is one.
type Beside<'a> = &'a mut dyn FnMut(Sidecar) -> Result<Option<Source>, FileError>;

#[derive(Clone, Copy)]
enum Sidecar {
    /// In place of the file's own ending.
    Ending(&'static str),
    /// After its whole name.
    Suffix(&'static str),
}

impl Sidecar {
    fn of(self, path: &Path) -> std::path::PathBuf {
        match self {
            Self::Ending(ending) => path.with_extension(ending),
            Self::Suffix(suffix) => {
                let mut name = path.as_os_str().to_owned();
                name.push(suffix);
                name.into()
            }
        }
    }
}

/// Reads a file in any of the formats. The options' `sheet` also chooses a layer.
pub(crate) fn read(
    source: Source,
    wanted: Wanted,
    options: &TableOptions,
) -> Result<Contents, FileError> {
    let request = Request { wanted, layer: options.sheet.as_deref() };
    let source = source.gunzipped()?;
    let path = source.path.clone();
    let mut beside = |sidecar: Sidecar| {
        // SQLite keeps its logs beside the file itself, not beside a link to it.
        let real = path.canonicalize().ok().filter(|_| matches!(sidecar, Sidecar::Suffix(_)));
        let usual = sidecar.of(real.as_ref().unwrap_or(&path));
        let shouted =
            usual.with_extension(usual.extension().unwrap_or_default().to_ascii_uppercase());
        [usual, shouted].iter().find(|path| path.exists()).map(Source::open).transpose()
    };
    let found = if let Some(own) = &source.frame {
        frame::read(&path, own)
    } else if source.is_zip() {
        zipped::read(&source, request, false)?
    } else {
        unzipped(source, &mut beside, request)?
    };
    let table = match found {
        Found::Features(collection) => return Ok(Contents::Features(collection)),
        Found::Sheets(sheets) => Table::open(sheets, wanted, options, shape_column::is_shape)?,
    };
    match table.shapes {
        Some(place) => shape_column::read(table, place).map(Contents::Features),
        None => Ok(Contents::Table(table)),
    }
}

/// The kind of workbook that a zip file is, if it is one.
fn workbook_kind(archive: &Archive<'_>) -> Option<workbook::Kind> {
    let has = |wanted: &str| archive.names.iter().any(|name| name == wanted);
    let is_open_document = has("mimetype") && has("content.xml");
    has("xl/workbook.xml")
        .then_some(workbook::Kind::Xlsx)
        .or(is_open_document.then_some(workbook::Kind::Ods))
}

fn unzipped(source: Source, beside: Beside<'_>, request: Request<'_>) -> Result<Found, FileError> {
    foreign::refuse_binary(&source)?;
    if source.bytes.starts_with(SQLITE) {
        return geopackage::read(source, beside, request).map(Found::Features);
    } else if source.bytes.starts_with(COMPOUND_FILE) {
        return workbook::read(&source, workbook::Kind::Xls, request.layer).map(Found::Sheets);
    }
    let (path, mut warnings) = (source.path.clone(), Vec::new());
    let mut found = if source.bytes.starts_with(SHAPEFILE) {
        Found::Features(shapefile::read(&source, beside)?)
    } else {
        from_text(&path, source.decode(&mut warnings)?, request)?
    };
    let is_chosen = match &found {
        Found::Features(own) => own.summary.layer.is_some(),
        Found::Sheets(own) => own.origin != Origin::Text,
    };
    if let Some(layer) = request.layer.filter(|_| !is_chosen) {
        let cause = format!(
            "it has no layers or sheets, so all of it is read, and not `{}`",
            excerpt(layer)
        );
        warnings.push(Warning::new(WarningKind::Unused, FileError::new(&path, cause)));
    }
    found.warnings().splice(..0, warnings);
    Ok(found)
}

fn from_text(path: &Path, text: String, request: Request<'_>) -> Result<Found, FileError> {
    /// It comes before each text of a GeoJSON sequence (RFC 8142).
    const RECORD_SEPARATOR: char = '\u{1e}';
    let start = text.trim_start_matches(|c: char| c.is_whitespace() || c == RECORD_SEPARATOR);
    let is_list =
        || start[1..].trim_start().starts_with(['{', '[', ']']) || start.trim_end().len() == 1;
    match start.chars().next() {
        None if request.wanted == Wanted::Region => {
            Err(FileError::new(path, "the file is empty; give a polygon"))
        }
        Some('<') => match xml::root(path, &text)?.as_str() {
            "gpx" => gpx::read(path, &text).map(Found::Features),
            _ => kml::read(path, &text, request).map(Found::Features),
        },
        Some(first @ ('{' | '[')) if first == '{' || is_list() => {
            let text = if text.contains(RECORD_SEPARATOR) {
                text.replace(RECORD_SEPARATOR, " ")
            } else {
                text
            };
            check_nesting(&text)
                .map_err(|(line, cause)| FileError::new(path, cause).at_line(line))?;
            let text = json::without_nans(text);
            foreign::refuse_json(path, &text, request.wanted)?;
            let mut found = if geojson::is_geojson(&text) {
                Found::Features(geojson::read(path, &text)?)
            } else {
                Found::Sheets(json::read(path, &text, request.layer)?)
            };
            found.warnings().extend(json::doubt_of_paging(path, &text));
            Ok(found)
        }
        _ if wkt::is_wkt(&text) => wkt::read(path, &text).map(Found::Features),
        _ => {
            foreign::refuse_text(path, start)?;
            Ok(Found::Sheets(Sheets {
                path: path.into(),
                origin: Origin::Text,
                sheets: vec![(None, text)],
                warnings: Vec::new(),
            }))
        }
    }
}

impl Request<'_> {
    /// The place of the layer that is asked for, or else of the only one that suits best.
    /// `misfit` is 0 for one that suits well.
    fn choose(
        self,
        path: &Path,
        names: &[String],
        misfit: impl Fn(usize) -> u8,
    ) -> Result<usize, FileError> {
        let listed = |wanted: &str| suggestion(wanted, names.iter().map(String::as_str));
        if let Some(wanted) = self.layer {
            let found = names
                .iter()
                .position(|name| name == wanted)
                .or_else(|| names.iter().position(|name| name.eq_ignore_ascii_case(wanted)));
            return found.ok_or_else(|| {
                FileError::new(path, format!("there is no layer `{wanted}`; {}", listed(wanted)))
            });
        }
        let best = (0..names.len()).map(&misfit).min();
        match (0..names.len()).filter(|&place| Some(misfit(place)) == best).collect::<Vec<_>>()[..]
        {
            [] => Err(FileError::new(path, "it holds no layer of features; give a file that does")),
            [only] => Ok(only),
            _ => Err(FileError::new(path, format!("it has several layers; {}", listed("")))
                .with_advice(match self.wanted {
                    Wanted::Region => "name it with {layer}",
                    _ => "name it with {sheet}",
                })),
        }
    }
}

/// Parsers recurse, and would overflow the stack on brackets without end. The error has a line.
fn check_nesting(text: &str) -> Result<(), (usize, String)> {
    let (mut depth, mut quoted, mut escaped) = (0usize, false, false);
    for (offset, byte) in text.bytes().enumerate() {
        match byte {
            b'"' if !escaped => quoted = !quoted,
            b'(' | b'[' | b'{' if !quoted => depth += 1,
            b')' | b']' | b'}' if !quoted => depth = depth.saturating_sub(1),
            _ => {}
        }
        escaped = byte == b'\\' && !escaped;
        if depth > MOST_NESTING {
            return Err((
                line_at(text, offset),
                format!("brackets nest more than {MOST_NESTING} deep; flatten the collections"),
            ));
        }
    }
    Ok(())
}
