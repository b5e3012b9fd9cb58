//! Sums of Green's integrals that give the areas covered at least 1, 2, … times.

use crate::numeric::Sum;

/// Green's integrals by depth. What is covered more than k times is bounded by the arcs with
/// exactly k other disks over them, and by the stretches of edge with more than k.
#[derive(Default)]
pub struct DepthSums {
    arcs: Vec<Sum>,
    edges: Vec<Sum>,
}

#[inline]
fn slot(sums: &mut Vec<Sum>, depth: usize) -> &mut Sum {
    if depth >= sums.len() {
        sums.resize(depth + 1, Sum::default());
    }
    &mut sums[depth]
}

impl DepthSums {
    /// Adds the integral along an arc.
    #[inline]
    pub fn add_arc(&mut self, depth: usize, integral: f64) {
        slot(&mut self.arcs, depth).add(integral);
    }

    /// Adds the integral along an edge.
    #[inline]
    pub fn add_edge(&mut self, depth: usize, integral: f64) {
        slot(&mut self.edges, depth).add(integral);
    }

    /// Whether no arc has this depth, so that what is covered more often ends only at edges.
    pub fn has_no_arc(&self, depth: usize) -> bool {
        self.arcs.get(depth).is_none_or(|sum| sum.value() == 0.0)
    }

    /// Adds all of another's.
    pub fn merge(&mut self, other: Self) {
        for (ours, theirs) in [(&mut self.arcs, other.arcs), (&mut self.edges, other.edges)] {
            theirs.into_iter().enumerate().for_each(|(depth, sum)| slot(ours, depth).merge(sum));
        }
    }

    /// The areas covered at least 1 to `depth` times, kept in order and below `most` whatever the
    /// rounding. `to_area` turns the integral at each index of that list into an area.
    pub fn at_least(
        &self,
        depth: usize,
        mut most: f64,
        to_area: impl Fn(usize, f64) -> f64,
    ) -> Vec<f64> {
        let (mut areas, mut edges) = (vec![0.0; depth], Sum::default());
        for k in (0..depth.min(self.arcs.len().max(self.edges.len()))).rev() {
            edges.merge(self.edges.get(k + 1).copied().unwrap_or_default());
            let mut sum = edges;
            sum.merge(self.arcs.get(k).copied().unwrap_or_default());
            areas[k] = sum.value();
        }
        for (k, area) in areas.iter_mut().enumerate() {
            most = if most > 0.0 { to_area(k, *area).clamp(0.0, most) } else { 0.0 };
            *area = most;
        }
        areas
    }
}
