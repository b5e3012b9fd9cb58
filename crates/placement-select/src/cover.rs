//! A choice of sites that is being changed, with what each change would gain or lose.

use crate::instance::Instance;
use crate::record::Choice;

pub(crate) struct Cover<'a> {
    pub(crate) instance: &'a Instance,
    pub(crate) chosen: Vec<u32>,
    /// How many chosen sites cover each demand.
    counts: Vec<u32>,
    /// The uncovered weight that each site covers.
    pub(crate) gains: Vec<i64>,
    pub(crate) uncovered: i64,
    /// About how many numbers it has changed.
    pub(crate) work: u64,
}

impl<'a> Cover<'a> {
    /// A choice whose sites the instance has.
    pub(crate) fn of(instance: &'a Instance, choice: &Choice) -> Self {
        let chosen: Vec<u32> = choice.names.iter().map(|&name| instance.place_of(name)).collect();
        let mut counts = vec![0; instance.weights.len()];
        chosen
            .iter()
            .flat_map(|&site| &instance.covers[site as usize])
            .for_each(|&demand| counts[demand as usize] += 1);
        let (mut gains, mut uncovered) = (vec![0; instance.sites()], instance.beyond);
        for (demand, &weight) in
            instance.weights.iter().enumerate().filter(|own| counts[own.0] == 0)
        {
            uncovered += weight;
            instance.coverers[demand].iter().for_each(|&site| gains[site as usize] += weight);
        }
        Self { instance, chosen, counts, gains, uncovered, work: instance.covers.size() as u64 / 2 }
    }

    pub(crate) fn choice(&self) -> Choice {
        let names = self.chosen.iter().map(|&site| self.instance.names[site as usize]).collect();
        Choice { names, uncovered: self.uncovered }
    }

    /// Counts a site's demands as covered once more, or once less. The list of the chosen is the
    /// caller's to change.
    #[inline]
    pub(crate) fn count<const MORE: bool>(&mut self, site: u32) {
        let Instance { weights, covers, coverers, .. } = self.instance;
        for &demand in &covers[site as usize] {
            let count = &mut self.counts[demand as usize];
            *count = if MORE { *count + 1 } else { *count - 1 };
            if *count == u32::from(MORE) {
                let (weight, others) = (weights[demand as usize], &coverers[demand as usize]);
                let change = if MORE { -weight } else { weight };
                self.uncovered += change;
                others.iter().for_each(|&other| self.gains[other as usize] += change);
                self.work += 8 + others.len() as u64;
            }
        }
        self.work += 4 * covers[site as usize].len() as u64;
    }

    pub(crate) fn add(&mut self, site: u32) {
        self.count::<true>(site);
        self.chosen.push(site);
    }

    /// Takes out the site at this place among the chosen.
    pub(crate) fn remove(&mut self, place: usize) {
        let site = self.chosen.swap_remove(place);
        self.count::<false>(site);
    }

    /// The weight that a chosen site alone covers.
    pub(crate) fn loss(&self, site: u32) -> i64 {
        let alone = self.instance.covers[site as usize]
            .iter()
            .filter(|&&demand| self.counts[demand as usize] == 1);
        alone.map(|&demand| self.instance.weights[demand as usize]).sum()
    }

    /// Takes out the site that is missed least.
    pub(crate) fn remove_least(&mut self) {
        self.work += self
            .chosen
            .iter()
            .map(|&site| self.instance.covers[site as usize].len() as u64)
            .sum::<u64>();
        if let Some(place) =
            (0..self.chosen.len()).min_by_key(|&place| self.loss(self.chosen[place]))
        {
            self.remove(place);
        }
    }

    /// Takes out sites, the least missed first, while no more than `most` is left uncovered.
    pub(crate) fn shed(&mut self, most: i64) {
        use std::cmp::Reverse;
        // A loss only grows as others go, so one that is out of date is a lower bound.
        let mut queue: std::collections::BinaryHeap<_> =
            self.chosen.iter().map(|&site| Reverse((self.loss(site), site))).collect();
        while let Some(&Reverse((loss, site))) =
            queue.peek().filter(|least| self.uncovered + least.0.0 <= most)
        {
            queue.pop();
            match self.loss(site) {
                now if now == loss => self.count::<false>(site),
                now => queue.push(Reverse((now, site))),
            }
        }
        self.chosen = queue.into_iter().map(|own| own.0.1).collect();
    }
}
