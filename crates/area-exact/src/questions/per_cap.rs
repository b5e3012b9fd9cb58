//! What each cap contributes, by a sweep on the sphere, for scenes that are not charted.

use geom_core::kernel::arrangement::{Arrangement, Curve, Piece, REGION, State, Visitor, add_step};
use geom_core::{Context, MethodError};

/// Each one's area in the region, and the area in it alone.
pub(super) fn contributions<D: Arrangement>(
    arrangement: &D,
    count: usize,
    context: &Context,
) -> Result<Vec<[f64; 2]>, MethodError> {
    let any_origin = arrangement.any_origin();
    let runs = arrangement.walk_in_runs(&arrangement.curves(), context, || Credits {
        arrangement,
        any_origin,
        winding: 0,
        inside: Vec::new(),
        credits: Vec::new(),
    })?;
    let mut sums = vec![[0.0; 3]; count];
    for &(circle, parts) in runs.iter().flat_map(|run| &run.credits) {
        (0..3).for_each(|k| sums[circle as usize][k] += parts[k]);
    }
    let contribution = |(circle, [area, alone, noise]): (u32, [f64; 3])| {
        let to_area = |integral: f64, is_alone: bool| {
            let holds = |owners: &[(u32, i32)]| {
                let held = || owners.iter().filter(|owner| owner.1 > 0).map(|owner| owner.0);
                held().filter(|&owner| owner == circle || owner == REGION).count() == 2
                    && (!is_alone || held().count() == 2)
            };
            let area = if arrangement.origin_within(&[circle]).is_some() {
                integral
            } else {
                arrangement.area_from(integral, holds)
            };
            if area > f64::EPSILON * noise { area } else { 0.0 }
        };
        [to_area(area, false), to_area(alone, true)]
    };
    Ok((0..).zip(sums).map(contribution).collect())
}

/// Credits each piece's integral to the circles whose ground it bounds: an arc to its own circle,
/// and to the only other over it, if there is just one; a stretch of edge to all that are over it.
struct Credits<'a, D: Arrangement> {
    arrangement: &'a D,
    any_origin: D::Point,
    winding: i32,
    /// The circles whose count is not zero.
    inside: Vec<(u32, i32)>,
    /// A circle, with integrals towards its area and its area alone, and the scale of the
    /// latter's rounding.
    credits: Vec<(u32, [f64; 3])>,
}

impl<D: Arrangement> State for Credits<'_, D> {
    #[inline]
    fn change(&mut self, owner: u32, step: i32) {
        if owner == REGION { self.winding += step } else { add_step(&mut self.inside, owner, step) }
    }
}

impl<D: Arrangement> Credits<'_, D> {
    fn credit(&mut self, circle: u32, piece: &Piece<D::Point>, [area, alone]: [f64; 2]) {
        let origin = self.arrangement.origin_within(&[circle]).unwrap_or(self.any_origin);
        let integral = self.arrangement.integral(piece, origin);
        let parts = [
            area * integral,
            alone * integral,
            self.arrangement.rounding_scale(piece, origin) * alone.abs(),
        ];
        match self.credits.last_mut().filter(|last| last.0 == circle) {
            Some(last) => (0..3).for_each(|k| last.1[k] += parts[k]),
            None => self.credits.push((circle, parts)),
        }
    }
}

impl<D: Arrangement> Visitor<D::Point> for Credits<'_, D> {
    fn piece(&mut self, piece: &Piece<D::Point>, to_left: &[(u32, i32)]) {
        let (own, step) = to_left[0];
        if matches!(piece.curve, Curve::Edge(_)) {
            let alone = f64::from(self.inside.len() == 1);
            (0..self.inside.len()).for_each(|i| self.credit(self.inside[i].0, piece, [1.0, alone]));
        } else if self.winding > 0 {
            let mut others = self.inside.iter().map(|entry| entry.0).filter(|&other| other != own);
            let (first, second, step) = (others.next(), others.next(), f64::from(step));
            self.credit(own, piece, [step, if first.is_none() { step } else { 0.0 }]);
            if let (Some(only), None) = (first, second) {
                self.credit(only, piece, [0.0, -step]);
            }
        }
    }
}
