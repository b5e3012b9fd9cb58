//! A layer's polygons as validated regions.

use geom_core::kernel::shapes::ring_edges;
use geom_core::{
    Domain, Earth, Edges, GeoRegion, Point, Polygon, Region, ShapeError, Side, Warning, WarningKind,
};

use super::{Layer, place_among};
use crate::feature::{Feature, from_rings};
use crate::summary::counted;
use crate::table::cell;
use crate::{Crs, FileError, Space, Unit};

/// The most corners in a region.
const MOST_CORNERS: usize = 50_000_000;
/// Arcs become polygons to within this share of their part's size, where polygons are needed.
const ARC_TOLERANCE: f64 = 1e-8;
/// An edge that is straight in a projection is followed in steps of at most this many metres.
const PROJECTED_STEP: f64 = 1000.0;

impl Layer {
    /// The union of the polygons, with their numbers taken as they stand. What was odd in them is
    /// added to the warnings.
    ///
    /// # Errors
    /// There are no polygons, or they are not valid.
    pub fn region(&mut self) -> Result<Region, FileError> {
        let mut warnings = Vec::new();
        let region = self.to_region(&mut warnings);
        self.warnings.add(warnings);
        region
    }

    /// [`Layer::region`], with its warnings as values.
    #[doc(hidden)]
    pub fn to_region(&self, warnings: &mut Vec<Warning>) -> Result<Region, FileError> {
        self.check(Space::Plane, warnings)?;
        if self.has_arcs() {
            let message = format!(
                "its arcs are replaced by polygons of the same area, to within {ARC_TOLERANCE:e} \
                 of their size"
            );
            warnings.push(self.warning(WarningKind::Flattened, message));
        }
        let region = Region::new(self.polygons(self.features.iter(), None)?)
            .map_err(|error| self.error(error))?;
        warnings.extend(Warning::of_rings(self.path(), region.notes()));
        Ok(region)
    }

    /// Whether any of its polygons has an arc.
    #[doc(hidden)]
    pub fn has_arcs(&self) -> bool {
        self.features.iter().any(|feature| !feature.curved.is_empty())
    }

    /// The same with any arcs kept true. Parts with arcs must not overlap anything.
    ///
    /// # Errors
    /// As for [`Layer::region`], or they do overlap.
    pub fn domain(&mut self) -> Result<Option<Domain>, FileError> {
        self.has_arcs().then(|| self.to_domain()).transpose()
    }

    /// [`Layer::domain`], whether or not there are arcs.
    #[doc(hidden)]
    pub fn to_domain(&self) -> Result<Domain, FileError> {
        let sides = |ring: &Vec<Point>| ring_edges(ring).map(Side::Line).collect();
        let straight = self
            .features
            .iter()
            .flat_map(|feature| &feature.polygons)
            .map(|polygon| polygon.rings().iter().map(sides).collect());
        let parts = self
            .features
            .iter()
            .flat_map(|feature| feature.curved.iter().cloned())
            .chain(straight)
            .collect();
        let domain = Domain::new(parts).map_err(|error| self.error(error))?;
        // Rings that overlap count twice in the domain's area, and once in that of their union.
        let coarse = domain.flattened(1e-6 * domain.bounds().size());
        let whole = Region::within_edges(coarse.iter().flat_map(|ring| ring_edges(ring)))
            .map_err(|error| self.error(error))?;
        if (whole.area() / domain.area() - 1.0).abs() > 1e-5 {
            return Err(self.error("its curved rings cross or overlap; dissolve them first"));
        }
        Ok(domain)
    }

    /// The union of the polygons on the Earth, converted from the file's own system if it has one.
    ///
    /// Edges in degrees are geodesics in any format, unless the options chose others, and a warning
    /// says when that matters. `disccover::Polygons` gives them those of [`Layer::edges`].
    ///
    /// # Errors
    /// There are no polygons, or they are not valid there.
    pub fn geo_region(&mut self, earth: Earth) -> Result<GeoRegion, FileError> {
        let mut warnings = Vec::new();
        let region = self.on_earth(earth, self.geodesic_unless_projected(), None, &mut warnings);
        self.warnings.add(warnings);
        region
    }

