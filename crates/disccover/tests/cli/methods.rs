use disccover::{Area, Parameters, conformance};

use crate::Desk;

#[test]
fn each_problem_lists_its_default_first() {
    let desk = Desk::with(&[]);
    let listed = desk.json("methods area");
    assert_eq!(listed["methods"].as_array().unwrap().len(), 10);
    assert_eq!(listed["methods"][0]["name"], "exact");
    assert!(desk.ok("methods quadtree").contains("n_min = 450"));
    desk.refuses("methods quadtre", &["did you mean `quadtree`"]);
}

#[test]
fn our_area_methods_conform() {
    for method in disccover::methods("area").unwrap() {
        let quick = (method.name == "quadtree").then(|| ("sample_epsilon".to_owned(), 1e-2.into()));
        conformance::check::<Area>(method.name, &quick.into_iter().collect(), 5e-3).unwrap();
    }
    let strict = conformance::check::<Area>("monte-carlo", &Parameters::new(), 1e-9);
    assert!(strict.unwrap_err().to_string().contains("a random scene: it is off by"));
}

#[test]
fn our_site_methods_conform() {
    for name in ["branch-bound", "adaptive", "uniform"] {
        conformance::check::<disccover::Site>(name, &Parameters::new(), 1e-8).unwrap();
    }
}

/// The rivals and IQPD need not find a perfect layout, but must waste less than a twentieth.
#[test]
fn our_place_methods_conform() {
    // Greedy covers at least 1 − 1/e of the best.
    for (method, tolerance) in [("lagrangian", 1e-11), ("greedy", 0.37)] {
        conformance::check::<disccover::Select>(method, &Parameters::new(), tolerance).unwrap();
    }
    for method in disccover::methods("place").unwrap() {
        let tolerance = if method.name == "gradient" { 1e-8 } else { 0.05 };
        conformance::check::<disccover::Place>(method.name, &Parameters::new(), tolerance)
            .expect(method.name);
    }
}

#[test]
fn our_other_methods_conform() {
    use disccover::{Boolean, EarthArea, Outage, Overlaps, Surface};
    let none = Parameters::new();
    conformance::check::<Boolean>("naive", &none, 1e-12).unwrap();
    conformance::check::<Boolean>("integration", &none, 5e-3).unwrap();
    conformance::check::<Overlaps>("trellis", &none, 1e-11).unwrap();
    conformance::check::<Overlaps>("monte-carlo", &none, 0.02).unwrap();
    conformance::check::<Outage>("simulation", &none, 0.01).unwrap();
    conformance::check::<EarthArea>("exact", &none, 1e-12).unwrap();
    conformance::check::<Area>("exact", &none, 1e-13).unwrap();
    conformance::check::<Boolean>("heavy-light", &none, 1e-13).unwrap();
    conformance::check::<Overlaps>("arrangement", &none, 1e-12).unwrap();
    let scalar = Parameters::from_iter([("simd".into(), false.into())]);
    conformance::check::<Surface>("exact", &scalar, 1e-13).unwrap();
    let strict = conformance::check::<Overlaps>("monte-carlo", &none, 1e-9);
    assert!(strict.unwrap_err().to_string().contains("three disks: it is off by"));
}
