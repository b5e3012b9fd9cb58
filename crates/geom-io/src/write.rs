//! Writing that never leaves half a file.

use std::io::{self, BufWriter, Write};
use std::path::Path;

use crate::{FileError, text};

/// Writes a file whole or not at all, making its folder if need be.
///
/// # Errors
/// It cannot be written. What was there before is then still there.
pub fn write_atomically(path: &Path, bytes: impl AsRef<[u8]>) -> Result<(), FileError> {
    stream_atomically(path, |file| file.write_all(bytes.as_ref()))
}

/// [`write_atomically`], for what is too large to hold in memory: `fill` writes it bit by bit.
///
/// # Errors
/// It cannot be written, or `fill` fails. What was there before is then still there.
pub fn stream_atomically(
    path: &Path,
    fill: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<(), FileError> {
    let fill = |file: &std::fs::File| {
        let mut buffered = BufWriter::with_capacity(1 << 18, file);
        fill(&mut buffered)?;
        buffered.flush()
    };
    let write = || {
        // A device or a pipe must be written to, not replaced; so must the target of a link.
        if path.metadata().is_ok_and(|metadata| !metadata.is_file()) {
            return fill(&std::fs::File::create(path)?);
        }
        let path = path.canonicalize().unwrap_or_else(|_| path.into());
        let folder =
            path.parent().filter(|parent| parent != &Path::new("")).unwrap_or(Path::new("."));
        std::fs::create_dir_all(folder)?;
        let file = tempfile::Builder::new()
            .prefix(".part-")
            .make_in(folder, |part| std::fs::File::create_new(part))?;
        fill(file.as_file())?;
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
        let mut cells = row.into_iter();
        let written =
            cells.try_for_each(|cell| writer.write_field(text::cell(cell.as_ref()).as_bytes()));
        written
            .and_then(|()| writer.write_record(None::<&[u8]>))
            .expect("rows of any length can be written to memory");
    }
    writer.into_inner().expect("memory needs no flushing")
}
