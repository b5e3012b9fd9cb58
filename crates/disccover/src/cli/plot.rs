//! The flag `--plot`.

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
}

impl PlotArgs {
    pub(super) fn path(&self) -> Option<&PathBuf> {
        self.plot.as_ref().map(Picture::path)
    }

    /// Makes and writes a chart in place of the map, if one is asked for.
    pub(super) fn draw_chart(&self, svg: impl FnOnce() -> String) -> Result<(), Failure> {
        if let Some(picture) = &self.plot {
            warn(picture.write_svg(svg())?);
        }
        Ok(())
    }

    /// Makes and writes the map, if one is asked for.
    pub(super) fn draw(&self, map: impl FnOnce() -> Result<Map, Error>) -> Result<(), Failure> {
        if let Some(picture) = &self.plot {
            warn(picture.write(&map()?)?);
        }
        Ok(())
    }
}
