//! The flags of `area` that write the covered ground and the gaps.

use std::path::{Path, PathBuf};

use cover_analysis::{Analysis, Run, Shapes};
use geom_core::Length;
use geom_io::text::rounded;
use geom_io::{stream_atomically, write_atomically};

use super::Failure;
use super::messages::warn;
use super::output::Output;
use super::scene::Loaded;

#[derive(clap::Args)]
pub(super) struct ShapeArgs {
    /// Write the covered ground, as .geojson or .wkt
    #[arg(long, value_name = "FILE", value_parser = shape_file)]
    pub(super) covered: Option<PathBuf>,
    /// Write the gaps, each with its area and any weight, as .geojson or .wkt
    #[arg(long, value_name = "FILE", value_parser = shape_file, requires = "region")]
    pub(super) gaps: Option<PathBuf>,
    /// How far a written polygon may be from an arc [default: 1e-4 of the median radius]
    #[arg(long, value_name = "LENGTH")]
    tolerance: Option<Length>,
}

fn ends_in(path: &Path, ending: &str) -> bool {
    path.extension().is_some_and(|own| own.eq_ignore_ascii_case(ending))
}

fn shape_file(text: &str) -> Result<PathBuf, String> {
    let is_known = ["geojson", "json", "wkt"].iter().any(|ending| ends_in(text.as_ref(), ending));
    if is_known { Ok(text.into()) } else { Err("end the name with .geojson or .wkt".into()) }
}

impl ShapeArgs {
    /// The shapes that were asked for, each with its file. Their figures are added to the output.
    pub(super) fn find(
        &self,
        loaded: &Loaded,
        run: &Run,
        output: &mut Output,
    ) -> Result<Vec<(&Path, Shapes)>, Failure> {
        let mut files = Vec::new();
        for (path, key) in [(&self.covered, "covered_parts"), (&self.gaps, "gaps")] {
            let Some(path) = path else { continue };
            let find = if key == "gaps" { Analysis::gaps } else { Analysis::covered };
            let shapes = loaded
                .follow("shapes", run, |analysis, run| find(analysis, self.tolerance, run))?;
            let (areas, symbol) = (shapes.areas(), loaded.analysis.units().area_symbol());
            let first = match shapes.weights() {
                Some(weights) => weights
                    .first()
                    .map(|&most| format!(", the heaviest with a weight of {}", rounded(most, 7))),
                None => areas
                    .first()
                    .map(|&area| format!(", the largest {} {symbol}", rounded(area, 7))),
            };
            output.key("tolerance", shapes.tolerance());
            output.line(
                key.replace('_', " "),
                format!("{}{}", areas.len(), first.unwrap_or_default()),
            );
            output.key(key, areas);
            if let Some(weights) = shapes.weights() {
                output.key(&format!("{}_weights", key.trim_end_matches('s')), weights);
            }
            files.push((path.as_path(), shapes));
        }
        Ok(files)
    }
}

/// Writes shapes in the format that the file's name asks for.
pub(super) fn write(path: &Path, shapes: &Shapes) -> Result<(), Failure> {
    if ends_in(path, "wkt") {
        let (text, warning) = shapes.to_wkt(path);
        warn(warning);
        Ok(write_atomically(path, text)?)
    } else {
        Ok(stream_atomically(path, |file| shapes.write_geojson(file))?)
    }
}
