//! The questions that methods answer, each with its input and its answer.

mod area;

pub use area::{Area, AreaAnswer, AreaInput};

use crate::registry::ProblemInfo;

inventory::submit!(ProblemInfo::of::<Area>());
