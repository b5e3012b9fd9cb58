//! The command `area`.

use std::path::PathBuf;

use area_exact::Contribution;
use geom_core::problems::{Area, AreaAnswer, EarthArea, Scene};
use geom_io::text::{exact, rounded};
use geom_io::{Sites, write_atomically, write_csv};
use serde_json::json;

use super::guard::{check_outputs, csv_file};
use super::output::{DIGITS, Output, percent};
use super::plot::{PlotArgs, depth_map};
use super::scene::{Loaded, SceneArgs};
use super::shapes::ShapeArgs;
use super::solve::{MethodArgs, Solved};
use super::{Failure, groups};

/// How much of a region the circles cover, and how often
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  disccover area circles.csv --region region.geojson --depth 2\n  \
    disccover area masts.xlsx --radius 12km --region counties.shp --by NAME --gaps gaps.geojson --plot map.png"
)]
pub(super) struct Args {
    /// Also give the areas covered at least 1, 2, … K times
    #[arg(long, value_name = "K", value_parser = clap::value_parser!(u32).range(1..=1_000_000))]
    depth: Option<u32>,
    /// Also give the coverage for each value of this field of the region
    #[arg(long, value_name = "FIELD", requires = "region")]
    by: Option<String>,
    /// Write the table of --by as CSV
    #[arg(long, value_name = "FILE", requires = "by", value_parser = csv_file)]
    out: Option<PathBuf>,
    /// Write each circle's area in the region, and the area lost if it were removed, as CSV
    #[arg(long, value_name = "FILE", value_parser = csv_file)]
    per_circle: Option<PathBuf>,
    #[command(flatten)]
    shapes: ShapeArgs,
    #[command(flatten)]
    plot: PlotArgs,
    #[command(flatten)]
    scene: SceneArgs,
    #[command(flatten)]
    method: MethodArgs,
}

impl Args {
    pub(super) fn run(self, json: bool) -> Result<Output, Failure> {
        let outputs = [
            self.out.as_ref(),
            self.per_circle.as_ref(),
            self.shapes.covered.as_ref(),
            self.shapes.gaps.as_ref(),
            self.plot.path(),
        ];
        check_outputs(self.scene.paths(), outputs)?;
        let depth = self.depth.unwrap_or(1) as usize;
        let loaded = self.scene.read(depth)?;
        let Loaded { sites, scene, layer, unit } = &loaded;
        let solved = self.solve(scene)?;
        loaded.warn_if_untouched(solved.answer.covered());

        let mut output = Output::default();
        output.coverage(solved.answer.covered(), scene.region_area(), *unit);
        if self.depth.is_some() {
            output.key("at_least", solved.answer.at_least());
            for (depth, &area) in (1..).zip(solved.answer.at_least()).skip(1) {
                output.line(
                    format!("by at least {depth}"),
                    format!("{} {}", rounded(area, DIGITS), unit.symbol),
                );
            }
        }
        // Everything is worked out before anything is written.
        let mut files = self.shapes.files(scene, sites.coordinate_unit(), *unit, &mut output)?;
        output.solved_by(solved.method, solved.seconds, solved.answer.details());
        if let (Some(field), Some(layer)) = (&self.by, layer) {
            let groups =
                groups::measure(layer, field, scene, depth, |part| Ok(self.solve(part)?.answer))?;
            let table = groups::report(&groups, field, &mut output);
            files.extend(self.out.clone().map(|path| (path, table)));
        }
        if let Some(path) = &self.per_circle {
            let shares = area_exact::per_circle(scene)?;
            if json {
                let entry = |(row, own): (usize, &Contribution)| {
                    let Contribution { area, lost_if_removed, .. } = own;
                    json!({"id": sites.id(row), "area": area, "lost_if_removed": lost_if_removed})
                };
                output.key("per_circle", shares.iter().enumerate().map(entry).collect::<Vec<_>>());
            }
            files.push((path.clone(), per_circle_csv(sites, &shares)));
        }
        let covered = scene.region_area().map_or_else(
            || format!("{} {}", rounded(solved.answer.covered(), 7), unit.symbol),
            |area| percent(solved.answer.covered() / area),
        );
        self.plot
            .draw(|| Ok(depth_map(scene, &format!("{} circles cover {covered}", sites.len()))))?;
        files.iter().try_for_each(|(path, bytes)| write_atomically(path, bytes))?;
        Ok(output)
    }

    fn solve(&self, scene: &Scene) -> Result<Solved<AreaAnswer>, Failure> {
        match scene {
            Scene::Plane(input) => self.method.solve::<Area>(input, &self.method.context()),
            Scene::Earth(input) => self.method.solve::<EarthArea>(input, &self.method.context()),
        }
    }
}

fn per_circle_csv(sites: &Sites, shares: &[Contribution]) -> Vec<u8> {
    let rows = shares
        .iter()
        .enumerate()
        .map(|(row, own)| [sites.id(row), exact(own.area), exact(own.lost_if_removed)]);
    write_csv(std::iter::once(["id", "area", "lost_if_removed"].map(str::to_owned)).chain(rows))
}
