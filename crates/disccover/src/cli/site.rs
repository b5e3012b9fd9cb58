//! The command `site`.

use geom_core::problems::{AreaInput, Site, SiteAnswer, SiteInput};
use geom_core::{Circle, Details, Domain};
use geom_io::Length;
use geom_io::map::Map;
use geom_io::text::rounded;

use super::Failure;
use super::ground::{Ground, GroundArgs};
use super::output::{DIGITS, Output, check_outputs, progress_bar};
use super::plot::PlotArgs;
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
    #[arg(long, value_name = "K", default_value_t = 1, value_parser = clap::value_parser!(u32).range(1..))]
    count: u32,
    /// The most by which a gain may fall short of the best [default: 1e-4 of the circle's area]
    #[arg(long, value_name = "AREA", allow_hyphen_values = true)]
    epsilon: Option<f64>,
    #[command(flatten)]
    plot: PlotArgs,
    #[command(flatten)]
    ground: GroundArgs,
    #[command(flatten)]
    method: MethodArgs,
}

impl Args {
    pub(super) fn run(self) -> Result<Output, Failure> {
        check_outputs(
            [Some(&self.ground.region), self.ground.existing.as_ref()],
            [self.ground.out.as_ref(), self.plot.path()],
        )?;
        let ground = self.ground.read(Some(self.radius), true)?;
        let radius = ground.length(self.radius)?;
        let (whole, open) = match &ground.curved {
            Some(domain) => (
                domain.area(),
                ground
                    .existing
                    .iter()
                    .fold(domain.clone(), |domain, circle| domain.without(circle)),
            ),
            None => (
                ground.region.area(),
                area_exact::uncovered(
                    &AreaInput::new(ground.existing.clone()).within(ground.region.clone()),
                ),
            ),
        };
        let found = self.search(open.clone(), radius, whole)?;
        let circles: Vec<Circle> = found
            .iter()
            .map(|site| Circle::new(site.answer.center().x, site.answer.center().y, radius))
            .collect::<Result<_, _>>()?;

        // A bound that is proven in a projection is not proven on the Earth.
        let (mut figures, [mut covered, whole]) = (
            Vec::new(),
            if ground.earth().is_some() {
                ground.areas(&[])?
            } else {
                [whole - open.area(), whole]
            },
        );
        for (place, site) in found.iter().enumerate() {
            let gain = if ground.earth().is_some() {
                (ground.areas(&circles[..=place])?[0] - covered).max(0.0)
            } else {
                site.answer.gain()
            };
            figures.push(
                [("gain", gain)]
                    .into_iter()
                    .chain(
                        ground
                            .earth()
                            .is_none()
                            .then(|| ("upper_bound", site.answer.upper_bound())),
                    )
                    .collect::<Vec<_>>(),
            );
            covered += gain;
        }
        let placed = ground.placed(&circles)?;
        self.plot.draw(|| {
            map(&ground, &open, &circles, found.first().map(|site| site.answer.details()))
        })?;
        placed.write(self.ground.out.as_ref())?;

        let mut output = Output::default();
        output.coverage(covered.min(whole), Some(whole), ground.unit());
        let site = |row: usize| {
            placed
                .json(row)
                .into_iter()
                .chain(figures[row].iter().map(|&(name, value)| (name.into(), value.into())))
                .collect()
        };
        output.key("sites", (0..found.len()).map(site).collect::<Vec<serde_json::Value>>());
        let (seconds, details) = (
            found.iter().fold(0.0, |sum, site| sum + site.seconds),
            found.last().map(|site| site.answer.details().clone()),
        );
        output.solved_by(self.method.name::<Site>(), seconds, &details.unwrap_or_default());
        let mut header = [&["site"], &placed.names[..], &["gain"]].concat();
        header.extend(ground.earth().is_none().then_some("upper bound"));
        let cells = |row: usize| {
            placed
                .cells(row)
                .into_iter()
                .chain(figures[row].iter().map(|figure| rounded(figure.1, DIGITS)))
                .collect()
        };
        output.table(&header, (0..found.len()).map(cells), "--out FILE writes them all");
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
        let (mut found, bar) = (Vec::new(), progress_bar("placing", self.count.into()));
        while found.len() < self.count as usize && open.area() > 1e-13 * whole {
            let context =
                self.method.context().keeping_cells(found.is_empty() && self.plot.path().is_some());
            // A last small gap must not pass for nothing beside epsilon.
            let epsilon = self.epsilon.unwrap_or(1e-4 * std::f64::consts::PI * radius * radius);
            let largest =
                open.rings().iter().map(|ring| Domain::ring_area(ring)).fold(0.0, f64::max);
            let mut site = self
                .method
                .solve::<Site>(&SiteInput::new(open.clone(), radius, Some(epsilon))?, &context)?;
            if site.answer.gain() < 0.5 * largest.min(epsilon) {
                let finer =
                    SiteInput::new(open.clone(), radius, Some(0.25 * largest.min(epsilon)))?;
                site = self.method.solve::<Site>(&finer, &context).unwrap_or(site);
            }
            if site.answer.gain() <= 0.0 && !found.is_empty() {
                break;
            }
            if found.len() + 1 < self.count as usize {
                open = open.without(&Circle::new(
                    site.answer.center().x,
                    site.answer.center().y,
                    radius,
                )?);
            }
            found.push(site);
            bar.inc(1);
        }
        bar.finish_and_clear();
        Ok(found)
    }
}

/// In the plane, like Figure 5 of the paper: the open ground, the first search's cells, and the sites.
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
