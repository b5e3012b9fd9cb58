//! The weights as shapes for a map.

use area_exact::weights::{Spread, Weight};
use geom_core::problems::Scene;
use geom_core::{Point, Rect, Vector};
use geom_io::map::{Counts, Globe};
use rayon::prelude::*;

use crate::analysis::Analysis;
use crate::error::Error;
use crate::input::Origin;
use crate::run::Run;

/// A raster is summed in blocks, so that no more than about this many are drawn.
const MOST_BLOCKS: usize = 1_500_000;

impl Analysis {
    /// The weights about the scene, on the `globe`'s map or else in the plane.
    pub(crate) fn counts(&self, globe: Option<&Globe>) -> Result<Option<Counts>, Error> {
        let Some(weights) = &self.weights else { return Ok(None) };
        let placed = |ring: &[Point]| {
            globe.map_or_else(|| Some(ring.to_vec()), |globe| globe.places(ring.iter().copied()))
        };
        Ok(Some(match (&*weights.weight, &weights.origin) {
            (Weight::Points(points), _) => {
                let rows = points
                    .points()
                    .iter()
                    .zip(points.weights())
                    .zip(self.per_point(&Run::default())?);
                Counts::Points(
                    rows.filter_map(|((&point, &weight), own)| {
                        Some((placed(&[point])?[0], weight, own.reached_by > 0))
                    })
                    .collect(),
                )
            }
            (_, Origin::Polygons(features)) => {
                let shape = |(polygons, count): &(Vec<geom_core::Polygon>, f64)| {
                    let rings = polygons
                        .iter()
                        .flat_map(|polygon| polygon.rings())
                        .map(|ring| placed(ring));
                    Some((rings.collect::<Option<_>>()?, *count))
                };
                Counts::Spread(features.iter().filter_map(shape).collect())
            }
            (Weight::Spread(spread), Origin::Cells(corner)) => {
                let within = about(self.scene()?, spread);
                let blocks = spread
                    .grid()
                    .map(|grid| grid.blocks(within, MOST_BLOCKS))
                    .transpose()?
                    .unwrap_or_default();
                let shape = |([rows, columns], count): ([std::ops::Range<usize>; 2], f64)| {
                    let block = Rect::new(
                        (columns.start as f64, rows.start as f64),
                        (columns.end as f64, rows.end as f64),
                    );
                    let ring: Vec<Point> = block
                        .corners()
                        .iter()
                        .map(|own| corner(own.x, own.y))
                        .collect::<Option<_>>()?;
                    Some((vec![placed(&ring)?], count))
                };
                Counts::Spread(blocks.into_par_iter().filter_map(shape).collect())
            }
            _ => return Ok(None),
        }))
    }
}

/// The part of the weights' plane that a map of the scene may show.
fn about(scene: &Scene, spread: &Spread) -> Rect {
    let places: Vec<Point> = match scene {
        Scene::Plane(input) => {
            input.region().map_or_else(|| input.bounds(), |own| own.bounds()).corners().into()
        }
        Scene::Earth(input) => match input.region() {
            Some(region) => region
                .borders()
                .edges
                .iter()
                .map(|edge| region.earth().from_sphere(edge[0]))
                .collect(),
            None => {
                let ends = |own: &geom_core::GeoCircle| {
                    let reach =
                        Vector::new(0.0, (own.radius() / own.earth().radius()).to_degrees());
                    [own.center() + reach, own.center() + -reach]
                        .map(|end| Point::new(end.x, end.y.clamp(-90.0, 90.0)))
                };
                input.circles().iter().flat_map(ends).collect()
            }
        },
    };
    let bounds = Rect::around(places.into_iter().filter_map(|place| spread.map().place(place)));
    let is_whole = matches!(scene, Scene::Earth(input) if !Globe::fitting(input).is_local());
    if is_whole || !bounds.size().is_finite() {
        return Rect::new((f64::MIN, f64::MIN), (f64::MAX, f64::MAX));
    }
    let (share, [across, up]) =
        (if scene.region_area().is_some() { 0.5 } else { 1.5 }, spread.map().units());
    let margin =
        Vector::new(across, up) * (share * (bounds.width() / across).max(bounds.height() / up));
    Rect::new(bounds.min + -margin, bounds.max + margin)
}
