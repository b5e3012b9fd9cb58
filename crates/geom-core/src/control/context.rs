//! What a method gets besides its input: randomness, someone to tell of its progress, and a way to
//! be stopped.

use std::sync::Arc;

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::cancel::CancelToken;
use super::error::MethodError;

/// The seed of a run, from which every piece of work derives its own stream.
#[derive(Clone, Default)]
pub struct Context {
    seed: u64,
    cells: bool,
    progress: Option<Arc<dyn Fn(f64) + Send + Sync>>,
    cancel: Option<CancelToken>,
    early_stop: Option<CancelToken>,
}

impl Context {
    /// A context with this seed.
    pub fn new(seed: u64) -> Self {
        Self { seed, ..Self::default() }
    }

    /// Asks methods to keep the cells that they examine, for a map.
    #[must_use]
    pub fn with_cells_wanted(self, cells: bool) -> Self {
        Self { cells, ..self }
    }

    /// Whether the cells that a method examines will be drawn.
    pub fn wants_cells(&self) -> bool {
        self.cells
    }

    /// Has `listener` called with the share of the work done, from 0 to 1, by work that runs long.
    /// It may be called from any thread, so the shares need not arrive in order.
    #[must_use]
    pub fn with_progress(self, listener: impl Fn(f64) + Send + Sync + 'static) -> Self {
        Self { progress: Some(Arc::new(listener)), ..self }
    }

    /// Lets `token` stop the work.
    #[must_use]
    pub fn with_cancel(self, token: CancelToken) -> Self {
        Self { cancel: Some(token), ..self }
    }

    /// Lets `token` end a search for a layout or a choice of sites, as if its budget had run out. The
    /// search then answers with the best that it has.
    #[must_use]
    pub fn with_early_stop(self, token: CancelToken) -> Self {
        Self { early_stop: Some(token), ..self }
    }

    /// Whether a search should end now, because it was stopped early or cancelled.
    #[inline]
    pub fn should_stop(&self) -> bool {
        self.early_stop.iter().chain(&self.cancel).any(CancelToken::is_cancelled)
    }

    /// The token that stops the work, if there is one.
    pub fn cancel_token(&self) -> Option<&CancelToken> {
        self.cancel.as_ref()
    }

    /// For a method to call now and then, with `?`.
    ///
    /// # Errors
    /// [`MethodError::Cancelled`], if the work should stop.
    #[inline]
    pub fn check_cancelled(&self) -> Result<(), MethodError> {
        match &self.cancel {
            Some(token) if token.is_cancelled() => Err(MethodError::Cancelled),
            _ => Ok(()),
        }
    }

    /// The same context for one stage of the work, whose progress from 0 to 1 is reported as
    /// running from `start` to `end`.
    #[must_use]
    pub fn stage(&self, start: f64, end: f64) -> Self {
        let Some(listener) = self.progress.clone() else { return self.clone() };
        self.clone().with_progress(move |share| listener(start + share * (end - start)))
    }

    /// The same context for work that is too slight, or too scattered, to report its progress.
    #[must_use]
    pub fn quiet(&self) -> Self {
        Self { progress: None, ..self.clone() }
    }

    pub(super) fn has_listener(&self) -> bool {
        self.progress.is_some()
    }

    /// The seed.
    pub fn seed(&self) -> u64 {
        self.seed
    }

    /// The random stream of one piece of work. Number the pieces by what they are, not by the
    /// thread that runs them, and the result will not depend on the thread count.
    pub fn rng(&self, piece: u64) -> impl Rng + Clone + Send + Sync + use<> {
        let mut rng = ChaCha8Rng::seed_from_u64(self.seed);
        rng.set_stream(piece);
        rng
    }

    /// A context for one piece of work that has pieces of its own. It reports no progress, and is
    /// cancelled with this one.
    #[must_use]
    pub fn derive(&self, piece: u64) -> Self {
        // 48 bits: a seed in a table survives a spreadsheet's 15 digits.
        Self { seed: self.rng(!piece).next_u64() >> 16, cells: false, ..self.quiet() }
    }

    /// Reports that `share` of the work, from 0 to 1, is done.
    pub fn report(&self, share: f64) {
        if let Some(listener) = &self.progress {
            listener(share);
        }
    }
}

impl std::fmt::Debug for Context {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Context").field("seed", &self.seed).finish_non_exhaustive()
    }
}
