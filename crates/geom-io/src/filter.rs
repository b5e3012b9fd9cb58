//! Keeps the rows or features whose fields have given values.

use std::collections::BTreeSet;

use geom_core::{Message, suggestion};

use crate::text::excerpt;

/// Places of fields, each with the texts that pass there.
pub(crate) struct Filter {
    fields: Vec<(usize, BTreeSet<String>)>,
    /// What the user may not expect of it.
    pub(crate) doubts: Vec<String>,
}

impl Filter {
    /// A value matches in any letter case. Where no text does, a number matches however it is
    /// written, so `7` finds `07` and `7.0`, but `1.10` never finds `1.1` beside `1.10`.
    pub(crate) fn new(
        filters: &[(String, String)],
        noun: &str,
        place_of: impl Fn(&str) -> Result<usize, Message>,
        values_in: impl Fn(usize) -> BTreeSet<String>,
    ) -> Result<Self, Message> {
        let mut fields = Vec::<(usize, BTreeSet<String>)>::new();
        let mut doubts = Vec::new();
        for (name, wanted) in filters {
            let place = place_of(name)?;
            let known = values_in(place);
            let matching = |key: fn(&str) -> Option<String>| {
                let wanted = key(wanted);
                let found: Vec<String> = known
                    .iter()
                    .filter(|own| wanted.is_some() && key(own) == wanted)
                    .cloned()
                    .collect();
                Some(found).filter(|found| !found.is_empty())
            };
            let found = matching(|text| Some(without_zeros(text).to_lowercase()))
                .or_else(|| matching(canonical))
                .ok_or_else(|| {
                    format!(
                        "no {noun} has {name}={}; {}",
                        excerpt(wanted),
                        suggestion(wanted, known.iter().map(String::as_str))
                    )
                })?;
            if let Some(other) =
                found.iter().find(|own| without_zeros(own) != without_zeros(&found[0]))
            {
                doubts.push(format!(
                    "both `{}` and `{}` are kept for {name}={}",
                    excerpt(&found[0]),
                    excerpt(other),
                    excerpt(wanted)
                ));
            }
            // In a table, these often stand for the value above them.
            let is_elided = |own: &&String| {
                ["", "\"", "〃", "''", "ditto"].contains(&own.to_lowercase().as_str())
                    && !found.contains(own)
            };
            if noun == "row" && known.iter().any(|own| is_elided(&own)) {
                doubts.push(format!("rows whose `{name}` is blank or a ditto mark are left out; if it stands for a value, as in merged cells, fill it in"));
            }
            match fields.iter_mut().find(|field| field.0 == place) {
                Some(field) => field.1.extend(found),
                None => fields.push((place, found.into_iter().collect())),
            }
        }
        doubts.dedup();
        Ok(Self { fields, doubts })
    }

    #[inline]
    pub(crate) fn passes<'a>(&self, value: impl Fn(usize) -> &'a str) -> bool {
        self.fields.iter().all(|(place, texts)| texts.contains(value(*place)))
    }
}

/// The text without its padding, and without a fraction of zeros, which programs add to whole
/// numbers.
fn without_zeros(text: &str) -> &str {
    let is_whole = |parts: &(&str, &str)| {
        parts.0.parse::<i128>().is_ok() && parts.1.bytes().all(|digit| digit == b'0')
    };
    text.trim().split_once('.').filter(is_whole).map_or(text.trim(), |parts| parts.0)
}

/// A number in its shortest form. A whole one keeps all of its digits, which a double would not.
pub(crate) fn canonical(text: &str) -> Option<String> {
    let whole = without_zeros(text);
    let as_real =
        || whole.parse().ok().filter(|number: &f64| number.is_finite()).map(crate::text::exact);
    whole.parse::<i128>().ok().map(|number| number.to_string()).or_else(as_real)
}
