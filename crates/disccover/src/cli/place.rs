//! The command `place`.

use cover_analysis::{Analysis, Layout, NewCircle};
use geom_core::Length;
use geom_core::problems::PlaceInput;
use geom_io::text::rounded;

use super::messages::warn_of;
use super::new_sites::{as_cells, as_json};
use super::output::{DIGITS, Output, percent};
use super::plan::{CandidateArgs, PlanArgs};
use super::solve::MethodArgs;
use super::{Failure, interrupt};
use crate::front::{Goal, Target, guessed_radius};

/// Where a number of circles should go, or which of some sites to use: for the most ground or people,
/// the smallest radius or the fewest circles
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  disccover place --region field.wkt --count 25 --radius 5 --out layout.csv\n  \
    disccover place --region field.wkt --count 25\n  disccover place --region field.wkt --radius 5 --target 0.95\n  \
    disccover place --existing clinics.csv --weights people.tif --radius 5km --count 10\n  \
    disccover place --candidates depots.csv --weights towns.csv --radius 80km --target max"
)]
#[command(group = clap::ArgGroup::new("goal").args(["count", "radii", "target"]).required(true))]
#[command(group = clap::ArgGroup::new("ground").args(["region", "weights", "candidates"]).required(true).multiple(true))]
#[command(group = clap::ArgGroup::new("size").args(["radius", "candidates"]).multiple(true))]
pub(super) struct Args {
    /// How many circles; with no --radius, finds the smallest radius that covers fully
    #[arg(long, value_name = "N",  value_parser = clap::value_parser!(u32).range(1..=PlaceInput::MOST_DISKS as i64))]
    count: Option<u32>,
    /// Their radius; with a unit, as in 12km, it means the Earth
    #[arg(long, value_name = "LENGTH", allow_hyphen_values = true)]
    radius: Option<Length>,
    /// One circle of each of these radii; existing circles with none get the first
    #[arg(long, value_name = "R,R,…", value_delimiter = ',', conflicts_with_all = ["count", "radius", "target"])]
    radii: Vec<Length>,
    /// Find as few circles as cover this share, as 0.9 or 90%; `max` is all that can be reached
    #[arg(long, value_name = "SHARE", requires = "size", conflicts_with = "count")]
    target: Option<Target>,
    /// Let centres lie outside the region
    #[arg(long, alias = "free-centers")]
    free_centres: bool,
    /// Stop after this many evaluations of the coverage
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(1..))]
    max_evaluations: Option<u64>,
    /// Search for this long; the result then varies from run to run
    #[arg(long, value_name = "SECONDS")]
    max_seconds: Option<f64>,

    #[command(flatten)]
    plan: PlanArgs,
    #[command(flatten)]
    candidates: CandidateArgs,
    #[command(flatten)]
    method: MethodArgs,
}

impl Args {
    pub(super) fn run(self) -> Result<Output, Failure> {
        let radius = self.radius.or(self.radii.first().copied());
        let loaded = self
            .plan
            .read(radius.map(|radius| self.plan.table.with_unit(radius)), Some(&self.candidates))?;
        let (analysis, run) = (&loaded.analysis, self.method.run());
        warn_of(guessed_radius(analysis, &self.goal().radii).as_slice());
        let (layout, was_stopped) = loaded
            .ask(|analysis| interrupt::search(&run, |run| self.goal().pursue(analysis, run)))?;

        let (circles, coverage, units) = (layout.circles(), layout.coverage(), analysis.units());
        let (share, whole) = match coverage.weight() {
            Some(own) => (Some(own.share()), "weight"),
            None => (coverage.share(), "region"),
        };
        let covered = share.map(|own| format!(": {} of the {whole} covered", percent(own)));
        let beside = match analysis.circle_count() {
            0 => String::new(),
            count => format!(" and {count} existing"),
        };
        let what = match analysis.candidate_count() {
            0 => "new circles".into(),
            count => format!("of {count} candidates"),
        };
        let title = format!("{} {what}{beside}{}", circles.len(), covered.unwrap_or_default());
        self.plan.draw(analysis, title, |title| analysis.layout_map(&layout, title))?;
        self.plan.write(&loaded, circles)?;

        let mut output = Output::default();
        output.coverage(coverage, units);
        output.gain(layout.gain(), coverage, analysis);
        if circles.is_empty() {
            output.key("radius", layout.radius());
        } else {
            output.number("radius", layout.radius(), units.length_symbol());
        }
        output.count("count", circles.len());
        add_bound(&layout, analysis, &mut output);
        output
            .key("circles", circles.iter().map(|&own| as_json(own, analysis)).collect::<Vec<_>>());
        output.key("interrupted", was_stopped);
        output.solved_by(&layout, layout.details());
        list(circles, analysis, &mut output);
        self.plan.add_groups(&loaded, layout.to_circles(), &mut output)?;
        let asked = self.count.map_or(self.radii.len(), |count| count as usize);
        let idle = circles
            .iter()
            .filter(|own| own.weight_lost_if_removed().unwrap_or(own.lost_if_removed()) == 0.0)
            .count();
        if circles.is_empty() {
            output.paragraph(match self.target {
                Some(_) => "The target is met with no new circle.\n",
                None => "No new circle would add anything.\n",
            });
        } else if circles.len() < asked {
            let count = circles.len();
            output.paragraph(format!(
                "Only {count} of the {asked} can add anything, so the rest are left out.\n"
            ));
        } else if idle > 0 && radius.is_some() {
            output.paragraph(format!("Any one of the last {idle} could go with no loss; --target 1 finds how few will do.\n"));
        }
        Ok(output)
    }

