//! The number-theoretic transform against Horner's rule.

use polyarith::gf_core::{
    Counting, Extension, FfField, Field, FieldError, Gf256, Goldilocks, PrimeField32, PrimeField64,
    PrimeField256, Tier,
};
use polyarith::{Ntt, PolyError, bit_reverse_rows};

fn random<F: Field>(field: &F, len: usize) -> Vec<F::Elem> {
    let mut rng = fastrand::Rng::with_seed(len as u64);
    (0..len).map(|_| field.random(|| rng.u64(..))).collect()
}

/// Every column's value at `x`.
fn horner<F: Field>(field: &F, rows: &[F::Elem], width: usize, x: F::Elem) -> Vec<F::Elem> {
    let mut sums = vec![field.zero(); width];
    let columns = sums.as_mut_slice();
    for i in (0..rows.len()).rev() {
        columns[i % width] = field.add(field.mul(columns[i % width], x), rows[i]);
    }
    sums
}

fn check_blocks<F: Field>(ntt: &Ntt<F>, rows: usize, width: usize) {
    let (field, mut coefficients) = (ntt.field(), random(ntt.field(), rows * width));
    // The largest element tests the bounds on unreduced values.
    coefficients[..rows * width / 3].fill(field.neg(field.one()));
    for block in [0, 3] {
        let mut values = coefficients.clone();
        ntt.forward_block(&mut values, width, block).unwrap();
        for (i, row) in values.chunks(width).enumerate().step_by((rows / 32) | 1) {
            let expected = horner(ntt.field(), &coefficients, width, ntt.point(block * rows + i));
            assert_eq!(row, expected, "{rows} × {width}, block {block}, row {i}");
        }
        ntt.inverse_block(&mut values, width, block).unwrap();
        assert_eq!(values, coefficients);
    }
}

#[test]
fn every_tier_length_and_width() {
    for tier in Tier::available() {
        for p in [65537, 2_130_706_433] {
            let ntt =
                Ntt::new(PrimeField32::new(p).unwrap().with_tier(tier).unwrap(), 1 << 16).unwrap();
            for width in [1, 2, 3, 4, 8, 16, 21, 300] {
                let lengths = (0..15).map(|log| 1 << log).filter(|rows| rows * width <= 1 << 14);
                lengths.for_each(|rows| check_blocks(&ntt, rows, width));
            }
        }
    }
}

#[test]
fn the_smallest_tables_and_the_longest_sweeps() {
    for tier in Tier::available() {
        let field = PrimeField32::new(2_013_265_921).unwrap().with_tier(tier).unwrap();
        (0..8).for_each(|log| check_blocks(&Ntt::new(field, 4 << log).unwrap(), 1 << log, 1));
        check_blocks(&Ntt::new(field, 32).unwrap(), 8, 16_411);
    }
}

const NARROW_PRIME: u64 = 1_125_844_072_267_777;

fn check_shapes<F: Field>(field: F, most_values: usize) {
    let ntt = Ntt::new(field, 4 * most_values).unwrap();
    for width in [1, 2, 3, 4, 8, 21] {
        let lengths = (0..15).map(|log| 1 << log).filter(|rows| rows * width <= most_values);
        lengths.for_each(|rows| check_blocks(&ntt, rows, width));
    }
}

#[test]
fn word_primes_on_every_tier() {
    for tier in Tier::available() {
        let field = |p| PrimeField64::new(p).unwrap().with_tier(tier).unwrap();
        for p in [65537, NARROW_PRIME, 0xffff_ffff_0000_0001, (27 << 59) + 1] {
            check_shapes(field(p), 512);
        }
        check_blocks(&Ntt::new(field(0xffff_ffff_0000_0001), 64).unwrap(), 16, 192);
        check_blocks(&Ntt::new(field(NARROW_PRIME), 64).unwrap(), 16, 2100);
        check_blocks(&Ntt::new(field(NARROW_PRIME), 1 << 15).unwrap(), 1 << 13, 1);
    }
}

