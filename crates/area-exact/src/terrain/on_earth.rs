//! Lays a scene on the Earth out on a local chart.

use std::f64::consts::{PI, TAU};
use std::sync::Arc;

use geom_core::kernel::earth::Chart;
use geom_core::kernel::numeric::{V3, add, scale, unit};
use geom_core::kernel::overlay::REFERENCE;
use geom_core::kernel::shapes::{Cap, ring_edges};
use geom_core::problems::{AreaInput, EarthAreaInput};
use geom_core::{
    Circle, Context, Earth, GeoCircle, MethodError, Point, Rect, Region, Segment, ShapeError,
    Vector,
};

use super::local::LocalChart;
use super::{Terrain, enlarged};
use crate::charted::followed;
use crate::weights::Weight;

/// The farthest that what is searched may reach from its middle, in radians: 3,000 km, where the
/// chart's lengths are 5.8 % too long.
const WIDEST: f64 = 3000.0 / 6371.0;
/// Chords are within this share of a radius of the region's edges.
const STRAY: f64 = 1e-6;

impl Terrain {
    /// The cap that would be searched: that about the region, or else about these places.
    ///
    /// # Errors
    /// It reaches more than 3,000 km from its middle.
    pub fn extent(
        scene: &EarthAreaInput,
        earth: Earth,
        places: &[Point],
    ) -> Result<Cap, MethodError> {
        let about_places =
            || Cap::around(places.iter().map(|&place| (earth.to_sphere(place), 0.0)));
        let cap = scene.region().map_or_else(about_places, |region| region.bounding_cap());
        cap.filter(|cap| cap.radius() <= WIDEST).ok_or_else(|| {
            MethodError::TooLarge(format!(
                "the {} over 3,000 km from its middle, too far to search in one flat projection",
                if scene.region().is_some() { "region reaches" } else { "weight reaches" }
            ))
        })
    }

    /// A scene on the Earth within its [`extent`](Self::extent), for new circles of about this radius.
    ///
    /// # Errors
    /// The weights cannot be read, or the work was cancelled.
    pub fn on_earth(
        scene: &EarthAreaInput,
        (earth, extent): (Earth, Cap),
        radius: f64,
        weight: Option<Arc<Weight>>,
        context: &Context,
    ) -> Result<Self, MethodError> {
        // A nudge keeps the pole off the round places where users' circles end.
        let middle = unit(add(extent.axis, scale(REFERENCE, 1e-4 * extent.radius())));
        let (chart, place) = (Chart::new(earth, scale(middle, -1.0)), earth.from_sphere(middle));
        let probe = earth.circle(place.x, place.y, 1e-6 * earth.radius())?;
        let scale = 2.0 * probe.radius() / probe.cap().radius();
        let reach = 1.05 * (0.5 * extent.radius()).tan();
        let bounds = Rect::new((-reach, -reach), (reach, reach));
        let (mut stray, mut region) = (0.0, None);
        if let Some(own) = scene.region() {
            // Tiny circles in a long outline would need more chords than they are worth.
            stray = (STRAY * radius.min(own.area().sqrt())).max(1e-10 * scale * reach);
            let chords = followed(
                chart,
                &own.borders().edges,
                0.25 * stray / earth.radius(),
                bounds,
                usize::MAX,
            )
            .unwrap_or_default();
            let is_joined = |a: &Segment, b: &Segment| a.to == b.from;
            region = Some(Region::within_edges(
                chords.chunk_by(is_joined).flat_map(|own| thinned(own, 0.75 * stray / scale)),
            )?);
        }
        let frame = enlarged(region.as_ref().unwrap_or(&Region::new([bounds])?), scale)?;

        let mut circles = Vec::new();
        for cap in scene.circles().iter().map(GeoCircle::cap) {
            let [apart, own] = angles(&cap, middle);
            if apart > own + 1.5 * extent.radius() {
                continue;
            } else if apart + own < PI && apart + 1.5 * extent.radius() > own {
                circles.push(chart.circle(&cap)?);
                continue;
            }
            // One that holds the pole is the outside of a circle.
            let rest =
                (apart + 1.5 * extent.radius() > own).then(|| chart.circle(&cap)).transpose()?;
            let whole = region.clone().map_or_else(|| Region::new([bounds]), Ok)?;
            match rest.map_or(Err(ShapeError::NoArea), |disk| {
                within(&whole, disk, STRAY * radius / scale)
            }) {
                Ok(left) => region = Some(left),
                Err(ShapeError::NoArea) => circles.push(Circle::new(0.0, 0.0, 2.0 * reach)?),
                Err(error) => return Err(error.into()),
            }
        }
        let local = LocalChart { earth, chart, scale, stray };
        let has_region = scene.region().is_some();
        Ok(Self {
            has_region,
            ..Self::new(
                frame,
                AreaInput::new(circles).maybe_within(region),
                Some(local),
                weight,
                context,
            )?
        })
    }
}

/// Fewer chords that are within `stray` of a chain of them (Douglas and Peucker).
fn thinned(chain: &[Segment], stray: f64) -> Vec<Segment> {
    /// Long chains are cut at once, which bounds the work.
    const LONGEST: usize = 64;
    let (mut kept, mut waiting): (_, Vec<_>) = (Vec::new(), chain.chunks(LONGEST).rev().collect());
    while let Some(part) = waiting.pop() {
        let chord = Segment::new(part[0].from, part[part.len() - 1].to);
        let apart = |place: usize| (chord.nearest(part[place].from) - part[place].from).length();
        match (1..part.len()).map(|place| (apart(place), place)).max_by(|a, b| a.0.total_cmp(&b.0))
        {
            Some((apart, place)) if apart > stray || chord.from == chord.to => {
                waiting.extend([&part[place..], &part[..place]])
            }
            _ => kept.push(chord),
        }
    }
    kept
}

/// The angle from a cap's centre to a point, and the cap's radius.
fn angles(cap: &Cap, point: V3) -> [f64; 2] {
    let apart = 2.0
        * (0.5 * geom_core::kernel::numeric::distance_squared(cap.axis, point).sqrt())
            .min(1.0)
            .asin();
    [apart, cap.radius()].map(|angle| if cap.negated { PI - angle } else { angle })
}

/// A region's part in a polygon that holds a disk, and is within `stray` of it there.
fn within(region: &Region, disk: Circle, stray: f64) -> Result<Region, ShapeError> {
    /// No more corners than this are made.
    const MOST: f64 = 1e5;
    let (bounds, center) = (region.bounds(), disk.center());
    let way = bounds.center() - center;
    // Of a large disk, only the sector about the region is needed.
    let angle = if way.length() > 2.0 * bounds.size() {
        2.0 * (bounds.size() / way.length()).asin()
    } else {
        TAU
    };
    let count = (angle * (disk.radius() / (8.0 * stray)).sqrt()).clamp(16.0, MOST).ceil();
    let (first, radius) =
        (way.y.atan2(way.x) - 0.5 * angle, disk.radius() / (0.5 * angle / count).cos());
    let rim = (0..count as u32 + u32::from(angle < TAU))
        .map(|i| center + Vector::from_angle(first + angle * f64::from(i) / count) * radius);
    let corners: Vec<Point> = rim.chain((angle < TAU).then_some(center)).collect();
    // Where both wind, and only there, their sum is more than that of a frame about both.
    let all = Rect::around(corners.iter().copied()).union(bounds);
    let mut frame = all.grown(all.size()).corners();
    frame.reverse();
    Region::within_edges(
        region.edges().iter().copied().chain(ring_edges(&corners)).chain(ring_edges(&frame)),
    )
}
