//! From the settings that users give to the library's options and requests.

use cover_analysis::{Analysis, ChoiceRequest, Circles, Error, Layout, PlaceRequest, Run, Solved};
use geom_core::{InputError, Length, Unit, Warning, WarningKind};
use geom_io::{Crs, Source, TableOptions, is_circle_column};

/// A coordinate system by its code or its definition, or from a .prj file.
///
/// # Errors
/// It is not known, or the file cannot be read.
pub fn crs(text: &str) -> Result<Crs, String> {
    if !text.to_lowercase().ends_with(".prj") {
        return text.parse();
    }
    let read = Source::open(text).and_then(|file| file.into_text(&mut Vec::new()));
    read.map_err(|error| error.to_string())?.parse()
}

/// A unit by any of its names.
///
/// # Errors
/// It is not known.
pub fn unit(text: &str) -> Result<Unit, String> {
    Unit::named(&text.trim().to_lowercase()).ok_or_else(|| format!("give {}", Unit::ADVICE))
}

/// The longest of some radii, whose units may differ.
pub fn longest(radii: &[Length]) -> Option<Length> {
    let size = |radius: &Length| {
        let scale = radius.unit.zip(radii[0].unit).and_then(|(own, first)| own.size_in(first));
        radius.value * scale.unwrap_or(1.0)
    };
    radii.iter().copied().max_by(|a, b| size(a).total_cmp(&size(b)))
}

/// How to read the candidates, where that differs from the existing circles.
#[derive(Default)]
pub struct CandidateOptions {
    /// Columns with the values to keep.
    pub filters: Vec<(String, String)>,
    /// Their coordinate system.
    pub crs: Option<Crs>,
    /// Their sheet or layer.
    pub layer: Option<String>,
    /// Their columns of x and y, or of longitude and latitude.
    pub columns: Option<[String; 2]>,
    /// Their column of ids.
    pub id_column: Option<String>,
    /// Their column of radii.
    pub radius_column: Option<String>,
}

impl CandidateOptions {
    /// `options` are those of the existing circles, if `has_existing`.
    pub fn over(self, mut options: TableOptions, has_existing: bool) -> TableOptions {
        options.filters.retain(|_| !has_existing);
        options.filters.extend(self.filters);
        options.crs = self.crs.or(options.crs);
        options.sheet = self.layer.or(options.sheet);
        options.id_column = self.id_column.or(options.id_column);
        options.shares_radius_column = has_existing && self.radius_column.is_none();
        options.radius_column = self.radius_column.or(options.radius_column);
        if let Some(columns) = self.columns {
            let is_on_earth = options.crs.is_none()
                && options.xy.is_none()
                && (options.lon_lat.is_some()
                    || options.default_radius.is_some_and(|own| own.unit.is_some()));
            (options.xy, options.lon_lat) =
                if is_on_earth { (None, Some(columns)) } else { (Some(columns), None) };
        }
        options.all_fields = true;
        options
    }
}

/// The readers' advice names the settings that all tables share. This names the candidates' own.
///
/// # Errors
/// That of the reading.
pub fn for_candidates(read: Result<Circles, InputError>) -> Result<Circles, InputError> {
    const LAYER: (&[&str], &str) = (&["sheet"], "choose with {candidates_layer}");
    read.map(|own| own.readvised(&[LAYER])).map_err(|error| error.readvised(&[
        (
            &["xy", "lon_lat"],
            "name the two columns with {candidates_columns}, and any projection with {candidates_crs}",
        ),
        (&["crs"], "give its coordinate system with {candidates_crs}"),
        LAYER,
        (&["id_column"], "choose with {candidates_id_column}"),
        (&["radius_column"], "choose with {candidates_radius_column}; without radii, they get {radius}"),
    ]))
}

