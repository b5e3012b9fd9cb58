//! A raster of counts, each spread evenly over its cell.
//!
//! It is read in *windows*, so memory does not grow with it. A first pass keeps each row's running
//! sum at the windows' west sides. After that, only the windows that an outline crosses are read
//! again.

use std::ops::Range;
use std::sync::{Arc, OnceLock};

use geom_core::kernel::numeric::Sum;
use geom_core::{Context, MethodError, Rect};
use rayon::prelude::*;

use super::curve::{Node, Run};

/// A raster with no more cells than this is kept once it is read, in 128 MB.
const MOST_KEPT: usize = 1 << 24;

/// Some rows in the file and some columns, with their count.
type Block = ([Range<usize>; 2], f64);

/// Where a raster's counts come from.
pub trait Cells: Send + Sync {
    /// The counts in a window, row by row: none negative, and 0 where there are no data.
    ///
    /// # Errors
    /// They cannot be read.
    fn read(&self, rows: Range<usize>, columns: Range<usize>) -> Result<Vec<f64>, MethodError>;
}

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

/// A raster of counts.
pub struct Grid {
    cells: Box<dyn Cells>,
    /// With its lines rising. Row numbers below count from the lowest row.
    layout: GridLayout,
    is_flipped: bool,
    index: OnceLock<Index>,
}

struct Index {
    /// For each window, the running sum at the west side of each of its rows.
    starts: Vec<Vec<f64>>,
    /// The weight below each line.
    below: Vec<f64>,
    /// The greatest weight in a row, for each unit of its height.
    densest: f64,
    kept: Vec<Option<Arc<Vec<f64>>>>,
}

impl Grid {
    /// The raster with these cells, of which none is read yet.
    pub fn new(cells: Box<dyn Cells>, mut layout: GridLayout) -> Self {
        let is_flipped = layout.lines.first() > layout.lines.last();
        if is_flipped {
            layout.lines.reverse();
        }
        Self { cells, layout, is_flipped, index: OnceLock::new() }
    }

    pub(super) fn bounds(&self) -> Rect {
        let GridLayout { west, step, width, ref lines, .. } = self.layout;
        Rect::new((west, lines[0]), (west + step * width as f64, lines[lines.len() - 1]))
    }

    fn height(&self) -> usize {
        self.layout.lines.len() - 1
    }

    fn across(&self) -> usize {
        self.layout.width.div_ceil(self.layout.window[1])
    }

    /// A row's number in the file, or the reverse.
    fn turned(&self, row: usize) -> usize {
        if self.is_flipped { self.height() - 1 - row } else { row }
    }

    /// A window's rows in the file, and its columns.
    fn extent(&self, window: usize) -> [Range<usize>; 2] {
        let ([tall, wide], band, column) =
            (self.layout.window, window / self.across(), window % self.across());
        [
            band * tall..self.height().min((band + 1) * tall),
            column * wide..self.layout.width.min((column + 1) * wide),
        ]
    }

    /// A window's running sums along each row, from its own west side to each cell's east side.
    fn load(&self, window: usize) -> Result<Vec<f64>, MethodError> {
        let [rows, columns] = self.extent(window);
        let mut sums = self.cells.read(rows, columns.clone())?;
        for row in sums.chunks_mut(columns.len()) {
            let mut sum = 0.0;
            row.iter_mut().for_each(|cell| {
                sum += *cell;
                *cell = sum;
            });
        }
        Ok(sums)
    }

    /// Reads it through once, unless that has been done.
    pub(super) fn prepare(&self, context: &Context) -> Result<(), MethodError> {
        if self.index.get().is_some() {
            return Ok(());
        }
        let count = self.height().div_ceil(self.layout.window[0]) * self.across();
        let (meter, keeps) =
            (context.meter(count as u64), self.height() * self.layout.width <= MOST_KEPT);
        let read = |window| {
            context.check_cancelled()?;
            let (sums, wide) = (self.load(window)?, self.extent(window)[1].len());
            meter.advance(1)?;
            Ok((
                sums.chunks(wide).map(|row| row[wide - 1]).collect::<Vec<_>>(),
                keeps.then(|| Arc::new(sums)),
            ))
        };
        // Collected first, so that of several errors it is always the first that is given.
        let windows: Vec<Result<_, MethodError>> =
            (0..count).into_par_iter().with_max_len(1).map(read).collect();
        let (mut starts, kept): (Vec<_>, _) =
            windows.into_iter().collect::<Result<Vec<_>, _>>()?.into_iter().unzip();
        let mut totals = vec![0.0; self.height()];
        for (window, sums) in starts.iter_mut().enumerate() {
            for (row, sum) in self.extent(window)[0].clone().zip(sums) {
                let total = &mut totals[self.turned(row)];
                *total += std::mem::replace(sum, *total);
            }
        }
        let heights = self.layout.lines.windows(2).map(|pair| pair[1] - pair[0]);
        let densest = totals
            .iter()
            .zip(heights)
            .filter(|own| own.1 > 0.0)
            .map(|(total, height)| total / height)
            .fold(0.0, f64::max);
        let running = totals.iter().scan(Sum::default(), |sum, &total| {
            sum.add(total);
            Some(sum.value())
        });
        _ = self.index.set(Index {
            starts,
            below: std::iter::once(0.0).chain(running).collect(),
            densest,
            kept,
        });
        Ok(())
    }

