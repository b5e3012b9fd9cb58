//! The command `surface`.

use std::path::PathBuf;

use geom_core::problems::{Surface, SurfaceInput};
use geom_io::text::exact;
use geom_io::{Length, Source, read_balls, write_atomically, write_csv};

use serde_json::json;

use super::Failure;
use super::guard::{check_outputs, csv_file};
use super::input::TableArgs;
use super::messages::warn;
use super::output::{AreaUnit, Output};
use super::solve::MethodArgs;

/// The surface area of a union of balls
#[derive(clap::Args)]
#[command(after_help = "Example:\n  disccover surface atoms.csv --per-ball exposed.csv")]
#[command(mut_arg("lon_lat", |arg| arg.hide(true)), mut_arg("radius_unit", |arg| arg.hide(true)))]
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
        let options = self.table.options(self.radius);
        if options.lon_lat.is_some()
            || options.radius_unit.is_some()
            || self.radius.is_some_and(|radius| radius.unit.is_some())
        {
            return Err("balls have x, y, z and a radius in one unit; give --radius bare, and \
                        neither --lon-lat nor --radius-unit"
                .into());
        }
        let mut warnings = Vec::new();
        let (balls, ids) = read_balls(Source::open(&self.balls)?, &options, &mut warnings)?;
        warn(warnings);
        let solved =
            self.method.solve::<Surface>(&SurfaceInput::new(balls), &self.method.context())?;
        if let Some(path) = &self.per_ball {
            let rows = ids
                .iter()
                .zip(solved.answer.per_ball())
                .map(|(id, &area)| [id.clone(), exact(area)]);
            write_atomically(
                path,
                write_csv(std::iter::once(["id", "area"].map(str::to_owned)).chain(rows)),
            )?;
        }
        let mut output = Output::default();
        output.number("area", solved.answer.area(), "");
        output.key("unit", AreaUnit::of(None).name);
        let entry = |(id, area)| json!({"id": id, "area": area});
        output.key(
            "per_ball",
            ids.iter().zip(solved.answer.per_ball()).map(entry).collect::<Vec<_>>(),
        );
        output.solved_by(solved.method, solved.seconds, solved.answer.details());
        Ok(output)
    }
}
