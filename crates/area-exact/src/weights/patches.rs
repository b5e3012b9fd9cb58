//! Polygons with counts, each spread evenly over its polygon.
//!
//! East of a polygon, its F dy is the differential of C(y), its weight below y. Let u rise from 0
//! to 1 across its box. Then F dy − d(uC) has the same integral round a closed outline, and is zero
//! everywhere but in the box and straight above it. So a curve needs only the polygons that it
//! passes.

use geom_core::kernel::index::BoxTree;
use geom_core::kernel::numeric::Sum;
use geom_core::kernel::shapes::ring_edges;
use geom_core::{Context, GeoRegion, MethodError, Point, Rect, Region, Segment, ShapeError};
use rayon::prelude::*;

use super::chains::{Chain, Chains, x_at};
use super::curve::{Moment, Node, Run, root};

/// Polygons with counts, in the plane of a [`Map`](super::Map).
pub struct Patches {
    patches: Vec<Patch>,
    tree: BoxTree<2>,
    bounds: Rect,
    /// The boxes' tops in order, each with the weight of all that end no higher.
    tops: Vec<(f64, f64)>,
    /// The sum of their areas, less that of their union.
    overlap: std::sync::OnceLock<f64>,
}

/// Its edges are measured from the least corner of its bounds.
struct Patch {
    count: f64,
    density: f64,
    bounds: Rect,
    chains: Chains,
}

impl Patches {
    /// Regions of the plane with their counts, for [`Map::plane`](super::Map::plane) at this
    /// origin.
    pub fn in_plane(origin: Point, regions: impl Iterator<Item = (Region, f64)>) -> Self {
        let edges =
            |region: Region| region.edges().iter().map(|edge| edge.seen_from(origin)).collect();
        Self::new(regions.map(|(region, count)| Patch::new(edges(region), count)).collect())
    }

    /// Regions of the Earth with their counts, for [`Map::equal_area`](super::Map::equal_area)
    /// about the prime meridian.
    ///
    /// # Errors
    /// One cannot be laid on the map.
    pub fn on_earth(regions: Vec<(GeoRegion, f64)>) -> Result<Self, ShapeError> {
        /// Edges are followed to 1.3 mm, in radians, or to this share of their polygon's size.
        const TOLERANCES: [f64; 2] = [2e-10, 2e-8];
        let patch = |(region, count): (GeoRegion, f64)| {
            let (earth, edges) = (region.earth(), &region.borders().edges);
            let tolerance =
                TOLERANCES[0].max(TOLERANCES[1] * region.area().sqrt() / earth.radius());
            let rings = earth
                .rings(edges)?
                .into_iter()
                .map(|ring| ring.into_iter().map(|edge| edges[edge][0]).collect());
            let mut rings: Vec<Vec<Point>> =
                earth.on_map(rings, region.area(), tolerance)?.into_iter().flatten().collect();
            // An edge that is straight in latitude bends on the equal-area map.
            let follow = |edge: Segment| {
                let (across, up) =
                    (edge.direction().x.abs().to_radians(), edge.direction().y.abs().to_radians());
                let count = (across * up / (4.0 * tolerance)).sqrt().ceil().max(1.0);
                (0..count as u32).map(move |i| edge.at(f64::from(i) / count))
            };
            let raised = |place: Point| {
                Point::new(place.x, earth.equal_area_height(earth.to_sphere(place)[2]))
            };
            rings
                .iter_mut()
                .for_each(|ring| *ring = ring_edges(ring).flat_map(follow).map(raised).collect());
            Ok(Patch::new(rings.iter().flat_map(|ring| ring_edges(ring)).collect(), count))
        };
        let patches: Vec<Result<_, ShapeError>> = regions.into_par_iter().map(patch).collect();
        Ok(Self::new(patches.into_iter().collect::<Result<_, _>>()?))
    }

    fn new(mut patches: Vec<Patch>) -> Self {
        patches.retain(|patch| patch.count > 0.0);
        let mut tops: Vec<(f64, f64)> =
            patches.iter().map(|patch| (patch.bounds.max.y, patch.count)).collect();
        tops.sort_by(|a, b| a.0.total_cmp(&b.0));
        let mut sum = Sum::default();
        for top in &mut tops {
            sum.add(top.1);
            top.1 = sum.value();
        }
        let bounds = patches.iter().fold(Rect::EMPTY, |all, patch| all.union(patch.bounds));
        Self {
            tree: BoxTree::new(patches.iter().map(|patch| patch.bounds.into())),
            patches,
            bounds,
            tops,
            overlap: Default::default(),
        }
    }

    pub(super) fn bounds(&self) -> Rect {
        self.bounds
    }

    pub(super) fn total(&self) -> f64 {
        self.tops.last().map_or(0.0, |top| top.1)
    }

