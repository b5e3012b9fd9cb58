//! Times a method on files, for `scripts/peers`: `stopwatch QUESTION THREADS CIRCLES [REGION]`.
//! For the questions `weight` and `weight-each`, the last file holds the weights.
//!
//! The command times one cold call. This repeats the call, as the peers' calls are repeated, and
//! prints the answer with the median of the times. Reading the files is not timed.

use std::error::Error;
use std::time::Instant;

use disccover::{
    Analysis, AreaInput, Circles, Context, Earth, EarthAreaInput, Overlaps, OverlapsInput,
    Parameters, Run, Solver, Surface, SurfaceInput, Weights,
};
use geom_io::{Layer, LayerOptions, Sites, Source, TableOptions, read_balls};

/// As in the command.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

type Call = Box<dyn Fn() -> Result<f64, Box<dyn Error + Send + Sync>> + Send>;

fn main() -> Result<(), Box<dyn Error + Send + Sync>> {
    let args: Vec<String> = std::env::args().collect();
    let [_, question, threads, circles, region @ ..] = &args[..] else {
        return Err("usage: stopwatch QUESTION THREADS CIRCLES [REGION]".into());
    };
    let call = prepare(question, circles, region.first())?;
    rayon::ThreadPoolBuilder::new().num_threads(threads.parse()?).build()?.install(move || {
        let (answer, start, mut times) = (call()?, Instant::now(), Vec::new());
        while times.len() < 5 || start.elapsed().as_secs_f64() < 0.5 {
            let start = Instant::now();
            std::hint::black_box(call()?);
            times.push(start.elapsed().as_secs_f64());
        }
        times.sort_by(f64::total_cmp);
        println!("{answer:e} {:e}", times[times.len() / 2]);
        Ok(())
    })
}

fn prepare(
    question: &str,
    circles: &str,
    region: Option<&String>,
) -> Result<Call, Box<dyn Error + Send + Sync>> {
    let (source, options) = (Source::open(circles)?, TableOptions::default());
    if question == "surface" {
        let balls = SurfaceInput::new(read_balls(source, &options, &mut Vec::new())?.0);
        let solver = Solver::<Surface>::new("exact", &Parameters::new())?;
        return Ok(Box::new(move || Ok(solver.solve(&balls, &Context::default())?.area())));
    }
    if let Some(path) = region.filter(|_| question.starts_with("weight")) {
        let builder = Analysis::builder().circles(Circles::from_source(source, &options)?);
        let (analysis, run) =
            (builder.weights(Weights::read(path, &Default::default())?).build()?, Run::default());
        return Ok(match question {
            "weight" => {
                Box::new(move || Ok(analysis.area(&run)?.weight().ok_or("no weights")?.covered()))
            }
            _ => Box::new(move || {
                Ok(analysis.per_circle_weights(&run)?.iter().map(|own| own.weight).sum())
            }),
        });
    }
    let sites = Sites::read(source, &options)?;
    let mut layer = region
        .map(|path| Layer::read(Source::open(path)?, &LayerOptions::default()))
        .transpose()?;
    if let Some(earth) = [("wgs84", Earth::Wgs84), ("sphere", Earth::Sphere)]
        .iter()
        .find(|entry| entry.0 == question)
        .map(|entry| entry.1)
    {
        let region = layer.as_mut().map(|layer| layer.geo_region(earth)).transpose()?;
        let input = EarthAreaInput::new(sites.geo_circles(earth)?).maybe_within(region);
        return Ok(Box::new(move || Ok(disccover::earth_area(&input)?.covered())));
    }
    let input = AreaInput::new(sites.circles()?)
        .maybe_within(layer.as_mut().map(Layer::region).transpose()?);
    if question == "overlaps" {
        let input = OverlapsInput::new(input);
        let solver = Solver::<Overlaps>::new("arrangement", &Parameters::new())?;
        return Ok(Box::new(move || {
            Ok(solver
                .solve(&input, &Context::default())?
                .exclusive()
                .iter()
                .map(|o| o.area() * o.circles().len() as f64)
                .sum())
        }));
    }
    let depth = question
        .strip_prefix("area-")
        .ok_or("ask for area-DEPTH, wgs84, sphere, surface or overlaps")?
        .parse()?;
    let input = input.with_depth(depth);
    Ok(Box::new(move || Ok(disccover::area(&input).at_least()[depth - 1])))
}
