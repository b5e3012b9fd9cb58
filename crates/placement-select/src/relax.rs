//! The Lagrangian bound, which at its best is that of the linear programme.
//!
//! Give each demand a *price* of at most its weight, and call the sum of a site's prices its
//! *value*. A choice collects the price of every demand that it covers at least once. So p sites
//! leave at least the sum of all prices, less the p largest values. That bounds the weight for a
//! count, and the count for a weight. A demand that is too heavy to be left may have any price.
//!
//! That holds for any prices. A subgradient ascent finds good ones.

use crate::clock::Clock;
use crate::instance::Instance;
use crate::record::{Aim, Record};

/// Prices, and what they prove.
#[derive(Clone)]
pub(crate) struct Relaxation {
    pub(crate) prices: Vec<f64>,
    /// No choice costs less.
    pub(crate) bound: f64,
    /// For each site, how much the bound rises if it must be taken; or, if negative, left.
    pub(crate) reduced_costs: Vec<f64>,
    /// How often the ascent took each site lately, which tends to the linear programme's solution.
    pub(crate) usage: Vec<f64>,
    /// The best choice that it came across and that meets the aim, with the weight that it leaves.
    pub(crate) seen: Option<(Vec<u32>, i64)>,
    pub(crate) work: u64,
}

/// How long and how boldly to climb.
#[derive(Clone, Copy)]
pub(crate) struct Ascent {
    pub(crate) steps: usize,
    /// The first step's share of the way to the target, and the last's.
    pub(crate) strides: [f64; 2],
    /// The cost of a known choice.
    pub(crate) target: f64,
    /// It ends once the bound is above this.
    pub(crate) enough: f64,
}

/// Climbs from the first prices, towards a record's cost less a `grain`.
pub(crate) fn from_scratch(
    instance: &Instance,
    record: &Record,
    grain: i64,
    steps: usize,
    clock: &Clock<'_>,
) -> Relaxation {
    let ascent = Ascent {
        steps,
        strides: [8.0, 0.3],
        target: record.cost() as f64,
        enough: (record.cost() - grain) as f64,
    };
    relax(
        instance,
        record.aim,
        instance.weights.iter().map(|&weight| 0.5 * weight as f64).collect(),
        ascent,
        clock,
    )
}

/// The relaxed problem at one set of prices.
struct Relaxed<'a> {
    instance: &'a Instance,
    aim: Aim,
    values: Vec<f64>,
    /// The sites that it takes, with their values.
    taken: Vec<(f64, u32)>,
    /// The least value of those, and the greatest of the others; for a count as the cost, both are
    /// the first.
    margins: [f64; 2],
    /// The weight that a unit of cost stands for.
    rate: f64,
    /// For each demand, 1 less how often it is covered.
    lacks: Vec<f64>,
    uncovered: i64,
}

impl Relaxed<'_> {
    /// Solves it, and returns the bound. A count need not be followed past the `target`.
    fn solve(&mut self, prices: &[f64], target: f64) -> f64 {
        /// The sums' rounding is well under this share of their terms.
        const ROUNDING: f64 = 1e-12;
        let Instance { weights, covers, beyond, .. } = self.instance;
        self.values.clear();
        self.values.extend(covers.iter().map(|own| sum_at(prices, own)));
        self.taken.clear();
        self.taken.extend(self.values.iter().copied().zip(0..));
        let falling = |a: &(f64, u32), b: &(f64, u32)| b.0.total_cmp(&a.0);
        let count = if let Aim::Count(count) = self.aim { count } else { target as usize };
        let next = (count < self.taken.len())
            .then(|| self.taken.select_nth_unstable_by(count, falling).1.0);
        self.taken.truncate(count);
        let sum = (1.0 - ROUNDING) * prices.iter().sum::<f64>();
        let bound = match self.aim {
            Aim::Count(_) => {
                self.margins = [
                    self.taken.iter().map(|own| own.0).fold(f64::INFINITY, f64::min),
                    next.unwrap_or(0.0),
                ];
                *beyond as f64 + sum - self.taken.iter().map(|own| own.0).sum::<f64>()
            }
            Aim::Leave(most) => {
                self.taken.sort_unstable_by(falling);
                let (mut left, mut count) = (sum - (most - beyond) as f64, 0);
                while count + 1 < self.taken.len()
                    && self.taken[count].0 < left
                    && self.taken[count + 1].0 > 0.0
                {
                    left -= self.taken[count].0;
                    count += 1;
                }
                self.rate = self.taken[count].0.max(ROUNDING * sum).max(1e-100);
                self.margins = [self.rate; 2];
                self.taken.truncate(count + 1);
                count as f64 + left / self.rate
            }
        };
        self.lacks.fill(1.0);
        self.taken
            .iter()
            .flat_map(|own| &covers[own.1 as usize])
            .for_each(|&demand| self.lacks[demand as usize] -= 1.0);
        self.uncovered = beyond
            + weights
                .iter()
                .zip(&self.lacks)
                .map(|(&weight, &lack)| if lack > 0.0 { weight } else { 0 })
                .sum::<i64>();
        if let (Aim::Leave(_), Some(last)) = (self.aim, self.taken.last()) {
            // Only a part of the last site is needed.
            let spare = (self.taken.len() as f64 - bound).clamp(0.0, 1.0);
            covers[last.1 as usize].iter().for_each(|&demand| self.lacks[demand as usize] += spare);
        }
        bound
    }
}

