//! GPX: waypoints with their names. Tracks and routes are lines.

use std::path::Path;

use geom_core::{Edges, Point};

use super::xml;
use crate::feature::{Collection, Feature};
use crate::table::Spot;
use crate::{Crs, FileError};

pub(super) fn read(path: &Path, text: &str) -> Result<Collection, FileError> {
    let mut collection = Collection::new(path, "GPX", Edges::Straight);
    collection.summary.crs = Some(Crs::wgs84());
    let mut fields = Vec::new();
    xml::walk(path, text, |element, open| match element.name.as_str() {
        "wpt" => {
            let number = |name| element.attribute(name)?.trim().parse().ok();
            let point = number("lon").zip(number("lat")).map(|(lon, lat)| Point::new(lon, lat));
            collection.features.push(Feature {
                fields: std::mem::take(&mut fields),
                points: point.into_iter().collect(),
                spot: Spot::Line(element.line),
                fault: point
                    .is_none()
                    .then(|| "the waypoint has no numbers for `lat` and `lon`; correct it".into()),
                ..Feature::default()
            });
        }
        "trk" | "rte" => collection.features.push(Feature { lines: 1, ..Feature::default() }),
        _ if open.iter().any(|outer| outer.name == "wpt") && !element.text.trim().is_empty() => {
            fields.push((element.name, element.text.trim().to_owned()));
        }
        _ => {}
    })?;
    Ok(collection)
}
