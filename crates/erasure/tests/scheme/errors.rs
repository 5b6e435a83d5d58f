//! Bad input, and fields that cannot serve, get an error that names the cause.

use erasure::displacement::{CauchyInverse, CauchyProduct, Evaluation, StructureError};
use erasure::gf_core::FieldError;
use erasure::scheme::SchemeError::*;
use erasure::scheme::{
    CauchyCode, CellCode, NodeChoice, Scheme, VandermondeCode, VandermondeScheme,
};

use crate::{binary, prime, prime_field};

#[test]
fn shapes() {
    let field = prime_field(65537);
    assert_eq!(
        CauchyCode::new(field.clone(), 0, 3).unwrap_err(),
        Shape { dimension: 0, length: 3 }
    );
    assert_eq!(
        CauchyCode::new(field.clone(), 3, 0).unwrap_err(),
        Shape { dimension: 3, length: 3 }
    );
    assert_eq!(
        VandermondeCode::new(field.clone(), 3, 4).unwrap_err(),
        Shape { dimension: 4, length: 3 }
    );
    assert!(matches!(CauchyCode::new(field.clone(), usize::MAX, 2), Err(TooLarge { .. })));
    assert!(matches!(VandermondeCode::new(field.clone(), usize::MAX, 1), Err(TooLarge { .. })));
    assert!(matches!(CellCode::new(field.clone(), 1 << 16, 1, 1 << 16), Err(TooLarge { .. })));
    assert_eq!(CellCode::new(field.clone(), 2, 1, 3).unwrap_err(), NotPowerOfTwo { size: 3 });
    let long = CauchyCode::new(field.clone(), 4000, 2).unwrap();
    assert!(matches!(long.with_scheme(Scheme::Generic), Err(TooLarge { .. })));
}

#[test]
fn nodes_name_the_missing_assumption() {
    let error = |p, choice, data, parity| {
        CauchyCode::with_nodes(&prime(p), choice, data, parity).unwrap_err()
    };
    assert_eq!(error(13, NodeChoice::RootsOfUnity, 5, 2), NoRootOfUnity { order: 8 });
    assert_eq!(error(17, NodeChoice::RootsOfUnity, 9, 2), TooFewCosets { cosets: 2, size: 16 });
    assert_eq!(
        error(13, NodeChoice::Blocks { size: 4 }, 5, 5),
        TooFewCosets { cosets: 4, size: 4 }
    );
    assert_eq!(error(13, NodeChoice::Blocks { size: 0 }, 5, 5), NotPowerOfTwo { size: 0 });
    assert_eq!(error(13, NodeChoice::Geometric, 7, 6), TooFewPowers { length: 13 });
    assert_eq!(
        error(13, NodeChoice::Hankel, 7, 7),
        SmallCharacteristic { characteristic: 13, length: 14 }
    );
    assert_eq!(error(13, NodeChoice::Consecutive, 7, 7), TooFewElements { order: 13, length: 14 });
    let error = CauchyCode::with_nodes(&binary(8), NodeChoice::Hankel, 2, 1).unwrap_err();
    assert_eq!(error, SmallCharacteristic { characteristic: 2, length: 3 });
    assert_eq!(CellCode::new(prime_field(17), 5, 2, 4).unwrap_err(), NoRootOfUnity { order: 32 });
}

#[test]
fn schemes_name_the_missing_assumption() {
    let code = CauchyCode::with_nodes(&prime(13), NodeChoice::Hankel, 3, 2).unwrap();
    for scheme in [Scheme::I, Scheme::II, Scheme::III] {
        assert_eq!(
            code.with_scheme(scheme).unwrap_err(),
            Structure(StructureError::NeedsTransform)
        );
    }
    // Only decoding would use this product, and the refusal must not wait for that.
    let inverse = CauchyInverse::Cauchy(CauchyProduct::Fourier);
    let scheme =
        Scheme::Custom { product: CauchyProduct::Direct, inverse, evaluation: Evaluation::Auto };
    assert_eq!(code.with_scheme(scheme).unwrap_err(), Structure(StructureError::NeedsCosets));

    let code = VandermondeCode::with_nodes(&prime(13), NodeChoice::Consecutive, 5, 3).unwrap();
    let error = code.with_scheme(VandermondeScheme::Hankel).unwrap_err();
    assert_eq!(error, Structure(StructureError::NeedsTransform));
}

#[test]
fn words_and_losses() {
    let code = CauchyCode::new(prime_field(13), 2, 2).unwrap();
    let outside = |position| Err(Field(FieldError::NotAnElement { position }));
    assert_eq!(code.encode(&[1]), Err(Length { found: 1, rows: 2, width: 1 }));
    assert_eq!(code.encode_rows(&[], 0), Err(Length { found: 0, rows: 2, width: 0 }));
    assert_eq!(code.encode(&[1, 13]), outside(1));

    let mut word = code.encode_rows(&[1, 2, 3, 4], 2).unwrap();
    assert_eq!(code.decode(&word, &[]), Err(Length { found: 8, rows: 4, width: 1 }));
    assert_eq!(
        code.decode_rows(&word, 2, &[0, 1, 3]),
        Err(TooFewReceived { received: 1, needed: 2 })
    );
    assert_eq!(code.decode_rows(&word, 2, &[4]), Err(IndexOutOfRange { index: 4, length: 4 }));
    assert_eq!(code.decode_rows(&word, 2, &[1, 1]), Err(RepeatedIndex { index: 1 }));
    word[3] = u32::MAX;
    assert_eq!(code.decode_rows(&word, 2, &[0]), outside(3));
    assert_eq!(code.decode_rows(&word, 2, &[1]).unwrap(), [1, 2, 3, 4]);
}
