//! Points and polygons with their counts.

use std::path::Path;

use geom_core::{Length, Message, Unit, Warning, WarningKind};

use super::{WeightFile, WeightOptions, WeightShapes, speaks_of_density};
use crate::formats::{self, Contents};
use crate::layer::place_among;
use crate::summary::counted;
use crate::table::{Style, Wanted};
use crate::text::excerpt;
use crate::{FileError, Layer, Sites, Source, Space, Summary, TableOptions};

/// The name under which each point of a layer is told how many its feature has. No file has it.
const POINTS: &str = "\0points";

impl Sites {
    /// For the points of weights, whether any feature has several.
    #[doc(hidden)]
    pub fn has_multipoints(&self) -> bool {
        (0..self.len()).any(|row| self.field(POINTS, row).is_some_and(|own| own != "1"))
    }
}

const LAYER: (&[&str], &str) = (&["sheet", "layer"], "choose with {weights_layer}");

/// The readers' advice names the settings of circles and regions. This names those of weights.
pub(super) fn for_weights(error: FileError) -> FileError {
    error.readvised(&[
        (
            &["xy", "lon_lat"],
            "name the two columns with {weights_columns}, and any projection with {weights_crs}",
        ),
        (&["crs", "region_crs"], "give its coordinate system with {weights_crs}"),
        LAYER,
    ])
}

pub(super) fn read_vectors(
    source: Source,
    options: &WeightOptions,
    space: Space,
) -> Result<WeightFile, FileError> {
    let (path, is_on_earth) = (source.path.clone(), space == Space::Earth);
    let wrong = |message: Message| FileError::from_message(&path, message);
    if options.band.is_some() {
        return Err(wrong(
            Message::new("it is no raster, and has no bands")
                .with_advice("choose its field with {weight_field}"),
        ));
    }
    // Points are read as circles of no radius, whose unit puts them on the Earth.
    let is_lon_lat = is_on_earth && options.crs.is_none();
    let mut table = TableOptions {
        radius: Some(Length::new(0.0, is_on_earth.then_some(Unit::M))),
        xy: options.columns.clone().filter(|_| !is_lon_lat),
        lon_lat: options.columns.clone().filter(|_| is_lon_lat),
        sheet: options.layer.clone(),
        decimal: options.decimal,
        crs: options.crs.clone(),
        skip_invalid: options.skip_invalid,
        fields: Vec::from_iter(options.field.clone()),
        ..TableOptions::default()
    };
    let mut contents = formats::read(source, Wanted::Circles, &table)?;
    let style = match contents {
        Contents::Features(collection) if collection.features.iter().any(|own| own.has_area()) => {
            return read_polygons(
                &Layer::of(collection, options.crs.as_ref(), &[], Wanted::Region)?,
                options,
                space,
            );
        }
        Contents::Features(_) => None,
        Contents::Table(ref table) => Some(table.style_of_text()),
    };
    let names = crate::sites::column_names(&contents);
    table.fields.clone_from(&names);
    if let Contents::Features(collection) = &mut contents {
        collection
            .features
            .iter_mut()
            .for_each(|own| own.fields.push((POINTS.into(), own.points.len().to_string())));
        table.fields.extend((!collection.features.is_empty()).then(|| POINTS.into()));
    }
    let sites = Sites::of(contents, &table)?;
    table.fields.retain(|name| name != POINTS);
    if sites.space() != space {
        return Err(wrong(if is_on_earth {
            Message::new("it has x and y, and the circles are on the Earth")
                .with_advice("give their system with {crs}")
        } else {
            Message::new("it has longitudes and latitudes, and the circles are in the plane").with_advice(
                "those need lon and lat or a known system, and a unit for the radius, a column's with {radius_unit}",
            )
        }));
    }
    let (mut summary, mut warnings) = (
        Summary { radius: None, radius_unit: None, ..sites.summary().clone() },
        sites.warning_values().to_vec(),
    );
    let counts = match &options.field {
        Some(field) => {
            let field = &table.fields[place_among(field, &table.fields).map_err(wrong)?];
            summary.columns.push(("weight", excerpt(field)));
            let cells: Vec<&str> =
                (0..sites.len()).map(|row| sites.field(field, row).unwrap_or_default()).collect();
            let place = |row| format!("row {} (`{}`)", sites.number(row), excerpt(&sites.id(row)));
            let counts = counts(&path, (field, &cells), style, options, place, &mut warnings)?;
            // The points of one feature share its count, as its polygons would.
            let sharers =
                |row| sites.field(POINTS, row).and_then(|own| own.parse().ok()).unwrap_or(1.0);
            counts.into_iter().enumerate().map(|(row, count)| count / sharers(row)).collect()
        }
        None => {
            warnings.extend(unused_count(&path, &names));
            vec![1.0; sites.len()]
        }
    };
    let points = sites.centers().zip(counts).collect();
    Ok(WeightFile {
        shapes: WeightShapes::Points(points, sites.into(), table.fields),
        summary,
        warnings: warnings.into_iter().map(|own| own.readvised(&[LAYER])).collect(),
        density_label: None,
    })
}

