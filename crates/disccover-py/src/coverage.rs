//! The questions about circles that are there.

use std::sync::Arc;

use cover_analysis::{Analysis, Coverage, Group};
use disccover::front::{input_json, typed};
use geom_core::problems::{Overlap, Surface, SurfaceInput};
use geom_io::Balls;
use pyo3::prelude::*;
use serde_json::Value;

use crate::answer::{Answer, coverage_keys};
use crate::failure::{Failure, warning};
use crate::inputs::Given;
use crate::keywords::Keywords;
use crate::scene::Asked;
use crate::work::{Stops, work};

fn labelled(key: &str, label: impl Into<Value>, coverage: &Coverage) -> Value {
    std::iter::once((key.to_owned(), label.into())).chain(coverage_keys(coverage)).collect()
}

pub(crate) fn listed(groups: &[Group]) -> Value {
    groups.iter().map(|own| labelled("name", own.name(), own.coverage())).collect()
}

/// Each circle's id, and the position of its row.
fn add_ids(answer: &mut Answer, analysis: &Analysis) {
    let all = 0..analysis.circle_count();
    answer.texts("id", all.clone().map(|own| analysis.id(own)));
    answer.integers("position", all.map(|own| analysis.circle_position(own)));
}

pub(crate) fn area(Asked { analysis, keywords, run }: Asked<'_>) -> Result<Answer, Failure> {
    let (solved, mut answer) = (analysis.area(&run)?, Answer::default());
    answer.coverage(&solved);
    answer.solved_by(&solved, solved.details());
    if let Some(field) = &keywords.by {
        answer.key("groups", listed(&analysis.groups(field, &run)?));
    }
    // A scene of plain rows has no fields: `disccover.dask` parts those itself.
    if let Some(field) =
        keywords.circles_by.as_ref().filter(|_| analysis.circles_summary().is_some())
    {
        answer.key("circle_groups", listed(&analysis.circle_groups(field, &run)?));
    }
    let (steps, analysis) =
        (analysis.radius_steps(&keywords.radius_steps()?, &run)?, Arc::clone(analysis));
    if steps.is_empty() {
        let by = keywords.by.clone();
        answer.drawn_by(move |title| {
            Ok(analysis.with_borders(analysis.map(title)?, by.as_deref())?.to_svg())
        });
    } else {
        answer.key(
            "radius_steps",
            steps
                .iter()
                .map(|own| labelled("radius", own.radius(), own.coverage()))
                .collect::<Value>(),
        );
        answer.drawn_by(move |title| Ok(analysis.radius_curve(&steps, title)));
    }
    Ok(answer)
}

pub(crate) fn per_circle(Asked { analysis, run, .. }: Asked<'_>) -> Result<Answer, Failure> {
    let (areas, mut answer) = (analysis.per_circle(&run)?, Answer::default());
    add_ids(&mut answer, analysis);
    answer.numbers("area", areas.iter().map(|own| own.area));
    answer.numbers("lost_if_removed", areas.iter().map(|own| own.lost_if_removed));
    // The whole is asked for too, as that finds what is to be warned of.
    if analysis.area(&run)?.weight().is_some() {
        let weights = analysis.per_circle_weights(&run)?;
        answer.numbers("weight", weights.iter().map(|own| own.weight));
        answer.numbers("weight_lost_if_removed", weights.iter().map(|own| own.lost_if_removed));
    }
    Ok(answer)
}

pub(crate) fn per_point(Asked { analysis, run, .. }: Asked<'_>) -> Result<Answer, Failure> {
    let (points, mut answer) = (analysis.per_point(&run)?, Answer::default());
    answer.integers("point_position", (0..points.len()).map(|own| analysis.point_position(own)));
    answer.integers("reached_by", points.iter().map(|own| own.reached_by));
    // With no circles there is no nearest.
    answer.integers("nearest", points.iter().filter_map(|own| Some(own.nearest?.0)));
    add_ids(&mut answer, analysis);
    answer.numbers(
        "distance",
        points.iter().map(|own| own.nearest.map_or(f64::INFINITY, |near| near.1)),
    );
    answer.integers("in_region", points.iter().map(|own| usize::from(own.is_in_region)));
    if let Some((names, rows)) = analysis.point_rows() {
        answer.key("names", names);
        answer.key(
            "cells",
            rows.map(|row| row.into_iter().map(typed).collect::<Value>()).collect::<Value>(),
        );
    }
    Ok(answer)
}

