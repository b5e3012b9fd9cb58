//! What a sweep in a leaf keeps track of.

use geom_core::kernel::arrangement::{REGION, State};

use super::disks::Disks;

/// The disks over a place, and the region's winding about it. Owners are places in the leaf.
pub(super) struct Cover<'a> {
    disks: &'a Disks,
    /// How many disks, with their copies.
    pub(super) over: i32,
    /// Positive in the region.
    pub(super) winding: i32,
    /// The sum of their places, which names the disk if there is only one.
    sum: u32,
}

impl<'a> Cover<'a> {
    pub(super) fn new(disks: &'a Disks, winding: i32) -> Self {
        Self { disks, over: 0, winding, sum: 0 }
    }

    /// The place of the disk, if there is only one.
    #[inline(always)]
    pub(super) fn sole(&self) -> usize {
        self.sum as usize
    }
}

impl State for Cover<'_> {
    #[inline(always)]
    fn change(&mut self, owner: u32, step: i32) {
        if owner == REGION {
            self.winding += step;
        } else {
            self.over += step * self.disks.copies(owner as usize);
            self.sum = self.sum.wrapping_add(owner.wrapping_mul(step as u32));
        }
    }
}
