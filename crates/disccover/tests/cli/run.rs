use std::time::Duration;

use crate::{CONFIG, Desk, SQUARE};

#[test]
fn a_run_is_the_same_on_any_thread_count() {
    let desk = Desk::with(&[("e.toml", CONFIG)]);
    assert!(desk.ok("run e.toml --dry-run").contains("3 blocks × 4 variants × 4 trials: 48 rows"));
    assert!(!desk.path("results").exists());
    assert!(desk.ok("run e.toml --threads 1").contains("quadtree[n_min=5000]"));
    desk.ok("run e.toml --threads 3 --out b");
    assert_eq!(desk.untimed("results/local/e"), desk.untimed("b"));
    assert_eq!(desk.untimed("b").len(), 48);
    assert_eq!(desk.rows("b/tests.csv").len(), 2 * (1 + 6));
}

#[test]
fn faults_in_a_config_name_their_line() {
    for (old, new, words) in [
        ("seed", "sead", &["e.toml, line 2", "did you mean `seed`"][..]),
        ("n_min", "nmin", &["e.toml, line 13", "did you mean `n_min`"]),
        ("vertices", "vertixes", &["line 7", "did you mean `vertices`"]),
        ("to = 5", "too = 5", &["line 7", "did you mean `to`"]),
        ("\"exact\"", "\"exakt\"", &["line 20", "did you mean `exact`"]),
        ("\"exact\"", "\"monte-carlo\"", &["line 19", "`label`"]),
        ("epsilon = 1e-3", "epsilon = -1", &["line 11", "from 1e-14"]),
        ("trials = 4", "trials = ", &["line 3", "TOML"]),
        ("to = 5", "to = 900000", &["limit of 1000000"]),
        ("to = 5", "to = 1e18", &["line 7", "limit of 1000000"]),
    ] {
        Desk::with(&[("e.toml", &CONFIG.replace(old, new))]).refuses("run e.toml", words);
    }
}

#[test]
fn paths_are_relative_to_the_config_and_a_changed_file_is_noticed() {
    let config = "problem = 'area'\n[[scenes]]\nkind = 'files'\nregion = 'r.wkt'\ncircles = 'c.csv'\n[[methods]]\nname = 'exact'";
    let desk =
        Desk::with(&[("in/e.toml", config), ("in/r.wkt", SQUARE), ("in/c.csv", "x,y,r\n0,0,9")]);
    desk.ok("run in/e.toml --out out");
    assert_eq!(desk.rows("out/trials.csv")[0]["covered_area"], "16");
    desk.write("in/c.csv", "x,y,r\n0,0,1");
    desk.refuses("run in/e.toml --out out", &["input files"]);
}

#[test]
fn a_folder_of_something_else_is_left_alone() {
    let desk = Desk::with(&[
        ("e.toml", CONFIG),
        ("f.toml", &CONFIG.replace("seed = 7", "seed = 8")),
        ("mine/trials.csv", "mine"),
    ]);
    desk.refuses("run e.toml --out mine", &["not results"]);
    desk.ok("run e.toml --out out");
    let before = desk.read("out/trials.csv");
    desk.refuses("run f.toml --out out", &["different config", "seed"]);
    desk.refuses("run e.toml --out out --trials 3", &["4 trials", "cannot be cut to 3"]);
    desk.ok("run e.toml --out out");
    assert_eq!(desk.read("out/trials.csv"), before);
}

#[test]
fn a_pilot_run_is_extended_with_more_trials() {
    let desk = Desk::with(&[("e.toml", CONFIG)]);
    desk.ok("run e.toml --out out --trials 2");
    let pilot = desk.rows("out/trials.csv");
    desk.ok("run e.toml --out out");
    desk.ok("run e.toml --out whole");
    assert_eq!(desk.untimed("out"), desk.untimed("whole"));
    assert!(pilot.iter().all(|row| desk.rows("out/trials.csv").contains(row)));

    for (shard, trials) in [(1, 2), (2, 2), (1, 4)] {
        desk.ok(&format!("run e.toml --shard {shard}/2 --out s{shard} --trials {trials}"));
    }
    desk.refuses("report s1 s2", &["it has 2 trials"]);
    desk.ok("run e.toml --shard 2/2 --out s2");
    desk.ok("report s1 s2");
    assert_eq!(desk.untimed("merged"), desk.untimed("whole"));
}

