//! The units of a scene's lengths and areas.

use geom_core::{Earth, Length, Message, Unit};

/// The units that an analysis gives its lengths and areas in: those of the coordinates in the
/// plane, kilometres on the Earth, and radians on the unit sphere.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Units {
    /// None in the plane.
    pub(crate) earth: Option<Earth>,
    /// The unit of x and y, if an input names it.
    pub(crate) coordinates: Option<Unit>,
}

impl Units {
    /// The name of the unit of area: `square units`, `km2` or `sr`.
    pub fn area_name(self) -> &'static str {
        self.choose(["square units", "km2", "sr"])
    }

    /// Its symbol for people. In the plane it is empty.
    pub fn area_symbol(self) -> &'static str {
        self.choose(["", "km²", "sr"])
    }

    /// The symbol of the unit of length. In the plane it is empty.
    pub fn length_symbol(self) -> &'static str {
        self.choose(["", "km", "rad"])
    }

    /// The unit of x and y in the plane, if an input names it.
    pub fn coordinate_unit(self) -> Option<Unit> {
        self.coordinates.filter(|_| self.earth.is_none())
    }

    /// Names for the columns of a table of circles, by which it is read back as it was meant.
    pub fn circle_columns(self) -> [&'static str; 3] {
        self.choose([["x", "y", "r"], ["lon", "lat", "radius_km"], ["lon", "lat", "radius_rad"]])
    }

    /// A number in these units, as a length.
    pub fn length(self, value: f64) -> Length {
        Length::new(value, self.choose([None, Some(Unit::KM), Unit::named("rad")]))
    }

    fn choose<T>(self, [plane, earth, unit_sphere]: [T; 3]) -> T {
        match self.earth {
            None => plane,
            Some(Earth::Unit) => unit_sphere,
            Some(_) => earth,
        }
    }

    /// A radius as a number in these units.
    ///
    /// # Errors
    /// It has no unit where it needs one, or one that cannot be converted.
    pub fn radius(self, radius: Length) -> Result<f64, Message> {
        match self.earth {
            Some(earth) => radius.radius_on(earth),
            // Coordinates that name no unit may well be metres, but hardly any other unit.
            None if self.coordinates.is_none() && radius.unit.is_some_and(|own| own != Unit::M) => {
                Err(Message::new("the radius has a unit, but x and y have none").with_advice(
                    "name their system with {crs}, give it bare in their unit, or say that they are degrees: with \
                     {lon_lat=x,y} for a table, and with {earth=wgs84} for a region alone",
                ))
            }
            None => Ok(radius.in_plane(self.coordinates)),
        }
    }
}

/// The length that a scene's tolerances go by: the median of the radii above zero.
pub(crate) fn median_radius(mut radii: Vec<f64>) -> Option<f64> {
    radii.retain(|&radius| radius > 0.0);
    let middle = radii.len() / 2;
    (!radii.is_empty()).then(|| *radii.select_nth_unstable_by(middle, f64::total_cmp).1)
}
