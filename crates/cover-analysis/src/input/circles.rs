//! Circles from arrays, points, validated shapes or files.

use std::path::Path;

use geom_core::{
    Circle, Earth, GeoCircle, InputError, Length, Message, Point, Rect, ShapeError, Space, Unit,
    Warning, WarningKind,
};
#[cfg(feature = "files")]
use geom_io::{Sites, Source, Summary, TableOptions};

use super::polygons::Polygons;

/// Circles with their ids. They are checked when an [`Analysis`](crate::Analysis) is built.
///
/// A `Vec` of [`Circle`]s or of [`GeoCircle`]s converts into this.
#[derive(Clone, Debug)]
pub struct Circles {
    rows: Rows,
    ids: Option<Vec<String>>,
    fields: Vec<(String, Vec<String>)>,
}

#[derive(Clone, Debug)]
enum Rows {
    Plane(Vec<[f64; 3]>),
    /// With the unit of the radii.
    Degrees(Vec<[f64; 3]>, Unit),
    /// Points with a bare radius, which are x and y unless the Earth is asked for.
    Bare(Vec<[f64; 3]>),
    OnEarth(Vec<GeoCircle>),
    #[cfg(feature = "files")]
    File(Box<Sites>),
}

impl Circles {
    /// Circles in the plane, each an x, a y and a radius in one unit.
    pub fn xy(rows: impl IntoIterator<Item = impl Into<[f64; 3]>>) -> Self {
        Self::of(Rows::Plane(rows.into_iter().map(Into::into).collect()))
    }

    /// Circles on the Earth, each a longitude and a latitude in degrees, and a radius in `unit`.
    pub fn lon_lat(rows: impl IntoIterator<Item = impl Into<[f64; 3]>>, unit: Unit) -> Self {
        Self::of(Rows::Degrees(rows.into_iter().map(Into::into).collect(), unit))
    }

    /// Circles of one radius about pairs, `geo_types` points or the like. If the radius has a unit,
    /// they are longitudes and latitudes; if it is a bare number, they are x and y.
    pub fn around(
        centers: impl IntoIterator<Item = impl Into<Point>>,
        radius: impl Into<Length>,
    ) -> Self {
        let Length { value, unit, .. } = radius.into();
        let rows =
            centers.into_iter().map(Into::into).map(|Point { x, y }| [x, y, value]).collect();
        Self::of(match unit {
            Some(unit) => Rows::Degrees(rows, unit),
            None => Rows::Bare(rows),
        })
    }

    /// Reads a table, or the points of a GIS file; `-` is standard input. A bare radius in the
    /// options takes their `radius_unit`.
    ///
    /// # Errors
    /// The file cannot be read, or a row or the header is at fault.
    #[cfg(feature = "files")]
    pub fn read(path: impl AsRef<Path>, options: &TableOptions) -> Result<Self, InputError> {
        Self::from_source(Source::open(path)?, options)
    }

    /// [`Circles::read`] for a file that is in memory.
    ///
    /// # Errors
    /// As there.
    #[cfg(feature = "files")]
    pub fn from_source(source: Source, options: &TableOptions) -> Result<Self, InputError> {
        let mut options = options.clone();
        for radius in [&mut options.radius, &mut options.default_radius] {
            *radius = radius.map(|radius| radius.or_unit(options.radius_unit));
        }
        Ok(Self::of(Rows::File(Sites::read(source, &options)?.into())))
    }

    /// Gives them ids, one for each. Without any, a circle's id is its number from 1.
    #[must_use]
    pub fn with_ids(self, ids: impl IntoIterator<Item = impl ToString>) -> Self {
        Self { ids: Some(ids.into_iter().map(|id| id.to_string()).collect()), ..self }
    }

    /// Gives them a field with a value for each, by which
    /// [`Analysis::circle_groups`](crate::Analysis::circle_groups) can part them. A file's are
    /// named in its options.
    #[must_use]
    pub fn with_field(
        mut self,
        name: impl ToString,
        values: impl IntoIterator<Item = impl ToString>,
    ) -> Self {
        self.fields.insert(
            0,
            (name.to_string(), values.into_iter().map(|value| value.to_string()).collect()),
        );
        self
    }

    /// A row's value of a field.
    pub(crate) fn field(&self, name: &str, row: usize) -> Option<&str> {
        match (self.fields.iter().find(|field| field.0 == name), &self.rows) {
            (Some((_, values)), _) => values.get(row).map(String::as_str),
            #[cfg(feature = "files")]
            (None, Rows::File(sites)) => sites.field(name, row),
            _ => None,
        }
    }

