//! The one place where files are opened and their bytes become text.

use std::io::Read;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_16BE, UTF_16LE};
use geom_core::{Warning, WarningKind};

use crate::FileError;
use crate::frame::Frame;

/// The largest file that is read, zipped or not.
pub(crate) const MOST_BYTES: u64 = 2 << 30;

/// A file's name and its bytes.
#[derive(Clone, Debug)]
pub struct Source {
    pub(crate) path: PathBuf,
    pub(crate) bytes: Vec<u8>,
    /// A table that stands in place of the bytes.
    pub(crate) frame: Option<Arc<Frame>>,
}

impl Source {
    /// Reads a file, or standard input if the path is `-`.
    ///
    /// # Errors
    /// It cannot be read, or is over 2 GiB.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, FileError> {
        let path = path.as_ref();
        if path == Path::new("-") {
            return Self::from_reader("standard input".as_ref(), std::io::stdin().lock(), 0);
        }
        let file = std::fs::File::open(path).map_err(|error| FileError::reading(path, &error))?;
        let size = file.metadata().map_or(0, |metadata| metadata.len());
        Self::from_reader(path, file, size)
    }

    /// Reads what is said to be `size` bytes, without trusting that it is no more.
    fn from_reader(path: &Path, reader: impl Read, size: u64) -> Result<Self, FileError> {
        if size > MOST_BYTES {
            return Err(too_large(path));
        }
        let mut bytes = Vec::with_capacity(size as usize);
        reader
            .take(MOST_BYTES + 1)
            .read_to_end(&mut bytes)
            .map_err(|error| FileError::reading(path, &error))?;
        if bytes.len() as u64 > MOST_BYTES {
            return Err(too_large(path));
        }
        Ok(Self::from_bytes(path, bytes))
    }

    /// Bytes from memory, under a name for messages.
    pub fn from_bytes(name: impl Into<PathBuf>, bytes: impl Into<Vec<u8>>) -> Self {
        Self { path: name.into(), bytes: bytes.into(), frame: None }
    }

    /// A table from memory, under a name for messages.
    #[doc(hidden)]
    pub fn from_frame(name: impl Into<PathBuf>, frame: Frame) -> Self {
        Self { path: name.into(), bytes: Vec::new(), frame: Some(frame.into()) }
    }

    /// The bytes.
    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    pub(crate) fn is_zip(&self) -> bool {
        self.bytes.starts_with(b"PK\x03\x04")
    }

    /// What it unpacks to if it is gzipped, and else itself.
    pub(crate) fn gunzipped(self) -> Result<Self, FileError> {
        if !self.bytes.starts_with(&[0x1f, 0x8b]) {
            return Ok(self);
        }
        let mut bytes = Vec::new();
        let decoder = flate2::read::MultiGzDecoder::new(&self.bytes[..]);
        decoder.take(MOST_BYTES + 1).read_to_end(&mut bytes).map_err(|error| {
            self.error(format!(
                "it is a gzip file that is cut short or damaged ({error}); copy it again"
            ))
        })?;
        if bytes.len() as u64 > MOST_BYTES {
            return Err(too_large(&self.path));
        }
        Ok(Self { bytes, ..self })
    }

    /// Runs a library's parser. Some panic on damaged files, and that is the file's fault.
    pub(crate) fn parse<T, E: std::fmt::Display>(
        &self,
        format: &str,
        parser: impl FnOnce() -> Result<T, E>,
    ) -> Result<T, FileError> {
        let damaged = |cause: String| {
            self.error(format!(
                "it is not a valid {format} ({}); export it again",
                crate::text::printable(&cause)
            ))
        };
        match std::panic::catch_unwind(std::panic::AssertUnwindSafe(parser)) {
            Ok(result) => result.map_err(|error| damaged(error.to_string())),
            Err(_) => Err(damaged("its structure is broken".into())),
        }
    }

    pub(crate) fn error(&self, message: impl std::fmt::Display) -> FileError {
        FileError::new(&self.path, message)
    }

    /// The text, without a byte-order mark and with `\n` or `\r\n` ending its lines. Bytes that are
    /// neither UTF-8 nor UTF-16 are read in the likeliest code page, with a note in `warnings`.
    ///
    /// # Errors
    /// It is not text.
    pub fn into_text(self, warnings: &mut Vec<String>) -> Result<String, FileError> {
        let mut found = Vec::new();
        let text = self.decode(&mut found);
        warnings.extend(crate::warnings::texts(&found));
        text
    }

    /// [`Source::into_text`], with its warnings as values.
    pub(crate) fn decode(mut self, warnings: &mut Vec<Warning>) -> Result<String, FileError> {
        let bytes = std::mem::take(&mut self.bytes);
        let mut text = match (Encoding::for_bom(&bytes).map(|found| found.0), &bytes[..]) {
            (Some(encoding), _) => encoding.decode(&bytes).0.into_owned(),
            (None, [1..=255, 0, _, 0, ..]) => UTF_16LE.decode(&bytes).0.into_owned(),
            (None, [0, 1..=255, 0, _, ..]) => UTF_16BE.decode(&bytes).0.into_owned(),
            _ => String::from_utf8(bytes).unwrap_or_else(|error| {
                let bytes = error.as_bytes();
                if let Some(encoding) = declared_encoding(bytes) {
                    return encoding.decode(bytes).0.into_owned();
                }
                let encoding = likeliest_encoding(
                    &bytes[error.utf8_error().valid_up_to().saturating_sub(4096)..],
                );
                let advice = "save it as UTF-8 if names look wrong";
                let cause =
                    format!("it is not UTF-8, and was read as {}; {advice}", encoding.name());
                warnings.push(Warning::new(WarningKind::Guessed, self.error(cause)));
                encoding.decode(bytes).0.into_owned()
            }),
        };
        text.truncate(text.trim_end_matches(['\0', '\u{1a}']).len());
        let head = &text[..text.floor_char_boundary(1 << 16)];
        if head.contains('\0') {
            return Err(self.error(
                "it is not text; save it as CSV, xlsx, GeoJSON, WKT, Shapefile, GeoPackage or KML",
            ));
        }
        if head.contains("\r\r\n") {
            text = text.replace("\r\r\n", "\n");
        } else if head.contains('\r') && !head.contains("\r\n") {
            text = text.replace('\r', "\n");
        }
        Ok(if text.starts_with('\u{feff}') {
            text.trim_start_matches('\u{feff}').into()
        } else {
            text
        })
    }
}

fn too_large(path: &Path) -> FileError {
    FileError::new(
        path,
        "it is larger than the limit of 2 GiB; split it, or drop what is not needed",
    )
}

/// The code page that suits text which is not UTF-8.
pub(crate) fn likeliest_encoding(bytes: &[u8]) -> &'static Encoding {
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(bytes, true);
    detector.guess(None, Utf8Detection::Deny)
}

/// The code page that an XML declaration names.
fn declared_encoding(bytes: &[u8]) -> Option<&'static Encoding> {
    let declaration = bytes.strip_prefix(b"<?xml")?.split(|&byte| byte == b'>').next()?;
    let label = std::str::from_utf8(declaration)
        .ok()?
        .split_once("encoding")?
        .1
        .split(['"', '\''])
        .nth(1)?;
    Encoding::for_label(label.as_bytes())
        .filter(|encoding| encoding.output_encoding() != encoding_rs::UTF_8)
}
