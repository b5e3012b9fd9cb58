//! Ctrl-C during a search.

use cover_analysis::{Error, Run};
use geom_core::CancelToken;
use signal_hook::consts::SIGINT;
use signal_hook::flag;

use super::messages::{warn, with_bar};

/// Runs a search with a progress bar. The first Ctrl-C has it answer with the best that it has, and the
/// second ends the program. It also says whether there was one.
pub(super) fn search<T>(
    run: &Run,
    work: impl FnOnce(&Run) -> Result<T, Error>,
) -> Result<(T, bool), Error> {
    let token = CancelToken::new();
    // Where no handler can be set, Ctrl-C does what it always does.
    _ = flag::register_conditional_default(SIGINT, token.flag())
        .and_then(|_| flag::register(SIGINT, token.flag()));
    let answer = with_bar(
        "placing",
        &run.with_context(run.context().clone().with_early_stop(token.clone())),
        work,
    );
    let was_stopped = token.is_cancelled();
    token.cancel();
    warn(was_stopped.then_some("the search was interrupted; this is the best that it had found"));
    Ok((answer?, was_stopped))
}
