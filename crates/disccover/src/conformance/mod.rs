//! A check for method authors to call from their tests.
//!
//! ```
//! use disccover::{Area, Parameters, conformance};
//!
//! conformance::check::<Area>("grid-integration", &Parameters::new(), 1e-4).unwrap();
//! ```

mod others;
mod plane;
mod select;

use area_baselines::slabs::{Cells, area_where};
use geom_core::problems::AreaAnswer;
use geom_core::registry::{Parameters, Solver, methods};
use geom_core::{Context, MethodError, Problem};

/// Every way in which a method fell short.
pub struct Nonconformance(Vec<String>);

impl std::fmt::Display for Nonconformance {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.0.iter().try_for_each(|fault| write!(f, "\n- {fault}"))
    }
}

impl std::fmt::Debug for Nonconformance {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        std::fmt::Display::fmt(self, f)
    }
}

impl std::error::Error for Nonconformance {}

mod sealed {
    /// The cases of one problem, and how an answer to one is judged.
    pub trait Cases: geom_core::Problem<Answer: PartialEq> {
        fn cases() -> Result<Vec<(&'static str, Self::Input)>, geom_core::MethodError>;
        /// How far the answer is from the truth, as a share of the truth's size.
        fn error(input: &Self::Input, answer: &Self::Answer) -> Result<f64, String>;
    }
}

/// A problem that [`check`] has cases for: any of this crate's.
pub trait Checked: sealed::Cases {}
impl<P: sealed::Cases> Checked for P {}

/// Runs the registered method `name` on ordinary and awkward cases. It must be described, be within
/// the relative `tolerance` of the truth, and give the same answer for one seed on any number of
/// threads. The truth of areas comes from slabs, which share no geometry with any method; that of
/// `outage` is the default method's answer. It may refuse any case but the first, with
/// [`MethodError::Unsupported`].
///
/// # Errors
/// Each fault, with the case that shows it.
pub fn check<P: Checked>(
    name: &str,
    parameters: &Parameters,
    tolerance: f64,
) -> Result<(), Nonconformance> {
    let stop = |error: &dyn std::fmt::Display| Nonconformance(vec![error.to_string()]);
    let solver = Solver::<P>::new(name, parameters).map_err(|error| stop(&error))?;
    let mut faults = description_faults::<P>(name);
    let pool = |threads| {
        rayon::ThreadPoolBuilder::new().num_threads(threads).build().map_err(|error| stop(&error))
    };
    let pools = [pool(1)?, pool(3)?];
    for (place, (case, input)) in P::cases().map_err(|error| stop(&error))?.iter().enumerate() {
        let [first, second] =
            pools.each_ref().map(|pool| pool.install(|| solver.solve(input, &Context::new(1))));
        let fault = match &first {
            Err(MethodError::Unsupported(_)) if place > 0 => None,
            Err(error) => Some(format!("it failed: {error}")),
            Ok(answer) => match P::error(input, answer) {
                Ok(error) if error <= tolerance => {
                    (first != second).then(|| "one seed gave two answers on 1 and 3 threads".into())
                }
                Ok(error) => {
                    Some(format!("it is off by {error:.2e}, over the tolerance of {tolerance:e}"))
                }
                Err(fault) => Some(fault),
            },
        };
        faults.extend(fault.map(|fault| format!("{case}: {fault}")));
    }
    if faults.is_empty() { Ok(()) } else { Err(Nonconformance(faults)) }
}

/// For pairs of a value and its truth: the sum of the errors, over the sum of the truths.
fn share_off(pairs: impl IntoIterator<Item = [f64; 2]>) -> f64 {
    let (mut errors, mut truths) = (0.0, f64::MIN_POSITIVE);
    for [found, truth] in pairs {
        errors += (found - truth).abs();
        truths += truth;
    }
    errors / truths
}

/// How far areas by depth are from those of the true `cells`.
fn depths_error(answer: &AreaAnswer, depth: usize, cells: &Cells) -> Result<f64, String> {
    if answer.at_least().len() != depth {
        return Err("the answer lacks the depths asked for; start with \
                    `input.require_depth_one()?`"
            .into());
    }
    let with_truth = |(less, &found)| [found, area_where(cells, |disks| disks.len() > less)];
    Ok(share_off(answer.at_least().iter().enumerate().map(with_truth)))
}

fn description_faults<P: Problem>(name: &str) -> Vec<String> {
    let mut faults = Vec::new();
    if !name.chars().all(|c| c.is_ascii_lowercase() || c.is_ascii_digit() || c == '-') {
        faults.push("the name should be lower-case words joined by hyphens".into());
    }
    for method in methods(P::NAME).into_iter().flatten().filter(|method| method.name == name) {
        let defaults = method.defaults();
        faults.extend(method.summary.is_empty().then(|| "`SUMMARY` is empty".into()));
        let unknown = method.help.iter().filter(|help| !defaults.contains_key(help.0));
        faults.extend(
            unknown.map(|help| {
                format!("`PARAMETERS` describes `{}`, which is not a parameter", help.0)
            }),
        );
        let reserved = ["name", "label"].into_iter().filter(|key| defaults.contains_key(*key));
        faults.extend(
            reserved
                .map(|key| format!("a config cannot set a parameter called `{key}`; rename it")),
        );
    }
    faults
}
