//! `branch-bound` against `adaptive` at ε = 1e-4·πr², on a domain where the disk does not fit
//! whole.
#![allow(missing_docs, reason = "criterion's macros make undocumented functions")]

use criterion::{Criterion, criterion_group, criterion_main};
use geom_core::problems::{Site, SiteInput};
use geom_core::registry::{Parameters, Solver};
use geom_core::{Context, scenes};
use overlap_gpu as _;

fn site(criterion: &mut Criterion) {
    let domain = area_exact::uncovered(&scenes::synthetic(1, 50, 4).unwrap());
    let input = SiteInput::new(domain, 2.5, None).unwrap();
    let pool = rayon::ThreadPoolBuilder::new().num_threads(1).build().unwrap();
    let scalar = Parameters::from_iter([("simd".into(), false.into())]);
    let mut bound = None;
    for (name, path, parameters) in [
        ("branch-bound", "default", Parameters::new()),
        ("adaptive", "vector", Parameters::new()),
        ("adaptive", "scalar", scalar),
    ] {
        let solver = Solver::<Site>::new(name, &parameters).unwrap();
        let solve = || pool.install(|| solver.solve(&input, &Context::default()).unwrap());
        let bound = *bound.get_or_insert(solve().upper_bound());
        assert!(
            bound < 0.99 * std::f64::consts::PI * 6.25
                && (bound - 2.0 * input.epsilon()..=bound).contains(&solve().gain())
        );
        criterion.bench_function(&format!("site/{name}/{path}"), |bencher| bencher.iter(solve));
    }
}

criterion_group!(benches, site);
criterion_main!(benches);
