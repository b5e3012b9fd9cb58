//! The command `methods`.

use geom_core::registry::MethodInfo;
use geom_io::text::{columns, exact};
use serde_json::Value;

use super::Failure;
use super::output::Output;
use crate::front::{method_json, methods_named};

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
        for (problem, found) in methods_named(self.name.as_deref())? {
            let mut rows = Vec::new();
            for method in &found {
                let is_default = method.name == problem.default_method;
                rows.push(vec![
                    format!("  {}{}", method.name, if is_default { " (default)" } else { "" }),
                    method.summary.into(),
                ]);
                rows.extend(self.name.iter().flat_map(|_| particulars(method)));
                listed.push(method_json(problem, method));
            }
            output.paragraph(format!("{}: {}\n{}", problem.name, problem.summary, columns(&rows)));
        }
        if self.name.is_none() {
            output.paragraph("`disccover methods NAME` shows the parameters and the source.\n");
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
