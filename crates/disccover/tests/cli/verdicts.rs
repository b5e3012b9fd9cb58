//! Each check can fail, and none gives a verdict that its rows do not support.

use crate::{CONFIG, Desk};

/// Runs a config with these claims, each given with its verdict, and returns their evidence.
#[track_caller]
fn judge(desk: &Desk, config: &str, claims: &[(&str, &str)]) -> Vec<String> {
    let listed = claims.iter().map(|claim| format!("{{ text = 't', {} }}", claim.1));
    desk.write("e.toml", format!("claims = [{}]\n{config}", listed.collect::<Vec<_>>().join(",")));
    desk.ok("run e.toml --out out");
    let table = desk.table("claims");
    let verdicts: Vec<&str> = table.iter().map(|row| &*row[0]).collect();
    assert_eq!(verdicts, claims.iter().map(|claim| claim.0).collect::<Vec<_>>(), "{table:#?}");
    table.into_iter().map(|mut row| row.remove(2)).collect()
}

fn area(trials: u32, methods: &str) -> String {
    format!(
        "problem = 'area'\nreference = 'boundary-integration'\ntrials = {trials}\n\
         scenes = [{{ kind = 'synthetic', circles = 8 }}]\nmethods = [{methods}]"
    )
}

#[test]
fn claims_are_judged_both_ways() {
    let config = CONFIG.replace("trials = 4", "trials = 40\nreference = 'boundary-integration'");
    let claims = [
        ("held", "check = 'best', method = 'exact'"),
        ("did not hold", "check = 'worst', method = 'exact'"),
        ("did not hold", "check = 'best-everywhere', method = 'monte-carlo'"),
        ("held", "check = 'beats', method = 'exact', p = 0.01, where = { vertices = 4 }"),
        ("did not hold", "check = 'beats', method = 'monte-carlo', where = { vertices = 4 }"),
        ("undecided", "check = 'beats', method = 'exact'"),
        ("held", "check = 'rank', method = 'monte-carlo', min = 3.5"),
        ("did not hold", "check = 'rank', method = 'exact', min = 2, max = 3"),
        ("held", "check = 'mean', method = 'quadtree', max = 0.01"),
        ("did not hold", "check = 'always', method = 'monte-carlo', max = 1e-4"),
        ("did not hold", "check = 'flat', method = 'quadtree', x = 'n_min', within = 0.1"),
        ("held", "check = 'exponent', method = 'quadtree', x = 'n_min', min = -0.7, max = -0.3"),
    ];
    let claims = claims.map(|(verdict, keys)| (verdict, format!("metric = 'rel_error', {keys}")));
    judge(&Desk::with(&[]), &config, &claims.each_ref().map(|claim| (claim.0, &*claim.1)));
}

#[test]
fn nothing_holds_against_a_rival_that_failed() {
    let methods = "{ name = 'exact' }, { name = 'monte-carlo', samples = 100 }, \
                   { name = 'quadtree', max_samples = 0 }";
    let evidence = judge(
        &Desk::with(&[]),
        &area(12, methods),
        &[
            ("undecided", "metric = 'rel_error', check = 'best', method = 'exact'"),
            ("undecided", "metric = 'rel_error', check = 'best-everywhere', method = 'exact'"),
            ("undecided", "metric = 'rel_error', check = 'beats', method = 'exact'"),
            ("undecided", "metric = 'rel_error', check = 'rank', method = 'exact', max = 1"),
            ("undecided", "metric = 'rel_error', check = 'always', method = 'quadtree', max = 1"),
            ("undecided", "metric = 'rel_error', check = 'mean', method = 'quadtree', max = 1"),
            ("did not hold", "metric = 'rel_error', check = 'best', method = 'monte-carlo'"),
        ],
    );
    assert!(evidence.iter().all(|text| text.contains("quadtree has no value in")), "{evidence:?}");
}

