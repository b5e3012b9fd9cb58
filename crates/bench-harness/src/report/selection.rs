//! The blocks and variants that a table, plot or claim is about.

use std::collections::BTreeSet;

use geom_core::registry::Parameters;
use geom_core::suggestion;
use serde_json::Value;

use crate::analysis::Data;
use crate::document::Fault;
use crate::plan::{Plan, Setting, value_text};

pub(crate) struct Selection {
    pub(crate) blocks: Vec<usize>,
    pub(crate) variants: Vec<usize>,
}

impl Selection {
    /// The `methods` in their order, or all if none are named. `only` keeps, of the settings that
    /// sweep a key, those with its value, one of its list, or between its `from` and `to`. It
    /// holds scenes that write out a value to the same; see [`unbound`] for the rest.
    pub(crate) fn new(plan: &Plan, methods: &[String], only: &Parameters) -> Result<Self, Fault> {
        Self::choose(plan, methods, only, false)
    }

    /// [`Selection::new`], or with `ladders` also the rungs of the methods' ladders.
    pub(crate) fn choose(
        plan: &Plan,
        methods: &[String],
        only: &Parameters,
        ladders: bool,
    ) -> Result<Self, Fault> {
        for key in only.keys().filter(|&key| key != "scene") {
            check_swept(plan, &format!("where.{key}"), key)?;
        }
        let passes = |setting: &Setting| {
            only.iter().all(|(key, wanted)| {
                setting.swept.get(key).is_none_or(|value| accepts(wanted, value))
            })
        };
        let is_scene = |block: &Setting| {
            only.get("scene").is_none_or(|wanted| accepts(wanted, &block.label.clone().into()))
        };
        let mut blocks: Vec<usize> = (0..plan.blocks.len())
            .filter(|&i| passes(&plan.blocks[i]) && is_scene(&plan.blocks[i]))
            .collect();
        let fits = |&block: &usize| {
            keys_of(&plan.blocks, only).all(|(key, wanted)| {
                plan.blocks[block].parameters.get(key).is_none_or(|value| accepts(wanted, value))
            })
        };
        // A stored config in which none fits must still open.
        if blocks.iter().any(fits) {
            blocks.retain(fits);
        }
        let mut variants: Vec<usize> =
            if methods.is_empty() { (0..plan.variants.len()).collect() } else { Vec::new() };
        for method in methods {
            let before = variants.len();
            variants.extend(
                (0..plan.variants.len()).filter(|&i| {
                    [&plan.variants[i].label, &plan.variants[i].name].contains(&method)
                }),
            );
            if variants.len() == before {
                let names = plan.variants[plan.own_variants()].iter();
                let names =
                    names.map(|own| if method.contains('[') { &*own.name } else { &*own.label });
                let advice = suggestion(method, names.collect::<BTreeSet<_>>());
                return Err(Fault::new(
                    "methods",
                    format!("the config runs no method `{method}`; {advice}"),
                ));
            }
        }
        variants
            .retain(|&i| passes(&plan.variants[i]) && (ladders || plan.variants[i].rung.is_none()));
        if blocks.is_empty() || variants.is_empty() {
            return Err(Fault::new(
                "where",
                "`where` leaves no setting; give values that the config sweeps",
            ));
        }
        Ok(Self { blocks, variants })
    }

    /// Every pair of a block and a variant.
    pub(crate) fn settings(&self) -> impl Iterator<Item = (usize, usize)> {
        self.variants.iter().flat_map(|&variant| self.of(variant))
    }

    /// One variant on every block.
    pub(crate) fn of(&self, variant: usize) -> impl Iterator<Item = (usize, usize)> {
        self.blocks.iter().map(move |&block| (block, variant))
    }
}

/// The entries of `only` that these blocks or variants sweep, each under its parameter's own name.
fn keys_of<'a>(
    side: &'a [Setting],
    only: &'a Parameters,
) -> impl Iterator<Item = (&'a str, &'a Value)> {
    let swept = only.iter().filter(|entry| side.iter().any(|own| own.swept.contains_key(entry.0)));
    swept.map(|(column, wanted)| {
        let bare = column.strip_prefix("scenes.").or(column.strip_prefix("methods."));
        (bare.unwrap_or(column), wanted)
    })
}

/// Names the first of these settings that is there only because it does not sweep a key of `only`: a
/// method that has another value, or a scene that gives none and was not asked for by name.
pub(super) fn unbound(
    data: &Data<'_>,
    (blocks, variants): (&[usize], &[usize]),
    only: &Parameters,
) -> Option<String> {
    let plan = data.plan;
    let differs = |setting: &Setting, key: &str, value: &Value| {
        format!("{}, which has {key}={}", setting.name, value_text(value))
    };
    let scene = keys_of(&plan.blocks, only).find_map(|(key, wanted)| {
        blocks.iter().map(|&block| &plan.blocks[block]).find_map(|own| {
            match own.parameters.get(key) {
                Some(value) => (!accepts(wanted, value)).then(|| differs(own, key, value)),
                None => (!only.contains_key("scene"))
                    .then(|| format!("{}, which gives no {key}", own.name)),
            }
        })
    });
    let method = || {
        keys_of(&plan.variants, only).find_map(|(key, wanted)| {
            variants.iter().find_map(|&variant| {
                let value = data.parameter(variant, key).filter(|value| !accepts(wanted, value))?;
                Some(differs(&plan.variants[variant], key, value))
            })
        })
    };
    scene.or_else(method).map(|own| format!("`where` does not leave out {own}"))
}

/// Checks that the config's `key` names a swept parameter.
pub(super) fn check_swept(plan: &Plan, key: &str, name: &str) -> Result<(), Fault> {
    if plan.swept_columns.iter().any(|column| column == name) {
        return Ok(());
    }
    let advice = suggestion(name, plan.swept_columns.iter().map(String::as_str));
    Err(Fault::new(
        key,
        format!("`{key}` must name a swept parameter, and `{name}` is not one; {advice}"),
    ))
}

fn accepts(wanted: &Value, value: &Value) -> bool {
    match (wanted, value.as_f64()) {
        (Value::Array(choices), _) => choices.iter().any(|choice| accepts(choice, value)),
        (Value::Object(range), Some(number)) => {
            range.iter().all(|(key, end)| match (key.as_str(), end.as_f64()) {
                ("from", Some(from)) => number >= from,
                ("to", Some(to)) => number <= to,
                _ => false,
            })
        }
        (Value::Number(wanted), Some(number)) => wanted.as_f64() == Some(number),
        _ => wanted == value,
    }
}
