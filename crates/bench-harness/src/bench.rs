//! Poses a study's scenes, times each method on them, and scores the answers.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::time::Instant;

use geom_core::registry::{Parameters, RegistryError, Solver};
use geom_core::{Context, Detail, MethodError, Problem};
use geom_io::map::Map;

use crate::document::Fault;
use crate::files::Files;
use crate::plan::Plan;
use crate::study::{Answer, Input, Maker, Study};
use crate::trials::{Cell, Outcome};

/// Runs a variant on the scene at hand.
pub(crate) type Run<'a> = Box<dyn Fn(usize) -> Outcome + 'a>;

/// A study with its scenes prepared and its methods found.
pub(crate) trait Bench: Send + Sync {
    /// Each method's parameters, defaults included, at its first variant.
    fn parameters(&self, variant: usize) -> &Parameters;
    fn pose(&self, block: usize, seed: u64) -> Result<Run<'_>, MethodError>;
    fn draw(
        &self,
        block: usize,
        variant: usize,
        seed: u64,
        cells: bool,
        map: Map,
    ) -> Result<Option<Map>, MethodError>;
}

struct Prepared<S: Study> {
    makers: Vec<Maker<S>>,
    solvers: Vec<Solver<S::Problem>>,
    reference: Option<Solver<S::Problem>>,
}

pub(crate) fn prepare<S: Study>(plan: &Plan, files: &mut Files) -> Result<Box<dyn Bench>, Fault> {
    let config = &plan.config;
    let solver = |variant: &crate::plan::Setting| {
        Solver::new(&config.methods[variant.entry].name, &variant.parameters).map_err(|error| {
            let key = if let RegistryError::Parameter { key, .. } = &error {
                key.as_deref()
            } else {
                Some("name")
            };
            Fault::new(format!("methods.{}.{}", variant.entry, key.unwrap_or_default()), &error)
        })
    };
    let solvers = plan.variants.iter().map(solver).collect::<Result<_, _>>()?;
    if config.reference.is_some() && !S::HAS_REFERENCE {
        return Err(Fault::new(
            "reference",
            "this problem is scored without a reference; remove the key",
        ));
    }
    let reference =
        S::HAS_REFERENCE.then(|| config.reference.as_deref().unwrap_or(S::Problem::DEFAULT_METHOD));
    let reference = reference.map(|name| Solver::new(name, &Parameters::new())).transpose();
    let reference = reference.map_err(|error| Fault::new("reference", error))?;
    let maker = |block: &crate::plan::Setting| {
        S::prepare(&config.scenes[block.entry].kind, &block.parameters, files)
            .map_err(|fault| fault.under(format!("scenes.{}", block.entry)))
    };
    let makers = plan.blocks.iter().map(maker).collect::<Result<_, _>>()?;
    Ok(Box::new(Prepared::<S> { makers, solvers, reference }))
}

impl<S: Study> Prepared<S> {
    /// The scene's stream is derived from the seed, so that it is not the one that methods get.
    fn scene(&self, block: usize, seed: u64) -> Result<Input<S>, MethodError> {
        self.makers[block](&Context::new(seed).derive(u64::MAX / 2))
    }

    fn run(
        &self,
        variant: usize,
        input: &Input<S>,
        reference: Option<&Answer<S>>,
        seed: u64,
    ) -> Result<Outcome, MethodError> {
        let start = Instant::now();
        let answer = self.solvers[variant].solve(input, &Context::new(seed))?;
        let seconds = start.elapsed().as_secs_f64();
        let scores =
            S::METRICS.iter().map(|metric| metric.0).zip(S::score(input, &answer, reference)?);
        let scores =
            scores.chain([("seconds", seconds)]).map(|(name, value)| (name, Cell::number(value)));
        let details = S::details(&answer).iter().map(|(name, detail)| match detail {
            Detail::Text(text) => (name, Cell::Text(text.clone())),
            _ => (name, S::details(&answer).number(name).map_or(Cell::Empty, Cell::number)),
        });
        Ok(Outcome::Answered { scores: scores.collect(), details: details.collect() })
    }
}

impl<S: Study> Bench for Prepared<S> {
    fn parameters(&self, variant: usize) -> &Parameters {
        self.solvers[variant].parameters()
    }

    fn pose(&self, block: usize, seed: u64) -> Result<Run<'_>, MethodError> {
        let input = self.scene(block, seed)?;
        // A stream of its own, or a random method would agree with itself perfectly.
        let truth =
            |solver: &Solver<_>| solver.solve(&input, &Context::new(seed).derive(u64::MAX / 3));
        let reference = self.reference.as_ref().map(truth).transpose()?;
        Ok(Box::new(move |variant| {
            match catch_unwind(AssertUnwindSafe(|| {
                self.run(variant, &input, reference.as_ref(), seed)
            })) {
                Ok(result) => {
                    result.unwrap_or_else(|error| Outcome::Failed("failed", error.to_string()))
                }
                Err(panic) => {
                    let text = panic
                        .downcast_ref::<String>()
                        .map(String::as_str)
                        .or(panic.downcast_ref::<&str>().copied());
                    Outcome::Failed("panicked", text.unwrap_or_default().into())
                }
            }
        }))
    }

    fn draw(
        &self,
        block: usize,
        variant: usize,
        seed: u64,
        cells: bool,
        map: Map,
    ) -> Result<Option<Map>, MethodError> {
        let input = self.scene(block, seed)?;
        let solve =
            || self.solvers[variant].solve(&input, &Context::new(seed).with_cells_wanted(cells));
        let answer = catch_unwind(AssertUnwindSafe(solve))
            .map_err(|_| MethodError::Failed("the method panicked".into()))??;
        Ok(S::draw(&input, &answer, map.cells(S::details(&answer).cells())))
    }
}
