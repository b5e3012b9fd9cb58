//! What the harness must know of a problem: its scenes, and how an answer is scored.

use geom_core::registry::Parameters;
use geom_core::{Context, Details, MethodError, Problem};
use geom_io::map::Map;

use crate::document::Fault;
use crate::files::Files;

pub(crate) type Input<S> = <<S as Study>::Problem as Problem>::Input;
pub(crate) type Answer<S> = <<S as Study>::Problem as Problem>::Answer;
/// Makes the scene of one trial from its seed.
pub(crate) type Maker<S> = Box<dyn Fn(&Context) -> Result<Input<S>, MethodError> + Send + Sync>;

/// Which way a metric is better.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Better {
    Lower,
    Higher,
}

/// A column that scoring fills: its name, its title, and, if methods are tested on it, which
/// way is better.
pub(crate) struct Metric(
    pub(crate) &'static str,
    pub(crate) &'static str,
    pub(crate) Option<Better>,
);

/// One problem as the harness sees it.
pub(crate) trait Study: 'static {
    type Problem: Problem;
    /// The scores, in the order that [`Study::score`] gives them.
    const METRICS: &'static [Metric];
    /// Whether scoring needs the answer of the reference method.
    const HAS_REFERENCE: bool;

    /// Checks one block's parameters, and reads its files.
    fn prepare(
        kind: &str,
        parameters: &Parameters,
        files: &mut Files,
    ) -> Result<Maker<Self>, Fault>;
    /// NaN stands for a score that this scene does not have.
    fn score(
        input: &Input<Self>,
        answer: &Answer<Self>,
        reference: Option<&Answer<Self>>,
    ) -> Result<Vec<f64>, MethodError>;
    fn details(answer: &Answer<Self>) -> &Details;
    fn draw(_input: &Input<Self>, _answer: &Answer<Self>, _map: Map) -> Option<Map> {
        None
    }
}
