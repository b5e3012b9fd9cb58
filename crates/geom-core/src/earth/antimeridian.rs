//! What a jump of over 180° of longitude means in a ring whose edges are straight on the map.

use crate::overlay::RegionNote;
use crate::shapes::{Point, Polygon, Rect};

/// Published outlines miss ±180 by a rounding.
const SEAM_SLACK: f64 = 1e-6;
/// A ring with this many edges that change longitude is an outline, not a box.
const OUTLINE_EDGES: usize = 16;
/// An outline steps across the antimeridian by no more than this many degrees.
const LONGEST_STEP: f64 = 20.0;
/// A ring in doubt goes the short way only if no jump is then longer than this many degrees.
const LONGEST_SHORT_WAY: f64 = 90.0;
/// Nor does it if it would then be this many times as high as wide, like the sliver that is left
/// outside a box from −179.9 to 179.9.
const SLIVER: f64 = 5.0;

/// Two steps are alike if neither is over this many times the other.
const ALIKE: f64 = 3.0;

/// The polygon on a map that goes on past ±180, where each edge is the straight line between its
/// ends.
pub(super) fn unwrapped(rings: Vec<Vec<Point>>, notes: &mut Vec<RegionNote>) -> Polygon {
    let mut rings = rings.into_iter().map(|ring| unwrapped_ring(ring, notes));
    let outline = rings.next().unwrap_or_default();
    let span = Rect::around(outline.iter().copied());
    rings.fold(Polygon::new(outline), |polygon, hole| {
        let own = Rect::around(hole.iter().copied());
        if span.min.x <= own.min.x && own.max.x <= span.max.x {
            return polygon.with_hole(hole);
        }
        // The hole was written a turn away from its outline, or lies across the outline's cut.
        let meets = |turn: &f64| own.min.x + turn < span.max.x && span.min.x < own.max.x + turn;
        let mut turns: Vec<f64> = [0.0, -360.0, 360.0].into_iter().filter(meets).collect();
        turns.extend(turns.is_empty().then_some(0.0));
        turns.into_iter().fold(polygon, |polygon, turn| {
            polygon.with_hole(hole.iter().map(|point| Point::new(point.x + turn, point.y)))
        })
    })
}

/// An edge that spans over 180° of longitude, and the changes of longitude along its neighbours.
struct Jump {
    from: Point,
    /// Its change of longitude if it goes the short way.
    short: f64,
    beside: [f64; 2],
}

impl Jump {
    fn is_seam_to_seam(&self) -> bool {
        self.short.abs() < SEAM_SLACK
    }

    /// How many of its neighbours run on in the direction of the short way, less those that do not.
    fn votes_for_short(&self) -> i32 {
        let vote =
            |step: &f64| i32::from(step * self.short > 0.0) - i32::from(step * self.short < 0.0);
        self.beside.iter().map(vote).sum()
    }
}

/// The whole turn that takes a change of longitude the short way.
fn turn_of(step: f64) -> f64 {
    if step.abs() > 180.0 { -360.0 * (step / 360.0).round() } else { 0.0 }
}

fn unwrapped_ring(mut ring: Vec<Point>, notes: &mut Vec<RegionNote>) -> Vec<Point> {
    ring.dedup();
    if ring.len() > 1 && ring.first() == ring.last() {
        ring.pop();
    }
    let count = ring.len();
    let step = |i: usize| ring[(i + 1) % count].x - ring[i % count].x;
    let short = |i: usize| step(i) + turn_of(step(i));
    let jump = |i: usize| Jump {
        from: ring[i],
        short: short(i),
        beside: [i + count - 1, i + 1].map(short),
    };
    // An edge along a pole has no length, so it cannot go the wrong way.
    let is_polar = |i: usize| ring[i].y.abs() == 90.0 && ring[(i + 1) % count].y == ring[i].y;
    let jumps: Vec<Jump> =
        (0..count).filter(|&i| step(i).abs() > 180.0 && !is_polar(i)).map(jump).collect();
    let Some(first) = jumps.first() else { return ring };

    let mut turn = 0.0;
    let mut short_way = Vec::with_capacity(count + 3);
    for (i, point) in ring.iter().enumerate() {
        short_way.push(Point::new(point.x + turn, point.y));
        turn += turn_of(step(i));
    }
    let longest = jumps.iter().map(|jump| jump.short.abs()).fold(0.0, f64::max);
    // A band or a cap runs along the seam before it jumps; a ring across the seam does not.
    let passes_through =
        jumps.iter().all(|jump| jump.beside.iter().all(|step| step.abs() > SEAM_SLACK));
    let bounds = Rect::around(short_way.iter().copied());
    let (start, pole) = (ring[0], 90f64.copysign(bounds.center().y));
    // A ring round a pole is closed over the nearer one.
    let over_the_pole = |mut ring: Vec<Point>| {
        ring.extend(
            [(start.x + turn, start.y), (start.x + turn, pole), (start.x, pole)].map(Point::from),
        );
        ring
    };
    if jumps.iter().all(Jump::is_seam_to_seam) {
        if turn.abs() != 360.0 || !passes_through {
            return if turn == 0.0 && passes_through { short_way } else { ring };
        }
        // A curve from seam to seam. On the map it encloses something only if it keeps to one side
        // of its chord, and even then it may be meant to go round the pole.
        let [above, below] = [1.0, -1.0]
            .map(|side| ring.iter().any(|point| side * (point.y - first.from.y) > SEAM_SLACK));
        if above == below {
            return over_the_pole(short_way);
        }
        notes.extend((count >= OUTLINE_EDGES).then_some(RegionNote::LongWay(first.from)));
        return ring;
    }
    let doubtful = jumps.iter().find(|jump| !jump.is_seam_to_seam()).unwrap_or(first).from;
    if turn == 0.0 {
        let is_outline = (0..count).filter(|&i| step(i) != 0.0).count() >= OUTLINE_EDGES;
        let votes: i32 = jumps.iter().map(Jump::votes_for_short).sum();
        let is_band = jumps.iter().any(Jump::is_seam_to_seam) && !passes_through;
        if !is_band && longest <= LONGEST_STEP && (votes > 0 || (is_outline && passes_through)) {
            return short_way;
        } else if !is_band
            && longest <= LONGEST_SHORT_WAY
            && SLIVER * bounds.width() >= bounds.height()
        {
            notes.push(RegionNote::ShortWay(doubtful));
            return short_way;
        }
    } else if turn.abs() == 360.0 && longest <= LONGEST_SHORT_WAY && passes_through {
        // Round a pole, the step across the antimeridian is like the others.
        let usual =
            (0..count).map(|i| step(i).abs()).filter(|&step| step <= 180.0).fold(0.0, f64::max);
        if longest <= ALIKE * usual && (usual <= ALIKE * longest || usual <= LONGEST_STEP) {
            let is_plain =
                count >= OUTLINE_EDGES && longest <= (0.5 * ALIKE * usual).min(LONGEST_STEP);
            notes.extend((!is_plain).then_some(RegionNote::ShortWay(doubtful)));
            return over_the_pole(short_way);
        }
    }
    notes.push(RegionNote::LongWay(doubtful));
    ring
}
