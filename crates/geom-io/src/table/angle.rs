//! Angles as people write them: `-3.7°`, `40°26'46"N`, `W 79 58.5`, `55-57-36N`, `10h20m00s`.

use super::cell::Fault;
use super::number::{Style, decimal};
use super::vocabulary::Role;
use crate::{Length, Unit};

pub(super) struct Angle {
    /// In its unit, or else its column's.
    pub(super) size: f64,
    pub(super) is_negative: bool,
    /// Whether a hemisphere says so.
    pub(super) has_side: bool,
    /// Whether it has minutes.
    pub(super) has_parts: bool,
    pub(super) unit: Option<Unit>,
}

impl Angle {
    pub(super) fn plain(number: f64) -> Self {
        Self {
            size: number.abs(),
            is_negative: number.is_sign_negative(),
            has_side: false,
            has_parts: false,
            unit: None,
        }
    }

    /// Adds minutes or seconds, of which `share` make one.
    pub(super) fn add(&mut self, number: f64, share: f64) -> Result<(), Fault> {
        if share == 60.0 && self.size.fract() != 0.0 {
            return Err("which has a fraction, and minutes too; correct it".into());
        }
        self.size += number.abs() / share;
        self.is_negative |= number < 0.0;
        self.has_parts = true;
        Ok(())
    }
}

/// Whether a cell of hemispheres says west or south; none if it says nothing for this role.
pub(super) fn is_negative_side(cell: &str, role: Role) -> Option<bool> {
    match (cell.to_lowercase().as_str(), role) {
        ("e" | "east", Role::Lon) | ("n" | "north", Role::Lat) | ("+", _) => Some(false),
        ("w" | "west", Role::Lon) | ("s" | "south", Role::Lat) | ("-", _) => Some(true),
        _ => None,
    }
}

/// With `is_packed`, digits that run together are degrees, minutes and seconds, as in `555736N`.
pub(super) fn parse(cell: &str, role: Role, is_packed: bool, style: Style) -> Result<Angle, Fault> {
    if let (number, Some(unit @ Unit::Degrees(_))) = Length::split(cell)
        && let Ok(number) = number.parse()
    {
        return Ok(Angle { unit: Some(unit), ..Angle::plain(number) });
    } else if let Some(number) = cell.parse().ok().filter(|_| !is_packed) {
        return Ok(Angle::plain(number));
    }
    // In `40d26m46s` the last letter is seconds, not south.
    let cell = if cell.contains('m') { cell.replacen('s', "\"", 1) } else { cell.to_owned() };
    let cell = cell.to_uppercase().replace("DEG", "°");
    let cell = ["NORTH", "SOUTH", "EAST", "WEST"]
        .iter()
        .fold(cell, |cell, side| cell.replace(side, &side[..1]));
    let bare = cell.trim_matches(['N', 'S', 'E', 'W']);
    let side = cell.replacen(bare, "", 1);
    let is_signed = bare.trim_start().starts_with('-');
    if !bare.contains(|c: char| c.is_ascii_digit()) {
        return Err("which is not a number; correct it".into());
    }
    let is_negative = match is_negative_side(&side, role) {
        None if side.is_empty() => is_signed,
        Some(is_negative) if is_negative || !is_signed => is_negative,
        _ => {
            let sides = if role == Role::Lon { "E or W" } else { "N or S" };
            return Err(format!(
                "but its hemisphere should be a sign, {sides}; are the columns swapped?"
            )
            .into());
        }
    };
    // Without a hemisphere, digits between hyphens may as well be a date.
    let has_hyphens = !side.is_empty() || is_packed || is_signed;
    let is_gap = |c: char| " °'\"′″:DMH".contains(c) || (c == '-' && has_hyphens);
    let texts: Vec<&str> = bare
        .trim()
        .trim_start_matches(['-', '+'])
        .split(is_gap)
        .filter(|part| !part.is_empty())
        .collect();
    // No angle reaches a thousand, so here a comma is always the decimal mark.
    let mut parts = texts
        .iter()
        .map(|part| decimal(&part.replace(',', "."), style.with_point()))
        .collect::<Result<Vec<f64>, _>>()?;
    if let ([text], true) = (&texts[..], is_packed) {
        parts = unpacked(parts[0], text.find(['.', ',']).unwrap_or(text.len()), role)?;
    }
    let is_well_formed =
        parts.windows(2).all(|pair| pair[0].fract() == 0.0 && (0.0..=60.0).contains(&pair[1]));
    if !(1..=3).contains(&parts.len()) || !is_well_formed || parts[0] < 0.0 {
        return Err("which is not an angle; write it like -79.98 or 79°58'56\"W".into());
    }
    if parts[0] >= 1000.0 && !side.is_empty() {
        return Err(Fault::Fatal("which is too large for degrees; if minutes and seconds are packed into it, add `dms` to the column's name".into()));
    }
    let marked = |marks: &[char], degrees| bare.contains(marks).then_some(Unit::Degrees(degrees));
    Ok(Angle {
        size: parts.iter().rev().fold(0.0, |finer, part| part + finer / 60.0),
        is_negative,
        has_side: !side.is_empty(),
        has_parts: parts.len() > 1,
        unit: marked(&['H'], 15.0).or(marked(&['°', 'D'], 1.0)),
    })
}

/// The parts of `DDMM.m` or `DDMMSS.s`, told apart by their count of whole `digits`. Longitudes
/// have three for their degrees, and with fewer the two forms could be confused.
fn unpacked(number: f64, digits: usize, role: Role) -> Result<Vec<f64>, Fault> {
    let hundreds = |power: i32| (number / 100f64.powi(power)).floor();
    match (digits, role) {
        (..=3, _) if number <= 180.0 && number.fract() != 0.0 => Ok(vec![number]),
        (4, Role::Lat) | (5, Role::Lon) => Ok(vec![hundreds(1), number % 100.0]),
        (6, _) | (7, Role::Lon) => Ok(vec![hundreds(2), hundreds(1) % 100.0, number % 100.0]),
        _ => Err(Fault::Fatal("whose degrees cannot be told from its minutes; keep its leading zeros, or write it like 3°12'00\"W".into())),
    }
}
