//! The best choice so far.

use crate::cover::Cover;
use crate::instance::Instance;

/// What is held fixed. The other is the *cost*, which is to be least.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Aim {
    /// At most so many sites; the cost is the uncovered weight.
    Count(usize),
    /// At most so much uncovered; the cost is the number of sites.
    Leave(i64),
}

/// Sites by their names, with the weight that they leave.
#[derive(Clone, Default)]
pub(crate) struct Choice {
    pub(crate) names: Vec<u32>,
    pub(crate) uncovered: i64,
}

/// The best choice that meets an aim.
#[derive(Clone)]
pub(crate) struct Record {
    pub(crate) aim: Aim,
    pub(crate) best: Choice,
}

impl Record {
    pub(crate) fn cost(&self) -> i64 {
        match self.aim {
            Aim::Count(_) => self.best.uncovered,
            Aim::Leave(_) => self.best.names.len() as i64,
        }
    }

    /// Whether so many sites that leave so much would be a new record.
    #[inline]
    pub(crate) fn is_beaten_by(&self, count: usize, uncovered: i64) -> bool {
        match self.aim {
            Aim::Count(most) => count <= most && uncovered < self.best.uncovered,
            Aim::Leave(most) => {
                uncovered <= most
                    && (count, uncovered) < (self.best.names.len(), self.best.uncovered)
            }
        }
    }

    pub(crate) fn offer(&mut self, choice: &Choice) {
        if self.is_beaten_by(choice.names.len(), choice.uncovered) {
            self.best.clone_from(choice);
        }
    }

    /// The best choice's names, less any that can go with no loss or with the aim still met.
    pub(crate) fn without_idle(&self, instance: &Instance) -> Vec<u32> {
        let mut cover = Cover::of(instance, &self.best);
        cover.shed(if let Aim::Leave(most) = self.aim { most } else { self.best.uncovered });
        cover.choice().names
    }
}
