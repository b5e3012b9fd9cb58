//! Weights from arrays, `geo_types` shapes or files.

use std::path::Path;
use std::sync::Arc;

#[cfg(feature = "files")]
use geom_core::InputError;
use geom_core::{Point, Polygon, Rect};
#[cfg(feature = "files")]
use geom_io::{Source, WeightOptions, WeightSource};

/// What to count in place of ground: people, homes or jobs. They are checked when an
/// [`Analysis`](crate::Analysis) is built.
///
/// Arrays and shapes are in whichever space the circles are: on the Earth, x and y are longitude
/// and latitude. No count may be negative.
#[derive(Clone)]
pub struct Weights {
    pub(super) kind: Kind,
    pub(super) is_density: bool,
}

#[derive(Clone)]
pub(super) enum Kind {
    Points(Vec<(Point, f64)>),
    Polygons(Vec<(Vec<Polygon>, f64)>),
    /// Its rows from north to south, and its bounds.
    Grid(Arc<Vec<Vec<f64>>>, Rect),
    #[cfg(feature = "files")]
    File(WeightSource, Box<WeightOptions>),
}

impl Weights {
    fn of(kind: Kind) -> Self {
        Self { kind, is_density: false }
    }

    /// Points, each with its weight. One counts if its distance from a centre is at most the
    /// radius.
    pub fn points(points: impl IntoIterator<Item = (impl Into<Point>, f64)>) -> Self {
        Self::of(Kind::Points(
            points.into_iter().map(|(point, weight)| (point.into(), weight)).collect(),
        ))
    }

    /// Polygons or multi-polygons, each with a count that is spread evenly over its true area. On
    /// the Earth, their edges are straight in longitude and latitude.
    pub fn polygons(
        features: impl IntoIterator<Item = (impl Into<geo_types::MultiPolygon>, f64)>,
    ) -> Self {
        let feature = |(shape, count): (geo_types::MultiPolygon, f64)| {
            (shape.iter().map(Polygon::from).collect(), count)
        };
        Self::of(Kind::Polygons(
            features.into_iter().map(|(shape, count)| feature((shape.into(), count))).collect(),
        ))
    }

    /// A raster that fills `bounds`, as its rows from north to south. Each count is spread evenly
    /// over its cell, and NaN means no data.
    pub fn grid(rows: Vec<Vec<f64>>, bounds: geo_types::Rect) -> Self {
        Self::of(Kind::Grid(rows.into(), Rect::new(bounds.min().x_y(), bounds.max().x_y())))
    }

    /// A GeoTIFF, a GIS file of polygons or points, or a table of points. A GeoTIFF stays on the
    /// disk, and is read by windows whenever a question needs it.
    ///
    /// # Errors
    /// The file cannot be read.
    #[cfg(feature = "files")]
    pub fn read(path: impl AsRef<Path>, options: &WeightOptions) -> Result<Self, InputError> {
        Ok(Self::of(Kind::File(WeightSource::open(path.as_ref())?, options.clone().into())))
    }

    /// [`Weights::read`] for a file that is in memory.
    #[cfg(feature = "files")]
    pub fn from_source(source: Source, options: &WeightOptions) -> Self {
        Self::of(Kind::File(WeightSource::InMemory(source), options.clone().into()))
    }

    /// [`Weights::read`] for a raster that is in memory, under a name for messages.
    #[cfg(feature = "files")]
    #[doc(hidden)]
    pub fn from_cells(name: &str, cells: geom_io::Cells, options: &WeightOptions) -> Self {
        Self::of(Kind::File(WeightSource::Cells(name.into(), cells), options.clone().into()))
    }

    /// Takes the values of cells or polygons as densities: per km² on the Earth, per steradian on
    /// the unit sphere, and per square unit in the plane.
    #[must_use]
    pub fn with_density(self, is_density: bool) -> Self {
        Self { is_density, ..self }
    }

    pub(crate) fn is_density(&self) -> bool {
        self.is_density
    }

    pub(super) fn name(&self) -> &Path {
        match &self.kind {
            #[cfg(feature = "files")]
            Kind::File(source, _) => source.path(),
            _ => Path::new("weights"),
        }
    }
}

impl std::fmt::Debug for Weights {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Weights").field("name", &self.name()).finish_non_exhaustive()
    }
}
