//! Gathers the numbers for each kind of plot.

use geom_io::text::rounded;

use super::Selection;
use super::chart::{self, Axis, Mark};
use super::curve::{self, grouped, stations};
use super::selection::{check_swept, unbound};
use crate::analysis::{Data, Pair};
use crate::comparison::Entrant;
use crate::config::{Plot, PlotKind};
use crate::document::Fault;
use crate::plan::{Plan, value_text};
use crate::stats;

/// More lines or rows than this cannot be told apart.
const MOST_SERIES: usize = 24;

/// The picture, if there is anything to show, and a note on how to read it.
type Drawn = (Option<String>, String);

/// The config's plots, or else the plainest for each tested metric.
pub(super) fn wanted(plan: &Plan) -> Vec<Plot> {
    if !plan.config.plots.is_empty() {
        return plan.config.plots.clone();
    }
    let settings = || plan.blocks.iter().chain(&plan.variants[plan.own_variants()]);
    let is_numeric =
        |column: &&String| settings().any(|s| s.swept.get(*column).is_some_and(|v| v.is_number()));
    let mut plots = Vec::new();
    for metric in plan.study.tested() {
        let log = plan.study.badness(metric) > 0.0;
        let plot = |kind, suffix: &str, x: &str| {
            let name = format!("{metric}-{suffix}")
                .replace(|c: char| !c.is_ascii_alphanumeric() && c != '_', "-");
            Plot { name, kind, metric: metric.into(), x: x.into(), log, ..Plot::default() }
        };
        for x in plan.swept_columns.iter().filter(is_numeric) {
            let values = settings().filter_map(|setting| setting.swept.get(x)?.as_f64());
            let (least, most) = values.fold((f64::INFINITY, 0.0_f64), |(least, most), value| {
                (least.min(value), most.max(value))
            });
            plots.push(Plot {
                log_x: least > 0.0 && most >= 100.0 * least,
                ..plot(PlotKind::Lines, &format!("by-{x}"), x)
            });
        }
        if plan.config.budgets.is_some() && metric != "seconds" {
            plots.push(Plot {
                log_x: true,
                budgets: true,
                ..plot(PlotKind::Lines, "against-time", "seconds")
            });
        }
        if (2..=MOST_SERIES).contains(&plan.own_variants().len()) {
            plots
                .extend([plot(PlotKind::Spread, "spread", ""), plot(PlotKind::Ranks, "ranks", "")]);
        }
    }
    plots
}

pub(super) fn check(plan: &Plan, plot: &Plot) -> Result<(), Fault> {
    let selection = select(plan, plot)?;
    if plot.budgets && (plan.config.budgets.is_none() || plot.kind != PlotKind::Lines) {
        let message = "`budgets` is for a plot of lines, in a config that has [budgets]";
        return Err(Fault::new("budgets", message));
    }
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
        PlotKind::Front if check_swept(plan, "x", &plot.x).is_ok() => {
            return Err(Fault::new(
                "x",
                "a front's `x` is a measured cost; give one, such as `seconds`",
            ));
        }
        PlotKind::Front if plot.by.is_empty() => need("x", &plot.x)?,
        PlotKind::Lines | PlotKind::Front => {
            need("x", &plot.x).and(check_swept(plan, "by", &plot.by))?
        }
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

/// With `budgets`, a method that has a ladder is shown on that alone.
fn select(plan: &Plan, plot: &Plot) -> Result<Selection, Fault> {
    let has_ladders = plot.budgets || plot.kind == PlotKind::Front;
    let mut selection = Selection::choose(plan, &plot.methods, &plot.only, has_ladders)?;
    if plot.budgets {
        let rungs = &plan.variants[plan.own_variants().end..];
        selection.variants.retain(|&variant| {
            let own = &plan.variants[variant];
            own.rung.is_some() || rungs.iter().all(|rung| rung.label != own.label)
        });
        selection.variants.sort_by_key(|&variant| plan.variants[variant].entry);
    }
    Ok(selection)
}

/// Drops each rung that took longer than a higher one. Nobody would choose it, and it would turn
/// the curve back on itself.
fn without_slow_rungs(marks: Vec<Mark>) -> Vec<Mark> {
    let is_quickest =
        |&(i, mark): &(usize, &Mark)| marks[i..].iter().all(|higher| higher.x >= mark.x);
    marks.iter().enumerate().filter(is_quickest).map(|(_, mark)| *mark).collect()
}

/// A plot of a config, with what it selects.
struct Subject<'a> {
    data: &'a Data<'a>,
    plot: &'a Plot,
    selection: Selection,
    column: usize,
    x: Axis,
    metric: Axis,
}

