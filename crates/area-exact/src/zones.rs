//! A table of sets of circles, each with the integral along its boundary.

use std::ops::Range;

use hashbrown::HashTable;

/// One set of circles.
pub(crate) struct Zone<P> {
    pub(crate) key: u128,
    pub(crate) members: Range<usize>,
    /// The origin of its integral, and whether that is within its own small disks.
    pub(crate) origin: (P, bool),
    pub(crate) integral: f64,
    pub(crate) noise: f64,
}

pub(crate) struct Table<P> {
    /// Places in `zones`. The keys are random already, so they serve as hashes.
    places: HashTable<u32>,
    pub(crate) zones: Vec<Zone<P>>,
    pub(crate) members: Vec<u32>,
}

impl<P> Table<P> {
    pub(crate) fn with_room(zones: usize) -> Self {
        Self {
            places: HashTable::with_capacity(zones),
            zones: Vec::with_capacity(zones),
            members: Vec::new(),
        }
    }

    #[inline]
    pub(crate) fn zone(
        &mut self,
        key: u128,
        list: impl FnOnce(&mut Vec<u32>),
        origin: impl FnOnce(&[u32]) -> (P, bool),
    ) -> &mut Zone<P> {
        let key_at = |&place: &u32| self.zones[place as usize].key;
        let entry = self.places.entry(
            key as u64,
            |place| key_at(place) == key,
            |place| key_at(place) as u64,
        );
        let entry = entry.or_insert_with(|| {
            let start = self.members.len();
            list(&mut self.members);
            let origin = origin(&self.members[start..]);
            self.zones.push(Zone {
                key,
                members: start..self.members.len(),
                origin,
                integral: 0.0,
                noise: 0.0,
            });
            self.zones.len() as u32 - 1
        });
        &mut self.zones[*entry.get() as usize]
    }
}

/// A set's key is the sum of its circles' 128 mixed bits, so two sets never share one in practice.
#[inline]
pub(crate) fn bits(circle: u32) -> u128 {
    let mix = |mut word: u64| {
        word = (word ^ word >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        word = (word ^ word >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        u128::from(word ^ word >> 31)
    };
    let seed = (u64::from(circle) + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    mix(seed) << 64 | mix(!seed)
}
