//! The module `disccover._engine`, beneath the package in `python/`. It takes inputs as paths or plain
//! arrays and keywords as JSON, calls the library, and gives back JSON and arrays.

#![cfg(feature = "python")]

mod answer;
mod coverage;
mod experiments;
mod failure;
mod inputs;
mod keywords;
mod plans;
mod scene;
mod work;

use std::ffi::OsString;
use std::io::Write;

use pyo3::prelude::*;

/// As in the command.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

/// Runs the command, and returns its exit code.
#[pyfunction]
fn command(py: Python<'_>, arguments: Vec<OsString>) -> u8 {
    py.detach(|| {
        let code = disccover::main_with(arguments);
        // Only a Rust program's own exit would flush this.
        _ = std::io::stdout().flush();
        code
    })
}

#[pymodule]
mod _engine {
    #[pymodule_export]
    use super::answer::{Drawing, write_picture};
    #[pymodule_export]
    use super::command;
    #[pymodule_export]
    use super::coverage::surface;
    #[pymodule_export]
    use super::experiments::{copy_experiment, experiments, methods, report, run};
    #[pymodule_export]
    use super::inputs::can_convert;
    #[pymodule_export]
    use super::scene::Scene;
    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
