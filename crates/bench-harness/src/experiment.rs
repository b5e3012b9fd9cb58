//! Loads a config, and runs its trials.

use std::collections::HashSet;
use std::path::Path;

use cover_analysis::Error;
use geom_core::registry::Parameters;
use geom_core::{CancelToken, Context};
use geom_io::{FileError, Source, write_atomically};
use rand::seq::SliceRandom;

use crate::bench::Bench;
use crate::config::{Config, PlotKind};
use crate::document::{Fault, Places, decode};
use crate::files::Files;
use crate::folder::{Journal, Lock, SCENES};
use crate::ladder;
use crate::manifest::{Manifest, Shard};
use crate::plan::{Plan, Setting, settings_text};
use crate::report::{self, Selection};
use crate::resolve::resolve;
use crate::trials::{Outcome, SKIPPED};

/// How far a run has come, in rows.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Progress {
    /// The rows that were in the folder already.
    pub resumed: usize,
    /// The rows in the folder now.
    pub done: usize,
    /// The rows that it will have.
    pub total: usize,
}

/// How much work an experiment is.
#[derive(Clone, Copy, Debug)]
pub struct Size {
    /// The settings of scenes.
    pub blocks: usize,
    /// The settings of methods.
    pub variants: usize,
    /// The trials of each variant on each block.
    pub trials: usize,
    /// The rows in the shard that was asked about.
    pub rows: usize,
}

/// A config that has been checked, with its files read and its methods found.
pub struct Experiment {
    plan: Plan,
    places: Places,
    bench: Box<dyn Bench>,
    files: Files,
    cancel: CancelToken,
}

impl Experiment {
    /// Reads the config at `path`. `trials` replaces its count of trials.
    ///
    /// # Errors
    /// The first fault in the config or in a file that it names, with its line.
    pub fn load(path: &Path, trials: Option<usize>) -> Result<Self, FileError> {
        Self::load_as(path, path, trials)
    }

    /// [`Experiment::load`] for a config that errors should call `name`.
    ///
    /// # Errors
    /// As there.
    #[doc(hidden)]
    pub fn load_as(name: &Path, path: &Path, trials: Option<usize>) -> Result<Self, FileError> {
        let mut files = Files::beside(path);
        let text = Source::open(path)?.into_text(&mut files.warnings)?;
        Self::prepare(path, Places::parse(name, &text)?, files, trials)
    }

    /// [`Experiment::load`] for a config with the keys of a file's, as if it were at `path`.
    ///
    /// # Errors
    /// As there, but with no line.
    #[doc(hidden)]
    pub fn of_value(
        path: &Path,
        config: &serde_json::Value,
        trials: Option<usize>,
    ) -> Result<Self, FileError> {
        Self::prepare(path, (config.clone(), Places::of_file(path)), Files::beside(path), trials)
    }

    fn prepare(
        path: &Path,
        (value, places): (serde_json::Value, Places),
        mut files: Files,
        trials: Option<usize>,
    ) -> Result<Self, FileError> {
        let mut prepare = || {
            let mut config: Config = decode(&value)?;
            config.trials = trials.unwrap_or(config.trials);
            if config.title.is_empty() {
                config.title = path.file_stem().unwrap_or_default().to_string_lossy().into();
            }
            resolve(&mut config)?;
            let plan = Plan::new(config)?;
            // A misspelt parameter is found first, or the plot that spells it right would be blamed.
            let bench = (plan.study.prepare)(&plan, &mut files)?;
            report::check(&plan)?;
            report::check_metrics(&plan)?.into_iter().for_each(|warning| files.note(warning));
            Ok((bench, plan))
        };
        let (bench, plan) = prepare().map_err(|fault| places.error(fault))?;
        Ok(Self { plan, places, bench, files, cancel: CancelToken::new() })
    }

    /// Lets `token` stop a [`run`](Self::run), which then gives an error. The rows that are done
    /// stay in its folder, and the same call resumes it.
    #[must_use]
    pub fn with_cancel(self, token: CancelToken) -> Self {
        Self { cancel: token, ..self }
    }

    /// What was odd in its files.
    pub fn warnings(&self) -> &[String] {
        &self.files.warnings
    }

    /// Its size, with the rows of `shard` alone.
    pub fn size(&self, shard: Shard) -> Size {
        let variants = self.plan.variants.len();
        Size {
            blocks: self.plan.blocks.len(),
            variants,
            trials: self.plan.config.trials,
            rows: self.scenes(shard).count() * variants,
        }
    }

    fn scenes(&self, shard: Shard) -> impl Iterator<Item = (usize, usize)> {
        self.plan
            .scenes()
            .enumerate()
            .filter(move |(place, _)| shard.holds(*place))
            .map(|(_, scene)| scene)
    }

