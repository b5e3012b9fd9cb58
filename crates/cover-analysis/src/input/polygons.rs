//! A region's polygons from `geo_types` shapes, validated regions or files.

use std::collections::HashMap;
use std::path::Path;
use std::sync::Arc;

use geom_core::{
    Domain, Earth, Edges, GeoRegion, InputError, Length, Polygon, Rect, Region, Space, Unit,
    Warning, WarningKind,
};
#[cfg(feature = "files")]
use geom_io::{Layer, LayerOptions, Source};

/// The polygons whose union is a region, in whichever space the circles are. They are checked when
/// an [`Analysis`](crate::Analysis) is built. On the Earth, x and y are longitude and latitude in
/// degrees. Edges are geodesics unless [`with_edges`](Self::with_edges) or a file's format says
/// otherwise. A rectangle there is a bounding box: it runs east from its least longitude, between
/// two parallels.
///
/// A `geo_types` polygon, multi-polygon or rectangle converts into this. So do a [`Polygon`], a
/// `Vec` of them, a [`Rect`], a [`Region`] and a [`GeoRegion`].
#[derive(Clone)]
pub struct Polygons {
    kind: Kind,
    edges: Option<Edges>,
}

#[derive(Clone)]
enum Kind {
    Plain(Vec<Polygon>),
    Box(Rect),
    Named(Vec<(String, Vec<Polygon>)>),
    InPlane(Arc<Region>),
    OnEarth(Arc<GeoRegion>),
    #[cfg(feature = "files")]
    File(Arc<Layer>),
}

impl Polygons {
    /// Polygons or multi-polygons that each have a name. It is their field `name`, by which
    /// [`Analysis::groups`](crate::Analysis::groups) can part them.
    pub fn named(
        features: impl IntoIterator<Item = (impl ToString, impl Into<geo_types::MultiPolygon>)>,
    ) -> Self {
        let mut groups = Vec::<(String, Vec<Polygon>)>::new();
        let mut places = HashMap::new();
        for (name, shape) in features {
            let name = name.to_string();
            let place = *places.entry(name.clone()).or_insert(groups.len());
            groups.extend((place == groups.len()).then(|| (name, Vec::new())));
            groups[place].1.extend(shape.into().iter().map(Polygon::from));
        }
        Self::of(Kind::Named(groups))
    }

    fn of(kind: Kind) -> Self {
        Self { kind, edges: None }
    }

    /// Chooses the way that the edges of plain or named polygons take on the Earth. A file's are
    /// chosen in its options.
    #[must_use]
    pub fn with_edges(self, edges: Edges) -> Self {
        Self { edges: Some(edges), ..self }
    }

    /// Reads GeoJSON, WKT, a list of vertices, a Shapefile, a GeoPackage or KML. On the Earth,
    /// edges are straight in the file's own coordinates, save for WKT and vertices in degrees.
    ///
    /// # Errors
    /// The file cannot be read or is broken, or no feature passes the filters.
    #[cfg(feature = "files")]
    pub fn read(path: impl AsRef<Path>, options: &LayerOptions) -> Result<Self, InputError> {
        Self::from_source(Source::open(path)?, options)
    }

    /// [`Polygons::read`] for a file that is in memory.
    ///
    /// # Errors
    /// As there.
    #[cfg(feature = "files")]
    pub fn from_source(source: Source, options: &LayerOptions) -> Result<Self, InputError> {
        Ok(Self::of(Kind::File(Arc::new(Layer::read(source, options)?))))
    }

    #[cfg(feature = "files")]
    pub(crate) fn layer(&self) -> Option<&Layer> {
        if let Kind::File(layer) = &self.kind { Some(layer) } else { None }
    }

    fn name(&self) -> &Path {
        match &self.kind {
            #[cfg(feature = "files")]
            Kind::File(layer) => layer.path(),
            _ => Path::new("region"),
        }
    }

    /// An error about them, under their file's name if they have one.
    pub(crate) fn error(&self, message: impl std::fmt::Display) -> InputError {
        InputError::new(self.name(), message)
    }

