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
pub struct Details(Vec<(&'static str, Detail)>);

impl Details {
    /// Adds a figure, or replaces the one of that name.
    pub fn set(&mut self, name: &'static str, value: impl Into<Detail>) {
        self.0.retain(|(known, _)| *known != name);
        self.0.push((name, value.into()));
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
        self.0.iter().map(|(name, value)| (*name, value))
    }
}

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
