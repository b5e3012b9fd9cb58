//! A raster whose cells are in memory already, such as a NumPy array.

use std::path::Path;
use std::sync::Arc;

use super::{Raster, Store, tags};
use crate::{Crs, FileError, Summary};

/// The values of a raster, and where they lie.
#[derive(Clone, Debug)]
pub struct Cells {
    /// Row by row. NaN means no data.
    pub values: Arc<Vec<f64>>,
    /// How many there are in a row.
    pub width: usize,
    /// The a to f of x = a·column + b·row + c and y = d·column + e·row + f, at a cell's corner.
    pub transform: [f64; 6],
    /// Its system, as a code or as WKT.
    pub crs: Option<String>,
}

impl Raster {
    /// `given` is the system if the cells name none.
    pub(crate) fn of_cells(
        name: &Path,
        cells: Cells,
        given: Option<Crs>,
    ) -> Result<Self, FileError> {
        /// Windows are made of blocks of so many cells a side.
        const BLOCK: usize = 256;
        let (count, wrong) = (cells.values.len(), |cause| FileError::new(name, cause));
        if count == 0 || !count.is_multiple_of(cells.width) {
            return Err(wrong("it has no cells; give an array with rows and columns"));
        }
        let (start, step) = tags::of_transform(cells.transform).map_err(wrong)?;
        let crs = cells.crs.as_deref().map(Crs::of_file).or(given);
        Ok(Self {
            size: [count / cells.width, cells.width],
            store: Store::Memory(cells.values),
            summary: Summary { crs, rows: count, noun: "cell", ..Summary::new(name, "raster") },
            block: [BLOCK; 2],
            start,
            step,
            labels: Vec::new(),
            doubts: Default::default(),
        })
    }
}
