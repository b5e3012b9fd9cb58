//! How a file was read.

use std::fmt;
use std::path::{Path, PathBuf};

use geom_core::{Edges, Length, Space, Unit};

use crate::Crs;
use crate::text::{exact, excerpt};

/// How a file was read. It prints as one line for people.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Summary {
    /// The file's name.
    pub path: PathBuf,
    /// Such as `CSV` or `GeoPackage`.
    pub format: &'static str,
    /// The sheet, layer or member of an archive that was read, if it has a name.
    pub layer: Option<String>,
    /// How many rows were used, or features, or corners of a table of vertices.
    pub rows: usize,
    /// How many were left out for want of a usable position or radius.
    pub skipped_rows: usize,
    /// Each role, such as `lon` or `radius`, with the name of its column.
    pub columns: Vec<(&'static str, String)>,
    /// The radius of all rows, if no column gave it.
    pub radius: Option<Length>,
    /// The unit of the radii, if they have one.
    pub radius_unit: Option<Unit>,
    /// Whether a column gave the radii only because of a name that has other meanings, such as `range`.
    #[doc(hidden)]
    pub has_vague_radii: bool,
    /// The unit of x and y, if it is known.
    pub coordinate_unit: Option<Unit>,
    /// The system that it names or was given.
    pub crs: Option<Crs>,
    /// Where its coordinates were taken to lie.
    pub space: Space,
    /// The way that its polygons' edges take on the Earth. Straight ones are so in its own system.
    pub edges: Option<Edges>,
    /// What `rows` counts.
    pub(crate) noun: &'static str,
}

impl Summary {
    pub(crate) fn new(path: &Path, format: &'static str) -> Self {
        Self {
            path: path.into(),
            format,
            layer: None,
            rows: 0,
            skipped_rows: 0,
            columns: Vec::new(),
            radius: None,
            radius_unit: None,
            has_vague_radii: false,
            coordinate_unit: None,
            crs: None,
            space: Space::Plane,
            edges: None,
            noun: "row",
        }
    }
}

/// A count with its noun, such as `1 row` or `2 rows`.
pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

impl fmt::Display for Summary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let layer =
            self.layer.as_ref().map_or_else(String::new, |name| format!(" `{}`", excerpt(name)));
        write!(
            f,
            "{}: {}{layer}, {}",
            self.path.display(),
            self.format,
            counted(self.rows, self.noun)
        )?;
        if self.skipped_rows > 0 {
            write!(f, " and {} skipped", self.skipped_rows)?;
        }
        let in_unit = |unit: Option<Unit>| {
            unit.map_or_else(String::new, |unit| format!(" in {}", unit.symbol()))
        };
        let column = |(role, name): &(&str, String)| {
            let name = if role == name { name.clone() } else { format!("{role} = `{name}`") };
            name + &in_unit(self.radius_unit.filter(|_| *role == "radius"))
        };
        let given = self.radius.map(|radius| {
            let unit =
                self.radius_unit.map_or_else(String::new, |unit| format!(" {}", unit.symbol()));
            format!("radius {}{unit}", exact(radius.value))
        });
        let columns: Vec<String> = self.columns.iter().map(column).chain(given).collect();
        if !columns.is_empty() {
            write!(f, "; {}", columns.join(", "))?;
        }
        match (&self.crs, self.space) {
            (Some(crs), Space::Earth) => write!(f, "; {crs}")?,
            (Some(crs), Space::Plane) => {
                write!(f, "; the plane of {crs}{}", in_unit(self.coordinate_unit))?
            }
            (None, Space::Earth) => write!(f, "; degrees")?,
            (None, Space::Plane) => write!(f, "; the plane{}", in_unit(self.coordinate_unit))?,
        }
        self.edges.map_or(Ok(()), |edges| write!(f, ", {} edges", edges.name()))
    }
}
