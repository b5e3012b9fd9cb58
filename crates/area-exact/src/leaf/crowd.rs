//! Finds the few neighbours that matter to a circle in a crowd.
//!
//! Along a track, thousands of nearly equal disks overlap a circle, and each cuts off a little more
//! of it than the last. Sectors are too coarse to tell them apart. So a *window*, an arc outside
//! which nothing can show, is narrowed from both ends instead.
//!
//! Take a circle of radius r, and a disk of radius R at the offset o from it. The disk covers the
//! circle's point in the direction u if o·u > h, where h = (|o|² + r² − R²) / 2r. Within the window
//! from a to b, u = v / |v| with v = a + t(b − a), so the test is o·v > h|v|. As |v| lies between
//! 1 and its value q at the middle, the disk surely covers what has o·v > max(h, hq), and cannot
//! cover what has o·v < min(h, hq). Both are linear in t, and close in on each other quadratically
//! as the window narrows.
//!
//! The `limit` disks that surely cover the longest stretches from one end move that end, and are
//! kept. So are all that may touch what is left. With those alone, the depth is right in the last
//! window and at the limit in the rest of the first, so no false arc appears.

use fearless_simd::{Simd, f64x8, mask32x8, prelude::*, u32x8};
use geom_core::Vector;
use geom_core::kernel::arrangement::Disk;

use super::disks::Disks;
use super::sectors::Sectors;
use crate::lanes::{LANES, grow, lanes};

/// The tests allow this share of their terms for rounding, which is some hundreds of roundings.
const MARGIN: f64 = 1e-13;
/// A window is narrowed at most this often.
const MOST_PASSES: usize = 5;

/// Unit vectors to the ends of an arc of at most a right angle, anticlockwise.
pub(super) type Window = [Vector; 2];

/// Room to work, kept from one circle to the next.
#[derive(Default)]
pub(super) struct Crowd {
    /// For each disk that may touch the window: the x and y of o, h, and the rounding margin.
    columns: [Vec<f64>; 4],
    numbers: Vec<u32>,
    count: usize,
    /// How far from each end of the window, as a share of it, each of those disks surely covers.
    reaches: [Vec<f64>; 2],
    ranked: Vec<f64>,
    /// A bit for each of the leaf's disks that is kept.
    kept: Vec<u64>,
}

/// The window of a circle that holds all of it within `reach` of the frame's origin.
#[inline(always)]
pub(super) fn window_towards_origin(disk: &Disk, reach: f64) -> Window {
    let scale = 1.0 / disk.center.to_vector().length();
    let (inwards, sine) = (disk.center.to_vector() * -scale, reach * scale);
    let (along, across) = (inwards * (1.0 - sine * sine).sqrt(), inwards.left() * sine);
    [along - across, along + across]
}

/// With no more neighbours than this, narrowing costs more than it saves.
#[inline(always)]
pub(super) fn few(limit: usize) -> usize {
    limit.saturating_mul(2).saturating_add(6)
}

impl Crowd {
    /// Writes from `start` on the disks that matter to a circle within a window, out of all in the
    /// leaf, and returns where they end. None if nothing there can show.
    #[inline(always)]
    pub(super) fn among_all<S: Simd>(
        &mut self,
        simd: S,
        disks: &Disks,
        own: usize,
        window: Window,
        limit: usize,
        (list, start): (&mut Vec<u32>, usize),
    ) -> Option<usize> {
        self.reserve(disks.len(), disks.len());
        let disk = disks.rounded(own);
        for first in (0..disks.len()).step_by(8) {
            self.store(simd, &disk, first, disks.eight(simd, first));
            (u32x8::from_slice(simd, &LANES[..8]) + first as u32)
                .store_slice(&mut self.numbers[first..first + 8]);
        }
        self.count = disks.len();
        self.blank(own..own + 1);
        self.narrow(simd, window, limit).then(|| self.write_kept(list, start))
    }

