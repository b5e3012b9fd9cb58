//! A raster of counts, each spread evenly over its cell.
//!
//! It is read in *windows*, so memory does not grow with it. A first pass keeps each row's running
//! sum at the windows' west sides. After that, only the windows that an outline crosses are read
//! again.

use std::ops::Range;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use geom_core::kernel::numeric::Sum;
use geom_core::{Context, MethodError, Rect};
use rayon::prelude::*;

use super::curve::Run;
use super::window::{GridLayout, Lattice, Window};

/// A raster with no more cells than this is kept once it is read, in 128 MB.
const MOST_KEPT: usize = 1 << 24;

/// Of a larger one that is searched, the windows that were read last are kept, in 512 MB.
const MOST_RECENT: usize = 1 << 26;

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

/// A raster of counts.
pub struct Grid {
    cells: Box<dyn Cells>,
    lattice: Lattice,
    index: OnceLock<Index>,
    is_searched: AtomicBool,
    /// Windows with their numbers, the one that was used last at the end.
    recent: Mutex<Vec<(usize, Arc<Vec<f64>>)>>,
}

struct Index {
    /// For each window, the running sum at the west side of each of its rows.
    starts: Vec<Vec<f64>>,
    /// The weight below each line.
    below: Vec<f64>,
    /// The greatest weight in a row, for each unit of its height.
    densest: f64,
    kept: Vec<Option<Arc<Vec<f64>>>>,
    /// The greatest density of a cell.
    peak: f64,
}

impl Grid {
    /// The raster with these cells, of which none is read yet.
    pub fn new(cells: Box<dyn Cells>, layout: GridLayout) -> Self {
        Self {
            cells,
            lattice: Lattice::new(layout),
            index: OnceLock::new(),
            is_searched: false.into(),
            recent: Mutex::default(),
        }
    }

    /// Its rows and its columns.
    pub fn size(&self) -> [usize; 2] {
        [self.lattice.height(), self.lattice.width]
    }

    pub(super) fn bounds(&self) -> Rect {
        self.lattice.bounds()
    }

    /// Has it keep the windows that it has read lately.
    pub(super) fn expect_search(&self) {
        self.is_searched.store(true, Ordering::Relaxed);
    }

