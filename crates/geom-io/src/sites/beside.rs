//! Brings circles in the plane into the coordinates of their region, or both onto the Earth.

use geom_core::{Point, Rect, Warning, WarningKind};

use super::{Sites, on_earth};
use crate::crs::{FAR_FROM_ORIGIN, fits_the_map, is_far_off_the_map};
use crate::warnings::texts;
use crate::{Crs, FileError, Layer, Space, Unit};

impl Sites {
    /// For x and y beside a region: gives them the region's unit, and returns the warnings about
    /// what the numbers may mean. If the two name different systems, the circles move to the Earth.
    pub fn set_beside(&mut self, region: Option<&Layer>) -> Vec<String> {
        self.read_beside(region, false)
            .map_or_else(|error| vec![error.to_string()], |warnings| texts(&warnings))
    }

    /// [`Sites::set_beside`], with its warnings as values. With `wants_earth`, points that name no
    /// space are longitudes and latitudes.
    #[doc(hidden)]
    pub fn read_beside(
        &mut self,
        region: Option<&Layer>,
        wants_earth: bool,
    ) -> Result<Vec<Warning>, FileError> {
        if self.space() == Space::Earth || self.is_empty() {
            return Ok(Vec::new());
        }
        let bounds = Rect::around(self.centers());
        let mut doubts = Vec::new();
        let theirs = region.and_then(Layer::presumed_crs);
        match self.summary.crs.clone().zip(theirs) {
            Some((own, theirs)) if !own.agrees_with(&theirs, bounds.center()) => {
                doubts = self.join_on_earth(&own, &theirs)?
            }
            _ if wants_earth && self.is_open && !is_far_off_the_map(bounds) => {
                self.move_to_earth()?
            }
            _ => {
                doubts.extend(self.take_unit(region.and_then(Layer::unit))?);
                doubts.extend(self.doubt_of_degrees(bounds, region));
                doubts.extend(self.doubt_of_unit());
                let caution = self
                    .summary
                    .crs
                    .as_ref()
                    .filter(|_| region.and_then(Layer::crs).is_none())
                    .and_then(|crs| crs.caution_in_plane(bounds.center()));
                doubts.extend(caution.map(|caution| self.error(caution)));
            }
        }
        Ok(doubts.into_iter().map(|doubt| Warning::new(WarningKind::Coordinates, doubt)).collect())
    }

    fn join_on_earth(&mut self, own: &Crs, theirs: &Crs) -> Result<Vec<FileError>, FileError> {
        let differ = format!(
            "it and the region are in different coordinate systems, `{}` and `{}`",
            own.name(),
            theirs.name()
        );
        if !own.is_understood() || !theirs.is_understood() {
            let cause = format!(
                "{differ}, of which one cannot be converted, so their numbers are taken to be on one grid; if they are not, reproject one"
            );
            return Ok(vec![self.error(cause)]);
        }
        let caution = own.caution_on_earth(&self.samples());
        self.summary.radius_unit = self.summary.radius_unit.or(own.unit());
        self.move_to_earth()?;
        let unit = self.summary.radius_unit.map(Unit::symbol).unwrap_or_default();
        let joined = format!(
            "{differ}, so both are put on the Earth, with radii in {unit} on the ground and areas in km²"
        );
        Ok([joined].into_iter().chain(caution).map(|text| self.error(text)).collect())
    }

    fn move_to_earth(&mut self) -> Result<(), FileError> {
        let moved = self.rows.values.iter().map(|&row| on_earth(self.summary.crs.as_ref(), row));
        self.rows.values = moved
            .collect::<Result<_, _>>()
            .map_err(|fault| FileError::from_message(self.path(), fault.into()))?;
        self.summary.space = Space::Earth;
        Ok(())
    }

    /// Takes the region's unit, and converts x and y to it if they name another. A bare radius that
    /// was given for all is then in doubt.
    fn take_unit(&mut self, theirs: Option<Unit>) -> Result<Option<FileError>, FileError> {
        let mut doubt = None;
        let summary = &mut self.summary;
        if let Some((own, theirs)) =
            summary.coordinate_unit.zip(theirs).filter(|(own, theirs)| !own.is_same_as(*theirs))
        {
            let mismatch = || {
                format!(
                    "its x and y are in {}, and the region's in {}",
                    own.symbol(),
                    theirs.symbol()
                )
            };
            let size = own.size_in(theirs).ok_or_else(|| {
                FileError::new(&summary.path, mismatch())
                    .with_advice("if they are longitude and latitude, give {lon_lat=x,y}")
            })?;
            self.rows
                .values
                .iter_mut()
                .for_each(|row| (row[0], row[1]) = (row[0] * size, row[1] * size));
            if summary.radius.is_none() {
                summary.radius_unit = summary.radius_unit.or(Some(own));
            } else if summary.radius_unit.is_none() {
                let cause = format!(
                    "{}, so a bare radius is in {}; to be sure, give it a unit",
                    mismatch(),
                    theirs.symbol()
                );
                doubt = Some(FileError::new(&summary.path, cause));
            }
        }
        summary.coordinate_unit = theirs.or(summary.coordinate_unit);
        Ok(doubt)
    }

    fn doubt_of_degrees(&self, bounds: Rect, region: Option<&Layer>) -> Option<FileError> {
        let region_is_in_degrees = region.and_then(Layer::crs).is_some_and(Crs::is_geographic);
        if !fits_the_map(bounds) {
            let is_apart = self.summary.crs.is_none()
                && is_far_off_the_map(bounds)
                && region.and_then(Layer::presumed_crs).is_some_and(|crs| crs.is_geographic());
            return is_apart.then(|| {
                self.error("its x and y are no degrees, and the region's seem to be")
                    .with_advice("give the system of x and y with {crs}")
            });
        }
        let is_off_origin = bounds.reach_squared(Point::ORIGIN).0.sqrt()
            > bounds.size().max(FAR_FROM_ORIGIN)
            && self.centers().any(|center| center.x.fract() != 0.0);
        let has_length = matches!(self.summary.radius_unit, Some(Unit::Metres(_)));
        let is_suspect = is_off_origin
            || region_is_in_degrees
            || (has_length && region.is_some_and(Layer::is_bare_geojson));
        (is_suspect && self.coordinate_unit().is_none()).then(|| {
            self.error("x and y look like degrees, but are taken as a flat plane").with_advice(
                if self.is_open {
                    "if they are longitude and latitude, give the radii a unit with {radius_unit}"
                } else {
                    "if they are longitude and latitude, give {lon_lat=x,y}"
                },
            )
        })
    }

    fn doubt_of_unit(&self) -> Option<FileError> {
        let unit = self.summary.radius_unit.filter(|_| self.coordinate_unit().is_none())?;
        let name = if unit == Unit::M { "metres".into() } else { unit.symbol() };
        let cause = format!(
            "the radii have a unit and x and y have none, so x and y are taken to be in {name} too"
        );
        Some(self.error(cause).with_advice(
            "if they are not, name their unit, as in `x_ft`, or their system with {crs}",
        ))
    }
}
