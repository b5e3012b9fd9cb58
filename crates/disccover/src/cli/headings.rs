//! The order of the flags in `--help`.

/// The common flags come first. One that is not here is shown before them all.
const HEADINGS: [(Option<&str>, &str); 9] = [
    (
        None,
        "expr expr-file region radius existing candidates count target radii weights weight-field out plot",
    ),
    (
        Some("More answers"),
        "depth by circles-by radius-steps inclusive per-circle per-point per-ball gaps covered tolerance out-all title",
    ),
    (Some("The search"), "free-centres epsilon max-seconds max-evaluations"),
    (
        Some("Reading the circles"),
        "skip-invalid circles-where lon-lat xy crs radius-column radius-unit id-column sheet decimal",
    ),
    (Some("Reading the region"), "where layer region-crs edges"),
    (Some("Reading the weights"), "density band weights-crs weights-layer weights-columns"),
    (
        Some("Reading the candidates"),
        "candidates-where candidates-crs candidates-layer candidates-columns candidates-id-column candidates-radius-column",
    ),
    (Some("The Earth"), "earth"),
    (Some("Method"), "method set seed"),
];

/// A subcommand with its flags under their headings.
pub(super) fn grouped(command: clap::Command) -> clap::Command {
    let flags = HEADINGS
        .iter()
        .flat_map(|&(heading, flags)| flags.split(' ').map(move |flag| (heading, flag)));
    // A changed flag moves to the end, and headings are shown in the order of their first flags.
    flags.enumerate().fold(command, |command, (place, (heading, flag))| {
        let found = command.get_arguments().find(|own| own.get_long() == Some(flag));
        match found.map(|own| own.get_id().clone()) {
            Some(id) => {
                command.mut_arg(id, |own| own.help_heading(heading).display_order(100 + place))
            }
            None => command,
        }
    })
}
