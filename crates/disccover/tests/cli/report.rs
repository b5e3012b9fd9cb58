use crate::{CONFIG, Desk};

#[test]
fn merged_shards_equal_one_run() {
    let desk = Desk::with(&[("e.toml", CONFIG)]);
    desk.ok("run e.toml --out whole --threads 1");
    for index in 1..=5 {
        desk.ok(&format!("run e.toml --shard {index}/5 --out s{index} --threads 2"));
    }
    let manifest = desk.read("whole/manifest.json");
    desk.refuses("report s1 s2 s4 s5", &["missing shard 3/5"]);
    desk.refuses("report s1 s1 s2 s3 s4 s5", &["overlaps"]);
    desk.refuses("run e.toml --shard 2/5 --out s1", &["shard 1/5"]);
    desk.refuses("report s1 s2 s3 s4 s5 --out whole", &["another run"]);
    assert_eq!(desk.read("whole/manifest.json"), manifest);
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
fn pictures_have_no_title_and_axes_in_words() {
    let plots = "[[plots]]\nname = 'a'\ntitle = 'Figure 9'\nmetric = 'rel_error'\nx = 'n_min'\n\
                 [[plots]]\nname = 'b'\nkind = 'ranks'\nmetric = 'rel_error'\n\
                 [[plots]]\nname = 'c'\ntitle = 'Figure 9'\nkind = 'map'";
    let desk = Desk::with(&[("e.toml", &format!("{CONFIG}{plots}"))]);
    desk.ok("run e.toml --out out");
    let [lines, ranks, map] =
        ["a", "b", "c"].map(|name| desk.read(&format!("out/plots/{name}.svg")));
    assert!(!lines.contains("Figure 9") && !map.contains("Figure 9"));
    assert!(desk.read("out/report.html").contains("<b>Figure 9</b>"));
    assert!(lines.contains(">N_min<") && lines.contains(">Relative error<"));
    let has_tick = |rank: i32| ranks.contains(&format!(">{rank}<"));
    assert_eq!((-2..=7).filter(|&rank| has_tick(rank)).collect::<Vec<_>>(), [1, 2, 3, 4]);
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

#[test]
fn a_long_latex_table_goes_on_in_further_floats() {
    let sweep = "samples = { from = 10, to = 89 }\n[[tables]]\nname = 'all'\nkind = 'settings'\ncolumns = ['rel_error']";
    let desk = Desk::with(&[("e.toml", &CONFIG.replace("samples = 1e3", sweep))]);
    desk.ok("run e.toml --out out --trials 2");
    let text = desk.read("out/tables/all.tex");
    let rows =
        text.split("\\begin{table}").skip(1).map(|float| float.matches("\\\\\n").count() - 1);
    let rows: Vec<usize> = rows.collect();
    assert!(rows.iter().sum::<usize>() == 3 * 83 && rows.iter().all(|&own| own < 40), "{rows:?}");
    assert_eq!(text.matches("\\label").count(), 1);
}

#[test]
fn a_built_in_config_goes_by_its_name() {
    let line = "run quadtree-table1 --trials 9999999 --dry-run";
    Desk::with(&[]).refuses(line, &["error: quadtree-table1, line"]);
}

#[test]
fn a_report_leaves_no_old_verdicts_and_names_old_tables() {
    let claim = "[[claims]]\ntext = 't'\nmetric = 'rel_error'\ncheck = 'best'\nmethod = 'quadtree'";
    let desk = Desk::with(&[("e.toml", &format!("{CONFIG}\n{claim}"))]);
    assert!(!desk.ok("run e.toml --out out").contains("out of date"));
    assert!(desk.path("out/tables/claims.tex").exists());
    desk.write("e.toml", format!("{CONFIG}\n[[tables]]\nname = 'new'\ncolumns = ['seconds']"));
    desk.write("out/plots/mine.svg", "");
    let said = desk.ok("run e.toml --out out");
    assert!(
        said.contains("out of date: plots/mine.svg, tables/means.md, tables/means.tex"),
        "{said}"
    );
    assert!(
        !desk.path("out/tables/claims.tex").exists() && desk.path("out/plots/mine.svg").exists()
    );
}

#[test]
fn pooled_points_and_labelled_methods_say_what_they_are_of() {
    let config = "problem = 'area'\ntrials = 2\nscenes = [{ kind = 'synthetic', circles = [2, 3] }]\n\
        methods = [{ name = 'monte-carlo', samples = [10, 1000] }, \
        { name = 'quadtree', label = 'few', sample_epsilon = 0.1, N_min = 5 }, { name = 'quadtree', label = 'usual', sample_epsilon = 0.1 }]\n\
        plots = [{ name = 'p', metric = 'rel_error', x = 'circles' }]";
    let desk = Desk::with(&[("e.toml", config)]);
    desk.ok("run e.toml --out out");
    assert!(desk.read("out/plots/p.svg").contains("monte-carlo, mean over samples"));
    assert!(desk.read("out/report.html").contains("A point pools the settings of samples;"));
    let budgets: Vec<String> = desk.table("means").into_iter().map(|row| row[1].clone()).collect();
    assert!(budgets[2].ends_with("n_min=5") && budgets[3].ends_with("n_min=450"), "{budgets:?}");
}

#[test]
fn a_run_resumes_from_a_copy_whose_files_have_other_paths() {
    let config = |circles: &str| {
        format!(
            "problem = 'area'\nmethods = [{{ name = 'exact' }}]\nscenes = [{{ kind = 'files', circles = '{circles}' }}]"
        )
    };
    let [first, copy, other] = ["c.csv", "data/d.csv", "other.csv"].map(config);
    let desk = Desk::with(&[
        ("first.toml", &first),
        ("copy.toml", &copy),
        ("other.toml", &other),
        ("c.csv", crate::TWO),
        ("data/d.csv", crate::TWO),
        ("other.csv", "x,y,r\n0,0,7"),
    ]);
    desk.ok("run first.toml --trials 1 --out out");
    desk.ok("run copy.toml --trials 2 --out out");
    assert_eq!(desk.rows("out/trials.csv").len(), 2);
    desk.refuses("run other.toml --trials 3 --out out", &["different config"]);
}
