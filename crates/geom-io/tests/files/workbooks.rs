//! A workbook's cells keep their types.

use geom_io::{Decimal, FileError, Sites, Source, TableOptions};

use crate::samples::{xlsx, zipped};

const HEADER: &[&str] = &["'x", "'y", "'r"];

fn radii(bytes: Vec<u8>, decimal: Option<Decimal>) -> Result<Vec<f64>, FileError> {
    let mut options = TableOptions::default();
    options.decimal = decimal;
    let circles = Sites::read(Source::from_bytes("a", bytes), &options)?.circles()?;
    Ok(circles.iter().map(|circle| circle.radius()).collect())
}

#[test]
fn a_number_is_not_read_again_as_text() {
    let book = || {
        xlsx(&[
            ("Notes", &[&["'Made in", "2026", "7"]]),
            ("Sites", &[HEADER, &["0", "0", "1.125"], &["9", "0", "'2,5"]]),
        ])
    };
    assert_eq!(radii(book(), None).unwrap(), [1.125, 2.5]);
    assert_eq!(radii(book(), Some(Decimal::Comma)).unwrap(), [1.125, 2.5]);
}

#[test]
fn a_date_and_a_formula_with_no_value_are_refused_by_name() {
    for (row, word) in [
        (["0", "0", "@45413"], "`2024-05-01`, which is a date"),
        (["=A2", "=B2", "=C2"], "formula"),
    ] {
        let error = radii(xlsx(&[("s", &[HEADER, &["0", "0", "1"], &row])]), None).unwrap_err();
        assert!(error.line() == Some(3) && error.to_string().contains(word), "{error}");
    }
}

#[test]
fn an_open_document_is_read() {
    let cell = |name| {
        format!(
            "<table:table-cell office:value-type=\"string\"><text:p>{name}</text:p></table:table-cell>"
        )
    };
    let content = format!(
        "<office:document-content><table:table table:name=\"s\"><table:table-row>{}</table:table-row><table:table-row>\
         <table:table-cell table:number-columns-repeated=\"3\" office:value-type=\"float\" office:value=\"1.125\"/>\
         </table:table-row></table:table></office:document-content>",
        ["x", "y", "r"].map(cell).concat()
    );
    let files = [
        ("mimetype", "application/vnd.oasis.opendocument.spreadsheet"),
        ("META-INF/manifest.xml", "<manifest/>"),
        ("content.xml", &content),
    ];
    assert_eq!(
        radii(zipped(&files.map(|(name, text)| (name, text.as_bytes()))), None).unwrap(),
        [1.125]
    );
}
