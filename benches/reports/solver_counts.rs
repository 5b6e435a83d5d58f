//! Prints the tables of docs/papers/olshevsky-shokrollahi.md: counted operations beside the paper's
//! exponents, and the memory of the kernel solvers. Fails if a figure leaves its bounds.

use displacement::{Displacement, Generator, JordanBlock, Matrix, Operator, Structured};
use gf_core::{BabyBear, BinaryField8, Counting, Field};
use listdec::curve::{CurveCode, CurveDecoder, Hermitian};
use listdec::interpolation::displacement::{guruswami_sudan, sudan, sudan_parallel};
use listdec::interpolation::{Bounds, Point};
use polyarith::PolyRing;

/// How far a measured exponent may be from the paper's. Lower-order terms pull it down.
const TOLERANCE: f64 = 0.15;

const MEMORY_LIMIT_MB: f64 = 50.0;

fn main() {
    // On one thread, the allocation counter sees everything.
    let pool = rayon::ThreadPoolBuilder::new().num_threads(1).build().unwrap();
    pool.install(|| {
        operations();
        memory();
    });
}

fn operations() {
    println!(
        "| Algorithm | Grows | Sizes | Field operations | Exponent | Paper |\n|---|---|---|---|---|---|"
    );
    let lengths = [512, 1024, 2048];
    exponent("4.1, ℓ = 3", "n", 2.0, lengths, |n| interpolation(Algorithm::Sudan, n, 3));
    exponent("7.5, ℓ = 3", "n", 2.0, lengths, |n| interpolation(Algorithm::Parallel, n, 3));
    exponent("6.1, multiplicity 3, ℓ = 7", "s", 2.0, [768, 1536, 3072], |s| {
        interpolation(Algorithm::GuruswamiSudan, s / 6, 7)
    });
    exponent("6.1, multiplicity 3, s = 1536", "ℓ", 1.0, [16, 32, 64], |list_size| {
        interpolation(Algorithm::GuruswamiSudan, 256, list_size)
    });
    exponent("Hermitian decoder, ℓ ≤ 2", "n", 7.0 / 3.0, [64, 512, 4096], hermitian);
}

/// Prints a row, with the exponent between the last two sizes.
fn exponent(
    name: &str,
    variable: &str,
    paper: f64,
    sizes: [usize; 3],
    count: impl Fn(usize) -> u64,
) {
    let counts = sizes.map(count);
    let measured = (counts[2] as f64 / counts[1] as f64).log(sizes[2] as f64 / sizes[1] as f64);
    let sizes = sizes.map(|size| size.to_string()).join(", ");
    let counts = counts.map(|count| format!("{:.2e}", count as f64)).join(", ");
    println!("| {name} | {variable} | {sizes} | {counts} | {measured:.2} | {paper:.2} |");
    assert!((measured - paper).abs() < TOLERANCE);
}

#[derive(Clone, Copy)]
enum Algorithm {
    Sudan,
    Parallel,
    GuruswamiSudan,
}

fn interpolation(algorithm: Algorithm, n: usize, list_size: usize) -> u64 {
    let ring = PolyRing::new(Counting::new(BabyBear));
    let (method, multiplicity): (fn(_, _, _) -> _, usize) = match algorithm {
        Algorithm::Sudan => (sudan, 1),
        Algorithm::Parallel => (sudan_parallel, 1),
        Algorithm::GuruswamiSudan => (guruswami_sudan, 3),
    };
    let mut rng = fastrand::Rng::with_seed(1);
    let point = |x| Point { x, y: BabyBear.random(|| rng.u64(..)), multiplicity };
    let points: Vec<_> = (1..=n as u32).map(point).collect();
    let mut bounds = Bounds { y_weight: 0, weighted_degree: 0, list_size };
    while bounds.monomials() <= (n * multiplicity * (multiplicity + 1) / 2) as u128 {
        bounds.weighted_degree += 1;
    }
    method(&ring, &points[..], bounds).unwrap();
    ring.field().counts().total()
}

/// Interpolation, roots and the distance filter, for the pole order n/4 and 13n/32 − g errors.
fn hermitian(n: usize) -> u64 {
    let (degree, q) = (n.ilog2() * 2 / 3, 1 << (n.ilog2() / 3));
    let field = Counting::new(BinaryField8::with_degree(degree).unwrap());
    let code = CurveCode::new(&Hermitian::new(field.clone()).unwrap(), n / 4).unwrap();
    let radius = 13 * n / 32 - q * (q - 1) / 2;
    let decoder = CurveDecoder::new(&code, radius).unwrap();
    let mut rng = fastrand::Rng::with_seed(2);
    let message: Vec<u8> = (0..code.k()).map(|_| field.random(|| rng.u64(..))).collect();
    let mut word = code.encode(&message).unwrap();
    for position in rng.choose_multiple(0..n, radius) {
        word[position] ^= rng.u8(1..=u8::MAX >> (8 - degree));
    }
    field.reset();
    assert_eq!(decoder.decode(&word).unwrap()[0].message, message);
    field.counts().total()
}

fn memory() {
    const N: usize = 32_768;
    println!("\n| Algorithm, n = {N}, α = 4 | Peak heap with the generator, MB |\n|---|---|");
    let nodes: Vec<u32> = (1..).take(2 * N + 1).collect();
    let (rows, columns) = nodes.split_at(N);
    let jordan =
        Operator::Jordan(rows[..N / 2].iter().map(|&node| JordanBlock { node, size: 2 }).collect());
    for (name, class) in [
        ("3.3", Displacement::vandermonde_like(&BabyBear, rows, N + 1).unwrap()),
        ("7.3", Displacement::cauchy_like(rows, columns)),
        ("A.1", Displacement { left: jordan, right: Operator::Diagonal(columns.to_vec()) }),
        ("7.3 on a Toeplitz-like matrix", Displacement::toeplitz_like(&BabyBear, N, N + 1)),
    ] {
        let mut rng = fastrand::Rng::with_seed(3);
        let mut factor =
            |rows, columns| Matrix::from_fn(rows, columns, |_, _| BabyBear.random(|| rng.u64(..)));
        let mut found = None;
        let heap = allocation_counter::measure(|| {
            let matrix =
                Generator::new(&PolyRing::new(BabyBear), class, &factor(N, 4), &factor(4, N + 1))
                    .unwrap();
            found = matrix.kernel_vector().unwrap().map(|vector| (matrix, vector));
        });
        let (matrix, vector) = found.expect("a wide matrix has a kernel");
        assert_eq!(matrix.mul_vector(&vector).unwrap(), [0; N]);
        let megabytes = heap.bytes_max as f64 / 1e6;
        println!("| {name} | {megabytes:.1} |");
        assert!(megabytes < MEMORY_LIMIT_MB);
    }
}