    /// The names of their fields.
    pub(crate) fn field_names(&self) -> Vec<&str> {
        let of_file: &[String] = match &self.rows {
            #[cfg(feature = "files")]
            Rows::File(sites) => sites.field_names(),
            _ => &[],
        };
        of_file
            .iter()
            .chain(self.fields.iter().rev().map(|field| &field.0))
            .map(String::as_str)
            .collect()
    }

    /// How their file was read, if they are from one.
    #[cfg(feature = "files")]
    pub(crate) fn summary(&self) -> Option<&Summary> {
        if let Rows::File(sites) = &self.rows { Some(sites.summary()) } else { None }
    }

    /// Whether both are from one table of one file.
    pub(crate) fn shares_table(&self, other: &Self) -> bool {
        match (&self.rows, &other.rows) {
            #[cfg(feature = "files")]
            (Rows::File(own), Rows::File(other)) => {
                own.path() == other.path() && own.summary().layer == other.summary().layer
            }
            _ => false,
        }
    }

    /// What was odd in their file. An analysis of them has these warnings too.
    pub fn warnings(&self) -> &[Warning] {
        match &self.rows {
            #[cfg(feature = "files")]
            Rows::File(sites) => sites.warning_values(),
            _ => &[],
        }
    }

    /// Gives their file's warnings other advice, as [`Warning::readvised`] does.
    #[cfg(feature = "files")]
    #[doc(hidden)]
    #[must_use]
    pub fn readvised(mut self, table: &[(&[&str], &'static str)]) -> Self {
        if let Rows::File(sites) = &mut self.rows {
            sites.readvise(table);
        }
        self
    }

    fn of(rows: Rows) -> Self {
        Self { rows, ids: None, fields: Vec::new() }
    }

    pub(crate) fn len(&self) -> usize {
        match &self.rows {
            Rows::Plane(rows) | Rows::Degrees(rows, _) | Rows::Bare(rows) => rows.len(),
            Rows::OnEarth(circles) => circles.len(),
            #[cfg(feature = "files")]
            Rows::File(sites) => sites.len(),
        }
    }

    /// The id that a row was given, if any.
    pub(crate) fn id(&self, row: usize) -> Option<String> {
        match (&self.ids, &self.rows) {
            (Some(ids), _) => ids.get(row).cloned(),
            #[cfg(feature = "files")]
            (None, Rows::File(sites)) => Some(sites.id(row)),
            _ => None,
        }
    }

    /// A circle's position among all the rows that were given, with those that were left out.
    pub(crate) fn position(&self, row: usize) -> usize {
        match &self.rows {
            #[cfg(feature = "files")]
            Rows::File(sites) => sites.position(row),
            _ => row,
        }
    }

    /// The space that they say they are in, if they do.
    pub(crate) fn space(&self) -> Option<Space> {
        match &self.rows {
            Rows::Plane(_) => Some(Space::Plane),
            Rows::Degrees(..) | Rows::OnEarth(_) => Some(Space::Earth),
            Rows::Bare(_) => None,
            #[cfg(feature = "files")]
            Rows::File(sites) => Some(sites.space()),
        }
    }

    /// The surface that they were made on, or that their header implies.
    pub(crate) fn earth(&self) -> Option<Earth> {
        match &self.rows {
            Rows::OnEarth(circles) => Some(circles.first()?.earth()),
            #[cfg(feature = "files")]
            Rows::File(sites) => sites.earth(),
            _ => None,
        }
    }

    pub(crate) fn is_file(&self) -> bool {
        match &self.rows {
            #[cfg(feature = "files")]
            Rows::File(_) => true,
            _ => false,
        }
    }

    /// The one radius that was given for all of a file's rows, if one was.
    pub(crate) fn given_radius(&self) -> Option<Length> {
        match &self.rows {
            #[cfg(feature = "files")]
            Rows::File(sites) => sites.given_radius(),
            _ => None,
        }
    }

    /// An error about them, under their file's name if they have one.
    pub(crate) fn error(&self, message: impl Into<Message>) -> InputError {
        let name = match &self.rows {
            #[cfg(feature = "files")]
            Rows::File(sites) => sites.path(),
            _ => Path::new("circles"),
        };
        InputError::from_message(name, message.into())
    }

    /// Brings a file's x and y into the region's unit or system. Returns their unit, with the
    /// warnings about what their numbers may mean.
    #[cfg_attr(
        not(feature = "files"),
        expect(unused_variables, reason = "only files are in doubt")
    )]
    pub(crate) fn set_beside(
        &mut self,
        region: Option<&Polygons>,
        wants_earth: bool,
    ) -> Result<(Option<Unit>, Vec<Warning>), InputError> {
        let of_region = region.and_then(Polygons::unit);
        match &mut self.rows {
            #[cfg(feature = "files")]
            Rows::File(sites) => {
                let warnings = sites.read_beside(region.and_then(Polygons::layer), wants_earth)?;
                Ok((sites.coordinate_unit().or(of_region), warnings))
            }
            _ => Ok((of_region, Vec::new())),
        }
    }

