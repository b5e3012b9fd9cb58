//! Experiments on choosing among candidates. Choices are measured outside the methods.

use std::f64::consts::{PI, TAU};

use cover_analysis::{Analysis, ChoiceRequest, Circles, Error, Layout, Run, Solved, Weights};
use geom_core::problems::{Budget, Select};
use geom_core::registry::Parameters;
use geom_core::{Context, Details, Point, Vector};
use geom_io::map::Map;
use rand::RngExt;
use serde::Deserialize;

use super::checks::{in_range, unknown_kind};
use crate::document::{Fault, decode};
use crate::files::Files;
use crate::study::{Better, Maker, Metric, Reference, Study};

/// Weighted points in the unit square, half of them in clusters. Each is a candidate.
#[derive(Clone, Deserialize)]
#[serde(deny_unknown_fields)]
struct Towns {
    points: usize,
    #[serde(default)]
    clusters: usize,
    /// How many points a circle would hold if they were spread evenly.
    per_circle: f64,
    count: Option<usize>,
    target: Option<f64>,
    max_evaluations: Option<u64>,
    max_seconds: Option<f64>,
}

impl Towns {
    fn analysis(&self, context: &Context) -> Result<Analysis, Error> {
        let mut rng = context.rng(0);
        let cities: Vec<Point> =
            (0..self.clusters).map(|_| Point::new(rng.random(), rng.random())).collect();
        let town = |number: usize| {
            let exponential = [(); 2].map(|()| -(1.0 - rng.random::<f64>()).ln());
            let place =
                match cities.get(number / 2 % cities.len().max(1)).filter(|_| number % 2 == 1) {
                    Some(&city) => {
                        city + Vector::from_angle(rng.random_range(0.0..TAU))
                            * (0.2 * exponential[0] / (cities.len() as f64).sqrt())
                    }
                    None => Point::new(rng.random(), rng.random()),
                };
            (place, (100.0 * exponential[1]).ceil())
        };
        let towns: Vec<(Point, f64)> = (0..self.points).map(town).collect();
        let radius = (self.per_circle / (PI * self.points as f64)).sqrt();
        let candidates = Circles::xy(towns.iter().map(|own| [own.0.x, own.0.y, radius]));
        Analysis::builder().candidates(candidates).weights(Weights::points(towns)).build()
    }
}

pub(super) struct SelectStudy;

impl Study for SelectStudy {
    type Problem = Select;
    type Scene = (Analysis, ChoiceRequest);
    type Answer = Layout;
    const METRICS: &'static [Metric] = &[
        Metric("weight_coverage", "Weight covered", Some(Better::Higher)),
        Metric("sites", "Sites", Some(Better::Lower)),
        Metric("gap", "Gap to the bound, as a share", None),
    ];
    const REFERENCE: Reference = Reference::Never;
    const BUDGET_KEYS: &'static [&'static str] = &["max_evaluations", "max_seconds"];

    fn prepare(
        kind: &str,
        parameters: &Parameters,
        _: &mut Files,
    ) -> Result<Maker<Self::Scene>, Fault> {
        if kind != "towns" {
            return Err(unknown_kind(kind, &["towns"]));
        }
        let towns: Towns = decode(&parameters.clone().into())?;
        in_range("points", towns.points, 1..=10_000_000)?;
        in_range("clusters", towns.clusters, 0..=towns.points)?;
        in_range("per_circle", towns.per_circle, 1e-3..=1e6)?;
        Budget::new(towns.max_evaluations, towns.max_seconds).map_err(Fault::at_its_key)?;
        let request =
            match (towns.count, towns.target) {
                (Some(count), None) => in_range("count", count, 1..=towns.points)
                    .map(|()| ChoiceRequest::best(count))?,
                (None, Some(target)) => in_range("target", target, 1e-9..=1.0)
                    .map(|()| ChoiceRequest::fewest(target))?,
                _ => {
                    return Err(Fault::new(
                        "kind",
                        "this kind of scene needs either `count` or `target`; give one",
                    ));
                }
            };
        let request =
            request.with_max_evaluations(towns.max_evaluations).with_max_seconds(towns.max_seconds);
        Ok(Maker::new(move |context| Ok((towns.analysis(context)?, request))))
    }

    fn solve((analysis, request): &Self::Scene, run: &Run) -> Result<Solved<Layout>, Error> {
        analysis.choose(request, run)
    }

    fn score(_: &Self::Scene, layout: &Layout, _: Option<&Layout>) -> Result<Vec<f64>, Error> {
        let (covered, share) = layout
            .coverage()
            .weight()
            .map_or((f64::NAN, f64::NAN), |own| (own.covered(), own.share()));
        let sites = layout.circles().len() as f64;
        let gap = layout
            .upper_bound()
            .map(|most| most / covered - 1.0)
            .or(layout.lower_bound().map(|least| 1.0 - least as f64 / sites));
        Ok(vec![share, sites, gap.unwrap_or(f64::NAN)])
    }

    fn details(layout: &Layout) -> &Details {
        layout.details()
    }

    fn draw((analysis, _): &Self::Scene, layout: &Layout) -> Option<Map> {
        analysis.layout_map(layout, "").ok()
    }
}
