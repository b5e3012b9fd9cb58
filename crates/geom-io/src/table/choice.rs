//! Chooses the columns to read from their names.

use geom_core::{Message, WarningKind, suggestion};

use super::TableOptions;
use super::column::{Column, Doubt};
use super::names::{Meaning, Part, plain, suggests_reach};
use super::vocabulary::{QUALIFIED, Role};
use crate::text::excerpt;

const PLANE: [Role; 2] = [Role::X, Role::Y];
const EARTH: [Role; 2] = [Role::Lon, Role::Lat];

/// A table's header, or a layer's fields.
pub(crate) struct Names<'a> {
    names: &'a [String],
    meanings: Vec<Meaning>,
}

/// The place of the column of this name, in any letter case, or of this number from 1.
pub(crate) fn place_of(chosen: &str, names: &[String]) -> Result<usize, Message> {
    let loosely =
        || names.iter().position(|name| name.to_lowercase() == chosen.trim().to_lowercase());
    let by_number =
        || chosen.parse::<usize>().ok()?.checked_sub(1).filter(|&place| place < names.len());
    names.iter().position(|name| name == chosen).or_else(loosely).or_else(by_number).ok_or_else(
        || {
            format!(
                "there is no column `{chosen}`; {}",
                suggestion(chosen, names.iter().map(String::as_str))
            )
            .into()
        },
    )
}

/// Whether a row is a header with coordinates, clear or not.
pub(super) fn names_a_place(names: &[String]) -> bool {
    !matches!(Names::new(names).coordinates(&TableOptions::default()), Ok(None))
}

/// The place of a column that may hold each row's unit for a length of this role.
fn units_column(names: &[String], role: Role) -> Option<usize> {
    let is_for = |subject: &str| {
        subject.is_empty()
            || Meaning::of(subject, None).role == Some(role)
            || (subject == "xy" && role != Role::Radius)
    };
    let holds_units = |name: &String| {
        let name = plain(name);
        ["units", "unit", "uom"].iter().find_map(|word| name.strip_suffix(word)).is_some_and(is_for)
    };
    names.iter().position(holds_units).filter(|_| !role.is_angle())
}

impl<'a> Names<'a> {
    pub(crate) fn new(names: &'a [String]) -> Self {
        // No header has names this long, and a row of prose would take long to go through.
        let meaning = |name: &String| {
            if name.len() > 200 { Meaning::default() } else { Meaning::of(name, None) }
        };
        let mut meanings: Vec<Meaning> = names.iter().map(meaning).collect();
        // `Min`, `Sec` and `Hem` belong to the angle on their left.
        for place in 1..names.len() {
            let (before, own) = (&meanings[place - 1], &meanings[place]);
            let Some(role) = before
                .role
                .filter(|role| role.is_angle() && own.role.is_none() && names[place].len() < 20)
            else {
                continue;
            };
            let as_part = Meaning::of(
                &format!("{} ({})", role.name(), names[place].trim_end_matches(".1")),
                Some(role),
            );
            if as_part.part != Part::Whole && as_part.unread.is_empty() {
                meanings[place] =
                    Meaning { subject: before.subject.clone(), is_reversed: false, ..as_part };
            }
        }
        // VizieR's sign of the declination.
        names
            .iter()
            .zip(&mut meanings)
            .filter(|own| own.0 == "DE-")
            .for_each(|own| own.1.part = Part::Hemisphere);
        Self { names, meanings }
    }

    pub(super) fn listed(&self) -> String {
        let quoted: Vec<_> =
            self.names.iter().take(12).map(|name| format!("`{}`", excerpt(name))).collect();
        quoted.join(", ") + if self.names.len() > 12 { ", …" } else { "" }
    }

    /// The column that holds this part of the angle whose degrees have this `meaning`.
    fn part_of(&self, meaning: &Meaning, part: Part) -> Option<usize> {
        let role = meaning.role.filter(|role| role.is_angle())?;
        let is_sibling =
            |other: &Meaning| other.role == Some(role) && other.subject == meaning.subject;
        // Beside `lat_max`, `lat_min` is the least latitude.
        let has_range = self
            .meanings
            .iter()
            .any(|other| is_sibling(other) && other.unread.iter().any(|word| word == "max"));
        let named = self.meanings.iter().position(|other| {
            is_sibling(other)
                && other.part == part
                && other.unread.is_empty()
                && !(has_range && part == Part::Minutes)
        });
        let alone: &[&str] = match role {
            Role::Lon => &["ew", "we", "eorw", "eastwest"],
            _ => &["ns", "sn", "nors", "northsouth"],
        };
        let is_alone = |name: &String| alone.contains(&plain(name).as_str());
        named.or_else(|| self.names.iter().position(is_alone).filter(|_| part == Part::Hemisphere))
    }

