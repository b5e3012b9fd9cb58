//! Projections and their parameters as EPSG, GDAL and Esri name them, in PROJ's terms.

use std::collections::BTreeMap;

use super::definition::Projection;
use super::registry::key;

/// Each PROJ parameter's other names, as [`key`] spells them.
const PARAMETERS: [(&str, &[&str]); 14] = [
    ("x_0", &["falseeasting", "eastingatfalseorigin", "eastingatprojectioncentre"]),
    ("y_0", &["falsenorthing", "northingatfalseorigin", "northingatprojectioncentre"]),
    (
        "lat_0",
        &[
            "latitudeoforigin",
            "latitudeofcenter",
            "latitudeofnaturalorigin",
            "latitudeoffalseorigin",
            "latitudeofprojectioncentre",
        ],
    ),
    (
        "lon_0",
        &[
            "centralmeridian",
            "longitudeofcenter",
            "longitudeoforigin",
            "longitudeofnaturalorigin",
            "longitudeoffalseorigin",
            "longitudeofprojectioncentre",
        ],
    ),
    (
        "lat_1",
        &["standardparallel1", "latitudeof1ststandardparallel", "latitudeofstandardparallel"],
    ),
    ("lat_2", &["standardparallel2", "latitudeof2ndstandardparallel"]),
    (
        "k",
        &[
            "scalefactor",
            "scalefactoratnaturalorigin",
            "scalefactoroninitialline",
            "scalefactoratprojectioncentre",
            "scalefactoronpseudostandardparallel",
            "ellipsoidscalingfactor",
        ],
    ),
    (
        "alpha",
        &["azimuth", "azimuthofinitialline", "azimuthatprojectioncentre", "colatitudeofconeaxis"],
    ),
    ("gamma", &["rectifiedgridangle", "anglefromrectifiedtoskewgrid", "xyplanerotation"]),
    // These four are not PROJ's, and are taken out before it sees the rest.
    ("x_scale", &["xscale"]),
    ("y_scale", &["yscale"]),
    ("sphere_type", &["auxiliaryspheretype"]),
    ("pseudo", &["pseudostandardparallel1", "latitudeofpseudostandardparallel"]),
    ("h", &["satelliteheight"]),
];

/// The methods whose parameters PROJ takes as they are.
const PLAIN: [(&str, &[&str]); 17] = [
    ("aea", &["albers", "albersconicequalarea", "albersequalarea"]),
    ("aeqd", &["azimuthalequidistant", "modifiedazimuthalequidistant"]),
    ("cass", &["cassini", "cassinisoldner"]),
    ("eqdc", &["equidistantconic"]),
    ("eqearth", &["equalearth"]),
    ("gnom", &["gnomonic"]),
    ("laea", &["lambertazimuthalequalarea"]),
    ("mill", &["millercylindrical"]),
    ("moll", &["mollweide"]),
    ("ortho", &["orthographic"]),
    ("poly", &["polyconic", "americanpolyconic"]),
    ("robin", &["robinson"]),
    ("sinu", &["sinusoidal"]),
    ("somerc", &["swissobliquecylindrical"]),
    ("stere", &["stereographic", "polarstereographicvarianta"]),
    ("sterea", &["obliquestereographic", "doublestereographic"]),
    ("webmerc", &["popularvisualisationpseudomercator"]),
];

/// What a parameter measures.
pub(super) enum Measure {
    Length,
    Angle,
    Ratio,
}

