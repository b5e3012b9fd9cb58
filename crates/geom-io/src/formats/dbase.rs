//! A Shapefile's dBASE table. Its cells are kept as they are written: the library for it would
//! round long ids to doubles, and refuse a file for an empty date.

use geom_core::Warning;

use super::code_page::CodePage;
use crate::filter::canonical;
use crate::table::cell;
use crate::{FileError, Source};

/// Names with their cells.
type Fields = Vec<(String, String)>;

/// The file's header and each field's description have this many bytes.
const BLOCK: usize = 32;

/// Each record; none for one that is marked as deleted. `label` is the text of the `.cpg` file.
pub(super) fn read(
    table: &Source,
    label: Option<&str>,
    warnings: &mut Vec<Warning>,
) -> Result<Vec<Option<Fields>>, FileError> {
    let (header, body, width) =
        table.parse("dBASE table", || parts(&table.bytes).ok_or("it is cut short"))?;
    let page = CodePage::find(table, label, header[29], body, warnings);
    let descriptions =
        header[BLOCK..].as_chunks::<BLOCK>().0.iter().take_while(|field| field[0] != b'\r');
    let (mut fields, mut start) = (Vec::new(), 1);
    for field in descriptions {
        let name = field[..11].split(|&byte| byte == 0).next().unwrap_or_default();
        let end = start + usize::from(field[16]);
        fields.push((page.decode(name).trim().to_owned(), field[11], start..end));
        start = end;
    }
    if start > width {
        return Err(table.error("its fields are wider than its records; export the layer again"));
    }
    let record = |bytes: &[u8]| {
        let cells = fields
            .iter()
            .map(|(name, kind, range)| (name.clone(), value(*kind, &bytes[range.clone()], &page)));
        (bytes[0] != b'*').then(|| cells.collect())
    };
    Ok(body.chunks(width).map(record).collect())
}

/// The header, the records, and the bytes in each.
fn parts(bytes: &[u8]) -> Option<(&[u8], &[u8], usize)> {
    let start = bytes.first_chunk::<BLOCK>()?;
    let count = u32::from_le_bytes(*start[4..].first_chunk()?) as usize;
    let [length, width] =
        [8, 10].map(|at| usize::from(u16::from_le_bytes([start[at], start[at + 1]])));
    let (header, rest) = bytes.split_at_checked(length.max(BLOCK))?;
    Some((header, rest.get(..count * width)?, width.max(1)))
}

fn value(kind: u8, bytes: &[u8], page: &CodePage) -> String {
    let text =
        || page.decode(bytes.split(|&byte| byte == 0).next().unwrap_or_default()).trim().to_owned();
    match (kind, bytes) {
        // Stars fill a number that is missing.
        (b'N' | b'F', _) => {
            canonical(&text().replace(',', ".")).map(cell::from_digits).unwrap_or_default()
        }
        (b'I', &[a, b, c, d]) => cell::from_digits(i32::from_le_bytes([a, b, c, d])),
        (b'B', _) if bytes.len() == 8 => bytes
            .first_chunk()
            .map(|&bytes| cell::from_number(f64::from_le_bytes(bytes)))
            .unwrap_or_default(),
        (b'L', [b'T' | b't' | b'Y' | b'y']) => "true".into(),
        (b'L', [b'F' | b'f' | b'N' | b'n']) => "false".into(),
        (b'D', _) if !text().trim_matches('0').is_empty() => cell::from_date(text()),
        (b'C', _) => text(),
        _ => String::new(),
    }
}
