//! The configs and data that are built in.

use std::path::{Path, PathBuf};

use bench_harness::Experiment;
use geom_core::suggestion;
use geom_io::{FileError, write_atomically};

const FILES: &[(&str, &[u8])] = include!(concat!(env!("OUT_DIR"), "/built_in.rs"));

/// Each built-in config's name and text.
fn configs() -> impl Iterator<Item = (&'static str, &'static str)> {
    FILES.iter().filter_map(|(path, bytes)| {
        Some((
            path.strip_prefix("configs/")?.strip_suffix(".toml")?,
            std::str::from_utf8(bytes).ok()?,
        ))
    })
}

/// Each one's name and title.
pub fn titles() -> impl Iterator<Item = (&'static str, &'static str)> {
    configs().map(|(name, text)| {
        let title = text.lines().find_map(|line| line.strip_prefix("title = "));
        (name, title.unwrap_or_default().trim_matches('"'))
    })
}

/// Writes the config of that name into `folder`, with the data that it names, and returns its path.
/// A file that is there already is never replaced.
///
/// # Errors
/// There is none of that name, or a file cannot be written.
pub fn unpack(name: &str, folder: &Path) -> Result<PathBuf, FileError> {
    let (_, text) = configs().find(|config| config.0 == name).ok_or_else(|| {
        FileError::new(
            name,
            format!(
                "there is no such file or built-in experiment; {}",
                suggestion(name, configs().map(|config| config.0))
            ),
        )
    })?;
    let config = folder.join(format!("{name}.toml"));
    let text = text.replace("../experiments/", "experiments/");
    let has_data = text.contains("\"experiments/");
    let data = FILES.iter().filter(|(path, _)| {
        text.contains(&format!("\"{path}\"")) || (has_data && path.ends_with("SOURCES.md"))
    });
    let files: Vec<(PathBuf, &[u8])> = data
        .map(|&(path, bytes)| (folder.join(path), bytes))
        .chain([(config.clone(), text.as_bytes())])
        .collect();
    if let Some((path, _)) =
        files.iter().find(|(path, bytes)| std::fs::read(path).is_ok_and(|there| there != *bytes))
    {
        return Err(FileError::new(
            path,
            "a different file of this name is there; choose another folder",
        ));
    }
    files.iter().try_for_each(|(path, bytes)| write_atomically(path, bytes))?;
    Ok(config)
}

/// The experiment in a file, or else the built-in one of that name.
///
/// # Errors
/// There is neither, or the config is at fault.
pub fn experiment(path: &Path, trials: Option<usize>) -> Result<Experiment, FileError> {
    let name = path.file_stem().unwrap_or_default().to_string_lossy();
    if path.is_file() || path.as_os_str() != &*name {
        return Experiment::load(path, trials);
    }
    let folder = tempfile::tempdir()
        .map_err(|error| FileError::new(path, format!("it cannot be unpacked: {error}")))?;
    Experiment::load_as(path, &unpack(&name, folder.path())?, trials)
}