/// Values in metres and degrees, by PROJ's names.
#[derive(Default)]
pub(super) struct Parameters(BTreeMap<&'static str, f64>);

impl Parameters {
    /// Adds a parameter, whose `value` depends on what it measures. None if it is not known.
    pub(super) fn add(&mut self, name: &str, value: impl Fn(Measure) -> Option<f64>) -> Option<()> {
        let name = PARAMETERS.iter().find(|entry| entry.1.contains(&key(name).as_str()))?.0;
        let measure = match name {
            "x_0" | "y_0" | "h" => Measure::Length,
            "k" | "x_scale" | "y_scale" | "sphere_type" => Measure::Ratio,
            _ => Measure::Angle,
        };
        self.0.insert(name, value(measure)?);
        Some(())
    }

    fn get(&self, name: &str) -> Option<f64> {
        self.0.get(name).copied()
    }

    fn rename(&mut self, from: &str, to: &'static str) {
        let value = self.0.remove(from);
        self.0.extend(value.map(|value| (to, value)));
    }

    /// The projection of this method. `axes` are PROJ's letters for them, if the text gives any.
    pub(super) fn projection(mut self, method: &str, axes: Option<String>) -> Projection {
        let mut usual_axes = "enu";
        let words = self.adapt(&key(method), &mut usual_axes);
        let is_adapted =
            |name: &&str| !["x_scale", "y_scale", "sphere_type", "pseudo"].contains(name);
        let Some(words) = words.filter(|_| self.0.keys().all(is_adapted)) else {
            return Projection::unknown_method(method);
        };
        let axes = axes.unwrap_or_else(|| usual_axes.into());
        let values: String =
            self.0.iter().map(|(name, value)| format!(" +{name}={value}")).collect();
        Projection::Parameters(format!("+proj={words} +axis={axes}{values}"))
    }

    /// Makes the parameters those of PROJ's method, and returns its name with any switches.
    fn adapt(&mut self, method: &str, axes: &mut &'static str) -> Option<&'static str> {
        Some(match method {
            "transversemercator"
            | "gausskruger"
            | "transversemercatorcomplex"
            | "transversemercator3d" => {
                // Esri turns the axes about with a negative scale.
                if let Some(scale) = self.get("k").filter(|&scale| scale < 0.0) {
                    self.0.insert("k", -scale);
                    self.0
                        .iter_mut()
                        .filter(|entry| ["x_0", "y_0"].contains(entry.0))
                        .for_each(|entry| *entry.1 *= -1.0);
                    *axes = "wsu";
                }
                "tmerc"
            }
            "transversemercatorsouthorientated" => {
                *axes = "wsu";
                "tmerc"
            }
            "lambertconformalconic"
            | "lambertconformalconic1sp"
            | "lambertconformalconic2sp"
            | "lambertconicconformal1sp"
            | "lambertconicconformal2sp"
            | "lambertconicconformal2spmichigan" => {
                let origin = self.get("lat_0").unwrap_or_default();
                self.0.entry("lat_1").or_insert(origin);
                "lcc"
            }
            "mercatorauxiliarysphere" => {
                (self.0.remove("sphere_type").unwrap_or_default() == 0.0).then_some("webmerc")?
            }
            "mercator" | "mercator1sp" | "mercator2sp" | "mercatorvarianta"
            | "mercatorvariantb" => {
                self.rename("lat_0", "lat_ts");
                self.rename("lat_1", "lat_ts");
                self.0.retain(|&name, value| name != "lat_ts" || *value != 0.0);
                "merc"
            }
            "polarstereographic"
            | "polarstereographicvariantb"
            | "stereographicnorthpole"
            | "stereographicsouthpole" => {
                let parallel = self.0.remove("lat_1").or(self.get("lat_0"))?;
                self.0.extend([("lat_0", 90f64.copysign(parallel)), ("lat_ts", parallel)]);
                "stere"
            }
            "cylindricalequalarea" | "lambertcylindricalequalarea" | "behrmann" => {
                self.0.extend((method == "behrmann").then_some(("lat_1", 30.0)));
                self.rename("lat_1", "lat_ts");
                "cea"
            }
            "equidistantcylindrical" | "equirectangular" | "platecarree" => {
                self.rename("lat_1", "lat_ts");
                "eqc"
            }
            "hotineobliquemercator"
            | "hotineobliquemercatorvarianta"
            | "hotineobliquemercatorazimuthnaturalorigin"
            | "rectifiedskeworthomorphicnaturalorigin" => {
                self.rename("lon_0", "lonc");
                "omerc +no_uoff"
            }
            "hotineobliquemercatorvariantb"
            | "hotineobliquemercatorazimuthcenter"
            | "obliquemercator"
            | "rectifiedskeworthomorphiccenter" => {
                if self.get("alpha") == Some(90.0)
                    && self.get("gamma").is_none_or(|angle| angle == 90.0)
                {
                    return Some("somerc");
                }
                self.rename("lon_0", "lonc");
                "omerc"
            }
            "krovak" | "krovaknorthorientated" => {
                self.0.remove("pseudo");
                match ["x_scale", "y_scale", "gamma"].map(|name| self.0.remove(name)) {
                    [Some(1.0), Some(1.0), Some(0.0)] => *axes = "swu",
                    [Some(-1.0), Some(1.0), Some(90.0)] | [None, None, None] => {}
                    _ => return None,
                }
                "krovak"
            }
            _ => PLAIN.iter().find(|entry| entry.1.contains(&method))?.0,
        })
    }
}
