//! Figures and records under the keys that both front ends give them.

use cover_analysis::{Coverage, CoveredWeight};
use geom_core::registry::{MethodInfo, ProblemInfo, methods, problems};
use geom_core::{Details, Edges, Space, Unit, suggestion};
use geom_io::Summary;
use serde_json::{Map, Value, json};

/// The covered area and, with a region, its area and the share covered; then the same for any
/// weights.
pub fn figures(coverage: &Coverage) -> impl Iterator<Item = (&'static str, f64)> + use<> {
    let all = [
        ("covered_area", Some(coverage.covered())),
        ("region_area", coverage.region_area()),
        ("coverage", coverage.share()),
        ("covered_weight", coverage.weight().map(CoveredWeight::covered)),
        ("total_weight", coverage.weight().map(CoveredWeight::total)),
        ("weight_coverage", coverage.weight().map(CoveredWeight::share)),
    ];
    all.into_iter().filter_map(|(name, value)| Some((name, value?)))
}

/// A method's own figures.
pub fn details_json(details: &Details) -> Value {
    details.iter().map(|(name, value)| (name.to_owned(), json!(value))).collect()
}

/// How an input was read, and as what, such as `circles`.
pub fn input_json(role: &str, read: &Summary) -> Value {
    let columns: Map<_, _> =
        read.columns.iter().map(|(role, name)| ((*role).into(), name.as_str().into())).collect();
    json!({
        "role": role,
        "file": read.path.to_string_lossy(),
        "format": read.format,
        "layer": read.layer,
        "rows": read.rows,
        "skipped_rows": read.skipped_rows,
        "columns": columns,
        "radius": read.radius.map(|radius| radius.value),
        "radius_unit": read.radius_unit.map(Unit::symbol),
        "coordinate_unit": read.coordinate_unit.map(Unit::symbol),
        "crs": read.crs.as_ref().map(|crs| crs.code().unwrap_or(crs.name())),
        "space": if read.space == Space::Earth { "earth" } else { "plane" },
        "edges": read.edges.map(Edges::name),
    })
}

/// A cell as a number, if that is written just so and is no long id; else as text.
pub fn typed(cell: &str) -> Value {
    let number = cell
        .parse::<serde_json::Number>()
        .ok()
        .filter(|own| own.to_string() == cell && own.as_f64().is_some_and(|own| own.abs() < 1e15));
    if cell.is_empty() { Value::Null } else { number.map_or_else(|| cell.into(), Value::Number) }
}

/// The problems with their methods: all, or those that a problem's or a method's name picks out.
///
/// # Errors
/// The name picks out none.
pub fn methods_named(
    name: Option<&str>,
) -> Result<Vec<(&'static ProblemInfo, Vec<&'static MethodInfo>)>, String> {
    let (mut listed, mut names) = (Vec::new(), Vec::new());
    for problem in problems() {
        let mut found = methods(problem.name).map_err(|error| error.to_string())?;
        names.extend(found.iter().map(|method| method.name).chain([problem.name]));
        found.retain(|method| name.is_none_or(|name| name == method.name || name == problem.name));
        listed.extend((!found.is_empty()).then_some((problem, found)));
    }
    match name.filter(|_| listed.is_empty()) {
        Some(name) => {
            Err(format!("there is no method or problem `{name}`; {}", suggestion(name, names)))
        }
        None => Ok(listed),
    }
}

/// A method with its parameters.
pub fn method_json(problem: &ProblemInfo, method: &MethodInfo) -> Value {
    let help: Map<_, _> =
        method.help.iter().map(|&(key, help)| (key.to_owned(), help.into())).collect();
    json!({
        "problem": problem.name,
        "name": method.name,
        "default": method.name == problem.default_method,
        "summary": method.summary,
        "source": method.source,
        "parameters": method.defaults(),
        "help": help,
    })
}
