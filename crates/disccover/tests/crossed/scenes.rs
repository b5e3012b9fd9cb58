//! Awkward scenes. Each is drawn in a square of side 8, and then laid in a space.

use std::fmt;

use disccover::geo_types::{LineString, Polygon, Rect};
use disccover::rand::seq::IndexedRandom;
use disccover::rand::{Rng, RngExt};
use disccover::{
    Analysis, AnalysisBuilder, Circles, Context, Coverage, Earth, Edges, Error, Length, Polygons,
    Run, Unit, Weights,
};

use crate::{Fault, require};

pub(crate) type Row = [f64; 3];

#[derive(Clone, Copy, Debug)]
pub(crate) struct Space {
    pub(crate) earth: Option<Earth>,
    /// Where the square's corner lies, and the steps in x and y of one of its units.
    corner: [f64; 2],
    step: [f64; 2],
    /// A unit as a radius.
    length: f64,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Weighing {
    Ground,
    Points,
    Raster,
    Polygons,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Kind {
    Scattered,
    /// Tangent, and through corners, points and each other's crossings.
    Lattice,
    /// Copies, and circles within others.
    Nested,
    Track,
    /// Radii over six orders of magnitude.
    Unequal,
    /// Enough for tiles, and on the Earth for a chart.
    Crowd,
}

pub(crate) struct Case {
    pub(crate) rng: Box<dyn Rng>,
    pub(crate) space: Space,
    pub(crate) weighing: Weighing,
    kind: Kind,
    pub(crate) circles: Vec<Row>,
    /// Named parts that share edges and do not overlap.
    region: Vec<(&'static str, Polygon)>,
    pub(crate) has_region: bool,
    weights: Option<Weights>,
    /// All the weight that there is.
    all: f64,
}

impl fmt::Display for Case {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Space { earth, corner, step, .. } = self.space;
        write!(f, "{earth:?} at {corner:?} by {:?}, {:?}, {:?}", step[1], self.weighing, self.kind)
    }
}

impl Space {
    fn drawn(rng: &mut dyn Rng) -> Self {
        // The Earth takes far longer, and the more so the longer its straight edges are.
        let earth = *[Earth::Sphere, Earth::Wgs84].choose(rng).unwrap();
        let earth = rng.random_bool(0.1).then_some(earth);
        if earth.is_none() {
            let unit = *[1.0, 1.0, 0.1, 1e-9, 3e7].choose(rng).unwrap();
            let offset = unit * [0.0, -4.0, 5e5].choose(rng).unwrap();
            return Self { earth, corner: [offset, 0.7 * offset], step: [unit; 2], length: unit };
        }
        let units = [(0.001, 6), (0.01, 6), (0.125, 5), (1.0, 2), (8.0, 1)];
        let (unit, place) =
            (units.choose_weighted(rng, |own| own.1).unwrap().0, rng.random_range(0..5));
        // Within 100 m of a pole, small polygons keep too few digits for a target.
        let unit = if matches!(place, 2 | 3) { f64::max(unit, 0.01) } else { unit };

        let (corner, across) = match place {
            0 => ([-4.0 * unit; 2], unit),
            1 => ([180.0 - 4.0 * unit, 15.0], unit),
            2 => ([-180.0, 90.0 - 8.0 * unit], 45.0),
            3 => ([130.0, -90.0], 12.5),
            _ => ([rng.random_range(-180.0..100.0), rng.random_range(-80.0..20.0)], unit),
        };
        Self { earth, corner, step: [across, unit], length: 111.0 * unit }
    }

    fn at(self, x: f64, y: f64) -> (f64, f64) {
        let [x, y] = [self.corner[0] + self.step[0] * x, self.corner[1] + self.step[1] * y];
        (x, if self.earth.is_some() { y.clamp(-90.0, 90.0) } else { y })
    }

    fn ring(self, corners: &[(f64, f64)]) -> LineString {
        corners.iter().map(|&(x, y)| self.at(x, y)).collect()
    }

    fn row(self, [x, y, radius]: Row) -> Row {
        let (x, y) = self.at(x, y);
        [x, y, radius * self.length]
    }

    pub(crate) fn radius(self, units: f64) -> Length {
        Length::new(units * self.length, self.earth.map(|_| Unit::KM))
    }

    pub(crate) fn circles(self, rows: &[Row]) -> Circles {
        let rows = rows.iter().copied();
        if self.earth.is_some() { Circles::lon_lat(rows, Unit::KM) } else { Circles::xy(rows) }
    }

    /// Whether free circles can be planned in one chart.
    pub(crate) fn is_local(self) -> bool {
        self.earth.is_none() || self.step[1] <= 1.0
    }
}

/// A place in the square, which may be one of a lattice's.
fn place(rng: &mut dyn Rng, is_tied: bool) -> (f64, f64) {
    let mut one =
        || if is_tied { f64::from(rng.random_range(0..=8)) } else { rng.random_range(0.0..8.0) };
    (one(), one())
}

impl Kind {
    fn rows(self, rng: &mut dyn Rng, count: usize) -> Vec<Row> {
        let shared = [place(rng, true), place(rng, false)];
        let row = |_| {
            let ((x, y), radius) = match self {
                Self::Scattered => (place(rng, false), rng.random_range(0.2..2.5)),
                Self::Lattice => {
                    (place(rng, true), *[0.5, 1.0, 2f64.sqrt(), 2.0, 5.0].choose(rng).unwrap())
                }
                Self::Nested => (
                    *shared.choose(rng).unwrap(),
                    *[1.0, 1.0, 1.0 + 1e-13, 3.0].choose(rng).unwrap(),
                ),
                Self::Track => {
                    let x: f64 = rng.random_range(3.0..5.0);
                    ((x, 4.0 + 0.3 * x.sin()), 1.5)
                }
                Self::Unequal => (place(rng, false), 10f64.powf(rng.random_range(-5.0..1.0))),
                Self::Crowd => (place(rng, false), rng.random_range(0.05..0.35)),
            };
            [x, y, radius]
        };
        (0..count).map(row).collect()
    }
}

impl Case {
    pub(crate) fn drawn(seed: u64) -> Self {
        let mut rng: Box<dyn Rng> = Box::new(Context::new(seed).rng(0));
        let (space, is_tied) = (Space::drawn(&mut rng), rng.random_bool(0.5));
        let kinds = [Kind::Scattered, Kind::Lattice, Kind::Nested, Kind::Track, Kind::Unequal];
        let kind =
            if rng.random_bool(0.02) { Kind::Crowd } else { *kinds.choose(&mut rng).unwrap() };
        let count = if kind == Kind::Crowd { 450 } else { rng.random_range(1..12) };
        let circles = kind.rows(&mut rng, count).into_iter().map(|own| space.row(own)).collect();

        // No side is over half the square, so that about a pole none is in doubt.
        let cut = if is_tied { 4.0 } else { rng.random_range(3.1..3.9) };
        let west = [(0.0, 1.0), (2.0, 0.0), (cut, 0.0), (cut, 8.0), (2.0, 8.0), (0.0, 8.0)];
        let hole = space.ring(&[(1.0, 3.0), (2.0, 3.0), (2.0, 5.0)]);
        let region = vec![
            ("west", Polygon::new(space.ring(&west), vec![hole])),
            ("south", Polygon::new(space.ring(&[(cut, 0.0), (7.0, 0.0), (cut, 4.0)]), Vec::new())),
            (
                "north",
                Polygon::new(
                    space.ring(&[(cut, 4.0), (7.0, 0.0), (8.0, 7.0), (6.0, 8.0), (cut, 8.0)]),
                    Vec::new(),
                ),
            ),
        ];

        let weighings = [Weighing::Ground, Weighing::Points, Weighing::Raster, Weighing::Polygons];
        let weighing = *weighings.choose(&mut rng).unwrap();
        let counts: Vec<f64> =
            (0..32).map(|_| f64::from(rng.random_range(-9..40).max(0))).collect();
        let (weights, used) = match weighing {
            Weighing::Ground => (None, 0),
            Weighing::Points => {
                let point = |&count: &f64| {
                    (Some(place(&mut rng, is_tied)).map(|(x, y)| space.at(x, y)).unwrap(), count)
                };
                (Some(Weights::points(counts.iter().map(point))), 32)
            }
            Weighing::Raster => {
                let rows = counts.chunks(8).map(Vec::from).collect();
                (Some(Weights::grid(rows, Rect::new(space.at(0.0, 0.0), space.at(8.0, 8.0)))), 32)
            }
            Weighing::Polygons => {
                let triangle = |&count: &f64| {
                    let (x, y) = place(&mut rng, is_tied);
                    let (x, y) = (0.625 * x, 0.625 * y);
                    (
                        Polygon::new(
                            space.ring(&[(x, y), (x + 3.0, y), (x + 1.0, y + 3.0)]),
                            Vec::new(),
                        ),
                        count + 1.0,
                    )
                };
                (Some(Weights::polygons(counts[..3].iter().map(triangle))), 3)
            }
        };
        let (all, has_region) = (counts[..used].iter().sum::<f64>() + 3.0, rng.random_bool(0.7));
        Self { rng, space, weighing, kind, circles, region, has_region, weights, all }
    }

    /// More circles like its own, but few.
    pub(crate) fn more(&mut self, count: usize) -> Vec<Row> {
        self.kind.rows(&mut self.rng, count).into_iter().map(|own| self.space.row(own)).collect()
    }

    pub(crate) fn builder(&self, circles: &[Row]) -> AnalysisBuilder {
        let builder =
            Analysis::builder().earth(self.space.earth).circles(self.space.circles(circles));
        let region = Polygons::named(self.region.clone()).with_edges(Edges::Straight);
        let builder =
            self.has_region.then_some(region).into_iter().fold(builder, AnalysisBuilder::region);
        self.weights.clone().into_iter().fold(builder, AnalysisBuilder::weights)
    }

    pub(crate) fn analysis(&self) -> Result<Analysis, Error> {
        self.builder(&self.circles).build()
    }

    /// The area and the weight that other circles cover in the scene of an analysis.
    pub(crate) fn covered_by(
        &self,
        analysis: &Analysis,
        circles: &[Row],
    ) -> Result<[f64; 2], Error> {
        Ok(figures(&*analysis.with_circle_rows(circles)?.area(&Run::default())?))
    }

    /// How far an area and a weight may be from the truth, by docs/accuracy.md and docs/weights.md.
    pub(crate) fn slack(&self, whole: &Coverage) -> [f64; 2] {
        let area = whole.region_area().unwrap_or(0.0).max(whole.covered());
        // Within a kilometre of a pole, polygons keep five digits.
        let is_polar = self.space.corner[1].abs() > 89.9 && self.weighing == Weighing::Polygons;
        let share = if is_polar { 1e-5 } else { 1e-7 };
        match self.space.earth {
            None => [1e-11 * area, 1e-9 * self.all],
            // A crossing is good to 0.04 m².
            Some(_) => [1e-9 * area + 4e-8 * self.circles.len() as f64, share * self.all],
        }
    }

    /// The same where straight edges are followed twice, each time to 1e-6 of a region's size.
    pub(crate) fn edge_slack(&self, whole: &Coverage) -> [f64; 2] {
        let [area, weight] = self.slack(whole);
        let share = if self.space.earth.is_some() { 1e-6 } else { 0.0 };
        [area + share * whole.region_area().unwrap_or(0.0), weight + share * self.all]
    }
}

/// The covered area, and the covered weight or 0.
pub(crate) fn figures(coverage: &Coverage) -> [f64; 2] {
    [coverage.covered(), coverage.weight().map_or(0.0, |own| own.covered())]
}

pub(crate) fn sum(terms: impl IntoIterator<Item = [f64; 2]>) -> [f64; 2] {
    terms.into_iter().fold([0.0; 2], |all, own| [all[0] + own[0], all[1] + own[1]])
}

pub(crate) fn less(all: [f64; 2], part: [f64; 2]) -> [f64; 2] {
    [all[0] - part[0], all[1] - part[1]]
}

/// Two ways to an area and a weight agree.
pub(crate) fn same(
    what: &str,
    found: [f64; 2],
    expected: [f64; 2],
    slack: [f64; 2],
) -> Result<(), Fault> {
    let excess =
        [0, 1].map(|own| (found[own] - expected[own]).abs() / slack[own].max(f64::MIN_POSITIVE));
    require(excess.iter().all(|&own| own <= 1.0), || {
        format!(
            "{what}: {found:?} is not {expected:?}, by [{:.1e}, {:.1e}] times the slack",
            excess[0], excess[1]
        )
    })
}