    fn geodesic_unless_projected(&self) -> Edges {
        self.chosen_edges.unwrap_or(if self.is_projected() {
            Edges::Straight
        } else {
            Edges::Geodesic
        })
    }

    /// The same with [its own edges](Layer::edges), for circles of about this radius, and with its
    /// warnings as values.
    #[doc(hidden)]
    pub fn to_geo_region(
        &self,
        earth: Earth,
        radius: Option<f64>,
        warnings: &mut Vec<Warning>,
    ) -> Result<GeoRegion, FileError> {
        self.on_earth(earth, self.edges(), radius, warnings)
    }

    fn on_earth(
        &self,
        earth: Earth,
        edges: Edges,
        radius: Option<f64>,
        warnings: &mut Vec<Warning>,
    ) -> Result<GeoRegion, FileError> {
        self.check(Space::Earth, warnings)?;
        let polygons = self.polygons(self.features.iter(), Some(edges))?;
        let is_in_doubt = edges == Edges::Geodesic && self.chosen_edges.is_none();
        let kept = if is_in_doubt { polygons.clone() } else { Vec::new() };
        let region = earth.region_with(polygons, self.once_converted(edges)).map_err(|error| match error {
            ShapeError::Latitude(_) | ShapeError::Longitude(_) if self.crs().is_none() => self
                .error(format!("{error} (the circles are on the Earth, and this file names no coordinate system)"))
                .with_advice("if it is projected, give its system with {region_crs}"),
            _ => self.error(error),
        })?;
        warnings.extend(Warning::of_rings(self.path(), region.notes()));
        let doubt = earth.doubt_of_edges(&kept, &region, radius);
        warnings.extend(doubt.map(|doubt| {
            Warning::new(WarningKind::Guessed, FileError::from_message(self.path(), doubt))
        }));
        Ok(region)
    }

    /// The edges that join its corners in degrees. Those of a projection have been followed by
    /// then. On a world map, they stay straight so that a ring keeps its inside, however large.
    fn once_converted(&self, edges: Edges) -> Edges {
        if self.is_projected() && !self.crs().is_some_and(Crs::is_cylindrical) {
            Edges::Geodesic
        } else {
            edges
        }
    }

    /// The polygons for each value of a field, in the order of first appearance, ready for `space`.
    ///
    /// # Errors
    /// There is no such field, or coordinates cannot be converted.
    pub fn groups(
        &self,
        field: &str,
        space: Space,
    ) -> Result<Vec<(String, Vec<Polygon>)>, FileError> {
        let names = self.field_names();
        let field = &names[place_among(field, &names)
            .map_err(|message| FileError::from_message(self.path(), message))?];
        let edges = (space == Space::Earth).then(|| self.edges());
        let mut groups = Vec::<(String, Vec<Polygon>)>::new();
        let mut places = std::collections::HashMap::new();
        for feature in self.features.iter().filter(|feature| feature.has_area()) {
            let name = cell::text(feature.field(field));
            let place = *places.entry(name).or_insert(groups.len());
            groups.extend((place == groups.len()).then(|| (name.into(), Vec::new())));
            groups[place].1.append(&mut self.polygons(std::iter::once(feature), edges)?);
        }
        Ok(groups)
    }

    /// Each feature's polygons, ready for `space` as its groups are.
    pub(crate) fn polygons_of_each(
        &self,
        space: Space,
        warnings: &mut Vec<Warning>,
    ) -> Result<Vec<Vec<Polygon>>, FileError> {
        self.check_system(space, warnings)?;
        let edges = (space == Space::Earth).then(|| self.edges());
        self.features.iter().map(|feature| self.polygons(std::iter::once(feature), edges)).collect()
    }

    /// The edges that join the corners of its [`groups`](Layer::groups) on the Earth.
    #[doc(hidden)]
    pub fn edges_of_groups(&self) -> Edges {
        self.once_converted(self.edges())
    }

