//! The command `area`.

use geom_core::problems::{Area, AreaInput};
use geom_io::text::rounded;

use super::Failure;
use super::input::SceneArgs;
use super::output::{DIGITS, Output};
use super::solve::MethodArgs;

/// How much of a region the circles cover, and how often
#[derive(clap::Args)]
#[command(after_help = "Example:\n  disccover area circles.csv --region region.geojson --depth 2")]
pub(super) struct Args {
    /// Also give the areas covered at least 1, 2, … K times
    #[arg(long, value_name = "K", value_parser = clap::value_parser!(u32).range(1..=1_000_000))]
    depth: Option<u32>,
    #[command(flatten)]
    scene: SceneArgs,
    #[command(flatten)]
    method: MethodArgs,
}

impl Args {
    pub(super) fn run(self) -> Result<Output, Failure> {
        let (sites, region) = self.scene.read()?;
        let input = AreaInput::new(sites.circles()?).to_depth(self.depth.unwrap_or(1) as usize);
        let input = region.into_iter().fold(input, AreaInput::within);
        let solved = self.method.solve::<Area>(&input, &self.method.context())?;
        let mut output = Output::default();
        output.number("covered_area", solved.answer.covered(), "");
        output.key("unit", "square units");
        if let Some(region) = input.region() {
            output.number("region_area", region.area(), "");
            output.share("coverage", (solved.answer.covered() / region.area()).min(1.0));
        }
        if self.depth.is_some() {
            output.key("at_least", solved.answer.at_least());
            for (depth, &area) in (1..).zip(solved.answer.at_least()).skip(1) {
                output.line(format!("by at least {depth}"), rounded(area, DIGITS));
            }
        }
        output.solved_by(solved.method, solved.seconds, solved.answer.details());
        Ok(output)
    }
}
