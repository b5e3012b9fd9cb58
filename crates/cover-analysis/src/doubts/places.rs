//! Longitudes and latitudes that seem to have lost a sign, or to have changed places.

use area_exact::weights::Weight;
use geom_core::kernel::messages::excerpt;
use geom_core::kernel::shapes::Cap;
use geom_core::problems::Scene;
use geom_core::{Earth, GeoCircle, Point, Warning, WarningKind};

use super::wording::and_more;
use crate::analysis::Analysis;
use crate::input::Circles;

type Mend = fn(Point) -> Point;

/// The usual slips, each with what undoes it.
const SLIPS: [(&str, Mend); 4] = [
    ("the sign of the latitude changed", |own| Point::new(own.x, -own.y)),
    ("the sign of the longitude changed", |own| Point::new(-own.x, own.y)),
    ("both signs changed", |own| Point::new(-own.x, -own.y)),
    ("longitude and latitude swapped", |own| Point::new(own.y, own.x)),
];
/// A circle is far if it does not come within this many radii of the home's middle.
const FAR: f64 = 1.25;
/// A longer list is judged by about so many of its circles, before any is counted.
const SAMPLE: usize = 2000;

impl Analysis {
    /// Warns of circles or candidates that are far from the region, or else from the weights, if most of
    /// the far ones would be near but for a slip. A list for a wider area has few such.
    pub(crate) fn doubts_of_places(&self) -> Vec<Warning> {
        let Some((earth, (home, what))) = self.earth().zip(self.home()) else { return Vec::new() };
        let circles = self.circles.as_deref().map(|own| (own, &self.scene));
        let candidates = self.candidates.as_deref().map(|own| (&own.0, &own.1));
        let doubt = |(given, scene): (&Circles, &Scene)| {
            let Scene::Earth(input) = scene else { return None };
            let (rows, slip) = slipped(input.circles(), earth, home)?;
            let Point { x, y } = input.circles()[rows[0]].center();
            let id = given.id(rows[0]).unwrap_or_else(|| (rows[0] + 1).to_string());
            let cause = format!(
                "`{}`, at ({x}, {y}), is far from the {what}, and would be near with {slip}{}; if so, correct it",
                excerpt(&id),
                and_more(rows.len() - 1)
            );
            Some(Warning::new(WarningKind::SuspectRow, given.error(cause)))
        };
        circles.into_iter().chain(candidates).filter_map(doubt).collect()
    }

    /// A cap round where the circles are expected, and the name of that.
    fn home(&self) -> Option<(Cap, &'static str)> {
        let (Scene::Earth(input), Some(earth)) = (&self.scene, self.earth()) else { return None };
        if let Some(region) = input.region() {
            return Some((region.bounding_cap()?, "region"));
        }
        let weights = self.weights.as_ref()?;
        let corners = weights.corners();
        let places =
            if let Weight::Points(own) = &*weights.weight { own.points() } else { &corners };
        let sample = places.iter().step_by(places.len() / SAMPLE + 1);
        Some((Cap::around(sample.map(|&own| (earth.to_sphere(own), 0.0)))?, "weights"))
    }
}

/// The far circles that a slip explains, with the first one's, if that is most of the far ones.
fn slipped(circles: &[GeoCircle], earth: Earth, home: Cap) -> Option<(Vec<usize>, &'static str)> {
    let is_near = |circle: &GeoCircle, center: Point| {
        let reach = FAR * home.radius() + circle.radius() / earth.radius();
        center.y.abs() <= 90.0 && Cap::new(home.axis, reach).contains(earth.to_sphere(center))
    };
    let slip = |row: usize| {
        let circle = &circles[row];
        SLIPS.iter().find(|slip| is_near(circle, slip.1(circle.center()))).map(|slip| slip.0)
    };
    let explained = |step: usize| {
        let rows = (0..circles.len()).step_by(step);
        let far: Vec<usize> =
            rows.filter(|&row| !is_near(&circles[row], circles[row].center())).collect();
        let rows: Vec<usize> = far.iter().copied().filter(|&row| slip(row).is_some()).collect();
        (2 * rows.len() > far.len()).then_some(rows)
    };
    explained(circles.len() / SAMPLE + 1)?;
    let rows = explained(1)?;
    slip(rows[0]).map(|first| (rows, first))
}