#[test]
fn a_methods_word_on_its_own_accuracy_is_not_taken() {
    let config =
        area(3, "{ name = 'boundary-integration' }, { name = 'monte-carlo', samples = 100 }");
    let claims = [
        (
            "self-reported",
            "metric = 'standard_error', check = 'always', method = 'monte-carlo', max = 99",
        ),
        (
            "undecided",
            "metric = 'rel_error', check = 'always', method = 'boundary-integration', max = 0",
        ),
    ];
    judge(&Desk::with(&[]), &config, &claims);
}

/// With a loose epsilon the grid's best site falls short of the true one by a measurable amount.
#[test]
fn a_site_is_judged_against_an_independent_best() {
    let desk = Desk::with(&[("r.wkt", "POLYGON ((10 50, 13 50, 11 51, 10 50))")]);
    for radius in ["0.6", "'50km'"] {
        _ = std::fs::remove_dir_all(desk.path("out"));
        let config = format!(
            "problem = 'site'\nreference = 'branch-bound'\nmethods = [{{ name = 'uniform' }}]\n\
             scenes = [{{ kind = 'files', region = 'r.wkt', new_radius = {radius}, epsilon_share = 0.2 }}]"
        );
        let claims = [
            (
                "held",
                "metric = 'shortfall', check = 'always', method = 'uniform', min = 0, max = 1",
            ),
            (
                "did not hold",
                "metric = 'shortfall', check = 'always', method = 'uniform', max = 1e-6",
            ),
        ];
        judge(&desk, &config, &claims);
    }
}

/// Monte Carlo's error falls by 5 % from 1,000 to 1,100 samples, which three trials cannot show.
#[test]
fn noise_is_neither_a_plateau_nor_a_slope() {
    let claims = [
        (
            "undecided",
            "metric = 'rel_error', check = 'flat', method = 'monte-carlo', x = 'samples', within = 0.1",
        ),
        (
            "undecided",
            "metric = 'rel_error', check = 'exponent', method = 'monte-carlo', x = 'samples', max = 0",
        ),
    ];
    judge(&Desk::with(&[]), &area(3, "{ name = 'monte-carlo', samples = [1000, 1100] }"), &claims);
}

/// The quadtree's samples grow in step with C, once they are more than N_min.
#[test]
fn a_bound_is_not_met_by_a_curve_that_bends_beyond_it() {
    let method = "{ name = 'quadtree', epsilon = 1e-3, sample_epsilon = 0.03, n_min = 50, \
                  c = [0.001, 0.01, 0.1, 100, 300, 1000] }";
    let claim = |power| {
        format!(
            "metric = 'samples_drawn', check = 'big-o', method = 'quadtree', x = 'c', \
             power = {power}, towards = 'infinity'"
        )
    };
    let claims = [("undecided", &*claim(0.9)), ("held", &*claim(1.1))];
    let evidence = judge(&Desk::with(&[]), &area(5, method), &claims);
    assert!(evidence[0].contains("but +1.00"), "{evidence:?}");
}

/// The quadtree's samples grow in step with C at a small N_min, and not at all at a large one.
#[test]
fn a_trend_must_hold_at_each_setting_of_the_other_parameters() {
    let method = "{ name = 'quadtree', epsilon = 1e-3, sample_epsilon = 0.03, n_min = [2, 20000], \
                  c = [10, 20, 40] }";
    let claim = |keys| format!("metric = 'samples_drawn', method = 'quadtree', {keys}");
    let claims = [
        ("did not hold", &*claim("x = 'c', check = 'flat', within = 0.5")),
        ("did not hold", &*claim("x = 'c', check = 'exponent', max = 0.5")),
        ("did not hold", &*claim("x = 'c', check = 'big-o', power = 0.5, towards = 'infinity'")),
        ("held", &*claim("x = 'c', check = 'exponent', max = 0.5, where = { n_min = 20000 }")),
        ("undecided", &*claim("x = 'n_min', check = 'big-o', power = 0.9, towards = 'infinity'")),
    ];
    let evidence = judge(&Desk::with(&[]), &area(4, method), &claims);
    assert!(evidence[0].starts_with("held on 1 of 2 curves; at n"), "{evidence:?}");
    assert!(evidence[4].contains("two points"), "{evidence:?}");
}

