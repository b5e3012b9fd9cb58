//! Keeps a command from writing over its own files, or under a name that misleads.

use std::path::{Path, PathBuf};

use geom_io::FileError;

/// The name of a CSV file to be written. It may end in anything that names no other format.
pub(super) fn csv_file(name: &str) -> Result<PathBuf, String> {
    const OTHERS: [&str; 14] = [
        "geojson", "gpkg", "html", "json", "kml", "kmz", "png", "shp", "svg", "tsv", "wkt", "xls",
        "xlsx", "zip",
    ];
    let ending = Path::new(name).extension().unwrap_or_default();
    if OTHERS.iter().any(|other| ending.eq_ignore_ascii_case(other)) {
        return Err("this is written as CSV; end the name with .csv".into());
    }
    Ok(name.into())
}

/// Refuses, before any work, outputs that would overwrite an input or each other.
pub(super) fn check_outputs<'a>(
    inputs: impl IntoIterator<Item = Option<&'a PathBuf>>,
    outputs: impl IntoIterator<Item = Option<&'a PathBuf>>,
) -> Result<(), super::Failure> {
    let real = |path: &Path| {
        path.canonicalize().or_else(|_| std::path::absolute(path)).unwrap_or_else(|_| path.into())
    };
    let mut taken: Vec<PathBuf> = inputs.into_iter().flatten().map(|path| real(path)).collect();
    let shapefiles: Vec<PathBuf> = taken
        .iter()
        .filter(|path| path.extension().is_some_and(|end| end.eq_ignore_ascii_case("shp")))
        .cloned()
        .collect();
    taken.extend(
        shapefiles
            .iter()
            .flat_map(|path| ["dbf", "shx", "prj", "cpg"].map(|end| path.with_extension(end))),
    );
    for path in outputs.into_iter().flatten() {
        if taken.contains(&real(path)) {
            return Err(FileError::new(
                path,
                "this run also reads or writes it, so it would be overwritten; choose another name",
            )
            .into());
        } else if path.is_dir() {
            return Err(FileError::new(path, "it is a folder; name a file").into());
        }
        taken.push(real(path));
    }
    Ok(())
}
