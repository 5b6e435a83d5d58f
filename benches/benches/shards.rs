//! The shard codec, with both algorithms near their cut-off, and the additive FFT.

use std::hint::black_box;
use std::time::Duration;

use criterion::{Criterion, Throughput, criterion_group, criterion_main};
use erasure::{Algorithm, Layout, ShardCodec, Workspace};
use gf_core::Gf65536;
use polyarith::AdditiveFft;

/// Encodes, and decodes `lost` data shards with a new pattern on every call.
fn codec(criterion: &mut Criterion, name: &str, codec: &ShardCodec, len: usize, lost: usize) {
    let (k, m) = (codec.data_shards(), codec.parity_shards());
    let (mut rng, workspace) = (fastrand::Rng::with_seed(1), &mut Workspace::new());
    let mut stripe = vec![vec![0; len]; k + m];
    stripe.iter_mut().for_each(|shard| rng.fill(shard));
    let patterns: Vec<Vec<usize>> = (0..256).map(|_| rng.choose_multiple(0..k, lost)).collect();
    let mut patterns = patterns.iter().cycle();

    let mut group = criterion.benchmark_group(format!("shards/{k}+{m}x{len}/{name}"));
    group.throughput(Throughput::BytesDecimal((k * len) as u64));
    group.bench_function("encode", |bencher| {
        let (data, parity) = stripe.split_at_mut(k);
        bencher.iter(|| codec.encode_with(workspace, black_box(data), parity).unwrap());
    });
    group.bench_function(format!("decode {lost}"), |bencher| {
        bencher.iter(|| {
            let lost = patterns.next().unwrap();
            codec.reconstruct_with(workspace, black_box(&mut stripe), lost, lost).unwrap();
        });
    });
}

fn layouts(criterion: &mut Criterion) {
    for &layout in Layout::ALL {
        codec(
            criterion,
            &layout.to_string(),
            &ShardCodec::with_layout(layout, 10, 4).unwrap(),
            64 << 10,
            4,
        );
    }
    for layout in [Layout::Cantor, Layout::Leopard, Layout::Jam] {
        codec(
            criterion,
            &layout.to_string(),
            &ShardCodec::with_layout(layout, 342, 681).unwrap(),
            4096,
            228,
        );
    }
}

fn algorithms(criterion: &mut Criterion) {
    for (k, m, lost) in
        [(16, 8, 8), (16, 16, 16), (32, 32, 24), (128, 128, 40), (200, 50, 25), (1024, 1024, 48)]
    {
        for algorithm in [Algorithm::Direct, Algorithm::Transform] {
            let forced = ShardCodec::new(k, m).unwrap().with_algorithm(algorithm);
            codec(criterion, &format!("{algorithm:?}"), &forced, 4096, lost);
        }
    }
}

fn additive_fft(criterion: &mut Criterion) {
    let fft = AdditiveFft::new(Gf65536, 1 << 16).unwrap();
    for (rows, width) in [(1 << 8, 1), (1 << 12, 1), (1 << 16, 1), (1 << 10, 256)] {
        let mut values: Vec<u16> = (0..rows * width).map(|i| (i * 40_503) as u16).collect();
        criterion.bench_function(&format!("additive FFT/{rows}x{width}"), |bencher| {
            bencher.iter(|| fft.forward_rows(black_box(&mut values), width).unwrap());
        });
    }
}

criterion_group! {
    name = benches;
    config = Criterion::default()
        .sample_size(10)
        .warm_up_time(Duration::from_millis(100))
        .measurement_time(Duration::from_millis(400))
        .nresamples(2000);
    targets = layouts, algorithms, additive_fft
}
criterion_main!(benches);
