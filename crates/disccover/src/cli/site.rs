//! The command `site`.

use geom_core::problems::{Site, SiteAnswer, SiteInput};
use geom_core::{Circle, Details, Domain, ShapeError};
use geom_io::Length;
use geom_io::map::Map;
use geom_io::text::rounded;

use super::Failure;
use super::ground::{Ground, GroundArgs};
use super::messages::progress_bar;
use super::output::{DIGITS, Output};
use super::placed::Placed;
use super::solve::{MethodArgs, Solved};

/// Where one more circle covers the most new ground
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  disccover site --region county.geojson --existing masts.csv --radius 12km --count 3"
)]
pub(super) struct Args {
    /// The new circle's radius; with a unit, as in 12km, it means the Earth
    #[arg(long, value_name = "LENGTH", allow_hyphen_values = true)]
    radius: Length,
    /// Place this many, one after another; it stops early when all is covered
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = clap::value_parser!(u32).range(1..))]
    count: u32,
    /// The most by which a gain may fall short of the best [default: 1e-4 of the circle's area]
    #[arg(long, value_name = "AREA", allow_hyphen_values = true)]
    epsilon: Option<f64>,

    #[command(flatten)]
    ground: GroundArgs,
    #[command(flatten)]
    method: MethodArgs,
}

/// A site's gain, and in the plane its bound. One that is proven in a projection is not proven on
/// the Earth.
struct Gain {
    area: f64,
    upper_bound: Option<f64>,
}

impl Gain {
    fn figures(&self) -> impl Iterator<Item = (&'static str, f64)> {
        std::iter::once(("gain", self.area))
            .chain(self.upper_bound.map(|bound| ("upper_bound", bound)))
    }
}

impl Args {
    pub(super) fn run(self) -> Result<Output, Failure> {
        let ground = self.ground.read(Some(self.radius), true)?;
        let radius = self.ground.radius(&ground, self.radius)?;
        let (whole, open) = ground.uncovered();
        let found = self.search(open.clone(), radius, whole)?;
        let circles: Vec<Circle> =
            found.iter().map(|site| circle_at(&site.answer, radius)).collect::<Result<_, _>>()?;

        let is_on_earth = ground.earth().is_some();
        let [mut covered, whole] =
            if is_on_earth { ground.areas(&[])? } else { [whole - open.area(), whole] };
        let mut gains = Vec::new();
        for (place, site) in found.iter().enumerate() {
            let gain = if is_on_earth {
                Gain {
                    area: (ground.areas(&circles[..=place])?[0] - covered).max(0.0),
                    upper_bound: None,
                }
            } else {
                Gain { area: site.answer.gain(), upper_bound: Some(site.answer.upper_bound()) }
            };
            covered += gain.area;
            gains.push(gain);
        }

        let placed = ground.placed(&circles)?;
        let first = found.first().map(|site| site.answer.details());
        self.ground.plot.draw(|| map(&ground, &open, &circles, first))?;
        placed.write(self.ground.out.as_ref())?;

        let mut output = Output::default();
        output.coverage(covered.min(whole), Some(whole), ground.unit());
        output.number("radius", radius, ground.unit().length);
        output.count("count", found.len());
        let seconds = found.iter().fold(0.0, |sum, site| sum + site.seconds);
        let details = found.last().map(|site| site.answer.details().clone());
        output.solved_by(self.method.name::<Site>(), seconds, &details.unwrap_or_default());
        list(&placed, &gains, is_on_earth, &mut output);
        if found.len() < self.count as usize {
            output.paragraph(format!(
                "All of the region is covered after {} new circles.\n",
                found.len()
            ));
        }
        Ok(output)
    }

    fn search(
        &self,
        mut open: Domain,
        radius: f64,
        whole: f64,
    ) -> Result<Vec<Solved<SiteAnswer>>, Failure> {
        self.method.solver::<Site>()?;
        let mut found = Vec::new();
        let bar = progress_bar("placing", self.count.into());
        while found.len() < self.count as usize && open.area() > 1e-13 * whole {
            let is_drawn = found.is_empty() && self.ground.plot.path().is_some();
            let context = self.method.context().with_cells_wanted(is_drawn);
            let input = SiteInput::new(open.clone(), radius, self.epsilon)?;
            let mut site = self.method.solve::<Site>(&input, &context)?;
            // A last small gap must not pass for nothing beside epsilon.
            let least = open.largest_ring().min(input.epsilon());
            if site.answer.gain() < 0.5 * least {
                let finer = SiteInput::new(open.clone(), radius, Some(0.25 * least))?;
                site = self.method.solve::<Site>(&finer, &context).unwrap_or(site);
            }
            if site.answer.gain() <= 0.0 && !found.is_empty() {
                break;
            }
            if found.len() + 1 < self.count as usize {
                open = open.without(&circle_at(&site.answer, radius)?);
            }
            found.push(site);
            bar.inc(1);
        }
        bar.finish_and_clear();
        Ok(found)
    }
}

fn circle_at(site: &SiteAnswer, radius: f64) -> Result<Circle, ShapeError> {
    Circle::new(site.center().x, site.center().y, radius)
}

/// Adds the sites to the output.
fn list(placed: &Placed, gains: &[Gain], is_on_earth: bool, output: &mut Output) {
    let site = |(row, gain): (usize, &Gain)| {
        let figures = gain.figures().map(|(name, value)| (name.into(), value.into()));
        placed.json(row).into_iter().chain(figures).collect()
    };
    output.key("sites", gains.iter().enumerate().map(site).collect::<Vec<serde_json::Value>>());
    let mut header = [&["site"], &placed.names[..], &["gain"]].concat();
    header.extend((!is_on_earth).then_some("upper bound"));
    let cells = |(row, gain): (usize, &Gain)| {
        placed
            .cells(row)
            .into_iter()
            .chain(gain.figures().map(|(_, value)| rounded(value, DIGITS)))
            .collect()
    };
    output.table(&header, gains.iter().enumerate().map(cells), "--out FILE writes them all");
}

/// In the plane, like Figure 5 of the paper: the open ground, the first search's cells, and the
/// sites.
fn map(
    ground: &Ground,
    open: &Domain,
    circles: &[Circle],
    details: Option<&Details>,
) -> Result<Map, Failure> {
    let title = if circles.len() == 1 {
        "The best site".into()
    } else {
        format!("{} sites, one after another", circles.len())
    };
    if ground.earth().is_some() || circles.is_empty() {
        return ground.map(circles, &title);
    }
    Ok(Map::new(title)
        .region(Some(open))
        .outlines(&ground.existing)
        .cells(details.map_or(&[], Details::cells))
        .highlights("new", circles))
}
