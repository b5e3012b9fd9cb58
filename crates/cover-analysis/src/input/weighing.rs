//! Weights that have been validated in a scene's space.

use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use area_exact::weights::{Cells, Grid, Map, Patches, Spread, Weight, WeightedPoints};
use geom_core::{
    Circle, Earth, Edges, InputError, Message, MethodError, Point, Polygon, Rect, Region,
    ShapeError, Vector,
};
use rayon::prelude::*;

use super::lattice::{Corners, Lattice};
use super::weights::{Kind, Weights};

pub(crate) struct Weighing {
    pub(crate) weight: Arc<Weight>,
    name: PathBuf,
    pub(crate) origin: Origin,
    /// A name of the values that speaks of a density, if their file has one, and its unit of area if
    /// that is not km².
    pub(crate) density_label: Option<(String, Option<&'static str>)>,
    #[cfg(feature = "files")]
    pub(crate) summary: Option<geom_io::Summary>,
    #[cfg(feature = "files")]
    warnings: Vec<geom_core::Warning>,
    #[cfg(feature = "files")]
    raster: Option<Arc<geom_io::Raster>>,
}

/// What maps, tables and searches need of the weights as they were given.
pub(crate) enum Origin {
    Points,
    /// Points from a file: their rows, and the names of their columns.
    #[cfg(feature = "files")]
    Rows(Box<geom_io::Sites>, Vec<String>),
    Polygons(Vec<(Vec<Polygon>, f64)>),
    Cells(Corners),
}

struct InMemory(Arc<Vec<Vec<f64>>>);

impl Cells for InMemory {
    fn read(&self, rows: Range<usize>, columns: Range<usize>) -> Result<Vec<f64>, MethodError> {
        Ok(self.0[rows]
            .iter()
            .flat_map(|row| &row[columns.clone()])
            .map(|value| value.max(0.0))
            .collect())
    }
}

impl Weighing {
    /// The weights on this surface, or in the plane.
    pub(crate) fn new(weights: Weights, earth: Option<Earth>) -> Result<Self, InputError> {
        let (name, is_density) = (weights.name().to_owned(), weights.is_density);
        let wrong = |message: Message| InputError::from_message(&name, message);
        let (weight, origin) = match weights.kind {
            Kind::Points(rows) => (points(rows, earth, is_density).map_err(wrong)?, Origin::Points),
            Kind::Polygons(features) => {
                polygons(features, earth.zip(Some(Edges::Straight)), is_density).map_err(wrong)?
            }
            Kind::Grid(rows, bounds) => {
                grid(rows, bounds, earth, is_density).map_err(|cause| wrong(cause.into()))?
            }
            #[cfg(feature = "files")]
            Kind::File(source, options) => {
                use geom_io::WeightShapes;
                let mut of_cells = None;
                let mut file = source.read(
                    &options,
                    if earth.is_some() { geom_core::Space::Earth } else { geom_core::Space::Plane },
                )?;
                let density_unit = file.density_unit();
                let (weight, origin) = match file.shapes {
                    WeightShapes::Points(rows, sites, names) => (
                        points(rows, earth, is_density).map_err(wrong)?,
                        Origin::Rows(sites, names),
                    ),
                    WeightShapes::Polygons(mut features, edges) => {
                        file.warnings.extend(
                            options.skip_invalid.then(|| skip_flat(&mut features, &name)).flatten(),
                        );
                        polygons(features, earth.zip(Some(edges)), is_density).map_err(wrong)?
                    }
                    WeightShapes::Raster(raster) => {
                        let (spread, corners) = super::raster::spread(
                            Arc::clone(of_cells.insert(raster.into())),
                            earth,
                            is_density,
                        )?;
                        (Weight::Spread(spread), Origin::Cells(corners))
                    }
                };
                return Ok(Self {
                    weight: weight.into(),
                    name,
                    origin,
                    density_label: file.density_label.map(|own| (own, density_unit)),
                    summary: Some(file.summary),
                    warnings: file.warnings,
                    raster: of_cells,
                });
            }
        };
        Ok(Self {
            weight: weight.into(),
            name,
            origin,
            density_label: None,
            #[cfg(feature = "files")]
            summary: None,
            #[cfg(feature = "files")]
            warnings: Vec::new(),
            #[cfg(feature = "files")]
            raster: None,
        })
    }

