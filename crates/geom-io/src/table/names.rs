//! What a column's name means, word by word.

use super::vocabulary::{
    ASIDES, BEGINNINGS, DECLINATION, DERIVED, DIAMETER, ENDINGS, FILLERS, KEYWORDS, OTHER_DATUMS,
    QUALIFIED, REACH, RIGHT_ASCENSION, Role,
};
use crate::Unit;

/// The part of an angle that a column holds, where it is spread over several.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) enum Part {
    #[default]
    Whole,
    Minutes,
    Seconds,
    Hemisphere,
}

/// All that a name says.
#[derive(Clone, Debug, Default)]
pub(super) struct Meaning {
    pub(super) role: Option<Role>,
    /// The second coordinate, in a name such as `lat_lon`.
    pub(super) second: Option<Role>,
    pub(super) rank: u8,
    /// The words that say what it is a coordinate of, such as `stop`.
    pub(super) subject: Vec<String>,
    pub(super) unit: Option<Unit>,
    pub(super) part: Part,
    /// Whether it counts west or south as positive, if it is a whole angle.
    pub(super) is_reversed: bool,
    /// Whether it says that it has degrees, minutes and seconds.
    pub(super) is_sexagesimal: bool,
    pub(super) is_celestial: bool,
    pub(super) is_diameter: bool,
    /// Words that may change its meaning, and are not understood.
    pub(super) unread: Vec<String>,
}

struct Word {
    text: String,
    is_bracketed: bool,
    /// Whether it was cut off the end of a keyword.
    is_glued: bool,
}

/// The words of a name in lower case, without accents.
fn words(name: &str) -> Vec<Word> {
    let (mut words, mut text, mut depth, mut before) = (Vec::new(), String::new(), 0, ' ');
    for letter in name.chars().chain([' ']) {
        let symbol = match letter {
            '°' | 'º' => "deg",
            '\'' | '′' if depth > 0 => "min",
            '"' | '″' if depth > 0 => "sec",
            '²' => "squared",
            _ => "",
        };
        let is_letter = letter.is_alphanumeric() && symbol.is_empty();
        let mut push =
            |text: String| words.push(Word { text, is_bracketed: depth > 0, is_glued: false });
        if !text.is_empty() && (!is_letter || (letter.is_uppercase() && before.is_lowercase())) {
            push(std::mem::take(&mut text));
        }
        if !symbol.is_empty() {
            push(symbol.into());
        }
        match letter {
            '(' | '[' | '（' => depth += 1,
            ')' | ']' | '）' => depth -= 1,
            _ if is_letter => text.extend(letter.to_lowercase().map(unaccented)),
            _ => {}
        }
        before = letter;
    }
    words
}

fn unaccented(letter: char) -> char {
    const ACCENTED: &str = "àáâãäçćèéêìíñòóôõöùúüłś";
    const BARE: &[u8] = b"aaaaacceeeiinooooouuuls";
    ACCENTED.chars().position(|own| own == letter).map_or(letter, |place| BARE[place].into())
}

fn keyword(word: &str) -> Option<usize> {
    KEYWORDS.iter().position(|entry| entry.2.contains(&word))
}

/// A word such as `latdeg` as its two parts.
fn unglued(word: Word) -> Vec<Word> {
    // The Census Bureau adds a year, and others a datum's.
    let stem = word.text.trim_end_matches(|c: char| c.is_ascii_digit());
    if word.text.len() == stem.len() + 2
        && ["lat", "lon", "long", "latitude", "longitude"]
            .contains(&stem.trim_start_matches("intpt"))
    {
        let is_datum = !stem.starts_with("intpt");
        let number = is_datum.then(|| Word {
            text: word.text[stem.len()..].into(),
            is_bracketed: true,
            is_glued: true,
        });
        return unglued(Word { text: stem.into(), ..word }).into_iter().chain(number).collect();
    } else if word.text == "xy" {
        return ["x", "y"].map(|text| Word { text: text.into(), ..word }).into();
    }
    let cut = |(at, _): (usize, char)| {
        let (start, end) = word.text.split_at(at);
        let takes = |ending: &str| match start {
            "ra" | "de" => ["h", "d", "m", "s", "deg"].contains(&ending),
            "x" | "y" | "r" => ending.len() > 1 && !["ad", "dd", "ns", "ew"].contains(&ending),
            _ => start != "rad",
        };
        let is_suffixed = keyword(start).is_some() && ENDINGS.contains(&end) && takes(end);
        let is_prefixed = BEGINNINGS.contains(&start)
            && keyword(end)
                .is_some_and(|line| line < 2 || (start.len() > 2 && (6..8).contains(&line)));
        (is_suffixed || is_prefixed)
            .then(|| [(start.to_owned(), false), (end.to_owned(), is_suffixed)])
    };
    match word.text.char_indices().rev().find_map(cut).filter(|_| keyword(&word.text).is_none()) {
        Some(parts) => parts.map(|(text, is_glued)| Word { text, is_glued, ..word }).into(),
        None => vec![word],
    }
}