    fn index(&self) -> &Index {
        self.index.get().expect("a grid is prepared before it is asked")
    }

    pub(super) fn densest(&self) -> f64 {
        self.index().densest
    }

    /// The row that holds a y, or the nearest.
    fn row_at(&self, y: f64) -> usize {
        self.layout.lines.partition_point(|&line| line <= y).clamp(1, self.height()) - 1
    }

    pub(super) fn below(&self, y: f64) -> f64 {
        let (row, below, lines) = (self.row_at(y), &self.index().below, &self.layout.lines);
        let share = if y >= lines[row + 1] {
            1.0
        } else {
            ((y - lines[row]) / (lines[row + 1] - lines[row])).max(0.0)
        };
        below[row] + share * (below[row + 1] - below[row])
    }

    /// The column that holds an x. Those outside it count as one each side: −1, and the width.
    #[inline]
    fn column_at(&self, x: f64) -> isize {
        (((x - self.layout.west) / self.layout.step + 1.0)
            .clamp(0.0, self.layout.width as f64 + 1.0) as isize)
            - 1
    }

    /// ∫ F dy along each run.
    pub(super) fn integrals(
        &self,
        runs: &[Run<'_>],
        context: &Context,
    ) -> Result<Vec<f64>, MethodError> {
        /// With fewer runs in a window, one thread does them all.
        const RUNS_TO_SHARE: usize = 2048;
        let (index, [tall, wide], whole) = (self.index(), self.layout.window, self.bounds());
        let mut lists = vec![Vec::new(); index.starts.len()];
        for (place, bounds) in (0u32..).zip(runs.iter().map(Run::bounds)) {
            if bounds.max.x > whole.min.x
                && bounds.max.y.min(whole.max.y) > bounds.min.y.max(whole.min.y)
            {
                let bands =
                    [bounds.min.y, bounds.max.y].map(|y| self.turned(self.row_at(y)) / tall);
                // A rounding may put an end in the next column.
                let [first, last] = [(bounds.min.x, -1), (bounds.max.x, 1)].map(|(x, more)| {
                    (self.column_at(x) + more).clamp(0, self.layout.width as isize - 1) as usize
                        / wide
                });
                for band in bands[0].min(bands[1])..=bands[0].max(bands[1]) {
                    (first..=last)
                        .for_each(|column| lists[band * self.across() + column].push(place));
                }
            }
        }
        let lists: Vec<_> =
            lists.into_iter().enumerate().filter(|list| !list.1.is_empty()).collect();
        let meter = context.meter(lists.len() as u64);
        let solve = |(window, list): &(usize, Vec<u32>)| {
            let sums =
                index.kept[*window].clone().map_or_else(|| self.load(*window).map(Arc::new), Ok)?;
            let [rows, columns] = self.extent(*window);
            let window =
                Window { grid: self, rows, columns, sums: &sums, starts: &index.starts[*window] };
            let along = |&place: &u32| window.integral(&runs[place as usize]);
            let found: Vec<f64> = list.par_iter().with_min_len(RUNS_TO_SHARE).map(along).collect();
            meter.advance(1).map(|()| found)
        };
        let found: Vec<_> = lists.par_iter().with_max_len(1).map(solve).collect();
        let mut integrals = vec![0.0; runs.len()];
        for ((_, list), found) in lists.iter().zip(found) {
            list.iter()
                .zip(found?)
                .for_each(|(&place, integral)| integrals[place as usize] += integral);
        }
        Ok(integrals)
    }

    /// The counts in blocks of cells about a part of its plane. There are at most about `most` blocks, and those that count nothing are left
    /// out.
    ///
    /// # Errors
    /// The cells cannot be read.
    pub fn blocks(&self, within: Rect, most: usize) -> Result<Vec<Block>, MethodError> {
        let rows = [within.min.y, within.max.y].map(|y| self.turned(self.row_at(y)));
        let columns = [within.min.x, within.max.x]
            .map(|x| self.column_at(x).clamp(0, self.layout.width as isize - 1) as usize);
        let wanted = [rows[0].min(rows[1])..rows[0].max(rows[1]) + 1, columns[0]..columns[1] + 1];
        let side =
            ((wanted[0].len() * wanted[1].len()) as f64 / most as f64).sqrt().ceil() as usize;
        let across = wanted[1].len().div_ceil(side);
        let gather = |window: usize| {
            let extent = self.extent(window);
            let [rows, columns] = [0, 1]
                .map(|k| extent[k].start.max(wanted[k].start)..extent[k].end.min(wanted[k].end));
            let mut found = std::collections::BTreeMap::<usize, f64>::new();
            if !rows.is_empty() && !columns.is_empty() {
                for (row, counts) in
                    rows.clone().zip(self.cells.read(rows, columns.clone())?.chunks(columns.len()))
                {
                    let mut start = 0;
                    while start < counts.len() {
                        let column = columns.start + start - wanted[1].start;
                        let end = counts.len().min(start + side - column % side);
                        let sum: f64 = counts[std::mem::replace(&mut start, end)..end].iter().sum();
                        if sum > 0.0 {
                            *found
                                .entry((row - wanted[0].start) / side * across + column / side)
                                .or_default() += sum;
                        }
                    }
                }
            }
            Ok::<_, MethodError>(found)
        };
        let mut counts = vec![0.0; wanted[0].len().div_ceil(side) * across];
        let windows = 0..self.height().div_ceil(self.layout.window[0]) * self.across();
        for found in windows.into_par_iter().map(gather).collect::<Vec<_>>() {
            found?.into_iter().for_each(|(block, sum)| counts[block] += sum);
        }
        let span = |k: usize, place: usize| {
            wanted[k].start + place * side..wanted[k].end.min(wanted[k].start + (place + 1) * side)
        };
        Ok(counts
            .into_iter()
            .enumerate()
            .filter(|own| own.1 > 0.0)
            .map(|(block, count)| ([span(0, block / across), span(1, block % across)], count))
            .collect())
    }
}

/// One window with its running sums. The last of a band takes in all that lies east of it.
struct Window<'a> {
    grid: &'a Grid,
    rows: Range<usize>,
    columns: Range<usize>,
    sums: &'a [f64],
    starts: &'a [f64],
}

