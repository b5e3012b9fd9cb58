//! Gathers the numbers for each kind of plot.

use geom_io::text::rounded;

use super::Selection;
use super::chart::{self, Axis, Mark};
use super::selection::check_swept;
use crate::analysis::Data;
use crate::config::{Plot, PlotKind};
use crate::document::Fault;
use crate::plan::{Plan, value_text};
use crate::stats;

/// More lines or rows than this cannot be told apart.
const MOST_SERIES: usize = 24;
const SPREAD: &str = "Means, with the middle 80 % of the trials.";

/// The config's plots, or else the plainest for each tested metric.
pub(super) fn wanted(plan: &Plan) -> Vec<Plot> {
    if !plan.config.plots.is_empty() {
        return plan.config.plots.clone();
    }
    let is_numeric = |column: &&String| {
        plan.blocks
            .iter()
            .chain(&plan.variants)
            .any(|s| s.swept.get(*column).is_some_and(|v| v.is_number()))
    };
    let mut plots = Vec::new();
    for metric in plan.study.tested() {
        let log = plan.study.badness(metric) > 0.0;
        let plot = |kind, suffix: &str, x: &str| {
            let name = format!("{metric}-{suffix}")
                .replace(|c: char| !c.is_ascii_alphanumeric() && c != '_', "-");
            Plot { name, kind, metric: metric.into(), x: x.into(), log, ..Plot::default() }
        };
        for x in plan.swept_columns.iter().filter(is_numeric) {
            let values = plan
                .blocks
                .iter()
                .chain(&plan.variants)
                .filter_map(|setting| setting.swept.get(x)?.as_f64());
            let (least, most) = values.fold((f64::INFINITY, 0.0_f64), |(least, most), value| {
                (least.min(value), most.max(value))
            });
            plots.push(Plot {
                log_x: least > 0.0 && most >= 100.0 * least,
                ..plot(PlotKind::Lines, &format!("by-{x}"), x)
            });
        }
        if (2..=MOST_SERIES).contains(&plan.variants.len()) {
            plots
                .extend([plot(PlotKind::Spread, "spread", ""), plot(PlotKind::Ranks, "ranks", "")]);
        }
    }
    plots
}

pub(super) fn check(plan: &Plan, plot: &Plot) -> Result<(), Fault> {
    let selection = Selection::new(plan, &plot.methods, &plot.only)?;
    let need = |key: &str, value: &str| {
        if value.is_empty() {
            Err(Fault::new("kind", format!("this plot needs `{key}`; add it")))
        } else {
            Ok(())
        }
    };
    match plot.kind {
        PlotKind::Map | PlotKind::Cells => return Ok(()),
        PlotKind::Lines if plot.by.is_empty() || plot.by == "scene" => need("x", &plot.x)?,
        PlotKind::Lines => need("x", &plot.x).and(check_swept(plan, "by", &plot.by))?,
        PlotKind::HeatMap => {
            check_swept(plan, "x", &plot.x).and(check_swept(plan, "by", &plot.by))?
        }
        PlotKind::Spread | PlotKind::Ranks if selection.variants.len() > MOST_SERIES => {
            return Err(Fault::new(
                "kind",
                format!(
                    "this plot shows at most {MOST_SERIES} variants; choose with `methods` or \
                     `where`"
                ),
            ));
        }
        PlotKind::Spread | PlotKind::Ranks => {}
    }
    need("metric", &plot.metric)
}

/// Puts items in groups by a key, in the order of first appearance.
fn grouped<K: Eq + std::hash::Hash + Clone, T>(
    items: impl Iterator<Item = (K, T)>,
) -> Vec<(K, Vec<T>)> {
    let mut groups = Vec::<(K, Vec<T>)>::new();
    let mut places = std::collections::HashMap::new();
    for (key, item) in items {
        let place = *places.entry(key.clone()).or_insert(groups.len());
        if place == groups.len() {
            groups.push((key, Vec::new()));
        }
        groups[place].1.push(item);
    }
    groups
}

fn mark(x: f64, values: &[f64]) -> Option<Mark> {
    Some(Mark {
        x,
        mean: stats::mean(values)?,
        low: stats::quantile(values, 0.1)?,
        high: stats::quantile(values, 0.9)?,
    })
}