impl Meaning {
    /// `role` is the one that the user chose the column for, if so.
    pub(super) fn of(name: &str, role: Option<Role>) -> Self {
        let words: Vec<Word> = words(name).into_iter().flat_map(unglued).collect();
        let suits = |line: &usize| role.is_none_or(|role| KEYWORDS[*line].0 == role);
        let found = (0..words.len())
            .filter_map(|at| Some((keyword(&words[at].text).filter(suits)?, at)))
            .min();
        // Of a latitude and a longitude, the one that is named first leads.
        let found = found.map(|(line, at)| {
            let partner = words[..at].iter().position(|word| {
                keyword(&word.text)
                    .is_some_and(|other| other == line ^ 1 && line < 4 && suits(&other))
            });
            partner.map_or((line, at), |at| (line ^ 1, at))
        });
        let mut meaning = Self { role, ..Self::default() };
        if let Some((line, _)) = found {
            let (role, rank, names) = KEYWORDS[line];
            (meaning.role, meaning.rank) = (Some(role), rank);
            meaning.is_celestial = names == RIGHT_ASCENSION || names == DECLINATION;
            meaning.is_diameter = names == DIAMETER;
        }
        let mut at = 0;
        while at < words.len() {
            let is_after = found.is_some_and(|found| at > found.1);
            at += if found.is_some_and(|found| at == found.1) {
                1
            } else {
                meaning.take(&words, at, is_after)
            };
        }
        let says = |these: &[&str]| words.iter().any(|word| these.contains(&word.text.as_str()));
        // `(E/W)` and `(west negative)` both mean the usual signs.
        let usual = if meaning.role == Some(Role::Lon) { ["e", "east"] } else { ["n", "north"] };
        let is_two_sided = meaning.is_reversed && says(&usual);
        if is_two_sided
            && !words.iter().any(|word| word.is_bracketed)
            && !says(&["deg", "positive", "negative"])
        {
            meaning.part = Part::Hemisphere;
        }
        if meaning.part == Part::Seconds && (is_two_sided || says(&["negative"])) {
            meaning.part = Part::Whole;
        }
        meaning.is_reversed &= !is_two_sided && !says(&["negative", "neg"]);
        meaning.rank +=
            QUALIFIED * u8::from(!meaning.subject.is_empty() || !meaning.unread.is_empty());
        meaning
    }

    /// Takes in the word at this place, and returns how many it used.
    fn take(&mut self, words: &[Word], at: usize, is_after: bool) -> usize {
        let (word, role) = (&words[at], self.role.unwrap_or(Role::Radius));
        let text = word.text.as_str();
        if role.is_angle() && self.take_for_angle(word, role) {
            return 1;
        } else if role == Role::X && text == "y" && is_after {
            self.second = Some(Role::Y);
            return 1;
        }
        let phrase = |length: usize| {
            let joined: String =
                words.get(at..at + length)?.iter().map(|word| word.text.as_str()).collect();
            let is_inch = joined == "in" && at + 1 == words.len() && is_after;
            let unit = Unit::named(if is_inch { "inch" } else { &joined })?;
            (matches!(unit, Unit::Degrees(_)) || !role.is_angle()).then_some((unit, length))
        };
        match (1..=3).rev().find_map(phrase) {
            Some((unit, length)) if self.unit.is_none_or(|known| known == unit) => {
                self.unit = Some(unit);
                return length;
            }
            None if FILLERS.contains(&text)
                || ASIDES.contains(&text)
                || text.starts_with("neg") => {}
            // A question's number on a form, and a mask such as `DD.dddd`.
            None if (at == 0 && text.len() < 3 && text.parse::<u8>().is_ok())
                || (text.len() > 1 && text.bytes().all(|letter| letter == b'd')) => {}
            None if !is_after
                && !word.is_bracketed
                && !OTHER_DATUMS.contains(&text)
                && !DERIVED.contains(&text) =>
            {
                self.subject.push(text.into());
            }
            _ => self.unread.push(text.into()),
        }
        1
    }

