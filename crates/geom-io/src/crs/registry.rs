//! The systems and datums of the EPSG dataset and of Esri. `scripts/make_crs_table.py` writes the
//! table, and gives its layout.

use std::io::Read;
use std::sync::LazyLock;

use super::datum::{Datum, Shift};
use super::definition::{Definition, Projection};

static TABLE: LazyLock<String> = LazyLock::new(|| {
    let mut text = String::new();
    flate2::read::GzDecoder::new(&include_bytes!("../../data/systems.tsv.gz")[..])
        .read_to_string(&mut text)
        .expect("the table is gzipped text");
    text
});

/// The cells of the line that starts so, after that start.
fn cells(start: &str) -> Option<Vec<&'static str>> {
    Some(TABLE.lines().find_map(|line| line.strip_prefix(start))?.split('\t').collect())
}

/// The system of this code. The two authorities' numbers are often taken for each other's.
pub(super) fn system(code: u32) -> Option<Definition> {
    let code = match code {
        4326 | 4979 => return Some(Definition::wgs84()),
        // Web Mercator went by these before it had its own.
        3785 | 102_100 | 102_113 | 900_913 => 3857,
        _ => code,
    };
    let (code, cells) = ["EPSG", "ESRI"].into_iter().find_map(|authority| {
        Some((format!("{authority}:{code}"), cells(&format!("S\t{authority}:{code}\t"))?))
    })?;
    let [name, datum, meridian, unit, projection] = cells[..] else { return None };
    Some(Definition {
        name: name.into(),
        code: Some(code),
        datum: datum_of(datum)?,
        meridian: meridian.parse().ok()?,
        unit: unit.parse().ok()?,
        projection: (projection.strip_prefix('!'))
            .map_or_else(|| Projection::from_parameters(projection), Projection::unknown_method),
    })
}

/// The datum of the geographic system of this code.
pub(super) fn datum_of(code: &str) -> Option<Datum> {
    datum_in(&cells(&format!("D\t{code}\t"))?)
}

fn datum_in(cells: &[&str]) -> Option<Datum> {
    let [major, minor, _, shifts] = cells else { return None };
    let shift = |text: &str| {
        let numbers: Vec<f64> = text.split(',').flat_map(str::parse).collect();
        Some(Shift {
            area: *numbers.first_chunk()?,
            accuracy: *numbers.get(4)?,
            terms: *numbers.last_chunk()?,
        })
    };
    Some(Datum {
        axes: [major.parse().ok()?, minor.parse().ok()?],
        shifts: shifts.split_whitespace().map(shift).collect::<Option<_>>()?,
        is_known: true,
    })
}

/// The datums that go by this name, or whose geographic systems do, in EPSG's or Esri's spelling.
pub(super) fn datums_named(name: &str) -> impl Iterator<Item = Datum> {
    let key = key(name);
    let lines = TABLE.lines().map_while(|line| line.strip_prefix("D\t"));
    lines.filter_map(move |line| {
        let cells: Vec<&str> = line.split('\t').skip(1).collect();
        cells.get(2)?.split(' ').any(|own| own == key).then(|| datum_in(&cells))?
    })
}

/// A name with only its letters and digits, in lower case, and without Esri's prefixes.
pub(super) fn key(name: &str) -> String {
    let name = name.to_ascii_lowercase();
    let bare = name.strip_prefix("d_").or(name.strip_prefix("gcs_")).unwrap_or(&name);
    bare.chars().filter(char::is_ascii_alphanumeric).collect()
}
