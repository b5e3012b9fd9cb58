//! Zip files: workbooks, zipped Shapefiles and KMZ.

use std::io::{Cursor, Read};

use zip::ZipArchive;
use zip::read::ZipFile;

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
            let is_finders =
                entry.0.split(['/', '\\']).any(|part| part == "__MACOSX" || part.starts_with("._"));
            names.push(if is_finders { String::new() } else { entry.0 });
        }
        if size > MOST_BYTES {
            return Err(source.error(
                "it unzips to more than the limit of 2 GiB; split it, or drop what is not needed",
            ));
        }
        Ok(Self { source, zip, names })
    }

    /// The file of that name, in any letter case.
    pub(crate) fn file(&mut self, name: &str) -> Result<Option<Source>, FileError> {
        let path = self.source.path.join(name);
        let Some(entry) = self.entry(name)? else { return Ok(None) };
        // Its checksum is tested on reading past its end.
        let size = entry.size();
        let mut bytes = Vec::new();
        let failed = |error| {
            FileError::new(
                &path,
                format!(
                    "it cannot be unzipped ({error}); unzip it yourself, or copy the archive again"
                ),
            )
        };
        entry.take(size + 1).read_to_end(&mut bytes).map_err(failed)?;
        if bytes.len() as u64 > size {
            return Err(FileError::new(
                &path,
                "it is larger than its archive says; copy that again",
            ));
        }
        Ok(Some(Source::from_bytes(path, bytes)))
    }

    /// The first bytes of a file, or as many as can be read.
    pub(crate) fn start_of(&mut self, name: &str, count: u64) -> Result<Vec<u8>, FileError> {
        let mut bytes = Vec::new();
        _ = self.entry(name)?.map(|entry| entry.take(count).read_to_end(&mut bytes));
        Ok(bytes)
    }

    fn entry(&mut self, name: &str) -> Result<Option<ZipFile<'_, Cursor<&'a [u8]>>>, FileError> {
        let place = self
            .names
            .iter()
            .position(|own| own == name)
            .or_else(|| self.names.iter().position(|own| own.eq_ignore_ascii_case(name)));
        let failed = |error| {
            self.source.error(format!("it cannot be unzipped ({error}); unzip it yourself"))
        };
        place.map(|place| self.zip.by_index(place).map_err(failed)).transpose()
    }

    /// Checks that no file is larger than it says, before a library that would not check reads it.
    pub(crate) fn check_sizes(&mut self) -> Result<(), FileError> {
        for place in 0..self.zip.len() {
            self.source.parse("zip file", || {
                let entry = self.zip.by_index(place)?;
                let size = entry.size();
                let found = std::io::copy(&mut entry.take(size + 1), &mut std::io::sink())?;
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
