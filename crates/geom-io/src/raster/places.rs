//! Where a raster's cells lie, in its own coordinates and on the Earth.

use geom_core::{Point, Vector, WarningKind};

use super::Raster;
use crate::FileError;

impl Raster {
    /// The corner at which its first row and column start, and the step to the next of each.
    pub fn placement(&self) -> (Point, Vector) {
        (self.start, self.step)
    }

    /// The longitude and latitude at a column and a row, if that is a place.
    pub fn degrees_at(&self, column: f64, row: f64) -> Option<Point> {
        self.summary
            .crs
            .as_ref()?
            .to_degrees(self.start + Vector::new(column * self.step.x, row * self.step.y))
            .ok()
    }

    /// Longitudes and latitudes all over it and round its outline. It notes if they may be off.
    ///
    /// # Errors
    /// It has no system, or none that is understood.
    pub fn places(&self) -> Result<Vec<Point>, FileError> {
        const STEPS: u32 = 32;
        let path = &self.summary.path;
        let crs = self.summary.crs.as_ref().ok_or_else(|| {
            FileError::new(path, "it names no coordinate system, so it is in the plane, and the circles are on the Earth").with_advice("give its system with {weights_crs}")
        })?;
        let share = |step: u32, k: usize| f64::from(step) / f64::from(STEPS) * self.size[k] as f64;
        let nodes = (0..=STEPS).flat_map(|row| (0..=STEPS).map(move |column| (row, column)));
        let nodes: Vec<Point> = nodes
            .map(|(row, column)| {
                self.start
                    + Vector::new(share(column, 1) * self.step.x, share(row, 0) * self.step.y)
            })
            .collect();
        let places: Vec<Point> = nodes
            .iter()
            .filter_map(|&node| crs.to_degrees(node).ok())
            .filter(|place| place.y.abs() <= 90.0 + self.step.y.abs().min(10.0))
            .collect();
        if places.is_empty() {
            let cause = crs.to_degrees(self.start).err().unwrap_or_else(|| {
                "its latitudes are beyond the poles; check its coordinate system".into()
            });
            return Err(FileError::from_message(path, cause));
        }
        // A country's raster has its corners abroad or at sea, so its middle speaks for it.
        let caution = crs.caution_on_earth(&nodes[nodes.len() / 2..][..2]);
        caution.into_iter().for_each(|text| self.warn(WarningKind::Coordinates, text));
        Ok(places)
    }

    /// On a world map whose meridians bend, a row's latitude and the columns of the map's two sides
    /// there.
    pub fn sides_at(&self, row: f64) -> Option<(f64, [f64; 2])> {
        let crs = self.summary.crs.as_ref()?;
        let middle = crs.straight_meridian()?;
        let at =
            |lon: f64, lat: f64| crs.place(Point::new(middle + lon, lat), Point::new(middle, 0.0));
        let (y, [south, north]) =
            (self.start.y + row * self.step.y, [at(0.0, -90.0)?, at(0.0, 90.0)?]);
        let lat = match y {
            _ if y >= north.y => 90.0,
            _ if y <= south.y => -90.0,
            _ => crs.to_degrees(Point::new(north.x, y)).ok()?.y,
        };
        Some((
            lat,
            [at(-180.0, lat)?, at(180.0, lat)?].map(|side| (side.x - self.start.x) / self.step.x),
        ))
    }

    /// The longitude that is in the middle of its map, if longitude runs from side to side there.
    pub fn middle_meridian(&self) -> Option<f64> {
        let crs =
            self.summary.crs.as_ref().filter(|crs| crs.is_geographic() || crs.is_cylindrical())?;
        crs.straight_meridian().or_else(|| {
            Some(self.degrees_at(0.5 * self.size[1] as f64, 0.5 * self.size[0] as f64)?.x)
        })
    }

    /// Whether its coordinates are longitude and latitude on WGS84 as they stand.
    pub fn is_in_plain_degrees(&self) -> bool {
        let middle = self.size.map(|count| 0.5 * count as f64);
        let own = self.start + Vector::new(middle[1] * self.step.x, middle[0] * self.step.y);
        self.summary.crs.as_ref().is_some_and(|crs| crs.is_geographic())
            && self.degrees_at(middle[1], middle[0]) == Some(own)
    }

    /// The way from longitude and latitude to its own coordinates, for places `near` this one.
    pub fn projection(&self, near: Point) -> impl Fn(Point) -> Option<Point> + Send + Sync + use<> {
        let crs = self.summary.crs.clone();
        move |place| crs.as_ref()?.place(place, near)
    }
}
