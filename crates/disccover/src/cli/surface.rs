//! The command `surface`.

use std::path::PathBuf;

use geom_core::problems::{Surface, SurfaceInput};
use geom_io::text::exact;
use geom_io::{Balls, Length, Source, write_atomically, write_csv};
use serde_json::json;

use super::Failure;
use super::guard::{check_outputs, csv_file};
use super::input::TableArgs;
use super::messages::{show, warn_of};
use super::output::Output;
use super::solve::MethodArgs;

/// The surface area of a union of balls
#[derive(clap::Args)]
#[command(after_help = "Example:\n  disccover surface atoms.csv --per-ball exposed.csv")]
#[command(mut_arg("lon_lat", |arg| arg.hide(true)), mut_arg("radius_unit", |arg| arg.hide(true)))]
#[command(mut_arg("crs", |arg| arg.hide(true)))]
pub(super) struct Args {
    /// The balls: a table with x, y, z and r; `-` is standard input
    balls: PathBuf,
    /// One radius for every ball, in place of a column
    #[arg(long, value_name = "LENGTH", allow_hyphen_values = true)]
    radius: Option<Length>,
    /// Write each ball's exposed area as CSV
    #[arg(long, value_name = "FILE", value_parser = csv_file)]
    per_ball: Option<PathBuf>,
    #[command(flatten)]
    table: TableArgs,
    #[command(flatten)]
    method: MethodArgs,
}

impl Args {
    pub(super) fn run(self) -> Result<Output, Failure> {
        check_outputs([Some(&self.balls)], [self.per_ball.as_ref()])?;
        let balls = Balls::read(Source::open(&self.balls)?, &self.table.options(self.radius))?;
        show("balls", balls.summary().clone(), "");
        warn_of(balls.warnings());
        let solved =
            self.method.run().solve::<Surface>(&SurfaceInput::new(balls.balls().into()))?;
        let ids = balls.ids();
        if let Some(path) = &self.per_ball {
            let rows =
                ids.iter().zip(solved.per_ball()).map(|(id, &area)| [id.clone(), exact(area)]);
            write_atomically(
                path,
                write_csv(std::iter::once(["id", "area"].map(str::to_owned)).chain(rows)),
            )?;
        }
        let mut output = Output::default();
        output.number("area", solved.area(), "");
        output.key("unit", cover_analysis::Units::default().area_name());
        let entry = |(id, area)| json!({"id": id, "area": area});
        output.key("per_ball", ids.iter().zip(solved.per_ball()).map(entry).collect::<Vec<_>>());
        output.solved_by(&solved, solved.details());
        Ok(output)
    }
}
