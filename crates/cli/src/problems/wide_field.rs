//! One type for all the fields whose elements take a word.
//!
//! The decoders are generic, and each type of field costs about 10 seconds of compilation. These
//! fields therefore share a type, which picks the arithmetic once for each slice.

use gf_core::{
    BigUint, BinaryField64, Field, FieldError, Hints, NttPass, PrimeField64, PrimePowerField,
};

#[derive(Clone, Debug)]
pub(super) enum WideField {
    Prime(PrimeField64),
    Binary(BinaryField64),
    PrimePower(PrimePowerField),
}

/// Implements methods of [`Field`] by calling them on the field inside.
macro_rules! dispatch {
    ($(fn $method:ident($($arg:ident: $type:ty),*) $(-> $result:ty)?;)*) => {
        $(#[inline(never)]
        fn $method(&self, $($arg: $type),*) $(-> $result)? {
            match self {
                Self::Prime(field) => field.$method($($arg),*),
                Self::Binary(field) => field.$method($($arg),*),
                Self::PrimePower(field) => field.$method($($arg),*),
            }
        })*
    };
}

impl Field for WideField {
    type Elem = u64;

    fn zero(&self) -> u64 {
        0
    }

    fn one(&self) -> u64 {
        1
    }

    fn known_element(&self, value: u64) -> u64 {
        value
    }

    fn to_u64(&self, a: u64) -> Option<u64> {
        Some(a)
    }

    fn to_biguint(&self, a: u64) -> BigUint {
        a.into()
    }

    dispatch! {
        fn characteristic() -> BigUint;
        fn characteristic_u64() -> Option<u64>;
        fn degree() -> u32;
        fn order_u64() -> Option<u64>;
        fn has_vector_kernels() -> bool;
        fn contains(a: u64) -> bool;
        fn check(values: &[u64]) -> Result<(), FieldError>;
        fn element(value: u64) -> Result<u64, FieldError>;
        fn element_from_biguint(value: &BigUint) -> Result<u64, FieldError>;
        fn add(a: u64, b: u64) -> u64;
        fn sub(a: u64, b: u64) -> u64;
        fn mul(a: u64, b: u64) -> u64;
        fn inv(a: u64) -> Option<u64>;
        fn add_slice(y: &mut [u64], x: &[u64]);
        fn sub_slice(y: &mut [u64], x: &[u64]);
        fn mul_slice(y: &mut [u64], x: &[u64]);
        fn mul_add_slice(y: &mut [u64], a: &[u64], b: &[u64]);
        fn add_scalar(y: &mut [u64], c: u64);
        fn scale(y: &mut [u64], c: u64);
        fn scale_into(y: &mut [u64], c: u64, x: &[u64]);
        fn axpy(y: &mut [u64], c: u64, x: &[u64]);
        fn dot(a: &[u64], b: &[u64]) -> u64;
        fn combine_rows(y: &mut [u64], coefficients: &[u64], rows: &[u64], stride: usize);
        fn update_rows(rows: &mut [u64], stride: usize, coefficients: &[u64], x: &[u64]);
        fn leaf_len() -> usize;
        fn mul_leaves(a: &mut [u64], b: &[u64], pass: NttPass<'_, u64>);
        fn twiddle_hints(twiddles: &[u64]) -> Hints;
        fn ntt_butterflies(values: &mut [u64], pass: NttPass<'_, u64>);
    }
}
