//! `manifest.json`: what was run, with what, and where.

use std::collections::BTreeMap;
use std::path::Path;
use std::str::FromStr;

use geom_core::registry::Parameters;
use geom_io::{FileError, write_atomically};
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use crate::config::Config;
use crate::resolve;

const FILE: &str = "manifest.json";
/// The version of a result folder's layout.
const FORMAT: u64 = 1;

/// One of several parts of an experiment. Every method on one scene is in the same part.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Shard {
    /// Counted from 1.
    pub(crate) index: usize,
    pub(crate) count: usize,
}

impl Shard {
    /// The whole experiment.
    pub const WHOLE: Self = Self { index: 1, count: 1 };

    /// Whether the scene at this place in the order of running belongs to it.
    pub(crate) fn holds(self, place: usize) -> bool {
        place % self.count + 1 == self.index
    }

    /// A name for its folder.
    pub fn folder_name(self) -> String {
        format!("shard-{}-of-{}", self.index, self.count)
    }
}

impl FromStr for Shard {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let numbers = text
            .split_once('/')
            .and_then(|(index, count)| Some((index.parse().ok()?, count.parse().ok()?)));
        match numbers {
            Some((index, count))
                if (1..=count).contains(&index) && count <= crate::plan::MOST_ROWS =>
            {
                Ok(Self { index, count })
            }
            _ => Err("write it as I/N, with I from 1 to N, as in 2/8".into()),
        }
    }
}

impl std::fmt::Display for Shard {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{}/{}", self.index, self.count)
    }
}

#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct Manifest {
    format: u64,
    pub(crate) config: Config,
    /// For each method of the config, the values of the parameters that it leaves unset.
    pub(crate) defaults: Vec<Parameters>,
    /// A checksum of each input file.
    pub(crate) inputs: BTreeMap<String, String>,
    pub(crate) shard: Shard,
    pub(crate) build: Value,
    /// Any others that ran trials.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    other_builds: Vec<Value>,
    /// One for each distinct machine and thread count that ran trials.
    pub(crate) machines: Vec<Value>,
}

impl Manifest {
    pub(crate) fn new(
        config: Config,
        defaults: Vec<Parameters>,
        inputs: BTreeMap<String, String>,
        shard: Shard,
    ) -> Self {
        let profile = if cfg!(debug_assertions) { "debug" } else { "release" };
        let build = json!({"version": env!("CARGO_PKG_VERSION"), "profile": profile});
        let processors = std::fs::read_to_string("/proc/cpuinfo").unwrap_or_default();
        let model =
            processors.lines().find_map(|line| line.strip_prefix("model name")?.split_once(':'));
        let vectors = format!("{:?}", geom_core::kernel::numeric::simd_level(true));
        let machine = json!({
            "os": std::env::consts::OS,
            "arch": std::env::consts::ARCH,
            "cpu": model.map_or("unknown", |model| model.1.trim()),
            "simd": vectors.split('(').next(),
            "cores": std::thread::available_parallelism().map_or(1, usize::from),
            "threads": rayon::current_num_threads(),
        });
        Self {
            format: FORMAT,
            config,
            defaults,
            inputs,
            shard,
            build,
            other_builds: Vec::new(),
            machines: vec![machine],
        }
    }

    /// Each build that ran trials.
    pub(crate) fn builds(&self) -> impl Iterator<Item = &Value> {
        std::iter::once(&self.build).chain(&self.other_builds)
    }

    /// Forgets its own build and machine, for a run that had no trial left.
    pub(crate) fn credit_only(&mut self, earlier: Self) {
        (self.build, self.other_builds, self.machines) =
            (earlier.build, earlier.other_builds, earlier.machines);
    }