/// Two tolerances that change together make one curve.
#[test]
fn keys_that_change_in_step_with_x_do_not_part_a_curve() {
    let entry = |own| {
        format!("{{ name = 'quadtree', n_min = 2, epsilon = [{own}], sample_epsilon = [{own}] }}")
    };
    let methods = [0.1, 0.03, 0.01].map(entry).join(", ");
    let claim =
        "metric = 'samples_drawn', method = 'quadtree', check = 'exponent', x = 'epsilon', max = 0";
    let evidence = judge(&Desk::with(&[]), &area(4, &methods), &[("held", claim)]);
    assert!(evidence[0].starts_with("the fitted exponent"), "{evidence:?}");
}

/// A grid's error falls among many circles. Where one covers all of the square, it has none to fall.
#[test]
fn a_trend_of_the_mean_does_not_hide_a_scene_that_has_the_opposite() {
    let desk = Desk::with(&[("r.wkt", crate::SQUARE), ("all.csv", "x,y,r\n0,0,999")]);
    let config = area(20, "{ name = 'uniform-grid', resolution = [4, 16, 64] }").replace(
        "circles = 8 }",
        "circles = 8 }, { kind = 'files', region = 'r.wkt', circles = 'all.csv' }",
    );
    let claim = "metric = 'rel_error', method = 'uniform-grid', check = 'flat', x = 'resolution', within = 0.1";
    let evidence = judge(&desk, &config, &[("undecided", claim)]);
    assert!(evidence[0].contains("the mean of 2 scenes; but at "), "{evidence:?}");
}

#[test]
fn neither_rounding_nor_one_trial_makes_a_trend() {
    let sweep =
        |trials, method| area(trials, method).replace("circles = 8", "circles = [2, 8, 32]");
    let claim = |keys| format!("metric = 'rel_error', x = 'circles', {keys}");
    let claims = [
        ("held", &*claim("method = 'exact', check = 'flat', within = 0.1")),
        ("undecided", &*claim("method = 'exact', check = 'exponent', max = 9")),
    ];
    judge(&Desk::with(&[]), &sweep(12, "{ name = 'exact' }"), &claims);
    let claims = [("undecided", &*claim("method = 'monte-carlo', check = 'exponent', max = 999"))];
    judge(&Desk::with(&[]), &sweep(1, "{ name = 'monte-carlo', samples = 100 }"), &claims);
}

/// The grid's samples grow as the square of its resolution.
#[test]
fn an_upper_bound_is_met_by_doing_better() {
    let claim = |keys: &str| {
        format!("metric = 'samples_drawn', check = 'big-o', method = 'uniform-grid', {keys}")
    };
    let (desk, config) =
        (Desk::with(&[]), area(3, "{ name = 'uniform-grid', resolution = [20, 40, 80] }"));
    let claims = [
        ("held", &*claim("x = 'resolution', power = 3, towards = 'infinity'")),
        ("did not hold", &*claim("x = 'resolution', power = 1, towards = 'infinity'")),
        ("held", &*claim("x = 'resolution', power = 1, towards = 'zero'")),
        ("did not hold", &*claim("x = 'resolution', power = 3, towards = 'zero'")),
    ];
    judge(&desk, &config, &claims);
    let measured = claim("x = 'rel_error', power = -1, towards = 'zero'");
    desk.write("e.toml", format!("claims = [{{ text = 't', {measured} }}]\n{config}"));
    desk.refuses("run e.toml --dry-run", &["must name a swept parameter"]);
}

