//! Comparisons at equal time and at equal error.

use crate::Desk;

const CONFIG: &str = "problem = 'area'\nreference = 'boundary-integration'\ntrials = 10\n\
    scenes = [{ kind = 'synthetic', circles = 8 }]\n\
    methods = [{ name = 'monte-carlo', samples = 1e4 }, { name = 'uniform-grid', resolution = 4 }]\n";
const LADDERS: &str = "[budgets]\nmax_seconds = 1000\n[budgets.ladders]\n\
    monte-carlo = [{ samples = 10 }, { samples = 100 }]\n\
    uniform-grid = [{ resolution = 2 }, { resolution = 100 }, { resolution = 400 }]\n";

/// The stored times are replaced by a microsecond for each sample, so that no clock is judged.
#[test]
fn each_method_gets_its_best_budget_within_a_limit() {
    let report = "tables = [\n\
        { name = 'time', columns = ['rel_error', 'seconds'], equal = { seconds = [0.02, 1e-5] } },\n\
        { name = 'error', columns = ['seconds', 'rel_error'], equal = { rel_error = 0.003 } },\n\
        { name = 'plain', columns = ['rel_error'] }]\nclaims = [\n\
        { text = 't', check = 'beats', metric = 'rel_error', method = 'monte-carlo' },\n\
        { text = 't', check = 'beats', metric = 'rel_error', method = 'monte-carlo', equal = { seconds = 0.02 } },\n\
        { text = 't', check = 'best', metric = 'seconds', method = 'uniform-grid', equal = { rel_error = 0.003 } }]\n";
    let desk = Desk::with(&[("e.toml", &format!("{CONFIG}{report}{LADDERS}"))]);
    desk.ok("run e.toml --out out");
    let mut rows = desk.rows("out/trials.csv");
    let mut writer = csv::Writer::from_path(desk.path("out/trials.csv")).unwrap();
    writer.write_record(rows[0].keys()).unwrap();
    for row in &mut rows {
        let seconds = row["samples_drawn"].parse::<f64>().unwrap() / 1e6;
        row.insert("seconds".into(), seconds.to_string());
        writer.write_record(row.values()).unwrap();
    }
    writer.flush().unwrap();
    desk.ok("report out");

    let starts =
        |name, count| desk.table(name).iter().map(|row| row[..count].join(" ")).collect::<Vec<_>>();
    assert_eq!(starts("plain", 2), ["monte-carlo samples=10000", "uniform-grid resolution=4"]);
    assert_eq!(
        starts("time", 3)[..2],
        ["0.02 uniform-grid resolution=100", "0.02 monte-carlo samples=10000"]
    );
    assert!(starts("time", 3)[2..].contains(&"0.00001 uniform-grid resolution=2".into()));
    assert_eq!(
        starts("error", 3),
        ["0.003 uniform-grid resolution=100", "0.003 monte-carlo no setting meets it"]
    );
    assert!(desk.table("time")[0][3].contains(" ± "));
    assert_eq!(starts("claims", 1), ["held", "did not hold", "undecided"]);
    assert_eq!(desk.rows("out/tests.csv").len(), 2 * 2, "the rungs are in no test");
}

/// No setting comes near 1,000 s, and every one meets an error of 10.
#[test]
fn a_method_that_is_not_at_its_best_loses_no_comparison() {
    let report = "tables = [{ name = 'time', columns = ['rel_error'], equal = { seconds = 1000 } }]\nclaims = [\n\
        { text = 't', check = 'beats', metric = 'rel_error', method = 'monte-carlo', equal = { seconds = 1000 } },\n\
        { text = 't', check = 'best', metric = 'rel_error', method = 'uniform-grid', equal = { seconds = 1000 } },\n\
        { text = 't', check = 'rank', max = 1, metric = 'rel_error', method = 'monte-carlo', equal = { seconds = 1000 } },\n\
        { text = 't', check = 'best', metric = 'seconds', method = 'uniform-grid', equal = { rel_error = 10 } }]\n";
    let desk = Desk::with(&[("e.toml", &format!("{CONFIG}{report}"))]);
    let printed = desk.ok("run e.toml --out out");
    assert!(
        printed.contains("Finer settings may do better for monte-carlo, uniform-grid"),
        "{printed}"
    );
    let claims = desk.table("claims");
    assert!(
        claims.len() == 4
            && claims.iter().all(|row| row[0] == "undecided" && row[2].contains("[budgets]")),
        "{claims:?}"
    );
}

/// The cost is counted in samples, so that no clock is judged.
#[test]
fn a_hand_made_sweep_is_fair_only_if_it_has_no_gap_at_the_target() {
    let claim = "claims = [{ text = 't', check = 'best', metric = 'samples_drawn', method = 'uniform-grid', equal = { rel_error = 0.02 } }]\n";
    let verdict = |samples: &str, more: &str| {
        let config = CONFIG.replace("1e4", samples).replace("resolution = 4", "resolution = 40");
        let desk = Desk::with(&[("e.toml", &format!("{config}{claim}{more}"))]);
        desk.ok("run e.toml --out out");
        desk.table("claims").remove(0).remove(0)
    };
    assert_eq!(verdict("[100, 300, 900, 2700, 8100, 24300]", ""), "held");
    assert_eq!(verdict("[10, 100000]", ""), "undecided");
    let ladders = "[budgets]\nmax_seconds = 1000\nladders = { monte-carlo = [{ samples = 10 }], uniform-grid = [] }";
    assert_eq!(verdict("100000", ladders), "undecided");
}

/// No run is as quick as a picosecond, so every ladder ends at its second rung.
#[test]
fn a_ladder_ends_where_it_takes_too_long_and_is_stored() {
    let desk = Desk::with(&[("e.toml", &format!("{CONFIG}[budgets]\nmax_seconds = 1e-12"))]);
    assert!(!desk.ok("run e.toml --out out --trials 2").contains("Runs with no answer"));
    let rows = desk.rows("out/trials.csv");
    let count = |status: &str| rows.iter().filter(|row| row["status"] == status).count();
    assert_eq!([count("ok"), count("skipped")], [2 * 2 * 3, rows.len() - 12]);
    assert!(desk.read("out/manifest.json").contains("\"samples\": 1048576"));
    assert_eq!(desk.table("equal-time").len(), 2);
}

#[test]
fn every_rung_of_every_ladder_is_a_valid_setting() {
    let mut ladders = 0;
    for method in disccover::methods("area").unwrap() {
        ladders += usize::from(!method.budgets().is_empty());
        for rung in method.budgets() {
            disccover::Solver::<disccover::Area>::new(method.name, &rung).unwrap();
        }
    }
    assert_eq!(ladders, 8);
}

#[test]
fn a_limit_that_makes_no_sense_is_refused() {
    for (equal, words) in [
        ("{ seconds = 2000 }", "the ladders stop"),
        ("{ rel_error = 1 }", "both held equal and compared"),
        ("{ seconds = 'soon' }", "one metric with its limits"),
        ("{ secnds = 1 }", "did you mean `seconds`"),
    ] {
        let table = format!("[[tables]]\nname = 't'\ncolumns = ['rel_error']\nequal = {equal}");
        let desk = Desk::with(&[("e.toml", &format!("{CONFIG}{LADDERS}{table}"))]);
        desk.refuses("run e.toml --dry-run", &["line 14", words]);
    }
}
