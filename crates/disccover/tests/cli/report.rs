use crate::{CONFIG, Desk};

#[test]
fn merged_shards_equal_one_run() {
    let desk = Desk::with(&[("e.toml", CONFIG)]);
    desk.ok("run e.toml --out whole");
    for index in 1..=5 {
        desk.ok(&format!("run e.toml --shard {index}/5 --out s{index}"));
    }
    desk.refuses("report s1 s2 s4 s5", &["missing shard 3/5"]);
    desk.refuses("report s1 s1 s2 s3 s4 s5", &["overlaps"]);
    desk.refuses("run e.toml --shard 2/5 --out s1", &["shard 1/5"]);
    desk.refuses("report s1 s2 s3 s4 s5 --out whole", &["another run"]);
    desk.ok("report s5 s4 s3 s2 s1");
    assert_eq!(desk.untimed("merged"), desk.untimed("whole"));
}

#[test]
fn a_report_is_rebuilt_from_the_rows() {
    let desk =
        Desk::with(&[("e.toml", &format!("{CONFIG}[[plots]]\nname = 'scene'\nkind = 'cells'"))]);
    desk.ok("run e.toml --out out");
    for file in ["report.html", "summary.csv", "tests.csv", "plots/scene.svg", "tables/means.tex"]
        .map(|name| format!("out/{name}"))
    {
        let before = desk.read(&file);
        std::fs::remove_file(desk.path(&file)).unwrap();
        desk.ok("report out");
        assert_eq!(desk.read(&file), before);
    }
}

#[test]
fn claims_are_judged_both_ways() {
    let claims = [
        ("held", "check = 'best'\nmethod = 'exact'"),
        ("did not hold", "check = 'best-everywhere'\nmethod = 'monte-carlo'"),
        ("held", "check = 'beats'\nmethod = 'exact'\np = 0.01\nwhere = { vertices = 4 }"),
        ("did not hold", "check = 'beats'\nmethod = 'monte-carlo'\nwhere = { vertices = 4 }"),
        ("undecided", "check = 'beats'\nmethod = 'exact'"),
        ("held", "check = 'mean'\nmethod = 'quadtree'\nmax = 0.01"),
        ("did not hold", "check = 'always'\nmethod = 'monte-carlo'\nmax = 1e-4"),
        ("did not hold", "check = 'flat'\nmethod = 'quadtree'\nx = 'n_min'\nwithin = 0.1"),
        ("held", "check = 'exponent'\nmethod = 'quadtree'\nx = 'n_min'\nmin = -0.7\nmax = -0.3"),
    ];
    let listed: String = claims
        .iter()
        .map(|claim| format!("[[claims]]\ntext = 't'\nmetric = 'rel_error'\n{}\n", claim.1))
        .collect();
    let desk = Desk::with(&[("e.toml", &format!("{CONFIG}{listed}"))]);
    desk.ok("run e.toml --out out --trials 12");
    let table = desk.read("out/tables/claims.md");
    let verdicts: Vec<&str> =
        table.lines().skip(4).filter_map(|line| Some(line.split('|').nth(1)?.trim())).collect();
    assert_eq!(verdicts, claims.map(|claim| claim.0));
}

#[test]
fn a_users_label_stays_text() {
    let desk = Desk::with(&[("e.toml", &format!("{CONFIG}label = '=<script>&_$x$'"))]);
    desk.ok("run e.toml --out out");
    desk.ok("report out");
    assert!(
        desk.read("out/trials.csv").contains(",'=<script>")
            && !desk.read("out/trials.csv").contains(",=<")
    );
    assert!(!desk.read("out/report.html").contains("<script>"));
    assert!(desk.read("out/plots/seconds-ranks.svg").contains("=&lt;script&gt;&amp;_$x$"));
    assert!(desk.read("out/tables/means.tex").contains(r"=$<$script$>$\&\_\$x\$"));
}
