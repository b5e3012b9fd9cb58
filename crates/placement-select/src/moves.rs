//! The moves of a site to its neighbours, each with the few demands that it gains and loses.

use geom_core::kernel::index::Lists;
use rayon::prelude::*;

use crate::clock::Clock;
use crate::instance::Instance;

pub(crate) struct Moves<'a> {
    pub(crate) instance: &'a Instance,
    /// Each site's moves.
    moves: Vec<Vec<Move>>,
    /// For each site, the demands that its moves gain and lose.
    demands: Vec<Vec<u32>>,
}

#[derive(Clone, Copy)]
struct Move {
    to: u32,
    /// Where in the site's demands the gained ones start, the lost ones start, and those end.
    places: [u32; 3],
}

/// For each site, the others that share most of its demands, for their size.
fn nearest(instance: &Instance, most: usize, clock: &Clock<'_>) -> Lists {
    /// Only so many of a site's demands are looked at, and so many of each demand's sites.
    const SAMPLE: [usize; 2] = [64, 400];
    let list = |shared: &mut Vec<u8>, site: usize| {
        let (own, mut near) = (&instance.covers[site], Vec::new());
        let stride = own.len().div_ceil(SAMPLE[0]).max(1);
        for &demand in own[..if clock.is_late() { 0 } else { own.len() }].iter().step_by(stride) {
            let others = &instance.coverers[demand as usize];
            let first = others
                .partition_point(|&other| (other as usize) < site)
                .saturating_sub(SAMPLE[1] / 2);
            for &other in
                others[first..].iter().take(SAMPLE[1]).filter(|&&other| other as usize != site)
            {
                near.extend((shared[other as usize] == 0).then_some(other));
                shared[other as usize] += 1;
            }
        }
        // Ties are broken at random, or a crowd of sites would all name the same few.
        let rank = |&other: &u32| {
            let common = usize::from(std::mem::take(&mut shared[other as usize])) * stride;
            (
                (own.len() + instance.covers[other as usize].len()) * 1024 / common,
                (other ^ site as u32).wrapping_mul(0x9e37_79b9),
                other,
            )
        };
        let mut ranked: Vec<_> = near.iter().map(rank).collect();
        if ranked.len() > most {
            ranked.select_nth_unstable(most);
        }
        ranked.iter().take(most).map(|own| own.2).collect::<Vec<_>>()
    };
    let sites = (0..instance.sites()).into_par_iter().with_min_len(256);
    sites.map_init(|| vec![0; instance.sites()], list).collect::<Vec<_>>().into_iter().collect()
}

/// Adds the items of one rising list that are not in another.
fn add_difference(own: &[u32], mut theirs: &[u32], all: &mut Vec<u32>) {
    for &item in own {
        theirs = &theirs[theirs.iter().take_while(|&&other| other < item).count()..];
        all.extend((theirs.first() != Some(&item)).then_some(item));
    }
}

impl<'a> Moves<'a> {
    /// Once the clock is late, the remaining sites get no moves.
    pub(crate) fn new(instance: &'a Instance, clock: &Clock<'_>) -> Self {
        /// Each site has moves to so many of its nearest, and back from those that have moves to it.
        const NEAREST: usize = 10;
        /// The moves hold at most about so many demands: 1 GB. Past its share, a site has no more.
        const MOST_DEMANDS: usize = 1 << 28;
        let nearest = nearest(instance, NEAREST, clock);
        let chosen_by = nearest.transposed(instance.sites());
        let of_site = |site: usize| {
            // Every move can be undone, unless very many lead to one site.
            let back = chosen_by[site]
                .iter()
                .filter(|other| !nearest[site].contains(other))
                .take(2 * NEAREST);
            let (own, mut moves, mut demands) = (&instance.covers[site], Vec::new(), Vec::new());
            for &to in
                nearest[site].iter().chain(back).take(if clock.is_late() { 0 } else { usize::MAX })
            {
                let (theirs, start) = (&instance.covers[to as usize], demands.len());
                add_difference(theirs, own, &mut demands);
                let middle = demands.len();
                add_difference(own, theirs, &mut demands);
                moves.push(Move {
                    to,
                    places: [start, middle, demands.len()].map(|place| place as u32),
                });
                if demands.len() > MOST_DEMANDS / instance.sites() {
                    break;
                }
            }
            demands.shrink_to_fit();
            (moves, demands)
        };
        let (moves, demands) =
            (0..instance.sites()).into_par_iter().with_min_len(256).map(of_site).unzip();
        Self { instance, moves, demands }
    }

    /// Every site, in the order of the moves that it takes to reach it from `first`, until `visit`
    /// says no more. Where moves lead no further, it goes on from the next by number.
    pub(crate) fn spread(&self, first: usize, mut visit: impl FnMut(u32) -> bool) {
        let (mut is_seen, mut queue) =
            (vec![false; self.moves.len()], std::collections::VecDeque::new());
        for start in (first..self.moves.len()).chain(0..first) {
            queue.extend((!std::mem::replace(&mut is_seen[start], true)).then_some(start as u32));
            while let Some(site) = queue.pop_front() {
                if !visit(site) {
                    return;
                }
                let next = self.moves[site as usize].iter().map(|own| own.to);
                queue
                    .extend(next.filter(|&to| !std::mem::replace(&mut is_seen[to as usize], true)));
            }
        }
    }

    /// One of a site's moves, by a number from 0 to 2³²: where it leads, and the demands that it gains
    /// and loses.
    #[inline]
    pub(crate) fn pick(&self, site: u32, draw: u32) -> Option<(u32, [&[u32]; 2])> {
        let (moves, demands) = (&self.moves[site as usize], &self.demands[site as usize]);
        let Move { to, places } =
            *moves.get(((u64::from(draw) * moves.len() as u64) >> 32) as usize)?;
        let [start, middle, end] = places.map(|place| place as usize);
        Some((to, [&demands[start..middle], &demands[middle..end]]))
    }
}
