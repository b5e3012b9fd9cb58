//! A raster's rows, columns and windows, and the walk along a curve through one window's cells.

use std::ops::Range;

use geom_core::{Point, Rect, Segment};

use super::curve::{Node, Run};

/// Where a raster's cells lie in the plane of its [`Map`](super::Map).
#[derive(Clone, Debug)]
pub struct GridLayout {
    /// The x of the first column's west side.
    pub west: f64,
    /// A column's width.
    pub step: f64,
    /// How many columns there are.
    pub width: usize,
    /// The y of each row's start, and of the last row's end. They may rise or fall.
    pub lines: Vec<f64>,
    /// The rows and the columns of a window.
    pub window: [usize; 2],
}

/// A layout whose lines rise. Row numbers count from the lowest row, unless they are *in the file*.
pub(super) struct Lattice {
    layout: GridLayout,
    is_flipped: bool,
}

impl std::ops::Deref for Lattice {
    type Target = GridLayout;

    fn deref(&self) -> &GridLayout {
        &self.layout
    }
}

impl Lattice {
    pub(super) fn new(mut layout: GridLayout) -> Self {
        let is_flipped = layout.lines.first() > layout.lines.last();
        if is_flipped {
            layout.lines.reverse();
        }
        Self { layout, is_flipped }
    }

    pub(super) fn bounds(&self) -> Rect {
        self.cells(&(0..self.height()), &(0..self.width))
    }

    /// The rectangle of some rows and columns.
    fn cells(&self, rows: &Range<usize>, columns: &Range<usize>) -> Rect {
        Rect::new(
            (self.side(columns.start), self.lines[rows.start]),
            (self.side(columns.end), self.lines[rows.end]),
        )
    }

    #[inline]
    fn side(&self, column: usize) -> f64 {
        self.west + self.step * column as f64
    }

    pub(super) fn height(&self) -> usize {
        self.lines.len() - 1
    }

    fn across(&self) -> usize {
        self.width.div_ceil(self.window[1])
    }

    pub(super) fn windows(&self) -> usize {
        self.height().div_ceil(self.window[0]) * self.across()
    }

    /// A row's number in the file, or the reverse.
    pub(super) fn turned(&self, row: usize) -> usize {
        if self.is_flipped { self.height() - 1 - row } else { row }
    }

    /// The same for some rows.
    fn all_turned(&self, rows: &Range<usize>) -> Range<usize> {
        if self.is_flipped {
            self.height() - rows.end..self.height() - rows.start
        } else {
            rows.clone()
        }
    }

    /// A window's rows in the file, and its columns.
    pub(super) fn extent(&self, window: usize) -> [Range<usize>; 2] {
        let ([tall, wide], band, column) =
            (self.window, window / self.across(), window % self.across());
        [
            band * tall..self.height().min((band + 1) * tall),
            column * wide..self.width.min((column + 1) * wide),
        ]
    }

    pub(super) fn bounds_of(&self, window: usize) -> Rect {
        let [rows, columns] = self.extent(window);
        self.cells(&self.all_turned(&rows), &columns)
    }

    /// The row that holds a y, or the nearest.
    pub(super) fn row_at(&self, y: f64) -> usize {
        self.lines.partition_point(|&line| line <= y).clamp(1, self.height()) - 1
    }

    /// The column that holds an x. Those outside it count as one each side: −1, and the width.
    #[inline]
    pub(super) fn column_at(&self, x: f64) -> isize {
        (((x - self.west) / self.step + 1.0).clamp(0.0, self.width as f64 + 1.0) as isize) - 1
    }

    /// Visits the windows that a curve within these bounds needs.
    pub(super) fn windows_for(&self, bounds: Rect, mut visit: impl FnMut(usize)) {
        let (whole, [tall, wide]) = (self.bounds(), self.window);
        if bounds.max.x > whole.min.x
            && bounds.max.y.min(whole.max.y) > bounds.min.y.max(whole.min.y)
        {
            let bands = [bounds.min.y, bounds.max.y].map(|y| self.turned(self.row_at(y)) / tall);
            // A rounding may put an end in the next column.
            let [first, last] = [(bounds.min.x, -1), (bounds.max.x, 1)].map(|(x, more)| {
                (self.column_at(x) + more).clamp(0, self.width as isize - 1) as usize / wide
            });
            for band in bands[0].min(bands[1])..=bands[0].max(bands[1]) {
                (first..=last).for_each(|column| visit(band * self.across() + column));
            }
        }
    }
}

/// One window with its running sums. The last of a band takes in all that lies east of it.
pub(super) struct Window<'a> {
    pub(super) lattice: &'a Lattice,
    /// Its rows in the file.
    pub(super) rows: Range<usize>,
    pub(super) columns: Range<usize>,
    pub(super) sums: &'a [f64],
    pub(super) starts: &'a [f64],
}

/// The part of a run that is in one cell.
struct Passage {
    ends: [Node; 2],
    column: usize,
    /// The row's place in the window, and one over its height; 0 beyond a pole, where it has none.
    row: (usize, f64),
    /// The sum of the window's cells to its west, and its own count.
    running: f64,
    count: f64,
}

