//! What goes back to the package: figures as JSON, long columns as arrays, and a map that waits until
//! it is looked at.

use std::sync::Arc;

use cover_analysis::{Coverage, Error, Solved};
use disccover::front::{details_json, figures};
use geom_core::Details;
use geom_io::map::Picture;
use numpy::IntoPyArray;
use pyo3::prelude::*;
use pyo3::types::PyDict;
use serde_json::{Map, Value};

use crate::failure::Failure;
use crate::work::{Stops, work};

enum Column {
    Numbers(Vec<f64>),
    Integers(Vec<i64>),
    Texts(Vec<String>),
}

#[derive(Default)]
pub(crate) struct Answer {
    figures: Map<String, Value>,
    columns: Vec<(&'static str, Column)>,
    drawing: Option<Drawing>,
}

/// A coverage under its usual keys.
pub(crate) fn coverage_keys(coverage: &Coverage) -> Map<String, Value> {
    let depths = [
        ("at_least", Some(coverage.at_least())),
        ("weight_at_least", coverage.weight().map(|own| own.at_least())),
    ];
    let depths = depths.into_iter().filter_map(|(key, all)| Some((key.into(), all?.into())));
    figures(coverage).map(|(key, value)| (key.into(), value.into())).chain(depths).collect()
}

impl Answer {
    pub(crate) fn key(&mut self, key: &str, value: impl Into<Value>) {
        self.figures.insert(key.into(), value.into());
    }

    pub(crate) fn coverage(&mut self, coverage: &Coverage) {
        self.figures.extend(coverage_keys(coverage));
    }

    pub(crate) fn solved_by<A>(&mut self, solved: &Solved<A>, details: &Details) {
        self.key("method", solved.method());
        self.key("seconds", solved.seconds());
        self.key("details", details_json(details));
    }

    pub(crate) fn numbers(&mut self, name: &'static str, values: impl IntoIterator<Item = f64>) {
        self.columns.push((name, Column::Numbers(values.into_iter().collect())));
    }

    pub(crate) fn integers(&mut self, name: &'static str, values: impl IntoIterator<Item = usize>) {
        self.columns
            .push((name, Column::Integers(values.into_iter().map(|own| own as i64).collect())));
    }

    pub(crate) fn texts(&mut self, name: &'static str, values: impl IntoIterator<Item = String>) {
        self.columns.push((name, Column::Texts(values.into_iter().collect())));
    }

    /// `draw` makes an SVG picture under a title.
    pub(crate) fn drawn_by(
        &mut self,
        draw: impl Fn(&str) -> Result<String, Error> + Send + Sync + 'static,
    ) {
        self.drawing = Some(Drawing(Arc::new(draw)));
    }
}

impl<'py> IntoPyObject<'py> for Answer {
    type Target = pyo3::types::PyTuple;
    type Output = Bound<'py, Self::Target>;
    type Error = PyErr;

    fn into_pyobject(self, py: Python<'py>) -> PyResult<Self::Output> {
        let columns = PyDict::new(py);
        for (name, column) in self.columns {
            match column {
                Column::Numbers(own) => columns.set_item(name, own.into_pyarray(py))?,
                Column::Integers(own) => columns.set_item(name, own.into_pyarray(py))?,
                Column::Texts(own) => columns.set_item(name, own)?,
            }
        }
        (Value::Object(self.figures).to_string(), columns, self.drawing).into_pyobject(py)
    }
}

type Draw = dyn Fn(&str) -> Result<String, Error> + Send + Sync;

/// A picture that is yet to be drawn. It keeps its scene alive.
#[pyclass(frozen, module = "disccover._engine")]
pub(crate) struct Drawing(Arc<Draw>);

#[pymethods]
impl Drawing {
    fn svg(&self, py: Python<'_>, title: &str) -> PyResult<String> {
        work(py, None, &Stops::default(), || Ok(self.0(title)?))
    }
}

/// Writes a picture as SVG or PNG, and returns a warning if there is one.
#[pyfunction]
pub(crate) fn write_picture(py: Python<'_>, svg: String, path: &str) -> PyResult<Option<String>> {
    let picture: Picture =
        path.parse().map_err(|cause| Failure::of_request(format!("{path}: {cause}")))?;
    work(py, Some(1), &Stops::default(), || Ok(picture.write_svg(svg)?))
}