/// For a plan that was given a radius, a warning if no new circle has it.
pub fn unused_radius(analysis: &Analysis) -> Option<Warning> {
    let is_used = analysis.circles_summary().is_some_and(|own| own.radius.is_some());
    let candidates = analysis.candidates_summary().filter(|own| own.radius.is_none())?;
    let advice = if is_used {
        "{radius} serves only the existing circles"
    } else {
        "{radius} plays no part"
    };
    let (_, column) = candidates.columns.iter().find(|own| own.0 == "radius")?;
    let cause = format!("the candidates have radii of their own, in `{column}`");
    Some(Warning::new(
        WarningKind::Unused,
        InputError::new(&candidates.path, cause).with_advice(advice),
    ))
}

/// Existing circles with no radii get the first of a plan's `radii`. If those differ, that is a guess.
pub fn guessed_radius(analysis: &Analysis, radii: &[Length]) -> Option<Warning> {
    let existing = analysis.circles_summary().filter(|own| own.radius.is_some())?.path;
    radii.iter().any(|own| *own != radii[0]).then(|| {
        let about =
            InputError::new(existing, "it has no radii, so all get the first of the new ones'")
                .with_advice("give it a column of radii, or put theirs first in {radii}");
        Warning::new(WarningKind::Guessed, about)
    })
}

/// The candidates' fields that gave their place or radius, or would be read as those beside a plan's own.
pub fn rival_fields(analysis: &Analysis) -> Vec<&str> {
    let read = analysis.candidates_summary().map(|own| own.columns).unwrap_or_default();
    let was_read = |name: &str| read.iter().any(|own| own.1 == name && own.0 != "id");
    let names = analysis.candidate_fields(0).into_iter().map(|field| field.0);
    names.filter(|name| was_read(name) || is_circle_column(name)).collect()
}

/// A share to be covered; none for all that can be reached.
#[derive(Clone, Copy)]
pub struct Target(Option<f64>);

impl std::str::FromStr for Target {
    type Err = String;

    /// A number, a percentage or `max`. Its range is the library's to check.
    fn from_str(text: &str) -> Result<Self, String> {
        // Moving the point in the text gives the very number that 0.999 would.
        let number = text
            .trim()
            .strip_suffix('%')
            .map_or_else(|| text.into(), |percent| format!("{}e-2", percent.trim()));
        (text != "max")
            .then(|| number.parse())
            .transpose()
            .map(Self)
            .map_err(|_| "write it like 0.9 or 90%".into())
    }
}

/// What `place` is asked for: a count, a target or radii, and only one of those.
pub struct Goal {
    /// How many circles.
    pub count: Option<usize>,
    /// The share that as few as can be are to cover.
    pub target: Option<Target>,
    /// One radius for each circle.
    pub radii: Vec<Length>,
    /// The radius of all.
    pub radius: Option<Length>,
    /// Whether centres may lie outside the region.
    pub free_centres: bool,
    /// A budget of evaluations.
    pub max_evaluations: Option<u64>,
    /// A budget of time.
    pub max_seconds: Option<f64>,
}

impl Goal {
    /// Chooses among the candidates if there are any, and else lays out circles freely.
    ///
    /// # Errors
    /// Those of [`Analysis::choose`] and [`Analysis::place`].
    pub fn pursue(&self, analysis: &Analysis, run: &Run) -> Result<Solved<Layout>, Error> {
        if analysis.candidate_count() > 0 {
            let request = match self.target {
                Some(Target(Some(share))) => ChoiceRequest::fewest(share),
                Some(Target(None)) => ChoiceRequest::fewest_without_loss(),
                None => ChoiceRequest::best(self.count.unwrap_or_default()),
            };
            return analysis.choose(
                &request
                    .with_max_evaluations(self.max_evaluations)
                    .with_max_seconds(self.max_seconds),
                run,
            );
        }
        let request = match (self.radius, self.count, self.target) {
            (Some(radius), _, Some(target)) => {
                PlaceRequest::fewest(radius, target.0.unwrap_or(1.0))
            }
            (Some(radius), Some(count), _) => PlaceRequest::most_coverage(count, radius),
            (None, Some(count), _) => PlaceRequest::smallest_radius(count),
            _ => PlaceRequest::most_coverage_by(self.radii.iter().copied()),
        };
        let request =
            request.with_free_centers(self.free_centres).with_max_evaluations(self.max_evaluations);
        analysis.place(&request.with_max_seconds(self.max_seconds), run)
    }
}
