//! Paths with the accounts that they bound, to be weighed all at once.

use std::ops::Range;

use geom_core::kernel::earth::Chart;
use geom_core::kernel::numeric::Sum;
use geom_core::{Context, MethodError};

use super::path::Path;
use super::spread::Spread;

/// An *account* is a set whose weight is wanted, by its number.
#[derive(Default)]
pub(crate) struct Ledger {
    paths: Vec<Path>,
    entries: Vec<Entry>,
}

struct Entry {
    account: u32,
    paths: Range<u32>,
    /// 1 if the account's set is on their left, and −1 if it is on their right.
    sign: f32,
}

/// The weight in each account, and whether any reaches beyond a raster.
pub(crate) struct Weighed {
    pub(crate) weights: Vec<f64>,
    pub(crate) goes_beyond: bool,
}

impl Ledger {
    /// Notes a path, and returns its place.
    pub(crate) fn note(&mut self, path: Path) -> usize {
        self.paths.push(path);
        self.paths.len() - 1
    }

    /// Has the paths at these places bound an account.
    pub(crate) fn enter(&mut self, account: usize, paths: Range<usize>, sign: f64) {
        self.entries.push(Entry {
            account: account as u32,
            paths: paths.start as u32..paths.end as u32,
            sign: sign as f32,
        });
    }

    /// Notes a path with the accounts that it bounds, each with its sign.
    pub(crate) fn add(&mut self, path: Path, accounts: impl IntoIterator<Item = (usize, f64)>) {
        let (place, count) = (self.paths.len(), self.entries.len());
        accounts
            .into_iter()
            .for_each(|(account, sign)| self.enter(account, place..place + 1, sign));
        self.paths.extend((self.entries.len() > count).then_some(path));
    }

    pub(crate) fn append(&mut self, mut other: Self) {
        let shift = self.paths.len() as u32;
        self.paths.append(&mut other.paths);
        let shifted = |entry: Entry| Entry {
            paths: entry.paths.start + shift..entry.paths.end + shift,
            ..entry
        };
        self.entries.extend(other.entries.into_iter().map(shifted));
    }

    /// Gives each account another number.
    pub(crate) fn renumber(&mut self, number: impl Fn(usize) -> usize) {
        self.entries
            .iter_mut()
            .for_each(|entry| entry.account = number(entry.account as usize) as u32);
    }

    /// Each account's sum of its paths' terms. Entries for later accounts are passed over.
    fn sums(&self, terms: &[f64], count: usize) -> Vec<f64> {
        let running: Vec<Sum> = std::iter::once(0.0)
            .chain(terms.iter().copied())
            .scan(Sum::default(), |sum, term| {
                sum.add(term);
                Some(*sum)
            })
            .collect();
        let mut sums = vec![Sum::default(); count];
        for Entry { account, paths, sign } in &self.entries {
            let [first, end] = [paths.start, paths.end].map(|place| place as usize);
            let term = if end == first + 1 {
                terms[first]
            } else {
                running[end].value() - running[first].value()
            };
            sums.get_mut(*account as usize)
                .into_iter()
                .for_each(|sum| sum.add(f64::from(*sign) * term));
        }
        sums.into_iter().map(Sum::value).collect()
    }

    /// The weight in each account, given the accounts' `areas`. Strokes on the Earth lie on the
    /// `chart`.
    pub(crate) fn weigh(
        &self,
        spread: &Spread,
        chart: Option<&Chart>,
        areas: &[f64],
        context: &Context,
    ) -> Result<Weighed, MethodError> {
        let total = spread.total(&context.quiet())?;
        let integrals = spread.integrals(&self.paths, chart, context)?;
        let mut weights = self.sums(&integrals.weights, areas.len());
        if let Some(earth) = spread.earth() {
            for ((weight, share), area) in
                weights.iter_mut().zip(self.sums(&integrals.shares, areas.len())).zip(areas)
            {
                *weight += total * spread.laps(area / earth.area() - share);
            }
        }
        let resolution = spread.resolution(total, integrals.reach);
        for (weight, &area) in weights.iter_mut().zip(areas) {
            *weight = match *weight {
                own if own <= resolution || area <= 0.0 => 0.0,
                own if own >= total - resolution => total,
                own => own,
            };
        }
        Ok(Weighed { weights, goes_beyond: integrals.goes_beyond })
    }
}
