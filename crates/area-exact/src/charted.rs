//! A scene on the Earth as one in the plane, so that the engine can answer for it.
//!
//! Caps are circles on a stereographic chart, exactly. A region's edges are not straight there, so
//! they are followed by chords that keep their area. That is as good as the sphere's own rounding,
//! but no better, so a scene that is small enough to be swept on the sphere is not charted. Nor is
//! one that leaves no gap for the chart's pole.

use geom_core::kernel::earth::Chart;
use geom_core::kernel::numeric::{V3, add, distance_squared, dot, frame, scale, unit};
use geom_core::kernel::overlay::REFERENCE;
use geom_core::kernel::shapes::{Cap, ring_edges, signed_area};
use geom_core::{Circle, Earth, GeoRegion, Point, Rect, Region, Segment, Vector};
use rayon::prelude::*;

use crate::job::Job;

/// With fewer circles the sweep is quick however they crowd, and saves following the region.
const FEWEST_CIRCLES: usize = 400;
/// How far chords may be from an edge, in radians and as a share of the median radius. On WGS84 it
/// is 2 mm, as an edge is itself only within 5 mm of its geodesic. On a sphere it is 0.2 mm, which
/// moves an area by under 0.04 m² at each crossing, as rounding does.
const STRAY_ON_ELLIPSOID: [f64; 2] = [3e-10, 1e-5];
const STRAY_ON_SPHERE: [f64; 2] = [3e-11, 1e-7];
/// A region that needs more chords than this for each circle and edge is left to the sweep.
const MOST_CHORDS: usize = 64;

pub(crate) struct Charted {
    pub(crate) chart: Chart,
    pub(crate) circles: Vec<Circle>,
    pub(crate) region: Option<Region>,
    /// Whether the region holds the pole, and so has a frame about it that is no edge on the Earth.
    pub(crate) is_framed: bool,
}

impl Charted {
    /// None if the scene is better swept on the sphere.
    pub(crate) fn new(caps: &[Cap], region: Option<&GeoRegion>, earth: Earth) -> Option<Self> {
        if caps.len() < FEWEST_CIRCLES {
            return None;
        }
        let chart = Chart::new(earth, pole(caps)?);
        let circles: Vec<Circle> =
            caps.iter().map(|cap| chart.circle(cap).ok()).collect::<Option<_>>()?;
        let Some(edges) =
            region.map(|region| &region.borders().edges).filter(|edges| !edges.is_empty())
        else {
            return Some(Self { chart, circles, region: None, is_framed: false });
        };
        let sample = caps.iter().step_by(caps.len() / 101).map(Cap::chord);
        let mut chords: Vec<f64> = sample.filter(|&chord| chord > 0.0).collect();
        chords.sort_unstable_by(f64::total_cmp);
        let [most, share] =
            if earth == Earth::Wgs84 { STRAY_ON_ELLIPSOID } else { STRAY_ON_SPHERE };
        let allowed = most.min(share * chords.get(chords.len() / 2).unwrap_or(&1.0));
        let (near, room) = (Circle::bounds_of(&circles), MOST_CHORDS * (caps.len() + edges.len()));
        let mut chords = followed(chart, edges, allowed, near, room)?;
        // A region that holds the pole is all but what its outline encloses.
        let is_framed = signed_area(chords.iter().copied()) < 0.0;
        if is_framed {
            let all = Rect::around(chords.iter().map(|chord| chord.from)).union(near);
            chords.extend(ring_edges(&all.grown(all.size()).corners()));
        }
        Some(Self {
            chart,
            circles,
            region: Some(Region::within_edges(chords.into_iter()).ok()?),
            is_framed,
        })
    }

    /// A job whose integrals are areas on the Earth.
    pub(crate) fn job(&self, depth: usize) -> Job<'_> {
        self.plain_job(depth).on(&self.chart)
    }

    /// A job that only finds the outline.
    pub(crate) fn plain_job(&self, depth: usize) -> Job<'_> {
        Job::new(&self.circles, self.region.as_ref(), depth, true)
    }
}

/// How far a point is outside a cap, as the square of its chord from the axis over the rim's, less
/// 1; negative inside.
#[inline]
fn clearance(cap: &Cap, point: V3) -> f64 {
    let excess = 0.5 * distance_squared(cap.axis, point) - cap.height;
    (if cap.negated { -excess } else { excess }) / cap.height.max(f64::MIN_POSITIVE)
}