#[test]
fn primes_of_256_bits() {
    let adapter = FfField::<pasta_curves::Fq>::new();
    check_shapes(adapter, 128);
    for tier in [Tier::Portable, Tier::available().last().unwrap()] {
        check_shapes(PrimeField256::new(&adapter.order()).unwrap().with_tier(tier).unwrap(), 128);
    }
}

#[test]
fn extensions_with_roots_in_the_base_field_and_above_it() {
    for p in [257, 127] {
        let base = PrimeField32::new(p).unwrap();
        check_shapes(Extension::<_, 2>::new(base, &[p - 3, 0, 1]).unwrap(), 64);
    }
}

#[test]
fn low_degree_extensions() {
    let field = PrimeField32::new(65537).unwrap();
    let ntt = Ntt::conventional(field, 64).unwrap();
    for (rows, width, blowup, shift) in [(1, 2, 1, 1), (16, 1, 4, 3), (8, 3, 3, 1), (4, 5, 16, 0)] {
        let coefficients = random(&field, rows * width);
        let values_at = |shift, count| -> Vec<u32> {
            let points = (0..count).map(|i| field.mul(shift, ntt.point(i)));
            points.flat_map(|x| horner(&field, &coefficients, width, x)).collect()
        };
        let extended = ntt.low_degree_extension(&values_at(1, rows), width, blowup, shift);
        assert_eq!(extended, Ok(values_at(shift, blowup * rows)));
    }
    for (len, blowup) in [(16, 0), (16, 5), (16, usize::MAX), (12, 2), (0, 2)] {
        let refusal = ntt.low_degree_extension(&vec![0; len], 1, blowup, 1);
        assert!(matches!(refusal, Err(PolyError::TransformLength { .. })));
    }
    for (values, shift) in [([0, 65537], 1), ([0, 0], 65537)] {
        assert!(matches!(ntt.low_degree_extension(&values, 1, 2, shift), Err(PolyError::Field(_))));
    }
}

#[test]
fn points_are_the_powers_of_the_root_in_bit_reversed_order() {
    let ntt = Ntt::new(Goldilocks, 32).unwrap();
    let mut points: Vec<_> = (0..32).map(|i| ntt.point(i)).collect();
    bit_reverse_rows(&mut points, 1).unwrap();
    assert_eq!(points, Goldilocks.powers(Goldilocks.root_of_unity(32).unwrap(), 32));
}

#[test]
fn bit_reversal_moves_every_row() {
    for (bits, width) in (0..10).flat_map(|bits| [(bits, 1), (bits, 3)]) {
        let reversed = |row: usize| (0..bits).fold(0, |high, bit| 2 * high + (row >> bit) % 2);
        let mut values = Vec::from_iter(0..width << bits);
        bit_reverse_rows(&mut values, width).unwrap();
        let expected = (0..width << bits).map(|i| reversed(i / width) * width + i % width);
        assert_eq!(values, Vec::from_iter(expected), "2^{bits} rows of {width}");
    }
}

#[test]
fn cosets_and_truncation() {
    let field = PrimeField32::new(65537).unwrap();
    let ntt = Ntt::new(field, 64).unwrap();
    for width in [1, 3] {
        let coefficients = random(&field, 64 * width);
        let values_at = |rows: &[u32], shift, count| -> Vec<u32> {
            (0..count)
                .flat_map(|i| horner(&field, rows, width, field.mul(shift, ntt.point(i))))
                .collect()
        };
        let mut values = coefficients.clone();
        ntt.forward_coset(&mut values, width, 5).unwrap();
        assert_eq!(values, values_at(&coefficients, 5, 64));
        ntt.inverse_coset(&mut values, width, 5).unwrap();
        assert_eq!(values, coefficients);

        for count in 0..=64 {
            let (mut values, len) = (coefficients.clone(), count * width);
            ntt.forward_truncated(&mut values, width, count).unwrap();
            assert_eq!(values[..len], values_at(&coefficients, 1, count));
            values[..len].copy_from_slice(&values_at(&coefficients[..len], 1, count));
            ntt.inverse_truncated(&mut values, width, count).unwrap();
            assert_eq!(values[..len], coefficients[..len]);
            assert!(values[len..].iter().all(|&c| c == 0));
        }
    }
}

