//! Times a method on files, for `scripts/peers`: `stopwatch QUESTION THREADS CIRCLES [REGION]`.
//!
//! The command times one cold call. This repeats the call, as the peers' calls are repeated, and
//! prints the answer with the median of the times. Reading the files is not timed.

use std::error::Error;
use std::time::Instant;

use disccover::AreaInput;
use geom_io::{Layer, Sites, Source, TableOptions};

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
    let sites = Sites::read(Source::open(circles)?, &TableOptions::default())?;
    let mut layer = region.map(|path| Layer::read(Source::open(path)?)).transpose()?;
    let depth = question.strip_prefix("area-").ok_or("ask for area-DEPTH")?.parse()?;
    let region = layer.as_mut().map(Layer::region).transpose()?;
    let input = region
        .into_iter()
        .fold(AreaInput::new(sites.circles()?).to_depth(depth), AreaInput::within);
    Ok(Box::new(move || Ok(disccover::area(&input).at_least()[depth - 1])))
}