/// A place that is well outside every cap: opposite their middle if that will do, as the chart then
/// bends edges least.
fn pole(caps: &[Cap]) -> Option<V3> {
    /// About a twentieth of a radius. A nearer rim would make a disk so large that rounding it
    /// costs its far side digits.
    const CLEAR: f64 = 0.1;
    /// A gap is sought among about this many caps, at this many places.
    const NEIGHBOURS: f64 = 500.0;
    const PROBES: u32 = 4000;
    let is_clear = |caps: &[Cap], point: V3| caps.iter().all(|cap| clearance(cap, point) > CLEAR);
    let sum = caps
        .iter()
        .fold([0.0; 3], |sum, cap| add(sum, scale(cap.axis, if cap.negated { -1.0 } else { 1.0 })));
    // A nudge keeps it off the round meridians and parallels where users' edges lie.
    let opposite =
        unit(add(scale(sum, -1.0), scale(REFERENCE, 1e-3 * dot(sum, sum).sqrt() + 1e-9)));
    if caps.par_chunks(1 << 14).all(|caps| is_clear(caps, opposite)) {
        return Some(opposite);
    }
    let reach = (4.0 * NEIGHBOURS / caps.len() as f64).sqrt().min(1.5);
    let is_near = |cap: &&Cap| {
        cap.negated || distance_squared(cap.axis, opposite).sqrt() < reach + 2.0 * cap.chord()
    };
    let near: Vec<Cap> = caps.iter().filter(is_near).copied().collect();
    let [across, up] = frame(opposite, REFERENCE);
    // Vogel's spiral spreads them evenly.
    let probe = |i: u32| {
        let offset = Vector::from_angle(2.399_963 * f64::from(i))
            * (reach * (f64::from(i) / f64::from(PROBES)).sqrt());
        unit(add(opposite, add(scale(across, offset.x), scale(up, offset.y))))
    };
    (1..PROBES).map(probe).find(|&point| is_clear(&near, point))
}

/// Chords on a chart that are within `allowed` radians of these edges where they are `near`. None if
/// one passes through the pole, or they need more `room`.
pub(crate) fn followed(
    chart: Chart,
    edges: &[[V3; 2]],
    allowed: f64,
    near: Rect,
    room: usize,
) -> Option<Vec<Segment>> {
    let chords = Vec::with_capacity(2 * edges.len());
    let mut follower = Follower { chart, allowed: allowed.max(1e-15), near, chords, room };
    for &ends in edges {
        follower.follow(ends.map(|end| (end, chart.project(end))), 0)?;
    }
    Some(follower.chords)
}

/// Follows arcs of great circles by chords on a chart.
struct Follower {
    chart: Chart,
    /// How far from an arc they may be, in radians, where they are `near` the circles.
    allowed: f64,
    near: Rect,
    chords: Vec<Segment>,
    room: usize,
}

impl Follower {
    /// None if the arc passes through the pole, or there is no more room.
    fn follow(&mut self, [from, to]: [(V3, Point); 2], level: u32) -> Option<()> {
        /// Far from the circles, a chord need only keep the region's shape: its bow is at most this
        /// share of its length.
        const ROUGHLY: f64 = 0.01;
        (level < 48 && self.chords.len() < self.room).then_some(())?;
        let on_sphere = unit(add(from.0, to.0));
        let (middle, chord) =
            ((on_sphere, self.chart.project(on_sphere)), Segment::new(from.1, to.1));
        let (direction, length) = (chord.direction(), chord.direction().length());
        let bow = if length > 0.0 { direction.cross(middle.1 - from.1) / length } else { 0.0 };
        let stray = bow.abs() * Chart::scale_at(middle.1);
        let is_gentle = bow.abs() <= ROUGHLY * length
            && (middle.1 - chord.at(0.5)).length() <= 10.0 * ROUGHLY * length;
        if stray <= 1e-3 * self.allowed
            || (is_gentle && !Rect::from(chord).grown(length).meets(self.near))
        {
            self.chords.push(chord);
        } else if stray <= 3.0 * self.allowed {
            // A triangle 4/3 as high as a parabola's segment has its area.
            let apex = middle.1 + direction.left() * (bow / (3.0 * length));
            self.chords.extend([Segment::new(from.1, apex), Segment::new(apex, to.1)]);
        } else {
            self.follow([from, middle], level + 1)?;
            self.follow([middle, to], level + 1)?;
        }
        Some(())
    }
}
