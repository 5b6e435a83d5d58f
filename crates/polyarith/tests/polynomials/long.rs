//! The default cut-offs, and lengths that the naive algorithms cannot reach.

use polyarith::gf_core::{
    BinaryField8, BinaryField16, Field, PrimeField32, PrimeField64, PrimePowerField,
};
use polyarith::{PolyRing, SubproductTree};

use crate::case::Case;
use crate::{BABY_BEAR, GOLDILOCKS, MERSENNE_61, naive, properties};

fn case<F: Field>(field: F, lens: [usize; 2]) -> Case<F> {
    Case { ring: PolyRing::new(field), lens, random: fastrand::Rng::with_seed(lens[0] as u64) }
}

/// Runs the properties just below and above each default cut-off that is within the oracle's reach.
fn straddle_cutoffs<F: Field>(field: F) {
    let cutoffs = PolyRing::new(field.clone()).cutoffs();
    let straddle = |cutoff: usize, property: fn(&mut Case<F>)| {
        for len in [cutoff.saturating_sub(1), cutoff.saturating_add(1)]
            .into_iter()
            .filter(|&len| len < 1100)
        {
            property(&mut case(field.clone(), [len, len]));
        }
    };
    for cutoff in [cutoffs.karatsuba, cutoffs.transform, cutoffs.multi_prime] {
        straddle(cutoff, properties::products);
    }
    straddle(cutoffs.newton, properties::division);
    straddle(cutoffs.half_gcd, properties::gcds);
    straddle(cutoffs.tree_evaluation, properties::trees);
    straddle(cutoffs.taylor_shift, properties::shifts);
}

#[test]
fn both_sides_of_the_default_cutoffs() {
    straddle_cutoffs(PrimeField32::new(BABY_BEAR).unwrap());
    straddle_cutoffs(BinaryField16::with_degree(16).unwrap());
}

/// Compares modulo a random polynomial, since a small field has too few points to compare at.
fn long_product<F: Field>(field: F, lens: [usize; 2]) {
    let mut case = case(field.clone(), lens);
    let [a, b, mut modulus] =
        [lens[0], lens[1], 12].map(|len| (0..len).map(|_| case.unit()).collect::<Vec<_>>());
    modulus.push(field.one());
    let reduce = |a: &[F::Elem]| naive::div_rem(&field, a, &modulus)[1].clone();
    let product = case.ring.mul(&a, &b);
    assert_eq!(product.len(), a.len() + b.len() - 1);
    assert_eq!(reduce(&product), reduce(&naive::mul(&field, &reduce(&a), &reduce(&b))));
}

#[test]
fn products_that_outgrow_the_field() {
    long_product(PrimeField32::new(65537).unwrap(), [33_000, 34_000]);
    long_product(PrimeField64::new(u64::MAX - 58).unwrap(), [5000, 4000]);
    long_product(BinaryField8::with_degree(8).unwrap(), [20_000, 30_000]);
    long_product(BinaryField8::with_degree(2).unwrap(), [40_000, 40_000]);
    long_product(BinaryField16::with_degree(16).unwrap(), [33_000, 34_000]);
    long_product(BinaryField16::with_degree(9).unwrap(), [40_000, 50_000]);
    long_product(PrimePowerField::with_degree(3, 5).unwrap(), [4100, 4300]);
}

#[test]
fn lopsided_and_truncated_transforms() {
    for lens in [[200, 9000], [1025, 1025], [700, 2100], [3000, 3300]] {
        long_product(PrimeField32::new(BABY_BEAR).unwrap(), lens);
        long_product(PrimeField64::new(MERSENNE_61).unwrap(), lens);
        long_product(BinaryField16::with_degree(16).unwrap(), lens);
    }
    long_product(PrimeField64::new(GOLDILOCKS).unwrap(), [700, 2100]);
    for property in [properties::products, properties::convolutions, properties::matrix_products] {
        property(&mut case(PrimeField32::new(BABY_BEAR).unwrap(), [150, 2500]));
        property(&mut case(PrimeField32::new(BABY_BEAR).unwrap(), [530, 600]));
    }
}

/// With all coefficients p − 1 the integer product is largest. Each prime and length here is just
/// within, or just past, the reach of some number of transform primes.
#[test]
fn extreme_coefficients_survive_the_remainder_theorem() {
    let narrow = [(4099, 101), (4099, 102), (134_217_757, 172), (134_217_757, 173)];
    let wide = [(4_194_319, 63), (4_194_319, 64), ((1 << 47) + 5, 63), ((1 << 47) + 5, 64)];
    for (p, len) in narrow.into_iter().chain(wide).chain([(u64::MAX - 58, 300)]) {
        let field = PrimeField64::new(p).unwrap();
        let ring = PolyRing::new(field);
        let mut cutoffs = ring.cutoffs();
        cutoffs.multi_prime = 0;
        let a = vec![p - 1; len];
        assert_eq!(*ring.with_cutoffs(cutoffs).mul(&a, &a), naive::mul(&field, &a, &a));
    }
}

fn long_interpolation<F: Field>(field: F, count: usize, tree_evaluation: usize) {
    let mut case = case(field.clone(), [count; 2]);
    let mut cutoffs = case.ring.cutoffs();
    cutoffs.tree_evaluation = tree_evaluation;
    case.ring = case.ring.with_cutoffs(cutoffs);
    let (points, a) = (case.distinct(count), (0..count).map(|_| case.unit()).collect::<Vec<_>>());
    let tree = SubproductTree::new(&case.ring, &points).unwrap();
    let values = tree.evaluate(&a);
    for i in (0..count).step_by(count / 16) {
        assert_eq!(values[i], naive::evaluate(&field, &a, points[i]));
    }
    assert_eq!(*tree.interpolate(&values).unwrap(), a);
    assert_eq!(tree.evaluate_transposed(&a, 5).unwrap(), naive::power_sums(&field, &points, &a, 5));
}

#[test]
fn long_trees() {
    long_interpolation(PrimeField32::new(BABY_BEAR).unwrap(), 9001, 0);
    long_interpolation(PrimeField64::new(MERSENNE_61).unwrap(), 2049, 0);
    long_interpolation(BinaryField16::with_degree(16).unwrap(), 9001, 0);
}

#[test]
fn a_tree_too_large_to_keep_its_residues() {
    let mut case = case(PrimeField32::new((1 << 31) - 1).unwrap(), [33_000; 2]);
    let (points, a) = (case.distinct(33_000), (0..33_000).map(|_| case.unit()).collect::<Vec<_>>());
    let values = case.ring.evaluate_many(&a, &points);
    for (&x, &value) in points.iter().zip(&values).step_by(997) {
        assert_eq!(value, naive::evaluate(&case.field(), &a, x));
    }
}

#[test]
fn small_fields_are_evaluated_whole() {
    long_interpolation(PrimeField32::new(65537).unwrap(), 9001, usize::MAX);
    long_interpolation(BinaryField16::with_degree(16).unwrap(), 9001, usize::MAX);
}

#[test]
fn many_roots_in_a_large_field() {
    let mut case = case(PrimeField32::new(BABY_BEAR).unwrap(), [600; 2]);
    let mut points = case.distinct(600);
    points.sort_unstable();
    assert_eq!(case.ring.roots(&case.ring.node_polynomial(&points)).unwrap(), points);
}
