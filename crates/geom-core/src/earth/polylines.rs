//! Pieces of an arrangement as rings of short edges.

use super::model::Earth;
use crate::arrangement::{Curve, Piece, SmallCircle, arc_angle};
use crate::numeric::V3;
use crate::overlay::{link, snap_ends};
use crate::shapes::{Cap, Segment, ShapeError};

impl Earth {
    /// Pieces of these caps' circles and of edges, each with the sign of its direction, as rings of
    /// corners that are within `tolerance` radians of them.
    ///
    /// # Errors
    /// [`ShapeError::Unclosed`], if their ends do not meet.
    #[doc(hidden)]
    pub fn polylines<'a>(
        self,
        caps: &'a [Cap],
        pieces: &'a [(Piece<V3>, f64)],
        tolerance: f64,
    ) -> Result<impl Iterator<Item = Vec<V3>> + 'a, ShapeError> {
        let ends = |(piece, sign): &(Piece<V3>, f64)| {
            if *sign > 0.0 {
                [piece.from.point, piece.to.point]
            } else {
                [piece.to.point, piece.from.point]
            }
        };
        let mut ends = pieces.iter().map(ends).collect::<Vec<_>>();
        snap_ends(&mut ends, 1.0).map_err(|end| ShapeError::Unclosed(self.from_sphere(end)))?;
        // A piece whose ends have met is nothing, unless it is a whole circle.
        let (pieces, ends): (Vec<&(Piece<V3>, f64)>, Vec<_>) = pieces
            .iter()
            .zip(ends)
            .filter(|((piece, _), ends)| ends[0] != ends[1] || piece.span > 1.0)
            .unzip();
        let rings = self.rings(&ends)?;
        Ok(rings.into_iter().map(move |ring| {
            let mut corners = Vec::new();
            for place in ring {
                let ((piece, sign), first) = (pieces[place], corners.len() + 1);
                corners.push(ends[place][0]);
                if let Curve::Circle(own) = piece.curve {
                    let circle = SmallCircle::new(caps[own as usize], piece.from.point);
                    corners.extend(circle.corners(arc_angle(piece), tolerance));
                }
                if *sign < 0.0 {
                    corners[first..].reverse();
                }
            }
            corners
        }))
    }

    /// Exactly closed chains of edges on the unit sphere as rings, by the edges' places.
    ///
    /// # Errors
    /// [`ShapeError::Unclosed`], if they are not closed.
    #[doc(hidden)]
    pub fn rings(self, edges: &[[V3; 2]]) -> Result<Vec<Vec<usize>>, ShapeError> {
        let flat =
            |&[from, to]: &[V3; 2]| Segment::new(self.from_sphere(from), self.from_sphere(to));
        let flat: Vec<Segment> = edges.iter().map(flat).collect();
        link(&flat, |i| [flat[i].direction(); 2])
    }
}
