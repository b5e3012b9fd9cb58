//! The error for anything wrong with a file, or with data that a program hands over.

use std::fmt;
use std::path::Path;

use super::message::{Message, Setting};

/// What is wrong with an input, where, and how to mend it. Data that is in no file goes by a name
/// such as `circles`.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub struct InputError {
    file: String,
    line: Option<usize>,
    message: Message,
}

impl InputError {
    /// A fault in the file as a whole. The message gives the cause, then the fix.
    pub fn new(file: impl AsRef<Path>, message: impl fmt::Display) -> Self {
        Self::from_message(file, Message::new(message))
    }

    /// The same for a message that may name settings.
    pub fn from_message(file: impl AsRef<Path>, message: Message) -> Self {
        Self { file: file.as_ref().display().to_string(), line: None, message }
    }

    /// Adds advice that names settings, as [`Message::with_advice`] does.
    #[must_use]
    pub fn with_advice(self, advice: &'static str) -> Self {
        Self { message: self.message.with_advice(advice), ..self }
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

    /// Replaces advice that names a setting of another input. Each row has some settings, and what to
    /// advise instead; the first that applies is taken.
    #[doc(hidden)]
    #[must_use]
    pub fn readvised(self, table: &[(&[&str], &'static str)]) -> Self {
        let named = std::cell::RefCell::new(Vec::new());
        self.worded(|setting| {
            named.borrow_mut().push(setting.name().to_owned());
            String::new()
        });
        let named = named.into_inner();
        match table.iter().find(|row| named.iter().any(|name| row.0.contains(&name.as_str()))) {
            Some((_, advice)) => self.with_advice(advice),
            None => self,
        }
    }

    /// Its text, with each setting as `spell` writes it.
    pub fn worded(&self, spell: impl Fn(Setting) -> String) -> String {
        let place = self.line.map_or_else(String::new, |line| format!(", line {line}"));
        format!("{}{place}: {}", self.file, self.message.worded(spell))
    }
}

impl fmt::Display for InputError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.worded(|setting| setting.to_string()))
    }
}
