//! The flag `--by` of `area`: coverage for each value of a field.

use geom_core::kernel::index::{Bounds, BoxTree};
use geom_core::problems::{AreaAnswer, Scene};
use geom_core::{Region, ShapeError};
use geom_io::text::{exact, excerpt, rounded};
use geom_io::{Layer, Space, write_csv};
use rayon::prelude::*;
use serde_json::json;

use super::Failure;
use super::output::{DIGITS, Output, percent};

pub(super) struct Group {
    name: String,
    area: f64,
    at_least: Vec<f64>,
}

/// Makes a group's area and scene from its polygons.
type Part<'a> =
    Box<dyn Fn(Vec<geom_core::Polygon>) -> Result<(f64, Scene), ShapeError> + Sync + 'a>;

fn near<const D: usize>(tree: &BoxTree<D>, bounds: Bounds<D>) -> Vec<usize> {
    let mut rows = Vec::new();
    tree.meeting(bounds, |row| rows.push(row));
    rows.sort_unstable();
    rows
}

/// Measures each group with only the circles that may reach it. `solve` gives a scene's answer.
pub(super) fn measure(
    layer: &Layer,
    field: &str,
    scene: &Scene,
    depth: usize,
    solve: impl Fn(&Scene) -> Result<AreaAnswer, Failure> + Sync,
) -> Result<Vec<Group>, Failure> {
    let (space, part): (_, Part<'_>) = match scene {
        Scene::Plane(input) => {
            let tree = BoxTree::new(input.circles().iter().map(|circle| circle.bounds().into()));
            (
                Space::Plane,
                Box::new(move |polygons| {
                    let region = Region::new(polygons)?;
                    let rows = near(&tree, region.bounds().into());
                    Ok((
                        region.area(),
                        input
                            .with_circles(
                                rows.into_iter().map(|row| input.circles()[row]).collect(),
                            )
                            .within(region)
                            .into(),
                    ))
                }),
            )
        }
        Scene::Earth(input) => {
            let everywhere = Bounds::about([0.0; 3], 1.0);
            let caps = input.circles().iter().map(|circle| circle.cap());
            let (tree, earth) = (
                BoxTree::new(caps.map(|cap| if cap.negated { everywhere } else { cap.bounds() })),
                input.earth()?,
            );
            (
                Space::Earth,
                Box::new(move |polygons| {
                    let region = earth.region(polygons)?;
                    let rows =
                        near(&tree, region.bounding_cap().map_or(everywhere, |cap| cap.bounds()));
                    Ok((
                        region.area(),
                        input
                            .with_circles(
                                rows.into_iter().map(|row| input.circles()[row]).collect(),
                            )
                            .within(region)
                            .into(),
                    ))
                }),
            )
        }
    };
    let group = |(name, polygons): (String, _)| match part(polygons) {
        Ok((area, scene)) => Ok(Group { name, area, at_least: solve(&scene)?.at_least().to_vec() }),
        Err(ShapeError::NoArea) => Ok(Group { name, area: 0.0, at_least: vec![0.0; depth] }),
        Err(error) => Err(layer.error(format!("{field}={}: {error}", excerpt(&name))).into()),
    };
    layer.groups(field, space)?.into_par_iter().map(group).collect::<Vec<_>>().into_iter().collect()
}

impl Group {
    fn coverage(&self) -> f64 {
        if self.area > 0.0 { (self.at_least[0] / self.area).min(1.0) } else { 0.0 }
    }
}

/// Adds the groups to the output, and returns them as CSV.
pub(super) fn report(groups: &[Group], field: &str, output: &mut Output) -> Vec<u8> {
    let entry = |g: &Group| json!({"name": g.name, "covered_area": g.at_least[0], "region_area": g.area, "coverage": g.coverage(), "at_least": g.at_least});
    output.key("by", groups.iter().map(entry).collect::<Vec<_>>());
    let cells = |g: &Group| {
        vec![
            g.name.clone(),
            rounded(g.at_least[0], DIGITS),
            rounded(g.area, DIGITS),
            percent(g.coverage()),
        ]
    };
    output.table(
        &[field, "covered area", "region area", "coverage"],
        groups.iter().map(cells),
        "--out FILE writes them all",
    );
    let depths = (2..=groups.first().map_or(0, |group| group.at_least.len()))
        .map(|depth| format!("at_least_{depth}"));
    let header = [field, "covered_area", "region_area", "coverage"]
        .map(str::to_owned)
        .into_iter()
        .chain(depths)
        .collect::<Vec<_>>();
    let row = |g: &Group| {
        std::iter::once(g.name.clone())
            .chain(
                [g.at_least[0], g.area, g.coverage()]
                    .iter()
                    .chain(&g.at_least[1..])
                    .map(|&n| exact(n)),
            )
            .collect()
    };
    write_csv(std::iter::once(header).chain(groups.iter().map(row)))
}
