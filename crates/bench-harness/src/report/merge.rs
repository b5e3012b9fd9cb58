//! Rebuilds a report from stored rows, merging shards.

use std::path::{Path, PathBuf};

use geom_io::{FileError, write_atomically};

use crate::document::Places;
use crate::folder::{ELSEWHERE, Lock, SCENES, TRIALS};
use crate::manifest::{Manifest, Shard};
use crate::plan::Plan;
use crate::trials::Trials;

/// Reads the rows of one result folder, or of all the shards of one experiment, and writes the
/// whole report into `out`, which may be the one folder itself. Returns the tables for a terminal.
///
/// # Errors
/// A shard or a row is missing, the folders are of different experiments, or `out` holds
/// something else.
pub fn report(folders: &[PathBuf], out: &Path) -> Result<String, FileError> {
    let [first, ..] = folders else {
        return Err(FileError::new(out, "there is no folder to report on; name one"));
    };
    let mut manifest = Manifest::read(first)?;
    let places = Places::of_file(&Manifest::path(first));
    let plan =
        Plan::new(manifest.config.clone()).and_then(|plan| super::check(&plan).map(|()| plan));
    let plan = plan.map_err(|fault| places.error(fault))?;
    let count = manifest.shard.count;
    let mut shards = vec![None; count];
    for folder in folders {
        let other = Manifest::read(folder)?;
        manifest.absorb(&other, folder, "give only the shards of one experiment")?;
        if other.config.trials != plan.config.trials {
            let message = format!(
                "it has {} trials, and {} has {}; run the shard with fewer again, with as many trials",
                other.config.trials,
                first.display(),
                plan.config.trials
            );
            return Err(FileError::new(folder, message));
        }
        if other.shard.count != count || shards[other.shard.index - 1].replace(folder).is_some() {
            let message = format!(
                "it is shard {}, which overlaps another of these folders; give each shard of one \
                 split once",
                other.shard
            );
            return Err(FileError::new(folder, message));
        }
    }
    let missing: Vec<String> = (1..=count)
        .filter(|index| shards[index - 1].is_none())
        .map(|index| format!("{index}/{count}"))
        .collect();
    if !missing.is_empty() {
        let listed = missing[..missing.len().min(20)].join(", ")
            + if missing.len() > 20 { ", …" } else { "" };
        return Err(FileError::new(first, format!("missing shard {listed}"))
            .with_advice("run it with {shard}, and give its folder too"));
    }

    let in_place = count == 1 && out.canonicalize().ok() == first.canonicalize().ok();
    let held = in_place.then(|| Lock::take(out)).transpose()?;
    let mut trials = Trials::new(&plan);
    for (index, folder) in (1..).zip(shards.iter().flatten()) {
        trials.read(&plan, &folder.join(TRIALS))?;
        check_complete(&plan, &trials, Shard { index, count }, folder)?;
    }
    trials.sort(&plan);
    manifest.shard = Shard::WHOLE;
    let _lock = held.map_or_else(
        || start_merged(out, &mut manifest, &trials.to_csv(&plan), shards[0].unwrap_or(first)),
        Ok,
    )?;
    super::write(out, &plan, &trials, &manifest, &places)
}

fn check_complete(
    plan: &Plan,
    trials: &Trials,
    shard: Shard,
    folder: &Path,
) -> Result<(), FileError> {
    let scenes = plan.scenes().enumerate().filter(|(place, _)| shard.holds(*place));
    let keys = scenes.flat_map(|(_, (block, trial))| {
        (0..plan.variants.len()).map(move |variant| (block, trial, variant))
    });
    let what = if shard == Shard::WHOLE { "the run".into() } else { format!("shard {shard}") };
    match keys.filter(|&key| !trials.has(key)).count() {
        0 => Ok(()),
        lacking => Err(FileError::new(
            folder,
            format!("{what} is unfinished, with {lacking} rows missing; run it again to resume"),
        )),
    }
}

/// Puts the merged rows, and the maps that the first shard drew, in `out`.
fn start_merged(
    out: &Path,
    manifest: &mut Manifest,
    rows: &[u8],
    first_shard: &Path,
) -> Result<Lock, FileError> {
    let lock = Lock::claim(out, manifest)?;
    if std::fs::read(out.join(TRIALS)).is_ok_and(|earlier| earlier != rows) {
        return Err(
            FileError::new(out, "it holds another run of this config").with_advice(ELSEWHERE)
        );
    }
    manifest.write(out)?;
    write_atomically(&out.join(TRIALS), rows)?;
    for entry in std::fs::read_dir(first_shard.join(SCENES)).into_iter().flatten().flatten() {
        let map = std::fs::read(entry.path())
            .map_err(|error| FileError::reading(entry.path(), &error))?;
        write_atomically(&out.join(SCENES).join(entry.file_name()), map)?;
    }
    Ok(lock)
}
