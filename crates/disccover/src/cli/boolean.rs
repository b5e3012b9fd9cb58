//! The command `boolean`.

use std::path::PathBuf;

use cover_analysis::Error;
use geom_core::problems::SyntaxError;
use geom_io::text::{line_at, printable, rounded};
use geom_io::{FileError, Source};

use super::Failure;
use super::guard::check_outputs;
use super::messages::warn;
use super::output::Output;
use super::plot::PlotArgs;
use super::scene::SceneArgs;
use super::solve::MethodArgs;

/// The area of a Boolean expression of circles
#[derive(clap::Args)]
#[command(after_help = "Example:\n  disccover boolean circles.csv --expr '(a | b) & !\"mast 3\"'")]
pub(super) struct Args {
    /// Circles' ids joined by ! (not), & (and), - (but not), ^ (either) and | (or), tightest first
    #[arg(
        long,
        value_name = "EXPRESSION",
        required_unless_present = "expr_file",
        allow_hyphen_values = true
    )]
    expr: Option<String>,
    /// Read the expression from a file
    #[arg(long, value_name = "FILE", conflicts_with = "expr")]
    expr_file: Option<PathBuf>,
    #[command(flatten)]
    plot: PlotArgs,
    #[command(flatten)]
    scene: SceneArgs,
    #[command(flatten)]
    method: MethodArgs,
}

impl Args {
    pub(super) fn run(self) -> Result<Output, Failure> {
        check_outputs(
            self.scene.paths().into_iter().chain([self.expr_file.as_ref()]),
            [self.plot.path()],
        )?;
        let loaded = self.scene.read(None)?;
        let (name, text) = self.expression()?;
        let solved = match loaded.ask(|analysis| analysis.boolean(&text, &self.method.run())) {
            Err(Error::Syntax(error)) => {
                let line = line_at(&text, error.offset);
                return Err(FileError::new(&name, pointing(&text, &error)).at_line(line).into());
            }
            solved => solved?,
        };
        let (area, units) = (solved.area(), loaded.analysis.units());
        let title =
            format!("The expression's area is {} {}", rounded(area, 7), units.area_symbol());
        self.plot.draw(title, |title| loaded.analysis.boolean_map(&solved, title))?;
        let mut output = Output::default();
        output.number("area", area, units.area_symbol());
        output.key("unit", units.area_name());
        output.solved_by(&solved, solved.details());
        Ok(output)
    }

    /// Where the expression is from, and its text.
    fn expression(&self) -> Result<(PathBuf, String), FileError> {
        let mut warnings = Vec::new();
        let name = self.expr_file.clone().unwrap_or_else(|| "--expr".into());
        let text =
            self.expr.clone().map_or_else(|| Source::open(&name)?.into_text(&mut warnings), Ok)?;
        warn(warnings);
        Ok((name, text))
    }
}

/// The message, then the text round the fault with a mark under it.
fn pointing(text: &str, error: &SyntaxError) -> String {
    const AROUND: usize = 36;
    let (before, after) = text.split_at(error.offset);
    let before: Vec<char> = before.rsplit('\n').next().unwrap_or_default().chars().collect();
    let shown = &before[before.len().saturating_sub(AROUND)..];
    let line: String = shown
        .iter()
        .copied()
        .chain(after.chars().take_while(|&c| c != '\n').take(AROUND))
        .collect();
    format!(
        "column {}: {error}\n  {}\n  {}^",
        before.len() + 1,
        printable(&line),
        " ".repeat(shown.len())
    )
}
