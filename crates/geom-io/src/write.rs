//! Writing that never leaves half a file.

use std::io::Write;
use std::path::Path;

use crate::{FileError, text};

/// Writes a file whole or not at all, making its folder if need be.
///
/// # Errors
/// It cannot be written. What was there before is then still there.
pub fn write_atomically(path: &Path, bytes: impl AsRef<[u8]>) -> Result<(), FileError> {
    let write = || {
        // A device or a pipe must be written to, not replaced; so must the target of a link.
        if path.metadata().is_ok_and(|metadata| !metadata.is_file()) {
            return std::fs::write(path, bytes.as_ref());
        }
        let path = path.canonicalize().unwrap_or_else(|_| path.into());
        let folder =
            path.parent().filter(|parent| parent != &Path::new("")).unwrap_or(Path::new("."));
        std::fs::create_dir_all(folder)?;
        let mut file = tempfile::Builder::new()
            .prefix(".part-")
            .make_in(folder, |part| std::fs::File::create_new(part))?;
        file.as_file_mut().write_all(bytes.as_ref())?;
        file.as_file().sync_all()?;
        file.persist(&path).map(drop).map_err(|failure| failure.error)
    };
    write().map_err(|error| FileError::writing(path, &error))
}

/// Rows as CSV, with no cell that a spreadsheet would run as a formula.
pub fn write_csv(
    rows: impl IntoIterator<Item = impl IntoIterator<Item = impl AsRef<str>>>,
) -> Vec<u8> {
    let mut writer = csv::WriterBuilder::new().flexible(true).from_writer(Vec::new());
    for row in rows {
        let cells = row.into_iter().map(|cell| text::cell(cell.as_ref()).into_owned());
        writer.write_record(cells).expect("rows of any length can be written to memory");
    }
    writer.into_inner().expect("memory needs no flushing")
}
