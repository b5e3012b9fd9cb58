//! The command `run`.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use bench_harness::{Experiment, Shard, Size};
use serde_json::json;

use super::Failure;
use super::messages::{progress_bar, said, tell, warn};
use super::output::Output;

/// Run the experiments that configs describe, or resume them
#[derive(clap::Args)]
#[command(after_help = "Example:\n  disccover run quadtree-caribbean --trials 5")]
pub(super) struct Args {
    /// TOML configs, or the names of built-in ones, which `disccover experiments` lists
    #[arg(required = true, value_name = "CONFIG")]
    configs: Vec<PathBuf>,
    /// The result folder; with several configs, their parent [default: results/local/NAME]
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    /// Run this many trials in place of the config's
    #[arg(long, value_name = "N")]
    trials: Option<std::num::NonZeroUsize>,
    /// Run part I of N, counted from 1; `report` merges the parts
    #[arg(long, value_name = "I/N")]
    shard: Option<Shard>,
    /// Check the configs and count the work, and run nothing
    #[arg(long)]
    dry_run: bool,
}

impl Args {
    fn folder(&self, name: &str) -> PathBuf {
        match &self.out {
            Some(out) if self.configs.len() == 1 => out.clone(),
            Some(out) => out.join(name),
            None => {
                let trials =
                    self.trials.map_or_else(String::new, |trials| format!("-trials-{trials}"));
                let shard = self
                    .shard
                    .map_or_else(String::new, |shard| format!("-{}", shard.folder_name()));
                Path::new("results/local").join(format!("{name}{trials}{shard}"))
            }
        }
    }

    pub(super) fn run(self) -> Result<Output, Failure> {
        // Every config is checked before the first is run.
        let (mut experiments, mut names) = (Vec::new(), HashSet::new());
        for path in &self.configs {
            let name = path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
            if !names.insert(name.clone()) {
                return Err(format!(
                    "two configs are named `{name}`, and would share a folder; run them apart"
                )
                .into());
            }
            let experiment = crate::front::experiment(path, self.trials.map(usize::from))?;
            warn(experiment.warnings());
            experiments.push((name, experiment));
        }
        let (mut output, mut runs) = (Output::default(), Vec::new());
        let shard = self.shard.unwrap_or(Shard::WHOLE);
        for (name, experiment) in &experiments {
            let folder = self.folder(name);
            let Size { blocks, variants, trials, rows } = experiment.size(shard);
            runs.push(json!({
                "name": name,
                "folder": folder.to_string_lossy(),
                "blocks": blocks,
                "variants": variants,
                "trials": trials,
                "rows": rows,
            }));
            output.paragraph(if self.dry_run {
                let part =
                    self.shard.map_or_else(String::new, |shard| format!(" in shard {shard}"));
                format!("{name}: {blocks} blocks × {variants} variants × {trials} trials: {rows} rows{part}, to {}\n", folder.display())
            } else {
                format!(
                    "{}\nResults are in {}\n",
                    run_one(name, experiment, &folder, shard)?,
                    folder.display()
                )
            });
        }
        output.key("runs", runs);
        output.key("warnings", said().warnings.clone());
        Ok(output)
    }
}

fn run_one(
    name: &str,
    experiment: &Experiment,
    folder: &Path,
    shard: Shard,
) -> Result<String, Failure> {
    let bar = progress_bar(name, experiment.size(shard).rows as u64);
    let tables = experiment.run(folder, shard, |progress| {
        bar.set_position(progress.done as u64);
        if progress.done == progress.resumed && progress.resumed > 0 {
            bar.suspend(|| {
                tell(format_args!(
                    "{} holds {} of {} rows already; they are kept",
                    folder.display(),
                    progress.done,
                    progress.total
                ))
            });
            bar.reset_eta();
        }
    });
    bar.finish_and_clear();
    Ok(tables?)
}
