//! Experiments on the areas of overlaps.

use std::collections::BTreeMap;
use std::f64::consts::{PI, TAU};

use cover_analysis::{Analysis, Error, OverlapTable, Run, Solved};
use geom_core::problems::{AreaInput, Overlap, Overlaps};
use geom_core::registry::Parameters;
use geom_core::{Circle, Details, Vector};
use serde::Deserialize;

use super::checks::{MOST, errors, in_range};
use super::scenes;
use crate::document::{Fault, decode};
use crate::files::Files;
use crate::study::{Better, Figures, Maker, Metric, Reference, Study};

/// Equal circles round a point that all of them hold: the worst case of Librino et al.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Ring {
    circles: usize,
}

/// A disk in each corner of the unit square, each with this share of its area.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Corners {
    share: f64,
}

pub(super) struct OverlapsStudy;

impl Study for OverlapsStudy {
    type Problem = Overlaps;
    type Scene = Analysis;
    type Answer = OverlapTable;
    const FIGURES: &'static [&'static str] = &["covered_weight", "total_weight", "weight_coverage"];
    const METRICS: &'static [Metric] = &[
        Metric("sets", "Sets found", None),
        Metric("covered_area", "Covered area", None),
        Metric("rel_error", "Relative error", Some(Better::Lower)),
        Metric("within_1_percent", "Share of areas within 1 %", None),
    ];
    const REFERENCE: Reference = Reference::Always;

    fn prepare(
        kind: &str,
        parameters: &Parameters,
        files: &mut Files,
    ) -> Result<Maker<Analysis>, Fault> {
        let circles: Vec<Circle> = match kind {
            "ring" => {
                let Ring { circles } = decode(&parameters.clone().into())?;
                in_range("circles", circles, 1..=MOST)?;
                let centers =
                    (0..circles).map(|i| Vector::from_angle(TAU * i as f64 / circles as f64));
                centers.flat_map(|center| Circle::new(center.x, center.y, 1.5)).collect()
            }
            "corners" => {
                let Corners { share } = decode(&parameters.clone().into())?;
                in_range("share", share, 1e-12..=PI / 16.0)?;
                let radius = (share / PI).sqrt();
                let ends = [radius, 1.0 - radius];
                ends.iter()
                    .flat_map(|&x| ends.map(|y| Circle::new(x, y, radius)))
                    .flatten()
                    .collect()
            }
            _ => return scenes::prepare(kind, parameters, files, &["ring", "corners"]),
        };
        Ok(Maker::new(move |_| Analysis::of_scene(AreaInput::new(circles.clone()))))
    }

    fn solve(scene: &Analysis, run: &Run) -> Result<Solved<OverlapTable>, Error> {
        scene.overlaps(false, run)
    }

    /// The error is the sum of all the sets' errors, as a share of the covered area.
    fn score(
        _: &Analysis,
        answer: &OverlapTable,
        reference: Option<&OverlapTable>,
    ) -> Result<Vec<f64>, Error> {
        let truth = reference.map_or(&[][..], OverlapTable::exclusive);
        let mut pairs: BTreeMap<&[usize], [f64; 2]> = BTreeMap::new();
        for (side, list) in [answer.exclusive(), truth].into_iter().enumerate() {
            list.iter().for_each(|overlap| {
                pairs.entry(overlap.circles()).or_default()[side] += overlap.area()
            });
        }
        let total = |list: &[Overlap]| list.iter().map(Overlap::area).sum::<f64>();
        let wrong: f64 = pairs.values().map(|[found, truth]| (found - truth).abs()).sum();
        let close =
            pairs.values().filter(|[found, truth]| (found - truth).abs() <= 0.01 * truth).count();
        errors(wrong, 0.0)?;
        Ok(vec![
            answer.exclusive().len() as f64,
            total(answer.exclusive()),
            wrong / total(truth),
            close as f64 / pairs.len() as f64,
        ])
    }

    fn figures(
        _: &Self::Scene,
        found: &OverlapTable,
        _: Option<&OverlapTable>,
    ) -> Result<Figures, Error> {
        Ok(super::area::weight_figures(found.coverage()))
    }

    fn details(answer: &OverlapTable) -> &Details {
        answer.details()
    }
}
