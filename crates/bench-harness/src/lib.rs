//! Runs the experiments that configs describe, and reports on them. It knows the problems, and no
//! method by name.
//!
//! ```
//! use bench_harness::stats::wilcoxon;
//!
//! let test = wilcoxon(&[1.5, -2.0, 3.0, 4.0, -0.5, 6.0, 7.0, 8.0]);
//! assert_eq!((test.statistic, test.p_value), (4.0, 0.0546875));
//! ```

mod analysis;
mod bench;
mod comparison;
mod config;
mod document;
mod experiment;
mod files;
mod folder;
mod ladder;
mod lease;
mod manifest;
mod plan;
mod report;
mod resolve;
pub mod stats;
mod studies;
mod study;
mod sweep;
mod titles;
mod trials;

pub use experiment::{Experiment, Progress, Size};
pub use manifest::Shard;
pub use report::report;
