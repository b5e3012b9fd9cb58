//! How much of the Earth is covered, and how often.

use std::borrow::Cow;

use super::{AreaAnswer, AreaInput};
use crate::kernel::borders::Borders;
use crate::kernel::ground::{Plane, coordinates};
use crate::kernel::space::Sphere;
use crate::{Earth, GeoCircle, GeoRegion, MethodError, Problem, Region};

/// The area of a region that geodesic circles cover.
#[derive(Debug)]
pub struct EarthArea;

impl Problem for EarthArea {
    const NAME: &'static str = "earth-area";
    const SUMMARY: &'static str = "how much of a region circles cover, on the Earth";
    const DEFAULT_METHOD: &'static str = "exact";
    type Input = EarthAreaInput;
    type Answer = AreaAnswer;
}

/// Circles and a region on the Earth.
pub type EarthAreaInput = AreaInput<GeoCircle, GeoRegion>;

impl EarthAreaInput {
    /// The surface that everything is on.
    ///
    /// # Errors
    /// The circles and the region are not all on the same one.
    pub fn earth(&self) -> Result<Earth, MethodError> {
        common_earth(
            self.circles().iter().map(GeoCircle::earth).chain(self.region().map(GeoRegion::earth)),
        )
    }

    /// The region's edges, or the whole Earth's lack of them.
    #[doc(hidden)]
    pub fn borders(&self) -> Cow<'_, Borders<3>> {
        self.region().map_or_else(
            || Cow::Owned(Borders::of_region(&Sphere, Vec::new(), true)),
            |region| Cow::Borrowed(region.borders()),
        )
    }
}

impl AreaInput {
    /// The region's edges, or the whole plane's lack of them.
    #[doc(hidden)]
    pub fn borders(&self) -> Borders<2> {
        let edges = self.region().map_or(&[][..], Region::edges);
        Borders::of_region(
            &Plane,
            edges.iter().copied().map(coordinates).collect(),
            self.region().is_none(),
        )
    }
}

pub(super) fn common_earth(mut earths: impl Iterator<Item = Earth>) -> Result<Earth, MethodError> {
    let first = earths.next().unwrap_or_default();
    match earths.find(|&earth| earth != first) {
        None => Ok(first),
        Some(other) => Err(MethodError::Invalid(format!(
            "shapes on {first:?} and on {other:?} are mixed; make all from one Earth"
        ))),
    }
}
