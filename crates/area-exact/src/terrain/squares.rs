//! The weights in the squares of a lattice, from which a search takes its bearings.

use std::collections::HashMap;

use geom_core::{Circle, Context, MethodError, Point, Rect, Segment, Vector};

use super::Terrain;
use crate::weights::{Ledger, Path};

impl Terrain {
    /// The squares of this side, on a lattice through `corner`, that have any weight, each by its
    /// middle and with all of that, the heaviest first. Those that lie within one existing circle, or
    /// outside the region, are left out.
    ///
    /// Larger squares are quartered until they have that side. Only the `most` heaviest of each size
    /// are kept.
    ///
    /// # Errors
    /// The weights cannot be read, or the work was cancelled.
    pub fn squares(
        &self,
        corner: Point,
        side: f64,
        most: usize,
        context: &Context,
    ) -> Result<Vec<(Point, f64)>, MethodError> {
        /// The first squares are about so many across the frame.
        const ACROSS: f64 = 8.0;
        let bounds = self.frame.bounds();
        let levels = (bounds.size() / ACROSS / side).log2().ceil().clamp(0.0, 50.0) as i32;
        let mut size = side * 2f64.powi(levels);
        let range = |low: f64, high: f64| (low / size).floor() as i64..(high / size).ceil() as i64;
        let [low, high] = [bounds.min, bounds.max].map(|own| own - corner);
        let mut squares: Vec<[i64; 2]> =
            range(low.y, high.y).flat_map(|j| range(low.x, high.x).map(move |i| [i, j])).collect();
        loop {
            let at = |[i, j]: [i64; 2]| corner + Vector::new(i as f64, j as f64) * size;
            squares.retain(|&[i, j]| self.may_be_open(Rect::new(at([i, j]), at([i + 1, j + 1]))));
            let mut weighed: Vec<_> = self
                .weigh_squares(&squares, at, context)?
                .into_iter()
                .zip(squares)
                .filter(|own| own.0 > 0.0)
                .collect();
            weighed.sort_by(|a, b| b.0.total_cmp(&a.0));
            weighed.truncate(most);
            if size <= side {
                return Ok(weighed
                    .into_iter()
                    .map(|(weight, own)| (at(own) + Vector::new(0.5, 0.5) * size, weight))
                    .collect());
            }
            weighed.sort_unstable_by_key(|own| own.1);
            let quarters = |(_, [i, j]): (f64, [i64; 2])| {
                [[0, 0], [1, 0], [0, 1], [1, 1]].map(|[x, y]| [2 * i + x, 2 * j + y])
            };
            (squares, size) = (weighed.into_iter().flat_map(quarters).collect(), 0.5 * size);
        }
    }

    fn may_be_open(&self, rect: Rect) -> bool {
        let (rect, mut is_held) = (self.inward_rect(rect), false);
        let holds =
            |circle: &Circle| rect.reach_squared(circle.center()).1 <= circle.radius().powi(2);
        self.tree.around(rect.center(), 0.0, |own| is_held |= holds(&self.scene.circles()[own]));
        let is_in = |region| {
            !geom_core::kernel::overlay::ClippedRegion::searched(rect, region).is_outside()
        };
        !is_held && self.scene.region().is_none_or(is_in)
    }

    fn weigh_squares(
        &self,
        squares: &[[i64; 2]],
        at: impl Fn([i64; 2]) -> Point,
        context: &Context,
    ) -> Result<Vec<f64>, MethodError> {
        let Some(spread) = self.spread() else { return Ok(vec![1.0; squares.len()]) };
        let (mut ledger, mut sides) =
            (Ledger::default(), HashMap::with_capacity(3 * squares.len()));
        for (account, &[i, j]) in squares.iter().enumerate() {
            for (from, way, sign) in [
                ([i, j], [1, 0], 1.0),
                ([i + 1, j], [0, 1], 1.0),
                ([i, j + 1], [1, 0], -1.0),
                ([i, j], [0, 1], -1.0),
            ] {
                let ends = [from, [from[0] + way[0], from[1] + way[1]]];
                let path = || {
                    Path::of_edge(Segment::new(self.inward(at(ends[0])), self.inward(at(ends[1]))))
                };
                let place = *sides.entry(ends).or_insert_with(|| ledger.note(path()));
                ledger.enter(account, place..place + 1, sign);
            }
        }
        // An area serves only to tell the inside of an outline from the rest of the Earth.
        let area = self.local.as_ref().map(|local| {
            move |&[i, j]: &[i64; 2]| {
                let rect = self.inward_rect(Rect::new(at([i, j]), at([i + 1, j + 1])));
                let gauss = [0.211_324_865_405_187, 0.788_675_134_594_813];
                0.25 * rect.area()
                    * gauss
                        .iter()
                        .flat_map(|&x| gauss.map(|y| local.stretch(rect.at(x, y))))
                        .sum::<f64>()
            }
        });
        let areas: Vec<f64> =
            squares.iter().map(|square| area.as_ref().map_or(1.0, |area| area(square))).collect();
        let chart = self.local.as_ref().map(|local| &local.chart);
        self.noted(ledger.weigh(spread, chart, &areas, &context.quiet()).map(|found| found.weights))
    }
}
