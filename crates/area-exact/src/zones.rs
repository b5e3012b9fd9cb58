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
    pub(crate) fn with_room(zones: usize, members: usize) -> Self {
        Self {
            places: HashTable::with_capacity(zones),
            zones: Vec::with_capacity(zones),
            members: Vec::with_capacity(members),
        }
    }

    /// The place of the zone with this key, which is added if it is new.
    #[inline(always)]
    pub(crate) fn place(
        &mut self,
        key: u128,
        list: impl FnOnce(&mut Vec<u32>),
        origin: impl FnOnce(&[u32]) -> (P, bool),
    ) -> u32 {
        let zones = &mut self.zones;
        if let Some(&place) =
            self.places.find(key as u64, |&place| zones[place as usize].key == key)
        {
            return place;
        }
        let (place, start) = (zones.len() as u32, self.members.len());
        list(&mut self.members);
        let origin = origin(&self.members[start..]);
        zones.push(Zone {
            key,
            members: start..self.members.len(),
            origin,
            integral: 0.0,
            noise: 0.0,
        });
        self.places.insert_unique(key as u64, place, |&place| zones[place as usize].key as u64);
        place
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
