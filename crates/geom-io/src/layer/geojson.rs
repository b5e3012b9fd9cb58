//! GeoJSON: a collection, a feature, a bare geometry, or several of these one after another.

use geojson::{GeoJson, Geometry};
use serde_json::Value;

use super::{Feature, Layer};
use crate::FileError;
use crate::crs::Crs;

pub(super) fn read(text: &str, layer: &mut Layer) -> Result<(), FileError> {
    layer.is_geojson = true;
    for document in serde_json::Deserializer::from_str(text).into_iter::<GeoJson>() {
        let document = document.map_err(|error| {
            let message =
                format!("this is not valid GeoJSON: {error}; mend it, or export it again");
            layer.error(message).at_line(Some(error.line()).filter(|&line| line > 0))
        })?;
        let members = match &document {
            GeoJson::Geometry(geometry) => &geometry.foreign_members,
            GeoJson::Feature(feature) => &feature.foreign_members,
            GeoJson::FeatureCollection(collection) => &collection.foreign_members,
        };
        // The member that GeoJSON had before RFC 7946.
        if let Some(crs) =
            members.as_ref().and_then(|members| members.get("crs")).filter(|crs| !crs.is_null())
        {
            let name = &crs["properties"];
            layer.crs = Some(Crs::named(
                &name["name"].as_str().map_or_else(|| name["code"].to_string(), str::to_owned),
            ));
        }
        match document {
            GeoJson::Geometry(geometry) => add(layer, Some(geometry), Vec::new())?,
            GeoJson::Feature(feature) => add_feature(layer, feature)?,
            GeoJson::FeatureCollection(collection) => {
                collection
                    .features
                    .into_iter()
                    .try_for_each(|feature| add_feature(layer, feature))?;
            }
        }
    }
    Ok(())
}

fn add_feature(layer: &mut Layer, feature: geojson::Feature) -> Result<(), FileError> {
    let text = |value: Value| match value {
        Value::String(text) => text,
        Value::Null => String::new(),
        other => other.to_string(),
    };
    let mut fields: Vec<_> =
        feature.properties.into_iter().flatten().map(|(name, value)| (name, text(value))).collect();
    if let Some(id) = feature.id.filter(|_| !fields.iter().any(|field| field.0 == "id")) {
        fields.push(("id".into(), text(serde_json::json!(id))));
    }
    add(layer, feature.geometry, fields)
}

fn add(
    layer: &mut Layer,
    geometry: Option<Geometry>,
    fields: Vec<(String, String)>,
) -> Result<(), FileError> {
    let mut feature = Feature { fields, ..Feature::default() };
    if let Some(geometry) = geometry {
        add_geometry(&mut feature, &geometry.value).ok_or_else(|| {
            let number = layer.features.len() + 1;
            layer.error(format!(
                "feature {number} has a position with fewer than two numbers; give each an x and \
                 a y"
            ))
        })?;
    }
    layer.features.push(feature);
    Ok(())
}

fn add_geometry(feature: &mut Feature, geometry: &geojson::GeometryValue) -> Option<()> {
    use geojson::GeometryValue as Shape;
    let point = |position: &geojson::Position| {
        position.as_slice().first_chunk::<2>().map(|&xy| geom_core::Point::from(xy))
    };
    let points = |positions: &Vec<geojson::Position>| {
        positions.iter().map(point).collect::<Option<Vec<_>>>()
    };
    let polygon = |rings: &Vec<Vec<geojson::Position>>| {
        rings.iter().try_fold(geom_core::Polygon::default(), |polygon, ring| {
            Some(polygon.with_hole(points(ring)?))
        })
    };
    match geometry {
        Shape::Point { coordinates } => feature.points.push(point(coordinates)?),
        Shape::MultiPoint { coordinates } => feature.points.extend(points(coordinates)?),
        Shape::Polygon { coordinates } => feature.polygons.push(polygon(coordinates)?),
        Shape::MultiPolygon { coordinates } => {
            feature.polygons.extend(coordinates.iter().map(polygon).collect::<Option<Vec<_>>>()?)
        }
        Shape::LineString { .. } | Shape::MultiLineString { .. } => feature.lines += 1,
        Shape::GeometryCollection { geometries } => {
            geometries.iter().try_for_each(|part| add_geometry(feature, &part.value))?
        }
    }
    Some(())
}
