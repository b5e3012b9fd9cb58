//! The area of every overlap by slab decomposition, as a truth for the other methods to be held to.
//!
//! It shares no geometry with them: no crossings, no sweep round a circle and no Green's theorem.
//! Lines of constant y, or parallels, cut the scene wherever a curve turns or meets another. Within
//! a slab the curves keep their order, so the area between two neighbours is a difference of
//! integrals. A cut that is off by δ costs only δ², so the plainest formulas for them leave about
//! 1e-14 of the scene's area. The work grows as the cube of the count.

use std::collections::BTreeMap;
use std::f64::consts::{FRAC_PI_2, PI, TAU};

use geom_core::{Circle, Earth, GeoRegion, Point, Region, Segment};

/// The area of the region that is in exactly each set of disks. On the sphere, that of no disk is
/// among them.
pub type Cells = BTreeMap<Vec<usize>, f64>;

/// The order in a slab is read at this share of its height, where no symmetry makes a tie.
const SAMPLE: f64 = 0.382;

/// A curve's part in a slab.
struct Wall {
    /// Its x or its longitude, at the sample.
    place: f64,
    /// The integral of that over the slab.
    integral: f64,
    /// Its disk; none for an edge.
    disk: Option<usize>,
}

/// Adds the cells between a slab's walls. `inside` and `in_region` hold before the first, and
/// `wraps` adds a last wall, which is the first one once more, by this integral further on.
fn add_cells(
    cells: &mut Cells,
    mut walls: Vec<Wall>,
    (mut inside, mut in_region): (Vec<usize>, bool),
    wraps: Option<f64>,
) {
    walls.sort_by(|a, b| a.place.total_cmp(&b.place));
    let last = wraps.zip(walls.first()).map(|(lap, first)| first.integral + lap);
    for (wall, next) in walls.iter().zip(walls.iter().skip(1).map(|next| next.integral).chain(last))
    {
        match wall.disk.map(|disk| (disk, inside.binary_search(&disk))) {
            Some((_, Ok(place))) => _ = inside.remove(place),
            Some((disk, Err(place))) => inside.insert(place, disk),
            None => in_region = !in_region,
        }
        if in_region {
            *cells.entry(inside.clone()).or_default() += next - wall.integral;
        }
    }
}

/// Cuts no more than `blur` apart count as one.
fn slabs(mut cuts: Vec<f64>, blur: f64) -> Vec<[f64; 2]> {
    cuts.retain(|cut| cut.is_finite());
    cuts.sort_by(f64::total_cmp);
    cuts.dedup_by(|next, last| *next - *last <= blur);
    cuts.windows(2).map(|pair| [pair[0], pair[1]]).collect()
}

/// The cells in the plane, worked in one frame at the first circle.
pub fn in_plane(circles: &[Circle], region: Option<&Region>) -> Cells {
    let origin = circles.first().map_or(Point::ORIGIN, Circle::center);
    let disks: Vec<_> =
        circles.iter().map(|own| (own.center().seen_from(origin), own.radius())).collect();
    let edges: Vec<Segment> =
        region.iter().flat_map(|own| own.edges()).map(|edge| edge.seen_from(origin)).collect();
    let mut cuts: Vec<f64> = edges.iter().map(|edge| edge.from.y).collect();
    for (place, &(center, radius)) in disks.iter().enumerate() {
        // The heights at which the circle meets the line n·(p − centre) = c.
        let meeting = |normal: geom_core::Vector, offset: f64| {
            let (foot, length) = (offset / normal.length(), normal.length());
            let half = (radius * radius - foot * foot).max(0.0).sqrt();
            let is_near = foot.abs() < 1.001 * radius;
            [-half, half].map(|side| {
                if is_near {
                    center.y + (foot * normal.y + side * normal.x) / length
                } else {
                    f64::NAN
                }
            })
        };
        cuts.extend([center.y - radius, center.y + radius]);
        for &(other, theirs) in &disks[..place] {
            let apart = other - center;
            cuts.extend(meeting(
                apart,
                0.5 * (apart.length_squared() + radius * radius - theirs * theirs),
            ));
        }
        for edge in &edges {
            cuts.extend(meeting(
                edge.direction().left(),
                edge.direction().left().dot(edge.from - center),
            ));
        }
    }
    let mut cells = Cells::new();
    for [low, high] in slabs(cuts, 0.0) {
        let (y, mut walls) = (low + SAMPLE * (high - low), Vec::new());
        for (disk, &(center, radius)) in
            disks.iter().enumerate().filter(|(_, own)| (y - own.0.y).abs() < own.1)
        {
            let half =
                |y: f64| ((radius - (y - center.y)) * (radius + (y - center.y))).max(0.0).sqrt();
            let up_to = |y: f64| {
                0.5 * ((y - center.y) * half(y) + radius * radius * (y - center.y).atan2(half(y)))
            };
            walls.extend([-1.0, 1.0].map(|side| Wall {
                place: center.x + side * half(y),
                integral: center.x * (high - low) + side * (up_to(high) - up_to(low)),
                disk: Some(disk),
            }));
        }
        for edge in edges.iter().filter(|edge| (edge.from.y <= low) != (edge.to.y <= low)) {
            let at = |y: f64| edge.at((y - edge.from.y) / edge.direction().y).x;
            walls.push(Wall {
                place: at(y),
                integral: 0.5 * (at(low) + at(high)) * (high - low),
                disk: None,
            });
        }
        add_cells(&mut cells, walls, (Vec::new(), region.is_none()), None);
    }
    cells.remove(&Vec::new());
    cells
}

