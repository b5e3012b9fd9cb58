//! The sampling loop, with and without vector instructions.
#![allow(missing_docs, reason = "criterion's macros make undocumented functions")]

use area_quadtree::Quadtree;
use criterion::{Criterion, criterion_group, criterion_main};
use geom_core::{Context, Method, scenes};

fn sampling(criterion: &mut Criterion) {
    let input = scenes::synthetic(1, 50, 30).unwrap();
    let expected = area_exact::area(&input).covered();
    let pool = rayon::ThreadPoolBuilder::new().num_threads(1).build().unwrap();
    for (path, simd) in [("vector", true), ("scalar", false)] {
        let mut method = Quadtree::default();
        (method.simd, method.sample_epsilon) = (simd, 3e-4);
        let area = || pool.install(|| method.solve(&input, &Context::new(1)).unwrap().covered());
        assert!((area() / expected - 1.0).abs() < 1e-5);
        criterion.bench_function(&format!("quadtree/{path}"), |bencher| bencher.iter(area));
    }
}

criterion_group!(benches, sampling);
criterion_main!(benches);
