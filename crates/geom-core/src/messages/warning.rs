//! What was odd in an input that could still be used.

use std::fmt;

use super::input_error::InputError;
use super::message::Setting;

/// Something odd in an input, which its owner should hear of.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Warning {
    kind: WarningKind,
    about: InputError,
}

/// What a [`Warning`] is about, for a program that acts on some and passes over others.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum WarningKind {
    /// The file left something open, such as its encoding or which sheet is meant, and the
    /// likeliest reading was taken.
    Guessed,
    /// A row that seems to be no circle was read as one.
    SuspectRow,
    /// Features or a setting played no part.
    Unused,
    /// The coordinates or their unit may not mean what they were taken to mean.
    Coordinates,
    /// A ring is faulty or ambiguous, and was given a meaning.
    Ring,
    /// Arcs were replaced by polygons.
    Flattened,
    /// No circle touches the region.
    NoContact,
}

impl Warning {
    /// A warning of this kind. It has a place and a message as an error does.
    pub fn new(kind: WarningKind, about: InputError) -> Self {
        Self { kind, about }
    }

    /// What it is about.
    pub fn kind(&self) -> WarningKind {
        self.kind
    }

    /// The same with other advice, as [`InputError::readvised`] gives it.
    #[doc(hidden)]
    #[must_use]
    pub fn readvised(self, table: &[(&[&str], &'static str)]) -> Self {
        Self { about: self.about.readvised(table), ..self }
    }

    /// Its text, with each setting as `spell` writes it.
    pub fn worded(&self, spell: impl Fn(Setting) -> String) -> String {
        self.about.worded(spell)
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.about.fmt(f)
    }
}