#[test]
fn verdicts_take_holms_p() {
    let methods = "{ name = 'exact' }, { name = 'monte-carlo', samples = [10, 100, 1000] }";
    let claim = "metric = 'rel_error', check = 'beats', method = 'exact', against = ['monte-carlo[samples=10]']";
    // Six wins in six have p = 0.031, which the six tests of the family make 0.19.
    judge(&Desk::with(&[]), &area(6, methods), &[("undecided", claim)]);
    let desk = Desk::with(&[]);
    let evidence = judge(&desk, &area(10, methods), &[("held", claim)]);
    let test = &desk.rows("out/tests.csv")[1];
    assert_eq!([&test["p_value"], &test["p_holm"]], ["0.001953125", "0.01171875"]);
    assert!(evidence[0].ends_with("(p = 0.012)"), "{evidence:?}");
}

#[test]
fn a_claim_must_hold_for_every_variant_of_its_method() {
    let methods = "{ name = 'uniform-grid', resolution = [3, 300] }, { name = 'monte-carlo', samples = 3000 }";
    let claim = "metric = 'rel_error', check = 'best', method = 'uniform-grid'";
    let narrowed = format!("{claim}, where = {{ resolution = 300 }}");
    judge(&Desk::with(&[]), &area(5, methods), &[("did not hold", claim), ("held", &narrowed)]);
}

#[test]
fn one_instance_at_two_budgets_counts_once_and_usage_repeats_coverage() {
    let config = "problem = 'place'\ntrials = 2\nmethods = [{ name = 'gradient' }, { name = 'random-search' }]\n\
                  scenes = [{ kind = 'regular', sides = [3, 4, 5], circumradius = 1, count = 5, density = 0.8, \
                  max_evaluations = [40, 60] }]";
    let desk = Desk::with(&[]);
    let claims = [
        ("undecided", "metric = 'coverage', check = 'beats', method = 'gradient'"),
        ("held", "metric = 'usage', check = 'best', method = 'gradient'"),
    ];
    let evidence = judge(&desk, config, &claims);
    assert!(
        evidence[0].contains("n = 3") && evidence[1].contains("multiple of coverage"),
        "{evidence:?}"
    );
    for test in desk.rows("out/tests.csv") {
        assert_eq!(test["n"], "3");
        assert_eq!(test["repeats"], if test["metric"] == "usage" { "coverage" } else { "" });
    }
}

#[test]
fn the_seeds_of_a_deterministic_method_count_once() {
    let desk = Desk::with(&[("c.csv", crate::TWO)]);
    let config = "problem = 'area'\ntrials = 30\nscenes = [{ kind = 'files', circles = 'c.csv' }]\n\
                  methods = [{ name = 'uniform-grid', resolution = [10, 100] }]";
    let claims = [
        (
            "undecided",
            "metric = 'rel_error', check = 'beats', method = 'uniform-grid[resolution=100]'",
        ),
        ("held", "metric = 'rel_error', check = 'always', method = 'uniform-grid', max = 1"),
    ];
    let evidence = judge(&desk, config, &claims);
    assert!(
        evidence[0].contains("n = 1 ") && evidence[1].contains("2 distinct runs"),
        "{evidence:?}"
    );
    assert!(
        desk.read("out/tables/means.md")
            .contains("For uniform-grid, every trial gave the same answer")
    );
}

#[test]
fn one_trial_and_a_claim_that_makes_no_sense_decide_nothing() {
    let desk = Desk::with(&[]);
    let claims = [
        "metric = 'rel_error', check = 'mean', max = 1",
        "metric = 'rel_error', check = 'flat', x = 'samples', within = 9",
        "metric = 'rel_error', check = 'always', min = 2, max = 1",
        "metric = 'rel_error', check = 'beats', p = 5",
        "metric = 'rel_error', check = 'best', min = 0",
        "metric = 'covered_area', check = 'best'",
    ]
    .map(|keys| format!("method = 'monte-carlo', {keys}"));
    let config =
        area(1, "{ name = 'monte-carlo', samples = [100, 200] }, { name = 'uniform-grid' }");
    judge(&desk, &config, &claims.each_ref().map(|claim| ("undecided", &**claim)));
    assert!(desk.output("run e.toml --dry-run", 0).1.contains("claim 4 cannot be judged"));
}

