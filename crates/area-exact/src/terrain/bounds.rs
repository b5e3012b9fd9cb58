//! Bounds on what one more circle gains with its centre anywhere in a square.
//!
//! Let the centre move by d, with |d| ≤ δ, and let ρ be the density of what is open. The circle stays
//! within the disk of radius r + δ, which is a bound of the first order.
//!
//! For the second, the rim in the direction n moves out to R, where ½(R² − r²) is r·(d·n), plus at
//! most ½δ² + 0.39·δ³/r either way, and the two cancel round the circle if ρ is constant. With ρ taken
//! on the circle, the first gives the gradient's term. What ρ differs by between the circle and the
//! new rim adds at most δ·(r + δ)/(r − δ) times its total variation in the annulus of half-width δ.

use std::f64::consts::{PI, SQRT_2, TAU};

use geom_core::kernel::index::BoxTree;
use geom_core::problems::EarthAreaInput;
use geom_core::{Circle, Context, MethodError, Point, Rect, Side};

use super::Terrain;
use crate::questions::earth_area;
use crate::weights::{Annulus, Variation};

/// A terrain with some new circles on it, and the radius of the next. Its bounds are proven in the
/// plane. On the Earth, the second takes the weights' map for affine across a circle.
pub struct Prospect<'a> {
    terrain: &'a Terrain,
    radius: f64,
    placed: &'a [Circle],
    placed_tree: BoxTree<2>,
    /// The outline of the open ground.
    sides: Vec<Side>,
    side_tree: BoxTree<2>,
    /// The area of a whole circle.
    area: f64,
}

impl<'a> Prospect<'a> {
    /// Finds the open ground.
    ///
    /// # Errors
    /// Its outline cannot be found, or the work was cancelled.
    pub fn new(
        terrain: &'a Terrain,
        placed: &'a [Circle],
        radius: f64,
        context: &Context,
    ) -> Result<Self, MethodError> {
        let sides: Vec<Side> = terrain.gaps(placed, context)?.sides().copied().collect();
        let shapes: Vec<Circle> =
            placed.iter().map(|circle| terrain.shape(circle)).collect::<Result<_, _>>()?;
        // A circle is largest where the Earth is flattest.
        let area = match terrain.to_earth(&Circle::new(0.0, 0.0, radius)?)? {
            Some(own) => {
                earth_area(&EarthAreaInput::new(vec![own.earth().circle(0.0, 90.0, radius)?]))?
                    .covered()
            }
            None => PI * radius * radius,
        };
        let side_tree = BoxTree::new(sides.iter().map(|side| side.bounds().into()));
        Ok(Self {
            terrain,
            radius,
            placed,
            placed_tree: BoxTree::of_circles(&shapes),
            sides,
            side_tree,
            area,
        })
    }

    /// The next circle's radius.
    pub fn radius(&self) -> f64 {
        self.radius
    }

    /// A rectangle that holds all that is open.
    pub fn bounds(&self) -> Rect {
        self.sides.iter().fold(Rect::EMPTY, |all, side| all.union(side.bounds()))
    }

    /// The placed circles that may meet this one.
    fn near(&self, circle: &Circle) -> Result<Vec<Circle>, MethodError> {
        let mut near = Vec::new();
        self.placed_tree.meeting(self.terrain.shape(circle)?.bounds().into(), |own| {
            near.push(self.placed[own])
        });
        Ok(near)
    }

    /// The gain of a circle here, with its gradient.
    ///
    /// # Errors
    /// The weights cannot be read.
    pub fn at(&self, center: Point) -> Result<(f64, geom_core::Vector), MethodError> {
        let circle = Circle::new(center.x, center.y, self.radius)?;
        self.terrain
            .gain(&[circle], &self.near(&circle)?)
            .map(|found| (found.area, found.centers[0]))
    }

    /// The gain at a square's middle, and a bound for all of it, whose sides are `half` from there. If
    /// it soon finds the bound to be at most `enough`, it gives 0 for the gain.
    ///
    /// # Errors
    /// The weights cannot be read.
    pub fn over(&self, center: Point, half: f64, enough: f64) -> Result<[f64; 2], MethodError> {
        // On WGS84 a length in the plane may be 0.3 % too short.
        let (terrain, reach) = (
            self.terrain,
            SQRT_2 * half * if self.terrain.local.is_some() { 1.004 } else { 1.0 + 1e-12 },
        );
        let (circle, outer) = (
            Circle::new(center.x, center.y, self.radius)?,
            Circle::new(center.x, center.y, self.radius + reach)?,
        );
        let (shape, near) = (terrain.inner_shape(&circle)?, self.near(&outer)?);
        let ceiling = match terrain.spread() {
            None => self.area,
            Some(_) if terrain.local.is_some() && reach > self.radius => f64::INFINITY,
            Some(spread) => spread
                .most_in(shape.area() * terrain.stretch(shape.center(), 0.25 * shape.radius())),
        };
        let first =
            if ceiling > enough { terrain.value(&[outer], &near)?.min(ceiling) } else { ceiling };
        if first <= enough {
            return Ok([0.0, first]);
        }
        let gain = terrain.gain(&[circle], &near)?;
        let linear = gain.area + (gain.centers[0].x.abs() + gain.centers[0].y.abs()) * half;
        if reach > 0.5 * self.radius || linear >= first {
            return Ok([gain.area, first]);
        }
        let (r, scale) = (shape.radius() * terrain.scale(), terrain.scale());
        let variation = match terrain.spread() {
            Some(spread) => spread.variation(
                terrain.local.as_ref().map(|local| &local.chart),
                Annulus::new(shape, reach / scale),
            )?,
            None => Some(Variation {
                densest: terrain.stretch(shape.center(), 0.0),
                ..Variation::default()
            }),
        };
        let Some(Variation { total, densest, range }) = variation else {
            return Ok([gain.area, first]);
        };
        let (annulus, mut length) = (Annulus::new(terrain.outward(&shape)?, reach), 0.0);
        self.side_tree.search(
            |bounds| annulus.meets(Rect::new(bounds.min, bounds.max)),
            |side| length += annulus.along_side(&self.sides[side]),
        );
        let total = total / scale + length * densest / (scale * scale);
        let on_circle = (gain.radii[0] * self.radius / (r * r)).min(if length > 0.0 {
            f64::INFINITY
        } else {
            TAU * range / (scale * scale)
        });
        let second = linear
            + on_circle * reach * reach * (0.5 + 0.39 * reach / r)
            + total * reach * (r + reach) / (r - reach);
        Ok([gain.area, first.min(second)])
    }
}
