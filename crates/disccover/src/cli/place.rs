//! The command `place`.

use geom_core::problems::{Budget, Goal, Place, PlaceAnswer, PlaceInput};
use geom_core::{Circle, MethodError};
use geom_io::Length;

use super::Failure;
use super::ground::{Ground, GroundArgs};
use super::messages::progress_bar;
use super::output::{Output, percent};
use super::plot::depth_map;
use super::solve::{MethodArgs, Solved};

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
    /// Find as few circles of --radius as cover this share, from 0 to 1
    #[arg(long, value_name = "SHARE", requires = "radius", conflicts_with = "count")]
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
    ground: GroundArgs,
    #[command(flatten)]
    method: MethodArgs,
}

impl Args {
    pub(super) fn run(self) -> Result<Output, Failure> {
        self.budget()?;
        MethodError::check_range("--target", self.target.unwrap_or(1.0), 1e-9..=1.0)?;
        let ground = self.ground.read(self.radius.or(self.radii.first().copied()), false)?;
        let goal = match (
            self.radius.map(|radius| self.ground.radius(&ground, radius)).transpose()?,
            self.count.map(|count| count as usize),
            self.target,
        ) {
            (Some(radius), _, Some(coverage)) => Goal::FewestDisks { radius, coverage },
            (Some(radius), Some(count), _) => Goal::MostCoverage(vec![radius; count]),
            (None, Some(count), _) => Goal::SmallestRadius(count),
            _ => Goal::MostCoverage(
                self.radii
                    .iter()
                    .map(|&radius| self.ground.radius(&ground, radius))
                    .collect::<Result<_, _>>()?,
            ),
        };
        let solved = self.search(&ground, goal.clone())?;
        let (circles, solved) = if ground.earth().is_some() {
            self.hold_on_earth(&ground, &goal, solved)?
        } else {
            (solved.answer.circles().to_vec(), solved)
        };

        let [covered, whole] = ground.areas(&circles)?;
        let placed = ground.placed(&circles)?;
        let title = format!("{} new circles: {} covered", circles.len(), percent(covered / whole));
        self.ground.plot.draw(|| {
            if ground.existing.is_empty() {
                Ok(depth_map(&ground.scene(&circles)?, &title))
            } else {
                ground.map(&circles, &title)
            }
        })?;
        placed.write(self.ground.out.as_ref())?;

        let mut output = Output::default();
        output.coverage(covered, Some(whole), ground.unit());
        output.number(
            "radius",
            circles.iter().map(Circle::radius).fold(0.0, f64::max),
            ground.unit().length,
        );
        output.count("count", circles.len());
        output.key(
            "circles",
            (0..circles.len())
                .map(|row| placed.json(row).into())
                .collect::<Vec<serde_json::Value>>(),
        );
        output.solved_by(solved.method, solved.seconds, solved.answer.details());
        output.table(
            &[&["circle"], &placed.names[..]].concat(),
            (0..circles.len()).map(|row| placed.cells(row)),
            "--out FILE writes them all",
        );
        Ok(output)
    }

    fn budget(&self) -> Result<Budget, String> {
        Budget::new(self.max_evaluations, self.max_seconds)
            .map_err(|error| error.to_string().replace("`max_", "`--max-"))
    }

    fn search(&self, ground: &Ground, goal: Goal) -> Result<Solved<PlaceAnswer>, Failure> {
        const STEPS: f64 = 1000.0;
        let input = PlaceInput::new(ground.region.clone(), goal)?
            .with_existing(ground.existing.clone())
            .with_free_centers(self.free_centres)
            .with_budget(self.budget()?);
        let bar = progress_bar("placing", STEPS as u64);
        let shown = bar.clone();
        let solved = self.method.solve::<Place>(
            &input,
            &self
                .method
                .context()
                .with_progress(move |share| shown.set_position((share * STEPS) as u64)),
        );
        bar.finish_and_clear();
        solved
    }

    /// What was reached in the projection may just miss on the Earth. Then the radius grows by
    /// parts in a million, or the search runs again for a target raised by the shortfall.
    fn hold_on_earth(
        &self,
        ground: &Ground,
        goal: &Goal,
        mut solved: Solved<PlaceAnswer>,
    ) -> Result<(Vec<Circle>, Solved<PlaceAnswer>), Failure> {
        let mut circles = solved.answer.circles().to_vec();
        for attempt in 0..8 {
            let [covered, whole] = ground.areas(&circles)?;
            match *goal {
                Goal::SmallestRadius(_) if covered < whole * (1.0 - 1e-12) => {
                    let grown = |circle: &Circle| {
                        Circle::new(
                            circle.center().x,
                            circle.center().y,
                            circle.radius() * (1.0 + 1e-6 * 4f64.powi(attempt)),
                        )
                    };
                    circles = circles.iter().map(grown).collect::<Result<_, _>>()?;
                }
                Goal::FewestDisks { radius, coverage } if covered < whole * (coverage - 1e-12) => {
                    let raised =
                        coverage + (coverage - covered / whole + 1e-4) * 2f64.powi(attempt);
                    let again = self
                        .search(ground, Goal::FewestDisks { radius, coverage: raised.min(1.0) })?;
                    solved = Solved { seconds: solved.seconds + again.seconds, ..again };
                    circles = solved.answer.circles().to_vec();
                }
                _ => return Ok((circles, solved)),
            }
        }
        Err("the layout found in a projection does not reach its goal on the Earth; split the \
             region"
            .into())
    }
}