    /// The sum of uC at this x, above all the polygons.
    pub(super) fn gauge_above(&self, x: f64) -> f64 {
        let across = |bounds: Rect| ((x - bounds.min.x) / bounds.width()).clamp(0.0, 1.0);
        Sum::of(self.patches.iter().map(|patch| patch.count * across(patch.bounds)))
    }

    /// The most that a weight changes as an outline moves by a rounding of its coordinates, over ε.
    pub(super) fn sensitivity(&self) -> f64 {
        let own = |Patch { count, bounds: bounds @ Rect { min, max }, .. }: &Patch| {
            count
                * (1.0
                    + min.x.abs().max(max.x.abs()) / bounds.width()
                    + min.y.abs().max(max.y.abs()) / bounds.height())
        };
        self.patches.iter().map(own).fold(self.total(), f64::max)
    }

    /// About how many edges are looked at for a circle whose radius squared is this area.
    pub(super) fn detail(&self, area: f64) -> f64 {
        let edges =
            self.patches.iter().map(|patch| patch.chains.edges().len()).sum::<usize>() as f64;
        // Every polygon below an arc has a term.
        let polygons = self.patches.len() as f64;
        0.3 * edges * ((4.0 * area / self.bounds.area()).min(1.0).sqrt() + 1.0 / polygons.sqrt())
            / polygons.sqrt().max(1.0)
    }

    /// The most weight that any set of this area holds.
    pub(super) fn most_in(&self, area: f64) -> f64 {
        let overlap = self.overlap.get_or_init(|| {
            let edges = self
                .patches
                .iter()
                .flat_map(|patch| patch.chains.edges().iter().map(|&edge| patch.placed(edge)));
            let sum = Sum::of(self.patches.iter().map(|patch| patch.count / patch.density));
            (sum - Region::within_edges(edges).map_or(0.0, |union| union.area())).max(0.0)
        });
        self.peak() * (area + overlap)
    }

    /// The greatest density of any one.
    pub(super) fn peak(&self) -> f64 {
        self.patches.iter().map(|patch| patch.density).fold(0.0, f64::max)
    }

    /// About what share of the weight lies in several polygons. They are drawn in proportion to their
    /// counts, and a place in each from the `probe`s of the unit square.
    pub(super) fn share_in_overlaps(&self, probe: impl Fn(usize) -> [f64; 2]) -> f64 {
        const DRAWS: usize = 400;
        const TRIES: usize = 32;
        let step = self.total() / DRAWS as f64;
        let (mut sum, mut draws, mut found, mut shared) = (0.0, 0, 0, 0);
        for patch in &self.patches {
            sum += patch.count;
            while draws < DRAWS && (draws as f64 + 0.5) * step < sum {
                let place = (TRIES * draws..TRIES * (draws + 1))
                    .map(&probe)
                    .map(|[across, up]| patch.bounds.at(across, up))
                    .find(|&place| patch.holds(place));
                draws += 1;
                let Some(place) = place else { continue };
                let mut holders = 0;
                self.tree.meeting(Rect::new(place, place).into(), |other| {
                    holders += usize::from(self.patches[other].holds(place));
                });
                (found, shared) = (found + 1, shared + usize::from(holders > 1));
            }
        }
        shared as f64 / f64::from(found.max(1))
    }

    /// Shows `visit` the edges in boxes that are `wanted`, each with its polygon's density. Returns the
    /// sum of the densities of the polygons whose own boxes are.
    pub(super) fn jumps(
        &self,
        wanted: impl Fn(Rect) -> bool,
        mut visit: impl FnMut(Segment, f64),
    ) -> f64 {
        let mut sum = 0.0;
        self.tree.search(
            |bounds| wanted(Rect::new(bounds.min, bounds.max)),
            |patch| {
                let patch = &self.patches[patch];
                sum += patch.density;
                patch.chains.search(|chain, edges| {
                    let Rect { min, max } = chain.bounds;
                    let is_wanted = wanted(patch.placed(Segment::new(min, max)).into());
                    if is_wanted && chain.is_short() {
                        edges.iter().for_each(|&edge| visit(patch.placed(edge), patch.density));
                    }
                    is_wanted
                });
            },
        );
        sum
    }

    /// Shows `visit` stretches of a run, by its curve's t, with densities that may be negative. Where
    /// several overlap, their sum is the density.
    pub(super) fn profile(&self, run: &Run<'_>, mut visit: impl FnMut([f64; 2], f64)) {
        self.tree.meeting(run.bounds().into(), |patch| {
            let patch = &self.patches[patch];
            patch.edges_west_of(run, |edge, ends, sign| {
                // Between two crossings the run is all on one side of the edge.
                for pair in
                    crossings(edge, run, ends).windows(2).filter(|pair| pair[0].t != pair[1].t)
                {
                    let [x, y] = run.curve.node(0.5 * (pair[0].t + pair[1].t)).at;
                    if x > x_within(edge, y) {
                        visit([pair[0].t, pair[1].t], sign * patch.density);
                    }
                }
            });
        });
    }

