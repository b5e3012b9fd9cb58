//! Finds the table or the layer in a zip file.

use std::path::Path;

use geom_core::WarningKind;

use super::{Found, Request, SHAPEFILE, Sidecar, foreign, kml, unzipped, workbook, workbook_kind};
use crate::archive::Archive;
use crate::table::Wanted;
use crate::{FileError, Source};

const LAYERS: [&str; 8] = ["shp", "gpkg", "geojson", "kml", "kmz", "geojsons", "geojsonl", "gpx"];
const TABLES: [&str; 8] = ["csv", "tsv", "xlsx", "ods", "xls", "wkt", "json", "txt"];

fn ending(name: &str) -> String {
    Path::new(name).extension().unwrap_or_default().to_string_lossy().to_lowercase()
}

/// A member's name without its folder and ending, without its ending, and whole.
fn spellings(name: &str) -> [&str; 3] {
    let bare = name.rsplit_once('.').map_or(name, |parts| parts.0);
    [bare.rsplit(['/', '\\']).next().unwrap_or(bare), bare, name]
}

/// An archive that `is_nested` in another may hold no more.
pub(super) fn read(
    source: &Source,
    request: Request<'_>,
    is_nested: bool,
) -> Result<Found, FileError> {
    let mut archive = Archive::open(source)?;
    if let Some(kind) = workbook_kind(&archive) {
        return workbook::read(source, kind, request.layer).map(Found::Sheets);
    }
    let is_readable = |name: &&String| LAYERS.iter().chain(&TABLES).any(|own| *own == ending(name));
    let members: Vec<String> = archive.names.iter().filter(is_readable).cloned().collect();
    if members.is_empty() {
        return Err(foreign::refuse_zipped(&source.path, &archive.names));
    }
    // Each goes by the shortest spelling that is its alone.
    let label = |name: &String| {
        let is_unique = |&way: &usize| {
            members.iter().filter(|other| spellings(other)[way] == spellings(name)[way]).count()
                == 1
        };
        spellings(name)[(0..3).find(is_unique).unwrap_or(2)].to_owned()
    };
    let labels: Vec<String> = members.iter().map(label).collect();
    let named: Vec<usize> = (0..members.len())
        .filter(|&place| {
            request.layer.is_some_and(|wanted| spellings(&members[place]).contains(&wanted))
        })
        .collect();
    let is_kmz = ending(&source.path.to_string_lossy()) == "kmz"
        || members.iter().any(|name| name == "doc.kml");
    let root = members
        .iter()
        .filter(|name| is_kmz && ending(name) == "kml")
        .min_by_key(|name| (*name != "doc.kml", name.contains('/')));
    if let Some(root) = root.filter(|_| named.is_empty()) {
        return read_kmz(source, &mut archive, root, request);
    }
    let misfits = members
        .iter()
        .map(|name| misfit(&mut archive, name, request.wanted))
        .collect::<Result<Vec<_>, _>>()?;
    let unasked = Request { layer: None, ..request };
    let (place, inner) = match named[..] {
        [only] => (only, unasked),
        // The name may be that of a layer or a sheet in the only member.
        [] if members.len() == 1
            && ["gpkg", "kml", "kmz", "xlsx", "ods", "xls"]
                .contains(&ending(&members[0]).as_str()) =>
        {
            (0, request)
        }
        [] => (request.choose(&source.path, &labels, |place| misfits[place])?, unasked),
        _ => (
            unasked.choose(&source.path, &labels, |place| u8::from(!named.contains(&place)))?,
            unasked,
        ),
    };
    let name = &members[place];
    let member = archive
        .file(name)?
        .ok_or_else(|| source.error("it cannot be unzipped; unzip it yourself"))?;
    if member.is_zip() && is_nested {
        return Err(source.error("it holds another zip file; unzip it yourself"));
    } else if member.is_zip() {
        return read(&member, inner, true);
    }
    unzipped(
        member,
        &mut |sidecar: Sidecar| archive.file(&sidecar.of(name.as_ref()).to_string_lossy()),
        inner,
    )
}

/// How badly a member suits, from 0 for a layer of the kind that is wanted.
fn misfit(archive: &mut Archive<'_>, name: &str, wanted: Wanted) -> Result<u8, FileError> {
    let ending = ending(name);
    Ok(if ending == "shp" {
        let head = archive.start_of(name, 36)?;
        let kind = head.get(32).filter(|_| head.starts_with(SHAPEFILE)).map(|kind| kind % 10);
        let suits =
            if wanted == Wanted::Region { kind == Some(5) } else { matches!(kind, Some(1 | 8)) };
        if suits { 0 } else { 3 }
    } else if LAYERS.contains(&ending.as_str()) {
        0
    } else if spellings(name)[0] == "stops" {
        // The table of a GTFS feed that has places.
        1
    } else if ["txt", "json", "csv", "tsv"].contains(&ending.as_str()) {
        // Data comes with notes and dictionaries.
        let head =
            Source::from_bytes(name, archive.start_of(name, 1 << 14)?).decode(&mut Vec::new());
        let is_data = head
            .is_ok_and(|head| head.contains("\"Feature") || crate::table::names_coordinates(&head));
        if is_data { 2 } else { 4 + u8::from(ending == "txt") }
    } else {
        2
    })
}

/// Reads the main document and those in the archive that it links to.
fn read_kmz(
    source: &Source,
    archive: &mut Archive<'_>,
    root: &str,
    request: Request<'_>,
) -> Result<Found, FileError> {
    let mut reader = kml::Reader::new(&source.path);
    let (mut queue, mut next) = (vec![root.to_owned()], 0);
    while let Some(name) = queue.get(next).cloned() {
        next += 1;
        let Some(member) = archive.file(&name)? else { continue };
        let path = member.path.clone();
        let text = member.decode(&mut reader.collection.warnings)?;
        for link in reader.add(&path, &text)? {
            let linked = archive
                .names
                .iter()
                .find(|own| **own == resolved(&name, &link) && ending(own) == "kml");
            match linked {
                Some(linked) if !queue.contains(linked) => queue.push(linked.clone()),
                Some(_) => {}
                None => reader.links.push(link),
            }
        }
    }
    let mut collection = reader.finish(request)?;
    if let Some(other) =
        archive.names.iter().find(|name| ending(name) == "kml" && !queue.contains(name))
    {
        collection.warn(
            WarningKind::Unused,
            format!(
                "`{}` in it is not read, as `{root}` has no link to it",
                crate::text::excerpt(other)
            ),
        );
    }
    Ok(Found::Features(collection))
}

/// The member that a relative link in another names.
fn resolved(from: &str, link: &str) -> String {
    let mut parts: Vec<&str> = from.split('/').collect();
    parts.pop();
    for part in link.split(['/', '\\']) {
        match part {
            "." | "" => {}
            ".." => _ = parts.pop(),
            _ => parts.push(part),
        }
    }
    parts.join("/").replace("%20", " ")
}
