//! What a leaf finds: the arcs and the stretches of edge that bound each depth.

use fearless_simd::Simd;
use geom_core::kernel::arrangement::{CirclePoint, CircularSegment, Disk, chord_area};
use geom_core::kernel::earth::{Chart, Stroke};
use geom_core::{Point, Rect, Segment, invariant};

use crate::weights::Path;

/// One leaf's outline, in a frame at its middle.
#[derive(Default)]
pub(crate) struct Outline {
    /// The frame's origin.
    pub(crate) origin: Point,
    /// The tile's size.
    pub(crate) size: f64,
    /// The arcs in the region that have less than the job's depth outside them.
    pub(crate) arcs: Vec<Arc>,
    /// The circular segment on each arc.
    pub(crate) segments: Vec<CircularSegment>,
    /// Each segment's area.
    pub(crate) bulges: Vec<f64>,
    /// The covered parts of the region's edges and of the tile's sides.
    pub(crate) stretches: Vec<Stretch>,
    /// On a chart, the Earth's integral along each arc and then each stretch; else empty.
    measured: Vec<f64>,
    /// An integral's rounding for each unit of a piece's length, over ε.
    lever: f64,
    stack: Vec<Stroke>,
}

pub(crate) struct Arc {
    pub(crate) circle: u32,
    pub(crate) center: Point,
    /// How many other disks are over it.
    pub(crate) depth: usize,
    /// Which, if that is one and the job asks for owners.
    pub(crate) cover: u32,
    pub(crate) from: Point,
    pub(crate) to: Point,
}

impl Arc {
    /// In a job of depth 2, the circle whose ground alone it bounds, with 1 if that is on its left.
    #[inline]
    pub(crate) fn sole_owner(&self) -> (u32, f64) {
        if self.depth == 0 { (self.circle, 1.0) } else { (self.cover, -1.0) }
    }
}

pub(crate) struct Stretch {
    /// The number of the region's edge; none along a side of the tile.
    pub(crate) edge: Option<u32>,
    /// How many disks are over it, up to the job's depth.
    pub(crate) depth: usize,
    /// Which, if that is one and the job asks for owners.
    pub(crate) cover: u32,
    pub(crate) from: Point,
    pub(crate) to: Point,
}

impl Outline {
    /// Starts on a tile.
    pub(crate) fn reset(&mut self, rect: Rect) {
        (self.origin, self.size, self.lever) = (rect.center(), rect.size(), rect.size());
        self.measured.clear();
        self.arcs.clear();
        self.segments.clear();
        self.stretches.clear();
    }

    #[inline(always)]
    pub(crate) fn add_arc(
        &mut self,
        circle: u32,
        disk: &Disk,
        (depth, cover): (usize, u32),
        [from, to]: [CirclePoint; 2],
        span: f64,
    ) {
        invariant!(disk.radius > 0.0, "a circle of no radius has no arc");
        self.arcs.push(Arc {
            circle,
            center: disk.center,
            depth,
            cover,
            from: from.point,
            to: to.point,
        });
        self.segments.push(CircularSegment::new(disk, from, to, span));
    }

    /// Has the integrals be areas on the Earth.
    #[inline(always)]
    pub(crate) fn measure<S: Simd>(&mut self, simd: S, chart: &Chart) {
        self.measured.resize(self.arcs.len(), 0.0);
        for (angle, segment) in self.measured.iter_mut().zip(&self.segments) {
            *angle = segment.angle();
        }
        for (slot, arc) in self.measured.iter_mut().zip(&self.arcs) {
            let stroke =
                Stroke { ends: Segment::new(arc.from, arc.to), center: arc.center, angle: *slot };
            *slot = chart.integral(simd, self.origin, stroke, &mut self.stack);
        }
        for stretch in &self.stretches {
            let stroke = Stroke::straight(Segment::new(stretch.from, stretch.to));
            self.measured.push(chart.integral(simd, self.origin, stroke, &mut self.stack));
        }
        // The integrand is at most 1, and under twice the distance from the chart's origin.
        self.lever = chart.area_of_steradian()
            * (2.0 * (self.origin.to_vector().length() + self.size)).min(1.0);
    }

    /// Green's integral along an arc, about a point of the frame.
    #[inline(always)]
    pub(crate) fn along_arc(&self, place: usize, about: Point) -> f64 {
        let arc = &self.arcs[place];
        let in_plane =
            || chord_area(arc.from.seen_from(about), arc.to.seen_from(about)) + self.bulges[place];
        self.measured.get(place).copied().unwrap_or_else(in_plane)
    }

    /// The same along a stretch.
    #[inline(always)]
    pub(crate) fn along_stretch(&self, place: usize, about: Point) -> f64 {
        let stretch = &self.stretches[place];
        let in_plane = || chord_area(stretch.from.seen_from(about), stretch.to.seen_from(about));
        self.measured.get(self.arcs.len() + place).copied().unwrap_or_else(in_plane)
    }

    /// An arc as a path.
    pub(crate) fn arc_path(&self, place: usize) -> Path {
        let Arc { from, to, center, .. } = self.arcs[place];
        Path::Stroke(
            self.origin,
            Stroke { ends: Segment::new(from, to), center, angle: self.segments[place].angle() },
        )
    }

    /// A stretch as a path.
    pub(crate) fn stretch_path(&self, place: usize) -> Path {
        let Stretch { from, to, .. } = self.stretches[place];
        Path::Stroke(self.origin, Stroke::straight(Segment::new(from, to)))
    }

    /// About the rounding of the integral along a piece with this chord and bulge.
    #[inline(always)]
    pub(crate) fn rounding(&self, chord: Segment, bulge: f64) -> f64 {
        let direction = chord.direction();
        f64::EPSILON
            * self.lever
            * (direction.x.abs() + direction.y.abs() + 3.0 * bulge.abs().sqrt())
    }

    /// Joins the stretch to the last one if it carries straight on at the same depth.
    #[inline(always)]
    pub(crate) fn add_stretch(&mut self, stretch: Stretch, continues: bool) {
        match self.stretches.last_mut() {
            Some(last)
                if continues
                    && (last.depth, last.cover) == (stretch.depth, stretch.cover)
                    && last.to == stretch.from =>
            {
                last.to = stretch.to
            }
            _ => self.stretches.push(stretch),
        }
    }
}
