//! Everything that is made from the rows: summaries, tests, tables, plots and the page.

mod chart;
mod claims;
mod curve;
mod effects;
mod merge;
mod metrics;
mod page;
mod plots;
mod selection;
mod sheet;
mod summaries;
mod tables;

use std::collections::HashSet;
use std::path::Path;

use geom_io::text::printable;
use geom_io::{FileError, write_atomically};

pub use merge::report;
pub(crate) use metrics::check_metrics;
pub(crate) use selection::Selection;

use crate::analysis::Data;
use crate::config::PlotKind;
use crate::document::{Fault, Places};
use crate::folder::SCENES;
use crate::manifest::Manifest;
use crate::plan::Plan;
use crate::trials::Trials;

/// Finds what can be found wrong with tables, plots and claims before any trial is run.
pub(crate) fn check(plan: &Plan) -> Result<(), Fault> {
    let config = &plan.config;
    check_names("tables", config.tables.iter().map(|table| &table.name))?;
    check_names("plots", config.plots.iter().map(|plot| &plot.name))?;
    each("tables", &config.tables, |table| tables::check(plan, table))?;
    each("plots", &config.plots, |plot| plots::check(plan, plot))?;
    each("claims", &config.claims, |claim| claims::check(plan, claim)).map(drop)
}

fn each<T, R>(
    key: &str,
    items: &[T],
    work: impl Fn(&T) -> Result<R, Fault>,
) -> Result<Vec<R>, Fault> {
    items
        .iter()
        .enumerate()
        .map(|(i, item)| work(item).map_err(|fault| fault.under(format!("{key}.{i}"))))
        .collect()
}

/// Names become names of files.
fn check_names<'a>(key: &str, names: impl Iterator<Item = &'a String>) -> Result<(), Fault> {
    let mut seen: HashSet<String> = ["claims", "failures"].map(str::to_owned).into();
    for (i, name) in names.enumerate() {
        let is_plain = !name.is_empty()
            && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '-' || c == '_');
        if !is_plain || !seen.insert(name.to_lowercase()) {
            let message = format!(
                "`{name}` cannot name a file; give a name of its own, of letters, digits and \
                 hyphens"
            );
            return Err(Fault::new(format!("{key}.{i}.name"), message));
        }
    }
    Ok(())
}

/// Writes every derived file, and returns the tables for a terminal.
pub(crate) fn write(
    folder: &Path,
    plan: &Plan,
    trials: &Trials,
    manifest: &Manifest,
    places: &Places,
) -> Result<String, FileError> {
    let data = Data::new(plan, trials, &manifest.defaults);
    write_atomically(&folder.join("summary.csv"), summaries::summary_csv(&data))?;
    write_atomically(&folder.join("tests.csv"), summaries::tests_csv(&data))?;

    let located = |fault| places.error(fault);
    let mut sheets = each("tables", &tables::wanted(plan), |table| tables::build(&data, table))
        .map_err(located)?;
    sheets.extend(claims::sheet(&data).map_err(located)?);
    // A table of the config's own that has this name keeps its file.
    let is_free =
        |own: &sheet::Sheet| plan.config.tables.iter().all(|table| table.name != own.name);
    sheets.extend(effects::sheet(&data).map(|own| {
        if is_free(&own) {
            own
        } else {
            sheet::Sheet { name: format!("{}.found", own.name), ..own }
        }
    }));
    sheets.extend(tables::failures(&data));
    for sheet in &sheets {
        write_atomically(
            &folder.join("tables").join(format!("{}.md", sheet.name)),
            sheet.markdown(),
        )?;
        write_atomically(
            &folder.join("tables").join(format!("{}.tex", sheet.name)),
            sheet.latex(),
        )?;
    }

    let figures = each("plots", &plots::wanted(plan), |plot| {
        let file = format!("{}.svg", plot.name);
        let (svg, note) = match plot.kind {
            PlotKind::Map | PlotKind::Cells => (
                std::fs::read_to_string(folder.join(SCENES).join(&file)).ok(),
                "The first trial.".into(),
            ),
            _ => plots::draw(&data, plot)?,
        };
        Ok(page::Figure { file, title: plot.title.clone(), note, svg })
    });
    let figures = figures.map_err(located)?;
    for figure in &figures {
        figure
            .svg
            .iter()
            .try_for_each(|svg| write_atomically(&folder.join("plots").join(&figure.file), svg))?;
    }
    write_atomically(&folder.join("report.html"), page::page(plan, manifest, &sheets, &figures))?;
    let doubt = manifest.doubt_of_times().map(|text| format!("{text}\n"));
    let notes = doubt.into_iter().chain(leftovers(folder, &sheets, &figures)?);
    Ok(sheets.iter().map(sheet::Sheet::terminal).chain(notes).collect::<Vec<_>>().join("\n"))
}

/// Removes what an earlier report found and this one does not, such as its verdicts. Other tables and
/// plots that are not this report's may be the user's own, and so are only named.
fn leftovers(
    folder: &Path,
    sheets: &[sheet::Sheet],
    figures: &[page::Figure],
) -> Result<Option<String>, FileError> {
    let mut names = Vec::new();
    for part in ["tables", "plots"] {
        for entry in std::fs::read_dir(folder.join(part)).into_iter().flatten().flatten() {
            let (path, name) = (entry.path(), entry.file_name().to_string_lossy().into_owned());
            match (part, name.rsplit_once('.')) {
                ("tables", Some((stem, "md" | "tex")))
                    if sheets.iter().all(|own| own.name != stem) =>
                {
                    if ["claims", "failures", "no-effect"].contains(&stem) {
                        std::fs::remove_file(&path)
                            .map_err(|error| FileError::writing(&path, &error))?;
                    } else {
                        names.push(format!("{part}/{name}"));
                    }
                }
                ("plots", Some((_, "svg"))) if figures.iter().all(|own| own.file != name) => {
                    names.push(format!("{part}/{name}"));
                }
                _ => {}
            }
        }
    }
    names.sort();
    Ok((!names.is_empty()).then(|| {
        format!(
            "These are not of this report, and may be out of date: {}\n",
            printable(&names.join(", "))
        )
    }))
}
