//! The points of a GIS layer as rows of circles.

use geom_core::{Warning, WarningKind};

use crate::layer::place_among;
use crate::summary::counted;
use crate::table::cell::Fault;
use crate::table::{Column, Names, Rows, SAMPLE, Spot, Style};
use crate::text::excerpt;
use crate::{FileError, Layer, Summary, TableOptions};

/// Each point with its radius, as `finish` checks it. Features with no point are left out.
///
/// The summary gains the columns and the radii's unit before `finish` first sees it.
pub(super) fn read(
    layer: &Layer,
    options: &TableOptions,
    summary: &mut Summary,
    warnings: &mut Vec<Warning>,
    finish: impl Fn(&Summary, [f64; 3]) -> Result<[f64; 3], Fault>,
) -> Result<Rows<3>, FileError> {
    let wrong = |message| FileError::from_message(layer.path(), message);
    let lines: usize = layer.features().map(|own| own.0.lines).sum();
    let areas: usize = layer.features().map(|own| own.0.polygons.len() + own.0.curved.len()).sum();
    let others: Vec<String> = [(lines, "line"), (areas, "polygon")]
        .into_iter()
        .filter(|own| own.0 > 0)
        .map(|(count, noun)| counted(count, noun))
        .collect();
    if !others.is_empty() {
        let others = others.join(" and ");
        if layer.features().all(|own| own.0.points.is_empty()) {
            return Err(layer.error(format!("it has no point, only {others}; give points as centres, such as their centroids or vertices")));
        }
        warnings.push(Warning::new(
            WarningKind::Unused,
            layer.error(format!("left out {others}, as only points are centres")),
        ));
    }

    let field_names = layer.field_names();
    let names = Names::new(&field_names);
    let ((mut radius, unused), id) =
        (names.radius(options).map_err(wrong)?, names.id(options, "").map_err(wrong)?);
    let fields = options
        .fields
        .iter()
        .map(|name| place_among(name, &field_names))
        .collect::<Result<Vec<_>, _>>()
        .map_err(wrong)?;
    let read: Vec<usize> =
        radius.iter().flat_map(Column::places).chain(id).chain(fields.iter().copied()).collect();
    let cells = |feature: &'_ crate::feature::Feature| -> Vec<String> {
        let mut cells = vec![String::new(); read.iter().max().map_or(0, |last| last + 1)];
        read.iter()
            .for_each(|&place| cells[place] = feature.field(&field_names[place]).trim().into());
        cells
    };
    let sample: Vec<_> = layer
        .features()
        .filter(|own| !own.0.points.is_empty())
        .take(SAMPLE)
        .map(|own| cells(own.0))
        .collect();
    let mut style = Style::find(options.decimal, b',', &[]);
    let warning = |(kind, doubt)| Warning::new(kind, wrong(doubt));
    warnings.extend(unused.map(warning));
    if let Some(column) = &mut radius {
        style = Style::find(
            options.decimal,
            b',',
            &sample.iter().map(|row| row[column.place].as_str()).collect::<Vec<_>>(),
        );
        warnings.extend(column.settle(&sample, options.radius_unit).into_iter().map(warning));
        summary.columns.push(("radius", column.name.clone()));
    }
    summary.columns.extend(id.map(|place| ("id", excerpt(&field_names[place]))));
    super::note_radius(summary, radius.as_ref(), options);

    let mut rows = Rows::new(options);
    for (feature, passed_over) in layer.features() {
        (0..passed_over).for_each(|_| rows.pass());
        let cells = cells(feature);
        let circles = || -> Result<Vec<[f64; 3]>, Fault> {
            if let Some(fault) = &feature.fault {
                return Err(fault.as_str().into());
            } else if feature.points.is_empty() {
                let is_other = feature.has_area() || feature.lines > 0;
                return if is_other {
                    Ok(Vec::new())
                } else {
                    Err("it has no geometry; give it a point".into())
                };
            }
            let radius = radius.as_ref().map_or(Ok(0.0), |column| column.value(&cells, style))?;
            feature.points.iter().map(|point| finish(summary, [point.x, point.y, radius])).collect()
        };
        match circles() {
            Ok(circles) => {
                if let Spot::Position(position) = feature.spot {
                    rows.positions.extend(circles.iter().map(|_| position));
                }
                circles.into_iter().for_each(|circle| rows.push(circle, &cells, id, &fields))
            }
            Err(fault) => rows
                .skip(fault, Some(options.skip_invalid), || feature.spot)
                .map_err(|message| feature.spot.error(layer.path(), message))?,
        }
    }
    warnings.extend(rows.warnings(layer.path())?);
    Ok(rows)
}