impl Window<'_> {
    #[inline]
    fn row(&self, row: usize) -> (usize, f64) {
        let height = self.lattice.lines[row + 1] - self.lattice.lines[row];
        (self.lattice.turned(row) - self.rows.start, if height > 0.0 { 1.0 / height } else { 0.0 })
    }

    /// A cell's running sum and count.
    #[inline]
    fn cell(&self, place: usize, column: usize) -> (f64, f64) {
        let (sums, local) = (
            &self.sums[place * self.columns.len()..][..self.columns.len()],
            column - self.columns.start,
        );
        let running = local.checked_sub(1).map_or(0.0, |previous| sums[previous]);
        (running, sums.get(local).map_or(0.0, |own| own - running))
    }

    fn density(&self, row: usize, column: usize) -> f64 {
        let (place, per_height) = self.row(row);
        self.cell(place, column).1 * per_height / self.lattice.step
    }

    /// The greatest density of its cells.
    pub(super) fn peak(&self) -> f64 {
        let of_row = |row| {
            let (place, per_height) = self.row(row);
            let sums = &self.sums[place * self.columns.len()..][..self.columns.len()];
            let most = sums
                .windows(2)
                .map(|pair| pair[1] - pair[0])
                .fold(sums[0], |most, own| if own > most { own } else { most });
            most * per_height / self.lattice.step
        };
        self.lattice.all_turned(&self.rows).map(of_row).fold(0.0, f64::max)
    }

    /// Follows a run's part in it upwards, cell by cell.
    #[inline]
    fn walk(&self, run: &Run<'_>, mut visit: impl FnMut(Passage)) {
        let (lattice, curve) = (self.lattice, run.curve);
        let (rows, is_last_of_band) =
            (lattice.all_turned(&self.rows), self.columns.end == lattice.width);
        let Rect { min, max } = lattice.cells(&rows, &self.columns);
        let east = if is_last_of_band { f64::INFINITY } else { max.x };
        let ends = run.clipped(run.ends, 1, [min.y, max.y]);
        let Some([mut from, end]) = ends.and_then(|ends| run.clipped(ends, 0, [min.x, east]))
        else {
            return;
        };

        let most = self.columns.end - usize::from(!is_last_of_band);
        let column_of = |node: Node| {
            (lattice.column_at(curve.base.x + node.at[0]).max(0) as usize)
                .clamp(self.columns.start, most)
        };
        let mut column = column_of(from);
        for number in
            lattice.row_at(curve.base.y + from.at[1]).clamp(rows.start, rows.end - 1)..rows.end
        {
            let top = lattice.lines[number + 1] - curve.base.y;
            let is_last = end.at[1] <= top || number + 1 == rows.end;
            let to = if is_last { end } else { curve.reaching(1, top, [from, end]) };
            let (row, target) = (self.row(number), column_of(to));
            loop {
                let line = lattice.side(column + usize::from(target > column)) - curve.base.x;
                let next = if column == target { to } else { curve.reaching(0, line, [from, to]) };
                let (running, count) = self.cell(row.0, column);
                visit(Passage { ends: [from, next], column, row, running, count });
                from = next;
                if column == target {
                    break;
                }
                column = if target > column { column + 1 } else { column - 1 };
            }
            if is_last {
                break;
            }
        }
    }

    /// ∫ F dy along a run's part in it.
    pub(super) fn integral(&self, run: &Run<'_>) -> f64 {
        let (moment, per_step) = (run.curve.moment(), 1.0 / self.lattice.step);
        let (mut sum, mut last) = (0.0, None);
        self.walk(
            run,
            |Passage { ends: [from, to], column, row: (place, per_height), running, count }| {
                let (before, after, rise) = (
                    last.unwrap_or_else(|| moment.at(from.t)),
                    moment.at(to.t),
                    to.at[1] - from.at[1],
                );
                let within = after - before + (run.curve.base.x - self.lattice.side(column)) * rise;
                sum += ((self.starts[place] + running) * rise + count * within * per_step)
                    * per_height;
                last = Some(after);
            },
        );
        run.sign * sum
    }

    /// Shows `visit` each stretch of a run's part in it, by its curve's t, with the density there.
    pub(super) fn profile(&self, run: &Run<'_>, visit: &mut impl FnMut([f64; 2], f64)) {
        self.walk(run, |own| {
            visit(own.ends.map(|end| end.t), own.count * own.row.1 / self.lattice.step)
        });
    }

    /// Shows `visit` the sides of the cells that are `wanted`, each with the jump in density across
    /// it and the cell's density. Beyond the window, that counts as 0.
    pub(super) fn jumps(
        &self,
        wanted: &impl Fn(Rect) -> bool,
        visit: &mut impl FnMut(Segment, f64, f64),
    ) {
        let (all_rows, all_columns) = (self.lattice.all_turned(&self.rows), &self.columns);
        let mut blocks = vec![[all_rows.clone(), all_columns.clone()]];
        while let Some(block) = blocks.pop() {
            let rect = self.lattice.cells(&block[0], &block[1]);
            let axis = usize::from(block[1].len() > block[0].len());
            if !wanted(rect) {
                continue;
            } else if block[axis].len() > 1 {
                let (mut first, mut second, middle) =
                    (block.clone(), block.clone(), block[axis].start + block[axis].len() / 2);
                (first[axis].end, second[axis].start) = (middle, middle);
                blocks.extend([first, second]);
                continue;
            }
            let (row, column) = (block[0].start, block[1].start);
            let (own, [south_west, south_east, north_east, north_west]) =
                (self.density(row, column), rect.corners());
            let mut side = |from: Point, to: Point, other: f64| {
                visit(Segment::new(from, to), (own - other).abs(), own)
            };
            side(
                south_west,
                south_east,
                if row > all_rows.start { self.density(row - 1, column) } else { 0.0 },
            );
            side(
                south_west,
                north_west,
                if column > all_columns.start { self.density(row, column - 1) } else { 0.0 },
            );
            side(north_west, north_east, if row + 1 < all_rows.end { own } else { 0.0 });
            side(south_east, north_east, if column + 1 < all_columns.end { own } else { 0.0 });
        }
    }
}