/// A column against `x`, in order of x. A swept `x` pools the settings with each value; a measured
/// one gives a point for each variant, at its mean.
pub(super) fn curve(
    data: &Data<'_>,
    settings: impl Iterator<Item = (usize, usize)>,
    x: &str,
    column: usize,
) -> Result<Vec<Mark>, Fault> {
    let mut marks: Vec<Mark> = if check_swept(data.plan, "x", x).is_ok() {
        let keyed = settings
            .filter_map(|(b, v)| Some((data.plan.swept(b, v, x)?.as_f64()?.to_bits(), (b, v))));
        grouped(keyed)
            .into_iter()
            .filter_map(|(x, settings)| mark(f64::from_bits(x), &data.values(settings, column)))
            .collect()
    } else {
        let across = data.column("x", x)?;
        let groups = grouped(settings.map(|setting| (setting.1, setting))).into_iter();
        groups
            .filter_map(|(_, settings)| {
                mark(data.mean(settings.clone(), across)?, &data.values(settings, column))
            })
            .collect()
    };
    marks.sort_by(|a, b| a.x.total_cmp(&b.x));
    Ok(marks)
}

/// The picture, if there is anything to show, and a note on how to read it.
pub(super) fn draw(data: &Data<'_>, plot: &Plot) -> Result<(Option<String>, String), Fault> {
    let plan = data.plan;
    let selection = Selection::new(plan, &plot.methods, &plot.only)?;
    let column = data.column("metric", &plot.metric)?;
    let metric = Axis { title: plan.study.title(&plot.metric), log: plot.log };
    let x = Axis { title: plan.study.title(&plot.x), log: plot.log_x };
    let name = |variant: usize| plan.variants[variant].name.clone();
    let spread = if plot.log {
        format!("{SPREAD} Means of zero cannot be shown on a log axis.")
    } else {
        SPREAD.into()
    };
    Ok(match plot.kind {
        PlotKind::Lines => {
            let is_one_method = selection
                .variants
                .iter()
                .all(|&v| plan.variants[v].label == plan.variants[selection.variants[0]].label);
            let series = |(b, v): (usize, usize)| match plan.swept(b, v, &plot.by) {
                Some(value) if is_one_method => format!("{} = {}", plot.by, value_text(&value)),
                Some(value) => {
                    format!("{}, {} = {}", plan.variants[v].label, plot.by, value_text(&value))
                }
                None => plan.variants[v].label.clone(),
            };
            let groups =
                grouped(selection.settings().map(|setting| (series(setting), setting))).into_iter();
            let lines = groups.map(|(name, settings)| {
                Ok((name, curve(data, settings.into_iter(), &plot.x, column)?))
            });
            (chart::lines(&plot.title, x, metric, lines.collect::<Result<_, Fault>>()?), spread)
        }
        PlotKind::HeatMap => {
            let keyed = selection.settings().filter_map(|(b, v)| {
                Some((plan.swept(b, v, &plot.by)?.as_f64()?.to_bits(), (b, v)))
            });
            let row = |(y, settings): (u64, Vec<_>)| {
                Ok((f64::from_bits(y), curve(data, settings.into_iter(), &plot.x, column)?))
            };
            let rows = grouped(keyed).into_iter().map(row).collect::<Result<_, Fault>>()?;
            (
                chart::heat_map(&plot.title, [x.title, &plot.by], metric, rows),
                "Means over the trials.".into(),
            )
        }
        PlotKind::Ranks => {
            let (present, mut units) =
                data.paired(&selection.blocks, &selection.variants, column).complete();
            units.iter_mut().flatten().for_each(|value| *value *= plan.study.badness(&plot.metric));
            let half = 0.5 * stats::critical_difference(present.len().max(2), units.len().max(1));
            let row = |(&place, mean): (&usize, f64)| {
                (
                    name(selection.variants[place]),
                    Mark { x: 0.0, mean, low: mean - half, high: mean + half },
                )
            };
            let mut rows: Vec<_> =
                present.iter().zip(stats::mean_ranks(&units).0).map(row).collect();
            rows.sort_by(|a, b| a.1.mean.total_cmp(&b.1.mean));
            let axis = Axis {
                title: &format!("Mean rank by {} (1 is best)", metric.title.to_lowercase()),
                log: false,
            };
            let note = format!(
                "Bars that do not overlap differ at the 5 % level by Nemenyi's test (critical \
                 difference {}).",
                rounded(2.0 * half, 3)
            );
            (chart::intervals(&plot.title, axis, rows), note)
        }
        PlotKind::Spread | PlotKind::Map | PlotKind::Cells => {
            let rows = selection.variants.iter().filter_map(|&v| {
                Some((name(v), mark(0.0, &data.values(selection.of(v), column))?))
            });
            (chart::intervals(&plot.title, metric, rows.collect()), spread)
        }
    })
}
