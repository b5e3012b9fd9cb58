//! Weights that may not count what they were meant to.

use std::path::Path;

use area_exact::weights::{Spread, Weight};
use geom_core::kernel::messages::excerpt;
use geom_core::{InputError, Unit, Warning, WarningKind};

use crate::analysis::Analysis;

impl Analysis {
    /// What is in doubt about the weights, which were given as densities or not.
    pub(crate) fn doubts_of_weights(&self, is_density: bool) -> impl Iterator<Item = Warning> {
        let kind = if is_density {
            self.doubt_of_density().or_else(|| self.doubt_of_density_unit())
        } else {
            self.doubt_of_counts()
        };
        [kind, self.doubt_of_overlaps(), self.doubt_of_extent()].into_iter().flatten()
    }

    fn spread(&self) -> Option<(&Spread, &Path)> {
        let weights = self.weights.as_ref()?;
        if let Weight::Spread(own) = &*weights.weight { Some((own, weights.name())) } else { None }
    }

    /// A sum of densities is no count, and favours small polygons or cells.
    fn doubt_of_counts(&self) -> Option<Warning> {
        let weights = self.weights.as_ref()?;
        let label = excerpt(&weights.density_label.as_ref()?.0);
        let cause = format!("`{label}` speaks of a density, but the values are summed as counts");
        let about = InputError::new(weights.name(), cause)
            .with_advice("if they are densities, give {density}");
        Some(Warning::new(WarningKind::Guessed, about))
    }

    /// On the Earth a density is per km², whatever its name says.
    fn doubt_of_density_unit(&self) -> Option<Warning> {
        let weights = self.weights.as_ref().filter(|_| self.earth().is_some())?;
        let (label, unit) = weights.density_label.as_ref()?;
        let cause = format!(
            "`{}` speaks of a density per {}, but the values are taken per km²; convert them, or give counts",
            excerpt(label),
            (*unit)?
        );
        Some(Warning::new(WarningKind::Coordinates, InputError::new(weights.name(), cause)))
    }

    /// A table with a row for each point repeats their features' counts.
    #[cfg(feature = "files")]
    pub(crate) fn doubt_of_multipoints(&self) -> Option<Warning> {
        let weights = self.weights.as_ref()?;
        let crate::input::Origin::Rows(sites, _) = &weights.origin else { return None };
        let cause = "each point of a multipoint gets a row, in their order, with all of its feature's fields; \
                     they share its count, so a sum over the rows is too large";
        let about = InputError::new(weights.name(), cause);
        sites.has_multipoints().then(|| Warning::new(WarningKind::SuspectRow, about))
    }

    /// A layer with a country beside its districts counts everyone twice.
    fn doubt_of_overlaps(&self) -> Option<Warning> {
        /// Borders that were drawn apart overlap by less.
        const SLIGHT: f64 = 0.05;
        let (spread, name) = self.spread()?;
        let share = Some(spread.share_in_overlaps()).filter(|&own| own > SLIGHT)?;
        let cause = format!(
            "about {:.0} % of its weight lies where polygons overlap, and there their counts add; \
             if some only sum up others, remove them",
            100.0 * share
        );
        Some(Warning::new(WarningKind::SuspectRow, InputError::new(name, cause)))
    }

    /// With one tile of a raster for a whole region, the people elsewhere are missing from the total.
    fn doubt_of_extent(&self) -> Option<Warning> {
        /// A raster and an outline of one country differ by less.
        const SLIGHT: f64 = 0.01;
        let (spread, name) = self.spread()?;
        // A region that misses the raster altogether has a warning of its own.
        let share =
            spread.share_beyond(self.scene().ok()?).filter(|&own| SLIGHT < own && own < 1.0)?;
        let cause = format!(
            "about {:.0} % of the region lies beyond it, where nothing is counted, in the total either; \
             if there is weight there, give a raster that holds it all",
            (100.0 * share).min(99.0)
        );
        Some(Warning::new(WarningKind::Coordinates, InputError::new(name, cause)))
    }

    /// Densities are usually per km², which the plane of a map in metres or feet does not take them for.
    fn doubt_of_density(&self) -> Option<Warning> {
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
