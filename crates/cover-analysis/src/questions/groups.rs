//! Coverage for each value of a field of the region.

use geom_core::kernel::index::{Bounds, BoxTree};
use geom_core::kernel::messages::excerpt;
use geom_core::problems::{AreaInput, EarthAreaInput, Scene};
use geom_core::{
    Earth, Edges, InputError, Polygon, Region, ShapeError, Space, Warning, WarningKind,
};
use rayon::prelude::*;

use super::coverage::{Coverage, CoveredWeight};
use super::weights::Scope;
use crate::analysis::Analysis;
use crate::doubts::and_more;
use crate::error::Error;
use crate::input::{Circles, Polygons};
use crate::run::Run;

/// The features, or the circles, that share one value of a field.
#[derive(Clone, Debug, PartialEq)]
pub struct Group {
    pub(super) name: String,
    pub(super) coverage: Coverage,
}

impl Group {
    /// The value.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// How much of the features' union is covered, or how much the circles cover.
    pub fn coverage(&self) -> &Coverage {
        &self.coverage
    }
}

impl Analysis {
    /// The [`area`](Self::area) for each value of a field of the region, in the order of their
    /// first features.
    ///
    /// # Errors
    /// There is no region or no such field, a group's polygons are not valid, or the method fails.
    pub fn groups(&self, field: &str, run: &Run) -> Result<Vec<Group>, Error> {
        let polygons = self.grouped()?;
        let (space, depth, part) = match &self.scene {
            Scene::Plane(input) => (Space::Plane, input.depth(), in_plane(input)),
            Scene::Earth(input) => {
                (Space::Earth, input.depth(), on_earth(input, input.earth()?, polygons.edges()))
            }
        };
        let groups = polygons.groups(field, space)?;
        self.prepare_weights(run.context())?;
        let scope =
            if self.weights.is_some() { Scope::PartOf(self.scene()?) } else { Scope::Circles };
        let nothing =
            self.weights.as_ref().map(|_| CoveredWeight { at_least: vec![0.0], total: 0.0 });
        let meter = run.context().meter(groups.len() as u64);
        let each = run.with_context(run.context().quiet());
        let group = |(name, shapes): (String, _)| {
            let coverage = match part(shapes) {
                Ok(scene) => self.measure(&scene, scope, &each)?.into_answer(),
                Err(ShapeError::NoArea) => {
                    Coverage { weight: nothing.clone(), ..Coverage::new(0.0, Some(0.0)) }
                }
                Err(error) => {
                    return Err(polygons
                        .error(format!("{field}={}: {error}", excerpt(&name)))
                        .into());
                }
            };
            meter.advance(1)?;
            Ok(Group { name, coverage: coverage.down_to(depth) })
        };
        // Collected first, so that of several errors it is always the first that is given.
        let groups: Vec<_> = groups.into_par_iter().map(group).collect();
        let groups = groups.into_iter().collect::<Result<Vec<_>, Error>>()?;
        self.warn(self.doubt_of_empty(&groups));
        Ok(groups)
    }

    /// [`groups`](Self::groups) with these circles [added](Self::with_added). Its warnings go to this
    /// analysis.
    #[doc(hidden)]
    pub fn groups_with(&self, new: Circles, field: &str, run: &Run) -> Result<Vec<Group>, Error> {
        let after = self.with_added(new)?;
        after.groups(field, run).inspect(|_| self.warn(after.warnings()))
    }

    /// A district with no people has a share of 0, like one where no one is reached.
    fn doubt_of_empty(&self, groups: &[Group]) -> Option<Warning> {
        let is_empty = |own: &&Group| own.coverage.weight().is_some_and(|own| own.total() == 0.0);
        let mut empty = groups.iter().filter(is_empty);
        let cause = format!(
            "it has no weight in `{}`{}, where the covered share is given as 0",
            excerpt(&empty.next()?.name),
            and_more(empty.count())
        );
        Some(Warning::new(
            WarningKind::Unused,
            InputError::new(self.weights.as_ref()?.name(), cause),
        ))
    }

    /// Checks that [`groups`](Self::groups) can be asked of this field, without measuring them.
    ///
    /// # Errors
    /// There is no region or no such field.
    pub fn check_groups(&self, field: &str) -> Result<(), Error> {
        let space = if self.earth().is_some() { Space::Earth } else { Space::Plane };
        Ok(self.grouped()?.groups(field, space).map(drop)?)
    }

    pub(crate) fn grouped(&self) -> Result<&Polygons, Error> {
        self.polygons.as_deref().ok_or_else(|| {
            Error::request("there are no features to group", "give a {region} that has fields")
        })
    }
}

/// Makes a group's scene from its polygons, with only the circles that may reach them.
type Part<'a> = Box<dyn Fn(Vec<Polygon>) -> Result<Scene, ShapeError> + Sync + 'a>;

/// The circles whose boxes in `tree` meet `bounds`, in their order.
fn near<C: Copy, const D: usize>(circles: &[C], tree: &BoxTree<D>, bounds: Bounds<D>) -> Vec<C> {
    let mut rows = Vec::new();
    tree.meeting(bounds, |row| rows.push(row));
    rows.sort_unstable();
    rows.into_iter().map(|row| circles[row]).collect()
}

fn in_plane(input: &AreaInput) -> Part<'_> {
    let tree = BoxTree::of_circles(input.circles());
    Box::new(move |polygons| {
        let region = Region::new(polygons)?;
        let circles = near(input.circles(), &tree, region.bounds().into());
        Ok(input.with_circles(circles).within(region).into())
    })
}

fn on_earth(input: &EarthAreaInput, earth: Earth, edges: Edges) -> Part<'_> {
    let everywhere = Bounds::about([0.0; 3], 1.0);
    let caps = input.circles().iter().map(|circle| circle.cap());
    let tree = BoxTree::new(caps.map(|cap| if cap.negated { everywhere } else { cap.bounds() }));
    Box::new(move |polygons| {
        let region = earth.region_with(polygons, edges)?;
        let bounds = region.bounding_cap().map_or(everywhere, |cap| cap.bounds());
        Ok(input.with_circles(near(input.circles(), &tree, bounds)).within(region).into())
    })
}
