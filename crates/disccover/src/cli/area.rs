//! The command `area`.

use geom_core::problems::{Area, EarthArea, Scene};
use geom_io::text::rounded;

use super::Failure;
use super::input::{Loaded, SceneArgs};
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
        let Loaded { scene, unit, .. } = self.scene.read()?;
        let (depth, context) = (self.depth.unwrap_or(1) as usize, self.method.context());
        let (solved, region_area) = match scene {
            Scene::Plane(input) => (self.method.solve::<Area>(&input.clone().to_depth(depth), &context)?, input.region().map(|r| r.area())),
            Scene::Earth(input) => (self.method.solve::<EarthArea>(&input.clone().to_depth(depth), &context)?, input.region().map(|r| r.area())),
        };
        let mut output = Output::default();
        output.number("covered_area", solved.answer.covered(), unit.1);
        output.key("unit", unit.0);
        if let Some(area) = region_area {
            output.number("region_area", area, unit.1);
            output.share("coverage", (solved.answer.covered() / area).min(1.0));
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
