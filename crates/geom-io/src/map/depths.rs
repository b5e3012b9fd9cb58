//! Shades a map by how many disks cover each place.

use std::fmt::Write;

use geom_core::Rect;

use super::canvas::Canvas;
use super::legend::Key;
use super::pixels::Pixels;
use super::{DISK, MOST_OUTLINED, Map, Shape};

/// [`DISK`] as numbers.
const DISK_RGB: [f64; 3] = [31.0, 111.0, 178.0];
/// How much of the light each disk takes, so that deeper cover is darker.
const SHADE: f64 = 0.22;

impl Map {
    /// Disks are faint outside the region. Inside it they first hide the gap's colour, then shade.
    pub(super) fn draw_disks(
        &self,
        canvas: &Canvas,
        region: Option<&str>,
        body: &mut String,
        keys: &mut Vec<Key>,
    ) {
        const MOST_AS_SHAPES: usize = 6000;
        /// Fewer take as long if they fill the picture this often.
        const MOST_LAYERS: f64 = 100.0;
        if self.disks.is_empty() {
            return;
        }
        keys.extend([1, 2, 3, 5, 10].map(|depth| {
            let name = if depth == 1 { "covered once".into() } else { format!("{depth} times") };
            Key::filled(name, DISK, 1.0 - (1.0 - SHADE).powi(depth))
        }));
        let view = self.view();
        let layers: f64 = self
            .disks
            .iter()
            .map(|disk| disk.bounds().intersection(view))
            .filter(|part| part.has_area())
            .map(Rect::area)
            .sum();
        // Viewers work in single precision, and lose the rim of a circle far larger than the
        // picture.
        let is_giant = |disk: &Shape| disk.bounds().size() > 1e3 * view.size();
        if self.disks.iter().any(is_giant)
            || self.disks.len() > MOST_AS_SHAPES
            || layers > MOST_LAYERS * view.area()
        {
            return self.draw_depths(canvas, region, body);
        }
        body.push_str(r#"<defs><g id="disks" fill-rule="evenodd">"#);
        self.disks.iter().for_each(|disk| body.push_str(&canvas.element(disk)));
        body.push_str("</g></defs>");
        let disks = |style: String| format!(r##"<use href="#disks" {style}/>"##);
        let shaded = disks(format!(r#"fill="{DISK}" fill-opacity="{SHADE}""#));
        match region {
            None => body.push_str(&shaded),
            Some(path) => {
                let faint = disks(r##"fill="#edf2f8""##.into());
                let blank = disks(r##"fill="#fff""##.into());
                _ = write!(
                    body,
                    r#"{faint}<clipPath id="region"><path d="{path}" clip-rule="evenodd"/></clipPath><g clip-path="url(#region)">{blank}{shaded}</g>"#
                );
            }
        }
        if self.disks.len() <= MOST_OUTLINED {
            body.push_str(&disks(format!(
                r#"fill="none" stroke="{DISK}" stroke-opacity=".55" stroke-width=".5""#
            )));
        }
    }

    /// The same picture, as pixels.
    fn draw_depths(&self, canvas: &Canvas, region: Option<&str>, body: &mut String) {
        /// From this depth on, no byte of the colour changes.
        const DEEPEST: i32 = 30;
        let shade = |depth: i32| {
            let [red, green, blue] =
                DISK_RGB.map(|own| (own + (255.0 - own) * (1.0 - SHADE).powi(depth)).round() as u8);
            [red, green, blue, if depth > 0 { 255 } else { 0 }]
        };
        let shades: Vec<[u8; 4]> = (0..=DEEPEST).map(shade).collect();
        let image = Pixels::depths(canvas, &self.disks)
            .to_image(canvas, |depth| shades[depth.clamp(0, DEEPEST) as usize]);
        let Some(path) = region else { return body.push_str(&image) };
        _ = write!(
            body,
            r##"<defs><g id="disks">{image}</g></defs><use href="#disks" opacity=".15"/><clipPath id="region"><path d="{path}" clip-rule="evenodd"/></clipPath><use href="#disks" clip-path="url(#region)"/>"##
        );
    }
}
