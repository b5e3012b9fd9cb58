//! The flag `--plot`.

use std::path::PathBuf;

use geom_core::problems::Scene;
use geom_io::map::{Globe, Map, Picture};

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

    /// Makes and writes the map, if one is asked for.
    pub(super) fn draw(&self, map: impl FnOnce() -> Result<Map, Failure>) -> Result<(), Failure> {
        if let Some(picture) = &self.plot {
            warn(picture.write(&map()?)?);
        }
        Ok(())
    }
}

/// The region, shaded by how many disks cover it.
pub(super) fn depth_map(scene: &Scene, title: &str) -> Map {
    match scene {
        Scene::Plane(input) => Map::new(title).region(input.region()).disks(input.circles()),
        Scene::Earth(input) => Globe::fitting(input).map(input, title),
    }
}
