//! Lays a raster under a scene whose own coordinates it has.

use std::ops::Range;
use std::sync::Arc;

use area_exact::weights::{Cells, Grid, GridLayout, Map, Spread};
use geom_core::{Earth, MethodError, Point, Vector};

/// Gives the place in the scene of a column and a row.
pub(crate) type Corners = Box<dyn Fn(f64, f64) -> Option<Point> + Send + Sync>;

/// A raster whose rows and columns run along the scene's own x and y, or longitude and latitude.
pub(super) struct Lattice {
    pub(super) start: Point,
    pub(super) step: Vector,
    /// Its rows and columns, and those of a window.
    pub(super) size: [usize; 2],
    pub(super) window: [usize; 2],
}

/// Cells whose values are multiplied by a factor for each row.
struct Scaled(Box<dyn Cells>, Vec<f64>);

impl Cells for Scaled {
    fn read(&self, rows: Range<usize>, columns: Range<usize>) -> Result<Vec<f64>, MethodError> {
        let mut values = self.0.read(rows.clone(), columns.clone())?;
        values
            .chunks_mut(columns.len())
            .zip(&self.1[rows])
            .for_each(|(row, factor)| row.iter_mut().for_each(|value| *value *= factor));
        Ok(values)
    }
}

impl Lattice {
    pub(super) fn layout(&self, origin: Point) -> GridLayout {
        let start = self.start.seen_from(origin);
        let lines = (0..=self.size[0]).map(|row| start.y + row as f64 * self.step.y).collect();
        GridLayout {
            west: start.x,
            step: self.step.x,
            width: self.size[1],
            lines,
            window: self.window,
        }
    }

    /// Leaves out the last column if it is the first once more, and says whether it is.
    #[cfg(feature = "files")]
    pub(super) fn drop_repeated_column(&mut self) -> bool {
        let is_repeated = (self.size[1] as f64 - 1.0 - 360.0 / self.step.x).abs() < 1e-3;
        self.size[1] -= usize::from(is_repeated);
        is_repeated
    }

    pub(super) fn corners(&self) -> Corners {
        let Self { start, step, .. } = *self;
        Box::new(move |column, row| Some(start + Vector::new(column * step.x, row * step.y)))
    }

    pub(super) fn spread(
        &self,
        mut cells: Box<dyn Cells>,
        earth: Option<Earth>,
        is_density: bool,
    ) -> Result<Spread, String> {
        let Some(earth) = earth else {
            if is_density {
                cells =
                    Box::new(Scaled(cells, vec![(self.step.x * self.step.y).abs(); self.size[0]]));
            }
            return Ok(Spread::of_grid(
                Map::plane(self.start),
                Grid::new(cells, self.layout(self.start)),
            ));
        };
        let (mut layout, width) = (self.layout(Point::ORIGIN), self.step.x * self.size[1] as f64);
        // Where cells' middles lie on the poles, half of each is beyond them.
        let is_on_map = layout.lines.iter().all(|lat| lat.abs() <= 90.0 + self.step.y.abs());
        if !is_on_map || width > 360.0 + 1.001 * self.step.x || self.start.x.abs() > 720.0 {
            return Err(
                "its longitudes and latitudes run off the map; check its coordinate system".into(),
            );
        }
        layout.lines.iter_mut().for_each(|lat| *lat = lat.clamp(-90.0, 90.0));
        let middle = self.start.x + 0.5 * width;
        if !is_density {
            return Ok(Spread::of_grid(
                Map::world(earth, middle, Arc::new(Some)),
                Grid::new(cells, layout),
            ));
        }
        layout.lines.iter_mut().for_each(|line| {
            *line = earth.equal_area_height(earth.to_sphere(Point::new(0.0, *line))[2])
        });
        let areas = layout
            .lines
            .windows(2)
            .map(|pair| (pair[1] - pair[0]).abs() * self.step.x * earth.area() / 720.0);
        let cells = Box::new(Scaled(cells, areas.collect()));
        Ok(Spread::of_grid(Map::equal_area(earth, middle), Grid::new(cells, layout)))
    }
}
