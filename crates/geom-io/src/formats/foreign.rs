//! Names the formats that are not read, so that none is mistaken for a broken table.

use std::path::Path;

use crate::table::Wanted;
use crate::{FileError, Source};

const CONVERT: &str = "convert it to GeoPackage, GeoJSON or CSV, as QGIS and ogr2ogr can";
const UNPACK: &str = "unpack it first";
const MAIN_FILE: &str = "give the .shp file beside it";

/// An offset, the bytes there, the format, and the advice.
const SIGNATURES: [(usize, &[u8], &str, &str); 16] = [
    (0, b"PAR1", "Parquet", CONVERT),
    (0, b"ARROW1", "an Arrow or Feather file", CONVERT),
    (0, b"fgb\x03", "FlatGeobuf", CONVERT),
    (6, b"OSMHeader", "an OpenStreetMap PBF file", CONVERT),
    (0, b"\x89HDF", "HDF5 or NetCDF", CONVERT),
    (0, b"CDF\x01", "NetCDF", CONVERT),
    (0, b"\x93NUMPY", "a NumPy array", "save it with numpy.savetxt"),
    (0, b"SIMPLE  =", "FITS", "save the table as CSV"),
    (0, b"II*\0", "a TIFF image", "give points or polygons"),
    (0, b"MM\0*", "a TIFF image", "give points or polygons"),
    (0, b"%PDF", "a PDF document", "copy the table into a CSV file"),
    (0, b"7z\xbc\xaf", "a 7-Zip archive", UNPACK),
    (0, b"Rar!\x1a", "a RAR archive", UNPACK),
    (0, b"\xfd7zXZ", "compressed with xz", UNPACK),
    (0, b"\x28\xb5\x2f\xfd", "compressed with zstd", UNPACK),
    (257, b"ustar", "a tar archive", UNPACK),
];

fn refusal(path: &Path, format: &str, advice: &str) -> FileError {
    FileError::new(path, format!("it is {format}, which is not supported; {advice}"))
}

pub(super) fn refuse_binary(source: &Source) -> Result<(), FileError> {
    let has = |offset: usize, mark: &[u8]| {
        source.bytes.get(offset..).is_some_and(|rest| rest.starts_with(mark))
    };
    let ending = source.path.extension().unwrap_or_default().to_ascii_lowercase();
    match SIGNATURES.iter().find(|entry| has(entry.0, entry.1)) {
        Some(entry) => Err(refusal(&source.path, entry.2, entry.3)),
        None if has(0, b"BZh") && has(4, b"1AY&SY") => {
            Err(refusal(&source.path, "compressed with bzip2", UNPACK))
        }
        None if ending == "dbf" => Err(refusal(
            &source.path,
            "a dBASE table by itself",
            "give its .shp file, or save it as CSV",
        )),
        None if ["shx", "prj", "cpg"].iter().any(|own| ending == *own) => {
            Err(source.error(format!("it is only a part of a Shapefile; {MAIN_FILE}")))
        }
        None => Ok(()),
    }
}

/// Refuses a zip file by the names in it.
pub(super) fn refuse_zipped(path: &Path, names: &[String]) -> FileError {
    let has = |mark: &str| names.iter().any(|name| name.to_lowercase().contains(mark));
    let known = [
        ("xl/workbook.bin", "an xlsb workbook", "save it as xlsx"),
        (".gdbtable", "an Esri file geodatabase", CONVERT),
        (".iwa", "a Numbers document", "export it as xlsx or CSV"),
        ("word/document.xml", "a Word document", "copy the table into a CSV file"),
        (".tab", "a MapInfo table", CONVERT),
        (".gml", "GML", CONVERT),
        (".zip", "a zip file of zip files", UNPACK),
    ];
    match known.into_iter().find(|entry| has(entry.0)) {
        Some((_, format, advice)) => refusal(path, format, advice),
        None => FileError::new(
            path,
            "it holds no table or layer; zip a CSV, Shapefile, GeoPackage, GeoJSON or KML file",
        ),
    }
}

/// Refuses XML by the name of its root.
pub(super) fn refuse_xml(path: &Path, root: &str) -> FileError {
    match root.to_lowercase().as_str() {
        "html" => refusal(path, "a web page", "download the data itself, as CSV or GeoJSON"),
        "osm" => refusal(path, "OpenStreetMap XML", CONVERT),
        "featurecollection" => refusal(path, "GML", CONVERT),
        "workbook" => refusal(path, "an XML spreadsheet", "save it as xlsx"),
        "votable" => refusal(path, "a VOTable", "save the table as CSV"),
        _ => refusal(
            path,
            &format!("XML with the root `{}`, not KML or GPX", crate::text::excerpt(root)),
            CONVERT,
        ),
    }
}

pub(super) fn refuse_json(path: &Path, text: &str, wanted: Wanted) -> Result<(), FileError> {
    let ends = [
        &text[..text.floor_char_boundary(4096)],
        &text[text.floor_char_boundary(text.len().saturating_sub(4096))..],
    ];
    let has = |mark: &str| ends.iter().any(|end| end.contains(mark));
    let start: String = ends[0].chars().filter(|c| !c.is_whitespace()).take(3).collect();
    if has("\"Topology\"") && text.contains("\"arcs\"") {
        Err(refusal(
            path,
            "TopoJSON",
            "convert it to GeoJSON, as topo2geo, mapshaper and ogr2ogr can",
        ))
    } else if (has("\"esriGeometry") || has("\"spatialReference\""))
        && !has("\"FeatureCollection\"")
    {
        Err(refusal(path, "Esri JSON", "ask the server for f=geojson, or convert it with ogr2ogr"))
    } else if start == "[[[" && wanted == Wanted::Region {
        Err(FileError::new(
            path,
            "it is JSON but not GeoJSON; wrap the rings as {\"type\": \"Polygon\", \"coordinates\": …}",
        ))
    } else {
        Ok(())
    }
}

pub(super) fn refuse_text(path: &Path, text: &str) -> Result<(), FileError> {
    let is_remark = |line: &&str| {
        line.is_empty() || ["#", "//", "```"].iter().any(|mark| line.starts_with(mark))
    };
    if text
        .lines()
        .map(str::trim)
        .find(|line| !is_remark(line))
        .is_some_and(|line| line.starts_with('{') || line.starts_with("[{"))
    {
        return Err(FileError::new(
            path,
            "it is JSON after a comment or a fence, which JSON has none of; remove those lines",
        ));
    }
    let words: Vec<String> = text.split_whitespace().take(4).map(str::to_lowercase).collect();
    match words.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        ["!table", ..] | ["version", _, "charset", _] => {
            Err(refusal(path, "a MapInfo file", CONVERT))
        }
        ["0", "section", ..] => Err(refusal(path, "a DXF drawing", CONVERT)),
        ["ncols", _, "nrows", _] => {
            Err(refusal(path, "an Esri ASCII grid", "give points or polygons"))
        }
        ["version", "https://git-lfs.github.com/spec/v1", ..] => {
            Err(refusal(path, "a pointer of Git LFS", "fetch the file itself"))
        }
        _ => Ok(()),
    }
}