pub(super) fn draw(data: &Data<'_>, plot: &Plot) -> Result<Drawn, Fault> {
    let subject = Subject {
        data,
        plot,
        selection: select(data.plan, plot)?,
        column: data.column("metric", &plot.metric)?,
        x: Axis::new(data.plan.axis_title(&plot.x), plot.log_x),
        metric: Axis::new(data.plan.axis_title(&plot.metric), plot.log),
    };
    let (picture, note) = match plot.kind {
        PlotKind::Lines => subject.lines()?,
        PlotKind::HeatMap => subject.heat_map()?,
        PlotKind::Front => subject.front()?,
        PlotKind::Ranks => subject.ranks(),
        PlotKind::Spread | PlotKind::Map | PlotKind::Cells => subject.spread(),
    };
    let Selection { blocks, variants } = &subject.selection;
    let doubts = [subject.lacking(), unbound(data, (blocks, variants), &plot.only)];
    Ok((picture, doubts.into_iter().flatten().fold(note, |note, own| format!("{note} {own}."))))
}

impl Subject<'_> {
    fn entrants(&self) -> Vec<Entrant> {
        self.data.entrants(&self.selection.blocks, self.selection.variants.iter().copied())
    }

    fn note(&self, text: &str) -> String {
        if !self.plot.log {
            return text.into();
        }
        let is_zero = |&setting: &Pair| self.data.mean(&[setting], self.column) == Some(0.0);
        let labelled = self
            .selection
            .settings()
            .filter(is_zero)
            .map(|own| (&*self.data.plan.variants[own.1].label, own));
        let zeros: Vec<&str> = grouped(labelled).into_iter().map(|own| own.0).collect();
        let hidden = if zeros.is_empty() {
            String::new()
        } else {
            format!(" The means of zero of {} cannot be shown on it.", zeros.join(", "))
        };
        format!("{text} A spread that reaches zero runs to the end of the log axis.{hidden}")
    }

    /// Names the methods whose means lack some runs. A rung that lacks any is not drawn.
    fn lacking(&self) -> Option<String> {
        let variants = &self.data.plan.variants;
        let is_partial = |&setting: &Pair| {
            let missing = self.data.missing(&[setting], self.column);
            variants[setting.1].rung.is_none()
                && 0 < missing
                && missing < self.data.plan.config.trials
        };
        let partial = self.selection.settings().filter(is_partial);
        let labels = grouped(partial.map(|own| (&*variants[own.1].label, ())));
        let labels: Vec<&str> = labels.into_iter().map(|own| own.0).collect();
        (!labels.is_empty())
            .then(|| format!("Some runs of {} have no value, and are left out", labels.join(", ")))
    }

    /// What differs among the settings of one point of a curve, as `scene`, `method` or a swept column.
    fn pooled(&self, settings: &[Pair]) -> Result<Vec<&str>, Fault> {
        let (plan, stations) =
            (self.data.plan, stations(self.data, settings.iter().copied(), &self.plot.x)?);
        let varies = |key: &&str| {
            stations.iter().any(|(_, all)| {
                let mut values = all.iter().filter_map(|&(b, v)| plan.swept(b, v, key));
                values.next().is_some_and(|first| values.any(|own| own != first))
            })
        };
        let keys =
            ["scene", "method"].into_iter().chain(plan.swept_columns.iter().map(String::as_str));
        Ok(keys.filter(varies).collect())
    }

    /// A sentence on what the points of these curves pool, or nothing.
    fn pooling<K>(&self, curves: &[(K, Vec<Pair>)]) -> Result<String, Fault> {
        let keys = curves.iter().map(|own| self.pooled(&own.1)).collect::<Result<Vec<_>, _>>()?;
        let keys = grouped(keys.into_iter().flatten().map(|key| (key, ())));
        let keys: Vec<&str> = keys.into_iter().map(|own| own.0).collect();
        Ok(match keys[..] {
            [] => String::new(),
            _ => format!(
                " A point pools the settings of {}; `by` and `where` part them.",
                keys.join(", ")
            ),
        })
    }

    /// A mean with its interval. A rung that was skipped on the harder scenes has none.
    fn mark(&self, x: f64, settings: &[Pair]) -> Option<Mark> {
        let is_rung = settings.iter().any(|&(_, v)| self.data.plan.variants[v].rung.is_some());
        let found = self.data.estimate(settings, self.column)?;
        let [low, high] = found.ends();
        (!is_rung || self.data.missing(settings, self.column) == 0).then_some(Mark {
            x,
            mean: found.mean,
            low,
            high,
        })
    }

    fn curve(&self, settings: Vec<Pair>) -> Result<Vec<Mark>, Fault> {
        let stations = stations(self.data, settings.into_iter(), &self.plot.x)?;
        Ok(stations.iter().filter_map(|(x, settings)| self.mark(*x, settings)).collect())
    }

    /// The settings of each series, with its name.
    fn series(&self) -> Vec<(String, Vec<Pair>)> {
        let (plan, by) = (self.data.plan, &self.plot.by);
        let label = |variant: usize| &plan.variants[variant].label;
        let variants = &self.selection.variants;
        let is_one_method = variants.iter().all(|&variant| label(variant) == label(variants[0]));
        let title = plan.title(by);
        let name = |(b, v): Pair| match plan.swept(b, v, by) {
            Some(value) if is_one_method => format!("{title} = {}", value_text(&value)),
            Some(value) => format!("{}, {title} = {}", label(v), value_text(&value)),
            None => label(v).clone(),
        };
        grouped(self.selection.settings().map(|setting| (name(setting), setting)))
    }

    fn lines(&self) -> Result<Drawn, Fault> {
        let is_against_time = self.plot.budgets && self.plot.x == "seconds";
        let is_of_methods =
            |key: &&str| self.data.plan.variants.iter().any(|own| own.swept.contains_key(*key));
        let line = |(name, settings): (String, Vec<Pair>)| {
            // A picture goes into a paper without its note, and such a line is of no setting that was run.
            let pooled: Vec<&str> =
                self.pooled(&settings)?.into_iter().filter(is_of_methods).collect();
            let name = if pooled.is_empty() {
                name
            } else {
                format!("{name}, mean over {}", pooled.join(", "))
            };
            let marks = self.curve(settings)?;
            Ok((name, if is_against_time { without_slow_rungs(marks) } else { marks }))
        };
        let series = self.series();
        let pooling = self.pooling(&series)?;
        let lines = series.into_iter().map(line).collect::<Result<_, Fault>>()?;
        let rungs = if is_against_time {
            " A rung that took longer than a higher one is left out."
        } else {
            ""
        };
        let note = self.note(&format!("Means, with their 95 % intervals.{pooling}{rungs}"));
        Ok((chart::lines(&self.x, &self.metric, lines), note))
    }

    fn front(&self) -> Result<Drawn, Fault> {
        let cost = self.data.column("x", &self.plot.x)?;
        let cloud = |(name, settings)| Ok((name, self.curve(settings)?));
        let clouds = self.series().into_iter().map(cloud).collect::<Result<_, Fault>>()?;
        let mark =
            |Entrant { settings, .. }| self.mark(self.data.mean(&settings, cost)?, &settings);
        let front = curve::front(self.data, &self.entrants(), [self.column, cost]);
        let picture = chart::front(
            &self.x,
            &self.metric,
            clouds,
            front.into_iter().filter_map(mark).collect(),
        );
        Ok((
            picture,
            self.note("A dot for each setting's means. The front has its 95 % intervals."),
        ))
    }

    fn heat_map(&self) -> Result<Drawn, Fault> {
        let (plan, by) = (self.data.plan, &self.plot.by);
        let keyed = (self.selection.settings())
            .filter_map(|(b, v)| Some((plan.swept(b, v, by)?.as_f64()?.to_bits(), (b, v))));
        let row = |(y, settings)| Ok((f64::from_bits(y), self.curve(settings)?));
        let rows = grouped(keyed);
        let pooling = self.pooling(&rows)?;
        let rows = rows.into_iter().map(row).collect::<Result<_, Fault>>()?;
        let picture = chart::heat_map([&self.x.title, &plan.axis_title(by)], &self.metric, rows);
        Ok((picture, format!("Means over the trials.{pooling}")))
    }

    fn ranks(&self) -> Drawn {
        let entrants = self.entrants();
        let (present, mut units) =
            self.data.paired(&self.selection.blocks, &entrants, self.column).complete();
        units.iter_mut().flatten().for_each(|value| *value *= self.data.badness(self.column));
        let last = present.len().max(2);
        let half = 0.5 * stats::critical_difference(last, units.len().max(1));
        // Cutting a bar at the first or last rank does not change which others it overlaps.
        let row = |(&place, mean): (&usize, f64)| {
            let (low, high) = ((mean - half).max(1.0), (mean + half).min(last as f64));
            (entrants[place].name.clone(), Mark { x: 0.0, mean, low, high })
        };
        let mut rows: Vec<_> = present.iter().zip(stats::mean_ranks(&units).0).map(row).collect();
        rows.sort_by(|a, b| a.1.mean.total_cmp(&b.1.mean));
        let title = self.data.plan.title(&self.plot.metric).to_lowercase();
        let title = title.split(" (").next().unwrap_or_default();
        let axis = Axis::of_ranks(format!("Mean rank by {title} (1 is best)"), last);
        let note = format!(
            "Bars that do not overlap differ at the 5 % level by Nemenyi's test (critical difference {}).",
            rounded(2.0 * half, 3)
        );
        (chart::intervals(&axis, rows), note)
    }

    fn spread(&self) -> Drawn {
        let row = |Entrant { name, settings }| {
            let values = self.data.values(&settings, self.column);
            let [low, high] = [0.1, 0.9].map(|share| stats::quantile(&values, share));
            Some((name, Mark { x: 0.0, mean: stats::mean(&values)?, low: low?, high: high? }))
        };
        let rows = self.entrants().into_iter().filter_map(row).collect();
        (
            chart::intervals(&self.metric, rows),
            self.note("Means, with the middle 80 % of the runs."),
        )
    }
}
