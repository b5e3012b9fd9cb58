//! Numbers as people write them: with decimal commas, grouped digits and typographic signs.

use geom_core::Message;

use super::cell::{self, Fault};
use crate::Length;

/// The mark between a number's whole part and its fraction.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Decimal {
    /// `1,234.5`
    Point,
    /// `1.234,5`
    Comma,
}

/// A file's decimal mark; none if nothing in it tells.
#[derive(Clone, Copy)]
pub(crate) struct Style(Option<Decimal>);

impl Style {
    pub(super) const POINT: Self = Self(Some(Decimal::Point));

    /// The same, for a number whose commas have been made points.
    pub(super) fn with_point(self) -> Self {
        Self(self.0.map(|_| Decimal::Point))
    }

    pub(crate) fn is_known(self) -> bool {
        self.0.is_some()
    }

    /// A cell whose dot may as well mark thousands, as nothing tells the decimal mark.
    pub(crate) fn dot_in_doubt<'a>(self, cells: &[&'a str]) -> Option<&'a str> {
        cells
            .iter()
            .copied()
            .find(|cell| !self.is_known() && cell.contains('.') && ungrouped(cell, '.').is_some())
    }

    /// A count such as `1.200`, if all of the column can be read as whole numbers with dots for thousands.
    /// Its last zero shows that it was no number before it was text.
    pub(crate) fn dot_for_thousands<'a>(self, cells: &[&'a str]) -> Option<&'a str> {
        let is_grouped = |cell: &&str| !looks_numeric(cell) || ungrouped(cell, '.').is_some();
        let found = cells
            .iter()
            .copied()
            .find(|cell| cell.contains('.') && cell.ends_with('0') && looks_numeric(cell));
        found.filter(|_| !self.has_commas() && cells.iter().all(is_grouped))
    }

    pub(super) fn has_commas(self) -> bool {
        self.0 == Some(Decimal::Comma)
    }

    /// A mark that cannot be grouping thousands is the decimal one. Failing that, semicolons
    /// between cells go with decimal commas.
    pub(crate) fn find(given: Option<Decimal>, delimiter: u8, cells: &[&str]) -> Self {
        let shows = |mark: char| {
            let numbers = cells.iter().filter(|cell| {
                cell.contains(mark) && cell::number(cell).is_none() && looks_numeric(cell)
            });
            numbers.filter(|cell| ungrouped(Length::split(&tidy(cell)).0, mark).is_none()).count()
        };
        let commas = || cells.iter().any(|cell| cell.contains(','));
        Self(given.or(match (shows('.'), shows(',')) {
            (0, 0) => (delimiter == b';' && commas()).then_some(Decimal::Comma),
            (points, commas) => {
                Some(if points >= commas { Decimal::Point } else { Decimal::Comma })
            }
        }))
    }
}

/// Whether a cell is meant as a number, readable or not.
pub(super) fn looks_numeric(cell: &str) -> bool {
    if cell::number(cell).is_some() {
        return true;
    }
    let cell = tidy(cell);
    let digits = Length::split(&cell).0.trim_matches(['N', 'S', 'E', 'W']);
    let lettered = digits.len() < cell.len()
        && cell.starts_with(char::is_alphabetic)
        && !cell.contains(['.', ',', '°']);
    let allowed = |c: char| c.is_ascii_digit() || "+-.,eE°'\"′″:".contains(c);
    digits.contains(|c: char| c.is_ascii_digit())
        && digits.chars().all(allowed)
        && !lettered
        && digits.matches(',').count() < 2
        || cell.parse::<f64>().is_ok_and(|number| !number.is_finite())
}

/// The cell with typographic signs and full-width digits made plain.
pub(super) fn tidy(cell: &str) -> String {
    let plain = |c: char| match c {
        '−' | '–' | '‐' | '‑' => '-',
        '’' | '´' => '\'',
        '”' => '"',
        'º' | '˚' => '°',
        '\u{a0}' | '\u{202f}' | '\u{2009}' => ' ',
        '！'..='～' => char::from((c as u32 - 0xfee0) as u8),
        _ => c,
    };
    // Programs write `="…"` to keep a spreadsheet from rounding a number.
    let cell = cell.strip_prefix("=\"").and_then(|rest| rest.strip_suffix('"')).unwrap_or(cell);
    crate::text::from_cell(cell.trim_start_matches('\'')).chars().map(plain).collect()
}

/// The number without `mark`, if that only parts its whole digits into thousands.
fn ungrouped(number: &str, mark: char) -> Option<String> {
    let unsigned = number.trim_start_matches(['+', '-']);
    let end = unsigned.find(|c: char| !c.is_ascii_digit() && c != mark).unwrap_or(unsigned.len());
    let mut groups = unsigned[..end].split(mark);
    let leads = groups
        .next()
        .is_some_and(|first| (1..=3).contains(&first.len()) && !first.starts_with('0'));
    let rest = &unsigned[end..];
    let closes = (rest.is_empty() || rest.starts_with(['.', ','])) && !rest.contains(mark);
    (leads && closes && groups.all(|group| group.len() == 3)).then(|| number.replace(mark, ""))
}

/// The weight in a cell of the column of this name.
pub(crate) fn count(name: &str, cell: &str, style: Style) -> Result<f64, Fault> {
    let checked = |value: f64| match value {
        0.0..=1e150 => Ok(value + 0.0),
        ..0.0 => Err(Fault::Fatal(
            "and a weight cannot be negative; if that marks no data, blank it".into(),
        )),
        _ => Err("which is not a number; correct it".into()),
    };
    cell::number(cell)
        .map_or_else(|| decimal(&tidy(cell), style), Ok)
        .and_then(checked)
        .map_err(|fault| cell::blame(name, cell, fault))
}

/// The number. A fault completes the sentence "`x` is `…`, ".
pub(super) fn decimal(number: &str, style: Style) -> Result<f64, Fault> {
    let spaced = [' ', '\'']
        .into_iter()
        .find_map(|mark| number.contains(mark).then(|| ungrouped(number, mark))?);
    let number = spaced.as_deref().unwrap_or(number);
    let (point, group) = if style.0 == Some(Decimal::Comma) { (',', '.') } else { ('.', ',') };
    let bare = if number.contains(group) { ungrouped(number, group) } else { Some(number.into()) };
    match bare.map(|bare| bare.replace(point, ".").parse()) {
        Some(Ok(_)) if style.0.is_none() && number.contains(',') && !number.contains('.') => {
            Err(Fault::Fatal(
                Message::new("where the comma may mark decimals or thousands")
                    .with_advice("say which with {decimal=comma} or {decimal=point}"),
            ))
        }
        Some(Ok(value)) => Ok(value),
        None if number.replace(group, ".").parse::<f64>().is_ok() => Err(Fault::Fatal(
            format!("but the file's decimal mark is `{point}`; use one mark throughout").into(),
        )),
        _ => Err("which is not a number; correct it".into()),
    }
}
