//! The command line. It parses flags, calls the library and prints; it decides nothing itself.

mod area;
mod boolean;
mod breakdown;
mod experiments;
mod failure;
mod guard;
mod headings;
mod input;
mod interrupt;
mod listings;
mod messages;
mod methods;
mod new_sites;
mod output;
mod overlaps;
mod place;
mod plan;
mod plot;
mod report;
mod run;
mod scene;
mod shapes;
mod site;
mod solve;
mod surface;
mod weights;

use std::process::ExitCode;

use clap::{CommandFactory, FromArgMatches, Parser, Subcommand};

use self::failure::Failure;

/// Circles that cover a region: how much, how often, by which, and where more should go.
#[derive(Parser)]
#[command(name = "disccover", version, max_term_width = 100)]
struct Cli {
    #[command(subcommand)]
    command: Command,
    /// How many threads to use [default: one for each core]
    #[arg(long, global = true, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=4096), display_order = 900)]
    threads: Option<u16>,
    /// Print JSON instead of a table
    #[arg(long, global = true, display_order = 900)]
    json: bool,
}

#[derive(Subcommand)]
enum Command {
    Area(area::Args),
    Overlaps(overlaps::Args),
    Boolean(boolean::Args),
    Surface(surface::Args),
    Site(site::Args),
    Place(place::Args),
    Run(run::Args),
    Report(report::Args),
    Experiments(experiments::Args),
    Methods(methods::Args),
    /// Print the completions for a shell
    #[command(
        after_help = "Example:\n  disccover completions bash > ~/.local/share/bash-completion/completions/disccover"
    )]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

/// Runs the `disccover` command on the process's arguments, with every method that is linked in.
///
/// The exit code is 0 on success, 1 for bad input or a failed run, and 2 for bad usage.
pub fn main() -> ExitCode {
    ExitCode::from(main_with(std::env::args_os()))
}

/// [`main`] on these arguments, of which the first is the program's name. Bad usage ends the process.
pub fn main_with(arguments: impl IntoIterator<Item = std::ffi::OsString>) -> u8 {
    let matches = Cli::command().mut_subcommands(headings::grouped).get_matches_from(arguments);
    let cli = Cli::from_arg_matches(&matches).unwrap_or_else(|error| error.exit());
    let json = cli.json;
    messages::said().is_json = json;
    let printed = execute(cli).and_then(|mut output| {
        output.inputs(&messages::said());
        match output.print(json, &mut std::io::stdout().lock()) {
            Err(error) if error.kind() != std::io::ErrorKind::BrokenPipe => {
                Err(format!("cannot print the result: {error}").into())
            }
            _ => Ok(()),
        }
    });
    match printed {
        Ok(()) => 0,
        Err(failure) => {
            messages::tell(format_args!("error: {}", failure.0));
            1
        }
    }
}

fn execute(cli: Cli) -> Result<output::Output, Failure> {
    let pool = rayon::ThreadPoolBuilder::new()
        .num_threads(cli.threads.map_or(0, usize::from))
        .stack_size(8 << 20)
        .build()?;
    pool.install(|| match cli.command {
        Command::Area(args) => args.run(cli.json),
        Command::Overlaps(args) => args.run(cli.json),
        Command::Boolean(args) => args.run(),
        Command::Surface(args) => args.run(),
        Command::Run(args) => args.run(),
        Command::Report(args) => args.run(),
        Command::Methods(args) => args.run(),
        Command::Site(args) => args.run(),
        Command::Place(args) => args.run(),
        Command::Experiments(args) => args.run(),
        Command::Completions { shell } => {
            let (mut script, mut output) = (Vec::new(), output::Output::default());
            clap_complete::generate(shell, &mut Cli::command(), "disccover", &mut script);
            output.key("script", String::from_utf8_lossy(&script));
            output.paragraph(String::from_utf8(script)?);
            Ok(output)
        }
    })
}
