//! The flags that say how to read files.

use std::path::Path;

use cover_analysis::{AnalysisBuilder, Polygons};
use geom_core::{Earth, Edges, InputError, Length, Unit};
use geom_io::{Crs, Decimal, LayerOptions, TableOptions};

use crate::front::{crs, unit};

#[derive(clap::Args)]
pub(super) struct TableArgs {
    /// The columns of x and y, by name or by number from 1
    #[arg(long, value_name = "X,Y", value_parser = two_names, conflicts_with = "lon_lat")]
    xy: Option<[String; 2]>,
    /// The columns of longitude and latitude
    #[arg(long, value_name = "LON,LAT", value_parser = two_names)]
    lon_lat: Option<[String; 2]>,
    /// The column of radii
    #[arg(long, value_name = "COLUMN")]
    radius_column: Option<String>,
    /// The unit of the radii, where --radius or the column's name does not give it: m, km, mi, nmi,
    /// ft, yd, deg or arcmin
    #[arg(long, value_name = "UNIT", value_parser = unit)]
    radius_unit: Option<Unit>,
    /// The column of ids
    #[arg(long, value_name = "COLUMN")]
    id_column: Option<String>,
    /// The sheet of a workbook, or the layer of a file of points
    #[arg(long, value_name = "NAME")]
    sheet: Option<String>,
    /// The decimal mark, where the file does not show it
    #[arg(long, value_name = "MARK", value_parser = ["point", "comma"])]
    decimal: Option<String>,
    /// Leave out rows with no usable position or radius, with a warning
    #[arg(long)]
    skip_invalid: bool,
    /// Keep the circles with this value; repeat it for more values or columns
    #[arg(long, value_name = "FIELD=VALUE", value_parser = super::solve::pair)]
    circles_where: Vec<(String, String)>,
    /// The circles' coordinate system, if their file names none: a code such as EPSG:27700, or a
    /// .prj file
    #[arg(long, value_name = "CODE", value_parser = crs)]
    crs: Option<Crs>,
}

pub(super) fn two_names(text: &str) -> Result<[String; 2], String> {
    let (first, second) =
        text.split_once(',').ok_or("give two columns with a comma between them")?;
    Ok([first, second].map(|name| name.trim().to_owned()))
}

impl TableArgs {
    /// The first flag that is given of those that only a file of circles can use, beside any weights.
    pub(super) fn needs_circles(&self, has_weights: bool) -> Option<&'static str> {
        let given = [
            ("--crs", self.crs.is_some()),
            ("--circles-where", !self.circles_where.is_empty()),
            ("--skip-invalid", self.skip_invalid && !has_weights),
        ];
        given.into_iter().find(|flag| flag.1).map(|flag| flag.0)
    }

    /// A radius from the command line, with `--radius-unit` if it has no unit of its own.
    pub(super) fn with_unit(&self, radius: Length) -> Length {
        radius.or_unit(self.radius_unit)
    }

    pub(super) fn options(&self, radius: Option<Length>) -> TableOptions {
        let mut options = TableOptions::default();
        (options.xy, options.lon_lat) = (self.xy.clone(), self.lon_lat.clone());
        (options.radius, options.radius_unit) = (radius, self.radius_unit);
        (options.crs, options.filters) = (self.crs.clone(), self.circles_where.clone());
        options.skip_invalid = self.skip_invalid;
        options.radius_column = self.radius_column.clone();
        (options.id_column, options.sheet) = (self.id_column.clone(), self.sheet.clone());
        options.decimal = self
            .decimal
            .as_ref()
            .map(|mark| if mark == "comma" { Decimal::Comma } else { Decimal::Point });
        options
    }
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum EarthName {
    /// The WGS84 ellipsoid; areas in km²
    Wgs84,
    /// A sphere of radius 6371.0088 km; areas in km²
    Sphere,
    /// The unit sphere; areas in steradians
    Unit,
}

#[derive(clap::Args)]
pub(super) struct EarthArgs {
    /// The surface that longitudes and latitudes lie on, wgs84 if not given; with no circles to go
    /// by, it also says that the region is on the Earth
    #[arg(long, value_enum, value_name = "MODEL")]
    earth: Option<EarthName>,
}

impl EarthArgs {
    /// Starts on an analysis on the surface that is named, if one is.
    pub(super) fn builder(&self) -> AnalysisBuilder {
        AnalysisBuilder::default().earth(self.earth.map(|name| match name {
            EarthName::Wgs84 => Earth::Wgs84,
            EarthName::Sphere => Earth::Sphere,
            EarthName::Unit => Earth::Unit,
        }))
    }
}

#[derive(clap::Args)]
pub(super) struct LayerArgs {
    /// Keep the region's features with this value; repeat it for more values or fields
    #[arg(long = "where", value_name = "FIELD=VALUE", value_parser = super::solve::pair, requires = "region")]
    filters: Vec<(String, String)>,
    /// The region's layer, in a file that has several
    #[arg(long, value_name = "NAME", requires = "region")]
    layer: Option<String>,
    /// The region's coordinate system, if its file names none: a code such as EPSG:27700, or a .prj
    /// file
    #[arg(long, value_name = "CODE", value_parser = crs, requires = "region")]
    region_crs: Option<Crs>,
    /// The region's edges on the Earth: straight in the file's own coordinates, or geodesic
    /// [default: geodesic for WKT and vertices in degrees, else straight]
    #[arg(long, value_name = "KIND", requires = "region")]
    edges: Option<Edges>,
}

impl LayerArgs {
    pub(super) fn read(&self, path: &Path) -> Result<Polygons, InputError> {
        let mut options = LayerOptions::default();
        (options.layer, options.filters) = (self.layer.clone(), self.filters.clone());
        (options.crs, options.edges) = (self.region_crs.clone(), self.edges);
        Polygons::read(path, &options)
    }
}