/// The sum of the numbers at these places, in four chains that the processor can overlap.
#[inline]
fn sum_at(numbers: &[f64], places: &[u32]) -> f64 {
    let (fours, rest) = places.as_chunks::<4>();
    let [a, b, c, d] = fours
        .iter()
        .fold([0.0; 4], |sums, four| std::array::from_fn(|k| sums[k] + numbers[four[k] as usize]));
    rest.iter().fold((a + b) + (c + d), |sum, &place| sum + numbers[place as usize])
}

/// Climbs from these prices, along a running mean of the subgradients.
pub(crate) fn relax(
    instance: &Instance,
    aim: Aim,
    mut prices: Vec<f64>,
    ascent: Ascent,
    clock: &Clock<'_>,
) -> Relaxation {
    /// The share of the last direction that the next keeps.
    const MEMORY: f64 = 0.8;
    /// A price of 0 moves like one that is this share of the mean.
    const FLOOR: f64 = 0.3;
    let count = instance.weights.len();
    let mut relaxed = Relaxed {
        instance,
        aim,
        values: Vec::new(),
        taken: Vec::new(),
        margins: [1.0; 2],
        lacks: vec![0.0; count],
        uncovered: 0,
        rate: 1.0,
    };
    let mut best = Relaxation {
        prices: Vec::new(),
        bound: f64::NEG_INFINITY,
        reduced_costs: Vec::new(),
        usage: vec![0.0; instance.sites()],
        seen: None,
        work: 0,
    };
    let heaviest = if let Aim::Leave(most) = aim { most as f64 } else { ascent.target }
        - instance.beyond as f64;
    let ceilings: Vec<f64> = instance
        .weights
        .iter()
        .map(|&weight| if weight as f64 > heaviest { f64::INFINITY } else { weight as f64 })
        .collect();
    prices.iter_mut().zip(&ceilings).for_each(|(price, &ceiling)| *price = price.min(ceiling));
    let mut direction = vec![0.0; count];
    let mut uses = 0.0;
    for step in 0..ascent.steps {
        let bound = relaxed.solve(&prices, ascent.target);
        best.work += (instance.covers.size() / 2 + 8 * count + 12 * instance.sites()) as u64;
        if bound > best.bound {
            let [least, next] = relaxed.margins;
            best.bound = bound;
            best.prices.clone_from(&prices);
            best.reduced_costs.clear();
            best.reduced_costs.extend(relaxed.values.iter().map(
                |&value| if value >= least { next - value } else { least - value } / relaxed.rate,
            ));
        }
        let is_best = match (aim, &best.seen) {
            (Aim::Count(_), seen) => seen.as_ref().is_none_or(|seen| relaxed.uncovered < seen.1),
            (Aim::Leave(most), seen) => {
                relaxed.uncovered <= most
                    && seen.as_ref().is_none_or(|seen| relaxed.taken.len() < seen.0.len())
            }
        };
        if is_best {
            best.seen = Some((relaxed.taken.iter().map(|own| own.1).collect(), relaxed.uncovered));
        }
        relaxed.taken.iter().for_each(|own| best.usage[own.1 as usize] += (step + 1) as f64);
        uses += (step + 1) as f64;
        if best.bound > ascent.enough || clock.is_late() {
            break;
        }

        // A price moves in proportion to its size, as weights may differ by many orders.
        let mean = prices.iter().sum::<f64>() / count as f64;
        let scale = |price: f64, ceiling: f64| (price + FLOOR * mean).min(ceiling);
        let mut steepness = 0.0;
        for ((way, &lack), (&price, &ceiling)) in
            direction.iter_mut().zip(&relaxed.lacks).zip(prices.iter().zip(&ceilings))
        {
            *way = MEMORY * *way + (1.0 - MEMORY) * lack;
            let is_held = if lack > 0.0 { price >= ceiling } else { price <= 0.0 };
            steepness += if is_held { 0.0 } else { scale(price, ceiling) * lack * lack };
        }
        if steepness == 0.0 {
            break;
        }
        let [first, last] = ascent.strides;
        let stride = first * (last / first).powf(step as f64 / ascent.steps as f64);
        let length = stride * (ascent.target - best.bound.max(0.0)) * relaxed.rate / steepness;
        for ((price, way), &ceiling) in prices.iter_mut().zip(&direction).zip(&ceilings) {
            *price = (*price + length * scale(*price, ceiling) * way).max(0.0).min(ceiling);
        }
    }
    best.usage.iter_mut().for_each(|usage| *usage /= uses);
    best
}
