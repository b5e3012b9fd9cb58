//! The command `experiments`, and the configs and data that are built in.

use std::path::{Path, PathBuf};

use geom_core::suggestion;
use geom_io::text::columns;
use geom_io::{FileError, write_atomically};
use serde_json::json;

use super::Failure;
use super::output::Output;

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

/// Writes the config of that name into `folder`, with the data that it names, and returns its path.
/// A file that is there already is never replaced.
pub(super) fn unpack(name: &str, folder: &Path) -> Result<PathBuf, FileError> {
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
        let title = |text: &'static str| {
            text.lines()
                .find_map(|line| line.strip_prefix("title = "))
                .unwrap_or_default()
                .trim_matches('"')
        };
        output.key(
            "experiments",
            configs()
                .map(|(name, text)| json!({"name": name, "title": title(text)}))
                .collect::<Vec<_>>(),
        );
        output.paragraph(columns(
            &configs()
                .map(|(name, text)| vec![name.into(), title(text).into()])
                .collect::<Vec<_>>(),
        ));
        Ok(output)
    }
}
