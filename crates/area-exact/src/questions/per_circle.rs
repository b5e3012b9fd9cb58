//! What each circle contributes, in the plane and on the Earth.

use geom_core::kernel::arrangement::Borders;
use geom_core::kernel::earth::{Chart, EarthArrangement};
use geom_core::problems::Scene;
use geom_core::{Circle, Context, MethodError, Point, Region, Segment};

use super::earth_area::caps;
use super::per_cap;
use crate::charted::Charted;
use crate::disk_areas::disk_areas;
use crate::job::{Job, Tally};
use crate::leaf::Outline;

/// One circle's part in the coverage.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Contribution {
    /// The area of the region in its disk.
    pub area: f64,
    /// The area in its disk and no other, which would be lost with it.
    pub lost_if_removed: f64,
}

/// Each circle's contribution, in their order.
///
/// # Errors
/// Shapes are on different Earths.
pub fn per_circle(scene: &Scene) -> Result<Vec<Contribution>, MethodError> {
    per_circle_in(scene, &Context::default())
}

/// See [`per_circle`].
///
/// # Errors
/// As there, or the work was cancelled.
pub fn per_circle_in(scene: &Scene, context: &Context) -> Result<Vec<Contribution>, MethodError> {
    let figures = match scene {
        Scene::Plane(input) => in_plane(input.circles(), input.region(), None, context)?,
        Scene::Earth(input) => {
            let (caps, earth) = (caps(input), input.earth()?);
            match Charted::new(&caps, input.region(), earth) {
                Some(own) => {
                    in_plane(&own.circles, own.region.as_ref(), Some(&own.chart), context)?
                }
                None => {
                    let borders = Borders::on_earth(input.region());
                    per_cap::contributions(
                        &EarthArrangement::new(&caps, &borders, earth),
                        caps.len(),
                        context,
                    )?
                }
            }
        }
    };
    let contribution =
        |[area, alone]: [f64; 2]| Contribution { area, lost_if_removed: alone.min(area) };
    Ok(figures.into_iter().map(contribution).collect())
}

/// Each disk's area in the region, and the area in it alone.
fn in_plane(
    circles: &[Circle],
    region: Option<&Region>,
    chart: Option<&Chart>,
    context: &Context,
) -> Result<Vec<[f64; 2]>, MethodError> {
    let job = Job::new(circles, region, 2, true).per_circle();
    let Credits(leaves) = chart.into_iter().fold(job, Job::on).run_in(context)?;
    let mut sums = vec![[0.0; 2]; circles.len()];
    for &(circle, [integral, noise]) in leaves.iter().flatten() {
        // A piece of no length may have no disk to its name.
        if let Some(sum) = sums.get_mut(circle as usize) {
            *sum = [sum[0] + integral, sum[1] + noise];
        }
    }
    let areas = disk_areas(circles, region, chart, context)?;
    let figures =
        |(area, [alone, noise]): (f64, [f64; 2])| [area, if alone > noise { alone } else { 0.0 }];
    Ok(areas.into_iter().zip(sums).map(figures).collect())
}

/// For each leaf: circles, each with a term of the area in it alone, and that term's rounding.
///
/// That area is bounded by the circle's arcs that have no other disk over them, by other circles'
/// arcs that have only it, which run the other way, and by the stretches of edge that have only it.
#[derive(Default)]
struct Credits(Vec<Vec<(u32, [f64; 2])>>);

impl Tally for Credits {
    fn add(&mut self, outline: &Outline, circles: &[Circle]) {
        // Each circle's ground in the leaf is closed, so each may have its own origin.
        let origin = |circle: u32| {
            let center = circles
                .get(circle as usize)
                .map_or(outline.origin, Circle::center)
                .seen_from(outline.origin);
            Point::new(
                center.x.clamp(-outline.size, outline.size),
                center.y.clamp(-outline.size, outline.size),
            )
        };
        let mut credits = Vec::with_capacity(2 * outline.arcs.len());
        for (place, arc) in outline.arcs.iter().enumerate() {
            let noise = outline.rounding(Segment::new(arc.from, arc.to), outline.bulges[place]);
            let (circle, sign) = arc.sole_owner();
            credits.push((circle, [sign * outline.along_arc(place, origin(circle)), noise]));
        }
        for (place, stretch) in outline.stretches.iter().enumerate().filter(|own| own.1.depth == 1)
        {
            let noise = outline.rounding(Segment::new(stretch.from, stretch.to), 0.0);
            credits.push((
                stretch.cover,
                [outline.along_stretch(place, origin(stretch.cover)), noise],
            ));
        }
        self.0.push(credits);
    }

    fn merge(&mut self, mut other: Self) {
        self.0.append(&mut other.0);
    }
}
