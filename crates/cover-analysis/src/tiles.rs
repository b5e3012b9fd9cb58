//! Cuts a scene that is too large for one process into tiles whose sums add up.
//!
//! Each circle is *owned* by one tile, and the tiles have an order. A tile's sum is what its own circles
//! add to those of all earlier tiles: the figure of both together, less that of the earlier ones alone.
//! These differences telescope to the figure of the whole, be it an area or a weight, at any depth, in any
//! region. Of the earlier circles only those matter that meet one of its own, and they are its *halo*.
//! So nothing is clipped at a tile's side, and the Earth needs no more geometry than the plane.
//!
//! The tiles are the leaves of a k-d tree of a sample's centres, which on the Earth are points of the
//! unit sphere. Any sample gives the right answer; a fair one gives tiles of one size.

use geom_core::problems::Scene;

use crate::analysis::Analysis;

/// A ball that holds a circle, and all the points that it reaches.
#[derive(Clone, Copy)]
struct Ball {
    center: [f64; 3],
    radius: f64,
}

struct Node {
    /// No circle that is owned below it has a larger ball.
    largest: f64,
    kind: Kind,
}

enum Kind {
    Tile(u32),
    /// The axis and the place of the cut, and the parts below it and from it on.
    Cut(usize, f64, Box<[Node; 2]>),
}

/// The tiles of a scene. The first owns the few circles that are outsized where they lie, as any other's
/// halo would have to be as wide as they are.
pub struct Tiles {
    root: Node,
    count: u32,
}

/// A circle on its way to a tile.
#[derive(Clone, Copy, Debug)]
pub struct Delivery {
    /// The circle's index.
    pub circle: usize,
    /// The tile's number.
    pub tile: u32,
    /// Whether the tile owns it, or else has it in its halo.
    pub is_owned: bool,
}

fn balls(analysis: &Analysis) -> Vec<Ball> {
    /// On WGS84, a geodesic circle strays from its cap by less than this share of the chord.
    const SLACK: f64 = 0.01;
    let ball = |center: [f64; 3], radius: f64| {
        let rounding = 4.0 * f64::EPSILON * center.iter().map(|own| own.abs()).sum::<f64>();
        Ball { center, radius: radius * (1.0 + SLACK) + rounding }
    };
    match &analysis.scene {
        Scene::Plane(input) => input
            .circles()
            .iter()
            .map(|own| ball([own.center().x, own.center().y, 0.0], own.radius()))
            .collect(),
        Scene::Earth(input) => {
            let caps = input.circles().iter().map(|own| own.cap());
            caps.map(|cap| ball(cap.axis, if cap.negated { 2.0 } else { cap.chord() })).collect()
        }
    }
}

impl Tiles {
    /// Tiles that each own at most `most` of the `sample`'s circles, unless more share a centre.
    pub fn new(sample: &Analysis, most: usize) -> Self {
        let mut count = 1;
        let root = Node::new(&mut balls(sample), most.max(1), &mut count);
        Self { root, count }
    }

    /// How many there are.
    pub fn count(&self) -> usize {
        self.count as usize
    }

    /// Sends each of some circles to the tile that owns it, and to the later ones that it may reach.
    pub fn deal(&self, part: &Analysis) -> Vec<Delivery> {
        let mut all = Vec::new();
        for (circle, ball) in balls(part).into_iter().enumerate() {
            let owner = self.root.owner(ball);
            all.push(Delivery { circle, tile: owner, is_owned: true });
            self.root.reached(ball, &mut |tile| {
                all.extend((tile > owner).then_some(Delivery { circle, tile, is_owned: false }));
            });
        }
        all
    }
}

impl Node {
    /// Its tiles take their numbers from `count` on.
    fn new(sample: &mut [Ball], most: usize, count: &mut u32) -> Self {
        if let Some((axis, cut, below)) = (sample.len() > most).then(|| halve(sample)).flatten() {
            let (low, high) = sample.split_at_mut(below);
            let parts = [low, high].map(|part| Self::new(part, most, count));
            return Self {
                largest: parts[0].largest.max(parts[1].largest),
                kind: Kind::Cut(axis, cut, parts.into()),
            };
        }
        // At most about one circle in 200 is outsized.
        sample.sort_unstable_by(|a, b| b.radius.total_cmp(&a.radius));
        let largest = sample.get(sample.len() / 200).map_or(f64::MAX, |own| 1.25 * own.radius);
        *count += 1;
        Self { largest, kind: Kind::Tile(*count - 1) }
    }

    fn owner(&self, ball: Ball) -> u32 {
        match &self.kind {
            Kind::Cut(axis, cut, parts) => {
                parts[usize::from(ball.center[*axis] >= *cut)].owner(ball)
            }
            Kind::Tile(tile) if ball.radius <= self.largest => *tile,
            Kind::Tile(_) => 0,
        }
    }

    /// Visits each tile below it that could own a circle which meets the ball.
    fn reached(&self, ball: Ball, visit: &mut impl FnMut(u32)) {
        match &self.kind {
            Kind::Tile(tile) => visit(*tile),
            Kind::Cut(axis, cut, parts) => {
                let past = ball.center[*axis] - cut;
                for (part, distance) in parts.iter().zip([past, -past]) {
                    if distance <= ball.radius + part.largest {
                        part.reached(ball, visit);
                    }
                }
            }
        }
    }
}

/// Sorts the balls along their widest axis. Returns that, a cut near their median, and how many lie below
/// it; none if all have one centre.
fn halve(balls: &mut [Ball]) -> Option<(usize, f64, usize)> {
    let width = |axis: usize| {
        let values = || balls.iter().map(|own| own.center[axis]);
        values().fold(f64::MIN, f64::max) - values().fold(f64::MAX, f64::min)
    };
    let axis = (0..3).max_by(|&a, &b| width(a).total_cmp(&width(b)))?;
    balls.sort_unstable_by(|a, b| a.center[axis].total_cmp(&b.center[axis]));
    let steps =
        (1..balls.len()).filter(|&place| balls[place - 1].center[axis] < balls[place].center[axis]);
    let below = steps.min_by_key(|place| place.abs_diff(balls.len() / 2))?;
    Some((axis, balls[below].center[axis], below))
}
