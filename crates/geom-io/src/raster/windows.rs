//! Decodes a window of a raster's cells into the values that they mean.

use std::ops::Range;

use geom_core::WarningKind;

use super::{Band, Raster, Store, WINDOW, guarded};
use crate::FileError;
use crate::text::exact;

impl Raster {
    /// The rows and the columns of the windows that it is best read in.
    pub fn window(&self) -> [usize; 2] {
        let [tall, wide] = self.block;
        if tall * wide > 2 * WINDOW {
            return [(2 * WINDOW / wide).clamp(1, tall), wide];
        }
        let columns =
            (wide * (WINDOW / (tall * wide)).max(1)).min(self.size[1].next_multiple_of(wide));
        [tall * (WINDOW / 8 / (tall * columns)).max(1), columns]
    }

    /// The values in a window, row by row, with 0 where there are no data.
    ///
    /// # Errors
    /// The file is damaged, or a value is negative or infinite.
    pub fn read(&self, rows: Range<usize>, columns: Range<usize>) -> Result<Vec<f64>, FileError> {
        let (path, wide) = (&self.summary.path, columns.len());
        let (values, advice) = match &self.store {
            Store::Tiff(tiff) => {
                (self.decode(tiff, &rows, &columns)?, "declare it, as with gdal_edit -a_nodata")
            }
            Store::Memory(all) => {
                let lines = all.chunks(self.size[1]).take(rows.end).skip(rows.start);
                let cells = lines.flat_map(|line| &line[columns.clone()]);
                (
                    cells.map(|&value| if value.is_nan() { 0.0 } else { value }).collect(),
                    "make it NaN",
                )
            }
        };
        let is_sound = |value: &f64| (0.0..=1e30).contains(value);
        if values.iter().fold(true, |all, value| all & is_sound(value)) {
            return Ok(values);
        }
        let place = values.iter().position(|value| !is_sound(value)).unwrap_or_default();
        let (row, column, value) =
            (rows.start + place / wide + 1, columns.start + place % wide + 1, values[place]);
        Err(FileError::new(
            path,
            format!(
                "the cell in row {row}, column {column} is {}, and a weight cannot be {}; if that marks no data, {advice}",
                exact(value),
                if value < 0.0 { "negative" } else { "so large" }
            ),
        ))
    }

    fn decode(
        &self,
        tiff: &Band,
        rows: &Range<usize>,
        columns: &Range<usize>,
    ) -> Result<Vec<f64>, FileError> {
        let (path, wide) = (&self.summary.path, columns.len());
        let window = |image, band| {
            guarded(path, || {
                tiff.file.read_band_window_bytes(
                    image,
                    band,
                    rows.start,
                    columns.start,
                    rows.len(),
                    wide,
                )
            })
        };
        let bytes = window(0, tiff.place)?;
        let (nodata, [scale, offset]) = (tiff.nodata.unwrap_or(f64::NAN), tiff.line);
        let meant = |value: f64| {
            if value == nodata || value.is_nan() { 0.0 } else { value * scale + offset }
        };
        macro_rules! samples {
            ($type:ty) => {
                bytes
                    .as_chunks()
                    .0
                    .iter()
                    .map(|&sample| meant(<$type>::from_ne_bytes(sample) as f64))
                    .collect()
            };
        }
        let mut values: Vec<f64> = match tiff.kind {
            (3, 4) => samples!(f32),
            (3, _) => samples!(f64),
            (2, 1) => samples!(i8),
            (2, 2) => samples!(i16),
            (2, 4) => samples!(i32),
            (2, _) => samples!(i64),
            (_, 1) => samples!(u8),
            (_, 2) => samples!(u16),
            (_, 4) => samples!(u32),
            _ => samples!(u64),
        };
        if values.len() != rows.len() * wide {
            return Err(FileError::new(
                path,
                "its samples have a size that is not supported; save it as integers or floats of 8, 16, 32 or 64 bits",
            ));
        }
        if let Some([image, band]) = tiff.mask {
            let mask = window(image, band)?;
            let samples = mask.chunks((mask.len() / values.len()).max(1));
            values
                .iter_mut()
                .zip(samples)
                .filter(|own| own.1.iter().all(|&byte| byte == 0))
                .for_each(|own| *own.0 = 0.0);
        }
        let top = 2f64.powi(8 * tiff.kind.1 as i32 - i32::from(tiff.kind.0 == 2)) - 1.0;
        if tiff.kind.0 != 3 && tiff.nodata.is_none() && values.contains(&meant(top)) {
            let advice = "if that marks no data, declare it, as with gdal_edit -a_nodata";
            self.warn(
                WarningKind::SuspectRow,
                format!("cells of {top}, the most that their type holds, are counted; {advice}"),
            );
        }
        if offset != 0.0 && !tiff.absent.is_empty() {
            let block = |place: usize| {
                (rows.start + place / wide) / self.block[0] * self.size[1].div_ceil(self.block[1])
                    + (columns.start + place % wide) / self.block[1]
            };
            (0..values.len())
                .filter(|&place| tiff.absent.get(block(place)) == Some(&true))
                .for_each(|place| values[place] = 0.0);
        }
        Ok(values)
    }
}
