//! The command `report`.

use std::path::PathBuf;

use super::Failure;
use super::output::Output;

/// Rebuild a run's report from its rows, or merge shards into one
#[derive(clap::Args)]
#[command(after_help = "Example:\n  disccover report shards/* --out merged")]
pub(super) struct Args {
    /// One result folder, or all the shards of one experiment
    #[arg(required = true, value_name = "DIR")]
    folders: Vec<PathBuf>,
    /// Where to write [default: the one folder, or `merged` beside the first shard]
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
}

impl Args {
    pub(super) fn run(self) -> Result<Output, Failure> {
        let out = self.out.unwrap_or_else(|| match &self.folders[..] {
            [only] => only.clone(),
            several => several[0].with_file_name("merged"),
        });
        let mut output = Output::default();
        output.paragraph(format!(
            "{}\nResults are in {}\n",
            bench_harness::report(&self.folders, &out)?,
            out.display()
        ));
        output.key("folder", out.to_string_lossy());
        Ok(output)
    }
}
