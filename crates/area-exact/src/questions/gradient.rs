//! The covered area with its derivatives, from the exposed arcs.
//!
//! Moving a centre sweeps each exposed arc along, which adds its chord turned outwards. Growing a
//! radius adds the arcs' length.

use geom_core::kernel::arrangement::DepthSums;
use geom_core::{Circle, Region, Vector};

use crate::job::{Job, Tally};
use crate::leaf::Outline;

/// The covered area, and how it changes with each circle.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Gradient {
    /// The covered area.
    pub area: f64,
    /// Its derivative in each centre.
    pub centers: Vec<Vector>,
    /// Its derivative in each radius.
    pub radii: Vec<f64>,
}

#[derive(Default)]
struct Slopes {
    sums: DepthSums,
    /// For each exposed arc: its circle, its chord and its angle.
    arcs: Vec<(u32, Vector, f64)>,
}

impl Tally for Slopes {
    fn add(&mut self, outline: &Outline, circles: &[Circle]) {
        Tally::add(&mut self.sums, outline, circles);
        // A bulge is r²(θ − sin θ) / 2, which gives the angle without another arctangent.
        let angles = outline
            .segments
            .iter()
            .zip(&outline.bulges)
            .map(|(segment, bulge)| (2.0 * bulge + segment.sine) / segment.radius_squared);
        self.arcs.extend(
            outline
                .arcs
                .iter()
                .zip(angles)
                .map(|(arc, angle)| (arc.circle, arc.to - arc.from, angle)),
        );
    }

    fn merge(&mut self, mut other: Self) {
        self.sums.merge(other.sums);
        self.arcs.append(&mut other.arcs);
    }
}

/// The area that the disks cover in `region`, with its gradient. Where circles coincide the area
/// has none, and one of them gets the whole derivative.
pub fn gradient(circles: &[Circle], region: Option<&Region>) -> Gradient {
    let Slopes { sums, arcs } = Job::new(circles, region, 1, true).run();
    let area = sums.at_least(1, region.map_or(f64::INFINITY, Region::area), |_, area| area)[0];
    let mut gradient = Gradient {
        area,
        centers: vec![Vector::default(); circles.len()],
        radii: vec![0.0; circles.len()],
    };
    for (circle, chord, angle) in arcs {
        gradient.centers[circle as usize] += -chord.left();
        gradient.radii[circle as usize] += angle * circles[circle as usize].radius();
    }
    gradient
}