    /// The columns that may have this role, each with its rank.
    fn candidates(&self, role: Role) -> Vec<(usize, u8)> {
        let ranked = |(place, meaning): (usize, &Meaning)| {
            let is_split = self.part_of(meaning, Part::Minutes).is_some();
            let is_whole =
                meaning.part == Part::Whole || (meaning.part == Part::Seconds && !is_split);
            let is_single = meaning.role == Some(role) && meaning.second.is_none();
            // Decimal degrees are preferred to the same in minutes and seconds.
            let is_second_best = meaning.is_sexagesimal
                || meaning.part != Part::Whole
                || (is_split && meaning.unit.is_some());
            (is_single && is_whole && meaning.is_plausible())
                .then_some((place, 2 * meaning.rank + u8::from(is_second_best)))
        };
        self.meanings.iter().enumerate().filter_map(ranked).collect()
    }

    fn twins(&self, [first, second]: [usize; 2], role: Role) -> Message {
        let [first, second] = [first, second].map(|place| excerpt(&self.names[place]));
        Message::new(format!("the columns `{first}` and `{second}` mean the same")).with_advice(
            match role {
                Role::Radius => "choose with {radius_column}",
                Role::Lon | Role::Lat => "choose with {lon_lat}",
                _ => "choose with {xy}",
            },
        )
    }

    fn column(&self, place: usize, meaning: Meaning) -> Column {
        let part = |part| {
            self.part_of(&meaning, part)
                .filter(|&other| other != place)
                .map(|other| (other, self.names[other].as_str()))
        };
        // A column that says that it is decimal has no minutes beside it.
        let minutes = part(Part::Minutes).filter(|_| {
            meaning.unit.is_some() || self.candidates(meaning.role.unwrap_or(Role::X)).len() == 1
        });
        let parts = [minutes, minutes.and(part(Part::Seconds)), part(Part::Hemisphere)];
        let is_blank = |other: &usize| {
            self.names.get(*other).is_none_or(|name| {
                name.is_empty() || name.starts_with("Unnamed: ") || name.starts_with("...")
            })
        };
        let mut column = Column::new(place, &self.names[place], meaning.clone(), parts);
        column.nameless = (place + 1..place + 4).take_while(is_blank).collect();
        column.units_at = units_column(self.names, column.role);
        column
    }

    /// Two coordinates' columns. An `s` in both their names is neither south nor seconds.
    fn pair(&self, places: [usize; 2], mut meanings: [Meaning; 2]) -> [Column; 2] {
        if meanings.iter().all(|meaning| meaning.part == Part::Seconds) {
            meanings
                .iter_mut()
                .for_each(|meaning| (meaning.part, meaning.is_reversed) = (Part::Whole, false));
        }
        let [x, y] = meanings;
        [self.column(places[0], x), self.column(places[1], y)]
    }

    fn chosen(&self, chosen: &str, role: Role) -> Result<Column, Message> {
        let place = place_of(chosen, self.names)?;
        Ok(self.column(place, Meaning::of(&self.names[place], Some(role))))
    }

    /// The two columns of coordinates, if the options or the names tell them.
    pub(super) fn coordinates(
        &self,
        options: &TableOptions,
    ) -> Result<Option<[Column; 2]>, Message> {
        let given = [(&options.xy, PLANE), (&options.lon_lat, EARTH)];
        if let Some(([x, y], roles)) =
            given.into_iter().find_map(|(names, roles)| Some((names.as_ref()?, roles)))
        {
            let places = [place_of(x, self.names)?, place_of(y, self.names)?];
            let columns = self.pair(
                places,
                [0, 1].map(|axis| Meaning::of(&self.names[places[axis]], Some(roles[axis]))),
            );
            return if columns[0].place == columns[1].place {
                Err(format!(
                    "`{}` is chosen for both coordinates; name two columns",
                    columns[0].name
                )
                .into())
            } else {
                Ok(Some(columns))
            };
        }
        let mut pairs = Vec::new();
        for roles in [PLANE, EARTH] {
            let seconds = self.candidates(roles[1]);
            for (x, x_rank) in self.candidates(roles[0]) {
                for &(y, y_rank) in &seconds {
                    let [a, b] = [x, y].map(|place| &self.meanings[place]);
                    let suits_crs = options
                        .crs
                        .as_ref()
                        .is_none_or(|crs| crs.is_geographic() == (roles == EARTH));
                    if a.subject == b.subject
                        && a.unread == b.unread
                        && a.is_celestial == b.is_celestial
                    {
                        pairs.push((!suits_crs, x_rank + y_rank, roles, [x, y]));
                    }
                }
            }
        }
        pairs.sort_by_key(|pair| (pair.0, pair.1));
        match pairs[..] {
            [] => Ok(None),
            [best, next, ..] if (best.0, best.1) == (next.0, next.1) => Err(if best.2 == next.2 {
                let axis = usize::from(best.3[0] == next.3[0]);
                self.twins([best.3[axis], next.3[axis]], best.2[axis])
            } else {
                Message::new("there are columns for both x, y and longitude, latitude")
                    .with_advice("choose with {xy} or {lon_lat}")
            }),
            [best, ..] => {
                Ok(Some(self.pair(best.3, best.3.map(|place| self.meanings[place].clone()))))
            }
        }
    }

