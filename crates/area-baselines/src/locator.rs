//! Tells quickly whether a point is covered, for the methods that count points.

use geom_core::kernel::cell::Cell;
use geom_core::problems::AreaInput;
use geom_core::{Point, Rect};
use rayon::prelude::*;

/// Points are counted in batches of this size, each with its own random stream.
const BATCH: u64 = 1 << 14;

/// A uniform grid over the scene. Each place names the quadtree cell that it lies in.
pub(crate) struct Locator<'a> {
    pub(crate) bounds: Rect,
    side: usize,
    places: Vec<u32>,
    cells: Vec<Cell<'a>>,
}

impl<'a> Locator<'a> {
    /// A locator fine enough for this many points, and no finer.
    pub(crate) fn new(input: &'a AreaInput, points: u64) -> Self {
        let side = ((points as f64).sqrt() as usize / 16).next_power_of_two().min(1024);
        let bounds = input.bounds();
        let bounds =
            if bounds.has_area() { bounds } else { Rect::new(Point::ORIGIN, Point::ORIGIN) };
        let mut locator = Self { bounds, side, places: vec![0; side * side], cells: Vec::new() };
        locator.fill(Cell::new(input, bounds), [0, 0], side);
        locator
    }

    fn fill(&mut self, cell: Cell<'a>, [column, row]: [usize; 2], side: usize) {
        if side == 1 || cell.is_exterior() || cell.is_interior() {
            for row in row..row + side {
                self.places[row * self.side + column..][..side].fill(self.cells.len() as u32);
            }
            return self.cells.push(cell);
        }
        let half = side / 2;
        for (quarter, [x, y]) in
            cell.quarters().into_iter().zip([[0, 0], [half, 0], [half, half], [0, half]])
        {
            self.fill(quarter, [column + x, row + y], half);
        }
    }

    /// Whether the point at these shares of the width and height, each below 1, is covered.
    #[inline]
    pub(crate) fn covers(&self, across: f64, up: f64) -> bool {
        let [column, row] = [across, up].map(|share| (share * self.side as f64) as usize);
        self.cells[self.places[row * self.side + column] as usize].holds(self.bounds.at(across, up))
    }
}

/// The share of `points` that are hits. `count` gets a batch's number and its points' numbers.
pub(crate) fn share_of_hits(
    points: u64,
    count: impl Fn(u64, std::ops::Range<u64>) -> usize + Sync,
) -> f64 {
    let hits = |batch: u64| count(batch, batch * BATCH..points.min((batch + 1) * BATCH)) as u64;
    (0..points.div_ceil(BATCH)).into_par_iter().map(hits).sum::<u64>() as f64 / points as f64
}