/// A warning that each point weighs 1, if a column looks like a count.
fn unused_count(path: &Path, names: &[String]) -> Option<Warning> {
    const COUNTS: [&str; 9] = [
        "pop",
        "people",
        "weight",
        "demand",
        "household",
        "jobs",
        "homes",
        "einwohner",
        "residents",
    ];
    let name =
        names.iter().find(|name| COUNTS.iter().any(|word| name.to_lowercase().contains(word)))?;
    let about = FileError::new(
        path,
        format!("each point weighs 1, and its column `{}` plays no part", excerpt(name)),
    );
    Some(Warning::new(
        WarningKind::Unused,
        about.with_advice("to count that, name it with {weight_field}"),
    ))
}

fn read_polygons(
    layer: &Layer,
    options: &WeightOptions,
    space: Space,
) -> Result<WeightFile, FileError> {
    let (path, names) = (layer.path(), layer.field_names());
    let Some(field) = &options.field else {
        let listed: Vec<String> = names.iter().take(20).map(|name| excerpt(name)).collect();
        return Err(layer
            .error(format!("its polygons need a count, and its fields are: {}", listed.join(", ")))
            .with_advice("choose one with {weight_field}"));
    };
    let field = &names
        [place_among(field, &names).map_err(|message| FileError::from_message(path, message))?];
    let mut warnings = layer.warning_values().to_vec();
    let cells: Vec<&str> = layer.features().map(|own| own.0.field(field).trim()).collect();
    let counts = counts(
        path,
        (field, &cells),
        None,
        options,
        |place| format!("feature {}", place + 1),
        &mut warnings,
    )?;
    let features: Vec<_> =
        layer.polygons_of_each(space, &mut warnings)?.into_iter().zip(counts).collect();
    let mut bare = features
        .iter()
        .enumerate()
        .filter(|(_, (polygons, count))| polygons.is_empty() && *count > 0.0);
    if let Some((place, _)) = bare.next() {
        let cause = format!(
            "{} with a count but no polygon, of which the first is feature {}",
            counted(1 + bare.count(), "feature"),
            place + 1
        );
        if !options.skip_invalid {
            return Err(layer
                .error(format!("it has {cause}"))
                .with_advice("{skip_invalid} leaves out such features"));
        }
        warnings.push(Warning::new(WarningKind::Unused, layer.error(format!("skipped {cause}"))));
    }
    let mut summary = layer.summary(space);
    summary.columns.push(("weight", excerpt(field)));
    Ok(WeightFile {
        shapes: WeightShapes::Polygons(features, layer.edges_of_groups()),
        summary,
        warnings: warnings.into_iter().map(|own| own.readvised(&[LAYER])).collect(),
        density_label: speaks_of_density(field).then(|| field.clone()),
    })
}

/// The counts in a field's cells. Those that may be skipped are 0. `place` names a cell's row.
fn counts(
    path: &Path,
    (field, cells): (&str, &[&str]),
    style: Option<Style>,
    options: &WeightOptions,
    place: impl Fn(usize) -> String,
    warnings: &mut Vec<Warning>,
) -> Result<Vec<f64>, FileError> {
    let is_text = style.is_some();
    let style = style
        .filter(|style| style.is_known())
        .unwrap_or_else(|| Style::find(options.decimal, b',', cells));
    let open = style.dot_in_doubt(cells).filter(|_| is_text);
    let grouped = || style.dot_for_thousands(cells).filter(|_| options.decimal.is_none());
    if let Some(cell) = open.or_else(grouped) {
        let advice = match open {
            Some(_) => "if it marks thousands, give {decimal=comma}",
            None => "if it marks thousands, take it out; if not, say {decimal=point}",
        };
        let about = FileError::new(
            path,
            format!(
                "`{}` is `{}`, where the dot is taken to mark decimals",
                excerpt(field),
                excerpt(cell)
            ),
        );
        warnings.push(Warning::new(WarningKind::Guessed, about.with_advice(advice)));
    }
    let (mut skipped, mut first) = (0, None);
    let count = |(row, cell): (usize, &&str)| match crate::table::count(field, cell, style) {
        Ok(count) => Ok(count),
        Err(crate::table::cell::Fault::Invalid(_)) if options.skip_invalid => {
            (skipped, first) = (skipped + 1, first.or(Some(row)));
            Ok(0.0)
        }
        Err(crate::table::cell::Fault::Invalid(cause)) => {
            Err(FileError::new(path, format!("{}: {cause}", place(row)))
                .with_advice("{skip_invalid} counts nothing for such rows"))
        }
        Err(fault) => Err(FileError::from_message(
            path,
            Message::from(fault).after(format!("{}: ", place(row))),
        )),
    };
    let counts = cells.iter().enumerate().map(count).collect::<Result<Vec<f64>, _>>()?;
    if let Some(row) = first {
        let cause = format!(
            "`{}` is empty or no number in {}, first in {}",
            excerpt(field),
            counted(skipped, "row"),
            place(row)
        );
        if skipped == cells.len() {
            return Err(FileError::new(path, cause)
                .with_advice("choose a field of numbers with {weight_field}"));
        }
        warnings.push(Warning::new(
            WarningKind::Unused,
            FileError::new(path, format!("{cause}; they are skipped")),
        ));
    }
    Ok(counts)
}
