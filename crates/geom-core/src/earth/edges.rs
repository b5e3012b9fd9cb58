//! Regions whose edges are straight in longitude and latitude, and when that choice matters.

use std::f64::consts::PI;
use std::str::FromStr;

use super::antimeridian::unwrapped;
use super::model::Earth;
use super::region::{GeoRegion, LONGEST_ON_ELLIPSOID, MOST_CORNERS, checked_ring};
use crate::messages::Message;
use crate::numeric::{Sum, V3, add, cross, distance_squared, dot, scale, sub, unit};
use crate::overlay::{REFERENCE, Region, Sphere, positive};
use crate::shapes::{Point, Polygon, Segment, ShapeError, ring_edges, triangle_area};

/// Arcs of great circles follow a straight edge to within 4 cm, in radians,
const MOST_STRAY: f64 = 0.04 / 6_371_000.0;
/// and to within this share of the region's size.
const MOST_STRAY_SHARE: f64 = 1e-6;
/// A piece is left as one arc if it strays by less than this share of what is allowed.
const UNSEEN: f64 = 0.02;
/// No tolerance is finer than this, which is ten roundings of a point on the unit sphere.
const LEAST_STRAY: f64 = 1e-15 / UNSEEN;

/// The choice of edges matters if it moves this share of a region's area,
const VISIBLE_AREA: f64 = 1e-4;
/// or an edge by this share of a radius.
const VISIBLE_RADIUS: f64 = 1e-2;

/// The way that a polygon's edge takes between two longitudes and latitudes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Edges {
    /// The shortest way. A ring encloses its smaller side.
    Geodesic,
    /// A straight line in longitude and latitude, as in RFC 7946, so that an edge between two
    /// points of a parallel follows it. A ring encloses what it does on a flat map.
    Straight,
}

impl Edges {
    /// Its name: `geodesic` or `straight`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Geodesic => "geodesic",
            Self::Straight => "straight",
        }
    }
}

impl FromStr for Edges {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let found = [Self::Straight, Self::Geodesic].into_iter().find(|own| own.name() == text);
        found.ok_or_else(|| "give straight or geodesic".into())
    }
}

impl Earth {
    /// [`Earth::region`] with a choice of edges.
    ///
    /// Straight edges are followed to within 4 cm on the Earth, and 1e-6 of the region's size, in a
    /// way that keeps their area. One from −180 to 180 goes round the Earth, unless the ring only
    /// steps across the antimeridian there. Any other jump of over 180° crosses the antimeridian if
    /// the ring is plainly drawn so; where that is in doubt, the region has a note.
    ///
    /// # Errors
    /// As for [`Earth::region`].
    pub fn region_with(
        self,
        polygons: impl IntoIterator<Item = impl Into<Polygon>>,
        edges: Edges,
    ) -> Result<GeoRegion, ShapeError> {
        if edges == Edges::Geodesic {
            return self.region(polygons);
        }
        let (mut notes, mut on_map) = (Vec::new(), Vec::new());
        for polygon in polygons {
            let rings: Result<_, _> =
                polygon.into().rings().iter().map(|ring| checked_ring(ring)).collect();
            on_map.push(unwrapped(rings?, &mut notes));
        }
        // On the map, neighbours cancel exactly even where only one has a corner, and only the
        // outline that is left has to be followed.
        let on_map = Region::new(on_map)?;
        notes.extend_from_slice(on_map.notes());
        let allowed =
            (MOST_STRAY_SHARE * on_map.bounds().size().to_radians()).clamp(LEAST_STRAY, MOST_STRAY);
        let (mut arcs, mut corners) = (Vec::new(), Vec::new());
        let mut area_on_map = Sum::default();
        for edge in on_map.edges() {
            let ends = [edge.from, edge.to].map(|point| (point, self.to_sphere(point)));
            corners.clear();
            corners.push(ends[0].1);
            self.follow(ends, allowed, &mut corners);
            arcs.extend(corners.windows(2).map(|pair| [pair[0], pair[1]]));
            area_on_map.add(area_below(*edge));
            if arcs.len() > MOST_CORNERS {
                return Err(ShapeError::TooLong);
            }
        }
        // Areas that are summed from the reference's antipode lack the whole sphere once for each
        // time that the outline winds round the reference.
        let from_antipode =
            Sum::of(arcs.iter().map(|&[from, to]| triangle_area(scale(REFERENCE, -1.0), from, to)));
        let winding = ((area_on_map.value() - from_antipode) / (4.0 * PI)).round() as i32;
        // The two sides of the seam cancel here, and so does ground that the map holds twice.
        let outline = positive(&Sphere, arcs.into_iter(), |_| winding)?;
        self.region_within(outline, winding > 0, notes)
    }

