//! Branch and bound, depth first, which can be put aside and taken up again.

use std::sync::Arc;

use crate::clock::Clock;
use crate::instance::Instance;
use crate::record::{Aim, Choice, Record};
use crate::relax::{Ascent, Relaxation, relax};

/// The choices that take some sites of an instance, and of its others only `free` ones.
struct Node {
    parent: Arc<Parent>,
    taken: Vec<u32>,
    free: Vec<u32>,
}

struct Parent {
    instance: Instance,
    prices: Vec<f64>,
    /// The names of the sites that were taken before.
    names: Vec<u32>,
}

pub(crate) struct Tree {
    open: Vec<Node>,
    grain: i64,
    pub(crate) nodes: u64,
    pub(crate) work: u64,
}

/// The sites that a choice which costs at most `cost` must take, and those that it may.
pub(crate) fn fixed(relaxation: &Relaxation, cost: f64) -> [Vec<u32>; 2] {
    let room = cost - relaxation.bound;
    let those = |wanted: &dyn Fn(f64) -> bool| {
        (0..).zip(&relaxation.reduced_costs).filter(|own| wanted(*own.1)).map(|own| own.0).collect()
    };
    [those(&|own| own < -room), those(&|own| own.abs() <= room)]
}

impl Tree {
    /// All choices in an instance, with prices to start from.
    pub(crate) fn new(instance: Instance, prices: Vec<f64>, grain: i64) -> Self {
        let free = (0..instance.sites() as u32).collect();
        let parent = Arc::new(Parent { instance, prices, names: Vec::new() });
        Self { open: vec![Node { parent, taken: Vec::new(), free }], grain, nodes: 0, work: 0 }
    }

    /// Whether no choice in it is better than the record that it was last given.
    pub(crate) fn is_done(&self) -> bool {
        self.open.is_empty()
    }

    /// Goes on for about so much work.
    pub(crate) fn explore(&mut self, record: &mut Record, work: u64, clock: &Clock<'_>) {
        let end = self.work + work;
        while self.work < end && !clock.is_late() {
            let Some(node) = self.open.pop() else { return };
            self.nodes += 1;
            self.visit(node, record, clock);
        }
    }

    fn visit(
        &mut self,
        Node { parent, taken, free }: Node,
        record: &mut Record,
        clock: &Clock<'_>,
    ) {
        let (instance, demands) = parent.instance.restricted(&free, &taken);
        self.work += 1000 + 6 * parent.instance.covers.size() as u64;
        let names: Vec<u32> = parent
            .names
            .iter()
            .copied()
            .chain(taken.iter().map(|&site| parent.instance.names[site as usize]))
            .collect();
        let with = |sites: &[u32], uncovered| Choice {
            names: names
                .iter()
                .copied()
                .chain(sites.iter().map(|&site| instance.names[site as usize]))
                .collect(),
            uncovered,
        };
        record.offer(&with(&[], instance.total()));
        let (aim, paid) = match record.aim {
            Aim::Count(most) if names.len() < most => (Aim::Count(most - names.len()), 0),
            Aim::Leave(most) if instance.beyond <= most && most < instance.total() => {
                (record.aim, names.len() as i64)
            }
            _ => return,
        };
        if instance.weights.is_empty() {
            return;
        }
        // The most that a better choice may cost from here on.
        let most = |record: &Record| (record.cost() - self.grain - paid) as f64;
        let prices = demands.iter().map(|&demand| parent.prices[demand as usize]).collect();
        let target = (record.cost() - paid) as f64;
        let ascent = Ascent { steps: 80, strides: [4.0, 1.0], target, enough: most(record) };
        let relaxation = relax(&instance, aim, prices, ascent, clock);
        self.work += relaxation.work;
        relaxation
            .seen
            .iter()
            .for_each(|(sites, uncovered)| record.offer(&with(sites, *uncovered)));
        if relaxation.bound > most(record) {
            return;
        }
        let [taken, mut free] = fixed(&relaxation, most(record));
        free.retain(|&site| !instance.covers[site as usize].is_empty());
        // It branches on a valuable site that the ascent was most in doubt about.
        let worth = |&place: &usize| {
            let (site, usage) = (free[place] as usize, relaxation.usage[free[place] as usize]);
            let value: f64 = instance.covers[site]
                .iter()
                .map(|&demand| relaxation.prices[demand as usize])
                .sum();
            usage * (1.05 - usage) * value.sqrt()
        };
        let split = (0..free.len())
            .map(|place| (worth(&place), place))
            .max_by(|a, b| a.0.total_cmp(&b.0))
            .map(|best| free.remove(best.1));
        let parent = Arc::new(Parent { instance, prices: relaxation.prices, names });
        self.open.push(Node { parent: parent.clone(), taken: taken.clone(), free: free.clone() });
        self.open.extend(split.map(|site| Node {
            parent,
            taken: [&taken[..], &[site]].concat(),
            free,
        }));
    }
}