    /// What has been found odd in their file so far.
    #[cfg(feature = "files")]
    pub(crate) fn warnings(&self) -> impl Iterator<Item = geom_core::Warning> {
        self.warnings.iter().cloned().chain(self.raster.iter().flat_map(|raster| raster.warnings()))
    }

    /// Places in the scene among which all the weight of a raster or of polygons lies.
    pub(crate) fn outskirts(&self) -> Result<Vec<Point>, MethodError> {
        const BLOCKS: usize = 10_000;
        let grid = if let Weight::Spread(spread) = &*self.weight { spread.grid() } else { None };
        Ok(match (&self.origin, grid) {
            (Origin::Cells(corner), Some(grid)) => {
                let blocks =
                    grid.blocks(Rect::new((f64::MIN, f64::MIN), (f64::MAX, f64::MAX)), BLOCKS)?;
                let corners = |([rows, columns], _): ([Range<usize>; 2], f64)| {
                    Rect::new(
                        (columns.start as f64, rows.start as f64),
                        (columns.end as f64, rows.end as f64),
                    )
                    .corners()
                };
                blocks
                    .into_iter()
                    .flat_map(corners)
                    .filter_map(|own| corner(own.x, own.y))
                    .collect()
            }
            _ => self.corners(),
        })
    }

    /// The corners of the polygons that count, or of a raster. No cell is read for it.
    pub(crate) fn corners(&self) -> Vec<Point> {
        match (&self.origin, &*self.weight) {
            (Origin::Polygons(features), _) => {
                let polygons = features.iter().filter(|own| own.1 > 0.0).flat_map(|own| &own.0);
                polygons.flat_map(Polygon::rings).flatten().copied().collect()
            }
            (Origin::Cells(corner), Weight::Spread(spread)) => {
                /// Its corners alone do not show that it goes round the Earth.
                const STEPS: u32 = 8;
                let [rows, columns] =
                    spread.grid().map_or([0; 2], Grid::size).map(|own| own as f64);
                let shares = || (0..=STEPS).map(|own| f64::from(own) / f64::from(STEPS));
                let nodes = shares().flat_map(|down| shares().map(move |across| (across, down)));
                nodes.filter_map(|(across, down)| corner(across * columns, down * rows)).collect()
            }
            _ => Vec::new(),
        }
    }