    /// The same within the `open` sectors, out of the disks in `list[range]`, which it replaces.
    #[inline(always)]
    pub(super) fn among<S: Simd>(
        &mut self,
        simd: S,
        disks: &Disks,
        own: usize,
        open: Sectors,
        limit: usize,
        (list, range): (&mut Vec<u32>, std::ops::Range<usize>),
    ) -> Option<usize> {
        self.reserve(disks.len(), range.len());
        let (disk, mut shows) = (disks.rounded(own), false);
        let [xs, ys, radii] = disks.columns();
        for window in open.windows() {
            for (first, numbers) in (0..).step_by(8).zip(list[range.clone()].chunks(8)) {
                let mut eight = [[0.0; 8]; 3];
                for (lane, &number) in numbers.iter().enumerate() {
                    (eight[0][lane], eight[1][lane], eight[2][lane]) =
                        (xs[number as usize], ys[number as usize], radii[number as usize]);
                }
                let eight = [
                    f64x8::load_array(simd, eight[0]),
                    f64x8::load_array(simd, eight[1]),
                    f64x8::load_array(simd, eight[2]),
                ];
                self.store(simd, &disk, first, eight);
            }
            self.numbers[..range.len()].copy_from_slice(&list[range.clone()]);
            self.count = range.len();
            shows |= self.narrow(simd, window, limit);
        }
        shows.then(|| self.write_kept(list, range.start))
    }

    #[inline(always)]
    fn reserve(&mut self, disks: usize, count: usize) {
        self.columns
            .iter_mut()
            .chain(&mut self.reaches)
            .for_each(|column| grow(column, count + 16));
        grow(&mut self.numbers, count + 16);
        self.kept.clear();
        self.kept.resize(disks.div_ceil(64), 0);
    }

    #[inline(always)]
    fn store<S: Simd>(&mut self, _: S, own: &Disk, first: usize, [x, y, radius]: [f64x8<S>; 3]) {
        let (dx, dy, scale) = (x - own.center.x, y - own.center.y, 0.5 / own.radius);
        let (squared, radii) = (dx * dx + dy * dy, (-radius + own.radius) * (radius + own.radius));
        let margin = (dx.abs() + dy.abs() + (squared + radii.abs()) * scale) * MARGIN;
        let [dxs, dys, heights, margins] = &mut self.columns;
        dx.store_slice(&mut dxs[first..first + 8]);
        dy.store_slice(&mut dys[first..first + 8]);
        ((squared + radii) * scale).store_slice(&mut heights[first..first + 8]);
        margin.store_slice(&mut margins[first..first + 8]);
    }

    /// Makes these places hold disks that touch nothing.
    #[inline(always)]
    fn blank(&mut self, places: std::ops::Range<usize>) {
        for (column, value) in self.columns.iter_mut().zip([0.0, 0.0, 1.0, 0.0]) {
            column[places.clone()].fill(value);
        }
    }

    #[inline(always)]
    fn eight<S: Simd>(&self, simd: S, first: usize) -> [f64x8<S>; 4] {
        let [dxs, dys, heights, margins] = &self.columns;
        let at = first..first + 8;
        [
            f64x8::from_slice(simd, &dxs[at.clone()]),
            f64x8::from_slice(simd, &dys[at.clone()]),
            f64x8::from_slice(simd, &heights[at.clone()]),
            f64x8::from_slice(simd, &margins[at]),
        ]
    }

    /// Keeps the disks that matter within a window, and says whether any of it may show.
    #[inline(always)]
    fn narrow<S: Simd>(&mut self, simd: S, mut window: Window, limit: usize) -> bool {
        for _ in 0..MOST_PASSES {
            self.blank(self.count..self.count + 8);
            let [from, to] = window;
            let middle = 0.5 * (from + to).length();
            let longest = self.find_reaches(simd, window, middle);
            let cut = [self.cut(simd, 0, longest[0], limit), self.cut(simd, 1, longest[1], limit)];
            if cut[0] + cut[1] > 1.0 {
                return false;
            }
            let ends = [from + (to - from) * cut[0], to + (from - to) * cut[1]];
            self.retain_touching(simd, ends, middle);
            if self.count <= few(limit) || cut[0] + cut[1] < 0.25 {
                break;
            }
            window = ends.map(|end| end * (1.0 / end.length()));
        }
        self.numbers[..self.count]
            .iter()
            .for_each(|&number| self.kept[number as usize / 64] |= 1 << (number % 64));
        true
    }

