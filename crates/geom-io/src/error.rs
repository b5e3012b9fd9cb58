//! The error for anything wrong with a file.

use std::fmt;
use std::path::Path;

/// What is wrong with a file, where, and how to mend it.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub struct FileError {
    file: String,
    line: Option<usize>,
    message: String,
}

impl FileError {
    /// A fault in the file as a whole. The message gives the cause, then the fix.
    pub fn new(file: impl AsRef<Path>, message: impl fmt::Display) -> Self {
        Self { file: file.as_ref().display().to_string(), line: None, message: message.to_string() }
    }

    /// Places the fault on a line, counted from 1.
    #[must_use]
    pub fn at_line(self, line: impl Into<Option<usize>>) -> Self {
        Self { line: line.into(), ..self }
    }

    /// A failure to read the file.
    pub fn reading(file: impl AsRef<Path>, error: &std::io::Error) -> Self {
        Self::new(file, format!("cannot read it: {error}; check the path and its permissions"))
    }

    /// A failure to write the file.
    pub fn writing(file: impl AsRef<Path>, error: &std::io::Error) -> Self {
        Self::new(
            file,
            format!(
                "cannot write it: {error}; check the folder, its permissions and the free space"
            ),
        )
    }

    /// The line at fault, if it is known.
    pub fn line(&self) -> Option<usize> {
        self.line
    }
}

impl fmt::Display for FileError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.line {
            Some(line) => write!(f, "{}, line {line}: {}", self.file, self.message),
            None => write!(f, "{}: {}", self.file, self.message),
        }
    }
}
