//! Well-known binary, ISO's and PostGIS's. The libraries for it trust its counts, and have no
//! curves.

use geom_core::{Circle, Point, Side};

use super::curves;
use crate::feature::{Feature, MOST_NESTING, from_rings};

pub(super) const CUT_SHORT: &str = "a geometry is cut short";

const POINT: u32 = 1;
const LINE_STRING: u32 = 2;
const POLYGON: u32 = 3;
const CIRCULAR_STRING: u32 = 8;
const COMPOUND_CURVE: u32 = 9;
const CURVE_POLYGON: u32 = 10;
const TRIANGLE: u32 = 17;

/// A geometry, and the EPSG code that it names, if any.
pub(super) fn read(bytes: &[u8]) -> Result<(Feature, Option<u32>), String> {
    let mut reader = Reader { bytes, is_little: true, point_size: 16, code: None };
    let mut feature = Feature::default();
    reader.geometry(&mut feature, 0)?;
    Ok((feature, reader.code.filter(|&code| code != 0)))
}

struct Reader<'a> {
    bytes: &'a [u8],
    /// The byte order, and the bytes in a point, of the geometry that is being read.
    is_little: bool,
    point_size: usize,
    code: Option<u32>,
}

impl Reader<'_> {
    /// The next bytes, the least significant first.
    fn take<const N: usize>(&mut self) -> Result<[u8; N], String> {
        let (&(mut taken), rest) = self.bytes.split_first_chunk::<N>().ok_or(CUT_SHORT)?;
        self.bytes = rest;
        if !self.is_little {
            taken.reverse();
        }
        Ok(taken)
    }

    fn word(&mut self) -> Result<u32, String> {
        self.take().map(u32::from_le_bytes)
    }

    /// Reads a geometry's start, and returns its kind.
    fn kind(&mut self) -> Result<u32, String> {
        self.is_little = self.take::<1>()? == [1];
        let word = self.word()?;
        let (flags, number) = (word >> 29, word & 0x1fff_ffff);
        let extra =
            *[0, 1, 1, 2].get(number as usize / 1000).ok_or("a geometry's kind is not known")?;
        self.point_size = 8 * (2 + extra + (flags >> 1).count_ones() as usize);
        if flags & 1 == 1 {
            self.code = Some(self.word()?);
        }
        Ok(number % 1000)
    }

    fn point(&mut self) -> Result<Point, String> {
        let point = Point::new(f64::from_le_bytes(self.take()?), f64::from_le_bytes(self.take()?));
        self.bytes.split_off(..self.point_size - 16).ok_or(CUT_SHORT)?;
        Ok(point)
    }

    /// A count and as many items. Each takes some bytes, so a false count soon runs out of them.
    fn list<T>(
        &mut self,
        mut item: impl FnMut(&mut Self) -> Result<T, String>,
    ) -> Result<Vec<T>, String> {
        (0..self.word()?).map(|_| item(self)).collect()
    }

    fn curve(&mut self, kind: u32) -> Result<Vec<Side>, String> {
        match kind {
            LINE_STRING | CIRCULAR_STRING => {
                let points = self.list(Self::point)?;
                points
                    .iter()
                    .try_for_each(|point| Circle::new(point.x, point.y, 0.0).map(drop))
                    .map_err(|error| error.to_string())?;
                curves::sides(&points, kind == CIRCULAR_STRING)
            }
            COMPOUND_CURVE => Ok(self
                .list(|reader| {
                    let kind = reader.kind()?;
                    reader.curve(if kind == COMPOUND_CURVE { 0 } else { kind })
                })?
                .concat()),
            _ => Err("a ring is no curve".into()),
        }
    }

    fn geometry(&mut self, feature: &mut Feature, depth: usize) -> Result<(), String> {
        match self.kind()? {
            _ if depth == MOST_NESTING => return Err("geometries nest too deep".into()),
            // An empty point is written as NaNs.
            POINT => feature.points.extend(Some(self.point()?).filter(|point| !point.x.is_nan())),
            kind @ (LINE_STRING | CIRCULAR_STRING | COMPOUND_CURVE) => {
                feature.lines += usize::from(!self.curve(kind)?.is_empty())
            }
            POLYGON | TRIANGLE => {
                feature.add_polygon(from_rings(self.list(|reader| reader.list(Self::point))?))
            }
            CURVE_POLYGON => feature
                .add_part(self.list(|reader| reader.kind().and_then(|kind| reader.curve(kind)))?),
            // Collections of points, lines, polygons, anything, curves, surfaces, faces and
            // triangles.
            4..=7 | 11 | 12 | 15 | 16 => {
                _ = self.list(|reader| reader.geometry(feature, depth + 1))?
            }
            _ => return Err("a geometry's kind is not known".into()),
        }
        Ok(())
    }
}
