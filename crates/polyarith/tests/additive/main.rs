//! The additive FFT against Horner's rule.

use polyarith::gf_core::{
    BabyBear, BinaryField16, BinaryField128, Counting, Extension, Field, FieldError, Gf256,
    Gf65536, PrimePowerField, Tier,
};
use polyarith::{AdditiveFft, PolyError};

fn random<F: Field>(field: &F, len: usize) -> Vec<F::Elem> {
    let mut rng = fastrand::Rng::with_seed(len as u64);
    (0..len)
        .map(|_| field.element(rng.u64(..field.order_u64().unwrap_or(u64::MAX))).unwrap())
        .collect()
}

/// Checks some of the first `count` rows of `values`, spread over all of them.
fn check_values<F: Field>(
    field: &F,
    values: &[F::Elem],
    coefficients: &[F::Elem],
    width: usize,
    count: usize,
    point: &dyn Fn(usize) -> F::Elem,
) {
    for row in (0..count).rev().step_by((count / 20) | 1) {
        let (x, column) = (point(row), row % width);
        let horner = coefficients
            .chunks(width)
            .rfold(field.zero(), |sum, c| field.add(field.mul(sum, x), c[column]));
        assert_eq!(
            values[row * width + column],
            horner,
            "{field:?}: row {row} of {count}, width {width}"
        );
    }
}

fn check<F: Field>(field: F, size: usize) {
    let fft = AdditiveFft::new(field.clone(), size).unwrap();
    let shapes = (0..=size.ilog2()).flat_map(|log| [1, 3, 64].map(|width| (1 << log, width)));
    for (rows, width) in shapes.filter(|(rows, width)| rows * width <= size.max(1 << 12)) {
        let coefficients = random(&field, rows * width);
        let mut values = coefficients.clone();

        let block = (size / rows - 1).min(5);
        fft.forward_block(&mut values, width, block).unwrap();
        check_values(&field, &values, &coefficients, width, rows, &|i| fft.point(block * rows + i));
        let mut in_two_steps = coefficients.clone();
        fft.monomial_to_lch(&mut in_two_steps, width).unwrap();
        fft.forward_lch(&mut in_two_steps, width, block).unwrap();
        assert!(in_two_steps == values);
        fft.inverse_lch(&mut in_two_steps, width, block).unwrap();
        fft.lch_to_monomial(&mut in_two_steps, width).unwrap();
        fft.inverse_block(&mut values, width, block).unwrap();
        assert!(values == coefficients && in_two_steps == coefficients);

        let shift = coefficients[0];
        fft.forward_coset(&mut values, width, shift).unwrap();
        check_values(&field, &values, &coefficients, width, rows, &|i| {
            field.add(shift, fft.point(i))
        });
        fft.inverse_coset(&mut values, width, shift).unwrap();
        assert!(values == coefficients);

        for count in [0, 1, rows / 3, rows / 2 + 1, rows - 1, rows] {
            let mut short = coefficients.clone();
            short[count * width..].fill(field.zero());
            let mut values = short.clone();
            fft.forward_truncated(&mut values, width, count).unwrap();
            check_values(&field, &values, &short[..count * width], width, count, &|i| fft.point(i));
            fft.inverse_truncated(&mut values, width, count).unwrap();
            assert!(values == short, "{count} of {rows} rows");
        }
    }
}

#[test]
fn fields_with_a_cantor_basis() {
    check(Gf256, 256);
    check(BinaryField16::with_degree(16).unwrap(), 1 << 15);
    for tier in Tier::available() {
        check(BinaryField16::with_degree(16).unwrap().with_tier(tier).unwrap(), 64);
        check(BinaryField128::with_lower_terms(0x87).unwrap().with_tier(tier).unwrap(), 128);
    }
}

/// The first 16 points lie in the base field, and the others do not.
#[test]
fn a_tower_with_twiddles_in_its_base_field_and_above_it() {
    check(Extension::<_, 2>::with_degree(BinaryField16::with_degree(4).unwrap(), 2).unwrap(), 128);
}

#[test]
fn fields_with_part_of_one_or_none() {
    for degree in [1, 5, 11, 12] {
        check(BinaryField16::with_degree(degree).unwrap(), 1 << degree);
    }
    check(PrimePowerField::with_degree(2, 24).unwrap(), 32);
}

#[test]
fn the_points_of_a_full_transform_are_the_whole_field() {
    let fft = AdditiveFft::new(BinaryField16::with_degree(6).unwrap(), 64).unwrap();
    let mut points: Vec<_> = (0..64).map(|i| fft.point(i)).collect();
    points.sort_unstable();
    assert!(points.into_iter().eq(0..64));
}

#[test]
fn a_cantor_basis_converts_without_products() {
    let field = Counting::new(Gf65536);
    let fft = AdditiveFft::new(field.clone(), 256).unwrap();
    field.reset();
    fft.forward_rows(&mut [1; 256 * 64], 64).unwrap();
    assert_eq!(field.counts().multiplications, 64 * 128 * 8);
}

#[test]
fn values_outside_the_field_are_refused_and_left_alone() {
    let fft = AdditiveFft::new(BinaryField16::with_degree(4).unwrap(), 4).unwrap();
    let values = &mut [1, 16, 2, 3];
    let refusals = [
        fft.forward(values),
        fft.inverse_lch(values, 1, 0),
        fft.forward_truncated(values, 1, 1),
        fft.inverse_truncated(values, 1, 2),
    ];
    assert!(refusals.iter().all(|result| matches!(result, Err(PolyError::Field(_)))));
    assert_eq!(*values, [1, 16, 2, 3]);
}

#[test]
fn bad_shapes_are_refused() {
    assert_eq!(AdditiveFft::new(BabyBear, 2).unwrap_err(), PolyError::WrongCharacteristic);
    assert_eq!(
        AdditiveFft::new(Gf256, 512).unwrap_err(),
        FieldError::TooFewElements { needed: 511 }.into()
    );
    let huge =
        AdditiveFft::new(PrimePowerField::with_degree(2, 63).unwrap(), 1 << (usize::BITS - 1));
    assert!(matches!(huge, Err(PolyError::TooLong { .. })));
    let fft = AdditiveFft::new(Gf256, 8).unwrap();
    let refusals = [
        AdditiveFft::new(Gf256, 12).map(drop),
        fft.forward(&mut []),
        fft.forward(&mut [0; 6]),
        fft.inverse(&mut [0; 16]),
        fft.inverse_rows(&mut [0; 8], 0),
        fft.forward_rows(&mut [0; 9], 2),
        fft.forward_block(&mut [0; 4], 1, 2),
        fft.inverse_truncated(&mut [0; 4], 1, 5),
    ];
    assert!(refusals.iter().all(|result| matches!(result, Err(PolyError::TransformLength { .. }))));
}
