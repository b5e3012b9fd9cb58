//! The library's errors and warnings, worded with keywords.

use cover_analysis::Error;
use geom_core::{InputError as Fault, MethodError as Cause, Setting, Warning};
use pyo3::PyErr;
use serde_json::{Value, json};

pyo3::import_exception!(disccover._errors, InputError);
pyo3::import_exception!(disccover._errors, MethodError);
pyo3::import_exception!(disccover._errors, RequestError);

/// A setting of the library as its keyword.
fn keyword(setting: Setting) -> String {
    match (setting.name(), setting.value()) {
        (name, Some(value)) => format!("`{name}=\"{value}\"`"),
        (name @ "skip_invalid", None) => format!("`{name}=True`"),
        (name, None) => format!("`{name}=`"),
    }
}

/// A warning's kind and its text.
pub(crate) fn warning(warning: &Warning) -> Value {
    json!([format!("{:?}", warning.kind()), warning.worded(keyword)])
}

/// An exception that is yet to be raised. Making one needs no interpreter.
pub(crate) struct Failure(PyErr);

impl Failure {
    /// The value of a keyword is at fault.
    pub(crate) fn of_keyword(name: &str, cause: impl std::fmt::Display) -> Self {
        Self::of_request(format!("`{name}=` is not valid: {cause}"))
    }

    pub(crate) fn of_request(message: String) -> Self {
        Self(RequestError::new_err(message))
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        let text = error.worded(keyword);
        Self(match error {
            Error::Input(_) | Error::Failed { method: None, cause: Cause::Invalid(_), .. } => {
                InputError::new_err(text)
            }
            Error::Failed { .. } | Error::Cancelled => MethodError::new_err(text),
            _ => RequestError::new_err(text),
        })
    }
}

impl From<Fault> for Failure {
    fn from(fault: Fault) -> Self {
        Error::from(fault).into()
    }
}

impl From<Failure> for PyErr {
    fn from(failure: Failure) -> Self {
        failure.0
    }
}
