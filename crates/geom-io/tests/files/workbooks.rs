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

#[test]
fn weights_come_from_the_sheet_that_has_their_field() {
    let clinics: &[&[&str]] = &[&["'x", "'y"], &["0", "0"]];
    let book =
        xlsx(&[("Clinics", clinics), ("Villages", &[&["'x", "'y", "'pop"], &["1", "1", "70"]])]);
    let read = |field: Option<&str>| {
        let mut options = geom_io::WeightOptions::default();
        options.field = field.map(String::from);
        let source = geom_io::WeightSource::InMemory(Source::from_bytes("a.xlsx", book.clone()));
        let file = source.read(&options, geom_io::Space::Plane).unwrap();
        (
            file.summary.layer.unwrap(),
            file.warnings.iter().map(ToString::to_string).collect::<String>(),
        )
    };
    assert_eq!(read(Some("pop")), ("Villages".into(), String::new()));
    assert!(read(None).0 == "Clinics" && read(None).1.contains("weights_layer"));
}

#[test]
fn blank_rows_have_a_position_but_no_number() {
    let book = xlsx(&[("s", &[HEADER, &["0", "0", "1"], &[], &[], &["5", "0", "1"]])]);
    let text = b"x,y,r\r\n0,0,1\r\n,,\r\n\r\n# a remark\r\n5,0,1\r\n,,\r\n".to_vec();
    for (name, bytes) in [("a.xlsx", book), ("a.csv", text)] {
        let sites = Sites::read(Source::from_bytes(name, bytes), &TableOptions::default()).unwrap();
        assert_eq!(
            ([sites.position(0), sites.position(1)], sites.id(1)),
            ([0, 3], "2".into()),
            "{name}"
        );
    }
}
