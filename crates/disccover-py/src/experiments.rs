//! The harness, and the list of methods.

use std::path::PathBuf;

use bench_harness::{Experiment, Shard};
use disccover::front::{self, experiment, method_json, methods_named};
use pyo3::prelude::*;
use serde_json::{Value, json};

use crate::answer::Answer;
use crate::failure::Failure;
use crate::keywords::Keywords;
use crate::work::{Stops, work};

/// Runs the config at a path or of a name, or else the one in the JSON `text`, into a folder. With no
/// folder it only checks the config, and counts its rows.
#[pyfunction]
pub(crate) fn run(
    py: Python<'_>,
    config: PathBuf,
    text: Option<&str>,
    folder: Option<PathBuf>,
    keywords: &str,
) -> PyResult<Answer> {
    let (keywords, stops) = (keywords.parse::<Keywords>()?, Stops::default());
    work(py, keywords.threads, &stops, || {
        let value = text
            .map(serde_json::from_str)
            .transpose()
            .map_err(|error| Failure::of_keyword("config", error))?;
        let loaded = match value {
            Some(value) => Experiment::of_value(&config, &value, keywords.trials),
            None => experiment(&config, keywords.trials),
        };
        let (loaded, shard) =
            (loaded?.with_cancel(stops.cancel.clone()), keywords.shard()?.unwrap_or(Shard::WHOLE));
        let mut answer = Answer::default();
        answer.key("rows", loaded.size(shard).rows);
        answer.key(
            "warnings",
            loaded.warnings().iter().map(|own| json!(["Config", own])).collect::<Value>(),
        );
        answer.key("text", folder.map(|folder| loaded.run(&folder, shard, |_| {})).transpose()?);
        Ok(answer)
    })
}

/// Rebuilds a folder's report, or merges shards, and returns its text.
#[pyfunction]
pub(crate) fn report(py: Python<'_>, folders: Vec<PathBuf>, out: PathBuf) -> PyResult<String> {
    work(py, None, &Stops::default(), || Ok(bench_harness::report(&folders, &out)?))
}

/// The name and the title of each built-in experiment.
#[pyfunction]
pub(crate) fn experiments() -> Vec<(&'static str, &'static str)> {
    front::titles().collect()
}

/// Writes a built-in experiment into a folder, and returns its config's path.
#[pyfunction]
pub(crate) fn copy_experiment(name: &str, folder: PathBuf) -> PyResult<std::ffi::OsString> {
    Ok(front::unpack(name, &folder).map_err(Failure::from)?.into())
}

/// All methods as JSON, or those that a name picks out.
#[pyfunction]
pub(crate) fn methods(name: Option<&str>) -> PyResult<String> {
    let found = methods_named(name).map_err(Failure::of_request)?;
    let all = found
        .iter()
        .flat_map(|(problem, methods)| methods.iter().map(|own| method_json(problem, own)));
    Ok(all.collect::<Value>().to_string())
}
