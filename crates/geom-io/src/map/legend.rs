//! What goes round a map: its title, legend and scale bar.

use std::fmt::Write;

use super::{Canvas, Map};
use crate::text::{exact, markup};

const MARGIN: f64 = 16.0;
const TOP: f64 = 40.0;
const ROW: f64 = 22.0;
/// About the width of a letter of the legend.
const LETTER: f64 = 7.2;

/// One entry of the legend.
pub(super) struct Key {
    pub(super) name: String,
    colour: &'static str,
    opacity: f64,
}

impl Key {
    pub(super) fn filled(name: impl Into<String>, colour: &'static str, opacity: f64) -> Self {
        Self { name: name.into(), colour, opacity }
    }
}

/// The whole picture, with `body` in its drawing area.
pub(super) fn frame(canvas: &Canvas, map: &Map, body: &str, keys: &[Key]) -> String {
    let (width, height) = (canvas.width, canvas.height);
    let (mut x, mut y, mut below) = (MARGIN, TOP + height + ROW, String::new());
    for Key { name, colour, opacity } in keys {
        let needed = 34.0 + LETTER * name.chars().count() as f64;
        if x + needed > MARGIN + width {
            (x, y) = (MARGIN, y + ROW);
        }
        _ = write!(
            below,
            r##"<rect x="{x:.0}" y="{}" width="14" height="14" fill="{colour}" fill-opacity="{opacity:.2}" stroke="#888" stroke-width=".5"/><text x="{:.0}" y="{y}">{}</text>"##,
            y - 11.0,
            x + 19.0,
            markup(name)
        );
        x += needed;
    }
    y += ROW;
    let length = round_length(0.2 * width / canvas.scale);
    let bar = length * canvas.scale;
    _ = write!(
        below,
        r##"<path d="M{MARGIN} {}v6h{bar:.1}v-6" fill="none" stroke="#222"/><text x="{:.0}" y="{y}">{} {}</text><text x="{}" y="{y}" text-anchor="end" fill="#666">{}</text>"##,
        y - 7.0,
        MARGIN + bar + 8.0,
        exact(length),
        map.unit.unwrap_or_default(),
        MARGIN + width,
        markup(&map.caption)
    );
    let (whole_width, whole_height) = (width + 2.0 * MARGIN, y + MARGIN);
    let title_size = (1.75 * width / map.title.chars().count().max(1) as f64).clamp(8.0, 16.0);
    format!(
        r##"<svg xmlns="http://www.w3.org/2000/svg" width="{whole_width}" height="{whole_height}" viewBox="0 0 {whole_width} {whole_height}" font-family="DejaVu Sans, Verdana, Arial, sans-serif" font-size="12"><rect width="100%" height="100%" fill="#fff"/><text x="{MARGIN}" y="26" font-size="{title_size:.1}">{}</text><clipPath id="view"><rect width="{width}" height="{height}"/></clipPath><g transform="translate({MARGIN} {TOP})"><g clip-path="url(#view)">{body}</g><rect width="{width}" height="{height}" fill="none" stroke="#bbb"/></g>{below}</svg>"##,
        markup(&map.title)
    ) + "\n"
}

/// The largest of 1, 2 and 5 times a power of ten that is at most `most`.
pub(super) fn round_length(most: f64) -> f64 {
    let exponent = most.log10().floor();
    let lengths =
        [5, 2, 1].into_iter().filter_map(|digit| format!("{digit}e{exponent}").parse().ok());
    lengths.into_iter().find(|&length: &f64| length <= most).unwrap_or(most)
}
