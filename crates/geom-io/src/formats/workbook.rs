//! A workbook's sheets as text, with a line for each row so that lines are row numbers.

use std::io::Cursor;

use calamine::{Data, Ods, Reader, SheetType, SheetVisible, Sheets as Workbook, Xls, Xlsx};
use geom_core::suggestion;

use crate::archive::Archive;
use crate::source::MOST_BYTES;
use crate::table::{Origin, Sheets, cell};
use crate::{FileError, Source};

type Failure = Box<dyn std::error::Error>;

#[derive(Clone, Copy)]
pub(crate) enum Kind {
    Xlsx,
    Ods,
    Xls,
}

/// The sheet of that name, or else all that have cells, the hidden ones last.
pub(crate) fn read(source: &Source, kind: Kind, wanted: Option<&str>) -> Result<Sheets, FileError> {
    if source.is_zip() {
        Archive::open(source)?.check_sizes()?;
    }
    let bytes = Cursor::new(&source.bytes[..]);
    let mut workbook = source.parse("workbook", || -> Result<_, Failure> {
        Ok(match kind {
            Kind::Xlsx => Workbook::Xlsx(Xlsx::new(bytes)?),
            Kind::Ods => Workbook::Ods(Ods::new(bytes)?),
            Kind::Xls => Workbook::Xls(Xls::new(bytes)?),
        })
    })?;
    let mut listed = workbook.sheets_metadata().to_vec();
    listed.retain(|sheet| sheet.typ == SheetType::WorkSheet);
    listed.sort_by_key(|sheet| sheet.visible != SheetVisible::Visible);
    let mut names: Vec<String> = listed.into_iter().map(|sheet| sheet.name).collect();
    if let Some(wanted) = wanted {
        let found =
            names.iter().find(|name| name.trim().to_lowercase() == wanted.trim().to_lowercase());
        let advice = || suggestion(wanted, names.iter().map(String::as_str));
        names =
            vec![found.cloned().ok_or_else(|| {
                source.error(format!("there is no sheet `{wanted}`; {}", advice()))
            })?];
    }
    let sheet = |name: String| {
        Ok((Some(name.clone()), source.parse("workbook", || text_of(&mut workbook, &name))?))
    };
    let sheets = names.into_iter().map(sheet).collect::<Result<_, FileError>>()?;
    Ok(Sheets { path: source.path.clone(), origin: Origin::Workbook, sheets, warnings: Vec::new() })
}

fn text_of(workbook: &mut Workbook<Cursor<&[u8]>>, name: &str) -> Result<String, Failure> {
    let mut grid = Grid::default();
    if let Workbook::Xlsx(workbook) = workbook {
        // A cell at a time, as one stray cell far away would make a range of billions.
        let mut cells = workbook.worksheet_cells_reader(name)?;
        while let Some(found) = cells.next_cell_with_formula()? {
            match Data::from(found.value) {
                Data::Empty if found.formula.is_some() => {
                    grid.put(found.pos, cell::BARE_FORMULA)?
                }
                value => grid.put(found.pos, &typed(&value))?,
            }
        }
    } else {
        let (values, formulas) =
            (workbook.worksheet_range(name)?, workbook.worksheet_formula(name)?);
        let mut cells = std::collections::BTreeMap::new();
        let place = |start: Option<(u32, u32)>, row: usize, column: usize| {
            start.map_or((0, 0), |start| (start.0 + row as u32, start.1 + column as u32))
        };
        cells.extend(formulas.used_cells().map(|(row, column, _)| {
            (place(formulas.start(), row, column), cell::BARE_FORMULA.into())
        }));
        cells.extend(
            values
                .used_cells()
                .map(|(row, column, value)| (place(values.start(), row, column), typed(value))),
        );
        cells.into_iter().try_for_each(|(at, text): (_, String)| grid.put(at, &text))?;
    }
    Ok(grid.text)
}

fn typed(value: &Data) -> String {
    match value {
        Data::Empty => String::new(),
        Data::Int(number) => cell::from_digits(number),
        Data::Float(number) => cell::from_number(*number),
        Data::DateTime(date) if date.is_datetime() && (0.0..3e6).contains(&date.as_f64()) => {
            let (year, month, day, ..) = date.to_ymd_hms_milli();
            cell::from_date(format!("{year}-{month:02}-{day:02}"))
        }
        Data::DateTime(_) | Data::DateTimeIso(_) | Data::DurationIso(_) => {
            cell::from_date(crate::text::printable(&value.to_string()))
        }
        _ => cell::from_text(&value.to_string()),
    }
}

/// Cells with tabs between them.
#[derive(Default)]
struct Grid {
    text: String,
    at: (u32, u32),
}

impl Grid {
    fn put(&mut self, (row, column): (u32, u32), cell: &str) -> Result<(), Failure> {
        if cell.is_empty() {
            return Ok(());
        } else if (row, column) < self.at
            || row > 1 << 20
            || column > 1 << 14
            || self.text.len() as u64 > MOST_BYTES
        {
            return Err("its cells are out of order, or pass the limit of 2 GiB".into());
        }
        self.text.extend(std::iter::repeat_n('\n', (row - self.at.0) as usize));
        self.text.extend(std::iter::repeat_n(
            '\t',
            (column - if row > self.at.0 { 0 } else { self.at.1 }) as usize,
        ));
        self.text.push_str(cell);
        self.at = (row, column);
        Ok(())
    }
}