    /// Adds the corners of arcs that follow a straight edge, after its first.
    fn follow(self, [from, to]: [(Point, V3); 2], allowed: f64, corners: &mut Vec<V3>) {
        if from.0.y.abs() == 90.0 && from.0.y == to.0.y {
            return;
        }
        let (middle, offset) = self.bow([from, to]);
        let stray = dot(offset, offset).sqrt();
        // An edge across the equator bends both ways, and one round the Earth ends where it starts,
        // so the middle tells of a short piece only.
        let is_short = (to.0.x - from.0.x).abs() <= 1.0
            && distance_squared(from.1, to.1) <= LONGEST_ON_ELLIPSOID * LONGEST_ON_ELLIPSOID;
        if !is_short || stray > 3.0 * allowed {
            self.follow([from, middle], allowed, corners);
            return self.follow([middle, to], allowed, corners);
        } else if stray > UNSEEN * allowed {
            // A triangle 4/3 as high as a parabola's segment has its area (Archimedes), and is
            // nowhere further from it than a third of its height.
            corners.push(unit(add(middle.1, scale(offset, 1.0 / 3.0))));
        }
        corners.push(to.1);
    }

    /// A straight edge's middle, and its offset from the great circle through the ends.
    fn bow(self, [from, to]: [(Point, V3); 2]) -> ((Point, V3), V3) {
        let middle = Point::new(0.5 * (from.0.x + to.0.x), 0.5 * (from.0.y + to.0.y));
        let on_sphere = self.to_sphere(middle);
        let pole = cross(from.1, sub(to.1, from.1));
        let size = dot(pole, pole);
        let share = if size > 0.0 { dot(pole, sub(on_sphere, from.1)) / size } else { 0.0 };
        ((middle, on_sphere), scale(pole, share))
    }

    /// A warning's text, if the `region` that these polygons make with geodesics would differ
    /// visibly with straight edges: in its area, or beside circles of this `radius`.
    #[doc(hidden)]
    pub fn doubt_of_edges(
        self,
        polygons: &[Polygon],
        region: &GeoRegion,
        radius: Option<f64>,
    ) -> Option<Message> {
        let (mut furthest, mut between) = (0f64, 0.0);
        for ring in polygons.iter().flat_map(Polygon::rings) {
            let points: Vec<V3> = ring.iter().map(|&point| self.to_sphere(point)).collect();
            for (i, edge) in ring_edges(ring).enumerate() {
                let (from, to) = (points[i], points[(i + 1) % ring.len()]);
                let turn = 360.0 * (edge.direction().x / 360.0).round();
                let end = Point::new(edge.to.x - turn, edge.to.y);
                // A quarter of the way along, an edge that bends both ways is far from its middle.
                let stray = [0.25, 0.5, 0.75].map(|share| {
                    let pole = cross(from, sub(to, from));
                    let point = self.to_sphere(Segment::new(edge.from, end).at(share));
                    dot(pole, sub(point, from)).abs()
                        / dot(pole, pole).sqrt().max(f64::MIN_POSITIVE)
                });
                let stray = stray.into_iter().fold(0.0, f64::max) * self.radius();
                furthest = furthest.max(stray);
                between += stray * distance_squared(from, to).sqrt() * self.radius();
            }
        }
        let is_seen = radius.is_some_and(|radius| furthest > VISIBLE_RADIUS * radius);
        if !is_seen && between <= VISIBLE_AREA * region.area() {
            return None;
        }
        let straight = self.region_with(polygons.iter().cloned(), Edges::Straight).ok()?;
        let change = (straight.area() / region.area() - 1.0).abs();
        let distance = match self {
            Self::Unit => format!("{:.3}°", furthest.to_degrees()),
            _ if furthest < 1.0 => format!("{:.1} m", 1e3 * furthest),
            _ => format!("{furthest:.1} km"),
        };
        (is_seen || change > VISIBLE_AREA).then(|| {
            Message::new(format!(
                "its edges are taken as geodesics; straight in longitude and latitude they would lie \
                 up to {distance} away, and its area would differ by {:.3} %",
                100.0 * change
            ))
            .with_advice("say which with {edges=geodesic} or {edges=straight}")
        })
    }
}

