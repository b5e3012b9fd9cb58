//! What goes to standard error: errors, warnings and progress.

use std::io::Write;

use geom_io::text::printable;
use indicatif::{ProgressBar, ProgressStyle};

/// Writes a line to standard error. If that is closed, there is no one to tell.
pub(super) fn tell(message: impl std::fmt::Display) {
    let lines: Vec<String> = message.to_string().lines().map(printable).collect();
    _ = writeln!(std::io::stderr(), "{}", lines.join("\n"));
}

pub(super) fn warn(warnings: impl IntoIterator<Item = impl std::fmt::Display>) {
    warnings.into_iter().for_each(|warning| tell(format_args!("warning: {warning}")));
}

/// A bar with the time left. It shows on a terminal only.
pub(super) fn progress_bar(name: &str, length: u64) -> ProgressBar {
    let style = ProgressStyle::with_template("{msg} {wide_bar} {percent:>3} %, {eta} left");
    ProgressBar::new(length)
        .with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()))
        .with_message(printable(name))
}
