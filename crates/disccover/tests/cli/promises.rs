//! What later versions must keep. Fixtures may be added, and must never be changed or regenerated.

use std::path::{Path, PathBuf};

use crate::{Desk, SQUARE, TWO, assert_near};

fn fixture(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures").join(name)
}

fn stored(name: &str) -> String {
    std::fs::read_to_string(fixture(name)).unwrap()
}

/// The folders of each release's lists.
const RELEASES: [&str; 2] = [".", "v0_2_0"];

/// A desk with a copy of a folder of fixtures.
fn copy_of(folder: &str) -> Desk {
    fn copy(from: &Path, desk: &Desk, prefix: &str) {
        for entry in from.read_dir().unwrap().map(Result::unwrap) {
            let name = format!("{prefix}{}", entry.file_name().display());
            if entry.path().is_dir() {
                copy(&entry.path(), desk, &format!("{name}/"));
            } else {
                desk.write(&name, std::fs::read(entry.path()).unwrap());
            }
        }
    }
    let desk = Desk::with(&[]);
    copy(&fixture(folder), &desk, "");
    desk
}

/// The lines of a list, each as what stands before its colon and the words after it.
fn entries(name: &str) -> Vec<(String, Vec<String>)> {
    let entry = |line: &str| {
        let (head, words) = line.split_once(": ").unwrap();
        (head.to_owned(), words.split(' ').map(str::to_owned).collect())
    };
    let entries: Vec<_> = stored(name).lines().map(entry).collect();
    assert!(!entries.is_empty());
    entries
}

/// A stored config and its result folder still open. The config gives the same rows, and any
/// `answer` in them is the same.
fn check_stored(desk: &Desk, name: &str, answer: Option<&str>) {
    let rows = desk.read(&format!("{name}/trials.csv"));
    // It is reported on, and resumed with nothing left to run.
    for line in [format!("report {name}"), format!("run {name}.toml --out {name}")] {
        desk.ok(&line);
        assert_eq!(desk.read(&format!("{name}/trials.csv")), rows, "{line}");
    }

    desk.ok(&format!("run {name}.toml --out new-{name}"));
    let [old, new] = ["", "new-"].map(|age| desk.rows(&format!("{age}{name}/trials.csv")));
    assert!(!old.is_empty() && old.len() == new.len());
    for (old, new) in old.iter().zip(&new) {
        assert!(old.keys().all(|column| new.contains_key(column)) && new["status"] == "ok");
        if let Some(answer) = answer {
            let [old, new] = [old, new].map(|row| row[answer].parse::<f64>().unwrap());
            assert_near(&new.into(), old, 1e-12);
        }
    }
}

#[test]
fn configs_and_result_folders_of_format_1_still_open() {
    let desk = copy_of("format-1");
    // A search may come to find a better answer.
    for (name, answer) in [
        ("area", Some("covered_area")),
        ("area-files", Some("covered_area")),
        ("boolean", Some("covered_area")),
        ("outage", Some("success")),
        ("overlaps", Some("covered_area")),
        ("place", None),
        ("site", None),
    ] {
        check_stored(&desk, name, answer);
    }
    assert_eq!(desk.read("area/tables/claims.md").matches("| held").count(), 2);
}

#[test]
fn configs_and_result_folders_of_0_2_0_still_open() {
    let desk = copy_of("v0_2_0");
    for (name, answer) in [
        ("budgets", Some("covered_area")),
        ("earth-area", Some("covered_weight")),
        ("place", None),
        ("records", None),
        ("select", None),
        ("site", None),
    ] {
        check_stored(&desk, name, answer);
    }
}

#[test]
fn half_finished_runs_of_0_2_0_resume() {
    let desk = copy_of("v0_2_0");
    for name in ["budgets", "earth-area", "place", "select"] {
        let table = format!("{name}/trials.csv");
        let whole = desk.rows(&table);
        desk.write(&table, desk.read(&table).split_inclusive('\n').take(3).collect::<String>());
        desk.ok(&format!("run {name}.toml --out {name}"));
        let resumed = desk.rows(&table);
        assert!(whole.len() > 2 && resumed.len() == whole.len() && resumed[..2] == whole[..2]);
        for (old, new) in whole.iter().zip(&resumed) {
            assert!(
                ["block", "trial", "variant", "status"].iter().all(|&key| old[key] == new[key])
            );
        }
    }
}

/// `icgwo` has since changed, and `iqpd` has gained a parameter.
#[test]
fn a_half_finished_run_of_format_1_resumes_with_its_methods_as_they_were() {
    let desk = Desk::with(&[
        ("e.toml", &stored("format-1/rivals.toml")),
        ("out/manifest.json", &stored("format-1/rivals/manifest.json")),
    ]);
    let rows = stored("format-1/rivals/trials.csv");
    desk.write("whole/trials.csv", &rows);
    desk.write("out/trials.csv", rows.split_inclusive('\n').take(3).collect::<String>());
    assert!(desk.ok("run e.toml --out out").contains("`icgwo` ran with one_disk=false"));
    let [old, resumed] = ["whole", "out"].map(|folder| desk.rows(&format!("{folder}/trials.csv")));
    assert_eq!([old.len(), resumed.len()], [6, 6]);
    for (old, resumed) in old.iter().zip(&resumed) {
        let coverage = resumed["coverage"].parse::<f64>().unwrap();
        assert_near(&coverage.into(), old["coverage"].parse().unwrap(), 1e-9);
    }
}

#[test]
fn every_released_flag_is_still_there() {
    let desk = Desk::with(&[]);
    for (command, flags) in RELEASES.iter().flat_map(|own| entries(&format!("{own}/flags.txt"))) {
        let help = desk.ok(&format!("{command} --help"));
        for flag in flags {
            assert!(help.split_whitespace().any(|word| word == flag), "{command} {flag}");
        }
    }
}

#[test]
fn every_released_method_keeps_its_parameters() {
    for (name, keys) in RELEASES.iter().flat_map(|own| entries(&format!("{own}/methods.txt"))) {
        let (problem, name) = name.split_once(' ').unwrap();
        if name == "adaptive-gpu" && !cfg!(feature = "gpu") {
            continue;
        }
        let methods = disccover::methods(problem).unwrap();
        let defaults = methods.iter().find(|method| method.name == name).expect(name).defaults();
        assert!(
            keys.iter().all(|key| key == "-" || defaults.contains_key(key)),
            "{name}: {keys:?}"
        );
    }
}

#[test]
fn every_released_json_key_is_still_there() {
    let named = r#"{"type": "Feature", "properties": {"name": "a"},
        "geometry": {"type": "Polygon", "coordinates": [[[0,0], [4,0], [4,4], [0,0]]]}}"#;
    let desk = Desk::with(&[
        ("c.csv", TWO),
        ("b.csv", "x,y,z,r\n0,0,0,1"),
        ("r.wkt", SQUARE),
        ("r.geojson", named),
        ("e.toml", &stored("format-1/area.toml")),
    ]);
    for (release, desk) in RELEASES.into_iter().zip([desk, copy_of("v0_2_0")]) {
        for (line, pointers) in entries(&format!("{release}/json-keys.txt")) {
            let printed = desk.json(&line);
            for pointer in pointers {
                assert!(printed.pointer(&pointer).is_some(), "{line}: {pointer}");
            }
        }
    }
}