/// The shapes as GeoArrow has multi-polygons: all the corners, and how many items each ring, each
/// polygon and each shape has.
pub(crate) fn shapes(
    Asked { analysis, keywords, run }: Asked<'_>,
    are_gaps: bool,
) -> Result<Answer, Failure> {
    let (tolerance, mut answer) = (keywords.tolerance()?, Answer::default());
    // As in `per_circle`.
    analysis.area(&run)?;
    let shapes =
        if are_gaps { analysis.gaps(tolerance, &run) } else { analysis.covered(tolerance, &run) }?;
    answer.key("tolerance", shapes.tolerance());
    answer.numbers("area", shapes.areas());
    shapes.weights().into_iter().for_each(|own| answer.numbers("weight", own.iter().copied()));
    let shapes = shapes.to_polygons()?;
    let rings = || {
        shapes
            .iter()
            .flatten()
            .flat_map(|own| std::iter::once(own.exterior()).chain(own.interiors()))
    };
    answer
        .numbers("corners", rings().flat_map(|ring| ring.coords()).flat_map(|own| [own.x, own.y]));
    answer.integers("rings", rings().map(|ring| ring.0.len()));
    answer.integers("polygons", shapes.iter().flatten().map(|own| 1 + own.interiors().len()));
    answer.integers("shapes", shapes.iter().map(|own| own.0.len()));
    Ok(answer)
}

/// The exclusive overlaps and then the inclusive ones, each with so many of the `members`.
pub(crate) fn overlaps(Asked { analysis, keywords, run }: Asked<'_>) -> Result<Answer, Failure> {
    let (solved, mut answer) = (analysis.overlaps(keywords.inclusive, &run)?, Answer::default());
    answer.coverage(solved.coverage());
    answer.solved_by(&solved, solved.details());
    let all = || solved.exclusive().iter().chain(solved.inclusive());
    answer.key("exclusive_count", solved.exclusive().len());
    answer.key("is_inclusive", keywords.inclusive);
    answer.numbers("area", all().map(Overlap::area));
    answer.integers("count", all().map(|own| own.circles().len()));
    answer.integers("members", all().flat_map(Overlap::circles).copied());
    if solved.coverage().weight().is_some() {
        let exclusive = solved.exclusive().iter().map(|own| solved.exclusive_weight(own.circles()));
        let inclusive = solved.inclusive().iter().map(|own| solved.inclusive_weight(own.circles()));
        answer.numbers("weight", exclusive.chain(inclusive).map(Option::unwrap_or_default));
    }
    add_ids(&mut answer, analysis);
    let analysis = Arc::clone(analysis);
    answer.drawn_by(move |title| Ok(analysis.overlaps_map(title)?.to_svg()));
    Ok(answer)
}

pub(crate) fn boolean(Asked { analysis, keywords, run }: Asked<'_>) -> Result<Answer, Failure> {
    let (solved, mut answer) = (analysis.boolean(&keywords.expr, &run)?, Answer::default());
    answer.key("area", solved.area());
    answer.solved_by(&solved, solved.details());
    let analysis = Arc::clone(analysis);
    answer.drawn_by(move |title| Ok(analysis.boolean_map(&solved, title)?.to_svg()));
    Ok(answer)
}

/// The surface of a union of balls.
#[pyfunction]
pub(crate) fn surface(py: Python<'_>, balls: Given<'_>, keywords: &str) -> PyResult<Answer> {
    let (balls, keywords, stops) =
        (balls.copied()?, keywords.parse::<Keywords>()?, Stops::default());
    work(py, keywords.threads, &stops, || {
        let mut options = keywords.table()?;
        options.radius = keywords.radius()?;
        let balls = Balls::read(balls.source("balls")?, &options)?;
        let solved =
            keywords.run(&stops).solve::<Surface>(&SurfaceInput::new(balls.balls().into()))?;
        let mut answer = Answer::default();
        answer.key("area", solved.area());
        answer.key("unit", cover_analysis::Units::default().area_name());
        answer.solved_by(&solved, solved.details());
        answer.key("inputs", [input_json("balls", balls.summary())]);
        answer.key("skipped_rows", balls.summary().skipped_rows);
        answer.key("warnings", balls.warnings().iter().map(warning).collect::<Value>());
        answer.integers("position", balls.positions().iter().copied());
        answer.texts("id", balls.ids().iter().cloned());
        answer.numbers("area", solved.per_ball().iter().copied());
        Ok(answer)
    })
}
