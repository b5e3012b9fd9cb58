//! The flags that choose a method, and running it.

use std::time::Instant;

use geom_core::registry::Solver;
use geom_core::{Context, Problem};
use serde_json::Value;

use super::Failure;

#[derive(clap::Args)]
#[command(next_help_heading = "Method")]
pub(super) struct MethodArgs {
    /// The method; `disccover methods` lists them [default: the problem's first]
    #[arg(long, value_name = "NAME")]
    method: Option<String>,
    /// Set one of the method's parameters; may be repeated
    #[arg(long, value_name = "KEY=VALUE", value_parser = setting)]
    set: Vec<(String, Value)>,
    /// The seed of a method that draws random numbers
    #[arg(long, default_value_t = 0, value_name = "N")]
    seed: u64,
}

pub(super) fn pair(text: &str) -> Result<(String, String), String> {
    let (key, value) =
        text.split_once('=').ok_or("write it as a name, an equals sign and a value")?;
    Ok((key.trim().into(), value.trim().into()))
}

fn setting(text: &str) -> Result<(String, Value), String> {
    let (key, value) = pair(text)?;
    let number = || {
        value
            .replace('_', "")
            .parse::<f64>()
            .ok()
            .filter(|number| number.is_finite())
            .map(Value::from)
    };
    Ok((
        key.replace('-', "_"),
        serde_json::from_str(&value).ok().or_else(number).unwrap_or_else(|| value.clone().into()),
    ))
}

/// An answer, with who gave it and how long they took.
pub(super) struct Solved<A> {
    pub(super) answer: A,
    pub(super) method: &'static str,
    pub(super) seconds: f64,
}

impl MethodArgs {
    pub(super) fn context(&self) -> Context {
        Context::new(self.seed)
    }

    pub(super) fn name<P: Problem>(&self) -> &str {
        self.method.as_deref().unwrap_or(P::DEFAULT_METHOD)
    }

    pub(super) fn solver<P: Problem>(&self) -> Result<Solver<P>, Failure> {
        Ok(Solver::new(self.name::<P>(), &self.set.iter().cloned().collect())?)
    }

    pub(super) fn solve<P: Problem>(
        &self,
        input: &P::Input,
        context: &Context,
    ) -> Result<Solved<P::Answer>, Failure> {
        let (name, solver) = (self.name::<P>(), self.solver::<P>()?);
        let start = Instant::now();
        let answer =
            solver.solve(input, context).map_err(|error| format!("method `{name}`: {error}"))?;
        Ok(Solved { answer, method: solver.name(), seconds: start.elapsed().as_secs_f64() })
    }
}
