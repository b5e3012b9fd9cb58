//! A check for method authors to call from their tests.
//!
//! ```
//! use disccover::{Area, Parameters, conformance};
//!
//! conformance::check::<Area>("grid-integration", &Parameters::new(), 1e-4).unwrap();
//! ```

use geom_core::problems::{Area, AreaAnswer, AreaInput};
use geom_core::registry::{Parameters, Solver, methods};
use geom_core::{Circle, Context, MethodError, Polygon, Problem, Rect, Region, scenes};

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

/// A problem that [`check`] has cases for.
pub trait Checked: sealed::Cases {}
impl<P: sealed::Cases> Checked for P {}

/// Runs the registered method `name` on ordinary and awkward cases. It must be described, be within
/// the relative `tolerance` of the truth, and give the same answer for one seed on any number of
/// threads. It may refuse any case but the first, with [`MethodError::Unsupported`].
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

/// A square field with a pond and an island beside it, at `offset` from the origin.
fn field(offset: f64) -> Result<Region, MethodError> {
    let square = |low: f64, high: f64| {
        Rect::new((offset + low, offset + low), (offset + high, offset + high))
    };
    Ok(Region::new([
        Polygon::from(square(0.0, 6.0)).with_hole(square(2.0, 3.0).corners()),
        square(6.5, 8.0).into(),
    ])?)
}

fn disks(offset: f64, list: &[(f64, f64, f64)]) -> Result<Vec<Circle>, MethodError> {
    Ok(list
        .iter()
        .map(|&(x, y, radius)| Circle::new(offset + x, offset + y, radius))
        .collect::<Result<_, _>>()?)
}

const SPREAD: [(f64, f64, f64); 3] = [(2.0, 2.0, 2.5), (6.0, 6.0, 1.5), (4.0, 1.0, 2.0)];

impl sealed::Cases for Area {
    fn cases() -> Result<Vec<(&'static str, AreaInput)>, MethodError> {
        let ties =
            [(3.0, 3.0, 3.0), (3.0, 3.0, 3.0), (4.0, 3.0, 2.0), (7.0, 3.0, 1.0), (1.0, 1.0, 0.0)];
        let on_field = |offset, list: &[_]| {
            Ok::<_, MethodError>(AreaInput::new(disks(offset, list)?).within(field(offset)?))
        };
        Ok(vec![
            ("a random scene", scenes::synthetic(1, 12, 8)?),
            ("a hole and two parts", on_field(0.0, &SPREAD)?),
            ("UTM-sized coordinates", on_field(6e6, &SPREAD)?),
            ("repeated, tangent and empty disks", on_field(0.0, &ties)?),
            ("no circles", on_field(0.0, &[])?),
            ("a disk that misses", on_field(0.0, &[(20.0, 0.0, 1.0)])?),
            ("no region", AreaInput::new(disks(0.0, &SPREAD)?)),
            ("depth 2", on_field(0.0, &SPREAD)?.to_depth(2)),
        ])
    }

    fn error(input: &AreaInput, answer: &AreaAnswer) -> Result<f64, String> {
        let truth = area_exact::area(input);
        if answer.at_least().len() != input.depth() {
            return Err(
                "the answer lacks the depths asked for; start with `input.require_depth_one()?`"
                    .into(),
            );
        }
        let errors = answer
            .at_least()
            .iter()
            .zip(truth.at_least())
            .map(|(found, truth)| (found - truth).abs());
        Ok(errors.sum::<f64>() / truth.covered().max(f64::MIN_POSITIVE))
    }
}
