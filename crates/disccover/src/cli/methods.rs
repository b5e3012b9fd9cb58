//! The command `methods`.

use geom_core::registry::{MethodInfo, methods, problems};
use geom_core::suggestion;
use geom_io::text::{columns, exact};
use serde_json::{Map, Value, json};

use super::Failure;
use super::output::Output;

/// List the problems and their methods, or one's parameters
#[derive(clap::Args)]
#[command(after_help = "Example:\n  disccover methods quadtree")]
pub(super) struct Args {
    /// A problem or a method to show in full
    name: Option<String>,
}

impl Args {
    pub(super) fn run(self) -> Result<Output, Failure> {
        let mut output = Output::default();
        let mut listed = Vec::new();
        let mut names = Vec::new();
        for problem in problems() {
            let mut found = methods(problem.name)?;
            names.extend(found.iter().map(|method| method.name).chain([problem.name]));
            found.retain(|method| {
                self.name.as_ref().is_none_or(|name| name == method.name || name == problem.name)
            });
            let mut rows = Vec::new();
            for method in &found {
                let is_default = method.name == problem.default_method;
                rows.push(vec![
                    format!("  {}{}", method.name, if is_default { " (default)" } else { "" }),
                    method.summary.into(),
                ]);
                rows.extend(self.name.iter().flat_map(|_| particulars(method)));
                let help: Map<_, _> =
                    method.help.iter().map(|&(key, help)| (key.to_owned(), help.into())).collect();
                listed.push(json!({
                    "problem": problem.name,
                    "name": method.name,
                    "default": is_default,
                    "summary": method.summary,
                    "source": method.source,
                    "parameters": method.defaults(),
                    "help": help,
                }));
            }
            if !found.is_empty() {
                output.paragraph(format!(
                    "{}: {}\n{}",
                    problem.name,
                    problem.summary,
                    columns(&rows)
                ));
            }
        }
        match self.name {
            Some(name) if listed.is_empty() => {
                return Err(format!(
                    "there is no method or problem `{name}`; {}",
                    suggestion(&name, names)
                )
                .into());
            }
            Some(_) => {}
            None => {
                output.paragraph("`disccover methods NAME` shows the parameters and the source.\n")
            }
        }
        output.key("methods", listed);
        Ok(output)
    }
}

fn particulars(method: &MethodInfo) -> Vec<Vec<String>> {
    let parameter = |(key, value): (String, Value)| {
        let help = method.help.iter().find(|help| help.0 == key).map_or("", |help| help.1);
        let value = if value.is_null() {
            "unset".into()
        } else {
            value.as_f64().map_or_else(|| value.to_string(), exact)
        };
        vec![format!("      {key} = {value}"), help.into()]
    };
    let source = (!method.source.is_empty())
        .then(|| vec![String::new(), format!("Source: {}", method.source)]);
    source.into_iter().chain(method.defaults().into_iter().map(parameter)).collect()
}
