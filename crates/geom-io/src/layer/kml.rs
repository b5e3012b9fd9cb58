//! KML: placemarks with their names and extended data, always in longitude and latitude.

use kml::Kml;
use kml::types::Element;

use super::formats::MOST_NESTING;
use super::{Feature, Layer};
use crate::crs::Crs;
use crate::{FileError, Source};

pub(super) fn read(text: &str, layer: &mut Layer) -> Result<(), FileError> {
    if depth(text) > MOST_NESTING {
        return Err(layer
            .error(format!("elements nest more than {MOST_NESTING} deep; flatten the folders")));
    }
    layer.crs = Some(Crs::wgs84());
    let source = Source::from_bytes(&layer.path, []);
    source.parse("KML file", || add(text.parse()?, &mut layer.features))
}

/// The deepest nesting of elements, outside comments and character data.
fn depth(mut text: &str) -> usize {
    let (mut depth, mut deepest) = (0usize, 0);
    while let Some((_, tag)) = text.split_once('<') {
        let end = if tag.starts_with("![CDATA[") {
            "]]>"
        } else if tag.starts_with("!--") {
            "-->"
        } else {
            ">"
        };
        let (tag, rest) = tag.split_once(end).unwrap_or((tag, ""));
        match tag.chars().next() {
            Some('/') => depth = depth.saturating_sub(1),
            Some('!' | '?') => {}
            _ => depth += usize::from(!tag.ends_with('/')),
        }
        (deepest, text) = (deepest.max(depth), rest);
    }
    deepest
}

fn add(element: Kml, features: &mut Vec<Feature>) -> Result<(), kml::Error> {
    let mut feature = Feature::default();
    match element {
        Kml::KmlDocument(kml::KmlDocument { elements, .. })
        | Kml::Document { elements, .. }
        | Kml::Folder(kml::types::Folder { elements, .. }) => {
            return elements.into_iter().try_for_each(|element| add(element, features));
        }
        Kml::Placemark(placemark) => {
            placemark.children.iter().for_each(|child| data(child, &mut feature.fields));
            feature.fields.extend(placemark.name.map(|name| ("name".into(), name)));
            placemark
                .geometry
                .map(geo_types::Geometry::try_from)
                .transpose()?
                .iter()
                .for_each(|shape| feature.add(shape));
        }
        Kml::Polygon(polygon) => feature.add(&geo_types::Polygon::from(polygon).into()),
        _ => return Ok(()),
    }
    features.push(feature);
    Ok(())
}

fn data(element: &Element, fields: &mut Vec<(String, String)>) {
    match (element.name.as_str(), element.attrs.get("name")) {
        ("Data" | "SimpleData", Some(name)) => {
            let value =
                element.children.iter().find(|child| child.name == "value").unwrap_or(element);
            fields.push((name.clone(), value.content.clone().unwrap_or_default()));
        }
        _ => element.children.iter().for_each(|child| data(child, fields)),
    }
}