    fn take_for_angle(&mut self, word: &Word, role: Role) -> bool {
        let in_hours = Some(Unit::Degrees(15.0));
        match (word.text.as_str(), role) {
            ("w" | "west" | "oeste" | "ouest", Role::Lon)
            | ("south" | "sur" | "sud", Role::Lat) => self.is_reversed = true,
            ("e" | "east" | "este", Role::Lon) | ("n" | "north" | "norte", Role::Lat) => {}
            // Seconds beside a column of minutes, and else south; or, in `lats`, only a plural.
            ("s", _) => {
                (self.part, self.is_reversed) = (Part::Seconds, role == Role::Lat && !word.is_glued)
            }
            ("sec" | "secs" | "second" | "seconds" | "seg" | "segundos", _) => {
                self.part = Part::Seconds
            }
            ("m" | "min" | "mins" | "minute" | "minutes" | "minutos", _) => {
                self.part = Part::Minutes
            }
            ("h" | "hr" | "hrs" | "hour" | "hours" | "hms", _) if self.is_celestial => {
                self.unit = in_hours
            }
            ("hour" | "hours", _) => self.unit = in_hours,
            (
                "h" | "dir" | "direction" | "hem" | "hemi" | "hemisphere" | "ns" | "ew" | "ref"
                | "sign",
                _,
            ) => self.part = Part::Hemisphere,
            ("d" | "grados" | "graus" | "degres", _) => self.unit = Some(Unit::Degrees(1.0)),
            ("dms" | "dm" | "ddm" | "ddmm" | "dddmm" | "ddmmss" | "dddmmss", _) => {
                self.is_sexagesimal = true
            }
            ("e7", _) => self.unit = Some(Unit::Degrees(1e-7)),
            ("e6" | "microdeg" | "microdegrees", _) => self.unit = Some(Unit::Degrees(1e-6)),
            (text, _) => {
                let other = keyword(text).filter(|&line| line < 4).map(|line| KEYWORDS[line].0);
                self.second = self.second.or(other.filter(|&other| other != role));
                return other.is_some();
            }
        }
        true
    }

    /// Whether it may be taken for its role when the user has not chosen it.
    pub(super) fn is_plausible(&self) -> bool {
        let is_derived = self.unread.iter().any(|word| DERIVED.contains(&word.as_str()));
        let is_terse = self.role == Some(Role::Radius)
            && self.rank > QUALIFIED
            && self.unit.is_none()
            && !self.is_diameter;
        let is_loose = self.is_celestial && self.rank >= QUALIFIED;
        !(is_derived || is_terse || is_loose)
    }
}

/// Whether a cell is a unit for this role and no more, such as `km` or `degrees_north`.
pub(super) fn is_only_a_unit(name: &str, cell: &str, role: Role) -> bool {
    let name = if Meaning::of(name, Some(role)).is_celestial { name } else { role.name() };
    let meaning = Meaning::of(&format!("{name} ({cell})"), Some(role));
    let is_sexagesimal = role.is_angle() && ["h:m:s", "d:m:s"].contains(&cell);
    is_sexagesimal
        || (meaning.unread.is_empty() && (meaning.unit.is_some() || meaning.is_sexagesimal))
}

/// Whether a name such as `catchment_km` or `buff_dist` may be that of a site's reach. One such word
/// alone, as `service` is, more often means something else.
pub(super) fn suggests_reach(name: &str) -> bool {
    let words = words(name);
    let (reach, rest): (Vec<&str>, Vec<&str>) =
        words.iter().map(|word| word.text.as_str()).partition(|word| REACH.contains(word));
    let unit: String = rest.into_iter().filter(|word| !FILLERS.contains(word)).collect();
    match Unit::named(&unit) {
        Some(Unit::Metres(_)) => !reach.is_empty(),
        _ => unit.is_empty() && (reach.len() > 1 || reach == ["reach"]),
    }
}

/// Whether a column of this name would rival `lon`, `lat`, `x`, `y` or `r` as the one that is read.
pub fn is_circle_column(name: &str) -> bool {
    let meaning = Meaning::of(name, None);
    meaning.role.is_some_and(|role| role != Role::Z) && meaning.rank <= 1
}

/// A name without the words that leave its meaning as it is, run together.
pub(super) fn plain(name: &str) -> String {
    words(name)
        .into_iter()
        .map(|word| word.text)
        .filter(|word| !FILLERS.contains(&word.as_str()))
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_word_counts_or_is_kept_to_warn_of() {
        let metres = |name| match Meaning::of(name, Some(Role::Radius)).unit {
            Some(Unit::Metres(metres)) => metres,
            _ => 0.0,
        };
        let names = [
            "Range (nautical miles)",
            "reachMiles",
            "RADIUSKM",
            "radius in yards",
            "r_in",
            "m_radius",
        ];
        assert_eq!(names.map(metres), [1852.0, 1609.344, 1000.0, 0.9144, 0.0254, 1.0]);
        for (name, unread) in [
            ("Radius (furlongs)", "furlongs"),
            ("radius (100 m)", "100"),
            ("NAD27 lat", "nad27"),
            ("radius_km²", "squared"),
        ] {
            assert_eq!(Meaning::of(name, None).unread, [unread]);
        }
    }

    #[test]
    fn a_hemisphere_in_the_name_turns_the_sign_only_if_it_is_the_positive_one() {
        let names = [
            "Longitude (°W)",
            "West Longitude",
            "lon (°E)",
            "lon (E/W)",
            "lon (west negative)",
            "lats",
        ];
        assert_eq!(
            names.map(|name| Meaning::of(name, None).is_reversed),
            [true, true, false, false, false, false]
        );
    }
}
