use gf_core::{BinaryField8, BinaryField16, Field, FieldError, Gf256, Gf65536};

use crate::slow_mul;

fn check_scalars<F: Field<Elem: Into<u32>>>(field: &F, modulus: u32, rng: &mut fastrand::Rng) {
    let order = 1 << modulus.ilog2();
    for _ in 0..200 {
        let [a, b] = [(); 2].map(|()| field.element(rng.u64(..order)).unwrap());
        assert_eq!(field.mul(a, b).into(), slow_mul(a.into(), b.into(), modulus), "{field:?}");
        assert_eq!(
            field.inv(a).map(|inverse| field.mul(a, inverse)),
            (a != field.zero()).then(|| field.one())
        );
        let exponent = rng.u64(..) >> rng.u32(..64);
        assert_eq!(field.pow(a, exponent), field.pow_biguint(a, &exponent.into()));
    }
    assert_eq!(field.pow(field.zero(), 0), field.one());
    assert!(field.element(order).is_err());
}

#[test]
fn exactly_the_irreducible_moduli_make_fields() {
    let rng = &mut fastrand::Rng::with_seed(1);
    // Gauss's count of the irreducible polynomials of each degree.
    for (degree, expected) in (1..).zip([2, 1, 2, 3, 6, 9, 18, 30]) {
        let mut found = 0;
        for modulus in 1 << degree..2 << degree {
            match BinaryField8::new(modulus) {
                Ok(field) => check_scalars(&field, modulus, rng),
                Err(error) => {
                    assert_eq!(error, FieldError::ReducibleModulus);
                    continue;
                }
            }
            found += 1;
        }
        assert_eq!(found, expected, "degree {degree}");
    }
    // The square of 0x11D has no smaller factor.
    assert_eq!(BinaryField16::new(0x10151).unwrap_err(), FieldError::ReducibleModulus);
}

#[test]
fn default_moduli_are_the_least_primitive_ones() {
    let rng = &mut fastrand::Rng::with_seed(2);
    let moduli = [
        0x3, 0x7, 0xB, 0x13, 0x25, 0x43, 0x83, 0x11D, 0x211, 0x409, 0x805, 0x1053, 0x201B, 0x402B,
        0x8003, 0x1002D,
    ];
    for (degree, modulus) in (1..).zip(moduli) {
        let field = BinaryField16::with_degree(degree).unwrap();
        assert_eq!(field.modulus(), modulus);
        check_scalars(&field, modulus, rng);
    }
    check_scalars(&BinaryField16::new(0x1002B).unwrap(), 0x1002B, rng);
    check_scalars(&Gf256, 0x11D, rng);
    check_scalars(&Gf65536, 0x1002D, rng);
}

#[test]
fn degrees_that_do_not_fit_are_refused() {
    let refusal = |degree, max| FieldError::UnsupportedDegree { degree, max };
    assert_eq!(BinaryField8::new(0).unwrap_err(), refusal(0, 8));
    assert_eq!(BinaryField8::new(1).unwrap_err(), refusal(0, 8));
    assert_eq!(BinaryField8::new(0x211).unwrap_err(), refusal(9, 8));
    assert_eq!(BinaryField16::new(u32::MAX).unwrap_err(), refusal(31, 16));
    assert_eq!(BinaryField16::with_degree(0).unwrap_err(), refusal(0, 16));
    assert_eq!(BinaryField16::with_degree(99).unwrap_err(), refusal(99, 16));
}
