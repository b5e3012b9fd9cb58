//! Users' text and numbers, made safe and readable for pages, pictures and spreadsheets.

use std::borrow::Cow;

pub use geom_core::kernel::messages::{excerpt, printable};

/// The line, counted from 1, that holds the byte at `offset`.
pub fn line_at(text: &str, offset: usize) -> usize {
    1 + text.as_bytes()[..offset.min(text.len())].iter().filter(|&&byte| byte == b'\n').count()
}

/// Text for HTML or SVG, in an element or in quotes.
pub fn markup(text: &str) -> String {
    let text = printable(text).replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;");
    text.replace('"', "&quot;").replace('\'', "&#39;")
}

/// Text for a CSV cell: an apostrophe goes before what a spreadsheet would run as a formula.
pub fn cell(text: &str) -> Cow<'_, str> {
    if needs_guard(text) { format!("'{text}").into() } else { text.into() }
}

/// Undoes [`cell`].
pub fn from_cell(text: &str) -> &str {
    text.strip_prefix('\'').filter(|rest| needs_guard(rest)).unwrap_or(text)
}

fn needs_guard(text: &str) -> bool {
    let bare = text.trim_start_matches('\'');
    let formula =
        bare.starts_with(['\t', '\r']) || bare.trim_start().starts_with(['=', '+', '-', '@']);
    formula && !text.parse::<f64>().is_ok_and(f64::is_finite)
}

/// The shortest text that reads back as the same number.
pub fn exact(number: f64) -> String {
    if number == 0.0 || (1e-5..1e16).contains(&number.abs()) {
        let mut buffer = ryu::Buffer::new();
        let text = buffer.format_finite(number + 0.0);
        text.strip_suffix(".0").unwrap_or(text).into()
    } else {
        format!("{number:e}")
    }
}

/// A number to this many significant digits, for people.
pub fn rounded(number: f64, digits: usize) -> String {
    // No double has more digits than this, written out in full.
    let digits = digits.min(767);
    let scientific = format!("{number:.*e}", digits.saturating_sub(1));
    let exponent: i32 = scientific.rsplit('e').next().and_then(|e| e.parse().ok()).unwrap_or(0);
    if number == 0.0 || (number.fract() == 0.0 && number.abs() < 1e9) {
        exact(number)
    } else if (-3..9).contains(&exponent) {
        format!("{number:.*}", (digits as i32 - 1 - exponent).max(0) as usize)
    } else {
        scientific
    }
}

/// Rows as aligned columns. A column whose cells all start like numbers is set to the right.
pub fn columns(rows: &[Vec<String>]) -> String {
    let count = rows.iter().map(Vec::len).max().unwrap_or(0);
    let cells = |column: usize| rows.iter().filter_map(move |row| row.get(column));
    let widths: Vec<usize> =
        (0..count).map(|i| cells(i).map(|cell| cell.chars().count()).max().unwrap_or(0)).collect();
    let numeric = |cell: &String| {
        cell.is_empty() || cell.starts_with(|c: char| c.is_ascii_digit() || "-–<".contains(c))
    };
    let right: Vec<bool> = (0..count).map(|i| i > 0 && cells(i).skip(1).all(numeric)).collect();
    let line = |row: &Vec<String>| {
        let pad = |(i, cell): (usize, &String)| {
            // A width in a format string may not pass 65,535.
            let room = " ".repeat(widths[i] - cell.chars().count());
            if right[i] { room + &printable(cell) } else { printable(cell) + &room }
        };
        row.iter().enumerate().map(pad).collect::<Vec<_>>().join("  ").trim_end().to_owned() + "\n"
    };
    rows.iter().map(line).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_column_may_be_of_any_width() {
        let text = columns(&[vec!["a".into(), "b".into()], vec!["x".repeat(70_000), "1".into()]]);
        assert_eq!(text.lines().map(str::len).collect::<Vec<_>>(), [70_003; 2]);
    }

    #[test]
    fn formulas_are_disarmed_and_come_back() {
        assert_eq!(cell("=1+1"), "'=1+1");
        assert_eq!(cell("-1.5e-3"), "-1.5e-3");
        for text in ["=A1", "'=A1", " @x", "-north", "'plain", "+1"] {
            assert_eq!(from_cell(&cell(text)), text);
        }
    }

    #[test]
    fn exact_numbers_have_no_needless_digit() {
        let shown = [-0.0, 3.0, 0.1, 1e-5, 9e-6, 9e15, 1e16].map(exact);
        assert_eq!(shown, ["0", "3", "0.1", "0.00001", "9e-6", "9000000000000000", "1e16"]);
    }

    #[test]
    fn numbers_are_rounded_to_their_digits() {
        let shown = [17.401_54, 0.012_345_6, 1.234_56e-7, 7_802_061.7, 3.0, 0.999_99]
            .map(|n| rounded(n, 4));
        assert_eq!(shown, ["17.40", "0.01235", "1.235e-7", "7802062", "3", "1.000"]);
    }
}
