//! Both coordinates in one cell: `55.95, -3.2`, `55°57'N 3°12'W`, or `(55.95, -3.2)` after an
//! address.

use geom_core::{Message, WarningKind};

use super::cell::Cells;
use super::choice::Names;
use super::column::{Column, Doubt};
use super::number::tidy;
use super::vocabulary::Role;
use crate::text::excerpt;

/// The two coordinates' texts, in their order.
pub(super) fn halves(cell: &str) -> Option<[String; 2]> {
    let cell = tidy(cell);
    let bracketed =
        cell.strip_suffix([')', ']']).and_then(|start| Some(start.rsplit_once(['(', '['])?.1));
    let pair = bracketed.unwrap_or(&cell).trim().trim_start_matches("geo:");
    let after_side = || {
        let at = pair
            .find(['N', 'S'])
            .filter(|&at| at > 0)
            .map(|at| at + 1)
            .or_else(|| pair.find(['E', 'W']))?;
        Some(pair.split_at(at))
    };
    // ODK and KoboToolbox add the height and the accuracy.
    let geopoint = || match pair.split(' ').collect::<Vec<_>>()[..] {
        [lat, lon, _, _] if lat.contains('.') && lon.contains('.') => Some((lat, lon)),
        _ => None,
    };
    let only = |mark: &str| pair.split_once(mark).filter(|parts| !parts.1.contains(mark));
    let (first, second) = [";", ", ", ",", "/"]
        .into_iter()
        .find_map(only)
        .or_else(after_side)
        .or_else(|| only(" "))
        .or_else(geopoint)?;
    let is_coordinate = |text: &&str| {
        text.contains(|c: char| c.is_ascii_digit())
            && text.chars().all(|c| c.is_ascii_digit() || " +-.,°'\"′″:NSEW".contains(c))
    };
    [first, second]
        .iter()
        .all(is_coordinate)
        .then(|| [first, second].map(|half| half.trim().to_owned()))
}

/// The column of pairs in a `sample` of rows as two columns, with a doubt if their order is a
/// guess. A column whose name does not say so must have fractions, as `12, 14` may be anything.
pub(super) fn find(
    names: &[String],
    sample: &[Vec<String>],
) -> Option<([Column; 2], Option<Doubt>)> {
    let meanings = Names::new(names);
    let pairs_in = |place: usize| {
        let is_fine = |half: &String| half.contains(['.', '°']);
        let cells = sample.iter().map(|row| row.cell(place)).filter(|cell| !cell.is_empty());
        let pairs: Vec<[String; 2]> = cells
            .clone()
            .filter_map(halves)
            .filter(|pair| meanings.order_in(place).is_some() || pair.iter().all(is_fine))
            .collect();
        (2 * pairs.len() >= cells.count().max(1)).then_some((place, pairs))
    };
    let (place, pairs) = (0..names.len())
        .filter_map(pairs_in)
        .min_by_key(|found| meanings.order_in(found.0).is_none())?;
    let (lat_lon, lon_lat) = ([Role::Lat, Role::Lon], [Role::Lon, Role::Lat]);
    let first = |test: &dyn Fn(&str) -> bool| pairs.iter().any(|pair| test(&pair[0]));
    let by_side = [(['N', 'S'], lat_lon), (['E', 'W'], lon_lat)]
        .into_iter()
        .find(|(sides, _)| first(&|half| half.contains(*sides)));
    let known = meanings.order_in(place).or(by_side.map(|found| found.1));
    // Maps and geocoders give the latitude first; lists in square brackets come from GeoJSON.
    let is_listed = sample
        .iter()
        .any(|row| row.cell(place).ends_with(']') || row.cell(place).starts_with("c("));
    let is_beyond = |half: usize| {
        pairs.iter().any(|pair| pair[half].parse::<f64>().is_ok_and(|number| number.abs() > 90.0))
    };
    let order = known.unwrap_or(if is_beyond(0) || (is_listed && !is_beyond(1)) {
        lon_lat
    } else {
        lat_lon
    });
    let doubt = known.is_none().then(|| {
        let (taken, other) = if order == lat_lon {
            ("latitude, longitude", "lon_lat")
        } else {
            ("longitude, latitude", "lat_lon")
        };
        let cause = format!(
            "`{}` is read as {taken}; if it is the other way round, name it `{other}`",
            excerpt(&names[place])
        );
        (WarningKind::Guessed, Message::new(cause))
    });
    let mut columns = [0, 1].map(|half| Column::half(place, &names[place], order[half], half));
    if matches!(order[0], Role::Lat | Role::Y) {
        columns.reverse();
    }
    Some((columns, doubt))
}