    /// Runs the trials that `folder` does not hold yet, on the current rayon pool, and writes the
    /// report. The folder may be of a run with fewer trials. Returns the tables for a terminal.
    ///
    /// # Errors
    /// The folder is in use, holds something else, or cannot be written; or a scene cannot be made.
    pub fn run(
        &self,
        folder: &Path,
        shard: Shard,
        progress: impl FnMut(Progress),
    ) -> Result<String, FileError> {
        let mut manifest = self.manifest(shard);
        let earlier = Manifest::read(folder).ok();
        let defaults = manifest.keep_defaults(earlier.as_ref());
        let _lock = Lock::claim(folder, &mut manifest)?;
        let mut journal = Journal::open(folder, &self.plan)?;
        if let Some(earlier) =
            earlier.filter(|_| journal.trials.rows.len() == self.size(shard).rows)
        {
            manifest.credit_only(earlier);
        }
        manifest.write(folder)?;
        let cancelled = || FileError::new(folder, "the run was cancelled; run it again to resume");
        self.run_trials(&mut journal, shard, &defaults, progress)?.ok_or_else(cancelled)?;
        let trials = journal.close()?;
        if shard.index == 1 {
            self.draw_scenes(folder, &defaults)?;
        }
        if self.cancel.is_cancelled() {
            return Err(cancelled());
        }
        let text = if shard == Shard::WHOLE {
            report::write(folder, &self.plan, &trials, &manifest, &self.places)?
        } else {
            format!(
                "Shard {shard} has its {} rows. Merge all the shards with `disccover report`.\n",
                trials.rows.len()
            )
        };
        let kept = self.plan.config.methods.iter().zip(&defaults).filter(|pair| !pair.1.is_empty());
        Ok(kept.fold(text, |text, (method, kept)| {
            format!(
                "{text}\n`{}` ran with {}, as when this folder was begun. A new folder would have \
                 today's defaults.\n",
                method.name,
                settings_text(kept)
            )
        }))
    }

    fn manifest(&self, shard: Shard) -> Manifest {
        let variants = &self.plan.variants;
        let firsts = self
            .plan
            .own_variants()
            .filter(|&i| i == 0 || variants[i - 1].entry != variants[i].entry);
        let defaults = |i: usize| unset(self.bench.parameters(i), &variants[i]);
        Manifest::new(
            self.plan.config.clone(),
            firsts.map(defaults).collect(),
            self.files.checksums.clone(),
            shard,
        )
    }

    /// One method runs at a time, with all the threads. Each is run once untimed before its first
    /// timed run, and their order on each scene is shuffled. None if it was cancelled.
    fn run_trials(
        &self,
        journal: &mut Journal<'_>,
        shard: Shard,
        defaults: &[Parameters],
        mut progress: impl FnMut(Progress),
    ) -> Result<Option<()>, FileError> {
        let (resumed, total) = (journal.trials.rows.len(), self.size(shard).rows);
        progress(Progress { resumed, done: resumed, total });
        let mut warm = HashSet::new();
        for (block, trial) in self.scenes(shard) {
            let seed = self.plan.seed(block, trial);
            let mut order: Vec<usize> = (0..self.plan.variants.len()).collect();
            order.shuffle(&mut Context::new(seed).rng(u64::MAX / 2));
            ladder::climb_from_the_foot(&self.plan, &mut order);
            order.retain(|&variant| !journal.trials.has((block, trial, variant)));
            if order.is_empty() {
                continue;
            }
            let posed = self.bench.pose(block, seed, &self.cancel);
            if matches!(posed, Err(Error::Cancelled)) {
                return Ok(None);
            }
            let run = posed.map_err(|error| {
                let setting = &self.plan.blocks[block];
                let message =
                    format!("trial {} of `{}` cannot be set up: {error}", trial + 1, setting.name);
                self.places.error(Fault::new(format!("scenes.{}", setting.entry), message))
            })?;
            for variant in order {
                let (key, setting) = ((block, trial, variant), &self.plan.variants[variant]);
                let defaults = unset(&defaults[setting.entry], setting);
                let outcome = if ladder::is_out_of_reach(&self.plan, &journal.trials, key) {
                    Some(Outcome::Failed(SKIPPED, "a lower budget took too long".into()))
                } else {
                    if warm.insert(setting.entry) {
                        run(variant, &defaults);
                    }
                    run(variant, &defaults)
                };
                let Some(outcome) = outcome else { return Ok(None) };
                journal.add(key, outcome)?;
                progress(Progress { resumed, done: journal.trials.rows.len(), total });
            }
        }
        Ok(Some(()))
    }

    /// Draws the first trial of the first setting that each map selects. A method that fails has
    /// its row, and the report says that the map is missing.
    fn draw_scenes(&self, folder: &Path, defaults: &[Parameters]) -> Result<(), FileError> {
        for plot in self
            .plan
            .config
            .plots
            .iter()
            .filter(|plot| matches!(plot.kind, PlotKind::Map | PlotKind::Cells))
        {
            let selection = Selection::new(&self.plan, &plot.methods, &plot.only)
                .map_err(|fault| self.places.error(fault))?;
            let Some((block, variant)) = selection.settings().next() else { continue };
            let context = Context::new(self.plan.seed(block, 0))
                .with_cells_wanted(plot.kind == PlotKind::Cells)
                .with_cancel(self.cancel.clone());
            let setting = &self.plan.variants[variant];
            let defaults = unset(&defaults[setting.entry], setting);
            if let Some(map) = self.bench.draw(block, (variant, &defaults), context) {
                write_atomically(
                    &folder.join(SCENES).join(format!("{}.svg", plot.name)),
                    map.to_svg(),
                )?;
            }
        }
        Ok(())
    }
}

/// Those of its method's `defaults` that a variant does not set.
fn unset(defaults: &Parameters, variant: &Setting) -> Parameters {
    let mut unset = defaults.clone();
    unset.retain(|key, _| !variant.parameters.contains_key(key));
    unset
}