    /// What a reader of the times should know.
    pub(crate) fn doubt_of_times(&self) -> Option<&'static str> {
        if self.builds().any(|build| build["profile"] == "debug") {
            Some(
                "A debug build ran trials, so the times say little. For a comparison, run a release build in a new folder.",
            )
        } else if self.machines.len() > 1 || !self.other_builds.is_empty() {
            Some(
                "The trials ran on several builds, machines or numbers of threads, and the times pool them; manifest.json lists them.",
            )
        } else {
            None
        }
    }

    pub(crate) fn path(folder: &Path) -> std::path::PathBuf {
        folder.join(FILE)
    }

    pub(crate) fn read(folder: &Path) -> Result<Self, FileError> {
        let path = Self::path(folder);
        let text = std::fs::read_to_string(&path).map_err(|error| match error.kind() {
            std::io::ErrorKind::NotFound => FileError::new(
                folder,
                format!("there is no {FILE} here; give a folder that `disccover run` wrote"),
            ),
            _ => FileError::reading(&path, &error),
        })?;
        let broken = |error: serde_json::Error| {
            FileError::new(&path, format!("it is damaged ({error}); restore it"))
        };
        let value: Value = serde_json::from_str(&text).map_err(broken)?;
        if value["format"].as_u64().is_some_and(|format| format > FORMAT) {
            return Err(FileError::new(
                &path,
                format!(
                    "format {} is newer than this version knows; upgrade disccover",
                    value["format"]
                ),
            ));
        }
        let mut manifest: Self = serde_json::from_value(value).map_err(broken)?;
        manifest.add_newer_parameters();
        manifest
            .shard
            .to_string()
            .parse::<Shard>()
            .map_err(|_| FileError::new(&path, "its shard is out of range; restore it"))?;
        Ok(manifest)
    }

    /// Gives each parameter that a method has gained since then the value that keeps it as it was.
    fn add_newer_parameters(&mut self) {
        for (entry, stored) in self.defaults.iter_mut().enumerate().take(self.config.methods.len())
        {
            let Some(method) = resolve::method(&self.config, entry) else { continue };
            for key in method.defaults().keys() {
                if !stored.contains_key(key)
                    && !self.config.methods[entry].parameters.contains_key(key)
                {
                    stored.extend(method.value_if_absent(key).map(|value| (key.clone(), value)));
                }
            }
        }
    }

    /// Takes the defaults that an `earlier` part of the run had, so that all its rows come from the
    /// same methods. Returns, for each method, those that differ from today's.
    pub(crate) fn keep_defaults(&mut self, earlier: Option<&Self>) -> Vec<Parameters> {
        let keep = |(entry, own): (usize, &mut Parameters)| {
            let stored = earlier.and_then(|earlier| earlier.defaults.get(entry));
            let mut changed = stored.cloned().unwrap_or_default();
            changed.retain(|key, value| own.get(key).is_some_and(|today| today != value));
            own.extend(changed.clone());
            changed
        };
        self.defaults.iter_mut().enumerate().map(keep).collect()
    }

    pub(crate) fn write(&self, folder: &Path) -> Result<(), FileError> {
        write_atomically(&Self::path(folder), format!("{:#}\n", json!(self)))
    }

    /// Its config with checksums for the paths of its files, as a copy in another folder has other paths.
    fn by_contents(&self) -> Config {
        let mut config = self.config.clone();
        for value in config.scenes.iter_mut().flat_map(|scene| scene.parameters.values_mut()) {
            if let Some(checksum) = value.as_str().and_then(|name| self.inputs.get(name)) {
                *value = checksum.as_str().into();
            }
        }
        config
    }

    /// Checks that the results in `folder` are of this experiment, and takes in their builds and machines.
    pub(crate) fn absorb(
        &mut self,
        other: &Self,
        folder: &Path,
        advice: &'static str,
    ) -> Result<(), FileError> {
        // A later version may add parameters, but the ones that both know must agree.
        let agree = |(ours, theirs): (&Parameters, &Parameters)| {
            ours.iter().all(|(key, value)| theirs.get(key).is_none_or(|old| old == value))
        };
        let is_changed = |(name, own)| other.inputs.get(name).is_some_and(|theirs| theirs != own);
        let differs = self.inputs.iter().any(is_changed).then_some("input files");
        let differs = differs.or(self.by_contents().runs_like(&other.by_contents()).err());
        let differs = differs
            .or((!self.defaults.iter().zip(&other.defaults).all(agree))
                .then_some("methods' defaults"));
        if let Some(part) = differs {
            let cause = format!("it holds results of a different config, with other {part}");
            return Err(FileError::new(folder, cause).with_advice(advice));
        }
        for machine in &other.machines {
            if !self.machines.contains(machine) {
                self.machines.push(machine.clone());
            }
        }
        for build in other.builds() {
            if self.builds().all(|own| own != build) {
                self.other_builds.push(build.clone());
            }
        }
        Ok(())
    }
}
