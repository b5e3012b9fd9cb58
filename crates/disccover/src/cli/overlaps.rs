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
    method: MethodArgs,
}

/// An overlap in the JSON.
#[derive(Serialize)]
struct Entry {
    circles: Vec<String>,
    area: f64,
}

impl Args {
    pub(super) fn run(self, json: bool) -> Result<Output, Failure> {
        check_outputs(self.scene.paths(), [self.out.as_ref(), self.plot.path()])?;
        let loaded = self.scene.read()?;
        let solved =
            loaded.ask(|analysis| analysis.overlaps(self.inclusive, &self.method.run()))?;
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
        self.plot.draw(|| analysis.overlaps_map(&title))?;
        if let Some(path) = &self.out {
            let row = |kind: &str, overlap: &Overlap| {
                [
                    kind.into(),
                    name(overlap),
                    overlap.circles().len().to_string(),
                    exact(overlap.area()),
                ]
            };
            let rows = lists
                .iter()
                .flat_map(|&(kind, list)| list.iter().map(move |overlap| row(kind, overlap)));
            write_atomically(
                path,
                write_csv(
                    std::iter::once(["kind", "circles", "count", "area"].map(str::to_owned))
                        .chain(rows),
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
                        .map(|overlap| Entry { circles: ids(overlap), area: overlap.area() })
                        .collect::<Vec<_>>(),
                );
            }
            let header = [if kind == "exclusive" { "In exactly" } else { "In at least" }, "Area"];
            output.table(
                &header,
                list.iter().map(|overlap| vec![name(overlap), rounded(overlap.area(), DIGITS)]),
                "--out FILE writes them all",
            );
        }
        Ok(output)
    }
}
