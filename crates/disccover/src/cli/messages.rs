//! What goes to standard error: errors, warnings, how files were read, and progress.

use std::io::Write;
use std::sync::{LazyLock, Mutex, MutexGuard, PoisonError};

use cover_analysis::{Error, Run};
use geom_core::Warning;
use geom_io::Summary;
use geom_io::text::printable;
use indicatif::{ProgressBar, ProgressStyle};

use super::failure::flag;

/// Writes a line to standard error. If that is closed, there is no one to tell.
pub(super) fn tell(message: impl std::fmt::Display) {
    let lines: Vec<String> = message.to_string().lines().map(printable).collect();
    _ = writeln!(std::io::stderr(), "{}", lines.join("\n"));
}

/// What has been said of the input so far, for the JSON.
#[derive(Default)]
pub(super) struct Said {
    pub(super) warnings: Vec<String>,
    /// Each file with what it was read as, such as `circles`.
    pub(super) inputs: Vec<(&'static str, Summary)>,
    /// Whether the output is JSON, which has how files were read in place of a line for people.
    pub(super) is_json: bool,
}

/// There is one for the process, as there is one standard error.
pub(super) fn said() -> MutexGuard<'static, Said> {
    static SAID: LazyLock<Mutex<Said>> = LazyLock::new(Mutex::default);
    SAID.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Prints each warning that has not been printed yet.
pub(super) fn warn(warnings: impl IntoIterator<Item = impl std::fmt::Display>) {
    for warning in warnings.into_iter().map(|warning| warning.to_string()) {
        let mut said = said();
        if !said.warnings.contains(&warning) {
            tell(format_args!("warning: {warning}"));
            said.warnings.push(warning);
        }
    }
}

/// The same for the library's, with their settings spelt as flags.
pub(super) fn warn_of(warnings: &[Warning]) {
    warn(warnings.iter().map(|warning| warning.worded(flag)));
}

/// Says how a file was read, with `more` at the end of the line.
pub(super) fn show(role: &'static str, summary: Summary, more: &str) {
    let mut said = said();
    if !said.is_json {
        tell(format_args!("read {summary}{more}"));
    }
    said.inputs.push((role, summary));
}

/// Does some work with a bar that follows its progress.
pub(super) fn with_bar<T>(
    name: &str,
    run: &Run,
    work: impl FnOnce(&Run) -> Result<T, Error>,
) -> Result<T, Error> {
    const STEPS: u64 = 1000;
    let bar = progress_bar(name, STEPS);
    if bar.is_hidden() {
        return work(run);
    }
    // The time left goes on counting down between two reports.
    bar.enable_steady_tick(std::time::Duration::from_millis(200));
    let shown = bar.clone();
    let follow = move |share: f64| {
        shown.set_position(shown.position().max((share * STEPS as f64) as u64));
    };
    let result = work(&run.with_context(run.context().clone().with_progress(follow)));
    bar.finish_and_clear();
    result
}

/// A bar with the time left. It shows on a terminal only.
pub(super) fn progress_bar(name: &str, length: u64) -> ProgressBar {
    let style = ProgressStyle::with_template("{msg} {wide_bar} {percent:>3} %, {eta} left");
    ProgressBar::new(length)
        .with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()))
        .with_message(printable(name))
}
