//! The extra figures that a method reports beside its answer.

/// One reported figure.
#[derive(Clone, Debug, PartialEq, serde::Serialize)]
#[serde(untagged)]
#[non_exhaustive]
pub enum Detail {
    /// A count.
    Count(u64),
    /// A measure.
    Number(f64),
    /// Words, such as a device's name.
    Text(String),
}

/// Named figures, in the order reported. They become JSON keys and columns of `trials.csv`.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Details {
    figures: Vec<(&'static str, Detail)>,
    cells: Vec<(crate::Rect, &'static str)>,
}

impl Details {
    /// The cells that the method examined, each with the name of its kind, for a map.
    pub fn cells(&self) -> &[(crate::Rect, &'static str)] {
        &self.cells
    }

    pub(crate) fn set_cells(&mut self, cells: Vec<(crate::Rect, &'static str)>) {
        self.cells = cells;
    }
    /// Adds a figure, or replaces the one of that name.
    pub(crate) fn set(&mut self, name: &'static str, value: impl Into<Detail>) {
        self.figures.retain(|(known, _)| *known != name);
        self.figures.push((name, value.into()));
    }

    /// The figure of that name, if it is a count or a number.
    pub fn number(&self, name: &str) -> Option<f64> {
        match self.iter().find(|(known, _)| *known == name)?.1 {
            Detail::Count(count) => Some(*count as f64),
            Detail::Number(number) => Some(*number),
            Detail::Text(_) => None,
        }
    }

    /// Every figure with its name.
    pub fn iter(&self) -> impl Iterator<Item = (&'static str, &Detail)> {
        self.figures.iter().map(|(name, value)| (*name, value))
    }
}

/// Gives an answer that has a field `details` the ways to fill and to read it.
macro_rules! with_details {
    ($answer:ty) => {
        impl $answer {
            /// Adds a figure of the method's own, such as `standard_error`.
            #[must_use]
            pub fn with_detail(
                mut self,
                name: &'static str,
                value: impl Into<$crate::Detail>,
            ) -> Self {
                self.details.set(name, value);
                self
            }

            /// Adds the cells that the method examined, when the context
            /// [wants them]($crate::Context::wants_cells).
            #[must_use]
            pub fn with_cells(mut self, cells: Vec<($crate::Rect, &'static str)>) -> Self {
                self.details.set_cells(cells);
                self
            }

            /// The method's own figures.
            pub fn details(&self) -> &$crate::Details {
                &self.details
            }
        }
    };
}
pub(crate) use with_details;

impl From<f64> for Detail {
    fn from(number: f64) -> Self {
        Self::Number(number)
    }
}

impl From<u64> for Detail {
    fn from(count: u64) -> Self {
        Self::Count(count)
    }
}

impl From<usize> for Detail {
    fn from(count: usize) -> Self {
        Self::Count(count as u64)
    }
}

impl From<String> for Detail {
    fn from(text: String) -> Self {
        Self::Text(text)
    }
}
