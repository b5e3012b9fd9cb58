//! Rows of cells, parted by a character or by runs of spaces.

use csv::{Reader, ReaderBuilder, StringRecord};

/// The separators that are tried, in order. A space stands for any run of white space.
pub(super) const DELIMITERS: [u8; 5] = [b',', b';', b'\t', b'|', b' '];

/// A cursor over the rows that are not blank.
pub(super) struct Records<'a> {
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
            if self.fields().any(|field| !field.is_empty()) {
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

    /// A cell without its padding; empty if the row is short.
    #[inline]
    pub(super) fn field(&self, place: usize) -> &str {
        let field = self.record.get(place).unwrap_or_default();
        if matches!(field.as_bytes(), [b'#'..=b'z', .., b'#'..=b'z'] | [b'#'..=b'z']) {
            return field;
        }
        let field =
            field.trim_matches(|c: char| c.is_whitespace() || matches!(c, '\u{200b}' | '\u{feff}'));
        // Padding before a quote hides it from the CSV reader.
        field.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')).unwrap_or(field)
    }

    pub(super) fn fields(&self) -> impl Iterator<Item = &str> {
        (0..self.len()).map(|place| self.field(place))
    }

    /// Whether the row is a comment. One that holds numbers after an id such as `#7` is not.
    pub(super) fn is_remark(&self) -> bool {
        let first = self.field(0);
        let bare = first.trim_start_matches('#');
        let is_id =
            self.delimiter != b' ' && bare.starts_with(char::is_alphanumeric) && self.len() > 2;
        bare.len() < first.len() && !is_id
    }

    /// Whether a quoted cell has a line that looks like a whole row of `width` cells.
    #[inline]
    pub(super) fn swallows_rows(&self, width: usize) -> bool {
        let is_row = |line: &str| {
            let cells = line.split(char::from(self.delimiter));
            cells.clone().count() == width
                && cells.filter(|cell| cell.trim().parse::<f64>().is_ok()).count() > 1
        };
        self.row.len() > self.record.as_slice().len() + self.len() + 1
            && self.record.iter().any(|field| field.lines().skip(1).any(is_row))
            || self.row.matches('"').count() == 1 && self.row.trim_end().contains('\n')
    }
}
