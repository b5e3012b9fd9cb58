//! What was odd in a region's input.

use crate::messages::{InputError, Warning, WarningKind};
use crate::shapes::Point;

/// Something odd in a region's input that was given a meaning, and that its owner should hear of.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum RegionNote {
    /// A ring crosses itself here, and was read by the even-odd rule.
    SelfCrossing(Point),
    /// A hole with a corner here leaves its outer ring or overlaps another hole.
    StrayHole(Point),
    /// On the Earth, an edge from here spans 180° of longitude or more, and goes the short way.
    ShortWay(Point),
    /// On the Earth, the ring that starts here holds over half of a flat map, and means the rest.
    SmallerSide(Point),
    /// On the Earth, a straight edge from here spans over 180° of longitude, and goes the long way.
    LongWay(Point),
}

impl RegionNote {
    pub(crate) fn moved(mut self, change: impl Fn(Point) -> Point) -> Self {
        let (Self::SelfCrossing(point)
        | Self::StrayHole(point)
        | Self::ShortWay(point)
        | Self::LongWay(point)
        | Self::SmallerSide(point)) = &mut self;
        *point = change(*point);
        self
    }
}

impl Warning {
    /// The first few notes on the input of this name as warnings, and a count of the rest.
    #[doc(hidden)]
    pub fn of_rings(name: &std::path::Path, notes: &[RegionNote]) -> Vec<Self> {
        const MOST: usize = 5;
        let rest = (notes.len() > MOST)
            .then(|| format!("{} more rings have such faults", notes.len() - MOST));
        let texts = notes.iter().take(MOST).map(RegionNote::to_string).chain(rest);
        texts.map(|text| Self::new(WarningKind::Ring, InputError::new(name, text))).collect()
    }
}

impl std::fmt::Display for RegionNote {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::SelfCrossing(Point { x, y }) => write!(
                f,
                "a ring crosses itself at ({x}, {y}); ground that it circles twice counts as \
                 outside"
            ),
            Self::ShortWay(Point { x, y }) => write!(
                f,
                "the edge from ({x}, {y}) goes the short way, over the antimeridian or a pole; \
                 add corners if the long way is meant"
            ),
            Self::LongWay(Point { x, y }) => write!(
                f,
                "the edge from ({x}, {y}) spans over 180° and goes the long way, as on a flat \
                 map; if it is meant to cross the antimeridian, cut the polygon there, and take it to any \
                 pole that it holds"
            ),
            Self::SmallerSide(Point { x, y }) => write!(
                f,
                "the ring from ({x}, {y}) means its smaller side, which on a flat map is its \
                 outside; split it in two if the inside is meant"
            ),
            Self::StrayHole(Point { x, y }) => write!(
                f,
                "a hole near ({x}, {y}) leaves its polygon or overlaps another hole; \
                 no part of it counts as ground"
            ),
        }
    }
}