#[test]
fn a_killed_run_resumes_with_no_row_lost_or_doubled() {
    let desk = Desk::with(&[("e.toml", &CONFIG.replace("trials = 4", "trials = 150"))]);
    let mut child = desk.command("run e.toml --out out").spawn().unwrap();
    while std::fs::read_to_string(desk.path("out/trials.csv"))
        .map_or(0, |text| text.lines().count())
        < 30
    {
        assert!(child.try_wait().unwrap().is_none());
        std::thread::sleep(Duration::from_millis(2));
    }
    child.kill().unwrap();
    child.wait().unwrap();
    // What a full disk leaves: a last line cut short.
    let saved = desk.read("out/trials.csv");
    desk.write("out/trials.csv", &saved[..saved.len() - 9]);
    desk.refuses("report out", &["unfinished"]);

    let lock = std::fs::File::open(desk.path("out/.lock")).unwrap();
    lock.lock().unwrap();
    desk.refuses("run e.toml --out out", &["in use"]);
    lock.unlock().unwrap();

    desk.ok("run e.toml --out out");
    desk.ok("run e.toml --out whole");
    assert_eq!(desk.untimed("out"), desk.untimed("whole"));
    let first_time = saved.lines().nth(1).unwrap().split(',').nth(13).unwrap();
    assert!(desk.rows("out/trials.csv").iter().any(|row| row["seconds"] == first_time));
}

#[test]
fn every_shipped_config_loads() {
    let desk = Desk::with(&[]);
    let configs: Vec<_> =
        std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/../../configs")).unwrap().collect();
    assert!(configs.len() >= 7);
    for config in configs {
        desk.ok(&format!(
            "run {{root}}/configs/{} --dry-run",
            config.unwrap().file_name().display()
        ));
    }
}

#[test]
fn a_folder_credits_every_build_that_ran_its_trials() {
    let desk = Desk::with(&[("e.toml", CONFIG)]);
    let manifest =
        || serde_json::from_str::<serde_json::Value>(&desk.read("out/manifest.json")).unwrap();
    desk.ok("run e.toml --out out --trials 1");
    let (mut earlier, build) =
        (manifest(), serde_json::json!({"version": "0.1.0", "profile": "release"}));
    let today = std::mem::replace(&mut earlier["build"], build.clone());
    desk.write("out/manifest.json", earlier.to_string());
    assert!(!desk.ok("run e.toml --out out --trials 1").contains("times"));
    assert_eq!(manifest(), earlier, "no trial was left to run");

    assert!(desk.ok("run e.toml --out out --trials 2").contains("the times"));
    assert_eq!([&manifest()["build"], &manifest()["other_builds"][0]], [&today, &build]);
    assert!(desk.read("out/report.html").contains("build and 0.1.0, release build"));
}

#[test]
fn a_misspelt_parameter_is_blamed_and_not_the_plot_that_spells_it_right() {
    let config = "problem = 'area'\nscenes = [{ kind = 'synthetic' }]\n\
                  methods = [{ name = 'quadtree', Nmin = [50, 100], C = [1, 2] }]\n\
                  plots = [{ name = 'p', metric = 'rel_error', x = 'C', by = 'N_min' }]";
    Desk::with(&[("e.toml", config)])
        .refuses("run e.toml --dry-run", &["line 3", "`Nmin`", "n_min"]);
}

#[test]
fn stations_with_bare_radii_on_a_region_in_degrees_draw_a_warning() {
    let config = "problem = 'area'\nmethods = [{ name = 'exact' }]\n[[scenes]]\nkind = 'files'\nregion = 'r.json'\n\
                  stations = [{ count = 2, x = [0, 4], y = [0, 4], radius = [30, 120] }]\n";
    let region = r#"{"type": "Polygon", "coordinates": [[[0,0], [4,0], [4,4], [0,0]]]}"#;
    let desk = Desk::with(&[("e.toml", config), ("r.json", region)]);
    assert!(
        desk.warnings("run e.toml --dry-run").contains("r.json: its numbers are taken as x and y")
    );
    for key in ["radius_unit = 'km'", "radius_divisor = 111"] {
        desk.write("e.toml", format!("{config}{key}"));
        assert_eq!(desk.warnings("run e.toml --dry-run"), "");
    }
}
