//! The tables of `area` that have a row for each circle, or for each point of the weights.

use area_exact::Contribution;
use cover_analysis::{Analysis, CircleWeight, PointReach};
use geom_io::text::exact;
use geom_io::write_csv;
use serde::Serialize;

/// One circle's figures.
#[derive(Serialize)]
pub(super) struct CircleRow {
    id: String,
    area: f64,
    lost_if_removed: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    weight: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    weight_lost_if_removed: Option<f64>,
}

/// `weights` is empty if there are none.
pub(super) fn circle_rows(
    analysis: &Analysis,
    areas: &[Contribution],
    weights: &[CircleWeight],
) -> Vec<CircleRow> {
    let row = |(row, own): (usize, &Contribution)| CircleRow {
        id: analysis.id(row),
        area: own.area,
        lost_if_removed: own.lost_if_removed,
        weight: weights.get(row).map(|own| own.weight),
        weight_lost_if_removed: weights.get(row).map(|own| own.lost_if_removed),
    };
    areas.iter().enumerate().map(row).collect()
}

pub(super) fn circles_csv(rows: Vec<CircleRow>) -> Vec<u8> {
    const HEADER: [&str; 5] = ["id", "area", "lost_if_removed", "weight", "weight_lost_if_removed"];
    let width = if rows.iter().any(|row| row.weight.is_some()) { 5 } else { 3 };
    let cells = |row: CircleRow| {
        let weights =
            [row.weight, row.weight_lost_if_removed].map(|own| own.map(exact).unwrap_or_default());
        let [weight, lost] = weights;
        [row.id, exact(row.area), exact(row.lost_if_removed), weight, lost]
    };
    let rows = std::iter::once(HEADER.map(str::to_owned)).chain(rows.into_iter().map(cells));
    write_csv(rows.map(|row| row.into_iter().take(width)))
}

/// Each point's own row, and then how it stands to the circles.
pub(super) fn points_csv(analysis: &Analysis, points: &[PointReach], has_region: bool) -> Vec<u8> {
    let Some((names, rows)) = analysis.point_rows() else { return Vec::new() };
    let distance = format!("distance_{}", analysis.units().length_symbol());
    let added = ["reached_by", "nearest_circle", distance.trim_end_matches('_'), "in_region"];
    let width = names.len() + 3 + usize::from(has_region);
    // A column of the file's own keeps its name.
    let unused = |name: &str| {
        (0..).map(|more| name.to_owned() + &"_".repeat(more)).find(|own| !names.contains(own))
    };
    let header = names.iter().cloned().chain(added.into_iter().filter_map(unused)).collect();
    let row = |(cells, own): (Vec<&str>, &PointReach)| {
        let (id, distance) = own
            .nearest
            .map(|(circle, distance)| (analysis.id(circle), exact(distance)))
            .unwrap_or_default();
        cells
            .into_iter()
            .map(str::to_owned)
            .chain([own.reached_by.to_string(), id, distance, own.is_in_region.to_string()])
            .collect()
    };
    write_csv(
        std::iter::once(header)
            .chain(rows.zip(points).map(row))
            .map(|row: Vec<String>| row.into_iter().take(width)),
    )
}
