//! What a search for new circles works on: a plane with a region and the circles that are there, in
//! which ground or a weight counts.
//!
//! On the Earth the plane is a stereographic chart, enlarged so that lengths are true at its middle.
//! Every circle is a circle there, so the gaps are the true ones. A new circle is given by the place
//! of its centre and its radius on the Earth; its *shape* is the circle that it then is.

mod bounds;
mod gain;
mod local;
mod on_earth;
mod squares;

use std::sync::{Arc, OnceLock};

use geom_core::kernel::index::BoxTree;
use geom_core::kernel::shapes::ring_edges;
use geom_core::problems::{AreaInput, Goal, PlaceInput};
use geom_core::{Circle, Context, Domain, GeoCircle, MethodError, Point, Rect, Region, Segment};

use self::local::LocalChart;
use crate::questions::try_uncovered;
use crate::weights::{Spread, Weight};

pub use bounds::Prospect;

/// A plane to search.
pub struct Terrain {
    /// Where centres may lie, unless they are free.
    frame: Arc<Region>,
    has_region: bool,
    /// The region that counts, and the existing circles' shapes. On the Earth they are in the chart's
    /// own units.
    scene: AreaInput,
    /// That region in the plane, or with none the frame.
    counted: Arc<Region>,
    tree: BoxTree<2>,
    local: Option<LocalChart>,
    weight: Option<Arc<Weight>>,
    /// All that counts, and what of it no existing circle covers.
    whole: f64,
    open: f64,
    failure: OnceLock<MethodError>,
}

fn enlarged(region: &Region, scale: f64) -> Result<Arc<Region>, MethodError> {
    let point = |own: Point| Point::new(own.x * scale, own.y * scale);
    let edges = region.edges().iter().map(|edge| Segment::new(point(edge.from), point(edge.to)));
    Ok(if scale == 1.0 { region.clone() } else { Region::within_edges(edges)? }.into())
}

impl Terrain {
    /// A scene in the plane, whose weights lie within `frame` if it has no region.
    ///
    /// # Errors
    /// The weights cannot be read, or the work was cancelled.
    pub fn in_plane(
        scene: &AreaInput,
        frame: Arc<Region>,
        weight: Option<Arc<Weight>>,
        context: &Context,
    ) -> Result<Self, MethodError> {
        Self::new(frame, scene.clone().with_depth(1), None, weight, context)
    }

    fn new(
        frame: Arc<Region>,
        scene: AreaInput,
        local: Option<LocalChart>,
        weight: Option<Arc<Weight>>,
        context: &Context,
    ) -> Result<Self, MethodError> {
        let tree = BoxTree::of_circles(scene.circles());
        let mut terrain = Self {
            counted: frame.clone(),
            has_region: scene.region().is_some(),
            frame,
            scene,
            tree,
            local,
            weight,
            whole: 0.0,
            open: 0.0,
            failure: OnceLock::new(),
        };
        if let Some(spread) = terrain.spread() {
            spread.total(context)?;
            spread.expect_search();
        }
        let bounds = terrain.inward_rect(terrain.frame.bounds());
        let all = Circle::new(bounds.center().x, bounds.center().y, bounds.size())?;
        terrain.whole = terrain.added(&[all], Vec::new(), context)?.0;
        terrain.open = terrain.added(&[all], terrain.scene.circles().to_vec(), context)?.0;
        if let Some(region) = terrain.simplified() {
            terrain.scene = terrain.scene.within(region);
        }
        if let Some(region) = terrain.scene.region() {
            terrain.counted = enlarged(region, terrain.scale())?;
        }
        Ok(terrain)
    }

    /// The region with one chord for each run of edges that an existing circle holds. That changes only
    /// ground which is covered, and most of a coast may be.
    fn simplified(&self) -> Option<Region> {
        let (region, circles, mut edges) = (
            self.scene.region().filter(|_| !self.scene.circles().is_empty())?,
            self.scene.circles(),
            Vec::new(),
        );
        let holds = |own: usize, point: Point| {
            (point - circles[own].center()).length() < circles[own].radius() * (1.0 - 1e-6)
        };
        for ring in region.rings() {
            let (mut corners, mut holders) = (Vec::new(), Vec::new());
            for (place, &corner) in ring.iter().enumerate() {
                let next = ring[(place + 1) % ring.len()];
                holders.retain(|&own| holds(own, next));
                if holders.is_empty() {
                    corners.push(corner);
                    self.tree.around(corner, 0.0, |own| {
                        holders.extend(
                            (holders.len() < 16 && holds(own, corner) && holds(own, next))
                                .then_some(own),
                        )
                    });
                }
            }
            edges.extend(ring_edges(&corners).filter(|edge| edge.from != edge.to));
        }
        (2 * edges.len() < region.edges().len())
            .then(|| Region::within_edges(edges.into_iter()).ok())
            .flatten()
    }

    /// That of a placement, which is its plane's ground unless it was given one.
    ///
    /// # Errors
    /// The work was cancelled.
    pub fn of(input: &PlaceInput, context: &Context) -> Result<Arc<Self>, MethodError> {
        let plain = || {
            Self::in_plane(&input.coverage_of(&[]), input.region().clone().into(), None, context)
                .map(Arc::new)
        };
        Self::given(input).cloned().map_or_else(plain, Ok)
    }

    pub(crate) fn given(input: &PlaceInput) -> Option<&Arc<Self>> {
        input.terrain()?.downcast_ref()
    }

    /// Poses a goal on it.
    ///
    /// # Errors
    /// The goal is out of range.
    pub fn pose(self: &Arc<Self>, goal: Goal) -> Result<PlaceInput, MethodError> {
        let input =
            PlaceInput::new(self.frame.clone(), goal)?.with_existing(self.shapes_with(&[])?);
        Ok(if self.is_plain() {
            input
        } else {
            input.with_terrain(Box::new(self.clone()), self.is_weighted())
        })
    }

