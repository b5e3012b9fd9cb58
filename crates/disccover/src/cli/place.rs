//! The command `place`.

use cover_analysis::PlaceRequest;
use geom_core::Length;
use geom_core::problems::PlaceInput;

use super::Failure;
use super::messages::with_bar;
use super::output::{Output, percent};
use super::plan::{PlanArgs, as_cells, as_json};
use super::solve::MethodArgs;

/// Where a number of circles should go: for the most coverage, the smallest radius or the fewest
/// circles
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  disccover place --region field.wkt --count 25 --radius 5 --out layout.csv\n  \
    disccover place --region field.wkt --count 25\n  disccover place --region field.wkt --radius 5 --target 0.95"
)]
#[command(group = clap::ArgGroup::new("goal").args(["count", "radii", "target"]).required(true))]
pub(super) struct Args {
    /// How many circles; with no --radius, finds the smallest radius that covers fully
    #[arg(long, value_name = "N",  value_parser = clap::value_parser!(u32).range(1..=PlaceInput::MOST_DISKS as i64))]
    count: Option<u32>,
    /// Their radius; with a unit, as in 12km, it means the Earth
    #[arg(long, value_name = "LENGTH", allow_hyphen_values = true)]
    radius: Option<Length>,
    /// One circle of each of these radii
    #[arg(long, value_name = "R,R,…", value_delimiter = ',', conflicts_with_all = ["count", "radius", "target"])]
    radii: Vec<Length>,
    /// Find as few circles of --radius as cover this share, as 0.9 or 90%
    #[arg(long, value_name = "SHARE", value_parser = share, requires = "radius", conflicts_with = "count")]
    target: Option<f64>,
    /// Let centres lie outside the region
    #[arg(long, alias = "free-centers")]
    free_centres: bool,
    /// Stop after this many evaluations of the covered area
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(1..))]
    max_evaluations: Option<u64>,
    /// Search for this long; the result then varies from run to run
    #[arg(long, value_name = "SECONDS")]
    max_seconds: Option<f64>,

    #[command(flatten)]
    plan: PlanArgs,
    #[command(flatten)]
    method: MethodArgs,
}

/// A number, or a percentage. Its range is the library's to check.
fn share(text: &str) -> Result<f64, String> {
    // Moving the point in the text gives the very number that 0.999 would.
    let number = text
        .trim()
        .strip_suffix('%')
        .map_or_else(|| text.into(), |percent| format!("{}e-2", percent.trim()));
    number.parse().map_err(|_| "write it like 0.9 or 90%".into())
}

impl Args {
    pub(super) fn run(self) -> Result<Output, Failure> {
        let radius = self.radius.or(self.radii.first().copied());
        let loaded = self.plan.read(radius.map(|radius| self.plan.table.with_unit(radius)))?;
        let (request, run) = (self.request(), self.method.run());
        let layout = loaded
            .ask(|analysis| with_bar("placing", &run, |run| analysis.place(&request, run)))?;

        let (circles, units) = (layout.circles(), loaded.analysis.units());
        let covered = percent(layout.coverage().share().unwrap_or_default());
        let title = format!("{} new circles: {covered} covered", circles.len());
        self.plan.plot.draw(|| loaded.analysis.layout_map(&layout, &title))?;
        self.plan.write(circles.iter().copied(), units)?;

        let mut output = Output::default();
        output.coverage(layout.coverage(), units);
        output.number("radius", layout.radius(), units.length_symbol());
        output.count("count", circles.len());
        output.key("circles", circles.iter().map(|&own| as_json(own, units)).collect::<Vec<_>>());
        output.solved_by(&layout, layout.details());
        output.table(
            &[&["circle"], &units.circle_columns()[..]].concat(),
            circles.iter().enumerate().map(|(index, &circle)| as_cells(index, circle)),
            "--out FILE writes them all",
        );
        Ok(output)
    }

    fn request(&self) -> PlaceRequest {
        let with_unit = |radius| self.plan.table.with_unit(radius);
        match (self.radius.map(with_unit), self.count.map(|count| count as usize), self.target) {
            (Some(radius), _, Some(target)) => PlaceRequest::fewest(radius, target),
            (Some(radius), Some(count), _) => PlaceRequest::most_coverage(count, radius),
            (None, Some(count), _) => PlaceRequest::smallest_radius(count),
            _ => PlaceRequest::most_coverage_by(self.radii.iter().copied().map(with_unit)),
        }
        .with_free_centers(self.free_centres)
        .with_max_evaluations(self.max_evaluations)
        .with_max_seconds(self.max_seconds)
    }
}
