//! Coverage for each value of a field of the circles.

use std::collections::HashMap;

use geom_core::problems::Scene;
use rayon::prelude::*;

use super::groups::Group;
use super::weights::Scope;
use crate::analysis::Analysis;
use crate::error::Error;
use crate::run::Run;

impl Analysis {
    /// The [`area`](Self::area) that the circles with each value of a field cover by themselves, in
    /// the order of their first rows. Circles that were [added](Self::with_added) have an empty
    /// value.
    ///
    /// # Errors
    /// The circles have no such field, or the method fails.
    pub fn circle_groups(&self, field: &str, run: &Run) -> Result<Vec<Group>, Error> {
        let circles = self
            .circles
            .as_ref()
            .filter(|circles| circles.len() == 0 || circles.field(field, 0).is_some());
        let circles = circles.ok_or_else(|| {
            self.circles_error(format!(
                "they have no field `{field}`; give it with `Circles::with_field`, or for a file, among the `fields` of its options"
            ))
        })?;
        let (mut groups, mut places) = (Vec::<(&str, Vec<usize>)>::new(), HashMap::new());
        for row in 0..self.circle_count() {
            let name = Some(row)
                .filter(|&row| row < circles.len())
                .and_then(|row| circles.field(field, row))
                .unwrap_or_default();
            let place = *places.entry(name).or_insert(groups.len());
            groups.extend((place == groups.len()).then(|| (name, Vec::new())));
            groups[place].1.push(row);
        }
        let scene = self.scene()?;
        self.prepare_weights(run.context())?;
        let meter = run.context().meter(groups.len() as u64);
        let each = run.with_context(run.context().quiet());
        let group = |(name, rows): (&str, Vec<usize>)| {
            let (part, depth): (Scene, _) = match scene {
                Scene::Plane(input) => (
                    input
                        .with_circles(rows.iter().map(|&row| input.circles()[row]).collect())
                        .into(),
                    input.depth(),
                ),
                Scene::Earth(input) => (
                    input
                        .with_circles(rows.iter().map(|&row| input.circles()[row]).collect())
                        .into(),
                    input.depth(),
                ),
            };
            let coverage = self.measure(&part, Scope::Circles, &each)?.into_answer().down_to(depth);
            meter.advance(1)?;
            Ok(Group { name: name.into(), coverage })
        };
        // Collected first, so that of several errors it is always the first that is given.
        groups.into_par_iter().map(group).collect::<Vec<_>>().into_iter().collect()
    }
}
