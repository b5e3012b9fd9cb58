//! A directed piece of a boundary, in whichever form a question found it.

use std::f64::consts::PI;

use geom_core::kernel::arrangement::{Curve, Piece, arc_angle};
use geom_core::kernel::earth::{Chart, Stroke};
use geom_core::kernel::numeric::{V3, add, cross, dot, scale, sub};
use geom_core::kernel::shapes::Cap;
use geom_core::{Earth, Point, Segment, Side, Vector};

#[derive(Clone, Copy)]
pub(crate) enum Path {
    /// A segment or an arc in a frame at this origin, in the plane or on a chart.
    Stroke(Point, Stroke),
    /// An arc on the unit sphere, anticlockwise about an axis.
    Turn { axis: V3, ends: [V3; 2], angle: f64 },
    /// An edge that is straight in longitude and latitude.
    OnMap(Segment),
}

impl Path {
    pub(crate) fn of_edge(edge: Segment) -> Self {
        Self::Stroke(Point::ORIGIN, Stroke::straight(edge))
    }

    pub(crate) fn of_side(side: &Side) -> Self {
        let origin = side.chord().from;
        let center = if let Side::Arc(arc) = side { arc.circle().center() } else { origin };
        Self::Stroke(
            origin,
            Stroke {
                ends: side.chord().seen_from(origin),
                center: center.seen_from(origin),
                angle: side.angle(),
            },
        )
    }

    pub(crate) fn of_great_circle(ends @ [from, to]: [V3; 2]) -> Self {
        let pole = cross(from, sub(to, from));
        let sine = dot(pole, pole).sqrt();
        Self::Turn {
            axis: scale(pole, 1.0 / sine.max(f64::MIN_POSITIVE)),
            ends,
            angle: sine.atan2(dot(from, to)),
        }
    }

    pub(crate) fn of_piece(caps: &[Cap], piece: &Piece<V3>) -> Self {
        let ends = [piece.from.point, piece.to.point];
        match piece.curve {
            Curve::Circle(own) => {
                Self::Turn { axis: caps[own as usize].axis, ends, angle: arc_angle(piece) }
            }
            Curve::Edge(_) => Self::of_great_circle(ends),
        }
    }

    /// How far it turns, in radians.
    pub(super) fn angle(&self) -> f64 {
        match self {
            Self::Stroke(_, Stroke { angle, .. }) | Self::Turn { angle, .. } => angle.abs(),
            Self::OnMap(_) => 0.0,
        }
    }

    /// Its point on the unit sphere, at a share of the way along.
    pub(super) fn on_sphere(&self, share: f64, earth: Earth, chart: Option<&Chart>) -> V3 {
        match *self {
            Self::Stroke(origin, stroke) => {
                let chart = chart.expect("a stroke on the Earth comes with its chart");
                chart.lift(origin + along(&stroke, share).to_vector())
            }
            Self::Turn { ends: [_, to], .. } if share >= 1.0 => to,
            Self::Turn { axis, ends: [from, _], angle } => {
                let (ahead, half) =
                    (cross(axis, sub(from, axis)), Vector::from_angle(0.5 * share * angle));
                add(
                    from,
                    scale(
                        add(scale(ahead, half.x), scale(cross(axis, ahead), half.y)),
                        2.0 * half.y,
                    ),
                )
            }
            Self::OnMap(edge) => {
                earth.to_sphere(if share >= 1.0 { edge.to } else { edge.at(share) })
            }
        }
    }
}

/// A stroke's point at a share of the way along, in its frame.
pub(super) fn along(Stroke { ends, center, angle }: &Stroke, share: f64) -> Point {
    if share >= 1.0 {
        return ends.to;
    } else if *angle == 0.0 {
        return ends.at(share);
    }
    // The chord tells nothing of a whole circle, and a far centre little of a slight arc.
    let radial = if angle.abs() > PI {
        ends.from - *center
    } else {
        ends.direction() * -0.5 - ends.direction().left() * (0.5 / (0.5 * angle).tan())
    };
    let half = Vector::from_angle(0.5 * share * angle);
    ends.from + (radial.left() * half.x - radial * half.y) * (2.0 * half.y)
}
