//! Greedy adding.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::cover::Cover;
use crate::instance::Instance;
use crate::record::{Aim, Choice, Record};

/// Adds the site that gains most, and the first of several, until the aim is met.
pub(crate) fn greedy(instance: &Instance, aim: Aim) -> Record {
    let mut cover = Cover::of(instance, &Choice::default());
    // A gain only falls as others are added, so one that is out of date is an upper bound.
    let mut queue: BinaryHeap<_> = cover.gains.iter().copied().zip((0u32..).map(Reverse)).collect();
    let is_met = |cover: &Cover<'_>| match aim {
        Aim::Count(most) => cover.chosen.len() >= most,
        Aim::Leave(most) => cover.uncovered <= most,
    };
    while let Some((gain, Reverse(site))) = queue.pop().filter(|best| best.0 > 0 && !is_met(&cover))
    {
        match cover.gains[site as usize] {
            now if now == gain => cover.add(site),
            now => queue.push((now, Reverse(site))),
        }
    }
    if let Aim::Leave(most) = aim {
        cover.shed(most);
    }
    Record { aim, best: cover.choice() }
}
