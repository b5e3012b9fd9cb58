//! The command `site`.

use cover_analysis::{Analysis, NewSite, SiteRequest};
use geom_core::Length;
use geom_io::text::rounded;

use super::Failure;
use super::interrupt;
use super::new_sites::{as_cells, as_json};
use super::output::{DIGITS, Output};
use super::plan::PlanArgs;
use super::solve::MethodArgs;

/// Where one more circle covers the most new ground, or people
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  disccover site --region county.geojson --existing masts.csv --radius 12km --count 3"
)]
#[command(group = clap::ArgGroup::new("ground").args(["region", "weights"]).required(true).multiple(true))]
pub(super) struct Args {
    /// The new circle's radius; with a unit, as in 12km, it means the Earth
    #[arg(long, value_name = "LENGTH", allow_hyphen_values = true)]
    radius: Length,
    /// Place this many, one after another; it stops early when all is covered
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = clap::value_parser!(u32).range(1..))]
    count: u32,
    /// The most by which a gain may fall short of the best [default: 1e-4 of the circle's area, or
    /// with --weights of the gain]
    #[arg(long, value_name = "AMOUNT", allow_hyphen_values = true)]
    epsilon: Option<f64>,

    #[command(flatten)]
    plan: PlanArgs,
    #[command(flatten)]
    method: MethodArgs,
}

impl Args {
    pub(super) fn run(self) -> Result<Output, Failure> {
        let radius = self.plan.table.with_unit(self.radius);
        let loaded = self.plan.read(Some(radius), None)?;
        let request =
            SiteRequest::new(radius).with_count(self.count as usize).with_epsilon(self.epsilon);
        let run = self.method.run();
        let run = run.with_context(run.context().clone().with_cells_wanted(self.plan.is_drawn()));
        let (plan, was_stopped) =
            loaded.ask(|analysis| interrupt::search(&run, |run| analysis.sites(&request, run)))?;

        let (sites, units) = (plan.sites(), loaded.analysis.units());
        let title = match sites.len() {
            1 => "The best site".into(),
            count => format!("{count} sites, one after another"),
        };
        self.plan.draw(&loaded.analysis, title, |title| loaded.analysis.sites_map(&plan, title))?;
        self.plan.write(&loaded, &sites.iter().map(NewSite::circle).collect::<Vec<_>>())?;

        let mut output = Output::default();
        output.coverage(plan.coverage(), units);
        output.gain(plan.gain(), plan.coverage(), &loaded.analysis);
        output.number("radius", plan.radius(), units.length_symbol());
        output.count("count", sites.len());
        output.solved_by(&plan, sites.last().map_or(&Default::default(), NewSite::details));
        list(sites, &loaded.analysis, &mut output);
        self.plan.add_groups(&loaded, plan.to_circles(), &mut output)?;
        output.key("interrupted", was_stopped);
        if sites.len() < self.count as usize && !was_stopped {
            let (count, what) =
                (sites.len(), if plan.coverage().weight().is_some() { "weight" } else { "region" });
            output.paragraph(format!("All of the {what} is covered after {count} new circles.\n"));
        }
        Ok(output)
    }
}

fn figures(site: &NewSite) -> impl Iterator<Item = (&'static str, f64)> {
    let bound = site.upper_bound().map(|bound| ("upper_bound", bound));
    std::iter::once(("gain", site.gain())).chain(bound)
}

/// Adds the sites to the output.
fn list(sites: &[NewSite], analysis: &Analysis, output: &mut Output) {
    let units = analysis.units();
    let entry = |site: &NewSite| {
        let figures = figures(site).map(|(name, value)| (name.into(), value.into()));
        as_json(site.circle(), analysis).into_iter().chain(figures).collect()
    };
    output.key("sites", sites.iter().map(entry).collect::<Vec<serde_json::Value>>());
    let mut header = [&["site"], &units.circle_columns()[..], &["gain"]].concat();
    header.extend(sites.iter().any(|site| site.upper_bound().is_some()).then_some("upper bound"));
    let cells = |(index, site): (usize, &NewSite)| {
        let figures = figures(site).map(|(_, value)| rounded(value, DIGITS));
        as_cells(index, site.circle(), analysis).into_iter().chain(figures).collect()
    };
    output.table(&header, sites.iter().enumerate().map(cells), "--out FILE writes them all");
}