    fn goal(&self) -> Goal {
        let with_unit = |radius| self.plan.table.with_unit(radius);
        Goal {
            count: self.count.map(|count| count as usize),
            target: self.target,
            radii: self.radii.iter().copied().map(with_unit).collect(),
            radius: self.radius.map(with_unit),
            free_centres: self.free_centres,
            max_evaluations: self.max_evaluations,
            max_seconds: self.max_seconds,
        }
    }
}

fn add_bound(layout: &Layout, analysis: &Analysis, output: &mut Output) {
    let coverage = layout.coverage();
    let verdict = if let Some(bound) = layout.upper_bound() {
        let (covered, unit) =
            coverage.weight().map_or((coverage.covered(), analysis.units().area_symbol()), |own| {
                (own.covered(), "")
            });
        output.number("upper_bound", bound, unit);
        format!(
            "no choice covers over {} % more",
            rounded(100.0 * (bound / covered - 1.0) * 1.005, 3)
        )
    } else if let Some(bound) = layout.lower_bound() {
        output.key("lower_bound", bound);
        output.line("lower bound", bound.to_string());
        format!("no choice of fewer than {bound} reaches the target")
    } else {
        return;
    };
    output.key("optimal", layout.is_optimal());
    output.line(
        "optimal",
        if layout.is_optimal() {
            "yes, as the bound proves".into()
        } else {
            format!("not proven; {verdict}")
        },
    );
}

/// Adds the new circles, and the candidates that were not chosen.
fn list(circles: &[NewCircle], analysis: &Analysis, output: &mut Output) {
    let count = analysis.candidate_count();
    let lost = if analysis.weights_summary().is_some() {
        "weight lost if removed"
    } else {
        "lost if removed"
    };
    let cells = |(index, &circle): (usize, &NewCircle)| {
        let lost = circle.weight_lost_if_removed().unwrap_or(circle.lost_if_removed());
        [as_cells(index, circle, analysis), vec![rounded(lost, DIGITS)]].concat()
    };
    let header = [
        &[if count > 0 { "id" } else { "circle" }],
        &analysis.units().circle_columns()[..],
        &[lost],
    ]
    .concat();
    if !circles.is_empty() {
        output.table(&header, circles.iter().enumerate().map(cells), "--out FILE writes them all");
    }
    if count > 0 {
        /// People are shown the ids of those left out, if they are so few.
        const FEW: usize = 50;
        let mut is_chosen = vec![false; count];
        circles.iter().filter_map(NewCircle::candidate).for_each(|index| is_chosen[index] = true);
        let left: Vec<String> = (0..count)
            .filter(|&index| !is_chosen[index])
            .map(|index| analysis.candidate_id(index))
            .collect();
        output.paragraph(match left.len() {
            0 => format!("All {count} candidates are chosen.\n"),
            1..=FEW => format!("Not chosen: {}\n", geom_io::text::printable(&left.join(", "))),
            more => {
                format!("{more} of the {count} candidates are not chosen; --json lists them.\n")
            }
        });
        output.key("not_chosen", left);
        let read = analysis.candidates_summary().map(|own| own.columns).unwrap_or_default();
        let has_words = |field: &(&str, &str)| field.1.contains(char::is_alphabetic);
        if read.iter().all(|own| own.0 != "id")
            && analysis.candidate_fields(0).iter().any(has_words)
        {
            output.paragraph(
                "The ids are row numbers; --candidates-id-column picks a column of names.\n",
            );
        }
    }
}
