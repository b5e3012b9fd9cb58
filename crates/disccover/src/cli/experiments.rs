//! The command `experiments`.

use std::path::PathBuf;

use geom_io::text::columns;
use serde_json::json;

use super::Failure;
use super::output::Output;
use crate::front::{titles, unpack};

/// List the papers' experiments, or copy one out as a starting point
#[derive(clap::Args)]
#[command(after_help = "Example:\n  disccover experiments quadtree-caribbean --out my-study")]
pub(super) struct Args {
    /// The experiment to copy, with its data; `disccover run NAME` runs it as it is
    name: Option<String>,
    /// The folder to copy it into
    #[arg(long, value_name = "DIR", default_value = ".", requires = "name")]
    out: PathBuf,
}

impl Args {
    pub(super) fn run(self) -> Result<Output, Failure> {
        let mut output = Output::default();
        if let Some(name) = &self.name {
            let config = unpack(name, &self.out)?;
            output.key("config", config.to_string_lossy());
            output.paragraph(format!("Edit {0}, then: disccover run {0}\n", config.display()));
            return Ok(output);
        }
        let listed = titles().map(|(name, title)| json!({"name": name, "title": title}));
        output.key("experiments", listed.collect::<Vec<_>>());
        let rows = titles().map(|(name, title)| vec![name.into(), title.into()]);
        output.paragraph(columns(&rows.collect::<Vec<_>>()));
        Ok(output)
    }
}
