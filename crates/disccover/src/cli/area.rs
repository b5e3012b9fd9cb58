//! The command `area`.

use std::path::PathBuf;

use area_exact::Contribution;
use cover_analysis::Analysis;
use geom_core::Length;
use geom_io::text::{exact, rounded};
use geom_io::{write_atomically, write_csv};
use serde::Serialize;

use super::Failure;
use super::breakdown::Breakdown;
use super::guard::{check_outputs, csv_file};
use super::output::{DIGITS, Output, percent};
use super::plot::PlotArgs;
use super::scene::SceneArgs;
use super::shapes::ShapeArgs;
use super::solve::MethodArgs;

/// How much of a region the circles cover, and how often
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  disccover area circles.csv --region region.geojson --depth 2\n  \
    disccover area masts.xlsx --radius 12km --region counties.shp --by NAME --gaps gaps.geojson --plot map.png"
)]
#[command(group = clap::ArgGroup::new("breakdown").args(["by", "circles_by", "radius_steps"]).multiple(true))]
pub(super) struct Args {
    /// Also give the areas covered at least 1, 2, … K times
    #[arg(long, value_name = "K", value_parser = clap::value_parser!(u32).range(1..=1_000_000))]
    depth: Option<u32>,
    /// Also give the coverage for each value of this field of the region
    #[arg(long, value_name = "FIELD", requires = "region")]
    by: Option<String>,
    /// Also give the coverage by the circles with each value of this column
    #[arg(long, value_name = "FIELD")]
    circles_by: Option<String>,
    /// Also give the coverage if all circles had each of these radii; --plot then draws its curve.
    /// Circles with no radius get the largest
    #[arg(long, value_name = "R,R,…", value_delimiter = ',', value_parser = step)]
    radius_steps: Vec<Length>,
    /// Write the table of --by, --circles-by or --radius-steps as CSV
    #[arg(long, value_name = "FILE", requires = "breakdown", value_parser = csv_file)]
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

/// Refuses what is left of `1,000m` when that is parted at its comma.
fn step(text: &str) -> Result<Length, String> {
    if text.starts_with("00") {
        Err("commas part the steps, so write thousands without one".into())
    } else {
        text.parse()
    }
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
        let asked = [self.by.is_some(), self.circles_by.is_some(), !self.radius_steps.is_empty()];
        if self.out.is_some() && asked.into_iter().filter(|&is_asked| is_asked).count() > 1 {
            let message = "--out holds one table; give only one of --by, --circles-by and --radius-steps, or use --json";
            return Err(message.to_owned().into());
        }
        let radii: Vec<Length> =
            self.radius_steps.iter().map(|&step| self.scene.with_unit(step)).collect();
        let size = |radius: &Length| {
            radius.value
                * radius
                    .unit
                    .zip(radii[0].unit)
                    .and_then(|(own, first)| own.size_in(first))
                    .unwrap_or(1.0)
        };
        let largest = radii.iter().copied().max_by(|a, b| size(a).total_cmp(&size(b)));
        let loaded = self.scene.read_with(
            self.depth.unwrap_or(1) as usize,
            self.circles_by.as_ref(),
            largest,
        )?;
        let (run, units) = (self.method.run(), loaded.analysis.units());
        let solved = loaded.ask(|analysis| analysis.area(&run))?;

        let mut output = Output::default();
        output.coverage(&solved, units);
        if self.depth.is_some() {
            output.key("at_least", solved.at_least());
            for (depth, &area) in (1..).zip(solved.at_least()).skip(1) {
                let text = format!("{} {}", rounded(area, DIGITS), units.area_symbol());
                output.line(format!("by at least {depth}"), text);
            }
        }
        // Everything is worked out before anything is written.
        let shapes = self.shapes.find(&loaded, &run, &mut output)?;
        output.solved_by(&solved, solved.details());
        let mut tables = Vec::new();
        if let Some(field) = &self.by {
            let groups = loaded.ask(|analysis| analysis.groups(field, &run))?;
            tables.push(Breakdown::of_groups("groups", field, &groups).report(&mut output));
        }
        if let Some(field) = &self.circles_by {
            let groups = loaded.ask(|analysis| analysis.circle_groups(field, &run))?;
            tables.push(Breakdown::of_groups("circle_groups", field, &groups).report(&mut output));
        }
        let steps = loaded.ask(|analysis| analysis.radius_steps(&radii, &run))?;
        if !steps.is_empty() {
            tables.push(Breakdown::of_steps(&steps, units).report(&mut output));
        }
        let mut files = Vec::from_iter(self.out.clone().zip(tables.pop()));
        if let Some(path) = &self.per_circle {
            let shares = loaded.ask(|analysis| analysis.per_circle(&run))?;
            if json {
                output.key("per_circle", per_circle_json(&loaded.analysis, &shares));
            }
            files.push((path.clone(), per_circle_csv(&loaded.analysis, &shares)));
        }
        let covered = solved.share().map_or_else(
            || format!("{} {}", rounded(solved.covered(), 7), units.area_symbol()),
            percent,
        );
        let count = loaded.analysis.circle_count();
        if steps.is_empty() {
            self.plot.draw(|| loaded.analysis.map(&format!("{count} circles cover {covered}")))?;
        } else {
            let title = format!("What {count} circles cover, against their radius");
            self.plot.draw_chart(|| loaded.analysis.radius_curve(&steps, &title))?;
        }
        shapes.iter().try_for_each(|(path, shapes)| super::shapes::write(path, shapes))?;
        files.iter().try_for_each(|(path, bytes)| write_atomically(path, bytes))?;
        Ok(output)
    }
}

fn per_circle_json(analysis: &Analysis, shares: &[Contribution]) -> impl Serialize {
    #[derive(Serialize)]
    struct Entry {
        id: String,
        area: f64,
        lost_if_removed: f64,
    }
    let entry = |(row, own): (usize, &Contribution)| Entry {
        id: analysis.id(row),
        area: own.area,
        lost_if_removed: own.lost_if_removed,
    };
    shares.iter().enumerate().map(entry).collect::<Vec<_>>()
}

fn per_circle_csv(analysis: &Analysis, shares: &[Contribution]) -> Vec<u8> {
    let rows = shares
        .iter()
        .enumerate()
        .map(|(row, own)| [analysis.id(row), exact(own.area), exact(own.lost_if_removed)]);
    write_csv(std::iter::once(["id", "area", "lost_if_removed"].map(str::to_owned)).chain(rows))
}
