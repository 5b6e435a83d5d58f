//! Pan's schemes side by side, and the products among which the default scheme chooses.

use std::time::Duration;

use bls12_381::Scalar;
use criterion::{BenchmarkId, Criterion, Throughput, criterion_group, criterion_main};
use displacement::{Cauchy, CauchyProduct, Nodes, Structured};
use erasure::scheme::{
    CauchyCode, CellCode, NodeChoice, Scheme, VandermondeCode, VandermondeScheme,
};
use fastrand::Rng;
use gf_core::{BabyBear, FfField, Field};
use polyarith::PolyRing;

/// The numbers of data shards, and of elements in each. There are as many parity shards.
const SHAPES: [(usize, usize); 4] = [(32, 1), (1024, 1), (32, 256), (256, 256)];

fn random<F: Field>(field: &F, count: usize) -> Vec<F::Elem> {
    let mut rng = Rng::with_seed(1);
    (0..count).map(|_| field.random(|| rng.u64(..))).collect()
}

/// Half of `length` positions, different on every call.
fn losses(length: usize) -> Vec<usize> {
    fastrand::choose_multiple(0..length, length / 2)
}

fn cauchy_schemes(criterion: &mut Criterion) {
    for (size, width) in SHAPES {
        let mut group = criterion.benchmark_group(format!("cauchy/{size}+{size}x{width}"));
        group.throughput(Throughput::Elements((size * width) as u64));
        let code = CauchyCode::new(BabyBear, size, size).unwrap();
        let data = random(&BabyBear, size * width);
        let word = code.encode_rows(&data, width).unwrap();
        for scheme in [Scheme::Auto, Scheme::Classical, Scheme::I, Scheme::II, Scheme::III] {
            let (code, name) = (code.with_scheme(scheme).unwrap(), format!("{scheme:?}"));
            // Schemes II and III encode as scheme I does.
            if !matches!(scheme, Scheme::II | Scheme::III) {
                group.bench_function(BenchmarkId::new("encode", &name), |bencher| {
                    bencher.iter(|| code.encode_rows(&data, width).unwrap());
                });
            }
            group.bench_function(BenchmarkId::new("decode", &name), |bencher| {
                bencher.iter(|| code.decode_rows(&word, width, &losses(2 * size)).unwrap());
            });
        }
    }
}

fn vandermonde_schemes(criterion: &mut Criterion) {
    let ring = PolyRing::new(BabyBear);
    for (size, width) in [(1024, 1), (256, 256)] {
        let mut group = criterion.benchmark_group(format!("vandermonde/{size}+{size}x{width}"));
        group.throughput(Throughput::Elements((size * width) as u64));
        let code =
            VandermondeCode::with_nodes(&ring, NodeChoice::RootsOfUnity, 2 * size, size).unwrap();
        let message = random(&BabyBear, size * width);
        let word = code.encode_rows(&message, width).unwrap();
        group.bench_function("encode", |bencher| {
            bencher.iter(|| code.encode_rows(&message, width).unwrap())
        });
        for scheme in [VandermondeScheme::Hankel, VandermondeScheme::Circulant] {
            let code = code.with_scheme(scheme).unwrap();
            group.bench_function(BenchmarkId::new("decode", format!("{scheme:?}")), |bencher| {
                bencher.iter(|| code.decode_rows(&word, width, &losses(2 * size)).unwrap());
            });
        }
    }
}

/// The weights of the cost model in `displacement` come from the crossings seen here.
fn products(criterion: &mut Criterion) {
    use CauchyProduct::{Direct, Fourier, Toeplitz, Trummer};
    let ring = PolyRing::new(BabyBear);
    let root = |size| BabyBear.root_of_unity(size as u64).unwrap();
    for (size, width) in [(16, 256), (128, 1), (128, 256), (1024, 1)] {
        let mut group = criterion.benchmark_group(format!("product/{size}x{size}x{width}"));
        let input = random(&BabyBear, size * width);
        for method in [Direct, Fourier, Toeplitz, Trummer] {
            let nodes = |first| match method {
                Fourier => Nodes::cosets(&ring, &[first], size).unwrap(),
                Toeplitz => Nodes::geometric(&ring, first, root(size), size).unwrap(),
                _ => Nodes::arithmetic(&ring, first << 16, 1, size).unwrap(),
            };
            let matrix = Cauchy::on_nodes(nodes(1), nodes(31)).unwrap().factor(method).unwrap();
            group.bench_function(format!("{method:?}"), |bencher| {
                bencher.iter(|| matrix.mul_rows(&input, width).unwrap());
            });
        }
    }
}

fn ethereum_cells(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("ethereum");
    let field = FfField::<Scalar>::new();
    let code = CellCode::new(field, 128, 64, 64).unwrap();
    let blob = random(&field, 4096);
    let mut cells = code.extend(&blob).unwrap();
    group.bench_function("extend", |bencher| bencher.iter(|| code.extend(&blob).unwrap()));
    group.bench_function("reconstruct", |bencher| {
        bencher.iter(|| code.reconstruct(&mut cells, &losses(128)).unwrap());
    });
}

criterion_group! {
    name = benches;
    config = Criterion::default()
        .sample_size(10)
        .warm_up_time(Duration::from_millis(100))
        .measurement_time(Duration::from_millis(500));
    targets = cauchy_schemes, vandermonde_schemes, products, ethereum_cells
}
criterion_main!(benches);
