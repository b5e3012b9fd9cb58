//! What the package hands over, copied out of Python's objects so that the GIL can be let go.

use std::path::PathBuf;

use cover_analysis::{Circles, Weights};
use geom_core::{InputError, Point};
use geom_io::frame::{Frame, Geometry, Values};
use geom_io::{Cells, Source, TableOptions, WeightOptions};
use numpy::{PyReadonlyArray1, PyReadonlyArray2, PyUntypedArrayMethods};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;

/// A path, an array of circles, or one of the classes in `_handover.py`.
#[derive(FromPyObject)]
pub(crate) enum Given<'py> {
    Rows(PyReadonlyArray2<'py, f64>),
    Table {
        name: String,
        rows: usize,
        columns: Vec<(String, Column<'py>)>,
        points: Option<PyReadonlyArray2<'py, f64>>,
        shapes: Option<Vec<Option<PyBackedBytes>>>,
        crs: Option<String>,
    },
    Cells {
        values: PyReadonlyArray2<'py, f64>,
        transform: [f64; 6],
        crs: Option<String>,
    },
    Text {
        name: String,
        text: String,
    },
    Path(PathBuf),
}

#[derive(FromPyObject)]
pub(crate) enum Column<'py> {
    Numbers(PyReadonlyArray1<'py, f64>),
    Integers(PyReadonlyArray1<'py, i64>),
    Texts(Vec<String>),
}

pub(crate) enum Input {
    /// Circles' centres, with their radii or without.
    Triples(Vec<[f64; 3]>),
    Pairs(Vec<[f64; 2]>),
    Table(Source),
    Cells(Cells),
    Path(PathBuf),
}

/// Whether coordinates in this system can be taken to the Earth.
#[pyfunction]
pub(crate) fn can_convert(crs: &str) -> bool {
    crs.parse::<geom_io::Crs>().is_ok_and(|own| own.is_understood())
}

/// The rows of an array in C's order.
pub(crate) fn rows<const N: usize>(array: &PyReadonlyArray2<'_, f64>) -> PyResult<Vec<[f64; N]>> {
    match array.as_slice() {
        Ok(all) if array.shape()[1] == N && array.is_c_contiguous() => {
            Ok(all.as_chunks().0.to_vec())
        }
        _ => Err(PyValueError::new_err(format!(
            "the array must have {N} columns, aligned and in C's order"
        ))),
    }
}

impl Given<'_> {
    pub(crate) fn copied(self) -> PyResult<Input> {
        Ok(match self {
            Self::Rows(array) if array.shape()[1] == 2 => Input::Pairs(rows(&array)?),
            Self::Rows(array) => Input::Triples(rows(&array)?),
            Self::Table { name, rows: count, columns, points, shapes, crs } => {
                let values = |(name, column)| {
                    let values = match column {
                        Column::Numbers(own) => Values::Numbers(own.as_slice()?.to_vec()),
                        Column::Integers(own) => Values::Integers(own.as_slice()?.to_vec()),
                        Column::Texts(own) => Values::Texts(own),
                    };
                    Ok((name, values))
                };
                let columns = columns.into_iter().map(values).collect::<PyResult<_>>()?;
                let points = points.as_ref().map(rows).transpose()?;
                let points = points.map(|own| {
                    Geometry::Points(own.into_iter().map(|[x, y]| Point::new(x, y)).collect())
                });
                let shapes = shapes.map(|own| {
                    Geometry::Binary(
                        own.iter().map(|shape| shape.as_deref().map(Vec::from)).collect(),
                    )
                });
                Input::Table(Source::from_frame(
                    name,
                    Frame { rows: count, columns, geometry: points.or(shapes), crs },
                ))
            }
            Self::Cells { values, transform, crs } => {
                let (width, values) = (values.shape()[1], values.as_slice()?.to_vec());
                Input::Cells(Cells { values: values.into(), width, transform, crs })
            }
            Self::Text { name, text } => Input::Table(Source::from_bytes(name, text)),
            Self::Path(path) => Input::Path(path),
        })
    }
}

impl Input {
    /// A file or a table, for use as the argument of this name.
    pub(crate) fn source(self, name: &str) -> Result<Source, InputError> {
        match self {
            Self::Table(source) => Ok(source),
            Self::Path(path) => Source::open(path),
            _ => Err(InputError::new(name, "an array will not do here; give a table or a path")),
        }
    }

    pub(crate) fn circles(self, options: &TableOptions) -> Result<Circles, InputError> {
        match (self, options.radius.or(options.default_radius), options.radius_unit) {
            (Self::Pairs(all), Some(radius), _) => {
                Ok(Circles::around(all.into_iter().map(|[x, y]| (x, y)), radius))
            }
            (Self::Triples(all), _, Some(unit)) => Ok(Circles::lon_lat(all, unit)),
            (Self::Triples(all), _, None) => Ok(Circles::xy(all)),
            (Self::Pairs(_), None, _) => Err(InputError::new("circles", "its rows have no radius")
                .with_advice("add a third column, or give {radius}")),
            (other, ..) => Circles::from_source(other.source("circles")?, options),
        }
    }

    pub(crate) fn weights(self, options: &WeightOptions) -> Result<Weights, InputError> {
        match self {
            Self::Path(path) => Weights::read(path, options),
            Self::Cells(cells) => Ok(Weights::from_cells("weights", cells, options)),
            other => Ok(Weights::from_source(other.source("weights")?, options)),
        }
    }
}
