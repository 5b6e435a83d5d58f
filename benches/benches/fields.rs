//! The slice kernels of each kind of field, and the NTT.

use std::hint::black_box;
use std::time::Duration;

use criterion::{Criterion, Throughput, criterion_group, criterion_main};
use gf_core::{BabyBear, FfField, Field, Gf256, Gf65536, Goldilocks, PrimePowerField};
use polyarith::Ntt;

const LEN: usize = 1024;
const ROWS: usize = 16;

fn units<F: Field>(field: &F, len: usize) -> Vec<F::Elem> {
    let mut rng = fastrand::Rng::with_seed(len as u64);
    std::iter::repeat_with(|| field.random(|| rng.u64(..)))
        .filter(|&a| !field.is_zero(a))
        .take(len)
        .collect()
}

fn kernels_of<F: Field>(criterion: &mut Criterion, name: &str, field: F) {
    let (mut y, rows) = (units(&field, LEN), units(&field, ROWS * LEN));
    let x = &rows[..LEN];
    let mut group = criterion.benchmark_group(name);
    group.throughput(Throughput::Elements(LEN as u64));
    group.bench_function("invert_slice", |b| b.iter(|| field.invert_slice(&mut y).unwrap()));
    group.bench_function("mul_slice", |b| b.iter(|| field.mul_slice(&mut y, x)));
    group.bench_function("axpy", |b| b.iter(|| field.axpy(&mut y, black_box(x[0]), x)));
    group.bench_function("dot", |b| b.iter(|| field.dot(black_box(&y), x)));
    group.throughput(Throughput::Elements((ROWS * LEN) as u64));
    group.bench_function("combine_rows", |b| {
        b.iter(|| field.combine_rows(&mut y, &x[..ROWS], &rows, LEN))
    });
    if let Ok(ntt) = Ntt::new(field, LEN) {
        group.throughput(Throughput::Elements(LEN as u64));
        group.bench_function("ntt", |b| b.iter(|| ntt.forward(&mut y).unwrap()));
    }
}

fn kernels(criterion: &mut Criterion) {
    kernels_of(criterion, "GF(2^8)", Gf256);
    kernels_of(criterion, "GF(2^16)", Gf65536);
    kernels_of(criterion, "BabyBear", BabyBear);
    kernels_of(criterion, "Goldilocks", Goldilocks);
    kernels_of(criterion, "GF(13^2)", PrimePowerField::with_degree(13, 2).unwrap());
    kernels_of(criterion, "BLS12-381", FfField::<bls12_381::Scalar>::new());
}

criterion_group! {
    name = benches;
    config = Criterion::default()
        .warm_up_time(Duration::from_millis(100))
        .measurement_time(Duration::from_millis(400))
        .sample_size(20)
        .nresamples(2000);
    targets = kernels
}
criterion_main!(benches);
