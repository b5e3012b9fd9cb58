//! Reads tables and GIS files as people save them, and writes tables, shapes and maps.
//!
//! ```
//! use geom_io::{Sites, Source, TableOptions};
//!
//! let file = Source::from_bytes("masts.csv", "Name;Easting;Northing;Radius\nA;1,5;2;3\n");
//! let sites = Sites::read(file, &TableOptions::default())?;
//! assert_eq!(sites.circles()?[0].center().x, 1.5);
//! assert_eq!(sites.id(0), "A");
//! # Ok::<(), geom_io::FileError>(())
//! ```

mod archive;
mod balls;
mod crs;

pub mod export;
mod feature;
mod filter;
mod formats;
#[doc(hidden)]
pub mod frame;
mod layer;

pub mod map;
mod raster;
mod sites;
mod source;
mod summary;
mod table;
pub mod text;
mod warnings;
mod weights;
mod write;

pub use balls::{Balls, read_balls};
pub use crs::Crs;
pub use geom_core::{InputError as FileError, Length, Space, Unit};
pub use layer::{Layer, LayerOptions};
#[doc(hidden)]
pub use raster::{Cells, Raster};
pub use sites::Sites;
pub use source::Source;
pub use summary::Summary;
#[doc(hidden)]
pub use table::is_circle_column;
pub use table::{Decimal, TableOptions};
pub use weights::WeightOptions;
#[doc(hidden)]
pub use weights::{WeightFile, WeightShapes, WeightSource};
pub use write::{stream_atomically, write_atomically, write_csv};
