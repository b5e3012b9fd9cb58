//! Lays a GeoTIFF under a scene.

use std::ops::Range;
use std::sync::Arc;

use area_exact::weights::{Cells, Grid, Map, Spread};
use geom_core::kernel::numeric::{cross, dot, sub};
use geom_core::{Earth, InputError, MethodError, Point, WarningKind};
use geom_io::Raster;

use super::lattice::{Corners, Lattice};

struct FromFile {
    raster: Arc<Raster>,
    /// The Earth, if it lies on a projection of that.
    earth: Option<Earth>,
    is_density: bool,
}

impl Cells for FromFile {
    fn read(&self, rows: Range<usize>, columns: Range<usize>) -> Result<Vec<f64>, MethodError> {
        let read = self.raster.read(rows.clone(), columns.clone());
        let mut values = read.map_err(|error| MethodError::Invalid(error.to_string()))?;
        let Some(earth) = self.earth else { return Ok(values) };
        for (row, values) in rows.zip(values.chunks_mut(columns.len())) {
            let cells = columns
                .clone()
                .map(|column| column as f64)
                .zip(values)
                .filter(|cell| *cell.1 > 0.0);
            match self.slices(earth, row as f64) {
                Some(slices) => {
                    cells.for_each(|(column, value)| *value *= self.on_map(&slices, column))
                }
                None if self.is_density => {
                    cells.for_each(|(column, value)| *value *= self.area(earth, column, row as f64))
                }
                None => {}
            }
        }
        Ok(values)
    }
}

/// A thin slice of a row of a world map: its area on the Earth, and the columns of the map's sides.
type Slice = (f64, [f64; 2]);

impl FromFile {
    /// A row of a map whose meridians bend, in slices; none for any other map.
    fn slices(&self, earth: Earth, row: f64) -> Option<Vec<Slice>> {
        const SLICES: u32 = 8;
        let at = |slice: f64| self.raster.sides_at(row + slice / f64::from(SLICES));
        let height = |slice: f64| {
            Some(earth.equal_area_height(earth.to_sphere(Point::new(0.0, at(slice)?.0))[2]))
        };
        let slice = |own: f64| {
            Some((0.5 * earth.area() * (height(own + 1.0)? - height(own)?).abs(), at(own + 0.5)?.1))
        };
        (0..SLICES).map(f64::from).map(slice).collect()
    }

    /// What a cell's value is to be multiplied by: its area on the Earth for a density, and else 1.
    /// It is 0 off the map, where a warp may have repeated the other side's values.
    fn on_map(&self, slices: &[Slice], column: f64) -> f64 {
        let area = |&(area, [west, east]): &Slice| {
            let within = east.min(column + 1.0) - west.max(column);
            if within > 0.0 { area * within / (east - west) } else { 0.0 }
        };
        if self.is_density {
            return slices.iter().map(area).sum();
        }
        let is_on_map = slices.iter().any(|slice| area(slice) > 0.0);
        if !is_on_map {
            self.raster.warn(
                WarningKind::Unused,
                "cells beyond the edge of its map of the world are no places, and are not counted",
            );
        }
        f64::from(is_on_map)
    }
    /// A cell's area on the Earth, from the map's scale at its middle; 0 if that is no place.
    fn area(&self, earth: Earth, column: f64, row: f64) -> f64 {
        /// The scale is measured across this share of the cell.
        const SPAN: f64 = 0.5;
        let point =
            |[across, down]: [f64; 2]| {
                Some(earth.to_sphere(self.raster.degrees_at(
                    column + 0.5 + 0.5 * SPAN * across,
                    row + 0.5 + 0.5 * SPAN * down,
                )?))
            };
        let [Some(west), Some(east), Some(top), Some(bottom)] =
            [[-1.0, 0.0], [1.0, 0.0], [0.0, -1.0], [0.0, 1.0]].map(point)
        else {
            return 0.0;
        };
        let (normal, z) = (
            cross(sub(east, west), sub(top, bottom)),
            0.25 * (west[2] + east[2] + top[2] + bottom[2]),
        );
        // The conformal sphere's own scale of areas.
        let stretch =
            (earth.equal_area_height(z + 1e-4) - earth.equal_area_height(z - 1e-4)) / 2e-4;
        dot(normal, normal).sqrt() / (SPAN * SPAN) * stretch * earth.area()
            / (4.0 * std::f64::consts::PI)
    }
}

/// The raster as a weight, with the way to its cells' places in the scene.
pub(super) fn spread(
    raster: Arc<Raster>,
    earth: Option<Earth>,
    is_density: bool,
) -> Result<(Spread, Corners), InputError> {
    let wrong = |cause: &str| InputError::new(&raster.summary().path, cause);
    let (start, step) = raster.placement();
    let mut lattice = Lattice { start, step, size: raster.size(), window: raster.window() };
    let cells = |earth| Box::new(FromFile { raster: raster.clone(), earth, is_density });

    let Some(earth) = earth.filter(|_| !raster.is_in_plain_degrees()) else {
        // Degrees stand as they are, too, if no shift from their datum is known.
        earth.map(|_| raster.places()).transpose()?;
        if earth.is_some() && lattice.drop_repeated_column() {
            raster.warn(
                WarningKind::Unused,
                "its last column lies on its first, a whole turn further east, and is not counted",
            );
        }
        let spread =
            lattice.spread(cells(None), earth, is_density).map_err(|cause| wrong(&cause))?;
        return Ok((spread, lattice.corners()));
    };
    let places = raster.places()?;
    let projection = Arc::new(raster.projection(places[places.len() / 2]));
    let map = match raster.middle_meridian() {
        Some(middle) => Map::world(earth, middle, projection),
        None => Map::local(earth, &places, projection)
            .ok_or_else(|| wrong("its projection cannot be followed; reproject it to EPSG:4326"))?,
    };
    let grid = Grid::new(cells(Some(earth)), lattice.layout(Point::ORIGIN));
    Ok((Spread::of_grid(map, grid), Box::new(move |column, row| raster.degrees_at(column, row))))
}