/// An edge's term in the area of a region on a sphere, −∫ sin φ dλ, in steradians.
fn area_below(edge: Segment) -> f64 {
    let (middle, half) = (edge.at(0.5).y.to_radians(), 0.5 * edge.direction().y.to_radians());
    let mean = if half == 0.0 { middle.sin() } else { middle.sin() * half.sin() / half };
    -mean * edge.direction().x.to_radians()
}

#[cfg(test)]
mod tests {
    use rand::RngExt;

    use super::*;
    use crate::overlay::RegionNote;
    use crate::shapes::{Rect, to_degrees};

    fn straight(rings: &[&[(f64, f64)]]) -> GeoRegion {
        let polygon =
            rings.iter().fold(Polygon::default(), |all, ring| all.with_hole(ring.iter().copied()));
        Earth::Unit.region_with([polygon], Edges::Straight).unwrap()
    }

    /// The steradians between two meridians and two parallels.
    fn zone(width: f64, south: f64, north: f64) -> f64 {
        width.to_radians() * (north.to_radians().sin() - south.to_radians().sin())
    }

    #[track_caller]
    fn assert_near(found: f64, expected: f64) {
        assert!((found / expected - 1.0).abs() < 1e-8, "{found} is not {expected}");
    }

    #[test]
    fn boxes_bands_and_caps_have_their_closed_forms() {
        for [west, south, east, north] in [
            [-123.0, 45.0, -95.0, 49.0],
            [-180.0, -60.0, 180.0, 60.0],
            [-180.0, 66.5, 180.0, 90.0],
            [-180.0, -90.0, 180.0, 90.0],
            [0.0, -90.0, 360.0, 10.0],
            [170.0, -5.0, 200.0, 5.0],
            [10.0, 50.0, 10.001, 50.001],
        ] {
            let polygons = [Rect::new((west, south), (east, north))];
            let region = Earth::Unit.region_with(polygons, Edges::Straight).unwrap();
            assert_near(region.area(), zone(east - west, south, north));
            assert_eq!(region.notes(), []);
        }
    }

    /// From GEOS and PROJ, on the box with a corner every 0.001°.
    #[test]
    fn a_box_on_the_ellipsoid_follows_the_49th_parallel() {
        let polygons = [Rect::new((-123.0, 45.0), (-95.0, 49.0))];
        assert_near(
            Earth::Wgs84.region_with(polygons, Edges::Straight).unwrap().area(),
            946_785.311_374_6,
        );
    }

    #[test]
    fn triangles_have_the_area_that_quadrature_gives() {
        let mut rng = crate::Context::new(3).rng(0);
        for _ in 0..20 {
            let size = 10f64.powf(rng.random_range(-2.0..1.3));
            let (west, south) = (rng.random_range(-180.0..160.0), rng.random_range(-85.0..65.0));
            let region = straight(&[&[(west, south), (west + size, south), (west, south + size)]]);
            let strip = |i: i32| {
                let share = (f64::from(i) + 0.5) / 1e4;
                (1.0 - share) * (south + share * size).to_radians().cos() / 1e4
            };
            let expected = (0..10_000).map(strip).sum::<f64>() * size.to_radians().powi(2);
            assert!((region.area() / expected - 1.0).abs() < 2e-7, "{west} {south} {size}");
        }
    }

