//! The flags that choose a method.

use cover_analysis::Run;
use geom_core::Context;
use serde_json::Value;

#[derive(clap::Args)]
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

impl MethodArgs {
    pub(super) fn run(&self) -> Run {
        let run =
            Run::new(Context::new(self.seed)).with_parameters(self.set.iter().cloned().collect());
        self.method.iter().fold(run, Run::with_method)
    }
}
