//! A leaf's disks in its own frame, as columns, in an order in which each 16 lie together.

use fearless_simd::{Simd, f64x8, prelude::*};
use geom_core::kernel::arrangement::Disk;
use geom_core::{Circle, Point, Rect, Vector};

use crate::lanes::cell_of;

/// The order runs along upright strips, up one and down the next. A strip has this many steps for
/// each of its widths.
const STEPS: f64 = 4.0;

#[derive(Default)]
pub(crate) struct Disks {
    /// Each one's place among the job's circles.
    pub(crate) numbers: Vec<u32>,
    /// x, y and the radius, filled up with zeros to a multiple of 16.
    columns: [Vec<f64>; 3],
    /// Each [`Disk::residual`], or nothing if none has one.
    residuals: Vec<Option<Vector>>,
    /// How many equal circles each stands for, or nothing if none stands for several.
    copies: Vec<i32>,
    keys: Vec<u32>,
    starts: Vec<u32>,
}

impl Disks {
    /// Takes the circles with these `numbers`, for an answer of the size `extent`.
    pub(crate) fn load(&mut self, circles: &[Circle], numbers: &[u32], rect: Rect, extent: f64) {
        self.sort(circles, numbers, rect);
        self.residuals.clear();
        for column in &mut self.columns {
            column.truncate(numbers.len());
            column.resize(numbers.len().next_multiple_of(16), 0.0);
        }
        let [xs, ys, radii] = self.columns.each_mut().map(|column| &mut column[..numbers.len()]);
        for (own, &number) in self.numbers[..numbers.len()].iter().enumerate() {
            let disk = Disk::within(&circles[number as usize], rect.center(), extent);
            (xs[own], ys[own], radii[own]) = (disk.center.x, disk.center.y, disk.radius);
            if disk.residual.is_some() {
                self.residuals.resize(numbers.len(), None);
                self.residuals[own] = disk.residual;
            }
        }
    }

    /// Notes how many circles each of the job's stands for.
    pub(crate) fn count_copies(&mut self, copies: &[u32]) {
        self.copies.clear();
        if !copies.is_empty() && self.numbers.iter().any(|&number| copies[number as usize] > 1) {
            self.copies.extend(self.numbers.iter().map(|&number| copies[number as usize] as i32));
        }
    }

    #[inline(always)]
    pub(crate) fn has_copies(&self) -> bool {
        !self.copies.is_empty()
    }

    #[inline(always)]
    pub(crate) fn copies(&self, own: usize) -> i32 {
        self.copies.get(own).copied().unwrap_or(1)
    }

    fn sort(&mut self, circles: &[Circle], numbers: &[u32], rect: Rect) {
        self.numbers.clear();
        self.numbers.extend_from_slice(numbers);
        let blocks = (numbers.len() / 16) as f64;
        // So few blocks all reach each other anyway.
        if blocks < 3.0 {
            return;
        }
        let strips = (blocks * rect.width() / rect.height()).sqrt().round().clamp(1.0, blocks);
        let steps = (STEPS * blocks / strips).ceil();
        let across = strips / rect.width();
        let up = steps / rect.height();
        let length = steps as u32;
        self.keys.clear();
        self.keys.extend(numbers.iter().map(|&number| {
            let offset = circles[number as usize].center() - rect.min;
            let (strip, step) = (cell_of(offset.x * across, strips), cell_of(offset.y * up, steps));
            strip * length + if strip % 2 == 0 { step } else { length - 1 - step }
        }));
        self.starts.clear();
        self.starts.resize((strips * steps) as usize + 1, 0);
        let (starts, sorted) = (&mut self.starts[..], &mut self.numbers[..]);
        self.keys.iter().for_each(|&key| starts[key as usize + 1] += 1);
        (1..starts.len()).for_each(|key| starts[key] += starts[key - 1]);
        for (&key, &number) in self.keys.iter().zip(numbers) {
            sorted[starts[key as usize] as usize] = number;
            starts[key as usize] += 1;
        }
    }

    #[inline(always)]
    pub(crate) fn len(&self) -> usize {
        self.numbers.len()
    }

    /// Whether a disk is so large that all its crossings need double-double.
    #[inline(always)]
    pub(crate) fn has_giant(&self) -> bool {
        !self.residuals.is_empty()
    }

    #[inline(always)]
    pub(crate) fn get(&self, own: usize) -> Disk {
        Disk { residual: self.residuals.get(own).copied().flatten(), ..self.rounded(own) }
    }

    /// The disk, in a leaf that has no giant.
    #[inline(always)]
    pub(crate) fn rounded(&self, own: usize) -> Disk {
        let [xs, ys, radii] = &self.columns;
        Disk { center: Point::new(xs[own], ys[own]), radius: radii[own], residual: None }
    }

    /// The x, y and radius of all.
    #[inline(always)]
    pub(crate) fn columns(&self) -> [&[f64]; 3] {
        let [xs, ys, radii] = &self.columns;
        [&xs[..self.len()], &ys[..self.len()], &radii[..self.len()]]
    }

    /// The x, y and radius of the eight from `start`.
    #[inline(always)]
    pub(crate) fn eight<S: Simd>(&self, simd: S, start: usize) -> [f64x8<S>; 3] {
        let [xs, ys, radii] = &self.columns;
        [
            f64x8::from_slice(simd, &xs[start..start + 8]),
            f64x8::from_slice(simd, &ys[start..start + 8]),
            f64x8::from_slice(simd, &radii[start..start + 8]),
        ]
    }
}