    /// ∫ F dy along each run, less the change in uC.
    pub(super) fn integrals(
        &self,
        runs: &[Run<'_>],
        context: &Context,
    ) -> Result<Vec<f64>, MethodError> {
        let meter = context.meter(runs.len() as u64);
        let along = |run: &Run<'_>| {
            let (bounds, moment, mut sum) = (run.bounds(), run.curve.moment(), Sum::default());
            let below = Rect::new((bounds.min.x, f64::NEG_INFINITY), bounds.max);
            self.tree
                .meeting(below.into(), |patch| sum.add(self.patches[patch].integral(run, &moment)));
            meter.advance(1).map(|()| run.sign * sum.value())
        };
        runs.par_iter().with_min_len(64).map(along).collect()
    }
}

impl Patch {
    fn new(mut edges: Vec<Segment>, count: f64) -> Self {
        let bounds = Rect::around(edges.iter().map(|edge| edge.from));
        edges.iter_mut().for_each(|edge| *edge = edge.seen_from(bounds.min));
        let chains = Chains::new(edges);
        Self { count, density: count / chains.area_below(f64::INFINITY), bounds, chains }
    }

    /// An edge of its own frame in the map's.
    fn placed(&self, edge: Segment) -> Segment {
        Segment::new(self.bounds.min + edge.from.to_vector(), self.bounds.min + edge.to.to_vector())
    }

    /// Whether a place on the map is in it, but for rounding.
    fn holds(&self, place: Point) -> bool {
        self.chains.encloses(place.seen_from(self.bounds.min))
    }

    /// Its weight below a y of its own frame.
    fn below(&self, y: f64) -> f64 {
        if y >= self.bounds.height() {
            self.count
        } else {
            self.density * self.chains.area_below(y)
        }
    }

    /// Its term along a run, upwards.
    fn integral(&self, run: &Run<'_>, moment: &Moment) -> f64 {
        // The curve's base, in the patch's frame.
        let base = run.curve.base.seen_from(self.bounds.min);
        let [low, high] = run.ends.map(|end| Point::new(base.x + end.at[0], base.y + end.at[1]));
        let gauge = |end: Point| match (end.x / self.bounds.width()).min(1.0) {
            across if across > 0.0 => across * self.below(end.y),
            _ => 0.0,
        };
        let mut area = 0.0;
        let passed = self
            .edges_west_of(run, |edge, ends, sign| area += sign * east_of(edge, run, moment, ends));
        self.density * (area + passed) - gauge(high) + gauge(low)
    }

