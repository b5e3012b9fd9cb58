//! Warnings of a scene that is valid, but whose radii or densities may not be those that were meant.

use geom_core::{InputError, Unit, Warning, WarningKind};

use crate::analysis::Analysis;
#[cfg(feature = "files")]
use {crate::units::median_radius, geom_core::Length, geom_io::text::rounded};

impl Analysis {
    /// Densities are usually per km², which the plane of a map in metres or feet does not take them for.
    pub(crate) fn doubt_of_density(&self) -> Option<Warning> {
        let weights = self.weights.as_ref().filter(|_| self.earth().is_none())?;
        let unit = self.units.coordinates;
        #[cfg(feature = "files")]
        let unit = unit.or_else(|| weights.summary.as_ref()?.coordinate_unit);
        let unit = unit.filter(|&own| matches!(own, Unit::Metres(_)) && own != Unit::KM)?;
        let cause = format!(
            "its densities are taken per square {}, the unit of the plane; if they are per km², convert them, \
             or put the scene on the Earth with a unit for every radius",
            unit.symbol()
        );
        Some(Warning::new(WarningKind::Coordinates, InputError::new(weights.name(), cause)))
    }
}

#[cfg(feature = "files")]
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
