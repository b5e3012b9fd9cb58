//! Files of weights: a GeoTIFF, polygons with a count, or points.

mod vectors;

use std::io::Read;
use std::path::{Path, PathBuf};

use geom_core::{Point, Polygon, Warning};

use self::vectors::{for_weights, read_vectors};
use crate::raster::{Cells, Raster, is_tiff};
use crate::{Crs, Decimal, FileError, Sites, Source, Space, Summary};

/// How to read a file of weights.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct WeightOptions {
    /// The field that holds each polygon's or point's count. Without one, each point weighs 1.
    pub field: Option<String>,
    /// A raster's band, by its number from 1 or its description, if it has several.
    pub band: Option<String>,
    /// The coordinate system, if the file names none.
    pub crs: Option<Crs>,
    /// The layer or the sheet, in a file that has several.
    pub layer: Option<String>,
    /// A table's columns of x and y, or of longitude and latitude, whichever the scene has.
    pub columns: Option<[String; 2]>,
    /// The decimal mark.
    pub decimal: Option<Decimal>,
    /// Whether to leave out rows with no usable position or count, with a warning, and not refuse
    /// the file.
    pub skip_invalid: bool,
}

/// A file of weights that has been found. A raster stays on the disk.
#[derive(Clone, Debug)]
pub enum WeightSource {
    /// A GeoTIFF's path.
    OnDisk(PathBuf),
    /// A raster in memory, with a name for messages.
    Cells(PathBuf, Cells),
    /// Any other file.
    InMemory(Source),
}

/// What a file of weights holds.
pub enum WeightShapes {
    /// A raster.
    Raster(Box<Raster>),
    /// Each feature's polygons in the scene's space, with its count, and the edges that join their
    /// corners on the Earth.
    Polygons(Vec<(Vec<Polygon>, f64)>, geom_core::Edges),
    /// The points with their counts, and their rows with the names of the columns.
    Points(Vec<(Point, f64)>, Box<Sites>, Vec<String>),
}

/// A file of weights that has been read.
pub struct WeightFile {
    /// What it holds.
    pub shapes: WeightShapes,
    /// How it was read.
    pub summary: Summary,
    /// What was odd in it.
    pub warnings: Vec<Warning>,
    /// The name of its field, band, unit or file, if that speaks of a density.
    pub density_label: Option<String>,
}

/// Whether a name is like `pop_density`, `people per km2`, or WorldPop's `mwi_pd_2020_1km`.
fn speaks_of_density(name: &str) -> bool {
    const STEMS: [&str; 11] = [
        "densit", "popden", "dichte", "perkm", "/km", "persq", "/sq", "popkm2", "habkm", "popsqkm",
        "km-2",
    ];
    let name = name.to_lowercase();
    let joined = name.replace([' ', '_'], "");
    let mut words = name.split(|letter: char| !letter.is_alphabetic());
    words.any(|word| ["dens", "densidad", "densidade", "pd"].contains(&word))
        || STEMS.iter().any(|stem| joined.contains(stem))
        || other_unit(&name).is_some()
}

/// The unit of area, other than km², that a name such as `POP_SQMI` or `per_ha` gives a density in.
fn other_unit(name: &str) -> Option<&'static str> {
    const UNITS: [(&str, &[&str]); 4] = [
        ("square mile", &["sqmi", "sq mi", "sqmile", "sq mile", "square mile", "mi2", "mi²"]),
        ("hectare", &["ha", "hectare"]),
        ("acre", &["acre"]),
        ("square metre", &["m2", "m²", "sqm", "sq m"]),
    ];
    let name = name.to_lowercase().replace('/', " per ");
    let words: Vec<&str> =
        name.split(|own: char| !own.is_alphanumeric()).filter(|own| !own.is_empty()).collect();
    let name = format!(" {} ", words.join(" "));
    let has = |unit: &&str| {
        ["per ", "per", "pop ", "pop", "dens ", "density ", "hab "]
            .iter()
            .any(|lead| name.contains(&format!(" {lead}{unit} ")))
    };
    UNITS.iter().find(|own| own.1.iter().any(has)).map(|own| own.0)
}

impl WeightFile {
    /// The unit of area that [`density_label`](Self::density_label) names, if that is not km².
    pub fn density_unit(&self) -> Option<&'static str> {
        other_unit(self.density_label.as_ref()?)
    }
}

impl WeightSource {
    /// Finds a file, or reads standard input if the path is `-`.
    ///
    /// # Errors
    /// It cannot be read.
    pub fn open(path: &Path) -> Result<Self, FileError> {
        let mut start = [0; 4];
        let is_raster = path.is_file()
            && std::fs::File::open(path).and_then(|mut file| file.read_exact(&mut start)).is_ok()
            && is_tiff(&start);
        if is_raster {
            Ok(Self::OnDisk(path.into()))
        } else {
            Source::open(path).map(Self::InMemory)
        }
    }

    /// The file's name.
    pub fn path(&self) -> &Path {
        match self {
            Self::OnDisk(path) | Self::Cells(path, _) | Self::InMemory(Source { path, .. }) => path,
        }
    }

    /// Reads it for a scene in this space.
    ///
    /// # Errors
    /// It is broken, or a count is missing, negative or no number.
    pub fn read(self, options: &WeightOptions, space: Space) -> Result<WeightFile, FileError> {
        let path = self.path().to_owned();
        let band = options.band.as_ref().or(options.field.as_ref()).map(String::as_str);
        let tiff = |bytes| Raster::open(&path, bytes, band, options.crs.as_ref());
        let raster = match self {
            Self::OnDisk(_) => tiff(None)?,
            Self::Cells(_, cells) => {
                // Like other arrays, it is in the circles' space unless it names a system.
                let degrees = || (space == Space::Earth).then(Crs::wgs84);
                Raster::of_cells(&path, cells, options.crs.clone().or_else(degrees))?
            }
            Self::InMemory(source) => match source.gunzipped()? {
                source if is_tiff(&source.bytes) => tiff(Some(source.bytes))?,
                source => return read_vectors(source, options, space).map_err(for_weights),
            },
        };
        let unit = raster.summary().crs.as_ref().and_then(Crs::unit);
        let summary = Summary { space, coordinate_unit: unit, ..raster.summary().clone() };
        let file_name = path.file_name().map(|own| own.to_string_lossy().into_owned());
        let density_label =
            raster.labels().iter().cloned().chain(file_name).find(|own| speaks_of_density(own));
        Ok(WeightFile {
            density_label,
            shapes: WeightShapes::Raster(raster.into()),
            summary,
            warnings: Vec::new(),
        })
    }
}

#[cfg(test)]
mod tests {
    use super::{other_unit, speaks_of_density};

    #[test]
    fn densities_are_told_by_their_names() {
        let densities =
            ["POP_DENS", "people per km2", "hab/km²", "mwi_pd_2020_1km.tif", "POP_SQMI"];
        let counts = ["population", "mwi_ppp_2020_1km.tif", "residents", "dresden_share.tif"];
        assert_eq!(densities.map(speaks_of_density), [true; 5]);
        assert_eq!(counts.map(speaks_of_density), [false; 4]);
    }

    #[test]
    fn so_are_their_units() {
        let names = ["POP_SQMI", "people/ha", "per_acre.tif", "per_km2", "area_ha", "per_hamlet"];
        let units = [Some("square mile"), Some("hectare"), Some("acre"), None, None, None];
        assert_eq!(names.map(other_unit), units);
    }
}
