//! The command `boolean`.

use std::collections::HashMap;
use std::path::PathBuf;

use geom_core::problems::{
    Boolean, BooleanInput, EarthOperand, Expression, Operands, Operator, PlaneOperand, Scene,
    SyntaxError,
};
use geom_core::suggestion;
use geom_io::map::{Globe, Map, Shape};
use geom_io::text::{excerpt, line_at, printable, rounded};
use geom_io::{FileError, Sites, Source};
use sphere_bool::Outline;

use super::Failure;
use super::guard::check_outputs;
use super::messages::warn;
use super::output::Output;
use super::plot::{PlotArgs, depth_map};
use super::scene::{Loaded, SceneArgs};
use super::solve::MethodArgs;

/// The area of a Boolean expression of circles
#[derive(clap::Args)]
#[command(after_help = "Example:\n  disccover boolean circles.csv --expr '(a | b) & !\"mast 3\"'")]
pub(super) struct Args {
    /// Circles' ids joined by ! (not), & (and), - (but not), ^ (either) and | (or), tightest first
    #[arg(
        long,
        value_name = "EXPRESSION",
        required_unless_present = "expr_file",
        allow_hyphen_values = true
    )]
    expr: Option<String>,
    /// Read the expression from a file
    #[arg(long, value_name = "FILE", conflicts_with = "expr")]
    expr_file: Option<PathBuf>,
    #[command(flatten)]
    plot: PlotArgs,
    #[command(flatten)]
    scene: SceneArgs,
    #[command(flatten)]
    method: MethodArgs,
}

impl Args {
    pub(super) fn run(self) -> Result<Output, Failure> {
        check_outputs(
            self.scene.paths().into_iter().chain([self.expr_file.as_ref()]),
            [self.plot.path()],
        )?;
        let loaded = self.scene.read(1)?;
        let Loaded { sites, scene, unit, layer } = &loaded;
        let mut expression = self.expression(sites)?;
        if let Some(result) = expression.result().filter(|_| layer.is_some()) {
            let region = expression.operand(sites.len());
            expression.combine(result, Operator::And, region);
        }
        let operands = match scene {
            Scene::Plane(input) => {
                let disks = input.circles().iter().copied().map(PlaneOperand::Disk);
                Operands::Plane(
                    disks.chain(input.region().cloned().map(PlaneOperand::Region)).collect(),
                )
            }
            Scene::Earth(input) => {
                let caps = input.circles().iter().copied().map(EarthOperand::Cap);
                Operands::Earth(
                    caps.chain(input.region().cloned().map(EarthOperand::Region)).collect(),
                )
            }
        };
        let input = BooleanInput::new(expression, operands)?;
        let solved = self.method.solve::<Boolean>(&input, &self.method.context())?;
        let area = solved.answer.covered();
        loaded.warn_if_untouched(area);
        self.plot.draw(|| {
            map(
                scene,
                &input,
                area,
                &format!("The expression's area is {} {}", rounded(area, 7), unit.symbol),
            )
        })?;
        let mut output = Output::default();
        output.number("area", solved.answer.covered(), unit.symbol);
        output.key("unit", unit.name);
        output.solved_by(solved.method, solved.seconds, solved.answer.details());
        Ok(output)
    }

    fn expression(&self, sites: &Sites) -> Result<Expression, FileError> {
        let mut warnings = Vec::new();
        let name = self.expr_file.clone().unwrap_or_else(|| "--expr".into());
        let text =
            self.expr.clone().map_or_else(|| Source::open(&name)?.into_text(&mut warnings), Ok)?;
        warn(warnings);
        let ids: Vec<String> = (0..sites.len()).map(|row| sites.id(row)).collect();
        let mut rows: HashMap<&str, Option<usize>> = HashMap::new();
        for (row, id) in ids.iter().enumerate() {
            rows.entry(id).and_modify(|only| *only = None).or_insert(Some(row));
        }
        let number_of = |id: &str| match rows.get(id) {
            Some(Some(row)) => Ok(*row),
            Some(None) => {
                Err(format!("several circles have the id `{}`; give each its own", excerpt(id)))
            }
            None => Err(format!(
                "no circle has the id `{}`; {}",
                excerpt(id),
                suggestion(id, ids.iter().map(String::as_str))
            )),
        };
        Expression::parse(&text, number_of).map_err(|error| {
            FileError::new(&name, pointing(&text, &error)).at_line(line_at(&text, error.offset))
        })
    }
}

/// The circles in outline, and the result filled.
fn map(scene: &Scene, input: &BooleanInput, area: f64, title: &str) -> Result<Map, Failure> {
    let (map, result) = match (sphere_bool::result_outline(input)?, scene) {
        (Outline::Earth(edges), Scene::Earth(scene)) => {
            (depth_map(&scene.clone().into(), title), Globe::fitting(scene).shape(&edges, area))
        }
        (Outline::Plane(domain), _) => (depth_map(scene, title), Shape::from(&domain)),
        _ => return Err("the result is not in the scene's space".into()),
    };
    Ok(map.unshaded().highlights("result", [result]))
}

/// The message, then the text round the fault with a mark under it.
fn pointing(text: &str, error: &SyntaxError) -> String {
    const AROUND: usize = 36;
    let (before, after) = text.split_at(error.offset);
    let before: Vec<char> = before.rsplit('\n').next().unwrap_or_default().chars().collect();
    let shown = &before[before.len().saturating_sub(AROUND)..];
    let line: String = shown
        .iter()
        .copied()
        .chain(after.chars().take_while(|&c| c != '\n').take(AROUND))
        .collect();
    format!(
        "column {}: {error}\n  {}\n  {}^",
        before.len() + 1,
        printable(&line),
        " ".repeat(shown.len())
    )
}