    /// Fills in the reaches, and returns the longest from each end. One of 2 is the whole window.
    #[inline(always)]
    fn find_reaches<S: Simd>(&mut self, simd: S, [from, to]: Window, middle: f64) -> [f64; 2] {
        let zero = f64x8::splat(simd, 0.0);
        let mut longest = [zero; 2];
        for first in (0..self.count).step_by(8) {
            let [dx, dy, height, margin] = self.eight(simd, first);
            let bar = height.max(height * middle) + margin;
            let (start, end) = (dx * from.x + dy * from.y - bar, dx * to.x + dy * to.y - bar);
            let (at_start, at_end) = (start.simd_gt(0.0), end.simd_gt(0.0));
            let share =
                (at_start & at_end).select(zero + 2.0, start.max(end) / (start - end).abs());
            let reaches = [at_start.select(share, zero), at_end.select(share, zero)];
            for side in 0..2 {
                reaches[side].store_slice(&mut self.reaches[side][first..first + 8]);
                longest[side] = longest[side].max(reaches[side]);
            }
        }
        [longest[0].reduce_max(), longest[1].reduce_max()]
    }

    /// The share of the window that `limit` disks cover from one end. It keeps those disks.
    #[inline(always)]
    fn cut<S: Simd>(&mut self, simd: S, side: usize, longest: f64, limit: usize) -> f64 {
        let reaches = &self.reaches[side];
        let mut cut = longest;
        if limit > 1 {
            self.ranked.clear();
            self.ranked.extend(reaches[..self.count].iter().filter(|&&reach| reach > 0.0));
            let Some(rank) = self.ranked.len().checked_sub(limit) else { return 0.0 };
            cut = *self.ranked.select_nth_unstable_by(rank, f64::total_cmp).1;
        }
        // Of those that tie at the cut, as all that cover the whole window do, `limit` are enough.
        let mut ties = 0;
        for first in (0..if cut > 0.0 { self.count } else { 0 }).step_by(8) {
            for place in
                lanes(f64x8::from_slice(simd, &reaches[first..first + 8]).simd_ge(cut).to_bitmask())
            {
                let (number, is_tied) =
                    (self.numbers[first + place], reaches[first + place] == cut);
                self.kept[number as usize / 64] |=
                    u64::from(!is_tied || ties < limit) << (number % 64);
                ties += usize::from(is_tied);
            }
        }
        cut
    }

    /// Drops the disks that cannot cover anything between these two values of v.
    #[inline(always)]
    fn retain_touching<S: Simd>(&mut self, simd: S, [from, to]: [Vector; 2], middle: f64) {
        let mut count = 0;
        for first in (0..self.count).step_by(8) {
            let eight @ [dx, dy, height, margin] = self.eight(simd, first);
            let most = (dx * from.x + dy * from.y).max(dx * to.x + dy * to.y);
            let touches = (most + margin).simd_ge(height.min(height * middle));
            let bits = touches.to_bitmask();
            if bits != 0 {
                for (column, values) in self.columns.iter_mut().zip(eight) {
                    values.compress(touches).store_slice(&mut column[count..count + 8]);
                }
                let numbers = u32x8::from_slice(simd, &self.numbers[first..first + 8]);
                numbers
                    .compress(mask32x8::from_bitmask(simd, bits))
                    .store_slice(&mut self.numbers[count..count + 8]);
                count += bits.count_ones() as usize;
            }
        }
        self.count = count;
    }

    #[inline(always)]
    fn write_kept(&self, list: &mut Vec<u32>, mut end: usize) -> usize {
        for (word, &bits) in self.kept.iter().enumerate() {
            grow(list, end + 64);
            for lane in lanes(bits) {
                list[end] = (64 * word + lane) as u32;
                end += 1;
            }
        }
        end
    }
}
