//! Polynomial arithmetic, in one field for each kind of product.

use std::time::Duration;

use criterion::{BenchmarkId, Criterion, criterion_group, criterion_main};
use gf_core::{BabyBear, FfField, Field, Gf256, Gf65536, PrimeField64};
use polyarith::{Chirp, PolyMatrix, PolyRing};

/// Seeded nonzero elements.
fn units<F: Field>(field: &F, len: usize, seed: u64) -> Vec<F::Elem> {
    let mut random = fastrand::Rng::with_seed(seed);
    let elements = std::iter::repeat_with(|| field.random(|| random.u64(..)));
    elements.filter(|&c| !field.is_zero(c)).take(len).collect()
}

fn products_in<F: Field>(criterion: &mut Criterion, name: &str, field: F) {
    let ring = PolyRing::new(field);
    let mut group = criterion.benchmark_group("polynomial product");
    for len in [32, 1024, 32768] {
        let [a, b] = [1, 2].map(|seed| units(ring.field(), len, seed));
        group.bench_function(BenchmarkId::new(name, len), |bencher| {
            bencher.iter(|| ring.mul(&a, &b))
        });
    }
}

fn algorithms_in<F: Field>(criterion: &mut Criterion, name: &str, field: F, len: usize) {
    let ring = PolyRing::new(field.clone());
    let [a, b] = [1, 2].map(|seed| units(&field, len, seed));
    let points: Vec<_> = (0..len as u64).map(|i| field.element(i).unwrap()).collect();
    let (dividend, split) = (units(&field, 2 * len, 3), ring.node_polynomial(&a[..8]));
    let chirp = Chirp::new(&ring, a[0], b[0], len, len).unwrap();
    let matrix =
        PolyMatrix::from_fn(8, 8, |i, j| ring.poly(units(&field, len / 8, (8 * i + j) as u64)));

    let mut group = criterion.benchmark_group(format!("polynomials of length {len} over {name}"));
    group.bench_function("division", |bencher| bencher.iter(|| ring.div_rem(&dividend, &b)));
    group.bench_function("extended gcd", |bencher| bencher.iter(|| ring.extended_gcd(&a, &b)));
    group.bench_function("evaluation", |bencher| bencher.iter(|| ring.evaluate_many(&a, &points)));
    group.bench_function("interpolation", |bencher| bencher.iter(|| ring.interpolate(&points, &a)));
    group.bench_function("chirp", |bencher| bencher.iter(|| chirp.evaluate(&a)));
    group.bench_function("Taylor shift", |bencher| bencher.iter(|| ring.taylor_shift(&a, b[0])));
    group.bench_function("8 × 8 matrices, an eighth as long", |bencher| {
        bencher.iter(|| ring.mul_matrices(&matrix, &matrix))
    });
    group.bench_function("roots, of degree 8", |bencher| bencher.iter(|| ring.roots(&split)));
}

fn polynomials(criterion: &mut Criterion) {
    products_in(criterion, "GF(2^8)", Gf256);
    products_in(criterion, "GF(2^16)", Gf65536);
    products_in(criterion, "BabyBear", BabyBear);
    products_in(criterion, "2^61 − 1", PrimeField64::new((1 << 61) - 1).unwrap());
    products_in(criterion, "BLS12-381", FfField::<bls12_381::Scalar>::new());
    algorithms_in(criterion, "GF(2^8)", Gf256, 256);
    algorithms_in(criterion, "BabyBear", BabyBear, 16384);
}

criterion_group! {
    name = benches;
    config = Criterion::default()
        .sample_size(10)
        .warm_up_time(Duration::from_millis(200))
        .measurement_time(Duration::from_secs(1));
    targets = polynomials
}
criterion_main!(benches);
