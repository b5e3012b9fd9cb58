//! The flags `--plot` and `--title`.

use std::path::PathBuf;

use cover_analysis::Error;
use geom_io::map::{Map, Picture};

use super::Failure;
use super::messages::warn;

#[derive(clap::Args)]
pub(super) struct PlotArgs {
    /// Draw a map, as .svg or .png
    #[arg(long, value_name = "FILE")]
    plot: Option<Picture>,
    /// The picture's title, in place of its figures
    #[arg(long, value_name = "TEXT", requires = "plot")]
    title: Option<String>,
}

impl PlotArgs {
    pub(super) fn path(&self) -> Option<&PathBuf> {
        self.plot.as_ref().map(Picture::path)
    }

    /// Makes and writes a chart in place of the map, if one is asked for.
    pub(super) fn draw_chart(
        &self,
        title: String,
        svg: impl FnOnce(&str) -> String,
    ) -> Result<(), Failure> {
        if let Some(picture) = &self.plot {
            warn(picture.write_svg(svg(self.title.as_ref().unwrap_or(&title)))?);
        }
        Ok(())
    }

    /// Makes and writes the map, if one is asked for. It has this title unless another is given.
    pub(super) fn draw(
        &self,
        title: String,
        map: impl FnOnce(&str) -> Result<Map, Error>,
    ) -> Result<(), Failure> {
        if let Some(picture) = &self.plot {
            warn(picture.write(&map(self.title.as_ref().unwrap_or(&title))?)?);
        }
        Ok(())
    }
}