#[test]
fn the_cost_is_within_one_and_a_half_n_log_n() {
    let field = Counting::new(Goldilocks);
    let ntt = Ntt::new(field.clone(), 256).unwrap();
    field.reset();
    ntt.forward(&mut [1; 256]).unwrap();
    assert_eq!(field.counts().total(), 3 * 128 * 8 - 255);
}

#[test]
fn bad_arguments_are_typed_errors() {
    let missing = PolyError::Field(FieldError::NoRootOfUnity { order: 2 });
    assert_eq!(Ntt::new(Gf256, 2).unwrap_err(), missing);
    assert!(matches!(Ntt::new(Goldilocks, 3), Err(PolyError::TransformLength { .. })));
    for (size, root) in [(1, Goldilocks.neg(1)), (2, 1), (4, Goldilocks.neg(1)), (4, 0)] {
        assert_eq!(
            Ntt::with_root(Goldilocks, size, root).unwrap_err(),
            PolyError::WrongRoot { size }
        );
    }
    let roomy = PrimeField64::new((27 << 59) + 1).unwrap();
    assert_eq!(Ntt::new(roomy, 1 << 59).unwrap_err(), PolyError::TooLong { len: 1 << 59 });
    let ntt = Ntt::new(Goldilocks, 4).unwrap();
    for (len, width, block) in
        [(0, 1, 0), (3, 1, 0), (8, 1, 0), (4, 0, 0), (5, 2, 0), (4, 1, 1), (2, 1, usize::MAX)]
    {
        let error = ntt.forward_block(&mut vec![0; len], width, block).unwrap_err();
        assert_eq!(error, PolyError::TransformLength { len, width, size: 4 });
    }
    assert!(ntt.inverse_truncated(&mut [0; 4], 1, 5).is_err());
    assert_eq!(ntt.inverse_coset(&mut [0; 4], 1, 0), Err(PolyError::ZeroDivisor));
}

/// Puts the number p at the start, in the middle and at the end of a slice, for each transform.
fn check_refusals<F: Field>(ntt: &Ntt<F>, p: F::Elem, rows: usize, width: usize) {
    type Transform<'a, E> = &'a dyn Fn(&mut [E]) -> Result<(), PolyError>;
    let shift = ntt.field().integer(5);
    let transforms: [Transform<F::Elem>; 6] = [
        &|values| ntt.forward_rows(values, width),
        &|values| ntt.inverse_rows(values, width),
        &|values| ntt.forward_coset(values, width, shift),
        &|values| ntt.inverse_coset(values, width, shift),
        &|values| ntt.forward_truncated(values, width, 1),
        &|values| ntt.inverse_truncated(values, width, rows),
    ];
    let valid = random(ntt.field(), rows * width);
    for position in [0, valid.len() * 5 / 7, valid.len() - 1] {
        for transform in transforms {
            let mut values = valid.clone();
            values[position] = p;
            let refusal = FieldError::NotAnElement { position };
            assert_eq!(transform(&mut values), Err(refusal.into()), "{rows} × {width}");
        }
    }
}

#[test]
fn a_value_outside_the_field_is_refused_wherever_it_is() {
    for tier in Tier::available() {
        let ntt =
            Ntt::new(PrimeField32::new(65537).unwrap().with_tier(tier).unwrap(), 1 << 14).unwrap();
        for (rows, width) in
            (0..15).map(|log| (1 << log, 1)).chain([(1, 70), (2, 21), (64, 3), (8, 8200)])
        {
            check_refusals(&ntt, 65537, rows, width);
        }
        check_refusals(&ntt, u32::MAX, 256, 1);
        for p in [NARROW_PRIME, 0xffff_ffff_0000_0001] {
            let ntt =
                Ntt::new(PrimeField64::new(p).unwrap().with_tier(tier).unwrap(), 4096).unwrap();
            [(2, 1), (8, 3), (4096, 1)]
                .into_iter()
                .for_each(|(rows, width)| check_refusals(&ntt, p, rows, width));
        }
    }
}
