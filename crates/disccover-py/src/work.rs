//! Runs work without the GIL, where Ctrl-C can stop it.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::Duration;

use geom_core::CancelToken;
use pyo3::exceptions::{PyKeyboardInterrupt, PyRuntimeError};
use pyo3::prelude::*;

use crate::failure::Failure;

/// The ways to stop a piece of work.
#[derive(Default)]
pub(crate) struct Stops {
    /// Ends it with no answer.
    pub(crate) cancel: CancelToken,
    /// For a search: ends it with the best so far. The first Ctrl-C does this.
    pub(crate) early: Option<CancelToken>,
}

/// Does the job on threads of its own, while this one listens for signals. An exception from a signal's
/// handler cancels the job, and is raised once that has ended.
///
/// No pool outlives the call, as a forked child would have the pool and none of its threads.
pub(crate) fn work<T: Send>(
    py: Python<'_>,
    threads: Option<u16>,
    stops: &Stops,
    job: impl FnOnce() -> Result<T, Failure> + Send,
) -> PyResult<T> {
    const LISTEN_EVERY: Duration = Duration::from_millis(50);
    py.detach(|| {
        let pool = rayon::ThreadPoolBuilder::new()
            .num_threads(threads.map_or(0, usize::from))
            .stack_size(8 << 20)
            .build();
        let pool = pool
            .map_err(|error| PyRuntimeError::new_err(format!("cannot start threads: {error}")))?;
        let (sender, receiver) = channel();
        let (outcome, raised) = pool.in_place_scope(|scope| {
            scope.spawn(move |_| _ = sender.send(catch_unwind(AssertUnwindSafe(job))));
            let mut raised = None;
            loop {
                match receiver.recv_timeout(LISTEN_EVERY) {
                    Err(RecvTimeoutError::Timeout) => raised = raised.or_else(|| listen(stops)),
                    outcome => break (outcome, raised),
                }
            }
        });
        match (raised, outcome) {
            (Some(error), _) => Err(error),
            (None, Ok(Ok(result))) => Ok(result?),
            (None, _) => Err(PyRuntimeError::new_err(
                "disccover failed within itself; please report this with the input",
            )),
        }
    })
}

/// Runs the handlers of any signals, and stops the work if one raises. Returns what is to be raised.
fn listen(stops: &Stops) -> Option<PyErr> {
    Python::attach(|py| {
        let error = py.check_signals().err()?;
        match &stops.early {
            Some(early)
                if !early.is_cancelled() && error.is_instance_of::<PyKeyboardInterrupt>(py) =>
            {
                early.cancel();
                None
            }
            _ => {
                stops.cancel.cancel();
                Some(error)
            }
        }
    })
}
