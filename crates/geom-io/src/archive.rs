//! Zip files: workbooks, zipped Shapefiles and KMZ.

use std::io::Cursor;

use zip::ZipArchive;

use crate::source::MOST_BYTES;
use crate::{FileError, Source};

pub(crate) struct Archive<'a> {
    source: &'a Source,
    zip: ZipArchive<Cursor<&'a [u8]>>,
    /// Its files, without the ones that macOS adds.
    pub(crate) names: Vec<String>,
}

impl<'a> Archive<'a> {
    /// Refuses an archive that says it unzips to more than the limit. One that lies is stopped at
    /// the size that it gave.
    pub(crate) fn open(source: &'a Source) -> Result<Self, FileError> {
        let mut zip =
            source.parse("zip file", || ZipArchive::new(Cursor::new(&source.bytes[..])))?;
        let (mut names, mut size) = (Vec::new(), 0u64);
        for i in 0..zip.len() {
            let entry = source.parse("zip file", || {
                zip.by_index_raw(i).map(|entry| {
                    (String::from_utf8_lossy(entry.name_raw()).into_owned(), entry.size())
                })
            })?;
            size = size.saturating_add(entry.1);
            names.push(if entry.0.starts_with("__MACOSX") { String::new() } else { entry.0 });
        }
        if size > MOST_BYTES {
            return Err(source.error(
                "it unzips to more than the limit of 2 GiB; split it, or drop what is not needed",
            ));
        }
        Ok(Self { source, zip, names })
    }

    pub(crate) fn is_workbook(&self) -> bool {
        self.names.iter().any(|name| name == "xl/workbook.xml")
    }

    /// The file of that name, in any letter case.
    pub(crate) fn file(&mut self, name: &str) -> Result<Option<Source>, FileError> {
        let Some(place) = self.names.iter().position(|own| own.eq_ignore_ascii_case(name)) else {
            return Ok(None);
        };
        let entry = self.zip.by_index(place).map_err(|error| {
            self.source.error(format!("it cannot be unzipped ({error}); unzip it yourself"))
        })?;
        let size = entry.size();
        Source::from_reader(&self.source.path.join(name), std::io::Read::take(entry, size), size)
            .map(Some)
    }

    /// Checks that no file is larger than it says, before a library that would not check reads it.
    pub(crate) fn check_sizes(&mut self) -> Result<(), FileError> {
        for place in 0..self.zip.len() {
            self.source.parse("zip file", || {
                let entry = self.zip.by_index(place)?;
                let size = entry.size();
                let found =
                    std::io::copy(&mut std::io::Read::take(entry, size + 1), &mut std::io::sink())?;
                if found > size {
                    Err(std::io::Error::other("a file in it is larger than it says"))
                } else {
                    Ok(())
                }
            })?;
        }
        Ok(())
    }
}
