//! Maps of a scene, and of what was found about it.

use geom_core::problems::Scene;
use geom_core::{Details, MethodError, Region, Space};
use geom_io::map::{Globe, Map, Shape};
use sphere_bool::Outline;

use crate::analysis::Analysis;
use crate::error::Error;
use crate::input::Circles;
use crate::questions::{Composite, Layout, NewSite, RadiusStep, SitePlan};

impl Analysis {
    /// The region, shaded by how many disks cover it, with its gaps in orange. With weights it
    /// shows those instead, in red where they are not covered.
    ///
    /// # Errors
    /// As for [`Analysis::scene`].
    pub fn map(&self, title: &str) -> Result<Map, Error> {
        let (map, globe) = match self.scene()? {
            Scene::Plane(input) => {
                (Map::new(title).region(input.region()).disks(input.circles()), None)
            }
            Scene::Earth(input) => {
                let globe = Globe::fitting(input);
                (globe.map(input, title), Some(globe))
            }
        };
        Ok(self.counts(globe.as_ref())?.into_iter().fold(map, Map::counts))
    }

    /// Adds to one of its maps the borders of the groups that a field of the region makes, if one is given.
    ///
    /// # Errors
    /// There is no region or no such field.
    pub fn with_borders(&self, map: Map, field: Option<&str>) -> Result<Map, Error> {
        let Some(field) = field else { return Ok(map) };
        let polygons = self.grouped()?;
        // A group that has no area has no border.
        let shapes: Vec<Shape> = match self.scene()? {
            Scene::Plane(_) => {
                let groups = polygons.groups(field, Space::Plane)?.into_iter();
                groups.flat_map(|own| Region::new(own.1)).map(|own| Shape::from(&own)).collect()
            }
            Scene::Earth(input) => {
                let (globe, earth) = (Globe::fitting(input), input.earth()?);
                let groups = polygons.groups(field, Space::Earth)?.into_iter();
                let regions = groups.flat_map(|own| earth.region_with(own.1, polygons.edges()));
                regions.map(|own| globe.shape(&own.borders().edges, own.area())).collect()
            }
        };
        Ok(map.borders(shapes))
    }

    /// A chart of coverage against radius, as SVG, with a line for each of the first few depths.
    pub fn radius_curve(&self, steps: &[RadiusStep], title: &str) -> String {
        let mut steps: Vec<&RadiusStep> = steps.iter().collect();
        steps.sort_by(|a, b| a.radius().total_cmp(&b.radius()));
        let whole = steps.first().map(|step| step.coverage()).and_then(|own| {
            own.weight()
                .map_or(own.region_area(), |weight| Some(weight.total().max(f64::MIN_POSITIVE)))
        });
        let figures = |step: &RadiusStep| {
            step.coverage()
                .weight()
                .map_or(step.coverage().at_least(), |own| own.at_least())
                .to_vec()
        };
        let scale = whole.map_or(1.0, |area| 100.0 / area);
        let depths = steps.first().map_or(0, |step| step.coverage().at_least().len());
        let line = |depth: usize| {
            let point = |step: &&RadiusStep| (step.radius(), scale * figures(step)[depth]);
            (format!("by at least {}", depth + 1), steps.iter().map(point).collect())
        };
        let label = |name: &str, unit: &str| {
            if unit.is_empty() { name.to_owned() } else { format!("{name} ({unit})") }
        };
        let in_plane = self.units.coordinate_unit().map(geom_core::Unit::symbol);
        let radius = label("Radius", in_plane.as_deref().unwrap_or(self.units.length_symbol()));
        let covered = if whole.is_some() {
            label(if self.weights.is_some() { "Weight covered" } else { "Coverage" }, "%")
        } else {
            label("Covered area", self.units.area_symbol())
        };
        geom_io::map::curve(
            title,
            [&radius, &covered],
            whole.map(|_| 100.0),
            &(0..depths).map(line).collect::<Vec<_>>(),
        )
    }

    /// [`Analysis::map`], with the ids of each overlap that has room for them.
    ///
    /// # Errors
    /// As for [`Analysis::scene`].
    pub fn overlaps_map(&self, title: &str) -> Result<Map, Error> {
        Ok(self.map(title)?.label_overlaps(|index| self.id(index)))
    }

    /// The circles in outline, and the result of one of this analysis's expressions filled.
    ///
    /// # Errors
    /// The result's outline cannot be found.
    pub fn boolean_map(&self, result: &Composite, title: &str) -> Result<Map, Error> {
        let shape = match (sphere_bool::result_outline(&result.input)?, self.scene()?) {
            (Outline::Plane(domain), Scene::Plane(_)) => Shape::from(&domain),
            (Outline::Earth(edges), Scene::Earth(scene)) => {
                Globe::fitting(scene).shape(&edges, result.area())
            }
            _ => return Err(MethodError::Invalid("the result is of another scene".into()).into()),
        };
        Ok(self.map(title)?.unshaded().highlights("result", [shape]))
    }

    /// The sites of one of this analysis's plans. In the plane it shows the ground that was open,
    /// and the first search's cells if its context [wanted them](geom_core::Context::wants_cells).
    ///
    /// # Errors
    /// The plan is of another space.
    pub fn sites_map(&self, plan: &SitePlan, title: &str) -> Result<Map, Error> {
        let first = plan.sites().first().map(NewSite::details);
        let map = match &self.scene {
            Scene::Plane(input) if first.is_some() && self.weights.is_none() => Ok(Map::new(title)
                .region(Some(plan.open_ground()))
                .outlines(input.circles())
                .cells(first.map_or(&[], Details::cells))
                .highlights("new", &plan.to_circles().in_plane()?)),
            _ => self.map_with_new(&plan.to_circles(), title),
        };
        Ok(map?.label_highlights(|index| (index + 1).to_string()))
    }

    /// One of this analysis's layouts. Its circles stand out if there were others before them.
    ///
    /// # Errors
    /// The layout is of another space.
    pub fn layout_map(&self, layout: &Layout, title: &str) -> Result<Map, Error> {
        if self.circle_count() == 0 {
            self.with_added(layout.to_circles())?.map(title)
        } else {
            let name = |index: usize| match layout.circles()[index].candidate() {
                Some(own) => self.candidate_id(own),
                None => (index + 1).to_string(),
            };
            Ok(self.map_with_new(&layout.to_circles(), title)?.label_highlights(name))
        }
    }

    fn map_with_new(&self, new: &Circles, title: &str) -> Result<Map, Error> {
        // With weights, it shows who is still not reached once the new circles are there.
        let after = (self.weights.is_some() || self.scene()?.region_area().is_none())
            .then(|| self.with_added(new.clone()))
            .transpose()?;
        let shown = after.as_ref().unwrap_or(self);
        let map = shown.map(title)?;
        Ok(match shown.scene()? {
            Scene::Plane(_) => map.highlights("new", &new.in_plane()?),
            Scene::Earth(scene) => {
                let (globe, new) =
                    (Globe::fitting(scene), new.on_earth(self.earth().unwrap_or_default())?);
                map.highlights("new", new.iter().map(|circle| globe.circle(circle)))
            }
        })
    }
}
