//! Crosses the features. Each seed draws a question, a space, a weight and an awkward scene, and checks
//! identities that must hold between different questions.
//!
//! `DISCCOVER_CROSSED_SEEDS=0..1000000 cargo test --release --test crossed` searches longer.

mod coverage;
mod plans;
mod scenes;

use std::panic::catch_unwind;
use std::time::Instant;

use disccover::Error;
use rayon::prelude::*;

use self::scenes::Case;

type Check = fn(&mut Case) -> Result<(), Fault>;

/// Each question with how often it is drawn. Searches take a hundred times as long as the rest.
const QUESTIONS: [(&str, u64, Check); 8] = [
    ("depths", 25, coverage::depths),
    ("groups", 15, coverage::groups),
    ("per circle", 20, coverage::per_circle),
    ("shapes", 15, coverage::shapes),
    ("overlaps", 15, coverage::overlaps),
    ("candidates", 7, plans::candidates),
    ("site", 2, plans::site),
    ("place", 2, plans::place),
];

enum Fault {
    Refused(Error),
    Wrong(String),
}

impl From<Error> for Fault {
    fn from(error: Error) -> Self {
        Self::Refused(error)
    }
}

fn require(holds: bool, what: impl FnOnce() -> String) -> Result<(), Fault> {
    if holds { Ok(()) } else { Err(Fault::Wrong(what())) }
}

/// What is wrong with a seed's answers, if anything.
fn fault(seed: u64) -> Option<String> {
    let turns = QUESTIONS.iter().flat_map(|own| (0..own.1).map(move |_| own));
    let &(name, _, check) = turns.clone().nth((seed % turns.count() as u64) as usize)?;
    let start = Instant::now();
    let outcome = catch_unwind(|| check(&mut Case::drawn(seed)));
    // Slowness fails nothing, but a long search should show it.
    if let seconds @ 2.. = start.elapsed().as_secs() {
        println!("{seconds} s for seed {seed}, {name}, {}", Case::drawn(seed));
    }
    let what = match outcome {
        Ok(Ok(())) => return None,
        Ok(Err(Fault::Wrong(what))) => what,
        Ok(Err(Fault::Refused(error))) => format!("refused: {error}"),
        Err(_) => "panicked".into(),
    };
    Some(format!("seed {seed}, {name}, {}: {what}", Case::drawn(seed)))
}

#[test]
fn questions_agree_with_each_other() {
    let given = std::env::var("DISCCOVER_CROSSED_SEEDS").unwrap_or("0..3000".into());
    let [first, end] =
        <[&str; 2]>::from(given.split_once("..").unwrap()).map(|own| own.parse::<u64>().unwrap());
    let seen = |fault: &String| eprintln!("{fault}");
    let faults = (first..end).into_par_iter().filter_map(fault).inspect(seen).count();
    assert!(first < end && faults == 0, "{faults} of the seeds {given} fail");
}

/// Taking a disk from its plan leaves less uncovered than the target allows, but more than is safe
/// from rounding.
#[test]
fn a_search_ends_though_its_last_disk_is_within_rounding_of_being_spare() {
    assert_eq!(fault(255_933), None);
}