#[test]
fn a_lead_within_the_noise_is_called_that() {
    let methods =
        "{ name = 'monte-carlo', samples = 1000 }, { name = 'quasi-monte-carlo', samples = 128 }";
    let claims = ["monte-carlo", "quasi-monte-carlo"].map(|method| {
        format!("metric = 'rel_error', check = 'best', clear = true, method = '{method}'")
    });
    let claims = claims.each_ref().map(|claim| ("undecided", &**claim));
    let evidence = judge(&Desk::with(&[]), &area(3, methods), &claims);
    assert!(evidence.iter().all(|text| text.ends_with("within the noise")), "{evidence:?}");
}

#[test]
fn a_difference_that_is_not_significant_refutes_nothing() {
    let methods = "{ name = 'monte-carlo', samples = [1000, 1300] }";
    let claim = |samples| {
        format!("metric = 'rel_error', check = 'beats', method = 'monte-carlo[samples={samples}]'")
    };
    let claims = [("undecided", &*claim(1300)), ("undecided", &*claim(1000))];
    let evidence = judge(&Desk::with(&[]), &area(12, methods), &claims);
    assert!(evidence.iter().all(|own| own.starts_with("no clear difference")), "{evidence:?}");
}

#[test]
fn exact_methods_are_not_ranked_by_their_rounding() {
    let config = area(40, "{ name = 'exact' }, { name = 'boundary-integration' }")
        .replace("circles = 8", "circles = 1");
    let claims = [
        ("held", "metric = 'rel_error', check = 'best', method = 'exact'"),
        ("undecided", "metric = 'rel_error', check = 'best', clear = true, method = 'exact'"),
        ("undecided", "metric = 'rel_error', check = 'beats', method = 'exact'"),
        ("held", "metric = 'rel_error', check = 'rank', method = 'exact', max = 1.5"),
        ("undecided", "metric = 'rel_error', check = 'rank', method = 'exact', max = 1.2"),
    ];
    let desk = Desk::with(&[]);
    let evidence = judge(&desk, &config, &claims);
    assert_eq!(evidence[3], "its mean rank is 1.50 of 2");
    assert!(desk.rows("out/trials.csv").iter().any(|row| row["rel_error"] != "0"));
    let tests = desk.rows("out/tests.csv");
    let of_errors = tests.iter().filter(|row| row["metric"] == "rel_error");
    assert_eq!(of_errors.map(|row| &*row["p_value"]).collect::<Vec<_>>(), ["1", "1"]);
}

#[test]
fn where_holds_scenes_and_methods_that_do_not_sweep_its_key() {
    let config = "problem = 'area'\ntrials = 12\nscenes = [{ kind = 'synthetic', circles = [1, 2] }, \
        { kind = 'uniform', circles = 900, mean_depth = 1 }]\nmethods = [{ name = 'monte-carlo', samples = [100, 200] }, \
        { name = 'quasi-monte-carlo', samples = 4096 }, { name = 'exact' }]\n\
        tables = [{ name = 't', columns = ['rel_error'], where = { samples = 100 } }]";
    let area = "metric = 'reference_area', check = 'always', method = 'exact', max = 80";
    let best = "metric = 'rel_error', check = 'best', method = 'quasi-monte-carlo'";
    let claims = [
        ("held", format!("{area}, where = {{ circles = 1 }}")),
        ("did not hold", format!("{area}, where = {{ circles = {{ from = 2 }} }}")),
        ("undecided", format!("{best}, against = ['monte-carlo'], where = {{ samples = 100 }}")),
        ("held", format!("{best}, against = ['monte-carlo[samples=100]']")),
    ];
    let desk = Desk::with(&[]);
    let evidence = judge(&desk, config, &claims.each_ref().map(|own| (own.0, &*own.1)));
    let doubt = "quasi-monte-carlo, which has samples=4096";
    assert!(evidence[2].contains(doubt) && desk.read("out/tables/t.md").contains(doubt));

    let config = config.replace(
        "kind = 'uniform', circles = 900, mean_depth = 1",
        "kind = 'synthetic', label = 'plain'",
    );
    let evidence = judge(&Desk::with(&[]), &config, &[("undecided", &claims[0].1)]);
    assert!(evidence[0].contains("plain, which gives no circles"), "{evidence:?}");
}