    /// What was odd in their file.
    pub(crate) fn warnings(&self) -> &[Warning] {
        match &self.kind {
            #[cfg(feature = "files")]
            Kind::File(layer) => layer.warning_values(),
            _ => &[],
        }
    }

    /// The unit of their projected coordinates, if their file names a system.
    pub(crate) fn unit(&self) -> Option<Unit> {
        match &self.kind {
            #[cfg(feature = "files")]
            Kind::File(layer) => layer.unit(),
            _ => None,
        }
    }

    /// The surface that they were made on, if they were.
    pub(crate) fn earth(&self) -> Option<Earth> {
        if let Kind::OnEarth(region) = &self.kind { Some(region.earth()) } else { None }
    }

    /// Whether they are a file that names no system, but whose numbers within `bounds` look like
    /// longitudes and latitudes.
    #[cfg_attr(
        not(feature = "files"),
        expect(unused_variables, reason = "only files are in doubt")
    )]
    pub(crate) fn may_be_degrees(&self, bounds: Rect) -> bool {
        match &self.kind {
            #[cfg(feature = "files")]
            Kind::File(layer) => layer.may_be_degrees(bounds),
            _ => false,
        }
    }

    pub(crate) fn has_arcs(&self) -> bool {
        match &self.kind {
            #[cfg(feature = "files")]
            Kind::File(layer) => layer.has_arcs(),
            _ => false,
        }
    }

    /// Their union in the plane, with any arcs kept true.
    pub(crate) fn to_domain(&self) -> Result<Domain, InputError> {
        match &self.kind {
            #[cfg(feature = "files")]
            Kind::File(layer) => layer.to_domain(),
            _ => Ok(Domain::from(&*self.in_plane(&mut Vec::new())?)),
        }
    }

    /// Their union in the plane, with any arcs flattened.
    pub(crate) fn in_plane(&self, warnings: &mut Vec<Warning>) -> Result<Arc<Region>, InputError> {
        let region = match &self.kind {
            #[cfg(feature = "files")]
            Kind::File(layer) => return layer.to_region(warnings).map(Arc::new),
            Kind::InPlane(region) => region.clone(),
            Kind::OnEarth(_) => {
                return Err(self.error(
                    "it is on the Earth, and the circles are in the plane; give them as longitudes \
                     and latitudes",
                ));
            }
            _ => Arc::new(Region::new(self.loose()).map_err(|error| self.error(error))?),
        };
        warnings.extend(Warning::of_rings(self.name(), region.notes()));
        Ok(region)
    }

    /// The space that they are in by themselves beside new circles whose radius has a unit, with a
    /// warning if that is in doubt.
    #[cfg_attr(
        not(feature = "files"),
        expect(unused_variables, reason = "only files are in doubt")
    )]
    pub(crate) fn space_for(&self, radius: Length) -> (Space, Option<Warning>) {
        match &self.kind {
            #[cfg(feature = "files")]
            Kind::File(layer) => layer.space_for(radius),
            _ => (Space::Earth, None),
        }
    }

    /// The edges that join the corners of their groups on the Earth.
    pub(crate) fn edges(&self) -> Edges {
        match &self.kind {
            #[cfg(feature = "files")]
            Kind::File(layer) => layer.edges_of_groups(),
            Kind::Box(_) => Edges::Straight,
            _ => self.edges.unwrap_or(Edges::Geodesic),
        }
    }

    /// Their union on the Earth, for circles of about this radius.
    pub(crate) fn on_earth(
        &self,
        earth: Earth,
        radius: Option<f64>,
        warnings: &mut Vec<Warning>,
    ) -> Result<Arc<GeoRegion>, InputError> {
        let region = match &self.kind {
            #[cfg(feature = "files")]
            Kind::File(layer) => return layer.to_geo_region(earth, radius, warnings).map(Arc::new),
            Kind::OnEarth(region) if region.earth() == earth => region.clone(),
            Kind::OnEarth(region) => {
                return Err(self.error(format!(
                    "it is on {:?}, and the scene is on {earth:?}; make all from one Earth",
                    region.earth()
                )));
            }
            Kind::InPlane(_) => {
                return Err(self.error(
                    "it is a `Region` of the plane, and the scene is on the Earth; give its \
                     polygons, or a `GeoRegion`",
                ));
            }
            Kind::Box(rect) => Arc::new(
                earth
                    .region_with([between_parallels(*rect)], Edges::Straight)
                    .map_err(|error| self.error(error))?,
            ),
            _ => {
                let region = earth
                    .region_with(self.loose(), self.edges())
                    .map_err(|error| self.error(error))?;
                let doubt = self
                    .edges
                    .is_none()
                    .then(|| earth.doubt_of_edges(&self.loose(), &region, radius));
                let about =
                    doubt.flatten().map(|doubt| InputError::from_message(self.name(), doubt));
                warnings.extend(about.map(|about| Warning::new(WarningKind::Guessed, about)));
                Arc::new(region)
            }
        };
        warnings.extend(Warning::of_rings(self.name(), region.notes()));
        Ok(region)
    }

    /// The polygons that were handed over unchecked.
    fn loose(&self) -> Vec<Polygon> {
        match &self.kind {
            Kind::Plain(polygons) => polygons.clone(),
            Kind::Box(rect) => vec![(*rect).into()],
            Kind::Named(groups) => groups.iter().flat_map(|group| &group.1).cloned().collect(),
            _ => Vec::new(),
        }
    }

    /// The polygons for each value of a field, in the order of first appearance, ready for `space`.
    #[cfg_attr(
        not(feature = "files"),
        expect(unused_variables, reason = "only files are converted")
    )]
    pub(crate) fn groups(
        &self,
        field: &str,
        space: Space,
    ) -> Result<Vec<(String, Vec<Polygon>)>, InputError> {
        match &self.kind {
            #[cfg(feature = "files")]
            Kind::File(layer) => layer.groups(field, space),
            Kind::Named(groups) if field.eq_ignore_ascii_case("name") => Ok(groups.clone()),
            Kind::Named(_) => Err(self.error(format!("there is no field `{field}`; give `name`"))),
            _ => Err(self.error("its polygons have no fields; make them with `Polygons::named`")),
        }
    }
}

