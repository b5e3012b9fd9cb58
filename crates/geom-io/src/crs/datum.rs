//! A datum, and the shift from it to WGS84.

use geom_core::Point;
use proj4rs::Proj;

pub(super) const WGS84_AXES: [f64; 2] = [6_378_137.0, 6_356_752.314_245_179];

/// A seven-parameter Helmert transformation to WGS84, and where it holds.
#[derive(Clone, Debug)]
pub(super) struct Shift {
    /// West, south, east and north, in degrees. West is the greater across the antimeridian.
    pub(super) area: [f64; 4],
    /// In metres, as the registry states it; negative if unknown.
    pub(super) accuracy: f64,
    /// As for `+towgs84`: metres, arc seconds as a position vector, and parts per million.
    pub(super) terms: [f64; 7],
}

impl Shift {
    /// One that a file states, with three terms or seven.
    pub(super) fn stated(terms: &[f64]) -> Self {
        let terms = std::array::from_fn(|i| terms.get(i).copied().unwrap_or_default());
        Self { area: [-180.0, -90.0, 180.0, 90.0], accuracy: -1.0, terms }
    }

    /// Whether its area holds another's.
    fn holds(&self, other: &Self) -> bool {
        let [west, south, east, north] = other.area;
        [(west, south), (east, north)].into_iter().all(|corner| self.distance(corner.into()) < 1e-6)
    }

    /// How many degrees a place is from its area.
    fn distance(&self, place: Point) -> f64 {
        let [west, south, east, north] = self.area;
        let width = if east >= west { east - west } else { east - west + 360.0 };
        let past = (place.x - west).rem_euclid(360.0);
        let across = (past - width).min(360.0 - past).max(0.0);
        across.hypot((south - place.y).max(place.y - north).max(0.0))
    }
}

/// An ellipsoid in its place.
#[derive(Clone, Debug)]
pub(super) struct Datum {
    /// The semi-axes in metres.
    pub(super) axes: [f64; 2],
    /// The most accurate first.
    pub(super) shifts: Vec<Shift>,
    /// False if a file names it and the registry does not.
    pub(super) is_known: bool,
}

impl Datum {
    pub(super) fn wgs84() -> Self {
        Self { axes: WGS84_AXES, shifts: Vec::new(), is_known: true }
    }

    /// Its ellipsoid, as PROJ parameters.
    pub(super) fn ellipsoid(&self) -> String {
        format!("+a={} +b={}", self.axes[0], self.axes[1])
    }
}

/// A datum that is ready to shift places.
pub(super) struct Shifter {
    datum: Datum,
    /// For each of its shifts that moves anything, its longitudes and latitudes.
    sources: Vec<Option<Proj>>,
    target: Proj,
}

impl Shifter {
    pub(super) fn new(datum: Datum) -> Result<Self, proj4rs::errors::Error> {
        let source = |shift: &Shift| {
            let terms = shift.terms.map(|term| term.to_string()).join(",");
            let words = format!("+proj=longlat {} +towgs84={terms}", datum.ellipsoid());
            let moves = shift.terms != [0.0; 7] || !has_axes_of_wgs84(&datum);
            moves.then(|| Proj::from_proj_string(&words)).transpose()
        };
        let sources = datum.shifts.iter().map(source).collect::<Result<_, _>>()?;
        Ok(Self { datum, sources, target: Proj::from_proj_string("+proj=longlat +datum=WGS84")? })
    }

    /// The best shift that holds at a place, as PROJ chooses; where none does, the nearest.
    fn choose(&self, place: Point) -> Option<(usize, f64)> {
        let distances = self.datum.shifts.iter().map(|shift| shift.distance(place)).enumerate();
        distances.min_by(|a, b| a.1.total_cmp(&b.1))
    }

    /// The place on WGS84. Its longitude stays on its side of the antimeridian.
    pub(super) fn apply(&self, place: Point) -> Result<Point, proj4rs::errors::Error> {
        self.choose(place).map_or(Ok(place), |(best, _)| self.apply_one(best, place))
    }

    fn apply_one(&self, shift: usize, place: Point) -> Result<Point, proj4rs::errors::Error> {
        self.sources[shift].as_ref().map_or(Ok(place), |source| moved(source, &self.target, place))
    }

    /// Undoes the shift that holds `near` a place. With one shift for all places, it has no jumps.
    pub(super) fn undo(&self, place: Point, near: Point) -> Result<Point, proj4rs::errors::Error> {
        let source = self.choose(near).and_then(|(best, _)| self.sources[best].as_ref());
        source.map_or(Ok(place), |source| moved(&self.target, source, place))
    }

    /// The metres by which the shift at a place differs from that of a neighbouring area, if that
    /// is over 10 m: one whose box overlaps there, a better one whose box ends within a degree, or
    /// one as good for a sea within its box. A box cannot tell which side of a border or a shore a
    /// place is on.
    pub(super) fn disagreement(&self, place: Point) -> Option<f64> {
        let ((best, _), shifts) = (self.choose(place)?, &self.datum.shifts);
        let is_rival = |&rank: &usize| match (&shifts[rank], shifts[rank].distance(place)) {
            (other, 0.0) if other.holds(&shifts[best]) => false,
            (other, 0.0) => !shifts[best].holds(other) || other.accuracy == shifts[best].accuracy,
            (_, degrees) => rank < best && degrees < 1.0,
        };
        let own = self.apply_one(best, place).ok()?;
        let rivals = (0..shifts.len()).filter(is_rival);
        let places = rivals.filter_map(|rival| self.apply_one(rival, place).ok());
        let metres = places.map(|theirs| 1e3 * geom_core::Earth::Sphere.distance(own, theirs));
        metres.reduce(f64::max).filter(|&metres| metres > 10.0)
    }

    /// Whether it needs a shift and has none. Known datums on the ellipsoid of WGS84 have one if
    /// they need it, and a sphere is by custom given the latitudes of WGS84.
    pub(super) fn lacks_shift(&self) -> bool {
        let needs = if has_axes_of_wgs84(&self.datum) {
            !self.datum.is_known
        } else {
            self.datum.axes[0] != self.datum.axes[1]
        };
        needs && self.datum.shifts.is_empty()
    }

    /// Whether a place is moved by a shift that is not known to hold there, and is large enough to
    /// matter. Those between modern datums are a metre or two.
    pub(super) fn extrapolates(&self, place: Point) -> bool {
        let is_slight = |shift: &Shift| {
            has_axes_of_wgs84(&self.datum)
                && shift.terms[..3].iter().all(|metres| metres.abs() < 5.0)
        };
        self.choose(place)
            .is_some_and(|(best, distance)| distance > 0.0 && !is_slight(&self.datum.shifts[best]))
    }
}

/// GRS 80 counts: its semi-minor axis is 0.1 mm shorter.
fn has_axes_of_wgs84(datum: &Datum) -> bool {
    (0..2).all(|i| (datum.axes[i] - WGS84_AXES[i]).abs() < 0.5)
}

/// A place on one datum as it is on another. Its longitude stays on its side of the antimeridian.
fn moved(from: &Proj, to: &Proj, place: Point) -> Result<Point, proj4rs::errors::Error> {
    // A map's edge along a pole must stay there, and a latitude beyond it is for others to refuse.
    if place.y.abs() >= 90.0 {
        return Ok(place);
    }
    let (lon, lat) =
        proj4rs::adaptors::transform_xy(from, to, place.x.to_radians(), place.y.to_radians())?;
    let turns = ((place.x - lon.to_degrees()) / 360.0).round();
    Ok(Point::new(lon.to_degrees() + 360.0 * turns, lat.to_degrees()))
}
