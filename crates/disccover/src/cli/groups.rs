//! The flag `--by` of `area`: coverage for each value of a field.

use geom_core::kernel::index::{Bounds, BoxTree};
use geom_core::problems::{AreaAnswer, AreaInput, EarthAreaInput, Scene};
use geom_core::{Earth, Polygon, Region, ShapeError};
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

/// Makes a group's scene from its polygons.
type Part<'a> = Box<dyn Fn(Vec<Polygon>) -> Result<Scene, ShapeError> + Sync + 'a>;

/// The circles whose boxes in `tree` meet `bounds`, in their order.
fn near<C: Copy, const D: usize>(circles: &[C], tree: &BoxTree<D>, bounds: Bounds<D>) -> Vec<C> {
    let mut rows = Vec::new();
    tree.meeting(bounds, |row| rows.push(row));
    rows.sort_unstable();
    rows.into_iter().map(|row| circles[row]).collect()
}

fn in_plane(input: &AreaInput) -> Part<'_> {
    let tree = BoxTree::of_circles(input.circles());
    Box::new(move |polygons| {
        let region = Region::new(polygons)?;
        let circles = near(input.circles(), &tree, region.bounds().into());
        Ok(input.with_circles(circles).within(region).into())
    })
}

fn on_earth(input: &EarthAreaInput, earth: Earth) -> Part<'_> {
    let everywhere = Bounds::about([0.0; 3], 1.0);
    let caps = input.circles().iter().map(|circle| circle.cap());
    let tree = BoxTree::new(caps.map(|cap| if cap.negated { everywhere } else { cap.bounds() }));
    Box::new(move |polygons| {
        let region = earth.region(polygons)?;
        let bounds = region.bounding_cap().map_or(everywhere, |cap| cap.bounds());
        Ok(input.with_circles(near(input.circles(), &tree, bounds)).within(region).into())
    })
}

/// Measures each group with only the circles that may reach it. `solve` gives a scene's answer.
pub(super) fn measure(
    layer: &Layer,
    field: &str,
    scene: &Scene,
    depth: usize,
    solve: impl Fn(&Scene) -> Result<AreaAnswer, Failure> + Sync,
) -> Result<Vec<Group>, Failure> {
    let (space, part) = match scene {
        Scene::Plane(input) => (Space::Plane, in_plane(input)),
        Scene::Earth(input) => (Space::Earth, on_earth(input, input.earth()?)),
    };
    let group = |(name, polygons): (String, _)| match part(polygons) {
        Ok(scene) => Ok(Group {
            name,
            area: scene.region_area().unwrap_or(0.0),
            at_least: solve(&scene)?.at_least().to_vec(),
        }),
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
    let entry = |group: &Group| {
        json!({
            "name": group.name,
            "covered_area": group.at_least[0],
            "region_area": group.area,
            "coverage": group.coverage(),
            "at_least": group.at_least,
        })
    };
    output.key("groups", groups.iter().map(entry).collect::<Vec<_>>());
    let cells = |group: &Group| {
        vec![
            group.name.clone(),
            rounded(group.at_least[0], DIGITS),
            rounded(group.area, DIGITS),
            percent(group.coverage()),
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
    let row = |group: &Group| {
        std::iter::once(group.name.clone())
            .chain(
                [group.at_least[0], group.area, group.coverage()]
                    .iter()
                    .chain(&group.at_least[1..])
                    .map(|&n| exact(n)),
            )
            .collect()
    };
    write_csv(std::iter::once(header).chain(groups.iter().map(row)))
}