    /// Visits each edge that may be west of some of a run, as measured from the curve's base, with the
    /// ends of the run's part that is level with it, and 1 if the polygon is to its east or else −1.
    ///
    /// Edges that are wholly west of the run are moved to the west side of its box, where those that follow each
    /// other become one. It returns the polygon's area that they pass over.
    #[inline]
    fn edges_west_of(&self, run: &Run<'_>, mut visit: impl FnMut(Segment, [Node; 2], f64)) -> f64 {
        let base = run.curve.base.seen_from(self.bounds.min);
        let [low, high] = run.ends.map(|end| Point::new(base.x + end.at[0], base.y + end.at[1]));
        if low.y >= self.bounds.height() {
            return 0.0;
        }
        let (reach, west) = (
            Rect::new((f64::NEG_INFINITY, low.y), (low.x.max(high.x), high.y)),
            run.ends[0].at[0].min(run.ends[1].at[0]),
        );
        // An edge, with the y of its ends within the run's.
        let mut pass = |edge: Segment, [from, to]: [f64; 2]| {
            let node = |y: f64, end: usize| {
                if y == [low.y, high.y][end] {
                    run.ends[end]
                } else {
                    run.curve.reaching(1, y - base.y, run.ends)
                }
            };
            if from != to {
                // The polygon is on its edges' left, so it starts at those that run down.
                visit(edge, [node(from.min(to), 0), node(from.max(to), 1)], (from - to).signum());
            }
        };
        // The run is monotone, so a staircase of its points brackets it at any height.
        const STAIRS: usize = 16;
        let stairs: std::cell::LazyCell<[[f64; 2]; STAIRS + 1], _> =
            std::cell::LazyCell::new(|| {
                let [first, last] = run.ends.map(|end| end.t);
                std::array::from_fn(|k| {
                    run.curve.node(first + (last - first) * k as f64 / STAIRS as f64).at
                })
            });
        let bracket = |[from, to]: [f64; 2]| {
            let [below, above] = [from.min(to), from.max(to)]
                .map(|y| stairs.partition_point(|stair| stair[1] < y - base.y));
            let [a, b] = [below.saturating_sub(1), above.min(STAIRS)].map(|k| stairs[k][0]);
            [a.min(b), a.max(b)]
        };
        let upright = Segment::new(Point::new(west, 0.0), Point::new(west, 1.0));
        let (mut moved, mut passed) = ([low.y; 2], 0.0);

        // Whether what lies within these x and y is wholly west of the run, or wholly east.
        let side = |xs: [f64; 2], levels: [f64; 2]| {
            let [least, most] = [xs[0].min(xs[1]), xs[0].max(xs[1])].map(|x| x - base.x);
            let [near, far] = if most > west { bracket(levels) } else { [west; 2] };
            (most <= near || least >= far).then_some(most <= near)
        };
        self.chains.search(
            |own @ &Chain { bounds: Rect { min, max }, integral, is_joined, .. }, edges| {
                if !own.bounds.meets(reach) {
                    return false;
                }
                // A whole chain, or else each edge: the y of its ends, its ∫ x dy, and where it lies.
                let whole = (is_joined && low.y <= min.y && max.y <= high.y)
                    .then(|| side([min.x, max.x], [min.y, max.y]))
                    .flatten();
                if whole.is_none() && !own.is_short() {
                    return true;
                }
                let chain = whole.map(|is_west| {
                    (
                        edges[0],
                        [edges[0].from.y, edges[edges.len() - 1].to.y],
                        integral,
                        Some(is_west),
                    )
                });
                let each = edges.iter().take_while(|_| whole.is_none()).filter_map(|&edge| {
                    let levels = [edge.from.y, edge.to.y].map(|y| y.max(low.y).min(high.y));
                    let integral =
                        || x_at(edge, 0.5 * (levels[0] + levels[1])) * (levels[1] - levels[0]);
                    (levels[0] != levels[1])
                        .then(|| (edge, levels, integral(), side([edge.from.x, edge.to.x], levels)))
                });
                for (edge, levels, integral, is_west) in chain.into_iter().chain(each) {
                    if is_west == Some(true) {
                        if moved[1] != levels[0] {
                            pass(upright, std::mem::replace(&mut moved, levels));
                        }
                        moved[1] = levels[1];
                        passed += integral - (base.x + west) * (levels[1] - levels[0]);
                    } else if is_west.is_none() {
                        pass(edge.seen_from(base), levels);
                    }
                }
                false
            },
        );
        pass(upright, moved);
        passed
    }
}

/// The x of an edge at a y, kept within the edge's own.
#[inline]
fn x_within(edge: Segment, y: f64) -> f64 {
    let [west, east] = [edge.from.x.min(edge.to.x), edge.from.x.max(edge.to.x)];
    if edge.from.y == edge.to.y { west } else { x_at(edge, y).clamp(west, east) }
}

/// The area between an edge and the part of a run that is east of it, between two of the run's
/// points. The edge is measured from the curve's base.
fn east_of(edge: Segment, run: &Run<'_>, moment: &Moment, ends @ [low, high]: [Node; 2]) -> f64 {
    let edge_x = |node: Node| x_within(edge, node.at[1]);
    let between = |from: Node, to: Node| {
        moment.at(to.t)
            - moment.at(from.t)
            - 0.5 * (edge_x(from) + edge_x(to)) * (to.at[1] - from.at[1])
    };
    if is_wholly_west(edge, ends) {
        return between(low, high);
    }
    crossings(edge, run, ends).windows(2).map(|pair| between(pair[0], pair[1]).max(0.0)).sum()
}

fn is_wholly_west(edge: Segment, [low, high]: [Node; 2]) -> bool {
    edge.from.x.max(edge.to.x) <= low.at[0].min(high.at[0])
}

/// Two of a run's points, with two between them that include its crossings with an edge's line.
fn crossings(edge: Segment, run: &Run<'_>, ends @ [low, high]: [Node; 2]) -> [Node; 4] {
    if is_wholly_west(edge, ends) {
        return [low, low, low, high];
    }
    // How far the curve is to one side of the edge's line. A gentle curve meets a line at most
    // twice, on either side of the point where it runs along it.
    let direction = edge.direction();
    let side = |t: f64| {
        let [(x, dx), (y, dy)] = [0, 1].map(|axis| run.curve.evaluate(axis, t));
        (
            direction.x * (y - edge.from.y) - direction.y * (x - edge.from.x),
            direction.x * dy - direction.y * dx,
        )
    };
    let slope = |t: f64| (side(t).1, (side(t + 1e-4).1 - side(t - 1e-4).1) * 5e3);
    let turn = root(ends.map(|end| (end.t, side(end.t).1)), slope);
    let crossing =
        |from: f64, to: f64| run.curve.node(root([from, to].map(|t| (t, side(t).0)), side));
    [low, crossing(low.t, turn), crossing(turn, high.t), high]
}
