//! A result folder: claiming it, and saving rows as they finish.

use std::fs::{File, TryLockError};
use std::io::Write;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use geom_io::{FileError, write_atomically, write_csv};

use crate::lease::{self, Lease};
use crate::manifest::Manifest;
use crate::plan::Plan;
use crate::trials::{Key, Outcome, Trials};

pub(crate) const TRIALS: &str = "trials.csv";
/// Maps of the scenes, which cannot be rebuilt from the rows.
pub(crate) const SCENES: &str = "scenes";
const LOCK: &str = ".lock";
const LEASE: &str = ".lease";
/// The advice for a folder that holds something else.
pub(crate) const ELSEWHERE: &str = "choose another {out}, or move the folder away";

/// The right to write in a folder. It ends with the process, however that ends.
#[expect(dead_code, reason = "it is held, not read")]
pub(crate) enum Lock {
    System(File),
    /// For a file system with no locks, as on many clusters.
    Leased(Lease),
}

impl Lock {
    pub(crate) fn take(folder: &Path) -> Result<Self, FileError> {
        let failed = |error| FileError::writing(folder, &error);
        std::fs::create_dir_all(folder).map_err(failed)?;
        let file =
            File::options().create(true).append(true).open(folder.join(LOCK)).map_err(failed)?;
        let lock = match file.try_lock() {
            // Locks may work on this machine and not on another that sees the folder.
            Ok(()) if !folder.join(LEASE).exists() => Some(Self::System(file)),
            Err(TryLockError::WouldBlock) => None,
            _ => Lease::take(&folder.join(LEASE), lease::BEAT).map_err(failed)?.map(Self::Leased),
        };
        lock.ok_or_else(|| {
            FileError::new(folder, "it is in use by another run")
                .with_advice("wait for that to end, or choose another {out}")
        })
    }

    /// Takes a folder that is new, empty, or holds part of the experiment in `manifest`, which
    /// gains the machines that ran that part. A manifest that is there stays until the caller
    /// writes its own.
    pub(crate) fn claim(folder: &Path, manifest: &mut Manifest) -> Result<Self, FileError> {
        let is_ours = |name: &str| name == LOCK || name == LEASE || name.starts_with(".part-");
        let mut entries = std::fs::read_dir(folder).into_iter().flatten().flatten();
        if entries.any(|entry| !is_ours(&entry.file_name().to_string_lossy()))
            && !Manifest::path(folder).exists()
        {
            return Err(FileError::new(folder, "it holds files that are not results")
                .with_advice(ELSEWHERE));
        }
        let lock = Self::take(folder)?;
        if Manifest::path(folder).exists() {
            let earlier = Manifest::read(folder)?;
            manifest.absorb(&earlier, folder, ELSEWHERE)?;
            if earlier.config.trials > manifest.config.trials {
                let [held, asked] = [&earlier, manifest].map(|manifest| manifest.config.trials);
                let cause = format!("it is a run of {held} trials, which cannot be cut to {asked}");
                return Err(FileError::new(folder, cause)
                    .with_advice("ask for as many {trials} or more, or choose another {out}"));
            } else if earlier.shard != manifest.shard {
                let cause = format!("it holds shard {}, not {}", earlier.shard, manifest.shard);
                return Err(FileError::new(folder, cause).with_advice(ELSEWHERE));
            }
        } else {
            manifest.write(folder)?;
        }
        Ok(lock)
    }
}

/// `trials.csv`, open for more rows.
pub(crate) struct Journal<'a> {
    plan: &'a Plan,
    path: PathBuf,
    file: File,
    synced: Instant,
    pub(crate) trials: Trials,
}

impl<'a> Journal<'a> {
    /// Reads the rows that are there, and writes them again without any torn last line.
    pub(crate) fn open(folder: &Path, plan: &'a Plan) -> Result<Self, FileError> {
        let (path, mut trials) = (folder.join(TRIALS), Trials::new(plan));
        if path.exists() {
            trials.read(plan, &path)?;
        }
        Ok(Self {
            plan,
            file: rewrite(&path, plan, &trials)?,
            path,
            synced: Instant::now(),
            trials,
        })
    }

    pub(crate) fn add(&mut self, key: Key, outcome: Outcome) -> Result<(), FileError> {
        let columns = self.trials.columns.len();
        self.trials.add(self.plan, key, outcome);
        if self.trials.columns.len() > columns {
            self.file = rewrite(&self.path, self.plan, &self.trials)?;
            return Ok(());
        }
        let line = write_csv(self.trials.rows.last().map(|row| self.trials.line(self.plan, row)));
        let mut written = self.file.write_all(&line);
        if self.synced.elapsed() > Duration::from_secs(2) {
            written = written.and_then(|()| self.file.sync_data());
            self.synced = Instant::now();
        }
        written.map_err(|error| {
            FileError::new(
                &self.path,
                format!("cannot add a row: {error}; make room, and run the same command to resume"),
            )
        })
    }

    /// Writes the rows in their final order.
    pub(crate) fn close(mut self) -> Result<Trials, FileError> {
        self.trials.sort(self.plan);
        drop(self.file);
        write_atomically(&self.path, self.trials.to_csv(self.plan))?;
        Ok(self.trials)
    }
}

fn rewrite(path: &Path, plan: &Plan, trials: &Trials) -> Result<File, FileError> {
    write_atomically(path, trials.to_csv(plan))?;
    File::options().append(true).open(path).map_err(|error| FileError::writing(path, &error))
}
