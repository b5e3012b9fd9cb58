//! Writes a map as SVG or PNG.

use std::path::{Path, PathBuf};
use std::str::FromStr;

use resvg::{tiny_skia, usvg};

use super::Map;
use crate::{FileError, write_atomically};

/// A PNG has this many pixels for each of the SVG's.
pub(super) const ZOOM: f32 = 2.0;

/// The name of a picture to be written, which ends in `.svg` or `.png`.
#[derive(Clone, Debug)]
pub struct Picture {
    path: PathBuf,
    is_png: bool,
}

impl FromStr for Picture {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        match Path::new(text)
            .extension()
            .map(|ending| ending.to_string_lossy().to_lowercase())
            .as_deref()
        {
            Some(ending @ ("svg" | "png")) => {
                Ok(Self { path: text.into(), is_png: ending == "png" })
            }
            _ => Err("end the name with .svg or .png".into()),
        }
    }
}

impl Picture {
    /// Where it goes.
    pub fn path(&self) -> &PathBuf {
        &self.path
    }

    /// Writes the map, and returns a warning if there is one.
    ///
    /// # Errors
    /// The file cannot be written.
    pub fn write(&self, map: &Map) -> Result<Option<String>, FileError> {
        self.write_svg(map.to_svg())
    }

    /// The same for any picture in SVG.
    ///
    /// # Errors
    /// The file cannot be written.
    pub fn write_svg(&self, svg: String) -> Result<Option<String>, FileError> {
        if !self.is_png {
            return write_atomically(&self.path, svg).map(|()| None);
        }
        let failed = |cause: &dyn std::fmt::Display| {
            FileError::new(
                &self.path,
                format!("the picture cannot be drawn ({cause}); write it as .svg"),
            )
        };
        let mut fonts = usvg::fontdb::Database::new();
        fonts.load_system_fonts();
        let families = fonts.faces().filter_map(|face| Some(face.families.first()?.0.clone()));
        let any_family = families.min_by_key(|name| (!name.contains("Sans"), name.len()));
        any_family.iter().for_each(|family| fonts.set_sans_serif_family(family));
        let font = &usvg::FontdbResolver::new(move || fonts);
        let resolvers = usvg::Resolvers { font, ..Default::default() };
        let tree = usvg::Tree::from_str(&svg, &usvg::Options::default(), &resolvers)
            .map_err(|error| failed(&error))?;
        let [width, height] =
            [tree.size().width(), tree.size().height()].map(|side| (side * ZOOM) as u32);
        let mut pixels =
            tiny_skia::Pixmap::new(width, height).ok_or_else(|| failed(&"it has no size"))?;
        let render = || {
            resvg::render(&tree, tiny_skia::Transform::from_scale(ZOOM, ZOOM), &mut pixels.as_mut())
        };
        std::panic::catch_unwind(std::panic::AssertUnwindSafe(render))
            .map_err(|_| failed(&"a shape is too large"))?;
        write_atomically(&self.path, pixels.encode_png().map_err(|error| failed(&error))?)?;
        Ok(any_family.is_none().then(|| {
            FileError::new(
                &self.path,
                "no font is installed, so it has no text; install one, or write .svg",
            )
            .to_string()
        }))
    }
}