/// The points p of the unit sphere that have axis·p above the offset.
pub type HalfSpace = ([f64; 3], f64);

fn dot(a: [f64; 3], b: [f64; 3]) -> f64 {
    (0..3).map(|k| a[k] * b[k]).sum()
}

fn cross(a: [f64; 3], b: [f64; 3]) -> [f64; 3] {
    [0, 1, 2].map(|k| a[(k + 1) % 3] * b[(k + 2) % 3] - a[(k + 2) % 3] * b[(k + 1) % 3])
}

/// Half of the longitudes that a half-space holds on a parallel.
fn half_width(([x, y, z], offset): HalfSpace, lat: f64) -> f64 {
    ((offset - z * lat.sin()) / (x.hypot(y) * lat.cos()).max(f64::MIN_POSITIVE))
        .clamp(-1.0, 1.0)
        .acos()
}

/// The latitudes at which two circles meet; none if they do not.
fn meeting((a, first): HalfSpace, (b, second): HalfSpace) -> [f64; 2] {
    let (cosine, along) = (dot(a, b), cross(a, b));
    let [p, q] =
        [first - second * cosine, second - first * cosine].map(|own| own / dot(along, along));
    let squared = 1.0 - p * first - q * second;
    let half =
        if squared > -1e-9 { (squared.max(0.0) / dot(along, along)).sqrt() } else { f64::NAN };
    [-half, half].map(|side| (p * a[2] + q * b[2] + side * along[2]).asin())
}

/// The Earth's area for each radian of longitude and of latitude on its conformal sphere.
fn density(earth: Earth, lat: f64) -> f64 {
    const AXIS: f64 = 6378.137;
    const FLATTENING: f64 = 1.0 / 298.257_223_563;
    if earth != Earth::Wgs84 {
        return earth.radius().powi(2) * lat.cos();
    }
    // A conformal map stretches all ways alike, here by the ratio of the two parallels' radii.
    let (e, isometric) = ((FLATTENING * (2.0 - FLATTENING)).sqrt(), lat.tan().asinh());
    let geodetic = (0..8).fold(isometric, |own, _| isometric + e * (e * own.tanh()).atanh());
    (AXIS / geodetic.cosh()).powi(2) / (1.0 - (e * geodetic.tanh()).powi(2)) * isometric.cosh()
}

