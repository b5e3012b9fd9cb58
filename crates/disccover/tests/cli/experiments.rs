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

/// Later versions must pass this on the same files. Never regenerate them.
#[test]
fn a_config_and_a_result_folder_of_format_1_still_open() {
    let stored = |name: &str| {
        std::fs::read_to_string(format!(
            "{}/tests/fixtures/format-1/{name}",
            env!("CARGO_MANIFEST_DIR")
        ))
        .unwrap()
    };
    let desk = Desk::with(&[("e.toml", &stored("config.toml"))]);
    for name in ["manifest.json", "trials.csv"] {
        desk.write(&format!("old/{name}"), stored(&format!("run/{name}")));
    }
    desk.ok("report old");
    assert_eq!(desk.read("old/trials.csv"), stored("run/trials.csv"));
    assert_eq!(desk.read("old/tables/claims.md").matches("| held").count(), 2);
    desk.ok("run e.toml --out new");
    let (old, new) = (desk.rows("old/summary.csv"), desk.rows("new/summary.csv"));
    assert!(!old.is_empty() && old.len() == new.len());
    for (old, new) in desk.rows("old/trials.csv").iter().zip(desk.rows("new/trials.csv")) {
        crate::assert_near(
            &new["covered_area"].parse::<f64>().unwrap().into(),
            old["covered_area"].parse().unwrap(),
            1e-12,
        );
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
