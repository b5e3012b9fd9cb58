//! Phrases that warnings share.

/// What follows the first of some rows that a warning is about, given how many others there are.
pub(crate) fn and_more(count: usize) -> String {
    if count == 0 { String::new() } else { format!(" (and {count} more like it)") }
}
