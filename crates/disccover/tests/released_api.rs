//! Programs written against each release, which must compile for ever. Each uses every documented
//! item of every crate with its exact signature, and is written once by `scripts/pin_api.py`.
//!
//! There is nothing to run: an error from the compiler here is a broken promise. Undo the change,
//! and add a new item beside the old one.
#![cfg(feature = "cli")]
#![allow(dead_code, unused_imports, clippy::all, reason = "generated, and only compiled")]

mod v0_1_0 {
    include!("fixtures/api/v0_1_0.rs");
}

mod v0_2_0 {
    include!("fixtures/api/v0_2_0.rs");
}
