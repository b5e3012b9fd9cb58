//! Walks XML to its end. Prefixes are dropped, as files often leave them undeclared.

use std::path::Path;

use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

use crate::FileError;
use crate::feature::MOST_NESTING;
use crate::text::{excerpt, line_at, printable};

/// An element that is open.
pub(super) struct Element {
    pub(super) name: String,
    attributes: Vec<(String, String)>,
    /// The line that it starts on.
    pub(super) line: usize,
    /// Its own text so far, with character data and references.
    pub(super) text: String,
}

impl Element {
    fn new(tag: &BytesStart<'_>, line: usize) -> Self {
        let attributes = tag.html_attributes().flatten().map(|attribute| {
            let value = attribute
                .normalized_value(XmlVersion::Implicit1_0)
                .unwrap_or(attribute.value.clone());
            (attribute.key.local_name().into_inner().to_owned(), value.into_owned())
        });
        Self {
            name: tag.local_name().into_inner().into(),
            attributes: attributes.collect(),
            line,
            text: String::new(),
        }
    }

    pub(super) fn attribute(&self, name: &str) -> Option<&str> {
        self.attributes.iter().find(|own| own.0 == name).map(|own| own.1.as_str())
    }
}

fn reader(text: &str) -> Reader<&[u8]> {
    let mut reader = Reader::from_str(text);
    reader.config_mut().expand_empty_elements = true;
    reader.config_mut().allow_dangling_amp = true;
    reader
}

fn cut_short(path: &Path, text: &str, open: &[Element]) -> FileError {
    let within = open
        .last()
        .map_or_else(String::new, |last| format!(", before `<{}>` is closed", excerpt(&last.name)));
    FileError::new(path, format!("the file is cut short{within}; copy or export it again"))
        .at_line(line_at(text, text.len()))
}

/// The name of the first element.
pub(super) fn root(path: &Path, text: &str) -> Result<String, FileError> {
    let mut reader = reader(text);
    loop {
        match reader.read_event() {
            Ok(Event::Start(tag)) => return Ok(tag.local_name().into_inner().into()),
            Ok(Event::Eof) | Err(_) => return Err(cut_short(path, text, &[])),
            Ok(_) => {}
        }
    }
}

/// Visits each element as it closes, with those that it is in, the outermost first.
pub(super) fn walk(
    path: &Path,
    text: &str,
    mut visit: impl FnMut(Element, &[Element]),
) -> Result<(), FileError> {
    let (mut reader, mut open) = (reader(text), Vec::<Element>::new());
    let (mut counted, mut line) = (0, 1);
    loop {
        let offset = text.floor_char_boundary(reader.buffer_position() as usize);
        line += line_at(&text[counted..], offset - counted) - 1;
        counted = offset;
        let more = match reader.read_event() {
            Ok(Event::Start(_)) if open.len() == MOST_NESTING => {
                return Err(FileError::new(
                    path,
                    format!("elements nest more than {MOST_NESTING} deep; flatten the folders"),
                )
                .at_line(line));
            }
            Ok(Event::Start(tag)) => {
                open.push(Element::new(&tag, line));
                continue;
            }
            Ok(Event::End(_)) => {
                open.pop().into_iter().for_each(|element| visit(element, &open));
                continue;
            }
            Ok(Event::Text(words)) => words.into_inner(),
            Ok(Event::CData(words)) => words.into_inner(),
            Ok(Event::GeneralRef(reference)) => {
                let written = format!("&{};", reference.into_inner());
                quick_xml::escape::unescape(&written).map_or(written.clone(), Into::into).into()
            }
            Ok(Event::Eof) if open.is_empty() => return Ok(()),
            Ok(Event::Eof) => return Err(cut_short(path, text, &open)),
            Err(_)
                if reader.buffer_position() as usize >= text.len()
                    && !text.trim_end().ends_with('>') =>
            {
                return Err(cut_short(path, text, &open));
            }
            Err(error) => {
                let cause = format!(
                    "this is not well-formed XML ({}); mend it, or export it again",
                    printable(&error.to_string())
                );
                return Err(FileError::new(path, cause).at_line(line));
            }
            Ok(_) => continue,
        };
        open.last_mut().into_iter().for_each(|element| element.text.push_str(&more));
    }
}
