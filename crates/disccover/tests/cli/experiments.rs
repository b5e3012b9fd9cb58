use crate::Desk;

#[test]
fn every_bundled_experiment_is_copied_with_its_data() {
    let desk = Desk::with(&[]);
    let listed = desk.ok("experiments");
    let configs = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/../../configs")).unwrap();
    for config in configs {
        let name = config.unwrap().path().file_stem().unwrap().to_str().unwrap().to_owned();
        assert!(listed.contains(&name));
        desk.ok(&format!("run {name} --dry-run"));
        desk.ok(&format!("experiments {name} --out {name}"));
        desk.ok(&format!("run {name}/{name}.toml --dry-run"));
    }
}

#[test]
fn each_command_has_an_example_and_a_completion() {
    let desk = Desk::with(&[]);
    let script = desk.ok("completions bash");
    for command in [
        "area",
        "boolean",
        "overlaps",
        "surface",
        "site",
        "place",
        "run",
        "report",
        "experiments",
        "methods",
        "completions",
    ] {
        assert!(
            desk.ok(&format!("{command} --help")).contains(&format!("  disccover {command}")),
            "{command}"
        );
        assert!(script.contains(command));
    }
}
