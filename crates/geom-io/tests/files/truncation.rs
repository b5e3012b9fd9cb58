//! A file that is cut short at any byte gives the whole answer or an error.

use geom_io::{Layer, LayerOptions, Length, Sites, Source, TableOptions};

use crate::samples::{SQUARES, containers, dbase, shapefile};

/// The region's area, or else the circles' count.
fn answer(source: Source) -> Option<f64> {
    let region =
        Layer::read(source.clone(), &LayerOptions::default()).and_then(|mut layer| layer.region());
    let mut options = TableOptions::default();
    options.default_radius = Some(Length::km(1.0));
    region
        .map(|region| region.area())
        .or_else(|_| Sites::read(source, &options).map(|sites| sites.len() as f64))
        .ok()
}

#[test]
fn in_every_format() {
    for (name, bytes) in containers() {
        let whole = answer(Source::from_bytes(name, bytes.clone()));
        assert!(whole.is_some(), "{name}");
        for length in 0..bytes.len() {
            let cut = answer(Source::from_bytes(name, &bytes[..length]));
            assert!(cut.is_none() || cut == whole, "{name} at {length}: {cut:?}");
        }
    }
}

#[test]
fn in_every_file_of_a_shapefile() {
    let ([shapes, index], folder) = (shapefile(&SQUARES), tempfile::tempdir().unwrap());
    let files = [("a.shp", shapes), ("a.shx", index), ("a.dbf", dbase(0, b'C', &[b" a", b"*b"]))];
    let write = |name: &str, bytes: &[u8]| std::fs::write(folder.path().join(name), bytes).unwrap();
    files.iter().for_each(|(name, bytes)| write(name, bytes));
    for (name, bytes) in &files {
        for length in 0..=bytes.len() {
            write(name, &bytes[..length]);
            let found = answer(Source::open(folder.path().join("a.shp")).unwrap());
            assert_eq!(found, (length == bytes.len()).then_some(1.0), "{name} at {length}");
        }
    }
}