/// A bounding box in degrees. With corners along its parallels, none of its edges could be taken to
/// cross the antimeridian.
fn between_parallels(rect: Rect) -> Polygon {
    let along = |lat: f64| {
        [0.0, 0.25, 0.5, 0.75]
            .map(|share| (rect.min.x + share * rect.width(), lat))
            .into_iter()
            .chain([(rect.max.x, lat)])
    };
    Polygon::new(along(rect.min.y).chain(along(rect.max.y).rev()))
}

impl std::fmt::Debug for Polygons {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Polygons").field("name", &self.name()).finish_non_exhaustive()
    }
}

/// Makes `Polygons` from each of these types, as the expression says.
macro_rules! conversions {
    ($($shape:ident: $type:ty => $kind:expr;)*) => {$(
        impl From<$type> for Polygons {
            fn from($shape: $type) -> Self {
                Self::of($kind)
            }
        }
    )*};
}

conversions! {
    all: Vec<Polygon> => Kind::Plain(all);
    one: Polygon => Kind::Plain(vec![one]);
    one: Rect => Kind::Box(one);
    one: geo_types::Rect => Kind::Box(Rect::new(one.min().x_y(), one.max().x_y()));
    one: geo_types::Polygon => Kind::Plain(vec![(&one).into()]);
    one: &geo_types::Polygon => Kind::Plain(vec![one.into()]);
    all: geo_types::MultiPolygon => Kind::Plain(all.iter().map(Into::into).collect());
    all: &geo_types::MultiPolygon => Kind::Plain(all.iter().map(Into::into).collect());
    region: Region => Kind::InPlane(region.into());
    region: GeoRegion => Kind::OnEarth(region.into());
}
