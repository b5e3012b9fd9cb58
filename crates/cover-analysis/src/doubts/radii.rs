//! Radii that may not be those that were meant.

use geom_core::{InputError, Length, Warning, WarningKind};
use geom_io::text::rounded;

use crate::analysis::Analysis;
use crate::units::median_radius;

impl Analysis {
    /// Existing circles keep a column of radii. One with a vague name, such as `range`, may mean
    /// something else if it is far from the new radius.
    pub(crate) fn doubt_of_radii(&self, new: Length) -> Option<Warning> {
        const FAR: f64 = 10.0;
        let summary = self.circles_summary().filter(|own| own.has_vague_radii)?;
        let (_, column) = summary.columns.iter().find(|own| own.0 == "radius")?;
        let usual = median_radius(self.circle_rows().iter().map(|row| row[2]).collect())?;
        let new = self.units.radius(new).ok()?;
        (usual > FAR * new || new > FAR * usual).then(|| {
            let [usual, new] = [usual, new].map(|own| {
                format!("{} {}", rounded(own, 4), self.units.length_symbol()).trim_end().to_owned()
            });
            let cause = format!(
                "its column `{column}` gives the existing circles' radii, whose median is {usual} against \
                 the new ones' {new}; if it holds no radii, rename it"
            );
            Warning::new(WarningKind::Guessed, InputError::new(&summary.path, cause))
        })
    }

    /// A radius with a unit would mean the Earth, but existing circles with bare radii stay on their map.
    pub(crate) fn doubt_of_plane(&self, new: Length) -> Option<Warning> {
        let summary = self.circles_summary().filter(|own| own.crs.is_some())?;
        let value = self.units.radius(new).ok()?;
        (self.earth().is_none() && new.unit.is_some()).then(|| {
            let cause = format!(
                "its radii have no unit, so all stays in its plane, and the new radius is taken as {} units of \
                 the map",
                geom_io::text::exact(value)
            );
            let about = InputError::new(&summary.path, cause)
                .with_advice("for lengths on the ground, give {radius_unit}");
            Warning::new(WarningKind::Coordinates, about)
        })
    }
}
