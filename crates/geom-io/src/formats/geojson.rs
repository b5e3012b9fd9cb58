//! GeoJSON: a collection, a feature, a bare geometry, or several of these in a list or one after
//! another.

use std::path::Path;

use geojson::{GeoJson, GeometryValue, JsonObject, Position};
use geom_core::{Edges, Point};
use serde::de::DeserializeOwned;
use serde_json::{Deserializer, Value};

use super::json;
use crate::FileError;
use crate::feature::{Collection, Feature, from_rings};
use crate::table::cell;

pub(crate) const FORMAT: &str = "GeoJSON";
const TYPES: [&str; 9] = [
    "FeatureCollection",
    "Feature",
    "Point",
    "MultiPoint",
    "LineString",
    "MultiLineString",
    "Polygon",
    "MultiPolygon",
    "GeometryCollection",
];

/// Whether the first object in JSON has a type of GeoJSON. One that cannot be read counts if it
/// speaks of features.
pub(super) fn is_geojson(text: &str) -> bool {
    #[derive(serde::Deserialize)]
    struct Typed {
        r#type: Option<Value>,
        features: Option<serde::de::IgnoredAny>,
    }
    let text = text.trim_start().trim_start_matches('[');
    if text[..text.floor_char_boundary(40)].contains("\"FeatureCollection\"") {
        return true;
    }
    match Deserializer::from_str(text).into_iter::<Typed>().next() {
        Some(Ok(Typed { r#type: Some(Value::String(name)), .. })) => {
            TYPES.iter().any(|own| own.eq_ignore_ascii_case(&name))
        }
        Some(Ok(first)) => first.features.is_some() && text.contains("\"coordinates\""),
        _ => text.contains("\"Feature") || text.contains("\"coordinates\""),
    }
}

pub(super) fn read(path: &Path, text: &str) -> Result<Collection, FileError> {
    let mut collection = Collection::new(path, FORMAT, Edges::Straight);
    let documents = documents::<GeoJson>(text).or_else(|strict| {
        // The library refuses what RFC 7946 allows, so a second try goes the slow way.
        let mended = |mut value: Value| {
            mend(&mut value);
            serde_json::from_value(value).ok()
        };
        let values = strict.is_data().then(|| documents::<Value>(text)).transpose()?;
        values.and_then(|values| values.into_iter().map(mended).collect()).ok_or(strict)
    });
    for document in documents.map_err(|error| json::error(path, FORMAT, &error))? {
        add(&mut collection, document).map_err(|cause| FileError::new(path, cause))?;
    }
    Ok(collection)
}

fn documents<T: DeserializeOwned>(text: &str) -> serde_json::Result<Vec<T>> {
    if text.trim_start().starts_with('[') {
        serde_json::from_str(text)
    } else {
        Deserializer::from_str(text).into_iter().collect()
    }
}

/// Makes null of a geometry that holds no number, and adds the members that a feature leaves out.
fn mend(value: &mut Value) {
    fn is_blank(value: &Value) -> bool {
        value.as_array().map_or(value.is_null() || value == "", |items| items.iter().all(is_blank))
    }
    let is_empty =
        |geometry: &Value| is_blank(&geometry["coordinates"]) && geometry["geometries"].is_null();
    if value["type"] == "Feature" {
        value["properties"] = Some(value["properties"].take()).filter(Value::is_object).into();
        value["geometry"] = Some(value["geometry"].take()).filter(|own| !is_empty(own)).into();
        mend(&mut value["geometry"]);
    } else if let Some(parts) = value.get_mut("geometries").and_then(Value::as_array_mut) {
        parts.retain(|part| !is_empty(part));
        parts.iter_mut().for_each(mend);
    } else if let Some(features) = value.get_mut("features").and_then(Value::as_array_mut) {
        features.iter_mut().for_each(mend);
    }
}

/// The geometry in a table's cell.
pub(super) fn feature_in(cell: &str, collection: &mut Collection) -> Result<Feature, String> {
    let invalid = |error| format!("its geometry is not valid GeoJSON ({error}); correct it");
    // Python prints a dictionary with single quotes, and Shapely's has tuples.
    let cell = if cell.contains('"') {
        cell.into()
    } else {
        cell.replace('\'', "\"").replace('(', "[").replace(",)", "]").replace(')', "]")
    };
    let geometry: geojson::Geometry = serde_json::from_str(&cell).map_err(invalid)?;
    name_system(collection, geometry.foreign_members.as_ref())?;
    Ok(with_geometry(Some(geometry)))
}

/// Notes the member `crs`, which GeoJSON had before RFC 7946.
fn name_system(collection: &mut Collection, members: Option<&JsonObject>) -> Result<(), String> {
    let Some(crs) = members.and_then(|members| members.get("crs")).filter(|crs| !crs.is_null())
    else {
        return Ok(());
    };
    let named = ["name", "code", "urn", "href"]
        .into_iter()
        .find_map(|key| crs["properties"].get(key))
        .unwrap_or(crs);
    collection.name_system(&named.as_str().map_or_else(|| named.to_string(), str::to_owned))
}

fn add(collection: &mut Collection, document: GeoJson) -> Result<(), String> {
    match document {
        GeoJson::Geometry(geometry) => {
            name_system(collection, geometry.foreign_members.as_ref())?;
            collection.features.push(with_geometry(Some(geometry)));
        }
        GeoJson::Feature(feature) => {
            name_system(collection, feature.foreign_members.as_ref())?;
            name_system(
                collection,
                feature.geometry.as_ref().and_then(|own| own.foreign_members.as_ref()),
            )?;
            let typed = |value: Value| match value {
                Value::String(text) => text,
                Value::Null => String::new(),
                Value::Number(number) => cell::from_digits(number),
                other => other.to_string(),
            };
            let mut fields: Vec<_> = feature
                .properties
                .into_iter()
                .flatten()
                .map(|(name, value)| (name, typed(value)))
                .collect();
            if let Some(id) = feature.id.filter(|_| !fields.iter().any(|field| field.0 == "id")) {
                fields.push(("id".into(), typed(serde_json::json!(id))));
            }
            collection.features.push(Feature { fields, ..with_geometry(feature.geometry) });
        }
        GeoJson::FeatureCollection(all) => {
            name_system(collection, all.foreign_members.as_ref())?;
            all.features.into_iter().try_for_each(|feature| add(collection, feature.into()))?;
        }
    }
    Ok(())
}

fn with_geometry(geometry: Option<geojson::Geometry>) -> Feature {
    let mut feature = Feature::default();
    if geometry.is_some_and(|geometry| add_geometry(&mut feature, &geometry.value).is_none()) {
        feature.fault =
            Some("it has a position with fewer than two numbers; give each an x and a y".into());
    }
    feature
}

fn add_geometry(feature: &mut Feature, geometry: &GeometryValue) -> Option<()> {
    use GeometryValue as Shape;
    let point =
        |position: &Position| position.as_slice().first_chunk::<2>().map(|&xy| Point::from(xy));
    let points =
        |positions: &Vec<Position>| positions.iter().map(point).collect::<Option<Vec<_>>>();
    let polygon = |rings: &Vec<Vec<Position>>| {
        rings.iter().map(points).collect::<Option<Vec<_>>>().map(from_rings)
    };
    match geometry {
        Shape::Point { coordinates } => feature.points.push(point(coordinates)?),
        Shape::MultiPoint { coordinates } => feature.points.extend(points(coordinates)?),
        Shape::Polygon { coordinates } => feature.add_polygon(polygon(coordinates)?),
        Shape::MultiPolygon { coordinates } => coordinates
            .iter()
            .try_for_each(|rings| polygon(rings).map(|own| feature.add_polygon(own)))?,
        Shape::LineString { .. } | Shape::MultiLineString { .. } => feature.lines += 1,
        Shape::GeometryCollection { geometries } => {
            geometries.iter().try_for_each(|part| add_geometry(feature, &part.value))?
        }
    }
    Some(())
}