#[test]
fn a_hump_is_not_flat() {
    // The radii pair off about the middle one, so that the fitted line is level. They differ a little
    // among trials, so that its interval comes from those, and is narrow.
    let scene = |place: usize, radius: f64| {
        let most = 1.001 * radius;
        format!(
            "{{ kind = 'synthetic', label = 's{place}', circles = 1, diameter = 100, spread = 1e-3, radius_min = {radius}, radius_max = {most}, vertices = [{place}] }}"
        )
    };
    for (verdict, middle) in [("undecided", 3.0), ("held", 1.01)] {
        let scenes = [scene(40, 1.0), scene(41, middle), scene(42, 1.0)].join(", ");
        let config = format!(
            "problem = 'area'\ntrials = 3\nscenes = [{scenes}]\nmethods = [{{ name = 'exact' }}]"
        );
        let claim = "metric = 'covered_area', check = 'flat', method = 'exact', x = 'vertices', within = 0.1";
        let evidence = judge(&Desk::with(&[]), &config, &[(verdict, claim)]);
        assert_eq!(evidence[0].contains("no line fits"), verdict == "undecided", "{evidence:?}");
    }
}

#[test]
fn a_rough_reference_is_named_and_decides_nothing_about_itself() {
    let config =
        area(12, "{ name = 'uniform-grid', resolution = [100, 1000] }, { name = 'exact' }");
    let desk = Desk::with(&[]);
    let claims = [
        (
            "undecided",
            "metric = 'rel_error', check = 'beats', method = 'uniform-grid[resolution=1000]', against = ['exact']",
        ),
        ("undecided", "metric = 'rel_error', check = 'mean', method = 'exact', min = 1e-7"),
        (
            "held",
            "metric = 'rel_error', check = 'mean', method = 'uniform-grid[resolution=100]', max = 0.1",
        ),
    ];
    judge(&desk, &config.replace("boundary-integration", "uniform-grid"), &claims);
    for table in ["claims", "means"] {
        assert!(
            desk.read(&format!("out/tables/{table}.md")).contains("measured against uniform-grid")
        );
    }
}

#[test]
fn repeating_fixed_answers_does_not_lower_friedmans_p() {
    let config = "problem = 'area'\nscenes = [{ kind = 'files', circles = 'c.csv', region = 'r.wkt' }]\n\
        methods = [{ name = 'uniform-grid', resolution = [9, 99] }, { name = 'monte-carlo', samples = 99 }]";
    let desk = Desk::with(&[("e.toml", config), ("c.csv", crate::TWO), ("r.wkt", crate::SQUARE)]);
    desk.ok("run e.toml --trials 20 --out out");
    let tests = desk.rows("out/tests.csv");
    let count = |test: &str, against: &str| {
        let is_it = |row: &&std::collections::BTreeMap<_, _>| {
            row["metric"] == "rel_error" && row["test"] == test && row["against"] == against
        };
        tests.iter().find(is_it).unwrap()["n"].clone()
    };
    assert_eq!([count("friedman", ""), count("wilcoxon", "monte-carlo")], ["1", "20"]);
}