    fn check(&self, space: Space, warnings: &mut Vec<Warning>) -> Result<(), FileError> {
        let count = |own: fn(&Feature) -> usize| self.features.iter().map(own).sum::<usize>();
        let others = [
            (count(|feature| feature.points.len()), "point"),
            (count(|feature| feature.lines), "line"),
            (
                count(|feature| {
                    usize::from(!feature.has_area() && feature.points.len() + feature.lines == 0)
                }),
                "empty feature",
            ),
        ];
        let others: Vec<String> = others
            .into_iter()
            .filter(|own| own.0 > 0)
            .map(|(count, noun)| counted(count, noun))
            .collect();
        if !self.features.iter().any(Feature::has_area) {
            let only = if others.is_empty() {
                String::new()
            } else {
                format!(", only {}", others.join(" and "))
            };
            return Err(self.error(format!("it has no polygon{only}; a region needs polygons")));
        } else if !others.is_empty() {
            let message =
                format!("left out {}, as only polygons are part of a region", others.join(" and "));
            warnings.push(self.warning(WarningKind::Unused, message));
        }
        self.check_system(space, warnings)
    }

    fn check_system(&self, space: Space, warnings: &mut Vec<Warning>) -> Result<(), FileError> {
        let caution = match (self.crs(), self.unit(), space) {
            (Some(crs), _, Space::Earth) => crs.caution_on_earth(&self.samples()),
            (Some(crs), _, Space::Plane) => crs.caution_in_plane(self.sample()),
            (None, Some(unit), Space::Earth) => {
                let cause =
                    format!("its x and y are in {}, and the scene is on the Earth", unit.symbol());
                return Err(self.error(cause).with_advice("give their system with {region_crs}"));
            }
            _ => None,
        };
        warnings.extend(caution.map(|caution| self.warning(WarningKind::Coordinates, caution)));
        Ok(())
    }

    /// The features' polygons as they stand, or in degrees if they have `edges` on the Earth.
    fn polygons<'a>(
        &self,
        features: impl Iterator<Item = &'a Feature>,
        edges: Option<Edges>,
    ) -> Result<Vec<Polygon>, FileError> {
        let (mut polygons, mut corners) = (Vec::new(), 0);
        for feature in features {
            let flattened = feature.curved.iter().map(|part| {
                let domain = Domain::new(vec![part.clone()]).map_err(|error| self.error(error))?;
                Ok(from_rings(domain.flattened(ARC_TOLERANCE * domain.bounds().size())))
            });
            for polygon in feature.polygons.iter().cloned().map(Ok).chain(flattened) {
                let polygon: Polygon = polygon?;
                let polygon = match self.crs().zip(edges) {
                    Some((crs, edges)) => self.in_degrees(&polygon, crs, edges)?,
                    None => polygon,
                };
                corners += polygon.rings().iter().map(Vec::len).sum::<usize>();
                if corners > MOST_CORNERS {
                    return Err(self.error(ShapeError::TooLong));
                }
                polygons.push(polygon);
            }
        }
        Ok(polygons)
    }

    fn in_degrees(&self, polygon: &Polygon, crs: &Crs, edges: Edges) -> Result<Polygon, FileError> {
        let metres =
            crs.unit().and_then(|unit| unit.size_in(Unit::M)).filter(|_| edges == Edges::Straight);
        let step = metres.map_or(f64::INFINITY, |metres| PROJECTED_STEP / metres);
        // The steps are the same whichever way an edge runs, so an edge that two polygons share
        // still cancels.
        let follow = |edge: geom_core::Segment| {
            let count = (edge.direction().length() / step).ceil().clamp(1.0, 1e4);
            let mix = move |from: f64, to: f64, i: f64| {
                if i == 0.0 { from } else { (from * (count - i) + to * i) / count }
            };
            (0..count as u32).map(f64::from).map(move |i| {
                Point::new(mix(edge.from.x, edge.to.x, i), mix(edge.from.y, edge.to.y, i))
            })
        };
        let ring = |ring: &Vec<Point>| {
            ring_edges(ring).flat_map(follow).map(|point| crs.to_degrees(point)).collect()
        };
        let rings: Result<Vec<_>, _> = polygon.rings().iter().map(ring).collect();
        rings.map(from_rings).map_err(|message| FileError::from_message(self.path(), message))
    }
}