    /// Whether it is ground in the plane.
    pub fn is_plain(&self) -> bool {
        self.local.is_none() && !self.is_weighted()
    }

    /// Whether a weight counts, and not ground.
    pub fn is_weighted(&self) -> bool {
        self.weight.is_some()
    }

    fn spread(&self) -> Option<&Spread> {
        if let Some(Weight::Spread(spread)) = self.weight.as_deref() { Some(spread) } else { None }
    }

    /// The region, or with none a rectangle about the weights.
    pub fn frame(&self) -> &Region {
        &self.frame
    }

    /// Whether there is a region.
    pub fn has_region(&self) -> bool {
        self.has_region
    }

    /// All that counts: an area in the scene's unit, or a weight.
    pub fn whole(&self) -> f64 {
        self.whole
    }

    /// What of that no existing circle covers.
    pub fn open(&self) -> f64 {
        self.open
    }

    /// So little may be nothing but rounding.
    pub fn noise(&self) -> f64 {
        self.whole * if self.is_weighted() { 1e-11 } else { 1e-13 }
    }

    /// The most by which the area of a circle's shape differs from π times its radius squared, as a
    /// share, at the frame's corners.
    ///
    /// # Errors
    /// The radius is out of range.
    pub fn distortion(&self, radius: f64) -> Result<f64, MethodError> {
        let at = |own: Point| {
            Ok::<_, MethodError>(
                ((self.shape(&Circle::new(own.x, own.y, radius)?)?.radius() / radius).powi(2)
                    - 1.0)
                    .abs(),
            )
        };
        self.frame
            .bounds()
            .corners()
            .into_iter()
            .try_fold(0.0, |most, corner| Ok(at(corner)?.max(most)))
    }

    /// How far inside the frame a centre is surely in the region.
    pub fn margin(&self) -> f64 {
        self.local.as_ref().map_or(0.0, LocalChart::margin)
    }

    /// About how many cells, edges and existing circles a circle of this radius meets.
    pub fn detail(&self, radius: f64) -> f64 {
        let (bounds, radius) = (self.frame.bounds(), radius.min(self.frame.bounds().size()));
        let share = (4.0 * radius * radius / self.frame.area()).min(1.0);
        let of_weights = self.spread().map_or(0.0, |spread| {
            let side = radius / self.scale();
            spread.detail(side * side * self.stretch(self.inward(bounds.center()), 0.25 * side))
        });
        share * (0.1 * self.counted.edges().len() as f64 + self.scene.circles().len() as f64)
            + of_weights
    }

    /// The first error in reading the weights, for a search that could only stop.
    pub fn failure(&self) -> Option<&MethodError> {
        self.failure.get()
    }

    /// The plane's lengths in one of the chart's own.
    fn scale(&self) -> f64 {
        self.local.as_ref().map_or(1.0, |local| local.scale)
    }

    fn inward(&self, point: Point) -> Point {
        Point::ORIGIN + point.to_vector() * (1.0 / self.scale())
    }

    fn inward_rect(&self, rect: Rect) -> Rect {
        Rect::new(self.inward(rect.min), self.inward(rect.max))
    }

    fn outward(&self, circle: &Circle) -> Result<Circle, MethodError> {
        let (center, scale) = (circle.center(), self.scale());
        Ok(Circle::new(center.x * scale, center.y * scale, circle.radius() * scale)?)
    }

    /// A new circle's shape in the chart's own units.
    fn inner_shape(&self, circle: &Circle) -> Result<Circle, MethodError> {
        self.local.as_ref().map_or(Ok(*circle), |local| local.shape(circle))
    }

    /// A new circle's shape.
    ///
    /// # Errors
    /// It is out of range.
    pub fn shape(&self, circle: &Circle) -> Result<Circle, MethodError> {
        self.outward(&self.inner_shape(circle)?)
    }

    /// The shapes of these new circles, and then those of the existing ones.
    fn shapes_with(&self, new: &[Circle]) -> Result<Vec<Circle>, MethodError> {
        let existing = self.scene.circles().iter().map(|circle| self.outward(circle));
        new.iter().map(|circle| self.shape(circle)).chain(existing).collect()
    }

    /// The shapes of these new circles and then of the existing ones, in a region whose open ground is
    /// the true one's. With no region, the frame stands for it.
    ///
    /// # Errors
    /// A circle is out of range.
    pub fn scene_with(&self, new: &[Circle]) -> Result<AreaInput, MethodError> {
        Ok(AreaInput::new(self.shapes_with(new)?).within(self.counted.clone()))
    }

    /// The ground that is left open with these new circles.
    ///
    /// # Errors
    /// Its outline cannot be found, or the work was cancelled.
    pub fn gaps(&self, new: &[Circle], context: &Context) -> Result<Domain, MethodError> {
        try_uncovered(&self.scene_with(new)?, &context.quiet())
    }

    /// Whether a point is in the region and in no existing circle.
    pub fn is_open(&self, point: Point) -> bool {
        let (point, mut is_covered) = (self.inward(point), false);
        self.tree.around(point, 0.0, |own| is_covered |= self.scene.circles()[own].contains(point));
        !is_covered && self.scene.region().is_none_or(|region| region.contains(point))
    }

    /// A new circle on the Earth; none in the plane.
    ///
    /// # Errors
    /// It is out of range.
    pub fn to_earth(&self, circle: &Circle) -> Result<Option<GeoCircle>, MethodError> {
        self.local
            .as_ref()
            .map(|local| local.to_earth(circle.center(), circle.radius()))
            .transpose()
    }
}