    pub(crate) fn name(&self) -> &Path {
        &self.name
    }
}

/// Counts nothing for the features that have no area, with a warning if there are any.
#[cfg(feature = "files")]
fn skip_flat(features: &mut [(Vec<Polygon>, f64)], name: &Path) -> Option<geom_core::Warning> {
    let is_flat = |(polygons, count): &(Vec<Polygon>, f64)| {
        *count > 0.0
            && !polygons.is_empty()
            && matches!(Region::new(polygons.clone()), Err(ShapeError::NoArea))
    };
    let flat: Vec<usize> =
        (0..features.len()).into_par_iter().filter(|&place| is_flat(&features[place])).collect();
    let lost: f64 = flat.iter().map(|&place| std::mem::take(&mut features[place].1)).sum();
    let cause = format!(
        "skipped a count of {lost} in features with no area, of which the first is feature {}",
        flat.first()? + 1
    );
    Some(geom_core::Warning::new(geom_core::WarningKind::Unused, InputError::new(name, cause)))
}

fn check_count(count: f64, place: impl FnOnce() -> String) -> Result<(), String> {
    if (0.0..=1e150).contains(&count) {
        Ok(())
    } else {
        Err(format!("{} is {count:?}; a weight is a finite number, and not negative", place()))
    }
}

fn points(
    rows: Vec<(Point, f64)>,
    earth: Option<Earth>,
    is_density: bool,
) -> Result<Weight, Message> {
    if is_density {
        return Err(Message::new("points have no area, so their values are no densities")
            .with_advice("leave out {density}"));
    }
    for (index, &(Point { x, y }, count)) in rows.iter().enumerate() {
        let placed = earth.map_or_else(
            || Circle::new(x, y, 0.0).map(drop),
            |earth| earth.circle(x, y, 0.0).map(drop),
        );
        placed.map_err(|error| format!("at index {index}: {error}"))?;
        check_count(count, || format!("the weight at index {index}"))?;
    }
    let (places, counts) = rows.into_iter().unzip();
    Ok(Weight::Points(WeightedPoints::new(places, counts, earth)))
}

fn polygons(
    mut features: Vec<(Vec<Polygon>, f64)>,
    earth: Option<(Earth, Edges)>,
    is_density: bool,
) -> Result<(Weight, Origin), Message> {
    /// Each feature that counts anything as a region, with its count. A density becomes a count
    /// too.
    fn regions<R: Send>(
        features: &mut [(Vec<Polygon>, f64)],
        is_density: bool,
        make: impl Fn(Vec<Polygon>) -> Result<(f64, R), ShapeError> + Sync,
    ) -> Result<Vec<(R, f64)>, String> {
        let region = |(place, (polygons, count)): (usize, &mut (Vec<Polygon>, f64))| {
            check_count(*count, || format!("the count of feature {}", place + 1))?;
            let made =
                (*count > 0.0 && !polygons.is_empty()).then(|| make(polygons.clone())).transpose();
            let made = made.map_err(|error| match error {
                ShapeError::NoArea => format!("feature {} has a count, and no area to spread it over; correct it or remove it", place + 1),
                _ => format!("feature {}: {error}", place + 1),
            })?;
            Ok(made.map(|(area, region)| {
                *count *= if is_density { area } else { 1.0 };
                (region, *count)
            }))
        };
        let regions: Vec<Result<_, String>> =
            features.par_iter_mut().enumerate().map(region).collect();
        regions.into_iter().filter_map(Result::transpose).collect()
    }
    let spread = match earth {
        None => {
            let regions = regions(&mut features, is_density, |polygons| {
                Region::new(polygons).map(|own| (own.area(), own))
            })?;
            let origin = regions.first().map_or(Point::ORIGIN, |own| own.0.bounds().min);
            Spread::of_patches(Map::plane(origin), Patches::in_plane(origin, regions.into_iter()))
        }
        Some((earth, edges)) => {
            let regions = regions(&mut features, is_density, |polygons| {
                earth.region_with(polygons, edges).map(|own| (own.area(), own))
            })?;
            Spread::of_patches(
                Map::equal_area(earth, 0.0),
                Patches::on_earth(regions).map_err(Message::new)?,
            )
        }
    };
    Ok((Weight::Spread(spread), Origin::Polygons(features)))
}

fn grid(
    rows: Arc<Vec<Vec<f64>>>,
    bounds: Rect,
    earth: Option<Earth>,
    is_density: bool,
) -> Result<(Weight, Origin), String> {
    /// Windows of so many cells a side keep the threads level.
    const WINDOW: usize = 512;
    let size = [rows.len(), rows.first().map_or(0, Vec::len)];
    if size[1] == 0
        || rows.iter().any(|row| row.len() != size[1])
        || !(bounds.has_area() && bounds.area().is_finite())
    {
        return Err(
            "a grid needs rows of one length that are not empty, and bounds with an area".into()
        );
    }
    for (row, values) in rows.iter().enumerate() {
        let mut cells = values.iter().enumerate().filter(|cell| !cell.1.is_nan());
        cells.try_for_each(|(column, &value)| {
            check_count(value, || format!("the cell at [{row}][{column}]"))
        })?;
    }
    let step = Vector::new(bounds.width() / size[1] as f64, -bounds.height() / size[0] as f64);
    let lattice =
        Lattice { start: Point::new(bounds.min.x, bounds.max.y), step, size, window: [WINDOW; 2] };
    let spread = lattice.spread(Box::new(InMemory(rows)), earth, is_density)?;
    Ok((Weight::Spread(spread), Origin::Cells(lattice.corners())))
}

impl std::fmt::Debug for Weighing {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Weighing").field("name", &self.name).finish_non_exhaustive()
    }
}
