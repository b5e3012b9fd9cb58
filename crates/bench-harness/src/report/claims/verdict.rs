//! What came of a claim.

use crate::analysis::Estimate;

/// In order of weight: a claim of several parts has the weightiest of their outcomes.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Outcome {
    Held,
    Undecided,
    Failed,
}

impl Outcome {
    pub(super) fn word(self) -> &'static str {
        match self {
            Self::Held => "held",
            Self::Undecided => "undecided",
            Self::Failed => "did not hold",
        }
    }
}

pub(super) struct Verdict {
    pub(super) outcome: Outcome,
    pub(super) evidence: String,
}

impl Verdict {
    pub(super) fn new(held: bool, evidence: String) -> Self {
        Self { outcome: if held { Outcome::Held } else { Outcome::Failed }, evidence }
    }

    pub(super) fn undecided(evidence: impl Into<String>) -> Self {
        Self { outcome: Outcome::Undecided, evidence: evidence.into() }
    }

    /// The verdict on whether a figure lies between two bounds, by its interval.
    pub(super) fn within(found: Estimate, [min, max]: [f64; 2], evidence: String) -> Self {
        if found.margin.is_none() {
            return Self::undecided(evidence + ", but one trial gives no interval");
        }
        let outcome = match found.ends() {
            [low, high] if min <= low && high <= max => Outcome::Held,
            [low, high] if high < min || max < low => Outcome::Failed,
            _ => Outcome::Undecided,
        };
        Self { outcome, evidence }
    }

    /// For a method that failed, or gave no value, in some runs. The others are not a fair sample.
    pub(super) fn lacking(name: &str, missing: usize, runs: usize) -> Self {
        Self::undecided(format!("{name} has no value in {missing} of {runs} runs"))
    }

    /// The verdict on a claim that all these parts hold.
    pub(super) fn all(parts: impl IntoIterator<Item = Self>) -> Self {
        let (outcomes, mut evidence): (Vec<_>, Vec<_>) =
            parts.into_iter().map(|part| (part.outcome, part.evidence)).unzip();
        evidence.dedup();
        let outcome = outcomes.into_iter().max().unwrap_or(Outcome::Undecided);
        Self { outcome, evidence: evidence.join("; ") }
    }

    /// Puts a text before the evidence.
    pub(super) fn after(self, text: &str) -> Self {
        Self { evidence: format!("{text}{}", self.evidence), ..self }
    }
}