/// The cells of caps on an Earth's conformal sphere. The region may not hold a whole parallel.
pub fn on_sphere(caps: &[HalfSpace], region: Option<&GeoRegion>, earth: Earth) -> Cells {
    let edge = |&[from, to]: &[[f64; 3]; 2]| {
        let pole = cross(from, [0, 1, 2].map(|k| to[k] - from[k]));
        ((pole.map(|part| part / dot(pole, pole).sqrt()), 0.0), [from, to])
    };
    let edges: Vec<(HalfSpace, _)> =
        region.iter().flat_map(|own| &own.borders().edges).map(edge).collect();
    let turns = |(axis, offset): HalfSpace| {
        [-1.0, 1.0].map(|side| (axis[2].asin() + side * offset.acos()).sin().asin())
    };
    let mut cuts = vec![-FRAC_PI_2, FRAC_PI_2];
    for &(circle, [from, to]) in &edges {
        let reach = (1.0 - dot(from, to)).max(1e-15).sqrt() * 2.0;
        let on_circle = caps.iter().flat_map(|&cap| meeting(circle, cap)).chain(turns(circle));
        cuts.extend(
            on_circle.filter(|lat| (lat - from[2].asin()).abs() <= reach).chain([from[2].asin()]),
        );
    }
    for (place, &cap) in caps.iter().enumerate() {
        cuts.extend(caps[..place].iter().flat_map(|&other| meeting(cap, other)).chain(turns(cap)));
    }
    let mut cells = Cells::new();
    // Within a rounding of a corner, its two edges may both be taken, or neither.
    for [low, high] in slabs(cuts, 1e-13) {
        // The tanh-sinh rule, which keeps its digits where a width starts as a square root.
        let node = |step: i32| {
            let (t, half) = (f64::from(step) / 16.0, 0.5 * (high - low));
            let (inner, slope) = (FRAC_PI_2 * t.sinh(), FRAC_PI_2 * t.cosh());
            let lat = low + half * (1.0 + inner.tanh());
            (lat, half * slope / (16.0 * inner.cosh().powi(2)) * density(earth, lat))
        };
        let (nodes, lat): (Vec<_>, _) =
            ((-52..=52).map(node).collect(), low + SAMPLE * (high - low));
        let band: f64 = nodes.iter().map(|node| node.1).sum();
        let ends = |circle: HalfSpace, disk| {
            let (middle, width) = (circle.0[1].atan2(circle.0[0]), half_width(circle, lat));
            let widths =
                || nodes.iter().map(|&(lat, weight)| weight * half_width(circle, lat)).sum::<f64>();
            (0.0 < width && width < PI).then(|| {
                [-1.0, 1.0].map(|side| {
                    let place = (middle + side * width).rem_euclid(TAU);
                    Wall { place, integral: (place - side * width) * band + side * widths(), disk }
                })
            })
        };
        let (mut walls, mut inside, mut first_edge) =
            (Vec::new(), Vec::new(), (TAU, region.is_none()));
        for (disk, &cap) in caps.iter().enumerate() {
            let own = ends(cap, Some(disk));
            let holds_start = own
                .as_ref()
                .map_or(half_width(cap, lat) > 0.0, |[west, east]| east.place < west.place);
            inside.extend(holds_start.then_some(disk));
            walls.extend(own.into_iter().flatten());
        }
        let is_near = |[from, to]: [[f64; 3]; 2]| {
            (from[2] - lat.sin()).powi(2) <= 4.0 * (1.0 - dot(from, to)) + 1e-14
        };
        for &(circle, [from, to]) in edges.iter().filter(|edge| is_near(edge.1)) {
            for (wall, leaves) in ends(circle, None).into_iter().flatten().zip([false, true]) {
                let point = [wall.place.cos() * lat.cos(), wall.place.sin() * lat.cos(), lat.sin()];
                if dot(cross(from, point), circle.0) >= 0.0 && dot(cross(point, to), circle.0) > 0.0
                {
                    first_edge =
                        if wall.place < first_edge.0 { (wall.place, leaves) } else { first_edge };
                    walls.push(wall);
                }
            }
        }
        if walls.is_empty() && first_edge.1 {
            *cells.entry(inside.clone()).or_default() += TAU * band;
        }
        add_cells(&mut cells, walls, (inside, first_edge.1), Some(TAU * band));
    }
    cells
}

/// [`on_sphere`] for geodesic circles.
pub fn on_earth(
    circles: &[geom_core::GeoCircle],
    region: Option<&GeoRegion>,
    earth: Earth,
) -> Cells {
    let half_space = |circle: &geom_core::GeoCircle| {
        let (cap, sign) = (circle.cap(), if circle.cap().negated { -1.0 } else { 1.0 });
        (cap.axis.map(|part| sign * part), sign * (1.0 - cap.height))
    };
    on_sphere(&circles.iter().map(half_space).collect::<Vec<_>>(), region, earth)
}

/// The area of the cells whose disks pass a test.
pub fn area_where(cells: &Cells, test: impl Fn(&[usize]) -> bool) -> f64 {
    cells.iter().filter(|cell| test(cell.0)).map(|cell| cell.1).sum()
}
