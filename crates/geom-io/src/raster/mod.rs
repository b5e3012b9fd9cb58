//! One band of a GeoTIFF, or an array, read by windows.

mod keys;
mod memory;
mod places;
mod tags;
mod windows;

use std::path::Path;
use std::sync::{Arc, Mutex, PoisonError};

use geom_core::{Message, Point, Vector, Warning, WarningKind};
use tiff_reader::{Ifd, OpenOptions, TiffError, TiffFile};

use self::keys::Keys;
pub use self::memory::Cells;
use crate::text::{excerpt, printable};
use crate::{Crs, FileError, Summary};

/// The most that one strip or tile may decode to.
const MOST_BLOCK_BYTES: usize = 256 << 20;
/// The most rows or columns.
const MOST_ALONG: usize = 1 << 22;
/// The code of that compression.
const LERC: u16 = 34887;
/// A window has about this many cells.
const WINDOW: usize = 1 << 21;

/// Whether a file that starts so is a TIFF or a BigTIFF.
pub(crate) fn is_tiff(start: &[u8]) -> bool {
    [b"II*\0", b"MM\0*", b"II+\0", b"MM\0+"].iter().any(|magic| start.starts_with(*magic))
}

/// One band of a GeoTIFF, or an array. Its cells are read only when they are asked for.
pub struct Raster {
    store: Store,
    summary: Summary,
    /// Its rows and columns, and those of a strip or a tile.
    size: [usize; 2],
    block: [usize; 2],
    start: Point,
    step: Vector,
    /// Its band's description and unit, as far as it has them.
    labels: Vec<String>,
    /// What has been found odd, in its tags and in the cells that have been read.
    doubts: Mutex<Vec<Warning>>,
}

enum Store {
    Tiff(Box<Band>),
    Memory(Arc<Vec<f64>>),
}

/// A band of a file, and what its samples mean.
struct Band {
    file: TiffFile,
    place: usize,
    /// TIFF's sample format, and the bytes in a sample.
    kind: (u16, usize),
    nodata: Option<f64>,
    /// The scale and the offset.
    line: [f64; 2],
    /// For each block of the band, whether the file leaves it out; empty if that means zeros.
    absent: Vec<bool>,
    /// The image and the band that mask it.
    mask: Option<[usize; 2]>,
}

fn unreadable(path: &Path, error: TiffError) -> FileError {
    FileError::new(
        path,
        match error {
            TiffError::Io(error, _) if error.kind() != std::io::ErrorKind::UnexpectedEof => {
                return FileError::reading(path, &error);
            }
            TiffError::UnsupportedCompression(_)
            | TiffError::UnsupportedPredictor(_)
            | TiffError::UnsupportedBitsPerSample(_)
            | TiffError::UnsupportedSampleFormat(_) => {
                format!(
                    "it has an {error}; save it as integers or floats with LZW, deflate or zstd"
                )
            }
            _ => format!(
                "it is a TIFF that is cut short or damaged ({}); copy it again",
                printable(&error.to_string())
            ),
        },
    )
}

/// Runs the library's parser. If that panics, the file is at fault.
fn guarded<T>(path: &Path, parser: impl FnOnce() -> Result<T, TiffError>) -> Result<T, FileError> {
    let broken = |_| FileError::new(path, "it is a TIFF that is damaged; copy it again");
    std::panic::catch_unwind(std::panic::AssertUnwindSafe(parser))
        .map_err(broken)?
        .map_err(|error| unreadable(path, error))
}