    /// Shows `visit` one of its windows.
    pub(super) fn with_window<T>(
        &self,
        number: usize,
        visit: impl FnOnce(&Window<'_>) -> T,
    ) -> Result<T, MethodError> {
        let (index, [rows, columns]) = (self.index(), self.lattice.extent(number));
        let sums = match &index.kept[number] {
            Some(sums) => sums,
            None if self.is_searched.load(Ordering::Relaxed) => &self.recall(number)?,
            None => &Arc::new(self.load(number)?),
        };
        Ok(visit(&Window {
            lattice: &self.lattice,
            rows,
            columns,
            sums,
            starts: &index.starts[number],
        }))
    }

    fn recall(&self, number: usize) -> Result<Arc<Vec<f64>>, MethodError> {
        let recent = || self.recent.lock().unwrap_or_else(PoisonError::into_inner);
        let known = recent().iter().rfind(|own| own.0 == number).map(|own| own.1.clone());
        let sums = known.map_or_else(|| self.load(number).map(Arc::new), Ok)?;
        let mut recent = recent();
        recent.retain(|own| own.0 != number);
        if recent.len() * self.lattice.window[0] * self.lattice.window[1] > MOST_RECENT {
            recent.remove(0);
        }
        recent.push((number, sums.clone()));
        Ok(sums)
    }

    pub(super) fn lattice(&self) -> &Lattice {
        &self.lattice
    }

    pub(super) fn peak(&self) -> f64 {
        self.index().peak
    }

    /// A window's running sums along each row, from its own west side to each cell's east side.
    fn load(&self, window: usize) -> Result<Vec<f64>, MethodError> {
        let [rows, columns] = self.lattice.extent(window);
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
        let count = self.lattice.windows();
        let (meter, keeps) =
            (context.meter(count as u64), self.lattice.height() * self.lattice.width <= MOST_KEPT);
        let read = |window| {
            context.check_cancelled()?;
            let (sums, [rows, columns]) = (self.load(window)?, self.lattice.extent(window));
            let (wide, lattice) = (columns.len(), &self.lattice);
            let peak = Window { lattice, rows, columns, sums: &sums, starts: &[] }.peak();
            meter.advance(1)?;
            Ok((
                sums.chunks(wide).map(|row| row[wide - 1]).collect::<Vec<_>>(),
                (keeps.then(|| Arc::new(sums)), peak),
            ))
        };
        // Collected first, so that of several errors it is always the first that is given.
        let windows: Vec<Result<_, MethodError>> =
            (0..count).into_par_iter().with_max_len(1).map(read).collect();
        let (mut starts, (kept, peaks)): (Vec<_>, (_, Vec<f64>)) =
            windows.into_iter().collect::<Result<Vec<_>, _>>()?.into_iter().unzip();
        let mut totals = vec![0.0; self.lattice.height()];
        for (window, sums) in starts.iter_mut().enumerate() {
            for (row, sum) in self.lattice.extent(window)[0].clone().zip(sums) {
                let total = &mut totals[self.lattice.turned(row)];
                *total += std::mem::replace(sum, *total);
            }
        }
        let heights = self.lattice.lines.windows(2).map(|pair| pair[1] - pair[0]);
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
            peak: peaks.into_iter().fold(0.0, f64::max),
        });
        Ok(())
    }

    fn index(&self) -> &Index {
        self.index.get().expect("a grid is prepared before it is asked")
    }

    pub(super) fn densest(&self) -> f64 {
        self.index().densest
    }

    pub(super) fn below(&self, y: f64) -> f64 {
        let (row, below, lines) =
            (self.lattice.row_at(y), &self.index().below, &self.lattice.lines);
        let share = if y >= lines[row + 1] {
            1.0
        } else {
            ((y - lines[row]) / (lines[row + 1] - lines[row])).max(0.0)
        };
        below[row] + share * (below[row + 1] - below[row])
    }

    /// ∫ F dy along each run.
    pub(super) fn integrals(
        &self,
        runs: &[Run<'_>],
        context: &Context,
    ) -> Result<Vec<f64>, MethodError> {
        /// With fewer runs in a window, one thread does them all.
        const RUNS_TO_SHARE: usize = 2048;
        let mut pairs = Vec::with_capacity(runs.len());
        for (place, run) in (0u32..).zip(runs) {
            self.lattice.windows_for(run.bounds(), |window| pairs.push((window as u32, place)));
        }
        pairs.sort_by_key(|pair| pair.0);
        let lists: Vec<_> = pairs.chunk_by(|a, b| a.0 == b.0).collect();
        let meter = context.meter(lists.len() as u64);
        let solve = |list: &&[(u32, u32)]| {
            let found = self.with_window(list[0].0 as usize, |window| {
                let along = |&(_, place): &(u32, u32)| window.integral(&runs[place as usize]);
                list.par_iter().with_min_len(RUNS_TO_SHARE).map(along).collect::<Vec<f64>>()
            });
            meter.advance(1).and(found)
        };
        // A search asks of a few runs at a time, which threads would only slow.
        let is_slight = runs.len() < RUNS_TO_SHARE && self.is_searched.load(Ordering::Relaxed);
        let found: Vec<_> = if is_slight {
            lists.iter().map(solve).collect()
        } else {
            lists.par_iter().with_max_len(1).map(solve).collect()
        };
        let mut integrals = vec![0.0; runs.len()];
        for (list, found) in lists.iter().zip(found) {
            list.iter()
                .zip(found?)
                .for_each(|(&(_, place), integral)| integrals[place as usize] += integral);
        }
        Ok(integrals)
    }

    /// Shows `visit` each stretch of a run, by its curve's t, with the density there.
    pub(super) fn profile(
        &self,
        run: &Run<'_>,
        mut visit: impl FnMut([f64; 2], f64),
    ) -> Result<(), MethodError> {
        let mut windows = Vec::new();
        self.lattice.windows_for(run.bounds(), |window| windows.push(window));
        windows.into_iter().try_for_each(|number| {
            self.with_window(number, |window| window.profile(run, &mut visit))
        })
    }

    /// The counts in blocks of cells about a part of its plane. There are at most about `most` blocks, and those that count nothing are left
    /// out.
    ///
    /// # Errors
    /// The cells cannot be read.
    pub fn blocks(&self, within: Rect, most: usize) -> Result<Vec<Block>, MethodError> {
        let rows =
            [within.min.y, within.max.y].map(|y| self.lattice.turned(self.lattice.row_at(y)));
        let columns = [within.min.x, within.max.x]
            .map(|x| self.lattice.column_at(x).clamp(0, self.lattice.width as isize - 1) as usize);
        let wanted = [rows[0].min(rows[1])..rows[0].max(rows[1]) + 1, columns[0]..columns[1] + 1];
        let side =
            ((wanted[0].len() * wanted[1].len()) as f64 / most as f64).sqrt().ceil() as usize;
        let across = wanted[1].len().div_ceil(side);
        let gather = |window: usize| {
            let extent = self.lattice.extent(window);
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
        let windows = 0..self.lattice.windows();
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