    /// Warns if a bare radius seems to have lost its unit: the centres and the `region` could be
    /// degrees, and the radius is over twice as long as all of them together are wide.
    pub(crate) fn lost_unit(&self, region: Rect) -> Option<Warning> {
        let Rows::Bare(rows) = &self.rows else { return None };
        let all = Rect::around(rows.iter().map(|&[x, y, _]| Point::new(x, y))).union(region);
        let map = Rect::new((-180.0, -90.0), (180.0, 90.0));
        let is_suspect =
            map.union(all) == map && 0.0 < all.size() && 2.0 * all.size() < rows.first()?[2];
        let message = "the centres look like degrees, but a bare radius puts them in a flat plane; \
                       give the radius a unit, or for the plane give each circle its x, y and radius";
        is_suspect.then(|| Warning::new(WarningKind::Coordinates, self.error(message)))
    }

    pub(crate) fn in_plane(&self) -> Result<Vec<Circle>, InputError> {
        self.check_ids()?;
        match &self.rows {
            Rows::Plane(rows) | Rows::Bare(rows) => {
                self.each(rows, |[x, y, radius]| Circle::new(x, y, radius))
            }
            #[cfg(feature = "files")]
            Rows::File(sites) => sites.circles(),
            _ => {
                Err(self
                    .error("they are on the Earth, and the scene is in the plane; give x and y"))
            }
        }
    }

    pub(crate) fn on_earth(&self, earth: Earth) -> Result<Vec<GeoCircle>, InputError> {
        self.check_ids()?;
        match &self.rows {
            Rows::Degrees(rows, unit) => {
                // Whether a unit suits this surface does not depend on the number.
                Length::new(1.0, *unit).radius_on(earth).map_err(|message| self.error(message))?;
                let radius = |value| Length::new(value, *unit).on(earth).unwrap_or(f64::NAN);
                self.each(rows, |[lon, lat, value]| earth.circle(lon, lat, radius(value)))
            }
            Rows::OnEarth(circles) => match circles.iter().find(|own| own.earth() != earth) {
                None => Ok(circles.clone()),
                Some(stray) => Err(self.error(format!(
                    "some are on {:?}, and the scene is on {earth:?}; make all from one Earth",
                    stray.earth()
                ))),
            },
            #[cfg(feature = "files")]
            Rows::File(sites) => sites.geo_circles(earth),
            Rows::Plane(_) | Rows::Bare(_) => Err(self.error(
                "the scene is on the Earth, where a radius needs a unit; give longitudes, latitudes \
                 and a length such as 230 km",
            )),
        }
    }

    fn each<C>(
        &self,
        rows: &[[f64; 3]],
        make: impl Fn([f64; 3]) -> Result<C, ShapeError>,
    ) -> Result<Vec<C>, InputError> {
        let circle = |(index, &row)| {
            make(row).map_err(|error| self.error(format!("at index {index}: {error}")))
        };
        let mut circles = Vec::with_capacity(rows.len());
        rows.iter().enumerate().try_for_each(|row| circle(row).map(|own| circles.push(own)))?;
        Ok(circles)
    }

    fn check_ids(&self) -> Result<(), InputError> {
        let ids = self.ids.iter().map(|ids| ("ids".into(), ids.len()));
        let fields =
            self.fields.iter().map(|(name, values)| (format!("values of `{name}`"), values.len()));
        match ids.chain(fields).find(|own: &(String, _)| own.1 != self.len()) {
            Some((what, count)) => Err(self.error(format!(
                "there are {count} {what} for {} circles; give one each",
                self.len()
            ))),
            None => Ok(()),
        }
    }
}

impl From<Vec<Circle>> for Circles {
    fn from(circles: Vec<Circle>) -> Self {
        Self::xy(circles.iter().map(|own| [own.center().x, own.center().y, own.radius()]))
    }
}

impl From<Vec<GeoCircle>> for Circles {
    fn from(circles: Vec<GeoCircle>) -> Self {
        Self::of(Rows::OnEarth(circles))
    }
}