impl Raster {
    /// Opens the file at `path`, or the `bytes` under that name. A band is chosen by its number
    /// from 1 or its description, and `given` is the system if the file names none.
    pub(crate) fn open(
        path: &Path,
        bytes: Option<Vec<u8>>,
        band: Option<&str>,
        given: Option<&Crs>,
    ) -> Result<Self, FileError> {
        let wrong = |cause: &dyn std::fmt::Display| FileError::new(path, cause);
        let open = |block_cache_bytes| {
            let options = OpenOptions {
                block_cache_bytes,
                decode_output_bytes: 2 * MOST_BLOCK_BYTES,
                ..OpenOptions::default()
            };
            guarded(path, || {
                bytes.clone().map_or_else(
                    || TiffFile::open_with_options(path, options),
                    |own| TiffFile::from_bytes_with_options(own, options),
                )
            })
        };
        let mut file = open(0)?;
        let ifd = guarded(path, || file.ifd(0))?.clone();
        let layout = guarded(path, || ifd.raster_layout())?;
        let size = [layout.height, layout.width];
        let block = match (ifd.tile_height(), ifd.tile_width()) {
            (Some(tall), Some(wide)) => [tall as usize, wide as usize],
            _ => [(ifd.rows_per_strip() as usize).min(size[0]), size[1]],
        };
        let interleaved =
            if layout.planar_configuration == 1 { layout.samples_per_pixel } else { 1 };
        let block_bytes = [block[1], interleaved, layout.bytes_per_sample]
            .into_iter()
            .fold(block[0], usize::saturating_mul);
        if block_bytes > MOST_BLOCK_BYTES || size[0].max(size[1]) > MOST_ALONG {
            return Err(wrong(
                &"it is over the limits of 256 MiB for one strip or tile and of 4,194,304 cells a side; if it is sound, save it in tiles, as with gdal_translate -co TILED=YES",
            ));
        } else if block_bytes == 0 || (layout.sample_format == 3 && layout.bytes_per_sample < 4) {
            return Err(wrong(
                &"its blocks have no size, or its floats have under 32 bits; export it again as 32-bit floats",
            ));
        } else if ifd.compression() == LERC
            && file.byte_order() == tiff_reader::ByteOrder::BigEndian
        {
            // Writers disagree on whether its samples are swapped first.
            return Err(wrong(
                &"it is big-endian and has LERC, which is not supported; save it with LZW, deflate or zstd",
            ));
        } else if block[0] * block[1] > 2 * WINDOW {
            // Several windows then share a block.
            file = open(2 * block_bytes)?;
        }
        let has_alpha =
            layout.samples_per_pixel > 1 && matches!(tags::numbers(&ifd, 338)[..], [.., 1.0 | 2.0]);
        let bands = layout.samples_per_pixel - usize::from(has_alpha);
        let band = choose_band(&ifd, bands, band)
            .map_err(|message| FileError::from_message(path, message))?;
        let number = |name: &str, text: Option<&str>| {
            text.map(|text| {
                text.trim().parse::<f64>().map_err(|_| {
                    wrong(&format!("its {name}, `{}`, is no number; correct it", excerpt(text)))
                })
            })
            .transpose()
        };
        let nodata =
            number("nodata value", tags::text(&ifd, 42113).filter(|text| !text.trim().is_empty()))?;
        let line = [
            number("scale", tags::item(&ifd, "scale", band))?.unwrap_or(1.0),
            number("offset", tags::item(&ifd, "offset", band))?.unwrap_or(0.0),
        ];

        let [directory, doubles] = [34735, 34736].map(|code| tags::numbers(&ifd, code));
        let keys = Keys {
            directory: &directory,
            doubles: &doubles,
            text: tags::text(&ifd, 34737).unwrap_or_default(),
        };
        let (start, step) =
            tags::placement(&ifd, keys.is_pixel_a_point()).map_err(|cause| wrong(&cause))?;
        let mut doubts = Vec::from_iter(side_file(path));
        let crs = match (keys.crs(), given) {
            (Ok(Some(own)), _) if own.is_understood() => {
                doubts.extend(given.filter(|given| !own.agrees_with(given, start)).map(|given| {
                    let cause = format!(
                        "it names its own coordinate system, `{}`, and is read in that, not `{}`",
                        own.name(),
                        given.name()
                    );
                    Warning::new(
                        WarningKind::Unused,
                        wrong(&cause).with_advice("{weights_crs} is for a file that names none"),
                    )
                }));
                Some(own)
            }
            (_, Some(given)) => Some(given.clone()),
            (own, None) => own.map_err(|cause| {
                wrong(&cause)
                    .with_advice("reproject it to EPSG:4326, or give its system with {weights_crs}")
            })?,
        };
        let blocks = size[0].div_ceil(block[0]) * size[1].div_ceil(block[1]);
        let length = file.source().len();
        let (offsets, counts) = (
            ifd.tile_offsets().or(ifd.strip_offsets()).unwrap_or_default(),
            ifd.tile_byte_counts().or(ifd.strip_byte_counts()).unwrap_or_default(),
        );
        let first = if layout.planar_configuration == 1 { 0 } else { band * blocks };
        if offsets.len() < first + blocks
            || offsets
                .iter()
                .zip(&counts)
                .any(|(offset, &count)| offset.saturating_add(count) > length)
        {
            return Err(wrong(
                &"it is a TIFF that is cut short or damaged, as some of its cells lie past its end; copy it again",
            ));
        }
        let absent = counts
            .iter()
            .skip(first)
            .take(if nodata.is_some() { blocks } else { 0 })
            .map(|&count| count == 0)
            .collect();
        let is_mask = |own: &Ifd| {
            tags::numbers(own, 254) == [4.0]
                && [own.height(), own.width()].map(|own| own as usize) == size
        };
        let layer = (bands > 1).then(|| format!("band {}", band + 1));
        let summary = Summary {
            crs,
            layer,
            rows: size[0] * size[1],
            noun: "cell",
            ..Summary::new(path, "GeoTIFF")
        };
        let (mask, kind) = (
            file.ifds()
                .iter()
                .position(is_mask)
                .map(|image| [image, 0])
                .or(has_alpha.then_some([0, bands])),
            (layout.sample_format, layout.bytes_per_sample),
        );
        // A value that is given in more digits than a cell has is meant as that cell's nearest.
        let nodata = nodata.map(|value| {
            if kind == (3, 4) && value.is_finite() {
                f64::from((value as f32).clamp(f32::MIN, f32::MAX))
            } else {
                value
            }
        });
        let store =
            Store::Tiff(Band { file, place: band, kind, nodata, line, absent, mask }.into());
        let labels = ["description", "unittype"].into_iter();
        let labels = labels.filter_map(|role| Some(tags::item(&ifd, role, band)?.into())).collect();
        Ok(Self { store, summary, size, block, start, step, labels, doubts: doubts.into() })
    }

