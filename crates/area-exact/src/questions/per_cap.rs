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
    // A circle, with integrals towards its area and its area alone, and the scale of the latter's
    // rounding.
    let credit = |credits: &mut Vec<(u32, [f64; 3])>,
                  circle: u32,
                  piece: &Piece<D::Point>,
                  [area, alone]: [f64; 2]| {
        let origin = arrangement.origin_within(&[circle]).unwrap_or(any_origin);
        let integral = arrangement.integral(piece, origin);
        let parts = [
            area * integral,
            alone * integral,
            arrangement.rounding_scale(piece, origin) * alone.abs(),
        ];
        match credits.last_mut().filter(|last| last.0 == circle) {
            Some(last) => (0..3).for_each(|k| last.1[k] += parts[k]),
            None => credits.push((circle, parts)),
        }
    };
    let mut sums = vec![[0.0; 3]; count];
    for (circle, parts) in credits(arrangement, context, credit)?.into_iter().flatten() {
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

/// Shows `credit` each piece with each circle whose ground it bounds, and with its signs towards
/// that circle's part of the region and towards what is in it alone. Each run of curves has a `T`
/// to itself.
pub(super) fn credits<D: Arrangement, T: Default + Send>(
    arrangement: &D,
    context: &Context,
    credit: impl Fn(&mut T, u32, &Piece<D::Point>, [f64; 2]) + Sync,
) -> Result<Vec<T>, MethodError> {
    let start = || Credits { winding: 0, inside: Vec::new(), book: T::default(), credit: &credit };
    Ok(arrangement
        .walk_in_runs(&arrangement.curves(), context, start)?
        .into_iter()
        .map(|run| run.book)
        .collect())
}

/// An arc bounds its own circle's ground, and that of the only other over it, if there is just one;
/// a stretch of edge bounds that of all that are over it.
struct Credits<'a, T, F> {
    winding: i32,
    /// The circles whose count is not zero.
    inside: Vec<(u32, i32)>,
    book: T,
    credit: &'a F,
}

impl<T, F> State for Credits<'_, T, F> {
    #[inline]
    fn change(&mut self, owner: u32, step: i32) {
        if owner == REGION { self.winding += step } else { add_step(&mut self.inside, owner, step) }
    }
}

impl<P, T: Send, F: Fn(&mut T, u32, &Piece<P>, [f64; 2]) + Sync> Visitor<P> for Credits<'_, T, F> {
    fn piece(&mut self, piece: &Piece<P>, to_left: &[(u32, i32)]) {
        let (own, step) = to_left[0];
        let mut credit = |circle, signs| (self.credit)(&mut self.book, circle, piece, signs);
        if matches!(piece.curve, Curve::Edge(_)) {
            let alone = f64::from(self.inside.len() == 1);
            self.inside.iter().for_each(|entry| credit(entry.0, [1.0, alone]));
        } else if self.winding > 0 {
            let mut others = self.inside.iter().map(|entry| entry.0).filter(|&other| other != own);
            let (first, second, step) = (others.next(), others.next(), f64::from(step));
            credit(own, [step, if first.is_none() { step } else { 0.0 }]);
            if let (Some(only), None) = (first, second) {
                credit(only, [0.0, -step]);
            }
        }
    }
}
