//! Rows of cells, parted by a character or by runs of spaces.

use csv::{Reader, ReaderBuilder, StringRecord};

use super::cell::Cells;

/// The separators that are tried, in order. A space stands for any run of white space.
pub(crate) const DELIMITERS: [u8; 5] = [b',', b';', b'\t', b'|', b' '];

/// A cursor over the rows that are not blank.
pub(crate) struct Records<'a> {
    text: &'a str,
    delimiter: u8,
    reader: Reader<&'a [u8]>,
    record: StringRecord,
    /// Where the next row starts.
    offset: usize,
    row: &'a str,
}

impl<'a> Records<'a> {
    pub(super) fn new(text: &'a str, delimiter: u8) -> Self {
        let reader = ReaderBuilder::new()
            .delimiter(delimiter)
            .has_headers(false)
            .flexible(true)
            .from_reader(text.as_bytes());
        Self { text, delimiter, reader, record: StringRecord::new(), offset: 0, row: "" }
    }

    /// Moves to the next row, and returns its offset in the text.
    pub(super) fn advance(&mut self) -> Option<usize> {
        loop {
            let rest = self.text.get(self.offset..)?.trim_start_matches(['\r', '\n']);
            let start = self.text.len() - rest.len();
            if self.delimiter == b' ' {
                let line = rest.split_inclusive('\n').next()?;
                self.offset = start + line.len();
                self.split_at_spaces(line);
            } else {
                // Text in memory cannot fail to be read, and it is cut at ASCII characters only.
                self.reader.read_record(&mut self.record).ok().filter(|&more| more)?;
                self.offset = self.reader.position().byte() as usize;
            }
            self.row = self.text.get(start..self.offset).unwrap_or_default();
            if self.cells().any(|field| !field.is_empty()) {
                return Some(start);
            }
        }
    }

    fn split_at_spaces(&mut self, line: &str) {
        self.record.clear();
        for (place, part) in line.split('"').enumerate() {
            if place % 2 == 1 {
                self.record.push_field(part);
            } else {
                part.split_ascii_whitespace().for_each(|word| self.record.push_field(word));
            }
        }
    }

    /// The offset at which the next row starts.
    pub(super) fn end(&self) -> usize {
        self.offset
    }

    pub(super) fn len(&self) -> usize {
        self.record.len()
    }

    pub(crate) fn cells(&self) -> impl Iterator<Item = &str> {
        (0..self.len()).map(|place| self.cell(place))
    }

    /// The row as a header. Between spaces, a leading `#` and a unit in brackets are not columns.
    pub(super) fn as_names(&self) -> Vec<String> {
        let mut names: Vec<String> = Vec::new();
        for cell in self.cells() {
            let is_open =
                |name: &str| name.matches(['(', '[']).count() > name.matches([')', ']']).count();
            match names.last_mut() {
                None if self.delimiter == b' ' && cell == "#" => {}
                Some(last)
                    if self.delimiter == b' '
                        && (cell.starts_with(['(', '[']) || is_open(last)) =>
                {
                    *last = format!("{last} {cell}")
                }
                _ => names.push(cell.to_owned()),
            }
        }
        names
    }

    /// Whether the row starts with `#`, and not with a spreadsheet's error such as `#N/A`.
    #[inline]
    pub(super) fn is_hashed(&self) -> bool {
        const ERRORS: [&str; 7] =
            ["#N/A", "#VALUE!", "#REF!", "#DIV/0!", "#NAME?", "#NUM!", "#NULL!"];
        self.record.as_slice().trim_start().starts_with('#')
            && self.cell(0).starts_with('#')
            && !ERRORS.contains(&self.cell(0))
    }

    /// Whether the row is a comment or a row of hashtags. One that holds numbers after an id such
    /// as `#7` is not.
    pub(super) fn is_remark(&self) -> bool {
        let has_id = || {
            let is_tagged = self.cells().all(|cell| cell.is_empty() || cell.starts_with('#'));
            let starts_id = self.cell(0).trim_start_matches('#').starts_with(char::is_alphanumeric);
            self.delimiter != b' ' && starts_id && self.len() > 2 && !is_tagged
        };
        self.is_hashed() && !has_id()
    }

    /// Whether the row only frames the table: a rule, a fence of Markdown, or psql's `(4 rows)`.
    pub(super) fn is_rule(&self) -> bool {
        let row = self.row.trim();
        let is_count = row.starts_with('(') && (row.ends_with(" rows)") || row.ends_with(" row)"));
        let is_drawn = (row.contains("--") || row.contains("=="))
            && row.chars().all(|c| "-=+:|,;\" \t".contains(c));
        is_drawn || is_count || row.starts_with("```")
    }

    /// Whether a quote, such as a ditto mark, has taken in what should be other cells or rows.
    /// `places` are the columns of numbers.
    #[inline]
    pub(super) fn has_stray_quote(&self, width: usize, places: &[usize]) -> bool {
        let (delimiter, cells) = (char::from(self.delimiter), self.record.as_slice());
        if self.delimiter == b' ' || (self.len() >= width && !cells.contains('\n')) {
            return false;
        }
        let is_row = |line: &&str| {
            let cells: Vec<&str> = line.split(delimiter).collect();
            let has_number =
                |place: &usize| super::number::looks_numeric(cells.cell(*place).trim());
            cells.len() >= width && places.iter().any(has_number)
        };
        let is_between_marks = |cell: &str| {
            !cell.is_empty()
                && cell.trim_matches([delimiter, ' ']).is_empty()
                && cell.contains(delimiter)
        };
        let is_unclosed =
            self.row.matches('"').count() % 2 == 1 && self.row.trim_end().contains('\n');
        self.row.lines().filter(is_row).count() > 1
            || is_unclosed
            || (self.len() < width && self.record.iter().any(is_between_marks))
    }
}

impl Cells for Records<'_> {
    #[inline]
    fn cell(&self, place: usize) -> &str {
        let field = self.record.get(place).unwrap_or_default();
        if matches!(field.as_bytes(), [b'#'..=b'z', .., b'#'..=b'z'] | [b'#'..=b'z']) {
            return field;
        }
        let field =
            field.trim_matches(|c: char| c.is_whitespace() || matches!(c, '\u{200b}' | '\u{feff}'));
        // Padding before a quote hides it from the CSV reader.
        field.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')).unwrap_or(field)
    }
}