    pub(crate) fn labels(&self) -> &[String] {
        &self.labels
    }

    /// How it is read.
    pub fn summary(&self) -> &Summary {
        &self.summary
    }

    /// What has been found odd so far. Some of it shows only once the cells have been read.
    pub fn warnings(&self) -> Vec<Warning> {
        let mut doubts = self.doubts.lock().unwrap_or_else(PoisonError::into_inner).clone();
        doubts.sort_by_cached_key(Warning::to_string);
        doubts
    }

    /// Notes something odd, once.
    pub fn warn(&self, kind: WarningKind, message: impl Into<Message>) {
        let warning =
            Warning::new(kind, FileError::from_message(&self.summary.path, message.into()));
        let mut doubts = self.doubts.lock().unwrap_or_else(PoisonError::into_inner);
        if !doubts.contains(&warning) {
            doubts.push(warning);
        }
    }

    /// Its rows and its columns.
    pub fn size(&self) -> [usize; 2] {
        self.size
    }
}

/// A warning of a file beside it in which GDAL would find a mask, or another meaning for its
/// values.
fn side_file(path: &Path) -> Option<Warning> {
    let beside = |suffix: &str| path.with_added_extension(suffix);
    let text = std::fs::read_to_string(beside("aux.xml")).unwrap_or_default();
    let overrides = ["<Scale", "<Offset", "<NoDataValue", "<SRS", "<GeoTransform"]
        .iter()
        .any(|tag| text.contains(tag));
    let name =
        [("msk", beside("msk").exists()), ("aux.xml", overrides)].into_iter().find(|own| own.1)?.0;
    let cause = format!(
        "the .{name} file beside it is not read, and may change what its cells mean; put that in the GeoTIFF itself, as with gdal_translate"
    );
    Some(Warning::new(WarningKind::Unused, FileError::new(path, cause)))
}

/// The place of the band that is meant.
fn choose_band(ifd: &Ifd, count: usize, chosen: Option<&str>) -> Result<usize, geom_core::Message> {
    let name = |band| tags::item(ifd, "description", band);
    let numbered = chosen
        .and_then(|text| text.parse::<usize>().ok()?.checked_sub(1))
        .filter(|&band| band < count);
    let named = || {
        (0..count).find(|&band| {
            name(band).zip(chosen).is_some_and(|(own, chosen)| own.eq_ignore_ascii_case(chosen))
        })
    };
    numbered.or_else(named).or((count == 1 && chosen.is_none()).then_some(0)).ok_or_else(|| {
        let names: String = (0..count.min(12))
            .filter_map(|band| Some(format!(", {} is `{}`", band + 1, excerpt(name(band)?))))
            .collect();
        let missing =
            chosen.map_or_else(String::new, |text| format!(", and none is `{}`", excerpt(text)));
        geom_core::Message::new(format!(
            "it has {}{names}{missing}",
            crate::summary::counted(count, "band")
        ))
        .with_advice(if count > 1 {
            "choose one with {band}, by its number from 1"
        } else {
            "leave out {band} and {weight_field}"
        })
    })
}
