//! The command `area`.

use std::path::PathBuf;

use cover_analysis::{Analysis, Coverage, Run, Units};
use geom_core::Length;
use geom_io::text::rounded;
use geom_io::write_atomically;

use super::Failure;
use super::breakdown::Breakdown;
use super::guard::{check_outputs, csv_file};
use super::listings::{circle_rows, circles_csv, points_csv};
use super::output::{DIGITS, Output, percent};
use super::plot::PlotArgs;
use super::scene::{Loaded, SceneArgs};
use super::shapes::ShapeArgs;
use super::solve::MethodArgs;
use super::weights::WeightArgs;

/// How much of a region the circles cover, and how often
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  disccover area circles.csv --region region.geojson --depth 2\n  \
    disccover area masts.xlsx --radius 12km --region counties.shp --by NAME --gaps gaps.geojson --plot map.png\n  \
    disccover area clinics.csv --radius 5km --weights people.tif --plot map.png"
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
    /// Write each point of --weights with how many circles reach it, the nearest and its distance,
    /// as CSV
    #[arg(long, value_name = "FILE", value_parser = csv_file, requires = "weights")]
    per_point: Option<PathBuf>,
    #[command(flatten)]
    shapes: ShapeArgs,
    #[command(flatten)]
    plot: PlotArgs,
    #[command(flatten)]
    scene: SceneArgs,
    #[command(flatten)]
    weights: WeightArgs,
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
            self.per_point.as_ref(),
            self.shapes.covered.as_ref(),
            self.shapes.gaps.as_ref(),
            self.plot.path(),
        ];
        check_outputs(self.scene.paths().into_iter().chain([self.weights.path()]), outputs)?;
        let asked = [self.by.is_some(), self.circles_by.is_some(), !self.radius_steps.is_empty()];
        if self.out.is_some() && asked.into_iter().filter(|&is_asked| is_asked).count() > 1 {
            let message = "--out holds one table; give only one of --by, --circles-by and --radius-steps, or use --json";
            return Err(message.to_owned().into());
        }
        let radii: Vec<Length> =
            self.radius_steps.iter().map(|&step| self.scene.with_unit(step)).collect();
        let loaded = self.scene.read_with(
            Some(&self.weights),
            self.depth.unwrap_or(1) as usize,
            self.circles_by.as_ref(),
            crate::front::longest(&radii),
        )?;
        let (run, units) = (self.method.run(), loaded.analysis.units());
        let solved = loaded.follow("weights", &run, Analysis::area)?;

        let mut output = Output::default();
        output.coverage(&solved, units);
        if self.depth.is_some() {
            report_depths(&solved, units, &mut output);
        }
        // Everything is worked out before anything is written.
        let shapes = self.shapes.find(&loaded, &run, &mut output)?;
        output.solved_by(&solved, solved.details());
        let mut tables = Vec::new();
        if let Some(field) = &self.by {
            let groups =
                loaded.follow("groups", &run, |analysis, run| analysis.groups(field, run))?;
            tables.push(Breakdown::of_groups("groups", field, &groups).report(&mut output));
        }
        if let Some(field) = &self.circles_by {
            let groups = loaded
                .follow("groups", &run, |analysis, run| analysis.circle_groups(field, run))?;
            tables.push(Breakdown::of_groups("circle_groups", field, &groups).report(&mut output));
        }
        let steps =
            loaded.follow("steps", &run, |analysis, run| analysis.radius_steps(&radii, run))?;
        if !steps.is_empty() {
            tables.push(Breakdown::of_steps(&steps, units).report(&mut output));
        }
        let mut files = Vec::from_iter(self.out.clone().zip(tables.pop()));
        files.extend(self.listings(&loaded, &run, &solved, json.then_some(&mut output))?);
        let covered = match (solved.weight(), solved.share()) {
            (Some(own), _) => format!(
                "{} of {} ({})",
                rounded(own.covered(), 3),
                rounded(own.total(), 3),
                percent(own.share())
            ),
            (None, Some(share)) => percent(share),
            (None, None) => format!("{} {}", rounded(solved.covered(), 7), units.area_symbol()),
        };
        let circles = match loaded.analysis.circle_count() {
            1 => "1 circle covers".into(),
            count => format!("{count} circles cover"),
        };
        if steps.is_empty() {
            let map = |title: &str| {
                loaded.analysis.with_borders(loaded.analysis.map(title)?, self.by.as_deref())
            };
            self.plot.draw(format!("{circles} {covered}"), map)?;
        } else {
            let title = format!("What {circles}, against the radius");
            self.plot.draw_chart(title, |title| loaded.analysis.radius_curve(&steps, title))?;
        }
        shapes.iter().try_for_each(|(path, shapes)| super::shapes::write(path, shapes))?;
        files.iter().try_for_each(|(path, bytes)| write_atomically(path, bytes))?;
        Ok(output)
    }

    /// The files of `--per-circle` and `--per-point`. The first is added to the `json` too.
    fn listings(
        &self,
        loaded: &Loaded,
        run: &Run,
        whole: &Coverage,
        json: Option<&mut Output>,
    ) -> Result<Vec<(PathBuf, Vec<u8>)>, Failure> {
        let mut files = Vec::new();
        if let Some(path) = &self.per_circle {
            let areas = loaded.ask(|analysis| analysis.per_circle(run))?;
            let weights =
                whole.weight().map(|_| loaded.follow("circles", run, Analysis::per_circle_weights));
            let rows =
                circle_rows(&loaded.analysis, &areas, &weights.transpose()?.unwrap_or_default());
            json.into_iter().for_each(|output| output.key("per_circle", &rows));
            files.push((path.clone(), circles_csv(rows)));
        }
        if let Some(path) = &self.per_point {
            let points = loaded.follow("points", run, Analysis::per_point)?;
            files.push((
                path.clone(),
                points_csv(&loaded.analysis, &points, whole.region_area().is_some()),
            ));
        }
        Ok(files)
    }
}

fn report_depths(coverage: &Coverage, units: Units, output: &mut Output) {
    output.key("at_least", coverage.at_least());
    let weights = coverage.weight().map(|own| own.at_least());
    weights.into_iter().for_each(|weights| output.key("weight_at_least", weights));
    for (less, &area) in coverage.at_least().iter().enumerate().skip(1) {
        let weight =
            weights.map(|own| format!(", with a weight of {}", rounded(own[less], DIGITS)));
        let area = format!("{} {}", rounded(area, DIGITS), units.area_symbol());
        output.line(
            format!("by at least {}", less + 1),
            area.trim_end().to_owned() + &weight.unwrap_or_default(),
        );
    }
}
