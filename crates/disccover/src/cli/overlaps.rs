//! The command `overlaps`.

use std::path::PathBuf;

use geom_core::problems::Overlap;
use geom_io::text::{exact, rounded};
use geom_io::{write_atomically, write_csv};
use serde::Serialize;

use super::Failure;
use super::guard::{check_outputs, csv_file};
use super::output::{DIGITS, Output};
use super::plot::PlotArgs;
use super::scene::SceneArgs;
use super::solve::MethodArgs;
use super::weights::WeightArgs;

/// How much ground is reached by exactly each set of circles
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  disccover overlaps circles.csv --out overlaps.csv --plot overlaps.svg"
)]
pub(super) struct Args {
    /// Also give the areas that are in at least each set
    #[arg(long)]
    inclusive: bool,
    /// Write every overlap as CSV, largest first
    #[arg(long, value_name = "FILE", value_parser = csv_file)]
    out: Option<PathBuf>,
    #[command(flatten)]
    plot: PlotArgs,
    #[command(flatten)]
    scene: SceneArgs,
    #[command(flatten)]
    weights: WeightArgs,
    #[command(flatten)]
    method: MethodArgs,
}

/// An overlap in the JSON.
#[derive(Serialize)]
struct Entry {
    circles: Vec<String>,
    area: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    weight: Option<f64>,
}

impl Args {
    pub(super) fn run(self, json: bool) -> Result<Output, Failure> {
        check_outputs(
            self.scene.paths().into_iter().chain([self.weights.path()]),
            [self.out.as_ref(), self.plot.path()],
        )?;
        let loaded = self.scene.read(Some(&self.weights))?;
        let solved = loaded.follow("overlaps", &self.method.run(), |analysis, run| {
            analysis.overlaps(self.inclusive, run)
        })?;
        let weight = |kind: &str, overlap: &Overlap| match kind {
            "exclusive" => solved.exclusive_weight(overlap.circles()),
            _ => solved.inclusive_weight(overlap.circles()),
        };
        let has_weights = solved.coverage().weight().is_some();
        let analysis = &loaded.analysis;
        let lists = [("exclusive", solved.exclusive()), ("inclusive", solved.inclusive())];
        let lists = &lists[..1 + usize::from(self.inclusive)];
        let ids = |overlap: &Overlap| {
            overlap.circles().iter().map(|&row| analysis.id(row)).collect::<Vec<_>>()
        };
        // As an expression would have them, so that a set can be told from an id with a plus in it.
        let quoted = |id: String| {
            if id.contains(['+', '"']) { format!("\"{}\"", id.replace('"', "\"\"")) } else { id }
        };
        let name =
            |overlap: &Overlap| ids(overlap).into_iter().map(quoted).collect::<Vec<_>>().join("+");
        let title = format!("{} overlaps of {} circles", lists[0].1.len(), analysis.circle_count());
        self.plot.draw(title, |title| analysis.overlaps_map(title))?;
        if let Some(path) = &self.out {
            let row = |kind: &str, overlap: &Overlap| {
                [
                    kind.into(),
                    name(overlap),
                    overlap.circles().len().to_string(),
                    exact(overlap.area()),
                    weight(kind, overlap).map(exact).unwrap_or_default(),
                ]
            };
            let rows = lists
                .iter()
                .flat_map(|&(kind, list)| list.iter().map(move |overlap| row(kind, overlap)));
            write_atomically(
                path,
                write_csv(
                    std::iter::once(
                        ["kind", "circles", "count", "area", "weight"].map(str::to_owned),
                    )
                    .chain(rows)
                    .map(|row| row.into_iter().take(4 + usize::from(has_weights))),
                ),
            )?;
        }
        let mut output = Output::default();
        output.coverage(solved.coverage(), analysis.units());
        output.solved_by(&solved, solved.details());
        for &(kind, list) in lists {
            if json {
                output.key(
                    kind,
                    list.iter()
                        .map(|overlap| Entry {
                            circles: ids(overlap),
                            area: overlap.area(),
                            weight: weight(kind, overlap),
                        })
                        .collect::<Vec<_>>(),
                );
            }
            let header =
                [if kind == "exclusive" { "In exactly" } else { "In at least" }, "Area", "Weight"];
            let cells = |overlap: &Overlap| {
                let figures = std::iter::once(overlap.area()).chain(weight(kind, overlap));
                std::iter::once(shortened(name(overlap), overlap.circles().len()))
                    .chain(figures.map(|own| rounded(own, DIGITS)))
                    .collect()
            };
            output.table(
                &header[..2 + usize::from(has_weights)],
                list.iter().map(cells),
                "--out FILE writes them all",
            );
        }
        Ok(output)
    }
}

/// The name of a set of so many circles, cut to fit a table for people.
fn shortened(name: String, count: usize) -> String {
    const LONGEST: usize = 200;
    match name.char_indices().nth(LONGEST) {
        Some((end, _)) => format!("{}… ({count} circles)", &name[..end]),
        None => name,
    }
}