impl Window<'_> {
    /// ∫ F dy along a run's part in it, cell by cell.
    fn integral(&self, run: &Run<'_>) -> f64 {
        let (grid, curve) = (self.grid, run.curve);
        let GridLayout { west, step, width, ref lines, .. } = grid.layout;
        let side = |column: usize| west + step * column as f64;
        let [first, last] = [self.rows.start, self.rows.end - 1].map(|row| grid.turned(row));
        let (lowest, highest) = (first.min(last), first.max(last));
        let east = if self.columns.end == width { f64::INFINITY } else { side(self.columns.end) };
        let ends = run.clipped(run.ends, 1, [lines[lowest], lines[highest + 1]]);
        let Some([mut from, end]) =
            ends.and_then(|ends| run.clipped(ends, 0, [side(self.columns.start), east]))
        else {
            return 0.0;
        };

        let moment = curve.moment();
        let most = self.columns.end - usize::from(self.columns.end < width);
        let column_of = |node: Node| {
            (grid.column_at(curve.base.x + node.at[0]).max(0) as usize)
                .clamp(self.columns.start, most)
        };
        let (mut sum, mut before, mut column) = (0.0, moment.at(from.t), column_of(from));
        for row in grid.row_at(curve.base.y + from.at[1]).clamp(lowest, highest)..=highest {
            let top = lines[row + 1] - curve.base.y;
            let is_last = end.at[1] <= top || row == highest;
            let to = if is_last { end } else { curve.reaching(1, top, [from, end]) };
            let place = grid.turned(row) - self.rows.start;
            let sums = &self.sums[place * self.columns.len()..][..self.columns.len()];
            let (mut in_row, target) =
                (self.starts[place] * (to.at[1] - from.at[1]), column_of(to));
            loop {
                let line = side(column + usize::from(target > column)) - curve.base.x;
                let next = if column == target { to } else { curve.reaching(0, line, [from, to]) };
                let (local, after, rise) =
                    (column - self.columns.start, moment.at(next.t), next.at[1] - from.at[1]);
                let running = local.checked_sub(1).map_or(0.0, |previous| sums[previous]);
                let count = sums.get(local).map_or(0.0, |own| own - running);
                in_row += running * rise
                    + count * (after - before + (curve.base.x - side(column)) * rise) / step;
                (from, before) = (next, after);
                if column == target {
                    break;
                }
                column = if target > column { column + 1 } else { column - 1 };
            }
            // A row that lies beyond a pole has no height.
            sum += if lines[row + 1] > lines[row] {
                in_row / (lines[row + 1] - lines[row])
            } else {
                0.0
            };
            if is_last {
                break;
            }
        }
        run.sign * sum
    }
}