    /// The order of the two coordinates that this column's name gives, as `lat_lon` does.
    pub(super) fn order_in(&self, place: usize) -> Option<[Role; 2]> {
        Some([self.meanings[place].role?, self.meanings[place].second?])
    }

    /// The one column that is usually so named.
    pub(super) fn usual(&self, role: Role, least_likely: u8) -> Result<Option<Column>, Message> {
        let mut found = self.candidates(role);
        found.retain(|candidate| candidate.1 / 2 <= least_likely);
        found.sort_by_key(|candidate| candidate.1);
        match found[..] {
            [] => Ok(None),
            [best, next, ..] if best.1 == next.1 => Err(self.twins([best.0, next.0], role)),
            [(place, _), ..] => Ok(Some(self.column(place, self.meanings[place].clone()))),
        }
    }

    /// The column of radii, which is none if the options give a radius that serves, and any doubt of that.
    pub(crate) fn radius(
        &self,
        options: &TableOptions,
    ) -> Result<(Option<Column>, Option<Doubt>), Message> {
        let is_own = |chosen: &&String| {
            !options.shares_radius_column || place_of(chosen, self.names).is_ok()
        };
        if options.radius.is_some() {
            return Ok((None, None));
        } else if let Some(chosen) = options.radius_column.as_ref().filter(is_own) {
            return Ok((Some(self.chosen(chosen, Role::Radius)?), None));
        } else if options.default_radius.is_some() {
            return Ok(match self.usual(Role::Radius, QUALIFIED - 1)? {
                Some(found) => (Some(found.presumed()), None),
                None => (None, self.doubt_of_default(options)),
            });
        }
        let found = self.usual(Role::Radius, u8::MAX)?.ok_or_else(|| {
            let cause = match self.names {
                [] => "its points have no radius".into(),
                _ => format!("there is no radius among the columns {}", self.listed()),
            };
            Message::new(cause)
                .with_advice("give one for all with {radius}, or choose with {radius_column}")
        })?;
        Ok((Some(found.presumed().guessed_if(|meaning| meaning.rank >= QUALIFIED)), None))
    }

    /// Where the default radius serves, a doubt if a column may hold the radii that were meant.
    fn doubt_of_default(&self, options: &TableOptions) -> Option<Doubt> {
        let usual = self.candidates(Role::Radius).into_iter().min_by_key(|own| own.1);
        let suggested = || self.names.iter().position(|name| suggests_reach(name));
        let place = usual.map(|own| own.0).or_else(suggested)?;
        let name = excerpt(&self.names[place]);
        let cause = format!("`{name}` is not used, so every row has the one radius that was given");
        let advice = if options.shares_radius_column {
            "if it gives their sizes, choose it with {candidates_radius_column}"
        } else {
            "if it gives their sizes, choose it with {radius_column}"
        };
        Some((WarningKind::Unused, Message::new(cause).with_advice(advice)))
    }

    /// The place of the ids. Beside `stop_lat`, whose `subject` is `stop`, they may be `stop_id`.
    pub(crate) fn id(
        &self,
        options: &TableOptions,
        subject: &str,
    ) -> Result<Option<usize>, Message> {
        let named = |wanted: &String| self.names.iter().position(|name| plain(name) == *wanted);
        let usual = || {
            ["id".into(), "name".into(), format!("{subject}id"), format!("{subject}name")]
                .iter()
                .find_map(named)
        };
        options
            .id_column
            .as_ref()
            .map_or_else(|| Ok(usual()), |chosen| place_of(chosen, self.names).map(Some))
    }
}
