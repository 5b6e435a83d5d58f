//! The ring's algorithms against naive ones, in every kind of field.

mod case;
mod costs;
mod long;
mod naive;
mod properties;
mod refusals;

use polyarith::PolyRing;
use polyarith::gf_core::{
    BinaryField8, BinaryField16, FfField, Field, PrimeField32, PrimeField64, PrimePowerField,
};
use proptest::prelude::any;
use proptest::test_runner::{Config, RngSeed, TestRunner};

use case::{Case, CutoffChoices, choose_cutoffs};

const BABY_BEAR: u32 = 0x7800_0001;
const GOLDILOCKS: u64 = 0xffff_ffff_0000_0001;
const MERSENNE_61: u64 = (1 << 61) - 1;

fn for_random_inputs(cases: u32, max_len: usize, check: &dyn Fn([usize; 2], CutoffChoices, u64)) {
    let config = Config {
        cases,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Config::default()
    };
    // Lengths of every magnitude, so that lopsided shapes come up too.
    let lens = [(); 2]
        .map(|()| proptest::prop_oneof![0..=3usize, 0..=max_len / 4, 0..=max_len, 0..=max_len]);
    let inputs = (lens, any::<CutoffChoices>(), any::<u64>());
    let outcome = TestRunner::new(config).run(&inputs, |(lens, choices, seed)| {
        check(lens, choices, seed);
        Ok(())
    });
    outcome.unwrap();
}

/// Runs a property with random cut-offs, which put short inputs on both sides of each.
fn check<F: Field>(fields: &[F], cases: u32, max_len: usize, property: fn(&mut Case<F>)) {
    for field in fields {
        let ring = PolyRing::new(field.clone());
        for_random_inputs(cases, max_len, &|lens, choices, seed| {
            let ring = ring.clone().with_cutoffs(choose_cutoffs(ring.cutoffs(), choices));
            property(&mut Case { ring, lens, random: fastrand::Rng::with_seed(seed) });
        });
    }
}

/// Every property runs in two types of field, which between them reach every kind of product.
macro_rules! in_two_field_types {
    ($($property:ident),*) => {$(
        #[test]
        fn $property() {
            let primes = [2, 3, 17, 97, BABY_BEAR, (1 << 31) - 1].map(|p| PrimeField32::new(p).unwrap());
            check(&primes, 40, 100, properties::$property);
            let binary = [3, 8, 13, 16].map(|m| BinaryField16::with_degree(m).unwrap());
            check(&binary, 30, 150, properties::$property);
        }
    )*};
}

in_two_field_types!(
    products,
    division,
    gcds,
    shifts,
    trees,
    convolutions,
    roots,
    matrix_products,
    popov_forms,
    series_quotients,
    approximants,
    powers,
    factors,
    bivariates
);

// Each further type costs compile time, so it gets the properties in which it takes its own path.

#[test]
fn word_primes() {
    let fields = [3, (1 << 40) + 15, MERSENNE_61, GOLDILOCKS, u64::MAX - 58]
        .map(|p| PrimeField64::new(p).unwrap());
    for property in [properties::products, properties::division, properties::trees] {
        check(&fields, 30, 70, property);
    }
}

#[test]
fn prime_powers() {
    let fields =
        [(3, 5), (7, 4), (2, 17)].map(|(p, m)| PrimePowerField::with_degree(p, m).unwrap());
    for property in [properties::products, properties::roots] {
        check(&fields, 30, 100, property);
    }
}

#[test]
fn byte_fields() {
    let fields = [2, 8].map(|m| BinaryField8::with_degree(m).unwrap());
    check(&fields, 60, 400, properties::products);
}

#[test]
fn bls12_381_field() {
    for property in
        [properties::products, properties::division, properties::trees, properties::roots]
    {
        check(&[FfField::<bls12_381::Scalar>::new()], 15, 40, property);
    }
}

#[test]
fn pasta_field() {
    check(&[FfField::<pasta_curves::Fp>::new()], 30, 60, properties::products);
}
