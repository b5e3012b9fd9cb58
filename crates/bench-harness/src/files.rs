//! Reads the files that a config names, and notes their checksums.

use std::collections::BTreeMap;
use std::io::{BufRead, BufReader};
use std::path::{Path, PathBuf};

use geom_core::Warning;
use geom_io::{FileError, Source};

/// The checksum of no bytes.
const EMPTY: u64 = 0xcbf2_9ce4_8422_2325;

/// Goes on with FNV-1a, without carriage returns, which a checkout on Windows may add.
fn checksum(hash: u64, bytes: &[u8]) -> u64 {
    let bytes = bytes.iter().filter(|&&byte| byte != b'\r');
    bytes.fold(hash, |hash, &byte| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3))
}

/// The files that a config names, which are relative to it.
pub(crate) struct Files {
    folder: PathBuf,
    /// A checksum of each that was read.
    pub(crate) checksums: BTreeMap<String, String>,
    pub(crate) warnings: Vec<String>,
}

impl Files {
    pub(crate) fn beside(config: &Path) -> Self {
        Self {
            folder: config.parent().unwrap_or(config).into(),
            checksums: BTreeMap::new(),
            warnings: Vec::new(),
        }
    }

    pub(crate) fn open(&mut self, name: &str) -> Result<Source, FileError> {
        let source = Source::open(self.folder.join(name))?;
        self.checksums.insert(name.into(), format!("{:016x}", checksum(EMPTY, source.bytes())));
        Ok(source)
    }

    /// The path of a file that may be too large to hold.
    pub(crate) fn note_checksum(&mut self, name: &str) -> Result<PathBuf, FileError> {
        let path = self.folder.join(name);
        let read = || {
            let (mut file, mut hash) = (BufReader::new(std::fs::File::open(&path)?), EMPTY);
            while let bytes @ [_, ..] = file.fill_buf()? {
                let length = bytes.len();
                hash = checksum(hash, bytes);
                file.consume(length);
            }
            Ok(hash)
        };
        let hash = read().map_err(|error| FileError::reading(&path, &error))?;
        self.checksums.insert(name.into(), format!("{hash:016x}"));
        Ok(path)
    }

    /// Notes warnings, each once. They name settings as a config's keys do.
    pub(crate) fn warn(&mut self, warnings: &[Warning]) {
        warnings.iter().for_each(|warning| self.note(warning));
    }

    /// Notes a warning about the config itself.
    pub(crate) fn note(&mut self, warning: impl ToString) {
        let text = warning.to_string();
        if !self.warnings.contains(&text) {
            self.warnings.push(text);
        }
    }
}
