//! The codes over any field: against their definitions, against each other, and against the
//! operation counts of Pan's papers.

mod bounds;
mod cauchy;
mod cells;
mod counts;
mod errors;
mod vandermonde;

use erasure::gf_core::{BinaryField8, Counting, Field, PrimeField32};
use erasure::polyarith::PolyRing;
use fastrand::Rng;

/// The counting field serves all the tests, since each further field type takes seconds to compile.
fn prime_field(p: u32) -> Counting<PrimeField32> {
    Counting::new(PrimeField32::new(p).unwrap())
}

fn prime(p: u32) -> PolyRing<Counting<PrimeField32>> {
    PolyRing::new(prime_field(p))
}

fn binary(degree: u32) -> PolyRing<BinaryField8> {
    PolyRing::new(BinaryField8::with_degree(degree).unwrap())
}

fn random<F: Field>(field: &F, rng: &mut Rng, count: usize) -> Vec<F::Elem> {
    (0..count).map(|_| field.random(|| rng.u64(..))).collect()
}

/// Every pattern of up to n − k losses for a short code. For a longer one: none, a few, the first
/// n − k, and random ones.
fn loss_patterns(rng: &mut Rng, dimension: usize, length: usize) -> Vec<Vec<usize>> {
    let most = length - dimension;
    if length <= 6 {
        let subsets =
            (0..1 << length).map(|bits| Vec::from_iter((0..length).filter(|i| bits >> i & 1 == 1)));
        return subsets.filter(|lost| lost.len() <= most).collect();
    }
    let mut patterns = vec![vec![], vec![0], Vec::from_iter(0..most)];
    for count in [most.div_ceil(2), most] {
        let mut lost = Vec::from_iter(0..length);
        rng.shuffle(&mut lost);
        patterns.push(lost[..count].to_vec());
    }
    patterns
}

/// The word with every lost element changed.
fn damage<F: Field>(field: &F, word: &[F::Elem], width: usize, lost: &[usize]) -> Vec<F::Elem> {
    let mut word = word.to_vec();
    lost.iter().for_each(|row| field.add_scalar(&mut word[row * width..][..width], field.one()));
    word
}

/// Row j of the result is Σᵢ `entry(j, i)`·rowᵢ.
fn dense_product<F: Field>(
    field: &F,
    height: usize,
    entry: impl Fn(usize, usize) -> F::Elem,
    rows: &[F::Elem],
    width: usize,
) -> Vec<F::Elem> {
    let mut product = vec![field.zero(); height * width];
    for (j, sums) in product.chunks_mut(width).enumerate() {
        for (i, row) in rows.chunks(width).enumerate() {
            let entry = entry(j, i);
            sums.iter_mut()
                .zip(row)
                .for_each(|(sum, &x)| *sum = field.add(*sum, field.mul(entry, x)));
        }
    }
    product
}
