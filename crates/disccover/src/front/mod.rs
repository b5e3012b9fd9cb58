//! What the command and the Python package share, so that a flag and its keyword mean the same.

mod built_in;
mod json;
mod settings;

pub use self::built_in::{experiment, titles, unpack};
pub use self::json::{details_json, figures, input_json, method_json, methods_named, typed};
pub use self::settings::{
    CandidateOptions, Goal, Target, crs, for_candidates, guessed_radius, longest, rival_fields,
    unit, unused_radius,
};