    #[test]
    fn neighbours_leave_no_sliver_where_only_one_has_a_corner() {
        let boxes =
            [((0.0, 40.0), (9.0, 45.0)), ((0.0, 45.0), (4.0, 50.0)), ((4.0, 45.0), (9.0, 50.0))];
        let region =
            Earth::Unit.region_with(boxes.map(|(a, b)| Rect::new(a, b)), Edges::Straight).unwrap();
        let is_inner =
            |point: Point| (0.1..8.9).contains(&point.x) && (40.1..49.9).contains(&point.y);
        assert!(!region.borders().edges.iter().any(|edge| is_inner(to_degrees(edge[0]))));
    }

    #[test]
    fn a_ring_plainly_across_the_antimeridian_needs_no_note() {
        let diamond = |x: f64| {
            [
                (x - 3.0, 0.0),
                (x - 1.0, -2.0),
                (x + 1.0, -2.0),
                (x + 3.0, 0.0),
                (x + 1.0, 2.0),
                (x - 1.0, 2.0),
            ]
        };
        let wrapped = diamond(180.0).map(|(x, y)| (if x > 180.0 { x - 360.0 } else { x }, y));
        let hole = [(-179.5, 0.0), (-179.0, 0.0), (-179.0, 1.0), (-179.5, 1.0)];
        let across = straight(&[&wrapped, &hole]);
        assert_near(across.area(), straight(&[&diamond(0.0)]).area() - zone(0.5, 0.0, 1.0));
        assert_eq!(across.notes(), []);

        let stepped = [
            (170.0, 0.0),
            (180.0, 0.0),
            (-180.0, 0.0),
            (-175.0, 0.0),
            (-175.0, 9.0),
            (-180.0, 9.0),
            (180.0, 9.0),
            (170.0, 9.0),
        ];
        assert_near(straight(&[&stepped]).area(), zone(15.0, 0.0, 9.0));
        let round_the_pole: Vec<_> = (-18..18).map(|i| (f64::from(10 * i + 5), -70.0)).collect();
        assert_near(straight(&[&round_the_pole]).area(), zone(360.0, -90.0, -70.0));
    }

    #[test]
    fn a_curve_from_seam_to_seam_is_a_cap_and_a_wide_triangle_is_not() {
        let curve = |wave: f64| {
            (-180..=180)
                .map(|lon| (f64::from(lon), 70.0 + wave * f64::from(2 * lon).to_radians().sin()))
                .collect::<Vec<_>>()
        };
        assert_near(straight(&[&curve(0.0)]).area(), zone(360.0, 70.0, 90.0));
        assert!((straight(&[&curve(3.0)]).area() / zone(360.0, 70.0, 90.0) - 1.0).abs() < 0.02);
        let triangle = straight(&[&[(-170.0, 0.0), (170.0, 0.0), (0.0, 60.0)]]);
        // ∫ (1 − φ/h) cos φ dφ = (1 − cos h) / h
        assert_near(triangle.area(), 340f64.to_radians() * 0.5 / 60f64.to_radians());
        assert!(matches!(triangle.notes(), [RegionNote::LongWay(_)]));
    }

    #[test]
    fn a_box_in_doubt_is_given_a_way_and_a_note() {
        let fiji = straight(&[&[(177.0, -19.0), (-178.0, -19.0), (-178.0, -16.0), (177.0, -16.0)]]);
        assert_near(fiji.area(), zone(5.0, -19.0, -16.0));
        assert!(matches!(fiji.notes(), [RegionNote::ShortWay(_)]));
        let wide = straight(&[&[(-179.9, -60.0), (179.9, -60.0), (179.9, 60.0), (-179.9, 60.0)]]);
        assert_near(wide.area(), zone(359.8, -60.0, 60.0));
        assert!(matches!(wide.notes(), [RegionNote::LongWay(_)]));
    }

    #[test]
    fn the_choice_is_mentioned_only_where_it_shows() {
        let doubt = |side: f64, radius| {
            let polygons = [Polygon::from(Rect::new((10.0, 50.0), (10.0 + side, 50.0 + side)))];
            let region = Earth::Wgs84.region(polygons.clone()).unwrap();
            Earth::Wgs84.doubt_of_edges(&polygons, &region, radius).is_some()
        };
        assert!(doubt(20.0, None) && doubt(0.5, Some(1.0)));
        assert!(!doubt(0.5, Some(20.0)) && !doubt(0.01, Some(0.1)));
    }
}
